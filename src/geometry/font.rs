//! Stroke lettering from the NewStroke font (Vladimir Uryvaev, CC0).

use std::sync::OnceLock;

use vector_text_core::Renderer;
use vector_text_newstroke::NewstrokeRenderer;

use super::{Figure, Nm, Path, Point};

/// Font units in the height of a capital.
const CAPITAL: f64 = 21.0;
/// Font units count downwards, and the baseline is here.
const BASELINE: f64 = 9.0;
/// The renderer's table ends here, and it does not check.
const TABLE_END: char = '\u{27FF}';
/// The renderer widens these to hold their dot or accent; in the font they are as wide as their base.
const ACCENTED: [(char, &str); 8] =
    [('ı', "iĩīĭįǐі"), ('ȷ', "jĵǰј"), ('I', "ÎÏĨĪĬĮİǏΪЇ"), ('A', "Ą"), ('a', "ą"), ('D', "ÐĐ"), ('d', "đ"), ('u', "ų")];
/// Font units by which these belong higher than the renderer puts them.
const RAISED: [(i8, &str); 5] = [(13, "ª²³¹º"), (14, "¡¿э"), (16, "↓"), (21, "Э"), (-11, "~")];
/// Signs that the font lacks, and the letters that they stand for.
const SPELLED: [(char, &str); 13] = [
    ('¼', "1/4"),
    ('½', "1/2"),
    ('¾', "3/4"),
    ('\u{2126}', "Ω"),
    ('\u{212A}', "K"),
    ('\u{212B}', "Å"),
    ('℃', "°C"),
    ('℉', "°F"),
    ('№', "No"),
    ('™', "TM"),
    ('…', "..."),
    ('ď', "d'"),
    ('ľ', "l'"),
];

/// In units of a capital's height, from the left end of the baseline.
pub struct Glyph {
    pub strokes: Vec<Vec<(f64, f64)>>,
    pub advance: f64,
}

/// [`glyph`], built once.
pub fn cached_glyph(character: char) -> Option<&'static Glyph> {
    static GLYPHS: [OnceLock<Option<Glyph>>; TABLE_END as usize] = [const { OnceLock::new() }; TABLE_END as usize];
    GLYPHS.get(character as usize)?.get_or_init(|| glyph(character)).as_ref()
}

pub fn glyph(character: char) -> Option<Glyph> {
    if let Some((_, parts)) = SPELLED.iter().find(|(sign, _)| *sign == character) {
        let mut whole = Glyph { strokes: Vec::new(), advance: 0.0 };
        for part in parts.chars().filter_map(glyph) {
            let advance = part.advance;
            whole.strokes.extend(part.moved(whole.advance, 0.0).strokes);
            whole.advance += advance;
        }
        return Some(whole);
    }
    let rise = RAISED.iter().find(|(_, signs)| signs.contains(character)).map_or(0, |(rise, _)| *rise);
    let drawn = rendered(character)?.moved(0.0, f64::from(rise) / CAPITAL);
    let base = ACCENTED.iter().find(|(_, letters)| letters.contains(character)).and_then(|(base, _)| rendered(*base));
    let Some(base) = base else { return Some(drawn) };
    // An accented letter's strokes begin with those of its base.
    let shift = base.strokes.first()?.first()?.0 - drawn.strokes.first()?.first()?.0;
    Some(Glyph { advance: base.advance, ..drawn.moved(shift, 0.0) })
}

impl Glyph {
    fn moved(mut self, right: f64, up: f64) -> Self {
        self.strokes.iter_mut().flatten().for_each(|point| *point = (point.0 + right, point.1 + up));
        self
    }
}

fn rendered(character: char) -> Option<Glyph> {
    if character >= TABLE_END {
        return None;
    }
    // The renderer gives no metrics: the advance is how far the character pushes a bar that follows it.
    let bar = NewstrokeRenderer::render_text("|", ());
    let both = NewstrokeRenderer::render_text(&format!("{character}|"), ());
    let (own, pushed) = both.split_at(both.len().checked_sub(bar.len())?);
    let advance = f64::from(pushed.first()?.x - bar.first()?.x) / CAPITAL;
    let strokes = own.chunk_by(|_, next| next.pen).map(|stroke| {
        stroke.iter().map(|point| (f64::from(point.x) / CAPITAL, (BASELINE - f64::from(point.y)) / CAPITAL)).collect()
    });
    (advance > 0.0 || !own.is_empty()).then(|| Glyph { strokes: strokes.collect(), advance })
}

/// One line of text from the origin, which is the left end of its baseline.
#[derive(Default)]
pub struct Lettering {
    pub paths: Vec<Path>,
    pub advance: Nm,
    /// Characters that the font lacks; each is drawn as a question mark.
    pub missing: Vec<char>,
}

impl Lettering {
    pub fn new(text: &str, width: Nm, height: Nm) -> Self {
        let mut line = Self::default();
        for character in text.chars() {
            let found = cached_glyph(character);
            line.missing.extend(found.is_none().then_some(character));
            let Some(glyph) = found.or_else(|| cached_glyph('?')) else { continue };
            let place =
                |&(x, y): &(f64, f64)| Point::rounded(line.advance as f64 + x * width as f64, y * height as f64);
            let paths: Vec<Path> =
                glyph.strokes.iter().map(|stroke| Path::polyline(stroke.iter().map(place).collect())).collect();
            line.paths.extend(paths);
            line.advance += super::round(glyph.advance * width as f64);
        }
        line
    }

    pub fn strokes(self, pen: Nm) -> impl Iterator<Item = Figure> {
        self.paths.into_iter().map(move |path| Figure::Stroke { path, width: pen })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, MM};

    #[test]
    fn a_capital_stands_on_the_baseline_at_the_height_asked_for() {
        let bounds: Bounds = Lettering::new("H", MM, 2 * MM).paths.iter().map(Path::bounds).collect();
        assert_eq!((bounds.min.y, bounds.max.y), (0, 2 * MM));
    }

    #[test]
    fn a_dot_does_not_widen_its_letter() {
        let stem = |letter| glyph(letter).map(|glyph| (glyph.advance, (glyph.strokes[0][0].0 * CAPITAL).round()));
        assert_eq!(stem('i'), Some((10.0 / CAPITAL, 5.0)));
    }

    #[test]
    fn superscripts_and_turned_letters_stand_above_the_baseline() {
        let bounds: Bounds = Lettering::new("²³Ээ~", MM, MM).paths.iter().map(Path::bounds).collect();
        assert!(bounds.min.y == 0 && bounds.max.y < 4 * MM / 3, "{bounds:?}");
    }

    #[test]
    fn the_ohm_sign_is_an_omega() {
        assert_eq!(Lettering::new("\u{2126}", MM, MM).paths, Lettering::new("\u{3A9}", MM, MM).paths);
    }

    #[test]
    fn missing_glyphs_are_named() {
        assert_eq!(Lettering::new("10 kΩ 電", MM, MM).missing, ['電']);
    }
}
