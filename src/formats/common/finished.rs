//! A finished board as library formats want it: final lands by pad, and the other artwork by owner and by net.

use std::collections::BTreeMap;

use super::extras::role_word;
use crate::assembly::{DeviceKind, Diode, Transistor};
use crate::board::{Board, ComponentId, Function, Hole, HoleId, LayerId, NetId, Pad, PadId, PadRole};
use crate::diagnostics::{Warnings, some_of};
use crate::flat::Purpose;
use crate::geometry::{Figure, Point, Polarity, Transform};
use crate::panel::Finished;

#[derive(Clone, Copy)]
pub struct Art<'a> {
    pub layer: LayerId,
    pub figure: &'a Figure,
    pub thieving: bool,
}

/// Every figure is in exactly one list, in board coordinates.
pub struct Sorted<'a> {
    lands: Vec<Vec<Art<'a>>>,
    conductors: Vec<Vec<Art<'a>>>,
    owned: Vec<Vec<Art<'a>>>,
    pads: Vec<Vec<PadId>>,
    /// On no net and of no component.
    pub loose: Vec<Art<'a>>,
}

impl<'a> Sorted<'a> {
    pub fn new(Finished { board, flat }: &'a Finished) -> Self {
        let mut sorted = Self {
            lands: vec![Vec::new(); board.pads.len()],
            conductors: vec![Vec::new(); board.nets.len()],
            owned: vec![Vec::new(); board.components.len()],
            pads: vec![Vec::new(); board.components.len()],
            loose: Vec::new(),
        };
        for (layer, feature) in flat.layers.iter().flat_map(|layer| layer.features.iter().map(move |own| (layer, own)))
        {
            let art = Art { layer: layer.id, figure: &feature.figure, thieving: feature.purpose == Purpose::Thieving };
            match (feature.purpose, feature.net.filter(|_| layer.function.is_copper())) {
                (Purpose::Land(pad), _) => sorted.lands[pad.index()].push(art),
                (_, Some(net)) => sorted.conductors[net.index()].push(art),
                _ => sorted.file(art, feature.owner),
            }
        }
        for (id, layer) in board.layers.iter() {
            if matches!(layer.function, Function::Courtyard(_) | Function::Assembly(_)) {
                for drawing in layer.drawings().filter(|drawing| drawing.polarity == Polarity::Dark) {
                    sorted.file(Art { layer: id, figure: &drawing.figure, thieving: false }, drawing.owner);
                }
            }
        }
        for (id, owner) in board.pads.iter().filter_map(|(id, pad)| Some((id, pad.component?))) {
            sorted.pads[owner.index()].push(id);
        }
        sorted
    }

    fn file(&mut self, art: Art<'a>, owner: Option<ComponentId>) {
        owner.map_or(&mut self.loose, |owner| &mut self.owned[owner.index()]).push(art);
    }

    pub fn lands(&self, pad: PadId) -> &[Art<'a>] {
        &self.lands[pad.index()]
    }

    pub fn conductors(&self, net: NetId) -> &[Art<'a>] {
        &self.conductors[net.index()]
    }

    pub fn owned(&self, component: ComponentId) -> &[Art<'a>] {
        &self.owned[component.index()]
    }

    pub fn pads(&self, component: ComponentId) -> &[PadId] {
        &self.pads[component.index()]
    }
}

/// The first pad of each hole that the format can make part of a padstack.
pub fn drilled_by(board: &Board, fits: impl Fn(&Hole) -> bool) -> BTreeMap<HoleId, PadId> {
    let mut pads = BTreeMap::new();
    for (id, hole) in board.pads.iter().filter_map(|(id, pad)| Some((id, pad.hole?))) {
        if fits(&board.holes[hole]) {
            pads.entry(hole).or_insert(id);
        }
    }
    pads
}

/// The role of a pad, if a reader would not tell it from the pad's hole and from whether it is a via.
pub fn hidden_role(pad: &Pad, hole: Option<&Hole>) -> Option<&'static str> {
    let evident = match hole.map(|hole| hole.kind.is_plated()) {
        _ if pad.role == PadRole::Via && pad.component.is_none() => PadRole::Via,
        Some(true) => PadRole::ThroughHole,
        Some(false) => PadRole::Washer,
        None => PadRole::Surface,
    };
    (pad.role != evident).then(|| role_word(pad.role))
}

/// `placed` as seen from `frame`. Where a rounder offset gives the same place it is taken, so that the pads of one
/// package come out alike at every angle.
pub fn relative(placed: &Transform, frame: &Transform) -> Transform {
    let mut local = placed.then(&frame.inverse());
    let snap = |length: i64| (length + 50).div_euclid(100) * 100;
    let tidy = Point::new(snap(local.offset.x), snap(local.offset.y));
    if frame.apply(tidy) == placed.offset {
        local.offset = tidy;
    }
    local
}

/// A figure as seen from `frame`.
pub fn relative_figure(figure: &Figure, frame: &Transform) -> Figure {
    match figure {
        Figure::Flash { shape, at } => Figure::Flash { shape: shape.clone(), at: relative(at, frame) },
        figure => figure.transformed(&frame.inverse()),
    }
}

/// Names what no format of finished artwork holds.
pub fn warn_of_losses(board: &Board, format: &str, warnings: &mut Warnings) {
    let documents =
        board.layers.values().filter(|layer| layer.function == Function::Document && !layer.items.is_empty());
    let documents: Vec<&str> = documents.map(|layer| layer.name.as_str()).collect();
    if !documents.is_empty() {
        warnings.add(
            "lost",
            format_args!(
                "but for the outline, documentation layers are not written to {format}: {}",
                some_of(documents)
            ),
        );
    }
    if !board.zones.is_empty() {
        let message = format!(
            "{format} holds the copper of zones but not their outlines and rules, so the copy cannot be poured again"
        );
        warnings.add("lost", message);
    }
}

/// The word that GenCAD and GenCAM both have for a kind of part.
pub fn device_type(kind: DeviceKind) -> Option<&'static str> {
    Some(match kind {
        DeviceKind::Resistor => "RES",
        DeviceKind::ResistorArray => "RPCK",
        DeviceKind::Capacitor { is_polar: false } => "CAP",
        DeviceKind::Capacitor { is_polar: true } => "PCAP",
        DeviceKind::Inductor | DeviceKind::Ferrite => "IND",
        DeviceKind::Fuse => "FUSE",
        DeviceKind::Diode(Diode::Led) => "LED",
        DeviceKind::Diode(Diode::Zener) => "ZENER",
        DeviceKind::Diode(_) => "DIODE",
        DeviceKind::Transistor(Some(Transistor::Npn)) => "NPN",
        DeviceKind::Transistor(Some(Transistor::Pnp)) => "PNP",
        DeviceKind::Transistor(Some(Transistor::NChannel)) => "NFET",
        DeviceKind::Transistor(Some(Transistor::PChannel)) => "PFET",
        _ => return None,
    })
}
