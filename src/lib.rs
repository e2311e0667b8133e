//! Turns a finished circuit-board design into everything that a factory needs.

mod assembly;
mod board;
mod check;
mod cli;
mod copper;
mod diagnostics;
mod fixture;
mod flat;
mod formats;
mod geometry;
mod package;
mod panel;
mod report;
mod revision;

pub use check::{Finding, Severity};
#[doc(hidden)]
pub use cli::run as command_line;
pub use copper::Mode as Pour;
pub use diagnostics::{Error, Warning};
pub use package::{Info, Options, Package, Section, build, info};
