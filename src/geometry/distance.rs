//! Exact gaps between figures, on true lines and arcs and with no boolean.
//!
//! Every figure is a set of edges drawn with a round pen, and perhaps the area that they enclose: a track is its
//! centre line, a rounded pad its core rectangle, a pour its outline with a pen of no width.

mod edges;

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::cover::Grain;
use super::{Bounds, Edge, Figure, Fit, Index, Locator, Nm, Path, Point, Region, Ring, Shape, Transform, UM};
use edges::{closest, lies_aside, rough_bounds};

/// Consecutive edges share one box in the index, until they are this many or reach this far.
const RUN_EDGES: usize = 8;
const RUN_SIZE: Nm = 1_500 * UM;
/// A filled body with more runs is a pour, of which a layer has few.
const STRIP_RUNS: usize = 500;

/// How far apart two figures are.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// Nanometres. Zero or less if they touch; minus infinity if one lies within the other.
    pub distance: f64,
    /// The middle of the gap, or a point that both cover.
    pub at: Point,
}

impl Gap {
    fn inside(at: Point) -> Self {
        Self { distance: f64::NEG_INFINITY, at }
    }
}

/// A figure of one piece, prepared for measuring.
pub struct Body {
    /// No arc is more than half a turn.
    edges: Vec<Edge>,
    radius: f64,
    /// The boxes include the pen.
    runs: Vec<(Bounds, Range<usize>)>,
    bounds: Bounds,
    /// Present if the edges enclose material.
    interior: Option<OnceLock<Locator>>,
}

impl Body {
    pub fn new(figure: &Figure) -> Self {
        match figure {
            Figure::Stroke { path, width } => Self::of_paths([path], *width as f64 / 2.0, false),
            Figure::Fill(region) => Self::of_paths(region.paths(), 0.0, true),
            Figure::Flash { shape, at } => match **shape {
                Shape::Rounded { width, height, radius } => Self::rounded(width, height, radius, at),
                Shape::Custom(_) => Self::of_paths(shape.regions(at).iter().flat_map(Region::paths), 0.0, true),
            },
        }
    }

    pub fn point(at: Point) -> Self {
        Self::of_edges(vec![Edge::Line(at, at)], 0.0, false)
    }

    fn rounded(width: Nm, height: Nm, radius: Nm, at: &Transform) -> Self {
        let corner = Point::new(width / 2 - radius, height / 2 - radius);
        let [a, b, c, d] = Bounds { min: -corner, max: corner }.corners().map(|point| at.apply(point));
        if corner.x == 0 || corner.y == 0 {
            return Self::of_edges(vec![Edge::Line(a, c)], radius as f64, false);
        }
        let (b, d) = if at.is_mirrored() { (d, b) } else { (b, d) };
        Self::of_edges([(a, b), (b, c), (c, d), (d, a)].map(|(a, b)| Edge::Line(a, b)).into(), radius as f64, true)
    }

