//! Reads written fab files with readers of its own, and holds them against the design and the fab's limits.

mod finding;
mod limits;
mod waiver;

pub use finding::{Finding, Severity};
pub use limits::Limits;
pub use waiver::Waiver;
