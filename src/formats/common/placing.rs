//! Placing what a library defines, at a scale that a hostile file cannot multiply out of range.

use crate::geometry::{Bounds, Figure, MAX_COORDINATE, Transform};

pub const MAX_SCALE: f64 = 100_000.0;

/// Scale, mirror, turn, move.
#[derive(Clone, Copy)]
pub struct Placing {
    pub at: Transform,
    pub scale: f64,
}

impl Placing {
    pub const NONE: Self = Self::by(Transform::IDENTITY);

    pub const fn by(at: Transform) -> Self {
        Self { at, scale: 1.0 }
    }

    /// This placing, followed by `outer`.
    pub fn then(&self, outer: &Self) -> Self {
        let limit = (16 * MAX_COORDINATE) as f64 / self.at.offset.length().max(1.0);
        let at = Transform::new(self.at.offset.scaled(outer.scale.min(limit)), self.at.angle(), self.at.is_mirrored());
        Self { at: at.then(&outer.at), scale: self.scale * outer.scale }
    }

    /// `None` if the figure would reach far beyond any board.
    pub fn place(&self, figure: Figure) -> Option<Figure> {
        if self.scale == 1.0 && self.at == Transform::IDENTITY {
            return Some(figure);
        }
        if !self.keeps_in_reach(figure.bounds()) {
            return None;
        }
        let figure = if self.scale == 1.0 { figure } else { figure.scaled(self.scale) };
        Some(figure.transformed(&self.at))
    }

    pub fn keeps_in_reach(&self, bounds: Bounds) -> bool {
        let reach = bounds.corners().iter().map(|corner| corner.length()).fold(0.0, f64::max);
        bounds.is_empty() || reach * self.scale + self.at.offset.length() <= (8 * MAX_COORDINATE) as f64
    }
}
