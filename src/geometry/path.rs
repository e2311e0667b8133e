//! Chains of lines and true arcs.

use super::{Arc, Bounds, Fit, Nm, Point, Ring, Transform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Line(Point, Point),
    Arc(Arc),
}

impl Edge {
    pub fn start(&self) -> Point {
        match *self {
            Self::Line(start, _) | Self::Arc(Arc { start, .. }) => start,
        }
    }

    pub fn end(&self) -> Point {
        match *self {
            Self::Line(_, end) | Self::Arc(Arc { end, .. }) => end,
        }
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Line(start, end) => Self::Line(end, start),
            Self::Arc(arc) => Self::Arc(arc.reversed()),
        }
    }

    pub fn length(&self) -> f64 {
        match self {
            Self::Line(start, end) => start.distance(*end),
            Self::Arc(arc) => arc.radius() * arc.sweep(),
        }
    }

    /// The point at a share (0 to 1) of the way.
    pub fn point_at(&self, share: f64) -> Point {
        match *self {
            Self::Line(start, end) => start + (end - start).scaled(share),
            Self::Arc(arc) => arc.point_at(share),
        }
    }

    pub fn distance(&self, point: Point) -> f64 {
        match *self {
            Self::Line(start, end) => point.distance(point.nearest_on(start, end)),
            Self::Arc(arc) => arc.distance(point),
        }
    }
}

/// Marks the edge that ends at vertex `to` as an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Bend {
    to: u32,
    center: Point,
    clockwise: bool,
}

/// At least one point. A closed path repeats its first point at the end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    points: Vec<Point>,
    /// Kept apart, so that a pour of a million straight edges pays nothing for arcs.
    bends: Vec<Bend>,
}

impl Path {
    pub fn new(start: Point) -> Self {
        Self { points: vec![start], bends: Vec::new() }
    }

    pub fn line(start: Point, end: Point) -> Self {
        Self::polyline(vec![start, end])
    }

    pub fn polyline(mut points: Vec<Point>) -> Self {
        points.dedup();
        if points.is_empty() {
            points.push(Point::ORIGIN);
        }
        Self { points, bends: Vec::new() }
    }

    pub fn polygon(ring: Ring) -> Self {
        Self::polyline(ring).closed()
    }

    /// Counter-clockwise, in two halves.
    pub fn circle(center: Point, radius: Nm) -> Self {
        let mut path = Self::new(center + Point::new(radius, 0));
        path.arc_to(center - Point::new(radius, 0), center, false);
        path.arc_to(path.start(), center, false);
        path
    }

    pub fn line_to(&mut self, point: Point) {
        if point != self.end() {
            self.points.push(point);
        }
    }

    /// Ending where it starts makes a full circle.
    pub fn arc_to(&mut self, point: Point, center: Point, clockwise: bool) {
        if center == self.end() || center == point {
            return self.line_to(point);
        }
        self.bends.push(Bend { to: self.points.len() as u32, center, clockwise });
        self.points.push(point);
    }

    /// Appends an edge from the path's end, wherever the edge itself starts.
    pub fn push(&mut self, edge: Edge) {
        match edge {
            Edge::Arc(arc) if arc.end != self.end() || arc.start == arc.end => {
                self.arc_to(arc.end, arc.center, arc.clockwise);
            }
            _ => self.line_to(edge.end()),
        }
    }

    pub fn closed(mut self) -> Self {
        self.line_to(self.start());
        self
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn start(&self) -> Point {
        self.points[0]
    }

    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    pub fn is_point(&self) -> bool {
        self.points.len() == 1
    }

    pub fn has_arcs(&self) -> bool {
        !self.bends.is_empty()
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let mut bends = self.bends.iter().peekable();
        self.points.windows(2).zip(1u32..).map(move |(ends, to)| match bends.next_if(|bend| bend.to == to) {
            Some(bend) => {
                Edge::Arc(Arc { start: ends[0], end: ends[1], center: bend.center, clockwise: bend.clockwise })
            }
            None => Edge::Line(ends[0], ends[1]),
        })
    }

    fn arcs(&self) -> impl Iterator<Item = Arc> + '_ {
        self.bends.iter().map(|&Bend { to, center, clockwise }| Arc {
            start: self.points[to as usize - 1],
            end: self.points[to as usize],
            center,
            clockwise,
        })
    }

