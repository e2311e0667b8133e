//! `$SHAPES`, `$COMPONENTS`, `$DEVICES` and `$SIGNALS`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::pads::{Stacks, frame};
use super::{Library, Placed, attributes, path, quoted, turn, xy};
use crate::assembly::{Device, Tolerance};
use crate::board::{Board, Component, Mount, NetId, Pad, PadRole};
use crate::diagnostics::{Warnings, some_of};
use crate::formats::common::extras::Annotated;
use crate::formats::common::finished::device_type;
use crate::geometry::Mm;
use crate::text::{Names, magnitude, with_prefix};

/// The specification's other types, by the letters of a reference.
const TYPES: [(&str, &str); 6] =
    [("RV", "VRES"), ("Y", "XTAL"), ("SW", "SWITCH"), ("J", "CONN"), ("P", "CONN"), ("TP", "TLAND")];

#[derive(Default)]
pub struct Parts {
    pub shapes: Library,
    pub devices: Library,
    pub components: String,
    pub signals: String,
    references: Names,
    renamed: Vec<String>,
}

/// Vias and marks are written with the routes, even if a footprint holds them.
pub fn is_pin(pad: &Pad) -> bool {
    pad.component.is_some() && pad.role != PadRole::Via
}

/// The quantity alone, where the design's text has more or other than that, as `100n/50V` has.
fn plain_value(part: &Component, device: Device) -> Option<String> {
    let is_plain = magnitude(&part.part.value).is_some_and(|(_, rest)| rest.chars().count() <= 1);
    device.value.filter(|_| !is_plain).map(with_prefix)
}

impl Parts {
    pub fn add(&mut self, copy: &Placed<'_>, stacks: &mut Stacks) {
        let board = copy.board;
        let mut pins: Vec<Vec<&Pad>> = vec![Vec::new(); board.components.len()];
        for pad in board.pads.values().filter(|pad| is_pin(pad)) {
            pad.component.into_iter().for_each(|owner| pins[owner.index()].push(pad));
        }
        let mut nodes: Vec<BTreeSet<String>> = vec![BTreeSet::new(); board.nets.len()];
        for (part, pads) in board.components.values().zip(pins) {
            let reference = self.reference(copy, part);
            let (shape, pins) = self.shape(board, part, &pads, stacks);
            for (pin, net) in pins.into_iter().filter_map(|(pin, net)| Some((pin, net?))) {
                nodes[net.index()].insert(format!("NODE {reference} {}\n", quoted(&pin)));
            }
            let (device, at) = (self.device(board, part), part.at.then(&copy.at));
            let ((angle, mirror), flip) = (turn(&at), if at.is_mirrored() { "FLIP" } else { "0" });
            let (place, side) = (xy(at.offset), copy.side(part.side));
            let _ = writeln!(
                self.components,
                "COMPONENT {reference}\nDEVICE {device}\nPLACE {place}\nLAYER {side}\nROTATION {angle}\nSHAPE {shape} {mirror} {flip}"
            );
            let mut extras = [part.extras(), board.packages[part.package].extras()].concat();
            if plain_value(part, Device::of(part, &board.packages[part.package])).is_some() {
                extras.push(("value".to_owned(), part.part.value.clone()));
            }
            attributes(&mut self.components, extras);
        }
        for (net, nodes) in board.nets.ids().zip(nodes) {
            let _ = writeln!(self.signals, "SIGNAL {}", quoted(&copy.net(Some(net))));
            self.signals.extend(nodes);
        }
    }

    /// In GenCAD a reference is a key.
    fn reference(&mut self, copy: &Placed<'_>, part: &Component) -> String {
        let wanted = copy.name(if part.reference.is_empty() { "NOREF" } else { &part.reference });
        let unique = self.references.numbered(&wanted, "_");
        if unique != wanted && part.in_placement {
            self.renamed.push(format!("{wanted} at {} is {unique}", part.at.offset));
        }
        quoted(&unique)
    }

    /// The shape's name, and the net of each of its pins on this component.
    fn shape(
        &mut self,
        board: &Board,
        part: &Component,
        pads: &[&Pad],
        stacks: &mut Stacks,
    ) -> (String, BTreeMap<String, Option<NetId>>) {
        let (package, flipped, mut body) = (&board.packages[part.package], part.at.is_mirrored(), "\n".to_owned());
        package.body.iter().for_each(|region| path(&mut body, region.outer()));
        body += match part.mount {
            Mount::Surface => "INSERT SMD\n",
            Mount::ThroughHole => "INSERT TH\n",
            Mount::Other => "INSERT OTHER\n",
        };
        body.extend(part.height.or(package.height).map(|height| format!("HEIGHT {}\n", Mm(height))));
        let (mut pins, into_shape) = (BTreeMap::new(), part.at.inverse());
        for pad in pads {
            let Some(frame) = frame(board, pad, flipped) else { continue };
            // A pin is on one net, so pads that share a name but not their net need names of their own.
            let wanted = if pad.pin.is_empty() { "none" } else { &pad.pin };
            let mut names = std::iter::once(wanted.to_owned()).chain((2..).map(|number| format!("{wanted}_{number}")));
            let pin = names.find(|name| *pins.entry(name.clone()).or_insert(pad.net) == pad.net).unwrap_or_default();
            let (stack, at) = (stacks.stack(board, pad, &frame, flipped), frame.then(&into_shape));
            let _ = writeln!(body, "PIN {} {stack} {} TOP {} 0", quoted(&pin), xy(at.offset), at.angle());
        }
        (self.shapes.define("SHAPE", if package.name.is_empty() { "UNNAMED" } else { &package.name }, body), pins)
    }

    fn device(&mut self, board: &Board, part: &Component) -> String {
        let (bought, package, mut body) = (&part.part, &board.packages[part.package].name, "\n".to_owned());
        let class = part.class();
        let device = Device::of(part, &board.packages[part.package]);
        let by_letters = || TYPES.iter().find(|(letters, _)| *letters == class).map(|(_, kind)| *kind);
        body.extend(device_type(device.kind).or_else(by_letters).map(|kind| format!("TYPE {kind}\n")));
        match device.tolerance {
            Some(Tolerance { minus, plus }) if minus == plus => body += &format!("TOL {plus}%\n"),
            Some(Tolerance { minus, plus }) => body += &format!("NTOL {minus}%\nPTOL {plus}%\n"),
            None => {}
        }
        let value = plain_value(part, device).unwrap_or_else(|| bought.value.clone());
        let fields = [("PART", &bought.number), ("PACKAGE", package), ("VALUE", &value), ("DESC", &bought.description)];
        for (keyword, text) in fields.into_iter().filter(|(_, text)| !text.is_empty()) {
            let _ = writeln!(body, "{keyword} {}", quoted(text));
        }
        let others = bought.fields.iter().map(|(name, text)| (name.as_str(), text));
        for (name, text) in [("manufacturer", &bought.manufacturer), ("mpn", &bought.mpn)]
            .into_iter()
            .chain(others)
            .filter(|(_, text)| !text.is_empty())
        {
            let _ = writeln!(body, "ATTRIBUTE part {} {}", quoted(name), quoted(text));
        }
        let wanted = [&bought.number, &bought.mpn].into_iter().find(|text| !text.is_empty()).cloned();
        self.devices.define("DEVICE", &wanted.unwrap_or_else(|| format!("{}_{package}", bought.value)), body)
    }

    pub fn report(&self, warnings: &mut Warnings) {
        if !self.renamed.is_empty() {
            warnings.add("renamed", format_args!("GenCAD needs unique references: {}", some_of(&self.renamed)));
        }
    }
}
