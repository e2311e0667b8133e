//! A layer whose edges all moved by the same distance, as a fab moves them to make up for etching.

use std::borrow::Cow;
use std::fmt;

use rayon::prelude::*;

use crate::geometry::{Area, Body, Edge, Figure, Fit, Mm, Nm, Path, Point, Region, Sheet, UM, round};
use crate::revision::TOLERANCE;

/// No fab moves an edge further, even for the heaviest copper.
const LARGEST: Nm = 200 * UM;
const SAMPLES: usize = 2_000;
/// A point this far beside a figure's edge is bare if the edge is one of the image.
const BESIDE: f64 = 200.0;
/// Two apertures of one place, one of them resized, are an edit and no rule.
const FEWEST_FIGURES: usize = 3;

/// How far each edge moved outwards.
#[derive(Clone, Copy)]
pub struct Growth(pub Nm);

impl Growth {
    /// The distance by which most of the edges moved, if they did.
    pub fn between(old: &[Cow<'_, Figure>], new: &[Cow<'_, Figure>]) -> Option<Self> {
        if old.len().min(new.len()) == 0
            || old.len().max(new.len()) < FEWEST_FIGURES && !old.iter().any(|figure| has_holes(figure))
        {
            return None;
        }
        let [before, after] = [old, new].map(|figures| Sheet::new(figures.iter().map(|figure| &**figure)));
        let shrunk = || usual_gap(old, &before, &after).map(|gap| -gap);
        usual_gap(new, &after, &before).or_else(shrunk).map(Self)
    }

    /// The figures of the thinner of the two layers, as they should be in the other.
    pub fn applied<'a>(self, figures: &[Cow<'_, Figure>]) -> Vec<Cow<'a, Figure>> {
        figures.par_iter().flat_map_iter(|figure| grown(figure, self.0.abs())).map(Cow::Owned).collect()
    }

    /// Square nanometres. An enlarged aperture keeps its square corners, where an offset rounds them off.
    pub fn corner_area(self) -> f64 {
        let side = (self.0.abs() + UM) as f64;
        side * side / 4.0
    }
}

fn has_holes(figure: &Figure) -> bool {
    matches!(figure, Figure::Fill(region) if !region.holes().is_empty())
}

fn grown(figure: &Figure, margin: Nm) -> Vec<Figure> {
    match figure {
        Figure::Flash { shape, at } => vec![Figure::flash(shape.grown(margin), *at)],
        Figure::Stroke { path, width } => vec![Figure::Stroke { path: path.clone(), width: width + 2 * margin }],
        Figure::Fill(region) => {
            let area = Area::of([region]).offset(margin, Fit::FINE.tolerance());
            area.into_regions().into_iter().map(Figure::Fill).collect()
        }
    }
}

/// The distance at which more than half of the rim of `figures` lies outside `other`.
fn usual_gap(figures: &[Cow<'_, Figure>], own: &Sheet, other: &Sheet) -> Option<Nm> {
    let gap = |point: Point| {
        let near = other.around(&Body::point(point), (LARGEST + TOLERANCE) as f64, |_| true).into_iter();
        near.map(|(_, gap)| gap.distance.max(0.0)).fold(f64::INFINITY, f64::min) - BESIDE
    };
    let is_bare = |point: &Point| own.around(&Body::point(*point), 0.0, |_| true).is_empty();
    let mut gaps: Vec<f64> = beside_rims(figures).into_iter().filter(is_bare).map(gap).collect();
    gaps.sort_by(f64::total_cmp);
    let median = *gaps.get(gaps.len() / 2)?;
    let alike = gaps.iter().filter(|&gap| (gap - median).abs() <= TOLERANCE as f64).count();
    (2 * alike > gaps.len() && median > TOLERANCE as f64).then(|| round(median / 100.0) * 100)
}

/// Points just outside the figures, evenly spaced along their rims.
fn beside_rims(figures: &[Cow<'_, Figure>]) -> Vec<Point> {
    let regions = || figures.iter().flat_map(|figure| figure.regions());
    let length = |region: Region| region.paths().flat_map(Path::edges).map(|edge| edge.length()).sum::<f64>();
    let step = (regions().map(length).sum::<f64>() / SAMPLES as f64).max(1.0);
    let (mut points, mut ahead) = (Vec::new(), step / 2.0);
    for region in regions() {
        for edge in region.paths().flat_map(Path::edges) {
            let length = edge.length();
            while ahead < length {
                points.push(beside(&edge, ahead / length));
                ahead += step;
            }
            ahead -= length;
        }
    }
    points
}

/// Material lies to the left of an edge.
fn beside(edge: &Edge, share: f64) -> Point {
    let at = edge.point_at(share);
    let outward = match *edge {
        Edge::Line(start, end) => (start - end).left(),
        Edge::Arc(arc) if arc.clockwise => arc.center - at,
        Edge::Arc(arc) => at - arc.center,
    };
    at + outward.resized(BESIDE)
}

impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (way, size) = (if self.0 > 0 { "grown" } else { "shrunk" }, self.0.abs());
        write!(f, "{way} by {:.3} mm on each side, {:.3} mm in width", Mm(size), Mm(2 * size))
    }
}
