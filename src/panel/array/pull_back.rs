//! Keeps pours away from V-scores, whose groove would bare them.

use rayon::prelude::*;

use super::milling::{SLACK, TOLERANCE, narrows};
use super::scoring::ON_LINE;
use crate::board::Board;
use crate::diagnostics::{Diagnostic, Warnings, counted};
use crate::flat::{Feature, FlatLayer, Purpose};
use crate::geometry::{
    Area, Body, Figure, Fit, MM, Mm, Nm, Operation, Path, Point, Region, Sheet, Transform, UM, combine,
};
use crate::panel::Finished;

/// A strip of copper that the cut leaves narrower than this could come loose in etching.
const LEAST_WIDTH: Nm = 200 * UM;
/// How far from the cut such strips are looked for.
const BAND: Nm = MM;

/// The ground within the clearance of a design's scores.
struct Grooves {
    strips: Vec<Figure>,
    sheet: Sheet,
    /// The same with the bands beside them.
    bands: Vec<Figure>,
}

/// `scores` are in the design's coordinates, and `first` places its first copy. Pads and tracks stay, with a warning.
pub fn from_scores(
    design: &mut Finished,
    scores: &[[Point; 2]],
    clearance: Nm,
    first: &Transform,
    warnings: &mut Warnings,
) {
    if scores.is_empty() || clearance <= ON_LINE {
        return;
    }
    let (Finished { board, flat }, grooves) = (design, Grooves::new(scores, clearance));
    let copper = flat.layers.par_iter_mut().filter(|layer| layer.function.is_copper());
    let pulled: usize = copper.map(|layer| pull_back(layer, board, &grooves)).sum();
    let (name, clearance) = (&board.name, Mm(clearance));
    if pulled > 0 {
        let message = format!("{} of {name} pulled back {clearance} mm from the V-scores", counted(pulled, "pour"));
        warnings.push(Diagnostic::note("clipped", message).counting(pulled));
    }

    let near: Vec<Point> = flat.copper().filter_map(|feature| grooves.meeting(&feature.figure)).collect();
    if let Some(&place) = near.first() {
        let message = format!("{name} has pads or tracks within {clearance} mm of a V-score, which may bare them");
        let places = near.iter().map(|&place| first.apply(place));
        warnings.push(Diagnostic::warning("panel", message).in_places(places).located(first.apply(place)));
    }
}

impl Grooves {
    fn new(scores: &[[Point; 2]], clearance: Nm) -> Self {
        let strips = |half: Nm| -> Vec<Figure> {
            scores.iter().map(|&[from, to]| Figure::Stroke { path: Path::line(from, to), width: 2 * half }).collect()
        };
        let sheet = Sheet::new(&strips(clearance - ON_LINE));
        Self { strips: strips(clearance), sheet, bands: strips(clearance + BAND) }
    }

    fn meeting(&self, figure: &Figure) -> Option<Point> {
        self.sheet.around(&Body::new(figure), 0.0, |_| true).first().map(|(_, gap)| gap.at)
    }

    /// What is left of a pour, without the slivers along the cut.
    fn cut(&self, pour: &Figure) -> Vec<Region> {
        let left = combine([pour], Operation::Difference, &self.strips);
        let beside = Area::of(&left).within(self.bands.iter().flat_map(|band| band.rings(0, Fit::FINE)));
        let is_on_cut = |point: &Point| self.strips.iter().any(|strip| strip.depth(*point) > -SLACK as f64);
        // The tip of a mere corner is smaller.
        let least_area = (LEAST_WIDTH * LEAST_WIDTH / 4) as f64;
        let mut slivers = narrows(&beside, LEAST_WIDTH / 2).into_regions();
        slivers.retain(|sliver| sliver.area() > least_area && sliver.outer().points().iter().any(is_on_cut));
        if slivers.is_empty() {
            return left;
        }
        let slivers = Area::of(&slivers).offset(SLACK, TOLERANCE).into_regions();
        let [left, slivers] = [left, slivers].map(|own| own.into_iter().map(Figure::Fill).collect::<Vec<_>>());
        combine(&left, Operation::Difference, &slivers)
    }
}

/// Returns how many pours were cut. A piece of a net's pour that is cut off from all else goes too.
fn pull_back(layer: &mut FlatLayer, board: &Board, grooves: &Grooves) -> usize {
    let is_cut = |feature: &Feature| {
        let is_pour = matches!(feature.figure, Figure::Fill(_)) && !matches!(feature.purpose, Purpose::Land(_));
        is_pour && grooves.meeting(&feature.figure).is_some()
    };
    let (pours, others): (Vec<Feature>, Vec<Feature>) =
        std::mem::take(&mut layer.features).into_iter().partition(is_cut);
    layer.features = others;
    if pours.is_empty() {
        return 0;
    }
    let (mut whole, mut parted) = (Vec::new(), Vec::new());
    for pour in &pours {
        let regions = grooves.cut(&pour.figure);
        let list = if regions.len() > 1 && pour.net.is_some() { &mut parted } else { &mut whole };
        list.extend(regions.into_iter().map(|region| Feature { figure: Figure::Fill(region), ..*pour }));
    }
    layer.features.extend(whole);
    let connected = connected(parted, layer, board);
    layer.features.extend(connected);
    pours.len()
}

/// Those of the pieces that touch other copper or a plated hole.
fn connected(pieces: Vec<Feature>, layer: &FlatLayer, board: &Board) -> Vec<Feature> {
    if pieces.is_empty() {
        return pieces;
    }
    let number = layer.function.copper_number().unwrap_or_default();
    let holes = board.holes.values().filter(|hole| hole.kind.is_plated() && hole.reaches(number));
    let holes: Vec<Figure> = holes.map(|hole| hole.figure()).collect();
    let sheet = Sheet::new(pieces.iter().chain(&layer.features).map(|feature| &feature.figure).chain(&holes));
    let touches = |own: usize| !sheet.around(sheet.body(own), SLACK as f64, |other| other != own).is_empty();
    pieces.into_iter().enumerate().filter(|(own, _)| touches(*own)).map(|(_, piece)| piece).collect()
}
