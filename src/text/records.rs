//! What the formats of one record per line share: fields between blanks.

use std::borrow::Cow;
use std::fmt;

use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, MAX_COORDINATE, MM, Nm, Point, parse_decimal, round};

/// The lines that are not blank, with their numbers, whichever of the three line ends they have.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines.map(|line| line.trim_matches(is_blank))).filter(|(_, line)| !line.is_empty())
}

/// DOS ends a file with a control character.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

/// A line of at least one field.
pub struct Record<'a> {
    pub line: usize,
    fields: Vec<Cow<'a, str>>,
}

impl<'a> Record<'a> {
    /// Splits a line from [`lines`]. A field with blanks stands in quotes, among which `\"` is a quote.
    pub fn split((line, text): (usize, &'a str)) -> Result<Self> {
        let (mut fields, mut rest) = (Vec::new(), text);
        while !rest.is_empty() {
            let end = match rest.strip_prefix('"') {
                Some(quoted) => {
                    let end = closing_quote(quoted).ok_or_else(|| {
                        Error::new("a quoted text does not end on its line").at_line(line).help("add the closing \"")
                    })?;
                    let field = &quoted[..end];
                    fields.push(if field.contains("\\\"") { field.replace("\\\"", "\"").into() } else { field.into() });
                    end + 2
                }
                None => {
                    let end = rest.find(is_blank).unwrap_or(rest.len());
                    fields.push(rest[..end].into());
                    end
                }
            };
            rest = rest[end..].trim_start_matches(is_blank);
        }
        Ok(Self { line, fields })
    }

    /// Splits a line in which quotes mean nothing.
    pub fn plain((line, text): (usize, &'a str)) -> Self {
        Self { line, fields: text.split_ascii_whitespace().map(Cow::from).collect() }
    }

    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error::new(cause).at_line(self.line)
    }

    pub fn get(&self, index: usize) -> Option<&str> {
        self.fields.get(index).map(|field| &**field)
    }

    /// A field in capitals; empty if there is none.
    pub fn word(&self, index: usize) -> String {
        self.get(index).unwrap_or_default().to_ascii_uppercase()
    }

    pub fn is(&self, index: usize, word: &str) -> bool {
        self.get(index).is_some_and(|field| field.eq_ignore_ascii_case(word))
    }

    /// The fields from one on, for a free text that its writer did not quote.
    pub fn rest(&self, index: usize) -> String {
        self.fields.get(index..).unwrap_or_default().join(" ")
    }

    /// `what` names the field in a message, as in "the diameter".
    pub fn text(&self, index: usize, what: &str) -> Result<&str> {
        self.get(index).ok_or_else(|| self.error(format_args!("the record ends before {what}")))
    }

    pub fn choice<T: Copy>(&self, index: usize, what: &str, choices: &[(&str, T)]) -> Result<T> {
        let text = self.text(index, what)?;
        let chosen = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
        chosen.map(|choice| choice.1).ok_or_else(|| {
            let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
            self.error(format_args!("{what} is \"{text}\"")).help(format_args!("expected {}", words.join(", ")))
        })
    }

    pub fn number(&self, index: usize, what: &str) -> Result<f64> {
        let text = self.text(index, what)?;
        parse_decimal(text).ok_or_else(|| self.error(format_args!("{what} is \"{text}\", which is not a number")))
    }

    pub fn angle(&self, index: usize) -> Result<Angle> {
        self.number(index, "the rotation").map(Angle::from_degrees)
    }

    /// `unit` is in nanometres.
    pub fn length(&self, index: usize, what: &str, unit: f64) -> Result<Nm> {
        let length = self.number(index, what)? * unit;
        if length.abs() > MAX_COORDINATE as f64 {
            let error = self.error(format_args!("{what} is beyond the limit of {} mm", MAX_COORDINATE / MM));
            return Err(error.help("check the file's units"));
        }
        Ok(round(length))
    }

    /// A length that cannot be negative.
    pub fn size(&self, index: usize, what: &str, unit: f64) -> Result<Nm> {
        match self.length(index, what, unit)? {
            ..0 => Err(self.error(format_args!("{what} is negative"))),
            size => Ok(size),
        }
    }

    pub fn point(&self, index: usize, unit: f64) -> Result<Point> {
        Ok(Point::new(self.length(index, "X", unit)?, self.length(index + 1, "Y", unit)?))
    }
}

/// The first quote that ends a field. Writers leave quotes inside a text unescaped, and end names in a backslash.
fn closing_quote(text: &str) -> Option<usize> {
    let ends_field = |at: usize| text[at + 1..].chars().next().is_none_or(is_blank);
    let is_escaped = |at: usize| {
        let rest = &text[at + 1..];
        text[..at].ends_with('\\') && rest.find('"').is_some_and(|next| !rest[..next].ends_with(is_blank))
    };
    text.match_indices('"').map(|(at, _)| at).find(|&at| ends_field(at) && !is_escaped(at))
}

/// Many writers give the path of their own design file.
pub fn board_name(given: &str) -> &str {
    let name = given.rsplit(['/', '\\']).next().unwrap_or(given);
    let is_extension =
        |end: &str| ["brd", "emn", "pcb", "kicad_pcb", "pcbdoc"].iter().any(|known| end.eq_ignore_ascii_case(known));
    name.rsplit_once('.').filter(|(_, end)| is_extension(end)).map_or(name, |(stem, _)| stem)
}

/// A user's text on one line.
pub fn one_line(text: &str) -> String {
    text.replace(|character: char| is_blank(character), " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fields(line: &str) -> Vec<String> {
        Record::split((1, line)).unwrap().fields.into_iter().map(Cow::into_owned).collect()
    }

    #[test]
    fn an_empty_field_keeps_later_fields_in_their_places() {
        assert_eq!(fields("LOGO \"\"\tNOREFDES"), ["LOGO", "", "NOREFDES"]);
    }

    #[test]
    fn a_backslash_escapes_a_quote_unless_it_ends_the_name() {
        assert_eq!(fields(r#""5\" disk" "5\"""#), ["5\" disk", "5\""]);
        assert_eq!(fields(r#""C\S\" "W\E\""#), [r"C\S\", r"W\E\"]);
    }
}
