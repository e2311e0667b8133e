//! The commands between percent signs.

use super::aperture::Aperture;
use super::{Reader, not_gerber};
use crate::cam::numbers::{Digits, excerpt, length, number, words};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, INCH, MM, Point, Polarity};

impl Reader {
    pub(super) fn parameters(&mut self, block: &str) -> Result<()> {
        let mut commands = block.split('*').map(str::trim).filter(|command| !command.is_empty());
        while let Some(command) = commands.next() {
            if command.starts_with('T') {
                self.attributes.apply(command);
                self.plotter.lift();
            } else if let Some(name) = command.strip_prefix("AM") {
                self.macros.insert(without_blanks(name), commands.by_ref().map(str::to_owned).collect());
            } else if !command.starts_with("G04") {
                self.parameter(&without_blanks(command))?;
            }
        }
        Ok(())
    }

    fn parameter(&mut self, command: &str) -> Result<()> {
        let (code, rest) = command.split_at_checked(2).ok_or_else(|| not_gerber(command))?;
        let field = |letter: u8, default: f64| {
            words(rest).find(|word| word.0 == letter).map_or(Ok(default), |(_, digits)| number(digits))
        };
        self.plotter.lift();
        match (code, rest) {
            ("FS", _) => self.number_format(rest).ok_or_else(|| not_gerber(command))?,
            ("MO", "MM" | "IN") => self.unit = Some(if rest == "MM" { MM } else { INCH }),
            // GerbTool's.
            ("AD", "") => {}
            ("AD", _) => self.define(rest)?,
            ("AB", "") => {
                let (code, objects) = self.plotter.close_block()?;
                self.apertures.insert(code, Aperture::Block(objects.into()));
            }
            ("AB", _) => self.plotter.open_block(aperture_code(rest)?.0)?,
            ("SR", _) => {
                let step = |letter| {
                    if rest.is_empty() { Ok(0) } else { length(field(letter, 0.0)?, self.unit.unwrap_or(INCH)) }
                };
                let step = self.frame.point(Point::new(step(b'I')?, step(b'J')?))?;
                self.plotter.repeat([field(b'X', 1.0)?, field(b'Y', 1.0)?].map(|count| count.max(1.0) as u32), step)?;
            }
            ("LP", "D") => self.plotter.polarity = Polarity::Dark,
            ("LP", "C") => self.plotter.polarity = Polarity::Clear,
            ("LM", "N" | "X" | "Y" | "XY") => self.plotter.mirror = [rest.contains('X'), rest.contains('Y')],
            ("LR", _) => self.plotter.rotation = Angle::from_degrees(number(rest)?),
            ("LS", _) => self.plotter.scale = Some(factor(number(rest)?)?).filter(|&scale| scale != 1.0),
            ("IP", _) => self.frame.inverted = rest.starts_with("NEG"),
            ("IR", _) => self.frame.rotation = Angle::from_degrees(number(rest)?),
            ("OF" | "IO", _) => {
                let unit = self.unit.unwrap_or(INCH);
                self.frame.offset = Point::new(length(field(b'A', 0.0)?, unit)?, length(field(b'B', 0.0)?, unit)?);
            }
            ("MI" | "SF", _) => {
                for (scale, axis) in self.frame.scale.iter_mut().zip(*b"AB") {
                    *scale = match code {
                        "MI" => scale.copysign(0.5 - field(axis, 0.0)?),
                        _ => factor(field(axis, 1.0)?)?.copysign(*scale),
                    };
                }
            }
            // Names, and settings of the plotter that leave the image as it is.
            ("IN" | "LN" | "AS" | "IC" | "IJ" | "PF", _) => {}
            ("MO" | "LP" | "LM", _) => return Err(not_gerber(command)),
            _ => self.unknown.push(excerpt(command)),
        }
        Ok(())
    }

    fn number_format(&mut self, text: &str) -> Option<()> {
        let has = |letter: u8| words(text).any(|word| word.0 == letter);
        let axis = |letter: u8| match words(text).find(|word| word.0 == letter)?.1.as_bytes() {
            &[whole @ b'0'..=b'9', decimals @ b'0'..=b'9'] => {
                Some(Digits { whole: whole - b'0', decimals: decimals - b'0', from_left: has(b'T') })
            }
            _ => None,
        };
        (self.digits, self.incremental) = (Some([axis(b'X')?, axis(b'Y')?]), has(b'I'));
        Some(())
    }

    fn define(&mut self, text: &str) -> Result<()> {
        let (code, rest) = aperture_code(text)?;
        let (name, values) = rest.split_once(',').unwrap_or((rest, ""));
        let values: Vec<f64> =
            values.split(['X', 'x']).filter(|value| !value.is_empty()).map(number).collect::<Result<_>>()?;
        let (unit, usage) = (self.unit()?, self.attributes.usage());
        let aperture = match self.macros.get(name) {
            Some(body) => {
                self.plotter.spend(body.iter().map(|primitive| primitive.len() as u64).sum())?;
                Aperture::of_regions(super::macros::expand(body, &values, unit)?, usage)
            }
            None => Aperture::standard(name, &values, unit, usage)?,
        };
        self.apertures.insert(code, aperture);
        Ok(())
    }
}

fn without_blanks(text: &str) -> String {
    text.chars().filter(|&c| c > ' ').collect()
}

fn factor(value: f64) -> Result<f64> {
    let is_sane = (1e-3..=1e3).contains(&value);
    if is_sane { Ok(value) } else { Err(Error::new(format_args!("the scale {value} is not between 0.001 and 1000"))) }
}

/// Splits `D10C,0.5` into 10 and the rest.
fn aperture_code(text: &str) -> Result<(u32, &str)> {
    let digits = text.strip_prefix('D').unwrap_or_default();
    let (code, rest) = digits.split_at(digits.bytes().take_while(u8::is_ascii_digit).count());
    Ok((code.parse().map_err(|_| not_gerber(text))?, rest))
}
