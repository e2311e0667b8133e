//! `fonts/standard`, which every job must have, though none of ours has a text record.

use std::fmt::Write;

use crate::geometry::font::glyph;

/// The height of a capital, in inches.
const HEIGHT: f64 = 0.3;

pub fn standard() -> String {
    let mut text = format!("XSIZE {:.6}\nYSIZE {HEIGHT:.6}\nOFFSET 0.000000\n", 1.25 * HEIGHT);
    for (letter, glyph) in ('!'..='~').filter_map(|letter| Some((letter, glyph(letter)?))) {
        let _ = writeln!(text, "CHAR {letter}");
        for pair in glyph.strokes.iter().flat_map(|stroke| stroke.windows(2)) {
            let [from, to] =
                [pair[0], pair[1]].map(|(x, y)| format!("{:.6} {:.6}", (x - glyph.advance / 2.0) * HEIGHT, y * HEIGHT));
            let _ = writeln!(text, "LINE {from} {to} P R 0.012000");
        }
        text.push_str("ECHAR\n");
    }
    text
}
