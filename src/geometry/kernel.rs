//! The only door to the polygon kernel.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::integer::OverlayInt;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use super::{Area, Nm, Operation, Point, Polygon, Ring};

/// Within this of the origin the kernel can work in 32 bits, which is a quarter faster.
const NARROW: Nm = (1 << 30) - 1;
/// From here on the kernel's grid beats its plain list. Its own choice in between, a tree, is slower than either.
const MANY_VERTICES: usize = 4_000;

/// Which points the rings of an operand cover.
#[derive(Clone, Copy)]
pub enum Winding {
    NonZero,
    Positive,
}

pub fn solve(subject: &[&Ring], operation: Operation, clip: &[&Ring], winding: Winding) -> Area {
    let rules = (
        match operation {
            Operation::Union => OverlayRule::Union,
            Operation::Difference => OverlayRule::Difference,
            Operation::Intersection => OverlayRule::Intersect,
        },
        match winding {
            Winding::NonZero => FillRule::NonZero,
            Winding::Positive => FillRule::Positive,
        },
    );
    if subject.iter().chain(clip).copied().flatten().all(|point| point.x.abs().max(point.y.abs()) < NARROW) {
        solve_in(subject, clip, rules, |length| length as i32)
    } else {
        solve_in(subject, clip, rules, |length| length)
    }
}

fn solve_in<I: OverlayInt + Into<Nm>>(
    subject: &[&Ring],
    clip: &[&Ring],
    (rule, fill): (OverlayRule, FillRule),
    narrow: impl Fn(Nm) -> I,
) -> Area {
    let count = subject.iter().chain(clip).map(|ring| ring.len()).sum();
    let mut overlay = Overlay::new(count);
    overlay.solver = if count < MANY_VERTICES { Solver::LIST } else { Solver::FRAG };
    for (rings, role) in [(subject, ShapeType::Subject), (clip, ShapeType::Clip)] {
        for ring in rings {
            overlay.add_path_iter(ring.iter().map(|point| IntPoint::new(narrow(point.x), narrow(point.y))), role);
        }
    }
    let ring =
        |contour: Vec<IntPoint<I>>| contour.iter().map(|point| Point::new(point.x.into(), point.y.into())).collect();
    overlay.overlay(rule, fill).into_iter().map(|shape| Polygon(shape.into_iter().map(ring).collect())).collect()
}
