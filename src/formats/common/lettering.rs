//! Text that a format gives by the box it fills.

use crate::geometry::font::Lettering;
use crate::geometry::{Bounds, Figure, MM, Transform};

/// The longest text that is drawn.
pub const MAX_CHARACTERS: usize = 10_000;

/// A line of text at any scale.
pub struct Typeset {
    pub figures: Vec<Figure>,
    pub extent: Bounds,
    /// Characters that the font lacks.
    pub missing: Vec<char>,
}

impl Typeset {
    /// In the built-in stroke font.
    pub fn stroked(text: &str) -> Self {
        let mut lettering = Lettering::new(text, MM, MM);
        let missing = std::mem::take(&mut lettering.missing);
        let figures: Vec<Figure> = lettering.strokes(MM / 8).collect();
        Self { extent: figures.iter().map(Figure::bounds).collect(), figures, missing }
    }

    /// As large as the frame allows, in its lower left corner.
    pub fn fitted(&self, frame: Bounds) -> Vec<Figure> {
        let (width, height) = (self.extent.width() as f64, self.extent.height() as f64);
        if width <= 0.0 || height <= 0.0 {
            return Vec::new();
        }
        let scale = (frame.width() as f64 / width).min(frame.height() as f64 / height);
        let place = Transform::moving(frame.min - self.extent.min.scaled(scale));
        self.figures.iter().map(|figure| figure.scaled(scale).transformed(&place)).collect()
    }
}
