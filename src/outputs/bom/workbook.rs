//! `bom.xlsx`. Counts are numbers and all else is text, so that no spreadsheet makes 402 of `0402` or runs `=1+1`.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::columns::{Cell, Column};
use crate::assembly::{Lot, Purchase};
use crate::diagnostics::{Error, Result};
use crate::text::printable;

/// Excel holds 32,767 units of UTF-16, and a character may take two.
const MAX_CELL_CHARACTERS: usize = 16_000;
const MAX_COLUMN_WIDTH: usize = 45;
/// Room for the button of the filter.
const HEADING_MARGIN: usize = 4;

/// Without `chosen` columns it has each one that is not empty.
pub fn workbook(title: &str, lot: &Lot<'_>, chosen: &[String]) -> Result<Vec<u8>> {
    let mut columns: Vec<Column<'_>> = chosen.iter().map(|name| Column::named(name)).collect();
    if chosen.is_empty() {
        columns.extend(Column::all().filter(|column| lot.purchases.iter().any(|own| !column.cell(own).is_empty())));
    }
    write(title, lot, &columns).map_err(|error| Error::new(format_args!("cannot make bom.xlsx: {error}")))
}

fn write(title: &str, lot: &Lot<'_>, columns: &[Column<'_>]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The clock must not reach the file. This is the first day that a zip knows.
    let created = ExcelDateTime::from_ymd(1980, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_title(printable(title)).set_creation_datetime(&created));
    let name = if lot.boards == 1 { "BOM for 1 board".to_owned() } else { format!("BOM for {} boards", lot.boards) };
    fill(workbook.add_worksheet().set_name(name)?, columns, &lot.purchases)?;
    if !lot.unfitted.is_empty() {
        let rows = lot.unfitted.iter().map(|line| Purchase { line: line.clone(), needed: 0, spares: 0 });
        let columns =
            [Column { name: "refs", heading: "Not fitted" }, Column::named("value"), Column::named("package")];
        fill(workbook.add_worksheet().set_name("Not fitted")?, &columns, &rows.collect::<Vec<_>>())?;
    }
    workbook.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, columns: &[Column<'_>], purchases: &[Purchase<'_>]) -> Result<(), XlsxError> {
    let (bold, as_text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    for (index, column) in (0..).zip(columns) {
        sheet.write_string_with_format(0, index, column.heading, &bold)?;
        let mut width = column.heading.chars().count() + HEADING_MARGIN;
        for (row, purchase) in (1..).zip(purchases) {
            match column.cell(purchase) {
                Cell::Count(count) => sheet.write_number(row, index, count as f64)?,
                Cell::Text(text) => {
                    width = width.max(text.chars().count() + 1);
                    sheet.write_string_with_format(row, index, within_cell(&printable(&text)), &as_text)?
                }
            };
        }
        sheet.set_column_width(index, width.min(MAX_COLUMN_WIDTH) as f64)?;
    }
    sheet.set_freeze_panes(1, 0)?;
    sheet.autofilter(0, 0, purchases.len() as u32, columns.len().saturating_sub(1) as u16)?;
    Ok(())
}

fn within_cell(text: &str) -> String {
    match text.char_indices().nth(MAX_CELL_CHARACTERS) {
        Some((end, _)) => {
            format!(
                "{} … (the rest is in the BOM's CSV file)",
                text[..end].rsplit_once(' ').map_or(&text[..end], |own| own.0)
            )
        }
        None => text.to_owned(),
    }
}
