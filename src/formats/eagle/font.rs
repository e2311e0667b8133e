//! The sizes of Eagle's two stroke fonts, measured on its plots. Our own glyphs are fitted into them.

use super::Version;
use super::values::listed;
use crate::formats::common::cells::Cell;
use crate::formats::common::xml::Element;
use crate::geometry::{Nm, Point, round};

const FIRST_WITH_NEW_FONT: Version = Version(8, 2);
/// Widths count in sixths of a capital's height.
const CAPITAL: f64 = 6.0;
const TAIL: f64 = 2.0;
/// The old font advances by so much of the text's size for each sixth, and leaves two between glyphs.
const OLD_STEP: f64 = 0.1535;
/// Glyphs of the old font that are not four wide.
const OLD_WIDTHS: [(&str, f64); 4] = [("!|'", 0.0), (".,:;", 1.0), ("Iil()[]`", 2.0), ("fjkt\"{}", 3.0)];
/// Glyphs of the new font with their width, and their advance as a share of the text's size.
const NEW_SIZES: [(&str, f64, f64); 1] = [("i", 0.3, 0.387)];
const NEW_USUAL: (f64, f64) = (3.3, 0.88);

#[derive(Clone, Copy)]
pub enum Font {
    Old,
    New,
}

impl Font {
    pub fn of(drawing: Element, version: Version) -> Self {
        let keeps_old = listed(drawing, "settings", "setting").any(|setting| setting.is("keepoldvectorfont", "yes"));
        if keeps_old || version < FIRST_WITH_NEW_FONT { Self::Old } else { Self::New }
    }

    /// The cell of a glyph at the origin, and its advance. A text's size includes its pen.
    pub fn cell(self, character: char, size: Nm, pen: Nm) -> (Cell, Nm) {
        let (width, advance) = match self {
            Self::Old => {
                let width = OLD_WIDTHS.iter().find(|(glyphs, _)| glyphs.contains(character)).map_or(4.0, |own| own.1);
                (width, (width + 2.0) * OLD_STEP)
            }
            Self::New => NEW_SIZES.iter().find(|own| own.0.contains(character)).map_or(NEW_USUAL, |own| (own.1, own.2)),
        };
        let height = (size - pen).max(0);
        let sixths = |count: f64| round(height as f64 * count / CAPITAL);
        let cell = Cell { origin: Point::new(pen / 2, pen / 2), width: sixths(width), height, depth: sixths(TAIL) };
        (cell, round(size as f64 * advance))
    }
}
