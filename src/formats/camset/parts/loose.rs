//! Fiducials and test pads, listed or not, and the pads that no part has claimed.

use super::claims::Claims;
use super::lands::Land;
use crate::board::{Board, FiducialScope, Function, PadRole};
use crate::diagnostics::{Diagnostic, Warnings, counted, some_of};
use crate::geometry::{Bounds, Index, MM, Nm};

/// Of the copper.
const FIDUCIAL_SIZES: std::ops::RangeInclusive<Nm> = 2 * MM / 5..=3 * MM;
const TEST_PAD_SIZES: std::ops::RangeInclusive<Nm> = MM / 2..=3 * MM;

/// Of the bare dots that are a part's only pad or no part's: one that is joined to nothing, in a wide opening, is a
/// fiducial, and one on a net is there to be probed.
pub fn mark_dots(board: &mut Board, claims: &Claims<'_>) {
    let mut pads_on = vec![0; board.nets.len()];
    board.pads.values().filter_map(|pad| pad.net).for_each(|net| pads_on[net.index()] += 1);
    let has_paste = claims.lands.all.iter().any(|land| land.is_pasted);
    for (number, land) in claims.lands.all.iter().enumerate() {
        let (width, height) = (land.bounds.width(), land.bounds.height());
        let is_alone = claims.owners[number].is_none_or(|part| claims.owned[part].len() == 1);
        if land.is_through() || !is_alone || (width - height).abs() > width / 20 {
            continue;
        }
        let (opening, pad) = (opening(board, land), &mut board.pads[land.pad]);
        let is_joined = pad.net.is_some_and(|net| pads_on[net.index()] > 1);
        if !is_joined && !land.has_corners() && FIDUCIAL_SIZES.contains(&width) && 2 * opening >= 3 * width {
            pad.role = PadRole::Fiducial(FiducialScope::Global);
        } else if is_joined && opening > 0 && TEST_PAD_SIZES.contains(&width) && !land.is_pasted {
            // Without a stencil, only its shape tells a test pad from a chip's.
            pad.test_point |= has_paste || !land.has_corners();
        }
    }
}

fn opening(board: &Board, land: &Land) -> Nm {
    let mask = land.side.and_then(|side| board.layer(&Function::Mask(side)));
    mask.and_then(|mask| board.land(&board.pads[land.pad], mask)).map_or(0, |opening| opening.bounds().width())
}

/// The unplated hole under a row that has no pads, such as a mounting hole's, is that row's.
pub fn washers(board: &Board) -> Index {
    let washers = board.pads.iter().filter(|(_, pad)| matches!(pad.role, PadRole::Washer));
    Index::new(washers.map(|(id, pad)| (Bounds::at(pad.at.offset), id.index())))
}

pub fn tell_unclaimed(board: &Board, claims: &Claims<'_>, warnings: &mut Warnings) {
    let is_left =
        |&(number, land): &(usize, &Land)| claims.is_free(number) && board.pads[land.pad].role == PadRole::Surface;
    let left = claims.lands.all.iter().enumerate().filter(is_left).map(|(_, land)| land);
    let places: Vec<_> = left.filter(|land| land.is_pasted).map(|land| land.at).collect();
    if let Some(&first) = places.first() {
        let count = counted(places.len(), "pasted pad");
        let message = format!("no listed part stands on {count}, which keep their paste: {}", some_of(&places));
        warnings.push(Diagnostic::warning("unclaimed-pads", message).in_places(places).at(first));
    }
}
