//! The board's layers: the copper stack, and what each other layer is for.

use std::collections::{BTreeMap, BTreeSet};

use super::file::Document;
use super::file::layer::LayerKey;
use super::file::properties::Properties;
use crate::board::builder::limits::{Excess, MAX_LAYERS};
use crate::board::{Board, Function, Layer, LayerId, Process, Side};
use crate::diagnostics::{Error, Result, Warnings, some_of};
use crate::formats::options::{LayerUse, ReadOptions};
use crate::text::is_same_name;

/// The lists in `Board6` that describe layers, by the keys of their entries.
const LISTS: [(&str, &str); 3] = [("LAYERV7_", ""), ("V9_CACHE_LAYER", "_"), ("LAYER_V8_", "")];
const LAST_BYTE: u8 = 74;

pub struct Layers {
    /// From the top down.
    pub stack: Vec<LayerKey>,
    ids: BTreeMap<LayerKey, LayerId>,
    /// The mechanical layers that Altium knows to hold the board's shape.
    pub shapes: Vec<LayerKey>,
}

#[derive(Default)]
struct Described<'a> {
    name: &'a str,
    /// Altium's layer type, such as `CourtyardTop`.
    kind: &'a str,
}

impl Layers {
    /// Adds the layers that are plotted, drawn on, or named in the settings.
    pub fn add(document: &Document, options: &ReadOptions, board: &mut Board) -> Result<Self> {
        let described = described(&document.board);
        let mut layers = Self { stack: stack(&document.board)?, ids: BTreeMap::new(), shapes: Vec::new() };
        let commons = document.all_graphics().map(|graphic| graphic.common);
        let commons = commons.chain(document.texts.iter().map(|text| text.common));
        let mut used: BTreeSet<LayerKey> =
            commons.chain(document.pads.iter().map(|pad| pad.common)).map(|common| common.layer).collect();
        used.remove(&LayerKey::MULTI);
        used.extend(described.iter().filter(|(_, own)| options.layer_use(own.name).is_some()).map(|(&key, _)| key));
        if used.len() > MAX_LAYERS {
            return Err(Error::new(format_args!("the board {}", Excess::Layers)));
        }
        let plotted = [LayerKey::MASKS, LayerKey::PASTES, LayerKey::OVERLAYS].concat();
        for key in layers.stack.clone().into_iter().chain(plotted).chain(used) {
            if layers.ids.contains_key(&key) {
                continue;
            }
            let unnamed = Described::default();
            let own = described.get(&key).unwrap_or(&unnamed);
            let name = if own.name.is_empty() { key.usual_name() } else { own.name.to_owned() };
            let function = layers.function(key, &name, own.kind, options.layer_use(&name))?;
            if matches!(own.kind, "Board" | "BoardShape") {
                layers.shapes.push(key);
            }
            let negative = key.is_plane() && function.is_copper();
            layers.ids.insert(key, board.layers.add(Layer { negative, ..Layer::new(&name, function) }));
        }
        Ok(layers)
    }

    fn function(&self, key: LayerKey, name: &str, kind: &str, told: Option<LayerUse>) -> Result<Function> {
        match (self.number(key), told) {
            (Some(number), None | Some(LayerUse::Copper)) => Ok(Function::Copper(number)),
            (Some(_), Some(_)) | (None, Some(LayerUse::Copper)) => {
                Err(Error::new(format_args!("[input.layers] cannot decide whether \"{name}\" is copper"))
                    .help("change the stack in Altium's Layer Stack Manager"))
            }
            (None, Some(usage)) => Ok(usage.function(name)),
            (None, None) => Ok(usual_function(key, name, kind)),
        }
    }

    pub fn id(&self, key: LayerKey) -> Option<LayerId> {
        self.ids.get(&key).copied()
    }

    pub fn all(&self) -> impl Iterator<Item = (LayerKey, LayerId)> {
        self.ids.iter().map(|(&key, &id)| (key, id))
    }

    /// From the top down.
    pub fn copper(&self) -> impl Iterator<Item = (LayerKey, LayerId)> {
        self.stack.iter().map(|key| (*key, self.ids[key]))
    }

    /// Of a layer in the stack, from 1.
    pub fn number(&self, key: LayerKey) -> Option<u16> {
        self.stack.iter().zip(1..).find(|(own, _)| **own == key).map(|(_, number)| number)
    }

    /// What is drawn on the multi-layer is on every copper layer.
    pub fn reached_from(&self, key: LayerKey) -> Vec<LayerId> {
        if key == LayerKey::MULTI {
            self.copper().map(|(_, id)| id).collect()
        } else {
            self.id(key).into_iter().collect()
        }
    }

