//! Brings the heights, bodies and keep-outs of a mechanical model into the electrical design, which rules in all else.

use std::collections::BTreeMap;

use super::disagreements::{self, SAME_PLACE};
use super::{Area, Note, Owner, Reach, Rule};
use crate::board::{Board, Component, ComponentId, Design, Keepout, KeepoutKind, Package, Side, Table};
use crate::diagnostics::{Warnings, some_of};
use crate::geometry::{Bounds, Nm, Point, Region, Transform, UM};

/// Logos and labels are modelled as bodies that are no higher than this.
const FLAT: Nm = 100 * UM;

/// A component of the design, and the same one in the model.
pub(super) type Pair = (ComponentId, ComponentId);

/// Each board of the model goes to the board of the design with which it shares the most references.
pub fn merge(design: &mut Design, model: Design, warnings: &mut Warnings) {
    let mut free: Vec<_> = design.boards.ids().collect();
    for model in model.boards.into_values() {
        let alike = |&position: &usize| design.boards[free[position]].repeats.is_empty() == model.repeats.is_empty();
        let shared = |&position: &usize| pairs(&design.boards[free[position]], &model).len();
        match (0..free.len()).rev().filter(alike).max_by_key(shared) {
            Some(position) => merge_board(&mut design.boards[free.remove(position)], model, warnings),
            None => {
                let message =
                    format!("the design has nothing to match the mechanical model's {}; it is not used", model.name);
                warnings.add("mechanical", message);
            }
        }
    }
}

fn merge_board(board: &mut Board, mut model: Board, warnings: &mut Warnings) {
    let pairs = pairs(board, &model);
    if let Some(offset) = origin_offset(board, &model, &pairs) {
        warnings.add("mechanical", format_args!("the mechanical model has another origin; it is moved by {offset}"));
        shift(&mut model, &Transform::moving(offset));
    }
    disagreements::report(board, &model, &pairs, warnings);
    for &(ours, theirs) in &pairs {
        take_body(board, ours, &model.components[theirs], &model.packages);
    }
    let unpaired = model.components.iter().filter(|(id, _)| pairs.iter().all(|(_, theirs)| theirs != id));
    let hardware: Vec<Area> = unpaired.filter_map(|(_, part)| hardware(part, &model.packages[part.package])).collect();
    if board.test.tooling.is_empty() {
        let drilled =
            |at: &Point| board.holes.values().map(|hole| hole.center()).find(|hole| hole.distance(*at) <= SAME_PLACE);
        board.test.tooling = model.test.tooling.iter().filter_map(drilled).collect();
    }
    if board.profile.is_empty() {
        board.profile = model.profile;
    }
    board.stackup.thickness = board.stackup.thickness.or(model.stackup.thickness);
    let areas: Vec<Area> = model.mechanical.areas.into_iter().chain(hardware).collect();
    disagreements::report_breaches(board, &areas, warnings);
    keep_probes_out(board, &areas, warnings);
    board.mechanical.areas.extend(areas);
    board.mechanical.notes.extend(model.mechanical.notes);
}

/// By reference in any letter case; among namesakes, the nearest.
fn pairs(board: &Board, model: &Board) -> Vec<Pair> {
    let mut unclaimed: BTreeMap<String, Vec<ComponentId>> = BTreeMap::new();
    for (id, part) in model.components.iter() {
        unclaimed.entry(part.reference.to_uppercase()).or_default().push(id);
    }
    let pair = |(id, part): (ComponentId, &Component)| {
        let namesakes = unclaimed.get_mut(&part.reference.to_uppercase())?;
        let distance =
            |&position: &usize| model.components[namesakes[position]].at.offset.distance(part.at.offset) as Nm;
        // Parts without a reference are known by their place alone.
        let is_known = |position: &usize| !part.reference.is_empty() || distance(position) as f64 <= SAME_PLACE;
        let nearest = (0..namesakes.len()).filter(is_known).min_by_key(distance)?;
        Some((id, namesakes.remove(nearest)))
    };
    board.components.iter().filter_map(pair).collect()
}

