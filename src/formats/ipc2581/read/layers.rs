//! The file's layers: what each is for, and the order of the copper.

use foldhash::{HashMap, HashSet};

use crate::board::builder::limits::{Excess, MAX_LAYERS};
use crate::board::{Board, Function, Layer, LayerId, Process, Side, Span, Table};
use crate::diagnostics::{Diagnostic, Result, Warnings};
use crate::formats::common::xml::Element;
use crate::formats::options::{LayerUse, ReadOptions};

/// What a step's stack-up says of the layers, by their names.
#[derive(Default)]
pub struct Stack<'a> {
    /// From top to bottom.
    pub order: Vec<&'a str>,
    /// Those that only other stack-ups have.
    pub foreign: HashSet<&'a str>,
}

pub struct Layers<'a> {
    /// Empty layers, for each step to start from.
    pub blank: Table<Layer>,
    pub elements: Vec<Element<'a>>,
    ids: HashMap<&'a str, LayerId>,
    /// Each layer's place from top to bottom, where the file gives it one.
    heights: Vec<usize>,
    /// Conductors of another board or of a proposal, which this step leaves out.
    foreign_copper: Vec<LayerId>,
}

impl<'a> Layers<'a> {
    pub fn new(
        elements: Vec<Element<'a>>,
        stack: &Stack<'_>,
        options: &ReadOptions,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        if let Some(element) = elements.get(MAX_LAYERS) {
            return Err(element.error(Excess::Layers));
        }
        let (mut blank, mut ids, mut foreign_copper) = (Table::default(), HashMap::default(), Vec::new());
        for element in &elements {
            let name = element.require("name")?;
            let chosen = options.layer_use(name).map(|chosen| chosen.function(name));
            let is_foreign = chosen.is_none() && stack.foreign.contains(name);
            let mut layer = Layer::new(name, chosen.unwrap_or_else(|| function(*element, name, warnings)));
            if is_foreign && layer.function.is_copper() {
                layer.function = Function::Document;
                foreign_copper.push(LayerId::new(blank.len()));
            }
            layer.negative = element.choice("polarity", &[("POSITIVE", false), ("NEGATIVE", true)])?;
            ids.entry(name).or_insert(blank.add(layer));
        }
        options.check_layers(blank.values().map(|layer| layer.name.as_str()))?;
        let place = |layer: &Layer| stack.order.iter().position(|name| *name == layer.name);
        let stacked = blank.values().filter(|layer| layer.function.is_copper()).all(|layer| place(layer).is_some());
        let height =
            |(id, layer): (LayerId, &Layer)| if stacked { place(layer).unwrap_or(usize::MAX) } else { id.index() };
        let heights = blank.iter().map(height).collect();
        let mut layers = Self { blank, elements, ids, heights, foreign_copper };
        layers.number_copper();
        layers.check_polarity(warnings);
        Ok(layers)
    }

    fn number_copper(&mut self) {
        let mut copper: Vec<LayerId> = self.blank.ids().filter(|&id| self.blank[id].function.is_copper()).collect();
        let face =
            |id: LayerId| side(self.elements[id.index()]).map_or(1, |side| if side == Side::Top { 0 } else { 2 });
        copper.sort_by_key(|&id| self.heights[id.index()]);
        // Some exporters list the stack-up from the bottom.
        if copper.first().is_some_and(|&id| face(id) == 2) && copper.last().is_some_and(|&id| face(id) == 0) {
            copper.reverse();
        }
        copper.sort_by_key(|&id| face(id));
        // A board with bottom copper alone still has a top face.
        let first = if copper.len() == 1 && face(copper[0]) == 2 { 2 } else { 1 };
        copper.into_iter().zip(first..).for_each(|(id, number)| self.blank[id].function = Function::Copper(number));
    }

    fn check_polarity(&mut self, warnings: &mut Warnings) {
        for layer in self.blank.values_mut().filter(|layer| layer.negative && !layer.function.is_copper()) {
            layer.negative = false;
            // A mask drawn by its openings is what some tools mean by negative.
            if layer.function.is_fabricated() && !matches!(layer.function, Function::Mask(_)) {
                let message = format!(
                    "layer {} is marked negative, which only copper can be: it is plotted as drawn",
                    layer.name
                );
                warnings.add("layer", message);
            }
        }
    }

