//! Takes off the films what is no part of the board: title blocks and frames beside it, and the outline's own stroke.

use rayon::prelude::*;

use crate::board::{Function, Hole, Side};
use crate::cam::fileset::FileSet;
use crate::cam::marks::Marks;
use crate::cam::material::Material;
use crate::cam::overlap::refuse_heaps;
use crate::cam::{Object, Plot, WIDEST_OUTLINE};
use crate::diagnostics::{Diagnostic, Severity, counted, some_of};
use crate::geometry::{Body, Bounds, Figure, Index, Point, Sheet, grouped};

/// A title block has no more flashes.
const MOST_DOTS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Board,
    /// It reaches over the edge.
    Edge,
    /// It draws the edge.
    Outline,
    Beside,
}

pub fn clear(set: &mut FileSet) {
    let Some(material) = Material::new(&set.profile) else { return };
    // In a frame that was taken for the outline, the whole board lies beside it. The check says so.
    let holes: Vec<Point> = set.drills.iter().map(|drill| drill.hole.center()).collect();
    if 2 * holes.iter().filter(|&&hole| material.holds(hole)).count() < holes.len() {
        // Unplated ones may relieve the router's corners.
        let plated =
            set.drills.iter().filter(|drill| drill.hole.kind.is_plated() || drill.guessed).map(|drill| &drill.hole);
        let is_astray = |hole: &&Hole| material.misses(&hole.figure()) && !material.is_in_cut_out(hole.center());
        let astray: Vec<&Hole> = plated.clone().filter(is_astray).collect();
        if 2 * astray.len() > plated.count() {
            let message = "most holes lie outside the outline, so a file has a wrong unit, format or origin";
            set.findings.push(Diagnostic::error("wrong-layer", message).located(astray[0].center()));
        }
        return;
    }
    let mut places: Vec<Vec<Place>> = set.plots.par_iter().map(|plot| places(plot, &material)).collect();
    for number in astray(&set.plots, &places) {
        let plot = &set.plots[number];
        let message =
            format!("most of {} lies beside the board, so it has a wrong unit or origin, or is mirrored", plot.file);
        let severity = if matches!(plot.function, Function::Legend(_)) { Severity::Warning } else { Severity::Error };
        set.findings.push(Diagnostic::new(severity, "wrong-layer", message).in_file(&plot.file));
        places[number].fill(Place::Board);
    }
    let anchors = Index::of(anchors(set, &places, &material).into_iter().map(Bounds::at));
    let cleared: Vec<[usize; 2]> =
        set.plots.par_iter_mut().zip(places).map(|(plot, places)| clear_plot(plot, &places, &anchors)).collect();
    for (kind, what) in ["beside the board, such as a title block,", "that draws the outline"].into_iter().enumerate() {
        let count: usize = cleared.iter().map(|counts| counts[kind]).sum();
        let files = set.plots.iter().zip(&cleared).filter(|(_, counts)| counts[kind] > 0).map(|(plot, _)| &plot.file);
        if count > 0 {
            let message = format!("artwork {what} is left out of {}: {}", some_of(files), counted(count, "object"));
            set.findings.push(Diagnostic::note("film-margin", message).counting(count));
        }
    }
}

/// The plots of which more lies beside the board than on it. A title block may be all that a film has, but then other
/// films have one at the same place, and it has few flashes.
fn astray(plots: &[Plot], places: &[Vec<Place>]) -> Vec<usize> {
    let beside = |number: usize| {
        plots[number].objects.iter().zip(&places[number]).filter(|(_, place)| **place == Place::Beside).map(|own| own.0)
    };
    let extents: Vec<Bounds> =
        (0..plots.len()).map(|own| beside(own).map(|object| object.figure.bounds()).collect()).collect();
    let is_astray = |&number: &usize| {
        let (own, objects) = (extents[number], &plots[number].objects);
        let is_alike = |other: &Bounds| {
            let slack = own.width().max(own.height()) / 4;
            other.grown(slack).encloses(own)
        };
        let is_repeated = extents.iter().enumerate().any(|(other, extent)| other != number && is_alike(extent));
        let (lost_pads, pads) =
            (beside(number).filter(|own| own.is_pad()).count(), objects.iter().filter(|own| own.is_pad()).count());
        let is_mostly_beside = 2 * beside(number).count() > objects.len() && (2 * lost_pads > pads || pads == 0);
        (is_mostly_beside && !is_repeated) || (lost_pads > MOST_DOTS && 2 * lost_pads > pads)
    };
    (0..plots.len()).filter(is_astray).collect()
}

