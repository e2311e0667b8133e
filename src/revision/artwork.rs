//! What each plot gains and loses. Figures that both designs have cancel before any boolean is run.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;
use std::hash::{Hash, Hasher};

use foldhash::HashSet;
use rayon::prelude::*;

use super::plotted::Growth;
use super::{Version, tiles};
use crate::assembly::land_patterns;
use crate::board::{Function, Side};
use crate::diagnostics::Warnings;
use crate::geometry::{Area, Bounds, Figure, Fit, Index, MM, Nm, Polygon, Ring, Transform};
use crate::panel::{Finished, Instance, Panel};

/// Differences within twice this of each other are one place to look at.
const REACH: Nm = MM / 2;
pub(super) const BESIDE_THE_BOARD: &str = "artwork beside the board";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plot {
    Layer(Function),
    Outline,
}

pub struct LayerChange<'a> {
    /// As the new design numbers it.
    pub plot: Plot,
    pub common: Vec<Cow<'a, Figure>>,
    /// Figures without a twin; they may still cover the same ground.
    pub old_only: Vec<Cow<'a, Figure>>,
    pub new_only: Vec<Cow<'a, Figure>>,
    /// How all edges moved. What is removed and added lies beyond that.
    pub growth: Option<Growth>,
    pub removed: Area,
    pub added: Area,
    /// In reading order.
    pub places: Vec<Place>,
}

/// Differences that lie together. Areas are in square millimetres.
pub struct Place {
    pub bounds: Bounds,
    pub removed: f64,
    pub added: f64,
}

pub fn compare<'a>(versions: &[Version<'a>; 2]) -> Vec<LayerChange<'a>> {
    let [old, new] = [versions[0].panel, versions[1].panel];
    let counterpart = |function: Function| counterpart([old, new], function);
    let mut functions: BTreeSet<Function> = old.plots().into_iter().map(counterpart).chain(new.plots()).collect();
    // A design without paste layers has a stencil too.
    let stencils = versions.each_ref().map(stencil);
    let is_printed = |&side: &Side| stencils.iter().any(|stencil| !stencil[side as usize].is_empty());
    functions.extend(Side::BOTH.into_iter().filter(is_printed).map(Function::Paste));
    let plots: Vec<Plot> = functions.into_iter().map(Plot::Layer).chain([Plot::Outline]).collect();
    let compare_plot = |plot: Plot| match &plot {
        &Plot::Layer(Function::Paste(side)) => {
            LayerChange::new(plot, stencils[0][side as usize].clone(), stencils[1][side as usize].clone())
        }
        Plot::Layer(function) => {
            let (before, after) = (figures(old, &counterpart(function.clone())), figures(new, function));
            LayerChange::new(plot, before, after)
        }
        Plot::Outline => LayerChange::new(plot, outline(old), outline(new)),
    };
    plots.into_par_iter().map(compare_plot).collect()
}

/// A layer of either design as the other numbers it. The bottom stays the bottom when layers are added or taken away,
/// and the inner ones keep their numbers.
pub fn counterpart([old, new]: [&Panel; 2], function: Function) -> Function {
    let [old_bottom, new_bottom] = [old, new].map(|panel| Function::Copper(panel.copper_count().max(2)));
    match function {
        _ if old.copper_count() == 0 || new.copper_count() == 0 => function,
        _ if function == old_bottom => new_bottom,
        _ if function == new_bottom => old_bottom,
        _ => function,
    }
}

pub fn figures<'a>(panel: &'a Panel, function: &Function) -> Vec<Cow<'a, Figure>> {
    let placed = |figure: &'a Figure, at: Transform| match at == Transform::IDENTITY {
        true => Cow::Borrowed(figure),
        false => Cow::Owned(figure.transformed(&at)),
    };
    let copies = panel.instances();
    copies.flat_map(|copy| copy.features(function).map(move |feature| placed(&feature.figure, copy.at))).collect()
}

/// The top and the bottom.
fn stencil<'a>(Version { panel, foil }: &Version<'_>) -> [Vec<Cow<'a, Figure>>; 2] {
    let cut = |Finished { board, flat }: &Finished| {
        foil.cut(board, flat, &land_patterns(board, flat), &mut Warnings::default())
    };
    let cuts: Vec<_> = panel.boards().iter().map(cut).collect();
    Side::BOTH.map(|side| {
        let of_copy = |copy: Instance<'_>| {
            let (openings, at) = (&cuts[copy.id.index()][copy.side(side) as usize].openings, copy.at);
            openings.iter().map(move |opening| Cow::Owned(opening.figure.transformed(&at)))
        };
        panel.instances().flat_map(of_copy).collect()
    })
}

/// What is left of either board once it is routed. Plots are read without the title blocks and frames around that.
pub(super) fn material(panels: [&Panel; 2]) -> Vec<Ring> {
    let outlines = panels.iter().flat_map(|panel| panel.outline());
    Area::union_of(outlines.flat_map(|region| region.rings(Fit::FINE).collect::<Vec<_>>())).into_rings().collect()
}

fn outline<'a>(panel: &Panel) -> Vec<Cow<'a, Figure>> {
    panel.instances().flat_map(|copy| copy.profile()).map(|region| Cow::Owned(Figure::Fill(region))).collect()
}

