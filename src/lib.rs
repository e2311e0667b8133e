//! Turns a finished circuit-board design into everything that a factory needs.
//!
//! ```no_run
//! let mut options = fabgen::Options::default();
//! options.fab = Some("jlcpcb".to_owned());
//! let package = fabgen::build("board.xml", "out", &options)?;
//! for finding in &package.findings {
//!     println!("{}: {}", finding.kind, finding.message);
//! }
//! assert!(!package.rejected);
//! # Ok::<(), fabgen::Error>(())
//! ```

mod assembly;
mod board;
mod check;
mod cli;
mod copper;
mod diagnostics;
mod fixture;
mod flat;
mod formats;
#[cfg(fuzzing)]
pub mod fuzzing;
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
