//! Keeps arcs true across a boolean: chords that come through unchanged are turned back into their arc.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Area, Bounds, Edge, Fit, Index, Path, Point, Region, Ring};

#[derive(Default)]
pub(super) struct ArcMemory {
    /// The polylines that stand for the arcs, one after another.
    vertices: Vec<Point>,
    /// Each one's centre and vertices.
    arcs: Vec<(Point, Range<usize>)>,
    index: OnceLock<Index>,
}

/// An edge of an arc's polyline, in either direction.
#[derive(Clone, Copy)]
struct Chord {
    arc: usize,
    to: usize,
    step: isize,
}

impl ArcMemory {
    pub fn flatten(&mut self, closed: &Path) -> Ring {
        self.index.take();
        let mut ring = vec![closed.start()];
        for edge in closed.edges() {
            let Edge::Arc(arc) = edge else {
                ring.push(edge.end());
                continue;
            };
            let (first, known) = (ring.len() - 1, self.vertices.len());
            arc.push_vertices(Fit::FINE, &mut ring);
            ring.push(arc.end);
            self.vertices.extend_from_slice(&ring[first..]);
            self.arcs.push((arc.center, known..self.vertices.len()));
        }
        ring.pop();
        ring
    }

    /// The chord that follows this one, if it leads to the point.
    fn after(&self, chord: Chord, point: Point) -> Option<Chord> {
        let to = chord.to.checked_add_signed(chord.step)?;
        (self.arcs[chord.arc].1.contains(&to) && self.vertices[to] == point).then_some(Chord { to, ..chord })
    }

    fn search(&self, from: Point, to: Point) -> Option<Chord> {
        let bounds = |(_, range): &(Point, Range<usize>)| Bounds::around(self.vertices[range.clone()].iter().copied());
        let index = self.index.get_or_init(|| Index::of(self.arcs.iter().map(bounds)));
        let in_arc = |arc: usize| {
            let starts = self.arcs[arc].1.clone().filter(|&vertex| self.vertices[vertex] == from);
            starts.flat_map(|to| [1, -1].map(|step| Chord { arc, to, step })).find_map(|chord| self.after(chord, to))
        };
        index.find(Bounds::at(from)).filter_map(in_arc).max_by_key(|chord| chord.arc)
    }

    pub fn restore(&self, ring: &[Point]) -> Path {
        if self.arcs.is_empty() || ring.len() < 3 {
            return Path::polygon(ring.to_vec());
        }
        let next = |index: usize| ring[(index + 1) % ring.len()];
        let mut chord = None;
        let bend = |index: usize| {
            let (from, to) = (ring[index], next(index));
            chord = chord.and_then(|chord| self.after(chord, to)).or_else(|| self.search(from, to));
            let center = self.arcs[chord?.arc].0;
            Some((center, (from - center).cross(to - center) < 0))
        };
        let bends: Vec<Option<(Point, bool)>> = (0..ring.len()).map(bend).collect();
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
