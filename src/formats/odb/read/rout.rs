//! Rout layers. Most only repeat the profile, on its line or as the router's path beside it; some hold more.

use super::board::Step;
use super::features::Feature;
use super::matrix::Row;
use crate::board::{Drawing, HAIRLINE, Hole, HoleKind, Process, Side};
use crate::diagnostics::{Diagnostic, Result};
use crate::geometry::{Body, Edge, Figure, Nm, Operation, Path, Point, Region, Sheet, UM, chain, combine, nest};

/// A narrower line is drawn with a pen, and is no router's path.
const LEAST_ROUTER: Nm = 400 * UM;
/// How far two statements of one edge may differ.
const SAME_EDGE: Nm = 50 * UM;

impl Step<'_> {
    pub fn rout(&mut self, row: &Row, mut features: Vec<Feature>) -> Result<()> {
        let (attributes, unit) = self.job.files.block(&format!("{}/attrlist", self.folder(row)))?;
        let (depth, span) = (attributes.positive(".depth"), self.job.matrix.span(row));
        if depth.is_some() || span.is_some() {
            let is_from_below =
                span.map_or(attributes.is(".drill_layer_direction", "bottom2top"), |span| span.from > 1);
            let depth = match (depth, span) {
                (Some(depth), _) => format!("{:.3} mm deep", depth * unit / 1e6),
                (_, span) => {
                    span.map(|span| format!("through copper layers {} to {}", span.from, span.to)).unwrap_or_default()
                }
            };
            for region in self.cut_away(features, &row.name) {
                self.draft.cavity(region, Side::Top.flipped_if(is_from_below), &depth);
            }
        } else if self.draft.outline.areas.is_empty() {
            self.draft.outline.add_layer(&super::board::drawn(&row.name, features));
        } else {
            let edge = edge_of(&self.draft.outline.areas);
            features.retain(|feature| !runs_along(&feature.figure, &edge));
            let unplated = Hole::new(Path::new(Point::ORIGIN), 0, HoleKind::Unplated);
            for region in self.cut_away(features, &row.name) {
                self.draft.pierce(&Figure::Fill(region), &unplated);
            }
        }
        Ok(())
    }

    /// What the router takes, with the pieces that then fall out. Thin lines that close nothing get a plot.
    fn cut_away(&mut self, features: Vec<Feature>, layer: &str) -> Vec<Region> {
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
        if let Some(first) = loose.first() {
            let message =
                format!("lines or text on {layer} are neither the outline nor a cut-out, and get a plot of their own");
            self.warnings.push(Diagnostic::warning("profile", message).located(first.bounds().center()));
            let plot = self.draft.board.process_layer(layer, Process::Rout, None);
            loose.into_iter().for_each(|figure| plot.draw(Drawing::new(figure)));
        }
        let routed = combine(&cuts, Operation::Union, []).into_iter().map(|region| {
            let kept = region.holes().iter().filter(|piece| self.holds_pads(piece)).cloned().collect();
            Region::new(region.outer().clone(), kept)
        });
        routed.chain(nest(closed)).collect()
    }

    /// A loop around pins or boards is no window.
    fn holds_pads(&self, path: &Path) -> bool {
        let (bounds, inside) = (path.bounds(), Region::solid(path.clone()));
        self.landmarks.iter().any(|&place| bounds.contains(place) && inside.contains(place))
    }
}

pub fn edge_of(regions: &[Region]) -> Sheet {
    let paths = regions.iter().flat_map(Region::paths);
    Sheet::new(&paths.map(|path| Figure::Stroke { path: path.clone(), width: 0 }).collect::<Vec<_>>())
}

/// Whether a line lies on the edge, or its side touches the edge all along.
pub fn runs_along(figure: &Figure, edge: &Sheet) -> bool {
    let (paths, width) = match figure {
        Figure::Stroke { path, width } => (vec![path], *width),
        Figure::Fill(region) => (region.paths().collect(), 0),
        Figure::Flash { .. } => return false,
    };
    // Where a path goes round a corner in straight lines, it stands off by √2 times half its width.
    let reach = 0.71 * width as f64 + SAME_EDGE as f64;
    let mut samples = paths
        .iter()
        .flat_map(|path| path.edges())
        .flat_map(|own| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| own.point_at(share)));
    samples.all(|point| !edge.around(&Body::point(point), reach, |_| true).is_empty())
}
