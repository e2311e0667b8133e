//! Gerber X2, in the subset that fabs read safely, and its job file.

mod aperture;
mod attributes;
mod drill_map;
mod job_file;
mod plot;
mod writer;

pub use attributes::{Attributes, Header};
pub use drill_map::drill_map;
pub use job_file::job_file;
pub use plot::{Plotter, file_function};
pub use writer::Writer;
