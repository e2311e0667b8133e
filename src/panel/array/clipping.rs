//! Keeps each board's artwork off its neighbours, the rails and the tabs.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::layout::Layout;
use super::milling::TOLERANCE;
use super::settings::Settings;
use super::tabs::ROUTING_TOLERANCE;
use super::{Sources, Substrate, pull_back, scoring};
use crate::board::{Board, BoardId, Function, Hole, PadId, Process};
use crate::copper::bitten;
use crate::diagnostics::{Diagnostic, Severity, Warnings, counted, some_of};
use crate::flat::{Feature, FlatLayer, Purpose};
use crate::geometry::{
    Area, Figure, Fit, Index, Locator, Nm, Operation, Path, Point, Region, Ring, Shape, Sheet, Transform, combine,
};
use crate::panel::Finished;

/// In square nanometres. A smaller bite is rounding.
const LEAST_BITE: f64 = 1e6;

/// What the panel leaves a design, in the design's own coordinates.
pub struct Trim {
    board: BoardId,
    /// Where its first copy lies.
    first: Transform,
    /// The board, and as much of the channel as its castellations, fingers and plating may reach into.
    with_channel: Vec<Region>,
    scores: Vec<[Point; 2]>,
    score_clearance: Nm,
}

/// What lies beside the copies of a design, in its own coordinates. They share one artwork, so each counts for all.
#[derive(Default)]
struct Surroundings {
    tabs: BTreeSet<Ring>,
    /// Around the copper with which neighbours reach into the channel.
    claims: BTreeSet<Ring>,
    /// The board lies to their left.
    scores: Vec<[Point; 2]>,
}

pub fn trims(sources: &Sources<'_>, layout: &Layout, substrate: &Substrate, settings: &Settings) -> Vec<Trim> {
    let mut scored = scoring::scored_sides(layout, &substrate.scores);
    let tabs = Index::of(substrate.tab_outlines.iter().map(Region::bounds));
    let claims = claims(sources, layout, settings.gap.0);
    let claim_index = Index::of(claims.iter().map(|(_, claim)| claim.bounds()));
    let trim = |(board, copies): (BoardId, Vec<usize>)| {
        let scores = scored.remove(&board).into_iter().flatten().collect();
        let mut around = Surroundings { scores, ..Surroundings::default() };
        for &copy in &copies {
            let (cell, back) = (&layout.cells[copy], layout.cells[copy].repeat.at.inverse());
            let own = |region: &Region| region.transformed(&back).outer().ring(Fit::FINE);
            around.tabs.extend(tabs.find(cell.bounds).map(|tab| own(&substrate.tab_outlines[tab])));
            let near = claim_index.find(cell.bounds.grown(settings.gap.0)).map(|claim| &claims[claim]);
            around.claims.extend(near.filter(|(claimant, _)| *claimant != copy).map(|(_, claim)| own(claim)));
        }
        Trim {
            board,
            first: layout.cells[copies[0]].repeat.at,
            with_channel: around.with_channel(outlines(&sources.boards[board.index()].board), settings),
            scores: around.scores,
            score_clearance: settings.score_clearance.0,
        }
    };
    copies(layout).into_iter().map(trim).collect()
}

/// The cells of each design.
fn copies(layout: &Layout) -> BTreeMap<BoardId, Vec<usize>> {
    let mut copies: BTreeMap<BoardId, Vec<usize>> = BTreeMap::new();
    for (number, cell) in layout.cells.iter().enumerate() {
        copies.entry(cell.repeat.board).or_default().push(number);
    }
    copies
}

fn outlines(board: &Board) -> Vec<Region> {
    board.profile.iter().map(|region| Region::solid(region.outer().clone())).collect()
}

/// Each cell, with the ground that its copper may take beyond its edge.
fn claims(sources: &Sources<'_>, layout: &Layout, gap: Nm) -> Vec<(usize, Region)> {
    let mut claims = Vec::new();
    for (id, copies) in copies(layout) {
        let design = &sources.boards[id.index()];
        let (board, window) = (Window::new(outlines(&design.board)), design.board.bounds().grown(gap));
        let reaching = design.flat.copper().filter(|feature| match board.standing(&feature.figure) {
            Standing::Inside => false,
            Standing::Outside => is_land(feature),
            Standing::Across => true,
        });
        let boxes = reaching.map(|feature| Ring::from(feature.figure.bounds().grown(ROUTING_TOLERANCE).corners()));
        for claim in Area::boolean(boxes, Operation::Intersection, [Ring::from(window.corners())]).into_regions() {
            claims.extend(copies.iter().map(|&copy| (copy, claim.transformed(&layout.cells[copy].repeat.at))));
        }
    }
    claims
}

