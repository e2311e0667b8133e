//! Gathers the pads that the file gives layer by layer into pins and vias with shared padstacks.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::library::features;
use super::padstack::Definition;
use super::step::{Builder, SetInfo};
use crate::board::builder::is_fiducial_name;
use crate::board::{FiducialScope, HoleKind, Id, Item, Land, LayerId, Pad, PadId, PadRole, Padstack};
use crate::diagnostics::{Diagnostic, Result};
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Figure, Index, Point, Polarity, SharedShape, Transform, UM};

impl Builder<'_> {
    pub(super) fn padstack_definition(&mut self, element: Element<'_>) -> Result<()> {
        let holes = element.all("PadstackHoleDef").map(|hole| self.round_hole(hole)).collect::<Result<_>>()?;
        let mut definition = Definition { holes, regular: Vec::new(), antipads: Vec::new(), thermals: Vec::new() };
        for pad in element.all("PadstackPadDef") {
            // Definitions keep the layers that a partial export leaves out.
            let layer = pad.get("layerRef").and_then(|name| self.shared.layers.find(name));
            let (Some(layer), Some((shape, at))) = (layer, self.placed_shape(pad)?) else { continue };
            match pad.word("padUse").as_str() {
                "ANTIPAD" => definition.antipads.push((layer, shape)),
                "THERMAL" => definition.thermals.push((layer, shape)),
                _ => definition.regular.push((layer, shape, at)),
            }
        }
        self.pads
            .definition_names
            .insert(element.get("name").unwrap_or_default().to_owned(), self.pads.definitions.len());
        self.pads.definitions.push(definition);
        Ok(())
    }

    /// The feature of a `Pad`, `Pin` or the like, and where the element puts it.
    pub(super) fn placed_shape(&self, element: Element<'_>) -> Result<Option<(SharedShape, Transform)>> {
        let Some(feature) = features(element).next() else { return Ok(None) };
        let (library, placing) = (&self.shared.library, self.shared.unit.placing(element)?);
        let (shape, at) = library.land(feature, self.shared.unit)?;
        if placing.scale == 1.0 {
            return Ok(Some((shape, at.then(&placing.transform))));
        }
        let flash = Figure::Flash { shape: shape.clone(), at };
        library.budget.charge([&flash]).map_err(|excess| element.error(excess))?;
        let scale = placing.scale_for(flash.bounds())?;
        let at = Transform::new(at.offset.scaled(scale), at.angle(), at.is_mirrored());
        Ok(Some((library.share(shape.scaled(scale)), at.then(&placing.transform))))
    }

    pub(super) fn pad(&mut self, element: Element<'_>, set: SetInfo) -> Result<()> {
        let placing = self.shared.unit.placing(element)?;
        let index = element.get("padstackDefRef").and_then(|name| self.pads.definition_names.get(name)).copied();
        let definition = index.map(|index| &self.pads.definitions[index]);
        let further_holes = definition.map_or(0, |definition| definition.holes.len().saturating_sub(1));
        self.shared.library.budget.reserve(further_holes, 1).map_err(|excess| element.error(excess))?;
        let defined = || {
            let (_, shape, at) = definition?.regular.iter().find(|(layer, ..)| *layer == set.layer)?;
            Some((shape.clone(), at.then(&placing.transform)))
        };
        let (shape, at) = self.placed_shape(element)?.or_else(defined).ok_or_else(|| {
            element
                .error("has no shape, and no padstack that gives it one on this layer")
                .help("export the design again")
        })?;
        let layer = &self.board.layers[set.layer];
        if self.shared.exporter.is_kicad() && definition.is_some_and(|own| self.is_stray_opening(own, set.layer)) {
            let name = &layer.name;
            let message = format!("layer {name} lists pads whose padstacks have no land there; they are left out");
            self.warnings.push(Diagnostic::warning("stray-pads", message).on_layer(&layer.function));
            return Ok(());
        }
        let cuts_plane =
            layer.function.is_copper() && !layer.negative && definition.is_some_and(|d| d.is_relief(set.layer, &shape));
        let mended = definition.filter(|_| layer.negative).and_then(|d| d.mended_thermal(set.layer, &shape));
        if mended.is_some() {
            let name = &layer.name;
            let message = format!(
                "layer {name}: thermal reliefs that are plain circles would isolate their pins; they are joined to the plane"
            );
            self.warnings.push(Diagnostic::warning("thermal", message).on_layer(&layer.function));
        }
        let shape = mended.map_or(shape, |mended| self.shared.library.share(mended));
        let polarity = if cuts_plane { Polarity::Clear } else { set.polarity };
        let land = Land { layer: set.layer, shape, at: at.then(&Transform::moving(-placing.location)), polarity };

        let reference = element.child("PinRef");
        let component = self.component_named(reference.and_then(|pin| pin.get("componentRef"))).or(set.owner);
        let pin = reference.and_then(|pin| pin.get("pin")).unwrap_or_default();
        let here = self.pads.by_place.entry((placing.location, index, component)).or_default();
        let fits = |id: &PadId| {
            let pad = &self.board.pads[*id];
            let one_net = pad.net.is_none() || set.net.is_none() || pad.net == set.net;
            pad.pin == pin && one_net && self.pads.lands[id.index()].iter().all(|other| other.layer != set.layer)
        };
        // A stack of pads at one place is short; only a damaged file has thousands.
        let id = here.iter().rev().take(16).rev().copied().find(fits).unwrap_or_else(|| {
            let pad = Pad::new(Id::new(0), Transform::moving(placing.location), PadRole::Surface);
            here.push(self.board.pads.add(Pad { component, pin: pin.to_owned(), ..pad }));
            self.pads.lands.push(Vec::new());
            self.pads.uses.push(index.map(|index| (index, placing.transform)));
            here[here.len() - 1]
        });
        let pad = &mut self.board.pads[id];
        pad.net = pad.net.or(set.net);
        pad.test_point |= set.test_point;
        // Allegro places a fiducial as a bare pad, and only its padstack's name tells.
        let is_bare = pad.component.is_none() && pad.net.is_none();
        if is_bare && element.get("padstackDefRef").is_some_and(is_fiducial_name) {
            pad.role = PadRole::Fiducial(FiducialScope::Global);
        }
        pad.role = set.role.filter(|&role| role != PadRole::Via || pin.is_empty()).unwrap_or(pad.role);
        self.pads.lands[id.index()].push(land);
        self.board.layers[set.layer].items.push(Item::Land(id));
        Ok(())
    }

    pub(super) fn padstacks<'e>(&mut self, stacks: impl Iterator<Item = Element<'e>>) -> Result<()> {
        let mut given: Option<HashSet<(LayerId, Point)>> = None;
        for stack in stacks {
            let places = self.board.pads.values().zip(&self.pads.lands);
            let given = given.get_or_insert_with(|| {
                places.flat_map(|(pad, lands)| lands.iter().map(|land| (land.layer, pad.at.offset))).collect()
            });
            let net = self.net(stack.get("net"));
            stack.all("LayerHole").try_for_each(|hole| self.layer_hole(hole, net))?;
            for pad in stack.all("LayerPad") {
                let layer = self.shared.layers.named_by(pad, "layerRef")?;
                if !given.contains(&(layer, self.shared.unit.placing(pad)?.location)) {
                    self.pad(
                        pad,
                        SetInfo { layer, net, owner: None, polarity: Polarity::Dark, role: None, test_point: false },
                    )?;
                }
            }
        }
        Ok(())
    }

    /// The numbers of the copper layers on which a pad has a land.
    pub(super) fn copper_of(&self, pad: PadId) -> impl Iterator<Item = u16> {
        self.pads.lands[pad.index()].iter().filter_map(|land| self.board.layers[land.layer].function.copper_number())
    }

    pub(super) fn finish_pads(&mut self) {
        if self.shared.exporter.is_kicad() {
            self.turn_pad_offsets();
        }
        self.give_holes_to_pads();
        self.complete_nets();
        if self.shared.exporter.is_kicad() {
            self.drop_drilled_away_lands();
        }
        let mut known = HashMap::default();
        for (pad, lands) in self.board.pads.values_mut().zip(std::mem::take(&mut self.pads.lands)) {
            let key: Vec<_> =
                lands.iter().map(|land| (land.layer, Arc::as_ptr(&land.shape), land.at, land.polarity)).collect();
            pad.stack = *known.entry(key).or_insert_with(|| self.board.padstacks.add(Padstack { lands }));
        }
    }

    fn placed_lands(&self, pad: PadId) -> impl Iterator<Item = Figure> {
        self.pads.lands[pad.index()].iter().map(move |land| land.placed(&self.board.pads[pad].at))
    }

    /// The file does not link them, so a hole goes to the pad that is centred on it, else to one that surrounds it.
    fn give_holes_to_pads(&mut self) {
        let reach = |pad: PadId| {
            self.placed_lands(pad)
                .take(1)
                .map(|land| land.bounds())
                .fold(Bounds::at(self.board.pads[pad].at.offset), Bounds::union)
        };
        let index = Index::of(self.board.pads.ids().map(reach));
        for centred in [true, false] {
            let taken: HashSet<_> = self.board.pads.values().filter_map(|pad| pad.hole).collect();
            for id in self.board.holes.ids().filter(|id| !taken.contains(id)) {
                let hole = &self.board.holes[id];
                let fits = |&candidate: &PadId| {
                    let pad = &self.board.pads[candidate];
                    let in_place = match centred {
                        true => pad.at.offset.distance(hole.center()) < (10 * UM) as f64,
                        false => {
                            self.copper_of(candidate).count() > 1
                                && self.placed_lands(candidate).any(|land| land.depth(hole.center()) > 0.0)
                        }
                    };
                    // A via in a surface pad is not that pad's hole.
                    let suits =
                        hole.kind != HoleKind::Via || pad.pin.is_empty() || self.copper_of(candidate).count() > 1;
                    let one_net = pad.net.is_none() || hole.net.is_none() || pad.net == hole.net;
                    pad.hole.is_none() && hole.kind != HoleKind::BackDrill && in_place && suits && one_net
                };
                let candidates =
                    index.sorted_in(Bounds::at(hole.center()).grown(10 * UM)).into_iter().rev().map(PadId::new);
                let reached = |&pad: &PadId| self.copper_of(pad).filter(|&layer| hole.reaches(layer)).count();
                let Some(pad) = candidates.filter(fits).max_by_key(reached) else { continue };
                let (pad, hole) = (&mut self.board.pads[pad], &mut self.board.holes[id]);
                pad.hole = Some(id);
                pad.role = match (pad.role, hole.kind) {
                    (PadRole::Via, HoleKind::Plated) => {
                        hole.kind = HoleKind::Via;
                        PadRole::Via
                    }
                    (_, HoleKind::Unplated) => PadRole::Washer,
                    (_, HoleKind::Via) if pad.pin.is_empty() => PadRole::Via,
                    _ => PadRole::ThroughHole,
                };
            }
        }
    }
}
