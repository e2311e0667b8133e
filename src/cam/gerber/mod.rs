//! Reads a Gerber file: the current specification, and the deprecated forms that are still met.

mod allowance;
mod aperture;
mod contour;
mod frame;
mod image;
mod macros;
mod parameters;
mod plotter;
#[cfg(test)]
mod tests;

use foldhash::HashMap;

use super::attributes::{self, Attributes};
use super::numbers::{Digits, excerpt, words};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Nm, Point};
pub use allowance::Allowance;
use aperture::Aperture;
use frame::Frame;
pub use image::{Drawn, Image};
use plotter::{Curve, Plotter};

#[derive(Default)]
struct Reader {
    plotter: Plotter,
    attributes: Attributes,
    macros: HashMap<String, Vec<String>>,
    apertures: HashMap<u32, Aperture>,
    /// For X and for Y.
    digits: Option<[Digits; 2]>,
    unit: Option<Nm>,
    incremental: bool,
    frame: Frame,
    /// In the file's own coordinates.
    position: Point,
    /// A bare coordinate repeats it.
    operation: Option<u32>,
    complete: bool,
    sources: Vec<String>,
    unknown: Vec<String>,
}

pub fn read(text: &str) -> Result<Image> {
    read_within(text, &Allowance::for_file())
}

/// For one of several files that share an allowance.
pub fn read_within(text: &str, allowance: &Allowance) -> Result<Image> {
    let mut reader = Reader::default();
    reader.plotter.allowance = allowance.clone();
    let mut rest = text;
    while !reader.complete {
        rest = rest.trim_ascii_start();
        let line = |rest: &str| text[..text.len() - rest.len()].matches('\n').count() + 1;
        let extended = rest.strip_prefix('%');
        let body = extended.unwrap_or(rest);
        let Some(end) = memchr::memchr(if extended.is_some() { b'%' } else { b'*' }, body.as_bytes()) else { break };
        let done = if extended.is_some() { reader.parameters(&body[..end]) } else { reader.command(&body[..end]) };
        done.map_err(|error| error.at_line(line(rest)))?;
        rest = &body[end + 1..];
    }
    let placement = reader.frame.placement();
    Ok(Image {
        objects: reader.plotter.finish(&placement)?,
        role: attributes::role(&reader.attributes.function),
        negative: reader.attributes.negative,
        inverted: reader.frame.inverted,
        complete: reader.complete,
        sources: reader.sources,
        unknown: reader.unknown,
    })
}

impl Reader {
    fn command(&mut self, text: &str) -> Result<()> {
        let short_comment = || text.strip_prefix("G4").filter(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
        if let Some(comment) = text.strip_prefix("G04").or_else(short_comment) {
            self.attributes.apply_comment(comment);
            self.sources.extend(comment.trim().strip_prefix("Layer:").map(|source| source.trim().to_owned()));
            return Ok(());
        }
        if text.bytes().any(|byte| byte <= b' ') {
            return self.command(&text.chars().filter(|&c| c > ' ').collect::<String>());
        }
        let (mut given, mut operation) = ([None; 4], None);
        for (letter, digits) in words(text) {
            let code = || digits.parse::<u32>().map_err(|_| not_gerber(text));
            match letter {
                b'X' => given[0] = Some(self.coordinate(digits, 0)?),
                b'Y' => given[1] = Some(self.coordinate(digits, 1)?),
                b'I' => given[2] = Some(self.coordinate(digits, 0)?),
                b'J' => given[3] = Some(self.coordinate(digits, 1)?),
                b'D' if code()? < 4 => operation = Some(code()?),
                b'D' => self.select(code()?),
                b'G' => self.mode(code()?, text)?,
                b'M' => self.complete |= code()? != 1,
                b'N' => drop(code()?),
                _ => return Err(not_gerber(text)),
            }
        }
        if operation.is_some() || given.iter().any(Option::is_some) {
            self.operation = operation.or(self.operation);
            self.operate(given)?;
        }
        Ok(())
    }

    fn mode(&mut self, code: u32, text: &str) -> Result<()> {
        match code {
            1 | 10..=12 => self.plotter.curve = Curve::Line,
            2 | 3 => self.plotter.curve = Curve::Arc { clockwise: code == 2 },
            36 => self.plotter.begin_region(),
            37 => self.plotter.end_region(&self.attributes),
            70 => self.unit = Some(crate::geometry::INCH),
            71 => self.unit = Some(crate::geometry::MM),
            74 | 75 => self.plotter.single_quadrant = code == 74,
            90 | 91 => self.incremental = code == 91,
            0 | 54 | 55 => {}
            _ => return Err(not_gerber(text)),
        }
        Ok(())
    }

    /// GerbTool selects an aperture that it has not defined, and then draws only regions.
    fn select(&mut self, code: u32) {
        self.plotter.select(self.apertures.get(&code).cloned().unwrap_or(Aperture::Undefined(code)));
    }

    fn unit(&self) -> Result<Nm> {
        self.unit.ok_or_else(|| Error::new("the file does not state its unit (%MO)").help(EXPORT_AGAIN))
    }

    fn coordinate(&self, text: &str, axis: usize) -> Result<Nm> {
        let Some(digits) = self.digits else {
            return Err(Error::new("the file does not state its number format (%FS)").help(EXPORT_AGAIN));
        };
        digits[axis].length(text, self.unit()?)
    }

    fn operate(&mut self, [x, y, i, j]: [Option<Nm>; 4]) -> Result<()> {
        let base = if self.incremental { self.position } else { Point::ORIGIN };
        self.position =
            Point::new(x.map_or(self.position.x, |x| base.x + x), y.map_or(self.position.y, |y| base.y + y));
        let to = self.frame.point(self.position)?;
        match self.operation {
            Some(1) => {
                let offset = self.frame.point(Point::new(i.unwrap_or(0), j.unwrap_or(0)))?;
                self.plotter.draw(to, offset, &self.frame, &self.attributes)
            }
            Some(3) => self.plotter.flash(to, &self.attributes),
            _ => {
                self.plotter.move_to(to, &self.attributes);
                Ok(())
            }
        }
    }
}

const EXPORT_AGAIN: &str = "export it again as RS-274X or Gerber X2, with the apertures in the file";

fn undefined(code: u32) -> Error {
    Error::new(format_args!("aperture D{code} is used, but not defined")).help(EXPORT_AGAIN)
}

fn not_gerber(text: &str) -> Error {
    Error::new(format_args!("\"{}\" is no Gerber command", excerpt(text))).help("the file is damaged; export it again")
}
