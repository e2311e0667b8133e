//! What a file of tables holds, and the table on each of its sheets.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::header::{Column, Header, MAX_TITLE_ROWS};
use super::padded;
use super::records::{Record, plain_lines, records};
use super::row::Row;
use super::workbook::{self, Worksheets};
use crate::diagnostics::{Error, Result};

const DELIMITERS: [u8; 5] = *b",;\t|!";

pub enum Sheets {
    Text(String),
    Workbook(Worksheets),
}

/// The rows of one sheet, around the one that names most of the wanted columns.
pub struct Table {
    /// Names it in messages: the file, and in a workbook of several sheets its own.
    pub file: Rc<Path>,
    pub(super) header: Rc<Header>,
    /// Without the header, empty rows and comments.
    pub(super) records: Vec<Record>,
}

impl Sheets {
    pub fn of_text(text: &str) -> Self {
        Self::Text(plain_lines(text))
    }

    /// For bytes that [`is_workbook`](super::is_workbook) knows.
    pub fn of_workbook(bytes: &[u8]) -> Result<Self> {
        workbook::read(bytes).map(Self::Workbook)
    }

    /// A workbook is told from text by its content.
    pub fn of_bytes(bytes: &[u8], decode: impl FnOnce(&[u8]) -> Cow<'_, str>) -> Result<Self> {
        if workbook::is_workbook(bytes) { Self::of_workbook(bytes) } else { Ok(Self::of_text(&decode(bytes))) }
    }

    /// Of lines that the caller has cut into cells, each with its number.
    pub fn of_rows(rows: impl IntoIterator<Item = (usize, Vec<String>)>) -> Self {
        Self::Workbook(vec![(String::new(), rows.into_iter().map(|(line, cells)| Record::new(line, cells)).collect())])
    }

    /// Of a workbook's first sheet, for a table without a header.
    pub fn first_rows(&self, most: usize) -> Vec<(usize, Vec<String>)> {
        let Self::Workbook(sheets) = self else { return Vec::new() };
        sheets.iter().take(1).flat_map(|(_, rows)| rows).take(most).map(Record::numbered).collect()
    }

    /// One for each sheet that has a header. `limit` is the most rows of any.
    pub fn tables(&self, path: &Path, columns: &[Column], limit: usize) -> Result<Vec<Table>> {
        match self {
            Self::Text(text) => {
                text_header(text, columns).map(|header| of_text(text, path, header, limit)).into_iter().collect()
            }
            Self::Workbook(sheets) => {
                let table = |(name, rows): &(String, Vec<Record>)| {
                    let header = Header::find(rows.iter().cloned(), None, columns)?;
                    let file =
                        if sheets.len() > 1 { format!("{}[{name}]", path.display()).into() } else { path.into() };
                    Some(Table::new(file, header, rows.iter().cloned(), limit))
                };
                sheets.iter().filter_map(table).collect()
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.trim().is_empty(),
            Self::Workbook(sheets) => sheets.iter().all(|(_, rows)| rows.is_empty()),
        }
    }
}

fn of_text(text: &str, path: &Path, header: Header, limit: usize) -> Result<Table> {
    let line = header.record.line;
    match header.delimiter {
        Some(delimiter) => Table::new(path.into(), header, records(text, delimiter), limit),
        None => Table::new(path.into(), header, padded::records(text, line).into_iter(), limit),
    }
}

/// By the delimiter that shows most of the columns, or else by blanks.
pub(super) fn text_header(text: &str, columns: &[Column]) -> Option<Header> {
    let by_delimiter = |&delimiter: &u8| Header::find(records(text, delimiter), Some(delimiter), columns);
    let best = DELIMITERS.iter().filter_map(by_delimiter).min_by_key(Header::rank);
    if best.as_ref().is_some_and(|header| header.record.cells().count() > 1) {
        return best;
    }
    let words = (1..).zip(text.lines()).take(MAX_TITLE_ROWS);
    let words = words.map(|(line, text)| Record::new(line, text.split_whitespace().map(str::to_owned).collect()));
    let Some(worded) = Header::find(words, None, columns) else { return best };
    match Header::find(padded::records(text, worded.record.line).into_iter().take(1), None, columns) {
        Some(mut lined_up) if lined_up.count() > 1 => {
            lined_up.unit_in_title = worded.unit_in_title;
            Some(lined_up)
        }
        _ => best,
    }
}

impl Table {
    fn new(file: PathBuf, header: Header, all: impl Iterator<Item = Record>, limit: usize) -> Result<Self> {
        // A long table repeats its header on each page.
        let is_row = |record: &Record| !record.is_note() && !record.cells().eq(header.record.cells());
        let records: Vec<Record> = all.filter(is_row).take(limit.saturating_add(MAX_TITLE_ROWS)).collect();
        if let Some(excess) = records.iter().filter(|record| record.line > header.record.line).nth(limit) {
            let cause = format!("the table has more than {limit} rows, which is the limit");
            return Err(Error::new(cause).in_file(&file).at_line(excess.line));
        }
        Ok(Self { file: file.into(), header: Rc::new(header), records })
    }

    /// Without the file's folder.
    pub fn name(&self) -> String {
        self.file.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn headings(&self) -> impl Iterator<Item = &str> {
        self.header.record.cells()
    }

    /// Where the file has a wanted column.
    pub fn index_of(&self, column: &str) -> Option<usize> {
        self.header.found(column).map(|found| found.index)
    }

    /// What follows a wanted column's name in its heading.
    pub fn unit_of(&self, column: &str) -> &str {
        self.header.unit(column)
    }

    pub fn header_line(&self) -> usize {
        self.header.record.line
    }

    /// Those below the header, as yet unchecked.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        self.records.iter().filter(|record| record.line > self.header_line()).map(|record| self.row(record))
    }

    /// The rows above the header.
    pub fn titles(&self) -> impl Iterator<Item = Row> {
        self.records.iter().take_while(|record| record.line < self.header_line()).map(|record| self.row(record))
    }

    fn row(&self, record: &Record) -> Row {
        Row { file: self.file.clone(), header: self.header.clone(), record: record.clone() }
    }
}
