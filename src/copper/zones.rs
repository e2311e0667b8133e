//! Gives every zone its copper: the stored fill, or a fresh one.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::connectivity::Connectivity;
use super::fill::{self, Fill, zone_name};
use super::rulebook::Rulebook;
use super::scene::Scene;
use super::{Mode, Settings, hatch, islands, opens, planes, positive, recesses, schedule, stale, starved};
use crate::board::{Board, Connection, Islands, NetId, Zone, ZoneId};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, some_of};
use crate::flat::{Flat, FlatLayer, flatten};
use crate::geometry::Mm;

/// Counts of zones.
pub struct Outcome {
    pub stored: usize,
    pub poured: usize,
}

/// Adds the fills to a resolved flat board. With `test`, stored ones are compared with the rest of it, and fresh
/// ones against those that they replace.
pub fn fill_zones(
    board: &mut Board,
    flat: &mut Flat,
    settings: &Settings,
    test: bool,
    warnings: &mut Warnings,
) -> Result<Outcome> {
    let designed = board.zones.len();
    let mut replaced = planes::add(board, flat, settings, warnings)?;
    if settings.mode == Mode::Fresh {
        replaced.extend(if test { fill::stored(board) } else { Vec::new() });
        board.zones.values_mut().for_each(|zone| zone.stored = None);
    }
    let made =
        board.zones.ids().filter(|&id| flat.layers.iter().any(|layer| board.zones[id].layers.contains(&layer.id)));
    let (waiting, filled): (Vec<ZoneId>, Vec<ZoneId>) = made.partition(|&id| board.zones[id].stored.is_none());
    let outcome = Outcome { stored: filled.len(), poured: waiting.len() };
    // A tool that draws zones with a pen never stores them.
    let could_be_stored = |id: &&ZoneId| id.index() < designed && board.zones[**id].style.pen.is_none();
    let unfilled: Vec<String> = waiting.iter().filter(could_be_stored).map(|&id| zone_name(board, id)).collect();
    if settings.mode == Mode::Stored && !unfilled.is_empty() {
        warnings.add("unfilled-zone", format_args!("poured, for want of a stored fill: {}", some_of(unfilled)));
    }
    refuse_fine_hatches(board, flat, &waiting)?;
    waiting.iter().for_each(|&id| warn_of_narrow_spokes(board, id, warnings));

    let mut fills = fill::stored(board);
    let test_stored = test && outcome.stored > 0;
    if test_stored || !waiting.is_empty() {
        let scenes = scenes(board, flat, test_stored);
        if !waiting.is_empty() {
            pour_the_rest(board, &scenes, &mut fills, warnings);
        }
        if test_stored {
            flat.faults = stale::test(board, &scenes, &fills, warnings);
        } else if test && !replaced.is_empty() {
            flat.faults = opens::of_fresh(board, &scenes, &fills, replaced);
        }
    }
    warn_of_empty(board, &fills, warnings);
    fill::draw(fills, board, flat);
    if test {
        let cuts = recesses::faults(board, flat);
        flat.faults.extend(cuts);
    }
    Ok(outcome)
}

fn warn_of_empty(board: &Board, fills: &[Fill], warnings: &mut Warnings) {
    let empty = fills.iter().filter(|fill| fill.area.is_empty() && !board.zones[fill.zone].teardrop);
    let (fresh, stored): (Vec<&Fill>, Vec<&Fill>) = empty.partition(|fill| fill.fresh);
    for (fills, [one, several]) in [(fresh, ["comes out", "come out"]), (stored, ["is saved", "are saved"])] {
        if !fills.is_empty() {
            let verb = if fills.len() == 1 { one } else { several };
            let names = some_of(fills.iter().map(|fill| fill.name(board)));
            warnings.add("empty-zone", format_args!("{names} {verb} empty"));
        }
    }
}

/// The artwork with the fills that the designer saw. Nothing is poured, tested or reported.
pub fn as_stored(board: &Board) -> Flat {
    let mut flat = flatten(board, &mut Warnings::default());
    positive::resolve(board, &mut flat, &mut Warnings::default());
    fill::draw(fill::stored(board), board, &mut flat);
    flat
}

fn refuse_fine_hatches(board: &Board, flat: &Flat, zones: &[ZoneId]) -> Result<()> {
    let mut vertices = 0.0;
    for &id in zones {
        let zone = &board.zones[id];
        for layer in flat.layers.iter().filter(|layer| zone.layers.contains(&layer.id)) {
            vertices += hatch::vertex_count(board, zone, layer.id);
            if vertices > hatch::MAX_VERTICES {
                let (name, most) = (zone_name(board, id), hatch::MAX_VERTICES);
                let cause = format!("{name} takes the hatched zones beyond the limit of {most} vertices");
                return Err(Error::new(cause).help("widen the gaps or the lines of the hatches, or do not smooth them"));
            }
        }
    }
    Ok(())
}

fn warn_of_narrow_spokes(board: &Board, id: ZoneId, warnings: &mut Warnings) {
    let style = &board.zones[id].style;
    if style.spoke_width < style.min_width && !matches!(style.connection, Connection::Solid | Connection::None) {
        let (name, width) = (zone_name(board, id), Mm(style.min_width));
        warnings.add("spoke-width", format_args!("{name}: spokes are widened to its minimum width of {width} mm"));
    }
}

/// A layer where nothing is poured or tested only carries the zones' nets from one layer to the next.
fn scenes<'a>(board: &Board, flat: &'a Flat, test: bool) -> Vec<Scene<'a>> {
    let nets: BTreeSet<NetId> =
        board.zones.values().filter(|zone| !zone.teardrop).filter_map(|zone| zone.net).collect();
    let scene = |layer: &'a FlatLayer| {
        let busy = board.zones.values().any(|zone| (test || zone.stored.is_none()) && zone.layers.contains(&layer.id));
        let wanted = |net: Option<NetId>| busy || net.is_some_and(|net| nets.contains(&net));
        (busy || layer.function.is_copper()).then(|| Scene::new(board, layer, wanted))
    };
    flat.layers.par_iter().filter_map(scene).collect()
}

fn pour_the_rest(board: &Board, scenes: &[Scene], fills: &mut Vec<Fill>, warnings: &mut Warnings) {
    /// Each round settles at least one more level of priority.
    const MOST_ROUNDS: usize = 8;
    let book = Rulebook::new(board);
    for round in 1.. {
        fills.extend(schedule::pour_all(&book, scenes, fills));
        let needs_to_know = |zone: &Zone, fill: &Fill| zone.style.islands != Islands::Keep || !fill.reliefs.is_empty();
        let fresh = fills.iter().filter(|fill| fill.fresh).map(|fill| (&board.zones[fill.zone], fill));
        let nets =
            fresh.filter(|(zone, fill)| !zone.teardrop && needs_to_know(zone, fill)).filter_map(|(zone, _)| zone.net);
        let connectivity = Connectivity::new(board, scenes, fills, &nets.collect());
        let mut said = Warnings::default();
        starved::report(board, scenes, fills, &connectivity, &mut said);
        let (removed, count) = (islands::remove(board, fills, &connectivity, &mut said), fills.len());
        if board.rules.reclaim_islands && round < MOST_ROUNDS {
            fills.retain(|fill| !removed.iter().any(|island| island.frees_room_for(fill, board)));
        }
        if fills.len() == count {
            warnings.append(said);
            break;
        }
    }
    for name in book.undecided() {
        let message = format!("rule \"{name}\" cannot be evaluated, and decides how zones are poured");
        warnings.push(Diagnostic::error("unknown-rule", message));
    }
}
