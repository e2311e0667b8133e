//! The board's profile, from all that a file says of its edge.

use super::scores;
use super::tracing::{TOUCHING, Traced, off_boundary, trace, trace_beside_scores};
use crate::board::scores::lies_on;
use crate::board::{Board, Drawing, HAIRLINE, HoleId, Layer, OutlineFault, PROFILE_LAYER, Process, Usage};
use crate::diagnostics::{Diagnostic, Warnings, counted, some_of};
use crate::geometry::{
    Bounds, Edge, Figure, Index, Mm, Nm, Operation, Path, Point, Region, UM, centre_line, combine, round,
};

/// How far two statements of one outline may differ.
const SAME_OUTLINE: Nm = 50 * UM;
/// The plot of what is drawn with the outline and is no part of it.
const STRAYS: &str = "outline-drawing";

#[derive(Default)]
pub struct Outline {
    /// Outlines and cut-outs alike, in any order. A loop inside another is a cut-out.
    pub lines: Vec<Path>,
    /// What the file calls the board. They may overlap, as the rigid and the flexible layers do.
    /// If there are `lines` too, those draw the same board once more.
    pub areas: Vec<Region>,
    /// The `areas` may leave out boards that the `lines` have.
    pub areas_are_partial: bool,
    /// What the file calls a cut-out.
    pub cutouts: Vec<Region>,
    layer: Option<String>,
    /// Lines that close nothing.
    loose: Vec<Edge>,
    lettering: Vec<Figure>,
    /// The boxes of the texts that name a score.
    score_labels: Vec<Bounds>,
    gaps: Vec<(Point, f64)>,
    open: Option<(Point, Point)>,
    crossing: Option<Point>,
    unclosed: Vec<Point>,
}

impl Outline {
    /// States that a layer is the outline's. The router follows a line's middle, however wide it is drawn.
    pub fn add_layer(&mut self, layer: &Layer) {
        self.layer.get_or_insert_with(|| layer.name.clone());
        self.score_labels.extend(scores::labels(layer).map(|label| label.bounds));
        for drawing in layer.drawings() {
            match &drawing.figure {
                figure if drawing.usage != Usage::Plain => self.lettering.push(figure.clone()),
                Figure::Stroke { path, .. } => self.lines.push(path.clone()),
                figure => self.lines.extend(figure.regions().iter().flat_map(Region::paths).cloned()),
            }
        }
    }

    /// For one of the `areas` or `cutouts` that the file gives as loose lines.
    pub fn enclosed_by(&mut self, lines: &[Path]) -> Vec<Region> {
        self.accept(trace(lines))
    }

    /// Gives the board its profile. Its pads and holes must be there.
    pub fn close(mut self, board: &mut Board, warnings: &mut Warnings) {
        let drawn = trace_beside_scores(&self.lines);
        let areas = if self.areas.is_empty() {
            self.accept(drawn.around(&board.pads.values().map(|pad| pad.at.offset).collect::<Vec<_>>()))
        } else if self.is_better(&drawn) {
            self.accept(drawn)
        } else {
            let strays = off_boundary(self.lines.iter().flat_map(Path::edges).collect(), &self.areas, SAME_OUTLINE);
            // A tool that states its outline only in part states a box in place of one that crosses itself.
            let crossing = if self.areas_are_partial { drawn.crossing } else { None };
            self.accept(Traced { loose: strays, crossing, ..Traced::default() });
            std::mem::take(&mut self.areas)
        };
        board.profile = united(areas.iter().flat_map(|area| without(area, &self.cutouts)).collect());
        if areas.is_empty() {
            for cutout in std::mem::take(&mut self.cutouts) {
                board.process_layer("cutouts", Process::Rout, None).draw(Drawing::new(Figure::Fill(cutout)));
            }
        }
        board.profile_layer = self.layer.take();
        self.take_scores(board, warnings);
        self.report(board, warnings);
        leave_holes_to_the_drill(board, warnings);
    }

    fn accept(&mut self, traced: Traced) -> Vec<Region> {
        self.gaps.extend(traced.gaps);
        (self.open, self.crossing) = (self.open.or(traced.open), self.crossing.or(traced.crossing));
        self.unclosed.extend(traced.unclosed);
        self.loose.extend(traced.loose);
        traced.regions
    }

    /// An area is often one polygon of chords, while the lines have the true arcs and every cut-out.
    fn is_better(&self, drawn: &Traced) -> bool {
        let bounds = |regions: &[Region]| regions.iter().map(Region::bounds).collect::<Bounds>();
        let holes = |regions: &[Region]| regions.iter().map(|region| region.holes().len()).sum::<usize>();
        let (stated, own) = (bounds(&self.areas), bounds(&drawn.regions));
        // Bridges could make a cut-out of a dimension or a letter.
        let adds_nothing =
            stated.grown(SAME_OUTLINE).encloses(own) && drawn.gaps.iter().all(|&(_, gap)| gap <= SAME_OUTLINE as f64);
        !drawn.regions.is_empty()
            && own.grown(SAME_OUTLINE).encloses(stated)
            && holes(&drawn.regions) >= holes(&self.areas)
            && (self.areas_are_partial || adds_nothing)
    }

