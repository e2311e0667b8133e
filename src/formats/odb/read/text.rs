//! Texts, and the job's stroke fonts.

use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;

use super::features::{Reader, orientation};
use super::files::{Files, folder_name};
use super::syntax;
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::common::lettering::MAX_CHARACTERS;
use crate::formats::common::pen::{self, End};
use crate::geometry::{Bounds, Figure, INCH, MIL, MM, Nm, Path, Point, Transform, font, to_mm};
use crate::text::records::Record;

/// In metric files too.
const PEN_UNIT: f64 = (12 * MIL) as f64;

pub struct Text<'a> {
    font: String,
    at: Transform,
    /// The advance, and the height of a capital with its stroke.
    size: Point,
    pen: Nm,
    words: &'a str,
    /// It starts at the corner of its own strokes, and not of the font's.
    starts_at_ink: bool,
    pub attributes: &'a str,
}

impl<'a> Text<'a> {
    pub fn read((line, text): (usize, &'a str), unit: f64) -> Result<Self> {
        let [before, words, after] = syntax::quoted(text).ok_or_else(|| Error::new("the text is not between two '"))?;
        let (record, (version, attributes)) = (Record::plain((line, before)), syntax::split((line, after)));
        let (at, field) = orientation(&record, 5, record.point(1, unit)?)?;
        if words.len() > MAX_CHARACTERS {
            return Err(Error::new(format_args!("the text is beyond the limit of {MAX_CHARACTERS} characters")));
        }
        Ok(Self {
            font: folder_name(record.text(3, "the font")?)?,
            at,
            size: Point::new(record.size(field, "the width", unit)?, record.size(field + 1, "the height", unit)?),
            pen: record.size(field + 2, "the stroke", PEN_UNIT)?,
            words,
            starts_at_ink: version.is(0, "0"),
            attributes,
        })
    }
}

/// What `$$STEP` and `$$LAYER` stand for.
#[derive(Clone, Copy, Default)]
pub struct Variables<'a> {
    pub step: &'a str,
    pub layer: &'a str,
}

#[derive(Default)]
pub struct Fonts(Mutex<HashMap<String, Arc<Font>>>);

#[derive(Default)]
struct Font {
    size: Point,
    /// Added to each advance.
    spacing: Nm,
    glyphs: HashMap<char, Vec<(Point, Point, End)>>,
    is_substitute: bool,
}

impl Fonts {
    pub fn draw(&self, text: &Text<'_>, reader: Reader<'_>, warnings: &mut Warnings) -> Result<Vec<Figure>> {
        let font = self.font(&text.font, reader.library.files)?;
        if font.is_substitute {
            warnings.add("font", format_args!("the job lacks its font {}; the text is drawn in fabgen's", text.font));
        }
        let room = |size: Nm, own: Nm| (size - text.pen).max(0) as f64 / own as f64;
        let scale = (room(text.size.x, font.size.x), room(text.size.y, font.size.y));
        let advance = text.size.x as f64 + font.spacing as f64 * scale.0;
        let words = filled_in(text, reader, warnings);
        // Finding the origin looks at every line.
        let count = words.chars().filter_map(|letter| font.glyphs.get(&letter)).map(Vec::len).sum();
        reader.library.budget.reserve(count, 0).map_err(|excess| Error::new(format_args!("the text {excess}")))?;
        let (origin, mut lines) = (font.origin(&words), Vec::new());
        for (place, letter) in words.chars().enumerate().filter(|(_, own)| *own != ' ') {
            let Some(glyph) = font.glyphs.get(&letter) else {
                warnings
                    .add("missing-glyph", format_args!("the font {} has no {letter:?}; it is left blank", text.font));
                continue;
            };
            let placed = |point: Point| {
                let own = point - origin;
                let [x, y] = [own.x as f64 * scale.0 + place as f64 * advance, own.y as f64 * scale.1];
                // A damaged font must not carry a line out of the range of numbers.
                Point::rounded(x.clamp(-1e12, 1e12), y.clamp(-1e12, 1e12))
            };
            lines.extend(glyph.iter().map(|&(from, to, end)| (Path::line(placed(from), placed(to)), end)));
        }
        let ink = lines.iter().map(|(path, _)| path.bounds()).collect::<Bounds>();
        let corner = if text.starts_at_ink { ink.min } else { Point::ORIGIN };
        let at = Transform::moving(Point::new(text.pen / 2, text.pen / 2) - corner);
        let drawn = |(path, end): (Path, End)| pen::stroke(path.transformed(&at.then(&text.at)), text.pen, end);
        Ok(lines.into_iter().flat_map(drawn).collect())
    }

    fn font(&self, name: &str, files: &Files) -> Result<Arc<Font>> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !known.contains_key(name) {
            let font = files.read(&format!("fonts/{name}"), |text, _| Font::parse(text))?;
            known.insert(name.to_owned(), font.unwrap_or_else(Font::substitute).into());
        }
        Ok(known[name].clone())
    }
}

