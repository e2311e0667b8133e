//! Chains of small boxes for long things. One box around a slanted stroke is nearly empty, and an index of such boxes
//! finds every stroke of a painted plane wherever it is asked.

use super::{Bounds, Edge, Figure, MM, Nm, Path, Point};

/// Ordinary tracks are shorter, and keep their one box.
const FINEST: Nm = 2 * MM;
/// A level or upright line fills its box, but a very long box widens every node of the tree above it.
const SLENDERNESS: Nm = 8;
/// The boxes that one index may gain; beyond that they are made larger.
const MAX_BOXES: Nm = 2_000_000;

/// How far a line may run on the slant within one box.
#[derive(Clone, Copy)]
pub(super) struct Grain(Nm);

impl Grain {
    /// For an index of these edges.
    pub fn of(edges: impl IntoIterator<Item = Edge>) -> Self {
        let boxes: Nm = edges.into_iter().map(|edge| Self(FINEST).count(&edge) - 1).sum();
        Self(FINEST * (1 + boxes / MAX_BOXES))
    }

    /// Boxes that are grown by a margin gain nothing from being smaller than it.
    pub fn at_least(self, margin: Nm) -> Self {
        Self(self.0.max(margin))
    }

    fn count(self, edge: &Edge) -> Nm {
        let &Edge::Line(start, end) = edge else { return 1 };
        let (across, up) = ((end.x - start.x).abs(), (end.y - start.y).abs());
        (across.min(up).max(across.max(up) / SLENDERNESS) / self.0).max(1)
    }

    pub fn divides(self, edge: &Edge) -> bool {
        self.count(edge) > 1
    }

    /// Boxes that cover a line.
    pub fn along(self, start: Point, end: Point) -> impl Iterator<Item = Bounds> {
        let count = self.count(&Edge::Line(start, end));
        let point = move |step: Nm| start + (end - start).scaled(step as f64 / count as f64);
        // The points between the boxes are rounded.
        (0..count).map(move |step| Bounds::around([point(step), point(step + 1)]).grown(1))
    }

    /// Level bands that cover all that some boxes enclose.
    pub fn bands(self, outline: &[Bounds]) -> Vec<Bounds> {
        let whole: Bounds = outline.iter().copied().collect();
        let height = whole.height() / (whole.height() / self.0).clamp(1, outline.len().max(1) as Nm) + 1;
        let band = |y: Nm| (y - whole.min.y) / height;
        let mut bands = vec![Bounds::EMPTY; band(whole.max.y).max(0) as usize + 1];
        for Bounds { min, max } in outline {
            for number in band(min.y)..=band(max.y) {
                let bottom = whole.min.y + number * height;
                let own = Bounds { min: Point::new(min.x, bottom), max: Point::new(max.x, bottom + height - 1) };
                bands[number as usize] = bands[number as usize].union(own);
            }
        }
        bands
    }

    /// Boxes that cover a figure.
    pub fn cover(self, figure: &Figure) -> Vec<Bounds> {
        if !outline(figure).any(|edge| self.divides(&edge)) {
            return vec![figure.bounds()];
        }
        let mut boxes = Vec::new();
        for edge in outline(figure) {
            match edge {
                Edge::Line(start, end) => boxes.extend(self.along(start, end)),
                arc => boxes.push(Path::from(arc).bounds()),
            }
        }
        match figure {
            Figure::Stroke { width, .. } => boxes.into_iter().map(|bounds| bounds.grown(width / 2)).collect(),
            _ => self.bands(&boxes),
        }
    }
}

