//! The bill of materials.

use std::collections::BTreeMap;

use super::{SUPPLIERS, natural_key, supplier_number};
use crate::board::{Board, Component, Mount, Part};

/// Parts that are bought as one.
#[derive(Clone)]
pub struct BomLine<'a> {
    pub part: &'a Part,
    pub package: &'a str,
    pub mount: Mount,
    /// One for each piece; empty for a piece that has no designator.
    pub references: Vec<String>,
}

/// Groups the fitted parts of some boards. `name` gives the reference that a part has on the n-th board.
pub fn bill_of_materials<'a>(boards: &[&'a Board], name: impl Fn(usize, &str) -> String) -> Vec<BomLine<'a>> {
    grouped(boards, name, |component| component.fitted)
}

/// [`bill_of_materials`] of the parts that are `wanted`.
pub fn grouped<'a>(
    boards: &[&'a Board],
    name: impl Fn(usize, &str) -> String,
    wanted: impl Fn(&Component) -> bool,
) -> Vec<BomLine<'a>> {
    let mut lines: BTreeMap<_, BomLine<'a>> = BTreeMap::new();
    for (index, board) in boards.iter().enumerate() {
        for component in board.components.values().filter(|component| component.in_bom && wanted(component)) {
            let (part, package) = (&component.part, board.packages[component.package].name.as_str());
            let orders = SUPPLIERS.each_ref().map(|supplier| supplier_number(part, supplier));
            let key = ([&part.value, package, &part.number, &part.manufacturer, &part.mpn], orders);
            let blank = || BomLine { part, package, mount: component.mount, references: Vec::new() };
            let reference =
                if component.reference.is_empty() { String::new() } else { name(index, &component.reference) };
            lines.entry(key).or_insert_with(blank).references.push(reference);
        }
    }
    let mut lines: Vec<BomLine<'a>> = lines.into_values().collect();
    lines.iter_mut().for_each(|line| line.references.sort_by_cached_key(|reference| natural_key(reference)));
    lines.sort_by_cached_key(|line| natural_key(&line.references[0]));
    lines
}
