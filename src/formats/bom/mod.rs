//! A bill of materials as a customer or a CAD tool writes it: CSV, padded text or a workbook.

mod designators;
mod layout;

use std::path::Path;
use std::rc::Rc;

use self::designators::{Designator, Known};
use self::layout::{Layout, layouts};
use crate::board::builder::limits::Budget;
use crate::board::builder::{is_marked_unfitted, is_unfitted_mark};
use crate::board::{Bill, BillItem, FieldNames, Part};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, some_of};
use crate::text::table::{Row, Sheets, key};

/// Of the whole BOM, once its ranges are spelt out.
const MAX_DESIGNATORS: usize = 500_000;

/// `references` are those of the design or its placement list: by them the sheet and the column of designators are
/// found. A BOM of other parts is an error.
pub fn read<'a>(
    sheets: &Sheets,
    path: &Path,
    references: impl IntoIterator<Item = &'a str>,
    names: &FieldNames,
    warnings: &mut Warnings,
) -> Result<Bill> {
    let known = Known::new(references);
    let bill = read_any(sheets, path, &known, names, warnings)?;
    if bill.items.is_empty() {
        return Err(Error::new("the BOM has a header, but names no parts").in_file(path));
    }
    match misfit(&bill, &known) {
        Some(cause) => Err(Error::new(cause).in_file(path).help("give the BOM of this board and revision")),
        None => Ok(bill),
    }
}

/// Reads a BOM that was found among fab files. Nobody has asked for it, so one of other parts is only passed over.
pub fn read_own<'a>(
    sheets: &Sheets,
    path: &Path,
    references: impl IntoIterator<Item = &'a str>,
    names: &FieldNames,
    warnings: &mut Warnings,
) -> Result<Option<Bill>> {
    let (known, mut said) = (Known::new(references), Warnings::default());
    let bill = read_any(sheets, path, &known, names, &mut said)?;
    if bill.items.is_empty() {
        warnings.push(Diagnostic::note("bom", "this BOM names no parts, and is not used").in_file(&bill.name));
        // Its rows may have lost their designators.
        warnings.append(said);
        return Ok(None);
    }
    if let Some(cause) = misfit(&bill, &known) {
        let message = format!("{cause}; it is not used, and --bom names another");
        warnings.push(Diagnostic::warning("bom", message).in_file(&bill.name));
        return Ok(None);
    }
    warnings.append(said);
    Ok(Some(bill))
}

fn read_any(sheets: &Sheets, path: &Path, known: &Known, names: &FieldNames, warnings: &mut Warnings) -> Result<Bill> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut reader = Reader { known, names, lines: Vec::new(), count: 0, loose: Vec::new() };
    for mut layout in layouts(sheets, path, known)? {
        layout.keep_headings(names);
        reader.sheet(&layout)?;
    }
    // Each designator's part gets a copy of its row's texts.
    let budget = Budget::default();
    for line in &reader.lines {
        let too_long = |excess| Error::new(format_args!("the row {excess}")).in_file(path).at_line(line.number);
        let bytes = line.part.text_bytes() + line.package.len();
        line.designators.iter().try_for_each(|_| budget.charge_part(bytes)).map_err(too_long)?;
    }
    reader.tell(&name, warnings);
    let items: Vec<BillItem> = reader.lines.into_iter().flat_map(Line::into_items).collect();
    Ok(Bill { name, items })
}

/// Says so if most of the designators are not known.
fn misfit(bill: &Bill, known: &Known) -> Option<String> {
    let foreign: Vec<&str> = bill.items.iter().map(|item| &*item.reference).filter(|name| !known.has(name)).collect();
    let (count, all, some) = (foreign.len(), bill.items.len(), some_of(&foreign));
    if 2 * count <= all {
        return None;
    }
    Some(format!("the BOM names other parts: {count} of its {all} designators are not in the design: {some}"))
}