impl Font {
    /// Only its proportions count, so any unit will do.
    fn parse(text: &str) -> Result<Self> {
        let (mut font, mut letter, unit) = (Self::default(), None, INCH as f64);
        for line in syntax::lines(text) {
            let record = Record::plain(line);
            match (record.word(0).as_str(), letter) {
                ("XSIZE", _) => font.size.x = record.size(1, "XSIZE", unit)?,
                ("YSIZE", _) => font.size.y = record.size(1, "YSIZE", unit)?,
                ("OFFSET", _) => font.spacing = record.length(1, "OFFSET", unit)?,
                ("CHAR", _) => letter = Some(record.get(1).and_then(|own| own.chars().next()).unwrap_or(' ')),
                ("LINE", Some(letter)) => {
                    let end = if record.is(6, "S") { End::Square } else { End::Round };
                    font.glyphs.entry(letter).or_default().push((record.point(1, unit)?, record.point(3, unit)?, end));
                }
                ("ECHAR", _) => letter = None,
                _ if syntax::is_heading(line.1) => {}
                (word, _) => return Err(record.error(format_args!("\"{word}\" does not belong here in a font"))),
            }
        }
        if font.size.x == 0 || font.size.y == 0 {
            return Err(Error::new("the font lacks its XSIZE or YSIZE").help(syntax::CUT_SHORT));
        }
        Ok(font)
    }

    fn substitute() -> Self {
        let mut own = Self { size: Point::new(MM * 5 / 4, MM), is_substitute: true, ..Self::default() };
        for (letter, glyph) in ('!'..='~').filter_map(|letter| Some((letter, font::glyph(letter)?))) {
            let point = |(x, y): (f64, f64)| Point::rounded((x - glyph.advance / 2.0) * MM as f64, y * MM as f64);
            let pairs = glyph.strokes.iter().flat_map(|stroke| stroke.windows(2));
            own.glyphs.insert(letter, pairs.map(|pair| (point(pair[0]), point(pair[1]), End::Round)).collect());
        }
        own
    }

    /// The left edge of the widest of these letters and a capital, on the baseline. A font's own origin is arbitrary.
    fn origin(&self, words: &str) -> Point {
        let extent =
            |letter: char| Some(Bounds::around(self.glyphs.get(&letter)?.iter().flat_map(|line| [line.0, line.1])));
        let all: Bounds = words.chars().chain(['M']).filter_map(extent).collect();
        Point::new(all.min.x, ['M', 'H', '1'].into_iter().find_map(extent).unwrap_or(all).min.y)
    }
}

/// Dates are those of the job's last saving, so that the same job gives the same files.
fn filled_in(text: &Text<'_>, reader: Reader<'_>, warnings: &mut Warnings) -> String {
    let (info, at) = (&reader.library.files.info, text.at.offset);
    let saved = reader.library.files.saved();
    let plain = [
        ("JOB", info.text("JOB_NAME").to_owned()),
        ("STEP", reader.variables.step.to_owned()),
        ("LAYER", reader.variables.layer.to_owned()),
        ("X_MM", format!("{:.3}", to_mm(at.x))),
        ("Y_MM", format!("{:.3}", to_mm(at.y))),
        ("X", format!("{:.4}", at.x as f64 / INCH as f64)),
        ("Y", format!("{:.4}", at.y as f64 / INCH as f64)),
    ];
    let mut pieces = text.words.split("$$");
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let begins = |name: &str| piece.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        if let (Some((name, pattern)), Some(saved)) = (DATES.iter().find(|(name, _)| begins(name)), saved) {
            let message = format!("\"{}\" is plotted with the date on which the job was saved", text.words);
            warnings.add("text-variable", message);
            filled += &format!("{}{}", saved.format(pattern), &piece[name.len()..]);
        } else if let Some((name, value)) = plain.iter().find(|(name, _)| begins(name) && !begins("YY")) {
            filled += &format!("{}{}", value.to_uppercase(), &piece[name.len()..]);
        } else {
            warnings.add("text-variable", format_args!("\"{}\" has a variable without a value", text.words));
            filled += &format!("$${piece}");
        }
    }
    filled
}

/// A name stands before those that it begins with.
const DATES: [(&str, &str); 12] = [
    ("DATE-MMDDYYYY", "%m/%d/%Y"),
    ("DATE-DDMMYYYY", "%d/%m/%Y"),
    ("DATE-MMDDYY", "%m/%d/%y"),
    ("DATE-DDMMYY", "%d/%m/%y"),
    ("DATE", "%m/%d/%y"),
    ("WEEK-DAY", "%A"),
    ("TIME", "%H:%M"),
    ("YYYY", "%Y"),
    ("YY", "%y"),
    ("MM", "%m"),
    ("DD", "%d"),
    ("WW", "%V"),
];
