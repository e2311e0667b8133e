//! Holes that a design, a netlist or the pads call for, compared with those that are drilled.

use std::collections::{BTreeMap, BTreeSet};

use super::artwork::Artwork;
use super::netlist::Netlist;
use super::{Object, ROUNDING, Usage};
use crate::board::Hole;
use crate::diagnostics::{Diagnostic, Severity, counted};
use crate::geometry::{Body, Figure, Mm, Nm, Point, Shape, UM};

/// Drill files in inches round sizes to a thousandth.
const SIZE_ROUNDING: Nm = 15 * UM;
/// Our own round them to this.
const OWN_ROUNDING: Nm = UM;
/// Fewer may be test pads that happen to lie over each other.
const FEWEST_UNDRILLED: usize = 4;

/// For files without their design. `is_complete` says that the netlist lists every hole, even if it lists none.
pub fn of_set(artwork: &Artwork, netlist: &Netlist, is_complete: bool) -> Vec<Diagnostic> {
    match no_drill_file(artwork, netlist) {
        Some(finding) => vec![finding],
        None if netlist.holes.is_empty() && !is_complete => {
            undrilled_pads(artwork).into_iter().chain(undrilled_pairs(artwork)).collect()
        }
        None => compare(artwork, &netlist.holes, false),
    }
}

/// The design's holes are exact and complete. A netlist's are round, and may leave some out.
pub fn compare(artwork: &Artwork, listed: &[Hole], of_design: bool) -> Vec<Diagnostic> {
    let (source, mut findings) = (if of_design { "the design" } else { "the netlist" }, Vec::new());
    let mut claimed = vec![false; artwork.drills.len()];
    for hole in listed {
        let mut drilled = artwork.holes.around(&Body::point(hole.path.start()), ROUNDING as f64, |_| true);
        drilled.retain(|&(number, _)| is_in_place(hole, &artwork.drills[number].hole, of_design));
        let differences: Vec<Option<String>> =
            drilled.iter().map(|&(number, _)| difference(hole, &artwork.drills[number].hole, of_design)).collect();
        // Beside the right hole, another at its place is one too many.
        let is_drilled_right = differences.contains(&None);
        for (&(number, _), difference) in drilled.iter().zip(&differences) {
            claimed[number] |= difference.is_none() || !is_drilled_right;
        }
        let what = || format!("the {:.3} mm hole of {source}", Mm(hole.diameter));
        findings.extend(
            match differences.into_iter().min() {
                None => Some(Diagnostic::error("missing-hole", format_args!("{} is not drilled", what()))),
                Some(None) => None,
                Some(Some(how)) if of_design => {
                    Some(Diagnostic::error("wrong-hole", format_args!("{} is {how}", what())))
                }
                Some(Some(how)) => Some(Diagnostic::warning("wrong-hole", format_args!("{} is {how}", what()))),
            }
            .map(|finding| finding.located(hole.center())),
        );
    }
    for (drill, _) in artwork.drills.iter().zip(claimed).filter(|(_, claimed)| of_design && !claimed) {
        let message = format!("{} drills a hole that the design does not have", drill.file);
        findings.push(Diagnostic::error("extra-hole", message).in_file(&drill.file).located(drill.hole.center()));
    }
    findings
}

fn is_in_place(hole: &Hole, drilled: &Hole, exact: bool) -> bool {
    let lies_on = |one: &Hole, other: &Hole| {
        let middles = one.path.edges().map(|edge| edge.point_at(0.5));
        middles
            .chain(one.path.points().iter().copied())
            .all(|point| other.path.distance(point) <= (2 * ROUNDING) as f64)
    };
    // A slot may be written in several pieces.
    if exact {
        lies_on(drilled, hole) && (lies_on(hole, drilled) || hole.path.points().len() > 2)
    } else {
        lies_on(hole, drilled)
    }
}

fn difference(hole: &Hole, drilled: &Hole, exact: bool) -> Option<String> {
    let rounding = if exact { OWN_ROUNDING } else { SIZE_ROUNDING };
    // A netlist has four digits for a diameter.
    let is_clamped = hole.span.is_none() && hole.diameter >= 9_999 * UM && drilled.diameter > hole.diameter;
    if hole.kind.is_plated() != drilled.kind.is_plated() {
        Some(if drilled.kind.is_plated() { "plated, and should not be" } else { "not plated" }.to_owned())
    } else if (hole.diameter - drilled.diameter).abs() > rounding && !is_clamped {
        Some(format!("drilled {:.3} mm", Mm(drilled.diameter)))
    } else {
        let (wanted, span) = hole.span.zip(drilled.span)?;
        let ends = |span: crate::board::Span| (span.from.min(span.to), span.from.max(span.to));
        (ends(wanted) != ends(span)).then(|| format!("drilled from layer {} to {}", span.from, span.to))
    }
}

