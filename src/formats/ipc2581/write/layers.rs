//! The file's layers, which all of its steps share.

use std::collections::BTreeMap;

use super::mode::Section;
use super::names::Namer;
use super::restore::BACK_DRILL;
use super::xml::Xml;
use super::{Options, Revision};
use crate::board::{Function, Hole, HoleKind, Layer, Process, Side, Span, Stratum, StratumKind};
use crate::panel::Panel;

/// What a layer is, in the order in which the file lists them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// By its height in the board; dielectrics by their place in the stack-up.
    Stacked(i32, Result<Function, usize>),
    /// Documents by their names.
    Other(Function, String),
    Holes {
        is_back_drill: bool,
        span: Span,
    },
    Outline,
    /// For the components of a file that has no copper.
    Components(Side),
}

struct Declared {
    name: String,
    function: &'static str,
    side: &'static str,
}

pub struct Layers {
    declared: BTreeMap<Key, Declared>,
    copper_count: u16,
}

impl Key {
    pub fn of(layer: &Layer) -> Self {
        Self::of_function(&layer.function, &layer.name)
    }

    fn of_function(function: &Function, name: &str) -> Self {
        let outwards = |side: &Side, steps: i32| if *side == Side::Top { -steps } else { 1_000 + steps };
        let height = match function {
            Function::Copper(number) => i32::from(*number),
            Function::Mask(side) => outwards(side, 1),
            Function::Paste(side) => outwards(side, 2),
            Function::Legend(side) => outwards(side, 3),
            Function::Document => return Self::Other(Function::Document, name.to_owned()),
            _ => return Self::Other(function.clone(), String::new()),
        };
        Self::Stacked(height, Ok(function.clone()))
    }

    /// A stratum that is no layer of the board lies below the last copper before it.
    pub fn of_stratum(panel: &Panel, index: usize) -> Self {
        let board = panel.root();
        let layer = |stratum: &Stratum| {
            stratum.layer.map(|id| &board.layers[id]).filter(|_| stratum.kind != StratumKind::Dielectric)
        };
        let copper =
            board.stackup.strata[..index].iter().rev().find_map(|stratum| layer(stratum)?.function.copper_number());
        layer(&board.stackup.strata[index]).map_or(Self::Stacked(copper.map_or(0, i32::from), Err(index)), Self::of)
    }
}

impl Layers {
    pub fn new(panel: &Panel, options: Options, names: &mut Namer) -> Self {
        let mut layers = Self { declared: BTreeMap::new(), copper_count: panel.copper_count().max(2) };
        let count = layers.copper_count;
        let boards = || panel.designs().map(|(_, finished)| &finished.board);
        let mut declare = |layers: &mut Self, key: Key, name: &str, function: &'static str, side: &'static str| {
            layers.declared.entry(key).or_insert_with(|| Declared {
                name: names.unique("layer", name),
                function,
                side,
            });
        };
        let is_described = options.has(Section::Stackup) || options.has(Section::Findings);
        for layer in boards().flat_map(|board| board.layers.values()) {
            let is_stacked = matches!(Key::of(layer), Key::Stacked(..));
            let is_drawn = options.has(Section::of(&layer.function, count)) && (is_stacked || !layer.items.is_empty());
            if is_drawn || (is_stacked && is_described) {
                declare(
                    &mut layers,
                    Key::of(layer),
                    &layer.name,
                    function(&layer.function, options.revision),
                    side(&layer.function, count),
                );
            }
        }
        for (index, stratum) in panel.root().stackup.strata.iter().enumerate().filter(|_| options.has(Section::Stackup))
        {
            let function = match (stratum.kind, stratum.name.to_lowercase().contains("prepreg")) {
                (StratumKind::Dielectric, true) => "DIELPREG",
                (StratumKind::Dielectric, false) => "DIELCORE",
                _ => "COATINGNONCOND",
            };
            declare(&mut layers, Key::of_stratum(panel, index), &stratum.name, function, "INTERNAL");
        }
        for hole in boards().flat_map(|board| board.holes.values()).filter(|_| options.has(Section::Holes)) {
            let key @ Key::Holes { is_back_drill, span } = layers.hole_key(hole) else { continue };
            if span == Span::through(count) || options.has(Section::InnerCopper) {
                let name = format!("{}_{}-{}", if is_back_drill { BACK_DRILL } else { "DRILL" }, span.from, span.to);
                declare(&mut layers, key, &name, "DRILL", "ALL");
            }
        }
        for part in boards().flat_map(|board| board.components.values()).filter(|_| options.has(Section::Components)) {
            if layers.face(part.side).is_none() {
                let (name, side) =
                    if part.side == Side::Top { ("COMPONENT_TOP", "TOP") } else { ("COMPONENT_BOTTOM", "BOTTOM") };
                declare(&mut layers, Key::Components(part.side), name, name, side);
            }
        }
        // A file needs at least one layer.
        if boards().any(|board| board.profile.len() > 1) || layers.declared.is_empty() {
            declare(&mut layers, Key::Outline, "OUTLINE", "BOARD_OUTLINE", "ALL");
        }
        layers
    }

