//! Tests whether stored fills still fit the board.

use rayon::prelude::*;

use super::contact::{Approach, Other, approaches};
use super::fill::{Fill, zone_name};
use super::rulebook::{Rulebook, Treatment};
use super::scene::Scene;
use super::{opens, overreach};
use crate::board::things::Kind;
use crate::board::{Board, NetId};
use crate::diagnostics::{Diagnostic, Place, Warnings};
use crate::geometry::{Area, Mm, Nm, Point, Solid, UM, round};

/// CAD tools round curves and clearances by this much.
const FORGIVEN: Nm = 5 * UM;

/// The worst place of one fill.
struct Shortfall<'a> {
    fill: &'a Fill,
    approach: Approach,
    rule: Nm,
    what: String,
    net: Option<NetId>,
    /// How many things it touches, or leaves under half of their gap.
    faults: Vec<Point>,
}

impl Shortfall<'_> {
    fn cause(&self) -> String {
        let Self { approach: Approach { gap, .. }, what, rule, net, .. } = self;
        match net {
            _ if *gap > 0.0 => {
                format!("is {:.3} mm from {what}, where the rule is {:.3} mm", Mm(round(*gap)), Mm(*rule))
            }
            Some(_) => format!("shorts to {what}"),
            None => format!("runs into {what}"),
        }
    }
}

pub fn test(board: &Board, scenes: &[Scene], fills: &[Fill], warnings: &mut Warnings) -> Vec<Diagnostic> {
    let book = Rulebook::stated(board);
    let near = || scenes.par_iter().flat_map_iter(|scene| shortfalls(&book, scene, fills)).collect::<Vec<Shortfall>>();
    let others = || [opens::of_stored(board, scenes, fills), overreach::find(board, fills)].concat();
    let (shortfalls, others) = rayon::join(near, others);
    let (faulty, slight): (Vec<_>, Vec<_>) = shortfalls.iter().partition(|worst| !worst.faults.is_empty());
    let share = |worst: &Shortfall| worst.approach.gap / worst.rule as f64;
    if let Some(worst) = slight.iter().min_by(|a, b| share(a).total_cmp(&share(b))) {
        let of = if slight.len() > 1 { format!(" (the worst of {} fills)", slight.len()) } else { String::new() };
        let message = format!("the stored fill of {} {}{of}", zone_name(board, worst.fill.zone), worst.cause());
        let layer = |fill: &Fill| Some(&board.layers[fill.layer].function);
        let places = slight.iter().map(|own| Place::from(own.approach.at).on_layer(layer(own.fill)));
        let warning = Diagnostic::warning("fill-clearance", message).in_places(places);
        warnings.push(worst.fill.about(board, worst.net, warning).located(worst.approach.at));
    }
    let mut stale = Vec::new();
    for worst in faulty {
        let count = worst.faults.len();
        let of = if count > 1 { format!(" (the worst of {count} places)") } else { String::new() };
        let fault = worst.fill.stale(board, worst.net, worst.approach.at, &(worst.cause() + &of));
        stale.push(fault.in_places(worst.faults.iter().copied()));
    }
    stale.extend(others);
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
            // Drawn copper without a net has nothing to be shorted to a fill without one.
            let is_drawn = thing.pad.is_none() && matches!(thing.kind, Kind::Track | Kind::Graphic | Kind::Patch);
            if is_drawn && thing.net.is_none() && rules(sheet).zone.net.is_none() {
                return None;
            }
            // The box around a text is a nicety; its strokes are tested as the copper that they are.
            if is_own || thing.is_drilled_away(board) || matches!(thing.kind, Kind::Lettering(_) | Kind::Letter) {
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
    let found = approaches(&sheets, &solids, rules(0).reach(), limit);
    let found = found.into_iter().filter(|near| !is_joined_anyway(near));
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
    let shortfall = |places: &[(Nm, Approach)]| {
        let (rule, approach) = places[0];
        let what = match approach.other {
            Other::Solid(place) => scene.things[place].describe(board),
            Other::Piece(piece) => zone_name(board, fills[piece.sheet].zone),
        };
        let faults = places.iter().filter(|(rule, near)| is_fault(near.gap, *rule)).map(|(_, near)| near.at).collect();
        Shortfall { fill: fills[approach.piece.sheet], net: net_of(approach.other), approach, rule, what, faults }
    };
    found.chunk_by(|a, b| a.1.piece.sheet == b.1.piece.sheet).map(shortfall).collect()
}

fn is_fault(gap: f64, rule: Nm) -> bool {
    gap <= 0.0 || gap < rule as f64 / 2.0
}
