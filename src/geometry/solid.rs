//! A figure as a straight-edged core and a radius around it: the form that is quickest to grow and to measure.

use std::borrow::Cow;

use geo::ConvexHull;

use super::area::{doubled_area, winding};
use super::swell::closes;
use super::{Bounds, Figure, Fit, Nm, Point, Ring, Shape, UM, clipped, swell};

/// How far a core may depart from an arc. A solid errs on the large side.
const ARC_ERROR: Nm = 2 * UM;

#[derive(Clone, Debug)]
pub struct Solid {
    core: Core,
    radius: Nm,
    bounds: Bounds,
}

#[derive(Clone, Debug)]
enum Core {
    /// One point or more.
    Line(Vec<Point>),
    Filled(Vec<Ring>),
}

impl Solid {
    pub fn of(figure: &Figure) -> Self {
        match figure {
            Figure::Stroke { path, width } => {
                let spare = if path.has_arcs() { ARC_ERROR } else { 0 };
                Self::line(path.vertices(Fit::On(ARC_ERROR)), width / 2 + spare)
            }
            Figure::Flash { shape, at } => match **shape {
                Shape::Rounded { width, height, radius } => {
                    let half = Point::new(width / 2 - radius, height / 2 - radius);
                    let mut corners = Bounds { min: -half, max: half }.corners().map(|corner| at.apply(corner));
                    if at.is_mirrored() {
                        corners.reverse();
                    }
                    match (half.x, half.y) {
                        (0, 0) => Self::line(vec![at.offset], radius),
                        (0, _) | (_, 0) => Self::line(vec![corners[0], corners[2]], radius),
                        _ => Self::filled(vec![corners.to_vec()], radius),
                    }
                }
                Shape::Custom(_) => Self::filled(figure.rings(0, Fit::Outside(ARC_ERROR)), 0),
            },
            Figure::Fill(_) => Self::filled(figure.rings(0, Fit::Outside(ARC_ERROR)), 0),
        }
    }

    pub fn line(points: Vec<Point>, radius: Nm) -> Self {
        Self { bounds: Bounds::around(points.iter().copied()).grown(radius), core: Core::Line(points), radius }
    }

    pub fn filled(mut rings: Vec<Ring>, radius: Nm) -> Self {
        rings.retain(|ring| !ring.is_empty());
        Self {
            bounds: Bounds::around(rings.iter().flatten().copied()).grown(radius),
            core: Core::Filled(rings),
            radius,
        }
    }

