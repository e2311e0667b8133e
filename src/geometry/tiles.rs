//! A boolean whose cost grows in step with its input: large ones are solved in tiles, on all threads.

use super::{Area, Bounds, Locator, MM, Nm, Point, Polygon, Ring, UM, round};

/// Up to this many vertices, one pass of the kernel is cheaper than tiles and their seams.
const TILE_VERTICES: usize = 150_000;
const SMALLEST_TILE: Nm = 4 * MM;
/// Tiles overlap, so that rounding leaves no crack between them.
const OVERLAP: Nm = UM;

impl Area {
    /// Where the subject's rings wind positively and the clip's do not.
    pub fn carve(subject: Vec<Ring>, clip: Vec<Ring>) -> Self {
        Self::carve_in_tiles(subject, clip, TILE_VERTICES)
    }

    pub(super) fn carve_in_tiles(subject: Vec<Ring>, clip: Vec<Ring>, limit: usize) -> Self {
        let window = Bounds::around(subject.iter().flatten().copied()).grown(4 * OVERLAP);
        let whole = Tile { window, subject, clip };
        if whole.is_small(limit) {
            return Self::carve_at_once(&whole.subject, &whole.clip);
        }
        let Parts { finished, seams, holes } = whole.solve(limit);
        let mut joined = Self::carve_at_once(&seams, &[]);
        let unplaced = joined.punch(holes);
        if !unplaced.is_empty() {
            joined = joined.minus(&unplaced);
        }
        joined.into_polygons().into_iter().chain(finished).collect()
    }

    /// Adds clockwise rings that cross no border as holes, without the kernel. Returns those that lie in no polygon.
    pub fn punch(&mut self, holes: Vec<Ring>) -> Vec<Ring> {
        if holes.is_empty() {
            return holes;
        }
        let (locator, mut unplaced) = (Locator::new(self), Vec::new());
        for hole in holes {
            match locator.piece_at(hole[0].midpoint(hole[1])) {
                Some(piece) => self.0[piece].0.push(hole),
                None => unplaced.push(hole),
            }
        }
        unplaced
    }
}

struct Tile {
    window: Bounds,
    subject: Vec<Ring>,
    clip: Vec<Ring>,
}

/// Only rings that reach a seam go through the kernel a second time.
#[derive(Default)]
struct Parts {
    finished: Vec<Polygon>,
    seams: Vec<Ring>,
    /// Of the polygons whose outlines are among the seams.
    holes: Vec<Ring>,
}

impl Tile {
    fn is_small(&self, limit: usize) -> bool {
        self.subject.iter().chain(&self.clip).map(Vec::len).sum::<usize>() <= limit
            || self.window.width().max(self.window.height()) < 2 * SMALLEST_TILE
    }

    fn solve(self, limit: usize) -> Parts {
        if self.is_small(limit) {
            return self.parts();
        }
        let (Bounds { min, max }, middle) = (self.window, self.window.center());
        let (end, start) = if self.window.width() > self.window.height() {
            (Point::new(middle.x + OVERLAP, max.y), Point::new(middle.x - OVERLAP, min.y))
        } else {
            (Point::new(max.x, middle.y + OVERLAP), Point::new(min.x, middle.y - OVERLAP))
        };
        let (low, high) = (self.within(Bounds { min, max: end }), self.within(Bounds { min: start, max }));
        drop(self);
        let (mut parts, more) = rayon::join(|| low.solve(limit), || high.solve(limit));
        parts.finished.extend(more.finished);
        parts.seams.extend(more.seams);
        parts.holes.extend(more.holes);
        parts
    }

    fn within(&self, window: Bounds) -> Self {
        let cut = |rings: &[Ring]| rings.iter().filter_map(|ring| clipped(ring, window)).collect();
        Self { window, subject: cut(&self.subject), clip: cut(&self.clip) }
    }

    fn parts(self) -> Parts {
        let inner = self.window.grown(-3 * OVERLAP);
        let is_inner = |ring: &Ring| ring.iter().all(|&point| inner.contains(point));
        let mut parts = Parts::default();
        for polygon in Area::carve_at_once(&self.subject, &self.clip).into_polygons() {
            if is_inner(&polygon.0[0]) {
                parts.finished.push(polygon);
                continue;
            }
            for ring in polygon.0 {
                if is_inner(&ring) { parts.holes.push(ring) } else { parts.seams.push(ring) }
            }
        }
        parts
    }
}

/// A ring that winds around the points of a window as this one does, and around no others.
pub fn clipped(ring: &[Point], window: Bounds) -> Option<Ring> {
    let bounds = Bounds::around(ring.iter().copied());
    if !bounds.overlaps(window) {
        return None;
    }
    // How far a point is inside each of the window's sides.
    let depths: [&dyn Fn(Point) -> Nm; 4] =
        [&|point| point.x - window.min.x, &|point| window.max.x - point.x, &|point| point.y - window.min.y, &|point| {
            window.max.y - point.y
        }];
    let crossed = depths.into_iter().filter(|depth| depth(bounds.min).min(depth(bounds.max)) < 0);
    Some(crossed.fold(ring.to_vec(), |ring, depth| on_one_side(&ring, depth))).filter(|ring| ring.len() > 2)
}

fn on_one_side(ring: &[Point], depth: &dyn Fn(Point) -> Nm) -> Ring {
    let mut kept = Ring::new();
    for (from, to) in super::area::sides(ring) {
        let (here, there) = (depth(from), depth(to));
        if here >= 0 {
            kept.push(from);
        }
        if here.signum() * there.signum() < 0 {
            let share = |span: Nm| round(span as f64 * here as f64 / (here - there) as f64);
            kept.push(from + Point::new(share(to.x - from.x), share(to.y - from.y)));
        }
    }
    kept
}