#[derive(PartialEq, Eq)]
struct Twin<'a>(&'a Figure);

impl Hash for Twin<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.0 {
            Figure::Flash { at, .. } => at.hash(state),
            Figure::Stroke { path, width } => (path, width).hash(state),
            Figure::Fill(region) => region.hash(state),
        }
    }
}

fn have_twins(figures: &[Cow<'_, Figure>], others: &[Cow<'_, Figure>]) -> Vec<bool> {
    let others: HashSet<Twin<'_>> = others.iter().map(|figure| Twin(figure)).collect();
    figures.iter().map(|figure| others.contains(&Twin(figure))).collect()
}

impl<'a> LayerChange<'a> {
    pub(super) fn new(plot: Plot, before: Vec<Cow<'a, Figure>>, after: Vec<Cow<'a, Figure>>) -> Self {
        let (stays, was_there) = (have_twins(&before, &after), have_twins(&after, &before));
        let old_only: Vec<_> = before.into_iter().zip(stays).filter(|(_, stays)| !stays).map(|pair| pair.0).collect();
        let (mut common, mut new_only) = (Vec::new(), Vec::new());
        for (figure, was_there) in after.into_iter().zip(was_there) {
            if was_there { &mut common } else { &mut new_only }.push(figure);
        }
        let [removed, added] = tiles::difference(&old_only, &new_only, &common);
        Self { plot, places: places(&removed, &added), common, old_only, new_only, growth: None, removed, added }
    }

    /// What differs once the thinner layer has been grown.
    pub(super) fn beyond(
        plot: Plot,
        growth: Growth,
        before: Vec<Cow<'a, Figure>>,
        after: Vec<Cow<'a, Figure>>,
    ) -> Self {
        let rest = match growth.0 > 0 {
            true => Self::new(plot, growth.applied(&before), after.clone()),
            false => Self::new(plot, before.clone(), growth.applied(&after)),
        };
        let rest = rest.keeping(|area| {
            area.into_polygons().into_iter().filter(|piece| piece.area() > growth.corner_area()).collect()
        });
        Self { growth: Some(growth), common: Vec::new(), old_only: before, new_only: after, ..rest }
    }

    /// Without the differences outside the rings.
    pub(super) fn within(self, rings: &[Ring]) -> Self {
        self.keeping(|area| tiles::inside(&area, rings))
    }

    fn keeping(self, kept: impl Fn(Area) -> Area) -> Self {
        let (removed, added) = (kept(self.removed), kept(self.added));
        Self { places: places(&removed, &added), removed, added, ..self }
    }

    pub fn differs(&self) -> bool {
        !self.places.is_empty()
    }

    /// All places as one.
    pub fn total(&self) -> Place {
        Place::around(self.removed.polygons().iter().map(|piece| (piece, false)).chain(gains(&self.added)))
    }
}

fn gains(added: &Area) -> impl Iterator<Item = (&Polygon, bool)> {
    added.polygons().iter().map(|piece| (piece, true))
}

impl Place {
    /// Each piece comes with whether it was added.
    fn around<'a>(pieces: impl IntoIterator<Item = (&'a Polygon, bool)>) -> Self {
        let mut place = Self { bounds: Bounds::EMPTY, removed: 0.0, added: 0.0 };
        for (piece, added) in pieces {
            place.bounds = place.bounds.union(piece.bounds());
            *if added { &mut place.added } else { &mut place.removed } += piece.area() / (MM * MM) as f64;
        }
        place
    }
}

fn places(removed: &Area, added: &Area) -> Vec<Place> {
    let pieces: Vec<(&Polygon, bool)> =
        removed.polygons().iter().map(|piece| (piece, false)).chain(gains(added)).collect();
    let boxes: Vec<Bounds> = pieces.iter().map(|(piece, _)| piece.bounds().grown(REACH)).collect();
    let index = Index::of(boxes.iter().copied());
    let mut taken = vec![false; pieces.len()];
    let mut places = Vec::new();
    for first in 0..pieces.len() {
        let (mut group, mut waiting) = (Vec::new(), vec![first]);
        while let Some(piece) = waiting.pop() {
            if !std::mem::replace(&mut taken[piece], true) {
                group.push(piece);
                waiting.extend(index.find(boxes[piece]).filter(|&other| !taken[other]));
            }
        }
        group.sort_unstable();
        places.extend((!group.is_empty()).then(|| Place::around(group.iter().map(|&piece| pieces[piece]))));
    }
    places.sort_by_key(|place| (-place.bounds.max.y, place.bounds.min.x));
    places
}

impl fmt::Display for Plot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Layer(function) => function.fmt(f),
            Self::Outline => f.write_str("outline"),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let phrase = |&(area, word): &(f64, &str)| match area {
            ..0.001 => format!("under 0.001 mm² {word}"),
            _ => format!("{area:.3} mm² {word}"),
        };
        let areas = [(self.added, "added"), (self.removed, "removed")];
        f.write_str(&areas.iter().filter(|(area, _)| *area > 0.0).map(phrase).collect::<Vec<_>>().join(", "))
    }
}
