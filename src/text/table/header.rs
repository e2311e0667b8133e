//! Finds a table's header, and the column and unit that each heading names.

use std::cmp::Reverse;

use super::records::Record;
use crate::diagnostics::nearest;
use crate::geometry::Length;
use crate::text::normal;

pub const DEGREES: [&str; 4] = ["", "°", "deg", "degrees"];

/// Titles and notes may precede the header by this many rows.
pub const MAX_TITLE_ROWS: usize = 50;

/// The column that any table may have, for the unit of each row's lengths.
pub const UNIT: &str = "unit";

/// A column that a reader wants. Headings match whatever their letter case, blanks, punctuation and unit.
#[derive(Clone, Copy)]
pub struct Column {
    /// The name that rows are asked for, then its synonyms.
    names: &'static [&'static str],
    need: Need,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Required,
    Optional,
    Ignored,
}

impl Column {
    pub const NOTE: Self = Self::ignored(&["note", "notes", "remark"]);

    pub const fn required(names: &'static [&'static str]) -> Self {
        Self { names, need: Need::Required }
    }

    pub const fn optional(names: &'static [&'static str]) -> Self {
        Self { names, need: Need::Optional }
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// `word` is a [`key`].
    pub fn has_name(&self, word: &str) -> bool {
        self.names.iter().any(|name| key(name) == word)
    }

    /// For the user's own eyes: neither read nor warned of.
    pub const fn ignored(names: &'static [&'static str]) -> Self {
        Self { names, need: Need::Ignored }
    }
}

/// A wanted column as one file has it.
pub struct Found {
    column: Column,
    pub index: usize,
    /// What follows the name in the heading, in small letters; it need not be a unit that we know.
    unit: String,
}

pub struct Header {
    /// Only CSV has one.
    pub delimiter: Option<u8>,
    pub record: Record,
    found: Vec<Found>,
    /// A line above the header that names another unit than millimetres, and that unit.
    pub unit_in_title: Option<(usize, String)>,
}

impl Header {
    /// The row that names most of the columns, if any names one.
    pub fn find(records: impl Iterator<Item = Record>, delimiter: Option<u8>, columns: &[Column]) -> Option<Self> {
        let first: Vec<Record> = records.take(MAX_TITLE_ROWS).collect();
        let candidate = |record: &Record| Self {
            delimiter,
            found: matching(record, columns),
            record: record.clone(),
            unit_in_title: None,
        };
        let header = first.iter().map(candidate).filter(|own| !own.found.is_empty()).min_by_key(Self::rank)?;
        let mut titles = first.iter().take_while(|title| title.line < header.record.line);
        let unit_in_title =
            titles.find_map(|title| Some((title.line, unit_in(&title.cells().collect::<Vec<_>>().join(" "))?)));
        Some(Self { unit_in_title, ..header })
    }

    /// The least is the likeliest.
    pub fn rank(&self) -> impl Ord + use<> {
        (Reverse(self.count()), self.record.is_note(), self.record.line)
    }

    /// Of the wanted columns that it has.
    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// A required column that it has not.
    pub fn lacking(&self, columns: &[Column]) -> Option<&'static str> {
        let required = columns.iter().filter(|column| column.need == Need::Required);
        required.map(Column::name).find(|name| self.found(name).is_none())
    }

    pub fn found(&self, column: &str) -> Option<&Found> {
        self.found.iter().find(|found| found.column.names[0] == column)
    }

    pub fn unit(&self, column: &str) -> &str {
        self.found(column).map_or("", |found| &found.unit)
    }

    pub fn indexes_read(&self) -> impl Iterator<Item = usize> {
        self.found.iter().filter(|found| found.column.need != Need::Ignored).map(|found| found.index)
    }

    /// Each heading that nobody wants, with the end of a message about it.
    pub fn unused(&self, columns: &[Column]) -> impl Iterator<Item = (&str, String)> {
        let titles = self.record.cells().enumerate();
        let unused =
            titles.filter(|(index, title)| !title.is_empty() && self.found.iter().all(|own| own.index != *index));
        unused.map(|(_, title)| match nearest(title, columns.iter().map(|column| column.names[0])) {
            Some(name) if self.found(name).is_some() => (title, format!(", since another one is \"{name}\"")),
            Some(name) => (title, format!("; is it meant to be \"{name}\"?")),
            None => (title, String::new()),
        })
    }
}

fn matching(record: &Record, columns: &[Column]) -> Vec<Found> {
    let headings: Vec<Heading> = record.cells().map(Heading::new).collect();
    let find = |column: &Column| {
        let candidates = column.names.iter().map(|name| key(name)).flat_map(|name| {
            let found = move |(index, heading): (usize, &Heading)| {
                Some(Found { column: *column, index, unit: heading.unit_after(&name)?.to_owned() })
            };
            headings.iter().enumerate().filter_map(found)
        });
        candidates.min_by_key(|found| !is_unit(&found.unit))
    };
    columns.iter().chain([&Column::optional(&[UNIT, "units"])]).filter_map(find).collect()
}

/// `Offset X (mil)` is `offsetxmil`, and in two parts `offsetx` and `mil`.
struct Heading {
    whole: String,
    name: String,
    brackets: String,
}

impl Heading {
    /// A bare inch mark counts as if it stood in brackets.
    fn new(title: &str) -> Self {
        let title = normal(title).to_lowercase();
        let (name, brackets) = title.split_at(title.find(['(', '[', '"']).unwrap_or(title.len()));
        let brackets = brackets.trim_matches(['(', ')', '[', ']', '.', ':', '*', ' ']).to_owned();
        Self { whole: key(&title), name: key(name), brackets }
    }

    /// `None` if this is not the heading of that name.
    fn unit_after(&self, name: &str) -> Option<&str> {
        if self.name == name {
            return Some(bare_unit(&self.brackets));
        }
        self.whole.strip_prefix(name).map(bare_unit).filter(|ending| is_unit(ending))
    }
}

/// Without the "in" of "in mm".
fn bare_unit(text: &str) -> &str {
    text.strip_prefix("in").map(str::trim).filter(|rest| !rest.is_empty() && is_unit(rest)).unwrap_or(text)
}

fn is_unit(text: &str) -> bool {
    DEGREES.contains(&text) || Length::of_unit(text).is_some()
}

/// As in "Heights in mil", "Unit = inches" and "Offsets (um)", but not in "100 mil headers".
fn unit_in(title: &str) -> Option<String> {
    let title = normal(title).to_lowercase().replace(['(', '['], " in ");
    let words: Vec<&str> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let states_unit = |pair: &&[&str]| {
        let is_another = !matches!(pair[1], "mm" | "in") && Length::of_unit(pair[1]).is_some();
        is_another && matches!(pair[0], "in" | "unit" | "units" | "used" | "are")
    };
    words.windows(2).find(states_unit).map(|pair| pair[1].to_owned())
}

/// A name without letter case, blanks and punctuation.
pub fn key(name: &str) -> String {
    // Every field of every part comes through here.
    if name.is_ascii() {
        let mut word = String::with_capacity(name.len());
        word.extend(name.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| char::from(byte.to_ascii_lowercase())));
        return word;
    }
    normal(name).chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
