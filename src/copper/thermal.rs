//! Thermal reliefs: the spokes that cross the gap around a pad.

use super::rulebook::Thermal;
use crate::board::things::Thing;
use crate::board::{Board, PadRules};
use crate::geometry::{Angle, Bounds, Figure, Nm, Point, Ring, Shape, Solid, Transform, UM, round};

/// The gap around one pad of the zone's own net.
pub struct Relief {
    /// The pad's position in the scene.
    pub thing: usize,
    pub rule: Thermal,
    pub spokes: Vec<Spoke>,
}

/// From within the pad to just past its gap.
#[derive(Clone, Copy)]
pub struct Spoke {
    pub root: Point,
    pub tip: Point,
    pub width: Nm,
}

impl Spoke {
    /// The outline with its flanks moved inwards. The ends stay, so that it still reaches into the shrunken fill.
    pub fn ring(&self, inset: Nm) -> Ring {
        let side = (self.tip - self.root).left().resized((self.width / 2 - inset) as f64);
        vec![self.root - side, self.tip - side, self.tip + side, self.root + side]
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.ring(0))
    }

    pub fn holds(&self, point: Point) -> bool {
        let (along, offset) = (self.tip - self.root, point - self.root);
        (0.0..=along.dot(along)).contains(&offset.dot(along))
            && along.left().dot(offset).abs() <= along.length() * (self.width / 2) as f64
    }

    /// Stacked pads have such spokes, which lead nowhere by holding each other.
    pub fn runs_with(&self, other: &Self) -> bool {
        let (own, other) = (self.tip - self.root, other.tip - other.root);
        own.dot(other) > 0.9 * own.length() * other.length()
    }

    /// The point so far short of the tip.
    pub fn behind_tip(&self, distance: Nm) -> Point {
        self.tip + (self.root - self.tip).resized(distance as f64)
    }

    /// Lengthened until its tip is `gap` clear of a solid.
    pub fn past(self, solid: &Solid, gap: Nm) -> Self {
        let mut tip = self.tip;
        // Each step is as long as it surely stays within the gap, so the first way out is found.
        for _ in 0..1_000 {
            let Some((reached, _)) = solid.gap_to(&[tip], gap) else { break };
            let length = tip.distance(self.root) + (gap as f64 - reached).max((5 * UM) as f64);
            tip = self.root + (self.tip - self.root).resized(length);
        }
        Self { tip, ..self }
    }
}

/// Every spoke that a pad might have. Tips lie `overshoot` beyond the gap.
pub fn spokes(board: &Board, thing: &Thing, rule: Thermal, min_width: Nm, overshoot: Nm) -> Vec<Spoke> {
    let plain = PadRules::default();
    let own = thing.pad.and_then(|pad| board.rules.pads.get(&pad)).unwrap_or(&plain);
    let (bounds, at, round_pad) = frame(thing);
    let width = rule.spoke_width.min(own.spoke_limit.unwrap_or(bounds.width().min(bounds.height())));
    if width < min_width {
        return Vec::new();
    }
    let reach = rule.gap + overshoot;
    if !own.spokes.is_empty() {
        return own
            .spokes
            .iter()
            .filter_map(|&(a, b)| drawn(&thing.solid, at.apply(a), at.apply(b), width, reach))
            .collect();
    }
    let is_diagonal = round_pad && !thing.is_via(board);
    let first = own.spoke_angle.unwrap_or(if is_diagonal { Angle::from_degrees(45.0) } else { Angle::ZERO });
    let (center, outer) = (bounds.center(), bounds.grown(reach));
    let spoke = |quarter: u8| {
        let angle = first + Angle::from_degrees(90.0 * f64::from(quarter));
        let (sin, cos) = if round_pad { (0.0, 1.0) } else { angle.sin_cos() };
        let length = (outer.width() as f64 / cos.abs()).min(outer.height() as f64 / sin.abs()) / 2.0;
        Spoke { root: at.apply(center), tip: at.apply(center + Point::polar(length, angle)), width }
    };
    (0..4).map(spoke).collect()
}

/// The four strokes of a pen from the middle of a pad along its axes, to `reach` beyond its land.
pub fn strokes(board: &Board, thing: &Thing, width: Nm, reach: Nm) -> Vec<Spoke> {
    let at = thing.pad.map_or_else(|| Transform::moving(thing.solid.anchor()), |pad| board.pads[pad].at);
    let (bounds, frame, _) = frame(thing);
    let outer = frame.then(&at.inverse()).around(bounds).grown(reach);
    let is_plain =
        matches!(thing.figure, Some(Figure::Flash { shape, .. }) if matches!(**shape, Shape::Rounded { .. }));
    let stroke = |(x, y): (Nm, Nm)| {
        let whole = Spoke { root: at.offset, tip: at.apply(Point::new(x, y)), width };
        if is_plain {
            return whole;
        }
        let start = whole.root + (whole.tip - whole.root).resized(reach as f64);
        Spoke { tip: start, ..whole }.past(&thing.solid, reach)
    };
    [(outer.max.x, 0), (0, outer.max.y), (outer.min.x, 0), (0, outer.min.y)].map(stroke).to_vec()
}

/// A pad's box in its own frame, that frame, and whether it is round.
fn frame(thing: &Thing) -> (Bounds, Transform, bool) {
    match thing.figure {
        Some(Figure::Flash { shape, at }) => (Shape::bounds(shape), *at, shape.diameter().is_some()),
        _ => {
            let bounds = thing.solid.bounds();
            (bounds, Transform::IDENTITY, bounds.width() == bounds.height())
        }
    }
}

/// A spoke along a line that the designer drew from within the pad to beyond its gap.
fn drawn(pad: &Solid, one: Point, other: Point, width: Nm, reach: Nm) -> Option<Spoke> {
    let is_inside = |point: Point| pad.gap_to(&[point], 1).is_some();
    let (root, end) = if is_inside(one) { (one, other) } else { (other, one) };
    let start = Spoke { root, tip: root + (end - root).resized((5 * UM) as f64), width };
    let spoke = start.past(pad, reach);
    let crosses_gap = round(end.distance(root)) + reach / 2 >= round(spoke.tip.distance(root));
    (is_inside(root) && !is_inside(end) && crosses_gap).then_some(spoke)
}
