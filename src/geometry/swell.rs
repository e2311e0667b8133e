//! Offsets that leave the untangling to the next boolean, so that a thousand obstacles cost one pass of the kernel.

use std::f64::consts::{PI, TAU};

use super::arc::max_step;
use super::{Area, Fit, Nm, Point, Ring};

/// The outline that runs at `distance` to the right of a ring. It may cross itself, but the rings of an area, swollen
/// and taken together, wind positively around just the points within that distance of the area.
///
/// One point swells to a disc, and a line that returns on itself to the track of a round pen.
pub fn swell(ring: &[Point], distance: Nm, fit: Fit) -> Ring {
    let radius = distance as f64;
    let step = max_step(radius, fit.tolerance());
    let mut pen =
        Pen { radius, step, cos_step: libm::cos(step), outside: matches!(fit, Fit::Outside(_)), out: Ring::new() };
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
    let bounds = super::Bounds::around(ring.iter().copied());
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
    /// The widest angle that one edge of an arc may span.
    step: f64,
    cos_step: f64,
    outside: bool,
    out: Ring,
}

impl Pen {
    fn put(&mut self, center: Point, (x, y): Vector) {
        self.out.push(center + Point::rounded(x * self.radius, y * self.radius));
    }

    /// Edges face the eight directions in which neighbours usually lie, so those gaps are exact.
    fn disc(&mut self, center: Point) {
        let count = ((TAU / self.step).ceil() as usize).next_multiple_of(8);
        self.arc(center, (1.0, 0.0), TAU, count);
    }

    /// The vertices between an arc's ends, and for a chorded arc its start.
    fn arc(&mut self, center: Point, from: Vector, sweep: f64, count: usize) {
        let turned = |(x, y): Vector, (sin, cos): Vector| (x * cos - y * sin, x * sin + y * cos);
        let (sin, cos) = libm::sincos(sweep / count as f64);
        let mut at = if self.outside { turned(from, (sin / (1.0 + cos), 1.0)) } else { from };
        for _ in 0..count {
            self.put(center, at);
            at = turned(at, (sin, cos));
        }
    }

    fn join(&mut self, corner: Point, before: &Side, after: &Side) {
        let (from, to) = (before.normal, after.normal);
        let (sin, cos) = (from.0 * to.1 - from.1 * to.0, from.0 * to.0 + from.1 * to.1);
        let mitre = ((from.0 + to.0) / (1.0 + cos), (from.1 + to.1) / (1.0 + cos));
        if before.along.cross(after.along) < 0 {
            // The mitre drops a loop that the two sides cover anyway, if they are long enough.
            if 2.0 * self.radius * -sin < before.length.min(after.length) * (1.0 + cos) && cos > -0.99 {
                return self.put(corner, mitre);
            }
            return [from, (0.0, 0.0), to].into_iter().for_each(|vector| self.put(corner, vector));
        }
        // A mitre that juts out by less than rounding does is the arc itself.
        if cos >= self.cos_step && (self.outside || self.radius * (1.0 - cos) < 2.0) {
            return self.put(corner, mitre);
        }
        let sweep = if cos < -1.0 + 1e-12 { PI } else { libm::acos(cos.min(1.0)) };
        self.arc(corner, from, sweep, ((sweep / self.step - 1e-9).ceil() as usize).max(1));
        if !self.outside {
            self.put(corner, to);
        }
    }
}
