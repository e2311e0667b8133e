//! A filled outline with holes, in true arcs.

use super::arc_memory::ArcMemory;
use super::area::winding;
use super::fracture::fracture;
use super::{Area, Bounds, Fit, Operation, Path, Point, Polygon, Ring, Transform};

/// The outer path runs counter-clockwise and the holes clockwise, so material is always on the left.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    outer: Path,
    holes: Vec<Path>,
}

impl Region {
    /// Closes and orients the paths. The holes must lie apart and inside; [`Region::cut`] makes no such demand.
    pub fn new(outer: Path, holes: Vec<Path>) -> Self {
        let oriented = |path: Path, clockwise: bool| {
            let path = path.closed();
            if (path.signed_area() < 0.0) == clockwise { path } else { path.reversed() }
        };
        Self { outer: oriented(outer, false), holes: holes.into_iter().map(|hole| oriented(hole, true)).collect() }
    }

    pub fn solid(outer: Path) -> Self {
        Self::new(outer, Vec::new())
    }

    pub fn polygon(ring: impl Into<Ring>) -> Self {
        Self::solid(Path::polygon(ring.into()))
    }

    /// The same region when its holes may overlap each other or the outline.
    pub fn cut(&self) -> Vec<Self> {
        if self.holes.is_empty() {
            return vec![self.clone()];
        }
        let mut memory = ArcMemory::default();
        let outer = [memory.flatten(&self.outer)];
        let holes: Vec<Ring> = self.holes.iter().map(|hole| memory.flatten(hole)).collect();
        memory.regions(Area::boolean(&outer, Operation::Difference, &holes))
    }

    pub fn outer(&self) -> &Path {
        &self.outer
    }

    pub fn holes(&self) -> &[Path] {
        &self.holes
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    pub fn rings(&self, fit: Fit) -> impl Iterator<Item = Ring> + '_ {
        self.paths().map(move |path| path.ring(fit))
    }

    pub fn bounds(&self) -> Bounds {
        self.outer.bounds()
    }

    /// Square nanometres.
    pub fn area(&self) -> f64 {
        self.paths().map(Path::signed_area).sum()
    }

    pub fn transformed(&self, transform: &Transform) -> Self {
        self.mapped(|path| {
            let path = path.transformed(transform);
            if transform.is_mirrored() { path.reversed() } else { path }
        })
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.mapped(|path| path.scaled(factor))
    }

    fn mapped(&self, map: impl Fn(&Path) -> Path) -> Self {
        Self { outer: map(&self.outer), holes: self.holes.iter().map(map).collect() }
    }

    pub fn contains(&self, point: Point) -> bool {
        self.rings(Fit::FINE).map(|ring| winding(&ring, point)).sum::<i32>() != 0
    }

    /// The distance to the boundary: positive inside, negative outside.
    pub fn depth(&self, point: Point) -> f64 {
        let distance = self.paths().map(|path| path.distance(point)).fold(f64::INFINITY, f64::min);
        if self.contains(point) { distance } else { -distance }
    }

    /// One closed path for the whole region: each hole is joined to it by a horizontal cut-in.
    pub fn with_cut_ins(&self) -> Path {
        let mut memory = ArcMemory::default();
        let rings: Vec<Ring> = self.paths().map(|path| memory.flatten(path)).collect();
        memory.restore(&fracture(&rings))
    }
}

impl From<Polygon> for Region {
    fn from(polygon: Polygon) -> Self {
        let mut paths = polygon.into_rings().into_iter().map(Path::polygon);
        Self { outer: paths.next().unwrap_or_else(|| Path::new(Point::ORIGIN)), holes: paths.collect() }
    }
}

impl From<&Region> for Area {
    fn from(region: &Region) -> Self {
        Self::from_iter([Polygon(region.rings(Fit::FINE).collect())])
    }
}
