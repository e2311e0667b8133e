//! Judges a design and its written files. It parses nothing: `cam` reads them.

mod agreement;
mod assembly;
mod built;
mod dfm;
mod drawing;
mod expected;
mod lacking;
mod levels;
mod limits;
mod lists;
mod nets;
mod openings;
mod origin;
mod outcome;
mod outline;
mod picture;
mod quote;
mod record;
mod rules;
mod run;
mod seal;
mod surface;

pub use assembly::{BoardCopy, judge_unplotted};
pub use drawing::{Layer, compare_plot};
pub use expected::{Expected, Part};
pub use levels::{DearerOption, Fab, Levels};
pub use limits::Limits;
pub use lists::{Listed, Listing};
pub use outcome::{Conductor, Outcome, Quantity, Tightest};
pub use picture::pictures;
pub use record::{RECORD_FILE, Record};
pub use rules::{DesignRules, NetRule};
pub use run::{check, prove, read_back};
pub use seal::{Seal, Upload};
