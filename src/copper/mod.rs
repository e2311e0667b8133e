//! Works out the copper that is really there.

mod positive;

pub use positive::resolve;
