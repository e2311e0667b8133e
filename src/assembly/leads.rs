//! The pins of each component, where they meet the board.

use crate::board::{Board, GUESSED_PIN, NetId, PadRole};
use crate::geometry::{Nm, Point};
use crate::text::natural_key;

/// Names that mark pin 1, the likeliest first: numbered, ball grid, cathode, positive.
const KEY_PINS: [&str; 6] = ["1", "01", "A1", "A01", "K", "+"];

#[derive(Clone, Debug)]
pub struct Lead<'a> {
    pub pin: &'a str,
    /// As the schematic calls it, or else the same as `pin`.
    pub name: &'a str,
    pub at: Point,
    pub through_hole: bool,
    pub drill: Option<Nm>,
    pub net: Option<NetId>,
}

/// By component, in the order of the pins' names. They are the board's pads or, without those, the package's pins.
pub(super) fn leads(board: &Board) -> Vec<Vec<Lead<'_>>> {
    let mut leads: Vec<Vec<Lead<'_>>> = vec![Vec::new(); board.components.len()];
    for pad in board.pads.values().filter(|pad| matches!(pad.role, PadRole::Surface | PadRole::ThroughHole)) {
        let mut lands = board.padstacks[pad.stack].lands.iter();
        let has_copper = lands.any(|land| board.layers[land.layer].function.is_copper());
        let Some(component) = pad.component.filter(|_| has_copper && !pad.pin.is_empty()) else { continue };
        let hole = pad.hole.map(|hole| &board.holes[hole]);
        leads[component.index()].push(Lead {
            pin: &pad.pin,
            name: pad.pin_name(),
            at: hole.map_or(pad.at.offset, |hole| hole.center()),
            through_hole: pad.role == PadRole::ThroughHole,
            drill: hole.map(|hole| hole.diameter),
            net: pad.net,
        });
    }
    for (own, component) in leads.iter_mut().zip(board.components.values()) {
        if own.is_empty() {
            own.extend(board.packages[component.package].pins.iter().filter(|pin| !pin.name.is_empty()).map(|pin| {
                let at = component.at.apply(pin.land.bounds().center());
                Lead { pin: &pin.name, name: &pin.name, at, through_hole: pin.through_hole, drill: None, net: None }
            }));
        }
        own.sort_by_cached_key(|lead| natural_key(lead.pin));
    }
    leads
}

impl Lead<'_> {
    /// Pin 1, or the pin that stands for it. None where the pins' numbers are a guess.
    pub fn key(leads: &[Self]) -> Option<&Self> {
        if leads.iter().any(|lead| lead.pin.strip_prefix(GUESSED_PIN) == Some("1")) {
            return None;
        }
        let named = |name: &&str| leads.iter().find(|lead| lead.pin.eq_ignore_ascii_case(name));
        KEY_PINS.iter().find_map(named).or(leads.first())
    }
}
