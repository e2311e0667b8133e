//! Tests whether stored fills still fit the board.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::connectivity::{Connectivity, Node};
use super::contact::{Approach, Other, approaches};
use super::fill::{Fill, zone_name};
use super::rulebook::{Rulebook, Treatment};
use super::scene::{Kind, Scene, pad_name};
use super::schedule;
use crate::board::{Board, Function, NetId, PadId};
use crate::diagnostics::{Warnings, some_of};
use crate::geometry::{Area, Mm, Nm, Solid, UM, round};

/// CAD tools round curves and clearances by this much.
const FORGIVEN: Nm = 5 * UM;

/// A stored fill that would spoil the board.
pub struct Stale {
    pub nets: Vec<NetId>,
    pub layer: Function,
    pub message: String,
}

impl Stale {
    fn new(board: &Board, fill: &Fill, other: Option<NetId>, fault: &str) -> Self {
        let name = fill.name(board);
        Self {
            nets: [board.zones[fill.zone].net, other].into_iter().flatten().collect(),
            layer: board.layers[fill.layer].function.clone(),
            message: format!("the stored fill of {name} is stale: it {fault}; refill the zones, or use --pour fresh"),
        }
    }
}

/// The worst place of one fill.
struct Shortfall<'a> {
    fill: &'a Fill,
    approach: Approach,
    rule: Nm,
    what: String,
    net: Option<NetId>,
}

pub fn test(board: &Board, scenes: &[Scene], fills: &[Fill], warnings: &mut Warnings) -> Vec<Stale> {
    let book = Rulebook::stated(board);
    let near = || scenes.par_iter().flat_map_iter(|scene| shortfalls(&book, scene, fills)).collect::<Vec<Shortfall>>();
    let (shortfalls, opens) = rayon::join(near, || opens(board, scenes, fills));
    let (mut stale, mut warned) = (Vec::new(), BTreeSet::new());
    for Shortfall { fill, approach: Approach { gap, at, .. }, rule, what, net } in shortfalls {
        let distance = format!("is {:.3} mm from {what} at {at}, where the rule is {:.3} mm", Mm(round(gap)), Mm(rule));
        if gap <= 0.0 {
            let verb = if net.is_some() { "shorts to" } else { "runs into" };
            stale.push(Stale::new(board, fill, net, &format!("{verb} {what} at {at}")));
        } else if gap < rule as f64 / 2.0 {
            stale.push(Stale::new(board, fill, net, &distance));
        } else if warned.insert(fill.zone) {
            warnings.add("fill-clearance", format_args!("the stored fill of {} {distance}", fill.name(board)));
        }
    }
    stale.extend(opens);
    stale
}

