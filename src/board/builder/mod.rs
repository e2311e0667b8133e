//! Makes a design of the facts that a reader states, by one rule for every format.
//!
//! A reader gathers what its file says of a board's edge in an [`Outline`], and closes that when it has all of it.
//! What the file says of each part goes into [`Stated`](super::Stated). The design then passes through [`build`].

mod demands;
mod fitting;
pub mod limits;
mod outline;
mod parts;
mod reach;
mod schematic;
mod scores;
pub mod ties;
mod tracing;

pub use demands::marked_vias;
pub use fitting::{is_marked_unfitted, is_unfitted_mark};
pub use outline::Outline;
pub use parts::is_fiducial_name;
pub use scores::labels_scores;

use super::{Design, Net};
use crate::diagnostics::{Result, Warnings};

/// Refuses a design that is beyond the limits, and decides what the file left open about its layers, demands and parts.
pub fn build(mut design: Design, warnings: &mut Warnings) -> Result<Design> {
    limits::verify(&design)?;
    for board in design.boards.values_mut() {
        board.nets_are_traced |= !board.nets.is_empty() && board.nets.values().all(|net| Net::is_traced(&net.name));
        demands::name_layers(board);
        scores::take_labelled(board, warnings);
        demands::warn_of_unplotted_stiffener(board, warnings);
        demands::settle(board);
        schematic::merge(board, warnings);
        parts::settle(board, warnings);
        fitting::settle(board, warnings);
    }
    Ok(design)
}
