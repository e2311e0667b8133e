//! Keeps arcs true across a boolean: chords that come through unchanged are turned back into their arc.

use foldhash::HashMap;

use super::{Area, Edge, Fit, Path, Point, Region, Ring};

#[derive(Default)]
pub(super) struct ArcMemory {
    /// The centre of the arc that a chord stands for, by the chord's ends in ascending order.
    centers: HashMap<(Point, Point), Point>,
}

impl ArcMemory {
    pub fn flatten(&mut self, closed: &Path) -> Ring {
        let mut ring = vec![closed.start()];
        for edge in closed.edges() {
            let Edge::Arc(arc) = edge else {
                ring.push(edge.end());
                continue;
            };
            let first = ring.len() - 1;
            arc.push_vertices(Fit::FINE, &mut ring);
            ring.push(arc.end);
            self.centers.extend(ring[first..].windows(2).map(|ends| (ordered(ends[0], ends[1]), arc.center)));
        }
        ring.pop();
        ring
    }

    /// The centre and sense of the arc that this edge is a chord of.
    fn bend(&self, from: Point, to: Point) -> Option<(Point, bool)> {
        let center = *self.centers.get(&ordered(from, to))?;
        Some((center, (from - center).cross(to - center) < 0))
    }

    pub fn restore(&self, ring: &[Point]) -> Path {
        if self.centers.is_empty() || ring.len() < 3 {
            return Path::polygon(ring.to_vec());
        }
        let next = |index: usize| ring[(index + 1) % ring.len()];
        let bends: Vec<Option<(Point, bool)>> =
            (0..ring.len()).map(|index| self.bend(ring[index], next(index))).collect();
        let (mut path, mut passed) = (Path::new(ring[0]), 0);
        for run in bends.chunk_by(|a, b| a.is_some() && a == b) {
            passed += run.len();
            match run[0] {
                Some((center, clockwise)) => path.arc_to(next(passed - 1), center, clockwise),
                None => path.line_to(next(passed - 1)),
            }
        }
        path
    }

    pub fn regions(&self, area: Area) -> Vec<Region> {
        let region = |rings: &[Ring]| {
            Region::new(self.restore(&rings[0]), rings[1..].iter().map(|hole| self.restore(hole)).collect())
        };
        area.polygons().iter().map(|polygon| region(polygon.rings())).collect()
    }
}

fn ordered(a: Point, b: Point) -> (Point, Point) {
    (a.min(b), a.max(b))
}