    pub fn reversed(&self) -> Self {
        let count = self.points.len() as u32;
        let bend = |bend: &Bend| Bend { to: count - bend.to, center: bend.center, clockwise: !bend.clockwise };
        Self { points: self.points.iter().rev().copied().collect(), bends: self.bends.iter().rev().map(bend).collect() }
    }

    pub fn transformed(&self, transform: &Transform) -> Self {
        self.mapped(|point| transform.apply(point), transform.is_mirrored())
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.mapped(|point| point.scaled(factor), false)
    }

    fn mapped(&self, map: impl Fn(Point) -> Point, mirrors: bool) -> Self {
        let mut path = Self { points: Vec::with_capacity(self.points.len()), bends: Vec::new() };
        path.points.push(map(self.start()));
        for edge in self.edges() {
            let end = map(edge.end());
            match edge {
                // A short arc whose ends round to one point must not turn into a circle.
                Edge::Arc(arc) if end != path.end() || arc.sweep() > 3.0 => {
                    path.arc_to(end, map(arc.center), arc.clockwise != mirrors);
                }
                _ => path.line_to(end),
            }
        }
        path
    }

    pub fn bounds(&self) -> Bounds {
        self.arcs().map(|arc| arc.bounds()).fold(Bounds::around(self.points.iter().copied()), Bounds::union)
    }

    pub fn distance(&self, point: Point) -> f64 {
        self.edges().map(|edge| edge.distance(point)).fold(point.distance(self.start()), f64::min)
    }

    /// Square nanometres enclosed by a closed path; positive if it runs counter-clockwise.
    pub fn signed_area(&self) -> f64 {
        let chords: i128 = self.points.windows(2).map(|ends| ends[0].cross(ends[1])).sum();
        let bulge = |arc: Arc| {
            let doubled = arc.radius() * arc.radius() * (arc.sweep() - libm::sin(arc.sweep()));
            if arc.clockwise { -doubled } else { doubled }
        };
        (chords as f64 + self.arcs().map(bulge).sum::<f64>()) / 2.0
    }

    /// The path with its arcs replaced by straight pieces.
    pub fn vertices(&self, fit: Fit) -> Vec<Point> {
        if !self.has_arcs() {
            return self.points.clone();
        }
        let mut points = Vec::with_capacity(self.points.len() + 16 * self.bends.len());
        points.push(self.start());
        for edge in self.edges() {
            if let Edge::Arc(arc) = edge {
                arc.push_vertices(fit, &mut points);
            }
            points.push(edge.end());
        }
        points
    }

    /// The vertices of a closed path, without the repeated one.
    pub fn ring(&self, fit: Fit) -> Ring {
        let mut points = self.vertices(fit);
        if self.start() == self.end() {
            points.pop();
        }
        points
    }

    /// The dashes of a pattern of (drawn, blank) lengths. A dash of no length is a dot.
    pub fn dashed(&self, pattern: &[(Nm, Nm)]) -> Vec<Path> {
        let edges: Vec<(Edge, f64)> = self.edges().map(|edge| (edge, edge.length())).collect();
        let (mut dashes, mut from, mut first, mut passed) = (Vec::new(), 0.0, 0, 0.0);
        for &(drawn, blank) in pattern.iter().cycle() {
            while edges.get(first).is_some_and(|(_, length)| passed + length <= from) {
                passed += edges[first].1;
                first += 1;
            }
            let Some((edge, length)) = edges.get(first) else { break };
            let mut dash = Self::new(edge.point_at((from - passed) / length));
            let mut left = from + drawn as f64 - passed;
            for (edge, length) in &edges[first..] {
                let end = if left < *length { edge.point_at(left / length) } else { edge.end() };
                match edge {
                    Edge::Arc(arc) if end != dash.end() => dash.arc_to(end, arc.center, arc.clockwise),
                    _ => dash.line_to(end),
                }
                left -= length;
                if left <= 0.0 {
                    break;
                }
            }
            dashes.push(dash);
            from += (drawn + blank).max(1) as f64;
        }
        dashes
    }
}

impl From<Edge> for Path {
    fn from(edge: Edge) -> Self {
        let mut path = Self::new(edge.start());
        path.push(edge);
        path
    }
}