    /// Lines right across the board are V-scores, be they loose or shared by two outlines.
    fn take_scores(&mut self, board: &mut Board, warnings: &mut Warnings) {
        let drawn: Vec<Edge> = self.lines.iter().flat_map(Path::edges).collect();
        let mut lines = scores::among_strays(board, self.loose.clone(), &drawn);
        let mut seams = off_boundary(drawn, &board.profile, SAME_OUTLINE);
        seams.retain(|seam| !lies_on(&lines, seam));
        lines.extend(scores::among_seams(board, seams));
        let Some(first) = lines.first() else { return };
        if self.score_labels.is_empty() {
            let message =
                format!("the outline has {} right across the board, to be V-scored", counted(lines.len(), "line"));
            let middles = lines.iter().map(|line| line.point_at(0.5));
            warnings.push(Diagnostic::warning("scores", message).in_places(middles).located(first.point_at(0.5)));
        }
        self.loose.retain(|edge| !lies_on(&lines, edge));
        self.lettering.retain(|letter| !self.score_labels.iter().any(|label| label.encloses(letter.bounds())));
        scores::draw(board, &lines);
    }

    fn report(self, board: &mut Board, warnings: &mut Warnings) {
        if !self.gaps.is_empty() {
            let gap = |&(place, gap): &(Point, f64)| format!("{:.3} mm at {}", Mm(round(gap)), board.shown(place));
            let message = format!("gaps in the outline are bridged: {}", some_of(self.gaps.iter().map(gap)));
            let places = self.gaps.iter().map(|&(place, _)| place);
            warnings.push(Diagnostic::warning("outline-gap", message).in_places(places).at(self.gaps[0].0));
        }
        let open = self.open.map(|(from, _)| OutlineFault::open(from));
        let fault = self.crossing.map(OutlineFault::crossing).or(open);
        if let Some((from, to)) = self.open {
            let message =
                format!("the outline is open between {} and {}; close it", board.shown(from), board.shown(to));
            warnings.push(Diagnostic::warning("profile", message).at(from));
        }
        if board.profile.is_empty() {
            board.outline_fault = fault;
        } else if let Some(at) = self.crossing {
            warnings.push(OutlineFault::crossing(at).finding());
        }
        if let Some(&end) = self.unclosed.first() {
            let message = format!("the outline has {} with a gap", counted(self.unclosed.len(), "loop"));
            let finding = Diagnostic::error("open-profile", message).in_places(self.unclosed.iter().copied());
            warnings.push(finding.on_layer(PROFILE_LAYER).located(end));
        }
        let mut strays = self.lettering;
        strays.extend(self.loose.into_iter().map(|edge| Figure::Stroke { path: edge.into(), width: HAIRLINE }));
        let Some(place) = strays.first().map(|first| first.bounds().center()) else { return };
        if open.is_none() && self.unclosed.is_empty() {
            let message = format!("lines or text with the outline are no part of it, and get the plot {STRAYS}");
            warnings.push(Diagnostic::warning("profile", message).located(place));
        }
        let layer = board.process_layer(STRAYS, Process::Other, None);
        strays.into_iter().for_each(|figure| layer.draw(Drawing::new(figure)));
    }
}

/// A cut-out around the whole area is the gap in which this piece lies.
fn without(area: &Region, cutouts: &[Region]) -> Vec<Region> {
    let bounds = area.bounds();
    let bites = |cutout: &&Region| cutout.bounds().overlaps(bounds) && !cutout.bounds().encloses(bounds);
    let cutouts: Vec<Figure> = cutouts.iter().filter(bites).cloned().map(Figure::Fill).collect();
    if cutouts.is_empty() {
        return vec![area.clone()];
    }
    combine(&area.cut().into_iter().map(Figure::Fill).collect::<Vec<_>>(), Operation::Difference, &cutouts)
}

/// Pieces that overlap or share an edge are one. If none do, they stay exactly as they were drawn.
fn united(pieces: Vec<Region>) -> Vec<Region> {
    if pieces.len() < 2 {
        return pieces;
    }
    let union = combine(&pieces.iter().cloned().map(Figure::Fill).collect::<Vec<_>>(), Operation::Union, []);
    if union.len() < pieces.len() { union } else { pieces }
}

/// Footprints often draw a cut-out over their own hole. Routing it would take the plating off.
fn leave_holes_to_the_drill(board: &mut Board, warnings: &mut Warnings) {
    if board.profile.iter().all(|region| region.holes().is_empty()) {
        return;
    }
    let index = Index::of(board.holes.values().map(|hole| hole.path.bounds()));
    let is_drilled = |cutout: &Path| {
        let Some((path, width)) = centre_line(&Region::solid(cutout.clone())) else { return false };
        let near = |one: Point, other: Point| one.distance(other) <= SAME_OUTLINE as f64;
        let has_ends = |hole: &Path| near(hole.start(), path.start()) && near(hole.end(), path.end());
        let holes = index.find(path.bounds().grown(SAME_OUTLINE)).map(|hole| &board.holes[HoleId::new(hole)]);
        holes
            .filter(|hole| hole.span.is_none() && hole.diameter + TOUCHING >= width)
            .any(|hole| has_ends(&hole.path) || has_ends(&hole.path.reversed()))
    };
    let mut dropped = Vec::new();
    for region in &mut board.profile {
        let (drilled, kept): (Vec<Path>, Vec<Path>) = region.holes().iter().cloned().partition(is_drilled);
        dropped.extend(drilled.iter().map(|cutout| cutout.bounds().center()));
        *region = Region::new(region.outer().clone(), kept);
    }
    if !dropped.is_empty() {
        let places = some_of(dropped.iter().map(|&place| board.shown(place)));
        let message = format!("cut-outs that repeat a drilled hole are left to the drill: {places}");
        warnings.push(Diagnostic::warning("profile", message).also_at(dropped));
    }
}
