//! Takes a customer's BOM into the design, and tells where the two differ. The BOM says what is bought.

use std::collections::BTreeMap;
use std::mem::take;

use foldhash::{HashMap, HashSet};

use super::Unlisted;
use super::ratings::{chip_sizes, nominal, percent, tolerance};
use super::supplier::{SUPPLIERS, alternatives, has_number, is_alternative, numbers, takes_no_part};
use crate::board::{Bill, BillItem, Board, Component, Package, Part, Presence};
use crate::diagnostics::{Diagnostic, Severity, Warnings, some_of};
use crate::text::table::key;
use crate::text::{is_same_value, name_key, natural_key};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Foreign,
    ForeignUnfitted,
    Repeated,
    Unlisted,
    Value,
    Wording,
    Number,
    Size,
    Tolerance,
    LeftOff,
    Fitted,
    Unmarked,
}

impl Cause {
    fn told(self) -> (Severity, &'static str, &'static str) {
        use Severity::{Error, Warning};
        match self {
            Self::Foreign => (Error, "bom-parts", "the BOM names parts that the design does not have"),
            Self::ForeignUnfitted => (Warning, "bom-parts", "the BOM leaves off parts that the design does not have"),
            Self::Repeated => (Error, "bom-parts", "the BOM names parts twice, and differently; the first row counts"),
            Self::Unlisted => (
                Error,
                "bom-parts",
                "the BOM lacks fitted parts of the design; set unlisted = \"fit\" or \"omit\" under [assembly]",
            ),
            Self::Value => (Error, "bom-differs", "the BOM has another value than the design"),
            Self::Wording => (Warning, "bom-differs", "the BOM words the value otherwise than the design"),
            Self::Number => (Error, "bom-differs", "the BOM has another part number than the design"),
            Self::Size => (Error, "bom-differs", "the BOM has another size than the footprint"),
            Self::Tolerance => (Error, "bom-differs", "the BOM has a wider tolerance than the design"),
            Self::LeftOff => {
                (Warning, "bom-fitting", "the BOM leaves off parts that the design fits; they are left off")
            }
            Self::Fitted => (Error, "bom-fitting", "the BOM fits parts that the design leaves off; they stay off"),
            Self::Unmarked => (Warning, "bom-fitting", "the BOM lists parts that the design leaves off; they stay off"),
        }
    }
}

struct Difference {
    reference: String,
    /// In the BOM, if that has the part.
    line: Option<usize>,
    detail: String,
}

struct Merger {
    differences: BTreeMap<Cause, Vec<Difference>>,
    /// A BOM that marks no part at all may just have no column for that.
    marks_parts: bool,
    /// The numbers and makers of all the design's parts.
    designed: HashSet<String>,
}

pub fn merge_bom(boards: &mut [Board], bill: &Bill, unlisted: Option<Unlisted>, warnings: &mut Warnings) {
    let parts = boards.iter().flat_map(|board| board.components.values()).map(|component| &component.part);
    let designed = parts.flat_map(identifiers).map(str::to_owned).collect();
    let marks_parts = bill.items.iter().any(|item| !item.fitted);
    let mut merger = Merger { differences: BTreeMap::new(), marks_parts, designed };
    let items = merger.by_reference(bill);
    let (mut present, is_plotted) = (HashSet::default(), boards.iter().any(|board| board.is_plotted));
    for board in boards {
        name_packages(board, &items);
        for id in board.components.ids() {
            let component = &mut board.components[id];
            let (name, before) = (name_key(&component.reference), component.part.clone());
            match items.get(&name) {
                Some(item) => merger.take(component, &board.packages[component.package], item),
                None if is_assembled(component) => merger.lack(component, unlisted),
                None => {}
            }
            present.insert(name);
            // A variant that only fits the part buys the same one.
            let fitted_by = board.variants.iter_mut().filter_map(|variant| variant.changes.get_mut(&id)?.as_mut());
            fitted_by.filter(|part| **part == before).for_each(|part| part.clone_from(&component.part));
        }
    }
    for (_, item) in items.iter().filter(|(name, _)| !present.contains(*name)) {
        merger.add(if item.fitted { Cause::Foreign } else { Cause::ForeignUnfitted }, item, String::new());
    }
    merger.tell(&bill.name, is_plotted, warnings);
}

/// A placement list may name no footprints.
fn name_packages(board: &mut Board, items: &HashMap<String, &BillItem>) {
    let mut named = HashMap::default();
    for component in board.components.values_mut() {
        let Some(item) = items.get(&name_key(&component.reference)) else { continue };
        let old = component.package;
        if board.packages[old].is_unnamed && !item.package.is_empty() {
            component.package = *named.entry((old, &item.package)).or_insert_with(|| {
                let (library, name) = item.package.split_once(':').unwrap_or(("", &item.package));
                let (library, name) = (library.to_owned(), name.to_owned());
                board.packages.add(Package { name, library, is_unnamed: false, ..board.packages[old].clone() })
            });
        }
    }
}

