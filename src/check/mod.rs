//! Reads written fab files with readers of its own, and holds them against the design and the fab's limits.

mod limits;

pub use limits::Limits;
