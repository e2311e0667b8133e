//! Runs the stages, writes the manifest, and puts the files on disk safely.

mod companions;
pub mod compare;
mod context;
pub mod convert;
mod date;
pub mod disk;
mod job;
mod options;
mod output;
mod settings;
pub mod stages;

pub use context::Context;
pub use job::Job;
pub use options::{Options, Section};
pub use output::{File, Output};
pub use settings::Settings;
