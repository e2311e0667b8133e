//! The board's outline, from the centre lines of its layer.

mod foreign;

use super::Usage;
use super::gerber::{Drawn, Image};
use crate::board::scores::{lies_on, split_off};
use crate::board::{OutlineFault, PROFILE_LAYER};
use crate::diagnostics::{Diagnostic, counted};
use crate::geometry::{
    Bounds, Edge, Figure, Index, MM, Nm, Operation, Path, Point, Region, UM, chain, combine, nest, self_crossing,
    without_overlaps,
};

/// Ends this close are one corner to a router.
pub const JOINT: Nm = 30 * UM;
/// Lines this close are one line. What is left of an overlap is shorter than a joint.
const OVERLAP: Nm = JOINT / 2;
/// A shorter line on a scoring layer is lettering.
const SHORTEST_SCORE: f64 = (8 * MM) as f64;

#[derive(Default)]
pub struct Profile {
    pub regions: Vec<Region>,
    pub scores: Vec<Edge>,
    pub plated: bool,
    /// There is a file, whatever it holds.
    pub is_drawn: bool,
    open: Vec<Path>,
    crossing: Option<Point>,
}

impl Profile {
    pub(super) fn of<'a>(objects: impl IntoIterator<Item = &'a Drawn>, plated: bool) -> Self {
        let (mut edges, mut stated_scores) = (Vec::new(), Vec::new());
        for object in objects {
            match &object.figure {
                Figure::Stroke { path, .. } if object.label.usage == Usage::Score => stated_scores.extend(path.edges()),
                Figure::Stroke { path, .. } => edges.extend(path.edges()),
                figure => edges.extend(figure.regions().iter().flat_map(Region::paths).flat_map(Path::edges)),
            }
        }
        let mut profile = Self::of_edges(&edges);
        // Some fabs want score lines in this layer: straight, and right across the panel.
        if !profile.open.is_empty() {
            let (scores, rest) = split_off(&edges, JOINT);
            let without = Self { scores, ..Self::of_edges(&rest) };
            if without.open.len() < profile.open.len() && !without.regions.is_empty() {
                profile = without;
            }
        }
        profile.scores.extend(stated_scores);
        Self { plated, ..profile }
    }

    pub(super) fn of_lines(paths: &[Path]) -> Self {
        Self::of_edges(&paths.iter().flat_map(Path::edges).collect::<Vec<_>>())
    }

    /// From a board that is drawn as an area. gEDA clears that around every hole, as it would a pour.
    pub(super) fn of_filled<'a>(figures: impl IntoIterator<Item = &'a Figure>, holes: &[Point]) -> Self {
        let figures: Vec<&Figure> = figures.into_iter().collect();
        let paths: Vec<Path> = figures
            .iter()
            .flat_map(|own| own.regions())
            .flat_map(|own| own.paths().cloned().collect::<Vec<_>>())
            .collect();
        let (drawn, united) = (Self::of_lines(&paths), combine(figures, Operation::Union, []));
        let mut filled = Self { regions: united, is_drawn: true, ..Self::default() };
        if filled.holds_share(holes) < 0.5 {
            filled.regions = filled.regions.iter().map(|region| Region::solid(region.outer().clone())).collect();
        } else if drawn.is_sound() && !drawn.has_loose_lines() && drawn.regions.len() == filled.regions.len() {
            return drawn;
        }
        filled
    }

    /// From 0 to 1.
    pub(super) fn holds_share(&self, points: &[Point]) -> f64 {
        let held = points.iter().filter(|&&point| self.regions.iter().any(|region| region.contains(point)));
        held.count() as f64 / points.len().max(1) as f64
    }

    /// A line that is drawn twice counts once, unless two loops need it.
    fn of_edges(edges: &[Edge]) -> Self {
        let (merged, as_drawn) = (Self::chained(&without_overlaps(edges, OVERLAP)), Self::chained(edges));
        if merged.open.len() <= as_drawn.open.len() { merged } else { as_drawn }
    }

    fn chained(edges: &[Edge]) -> Self {
        let mut chained = chain(edges, JOINT);
        chained.open.retain(|path| path.bounds().width().max(path.bounds().height()) > JOINT);
        // Among loose lines, the smaller loops may be letters.
        let largest = chained.closed.iter().max_by_key(|path| path.bounds().width() + path.bounds().height());
        let crossing = match chained.open.is_empty() {
            true => chained.closed.iter().find_map(self_crossing),
            false => largest.and_then(self_crossing),
        };
        Self { regions: nest(chained.closed), open: chained.open, crossing, is_drawn: true, ..Self::default() }
    }

    /// A score may be in the outline's file and in a plot of its own.
    pub fn add_scores(&mut self, image: &Image) {
        let known = self.scores.clone();
        let is_new = |edge: &Edge| !known.iter().any(|score| lies_on(&[*edge], score) || lies_on(&[*score], edge));
        for object in &image.objects {
            if let Figure::Stroke { path, .. } = &object.figure {
                self.scores.extend(path.edges().filter(|edge| edge.length() >= SHORTEST_SCORE && is_new(edge)));
            }
        }
    }

    /// Takes over the cut-outs that only a second file has.
    pub(super) fn add_cut_outs(&mut self, other: &Self) {
        let mut paths: Vec<Path> = self.regions.iter().flat_map(Region::paths).cloned().collect();
        let known = Index::of(paths.iter().map(Path::bounds));
        let is_known =
            |path: &Path| known.find(path.bounds()).any(|own| paths[own].bounds().matches(path.bounds(), JOINT));
        let new: Vec<Path> =
            other.regions.iter().flat_map(Region::paths).filter(|path| !is_known(path)).cloned().collect();
        if !new.is_empty() {
            paths.extend(new);
            self.regions = nest(paths);
        }
    }

    /// Its loops and its loose lines.
    pub fn lines(&self) -> Vec<Path> {
        self.regions.iter().flat_map(Region::paths).chain(&self.open).cloned().collect()
    }

    pub fn bounds(&self) -> Bounds {
        self.regions.iter().map(Region::bounds).collect()
    }

    /// It tells the board from the waste.
    pub fn is_sound(&self) -> bool {
        !self.regions.is_empty() && self.fault().is_none()
    }

    pub fn has_loose_lines(&self) -> bool {
        !self.open.is_empty()
    }

    fn longest_loose_line(&self) -> Option<&Path> {
        self.open.iter().max_by_key(|path| path.edges().map(|edge| edge.length()).sum::<f64>() as Nm)
    }

    /// The outline itself is open if what is closed is no more than a cut-out in the loose lines.
    fn fault(&self) -> Option<OutlineFault> {
        let size = |bounds: Bounds| bounds.width() as f64 * bounds.height() as f64;
        let loose: Bounds = self.open.iter().map(Path::bounds).collect();
        let closed: f64 = self.regions.iter().map(|region| size(region.bounds())).sum();
        match self.longest_loose_line() {
            Some(longest) if self.regions.is_empty() || size(loose) > 4.0 * closed => {
                Some(self.crossing.map_or(OutlineFault::open(longest.end()), OutlineFault::crossing))
            }
            _ => self.crossing.map(OutlineFault::crossing),
        }
    }

    /// An error if the outline is open or crosses itself, a warning for loose lines beside a sound one.
    pub fn findings(&self) -> Vec<Diagnostic> {
        if let Some(fault) = self.fault() {
            return vec![fault.finding()];
        }
        let Some(longest) = self.longest_loose_line() else { return Vec::new() };
        let message = format!("the outline has {} beside it", counted(self.open.len(), "loose line"));
        let finding = Diagnostic::warning("open-profile", message).in_places(self.open.iter().map(|line| line.end()));
        vec![finding.on_layer(PROFILE_LAYER).located(longest.end())]
    }
}
