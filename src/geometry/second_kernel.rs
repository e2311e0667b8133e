//! Clipper as a second opinion on the polygon kernel, for tests only.

use clipper2_rust::{self as clipper, ClipType, EndType, FillRule, JoinType, Paths64, Point64};

use super::{Area, Nm, Ring};

pub struct Polygons(Paths64);

impl Polygons {
    /// What the rings wind around.
    pub fn of_rings<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> Self {
        let path = |ring: &Ring| ring.iter().map(|point| Point64::new(point.x, point.y)).collect();
        Self(clipper::union_subjects_64(&rings.into_iter().map(path).collect(), FillRule::NonZero))
    }

    pub fn of_area(area: &Area) -> Self {
        Self::of_rings(area.rings())
    }

    pub fn union(&self, other: &Self) -> Self {
        self.boolean(ClipType::Union, other)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.boolean(ClipType::Difference, other)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.boolean(ClipType::Intersection, other)
    }

    pub fn xor(&self, other: &Self) -> Self {
        self.boolean(ClipType::Xor, other)
    }

    fn boolean(&self, operation: ClipType, other: &Self) -> Self {
        Self(clipper::boolean_op_64(operation, FillRule::NonZero, &self.0, &other.0))
    }

    pub fn offset(&self, distance: Nm) -> Self {
        Self(clipper::inflate_paths_64(&self.0, distance as f64, JoinType::Round, EndType::Polygon, 2.0, 50.0))
    }

    /// Square nanometres.
    pub fn area(&self) -> f64 {
        self.0.iter().map(clipper::area).sum()
    }

    /// The connected pieces, each with its holes.
    pub fn pieces(&self) -> Vec<Self> {
        let mut outlines: Vec<Self> =
            self.0.iter().filter(|path| clipper::area(path) > 0.0).map(|path| Self(vec![path.clone()])).collect();
        // An island in a hole is smaller than the outline around it, and is taken away first.
        outlines.sort_by(|a, b| a.area().total_cmp(&b.area()));
        let mut rest = Self(self.0.clone());
        let take = |outline: &Self| {
            let piece = rest.intersection(outline);
            rest = rest.difference(outline);
            piece
        };
        outlines.iter().map(take).collect()
    }
}
