//! Eagle's numbered layers: which are copper, which its stock CAM job plots, and what the settings say.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::values::listed;
use crate::board::{Board, Function, Layer, LayerId, Side};
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::common::xml::Element;
use crate::formats::options::{LayerUse, ReadOptions};

pub type Number = u8;

pub const TOP: Number = 1;
pub const BOTTOM: Number = 16;
pub const COPPER: RangeInclusive<Number> = TOP..=BOTTOM;
/// The stock CAM job adds these two to every copper layer.
const PADS_AND_VIAS: RangeInclusive<Number> = 17..=18;
pub const UNROUTED: Number = 19;
pub const DIMENSION: Number = 20;
pub const PLACE: Number = 21;
pub const STOP: Number = 29;
pub const CREAM: Number = 31;
const GLUE: Number = 35;
pub const KEEPOUT: Number = 39;
pub const RESTRICT: Number = 41;
const VIA_RESTRICT: Number = 43;
pub const MILLING: Number = 46;
/// They are not plotted, but shape the outline or the pours.
pub const SHAPING: [Number; 4] = [DIMENSION, MILLING, RESTRICT, RESTRICT + 1];
pub const DOCU: Number = 51;
const NAMES: Number = 25;
const VALUES: Number = 27;

/// The names of layers that a file need not list. A pair has `t` and `b` before its name.
const PAIR_NAMES: [(Number, &str); 6] =
    [(PLACE, "Place"), (NAMES, "Names"), (VALUES, "Values"), (STOP, "Stop"), (CREAM, "Cream"), (GLUE, "Glue")];

pub fn number_of(node: Element) -> Result<Number> {
    let text = node.require("layer")?;
    text.trim().parse().ok().filter(|&number| number > 0).ok_or_else(|| {
        node.error(format_args!("is on layer {text}, and Eagle's layers are 1 to 255")).help(super::marks::EXPORT)
    })
}

/// Of a pair of layers such as 21 and 22, the first.
fn pair_of(number: Number) -> Option<Number> {
    matches!(number, PLACE..VIA_RESTRICT | DOCU..=52).then(|| number - (number + 1) % 2)
}

/// The layer of a pair that lies on one side.
pub fn on(pair: Number, side: Side) -> Number {
    pair + Number::from(side == Side::Bottom)
}

/// Where a package's layer lies when the part is on one side.
pub fn placed(number: Number, side: Side) -> Number {
    if side == Side::Top { number } else { twin(number) }
}

fn twin(number: Number) -> Number {
    match pair_of(number) {
        Some(pair) => 2 * pair + 1 - number,
        None if COPPER.contains(&number) => TOP + BOTTOM - number,
        None => number,
    }
}

/// Copper, mask or paste.
pub fn shapes_joints(number: Number) -> bool {
    COPPER.contains(&number) || matches!(pair_of(number), Some(STOP | CREAM))
}

pub fn surface(side: Side) -> Number {
    if side == Side::Top { TOP } else { BOTTOM }
}

pub struct Layers {
    ids: BTreeMap<Number, LayerId>,
    /// The copper layers of the board, from the top.
    pub stack: Vec<Number>,
    /// Those that have something on them.
    used: BTreeSet<Number>,
}

impl Layers {
    /// `setup` is the rule `layerSetup`.
    pub fn read(drawing: Element, setup: Option<Element>, options: &ReadOptions, board: &mut Board) -> Result<Self> {
        let mut names: BTreeMap<Number, String> =
            (1..=Number::MAX).map(|number| (number, usual_name(number))).collect();
        for layer in listed(drawing, "layers", "layer") {
            if let (Some(Ok(number @ 1..)), Some(name)) = (layer.get("number").map(str::parse), layer.get("name")) {
                names.insert(number, name.to_owned());
            }
        }
        let numbers: Vec<String> = names.keys().map(Number::to_string).collect();
        options.check_layers(names.values().chain(&numbers).map(String::as_str))?;
        let told =
            |number: Number| options.layer_use(&number.to_string()).or_else(|| options.layer_use(&names[&number]));
        let mut stack = setup.map_or(Ok(BTreeSet::new()), stack_of)?;
        stack.extend(COPPER.filter(|&number| told(number) == Some(LayerUse::Copper)).chain([TOP, BOTTOM]));
        stack.retain(|&number| [TOP, BOTTOM].contains(&number) || told(number) != Some(LayerUse::Ignore));
        let stack: Vec<Number> = stack.into_iter().collect();

        let mut layers = Self { ids: BTreeMap::new(), stack, used: BTreeSet::new() };
        // Most of the layers that a file lists are empty. A mirrored part has its things on their twins.
        let drawn: BTreeSet<Number> =
            drawing.descendants().filter_map(|node| node.get("layer")?.trim().parse().ok()).collect();
        let is_needed = |&(&number, _): &(&Number, &String)| {
            let has_a_use =
                layers.stack.contains(&number) || stock_function(number).is_fabricated() || told(number).is_some();
            has_a_use
                || [DIMENSION, MILLING].contains(&number)
                || drawn.contains(&number)
                || drawn.contains(&twin(number))
        };
        for (&number, name) in names.iter().filter(is_needed).collect::<Vec<_>>() {
            let function = match (told(number), layers.copper_number(number)) {
                (Some(LayerUse::Copper) | None, Some(copper)) => Function::Copper(copper),
                (None, None) => stock_function(number),
                (Some(usage), None) if usage != LayerUse::Copper => usage.function(name),
                (Some(_), _) => {
                    return Err(Error::new(format_args!("[input.layers] cannot change whether {name} is copper"))
                        .help("layers 1 and 16 are always copper, and only layers 2 to 15 can be added or ignored"));
                }
            };
            let layer = Layer { is_overruled: told(number).is_some(), ..Layer::new(name, function) };
            layers.ids.insert(number, board.layers.add(layer));
        }
        Ok(layers)
    }

