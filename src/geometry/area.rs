//! Polygons and booleans.

use std::borrow::Borrow;

use geo::Line;
use geo::line_intersection::{LineIntersection, line_intersection};

use super::kernel::{Winding, solve};
use super::{Bounds, Fit, Nm, Point, Region};

/// A closed polyline whose first vertex is not repeated. Material lies to its left.
pub type Ring = Vec<Point>;

/// Rounding in an offset leaves false pinholes under 1 nm wide; vertices this close to a straight line are dropped.
const THINNING: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Difference,
    Intersection,
}

/// One connected piece: an outer ring, then its holes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polygon(pub(super) Vec<Ring>);

impl Polygon {
    pub fn rings(&self) -> &[Ring] {
        &self.0
    }

    pub fn into_rings(self) -> Vec<Ring> {
        self.0
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.0[0].iter().copied())
    }

    /// Square nanometres.
    pub fn area(&self) -> f64 {
        self.0.iter().map(|ring| doubled_area(ring)).sum::<i128>() as f64 / 2.0
    }

    /// A point well inside: the middle of the longest stretch that it has of a level line at half its height.
    /// `geo` finds the same, but first intersects all sides with each other, which is slow for a pour.
    pub fn interior_point(&self) -> Point {
        let (Bounds { min, max }, level) = (self.bounds(), self.level_between_vertices());
        let scan = Line::new((min.x as f64, level), (max.x as f64, level));
        let crossing = |(from, to): (Point, Point)| match line_intersection(
            scan,
            Line::new((from.x as f64, from.y as f64), (to.x as f64, to.y as f64)),
        )? {
            LineIntersection::SinglePoint { intersection, .. } => Some(intersection.x),
            LineIntersection::Collinear { .. } => None,
        };
        let mut crossings: Vec<f64> = self.0.iter().flat_map(|ring| sides(ring)).filter_map(crossing).collect();
        crossings.sort_by(f64::total_cmp);
        let longest = crossings.chunks_exact(2).min_by(|a, b| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
        longest.map_or(self.0[0][0], |ends| Point::rounded((ends[0] + ends[1]) / 2.0, level))
    }

    /// Half the height or, if a vertex lies there, halfway to the next one.
    fn level_between_vertices(&self) -> f64 {
        let (bounds, levels) = (self.bounds(), self.0.iter().flatten().map(|point| point.y as f64));
        let middle = (bounds.min.y + bounds.max.y) as f64 / 2.0;
        if levels.clone().all(|level| level != middle) {
            return middle;
        }
        let others = levels.filter(|&level| level != middle);
        others
            .min_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()))
            .map_or(middle, |next| (middle + next) / 2.0)
    }
}

/// Polygons that do not overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Area(pub(super) Vec<Polygon>);

