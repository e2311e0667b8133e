//! The sizes of Eagle's two stroke fonts, measured on its plots. Our own glyphs are fitted into them.

use super::Version;
use super::values::listed;
use crate::formats::common::cells::Cell;
use crate::formats::common::xml::Element;
use crate::geometry::{Nm, Point, round};

const FIRST_WITH_NEW_FONT: Version = Version(8, 2);
/// Sizes of glyphs count in sixths of a capital's height.
const CAPITAL: f64 = 6.0;
const TAIL: f64 = 2.0;
/// The glyphs that have a tail.
const HANGING: &str = "gjpqy,;_µ";
/// The share of a text's size that it advances for each sixth.
const STEP: f64 = 0.1535;

const OLD: Sizes =
    Sizes { widths: &[("!|'", 0.0), (".,:;", 1.0), ("Iilt()[]`", 2.0), ("fjkr\"{}", 3.0)], usual_width: 4.0, gap: 2.0 };
const NEW: Sizes = Sizes {
    widths: &[
        ("i.,:;!|'", 0.3),
        (" l", 0.6),
        ("Ij()[]`", 1.3),
        ("Jfrt\"{}", 1.8),
        ("CEFL_/abcdeghknopqsuvxyz", 2.7),
        ("AMVXYmw+-=<>", 3.8),
        ("W@%", 5.0),
    ],
    usual_width: 3.3,
    gap: 2.5,
};

struct Sizes {
    widths: &'static [(&'static str, f64)],
    /// Of all other glyphs.
    usual_width: f64,
    /// After each glyph, the last one too.
    gap: f64,
}

#[derive(Clone, Copy)]
pub struct Font {
    sizes: &'static Sizes,
    /// The board shows every text in it.
    is_always_shown: bool,
}

impl Font {
    pub fn of(drawing: Element, version: Version) -> Self {
        let is_set = |name: &str| listed(drawing, "settings", "setting").any(|setting| setting.is(name, "yes"));
        let is_old = is_set("keepoldvectorfont") || version < FIRST_WITH_NEW_FONT;
        Self { sizes: if is_old { &OLD } else { &NEW }, is_always_shown: is_set("alwaysvectorfont") }
    }

    /// Eagle plots every text in this font. One that it shows in another keeps pours out of its whole box.
    pub fn is_on_screen(self, text: Element) -> bool {
        self.is_always_shown || text.is("font", "vector")
    }

    /// The cell of a glyph at the origin, and its advance. A text's size includes its pen.
    pub fn cell(self, character: char, size: Nm, pen: Nm) -> (Cell, Nm) {
        let width = self
            .sizes
            .widths
            .iter()
            .find(|(glyphs, _)| glyphs.contains(character))
            .map_or(self.sizes.usual_width, |own| own.1);
        let height = (size - pen).max(0);
        let sixths = |count: f64| round(height as f64 * count / CAPITAL);
        let depth = if HANGING.contains(character) { sixths(TAIL) } else { 0 };
        let cell = Cell { origin: Point::new(pen / 2, pen / 2), width: sixths(width), height, depth };
        (cell, round(size as f64 * STEP * (width + self.sizes.gap)))
    }
}