/// How many of these parts a table of unknown purpose lists. `None` if it is no BOM: it says nothing of what they are.
pub fn parts_listed(sheets: &Sheets, path: &Path, references: &[&str]) -> Option<usize> {
    let layouts = layouts(sheets, path, &Known::new(references.iter().copied())).ok()?;
    let is_bom = |layout: &Layout| {
        ["quantity", "value", "mpn", "lcsc"].iter().any(|column| layout.table.index_of(column).is_some())
    };
    if layouts.iter().any(is_bom) { Some(layouts.iter().map(|layout| layout.known.len()).sum()) } else { None }
}

/// A row that names parts, with the alternatives of the rows below it.
struct Line {
    number: usize,
    designators: Vec<Designator>,
    quantity: Option<usize>,
    part: Part,
    package: String,
    is_marked: bool,
}

struct Reader<'a> {
    known: &'a Known,
    names: &'a FieldNames,
    lines: Vec<Line>,
    /// Of designators so far.
    count: usize,
    /// Rows that order something, but for no designator.
    loose: Vec<Line>,
}

impl Reader<'_> {
    fn sheet(&mut self, layout: &Layout) -> Result<()> {
        let (mut is_under_mark, mut may_continue) = (false, false);
        for row in layout.table.rows() {
            let mut line = self.line(&row, layout)?;
            let is_alone = row.cells().filter(|cell| !cell.is_empty()).count() == 1;
            if is_alone && line.designators.is_empty() && line.part.mpn.is_empty() {
                // A heading within the table, such as "Do not populate".
                (is_under_mark, may_continue) = (row.cells().any(is_marked_heading), false);
                continue;
            }
            line.is_marked |= is_under_mark;
            match self.lines.last_mut() {
                Some(above) if may_continue && line.is_alternative_to(above) => above.add_alternative(&line.part),
                _ if line.designators.is_empty() => {
                    may_continue = false;
                    if !line.name().is_empty() {
                        self.loose.push(line);
                    }
                }
                _ => {
                    may_continue = true;
                    self.lines.push(line);
                }
            }
        }
        Ok(())
    }

    fn line(&mut self, row: &Row, layout: &Layout) -> Result<Line> {
        row.check_cells(layout.vital.iter().copied(), Some(layout.designators))?;
        let mut part = Part::default();
        for (index, name) in &layout.fields {
            part.set(name, &row.cell(*index).replace('\n', " "));
        }
        self.names.apply(&mut part);
        let text = |column: Option<usize>| column.map_or("", |index| row.cell(index));
        let quantity = text(layout.quantity).split([' ', '.', ',']).next().and_then(|number| number.parse().ok());
        let mut designators = self.designators(row, layout.designators, quantity)?;
        self.mark_some(&mut designators, &mut part);
        // KiBoM writes "2 (DNF)".
        let counts_none = quantity == Some(0) || text(layout.quantity).split(['(', ')']).any(is_unfitted_mark);
        let is_marked =
            counts_none || part.fields.values().chain([&part.manufacturer]).any(|own| is_unfitted_mark(own));
        Ok(Line {
            number: row.line(),
            designators,
            quantity,
            part,
            package: text(layout.package).to_owned(),
            is_marked,
        })
    }

    /// None where the cell holds a remark or the word for a sum.
    fn designators(&mut self, row: &Row, column: usize, quantity: Option<usize>) -> Result<Vec<Designator>> {
        let designators = self.known.designators(row.cell(column), MAX_DESIGNATORS - self.count);
        self.count += designators.len();
        if self.count > MAX_DESIGNATORS {
            let cause = format!("the BOM has more than {MAX_DESIGNATORS} designators, which is the limit");
            return Err(row.error(cause));
        }
        let is_word = |own: &Designator| !self.known.has(&own.name) && !own.name.contains(|c: char| c.is_ascii_digit());
        let is_sum = key(row.cell(column)).contains("total");
        let is_prose = designators.iter().any(is_word) && !designators.iter().any(|own| self.known.has(&own.name));
        let is_remark = is_prose && (quantity.is_none() || is_sum);
        Ok(if is_remark { Vec::new() } else { designators })
    }

    /// A column such as `DNP` may name those of the row's parts that are left off.
    fn mark_some(&self, designators: &mut [Designator], part: &mut Part) {
        part.fields.retain(|name, text| {
            let listed =
                if is_unfitted_mark(name) { self.known.designators(text, designators.len()) } else { Vec::new() };
            if listed.is_empty() || !listed.iter().all(|own| self.known.has(&own.name)) {
                return true;
            }
            let listed = Known::new(listed.iter().map(|own| own.name.as_str()));
            designators.iter_mut().for_each(|own| own.is_marked |= listed.has(&own.name));
            false
        });
    }

    /// How many boards the quantities are for: one, unless several rows all count for the same lot.
    fn boards(&self) -> usize {
        let counted = self.lines.iter().filter(|line| !line.is_marked);
        let shares: Vec<usize> = counted.filter_map(|line| Some(line.quantity? / line.designators.len())).collect();
        match shares[..] {
            [boards, _, ..] if boards > 1 && !self.lines.iter().any(|line| line.is_miscounted(boards)) => boards,
            _ => 1,
        }
    }

    fn tell(&self, file: &str, warnings: &mut Warnings) {
        let boards = self.boards();
        let miscounted: Vec<&Line> = self.lines.iter().filter(|line| line.is_miscounted(boards)).collect();
        if let Some(first) = miscounted.first() {
            let names = miscounted.iter().map(|line| &line.designators[0].name);
            let message =
                format!("the quantity is not the number of designators, which counts, for {}", some_of(names.clone()));
            let warning = Diagnostic::warning("bom-row", message).counting(miscounted.len()).of_parts(names);
            warnings.push(warning.in_file(file).at_line(first.number));
        }
        if let Some(first) = self.loose.first() {
            let names = some_of(self.loose.iter().map(Line::name));
            let message = format!("rows without a designator are not bought: {names}");
            let warning = Diagnostic::warning("bom-row", message).counting(self.loose.len());
            warnings.push(warning.in_file(file).at_line(first.number));
        }
    }
}