    /// Of a layer that has a use, or that something in the file is on.
    pub fn id(&self, number: Number) -> LayerId {
        self.ids[&number]
    }

    /// Counted from 1 at the top.
    pub fn copper_number(&self, number: Number) -> Option<u16> {
        self.stack.iter().position(|&own| own == number).map(|place| place as u16 + 1)
    }

    /// Whether what is drawn on it belongs on all copper layers.
    pub fn is_every_copper(&self, number: Number, board: &Board) -> bool {
        PADS_AND_VIAS.contains(&number) && !board.layers[self.id(number)].is_overruled
    }

    /// Notes that something is on a layer, and tells whether the board keeps it.
    pub fn takes(&mut self, number: Number, board: &Board) -> bool {
        self.used.insert(number);
        // Libraries draw glue on most passive parts. A layer of that name would be sent to the fab.
        let is_glue = pair_of(number) == Some(GLUE) && board.layers[self.id(number)].function == Function::Document;
        number != UNROUTED && !is_glue
    }

    /// Lists what the board file does not say: which layers make the plots, and which are left out.
    pub fn report(&self, board: &Board, warnings: &mut Warnings) {
        let name = |number: Number| format!("{number} {}", board.layers[self.id(number)].name);
        let mut left_out = Vec::new();
        for &number in &self.used {
            let layer = &board.layers[self.id(number)];
            let is_named = Function::named(&layer.name).is_some() && !layer.items.is_empty();
            let is_for_the_tool = matches!(number, UNROUTED | DIMENSION | KEEPOUT..=VIA_RESTRICT | MILLING);
            if !(layer.function.is_fabricated() || layer.is_overruled || is_named || is_for_the_tool) {
                left_out.push(name(number));
            }
        }
        let is_legend = |number: &Number| matches!(board.layers[self.id(*number)].function, Function::Legend(_));
        let legend: Vec<String> = self.ids.keys().copied().filter(is_legend).map(name).collect();
        if !left_out.is_empty() {
            let (legend, left_out) = (legend.join(", "), left_out.join(", "));
            let message = format!(
                "the legends are made of the layers {legend}. Not plotted, as in Eagle's stock CAM job: {left_out}; \
                 [input.layers] in fabgen.toml can give them a use"
            );
            warnings.note("not-plotted", message);
        }
    }
}

fn usual_name(number: Number) -> String {
    let pair = PAIR_NAMES.iter().find(|(pair, _)| pair_of(number) == Some(*pair));
    match (number, pair) {
        (_, Some((pair, name))) => format!("{}{name}", if number == *pair { 't' } else { 'b' }),
        (TOP, _) => "Top".to_owned(),
        (BOTTOM, _) => "Bottom".to_owned(),
        (..BOTTOM, _) => format!("Route{number}"),
        (DIMENSION, _) => "Dimension".to_owned(),
        (MILLING, _) => "Milling".to_owned(),
        _ => format!("Layer{number}"),
    }
}

/// As in the CAM job that comes with Eagle 9.
fn stock_function(number: Number) -> Function {
    let side = Side::Top.flipped_if(number.is_multiple_of(2));
    match pair_of(number) {
        Some(PLACE | NAMES) => Function::Legend(side),
        Some(STOP) => Function::Mask(side),
        Some(CREAM) => Function::Paste(side),
        Some(KEEPOUT) => Function::Courtyard(side),
        Some(DOCU) => Function::Assembly(side),
        _ => Function::Document,
    }
}

/// The layers of a set-up such as `[2:1+(2*15)+16:15]`. The depths of blind vias, at the colons, are among them.
fn stack_of(setup: Element) -> Result<BTreeSet<Number>> {
    let text = setup.require("value")?;
    let words = text.split(|sign: char| "()[]*+:".contains(sign) || sign.is_whitespace());
    let layer = |word: &str| {
        let number = word.parse().ok().filter(|number| COPPER.contains(number));
        number.ok_or_else(|| {
            let error =
                setup.error(format_args!("gives layerSetup as \"{text}\", but {word} is no copper layer of Eagle"));
            error.help(super::marks::EXPORT)
        })
    };
    words.filter(|word| !word.is_empty()).map(layer).collect()
}