    /// `drawn` are a step's layers, with their artwork.
    pub fn refuse_foreign_artwork(&self, drawn: &Table<Layer>, warnings: &mut Warnings) {
        for layer in self.foreign_copper.iter().map(|&id| &drawn[id]).filter(|layer| !layer.items.is_empty()) {
            let (name, advice) = (&layer.name, LayerUse::advice(&layer.name, "copper"));
            let message =
                format!("the step's stack-up lacks the conductor {name}, so its artwork is left out; {advice}");
            warnings.push(Diagnostic::error("stackup", message));
        }
    }

    /// A plot cannot show that a router or a filling stops part of the way.
    pub fn note_spans(&self, board: &mut Board) -> Result<()> {
        for (id, layer) in self.blank.iter() {
            if let Function::Process { process: Process::Rout | Process::HoleFill | Process::EdgePlating, .. } =
                layer.function
                && !board.layers[id].items.is_empty()
                && let Some(Span { from, to }) = self.span(self.elements[id.index()])?
                && Span::between(from, to) != Span::through(self.copper_count())
            {
                board.note("Partial depth", format!("{}: copper layers {from} to {to} only", layer.name));
            }
        }
        Ok(())
    }

    pub fn is_on_both_sides(&self, layer: LayerId) -> bool {
        is_two_sided(self.elements[layer.index()])
    }

    pub fn find(&self, name: &str) -> Option<LayerId> {
        self.ids.get(name).copied()
    }

    /// The layer that an attribute names.
    pub fn named_by(&self, element: Element<'_>, attribute: &str) -> Result<LayerId> {
        let name = element.require(attribute)?;
        self.find(name).ok_or_else(|| {
            element
                .error(format_args!("refers to the layer \"{name}\", which is not defined"))
                .help("export the design again")
        })
    }

    pub fn is(&self, layer: LayerId, function: &str) -> bool {
        self.elements[layer.index()].is("layerFunction", function)
    }

    pub fn side(&self, layer: LayerId) -> Option<Side> {
        side(self.elements[layer.index()])
    }

    pub fn copper_count(&self) -> u16 {
        self.blank.values().filter_map(|layer| layer.function.copper_number()).max().unwrap_or(0)
    }

    /// The number of a copper layer, or of the copper layer that is nearest to another.
    pub fn copper_near(&self, layer: LayerId) -> Option<u16> {
        let copper = self.blank.iter().filter_map(|(id, layer)| Some((id, layer.function.copper_number()?)));
        let nearest = || copper.min_by_key(|(id, _)| self.heights[id.index()].abs_diff(self.heights[layer.index()]));
        self.blank[layer].function.copper_number().or_else(|| match self.side(layer) {
            Some(Side::Top) => Some(1),
            Some(Side::Bottom) => Some(self.copper_count().max(2)),
            None => nearest().map(|(_, number)| number),
        })
    }

    /// The `Span` child of an element, from its first layer to its last. `None` if it has none.
    pub fn span(&self, element: Element<'_>) -> Result<Option<Span>> {
        let span = element.child("Span").filter(|span| span.get("fromLayer").is_some() && self.copper_count() > 0);
        let Some(span) = span else { return Ok(None) };
        let (from, to) = (self.named_by(span, "fromLayer")?, self.named_by(span, "toLayer")?);
        Ok(self.copper_near(from).zip(self.copper_near(to)).map(|(from, to)| Span { from, to }))
    }

    /// The span of the holes on a layer.
    pub fn drill_span(&self, layer: LayerId) -> Result<Option<Span>> {
        // Altium has it in the name alone: "Drill Guide (Top Layer - Mid 1)".
        let in_name = || {
            let (from, to) = self.blank[layer].name.split_once('(')?.1.strip_suffix(')')?.split_once(" - ")?;
            Some(Span { from: self.copper_near(self.find(from)?)?, to: self.copper_near(self.find(to)?)? })
        };
        Ok(self.span(self.elements[layer.index()])?.or_else(in_name))
    }
}

