//! Padstacks, and the features of each layer.

use foldhash::HashMap;

use super::dictionary::Flash;
use super::drills::plating;
use super::layers::Key;
use super::mode::Section;
use super::step::Step;
use super::xml::{Maybe, Xml, flag};
use super::{Revision, Writer};
use crate::board::{ComponentId, FiducialScope, Function, Layer, NetId, Pad, PadId, PadRole, Side};
use crate::flat::{Feature, FlatLayer, Purpose};
use crate::geometry::{Figure, Mm, Polarity};

/// What the figures of one `Set` have in common.
#[derive(Clone, Copy, PartialEq)]
struct Common {
    net: Option<NetId>,
    owner: Option<ComponentId>,
    polarity: Polarity,
    is_thieving: bool,
}

impl Writer<'_> {
    /// The layer's name, if the file holds its artwork.
    fn drawn(&self, layer: &Layer) -> Option<String> {
        let is_held = self.has(Section::of(&layer.function, self.export.panel.copper_count()));
        self.layers.name(&Key::of(layer)).filter(|_| is_held).map(str::to_owned)
    }

    /// Returns the name of each pad's definition, which is made from its lands as they are finally drawn.
    pub(super) fn padstacks(&mut self, xml: &mut Xml, step: &Step<'_>) -> Vec<Option<String>> {
        let layers =
            step.flat.layers.iter().filter_map(|layer| Some((layer, self.drawn(&step.board.layers[layer.id])?)));
        let layers: Vec<(&FlatLayer, String)> = layers.collect();
        let mut lands: Vec<Vec<(&str, Flash)>> = vec![Vec::new(); step.board.pads.len()];
        for (layer, name) in &layers {
            for feature in &layer.features {
                if let Purpose::Land(pad) = feature.purpose {
                    lands[pad.index()].push((name, self.dictionary.flash(&feature.figure)));
                }
            }
        }
        let mut known = HashMap::default();
        let define = |(pad, lands): (&Pad, Vec<(&str, Flash)>)| {
            let (into_stack, mut inner) = (lands.first()?.1.at.inverse(), xml.inner());
            let hole = pad
                .hole
                .map(|hole| &step.board.holes[hole])
                .filter(|hole| !hole.is_slot() && self.options.has(Section::Holes));
            if let Some(hole) = hole {
                let (at, (plus, minus)) = (into_stack.apply(hole.center()), hole.tolerance.unwrap_or_default());
                let [diameter, plus, minus, x, y] = [hole.diameter, plus, minus, at.x, at.y].map(Mm);
                inner.leaf(
                    "PadstackHoleDef",
                    &[
                        ("name", &"Hole"),
                        ("diameter", &diameter),
                        ("platingStatus", &plating(hole)),
                        ("plusTol", &plus),
                        ("minusTol", &minus),
                        ("x", &x),
                        ("y", &y),
                    ],
                );
            }
            for (layer, mut flash) in lands {
                flash.at = flash.at.then(&into_stack);
                inner.open("PadstackPadDef", &[("layerRef", &layer), ("padUse", &"REGULAR")]);
                flash.write(&mut inner);
                inner.close();
            }
            let name = known.entry(inner.text().to_owned()).or_insert_with(|| {
                let name = self.numbered("Stack");
                xml.around("PadStackDef", &[("name", &name)], &inner);
                name
            });
            Some(name.clone())
        };
        step.board.pads.values().zip(lands).map(define).collect()
    }

    pub(super) fn artwork(&mut self, xml: &mut Xml, step: &Step<'_>, stacks: &[Option<String>], listed: &[bool]) {
        for (id, layer) in step.board.layers.iter() {
            let Some(name) = self.drawn(layer) else { continue };
            let mut sets = xml.inner();
            match step.flat.layers.iter().find(|flat| flat.id == id) {
                Some(flat) => self.final_artwork(&mut sets, step, &flat.features, stacks),
                None => self.drawings(&mut sets, step, layer),
            }
            if layer.function == Function::Copper(1) {
                self.net_ties(&mut sets, step, &name, listed);
            }
            xml.around("LayerFeature", &[("layerRef", &name)], &sets);
        }
    }

    fn final_artwork(&mut self, xml: &mut Xml, step: &Step<'_>, features: &[Feature], stacks: &[Option<String>]) {
        let pad_of = |feature: &Feature| if let Purpose::Land(pad) = feature.purpose { Some(pad) } else { None };
        let common = |feature: &Feature| Common {
            net: feature.net,
            owner: feature.owner,
            polarity: feature.polarity,
            is_thieving: feature.purpose == Purpose::Thieving,
        };
        for run in features.chunk_by(|a, b| pad_of(a).or(pad_of(b)).is_none() && common(a) == common(b)) {
            match pad_of(&run[0]) {
                Some(pad) => self.pad(xml, step, pad, &run[0].figure, stacks[pad.index()].as_deref()),
                None => self.set(xml, step, common(&run[0]), run.iter().map(|feature| &feature.figure)),
            }
        }
    }

    fn drawings(&mut self, xml: &mut Xml, step: &Step<'_>, layer: &Layer) {
        let drawings = layer.drawings().map(|drawing| {
            (
                Common { net: None, owner: drawing.owner, polarity: drawing.polarity, is_thieving: false },
                &drawing.figure,
            )
        });
        for run in drawings.collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0) {
            self.set(xml, step, run[0].0, run.iter().map(|(_, figure)| *figure));
        }
    }

    fn set<'f>(&mut self, xml: &mut Xml, step: &Step<'_>, common: Common, figures: impl Iterator<Item = &'f Figure>) {
        let owner = Maybe(common.owner.and_then(|owner| step.references.get(owner.index())));
        let usage = Maybe((common.is_thieving && self.options.revision != Revision::B).then_some("THIEVING"));
        let polarity = Maybe((common.polarity == Polarity::Clear).then_some("NEGATIVE"));
        xml.open(
            "Set",
            &[
                ("net", &step.net(common.net)),
                ("componentRef", &owner),
                ("geometryUsage", &usage),
                ("polarity", &polarity),
            ],
        );
        for figure in figures {
            xml.open("Features", &[]);
            self.dictionary.feature(xml, figure);
            xml.close();
        }
        xml.close();
    }

    fn pad(&mut self, xml: &mut Xml, step: &Step<'_>, id: PadId, figure: &Figure, stack: Option<&str>) {
        let (pad, flash) = (&step.board.pads[id], self.dictionary.flash(figure));
        let (pin, is_amended) = (step.pin_of(pad), self.options.revision != Revision::B);
        let usage = match pad.role {
            PadRole::Via => Some("VIA"),
            PadRole::Fiducial(_) if is_amended => Some("FIDUCIAL"),
            PadRole::Thieving if is_amended => Some("THIEVING"),
            _ => (!pad.pin.is_empty()).then_some("TERMINATION"),
        };
        let owner = Maybe(pad.component.and_then(|owner| step.references.get(owner.index())).filter(|_| pin.is_none()));
        xml.open(
            "Set",
            &[
                ("net", &step.net(pad.net)),
                ("padUsage", &Maybe(usage)),
                ("testPoint", &flag(step.is_test_point(id))),
                ("componentRef", &owner),
            ],
        );
        let mark = match pad.role {
            _ if pin.is_some() || !flash.is_standard => None,
            PadRole::Fiducial(FiducialScope::Local) => Some("LocalFiducial"),
            PadRole::Fiducial(_) => Some("GlobalFiducial"),
            PadRole::BadBoardMark => Some("BadBoardMark"),
            _ => None,
        };
        xml.open(mark.unwrap_or("Pad"), &[("padstackDefRef", &Maybe(stack.filter(|_| mark.is_none())))]);
        flash.write(xml);
        if let Some(reference) = pin {
            xml.leaf("PinRef", &[("componentRef", &reference), ("pin", &self.names.plain(&pad.pin))]);
        }
        xml.close();
        xml.close();
    }

    /// The board model does not say on which layer a tie is, so both faces are named.
    fn net_ties(&self, xml: &mut Xml, step: &Step<'_>, top: &str, listed: &[bool]) {
        for tie in step.board.net_ties.iter().filter(|_| self.options.revision == Revision::C) {
            let nets: Vec<&NetId> = tie.nets.iter().filter(|net| listed[net.index()]).collect();
            if nets.len() > 1 {
                xml.open("Set", &[]);
                xml.open("NetShort", &[]);
                nets.into_iter().for_each(|net| xml.leaf("NetRef", &[("name", &step.nets[net.index()])]));
                xml.point("Location", tie.at);
                [top]
                    .into_iter()
                    .chain(self.layers.face(Side::Bottom))
                    .for_each(|layer| xml.leaf("LayerRef", &[("name", &layer)]));
                xml.close();
                xml.close();
            }
        }
    }
}
