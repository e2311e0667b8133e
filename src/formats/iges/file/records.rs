//! The 80-column records of the file's five sections.

use crate::diagnostics::{Error, Result};

const ORDER: &str = "SGDPT";

pub struct Line<'a> {
    pub data: &'a str,
    /// In the file, for messages.
    pub number: usize,
    /// On a parameter line, the pointer back to its directory entry.
    pub owner: &'a str,
}

#[derive(Default)]
pub struct Sections<'a> {
    pub global: Vec<Line<'a>>,
    pub directory: Vec<Line<'a>>,
    pub parameters: Vec<Line<'a>>,
}

/// The data, section letter and sequence number of a record. They are found from its end, since a character outside
/// ASCII shifts the columns.
pub fn split_record(record: &str) -> Option<(&str, char, usize)> {
    let record = record.trim_end_matches(|character: char| character <= ' ');
    let rest = record.trim_end_matches(|character: char| character.is_ascii_digit());
    let (number, rest) = (record[rest.len()..].parse().ok()?, rest.trim_end_matches(' '));
    let letter = rest.chars().next_back().filter(char::is_ascii_alphabetic)?;
    Some((&rest[..rest.len() - 1], letter.to_ascii_uppercase(), number))
}

impl<'a> Sections<'a> {
    pub fn split(text: &'a str) -> Result<Self> {
        let (mut sections, mut current, mut last) = (Self::default(), 0, 1);
        for (record, number) in records(text).zip(1..).filter(|(record, _)| record.chars().any(|own| own > ' ')) {
            let fail = |cause: &str| Error::new(cause).at_line(number);
            let (data, letter, sequence) = split_record(record).ok_or_else(|| {
                fail("the line does not end in a section letter and a sequence number")
                    .help("is the file cut short, or were its lines wrapped?")
            })?;
            if letter == 'C' && number == 1 {
                return Err(fail("this is the compressed form of IGES").help("export it in the fixed, 80-column form"));
            }
            current = ORDER.find(letter).filter(|&section| section >= current).ok_or_else(|| {
                fail(&format!("a line of section {letter} is out of place: the order is S, G, D, P, T"))
            })?;
            let (lines, (data, owner)) = match letter {
                'G' => (&mut sections.global, (data, "")),
                'D' => (&mut sections.directory, (data, "")),
                'P' => (&mut sections.parameters, split_owner(data)),
                _ => continue,
            };
            if letter != 'G' && sequence != lines.len() + 1 {
                return Err(fail(&format!(
                    "the line is numbered {letter}{sequence} where {letter}{} is due",
                    lines.len() + 1
                ))
                .help("pointers count lines, so none may be missing or added"));
            }
            lines.push(Line { data, number, owner });
            last = number;
        }
        if current + 1 < ORDER.len() {
            return Err(Error::new("the file is cut short: it has no Terminate section").at_line(last));
        }
        Ok(sections)
    }
}

/// Files that came from tape have no line ends at all.
fn records(text: &str) -> Box<dyn Iterator<Item = &str> + '_> {
    match text.trim_end().find(['\n', '\r']) {
        Some(_) if text.contains('\n') => Box::new(text.lines()),
        Some(_) => Box::new(text.split('\r')),
        None => Box::new(
            (0..text.len()).step_by(80).map(|start| text.get(start..text.len().min(start + 80)).unwrap_or("?")),
        ),
    }
}

/// Columns 1 to 64 of a parameter line, and the pointer in 65 to 72.
fn split_owner(data: &str) -> (&str, &str) {
    let digits = data.trim_end().trim_end_matches(|character: char| character.is_ascii_digit()).len();
    let is_aligned = data.len() == 72 || data.chars().count() == 72;
    let (data, owner) =
        data.split_at_checked(data.len().saturating_sub(8)).filter(|_| is_aligned).unwrap_or(data.split_at(digits));
    (data, owner.trim().trim_start_matches('0'))
}

impl Line<'_> {
    /// One of the nine fields of a directory line; blank is zero.
    pub fn field(&self, index: usize) -> Result<i64> {
        match self.data.get(8 * index..8 * index + 8).map(str::trim) {
            Some("") => Ok(0),
            text => text.and_then(|text| text.parse().ok()).ok_or_else(|| {
                let cause = format!(
                    "columns {} to {} of the directory entry hold no whole number",
                    8 * index + 1,
                    8 * index + 8
                );
                Error::new(cause).at_line(self.number)
            }),
        }
    }

    /// By the status field of an entry's first line.
    pub fn is_physically_dependent(&self) -> bool {
        matches!(self.data.as_bytes().get(67), Some(b'1' | b'3'))
    }
}
