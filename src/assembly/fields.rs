//! The fields of parts that fabgen cannot place by their names.

use std::collections::BTreeMap;

use super::supplier::{SUPPLIERS, has_number, is_alternative, numbers, supplier_number};
use crate::board::{Board, Component, FieldNames, Meaning, Part, is_lcsc_number, is_no_number, is_unstated};
use crate::diagnostics::{Diagnostic, Severity, Warnings, some_of};
use crate::text::natural_key;
use crate::text::table::key;

/// How the key of a field that holds a part number may end.
const NUMBER_ENDINGS: [&str; 12] = [
    "partnumber",
    "partno",
    "partnum",
    "partnr",
    "pn",
    "sku",
    "ordercode",
    "orderno",
    "ordernumber",
    "stockcode",
    "stockno",
    "bestellnummer",
];
const OTHER_SUPPLIERS: [&str; 10] =
    ["arrow", "avnet", "conrad", "newark", "reichelt", "rs", "rscomponents", "tme", "seeed", "tayda"];

/// Gives the fields of each part the meanings that the settings have for them.
pub fn name_fields(boards: &mut [Board], names: &FieldNames) {
    each_part(boards, |part| {
        let named = names.apply(part);
        // The supplier's other fields would come first in the alphabet, as `JLCPCB` does before `LCSC`.
        for supplier in SUPPLIERS.iter().filter(|supplier| named.contains(&supplier.name)) {
            part.fields.retain(|name, _| name == supplier.name || !supplier.owns_field(name));
        }
    });
}

/// Fabrication Toolkit takes `MPN` for LCSC's number. One number of that form may be a maker's, as the transistor
/// C1815 is, so most of a design's must have it, and one must be too long for such a name.
pub fn find_lcsc_numbers(boards: &mut [Board], names: &FieldNames, warnings: &mut Warnings) {
    let lcsc = &SUPPLIERS[0];
    let is_open = |part: &Part| !part.mpn.is_empty() && supplier_number(part, lcsc).is_none();
    let parts = boards.iter().flat_map(|board| board.components.values()).filter(|own| is_open(&own.part));
    let (alike, others): (Vec<&Component>, Vec<&Component>) = parts.partition(|own| is_lcsc_number(&own.part.mpn));
    if names.names_mpn() || alike.len() <= others.len() || !alike.iter().any(|own| can_only_be_lcscs(&own.part.mpn)) {
        return;
    }
    let mut references: Vec<&String> = alike.iter().map(|own| &own.reference).collect();
    references.sort_by_cached_key(|reference| natural_key(reference));
    let message = format!("the maker's number of {} is taken for LCSC's, whose form it has", some_of(&references));
    warnings.push(Diagnostic::note("lcsc-in-mpn", message).counting(references.len()).of_parts(references));
    each_part(boards, |part| {
        if is_open(part) && is_lcsc_number(&part.mpn) {
            let number = std::mem::take(&mut part.mpn);
            part.fields.insert(lcsc.name.to_owned(), number);
        }
    });
}

/// An assembler's list needs a value in every row.
pub fn complete_values(boards: &mut [Board]) {
    each_part(boards, |part| {
        if matches!(part.value.trim(), "" | "~") && !part.description.is_empty() {
            part.value.clone_from(&part.description);
        }
    });
}

fn each_part(boards: &mut [Board], edit: impl Fn(&mut Part)) {
    for board in boards {
        let drawn = board.schematic.iter_mut().map(|own| (&mut own.update.components, &mut own.update.variants));
        for (components, variants) in drawn.chain([(&mut board.components, &mut board.variants)]) {
            components.values_mut().for_each(|component| edit(&mut component.part));
            variants.iter_mut().flat_map(|variant| variant.changes.values_mut().flatten()).for_each(&edit);
        }
    }
}

/// `used` are the names that the settings have. A part with no other number, or two of LCSC's, makes it a warning.
pub fn tell_unused_numbers(boards: &[&Board], used: &[&str], warnings: &mut Warnings) {
    let bought = boards.iter().flat_map(|board| board.components.values()).filter(|part| part.fitted && part.in_bom);
    let mut by_field: BTreeMap<&str, Vec<&Component>> = BTreeMap::new();
    for component in bought {
        component.part.fields.keys().for_each(|name| by_field.entry(name).or_default().push(component));
    }
    by_field.retain(|name, holders| {
        let is_used = is_alternative(name) || used.iter().any(|own| key(own) == key(name));
        let holds_numbers = holders.iter().all(|own| can_only_be_lcscs(&own.part.fields[*name]));
        if is_used || !(is_named_as_number(name) || holds_numbers) {
            return false;
        }
        holders.retain(|own| is_unused(&own.part, &own.part.fields[*name]));
        !holders.is_empty()
    });
    for (name, mut holders) in by_field {
        let matters = |own: &&Component| !has_number(&own.part) || is_rival(name, &own.part.fields[name]);
        let severity = if holders.iter().any(matters) { Severity::Warning } else { Severity::Note };
        holders.retain(|own| severity == Severity::Note || matters(own));
        let references = holders.iter().map(|own| &own.reference);
        let message = format!(
            "the field \"{name}\" of {} looks like a part number, and is not used; say what it is under [assembly.fields]",
            some_of(references.clone())
        );
        warnings.push(Diagnostic::new(severity, "unused-field", message).counting(holders.len()).of_parts(references));
    }
}

/// One that is named as the designer's own orders nothing.
fn is_named_as_number(name: &str) -> bool {
    let word = key(name);
    let word = word.trim_end_matches(|character: char| character.is_ascii_digit());
    if ["internal", "house", "customer"].iter().any(|own| word.starts_with(own)) {
        return false;
    }
    matches!(Meaning::of(name), Some(Meaning::Mpn | Meaning::BareNumber))
        || SUPPLIERS.iter().any(|supplier| supplier.owns_field(name))
        || OTHER_SUPPLIERS.contains(&word)
        || NUMBER_ENDINGS.iter().any(|ending| word.ends_with(ending))
        || (name.ends_with('#') && !matches!(word, "" | "item" | "line"))
}

/// A capacitor's designator is shorter.
fn can_only_be_lcscs(text: &str) -> bool {
    is_lcsc_number(text) && text.len() > "C1000".len()
}

/// A second field for LCSC's number. The plug-ins for JLCPCB differ in which of two they take.
fn is_rival(name: &str, text: &str) -> bool {
    is_lcsc_number(text) && SUPPLIERS.iter().any(|supplier| supplier.owns_field(name))
}

fn is_unused(part: &Part, text: &str) -> bool {
    let is_blank = is_no_number(text) || is_unstated(text);
    !is_blank && text != part.number && numbers(part).all(|own| own != text)
}
