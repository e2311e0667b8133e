//! Property blocks: `|KEY=VALUE|…`.

use foldhash::HashMap;

use super::container::in_record;
use super::fields::{Origin, Stream, UNIT, length};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, Length, Nm, Point, parse_decimal};
use crate::source::decode;

/// Before a key whose twin is in the author's code page.
const IN_UTF_8: &str = "%UTF8%";

#[derive(Clone, Default)]
pub struct Properties {
    /// By the key in capitals.
    values: HashMap<String, String>,
    /// The table and the record's index, unless the block is only a part of a record.
    place: Option<(&'static str, usize)>,
}

impl Properties {
    pub fn parse(bytes: &[u8]) -> Self {
        let mut values = HashMap::default();
        for pair in bytes.split(|&byte| byte == b'|' || byte == 0) {
            let Some(middle) = memchr::memchr(b'=', pair) else { continue };
            let key = String::from_utf8_lossy(&pair[..middle]).trim().to_ascii_uppercase();
            let value = || decode(&pair[middle + 1..]).trim().to_owned();
            match key.strip_prefix(IN_UTF_8) {
                Some(key) => drop(values.insert(key.to_owned(), value())),
                None => drop(values.entry(key).or_insert_with(value)),
            }
        }
        Self { values, place: None }
    }

    pub fn read(stream: &mut Stream) -> Result<Self> {
        /// The top byte holds flags.
        const LENGTH_BITS: usize = 0xFF_FFFF;
        let length = stream.count()? & LENGTH_BITS;
        let block = stream.take(length)?;
        if !block.contains(&b'=') {
            return Err(Error::new("it holds no properties"));
        }
        Ok(Self::parse(block))
    }

    /// Reads the records of a table, each of which then knows its place.
    pub fn reader(table: &'static str) -> impl FnMut(&mut Stream) -> Result<Self> {
        let mut indexes = 0..;
        move |stream| Ok(Self { place: indexes.next().map(|index| (table, index)), ..Self::read(stream)? })
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        match self.place {
            Some((table, index)) => in_record(table, index, &Error::new(cause)),
            None => Error::new(cause),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.values.contains_key(key)
    }

    /// Empty if it is absent.
    pub fn text(&self, key: &str) -> &str {
        self.values.get(key).map_or("", String::as_str)
    }

    pub fn is(&self, key: &str, word: &str) -> bool {
        self.text(key).eq_ignore_ascii_case(word)
    }

    pub fn flag(&self, key: &str) -> bool {
        self.is(key, "TRUE")
    }

    /// `None` also for a negative one, which stands for none.
    pub fn index(&self, key: &str) -> Option<usize> {
        self.text(key).parse().ok()
    }

    /// The values of `M0`, `M1` and so on.
    pub fn list<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = &'a str> {
        (0..).map_while(move |index| self.values.get(&format!("{prefix}{index}")).map(String::as_str))
    }

    /// Zero if it is absent.
    pub fn number(&self, key: &str) -> Result<f64> {
        match self.text(key) {
            "" => Ok(0.0),
            text => parse_decimal(text).ok_or_else(|| self.error(format_args!("{key} is no number: {text:.40}"))),
        }
    }

    pub fn angle(&self, key: &str) -> Result<Angle> {
        self.number(key).map(Angle::from_degrees)
    }

    /// A length such as `12.5mil`, in the file's units. Zero if it is absent.
    pub fn units(&self, key: &str) -> Result<f64> {
        let text = self.text(key);
        let number = text.trim_end_matches(char::is_alphabetic);
        let unit = Length::of_unit(if number == text { "mil" } else { &text[number.len()..] });
        match parse_decimal(number.trim()).zip(unit).map(|(number, unit)| number * unit as f64 / UNIT) {
            _ if text.is_empty() => Ok(0.0),
            Some(units) if units.abs() <= f64::from(u32::MAX) => Ok(units),
            _ => Err(self.error(format_args!("{key} is no length: {text:.40}"))),
        }
    }

    pub fn length(&self, key: &str) -> Result<Nm> {
        self.units(key).map(length)
    }

    pub fn point(&self, x: &str, y: &str, origin: Origin) -> Result<Point> {
        Ok(origin.point(self.units(x)?, self.units(y)?))
    }
}
