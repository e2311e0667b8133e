//! The bill of materials.

use std::collections::BTreeMap;

use super::ratings::tolerance;
use super::supplier::has_number;
use super::{Batch, Kind, Kit, Placement, SUPPLIERS, supplier_number};
use crate::board::{ComponentId, Mount, Part};
use crate::text::natural_key;

/// Parts that are bought as one.
#[derive(Clone)]
pub struct BomLine<'a> {
    pub part: &'a Part,
    pub package: &'a str,
    pub mount: Mount,
    /// One for each piece; empty for a piece that has no designator.
    pub references: Vec<String>,
    /// The same pieces, each on its own board.
    pub components: Vec<ComponentId>,
}

impl BomLine<'_> {
    /// The designators that there are.
    pub fn named(&self) -> impl Iterator<Item = &str> {
        self.references.iter().map(String::as_str).filter(|name| !name.is_empty())
    }
}

/// Parts that agree in all of these share a line.
type Key<'a> = ([&'a str; 7], [Option<&'a str>; SUPPLIERS.len()]);

impl<'a> Kit<'a> {
    /// The lines of those parts of one board that are `wanted`.
    pub fn bom(&self, wanted: impl Fn(&Placement<'_>) -> bool) -> Vec<BomLine<'a>> {
        sorted(self.lines(&wanted))
    }

    fn lines(&self, wanted: &impl Fn(&Placement<'_>) -> bool) -> BTreeMap<Key<'a>, BomLine<'a>> {
        let mut lines = BTreeMap::new();
        for own in
            self.footprints.iter().filter(|own| own.component.in_bom && own.kind != Kind::Fiducial && wanted(own))
        {
            let (part, package) = (&own.component.part, own.package.name.as_str());
            let orders = SUPPLIERS.each_ref().map(|supplier| supplier_number(part, supplier));
            // A part number says it too, whether or not each of its parts has the field.
            let tolerance = if has_number(part) { "" } else { tolerance(part).unwrap_or_default() };
            // Fab files without a BOM, and some exports, do not say what a part is, and like pads do not make like parts.
            let is_unknown =
                (self.board.is_plotted || part.number.is_empty()) && part.value.is_empty() && !has_number(part);
            let alone = if is_unknown { own.component.reference.as_str() } else { "" };
            let key = ([&part.value, package, &part.number, &part.manufacturer, &part.mpn, tolerance, alone], orders);
            let blank =
                || BomLine { part, package, mount: own.mount(), references: Vec::new(), components: Vec::new() };
            let line = lines.entry(key).or_insert_with(blank);
            line.references.push(own.reference.clone());
            line.components.push(own.id);
        }
        lines
    }
}

impl<'a> Batch<'a> {
    /// The lines of the parts that are `wanted`, over all copies.
    pub fn bom(self, wanted: impl Fn(&Placement<'_>) -> bool) -> Vec<BomLine<'a>> {
        let (kits, mut lines): (Vec<_>, _) =
            (self.kits.iter().map(|kit| kit.lines(&wanted)).collect(), BTreeMap::new());
        for copy in self.copies {
            for (key, line) in &kits[copy.kit] {
                let names =
                    line.references.iter().map(|name| if name.is_empty() { String::new() } else { copy.name(name) });
                let blank = || BomLine { references: Vec::new(), components: Vec::new(), ..*line };
                let all = lines.entry(*key).or_insert_with(blank);
                all.references.extend(names);
                all.components.extend(&line.components);
            }
        }
        sorted(lines)
    }
}

fn sorted<'a>(lines: BTreeMap<Key<'a>, BomLine<'a>>) -> Vec<BomLine<'a>> {
    let mut lines: Vec<BomLine<'a>> = lines.into_values().collect();
    lines.sort_by_cached_key(|line| natural_key(&line.references[0]));
    lines
}
