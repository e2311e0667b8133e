//! A table of a page, laid out by what its columns hold. All its text is shown as text.

use serde::{Serialize, Serializer};

use super::Target;

/// More would make a page of tens of megabytes.
const MAX_ROWS: usize = 20_000;
/// Characters that a cell may have and still be kept on one line: on paper, and on a screen.
const WORD: usize = 8;
const SHORT: usize = 18;
/// The characters for which a column of longer cells is given room.
const NARROWEST: usize = 12;
const WIDEST: usize = 28;
/// A reference that is broken in two reads as two others.
const NAMES: [&str; 4] = ["Reference", "Pad", "Probe", "Part"];
/// These are long, and are read or copied as one word.
const CODES: [&str; 3] = ["Kind", "MPN", "Part number"];
/// Its cells are lists, parted by a comma and a blank.
const REFERENCES: &str = "References";

#[derive(Serialize)]
pub struct Table {
    pub title: String,
    columns: Vec<Column>,
    pub rows: Vec<Row>,
    note: String,
    /// The boxes that the page offers in each row, such as `placed`.
    ticks: &'static [&'static str],
    /// With the rows that are not shown.
    #[serde(skip)]
    pub count: usize,
}

#[derive(Serialize)]
struct Column {
    heading: String,
    /// A class of the style sheet. Without one, a cell stays on one line except on paper.
    style: &'static str,
    /// The characters that it should hold on a line.
    room: usize,
}

#[derive(Default, Serialize)]
pub struct Row {
    pub cells: Vec<String>,
    /// A class of the style sheet.
    pub style: &'static str,
    #[serde(serialize_with = "as_flag")]
    pub target: Target,
}

fn as_flag<S: Serializer>(target: &Target, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(target.leads_somewhere())
}

impl Row {
    pub fn new(cells: impl Into<Vec<String>>) -> Self {
        Self { cells: cells.into(), ..Self::default() }
    }

    pub fn leading_to(self, target: Target) -> Self {
        Self { target, ..self }
    }
}

impl Table {
    /// Each row has a cell for each heading. A column that is empty throughout is left out.
    pub fn new(title: &str, headings: &[&str], rows: impl IntoIterator<Item = Row>) -> Self {
        let mut all = rows.into_iter();
        let mut rows: Vec<Row> = all.by_ref().take(MAX_ROWS).collect();
        let more = all.count();
        let mut columns = Vec::new();
        for heading in headings {
            let number = columns.len();
            let cells: Vec<&str> = rows.iter().map(|row| &*row.cells[number]).filter(|cell| !cell.is_empty()).collect();
            if cells.is_empty() {
                rows.iter_mut().for_each(|row| drop(row.cells.remove(number)));
            } else {
                columns.push(Column::new(heading, &cells));
            }
        }
        let note = if more > 0 { format!("{more} more rows are in the package's files only.") } else { String::new() };
        Self { title: title.to_owned(), columns, note, ticks: &[], count: rows.len() + more, rows }
    }

    /// Names and values, without a heading row.
    pub fn plain(title: &str, rows: impl IntoIterator<Item = Row>) -> Self {
        Self::new(title, &["", ""], rows)
    }

    pub fn noting(self, words: &str) -> Self {
        Self { note: format!("{words} {}", self.note).trim().to_owned(), ..self }
    }

    pub fn ticking(self, ticks: &'static [&'static str]) -> Self {
        Self { ticks, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }
}

impl Column {
    fn new(heading: &str, cells: &[&str]) -> Self {
        let mut lengths: Vec<usize> = cells.iter().map(|cell| cell.chars().count()).collect();
        lengths.sort_unstable();
        // A few long cells may take two lines, so that the many short ones leave room for the next column.
        let (usual, longest) = (lengths[lengths.len() * 4 / 5], lengths[lengths.len() - 1]);
        let (style, room) = if heading == REFERENCES {
            ("list", longest.min(2 * usual))
        } else if cells.iter().all(|cell| cell.parse::<f64>().is_ok()) && !NAMES.contains(&heading) {
            ("number", 0)
        } else if longest <= WORD || NAMES.contains(&heading) {
            ("word", 0)
        } else if longest > SHORT && !CODES.contains(&heading) {
            ("text", usual.max(NARROWEST))
        } else {
            ("", longest.min(WIDEST))
        };
        Self { heading: heading.to_owned(), style, room: room.min(WIDEST) }
    }
}
