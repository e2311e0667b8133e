//! A spatial index of numbered boxes.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Bounds, Point};

/// Floats hold nanometres exactly, and the tree's area sums would overflow integers.
type Corner = [f64; 2];

pub struct Index(RTree<GeomWithData<Rectangle<Corner>, usize>>);

impl Index {
    pub fn new(boxes: impl IntoIterator<Item = (Bounds, usize)>) -> Self {
        let entry =
            |(bounds, number): (Bounds, usize)| GeomWithData::new(Rectangle::from_aabb(envelope(bounds)), number);
        Self(RTree::bulk_load(boxes.into_iter().filter(|(bounds, _)| !bounds.is_empty()).map(entry).collect()))
    }

    /// Numbers the boxes by their order.
    pub fn of(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::new(boxes.into_iter().zip(0..))
    }

    /// The numbers of the boxes that touch `window`, in no stated order.
    pub fn find(&self, window: Bounds) -> impl Iterator<Item = usize> + '_ {
        let found = (!window.is_empty()).then(|| self.0.locate_in_envelope_intersecting(envelope(window)));
        found.into_iter().flatten().map(|entry| entry.data)
    }

    pub fn sorted_in(&self, window: Bounds) -> Vec<usize> {
        let mut found: Vec<usize> = self.find(window).collect();
        found.sort_unstable();
        found
    }
}

fn envelope(bounds: Bounds) -> AABB<Corner> {
    let corner = |point: Point| [point.x as f64, point.y as f64];
    AABB::from_corners(corner(bounds.min), corner(bounds.max))
}
