//! Rout layers. Most only repeat the profile, on its line or as the router's path beside it; some hold more.

use super::board::Step;
use super::features::Feature;
use super::matrix::{Kind, Row};
use super::outline::{SAME_EDGE, drawn, edge_of, runs_along};
use super::tools::Tools;
use crate::board::{Board, Demand, Drawing, HAIRLINE, Hole, HoleKind, Process, Side, Span};
use crate::diagnostics::{Diagnostic, Result};
use crate::geometry::{
    Area, Body, Edge, Figure, Fit, Mm, Nm, Operation, Path, Point, Region, Sheet, UM, chain, combine, nest, round,
};

/// A narrower line is drawn with a pen, and is no router's path.
const LEAST_ROUTER: Nm = 400 * UM;
/// No pen is wider.
const WIDEST_PEN: Nm = 790 * UM;

/// Of a cut that does not go through: the side that it is made from, and how deep it is, in words.
pub type Depth = (Side, String);

impl Step<'_> {
    /// `None` if the layer goes through the board, or is drilled from one copper layer to another.
    pub fn depth(&self, row: &Row) -> Result<Option<Depth>> {
        let (attributes, unit) = self.job.files.block(&format!("{}/attrlist", self.folder(row)))?;
        let (thickness, span) = (self.draft.board.stackup.thickness, self.job.matrix.span(row));
        let depth = attributes.positive(".depth").map(|depth| round((depth * unit).min(1e9)));
        let depth = depth.filter(|&depth| thickness.is_none_or(|thickness| depth < thickness));
        let side = Side::Top
            .flipped_if(span.map_or(attributes.is(".drill_layer_direction", "bottom2top"), |span| span.from > 1));
        Ok(match (&row.kind, depth, span) {
            (Kind::Rout, Some(depth), _) | (Kind::Drill, Some(depth), None) => {
                Some((side, format!("{:.3} mm deep", Mm(depth))))
            }
            (Kind::Rout, None, Some(Span { from, to })) => {
                Some((side, format!("through copper layers {from} to {to}")))
            }
            _ => None,
        })
    }

    pub fn cavities(&mut self, row: &Row, features: Vec<Feature>, (side, depth): Depth) {
        let (regions, loose) = self.cut_away(features);
        regions.into_iter().for_each(|region| self.draft.cavity(region, side, &depth));
        self.plot_loose(&row.name, loose);
    }

    pub fn rout(&mut self, row: &Row, features: Vec<Feature>) -> Result<()> {
        if self.draft.outline.areas.is_empty() {
            if let Some(wide) =
                features.iter().find(|feature| width(feature) > WIDEST_PEN && !feature.marks.is_compensated)
            {
                let message = format!(
                    "the step has no profile, and the middle of the router's path on {} is taken for its edge",
                    row.name
                );
                self.warnings.push(Diagnostic::warning("profile", message).located(wide.figure.inner_point()));
            }
            self.draft.outline.add_layer(&drawn(&row.name, features));
            return Ok(());
        }
        let edge = edge_of(&self.draft.outline.areas);
        let (along, inner): (Vec<Feature>, Vec<Feature>) =
            features.into_iter().partition(|own| runs_along(&own.figure, &edge));
        for feature in along {
            if feature.marks.hole.is_some_and(HoleKind::is_plated) {
                self.draft.board.demands.insert(Demand::EdgePlating);
            }
            if width(&feature) >= LEAST_ROUTER
                && !feature.marks.is_compensated
                && !runs_along(&centre_line(&feature), &edge)
            {
                self.channels.push(feature.figure);
            }
        }
        let tools = self.job.files.read(&format!("{}/tools", self.folder(row)), Tools::parse)?.unwrap_or_default();
        let is_plated = |feature: &Feature| tools.hole(feature, width(feature), HoleKind::Unplated).kind.is_plated();
        let (plated, unplated) = inner.into_iter().partition(is_plated);
        for (features, kind) in [(plated, HoleKind::Plated), (unplated, HoleKind::Unplated)] {
            let (regions, mut loose) = self.cut_away(features);
            for region in regions {
                self.draft.pierce(&Figure::Fill(region), &Hole::new(Path::new(Point::ORIGIN), 0, kind));
            }
            loose.retain(|line| !self.cuts_a_notch(line, &edge, &row.name));
            self.plot_loose(&row.name, loose);
        }
        Ok(())
    }

    /// What the router takes, with the pieces that then fall out; and the text and the thin lines that close nothing.
    fn cut_away(&self, features: Vec<Feature>) -> (Vec<Region>, Vec<Figure>) {
        let (mut edges, mut cuts, mut loose) = (Vec::<Edge>::new(), Vec::new(), Vec::new());
        for Feature { figure, marks, .. } in features {
            match figure {
                figure if marks.is_lettering => loose.push(figure),
                Figure::Stroke { path, width } if width < LEAST_ROUTER || marks.is_compensated => {
                    edges.extend(path.edges())
                }
                figure => cuts.push(figure),
            }
        }
        let chained = chain(&edges, SAME_EDGE);
        let (around_parts, closed): (Vec<Path>, Vec<Path>) =
            chained.closed.into_iter().partition(|path| self.holds_pads(path));
        loose.extend(chained.open.into_iter().chain(around_parts).map(|path| Figure::Stroke { path, width: HAIRLINE }));
        let routed = combine(&cuts, Operation::Union, []).into_iter().map(|region| {
            let kept = region.holes().iter().filter(|piece| self.holds_pads(piece)).cloned().collect();
            Region::new(region.outer().clone(), kept)
        });
        (routed.chain(nest(closed)).collect(), loose)
    }

    /// Some profiles are only the box around the board. A line from edge to edge then takes off a piece without pins,
    /// unless it runs straight across as a score does.
    fn cuts_a_notch(&mut self, line: &Figure, edge: &Sheet, layer: &str) -> bool {
        let Figure::Stroke { path, .. } = line else { return false };
        let is_on_edge = |end: Point| !edge.around(&Body::point(end), SAME_EDGE as f64, |_| true).is_empty();
        let is_straight = path.bounds().width().min(path.bounds().height()) <= SAME_EDGE;
        if is_straight || self.landmarks.is_empty() || !is_on_edge(path.start()) || !is_on_edge(path.end()) {
            return false;
        }
        let knife = Figure::Stroke { path: path.clone(), width: 2 * UM };
        let pieces = Area::of(&self.draft.outline.areas).minus(knife.rings(0, Fit::FINE)).into_regions();
        let bare: Vec<Region> = pieces.iter().filter(|piece| !self.holds_pads(piece.outer())).cloned().collect();
        if pieces.len() <= self.draft.outline.areas.len() || bare.is_empty() || bare.len() == pieces.len() {
            return false;
        }
        let message = format!("{layer} takes a piece off the profile, and the board is cut so");
        self.warnings.push(Diagnostic::warning("profile", message).located(bare[0].bounds().center()));
        // With the knife's half width, so that the edge is the line itself.
        let notches = Area::of(&bare).offset(UM, UM / 4);
        self.draft.outline.cutouts.extend(notches.into_regions());
        true
    }

    fn plot_loose(&mut self, layer: &str, loose: Vec<Figure>) {
        let Some(first) = loose.first() else { return };
        let message =
            format!("lines or text on {layer} are neither the outline nor a cut-out, and get a plot of their own");
        self.warnings.push(Diagnostic::warning("profile", message).located(first.bounds().center()));
        let plot = self.draft.board.process_layer(layer, Process::Rout, None);
        loose.into_iter().for_each(|figure| plot.draw(Drawing::new(figure)));
    }

    /// A loop around pins or boards is no window.
    fn holds_pads(&self, path: &Path) -> bool {
        let (bounds, inside) = (path.bounds(), Region::solid(path.clone()));
        self.landmarks.iter().any(|&place| bounds.contains(place) && inside.contains(place))
    }
}

fn width(feature: &Feature) -> Nm {
    if let Figure::Stroke { width, .. } = feature.figure { width } else { 0 }
}

fn centre_line(feature: &Feature) -> Figure {
    match &feature.figure {
        Figure::Stroke { path, .. } => Figure::Stroke { path: path.clone(), width: 0 },
        figure => figure.clone(),
    }
}

/// Takes the channels around the boards in a panel out of its profile. `channels` has those of each board.
pub fn cut_channels(panel: &mut Board, channels: &[Vec<Figure>]) {
    let placed =
        panel.repeats.iter().flat_map(|copy| channels[copy.board.index()].iter().map(|own| own.transformed(&copy.at)));
    let placed: Vec<Figure> = placed.collect();
    if !placed.is_empty() {
        panel.profile = combine(
            &panel.profile.iter().cloned().map(Figure::Fill).collect::<Vec<_>>(),
            Operation::Difference,
            &placed,
        );
    }
}
