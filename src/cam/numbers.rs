//! Numbers and coordinate words, as fab files write them.

use crate::diagnostics::{Error, Result};
use crate::geometry::{MAX_COORDINATE, MM, Nm, round};

/// A number of `unit`s as a length, if it is one that a board can have.
pub fn length(number: f64, unit: Nm) -> Result<Nm> {
    let nanometres = number * unit as f64;
    if nanometres.abs() <= MAX_COORDINATE as f64 {
        return Ok(round(nanometres));
    }
    let cause = format!("{} mm is beyond the limit of ±{} mm", nanometres / MM as f64, MAX_COORDINATE / MM);
    Err(Error::new(cause).help("check the file's unit and number format"))
}

pub fn number(text: &str) -> Result<f64> {
    let parsed = text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    parsed.ok_or_else(|| Error::new(format_args!("\"{}\" is not a number", excerpt(text))))
}

/// Enough of a text to find it again.
pub fn excerpt(text: &str) -> String {
    text.trim().chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Splits `X10Y-2.5D01` into its letters, each with the number behind it.
pub fn words(text: &str) -> impl Iterator<Item = (u8, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let letter = rest.chars().next()?;
        let tail = &rest[letter.len_utf8()..];
        let (digits, next) = tail.split_at(tail.bytes().position(|b| b.is_ascii_alphabetic()).unwrap_or(tail.len()));
        rest = next;
        Some((u8::try_from(letter).unwrap_or(b'?').to_ascii_uppercase(), digits))
    })
}

/// How coordinates without a decimal point are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits {
    pub whole: u8,
    pub decimals: u8,
    /// Trailing zeros are left out, so that digits count from the left.
    pub from_left: bool,
}

impl Digits {
    pub fn length(self, text: &str, unit: Nm) -> Result<Nm> {
        const POWERS: [f64; 10] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
        let Ok(count) = text.parse::<i64>() else { return length(number(text)?, unit) };
        let given = text.trim_start_matches(['+', '-']).len();
        let left_out = if self.from_left { usize::from(self.whole + self.decimals).saturating_sub(given) } else { 0 };
        length(count as f64 * 10u64.pow(left_out as u32) as f64 / POWERS[usize::from(self.decimals)], unit)
    }
}

impl std::fmt::Display for Digits {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.from_left {
            write!(f, "read with {} digits before the point", self.whole)
        } else {
            write!(f, "read with {} decimals", self.decimals)
        }
    }
}
