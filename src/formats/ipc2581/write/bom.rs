//! The bills of materials, one per step, and the approved vendor list.

use std::collections::{BTreeMap, BTreeSet};

use super::mode::Section;
use super::restore::UNKNOWN;
use super::xml::{Xml, unless_empty};
use super::{Revision, Writer};
use crate::board::{Board, Component, Part};

#[derive(Default)]
pub struct Bom {
    /// Each step's name and items.
    bills: Vec<(String, Vec<Item>)>,
}

struct Item {
    number: String,
    part: Part,
    is_bought: bool,
    pin_count: usize,
    /// Reference, package, and whether it is fitted.
    members: Vec<(String, String, bool)>,
}

impl Bom {
    fn items(&self) -> impl Iterator<Item = &Item> {
        self.bills.iter().flat_map(|(_, items)| items)
    }
}

impl Writer<'_> {
    /// Lists a board's components, given their references and packages in the file, and returns the number of each
    /// one's item. Revision C wants every component listed, so those that are not bought are documents.
    pub(super) fn list(
        &mut self,
        step: &str,
        board: &Board,
        references: &[String],
        packages: &[String],
    ) -> Vec<String> {
        let (mut items, mut known, mut numbers): (Vec<Item>, BTreeMap<_, usize>, _) =
            (Vec::new(), BTreeMap::new(), Vec::new());
        let is_listed = |(_, part): &(_, &Component)| {
            self.options.has(Section::Bom) && (part.in_bom || self.options.has(Section::Components))
        };
        let listed: Vec<_> = board.components.iter().filter(is_listed).collect();
        for (id, component) in listed {
            let (part, package) = (&component.part, &board.packages[component.package]);
            let position = *known.entry((part, &package.name, component.in_bom)).or_insert_with(|| {
                let made_up = format!("{}_{}", package.name, part.value);
                let number = self.names.unique("item", if part.number.is_empty() { &made_up } else { &part.number });
                let pin_count = package.pins.iter().map(|pin| &pin.name).collect::<BTreeSet<_>>().len();
                items.push(Item {
                    number,
                    part: part.clone(),
                    is_bought: component.in_bom,
                    pin_count,
                    members: Vec::new(),
                });
                items.len() - 1
            });
            let package =
                packages.get(component.package.index()).cloned().unwrap_or_else(|| self.names.plain(&package.name));
            items[position].members.push((references[id.index()].clone(), package, component.fitted));
            numbers.push(items[position].number.clone());
        }
        self.bom.bills.extend((!items.is_empty()).then(|| (step.to_owned(), items)));
        numbers
    }

    /// Before revision C every item needs an entry in the vendor list.
    fn sourced(&self) -> impl Iterator<Item = &Item> {
        self.bom.items().filter(|item| self.options.revision != Revision::C || !item.part.mpn.is_empty())
    }

    pub(super) fn refer_to_bills(&self, xml: &mut Xml) {
        self.bom.bills.iter().for_each(|(step, _)| xml.leaf("BomRef", &[("name", step)]));
        if self.sourced().next().is_some() {
            xml.leaf("AvlRef", &[("name", &"Vendors")]);
        }
    }

    pub(super) fn manufacturers(&self, xml: &mut Xml) {
        let names: BTreeSet<&str> = self.sourced().map(|item| item.part.manufacturer.as_str()).collect();
        for name in names.into_iter().filter(|name| !["", UNKNOWN].contains(name)) {
            xml.leaf("Enterprise", &[("id", &name), ("name", &name), ("code", &"NONE")]);
        }
    }

    pub(super) fn bills(&self, xml: &mut Xml) {
        for (step, items) in &self.bom.bills {
            xml.open("Bom", &[("name", step)]);
            xml.open(
                "BomHeader",
                &[("assembly", step), ("revision", &self.export.title.revision.as_deref().unwrap_or_default())],
            );
            xml.leaf("StepRef", &[("name", step)]);
            xml.close();
            items.iter().for_each(|item| bom_item(xml, item));
            xml.close();
        }
    }

    pub(super) fn vendors(&self, xml: &mut Xml) {
        if self.sourced().next().is_none() {
            return;
        }
        xml.open("Avl", &[("name", &"Vendors")]);
        xml.leaf(
            "AvlHeader",
            &[
                ("title", &self.export.title.name),
                ("source", &"fabgen"),
                ("author", &UNKNOWN),
                ("datetime", &self.date()),
                ("version", &1),
            ],
        );
        for Item { number, part, .. } in self.sourced() {
            let [maker, mpn] = [&part.manufacturer, &part.mpn].map(|text| if text.is_empty() { UNKNOWN } else { text });
            let is_known = !part.mpn.is_empty();
            xml.open("AvlItem", &[("OEMDesignNumber", number)]);
            xml.open(
                "AvlVmpn",
                &[
                    ("evplVendor", &unless_empty(&part.manufacturer)),
                    ("evplMpn", &unless_empty(&part.mpn)),
                    ("qualified", &is_known),
                    ("chosen", &is_known),
                ],
            );
            xml.leaf("AvlMpn", &[("name", &self.names.plain(mpn))]);
            xml.leaf("AvlVendor", &[("enterpriseRef", &maker)]);
            xml.close();
            xml.close();
        }
        xml.close();
    }
}

fn bom_item(xml: &mut Xml, Item { number, part, is_bought, pin_count, members }: &Item) {
    let category = match (is_bought, pin_count) {
        (false, _) => "DOCUMENT",
        (true, 0) => "MECHANICAL",
        (true, _) => "ELECTRICAL",
    };
    let quantity = members.iter().filter(|(.., fitted)| *fitted).count();
    xml.open(
        "BomItem",
        &[
            ("OEMDesignNumberRef", number),
            ("quantity", &quantity),
            ("pinCount", pin_count),
            ("category", &category),
            ("description", &unless_empty(&part.description)),
        ],
    );
    for (reference, package, fitted) in members {
        xml.leaf("RefDes", &[("name", reference), ("packageRef", package), ("populate", fitted)]);
    }
    xml.open("Characteristics", &[("category", &category)]);
    let fields = part.fields.iter().map(|(name, text)| (name.as_str(), text));
    for (name, text) in [("Value", &part.value), ("Manufacturer", &part.manufacturer)]
        .into_iter()
        .chain(fields)
        .filter(|(_, text)| !text.is_empty())
    {
        xml.leaf("Textual", &[("textualCharacteristicName", &name), ("textualCharacteristicValue", text)]);
    }
    xml.close();
    xml.close();
}
