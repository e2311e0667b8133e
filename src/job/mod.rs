//! The settings of a job, the loading of its design, and the stages that make files from it.

mod companions;
mod context;
mod date;
mod dialect;
mod file_name;
pub mod fingerprint;
mod load;
mod mentions;
mod options;
mod origin;
mod output;
mod preset;
mod schematic;
mod settings;
mod size;
pub mod stages;
mod timings;
mod whereabouts;

pub use context::{Context, SETTINGS_FILE};
pub use load::Job;
pub use options::{Options, Section};
pub use output::Output;
pub use preset::Preset;
pub use settings::{SETTINGS_VERSION, Settings};
pub use timings::Timing;
