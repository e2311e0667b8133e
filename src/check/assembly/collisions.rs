//! Parts that stand in each other's way.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::part::Part;
use super::subject::Subject;
use super::tally::{Case, tally};
use crate::board::soldering::Land;
use crate::diagnostics::{Diagnostic, Severity, counted};
use crate::geometry::{Bounds, Index, Point, Solid};

/// In square nanometres: 150 mm². So large a part, if it is no IC, is a module or a can that has room under it.
const LEAST_COVER: f64 = 150e12;
/// Pads this near each other, in nanometres, put two terminals in one place.
const SAME_PLACE: f64 = 100_000.0;

pub fn coincident_pads(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let parts = &subject.parts;
    let soldered = parts.iter().enumerate().filter(|(_, part)| part.nature.is_soldered());
    let lands: Vec<(usize, &Land<'_>)> =
        soldered.flat_map(|(number, part)| part.lands.iter().map(move |land| (number, land))).collect();
    let index = Index::of(lands.iter().map(|(_, land)| land.figure.bounds()));
    // One partner for each pad, so that a heap of parts costs no more than a row.
    let partner = |own: usize| {
        let (number, land) = lands[own];
        let mut earlier = index.find(Bounds::at(land.middle)).map(|own| lands[own]).filter(|other| other.0 < number);
        let met = earlier.find(|&(other, theirs)| coincide(land, theirs) && !nest(&parts[number], &parts[other]))?;
        Some(((met.0, number), (land, met.1)))
    };
    let mut pairs: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (pair, place) in (0..lands.len()).into_par_iter().filter_map(partner).collect::<Vec<_>>() {
        pairs.entry(pair).or_default().push(place);
    }
    let (mut findings, mut sharing) = (Vec::new(), Vec::new());
    for ((one, other), pads) in pairs {
        let (names, (land, theirs)) = ([one, other].map(|own| parts[own].name()), pads[0]);
        let (words, layer) = (names.join(" and "), subject.face(land.side).surface.copper_function());
        // Two wires go into one hole, and two chips may stand end to end on one land.
        let is_on_top = !land.is_through && !theirs.is_through && land.middle.distance(theirs.middle) <= SAME_PLACE;
        // Unlike parts in one set of holes are a choice, which whoever inserts them cannot miss.
        let is_choice = parts[one].package.name != parts[other].package.name
            && pads.iter().all(|(land, theirs)| land.is_through && theirs.is_through);
        if (pads.len() > 1 && !is_choice) || is_on_top {
            let message = format!("{words} are both fitted, and coincide on {}", counted(pads.len(), "pad"));
            let places = pads.iter().map(|(land, _)| land.middle);
            let finding = Diagnostic::error("coincident-parts", message).of_parts(names).in_places(places);
            findings.push(finding.on_layer(layer).located(land.middle));
        } else {
            sharing.push(Case { words, parts: names.into(), at: land.middle, layer: Some(layer) });
        }
    }
    let cause = |count| format!("two fitted parts share a pad in {}", counted(count, "place"));
    findings.extend(tally(Severity::Warning, "coincident-parts", sharing, cause));
    findings
}

/// Each covers the other's middle.
fn coincide(one: &Land<'_>, other: &Land<'_>) -> bool {
    let meet = one.side == other.side || (one.is_through && other.is_through);
    meet && one.figure.depth(other.middle) >= 0.0 && other.figure.depth(one.middle) >= 0.0
}

/// A module on its headers, a chip in its socket, a fuse in its holder, a can on its frame.
fn nest(one: &Part<'_>, other: &Part<'_>) -> bool {
    let is_twin = one.package.name == other.package.name && one.component.part.value == other.component.part.value;
    !is_twin && (one.nature.is_cover || other.nature.is_cover)
}

pub fn overlapping_bodies(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let stands = |part: &&Part<'_>| part.nature.is_soldered() && !part.nature.is_cover && !part.outline.is_empty();
    let parts: Vec<&Part<'_>> = subject.parts.iter().filter(stands).collect();
    let bodies: Vec<Solid> = parts.iter().map(|part| Solid::filled(part.outline.clone(), 0)).collect();
    let index = Index::of(bodies.iter().map(Solid::bounds));
    let spans = |upper: usize, lower: usize| {
        let (part, bounds) = (parts[upper], bodies[upper].bounds());
        let is_large = bounds.width() as f64 * bounds.height() as f64 >= LEAST_COVER && !part.nature.is_standard;
        let is_raised = part.lands.iter().any(Land::is_lead) && !parts[lower].lands.iter().any(Land::is_lead);
        bounds != bodies[lower].bounds() && bounds.encloses(bodies[lower].bounds()) && (is_large || is_raised)
    };
    let partner = |number: usize| {
        let (part, body) = (parts[number], &bodies[number]);
        let mut earlier = index.find(body.bounds()).filter(|&other| other < number && parts[other].side == part.side);
        let other =
            earlier.find(|&other| body.is_near(&bodies[other], 1) && !spans(number, other) && !spans(other, number))?;
        let names = [parts[other].name(), part.name()];
        let at = middle_of_overlap(body.bounds(), bodies[other].bounds());
        Some(Case { words: names.join(" with "), parts: names.into(), at, layer: None })
    };
    let cases = (0..parts.len()).into_par_iter().filter_map(partner).collect();
    let cause = |count| format!("bodies overlap in {}", counted(count, "place"));
    tally(Severity::Warning, "body-overlap", cases, cause).into_iter().collect()
}

fn middle_of_overlap(one: Bounds, other: Bounds) -> Point {
    let low = Point::new(one.min.x.max(other.min.x), one.min.y.max(other.min.y));
    low.midpoint(Point::new(one.max.x.min(other.max.x), one.max.y.min(other.max.y)))
}
