//! Runs the stages, writes the manifest, and puts the files on disk safely.

mod archive;
mod build;
mod companions;
pub mod compare;
mod context;
pub mod convert;
mod date;
mod dialect;
mod disk;
mod info;
mod init;
mod inspect;
mod job;
mod manifest;
mod options;
mod origin;
mod output;
mod preset;
mod previous;
mod publish;
mod settings;
pub mod stages;
mod status;
mod timings;

pub use build::{Package, STEPS, build, build_with_progress};
pub use context::Context;
pub use info::{Info, info};
pub use init::init;
pub use inspect::Inspection;
pub use job::Job;
pub use options::{Options, Section};
pub use output::{File, Output};
pub use preset::Preset;
pub use settings::Settings;
pub use status::status;
pub use timings::Timing;
