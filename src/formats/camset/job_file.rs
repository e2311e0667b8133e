//! Gives the board what the set's job file says of it.

use crate::board::{Board, Function, Side, StratumKind};
use crate::cam::job::Job;

/// The board's layers must be there.
pub fn apply(board: &mut Board, job: &Job) {
    let mut strata = job.strata.clone();
    let mut copper = 0;
    for stratum in &mut strata {
        let side = if copper == 0 { Side::Top } else { Side::Bottom };
        let function = match stratum.kind {
            StratumKind::Copper => Function::Copper(copper + 1),
            StratumKind::Mask => Function::Mask(side),
            StratumKind::Paste => Function::Paste(side),
            StratumKind::Legend => Function::Legend(side),
            StratumKind::Dielectric | StratumKind::Other => continue,
        };
        copper = copper.saturating_add(u16::from(function.is_copper())).min(u16::MAX - 1);
        stratum.layer = board.layer(&function);
    }
    // Another count is reported as a missing layer.
    if copper == board.copper_count() {
        board.stackup.strata = strata;
    }
    (board.stackup.thickness, board.stackup.finish) = (job.thickness, job.finish.clone());
    board.demands.extend(&job.demands);
    if let Some(notes) = &job.notes {
        board.note("Notes", notes.clone());
    }
}
