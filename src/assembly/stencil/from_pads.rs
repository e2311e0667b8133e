//! Openings for pads to which the design gives no paste.

use super::bare_copper::BareCopper;
use super::openings::Opening;
use crate::assembly::has_number;
use crate::assembly::joints::solderable;
use crate::board::soldering::{Land, LandPattern};
use crate::board::{Board, ComponentId, Mount, PadProperty, Presence, Side};
use crate::flat::Flat;
use crate::geometry::{Body, Figure, Nm, Sheet, UM};

/// Edge fingers end this near the edge, for the bevel. A connector's pads lie behind its body.
const FINGER_SETBACK: Nm = 1_500 * UM;
/// Pads on both sides are fingers this far from the edge too.
const TWO_SIDED_SETBACK: Nm = 3_000 * UM;
/// So many pads along the edge are fingers, whatever their footprint is called.
const MANY_FINGERS: usize = 6;

#[derive(Default)]
pub(super) struct DryPads {
    pub soldered: Vec<Opening>,
    /// Those of placed footprints that are no joints.
    pub contacts: Vec<Opening>,
}

/// The surface pads without paste on one side. `is_asked` tells the parts that get paste whatever they look like;
/// the others are only looked at if the design has no paste at all.
pub(super) fn dry_pads(
    board: &Board,
    flat: &Flat,
    patterns: &[LandPattern<'_>],
    side: Side,
    is_asked: impl Fn(ComponentId) -> bool,
) -> DryPads {
    let (mut pads, lacks_paste) = (DryPads::default(), super::lacks_paste(flat));
    let ids: Vec<ComponentId> = board.components.ids().filter(|&id| lacks_paste || is_asked(id)).collect();
    if ids.is_empty() {
        return pads;
    }
    let outline = Sheet::new(&board.profile.iter().cloned().map(Figure::Fill).collect::<Vec<Figure>>());
    let bare = BareCopper::new(board, flat, side);
    for id in ids {
        let (component, pattern) = (&board.components[id], &patterns[id.index()]);
        // A design often also takes its do-not-populate parts off its lists.
        let is_placed = component.mount == Mount::Surface && (component.in_placement || !component.fitted);
        if !is_asked(id) && (!is_placed || component.is_fiducial) {
            continue;
        }
        let is_part = component.when_fitted == Presence::Part
            && (pattern.nature.is_soldered() || pattern.nature.may_be_chip_antenna)
            && (has_number(&component.part) || !are_fingers(pattern, &outline));
        let mut lands = solderable(board, id, pattern);
        lands.retain(|land| land.side == side && land.pad.is_some() && !land.is_through && !land.is_pasted);
        for land in lands {
            if is_asked(id) || (is_part && !is_contact(land, pattern)) {
                let figures = bare.of(&land.figure).into_iter();
                pads.soldered.extend(figures.map(|figure| Opening::on_pad(figure, id, land.pad)));
            } else if component.fitted {
                pads.contacts.push(Opening::on_pad(land.figure.clone(), id, land.pad));
            }
        }
    }
    pads
}

/// A probe may also be meant to land on the joint of a chip.
fn is_contact(land: &Land<'_>, pattern: &LandPattern<'_>) -> bool {
    let is_test_pad = land.is_test_point && !pattern.nature.is_standard;
    is_test_pad || matches!(land.property, Some(PadProperty::Connector | PadProperty::Castellated))
}

fn are_fingers(LandPattern { nature, lands }: &LandPattern<'_>, outline: &Sheet) -> bool {
    if nature.is_standard || (!nature.is_connector && lands.len() < MANY_FINGERS) {
        return false;
    }
    let is_many = |side: Side| 3 * lands.iter().filter(|land| land.side == side).count() >= lands.len();
    let setback = if Side::BOTH.into_iter().all(is_many) { TWO_SIDED_SETBACK } else { FINGER_SETBACK };
    let is_at_edge = |land: &&Land<'_>| {
        !land.is_through && !outline.near(&Body::new(&land.figure), setback as f64, |_| true).is_empty()
    };
    // Some fingers are short, so that they connect last.
    4 * lands.iter().filter(is_at_edge).count() >= 3 * lands.len()
}
