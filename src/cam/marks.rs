//! Whether points fall on pads, as they are or once they are moved.

use foldhash::HashMap;

use super::gerber::Image;
use super::{Object, Plot};
use crate::geometry::{Angle, Bounds, Figure, Index, MM, Nm, Point, Transform, UM};

/// Marks this close coincide.
const FIT: Nm = 20 * UM;
/// A larger fill or stroke is no pad.
const LARGEST_PAD: Nm = 8 * MM;
/// So many marks of a file propose shifts, and so many test them.
const PROPOSERS: usize = 12;
const TESTERS: usize = 200;

pub struct Marks {
    points: Vec<Point>,
    index: Index,
}

impl Marks {
    /// The middles of the pads on all copper.
    pub fn of_pads(plots: &[Plot]) -> Self {
        let objects = plots.iter().filter(|plot| plot.function.is_copper()).flat_map(|plot| &plot.objects);
        Self::new(objects.filter(|object| object.is_pad()).map(Object::middle).collect())
    }

    /// The middles of what may be a pad, an opening or an antipad: some tools draw those as fills or short strokes.
    pub fn of_image(image: &Image) -> Self {
        let middle = |figure: &Figure| match figure {
            Figure::Flash { at, .. } => Some(at.offset),
            Figure::Stroke { path, width }
                if path.points().len() > 2 || path.start().distance(path.end()) > (3 * width) as f64 =>
            {
                None
            }
            _ => Some(figure.bounds()).filter(|own| own.width().max(own.height()) <= LARGEST_PAD).map(Bounds::center),
        };
        Self::new(image.objects.iter().filter_map(|object| middle(&object.figure)).collect())
    }

    pub fn new(mut points: Vec<Point>) -> Self {
        points.sort_unstable();
        points.dedup();
        Self { index: Index::of(points.iter().copied().map(Bounds::at)), points }
    }

    pub fn has(&self, point: Point) -> bool {
        self.index.find(Bounds::at(point).grown(FIT)).next().is_some()
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Of some of the points, from 0 to 1, those that fall on a mark once they are placed so.
    pub fn share_of(&self, points: &[Point], by: &Transform) -> f64 {
        let sample = points.iter().step_by(points.len() / TESTERS + 1);
        sample.clone().filter(|&&point| self.has(by.apply(point))).count() as f64 / sample.len().max(1) as f64
    }

    /// The shift or mirroring that puts most of the points on marks, if clearly fewer are on them now.
    pub fn fit_for(&self, points: &[Point]) -> Option<Transform> {
        // Many holes of a mirrored board fall on others by symmetry.
        let as_drawn = self.share_of(points, &Transform::IDENTITY);
        if points.len() < 3 || as_drawn > 0.7 {
            return None;
        }
        let mut best = (0.0, None);
        for (angle, mirror) in [(Angle::ZERO, false), (Angle::ZERO, true), (Angle::HALF, true)] {
            let turn = Transform::new(Point::ORIGIN, angle, mirror);
            let turned: Vec<Point> = points.iter().map(|&point| turn.apply(point)).collect();
            let by = Transform::new(self.likeliest_shift(&turned).unwrap_or_default(), angle, mirror);
            let share = self.share_of(points, &by);
            if share > best.0 {
                best = (share, Some(by));
            }
        }
        // A few holes on a common pitch fit somewhere by chance.
        let least = if points.len() < 8 { 1.0 } else { 0.75 };
        best.1.filter(|_| best.0 >= least && best.0 >= as_drawn + 0.3 && is_spread(points))
    }

    /// The shift that puts most of the points on pads, if few of them are on pads now.
    pub fn shift_for(&self, points: &[Point]) -> Option<Point> {
        if points.len() < 3 || self.share_of(points, &Transform::IDENTITY) > 1.0 / 3.0 {
            return None;
        }
        self.likeliest_shift(points).filter(|&shift| self.share_of(points, &Transform::moving(shift)) >= 0.75)
    }

    fn likeliest_shift(&self, points: &[Point]) -> Option<Point> {
        let proposers = points.iter().copied().step_by(points.len() / PROPOSERS + 1);
        let mut votes: HashMap<(Nm, Nm), (usize, Point)> = HashMap::default();
        for shift in proposers.flat_map(|point| self.points.iter().map(move |&pad| pad - point)) {
            votes.entry((shift.x.div_euclid(FIT), shift.y.div_euclid(FIT))).or_insert((0, shift)).0 += 1;
        }
        let mut shifts: Vec<(usize, Point)> = votes.into_values().filter(|vote| vote.0 > 1).collect();
        shifts.sort_unstable_by(|a, b| b.cmp(a));
        let score = |shift: &Point| (self.share_of(points, &Transform::moving(*shift)), -shift.length());
        let scored = shifts.into_iter().take(50).map(|(_, shift)| (score(&shift), shift));
        let (_, shift) = scored.max_by(|a, b| a.0.0.total_cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)))?;
        Some(self.refined(points, shift))
    }

    /// The middle one of the shifts that the points ask for, since each is rounded in its own way.
    fn refined(&self, points: &[Point], shift: Point) -> Point {
        let wanted =
            |&point: &Point| Some(self.points[self.index.find(Bounds::at(point + shift).grown(FIT)).min()?] - point);
        let shifts: Vec<Point> = points.iter().step_by(points.len() / TESTERS + 1).filter_map(wanted).collect();
        let median = |axis: fn(&Point) -> Nm| {
            let mut values: Vec<Nm> = shifts.iter().map(axis).collect();
            values.sort_unstable();
            values.get(values.len() / 2).copied().unwrap_or(axis(&shift))
        };
        Point::new(median(|shift| shift.x), median(|shift| shift.y))
    }
}

/// Holes that were read at too small a scale all fall on one pad.
fn is_spread(points: &[Point]) -> bool {
    let bounds = Bounds::around(points.iter().copied());
    bounds.width().max(bounds.height()) > MM
}