    fn of_paths<'a>(paths: impl IntoIterator<Item = &'a Path>, radius: f64, filled: bool) -> Self {
        let mut edges = Vec::new();
        for path in paths {
            edges.reserve(path.points().len() - 1);
            edges.extend(path.is_point().then(|| Edge::Line(path.start(), path.start())));
            for edge in path.edges() {
                match edge {
                    Edge::Arc(arc) => edges.extend(arc.halves().map(Edge::Arc)),
                    line => edges.push(line),
                }
            }
        }
        Self::of_edges(edges, radius, filled)
    }

    fn of_edges(edges: Vec<Edge>, radius: f64, filled: bool) -> Self {
        let mut runs: Vec<(Bounds, Range<usize>)> = Vec::with_capacity(edges.len() / RUN_EDGES + 1);
        let pen = radius.ceil() as Nm;
        for (number, edge) in edges.iter().enumerate() {
            let own = rough_bounds(edge).grown(pen);
            let is_small = |bounds: Bounds| bounds.width().max(bounds.height()) <= RUN_SIZE + 2 * pen;
            match runs.last_mut() {
                Some((bounds, range)) if range.len() < RUN_EDGES && is_small(bounds.union(own)) => {
                    (*bounds, range.end) = (bounds.union(own), number + 1);
                }
                _ => runs.push((own, number..number + 1)),
            }
        }
        let bounds = runs.iter().map(|(bounds, _)| *bounds).collect();
        Self { edges, radius, runs, bounds, interior: filled.then(OnceLock::new) }
    }

    /// The ends of a run that needs a chain of boxes. Such a line is too long to share its run.
    fn long_line(&self, run: usize, grain: Grain) -> Option<(Point, Point)> {
        let edge = &self.edges[self.runs[run].1.start];
        grain.divides(edge).then(|| (edge.start(), edge.end()))
    }

    /// Boxes that cover a run, with the pen.
    fn run_boxes(&self, run: usize, grain: Grain) -> impl Iterator<Item = Bounds> + use<> {
        let (line, pen) = (self.long_line(run, grain), self.radius.ceil() as Nm);
        let chain = line.into_iter().flat_map(move |(start, end)| grain.along(start, end));
        chain.map(move |bounds| bounds.grown(pen)).chain(line.is_none().then_some(self.runs[run].0))
    }

    /// Boxes that cover what the edges enclose: more than one for a strip, such as a slanted stroke that was cut.
    fn interior_boxes(&self, grain: Grain) -> Vec<Bounds> {
        let runs = 0..self.runs.len();
        if runs.len() > STRIP_RUNS || runs.clone().all(|run| self.long_line(run, grain).is_none()) {
            return vec![self.bounds];
        }
        grain.bands(&runs.flat_map(|run| self.run_boxes(run, grain)).collect::<Vec<_>>())
    }

    /// Whether the edges enclose the point. The pen does not count.
    fn encloses(&self, point: Point) -> bool {
        let locator = self.interior.as_ref().filter(|_| self.bounds.contains(point));
        locator.is_some_and(|locator| locator.get_or_init(|| self.locator()).piece_at(point).is_some())
    }

    fn locator(&self) -> Locator {
        let ring = |edges: &[Edge]| {
            let mut ring = Ring::with_capacity(edges.len());
            for edge in edges {
                ring.push(edge.start());
                if let Edge::Arc(arc) = edge {
                    arc.push_vertices(Fit::FINE, &mut ring);
                }
            }
            ring
        };
        let rings: Vec<Ring> = self.edges.chunk_by(|a, b| a.end() == b.start()).map(ring).collect();
        Locator::of_rings(rings.iter().map(|ring| (0, ring)))
    }

    fn anchor(&self) -> Option<Point> {
        self.edges.first().map(Edge::start)
    }

    /// The least gap between a run of this body and a run of another, if it is within reach.
    fn run_gap(&self, run: usize, other: &Self, other_run: usize, reach: f64) -> Option<Gap> {
        let pens = self.radius + other.radius;
        let (mut bound, mut least) = (reach + pens, None);
        let (other_bounds, range) = &other.runs[other_run];
        for edge in &self.edges[self.runs[run].1.clone()] {
            let window = rough_bounds(edge).grown(bound.ceil() as Nm);
            if !window.overlaps(*other_bounds) {
                continue;
            }
            for theirs in other.edges[range.clone()].iter().filter(|theirs| window.overlaps(rough_bounds(theirs))) {
                if lies_aside(edge, theirs, bound) || lies_aside(theirs, edge, bound) {
                    continue;
                }
                let pair = closest(edge, theirs);
                if pair.distance <= bound {
                    (bound, least) = (pair.distance, Some(pair));
                }
            }
        }
        least.map(|pair| Gap { distance: pair.distance - pens, at: pair.between(self.radius, other.radius) })
    }
}

/// Numbered bodies under one spatial index. Results are in the order of the numbers.
pub struct Sheet {
    bodies: Vec<Body>,
    /// Body and run, for each number in `outlines`.
    runs: Vec<(u32, u32)>,
    outlines: Index,
    interiors: Index,
    grain: Grain,
}

impl Sheet {
    pub fn new<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> Self {
        let figures: Vec<&Figure> = figures.into_iter().collect();
        let bodies: Vec<Body> = figures.into_par_iter().map(Body::new).collect();
        let own_runs = |(body, number): (&Body, u32)| (0..body.runs.len() as u32).map(move |run| (number, run));
        let runs: Vec<(u32, u32)> = bodies.iter().zip(0..).flat_map(own_runs).collect();
        let grain = Grain::of(bodies.iter().flat_map(|body| &body.edges).copied());
        let (mut outlines, mut interiors) = (Vec::with_capacity(runs.len()), Vec::new());
        for (entry, &(body, run)) in runs.iter().enumerate() {
            outlines.extend(bodies[body as usize].run_boxes(run as usize, grain).map(|bounds| (bounds, entry)));
        }
        for (number, body) in bodies.iter().enumerate().filter(|(_, body)| body.interior.is_some()) {
            interiors.extend(body.interior_boxes(grain).into_iter().map(|bounds| (bounds, number)));
        }
        Self { bodies, runs, outlines: Index::new(outlines), interiors: Index::new(interiors), grain }
    }

