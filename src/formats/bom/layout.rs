//! Which sheets of a file are its BOM, and what their columns hold.

use std::cmp::Reverse;
use std::path::Path;

use super::designators::Known;
use crate::board::{FieldNames, Meaning};
use crate::diagnostics::{Error, Result};
use crate::text::table::{Column, Sheets, Table, key};

const MAX_ROWS: usize = 200_000;
const MAX_COLUMNS: usize = 500;
/// So many names of a cell, and so many rows, are enough to tell the designators from other columns.
const SAMPLED_NAMES: usize = 50;
const SAMPLED_ROWS: usize = 2_000;

const DESIGNATORS: Column = Column::optional(&[
    "designator",
    "designators",
    "reference designator",
    "reference designators",
    "ref des",
    "part reference",
    "part references",
    "board ref",
    "references",
    "reference",
    "refs",
    "ref",
    "parts",
    "part",
    "location",
    "位号",
]);
/// The last four only help to find the header; what a heading means is the same as for a field of that name.
const COLUMNS: [Column; 9] = [
    DESIGNATORS,
    Column::optional(&["quantity", "qty", "quantity per pcb", "quantity per board", "qty per board", "qnty", "数量"]),
    Column::optional(&["package", "footprint", "package footprint", "pcb footprint", "pattern", "封装"]),
    Column::optional(&["value", "val", "comment", "designation", "name"]),
    Column::optional(&["description", "description value", "part description", "desc"]),
    Column::optional(&["mpn", "manufacturer part number", "manufacturer part", "mfg part", "mfr part", "part number"]),
    Column::optional(&["manufacturer", "mfg", "mfr"]),
    Column::optional(&["lcsc", "lcsc part", "digikey", "mouser", "farnell", "supplier"]),
    Column::optional(&["item", "item number", "dnp"]),
];

/// In the heading of a column that says nothing of what is fitted.
const SIDE_WORDS: [&str; 7] = ["price", "cost", "total", "amount", "stock", "link", "url"];

pub struct Layout {
    pub table: Table,
    pub designators: usize,
    pub quantity: Option<usize>,
    pub package: Option<usize>,
    /// Every other column, with its name as a part's field. The first of each meaning counts.
    pub fields: Vec<(usize, String)>,
    /// The columns in which a failed formula would lose something.
    pub vital: Vec<usize>,
    /// Of the sampled designators, those that the design has, and those that it has not.
    pub known: Vec<String>,
    unknown: usize,
}

/// The sheet that has most of the design's parts, then those that go on with others of them. A sample or an earlier
/// revision names the same parts again.
pub fn layouts(sheets: &Sheets, path: &Path, known: &Known) -> Result<Vec<Layout>> {
    let tables = sheets.tables(path, &COLUMNS, MAX_ROWS)?;
    if let Some(wide) = tables.iter().find(|table| table.headings().count() > MAX_COLUMNS) {
        let cause = format!("the table has more than {MAX_COLUMNS} columns, which is the limit");
        return Err(Error::new(cause).in_file(&wide.file));
    }
    let mut found: Vec<Layout> = tables.into_iter().filter_map(|table| Layout::new(table, known)).collect();
    found.sort_by_key(|layout| (Reverse(layout.known.len()), layout.unknown));
    let (mut chosen, mut listed) = (Vec::new(), foldhash::HashSet::default());
    for layout in found {
        let is_named = layout.table.index_of("designator") == Some(layout.designators);
        let is_new = layout.known.iter().all(|name| !listed.contains(name));
        if chosen.is_empty() || (is_named && is_new && layout.known.len() > layout.unknown) {
            listed.extend(layout.known.iter().cloned());
            chosen.push(layout);
        }
    }
    if chosen.is_empty() {
        let cause = "this is no table of parts: no row of it is a header over a column of designators";
        let help = "give the BOM as CSV, XLSX or XLS, with headings such as Designator, Value and MPN";
        return Err(Error::new(cause).in_file(path).help(help));
    }
    Ok(chosen)
}

impl Layout {
    /// A column that the user has named goes by its heading, even one such as `Comment` that is usually the value.
    pub fn keep_headings(&mut self, names: &FieldNames) {
        for (index, name) in &mut self.fields {
            if let Some(heading) = self.table.headings().nth(*index).filter(|heading| names.has(heading)) {
                heading.clone_into(name);
            }
        }
    }

    fn new(table: Table, known: &Known) -> Option<Self> {
        let mut sampled = vec![(Vec::new(), 0); table.headings().count()];
        for row in table.rows().take(SAMPLED_ROWS) {
            for (cell, (names, unknown)) in row.cells().zip(&mut sampled) {
                for designator in known.designators(cell, SAMPLED_NAMES).into_iter().take(SAMPLED_NAMES) {
                    if known.has(&designator.name) {
                        names.push(designator.name);
                    } else {
                        *unknown += 1;
                    }
                }
            }
        }
        // A column of remarks may mention a part or two.
        let named = table.index_of("designator");
        let is_list = |index: &usize| Some(*index) == named || sampled[*index].0.len() > sampled[*index].1;
        let rank = |index: &usize| (Reverse(sampled[*index].0.len()), Some(*index) != named);
        let designators = (0..sampled.len()).filter(is_list).min_by_key(rank)?;
        let (known, unknown) = sampled.swap_remove(designators);
        let (quantity, package) = (table.index_of("quantity"), table.index_of("package"));
        let mut fields = field_names(&table);
        fields.retain(|(index, _)| ![Some(designators), quantity, package].contains(&Some(*index)));
        let is_vital =
            |heading: &str| !heading.is_empty() && !SIDE_WORDS.iter().any(|word| key(heading).contains(word));
        let vital =
            table.headings().enumerate().filter(|(_, heading)| is_vital(heading)).map(|(index, _)| index).collect();
        Some(Self { table, designators, quantity, package, fields, vital, known, unknown })
    }
}

fn field_names(table: &Table) -> Vec<(usize, String)> {
    let headed = table.headings().enumerate().filter(|(_, heading)| !heading.is_empty());
    // EasyEDA calls the value `Name`, but beside a value or a comment that is the name in the library.
    let name = |(index, heading): (usize, &str)| match Meaning::of(heading) {
        None if Some(index) == table.index_of("value") => (index, "Value".to_owned()),
        None if Some(index) == table.index_of("description") => (index, "Description".to_owned()),
        None if key(heading) == "tol" => (index, "Tolerance".to_owned()),
        _ => (index, heading.trim_start_matches('*').to_owned()),
    };
    headed.map(name).collect()
}
