//! Tables as spreadsheets and CAD tools save them: CSV, columns lined up with blanks, and workbooks.

mod header;
mod padded;
mod records;
mod row;
mod sheets;
mod workbook;
mod write;

use std::cmp::Reverse;
use std::path::Path;

pub use header::{Column, key};
pub use row::Row;
pub use sheets::{Sheets, Table};
pub use workbook::is_workbook;
pub use write::{cell, inert, quoted, write};

use crate::diagnostics::{Diagnostic, Error, Result, Warnings};
use crate::geometry::parse_decimal;

/// The rows below the header, without empty rows and `#` comments, of the sheet that has most of the columns. What is
/// not read is warned of. `path` names the file in messages.
pub fn parse(
    sheets: &Sheets,
    path: &Path,
    columns: &[Column],
    limit: usize,
    warnings: &mut Warnings,
) -> Result<Vec<Row>> {
    let names: Vec<&str> = columns.iter().map(Column::name).collect();
    let help = format!("save it as CSV or XLSX, with a header row that names its columns: {}", names.join(", "));
    let mut tables = sheets.tables(path, columns, limit)?;
    tables.sort_by_key(|table| Reverse(table.header.count()));
    let Some(table) = tables.first() else {
        let cause = if sheets.is_empty() { "the table is empty" } else { "no row of this file is a header" };
        return Err(Error::new(cause).in_file(path).help(help));
    };
    if let Some(column) = table.header.lacking(columns) {
        let cause = format!("the header has no column \"{column}\"");
        return Err(Error::new(cause).in_file(&table.file).at_line(table.header.record.line).help(help));
    }
    for other in tables[1..].iter().filter(|other| other.header.count() == table.header.count()) {
        warnings.add("unread-row", format_args!("{} is read, and {} is not", table.name(), other.name()));
    }
    warn_of_unread(table, columns, warnings);
    let rows: Vec<Row> = table.rows().collect();
    rows.iter().try_for_each(Row::check)?;
    if rows.is_empty() {
        warnings.add("empty-table", format_args!("{} has a header, but no rows", table.name()));
    }
    Ok(rows)
}

fn warn_of_unread(table: &Table, columns: &[Column], warnings: &mut Warnings) {
    for (title, hint) in table.header.unused(columns) {
        warnings.add("unused-column", format_args!("{}: the column \"{title}\" is not used{hint}", table.name()));
    }
    // Sorting a sheet can move the header down among its rows.
    for record in table.records.iter().take_while(|record| record.line < table.header.record.line) {
        if record.cells().skip(1).any(|cell| parse_decimal(cell).is_some()) {
            let warning = Diagnostic::warning("unread-row", "this row stands above the header, and is not read");
            warnings.push(warning.in_file(table.name()).at_line(record.line));
        }
    }
}

/// The number and the cells of each line of a table that has no header.
pub fn split(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    records::records(text, delimiter).map(|record| record.numbered())
}

/// Whether a text of unknown purpose has all the required columns.
pub fn has_header(text: &str, columns: &[Column]) -> bool {
    sheets::text_header(&records::plain_lines(text), columns).is_some_and(|header| header.lacking(columns).is_none())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Nm;

    const COLUMNS: [Column; 3] =
        [Column::required(&["package", "footprint"]), Column::optional(&["x", "offset x"]), Column::ignored(&["note"])];

    fn offsets(text: &str) -> Result<Vec<(String, Option<Nm>)>> {
        let rows = parse(&Sheets::of_text(text), Path::new("t.csv"), &COLUMNS, 10, &mut Warnings::default())?;
        rows.iter().map(|row| Ok((row.text("package").to_owned(), row.length("x")?))).collect()
    }

    #[test]
    fn a_table_reads_the_same_however_it_was_saved() {
        for text in [
            "package,x\nSOT-23,-1.27\n",
            "package,x,note\nSOT-23,-1.27,\"Two lines:\nthis, and that\"\n",
            "sep=;\r\nPackage\r\n;\r\nFOOTPRINT;Offset X (mm)\r\n\r\nSOT-23;-1,27\r\n;\r\n",
            "\u{feff}x_mil\tpackage\r# note\r−50\t SOT-23 ",
            "Offsets\n\nPackage  Offset X\n-------  --------\nSOT-23   -1.27\n",
            "\"package\", \"x\"\n=\"SOT-23\",\"-1,27 mm\",,\n",
        ] {
            assert_eq!(offsets(text).unwrap(), [("SOT-23".to_owned(), Some(-1_270_000))], "{text:?}");
        }
    }

    #[test]
    fn a_bad_table_is_refused_with_its_line() {
        for (text, message) in [
            ("package,x\n\n\nA,wide\n", "t.csv:4: in the column \"x\", \"wide\" is not a length"),
            ("package,x\nA,1,27\n", "t.csv:2: this row has more cells"),
            ("package,x\n\"A,1\nB,2\n", "t.csv:2: a cell runs over several lines"),
            ("package,x,whose\nA,1,\"ours\nB,2\n", "t.csv:2: a cell runs over several lines"),
            ("title\nname,x\n", "t.csv:2: the header has no column \"package\""),
            ("A,1\n", "t.csv: no row of this file is a header"),
        ] {
            let error = offsets(text).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
    }
}