fn identifiers(part: &Part) -> impl Iterator<Item = &str> {
    numbers(part).chain([part.manufacturer.as_str()])
}

/// No BOM need list a hole, a test pad or a logo.
pub(super) fn is_assembled(component: &Component) -> bool {
    component.in_bom && component.in_placement && component.presence() == Presence::Part && !takes_no_part(component)
}

impl Merger {
    fn by_reference<'a>(&mut self, bill: &'a Bill) -> HashMap<String, &'a BillItem> {
        let mut items = HashMap::default();
        for item in &bill.items {
            let first: &BillItem = items.entry(name_key(&item.reference)).or_insert(item);
            let bought = |item: &'a BillItem| (item.fitted, &item.part.value, numbers(&item.part).collect::<Vec<_>>());
            if bought(first) != bought(item) {
                self.add(Cause::Repeated, item, format!("lines {} and {}", first.line, item.line));
            }
        }
        items
    }

    fn lack(&mut self, component: &mut Component, unlisted: Option<Unlisted>) {
        match unlisted {
            Some(Unlisted::Fit) => {}
            Some(Unlisted::Omit) => component.fitted = false,
            None => {
                let difference =
                    Difference { reference: component.reference.clone(), line: None, detail: String::new() };
                self.differences.entry(Cause::Unlisted).or_default().push(difference);
            }
        }
    }

    fn take(&mut self, component: &mut Component, package: &Package, item: &BillItem) {
        let is_real = component.when_fitted == Presence::Part && component.is_listed();
        match (component.fitted, item.fitted) {
            (true, false) if is_real => self.add(Cause::LeftOff, item, String::new()),
            (false, true) => {
                self.add(if self.marks_parts { Cause::Fitted } else { Cause::Unmarked }, item, String::new())
            }
            _ => {}
        }
        component.fitted &= item.fitted;
        if !item.fitted {
            return;
        }
        // A test loop or a screw that the design did not count as a part.
        component.in_bom |= has_number(&item.part) && !component.is_fiducial;
        let mut listed = Part::clone(&item.part);
        self.ungroup(&mut listed, &component.part);
        // The column `Part Number` may hold the design's own.
        if !component.part.mpn.is_empty() && listed.mpn == component.part.number {
            listed.mpn.clear();
        }
        let conflicts = conflicts(&component.part, &listed, [&package.name, &item.package]);
        let replaces = |cause: &Cause| matches!(cause, Cause::Value | Cause::Number | Cause::Size | Cause::Tolerance);
        if conflicts.iter().any(|(cause, _)| replaces(cause)) || differ(&component.part.mpn, &listed.mpn) {
            forget_numbers(&mut component.part);
        }
        if component.fitted && component.in_bom {
            conflicts.into_iter().for_each(|(cause, detail)| self.add(cause, item, detail));
        }
        complete(&mut component.part, listed);
    }

    /// KiCad groups parts by value. Where they differ otherwise, it writes all their texts in one cell, or a remark.
    /// Such a cell says nothing new of this part.
    fn ungroup(&self, listed: &mut Part, own: &Part) {
        let is_joined = |text: &str| {
            let is_designed = text.contains(',') && text.split(',').all(|one| self.designed.contains(one.trim()));
            key(text) == "mixedvalues" || (is_designed && identifiers(own).all(|one| one != text))
        };
        for supplier in &SUPPLIERS {
            if listed.fields.iter().any(|(name, text)| supplier.owns_field(name) && is_joined(text)) {
                supplier.remove_from(listed);
            }
        }
        listed.fields.retain(|_, text| !is_joined(text));
        for text in [&mut listed.mpn, &mut listed.manufacturer, &mut listed.description] {
            if is_joined(text) {
                text.clear();
            }
        }
    }

    fn add(&mut self, cause: Cause, item: &BillItem, detail: String) {
        let difference = Difference { reference: item.reference.clone(), line: Some(item.line), detail };
        self.differences.entry(cause).or_default().push(difference);
    }

    fn tell(self, file: &str, is_plotted: bool, warnings: &mut Warnings) {
        for (cause, mut differences) in self.differences {
            differences.sort_by_cached_key(|own| (natural_key(&own.reference), own.line));
            differences.dedup_by(|one, other| one.reference == other.reference);
            let listed = some_of(differences.iter().map(|own| match own.detail.as_str() {
                "" => own.reference.clone(),
                detail => format!("{} ({detail})", own.reference),
            }));
            let (severity, kind, words) = cause.told();
            // Fab files come without a design. Which parts they have, a netlist may say too.
            let other = match (is_plotted, kind) {
                (false, _) => "the design",
                (true, "bom-parts") => "the set",
                (true, _) => "the placement file",
            };
            let message = format!("{}: {listed}", words.replace("the design", other));
            let finding = Diagnostic::new(severity, kind, message).counting(differences.len()).in_file(file);
            let finding = finding.of_parts(differences.iter().map(|own| &own.reference));
            warnings.push(Diagnostic { line: differences[0].line, ..finding });
        }
    }
}