impl Surroundings {
    /// A board has the whole channel, or its half where a neighbour reaches into it too.
    fn with_channel(&self, outlines: Vec<Region>, settings: &Settings) -> Vec<Region> {
        let (board, reach) = (Area::of(&outlines), (settings.gap.0 - ROUTING_TOLERANCE).max(0));
        let unclaimed = board.offset(reach, TOLERANCE).minus(&self.claims);
        let channel = Area::union_of(unclaimed.into_rings().chain(board.offset(reach / 2, TOLERANCE).into_rings()));
        let with_fillets = Area::union_of(&self.tabs).offset(settings.cutter.0 / 2, TOLERANCE);
        let beyond_scores = self.scores.iter().map(|&[from, to]| {
            let along = (to - from).resized(2.0 * reach as f64);
            let (from, to, outwards) = (from - along, to + along, -along.left());
            vec![from, from + outwards, to + outwards, to]
        });
        let free = channel.minus(with_fillets.into_rings().chain(beyond_scores)).into_regions();
        let both: Vec<Figure> = outlines.into_iter().chain(free).map(Figure::Fill).collect();
        combine(&both, Operation::Union, [])
    }
}

impl Trim {
    pub fn apply(&self, boards: &mut [Finished], warnings: &mut Warnings) {
        let design = &mut boards[self.board.index()];
        let (board, with_channel) = (Window::new(outlines(&design.board)), Window::new(self.with_channel.clone()));
        let had_copper = pads_with_copper(design);
        let clip = |layer: &mut FlatLayer| match layer.function {
            // A score crosses the whole panel.
            Function::Process { process: Process::VCut, .. } => Vec::new(),
            Function::Legend(_) | Function::Paste(_) => clip_layer(layer, &board, &board),
            _ => clip_layer(layer, &board, &with_channel),
        };
        let places: Vec<Vec<Point>> = design.flat.layers.par_iter_mut().map(clip).collect();
        for (layer, places) in design.flat.layers.iter().zip(places) {
            if let Some(&place) = places.first() {
                let clipped = self.clipped(&design.board, &layer.function, places.len());
                warnings.push(clipped.located(self.first.apply(place)));
            }
        }
        self.report_lost_pads(design, &had_copper, warnings);
        pull_back::from_scores(design, &self.scores, self.score_clearance, &self.first, warnings);
    }

    fn clipped(&self, board: &Board, function: &Function, count: usize) -> Diagnostic {
        // Beside the board, such a layer often has words for the fab.
        let severity = if matches!(function, Function::Process { .. }) { Severity::Warning } else { Severity::Note };
        let message = format!("{} beyond the edge of {} cut off in the panel", counted(count, "feature"), board.name);
        let layer = if self.first.is_mirrored() { function.flipped(board.copper_count()) } else { function.clone() };
        Diagnostic::new(severity, "clipped", message).counting(count).on_layer(layer)
    }

    /// The proof cannot miss a pad that is in no file. One that a net needs is an error, as on the single board.
    fn report_lost_pads(&self, design: &Finished, had_copper: &BTreeSet<PadId>, warnings: &mut Warnings) {
        let (board, kept) = (&design.board, pads_with_copper(design));
        let kept_pads = || kept.iter().map(|&pad| &board.pads[pad]);
        let nets: BTreeSet<_> = kept_pads().filter_map(|pad| pad.net).collect();
        let pins: BTreeSet<_> = kept_pads().map(|pad| (pad.component, &pad.pin, pad.net)).collect();
        let lost: Vec<_> = (had_copper.difference(&kept).map(|&pad| &board.pads[pad]))
            .filter(|pad| pad.net.is_some_and(|net| nets.contains(&net)))
            .filter(|pad| !pins.contains(&(pad.component, &pad.pin, pad.net)))
            .collect();
        if let Some(first) = lost.first() {
            let names = some_of(lost.iter().map(|pad| board.pad_name(pad)));
            let error = Diagnostic::error("off-board", format_args!("pads lie outside {}: {names}", board.name));
            let places = lost.iter().map(|pad| self.first.apply(pad.at.offset));
            warnings.push(error.in_places(places).located(self.first.apply(first.at.offset)));
        }
    }
}

fn pads_with_copper(design: &Finished) -> BTreeSet<PadId> {
    let pad = |feature: &Feature| if let Purpose::Land(pad) = feature.purpose { Some(pad) } else { None };
    design.flat.copper().filter_map(pad).collect()
}

fn is_land(feature: &Feature) -> bool {
    matches!(feature.purpose, Purpose::Land(_))
}

