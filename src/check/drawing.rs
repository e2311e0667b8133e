//! Whether a plot draws what the design has.
//!
//! Objects that both have are struck out. Beside the outlines of the rest, points are probed: each must be covered by
//! both or by neither.

use std::borrow::Cow;
use std::cmp::Ordering;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::board::{Function, PROFILE_LAYER};
use crate::cam::content::of_edge;
use crate::cam::fileset::FileSet;
use crate::cam::{File, Plot, darkened, gerber};
use crate::diagnostics::{Diagnostic, Result, counted};
use crate::geometry::{Body, Bounds, Edge, Figure, Index, Nm, Path, Point, Region, Sheet, UM};

/// Curves are flattened to 1 µm where a macro is written, where it is read, and where a point is located.
const TOLERANCE: Nm = 4 * UM;
/// How far beside an outline the probes stand.
const PROBE_OFFSET: Nm = 2 * TOLERANCE;

#[derive(Clone, Copy)]
pub enum Layer<'a> {
    Plot(&'a Function),
    /// All of them together: their files do not tell them apart as the design does.
    Processes,
    Outline,
}

/// What the design has on a layer, in the coordinates of the files.
pub type DesignArtwork<'a> = &'a (dyn Fn(Layer<'_>) -> Vec<Cow<'a, Figure>> + Sync);

/// A layer that has no file is not reported here.
pub(super) fn layers(set: &FileSet, design: DesignArtwork<'_>) -> Vec<Diagnostic> {
    fn figures(plot: &Plot) -> impl Iterator<Item = &Figure> {
        plot.objects.iter().map(|object| &object.figure)
    }
    let (processes, plots): (Vec<&Plot>, Vec<&Plot>) =
        set.plots.iter().partition(|plot| matches!(plot.function, Function::Process { .. }));
    let mut layers: Vec<(Layer<'_>, &str, Vec<&Figure>)> =
        plots.into_iter().map(|plot| (Layer::Plot(&plot.function), &*plot.file, figures(plot).collect())).collect();
    layers.push((Layer::Processes, "a process layer", processes.into_iter().flat_map(figures).collect()));
    layers.extend(set.outline.iter().map(|(file, figures)| (Layer::Outline, &**file, figures.iter().collect())));
    let compare = |(layer, file, drawn): (Layer<'_>, &str, Vec<&Figure>)| {
        let places = differences(&design(layer).iter().map(Cow::as_ref).collect::<Vec<_>>(), &drawn);
        let (finding, first) = (finding(file, &places), *places.first()?);
        Some(match layer {
            Layer::Plot(function) => finding.in_file(file).on_layer(function).located(first),
            Layer::Outline => finding.in_file(file).on_layer(PROFILE_LAYER).located(first),
            Layer::Processes => finding.located(first),
        })
    };
    layers.into_par_iter().with_max_len(1).filter_map(compare).collect()
}

/// For a plot that is no layer of the board, such as a stencil.
pub fn compare_plot(file: &File<'_>, wanted: &[Figure]) -> Result<Option<Diagnostic>> {
    let objects = darkened(file.read(gerber::read)?.objects, None);
    let drawn: Vec<&Figure> = objects.iter().map(|object| &object.figure).collect();
    let places = differences(&wanted.iter().collect::<Vec<_>>(), &drawn);
    Ok(places.first().map(|&first| finding(file.name(), &places).in_file(file.name()).located(first)))
}

fn finding(file: &str, places: &[Point]) -> Diagnostic {
    let message = format!("{file} differs from the design in {}", counted(places.len(), "place"));
    Diagnostic::error("wrong-artwork", message).in_places(places.iter().copied())
}

/// One point for each flash or edge beside which the two cover differently.
fn differences(design: &[&Figure], drawn: &[&Figure]) -> Vec<Point> {
    let (mut suspects, edges) = rayon::join(|| odd_flashes([design, drawn]), || odd_edges([design, drawn]));
    suspects.extend(edges);
    probe(&suspects, [design, drawn])
}

/// The probes of each place where the flashes differ. Each pairing of shapes is compared once.
fn odd_flashes(both: [&[&Figure]; 2]) -> Vec<Vec<Point>> {
    let mut flashes = Vec::new();
    for (side, figures) in both.into_iter().enumerate() {
        for &figure in figures {
            if let Figure::Flash { shape, at } = figure {
                flashes.push((at.offset, (side, shape, at.angle(), at.is_mirrored()), figure));
            }
        }
    }
    flashes.sort_by_key(|flash| flash.0);
    let (mut known, mut odd) = (HashMap::default(), Vec::new());
    for here in flashes.chunk_by(|a, b| a.0 == b.0) {
        let is_same = known.entry(here.iter().map(|flash| flash.1).collect::<Vec<_>>()).or_insert_with(|| {
            let fills = [0, 1].map(|side| -> Vec<Figure> {
                let own = here.iter().filter(|flash| flash.1.0 == side);
                own.flat_map(|flash| flash.2.regions()).map(Figure::Fill).collect()
            });
            let [design, drawn] = fills.each_ref().map(|own| own.iter().collect::<Vec<_>>());
            probe(&odd_edges([&design, &drawn]), [&design, &drawn]).is_empty()
        });
        if !*is_same {
            odd.push(here.iter().flat_map(|flash| around(&flash.2.regions())).collect());
        }
    }
    odd
}

/// The probes of each edge, of a stroke or a fill, along which the other side has none.
fn odd_edges(both: [&[&Figure]; 2]) -> Vec<Vec<Point>> {
    let key = |edge: Edge, width: Nm| of_edge(edge).wrapping_add(width as u64);
    let keys = both.map(|figures| {
        let mut keys = Vec::new();
        each_edge(figures, |edge, width| keys.push(key(edge, width)));
        keys
    });
    let surplus = unpaired(keys.clone());
    if surplus.is_empty() {
        return Vec::new();
    }
    let left = [0, 1].map(|side| {
        let (mut left, mut keys) = (Vec::new(), keys[side].iter());
        each_edge(both[side], |edge, width| {
            if keys.next().is_some_and(|key| surplus.contains(key)) {
                left.push((edge, width));
            }
        });
        left
    });
    // Cut-ins split edges, and arcs are written in halves.
    let mut odd = Vec::new();
    for (own, other) in [(&left[0], &left[1]), (&left[1], &left[0])] {
        let index = Index::of(other.iter().map(|&(edge, _)| Path::from(edge).bounds().grown(TOLERANCE)));
        for &(edge, width) in own {
            let is_met = |point: Point| {
                let mut near = index.find(Bounds::at(point)).map(|number| other[number]);
                near.any(|(theirs, pen)| pen == width && theirs.distance(point) <= TOLERANCE as f64)
            };
            // An edge that both have, but one of them twice, bounds a different area.
            let is_shared = || {
                let mut near = index.find(Bounds::at(edge.start())).map(|number| other[number]);
                near.any(|(theirs, pen)| key(theirs, pen) == key(edge, width))
            };
            if is_shared() || ![0.0, 0.3, 0.7, 1.0].into_iter().all(|share| is_met(edge.point_at(share))) {
                let stroke = Figure::Stroke { path: edge.into(), width };
                odd.push(if width == 0 { beside(edge).collect() } else { around(&stroke.regions()) });
            }
        }
    }
    odd
}

/// The keys that one side has more often than the other. Sorting is quicker than a table that outgrows the caches.
fn unpaired(mut both: [Vec<u64>; 2]) -> HashSet<u64> {
    both.iter_mut().for_each(|keys| keys.sort_unstable());
    let ([mut one, mut other], mut odd) = (both, HashSet::default());
    while let (Some(own), Some(theirs)) = (one.last(), other.last()) {
        match own.cmp(theirs) {
            Ordering::Greater => odd.extend(one.pop()),
            Ordering::Less => odd.extend(other.pop()),
            Ordering::Equal => drop((one.pop(), other.pop())),
        }
    }
    odd.extend(one.into_iter().chain(other));
    odd
}

/// With the width of its pen, which a fill has not.
fn each_edge(figures: &[&Figure], mut visit: impl FnMut(Edge, Nm)) {
    for figure in figures {
        match figure {
            Figure::Stroke { width: ..=0, .. } | Figure::Flash { .. } => {}
            Figure::Stroke { path, width } if path.is_point() => visit(Edge::Line(path.start(), path.start()), *width),
            Figure::Stroke { path, width } => path.edges().for_each(|edge| visit(edge, *width)),
            Figure::Fill(region) => region.paths().flat_map(Path::edges).for_each(|edge| visit(edge, 0)),
        }
    }
}

fn around(regions: &[Region]) -> Vec<Point> {
    regions.iter().flat_map(Region::paths).flat_map(Path::edges).flat_map(beside).collect()
}

/// Points on either side of an edge, near its ends and in its middle.
fn beside(edge: Edge) -> impl Iterator<Item = Point> {
    [0.1, 0.5, 0.9].into_iter().flat_map(move |share| {
        let across = (edge.point_at(share + 0.1) - edge.point_at(share - 0.1)).left().resized(PROBE_OFFSET as f64);
        [edge.point_at(share) + across, edge.point_at(share) - across]
    })
}

/// Of each suspect, the first probe that one side covers and the other is not even near.
fn probe(suspects: &[Vec<Point>], both: [&[&Figure]; 2]) -> Vec<Point> {
    if suspects.is_empty() {
        return Vec::new();
    }
    let index = Index::of(suspects.iter().map(|probes| Bounds::around(probes.iter().copied()).grown(TOLERANCE)));
    let is_near = |figure: &&Figure| index.find(figure.bounds()).next().is_some();
    let sheets = both.map(|figures| Sheet::new(figures.iter().copied().filter(is_near)));
    let differs = |&point: &Point| {
        let probe = Body::point(point);
        let [one, other] = sheets.each_ref().map(|sheet| sheet.around(&probe, TOLERANCE as f64, |_| true));
        one.is_empty() != other.is_empty() && one.iter().chain(&other).any(|(_, gap)| gap.distance <= 0.0)
    };
    suspects.par_iter().filter_map(|probes| probes.iter().copied().find(differs)).collect()
}

#[cfg(test)]
mod tests;
