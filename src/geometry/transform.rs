//! The one placement type: mirror, then turn, then move.

use super::{Angle, Bounds, Point};

/// Negates X if mirrored, then turns counter-clockwise, then moves. Readers convert other orders to this one.
#[derive(Clone, Copy, Debug)]
pub struct Transform {
    pub offset: Point,
    angle: Angle,
    mirror: bool,
    sin: f64,
    cos: f64,
}

impl Transform {
    pub const IDENTITY: Self = Self::moving(Point::ORIGIN);

    pub fn new(offset: Point, angle: Angle, mirror: bool) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self { offset, angle, mirror, sin, cos }
    }

    /// Turning first and mirroring afterwards is mirroring first and turning the other way.
    pub fn turn_then_mirror(offset: Point, angle: Angle, mirror: bool) -> Self {
        Self::new(offset, if mirror { -angle } else { angle }, mirror)
    }

    pub const fn moving(offset: Point) -> Self {
        Self { offset, angle: Angle::ZERO, mirror: false, sin: 0.0, cos: 1.0 }
    }

    pub fn turning(angle: Angle) -> Self {
        Self::new(Point::ORIGIN, angle, false)
    }

    pub fn angle(&self) -> Angle {
        self.angle
    }

    pub fn is_mirrored(&self) -> bool {
        self.mirror
    }

    pub fn apply(&self, point: Point) -> Point {
        let x = if self.mirror { -point.x } else { point.x };
        if self.angle == Angle::ZERO {
            return Point::new(x, point.y) + self.offset;
        }
        let (x, y) = (x as f64, point.y as f64);
        Point::rounded(x * self.cos - y * self.sin, x * self.sin + y * self.cos) + self.offset
    }

    /// The box around a box that is placed so. That box must not be empty.
    pub fn around(&self, bounds: Bounds) -> Bounds {
        Bounds::around(bounds.corners().map(|corner| self.apply(corner)))
    }

    /// This transform, followed by `outer`.
    pub fn then(&self, outer: &Self) -> Self {
        let offset = outer.apply(self.offset);
        if outer.angle == Angle::ZERO && !outer.mirror {
            return Self { offset, ..*self };
        }
        if self.angle == Angle::ZERO && !self.mirror {
            return Self { offset, ..*outer };
        }
        let angle = if outer.mirror { outer.angle - self.angle } else { outer.angle + self.angle };
        Self::new(offset, angle, self.mirror != outer.mirror)
    }

    pub fn inverse(&self) -> Self {
        let (angle, sin) = if self.mirror { (self.angle, self.sin) } else { (-self.angle, -self.sin) };
        let turn = Self { offset: Point::ORIGIN, angle, sin, ..*self };
        Self { offset: -turn.apply(self.offset), ..turn }
    }

    fn key(&self) -> (Point, Angle, bool) {
        (self.offset, self.angle, self.mirror)
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl PartialEq for Transform {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Transform {}

impl std::hash::Hash for Transform {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mirrors_before_it_turns() {
        let transform = Transform::new(Point::new(10, 0), Angle::QUARTER, true);
        assert_eq!(transform.apply(Point::new(1, 0)), Point::new(10, -1));
    }

    #[test]
    fn composes_and_inverts() {
        let point = Point::new(3_000_000, -700_000);
        for (first, second) in [(false, false), (false, true), (true, false), (true, true)] {
            let inner = Transform::new(Point::new(5_000, 9_000), Angle::from_degrees(30.0), first);
            let outer = Transform::new(Point::new(-800, 70), Angle::from_degrees(165.0), second);
            assert!(inner.then(&outer).apply(point).distance(outer.apply(inner.apply(point))) < 3.0);
            assert!(inner.inverse().apply(inner.apply(point)).distance(point) < 3.0);
        }
    }
}