fn places(plot: &Plot, material: &Material) -> Vec<Place> {
    if matches!(plot.function, Function::Process { .. }) {
        return vec![Place::Board; plot.objects.len()];
    }
    // A mask is opened along the edge on purpose, and ink there does no harm.
    let loses_outline = matches!(plot.function, Function::Copper(_) | Function::Paste(_));
    let place = |object: &Object| match &object.figure {
        figure if !material.is_near_edge(figure.bounds()) => {
            if material.holds(figure.bounds().center()) {
                Place::Board
            } else {
                Place::Beside
            }
        }
        Figure::Stroke { path, width }
            if loses_outline
                && *width <= WIDEST_OUTLINE
                && object.label.net_name().is_none()
                && material.is_edge(path) =>
        {
            Place::Outline
        }
        figure if material.misses(figure) => Place::Beside,
        _ => Place::Edge,
    };
    plot.objects.par_iter().map(place).collect()
}

/// Places beside the board where something real stands: a hole, a point of the netlist, a pad with its opening.
/// The dots of a title block are on the films of both sides alike.
fn anchors(set: &FileSet, places: &[Vec<Place>], material: &Material) -> Vec<Point> {
    let pads_beside = |function: Function| {
        let plots = set.plots.iter().zip(places).filter(|(plot, _)| plot.function == function);
        let objects = plots.flat_map(|(plot, places)| plot.objects.iter().zip(places));
        Marks::new(
            objects
                .filter(|(own, place)| **place == Place::Beside && own.is_pad())
                .map(|(own, _)| own.middle())
                .collect(),
        )
    };
    let mut anchors: Vec<Point> = set.drills.iter().map(|drill| drill.hole.center()).collect();
    anchors.extend(set.netlist.iter().flat_map(|(netlist, ..)| &netlist.terminals).map(|terminal| terminal.at));
    anchors.retain(|&point| !material.holds(point));
    let copper = [1, set.copper_count].map(|number| pads_beside(Function::Copper(number)));
    for (number, side) in Side::BOTH.into_iter().enumerate() {
        let openings = pads_beside(Function::Mask(side));
        let is_pad = |&&point: &&Point| openings.has(point) && (set.copper_count < 2 || !copper[1 - number].has(point));
        anchors.extend(copper[number].points().iter().filter(is_pad));
    }
    anchors
}

/// Returns how many objects beside the board, and how many of the outline, were taken off.
fn clear_plot(plot: &mut Plot, places: &[Place], anchors: &Index) -> [usize; 2] {
    let is_real = |object: &Object| {
        let is_anchored = || anchors.find(object.figure.bounds()).next().is_some() && is_small(object);
        object.label.net_name().is_some() || object.label.pin.is_some() || is_anchored()
    };
    let mut kept: Vec<bool> = (plot.objects.iter().zip(places))
        .map(|(object, place)| match place {
            Place::Board | Place::Edge => true,
            Place::Outline => false,
            Place::Beside => is_real(object),
        })
        .collect();
    if plot.function.is_copper() && places.contains(&Place::Beside) {
        keep_attached(plot, places, &mut kept);
    }
    let lost = |wanted: Place| places.iter().zip(&kept).filter(|(place, kept)| **place == wanted && !**kept).count();
    let counts = [lost(Place::Beside), lost(Place::Outline)];
    let mut kept = kept.into_iter();
    plot.objects.retain(|_| kept.next() == Some(true));
    counts
}

/// A frame goes around an anchor without standing on it.
fn is_small(object: &Object) -> bool {
    object.is_pad() || object.figure.depth(object.figure.bounds().center()) > 0.0
}

/// Plating bars and the tracks of a coupon hang on what stays.
fn keep_attached(plot: &Plot, places: &[Place], kept: &mut [bool]) {
    let beside: Vec<usize> = (0..places.len()).filter(|&number| places[number] == Place::Beside).collect();
    let sheet = Sheet::new(beside.iter().map(|&number| &plot.objects[number].figure));
    // A heap stays, and is refused with the rest of its layer.
    if refuse_heaps(&sheet, beside.iter().map(|&number| (plot.file.as_str(), &plot.objects[number].figure))).is_err() {
        return beside.into_iter().for_each(|number| kept[number] = true);
    }
    let (groups, count) = grouped(beside.len(), sheet.contacts(0.0).into_iter().map(|(one, other, _)| (one, other)));
    let mut stays = vec![false; count];
    for (own, &number) in beside.iter().enumerate() {
        stays[groups[own]] |= kept[number];
    }
    for (object, _) in plot.objects.iter().zip(places).filter(|(_, place)| **place == Place::Edge) {
        sheet
            .around(&Body::new(&object.figure), 0.0, |_| true)
            .into_iter()
            .for_each(|(own, _)| stays[groups[own]] = true);
    }
    for (own, &number) in beside.iter().enumerate() {
        kept[number] = stays[groups[own]];
    }
}
