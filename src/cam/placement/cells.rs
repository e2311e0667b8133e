//! The cells of a placement list: coordinates, angles and sides.

use crate::board::{Mount, Side};
use crate::cam::numbers::excerpt;
use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, Length, MIL, MM, Nm, Point, may_count_thousands, parse_decimal};
use crate::text::normal;
use crate::text::table::key;

/// Two metres in the finest unit, micrometres.
const LARGEST: f64 = 2e6;

/// With a minus sign however it was typed.
fn signed(text: &str) -> String {
    let text = normal(text).replace(['−', '–'], "-");
    match text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(amount) => format!("-{amount}"),
        None => text,
    }
}

/// The number, and the unit that follows it. OrCAD's `m` is a mil.
pub fn coordinate(text: &str) -> Option<(f64, Option<Nm>)> {
    let text = signed(text);
    let number = text.trim_end_matches(|letter: char| !letter.is_ascii_digit() && letter != '.');
    let unit = match text[number.len()..].trim() {
        "" => None,
        "m" => Some(MIL),
        name => Some(Length::of_unit(name)?),
    };
    Some((parse_decimal(number).filter(|number| number.abs() <= LARGEST)?, unit))
}

/// Eagle puts an `R` before it.
pub fn angle(text: &str) -> Option<Angle> {
    let text = signed(text).to_lowercase();
    let number = ["°", "degrees", "deg", ""].iter().find_map(|unit| text.strip_suffix(unit))?;
    parse_decimal(number.trim_start_matches('r')).filter(|degrees| degrees.abs() <= 720.0).map(Angle::from_degrees)
}

/// A side's own name, or a layer's that holds it: `TopLayer`, `L8-BOTTOM`, `B.Cu`.
pub fn side(text: &str) -> Option<Side> {
    let word = key(text);
    let has = |parts: &[&str]| parts.iter().any(|part| word.contains(part));
    match word.as_str() {
        "t" | "f" | "fcu" | "顶层" => Some(Side::Top),
        "b" | "bcu" | "底层" => Some(Side::Bottom),
        _ if has(&["bot", "back", "secondary", "solder", "unten"]) => Some(Side::Bottom),
        _ if has(&["top", "front", "primary", "component", "oben"]) => Some(Side::Top),
        _ => None,
    }
}

/// In a column that asks whether the part is mirrored.
pub fn mirrored(text: &str) -> Option<Side> {
    match key(text).as_str() {
        "" | "no" | "n" | "false" | "0" => Some(Side::Top),
        "m" | "yes" | "y" | "true" | "1" | "mirror" | "mirrored" => Some(Side::Bottom),
        _ => side(text),
    }
}

pub fn mount(text: &str) -> Option<Mount> {
    match key(text).as_str() {
        "smd" | "smt" => Some(Mount::Surface),
        "th" | "tht" | "pth" | "pressfit" => Some(Mount::ThroughHole),
        _ => None,
    }
}

pub fn is_not(text: &str, what: &str, line: usize) -> Error {
    let help = "mend the row, or set the file to \"ignore\" under [input.files]";
    match text {
        "" => Error::new(format_args!("the row lacks {what}")),
        _ => Error::new(format_args!("\"{}\" is not {what}", excerpt(text))),
    }
    .at_line(line)
    .help(help)
}

/// Reads the points of one list, and brings them to one unit: the first that the list states.
#[derive(Default)]
pub struct Points {
    pub unit: Option<Nm>,
    /// The first number that could count thousands, with its line.
    grouped: Option<(String, usize)>,
    /// For the comma and the point: some number has it where it parts no thousands.
    has_decimals: [bool; 2],
    /// Numbers from 100 to 999 without decimals, which a list that groups thousands has many of.
    hundreds: usize,
}

impl Points {
    /// `units` are those of the two headings.
    pub fn read(&mut self, texts: [&str; 2], units: [Option<Nm>; 2], line: usize) -> Result<Point> {
        Ok(Point::rounded(self.length(texts[0], units[0], line)?, self.length(texts[1], units[1], line)?))
    }

    fn length(&mut self, text: &str, heading: Option<Nm>, line: usize) -> Result<f64> {
        let (number, own) = coordinate(text).ok_or_else(|| is_not(text, "a coordinate", line))?;
        self.note_separators(text, number, line);
        let unit = own.or(heading);
        self.unit = self.unit.or(unit);
        let factor = unit.zip(self.unit).map_or(1.0, |(own, common)| own as f64 / common as f64);
        Ok(number * factor * MM as f64)
    }

    fn note_separators(&mut self, text: &str, number: f64, line: usize) {
        let digits = text.trim_matches(|letter: char| !letter.is_ascii_digit());
        if may_count_thousands(&digits.replace('.', ",")) {
            self.grouped.get_or_insert_with(|| (text.to_owned(), line));
        } else if digits.contains([',', '.']) {
            self.has_decimals[usize::from(digits.contains('.'))] = true;
        } else if (100.0..1000.0).contains(&number.abs()) {
            self.hundreds += 1;
        }
    }

    /// Refuses `1,611` among whole numbers such as `784`.
    pub fn finish(self) -> Result<Option<Nm>> {
        match self.grouped {
            Some((text, line)) if !self.has_decimals[usize::from(text.contains('.'))] && self.hundreds > 1 => {
                let cause = format!("\"{}\" could be thousands or decimals", excerpt(&text));
                Err(Error::new(cause).at_line(line).help("save the list without separators of thousands"))
            }
            _ => Ok(self.unit),
        }
    }
}
