//! Circular arcs, and the polylines that stand in for them.

use std::f64::consts::{PI, TAU};

use super::{Bounds, Nm, Point, UM, round};

/// How a curve is replaced by straight pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// Vertices on the curve, chords at most this far from it.
    On(Nm),
    /// Never inside the material (which lies to the left of an edge), and at most this far outside.
    Outside(Nm),
}

impl Fit {
    /// For artwork, whose arcs are put back after a boolean.
    pub const FINE: Self = Self::On(UM);

    pub fn tolerance(self) -> Nm {
        let (Self::On(tolerance) | Self::Outside(tolerance)) = self;
        tolerance
    }
}

/// Equal ends make a full circle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arc {
    pub start: Point,
    pub end: Point,
    pub center: Point,
    pub clockwise: bool,
}

impl Arc {
    /// The arc through three points, unless they are as good as in line.
    pub fn through(start: Point, middle: Point, end: Point) -> Option<Self> {
        if start == end {
            return (start != middle).then(|| Self { start, end, center: start.midpoint(middle), clockwise: false });
        }
        let (a, b) = (middle - start, end - start);
        let turn = 2.0 * a.cross(b) as f64;
        let x = (b.y as f64 * a.dot(a) - a.y as f64 * b.dot(b)) / turn;
        let y = (a.x as f64 * b.dot(b) - b.x as f64 * a.dot(a)) / turn;
        let in_reach = x.abs().max(y.abs()) < 1e12;
        in_reach.then(|| Self { start, end, center: start + Point::rounded(x, y), clockwise: turn < 0.0 })
    }

    pub fn radius(&self) -> f64 {
        self.start.distance(self.center)
    }

    /// Radians from the start to the direction of `point`, in the arc's own sense: 0 to a full turn.
    fn turn_to(&self, point: Point) -> f64 {
        let (from, to) = (self.start - self.center, point - self.center);
        let turn = libm::atan2(from.cross(to) as f64, from.dot(to));
        let turn = if self.clockwise { -turn } else { turn };
        if turn < 0.0 { turn + TAU } else { turn }
    }

    /// Radians, always positive.
    pub fn sweep(&self) -> f64 {
        if self.start == self.end { TAU } else { self.turn_to(self.end).abs() }
    }

    /// The point at a share (0 to 1) of the way.
    pub fn point_at(&self, share: f64) -> Point {
        let (sin, cos) = libm::sincos(self.sweep() * if self.clockwise { -share } else { share });
        let (x, y) = ((self.start.x - self.center.x) as f64, (self.start.y - self.center.y) as f64);
        self.center + Point::rounded(x * cos - y * sin, x * sin + y * cos)
    }

    /// One or two arcs of at most half a turn.
    pub fn halves(self) -> impl Iterator<Item = Self> {
        let middle = (self.sweep() > PI + 1e-9).then(|| self.point_at(0.5));
        std::iter::once(Self { end: middle.unwrap_or(self.end), ..self })
            .chain(middle.map(|start| Self { start, ..self }))
    }

    pub fn reversed(self) -> Self {
        Self { start: self.end, end: self.start, clockwise: !self.clockwise, ..self }
    }

    pub fn bounds(&self) -> Bounds {
        let (radius, sweep) = (round(self.radius()), self.sweep());
        let extremes =
            [(radius, 0), (0, radius), (-radius, 0), (0, -radius)].map(|(x, y)| self.center + Point::new(x, y));
        Bounds::around(extremes.into_iter().filter(|&point| self.turn_to(point) < sweep).chain([self.start, self.end]))
    }

    pub fn distance(&self, point: Point) -> f64 {
        if self.turn_to(point) <= self.sweep() {
            (point.distance(self.center) - self.radius()).abs()
        } else {
            point.distance(self.start).min(point.distance(self.end))
        }
    }

    /// Appends the vertices that lie between the two ends.
    pub fn push_vertices(&self, fit: Fit, points: &mut Vec<Point>) {
        let (radius, sweep) = (self.radius(), self.sweep());
        if radius < 1.0 {
            return;
        }
        let count = (sweep / max_step(radius, fit.tolerance())).ceil().max(1.0);
        let step = if self.clockwise { -sweep / count } else { sweep / count };
        let turned = |(x, y): (f64, f64), (sin, cos): (f64, f64)| (x * cos - y * sin, x * sin + y * cos);
        let turn = libm::sincos(step);
        let start = ((self.start.x - self.center.x) as f64, (self.start.y - self.center.y) as f64);
        // Chords of a clockwise arc are outside the material already; a counter-clockwise one needs tangents.
        let (mut at, first, vertices) = if matches!(fit, Fit::Outside(_)) && !self.clockwise {
            let (sin, cos) = libm::sincos(step / 2.0);
            (turned(start, (sin / cos, 1.0)), 0.5, count as usize)
        } else {
            (turned(start, turn), 1.0, count as usize - 1)
        };
        // Rounded input leaves the two ends at slightly different radii; spread the difference.
        let drift = (self.end.distance(self.center) / radius - 1.0) / count;
        for vertex in 0..vertices {
            let scale = 1.0 + drift * (first + vertex as f64);
            points.push(self.center + Point::rounded(at.0 * scale, at.1 * scale));
            at = turned(at, turn);
        }
    }
}

/// The largest angle, in radians, whose chord or tangent stays within `tolerance` of the circle.
pub(super) fn max_step(radius: f64, tolerance: Nm) -> f64 {
    (2.0 * libm::acos(radius / (radius + tolerance.max(1) as f64))).clamp(1e-5, PI / 4.0)
}