fn side(element: Element<'_>) -> Option<Side> {
    match element.word("side").as_str() {
        "TOP" => Some(Side::Top),
        "BOTTOM" => Some(Side::Bottom),
        _ => None,
    }
}

/// One image for something that is put on each face. Of a drill or a score, BOTH and ALL mean through the board.
fn is_two_sided(element: Element<'_>) -> bool {
    let is_both = element.is("side", "BOTH");
    match element.word("layerFunction").as_str() {
        "SOLDERMASK" | "SOLDERPASTE" | "PASTEMASK" | "LEGEND" | "SILKSCREEN" => is_both || element.is("side", "ALL"),
        "DIELCOVERLAY" | "STIFFENER" | "GLUE" | "COATINGCOND" | "COATINGNONCOND" | "RESISTIVE" => is_both,
        _ => false,
    }
}

/// A layer for both sides is read as the top's, and repeated once its artwork is known.
fn function(element: Element<'_>, name: &str, warnings: &mut Warnings) -> Function {
    let side = if is_two_sided(element) { Some(Side::Top) } else { side(element) };
    let word = element.word("layerFunction");
    let process = |process: Process| Function::Process { process, side, name: name.to_owned() };
    let on_side = |function: fn(Side) -> Function| side.map_or_else(|| process(Process::Other), function);
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_uppercase()).collect();
    match word.as_str() {
        "CONDUCTOR" | "SIGNAL" | "PLANE" | "MIXED" | "MIXED_MATERIAL" | "POWER_GROUND" | "CONDFOIL" | "CONDFILM" => {
            if letters != "DRILLPADS" {
                if element.is("side", "BOTH") {
                    let message = format!("the conductor {name} is on both sides, but is taken for one copper layer");
                    warnings.add("layer", format_args!("{message}; {}", LayerUse::advice(name, "ignore")));
                }
                return Function::Copper(0);
            }
            let advice = LayerUse::advice(name, "copper");
            warnings.add(
                "layer",
                format_args!("layer {name} is a drafting aid listed as a conductor, and is left out; {advice}"),
            );
            Function::Document
        }
        "SOLDERMASK" => on_side(Function::Mask),
        "SOLDERPASTE" | "PASTEMASK" => on_side(Function::Paste),
        "LEGEND" | "SILKSCREEN" => on_side(Function::Legend),
        "DIELCOVERLAY" | "COVERLAY" => process(Process::Coverlay),
        "STIFFENER" => process(Process::Stiffener),
        "DIELBASE" | "DIELCORE" if letters.contains("STIFFENER") => process(Process::Stiffener),
        "GLUE" | "CONDUCTIVE_ADHESIVE" | "DIELADHV" | "DIELBONDPLY" => process(Process::Glue),
        "COATINGCOND" | "COATINGNONCOND" => process(Process::Coating),
        "RESISTIVE" => process(Process::Carbon),
        "HOLEFILL" => process(Process::HoleFill),
        "V_CUT" | "SCORE" => process(Process::VCut),
        "ROUT" | "ROUTE" => process(Process::Rout),
        "EDGE_PLATING" => process(Process::EdgePlating),
        "DIELBASE"
        | "DIELCORE"
        | "DIELPREG"
        | "DIELECTRIC"
        | "CAPACITIVE"
        | "SOLDERBUMP"
        | "EDGE_CHAMFER"
        | "THIEVING_KEEP_INOUT"
        | "BOARDFAB" => process(Process::Other),
        "COURTYARD" => side.map_or(Function::Document, Function::Courtyard),
        "ASSEMBLY" => side.map_or(Function::Document, Function::Assembly),
        "DRILL" | "BOARD_OUTLINE" | "DOCUMENT" | "GRAPHIC" | "OTHER" | "LANDPATTERN" | "PIN" | "PROBE" | "FIXTURE"
        | "REWORK" | "STACKUP_COMPOSITE" | "EMBEDDED_COMPONENT" => Function::Document,
        _ if word.starts_with("COMPONENT") => Function::Document,
        _ => {
            let advice = LayerUse::advice(name, "copper");
            warnings.add(
                "layer",
                format_args!("layer {name} has the unknown function \"{word}\" and gets a plot of its own; {advice}"),
            );
            process(Process::Other)
        }
    }
}