    pub fn hole_key(&self, hole: &Hole) -> Key {
        Key::Holes {
            is_back_drill: hole.kind == HoleKind::BackDrill,
            span: hole.span.unwrap_or(Span::through(self.copper_count)),
        }
    }

    pub fn name(&self, key: &Key) -> Option<&str> {
        self.declared.get(key).map(|layer| layer.name.as_str())
    }

    pub fn copper(&self, number: u16) -> Option<&str> {
        self.name(&Key::of_function(&Function::Copper(number), ""))
    }

    /// The layer that the components of a side stand on.
    pub fn face(&self, side: Side) -> Option<&str> {
        self.copper(if side == Side::Top { 1 } else { self.copper_count }).or(self.name(&Key::Components(side)))
    }

    pub fn all(&self) -> impl Iterator<Item = (&Key, &str)> {
        self.declared.iter().map(|(key, layer)| (key, layer.name.as_str()))
    }

    pub fn declare(&self, xml: &mut Xml) {
        for (key, Declared { name, function, side }) in &self.declared {
            xml.open(
                "Layer",
                &[("name", name), ("layerFunction", function), ("side", side), ("polarity", &"POSITIVE")],
            );
            if let Key::Holes { is_back_drill, span } = key {
                if *is_back_drill {
                    xml.leaf("SpecRef", &[("id", name)]);
                }
                if let Some((from, to)) = self.copper(span.from).zip(self.copper(span.to)) {
                    xml.leaf("Span", &[("fromLayer", &from), ("toLayer", &to)]);
                }
            }
            xml.close();
        }
    }
}

fn function(function: &Function, revision: Revision) -> &'static str {
    match function {
        Function::Copper(_) => "CONDUCTOR",
        Function::Mask(_) => "SOLDERMASK",
        Function::Paste(_) => "SOLDERPASTE",
        Function::Legend(_) => "SILKSCREEN",
        Function::Courtyard(_) => "COURTYARD",
        Function::Assembly(_) => "ASSEMBLY",
        Function::Document => "DOCUMENT",
        Function::Process { process, .. } => match process {
            Process::Coverlay if revision != Revision::B => "DIELCOVERLAY",
            Process::Stiffener if revision == Revision::C => "STIFFENER",
            Process::EdgePlating if revision == Revision::C => "EDGE_PLATING",
            Process::Glue => "GLUE",
            Process::Coating => "COATINGNONCOND",
            Process::Carbon => "RESISTIVE",
            Process::HoleFill => "HOLEFILL",
            Process::VCut => "V_CUT",
            Process::Rout => "ROUT",
            // As ROUT, a cavity would be cut through and a plated wall left bare.
            _ => "BOARDFAB",
        },
    }
}

fn side(function: &Function, copper_count: u16) -> &'static str {
    let side = match *function {
        Function::Copper(1) => Some(Side::Top),
        Function::Copper(number) if number == copper_count => Some(Side::Bottom),
        Function::Copper(_) => return "INTERNAL",
        Function::Mask(side)
        | Function::Paste(side)
        | Function::Legend(side)
        | Function::Courtyard(side)
        | Function::Assembly(side) => Some(side),
        Function::Process { side, .. } => side,
        Function::Document => None,
    };
    side.map_or("NONE", |side| if side == Side::Top { "TOP" } else { "BOTTOM" })
}
