//! The nearest points of two edges. Arcs are at most half a turn.

use std::ops::{Add, Mul, Sub};

use crate::geometry::{Arc, Bounds, Edge, Nm, Point};

/// Two sides face each other if each looks at the other to within about 10 degrees.
const FACING: f64 = 0.985;
/// Sides closer than this meet at a corner, or are the two banks of a cut-in.
const COINCIDENT: f64 = 2_000.0;

/// A point between the grid's nanometres.
#[derive(Clone, Copy)]
struct Vector(f64, f64);

impl From<Point> for Vector {
    fn from(point: Point) -> Self {
        Self(point.x as f64, point.y as f64)
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Vector {
    fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    fn left(self) -> Self {
        Self(-self.1, self.0)
    }

    fn cross(self, other: Self) -> f64 {
        self.left().dot(other)
    }

    fn squared(self) -> f64 {
        self.dot(self)
    }

    fn unit(self) -> Self {
        if self.squared() == 0.0 { Self(1.0, 0.0) } else { self * self.squared().sqrt().recip() }
    }
}

/// A point on each of two edges.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    first: Vector,
    second: Vector,
    pub distance: f64,
}

impl Pair {
    /// Half-way between the rims of two pens that stand on the points.
    pub fn between(self, first_radius: f64, second_radius: f64) -> Point {
        let along = ((self.distance + first_radius - second_radius) / 2.0).clamp(0.0, self.distance);
        let Vector(x, y) = self.first + (self.second - self.first).unit() * along;
        Point::rounded(x, y)
    }
}

/// A box around an edge, cheap rather than tight.
#[inline]
pub(super) fn rough_bounds(edge: &Edge) -> Bounds {
    let chord = Bounds::at(edge.start()).union(Bounds::at(edge.end()));
    let Edge::Arc(arc) = edge else { return chord };
    let bulge = arc.radius() - arc.start.midpoint(arc.end).distance(arc.center);
    chord.grown(bulge.abs() as Nm + 2)
}

/// Whether `other` lies wholly to one side of the line `edge`, and further from it than `distance`.
/// Boxes cannot tell that of slanted lines.
#[inline]
pub(super) fn lies_aside(edge: &Edge, other: &Edge, distance: f64) -> bool {
    let &Edge::Line(start, end) = edge else { return false };
    let along = Vector::from(end - start);
    let [first, last] = [other.start(), other.end()].map(|point| along.cross((point - start).into()));
    // An arc of half a turn bulges by half its chord. The rest is for rounding.
    let bulge = if let Edge::Arc(arc) = other { arc.start.distance(arc.end) } else { 0.0 };
    let (least, distance) = (first.abs().min(last.abs()), distance + bulge + 2.0);
    first * last > 0.0 && least * least > distance * distance * along.squared()
}

fn nearest(edge: &Edge, to: Vector) -> Vector {
    let (start, end) = (Vector::from(edge.start()), Vector::from(edge.end()));
    let Edge::Arc(arc) = edge else {
        let along = end - start;
        let share = (to - start).dot(along) / along.squared();
        return if share > 0.0 { start + along * share.min(1.0) } else { start };
    };
    let center = Vector::from(arc.center);
    let (first, last) = if arc.clockwise { (end, start) } else { (start, end) };
    if (first - center).cross(to - center) > 0.0 && (to - center).cross(last - center) > 0.0 {
        center + (to - center).unit() * arc.radius()
    } else if (to - start).squared() <= (to - end).squared() {
        start
    } else {
        end
    }
}

/// The nearest pair has an end of one edge in it, or a crossing, or lies on a line through a centre.
pub(super) fn closest(a: &Edge, b: &Edge) -> Pair {
    let mut best = (f64::INFINITY, Vector(0.0, 0.0), Vector(0.0, 0.0));
    let mut consider = |hint: Vector| {
        let first = nearest(a, hint);
        let second = nearest(b, first);
        if (first - second).squared() < best.0 {
            best = ((first - second).squared(), first, second);
        }
    };
    [a.start(), a.end(), b.start(), b.end()].into_iter().for_each(|end| consider(end.into()));
    match (a, b) {
        (&Edge::Line(start, end), &Edge::Line(other_start, other_end)) => {
            let (along, other) = (Vector::from(end - start), Vector::from(other_end - other_start));
            if along.cross(other) != 0.0 {
                let share = Vector::from(other_start - start).cross(other) / along.cross(other);
                consider(Vector::from(start) + along * share);
            }
        }
        (&Edge::Line(start, end), Edge::Arc(arc)) | (Edge::Arc(arc), &Edge::Line(start, end)) => {
            line_and_circle(start, end, arc).into_iter().for_each(consider);
        }
        (Edge::Arc(one), Edge::Arc(other)) => two_circles(one, other).into_iter().for_each(consider),
    }
    Pair { first: best.1, second: best.2, distance: best.0.sqrt() }
}

fn line_and_circle(start: Point, end: Point, arc: &Arc) -> [Vector; 3] {
    let (along, center) = (Vector::from(end - start).unit(), Vector::from(arc.center));
    let foot = Vector::from(start) + along * Vector::from(arc.center - start).dot(along);
    let half_chord = (arc.radius() * arc.radius() - (foot - center).squared()).max(0.0).sqrt();
    [foot, foot + along * half_chord, foot - along * half_chord]
}

fn two_circles(one: &Arc, other: &Arc) -> [Vector; 4] {
    let (center, apart) = (Vector::from(one.center), one.center.distance(other.center).max(1.0));
    let (axis, radius) = (Vector::from(other.center - one.center).unit(), one.radius());
    let along = (apart * apart + radius * radius - other.radius() * other.radius()) / (2.0 * apart);
    let across = axis.left() * (radius * radius - along * along).max(0.0).sqrt();
    let foot = center + axis * along;
    [center + axis * radius, center - axis * radius, foot + across, foot - across]
}

/// The nearest pair of two sides of a region, if they look at each other across its material.
pub(super) fn facing(a: &Edge, b: &Edge) -> Option<Pair> {
    if !may_face(a, b) {
        return None;
    }
    let pair = closest(a, b);
    let across = (pair.second - pair.first).unit();
    let faces = inward(a, pair.first).dot(across) > FACING && inward(b, pair.second).dot(across) < -FACING;
    (faces && pair.distance > COINCIDENT).then_some(pair)
}

/// Spares nearly all pairs the search for their nearest points.
fn may_face(a: &Edge, b: &Edge) -> bool {
    /// The cosine of twice the angle that `FACING` allows.
    const OPPOSED: f64 = 2.0 * FACING * FACING - 1.0;
    if a.end() == b.start() || b.end() == a.start() {
        return false;
    }
    let (&Edge::Line(start, end), &Edge::Line(other_start, other_end)) = (a, b) else { return true };
    let (along, other) = (Vector::from(end - start), Vector::from(other_end - other_start));
    let is_inward = |point: Point| along.cross((point - start).into()) > 0.0;
    let dot = along.dot(other);
    dot < 0.0
        && dot * dot > OPPOSED * OPPOSED * along.squared() * other.squared()
        && (is_inward(other_start) || is_inward(other_end))
}

fn inward(edge: &Edge, at: Vector) -> Vector {
    match edge {
        &Edge::Line(start, end) => Vector::from(end - start).left().unit(),
        Edge::Arc(arc) => (at - arc.center.into()).unit() * if arc.clockwise { 1.0 } else { -1.0 },
    }
}