    /// Whether the figure touches anything.
    pub fn meets(&self, figure: &Figure) -> bool {
        !self.around(&Body::new(figure), 0.0, |_| true).is_empty()
    }

    pub fn body(&self, number: usize) -> &Body {
        &self.bodies[number]
    }

    /// The wanted runs in any of the windows, each once, as body and run.
    fn runs_in(
        &self,
        windows: impl IntoIterator<Item = Bounds>,
        wanted: impl Fn(usize, usize) -> bool,
    ) -> impl Iterator<Item = (usize, usize)> {
        let run = |entry: usize| (self.runs[entry].0 as usize, self.runs[entry].1 as usize);
        self.outlines.sorted_in_any(windows, |entry| wanted(run(entry).0, run(entry).1)).into_iter().map(run)
    }

    /// Windows that hold all within a margin of a body's run.
    fn windows(&self, body: &Body, run: usize, margin: Nm) -> impl Iterator<Item = Bounds> + use<> {
        body.run_boxes(run, self.grain.at_least(margin)).map(move |bounds| bounds.grown(margin))
    }

    /// The wanted bodies whose outlines come within reach of this one's, each once.
    pub fn near(&self, body: &Body, reach: f64, wanted: impl Fn(usize) -> bool) -> Vec<(usize, Gap)> {
        let mut found = Vec::new();
        for run in 0..body.runs.len() {
            let windows = self.windows(body, run, reach.ceil() as Nm);
            for (other, other_run) in self.runs_in(windows, |other, _| wanted(other)) {
                found.extend(body.run_gap(run, &self.bodies[other], other_run, reach).map(|gap| (other, gap)));
            }
        }
        least_of_each(found)
    }

    /// Like [`Sheet::near`] for one of the sheet's own bodies. Asked of all, it gives each pair once.
    pub fn neighbours(&self, number: usize, reach: f64, wanted: impl Fn(usize) -> bool) -> Vec<(usize, Gap)> {
        // The smaller body asks, so that a track looks up a pour and not the reverse.
        let rank = |number: usize| (self.bodies[number].runs.len(), number);
        self.near(&self.bodies[number], reach, |other| rank(other) > rank(number) && wanted(other))
    }

    /// The wanted bodies within reach of this one, also those that lie in it or around it.
    pub fn around(&self, body: &Body, reach: f64, wanted: impl Fn(usize) -> bool) -> Vec<(usize, Gap)> {
        let mut found = self.near(body, reach, &wanted);
        let outlines = found.len();
        let is_new = |other: usize, found: &[(usize, Gap)]| {
            let known = found[..outlines].binary_search_by_key(&other, |entry| entry.0);
            wanted(other) && !known.is_ok_and(|place| found[place].1.distance <= 0.0)
        };
        if let Some(anchor) = body.anchor() {
            for other in self.interiors.sorted_in(Bounds::at(anchor)) {
                if is_new(other, &found) && self.bodies[other].encloses(anchor) {
                    found.push((other, Gap::inside(anchor)));
                }
            }
        }
        if body.interior.is_some() {
            for (other, _) in self.runs_in(body.interior_boxes(self.grain), |_, run| run == 0) {
                let anchor = self.bodies[other].edges[0].start();
                if is_new(other, &found) && body.encloses(anchor) {
                    found.push((other, Gap::inside(anchor)));
                }
            }
        }
        least_of_each(found)
    }

    /// Every pair of bodies that are no more than `slack` apart, and a point where they meet.
    pub fn contacts(&self, slack: f64) -> Vec<(usize, usize, Point)> {
        let of_one = |number: usize| {
            let mut found = self.neighbours(number, slack, |_| true);
            if let Some(anchor) = self.bodies[number].anchor() {
                for other in self.interiors.sorted_in(Bounds::at(anchor)) {
                    let is_new = other != number && found.iter().all(|entry| entry.0 != other);
                    if is_new && self.bodies[other].encloses(anchor) {
                        found.push((other, Gap::inside(anchor)));
                    }
                }
            }
            found.into_iter().map(move |(other, gap)| (number, other, gap.at))
        };
        (0..self.bodies.len()).into_par_iter().flat_map_iter(of_one).collect()
    }

