//! Finds the side of a polygon that a cut-in from one of its holes runs to.

use std::ops::Range;

use super::area::x_at;
use super::{Bounds, Index, Nm, Point, Ring};

/// So many sides share one box in the index.
const RUN_SIDES: usize = 16;

/// A side that has its material to the right, and where it is met.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub ring: usize,
    pub side: usize,
    pub at: Point,
}

pub(super) struct Walls<'a> {
    rings: &'a [Ring],
    /// A ring and some of its sides, for each number in the index.
    runs: Vec<(usize, Range<usize>)>,
    index: Index,
    left: Nm,
}

impl<'a> Walls<'a> {
    pub fn new(rings: &'a [Ring]) -> Self {
        let (mut runs, mut boxes) = (Vec::new(), Vec::new());
        for (number, ring) in rings.iter().enumerate() {
            for start in (0..ring.len()).step_by(RUN_SIDES) {
                let end = ring.len().min(start + RUN_SIDES);
                boxes.push(Bounds::around(ring[start..end].iter().copied()).union(Bounds::at(ring[end % ring.len()])));
                runs.push((number, start..end));
            }
        }
        let left = boxes.iter().map(|bounds| bounds.min.x).min().unwrap_or(0);
        Self { rings, runs, index: Index::of(boxes), left }
    }

    /// The nearest on a usable ring. It is sought within `reach`, and then ever further, so that a row of many holes
    /// is not searched whole for each.
    pub fn left_of(&self, point: Point, mut reach: Nm, usable: impl Fn(usize) -> bool) -> Option<Wall> {
        loop {
            let end = point.x - reach;
            let ray = Bounds { min: Point::new(end, point.y), max: point };
            let runs = self.index.sorted_in(ray).into_iter().map(|run| &self.runs[run]);
            let walls = runs
                .filter(|(ring, _)| usable(*ring))
                .flat_map(|(ring, sides)| sides.clone().filter_map(|side| self.met(*ring, side, point)));
            let nearest = walls.max_by_key(|wall| (wall.at.x, wall.ring, wall.side));
            if end <= self.left || nearest.is_some_and(|wall| wall.at.x >= end) {
                return nearest;
            }
            reach = 4 * reach.max(1);
        }
    }

    /// Where a ray to the left of the point meets a side that faces it.
    fn met(&self, ring: usize, side: usize, point: Point) -> Option<Wall> {
        let corners = &self.rings[ring];
        let (from, to) = (corners[side], *corners.get(side + 1).unwrap_or(&corners[0]));
        if to.y >= from.y || !(to.y..=from.y).contains(&point.y) {
            return None;
        }
        let at = Point::rounded(x_at(from, to, point.y), point.y as f64);
        (at.x <= point.x).then_some(Wall { ring, side, at })
    }
}
