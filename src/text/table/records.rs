//! From the text of a table to its cells.

/// What a spreadsheet saves in place of a formula that failed.
pub const FAILED_FORMULAS: [&str; 7] = ["#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"];

/// The cells that begin on one line.
#[derive(Clone)]
pub struct Record {
    pub line: usize,
    cells: csv::StringRecord,
}

impl Record {
    pub fn new(line: usize, cells: Vec<String>) -> Self {
        Self { line, cells: cells.into() }
    }

    /// Empty beyond the last one.
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", unwrapped)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(unwrapped)
    }

    pub fn numbered(&self) -> (usize, Vec<String>) {
        (self.line, self.cells().map(str::to_owned).collect())
    }

    /// An empty row, or a comment. `#12` is the number of an item.
    pub fn is_note(&self) -> bool {
        let first = self.cells().find(|cell| !cell.is_empty());
        let is_comment = |cell: &str| cell.strip_prefix('#').is_some_and(|rest| rest.parse::<u32>().is_err());
        first.is_none_or(|cell| is_comment(cell) && !FAILED_FORMULAS.contains(&cell))
    }
}

/// With one kind of line end, and without the invisible marks that joined and pasted files hold.
pub fn plain_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{feff}', '\u{200b}', '\u{1a}'], "")
}

/// `text` comes from [`plain_lines`].
pub fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).map(|cells| {
        // The reader's position is that of the empty lines before the record.
        let (line, start) = cells.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let skipped = text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        Record { line: line + skipped, cells }
    })
}

/// A cell without the marks that keep it text in a spreadsheet: `'=x` and `="0402"`.
fn unwrapped(cell: &str) -> &str {
    let cell = cell.trim_matches(|character: char| character.is_whitespace() || character.is_control());
    let quoted = cell.trim_start_matches('=').strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let marked = || cell.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
    quoted.or_else(marked).unwrap_or(cell).trim()
}
