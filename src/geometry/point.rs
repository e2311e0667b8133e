//! Points and the boxes around them.

use std::fmt;
use std::ops::{Add, Neg, Sub};

use super::{Angle, Mm, Nm, round};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    pub x: Nm,
    pub y: Nm,
}

impl Point {
    pub const ORIGIN: Self = Self::new(0, 0);

    pub const fn new(x: Nm, y: Nm) -> Self {
        Self { x, y }
    }

    pub fn rounded(x: f64, y: f64) -> Self {
        Self::new(round(x), round(y))
    }

    pub fn polar(radius: f64, angle: Angle) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::rounded(radius * cos, radius * sin)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x as f64 * other.x as f64 + self.y as f64 * other.y as f64
    }

    /// Positive when `other` points to the left of `self`. Exact.
    pub fn cross(self, other: Self) -> i128 {
        i128::from(self.x) * i128::from(other.y) - i128::from(self.y) * i128::from(other.x)
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub fn direction(self) -> Angle {
        Angle::from_degrees(libm::atan2(self.y as f64, self.x as f64).to_degrees())
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self::rounded(self.x as f64 * factor, self.y as f64 * factor)
    }

    /// The same direction at another length; the null vector points along X.
    pub fn resized(self, length: f64) -> Self {
        if self == Self::ORIGIN { Self::rounded(length, 0.0) } else { self.scaled(length / self.length()) }
    }

    /// Turned a quarter counter-clockwise.
    pub fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    pub fn midpoint(self, other: Self) -> Self {
        Self::new(self.x.midpoint(other.x), self.y.midpoint(other.y))
    }

    /// The point of the segment from `a` to `b` that is nearest to this one.
    pub fn nearest_on(self, a: Self, b: Self) -> Self {
        let along = b - a;
        if a == b { a } else { a + along.scaled(((self - a).dot(along) / along.dot(along)).clamp(0.0, 1.0)) }
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

/// The form used in messages: millimetres to the micrometre.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({:.3}, {:.3})", Mm(self.x), Mm(self.y))
    }
}

/// An upright box, edges included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// Far enough inside the integer range to be grown or measured without overflow.
    pub const EMPTY: Self = Self { min: Point::new(1 << 60, 1 << 60), max: Point::new(-1 << 60, -1 << 60) };

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().map(Self::at).collect()
    }

    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x || self.min.y > self.max.y
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn grown(self, margin: Nm) -> Self {
        Self { min: self.min - Point::new(margin, margin), max: self.max + Point::new(margin, margin) }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    pub fn contains(self, point: Point) -> bool {
        self.overlaps(Self::at(point))
    }

    pub fn encloses(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    /// Whether no side lies further than `play` from the other's.
    pub(crate) fn matches(self, other: Self, play: Nm) -> bool {
        self.grown(play).encloses(other) && other.grown(play).encloses(self)
    }

    pub fn width(self) -> Nm {
        (self.max.x - self.min.x).max(0)
    }

    pub fn height(self) -> Nm {
        (self.max.y - self.min.y).max(0)
    }

    pub fn center(self) -> Point {
        self.min.midpoint(self.max)
    }

    /// Counter-clockwise from the lower left.
    pub fn corners(self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }
}

impl FromIterator<Bounds> for Bounds {
    fn from_iter<I: IntoIterator<Item = Bounds>>(boxes: I) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }
}
