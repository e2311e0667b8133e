//! Brings files that are mirrored, or have an origin of their own, to the others: holes lie on pads, and masks open
//! over them.

use super::layer::outer_copper;
use super::{Intake, Layer, Purpose};
use crate::board::{Function, Hole, Side};
use crate::cam::File;
use crate::cam::fileset::FileSet;
use crate::cam::map::{FileMap, Stated};
use crate::cam::marks::Marks;
use crate::cam::names::Role;
use crate::diagnostics::Diagnostic;
use crate::geometry::{Angle, MM, Nm, Point, Transform};

/// A smaller shift may be the design's own, as of holes that lie to one side of their pads.
const LEAST_SHIFT: Nm = 2 * MM;
/// Every fab sees that a file is this far off, and aligns it.
const PLAIN_SHIFT: Nm = 10 * MM;
/// Fewer openings may be the windows of one large pad, which miss its middle and are still in place.
const FEWEST_OPENINGS: usize = 10;

/// Where the user has put a file.
pub fn stated(stated: &Stated) -> Option<Transform> {
    stated.is_placed().then(|| Transform::new(stated.offset(), Angle::ZERO, stated.mirrored == Some(true)))
}

pub fn in_words(by: &Transform) -> String {
    match (by.is_mirrored(), by.angle() == Angle::ZERO) {
        (false, _) => format!("moved by {}", by.offset),
        (true, true) => format!("mirrored in X and moved by {}", by.offset),
        (true, false) => format!("mirrored in Y and moved by {}", by.offset),
    }
}

/// Whether a file that fits by this transform is to be put there. Either way that is reported.
pub fn accept(set: &mut FileSet, file: &File<'_>, (by, is_copper): (&Transform, bool), intake: &Intake<'_>) -> bool {
    let (name, distance) = (file.name(), by.offset.length());
    if !by.is_mirrored() && distance <= LEAST_SHIFT as f64 {
        // The check reports drills, masks and pastes itself, and has more to go by.
        if intake.purpose == Purpose::Design || is_copper {
            let advice = FileMap::advice(name, "{ shift = [X, Y] }");
            let message =
                format!("{name} misses the pads, and fits once it is moved by {}; to move it, {advice}", by.offset);
            set.findings.push(Diagnostic::error("origin", message).in_file(name));
        }
        return false;
    }
    let (kind, what) = if by.is_mirrored() { ("mirrored", "is mirrored") } else { ("origin", "has another origin") };
    let message = format!("{name} {what}: it fits the other files once it is {}", in_words(by));
    let may_go_unseen = intake.purpose == Purpose::Check && !by.is_mirrored() && distance < PLAIN_SHIFT as f64;
    let finding = if may_go_unseen { Diagnostic::error(kind, message) } else { Diagnostic::warning(kind, message) };
    set.findings.push(finding.in_file(name));
    true
}