/// Cuts what meets the board, and every land, back to `limit`, and drops the rest. Returns a place for each change.
fn clip_layer(layer: &mut FlatLayer, board: &Window, limit: &Window) -> Vec<Point> {
    let remains = |feature: &Feature| match board.standing(&feature.figure) {
        Standing::Inside => None,
        Standing::Outside if !is_land(feature) => Some(Vec::new()),
        _ => limit.remains(&feature.figure),
    };
    let remains: Vec<Option<Vec<Region>>> = layer.features.par_iter().map(remains).collect();
    let mut places = Vec::new();
    for (feature, remains) in std::mem::take(&mut layer.features).into_iter().zip(remains) {
        match remains {
            None => layer.features.push(feature),
            Some(regions) => {
                places.push(feature.figure.bounds().center());
                layer.features.extend(bitten(&feature, regions));
            }
        }
    }
    places
}

/// A hole cannot be clipped. One that leaves its board is drilled into whatever lies there.
pub fn report_stray_holes(sources: &Sources<'_>, layout: &Layout, profile: &[Region], warnings: &mut Warnings) {
    let material = LazyCell::new(|| Window::new(profile.to_vec()));
    let cells = Index::of(layout.cells.iter().map(|cell| cell.bounds));
    let meets_neighbour = |hole: &Figure, copy: usize| {
        let neighbours = cells.find(hole.bounds()).filter(|&other| other != copy);
        let outlines = neighbours.flat_map(|other| layout.cells[other].outlines.iter().cloned().map(Figure::Fill));
        Sheet::new(&outlines.collect::<Vec<_>>()).meets(hole)
    };
    for (id, copies) in copies(layout) {
        let board = &sources.boards[id.index()].board;
        let window = Window::new(outlines(board));
        let mut places = Vec::new();
        for hole in board.holes.values().map(Hole::figure) {
            let mut placed = copies.iter().map(|&copy| (hole.transformed(&layout.cells[copy].repeat.at), copy));
            let stray = match window.standing(&hole) {
                Standing::Inside => None,
                Standing::Outside => placed.find(|(hole, _)| material.standing(hole) != Standing::Outside),
                Standing::Across => placed.find(|(hole, copy)| meets_neighbour(hole, *copy)),
            };
            places.extend(stray.map(|(hole, _)| hole.bounds().center()));
        }
        if let Some(&place) = places.first() {
            let holes = counted(places.len(), "hole");
            let message = format!("{holes} of {} would be drilled into what lies beside it", board.name);
            warnings.push(Diagnostic::error("off-board", message).in_places(places).located(place));
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Inside,
    Outside,
    Across,
}

/// An area that artwork is clipped to.
struct Window {
    figures: Vec<Figure>,
    border: Sheet,
    inside: Locator,
}

impl Window {
    fn new(regions: Vec<Region>) -> Self {
        let line = |path: &Path| Figure::Stroke { path: path.clone(), width: 0 };
        let border = Sheet::new(&regions.iter().flat_map(Region::paths).map(line).collect::<Vec<_>>());
        let inside = Locator::new(&Area::of(&regions));
        Self { figures: regions.into_iter().map(Figure::Fill).collect(), border, inside }
    }

    fn standing(&self, figure: &Figure) -> Standing {
        if self.border.meets(figure) {
            return Standing::Across;
        }
        let points = point_of_each_piece(figure);
        match points.iter().filter(|&&point| self.inside.piece_at(point).is_some()).count() {
            inside if inside == points.len() => Standing::Inside,
            0 => Standing::Outside,
            _ => Standing::Across,
        }
    }

    /// `None` if the figure is untouched, so that it stays a flash or a stroke.
    fn remains(&self, figure: &Figure) -> Option<Vec<Region>> {
        match self.standing(figure) {
            Standing::Inside => None,
            Standing::Outside => Some(Vec::new()),
            Standing::Across => {
                let bite = combine([figure], Operation::Difference, &self.figures);
                if bite.iter().map(Region::area).sum::<f64>() < LEAST_BITE {
                    return None;
                }
                let mut left = combine([figure], Operation::Intersection, &self.figures);
                left.retain(|region| region.area() >= LEAST_BITE);
                Some(left)
            }
        }
    }
}

fn point_of_each_piece(figure: &Figure) -> Vec<Point> {
    match figure {
        Figure::Stroke { path, .. } => vec![path.start()],
        Figure::Fill(region) => vec![region.outer().start()],
        Figure::Flash { shape, at } => match &**shape {
            Shape::Rounded { .. } => vec![at.offset],
            Shape::Custom(regions) => regions.iter().map(|region| at.apply(region.outer().start())).collect(),
        },
    }
}
