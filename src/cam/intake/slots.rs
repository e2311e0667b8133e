//! Tools that have no plated slots draw them with the outline, as a loop in the land around a drilled hole.

use crate::board::{Function, Hole, HoleKind};
use crate::cam::fileset::FileSet;
use crate::cam::profile::JOINT;
use crate::cam::{Drill, Usage};
use crate::diagnostics::{Diagnostic, counted};
use crate::geometry::{Body, Bounds, Edge, Index, MM, Nm, Path, Point, Region, Sheet, centre_line, round};

/// No lead needs more.
const LONGEST: Nm = 12 * MM;

/// Each such loop becomes a plated slot, in place of the holes that lie wholly in it.
pub fn take_from_outline(set: &mut FileSet) {
    if set.profile.regions.iter().all(|region| region.holes().is_empty()) {
        return;
    }
    let centres = Index::of(set.drills.iter().map(|drill| Bounds::at(drill.hole.center())));
    let (mut slots, mut is_replaced) = (Vec::new(), vec![false; set.drills.len()]);
    for number in 0..set.profile.regions.len() {
        let region = &set.profile.regions[number];
        let mut cut_outs = Vec::new();
        for path in region.holes() {
            let inside = Region::solid(path.clone());
            let is_pilot = |&drill: &usize| {
                let hole = &set.drills[drill].hole;
                hole.kind.is_plated() && !hole.is_slot() && inside.contains(hole.center())
            };
            let pilots: Vec<usize> = centres.sorted_in(path.bounds()).into_iter().filter(is_pilot).collect();
            let slot = if pilots.is_empty() { None } else { slot_for(&inside) };
            let Some(slot) = slot.filter(|_| has_lands(set, path)) else {
                cut_outs.push(path.clone());
                continue;
            };
            let mut drill = Drill { guessed: false, ..set.drills[pilots[0]].clone() };
            (drill.hole, drill.label.usage) = (Hole { span: drill.hole.span, ..slot }, Usage::Unstated);
            for pilot in pilots {
                let hole = &set.drills[pilot].hole;
                is_replaced[pilot] = drill.hole.figure().depth(hole.center()) >= (hole.diameter / 2 - JOINT) as f64;
            }
            slots.push(drill);
        }
        set.profile.regions[number] = Region::new(region.outer().clone(), cut_outs);
    }
    let Some(first) = slots.first() else { return };
    let message = format!("loops of the outline that lie in lands give {}", counted(slots.len(), "plated slot"));
    let places = slots.iter().map(|slot| slot.hole.center());
    set.findings.push(Diagnostic::warning("milled-slot", message).in_places(places).located(first.hole.center()));
    let mut is_replaced = is_replaced.into_iter();
    set.drills.retain(|_| is_replaced.next() == Some(false));
    set.drills.extend(slots);
}

/// A round loop only repeats its hole.
fn slot_for(inside: &Region) -> Option<Hole> {
    let bounds = inside.bounds();
    if bounds.width().max(bounds.height()) > LONGEST {
        return None;
    }
    let (path, width) = centre_line(inside).or_else(|| along_rectangle(inside.outer()))?;
    (path.start().distance(path.end()) > JOINT as f64).then(|| Hole::new(path, width, HoleKind::Plated))
}

/// A router leaves the ends round, however they are drawn.
fn along_rectangle(outline: &Path) -> Option<(Path, Nm)> {
    let mut sides: Vec<Edge> = outline.edges().collect();
    sides.sort_by(|a, b| a.length().total_cmp(&b.length()));
    let [one, other, _, long] = sides[..] else { return None };
    let is_rectangle = outline.signed_area().abs() > 0.98 * one.length() * long.length() && !outline.has_arcs();
    if !is_rectangle || long.length() < 1.2 * other.length() {
        return None;
    }
    let (from, to) = (one.point_at(0.5), other.point_at(0.5));
    let inset = (to - from).resized(one.length() / 2.0);
    Some((Path::line(from + inset, to - inset), round(one.length())))
}

/// Whether the loop lies in copper on both faces.
fn has_lands(set: &FileSet, path: &Path) -> bool {
    [1, set.copper_count].into_iter().all(|layer| {
        let objects =
            set.plots.iter().filter(|plot| plot.function == Function::Copper(layer)).flat_map(|plot| &plot.objects);
        let near = Sheet::new(objects.map(|object| &object.figure).filter(|own| own.bounds().overlaps(path.bounds())));
        let is_on_copper = |point: Point| !near.around(&Body::point(point), 0.0, |_| true).is_empty();
        path.edges().all(|edge| is_on_copper(edge.point_at(0.5)))
    })
}