    /// The places where a filled body is narrower than `reach` between two sides that face each other.
    pub fn necks(&self, number: usize, reach: f64) -> Vec<Gap> {
        let body = &self.bodies[number];
        let (margin, mut found) = (reach.ceil() as Nm, Vec::new());
        for (run, (_, range)) in body.runs.iter().enumerate() {
            let is_later = |other: usize, other_run: usize| other == number && other_run >= run;
            for (_, other) in self.runs_in(self.windows(body, run, margin), is_later) {
                for first in range.clone() {
                    let window = rough_bounds(&body.edges[first]).grown(margin);
                    let (other_bounds, later) = body.runs[other].clone();
                    if !window.overlaps(other_bounds) {
                        continue;
                    }
                    let later = later.start.max(first + 1)..later.end;
                    let facing = later.filter(|&second| window.overlaps(rough_bounds(&body.edges[second])));
                    let pairs = facing.filter_map(|second| edges::facing(&body.edges[first], &body.edges[second]));
                    let narrow = pairs.filter(|pair| pair.distance <= reach);
                    found.extend(narrow.map(|pair| Gap { distance: pair.distance, at: pair.between(0.0, 0.0) }));
                }
            }
        }
        found.sort_by(|a, b| a.distance.total_cmp(&b.distance).then(a.at.cmp(&b.at)));
        found
    }
}

fn least_of_each(mut found: Vec<(usize, Gap)>) -> Vec<(usize, Gap)> {
    found.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.distance.total_cmp(&b.1.distance)).then(a.1.at.cmp(&b.1.at)));
    found.dedup_by_key(|entry| entry.0);
    found
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::geometry::{Angle, Arc, MM};

    fn gap(a: &Figure, b: &Figure) -> f64 {
        Sheet::new([a]).around(&Body::new(b), 1e9, |_| true)[0].1.distance
    }

    fn disc(x: Nm, y: Nm, diameter: Nm) -> Figure {
        Figure::flash(Shape::circle(diameter), Transform::moving(Point::new(x, y)))
    }

    #[test]
    fn a_turned_square_is_nearest_at_its_corner() {
        let square = Figure::flash(Shape::rectangle(2 * MM, 2 * MM), Transform::turning(Angle::from_degrees(45.0)));
        assert!((gap(&square, &disc(3 * MM, 0, MM)) - (2.5 - 2f64.sqrt()) * 1e6).abs() < 2.0);
    }

    #[test]
    fn a_pad_in_a_void_is_apart_and_one_on_the_plane_is_not() {
        let square = Path::polygon(Bounds::at(Point::ORIGIN).grown(9 * MM).corners().into());
        let plane = Figure::Fill(Region::new(square, vec![Path::circle(Point::ORIGIN, MM)]));
        assert!((gap(&plane, &disc(0, 0, MM)) - 500_000.0).abs() < 2.0);
        let contacts = Sheet::new([&plane, &disc(0, 0, MM), &disc(5 * MM, 0, MM)]).contacts(0.0);
        assert_eq!(contacts, [(2, 0, Point::new(5 * MM, 0))]);
    }

    #[test]
    fn a_neck_is_found_and_a_notch_is_none() {
        let outline = [(0, 0), (30, 0), (30, 10), (16, 10), (16, 2), (15, 2), (15, 10), (0, 10)];
        let shape = Figure::Fill(Region::polygon(outline.map(|(x, y)| Point::new(x * 100 * UM, y * 100 * UM))));
        assert_eq!(Sheet::new([&shape]).necks(0, 500_000.0)[0].distance, 200_000.0);
    }

    fn edge() -> impl Strategy<Value = Edge> {
        let point = || (-5 * MM..5 * MM, -5 * MM..5 * MM).prop_map(|(x, y)| Point::new(x, y));
        (point(), point(), point(), any::<bool>()).prop_map(|(start, middle, end, bent)| {
            Arc::through(start, middle, end)
                .filter(|arc| bent && arc.radius() < 2e7)
                .map_or(Edge::Line(start, end), Edge::Arc)
        })
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]
        #[test]
        fn gaps_agree_with_dense_sampling(a in edge(), b in edge()) {
            const STEPS: u16 = 2_000;
            let samples = (0..=STEPS).map(|step| b.distance(a.point_at(f64::from(step) / f64::from(STEPS))));
            let sampled = samples.fold(f64::INFINITY, f64::min);
            let exact = gap(&Figure::Stroke { path: a.into(), width: 0 }, &Figure::Stroke { path: b.into(), width: 0 });
            prop_assert!(exact <= sampled + 10.0 && sampled <= exact + a.length() / f64::from(STEPS) + 10.0);
        }
    }
}
