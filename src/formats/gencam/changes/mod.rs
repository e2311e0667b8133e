//! The CHANGES section (4.8.21): applying a change file to a design, and making one from two designs.

mod apply;
mod compare;
mod matching;

pub use apply::apply_files;
pub use compare::between;
