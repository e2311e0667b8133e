//! Packages and components.

use foldhash::HashMap;

use super::exporter::Exporter;
use super::step::Builder;
use crate::board::{Component, ComponentId, Mount, Package, PackageId, Pad, Pin, Side, Stated};
use crate::diagnostics::{Diagnostic, Result};
use crate::formats::common::extras::set_property;
use crate::formats::common::xml::Element;
use crate::geometry::{Angle, Figure, Point, Region, Transform, UM};

impl Builder<'_> {
    fn package_named(&mut self, name: &str) -> PackageId {
        let blank = || Package { name: name.to_owned(), ..Package::default() };
        *self.packages.entry(name.to_owned()).or_insert_with(|| self.board.packages.add(blank()))
    }

    pub(super) fn package(&mut self, element: Element<'_>) -> Result<()> {
        let (unit, name) = (self.shared.unit, element.require("name")?);
        let mut pins = Vec::new();
        for pin in element.all("Pin") {
            let Some((shape, at)) = self.placed_shape(pin)? else { continue };
            let name = pin.get("number").or(pin.get("name")).unwrap_or_default().to_owned();
            pins.push(Pin { name, land: Figure::Flash { shape, at }, through_hole: pin.is("type", "THRU") });
        }
        let body = element.child("Outline").map(|outline| self.contour(outline)).transpose()?.flatten();
        // Exporters write the origin whether or not anyone chose it.
        let pickup =
            element.child("PickupPoint").map(|point| unit.xy(point)).transpose()?.filter(|&at| at != Point::ORIGIN);
        // Allegro's is an estimate that legend marks move; its own report gives the middle of the outline.
        let middle =
            body.as_ref().filter(|_| self.shared.exporter == Exporter::Allegro).map(|body| body.bounds().center());
        let pickup = pickup.filter(|at| middle.is_none_or(|middle| at.distance(middle) > (500 * UM) as f64)).or(middle);
        let height = unit.optional(element, "height")?.filter(|&height| height > 0);
        let drawn = element.child("AssemblyDrawing").and_then(|drawing| drawing.child("Outline"));
        let drawn = drawn.map(|outline| self.contour(outline)).transpose()?.flatten();
        let drawing = drawn.iter().flat_map(Region::paths).cloned().collect();
        let (id, has_kicad_angle) = (self.package_named(name), self.shared.exporter.is_kicad());
        self.board.packages[id] = Package {
            name: name.to_owned(),
            body: body.into_iter().collect(),
            pins,
            pickup,
            height,
            drawing,
            has_kicad_angle,
            ..Package::default()
        };
        Ok(())
    }

    /// Pads may name a component before it is defined, or in a file that defines none.
    pub(super) fn component_named(&mut self, reference: Option<&str>) -> Option<ComponentId> {
        let reference = reference?;
        Some(self.components.get(reference).map(|known| known.0).unwrap_or_else(|| {
            let component = Component::new(reference, self.package_named(""), Transform::IDENTITY, Side::Top);
            let id = self.board.components.add(Component { stated: Stated::listed(false, false), ..component });
            self.components.insert(reference.to_owned(), (id, false));
            id
        }))
    }

    pub(super) fn component(&mut self, element: Element<'_>) -> Result<()> {
        let (unit, layers) = (self.shared.unit, &self.shared.layers);
        let reference = element.get("refDes").or(element.get("matDes")).unwrap_or_default();
        let at = unit.placing(element)?.transform;
        let (layer_name, mirrored) =
            (element.get("layerRef").unwrap_or_default(), Side::Top.flipped_if(at.is_mirrored()));
        let layer = layers.find(layer_name);
        let named_side = Side::BOTH.into_iter().find(|side| layer_name.eq_ignore_ascii_case(&side.to_string()));
        let side = layer.and_then(|layer| layers.side(layer)).or(named_side).unwrap_or_else(|| {
            let message =
                format!("{reference} sits on the inner layer {layer_name}; it counts as a part of the {mirrored}");
            self.warnings.push(Diagnostic::warning("inner-component", message).of_parts([&reference]));
            mirrored
        });
        let mut component =
            Component::new(reference, self.package_named(element.get("packageRef").unwrap_or_default()), at, side);
        component.stated.mount = match element.word("mountType").as_str() {
            "" => None,
            "SMT" => Some(Mount::Surface),
            "THMT" | "PRESSFIT" => Some(Mount::ThroughHole),
            _ => Some(Mount::Other),
        };
        component.height = unit.optional(element, "height")?.filter(|&height| height > 0);
        element.get("part").unwrap_or_default().clone_into(&mut component.part.number);
        // Allegro's made-up name for a mechanical symbol.
        if reference.starts_with("OR_") && component.part.number.is_empty() {
            component.stated = Stated::listed(false, false);
        }
        for extra in element.children().filter(|child| child.name().ends_with("Attribute")) {
            let [name, text] = ["name", "value"].map(|key| extra.get(key).unwrap_or_default());
            set_property(&mut component.part, name, text);
        }
        if element.is("mountType", "PRESSFIT") {
            self.pressed_in.insert(reference.to_owned());
        }
        self.shared.specs.cited_by(element, || reference.to_owned());
        self.warn_of_mounting(element, reference)?;
        match self.components.get_mut(reference) {
            Some((id, defined @ false)) => (self.board.components[*id], *defined) = (component, true),
            Some(_) => drop(self.board.components.add(component)),
            None => drop(self.components.insert(reference.to_owned(), (self.board.components.add(component), true))),
        }
        Ok(())
    }

    /// A placement list has no column for these.
    fn warn_of_mounting(&mut self, element: Element<'_>, reference: &str) -> Result<()> {
        let is_face_up = element.child("Xform").map(|xform| xform.flag("faceUp")).transpose()? == Some(true);
        for (applies, how) in [(is_face_up, "face up"), (element.child("SlotCavityRef").is_some(), "in a cavity")] {
            if applies {
                let message = format!("{reference} is mounted {how}, which the placement does not say");
                self.warnings.push(Diagnostic::warning("not-carried", message).of_parts([&reference]));
            }
        }
        Ok(())
    }

    pub(super) fn finish_components(&mut self) {
        self.separate_namesakes();
        self.settle_bottom_convention();
    }

    /// How far a pad is from the pin of its name, were the component placed by `at`.
    fn misfit(&self, pad: &Pad, component: &Component, at: &Transform) -> Option<f64> {
        let pins = self.board.packages[component.package].pins.iter().filter(|pin| pin.name == pad.pin);
        pins.map(|pin| at.apply(pin.land.bounds().center()).distance(pad.at.offset)).min_by(f64::total_cmp)
    }

    /// Pads name their component, so those of a repeated name go to the component that they fit.
    fn separate_namesakes(&mut self) {
        let mut by_name: HashMap<&str, Vec<ComponentId>> = HashMap::default();
        self.board.components.iter().for_each(|(id, part)| by_name.entry(&part.reference).or_default().push(id));
        let owner = |pad: &Pad| {
            let namesakes = &by_name[self.board.components[pad.component?].reference.as_str()];
            let distance = |&id: &ComponentId| {
                let part = &self.board.components[id];
                self.misfit(pad, part, &part.at).unwrap_or_else(|| part.at.offset.distance(pad.at.offset)) as i64
            };
            if namesakes.len() == 1 { pad.component } else { namesakes.iter().copied().min_by_key(distance) }
        };
        let owners: Vec<Option<ComponentId>> = self.board.pads.values().map(owner).collect();
        self.board.pads.values_mut().zip(owners).for_each(|(pad, owner)| pad.component = owner);
    }

    /// Exporters disagree on how a bottom part is turned over, so the reading that puts pins on pads is taken.
    fn settle_bottom_convention(&mut self) {
        let readings: [fn(&Transform) -> Transform; 4] = [
            |at| Transform::new(at.offset, if at.is_mirrored() { at.angle() } else { -at.angle() }, true),
            |at| Transform::new(at.offset, Angle::HALF + if at.is_mirrored() { at.angle() } else { -at.angle() }, true),
            |at| Transform::new(at.offset, if at.is_mirrored() { -at.angle() } else { at.angle() }, true),
            |at| Transform::new(at.offset, Angle::HALF + if at.is_mirrored() { -at.angle() } else { at.angle() }, true),
        ];
        let components = &self.board.components;
        let on_bottom = self.board.pads.values().filter_map(|pad| Some((pad, &components[pad.component?])));
        let sample: Vec<(&Pad, &Component)> =
            on_bottom.filter(|(_, part)| part.side == Side::Bottom).take(2_000).collect();
        let score = |reading: usize| {
            let fits = |(pad, part): &&(&Pad, &Component)| {
                self.misfit(pad, part, &readings[reading](&part.at)).is_some_and(|misfit| misfit < (20 * UM) as f64)
            };
            // Without evidence: the standard's reading, but KiCad mirrors Y where the standard mirrors X.
            (sample.iter().filter(fits).count(), reading == usize::from(self.shared.exporter.is_kicad()))
        };
        let reading = readings[(0..readings.len()).max_by_key(|&reading| score(reading)).unwrap_or(0)];
        self.board
            .components
            .values_mut()
            .filter(|part| part.side == Side::Bottom)
            .for_each(|part| part.at = reading(&part.at));
    }
}
