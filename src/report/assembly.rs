//! The tabs that a board is assembled from: its BOM, and its placements.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::parts::Parts;
use super::{Overlay, Row, Tab, Table, Target};
use crate::assembly::{Batch, Circuit, Kind, Kit, Placement, SUPPLIERS, alternatives, supplier_number, tolerance};
use crate::board::{Mount, Side};
use crate::geometry::Mm;

const LINE: [&str; 11] = [
    "References",
    "Qty",
    "Value",
    "Package",
    "Side",
    "MPN",
    "Order numbers",
    "Manufacturer",
    "Tolerance",
    "Description",
    "Alternatives",
];
const PLACEMENT: [&str; 10] =
    ["Reference", "Value", "X mm", "Y mm", "Angle", "Side", "Package", "Mount", "Centre X", "Centre Y"];

pub struct Assembly {
    pub(super) parts: Parts,
    pub(super) tabs: Vec<Tab>,
}

impl Assembly {
    pub fn new<'a>(batch: Batch<'a>) -> Self {
        let mut parts = Parts::new(batch);
        let (mut tables, mut lines) = (Vec::new(), 0);
        let designs = batch.kits.iter().filter(|kit| kit.footprints.iter().any(is_listed)).count();
        for (design, kit) in batch.kits.iter().enumerate() {
            let copies: Vec<&Circuit> = batch.copies.iter().filter(|copy| copy.kit == design).collect();
            let of = if designs > 1 { format!(": {}", kit.board.name) } else { String::new() };
            let mut table = |title: &str, style: &'static str, lines: Vec<Vec<&Placement<'a>>>| {
                let row = |line: Vec<&Placement<'a>>| {
                    let target = Target { line: Some(parts.add_line(design, kit, &line)), ..Target::default() };
                    Row { cells: cells(&line, &copies), style, target }
                };
                Table::new(&format!("{title}{of}"), &LINE, lines.into_iter().map(row))
            };
            let mut bom = table("Bill of materials", "", bom_lines(kit, true)).ticking(&["sourced", "placed"]);
            if let copies @ 2.. = copies.len() {
                bom = bom.noting(&format!("The references are those of one board; the quantity is for all {copies}."));
            }
            lines += bom.count;
            let unfitted = table("Not fitted", "unfitted", bom_lines(kit, false));
            tables.extend([bom, unfitted, table("Nothing to buy", "", other_lines(kit))]);
        }
        let bom = Tab { count: Some(lines), ..Tab::new("Assembly", tables) };
        Self { parts, tabs: vec![bom, placements(batch).into()] }
    }

    /// The marks of this overlay belong with the parts.
    pub fn show(&mut self, overlay: &Overlay) {
        self.tabs.iter_mut().for_each(|tab| tab.overlays.push(overlay.name.clone()));
    }
}

fn is_listed(part: &Placement<'_>) -> bool {
    part.component.in_bom || part.component.in_placement || part.is_part()
}

fn bom_lines<'k, 'a>(kit: &'k Kit<'a>, fitted: bool) -> Vec<Vec<&'k Placement<'a>>> {
    let by_id: HashMap<_, _> = kit.footprints.iter().map(|part| (part.id, part)).collect();
    let lines = kit.bom(|part| part.component.fitted == fitted && part.is_bought());
    lines.iter().map(|line| line.components.iter().map(|id| by_id[id]).collect()).collect()
}

/// Fiducials, logos, holes and the like, by value and package.
fn other_lines<'k, 'a>(kit: &'k Kit<'a>) -> Vec<Vec<&'k Placement<'a>>> {
    let mut lines: BTreeMap<_, Vec<&Placement<'a>>> = BTreeMap::new();
    let is_other = |part: &&Placement<'_>| is_listed(part) && (!part.is_bought() || part.kind == Kind::Fiducial);
    for part in kit.footprints.iter().filter(is_other) {
        lines.entry((&part.package.name, &part.component.part.value, part.component.fitted)).or_default().push(part);
    }
    lines.into_values().collect()
}

fn cells(line: &[&Placement<'_>], copies: &[&Circuit]) -> Vec<String> {
    let (part, package) = (&line[0].component.part, line[0].package);
    let references: Vec<&str> = line.iter().map(|own| &*own.reference).filter(|name| !name.is_empty()).collect();
    let is_on = |side: &Side| {
        copies.iter().any(|copy| line.iter().any(|own| own.side.flipped_if(copy.at.is_mirrored()) == *side))
    };
    let sides: Vec<String> = Side::BOTH.into_iter().filter(is_on).map(|side| side.to_string()).collect();
    let ordered = SUPPLIERS.iter().filter_map(|own| Some(format!("{} {}", own.name, supplier_number(part, own)?)));
    let mut numbers: Vec<String> = ordered.collect();
    if !part.number.is_empty() && part.number != part.mpn {
        numbers.push(part.number.clone());
    }
    vec![
        references.join(", "),
        (line.len() * copies.len()).to_string(),
        part.value.clone(),
        package.name.clone(),
        sides.join(", "),
        part.mpn.clone(),
        numbers.join(", "),
        part.manufacturer.clone(),
        tolerance(part).unwrap_or_default().to_owned(),
        part.description.clone(),
        alternatives(part).join("; "),
    ]
}

fn placements(batch: Batch<'_>) -> Table {
    let row = |part: Placement<'_>| {
        let (anchor, center) = (part.anchor(), part.center());
        let [x, y, center_x, center_y] = [anchor.x, anchor.y, center.x, center.y].map(|own| format!("{:.3}", Mm(own)));
        let mount = match part.mount() {
            Mount::Surface => "SMD",
            Mount::ThroughHole => "THT",
            Mount::Other => "other",
        };
        let (reference, value) = (part.reference.clone(), part.component.part.value.clone());
        let (angle, side) = (part.angle().signed_degrees().to_string(), part.side.to_string());
        let cells = [reference, value, x, y, angle, side, part.package.name.clone(), mount.into(), center_x, center_y];
        Row::new(cells).leading_to(Target::part(&part))
    };
    Table::new("Placement", &PLACEMENT, batch.placed().map(row)).ticking(&["placed"])
}