/// Without a list of holes: pads that attributes call a via's or a through-hole pin's need one.
fn undrilled_pads(artwork: &Artwork) -> Vec<Diagnostic> {
    let mut places: BTreeMap<Point, Diagnostic> = BTreeMap::new();
    for (plot, sheet) in artwork.copper().iter().zip(&artwork.sheets) {
        for (number, object) in plot.objects.iter().enumerate() {
            let is_drilled = || !artwork.holes.around(sheet.body(number), 0.0, |_| true).is_empty();
            let severity = match object.label.usage {
                Usage::Via => Severity::Error,
                Usage::Pin => Severity::Warning,
                _ => continue,
            };
            if !is_drilled() {
                let finding =
                    Diagnostic::new(severity, "missing-hole", "a through pad has no hole").of_nets(&object.label.net);
                places.entry(object.middle()).or_insert(finding.on_layer(&plot.function).located(object.middle()));
            }
        }
    }
    places.into_values().collect()
}

/// Where no file drills a plated hole, one finding stands for all through pads.
fn no_drill_file(artwork: &Artwork, netlist: &Netlist) -> Option<Diagnostic> {
    if artwork.drills.iter().any(|drill| drill.hole.kind.is_plated()) {
        return None;
    }
    let listed = netlist.holes.iter().filter(|hole| hole.kind.is_plated());
    let mut places: BTreeSet<Point> = listed.map(|hole| hole.center()).collect();
    // A netlist lists every through pad.
    if places.is_empty() && netlist.holes.is_empty() {
        places = through_pads(artwork);
    }
    places.retain(|&at| artwork.holes.around(&Body::point(at), 0.0, |_| true).is_empty());
    let (first, pads) = (*places.first()?, counted(places.len(), "through pad"));
    let finding = Diagnostic::error("missing-hole", format_args!("there is no drill file for {pads}"));
    Some(finding.in_places(places).located(first))
}

/// By their attributes, or else a wired round pad with another right below it. Edge fingers are long, and
/// fiducials are not wired.
fn through_pads(artwork: &Artwork) -> BTreeSet<Point> {
    let objects = artwork.copper().iter().flat_map(|plot| &plot.objects);
    let stated = objects.filter(|object| matches!(object.label.usage, Usage::Via | Usage::Pin));
    let mut places: BTreeSet<Point> = stated.map(Object::middle).collect();
    let pairs = round_pairs(artwork);
    if pairs.iter().any(|pair| is_wired(artwork, pair)) {
        places.extend(pairs.iter().map(|[upper, _]| upper.middle()));
    }
    places
}

/// Where some holes are drilled, many wired lands without one show that a file is lost or cut short.
fn undrilled_pairs(artwork: &Artwork) -> Option<Diagnostic> {
    let is_drilled = |land: &Object| !artwork.holes.around(&Body::new(&land.figure), 0.0, |_| true).is_empty();
    let pairs = round_pairs(artwork).into_iter().filter(|pair| is_wired(artwork, pair) && !is_drilled(pair[0]));
    let places: BTreeSet<Point> = pairs.map(|[upper, _]| upper.middle()).collect();
    let first = *places.first().filter(|_| places.len() >= FEWEST_UNDRILLED)?;
    let message =
        format!("{} round pads lie on both sides and have no hole, so a drill file seems to be missing", places.len());
    Some(Diagnostic::error("missing-hole", message).in_places(places).located(first))
}

fn is_wired(artwork: &Artwork, pair: &[&Object; 2]) -> bool {
    pair.iter().any(|object| object.conductor.is_some_and(|own| artwork.members[own as usize].len() > 1))
}

/// Round pads of the top that attributes say nothing of, each with the one right below it.
fn round_pairs(artwork: &Artwork) -> Vec<[&Object; 2]> {
    let [top, .., bottom] = artwork.copper() else { return Vec::new() };
    let is_round = |object: &&Object| match &object.figure {
        Figure::Flash { shape, .. } if object.label.usage == Usage::Unstated => {
            matches!(**shape, Shape::Rounded { width, height, radius } if width.max(height) <= 4 * radius)
        }
        _ => false,
    };
    let below: foldhash::HashMap<Point, &Object> =
        bottom.objects.iter().filter(is_round).map(|object| (object.middle(), object)).collect();
    top.objects.iter().filter(is_round).filter_map(|object| Some([object, *below.get(&object.middle())?])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::HoleKind;
    use crate::cam::Drill;
    use crate::geometry::{MM, Path};

    #[test]
    fn a_wider_hole_over_the_right_one_is_extra() {
        let hole = |diameter: Nm| Hole::new(Path::new(Point::ORIGIN), diameter, HoleKind::Unplated);
        let kinds = |drilled: &[Nm]| -> Vec<String> {
            let artwork = Artwork::new(Vec::new(), drilled.iter().map(|&size| Drill::of_design(&hole(size))).collect());
            compare(&artwork.unwrap(), &[hole(MM)], true).into_iter().map(|finding| finding.kind).collect()
        };
        assert_eq!([kinds(&[MM, 3 * MM]), kinds(&[3 * MM])], [["extra-hole"], ["wrong-hole"]]);
        assert_eq!([kinds(&[MM + 10 * UM]), kinds(&[MM + UM / 2])], [vec!["wrong-hole"], vec![]]);
    }
}