/// `packages` are the design's and the BOM's.
fn conflicts(own: &Part, listed: &Part, packages: [&str; 2]) -> Vec<(Cause, String)> {
    let both = |own: &str, listed: &str| format!("{listed} for {own}");
    let mut conflicts = Vec::new();
    if let Some(cause) = value_conflict(own, listed) {
        conflicts.push((cause, both(&own.value, &listed.value)));
    }
    // Either side may have the other's choice as its second.
    let allows = |part: &Part, number: &str| alternatives(part).iter().any(|text| key(text).contains(&key(number)));
    let is_refused = |&(old, new): &(&str, &str)| differ(old, new) && !allows(own, new) && !allows(listed, old);
    if let Some((own, listed)) = numbers(own).zip(numbers(listed)).find(is_refused) {
        conflicts.push((Cause::Number, both(own, listed)));
    }
    let [drawn, bought] = packages.map(chip_sizes);
    if !drawn.is_empty() && !bought.is_empty() && drawn.iter().all(|size| !bought.contains(size)) {
        conflicts.push((Cause::Size, both(drawn[0], bought[0])));
    }
    if let (Some(own), Some(listed)) = (tolerance(own), tolerance(listed))
        && percent(listed).zip(percent(own)).is_some_and(|(listed, own)| listed > own)
    {
        conflicts.push((Cause::Tolerance, both(own, listed)));
    }
    conflicts
}

fn value_conflict(own: &Part, listed: &Part) -> Option<Cause> {
    if is_same_value(&own.value, &listed.value) {
        return None;
    }
    if let (Some(own), Some(listed)) = (nominal(&own.value), nominal(&listed.value)) {
        if own.quantity != listed.quantity {
            return Some(Cause::Value);
        }
        return if own.covers(&listed) || listed.covers(&own) { None } else { Some(Cause::Wording) };
    }
    // A value is often a part number, or the beginning of one.
    let (own_value, listed_value) = (key(&own.value), key(&listed.value));
    let is_same =
        own_value.contains(&listed_value) || listed_value.contains(&own_value) || listed_value == key(&own.mpn);
    if is_same { None } else { Some(Cause::Wording) }
}

/// Both are given, and they are not the same.
fn differ(own: &str, listed: &str) -> bool {
    !own.is_empty() && !listed.is_empty() && key(own) != key(listed)
}

/// Where the BOM buys another part, they would order the old one.
fn forget_numbers(part: &mut Part) {
    SUPPLIERS.iter().for_each(|supplier| supplier.remove_from(part));
    part.fields.retain(|name, text| *text != part.mpn && !is_alternative(name));
    *part = Part { value: take(&mut part.value), fields: take(&mut part.fields), ..Part::default() };
}

/// What the BOM gives replaces what the design has. A value that says the same keeps the design's spelling.
fn complete(part: &mut Part, mut listed: Part) {
    let ratings = |part: &Part| nominal(&part.value).map_or(0, |value| value.ratings.len());
    if !part.value.is_empty() && value_conflict(part, &listed).is_none() && ratings(&listed) <= ratings(part) {
        listed.value.clear();
    }
    // A maker goes with its number.
    if listed.mpn.is_empty() && !part.mpn.is_empty() && !part.manufacturer.is_empty() {
        listed.manufacturer.clear();
    }
    for supplier in SUPPLIERS.iter().filter(|supplier| supplier.field_in(&listed).is_some()) {
        supplier.remove_from(part);
    }
    let given: HashSet<String> = listed.fields.keys().map(|name| key(name)).collect();
    part.fields.retain(|name, _| !given.contains(&key(name)));
    part.fields.extend(listed.fields);
    for (slot, text) in [
        (&mut part.value, listed.value),
        (&mut part.number, listed.number),
        (&mut part.mpn, listed.mpn),
        (&mut part.manufacturer, listed.manufacturer),
        (&mut part.description, listed.description),
    ] {
        if !text.is_empty() {
            *slot = text;
        }
    }
}
