//! Merges the BOM that comes with a set of fab files. The set's placement list is no design: its values are remarks,
//! and it may leave out what is fitted by hand.

use foldhash::{HashMap, HashSet};

use super::Unlisted;
use super::merge::{is_assembled, merge_bom};
use super::ratings::nominal;
use super::supplier::has_number;
use crate::board::{Bill, BillItem, Board, Component, Package, PadRole, Part, Presence, Side, Stated};
use crate::diagnostics::{Diagnostic, Warnings, some_of};
use crate::geometry::Transform;
use crate::text::name_key;

pub fn merge_own_bom(boards: &mut [Board], bill: &Bill, unlisted: Option<Unlisted>, warnings: &mut Warnings) {
    let items: HashMap<String, &BillItem> =
        bill.items.iter().rev().map(|item| (name_key(&item.reference), item)).collect();
    let (mut lacking, mut present) = (Vec::new(), HashSet::default());
    for component in boards.iter_mut().flat_map(|board| board.components.values_mut()) {
        let name = name_key(&component.reference);
        match items.get(&name) {
            Some(item) => prepare(component, item),
            None if component.fitted && is_assembled(component) && !has_number(&component.part) => {
                lacking.push(component.reference.clone());
            }
            None => {}
        }
        present.insert(name);
    }
    let mut tell = |words: &str, names: Vec<String>| {
        if !names.is_empty() {
            let told = Diagnostic::warning("bom-parts", format_args!("{words}: {}", some_of(&names)));
            warnings.push(told.counting(names.len()).of_parts(names).in_file(&bill.name));
        }
    };
    if unlisted.is_none() {
        tell(
            "the BOM lacks parts of the placement list; they stay, unless unlisted = \"omit\" is set under [assembly]",
            lacking,
        );
    }
    // Screws, the bare board and second names of listed parts are in many BOMs. Only bare leads show a missing part.
    let has_room = boards
        .iter()
        .flat_map(|board| board.pads.values())
        .any(|pad| pad.component.is_none() && pad.role == PadRole::ThroughHole);
    let could_be_part =
        |name: &str| has_room && name.ends_with(|last: char| last.is_ascii_digit()) && !name.starts_with("PCB");
    let unplaced = bill.items.iter().filter(|item| item.fitted && !present.contains(&name_key(&item.reference)));
    let (by_hand, foreign): (Vec<&BillItem>, Vec<&BillItem>) =
        unplaced.partition(|item| could_be_part(&item.reference));
    let names = |items: &[&BillItem]| items.iter().map(|item| item.reference.clone()).collect();
    tell("the BOM names parts that no list places; they are bought, and not placed", names(&by_hand));
    tell("the BOM names parts that are not on the board; they are not bought", names(&foreign));
    for item in by_hand {
        if present.insert(name_key(&item.reference)) {
            add_unplaced(&mut boards[0], item);
        }
    }
    let items =
        bill.items.iter().filter(|item| present.contains(&name_key(&item.reference))).map(with_own_number).collect();
    merge_bom(boards, &Bill { name: bill.name.clone(), items }, unlisted.or(Some(Unlisted::Fit)), warnings);
}

/// In our own BOM, which has the column `mount`, `part_number` is the design's number and never the maker's.
fn with_own_number(item: &BillItem) -> BillItem {
    let mut part = Part::clone(&item.part);
    if part.fields.remove("mount").is_some()
        && let Some(number) = part.fields.remove("part_number")
    {
        if part.mpn == number {
            part.mpn.clear();
        }
        part.number = number;
    }
    BillItem { part: part.into(), ..item.clone() }
}

/// Only two different quantities are a disagreement.
fn prepare(component: &mut Component, item: &BillItem) {
    let quantity = |value: &str| nominal(value).map(|value| value.quantity);
    let differs =
        quantity(&component.part.value).zip(quantity(&item.part.value)).is_some_and(|(own, listed)| own != listed);
    if !differs && !item.part.value.is_empty() && component.fitted {
        component.part.value.clear();
    }
    component.in_bom |= !component.is_bare;
}

fn add_unplaced(board: &mut Board, item: &BillItem) {
    let package = board.packages.add(Package { name: item.package.clone(), ..Package::default() });
    let mut component = Component::new(&item.reference, package, Transform::IDENTITY, Side::Top);
    component.in_placement = false;
    component.stated = Stated::listed(true, false);
    component.when_fitted = Presence::Absent;
    board.components.add(component);
}
