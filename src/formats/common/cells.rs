//! Stroke fonts that no free font matches: each of our glyphs is fitted into the room that the original's takes.

use crate::geometry::font::cached_glyph;
use crate::geometry::{Nm, Path, Point};

/// The box that the centre lines of one glyph stay in.
#[derive(Clone, Copy)]
pub struct Cell {
    /// The left end of its baseline.
    pub origin: Point,
    pub width: Nm,
    /// Of a capital. Nothing stands higher.
    pub height: Nm,
    /// How far a tail may hang below the baseline.
    pub depth: Nm,
}

impl Cell {
    /// A character that the font lacks is added to `missing`, and drawn as a question mark.
    pub fn draw(self, character: char, missing: &mut impl Extend<char>) -> Vec<Path> {
        self.strokes(character).unwrap_or_else(|| {
            missing.extend([character]);
            self.strokes('?').unwrap_or_default()
        })
    }

    /// The strokes of a character, as wide as the cell. `None` if the font lacks it.
    fn strokes(self, character: char) -> Option<Vec<Path>> {
        /// A dot or a stem is not made wider than this many times its own width.
        const MOST_STRETCH: f64 = 1.5;
        let glyph = cached_glyph(character)?;
        let (mut left, mut right, mut bottom, mut top) = (f64::MAX, f64::MIN, 0.0_f64, 1.0_f64);
        for &(x, y) in glyph.strokes.iter().flatten() {
            (left, right, bottom, top) = (left.min(x), right.max(x), bottom.min(y), top.max(y));
        }
        let (width, height) = (self.width as f64, self.height as f64);
        let across = (width / (right - left)).min(MOST_STRETCH * height);
        let (up, down) = (height / top, (self.depth as f64 / bottom.abs()).min(height));
        let place = |&(x, y): &(f64, f64)| {
            let rise = y * if y < 0.0 { down } else { up };
            self.origin + Point::rounded(width / 2.0 + (x - (left + right) / 2.0) * across, rise)
        };
        Some(glyph.strokes.iter().map(|stroke| Path::polyline(stroke.iter().map(place).collect())).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, MM};

    const CELL: Cell = Cell { origin: Point::new(10 * MM, MM), width: 4 * MM, height: 6 * MM, depth: MM };

    fn bounds(character: char) -> Bounds {
        CELL.strokes(character).unwrap_or_default().iter().map(Path::bounds).collect()
    }

    #[test]
    fn a_capital_fills_its_cell() {
        assert_eq!(bounds('H'), Bounds { min: CELL.origin, max: Point::new(14 * MM, 7 * MM) });
    }

    #[test]
    fn no_character_leaves_its_cell() {
        let room = Bounds { min: Point::new(10 * MM, 0), max: Point::new(14 * MM, 7 * MM) };
        for character in ('!'..='~').chain('¡'..='ÿ').filter(|&character| !bounds(character).is_empty()) {
            assert!(room.encloses(bounds(character)), "{character}");
        }
    }
}