    /// The smallest convex solid around this one.
    pub fn hull(&self) -> Self {
        let points: geo::MultiPoint = self.runs().flatten().map(|point| (point.x as f64, point.y as f64)).collect();
        let mut ring: Ring = points.convex_hull().exterior().coords().map(|at| Point::rounded(at.x, at.y)).collect();
        ring.pop();
        Self::filled(vec![ring], self.radius)
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The ends and the radius, if this is the track of a pen along one straight line.
    pub fn segment(&self) -> Option<(Point, Point, Nm)> {
        match &self.core {
            Core::Line(points) if points.len() == 2 => Some((points[0], points[1], self.radius)),
            _ => None,
        }
    }

    /// A disc, an obround or a rounded box: it swells to one convex ring.
    pub fn is_convex(&self) -> bool {
        match &self.core {
            Core::Line(points) => points.len() <= 2,
            Core::Filled(rings) => {
                let turns_left = |ring: &Ring, at: usize| {
                    (ring[(at + 1) % 4] - ring[at]).cross(ring[(at + 2) % 4] - ring[(at + 1) % 4]) > 0
                };
                matches!(&rings[..], [ring] if ring.len() == 4 && (0..4).all(|at| turns_left(ring, at)))
            }
        }
    }

    /// Some point of the solid.
    pub fn anchor(&self) -> Point {
        self.runs().flatten().next().copied().unwrap_or_default()
    }

    fn runs(&self) -> impl Iterator<Item = &Vec<Point>> {
        match &self.core {
            Core::Line(points) => std::slice::from_ref(points).iter(),
            Core::Filled(rings) => rings.iter(),
        }
    }

    /// Rings for [`super::Area::carve`] that cover, within a window, every point within `margin` of the solid.
    pub fn swollen(&self, margin: Nm, tolerance: Nm, window: Bounds) -> Vec<Ring> {
        let (distance, fit) = (self.radius + margin, Fit::Outside(tolerance));
        match &self.core {
            Core::Line(_) if distance <= 0 => Vec::new(),
            Core::Line(points) if points.len() <= 2 => vec![swell(points, distance, fit)],
            Core::Line(points) => {
                let back = points[1..points.len() - 1].iter().rev();
                vec![swell(&points.iter().chain(back).copied().collect::<Ring>(), distance, fit)]
            }
            Core::Filled(rings) if self.is_convex() => vec![swell(&rings[0], distance.max(0), fit)],
            Core::Filled(rings) => swell_within(rings, distance.max(0), fit, window),
        }
    }

    fn holds(&self, point: Point) -> bool {
        let Core::Filled(rings) = &self.core else { return false };
        self.bounds.contains(point) && rings.iter().map(|ring| winding(ring, point)).sum::<i32>() != 0
    }

    /// The gap to a polyline and the polyline's nearest point, if the gap is under `limit`. Overlap is 0 or less.
    pub fn gap_to(&self, line: &[Point], limit: Nm) -> Option<(f64, Point)> {
        let window = Bounds::around(line.iter().copied()).grown(limit + self.radius);
        let mut nearest = (if self.holds(*line.first()?) { 0.0 } else { f64::INFINITY }, line[0]);
        let closed = matches!(self.core, Core::Filled(_));
        for (a, b) in self.runs().flat_map(|run| segments(run, closed)) {
            if !window.overlaps(Bounds::at(a).union(Bounds::at(b))) {
                continue;
            }
            for found in segments(line, false).map(|(c, d)| between((a, b), (c, d))) {
                nearest = if found.0 < nearest.0 { found } else { nearest };
            }
        }
        let gap = nearest.0.sqrt() - self.radius as f64;
        (gap < limit as f64).then_some((gap, nearest.1))
    }

    /// Whether the gap between two solids is under `limit`.
    pub fn is_near(&self, other: &Self, limit: Nm) -> bool {
        let near = |line: &[Point]| self.gap_to(line, limit + other.radius).is_some();
        self.bounds.grown(limit.max(0)).overlaps(other.bounds)
            && match &other.core {
                Core::Line(points) => near(points),
                Core::Filled(rings) => {
                    other.holds(self.anchor()) || rings.iter().flat_map(|ring| stretches(ring)).any(|line| near(&line))
                }
            }
    }
}

/// Swells the rings of an area as far as they bear on a window.
pub fn swell_within<'a>(
    rings: impl IntoIterator<Item = &'a Ring>,
    distance: Nm,
    fit: Fit,
    window: Bounds,
) -> Vec<Ring> {
    let near = rings.into_iter().filter_map(|ring| clipped(ring, window.grown(2 * distance + fit.tolerance())));
    near.filter(|ring| !closes(ring, distance) || doubled_area(ring) >= 0)
        .map(|ring| swell(&ring, distance, fit))
        .collect()
}

/// A ring as short polylines, each of which has a small box.
pub fn stretches(ring: &[Point]) -> impl Iterator<Item = Cow<'_, [Point]>> {
    const EDGES: usize = 8;
    (0..ring.len()).step_by(EDGES).map(move |start| match ring.get(start..=start + EDGES) {
        Some(points) => Cow::Borrowed(points),
        None => Cow::Owned([&ring[start..], &ring[..1]].concat()),
    })
}

/// A lone point is a segment of no length.
fn segments(points: &[Point], closed: bool) -> impl Iterator<Item = (Point, Point)> + '_ {
    let closing = (closed || points.len() == 1).then(|| (points[points.len() - 1], points[0]));
    points.windows(2).map(|ends| (ends[0], ends[1])).chain(closing)
}

/// The squared distance between two segments, and an end of one that is near the place.
fn between((a, b): (Point, Point), (c, d): (Point, Point)) -> (f64, Point) {
    let side = |from: Point, to: Point, point: Point| (to - from).left().dot(point - from);
    let (at_c, at_d) = (side(a, b, c), side(a, b, d));
    if at_c * at_d < 0.0 && side(c, d, a) * side(c, d, b) < 0.0 {
        return (0.0, c + (d - c).scaled(at_c / (at_c - at_d)));
    }
    let from = |point: Point, start: Point, end: Point| {
        let (along, offset) = (end - start, point - start);
        let share = (offset.dot(along) / along.dot(along).max(1.0)).clamp(0.0, 1.0);
        let (x, y) = (offset.x as f64 - share * along.x as f64, offset.y as f64 - share * along.y as f64);
        (x * x + y * y, point)
    };
    [from(d, a, b), from(a, c, d), from(b, c, d)].into_iter().fold(from(c, a, b), |x, y| if y.0 < x.0 { y } else { x })
}
