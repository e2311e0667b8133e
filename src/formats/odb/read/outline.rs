//! A step's profile, and the outline that KiCad draws besides.

use super::board::Step;
use super::features::{Feature, Features};
use super::matrix::Kind;
use crate::board::{Drawing, Function, Layer, Usage};
use crate::diagnostics::Result;
use crate::geometry::{Body, Bounds, Edge, Figure, Nm, Path, Polarity, Region, Sheet, UM, chain, nest};

/// How far two statements of one edge may differ.
pub const SAME_EDGE: Nm = 50 * UM;

impl Step<'_> {
    pub fn take_outline(&mut self, layers: &mut [Option<Features>]) -> Result<()> {
        let profile = self.job.library.reader(self.name, "").read(&format!("steps/{}/profile", self.name))?;
        let (profile, outline) = (profile.unwrap_or_default().list, &mut self.draft.outline);
        (outline.areas, outline.cutouts) = (surfaces(&profile, Polarity::Dark), surfaces(&profile, Polarity::Clear));
        for (row, features) in self.job.matrix.rows.iter().zip(layers).filter(|(row, _)| row.kind == Kind::Outline) {
            self.take_edge_cuts(&row.name, features.take().unwrap_or_default().list);
        }
        Ok(())
    }

    /// KiCad's profile is of chords, and of one board only. Its edge cuts have the true arcs and all boards.
    fn take_edge_cuts(&mut self, name: &str, mut features: Vec<Feature>) {
        let outline = &mut self.draft.outline;
        let (edge, first) = (edge_of(&outline.areas), outline.areas.iter().map(Region::bounds).collect::<Bounds>());
        features.retain_mut(|feature| {
            let Some(path) = middle_of_frame(&feature.figure) else { return true };
            feature.figure = Figure::Stroke { path, width: 0 };
            // A rectangle has lost its round corners there, which the profile has.
            !first.grown(SAME_EDGE).encloses(feature.figure.bounds()) || runs_along(&feature.figure, &edge)
        });
        outline.add_layer(&drawn(name, features));
        let edges: Vec<Edge> = outline.lines.iter().flat_map(Path::edges).collect();
        let is_apart =
            |region: &Region| !outline.areas.iter().any(|area| area.depth(region.outer().start()) > -SAME_EDGE as f64);
        let others: Vec<Region> = nest(chain(&edges, SAME_EDGE).closed).into_iter().filter(is_apart).collect();
        if !outline.areas.is_empty() {
            outline.areas.extend(others);
        }
    }
}

/// The line of a circle or a rectangle that is given as a ring or a frame.
fn middle_of_frame(figure: &Figure) -> Option<Path> {
    let Figure::Flash { .. } = figure else { return None };
    let [region] = &figure.regions()[..] else { return None };
    let [inner] = region.holes() else { return None };
    let middle = region.bounds().grown((inner.bounds().width() - region.bounds().width()) / 4);
    let is_round = inner.edges().all(|edge| matches!(edge, Edge::Arc(_)));
    Some(if is_round {
        Path::circle(middle.center(), middle.width() / 2)
    } else {
        Path::polygon(middle.corners().into())
    })
}

/// Those of one polarity in a profile.
pub fn surfaces(features: &[Feature], polarity: Polarity) -> Vec<Region> {
    let wanted = features.iter().filter(|feature| feature.polarity == polarity);
    wanted
        .filter_map(|feature| if let Figure::Fill(region) = &feature.figure { Some(region.clone()) } else { None })
        .collect()
}

/// For an outline that is drawn on a layer.
pub fn drawn(name: &str, features: Vec<Feature>) -> Layer {
    let mut layer = Layer::new(name, Function::Document);
    for Feature { figure, marks, .. } in features {
        layer.draw(Drawing {
            usage: if marks.is_lettering { Usage::Text } else { Usage::Plain },
            ..Drawing::new(figure)
        });
    }
    layer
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