/// Copper goes by the holes; mask and paste by their copper; and a legend, which has nothing to go by, with its mask.
pub fn place_layers(set: &mut FileSet, layers: &mut [Layer<'_>], holes: &[Hole], intake: &Intake<'_>) {
    let mut free = Vec::new();
    for (number, layer) in layers.iter_mut().enumerate() {
        match stated(&intake.map.of(&layer.file.path)) {
            Some(by) => put(layer, &by),
            None if intake.purpose != Purpose::Proof => free.push(number),
            None => {}
        }
    }
    let centres: Vec<Point> = holes.iter().map(Hole::center).collect();
    // If the holes too had to be mirrored to fit it, the copper may well be what is wrong.
    let are_holes_mirrored = set.findings.iter().any(|finding| finding.kind == "mirrored");
    let mut found: Vec<Transform> = Vec::new();
    for &number in &free {
        if layers[number].is_copper()
            && let Some(by) = layers[number].marks().fit_for(&centres).map(|fit| fit.inverse())
            && accept(set, layers[number].file, (&by, true), intake)
        {
            put(&mut layers[number], &by);
            found.push(by);
        }
    }
    let mut masks = [None; 2];
    for &number in &free {
        let Role::Plot(function @ (Function::Mask(side) | Function::Paste(side))) = &layers[number].role else {
            continue;
        };
        let (side, is_mask) = (*side, matches!(function, Function::Mask(_)));
        let Some(copper) = outer_copper(layers, side) else { continue };
        let Some(by) = fit_openings(layers[number].marks().points(), layers[copper].marks(), &found) else { continue };
        if by.is_mirrored() && found.is_empty() && (are_holes_mirrored || is_symmetric(&centres, &by)) {
            set.findings.push(undecided(&layers[number], &layers[copper], &by));
        } else if accept(set, layers[number].file, (&by, false), intake) {
            put(&mut layers[number], &by);
            if is_mask {
                masks[usize::from(side == Side::Bottom)] = Some(by);
            }
        }
    }
    for &number in &free {
        if let Role::Plot(Function::Legend(side)) = layers[number].role
            && let Some(by) =
                masks[usize::from(side == Side::Bottom)].filter(|by| found.iter().any(|own| is_alike(own, by)))
        {
            let message =
                format!("{} is {}, as the copper and mask of its side are", layers[number].name(), in_words(&by));
            set.findings.push(Diagnostic::warning(if by.is_mirrored() { "mirrored" } else { "origin" }, message));
            put(&mut layers[number], &by);
        }
    }
}

fn put(layer: &mut Layer<'_>, by: &Transform) {
    if *by != Transform::IDENTITY {
        layer.transform(by);
        layer.remarks.push(in_words(by));
    }
}

/// What has fitted another layer is believed on fewer openings.
fn fit_openings(openings: &[Point], pads: &Marks, known: &[Transform]) -> Option<Transform> {
    let as_drawn = pads.share_of(openings, &Transform::IDENTITY);
    let is_better = |by: &&Transform| pads.share_of(openings, by) > f64::max(0.5, as_drawn + 0.25);
    known
        .iter()
        .find(is_better)
        .copied()
        .or_else(|| (openings.len() >= FEWEST_OPENINGS).then(|| pads.fit_for(openings))?)
}

fn is_alike(one: &Transform, other: &Transform) -> bool {
    let is_near = one.offset.distance(other.offset) < (MM / 20) as f64;
    is_near && one.is_mirrored() == other.is_mirrored() && one.angle() == other.angle()
}

fn is_symmetric(holes: &[Point], by: &Transform) -> bool {
    holes.is_empty() || Marks::new(holes.to_vec()).share_of(holes, by) > 0.9
}

fn undecided(openings: &Layer<'_>, copper: &Layer<'_>, by: &Transform) -> Diagnostic {
    let (one, other) = (openings.name(), copper.name());
    let advice = FileMap::advice("NAME", "{ mirrored = true, shift = [X, Y] }");
    let message = format!(
        "{one} fits {other} only once it is {}, and the holes do not tell which of the two is mirrored; {advice}",
        in_words(by)
    );
    Diagnostic::error("mirrored", message).in_file(one)
}

/// A netlist goes by the pads. No fab makes anything from it, so it is never worse than a warning.
pub fn place_netlist(set: &mut FileSet, intake: &Intake<'_>) {
    let Some((netlist, name, _)) = &mut set.netlist else { return };
    if let Some(by) = stated(&intake.map.of(name)) {
        return netlist.transform(&by);
    }
    let points: Vec<Point> = netlist.terminals.iter().map(|terminal| terminal.at).collect();
    let shift = Marks::of_pads(&set.plots).shift_for(&points);
    if let Some(shift) = shift.filter(|shift| shift.length() > LEAST_SHIFT as f64) {
        netlist.transform(&Transform::moving(shift));
        let message = format!("{name} has another origin: it fits the other files once it is moved by {shift}");
        set.findings.push(Diagnostic::warning("origin", message).in_file(&*name));
    }
}
