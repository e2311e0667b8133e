//! Offsets that leave the untangling to the next boolean, so that a thousand obstacles cost one pass of the kernel.

use std::f64::consts::TAU;

use super::arc::max_step;
use super::{Area, Bounds, Fit, Nm, Point, Ring};

/// The outline that runs at `distance` to the right of a ring. It may cross itself, but the rings of an area, swollen
/// and taken together, wind positively around just the points within that distance of the area.
///
/// One point swells to a disc, and a line that returns on itself to the track of a round pen.
pub fn swell(ring: &[Point], distance: Nm, fit: Fit) -> Ring {
    let mut pen = Pen::new(distance as f64, fit);
    let next = |index: usize| ring[if index + 1 == ring.len() { 0 } else { index + 1 }];
    let Some(last) = (0..ring.len()).rfind(|&index| ring[index] != next(index)) else {
        ring.iter().take(1).for_each(|&center| pen.disc(center));
        return pen.out;
    };
    pen.out.reserve(ring.len() + ring.len() / 2 + 24);
    let mut before = Side::new(next(last) - ring[last]);
    for (index, &corner) in ring.iter().enumerate().filter(|&(index, &corner)| corner != next(index)) {
        let after = Side::new(next(index) - corner);
        pen.join(corner, &before, &after);
        before = after;
    }
    pen.out
}

impl Area {
    /// Grows, or shrinks if `distance` is negative. Corners are round, their chords within `tolerance` of the arc.
    pub fn offset(&self, distance: Nm, tolerance: Nm) -> Self {
        let fit = Fit::On(tolerance);
        match distance {
            0 => self.clone(),
            1.. => Self::carve(self.swollen(distance, fit), Vec::new()),
            _ if self.is_empty() => Self::default(),
            _ => {
                let frame = self.bounds().grown(1).corners().to_vec();
                Self::carve(vec![frame.clone()], self.surroundings(frame, -distance, fit))
            }
        }
    }

    /// Rings for [`Area::carve`] around all that is within `distance` of the area.
    pub fn swollen(&self, distance: Nm, fit: Fit) -> Vec<Ring> {
        let rings = self.polygons().iter().flat_map(|polygon| polygon.rings().iter().enumerate());
        let lasting = rings.filter(|(place, ring)| *place == 0 || !closes(ring, distance));
        lasting.map(|(_, ring)| swell(ring, distance, fit)).collect()
    }

    /// Rings for [`Area::carve`] around all of a frame that is outside the area, or within `distance` of its border.
    pub fn surroundings(&self, frame: Ring, distance: Nm, fit: Fit) -> Vec<Ring> {
        let inward = |ring: &Ring| {
            let reversed: Ring = ring.iter().rev().copied().collect();
            if distance == 0 { reversed } else { swell(&reversed, distance, fit) }
        };
        let lasting = self.polygons().iter().filter(|polygon| !closes(&polygon.rings()[0], distance));
        lasting.flat_map(|polygon| polygon.rings()).map(inward).chain([frame]).collect()
    }
}

/// Whether a ring is too small for anything to be left inside it. Swelling it inwards would only make a tangle.
pub(super) fn closes(ring: &[Point], distance: Nm) -> bool {
    let bounds = Bounds::around(ring.iter().copied());
    bounds.width().min(bounds.height()) <= 2 * distance
}

type Vector = (f64, f64);

struct Side {
    along: Point,
    length: f64,
    /// Of length 1, to the right.
    normal: Vector,
}

impl Side {
    fn new(along: Point) -> Self {
        let length = along.length();
        Self { along, length, normal: (along.y as f64 / length, -along.x as f64 / length) }
    }
}

struct Pen {
    radius: f64,
    /// An arc's edges face these directions, a multiple of eight. So arcs of one circle coincide instead of crossing
    /// back and forth, and gaps are exact in the directions in which neighbours usually lie.
    facets: Vec<Vector>,
    outside: bool,
    out: Ring,
}

/// Where the tangents in two directions meet.
fn mitre(from: Vector, to: Vector) -> Vector {
    let scale = 1.0 + from.0 * to.0 + from.1 * to.1;
    ((from.0 + to.0) / scale, (from.1 + to.1) / scale)
}

fn sine(from: Vector, to: Vector) -> f64 {
    from.0 * to.1 - from.1 * to.0
}

impl Pen {
    fn new(radius: f64, fit: Fit) -> Self {
        let count = ((TAU / max_step(radius, fit.tolerance())).ceil() as usize).next_multiple_of(8);
        let (sin, cos) = libm::sincos(TAU / count as f64);
        let turned = |&(x, y): &Vector| Some((x * cos - y * sin, x * sin + y * cos));
        let facets = std::iter::successors(Some((1.0, 0.0)), turned).take(count).collect();
        Self { radius, facets, outside: matches!(fit, Fit::Outside(_)), out: Ring::new() }
    }

    fn put(&mut self, center: Point, (x, y): Vector) {
        self.out.push(center + Point::rounded(x * self.radius, y * self.radius));
    }

    /// One step of an arc.
    fn turn(&mut self, center: Point, from: Vector, to: Vector) {
        self.put(center, if self.outside { mitre(from, to) } else { to });
    }

    fn disc(&mut self, center: Point) {
        for facet in 0..self.facets.len() {
            self.turn(center, self.facets[facet], self.facets[(facet + 1) % self.facets.len()]);
        }
    }

    /// At most half a turn.
    fn arc(&mut self, center: Point, mut from: Vector, to: Vector) {
        /// A facet this close to an end of the arc is that end.
        const SAME: f64 = 1e-4;
        let count = self.facets.len();
        let first = ((libm::atan2(from.1, from.0) + TAU + SAME) / TAU * count as f64) as usize + 1;
        for facet in first..first + count / 2 {
            let facet = self.facets[facet % count];
            if sine(facet, to) < SAME {
                break;
            }
            self.turn(center, from, facet);
            from = facet;
        }
        self.turn(center, from, to);
    }

    fn join(&mut self, corner: Point, before: &Side, after: &Side) {
        let (from, to) = (before.normal, after.normal);
        let cos = from.0 * to.0 + from.1 * to.1;
        if before.along.cross(after.along) < 0 {
            // The mitre drops a loop that the two sides cover anyway, if they are long enough.
            if 2.0 * self.radius * sine(to, from) < before.length.min(after.length) * (1.0 + cos) && cos > -0.99 {
                return self.put(corner, mitre(from, to));
            }
            return [from, (0.0, 0.0), to].into_iter().for_each(|vector| self.put(corner, vector));
        }
        let is_one_step = cos >= self.facets[1].0;
        // A mitre that juts out by less than rounding does is the arc itself.
        if is_one_step && (self.outside || self.radius * (1.0 - cos) < 2.0) {
            return self.put(corner, mitre(from, to));
        }
        if !self.outside {
            self.put(corner, from);
        }
        if is_one_step { self.put(corner, to) } else { self.arc(corner, from, to) }
    }
}