impl Area {
    /// The union of regions, with fine chords for their arcs.
    pub fn of<'a>(regions: impl IntoIterator<Item = &'a Region>) -> Self {
        Self::union_of(regions.into_iter().flat_map(|region| region.rings(Fit::FINE)))
    }

    /// Each operand is whatever its rings wind around, so they may overlap freely.
    pub fn boolean<S, C>(subject: S, operation: Operation, clip: C) -> Self
    where
        S: IntoIterator<Item: Borrow<Ring>>,
        C: IntoIterator<Item: Borrow<Ring>>,
    {
        let (subject, clip): (Vec<S::Item>, Vec<C::Item>) = (subject.into_iter().collect(), clip.into_iter().collect());
        solve(&borrowed(&subject), operation, &borrowed(&clip), Winding::NonZero)
    }

    pub fn union_of(rings: impl IntoIterator<Item: Borrow<Ring>>) -> Self {
        Self::boolean(rings, Operation::Union, std::iter::empty::<Ring>())
    }

    pub fn minus(&self, rings: impl IntoIterator<Item: Borrow<Ring>>) -> Self {
        Self::boolean(self.rings(), Operation::Difference, rings)
    }

    pub fn within(&self, rings: impl IntoIterator<Item: Borrow<Ring>>) -> Self {
        Self::boolean(self.rings(), Operation::Intersection, rings)
    }

    /// [`Area::carve`] in one pass of the kernel.
    pub(super) fn carve_at_once(subject: &[Ring], clip: &[Ring]) -> Self {
        let area = solve(&borrowed(subject), Operation::Difference, &borrowed(clip), Winding::Positive);
        area.0.into_iter().filter_map(thinned).collect()
    }

    pub fn polygons(&self) -> &[Polygon] {
        &self.0
    }

    pub fn into_polygons(self) -> Vec<Polygon> {
        self.0
    }

    pub fn into_regions(self) -> Vec<Region> {
        self.0.into_iter().map(Region::from).collect()
    }

    pub fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.0.iter().flat_map(|polygon| &polygon.0)
    }

    pub fn into_rings(self) -> impl Iterator<Item = Ring> {
        self.0.into_iter().flat_map(|polygon| polygon.0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bounds(&self) -> Bounds {
        self.0.iter().map(Polygon::bounds).collect()
    }

    /// Square nanometres.
    pub fn area(&self) -> f64 {
        self.0.iter().map(Polygon::area).sum()
    }
}

/// The polygons must not overlap.
impl FromIterator<Polygon> for Area {
    fn from_iter<I: IntoIterator<Item = Polygon>>(polygons: I) -> Self {
        Self(polygons.into_iter().collect())
    }
}

fn borrowed(rings: &[impl Borrow<Ring>]) -> Vec<&Ring> {
    rings.iter().map(Borrow::borrow).collect()
}

fn thinned(polygon: Polygon) -> Option<Polygon> {
    let mut rings = polygon.0.into_iter().map(thinned_ring);
    let outer = rings.next()??;
    Some(Polygon(std::iter::once(outer).chain(rings.flatten()).collect()))
}

fn thinned_ring(ring: Ring) -> Option<Ring> {
    let mut kept: Ring = Vec::with_capacity(ring.len());
    for (index, &point) in ring.iter().enumerate() {
        let before = kept.last().copied().unwrap_or(ring[ring.len() - 1]);
        let after = ring.get(index + 1).or(kept.first()).copied().unwrap_or(ring[0]);
        if ((after - before).cross(point - before) as f64).abs() > THINNING * before.distance(after) {
            kept.push(point);
        }
    }
    (kept.len() >= 3).then_some(kept)
}

/// The edges of a ring, the closing one last.
pub fn sides(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    ring.iter().copied().zip(ring.iter().skip(1).chain(ring.first()).copied())
}

/// Positive if the ring runs counter-clockwise.
pub(super) fn doubled_area(ring: &[Point]) -> i128 {
    sides(ring).map(|(a, b)| a.cross(b)).sum()
}

/// What an edge adds to the winding number of a point to its right: +1 if it runs down, -1 if up.
pub(super) fn crossing(a: Point, b: Point, point: Point) -> i32 {
    if (a.y > point.y) == (b.y > point.y) {
        return 0;
    }
    let (side, down) = ((b - a).cross(point - a), a.y > b.y);
    i32::from(down && side > 0) - i32::from(!down && side < 0)
}

/// Where an edge that is not level passes a height.
pub(super) fn x_at(from: Point, to: Point, y: Nm) -> f64 {
    let along = to - from;
    from.x as f64 + along.x as f64 * ((y - from.y) as f64 / along.y as f64)
}

/// How often a ring runs counter-clockwise around a point.
pub fn winding(ring: &[Point], point: Point) -> i32 {
    sides(ring).map(|(a, b)| crossing(a, b, point)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interior_point_is_amid_the_widest_material_at_half_the_height() {
        let ring = |points: &[(i64, i64)]| points.iter().map(|&(x, y)| Point::new(x, y)).collect::<Ring>();
        let outer = ring(&[(0, 0), (1000, 0), (1000, 400), (0, 400)]);
        let holed = Polygon(vec![outer, ring(&[(100, 100), (100, 300), (700, 300), (700, 100)])]);
        assert_eq!(holed.interior_point(), Point::new(850, 200));
        // Half the height runs along a side.
        let step = Polygon(vec![ring(&[(0, 0), (1000, 0), (1000, 200), (100, 200), (100, 400), (0, 400)])]);
        assert_eq!(step.interior_point(), Point::new(500, 100));
    }
}