    /// The one that the settings name. Of a panel's boards, only some may have it.
    pub fn told_outline(&self, options: &ReadOptions, board: &Board) -> Option<LayerId> {
        self.named(options.outline.as_ref()?, board).map(|(_, id)| id)
    }

    /// By the designer's name for it, or Altium's.
    pub fn named(&self, name: &str, board: &Board) -> Option<(LayerKey, LayerId)> {
        let own = self.all().find(|&(_, id)| is_same_name(&board.layers[id].name, name));
        own.or_else(|| self.all().find(|(key, _)| is_same_name(&key.usual_name(), name)))
    }
}

fn described(board: &Properties) -> BTreeMap<LayerKey, Described<'_>> {
    let by_byte = (1..=LAST_BYTE).filter_map(|byte| Some((LayerKey::of_byte(byte)?, format!("LAYER{byte}"))));
    let listed = LISTS.into_iter().flat_map(|(before, after)| entries(board, before, after));
    let mut described = BTreeMap::<LayerKey, Described>::new();
    for (key, prefix) in by_byte.chain(listed) {
        let own = described.entry(key).or_default();
        for (slot, name) in [(&mut own.name, "NAME"), (&mut own.kind, "MECHKIND")] {
            if slot.is_empty() {
                *slot = board.text(&format!("{prefix}{name}"));
            }
        }
    }
    described
}

/// The layers of one list, each with what its keys begin with.
pub fn entries(board: &Properties, before: &str, after: &str) -> Vec<(LayerKey, String)> {
    let entry = |index: usize| {
        let prefix = format!("{before}{index}{after}");
        Some((LayerKey(board.index(&format!("{prefix}LAYERID"))?), prefix))
    };
    (0..MAX_LAYERS).map_while(entry).collect()
}

/// The layers' numbers say nothing of their order: each names the next.
fn stack(board: &Properties) -> Result<Vec<LayerKey>> {
    let (mut stack, mut byte) = (Vec::new(), 1);
    while byte != 0 {
        let key = u8::try_from(byte).ok().and_then(LayerKey::of_byte);
        let key = key.filter(|key| (key.is_signal() || key.is_plane()) && !stack.contains(key));
        stack.push(key.ok_or_else(|| board.error(format_args!("the layer stack leads to layer {byte}")))?);
        let next = format!("LAYER{byte}NEXT");
        byte = board.index(&next).ok_or_else(|| board.error(format_args!("the layer stack lacks {next}")))?;
    }
    let listed = entries(board, "V9_STACK_LAYER", "_");
    if listed.iter().filter(|(key, _)| key.is_signal() || key.is_plane()).count() > stack.len() {
        return Err(Error::new("the stack has more than 32 signal layers or 16 planes, which is the limit")
            .help("export the board as ODB++ or IPC-2581, and name that file"));
    }
    Ok(stack)
}

fn usual_function(key: LayerKey, name: &str, kind: &str) -> Function {
    for side in Side::BOTH {
        let own = [LayerKey::MASKS, LayerKey::PASTES, LayerKey::OVERLAYS].map(|pair| pair[side as usize]);
        let functions = [Function::Mask(side), Function::Paste(side), Function::Legend(side)];
        if let Some((_, function)) = own.into_iter().zip(functions).find(|(own, _)| *own == key) {
            return function;
        }
    }
    let side = Side::named(kind);
    let process = |process| Function::Process { process, side, name: name.to_owned() };
    match (kind.trim_end_matches("Top").trim_end_matches("Bottom"), side) {
        ("Assembly", Some(side)) => Function::Assembly(side),
        ("Courtyard", Some(side)) => Function::Courtyard(side),
        ("VCut", _) => process(Process::VCut),
        ("RouteToolPath", _) => process(Process::Rout),
        ("GluePoints", _) => process(Process::Glue),
        ("Coating", _) => process(Process::Coating),
        ("GoldPlating", _) => process(Process::Gold),
        _ => Function::Document,
    }
}

/// An output job may plot any layer, and the board does not say which.
pub fn list_unplotted(board: &Board, options: &ReadOptions, warnings: &mut Warnings) {
    let unplotted = board.layers.values().filter(|layer| {
        let is_used = Function::named(&layer.name).is_some() || board.profile_layer.as_ref() == Some(&layer.name);
        layer.function == Function::Document
            && !layer.items.is_empty()
            && !is_used
            && options.layer_use(&layer.name).is_none()
    });
    let names = some_of(unplotted.map(|layer| &layer.name));
    if !names.is_empty() {
        let advice = "[input.layers] in fabgen.toml can give them a use";
        warnings.note("not-plotted", format_args!("these layers are not plotted: {names}; {advice}"));
    }
}
