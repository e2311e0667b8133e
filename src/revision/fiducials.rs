//! The marks that a placement program finds the board by. Their footprints are often in no list.

use super::Spelling;
use super::pairing::Places;
use crate::assembly::{Corrections, Fiducial, Kit, Pickup};
use crate::diagnostics::Warnings;
use crate::panel::Panel;

pub fn differ(old: &Panel, new: &Panel, spelling: Spelling) -> bool {
    let (before, after) = (fiducials(old), fiducials(new));
    // Not every format can say what a pad is for.
    let both_tell = spelling == Spelling::Exact || !(before.is_empty() || after.is_empty());
    both_tell && !(are_among(&before, &after) && are_among(&after, &before))
}

fn fiducials(panel: &Panel) -> Vec<Fiducial> {
    let mut all = Vec::new();
    for (id, finished) in panel.designs() {
        let marks =
            Kit::new(&finished.board, Pickup::Center, &Corrections::default(), &mut Warnings::default()).fiducials;
        for copy in panel.instances().filter(|copy| copy.id == id) {
            all.extend(marks.iter().map(|mark| mark.moved(&copy.at, String::new())));
        }
    }
    all
}

fn are_among(marks: &[Fiducial], others: &[Fiducial]) -> bool {
    let places = Places::new(others.iter().map(|mark| mark.at));
    marks.iter().all(|mark| places.at(mark.at).any(|other| others[other].side == mark.side))
}
