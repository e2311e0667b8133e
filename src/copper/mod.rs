//! Works out the copper that is really there.

pub mod fill;
mod positive;
mod settings;

pub use positive::resolve;
pub use settings::{Mode, Settings};
