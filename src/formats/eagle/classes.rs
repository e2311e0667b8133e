//! Net classes, and the clearances between them.

use std::collections::BTreeMap;

use super::values::{listed, size_or};
use crate::board::{NetClass, Rules};
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;

/// Eagle has 16.
pub const LAST_CLASS: usize = 255;

/// Returns the position in the rules of each class, by its number. Class 0 is always the first.
pub fn read(board: Element, rules: &mut Rules) -> Result<BTreeMap<usize, usize>> {
    let blank = |name: &str| NetClass { name: name.to_owned(), clearance: Some(0), pair_gap: None };
    let mut positions = BTreeMap::from([(0, 0)]);
    rules.classes = vec![blank("default")];
    for class in listed(board, "classes", "class") {
        let position = *positions.entry(class.count("number", 0, LAST_CLASS)?).or_insert(rules.classes.len());
        if position == rules.classes.len() {
            rules.classes.push(blank(class.get("name").unwrap_or_default()));
        }
    }
    for class in listed(board, "classes", "class") {
        let own = positions[&class.count("number", 0, LAST_CLASS)?];
        for entry in class.all("clearance") {
            let gap = size_or(entry, "value", 0)?;
            match positions.get(&entry.count("class", 0, LAST_CLASS)?) {
                Some(&other) if other == own => rules.classes[own].clearance = Some(gap),
                Some(&other) if gap > 0 => drop(rules.between_classes.insert((own.min(other), own.max(other)), gap)),
                _ => {}
            }
        }
    }
    // The checks know no clearances between classes, which may be smaller than a class's own.
    rules.checks.has_classes = rules.between_classes.is_empty();
    Ok(positions)
}
