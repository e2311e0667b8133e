//! An element's attributes as words and numbers, with errors that name the element and its line.

use super::Element;
use crate::diagnostics::Result;
use crate::geometry::{Angle, parse_decimal};

impl<'a> Element<'a> {
    pub fn require(self, name: &str) -> Result<&'a str> {
        self.get(name).ok_or_else(|| self.error(format_args!("lacks its `{name}`")).help("export the design again"))
    }

    /// Enumerations are matched whatever their letter case.
    pub fn is(self, name: &str, word: &str) -> bool {
        self.get(name).is_some_and(|value| value.trim().eq_ignore_ascii_case(word))
    }

    pub fn word(self, name: &str) -> String {
        self.get(name).unwrap_or_default().trim().to_ascii_uppercase()
    }

    /// The meaning of an enumerated attribute; the first choice is the default.
    pub fn choice<T: Copy>(self, name: &str, choices: &[(&str, T)]) -> Result<T> {
        let Some(value) = self.get(name) else { return Ok(choices[0].1) };
        choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(value.trim())).map(|choice| choice.1).ok_or_else(
            || {
                let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
                self.error(format_args!("has {name}=\"{value}\""))
                    .help(format_args!("expected one of {}", words.join(", ")))
            },
        )
    }

    pub fn flag(self, name: &str) -> Result<bool> {
        self.choice(name, &[("false", false), ("true", true), ("0", false), ("1", true)])
    }

    pub fn number(self, name: &str) -> Result<Option<f64>> {
        let parse = |text: &str| {
            parse_decimal(text).ok_or_else(|| self.error(format_args!("has {name}=\"{text}\", which is not a number")))
        };
        self.get(name).map(parse).transpose()
    }

    pub fn angle(self, name: &str, default: f64) -> Result<Angle> {
        Ok(Angle::from_degrees(self.number(name)?.unwrap_or(default)))
    }

    pub fn count(self, name: &str, default: usize, most: usize) -> Result<usize> {
        match self.number(name)? {
            None => Ok(default),
            Some(count) if count.fract() == 0.0 && (0.0..=most as f64).contains(&count) => Ok(count as usize),
            Some(count) => {
                Err(self.error(format_args!("has {name}=\"{count}\"; it must be a whole number up to {most}")))
            }
        }
    }
}
