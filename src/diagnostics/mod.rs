//! Errors, which stop a job, and diagnostics, which a job that ran to its end has to tell.

pub mod catalogue;
mod diagnostic;
mod error;
mod list;
mod severity;
mod views;
mod waiver;
mod words;

pub use diagnostic::{Diagnostic, Place, Whereabouts};
pub use error::{Error, Result};
pub use list::Warnings;
pub use severity::Severity;
pub use views::{Finding, Warning};
pub use waiver::{Waiver, waive};
pub use words::{GUESSED_PIN, counted, nearest, pad_of, some_of};