fn is_marked_heading(text: &str) -> bool {
    let heading = key(text);
    is_unfitted_mark(
        ["parts", "components", "items"].iter().find_map(|end| heading.strip_suffix(end)).unwrap_or(&heading),
    )
}

impl Line {
    /// What it orders; empty for a sum.
    fn name(&self) -> &str {
        let names = [&self.part.mpn, &self.part.description, &self.part.value];
        names.into_iter().find(|name| !name.is_empty()).map_or("", String::as_str)
    }

    fn is_miscounted(&self, boards: usize) -> bool {
        let fitted = self.designators.iter().filter(|own| !own.is_marked).count();
        let right = [self.designators.len(), fitted].map(|count| count.saturating_mul(boards));
        !self.is_marked && self.quantity.is_some_and(|count| !right.contains(&count))
    }

    /// It has another number for the same designators, or for none and with no quantity of its own.
    fn is_alternative_to(&self, above: &Self) -> bool {
        let names = |line: &'_ Self| line.designators.iter().map(|own| own.name.clone()).collect::<Vec<_>>();
        let is_for_same_parts = match self.designators.len() {
            0 => self.quantity.is_none_or(|count| count == 0),
            count => count == above.designators.len() && names(self) == names(above),
        };
        let has_same_value = self.part.value.is_empty() || self.part.value == above.part.value;
        is_for_same_parts && has_same_value && !self.part.mpn.is_empty() && !above.part.mpn.is_empty()
    }

    fn add_alternative(&mut self, other: &Part) {
        let name = format!("Alternative {}", self.part.fields.len() + 1);
        self.part.set(&name, &format!("{} {}", other.manufacturer, other.mpn));
    }

    fn into_items(self) -> impl Iterator<Item = BillItem> {
        let part = Rc::new(self.part);
        self.designators.into_iter().map(move |Designator { name, is_marked }| BillItem {
            line: self.number,
            fitted: !self.is_marked && !is_marked && !is_marked_unfitted(&part, &name),
            reference: name,
            part: part.clone(),
            package: self.package.clone(),
        })
    }
}
