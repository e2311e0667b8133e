//! COMPONENTS, and the PATTERNS, PACKAGES, DEVICES and MECHANICALS that they refer to.

use std::collections::BTreeSet;

use super::Writer;
use super::board::by_layer;
use super::text::{Text, Xform, list};
use crate::assembly::{Device, Tolerance, Unit};
use crate::board::{Component, ComponentId, Mount, NetId, Package, Part, Side};
use crate::formats::common::extras::Annotated;
use crate::formats::common::finished::{device_type, relative, relative_figure};
use crate::formats::gencam::syntax::Quoted;
use crate::geometry::{Figure, Mm, Transform};
use crate::text::{Names, magnitude};

/// The other device types, by the letters of the reference.
const TYPES: [(&[&str], &str); 6] = [
    (&["RV", "VR"], "VRES"),
    (&["J", "P", "CN"], "CONN"),
    (&["JP"], "JUMPER"),
    (&["Y", "XTAL"], "XTAL"),
    (&["S", "SW"], "SWITCH"),
    (&["K"], "RELAY"),
];

impl Writer<'_> {
    pub(super) fn components(&mut self, mechanicals: &BTreeSet<&str>) {
        let (board, assemblies, mut references) = (self.board, self.assemblies(), Names::default());
        for (id, component) in board.components.iter() {
            let reference = references.unique(&component.reference);
            let footprint = self.footprint(id, &reference);
            // A variant that fits another part has an entry of its own, and one that fits none has no entry.
            let mut entries: Vec<(Option<&Part>, Vec<&String>)> = vec![(None, vec![&assemblies[0]])];
            for (variant, assembly) in board.variants.iter().zip(&assemblies[1..]) {
                match variant.changes.get(&id) {
                    None => entries[0].1.push(assembly),
                    Some(part) => entries.extend(part.as_ref().map(|part| (Some(part), vec![assembly]))),
                }
            }
            for (part, users) in entries {
                let changed = part.map(|part| Component { part: part.clone(), fitted: true, ..component.clone() });
                let text = self.component(id, changed.as_ref().unwrap_or(component), &reference, mechanicals);
                let section = self.sections.get("COMPONENTS");
                section.use_in(&list(users));
                [&text, &footprint].into_iter().for_each(|text| section.append(text));
            }
        }
    }

    fn component(
        &mut self,
        id: ComponentId,
        component: &Component,
        reference: &str,
        mechanicals: &BTreeSet<&str>,
    ) -> Text {
        let (package, mut text) = (&self.board.packages[component.package], Text::default());
        let side = if component.side == Side::Top { "TOP" } else { "BOTTOM" };
        text.put(2, format_args!("COMPONENT: {}, {side}, {}", Quoted(reference), Xform(component.at)));
        text.true_name(3, "reference", &component.reference, reference);
        text.extras(3, &component.extras());
        let is_wired = self.sorted.pads(id).iter().any(|&pad| self.board.pads[pad].net.is_some());
        // To a reader, a mechanical part is one that is bought.
        let is_hardware = component.mount == Mount::Other && component.in_bom;
        let is_named = mechanicals.contains(part_name(&component.part, package).as_str());
        if package.pins.is_empty() && !is_wired && (is_hardware || is_named) {
            text.put(3, format_args!("MECHANICAL: {}", self.mechanical(&component.part, package)));
        } else {
            text.put(3, format_args!("DEVICE: {}", self.device(component, package)));
        }
        text
    }

    /// The pattern and the artwork. A pattern holds its layers as they are, so one on the bottom is another one.
    fn footprint(&mut self, id: ComponentId, reference: &str) -> Text {
        let (component, mut pattern, mut text) = (&self.board.components[id], Text::default(), Text::default());
        let mut names = Names::default();
        let mut given: Vec<(&str, Option<NetId>, String)> = Vec::new();
        for pad_id in self.sorted.pads(id).to_vec() {
            let pad = &self.board.pads[pad_id];
            // Pads share a name only if they share a net, since routes know them by name.
            let shared = given.iter().find(|(pin, net, _)| !pin.is_empty() && *pin == pad.pin && *net == pad.net);
            let name = shared.map_or_else(|| names.unique(&pad.pin), |(.., name)| name.clone());
            let (stack, at) = (self.padstack(pad_id), Xform(relative(&pad.at, &component.at)));
            pattern.put(3, format_args!("PADSTACK: {stack}, {}, {at}", Quoted(&name)));
            pattern.true_name(4, "pin", &pad.pin, &name);
            pattern.attribute_if(4, "test-point", pad.test_point.then_some("yes"));
            self.pad_names.insert(pad_id, ("COMPPIN", reference.to_owned(), name.clone()));
            given.push((&pad.pin, pad.net, name));
        }
        if !given.is_empty() {
            text.put(3, format_args!("PATTERN: {}", self.library.by_content("PATTERNS", "PATTERN", "", &pattern)));
        }
        for (layer, figures) in by_layer(self.sorted.owned(id)) {
            let artwork =
                self.library.artwork("ARTWORK", figures.iter().map(|figure| relative_figure(figure, &component.at)));
            text.put(3, format_args!("ARTWORK: {artwork}, {}, , (0, 0)", self.layers.name(layer)));
        }
        text
    }

    /// `keyword` and `placing` are what refers to the body's artwork.
    fn body(&mut self, package: &Package, (keyword, placing): (&str, &str), text: &mut Text) {
        text.extras(3, &package.extras());
        let lines = package.drawing.iter().map(|path| Figure::Stroke { path: path.clone(), width: 0 });
        let figures: Vec<Figure> = package.body.iter().cloned().map(Figure::Fill).chain(lines).collect();
        if !figures.is_empty() {
            text.put(3, format_args!("{keyword}: {}{placing}", self.library.artwork("ARTWORK", &figures)));
            text.attribute_if(4, "body", package.body.is_empty().then_some("none"));
        }
        if let Some(height) = package.height {
            text.put(3, format_args!("HEIGHT: {}", Mm(height)));
        }
    }

    fn package(&mut self, package: &Package) -> String {
        let (mut text, mut names) = (Text::default(), Names::default());
        self.body(package, ("BODY", ""), &mut text);
        for pin in &package.pins {
            let (shadow, at) = match &pin.land {
                Figure::Flash { shape, at } => (Figure::Flash { shape: shape.clone(), at: Transform::IDENTITY }, *at),
                figure => (figure.clone(), Transform::IDENTITY),
            };
            let (name, shadow) = (names.unique(&pin.name), self.library.artwork("ARTWORK", [shadow]));
            let kind = if pin.through_hole { "TH_ROUND" } else { "LAND" };
            text.put(3, format_args!("PIN: {}, {kind}, BOTTOM, {shadow}, {}", Quoted(&name), Xform(at)));
            text.true_name(4, "pin", &pin.name, &name);
        }
        self.library.by_name(("PACKAGES", "PACKAGE"), &package.name, Some("package"), text)
    }

    fn device(&mut self, component: &Component, package: &Package) -> String {
        let (part, class, mut text) = (&component.part, component.class(), Text::default());
        text.extras(3, &part.extras());
        text.put(3, format_args!("PACKAGE: {}", self.package(package)));
        if !part.mpn.is_empty() {
            text.put(3, format_args!("PART: {}", Quoted(&part.mpn)));
        }
        let device = Device::of(component, package);
        let by_letters = || TYPES.iter().find(|(classes, _)| classes.contains(&class.as_str())).map(|(_, kind)| *kind);
        let kind = device_type(device.kind).or_else(by_letters).unwrap_or("OTHER");
        text.put(3, format_args!("TYPE: {kind}"));
        let of_pot = || magnitude(&part.value).filter(|_| kind == "VRES").map(|(ohms, _)| (ohms, Unit::Ohm));
        if let Some((value, unit)) = device.value.zip(device.kind.unit()).or_else(of_pot) {
            let unit = match unit {
                Unit::Ohm => "OHM",
                Unit::Farad => "FARAD",
                Unit::Henry => "HENRY",
            };
            text.put(3, format_args!("VALUE: {value}, {unit}"));
        }
        match device.tolerance {
            Some(Tolerance { minus, plus }) if minus == plus => text.put(4, format_args!("TOL: {plus}")),
            Some(Tolerance { minus, plus }) => {
                text.put(4, format_args!("NTOL: {minus}"));
                text.put(4, format_args!("PTOL: {plus}"));
            }
            None => {}
        }
        self.library.by_name(("DEVICES", "DEVICE"), &part_name(part, package), None, text)
    }

    fn mechanical(&mut self, part: &Part, package: &Package) -> String {
        let mut text = Text::default();
        text.extras(3, &part.extras());
        text.attribute_if(3, "package", Some(&package.name));
        text.attribute_if(3, "mpn", Some(part.mpn.as_str()).filter(|mpn| !mpn.is_empty()));
        self.body(package, ("ARTWORK", ", , (0, 0)"), &mut text);
        self.library.by_name(("MECHANICALS", "MECHANICAL"), &part_name(part, package), None, text)
    }
}

fn part_name(part: &Part, package: &Package) -> String {
    if part.number.is_empty() {
        format!("{} {}", part.value, package.name).trim().to_owned()
    } else {
        part.number.clone()
    }
}
