//! Reads written fab files with readers of its own, and holds them against the design and the fab's limits.

mod finding;
mod limits;
mod outcome;
mod waiver;

pub use finding::{Finding, Severity};
pub use limits::Limits;
pub use outcome::{Conductor, Drill, Object, Outcome, Plot, Quantity, Tightest};
pub use waiver::Waiver;
