//! Thermal reliefs: rings and frames that are broken by gaps. The symbol is the clearance, so a gap is a spoke.

use std::f64::consts::SQRT_2;

use super::name::Name;
use super::standard::{frame, ring, stadium_frame, without};
use crate::geometry::{
    Angle, Bounds, Corner, Figure, Nm, Operation, Path, Point, Region, Shape, Transform, combine, round,
};

struct Thermal {
    width: Nm,
    height: Nm,
    wall: Nm,
    /// Of each gap, counter-clockwise from the right.
    directions: Vec<Angle>,
    gap: Nm,
}

/// `None` if the name is not that of a thermal, with sound parameters.
pub fn shape(name: &Name<'_>) -> Option<Shape> {
    let ([width, second], count, first) = (name.sizes()?, name.count(3)?, name.number(2)?);
    let (height, wall) = match (name.family, name.number_count()) {
        ("thr" | "ths" | "s_ths" | "s_tho" | "s_thr" | "sr_ths", 5) if second < width => (width, (width - second) / 2),
        ("rc_ths" | "rc_tho" | "o_ths" | "oblong_ths", 6) => (second, name.size(5)?),
        _ => return None,
    };
    let directions = (0..count).map(|number| Angle::from_degrees(first + 360.0 * number as f64 / count as f64));
    let thermal = Thermal { width, height, wall, directions: directions.collect(), gap: name.size(4)? };
    match (name.family, &name.options[..]) {
        ("s_ths" | "rc_ths", _) => Some(thermal.broken(frame(width, height, wall, name.corners()?)?, true)),
        ("ths" | "o_ths", []) | ("oblong_ths", ["r"]) => {
            Some(thermal.broken(stadium_frame(width, height, wall)?, false))
        }
        ("oblong_ths", ["s"]) => Some(thermal.broken(frame(width, height, wall, [Corner::Square; 4])?, true)),
        ("sr_ths", []) => Some(thermal.broken(ring(Shape::rectangle(width, width), Shape::circle(second))?, false)),
        ("thr", []) => thermal.round_ended(),
        ("s_tho" | "rc_tho", []) => thermal.open_cornered(),
        ("s_thr", []) => thermal.bars(),
        _ => None,
    }
}

fn is_diagonal(direction: Angle) -> bool {
    (direction + Angle::from_degrees(45.0)).quarter_turns().is_some()
}

impl Thermal {
    /// In a rectangle, a diagonal gap goes through the corner and not the middle.
    fn broken(&self, whole: Shape, has_corners: bool) -> Shape {
        without(whole, &self.directions.iter().map(|&own| self.gap_towards(own, has_corners)).collect::<Vec<_>>())
    }

    fn gap_towards(&self, direction: Angle, has_corners: bool) -> Figure {
        let (length, mut start) = (self.width + self.height, Point::ORIGIN);
        if has_corners && is_diagonal(direction) {
            let (corner, side) = (self.corner(direction, 0), self.width.min(self.height) / 2);
            start = corner - Point::new(side * corner.x.signum(), side * corner.y.signum());
        }
        let bar = Bounds::around([Point::new(0, -self.gap / 2), Point::new(length, self.gap / 2)]);
        Figure::Fill(Region::polygon(bar.corners()).transformed(&Transform::new(start, direction, false)))
    }

    /// The corner that a diagonal points to, of a rectangle that lies `inset` inside the outer one.
    fn corner(&self, direction: Angle, inset: Nm) -> Point {
        let (sin, cos) = direction.sin_cos();
        Point::new((self.width / 2 - inset) * cos.signum() as Nm, (self.height / 2 - inset) * sin.signum() as Nm)
    }

    /// The ends of neighbouring pieces are the gap apart.
    fn round_ended(&self) -> Option<Shape> {
        if self.directions.is_empty() {
            return stadium_frame(self.width, self.height, self.wall);
        }
        let radius = (self.width - self.wall) as f64 / 2.0;
        let (half_gap, pitch) = (
            libm::asin((self.gap + self.wall) as f64 / 2.0 / radius).to_degrees(),
            360.0 / self.directions.len() as f64,
        );
        let piece = |&direction: &Angle| {
            let [start, end] =
                [half_gap, pitch - half_gap].map(|own| Point::polar(radius, direction + Angle::from_degrees(own)));
            let mut path = Path::new(start);
            path.arc_to(end, Point::ORIGIN, false);
            Figure::Stroke { path, width: self.wall }
        };
        (2.0 * half_gap + 0.01 < pitch).then(|| united(&self.directions.iter().map(piece).collect::<Vec<_>>()))
    }

    /// A diagonal gap takes the whole corner, and the bars end square, the gap apart at their inner corners.
    fn open_cornered(&self) -> Option<Shape> {
        let inset = self.wall + round(self.gap as f64 / SQRT_2);
        let cut = |&direction: &Angle| match is_diagonal(direction) {
            true => {
                let block = Bounds::around([self.corner(direction, inset), self.corner(direction, -self.wall)]);
                Figure::Fill(Region::polygon(block.corners()))
            }
            false => self.gap_towards(direction, true),
        };
        let whole = frame(self.width, self.height, self.wall, [Corner::Square; 4])?;
        Some(without(whole, &self.directions.iter().map(cut).collect::<Vec<_>>()))
    }

    /// Four lines with round ends, which are the gap apart.
    fn bars(&self) -> Option<Shape> {
        let middle = (self.width - self.wall) / 2;
        let reach = middle - round((self.gap + self.wall) as f64 / SQRT_2);
        let top = Figure::Stroke {
            path: Path::line(Point::new(-reach, middle), Point::new(reach, middle)),
            width: self.wall,
        };
        let turns = [0.0, 90.0, 180.0, 270.0].map(|angle| Transform::turning(Angle::from_degrees(angle)));
        let is_defined = reach >= 0 && self.directions.len() == 4 && is_diagonal(self.directions[0]);
        is_defined.then(|| united(&turns.map(|turn| top.transformed(&turn))))
    }
}

fn united(figures: &[Figure]) -> Shape {
    Shape::Custom(combine(figures, Operation::Union, []))
}