/// A stroke's centre line or a fill's rim. A flash is never long enough to matter.
pub(super) fn outline(figure: &Figure) -> impl Iterator<Item = Edge> + '_ {
    let path = match figure {
        Figure::Stroke { path, .. } => Some(path),
        Figure::Fill(region) => Some(region.outer()),
        Figure::Flash { .. } => None,
    };
    path.into_iter().flat_map(Path::edges)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::geometry::{Angle, Body, Polarity, Region, Shape, Sheet, Transform, UM, paint};

    fn stroke(from: Point, to: Point) -> Figure {
        Figure::Stroke { path: Path::line(from, to), width: 200 * UM }
    }

    fn disc(at: Point, diameter: Nm) -> Figure {
        Figure::flash(Shape::circle(diameter), Transform::moving(at))
    }

    #[test]
    fn the_boxes_of_a_diagonal_hug_it() {
        let boxes = Grain(FINEST).cover(&stroke(Point::ORIGIN, Point::new(100 * MM, 100 * MM)));
        assert_eq!(boxes.len(), 50);
        assert!(boxes.iter().all(|bounds| bounds.width() < 2_201 * UM && bounds.center().x == bounds.center().y));
    }

    #[test]
    fn a_flood_of_long_lines_gets_larger_boxes() {
        let edges = vec![Edge::Line(Point::ORIGIN, Point::new(1_000 * MM, 1_000 * MM)); 100_000];
        let grain = Grain::of(edges.iter().copied());
        assert!(edges.iter().map(|edge| grain.count(edge)).sum::<Nm>() <= MAX_BOXES + 100_000);
    }

    #[test]
    fn each_stroke_of_a_cross_hatch_meets_those_of_the_other_way_once() {
        for degrees in [0.0, 7.0, 20.0, 45.0] {
            let turn = Transform::turning(Angle::from_degrees(degrees));
            let both_ways = |row: Nm| {
                let (near, far) = (Point::new(-MM, row * 3 * MM), Point::new(60 * MM, row * 3 * MM));
                [stroke(near, far), stroke(Point::new(near.y, near.x), Point::new(far.y, far.x))]
            };
            let hatch: Vec<Figure> = (0..20).flat_map(both_ways).map(|line| line.transformed(&turn)).collect();
            let contacts = Sheet::new(&hatch).contacts(0.0);
            assert_eq!(contacts.len(), 20 * 20);
            assert!(contacts.iter().all(|(one, other, _)| one % 2 != other % 2));
        }
    }

    #[test]
    fn a_slanted_stroke_is_cut_only_by_the_antipads_on_it() {
        let line = stroke(Point::ORIGIN, Point::new(100 * MM, 100 * MM));
        let grid = (1..10).flat_map(|x| (1..10).map(move |y| Point::new(x * 10 * MM, y * 10 * MM)));
        let antipads: Vec<Figure> = grid.map(|at| disc(at, 2 * MM)).collect();
        let mut order = vec![(&line, Polarity::Dark)];
        order.extend(antipads.iter().map(|antipad| (antipad, Polarity::Clear)));
        assert_eq!(paint(&order)[0].as_ref().map(Vec::len), Some(10));
    }

    fn point() -> impl Strategy<Value = Point> {
        (-80 * MM..80 * MM, -80 * MM..80 * MM).prop_map(|(x, y)| Point::new(x, y))
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..Config::default() })]
        #[test]
        fn a_long_figure_is_found_from_where_it_is_near(corners in [point(), point(), point()], at in point()) {
            for figure in [stroke(corners[0], corners[1]), Figure::Fill(Region::polygon(corners))] {
                let depth = figure.depth(at);
                let found = Sheet::new([&figure]).around(&Body::point(at), (-depth + 5.0).max(0.0), |_| true);
                prop_assert_eq!(found.len(), 1);
                let speck = disc(at, 2);
                let asked = Sheet::new([&speck]).around(&Body::new(&figure), 0.0, |_| true);
                prop_assert_eq!(asked.len(), usize::from(depth > 0.0));
                let boxes = Grain(FINEST).cover(&figure);
                prop_assert!(depth < 0.0 || boxes.iter().any(|bounds| bounds.contains(at)));
            }
        }
    }
}
