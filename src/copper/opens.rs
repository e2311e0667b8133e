//! Pads that one set of fills leaves apart and another joins: stored against fresh, either way round.

use std::collections::{BTreeMap, BTreeSet};

use super::connectivity::{Connectivity, Node};
use super::fill::{Fill, zone_name};
use super::rulebook::Rulebook;
use super::scene::Scene;
use super::schedule;
use crate::board::{Board, NetId, PadId, Zone};
use crate::diagnostics::{Diagnostic, Place, some_of};

/// The opens of stored fills that a fresh pour would mend.
pub fn of_stored(board: &Board, scenes: &[Scene], fills: &[Fill]) -> Vec<Diagnostic> {
    let pour = || schedule::pour_all(&Rulebook::new(board), scenes, &[]);
    let fault = |fill: &Fill, pads: &[PadId]| {
        let cause = format!("leaves open {}, which a fresh pour joins", names(board, pads));
        fill.stale(board, None, board.pads[pads[0]].at.offset, &cause).in_places(places(board, pads))
    };
    find(board, scenes, fills, |zone| zone.stored.is_some(), pour, fault)
}

/// The opens of a fresh pour that the design's own fills, which it replaces, did not have.
pub fn of_fresh(board: &Board, scenes: &[Scene], fills: &[Fill], replaced: Vec<Fill>) -> Vec<Diagnostic> {
    let fault = |fill: &Fill, pads: &[PadId]| {
        let (name, names) = (zone_name(board, fill.zone), names(board, pads));
        let message = format!("the fresh pour of {name} leaves open {names}, which the stored fill joins");
        fill.about(board, None, Diagnostic::error("open", message))
            .in_places(places(board, pads))
            .located(board.pads[pads[0]].at.offset)
    };
    find(board, scenes, fills, |_| true, || replaced, fault)
}

fn names(board: &Board, pads: &[PadId]) -> String {
    some_of(pads.iter().map(|&pad| board.pad_name(&board.pads[pad])))
}

/// One fault for each of the other fills that reaches such pads. Those are made only if some net is in pieces.
fn find(
    board: &Board,
    scenes: &[Scene],
    fills: &[Fill],
    is_tested: impl Fn(&Zone) -> bool,
    others: impl FnOnce() -> Vec<Fill>,
    fault: impl Fn(&Fill, &[PadId]) -> Diagnostic,
) -> Vec<Diagnostic> {
    let planes = board.zones.values().filter(|zone| is_tested(zone) && !zone.teardrop);
    let own = Connectivity::new(board, scenes, fills, &planes.filter_map(|zone| zone.net).collect());
    let mut groups = BTreeMap::<NetId, BTreeSet<Node>>::new();
    for (net, node) in own.pads.iter().filter_map(|(&pad, &node)| Some((board.pads[pad].net?, node))) {
        groups.entry(net).or_default().insert(own.group(node));
    }
    let broken: BTreeSet<NetId> =
        groups.into_iter().filter(|(_, groups)| groups.len() > 1).map(|(net, _)| net).collect();
    if broken.is_empty() {
        return Vec::new();
    }
    let others = others();
    let other = Connectivity::new(board, scenes, &others, &broken);
    let mut joined = BTreeMap::<Node, BTreeMap<Node, Vec<PadId>>>::new();
    for (&pad, &node) in &other.pads {
        joined.entry(other.group(node)).or_default().entry(own.group(node)).or_default().push(pad);
    }
    let things = other.contacts.iter().filter(|(_, node)| other.is_thing(*node));
    let reached_by: BTreeMap<Node, usize> = things.map(|(piece, node)| (own.group(*node), piece.sheet)).collect();
    let mut strays = BTreeMap::<usize, Vec<PadId>>::new();
    for parts in joined.into_values() {
        let mut parts: Vec<(Node, Vec<PadId>)> = parts.into_iter().collect();
        parts.sort_by_key(|(_, pads)| std::cmp::Reverse(pads.len()));
        let reached = |(group, pads): (Node, Vec<PadId>)| Some((*reached_by.get(&group)?, pads));
        for (sheet, pads) in parts.into_iter().skip(1).filter_map(reached) {
            strays.entry(sheet).or_default().extend(pads);
        }
    }
    strays.into_iter().map(|(sheet, pads)| fault(&others[sheet], &pads)).collect()
}

fn places(board: &Board, pads: &[PadId]) -> Vec<Place> {
    pads.iter().map(|&pad| &board.pads[pad]).map(|pad| Place::named(pad.at.offset, board.pad_name(pad))).collect()
}
