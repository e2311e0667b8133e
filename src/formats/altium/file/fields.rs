//! The bytes of a table: numbers, blocks, and the fields of one block. All are little-endian.

use encoding_rs::UTF_16LE;

use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, MIL, Nm, Point, round};

/// In nanometres.
pub const UNIT: f64 = MIL as f64 / 10_000.0;

/// A metric length is stored to the nearest unit. This gives the designer's 0.3 mm back, and not 0.299999 mm.
pub fn length(units: f64) -> Nm {
    const STEP: f64 = 100.0;
    let exact = units * UNIT;
    let tidy = (exact / STEP).round() * STEP;
    round(if (tidy - exact).abs() <= UNIT { tidy } else { exact })
}

/// The board's origin, in units. All places are read relative to it, as Altium shows and plots them.
#[derive(Clone, Copy, Default)]
pub struct Origin(pub f64, pub f64);

impl Origin {
    pub fn point(self, x: f64, y: f64) -> Point {
        Point::new(length(x - self.0), length(y - self.1))
    }
}

/// Ends at the first NUL, after which a field of fixed size holds rubbish.
pub fn wide_text(bytes: &[u8]) -> String {
    let text = UTF_16LE.decode_without_bom_handling(bytes).0;
    text.split('\0').next().unwrap_or_default().to_owned()
}

pub struct Stream<'a>(&'a [u8]);

impl<'a> Stream<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(cut_short)
    }

    pub fn count(&mut self) -> Result<usize> {
        Ok(Fields(self.take(4)?).count(0))
    }

    /// A length, and so many bytes.
    pub fn block(&mut self) -> Result<&'a [u8]> {
        let length = self.count()?;
        self.take(length)
    }

    /// A block that has at least so many bytes.
    pub fn fields(&mut self, least: usize) -> Result<Fields<'a>> {
        let bytes = self.block()?;
        if bytes.len() < least { Err(cut_short()) } else { Ok(Fields(bytes)) }
    }

    /// Each binary record begins with its type.
    pub fn expect_type(&mut self, expected: u8) -> Result<()> {
        match self.take(1)?[0] {
            found if found == expected => Ok(()),
            found => Err(Error::new(format_args!("it is of type {found}, not {expected}"))),
        }
    }
}

fn cut_short() -> Error {
    Error::new("it is cut short")
}

/// Blocks grow from version to version. A field beyond the end of an older one reads as zero.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn has(self, at: usize) -> bool {
        at < self.0.len()
    }

    pub fn from(self, at: usize) -> &'a [u8] {
        self.0.get(at..).unwrap_or_default()
    }

    pub fn array<const N: usize>(self, at: usize) -> [u8; N] {
        self.from(at).first_chunk().copied().unwrap_or([0; N])
    }

    pub fn byte(self, at: usize) -> u8 {
        self.array::<1>(at)[0]
    }

    pub fn flag(self, at: usize) -> bool {
        self.byte(at) != 0
    }

    pub fn word(self, at: usize) -> u16 {
        u16::from_le_bytes(self.array(at))
    }

    pub fn count(self, at: usize) -> usize {
        u32::from_le_bytes(self.array(at)) as usize
    }

    pub fn integer(self, at: usize) -> i32 {
        i32::from_le_bytes(self.array(at))
    }

    pub fn length(self, at: usize) -> Nm {
        length(self.integer(at).into())
    }

    pub fn size(self, at: usize) -> Point {
        Point::new(self.length(at), self.length(at + 4))
    }

    pub fn point(self, at: usize, origin: Origin) -> Point {
        origin.point(self.integer(at).into(), self.integer(at + 4).into())
    }

    /// An angle, or a coordinate in units.
    pub fn real(self, at: usize) -> Result<f64> {
        match f64::from_le_bytes(self.array(at)) {
            real if real.abs() <= f64::from(i32::MAX) => Ok(real),
            real => Err(Error::new(format_args!("the number {real:.3e} is out of range"))),
        }
    }

    pub fn angle(self, at: usize) -> Result<Angle> {
        self.real(at).map(Angle::from_degrees)
    }
}
