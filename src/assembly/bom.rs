//! The bill of materials.

use std::collections::BTreeMap;

use super::natural_key;
use crate::board::{Board, Part};

/// Parts that are bought as one.
pub struct BomLine<'a> {
    pub part: &'a Part,
    pub package: &'a str,
    pub references: Vec<String>,
}

/// Groups the fitted parts of some boards. `name` gives the reference that a part has on the n-th board.
pub fn bill_of_materials<'a>(boards: &[&'a Board], name: impl Fn(usize, &str) -> String) -> Vec<BomLine<'a>> {
    let mut lines: BTreeMap<[&str; 5], BomLine<'a>> = BTreeMap::new();
    for (index, board) in boards.iter().enumerate() {
        for component in board.components.values().filter(|component| component.fitted && component.in_bom) {
            let (part, package) = (&component.part, board.packages[component.package].name.as_str());
            let key = [&part.value, package, &part.number, &part.manufacturer, &part.mpn];
            let line = lines.entry(key).or_insert_with(|| BomLine { part, package, references: Vec::new() });
            line.references.push(name(index, &component.reference));
        }
    }
    let mut lines: Vec<BomLine<'a>> = lines.into_values().collect();
    lines.iter_mut().for_each(|line| line.references.sort_by_cached_key(|reference| natural_key(reference)));
    lines.sort_by_cached_key(|line| natural_key(&line.references[0]));
    lines
}
