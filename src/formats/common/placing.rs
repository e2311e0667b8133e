//! Placing what a library defines, within limits that a hostile file cannot multiply its way around.

use std::cell::Cell;

use crate::geometry::{Figure, MAX_COORDINATE, Shape, Transform};

/// The most vertices that one board may expand to through references.
pub const MAX_VERTICES: usize = 40_000_000;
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
        let bounds = figure.bounds();
        let reach = bounds.corners().iter().map(|corner| corner.length()).fold(0.0, f64::max);
        if !bounds.is_empty() && reach * self.scale + self.at.offset.length() > (8 * MAX_COORDINATE) as f64 {
            return None;
        }
        let figure = if self.scale == 1.0 { figure } else { figure.scaled(self.scale) };
        Some(figure.transformed(&self.at))
    }
}

/// Counts what references expand to.
#[derive(Default)]
pub struct Budget(Cell<usize>);

impl Budget {
    /// Counts one reference and its figures. False once [`MAX_VERTICES`] is passed.
    pub fn allows(&self, figures: &[Figure]) -> bool {
        // A figure takes the memory of about ten vertices.
        const FIGURE: usize = 10;
        let vertices = |figure: &Figure| match figure {
            Figure::Stroke { path, .. } => path.points().len(),
            Figure::Fill(region) => region.paths().map(|path| path.points().len()).sum(),
            Figure::Flash { shape, .. } => match &**shape {
                Shape::Custom(regions) => regions.iter().map(|region| region.outer().points().len()).sum(),
                Shape::Rounded { .. } => 0,
            },
        };
        self.0.set(self.0.get() + FIGURE + figures.iter().map(|figure| FIGURE + vertices(figure)).sum::<usize>());
        self.0.get() <= MAX_VERTICES
    }
}
