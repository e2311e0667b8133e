//! What changed about a component, apart from its place and reference.

use std::collections::BTreeSet;

use super::Spelling;
use super::pairing::coincide;
use super::snapshot::{Placed, Snapshot};
use crate::assembly::Pickup;
use crate::board::{Component, Mount, Part};
use crate::geometry::Mm;

/// Properties that tell where a part came from, not what is bought.
const BOOKKEEPING: [&str; 10] = [
    "reference",
    "value",
    "footprint",
    "datasheet",
    "sheetfile",
    "sheetname",
    "kikeywords",
    "kifpfilters",
    "kilocked",
    "kidescription",
];

#[derive(PartialEq)]
pub struct Property {
    pub name: String,
    pub old: String,
    pub new: String,
    pub reach: Reach,
}

/// What depends on a property.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// What sits on the board: the placement program, the BOM and the test program.
    Part,
    Purchase,
    Placement,
}

/// `itemised` says that both designs hold purchase data; some formats and older versions cannot.
pub fn properties(before: &Placed<'_>, after: &Placed<'_>, spelling: Spelling, itemised: bool) -> Vec<Property> {
    let mut changed = Vec::new();
    let mut note = |name: &str, old: &str, new: &str, reach: Reach| {
        if !spelling.same_property(old, new) {
            changed.push(Property { name: name.to_owned(), old: old.to_owned(), new: new.to_owned(), reach });
        }
    };
    let answer = |yes: bool| if yes { "yes" } else { "no" };
    let (old, new) = (before.component, after.component);
    note("value", &old.part.value, &new.part.value, Reach::Part);
    if !spelling.same_package(&before.package.name, &after.package.name) {
        note("package", &before.package.name, &after.package.name, Reach::Part);
    }
    if spelling == Spelling::Exact || both_say_if_fitted(old, new) {
        note("fitted", answer(old.fitted), answer(new.fitted), Reach::Part);
    }
    if spelling == Spelling::Exact {
        note("part number", &old.part.number, &new.part.number, Reach::Purchase);
        note("in the BOM", answer(old.in_bom), answer(new.in_bom), Reach::Purchase);
        note("placed", answer(old.in_placement), answer(new.in_placement), Reach::Placement);
        for (name, [old, new]) in handling(before, after) {
            note(name, &old, &new, Reach::Placement);
        }
    }
    if itemised {
        for [name, old, new] in purchase_data(&old.part, &new.part, spelling) {
            note(name, old, new, Reach::Purchase);
        }
    }
    changed
}

/// All that a placement file or a BOM of any tool is sure to spell as the design does.
pub fn value(before: &Placed<'_>, after: &Placed<'_>) -> Option<Property> {
    properties(before, after, Spelling::Exported, false).into_iter().find(|property| property.name == "value")
}

/// What a placement machine must know of a part, and a revised footprint can change under the same name.
fn handling(before: &Placed<'_>, after: &Placed<'_>) -> Vec<(&'static str, [String; 2])> {
    let (both, mut facts) = ([before, after], Vec::new());
    if !Spelling::Exact.same_package(&before.package.name, &after.package.name) {
        return facts;
    }
    let heights = both.map(|part| part.component.height.or(part.package.height));
    facts.push(("height", heights.map(|height| height.map(|nm| format!("{:.2} mm", Mm(nm))).unwrap_or_default())));
    let mounts = both.map(|part| part.component.mount);
    if !mounts.contains(&Mount::Other) {
        let word = |mount: Mount| if mount == Mount::Surface { "surface" } else { "through-hole" }.to_owned();
        facts.push(("mount", mounts.map(word)));
    }
    let pickups = both.map(|part| Pickup::Center.of(part.package));
    if both.iter().all(|part| part.component.in_placement) && !coincide(pickups[0], pickups[1]) {
        facts.push(("pickup point", pickups.map(|point| point.to_string())));
    }
    facts
}

/// The name, old text and new text of each property that can be compared.
fn purchase_data<'a>(old: &'a Part, new: &'a Part, spelling: Spelling) -> Vec<[&'a str; 3]> {
    let mut data = vec![["manufacturer", &old.manufacturer, &new.manufacturer], ["MPN", &old.mpn, &new.mpn]];
    if spelling == Spelling::Exact {
        let names: BTreeSet<&str> = old.fields.keys().chain(new.fields.keys()).map(String::as_str).collect();
        let names = names.into_iter().filter(|name| !is_bookkeeping(name));
        data.extend(names.map(|name| [name, field(old, name), field(new, name)]));
    } else {
        // Of several properties that could be the maker or its number, the first is taken; an exporter sorts them.
        let listed = |part: &Part, text: &str| part.fields.values().any(|field| field == text);
        data.retain(|[_, before, after]| !listed(old, after) && !listed(new, before));
    }
    data
}

pub fn is_itemised(design: &Snapshot<'_>) -> bool {
    let has_data = |part: &Part| !(part.fields.is_empty() && part.mpn.is_empty() && part.manufacturer.is_empty());
    design.components.iter().any(|placed| has_data(&placed.component.part))
}

/// Of a part that is not both bought and placed, an exporter may say anything; and a part that lost its line in the
/// BOM, which shows in its having lost every property, reads as fitted.
fn both_say_if_fitted(one: &Component, other: &Component) -> bool {
    let is_bare = |Component { part, .. }: &Component| part.fields.is_empty() && part.mpn.is_empty();
    let lost_its_line = |one: &Component, other: &Component| one.fitted && is_bare(one) && !is_bare(other);
    [(one, other), (other, one)].iter().all(|(a, b)| a.in_bom && a.in_placement && !lost_its_line(a, b))
}

fn field<'a>(part: &'a Part, name: &str) -> &'a str {
    part.fields.get(name).map_or("", String::as_str)
}

fn is_bookkeeping(name: &str) -> bool {
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect();
    BOOKKEEPING.contains(&letters.as_str())
}
