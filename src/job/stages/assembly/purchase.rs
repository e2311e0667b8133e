//! The workbook and the carts.

use std::num::NonZeroU32;

use crate::assembly::{Batch, Lot, has_number, tell_unused_numbers};
use crate::diagnostics::{Diagnostic, Result, counted, some_of};
use crate::job::{Context, Output};
use crate::outputs::bom::{carts, unknown_columns, workbook};

pub fn write(title: &str, batch: Batch<'_>, context: &Context, output: &mut Output) -> Result<()> {
    let settings = &context.settings.assembly;
    let named: Vec<&str> = settings.fields.names().chain(settings.columns.iter().map(String::as_str)).collect();
    tell_unused_numbers(&batch.designs(), &named, &mut output.warnings);
    let lot = Lot::new(batch, settings.quantity.map_or(1, NonZeroU32::get), &settings.spares);
    if lot.purchases.is_empty() {
        return Ok(());
    }
    for name in unknown_columns(&lot, &settings.columns) {
        let message =
            format!("[assembly] columns names \"{name}\", which is no column of fabgen's nor a field of any part");
        output.warnings.add("unused-setting", message);
    }
    output.add("assembly/bom.xlsx", workbook(title, &lot, &settings.columns)?);
    if settings.quantity.is_some() {
        write_carts(&lot, batch, output);
    }
    Ok(())
}

fn write_carts(lot: &Lot<'_>, batch: Batch<'_>, output: &mut Output) {
    for (supplier, text) in carts(lot) {
        output.add(format!("assembly/carts/{supplier}.csv"), text);
    }
    let (ordered, spares) =
        lot.purchases.iter().fold((0, 0), |sums, own| (sums.0 + own.ordered(), sums.1 + own.spares));
    let (parts, boards) = (counted(ordered as usize, "part"), counted(lot.boards as usize, "board"));
    output.summary.push(("buy", format!("{parts} for {boards}, {spares} of them spares")));
    let wanted =
        batch.kits.iter().flat_map(|kit| &kit.footprints).filter(|own| own.component.fitted && own.is_bought());
    let unnumbered = wanted.filter(|own| !has_number(&own.component.part) && !own.reference.is_empty());
    let unnumbered: Vec<&str> = unnumbered.map(|own| own.reference.as_str()).collect();
    if !unnumbered.is_empty() {
        let message = format!("these have no part number, and are in no cart: {}", some_of(&unnumbered));
        output.warnings.push(Diagnostic::warning("no-supplier-number", message).of_parts(unnumbered));
    }
}
