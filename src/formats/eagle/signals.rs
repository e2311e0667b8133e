//! Signals: nets, with their pads, tracks, vias and polygons.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::FUSION;
use super::classes::{self, LAST_CLASS};
use super::layers::{self, COPPER, UNROUTED};
use super::marks::{self, EXPORT, Mark, Pour, USUAL_SPACING};
use super::reader::{Placing, Reader};
use super::values::{THINNEST_PEN, listed, size, size_or, yes};
use crate::board::{Board, Connection, Hatch, HatchLayout, Islands, Net, NetId, Pen, PourStyle, Side, Smoothing, Zone};
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;
use crate::formats::options::LayerUse;
use crate::geometry::{Angle, UM};

/// Ranks count from the polygon that is poured first.
const LAST_RANK: usize = 7;

#[derive(Clone, Copy)]
pub struct Contact {
    pub net: NetId,
    /// Pads that share this number are joined inside the part.
    pub jumper: Option<u32>,
}

/// By the names of element and pad: the contact, its `<contactref>`, and whether that pad has been found.
pub struct Contacts<'a>(BTreeMap<(&'a str, String), (Contact, Element<'a>, bool)>);

impl<'a> Contacts<'a> {
    pub fn meet(&mut self, element: &'a str, pad: &str) -> Option<Contact> {
        let (contact, _, is_met) = self.0.get_mut(&(element, pad.to_owned()))?;
        *is_met = true;
        Some(*contact)
    }

    pub fn require_all_met(&self) -> Result<()> {
        let Some(((element, pad), (_, node, _))) = self.0.iter().find(|(_, (.., is_met))| !is_met) else {
            return Ok(());
        };
        let error = node.error(format_args!("names pad {pad} of {element}, which the board does not have"));
        Err(error.help("open the board in Eagle or Fusion, and save it again"))
    }
}

/// Adds one net for each signal, in the file's order.
pub fn nets<'a>(node: Element<'a>, board: &mut Board) -> Result<Contacts<'a>> {
    let classes = classes::read(node, &mut board.rules)?;
    let (mut contacts, mut jumpers, mut names) = (BTreeMap::new(), HashMap::default(), HashMap::default());
    for signal in listed(node, "signals", "signal") {
        let name = signal.require("name")?;
        if let Some(line) = names.insert(name, signal.line()) {
            return Err(signal.error(format_args!("has the name {name}, as has that on line {line}")));
        }
        let net = board.nets.add(Net { name: name.to_owned() });
        if let Some(&class @ 1..) = classes.get(&signal.count("class", 0, LAST_CLASS)?) {
            board.rules.net_classes.insert(net, vec![class]);
        }
        for node in signal.all("contactref") {
            let (element, pad) = (node.require("element")?, node.require("pad")?);
            let mut jumper = None;
            if node.is("route", "any") {
                let next = jumpers.len() as u32;
                jumper = Some(*jumpers.entry((net, element, node.get("routetag"))).or_insert(next));
            }
            let earlier = contacts.insert((element, pad.to_owned()), (Contact { net, jumper }, node, false));
            if let Some((other, ..)) = earlier.filter(|(other, ..)| other.net != net) {
                let other = &board.nets[other.net].name;
                return Err(node.error(format_args!("puts pad {pad} of {element} on {name}, but it is on {other}")));
            }
        }
    }
    Ok(Contacts(contacts))
}

impl Reader<'_> {
    pub fn signals(&mut self, board: Element) -> Result<()> {
        for (signal, net) in listed(board, "signals", "signal").zip(self.draft.board.nets.ids()) {
            // A signal of nothing but polygons has no orphans.
            let has_copper = signal.children().any(|child| child.name() != "polygon");
            for node in signal.children() {
                match node.name() {
                    "contactref" => {}
                    "via" => {
                        let site = self.lands(Side::Top).via(node)?;
                        self.add_site(&site, Placing::ON_BOARD, Some(net));
                    }
                    "wire" | "polygon" => self.conductor(node, net, has_copper)?,
                    _ => return Err(node.error("is no part of a signal that fabgen knows").help(EXPORT)),
                }
            }
        }
        Ok(())
    }

    fn conductor(&mut self, node: Element, net: NetId, has_copper: bool) -> Result<()> {
        let number = layers::number_of(node)?;
        let layer = &self.draft.board.layers[self.layers.id(number)];
        let is_copper = layer.function.is_copper();
        let is_cutout = node.name() == "polygon" && marks::pour(node)? == Pour::Cutout;
        if COPPER.contains(&number) && !is_copper && !is_cutout && !layer.is_overruled {
            let name = &self.draft.board.nets[net].name;
            let error =
                node.error(format_args!("of {name} is on layer {number}, which the design rules' layer set-up lacks"));
            let advice = LayerUse::advice(&layer.name, "copper");
            return Err(error.help(format_args!("add the layer to the set-up; {advice}, or \"ignore\"")));
        }
        if is_copper && node.name() == "polygon" && !is_cutout {
            return self.polygon(node, net, has_copper);
        }
        if number != UNROUTED
            && let Some(mark) = Mark::read(node, &self.budget)?
        {
            self.add_mark(&mark, Placing::ON_BOARD, is_copper.then_some(net));
        }
        Ok(())
    }

    fn polygon(&mut self, node: Element, net: NetId, has_copper: bool) -> Result<()> {
        let Some(path) = marks::polygon_path(node)? else { return Ok(()) };
        let (width, spacing) = (size(node, "width")?.max(THINNEST_PEN), size_or(node, "spacing", USUAL_SPACING)?);
        let hatch = Hatch {
            line: width + UM,
            gap: spacing - width - UM,
            angle: Angle::ZERO,
            smoothing: Smoothing::None,
            border: 0,
            min_window: 0.0,
            layout: HatchLayout::Ruled,
        };
        let style = PourStyle {
            clearance: size_or(node, "isolate", 0)?,
            min_width: width,
            connection: if yes(node, "thermals", true)? { Connection::Thermal } else { Connection::Solid },
            thermal_gap: self.rules.thermal_gap,
            spoke_width: if self.version >= FUSION { width } else { 2 * width },
            smoothing: Smoothing::None,
            islands: if has_copper && !yes(node, "orphans", false)? { Islands::RemoveUntouched } else { Islands::Keep },
            // Smaller windows cannot be plotted.
            hatch: (marks::pour(node)? == Pour::Hatch && hatch.gap >= THINNEST_PEN).then_some(hatch),
            pen: Some(Pen { relieves_vias: self.rules.relieves_vias }),
        };
        let priority = (LAST_RANK - node.count("rank", 1, LAST_RANK)?) as u32;
        let layers = vec![self.layers.id(layers::number_of(node)?)];
        let zone = Zone::new(layers, Some(net), marks::covered(path, width), style);
        self.draft.board.zones.add(Zone { priority, ..zone });
        Ok(())
    }
}