/// The move that most parts agree on or, with too few parts, that between two outlines of one size.
fn origin_offset(board: &Board, model: &Board, pairs: &[Pair]) -> Option<Point> {
    let placed = pairs.iter().filter(|(_, theirs)| model.components[*theirs].in_placement);
    let mut moves: Vec<Point> =
        placed.map(|&(ours, theirs)| board.components[ours].at.offset - model.components[theirs].at.offset).collect();
    let mut median = |coordinate: fn(&Point) -> Nm| {
        moves.sort_by_key(coordinate);
        moves.get(moves.len() / 2).map_or(0, coordinate)
    };
    let typical = Point::new(median(|point| point.x), median(|point| point.y));
    let agreeing = moves.iter().filter(|offset| offset.distance(typical) <= SAME_PLACE).count();
    let (ours, theirs) = (board.bounds(), model.bounds());
    let offset = if agreeing >= 2 && 2 * agreeing > moves.len() {
        typical
    } else if !board.profile.is_empty() && (ours.max - theirs.max).distance(ours.min - theirs.min) <= SAME_PLACE {
        ours.min - theirs.min
    } else {
        return None;
    };
    (offset.length() > SAME_PLACE).then_some(offset)
}

fn shift(model: &mut Board, by: &Transform) {
    let outlines = model.mechanical.areas.iter_mut().flat_map(|area| &mut area.outline);
    outlines.chain(&mut model.profile).for_each(|region| *region = region.transformed(by));
    model.holes.values_mut().for_each(|hole| hole.path = hole.path.transformed(by));
    model.components.values_mut().for_each(|part| part.at = part.at.then(by));
    let notes = model.mechanical.notes.iter_mut().map(|Note { at, .. }| at);
    notes.chain(&mut model.test.tooling).for_each(|point| *point = by.apply(*point));
}

fn take_body(board: &mut Board, id: ComponentId, theirs: &Component, packages: &Table<Package>) {
    let (ours, modelled) = (&mut board.components[id], &packages[theirs.package]);
    ours.height = theirs.height.or(modelled.height).or(ours.height);
    if modelled.body.is_empty() {
        return;
    }
    // If the two disagree on the place, either the part was moved or the libraries differ in origin or angle. In the
    // first case its body fits the pins as it is drawn, in the second as it is placed.
    let package = &board.packages[ours.package];
    let into_ours = theirs.at.then(&ours.at.inverse());
    let as_placed: Vec<Region> = modelled.body.iter().map(|region| region.transformed(&into_ours)).collect();
    let misfit = |body: &Vec<Region>| {
        let bounds: Bounds = body.iter().map(Region::bounds).collect();
        let outside = |pin: Point| {
            pin.distance(Point::new(pin.x.clamp(bounds.min.x, bounds.max.x), pin.y.clamp(bounds.min.y, bounds.max.y)))
        };
        package.pins.iter().map(|pin| outside(pin.land.bounds().center())).sum::<f64>() as Nm / (10 * UM)
    };
    let body = [modelled.body.clone(), as_placed].into_iter().min_by_key(misfit).unwrap_or_default();
    let package = Package { body, ..package.clone() };
    ours.package = board.packages.add(package);
}

/// A part that the model alone has, and that has no reference, still stands in the way.
fn hardware(part: &Component, package: &Package) -> Option<Area> {
    let height = part.height.or(package.height).filter(|&height| height > FLAT && part.reference.is_empty())?;
    let outline = package.body.iter().map(|region| region.transformed(&part.at)).collect();
    let (name, reach) = (package.name.clone(), Reach::Face(part.side));
    Some(Area { rule: Rule::Body, reach, name, height: Some(height), outline, owner: Owner::Mechanical })
}

/// Where no part at all may stand, something else does: a screw, a rail, a wall. But a keep-out over most of a face
/// only says that the face carries no parts, which makes it the best one to probe.
fn keep_probes_out(board: &mut Board, areas: &[Area], warnings: &mut Warnings) {
    let size = |regions: &[Region]| regions.iter().map(Region::area).sum::<f64>();
    let mut places = Vec::new();
    for area in areas {
        let is_taken = area.rule == Rule::NoParts
            && area.height.is_none_or(|height| height == 0)
            && 2.0 * size(&area.outline) < size(&board.profile);
        if !is_taken && area.rule != Rule::Body {
            continue;
        }
        let faces = Side::BOTH.into_iter().filter(|&side| area.reach.includes_face(side));
        let layers = faces.filter_map(|side| board.layer(&board.surface(side))).collect();
        let middle = area.outline.iter().map(Region::bounds).collect::<Bounds>().center();
        let name = if is_taken { format!("the placement keep-out at {middle}") } else { area.name.clone() };
        let bans = vec![KeepoutKind::Components, KeepoutKind::Probes];
        board.keepouts.push(Keepout { name: name.clone(), outline: area.outline.clone(), layers, bans });
        places.push(name);
    }
    if !places.is_empty() {
        warnings.add("mechanical", format_args!("probes keep out of {}", some_of(places)));
    }
}
