//! Elements: the parts of the board, each with its package, pads and texts.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::footprint::{Footprint, side_of};
use super::joints;
use super::library::Libraries;
use super::reader::{Placing, Reader};
use super::signals::Contacts;
use super::text::Owner;
use super::values::{Attributes, Rotation, listed, position, yes};
use crate::board::{Component, PackageId, Part, Side, Stated};
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;
use crate::geometry::Length;

impl<'a> Reader<'a> {
    pub fn elements(&mut self, board: Element<'a>, contacts: &mut Contacts<'a>) -> Result<()> {
        let libraries = Libraries::read(board);
        let mut footprints: HashMap<(usize, Side), (Footprint, PackageId)> = HashMap::default();
        for node in listed(board, "elements", "element") {
            let (package, at) = (libraries.package_of(node)?, Rotation::of(node)?.at(position(node)?));
            let other_side = footprints.get(&(package.number_in_file(), side_of(&at).opposite())).map(|(_, id)| *id);
            let (footprint, id) = match footprints.entry((package.number_in_file(), side_of(&at))) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let lands = self.lands(side_of(&at));
                    let footprint = Footprint::read(package, &lands, &self.budget)?;
                    let [name, library] = ["package", "library"].map(|key| node.get(key).unwrap_or_default());
                    let id = match other_side {
                        Some(id) => id,
                        None => {
                            let package = footprint.package(name, library, &lands);
                            self.draft.board.packages.add(package)
                        }
                    };
                    new.insert((footprint, id))
                }
            };
            self.element(node, footprint, Component::new(node.require("name")?, *id, at, side_of(&at)), contacts)?;
        }
        Ok(())
    }

    fn element(
        &mut self,
        node: Element<'a>,
        footprint: &Footprint<'a>,
        mut component: Component,
        contacts: &mut Contacts<'a>,
    ) -> Result<()> {
        let (name, attributes) = (node.require("name")?, Attributes::of(node.all("attribute")));
        component.part = part(node.get("value").unwrap_or_default(), &attributes);
        component.fitted = yes(node, "populate", true)?;
        component.height = attributes
            .value("HEIGHT")
            .and_then(|text| text.parse::<Length>().ok())
            .map(|height| height.0)
            .filter(|&height| height > 0);
        // The mark that BOM scripts know.
        if attributes.value("BOM").is_some_and(|word| word.eq_ignore_ascii_case("EXCLUDE")) {
            component.stated = Stated::listed(false, false);
        }
        let at = component.at;
        let id = self.draft.add_component(component);
        let placing = Placing { at, owner: Some(id) };
        let value = self.variants.add(node, id, &mut self.draft.board, &self.budget)?;

        let met: Vec<_> = footprint.sites.iter().map(|site| contacts.meet(name, &site.name)).collect();
        let nets: Vec<_> = met.iter().map(|contact| contact.map(|own| own.net)).collect();
        let pads = self.place(footprint, placing, &nets, node)?;
        for (&pad, contact) in pads.iter().zip(met) {
            self.draft.board.pads[pad].jumper = contact.and_then(|own| own.jumper);
        }
        joints::mark_jumpers(&mut self.draft.board, id, &pads);
        let owner = Owner { name, value, attributes: &attributes, placing, rotation: Rotation::of(node)? };
        self.texts_of(node, &footprint.texts, &owner)
    }
}

fn part(value: &str, attributes: &Attributes) -> Part {
    let mut part = Part::default();
    part.set("Value", value);
    // These two only say where the element's name and value are written.
    let is_field = |name: &str| !["NAME", "VALUE"].iter().any(|own| own.eq_ignore_ascii_case(name));
    for (name, text) in attributes.0.iter().filter(|(name, _)| is_field(name)) {
        part.set(name, text);
    }
    // Libraries whose parts have no value of their own give it so.
    if part.value.is_empty() {
        part.set("Value", attributes.get("VALUE").unwrap_or_default());
    }
    part
}
