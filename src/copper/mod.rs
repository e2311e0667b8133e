//! Works out the copper that is really there.

mod positive;
mod settings;

pub use positive::resolve;
pub use settings::{Mode, Settings};
