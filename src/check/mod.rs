//! Reads written fab files with readers of its own, and holds them against the design and the fab's limits.

mod agreement;
mod artwork;
mod dfm;
mod drills;
mod fileset;
mod finding;
mod limits;
mod netlist;
mod nets;
mod origin;
mod outcome;
mod overlap;
mod picture;
mod profile;
mod quote;
mod read;
mod record;
mod run;
mod surface;
mod waiver;

pub use finding::{Finding, Severity};
pub use limits::Limits;
pub use netlist::{Netlist, Terminal, point_on};
pub use outcome::{ComparedNet, Label, Object, Outcome, Plot, Quantity, Tightest, Usage};
pub use picture::pictures;
pub use read::{File, load};
pub use record::{Part, RECORD_FILE};
pub use run::{Expected, check, prove, read_back};
pub use waiver::Waiver;