fn shortfalls<'a>(book: &Rulebook, scene: &Scene, fills: &'a [Fill]) -> Vec<Shortfall<'a>> {
    let board = book.board;
    let fills: Vec<&Fill> = fills.iter().filter(|fill| fill.layer == scene.layer && !fill.fresh).collect();
    if fills.is_empty() || !board.layers[scene.layer].function.is_copper() {
        return Vec::new();
    }
    let rules = |sheet: usize| book.on(&board.zones[fills[sheet].zone], scene.layer);
    let rule = |sheet: usize, other: Other| match other {
        Other::Solid(place) => {
            let thing = &scene.things[place];
            let is_own = thing.net.is_some() && thing.net == rules(sheet).zone.net;
            // The box around a text is a nicety; its strokes are tested as the copper that they are.
            if is_own || matches!(thing.kind, Kind::Lettering(_)) {
                return None;
            }
            if let Treatment::Clear(gap) = rules(sheet).treatment(thing) { Some(gap) } else { None }
        }
        Other::Piece(piece) => {
            let other = rules(piece.sheet).zone;
            if other.net == rules(sheet).zone.net { None } else { rules(sheet).gap_to(other) }
        }
    };
    let is_copper = |other: Other| !matches!(other, Other::Solid(place) if !scene.things[place].conducts(board));
    let limit = |sheet, other| {
        let limit = rule(sheet, other)? - FORGIVEN;
        if is_copper(other) { Some(limit.max(1)) } else { Some(limit).filter(|&limit| limit > 0) }
    };
    let sheets: Vec<&Area> = fills.iter().map(|fill| &fill.area).collect();
    let solids: Vec<&Solid> = scene.things.iter().map(|thing| &thing.solid).collect();
    // Where a track of the zone's net runs into a pad, a fresh pour would not part them; the proof reports that.
    let is_joined_anyway = |near: &Approach| {
        let (Other::Solid(place), net) = (near.other, rules(near.piece.sheet).zone.net) else { return false };
        let solid = &scene.things[place].solid;
        let mut own =
            scene.index.find(solid.bounds()).map(|other| &scene.things[other]).filter(|other| other.net == net);
        scene.things[place].kind == Kind::Land
            && own.any(|other| other.kind == Kind::Track && other.solid.is_near(solid, 0))
    };
    let found =
        approaches(&sheets, &solids, rules(0).reach(), limit).into_iter().filter(|near| !is_joined_anyway(near));
    let mut found: Vec<(Nm, Approach)> =
        found.filter_map(|near| Some((rule(near.piece.sheet, near.other)?, near))).collect();
    // Per fill, a short comes first; then the smallest share of its rule.
    let net_of = |other: Other| match other {
        Other::Solid(place) => scene.things[place].net,
        Other::Piece(piece) => rules(piece.sheet).zone.net,
    };
    found.sort_by_key(|(rule, near)| {
        (near.piece.sheet, round(1e6 * near.gap.max(0.0)) / rule.max(&1), net_of(near.other).is_none())
    });
    found.dedup_by_key(|(_, near)| near.piece.sheet);
    let shortfall = |(rule, approach): (Nm, Approach)| {
        let what = match approach.other {
            Other::Solid(place) => scene.things[place].describe(board),
            Other::Piece(piece) => zone_name(board, fills[piece.sheet].zone),
        };
        Shortfall { fill: fills[approach.piece.sheet], net: net_of(approach.other), approach, rule, what }
    };
    found.into_iter().map(shortfall).collect()
}

/// Pads that the fills leave apart, and a fresh pour joins. That pour is made only if some net is in pieces.
fn opens(board: &Board, scenes: &[Scene], fills: &[Fill]) -> Vec<Stale> {
    let planes = board.zones.values().filter(|zone| zone.stored.is_some() && !zone.teardrop);
    let stored = Connectivity::new(board, scenes, fills, &planes.filter_map(|zone| zone.net).collect());
    let mut groups = BTreeMap::<NetId, BTreeSet<Node>>::new();
    for (net, node) in stored.pads.iter().filter_map(|(&pad, &node)| Some((board.pads[pad].net?, node))) {
        groups.entry(net).or_default().insert(stored.group(node));
    }
    let broken: BTreeSet<NetId> =
        groups.into_iter().filter(|(_, groups)| groups.len() > 1).map(|(net, _)| net).collect();
    if broken.is_empty() {
        return Vec::new();
    }
    let poured = schedule::pour_all(&Rulebook::new(board), scenes, &[]);
    let fresh = Connectivity::new(board, scenes, &poured, &broken);
    let mut joined = BTreeMap::<Node, BTreeMap<Node, Vec<PadId>>>::new();
    for (&pad, &node) in &fresh.pads {
        joined.entry(fresh.group(node)).or_default().entry(stored.group(node)).or_default().push(pad);
    }
    let things = fresh.contacts.iter().filter(|(_, node)| fresh.is_thing(*node));
    let reached_by: BTreeMap<Node, usize> = things.map(|(piece, node)| (stored.group(*node), piece.sheet)).collect();
    let mut strays = BTreeMap::<usize, Vec<PadId>>::new();
    for parts in joined.into_values() {
        let mut parts: Vec<(Node, Vec<PadId>)> = parts.into_iter().collect();
        parts.sort_by_key(|(_, pads)| std::cmp::Reverse(pads.len()));
        for (sheet, pads) in
            parts.into_iter().skip(1).filter_map(|(group, pads)| Some((*reached_by.get(&group)?, pads)))
        {
            strays.entry(sheet).or_default().extend(pads);
        }
    }
    let stale = |(sheet, pads): (usize, Vec<PadId>)| {
        let pads = some_of(pads.into_iter().map(|pad| pad_name(board, pad)));
        Stale::new(board, &poured[sheet], None, &format!("leaves open pad {pads}, which a fresh pour joins"))
    };
    strays.into_iter().map(stale).collect()
}
