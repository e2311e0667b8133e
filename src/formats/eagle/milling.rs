//! What the shapes on the layers Dimension and Milling mean: the outline, cut-outs, plated slots or scores.

use super::layers::{self, DIMENSION, Layers, MILLING};
use crate::board::builder::labels_scores;
use crate::board::{Board, Demand, Drawing, Function, Item, Layer, PadId, Process, Side, Usage};
use crate::diagnostics::{Diagnostic, Warnings, counted};
use crate::formats::common::body::paths;
use crate::formats::common::draft::Draft;
use crate::geometry::{Area, Bounds, Figure, Fit, Index, Nm, Operation, Path, Region, UM, combine, grouped};

/// Ends of wires that lie this close are joined.
const REACH: Nm = 20 * UM;
/// A narrower wire is a line, and a wider one the track of a tool.
const NARROWEST_TOOL: Nm = 400 * UM;
/// Lands cover at least this share of a plated slot.
const PLATED_SHARE: f64 = 0.75;

/// Drawings that hang together.
struct Cut {
    drawings: Vec<Drawing>,
    /// What a router takes out; empty if the lines neither close nor have a tool's width.
    opening: Vec<Region>,
}

impl Cut {
    fn bounds(&self) -> Bounds {
        self.opening.iter().map(Region::bounds).collect()
    }
}

/// Gives the draft's outline its lines and cut-outs.
pub fn settle(draft: &mut Draft, layers: &Layers, warnings: &mut Warnings) {
    let [dimension, milling] = [DIMENSION, MILLING].map(|number| layers.id(number));
    let pads = Pads::of(&draft.board, layers);
    let mut slots = Vec::new();
    let mut sort = |layer: &mut Layer| {
        let (plated, rest): (Vec<Cut>, Vec<Cut>) = cuts(layer).into_iter().partition(|cut| pads.cover(cut));
        slots.extend(plated);
        rest
    };
    let mut edge = sort(&mut draft.board.layers[dimension]);
    let layer = &mut draft.board.layers[milling];
    let mut milled = if layer.is_overruled { Vec::new() } else { sort(layer) };
    if edge.is_empty() {
        edge = std::mem::take(&mut milled);
    }
    draft.board.layers[dimension].items.extend(edge.into_iter().flat_map(|cut| cut.drawings).map(Item::Drawing));
    draft.outline.add_layer(&draft.board.layers[dimension]);

    let outline: Bounds = draft.outline.lines.iter().map(Path::bounds).collect();
    let is_cutout = |cut: &Cut| !cut.opening.is_empty() && !spans(cut.bounds(), outline) && !pads.lie_in(cut);
    let (cutouts, rest): (Vec<Cut>, Vec<Cut>) = milled.into_iter().partition(is_cutout);
    if let Some(first) = cutouts.first() {
        let message = format!("layer {MILLING} gives the outline {}", counted(cutouts.len(), "cut-out"));
        warnings.push(Diagnostic::note("milling", message).counting(cutouts.len()).located(first.bounds().center()));
    }
    draft.outline.cutouts.extend(cutouts.into_iter().flat_map(|cut| cut.opening));
    if let Some(first) = slots.first() {
        draft.board.demands.insert(Demand::PlatedSlots);
        let message = format!(
            "{} in pads, for which Eagle has no drill: they are cut-outs of the outline, and the plot plated-cutouts asks for their plating",
            counted(slots.len(), "slot")
        );
        warnings.push(Diagnostic::warning("milling", message).counting(slots.len()).located(first.bounds().center()));
    }
    for region in slots.into_iter().flat_map(|cut| cut.opening) {
        draft
            .board
            .process_layer("plated-cutouts", Process::PlatedRout, None)
            .draw(Drawing::new(Figure::Fill(region.clone())));
        draft.outline.cutouts.push(region);
    }
    keep_the_rest(&mut draft.board.layers[milling], rest, warnings);
}

/// What is neither slot nor cut-out is scored if a label says so, and otherwise goes to the fab as a plot.
fn keep_the_rest(layer: &mut Layer, rest: Vec<Cut>, warnings: &mut Warnings) {
    if layer.is_overruled {
        return;
    }
    let Some(first) = rest.first().map(|cut| cut.drawings[0].figure.bounds().center()) else {
        layer.items.clear();
        return;
    };
    layer.items.extend(rest.into_iter().flat_map(|cut| cut.drawings).map(Item::Drawing));
    if labels_scores(layer) {
        // Its own name would make it a plot for the router.
        layer.name = format!("layer {MILLING}");
        return;
    }
    layer.function = Function::Process { process: Process::Rout, side: None, name: "milling".to_owned() };
    let message = format!("layer {MILLING} has lines that are neither slots nor cut-outs, and get the plot milling");
    warnings.push(Diagnostic::warning("milling", message).located(first));
}

/// From one side of the board to the other, as a score or a second outline does.
fn spans(cut: Bounds, board: Bounds) -> bool {
    let cut = cut.grown(NARROWEST_TOOL);
    (cut.min.x <= board.min.x && cut.max.x >= board.max.x) || (cut.min.y <= board.min.y && cut.max.y >= board.max.y)
}

/// Takes all but the lettering off a layer.
fn cuts(layer: &mut Layer) -> Vec<Cut> {
    let drawings: Vec<Drawing> = layer.drawings().filter(|own| own.usage == Usage::Plain).cloned().collect();
    layer.items.retain(|item| matches!(item, Item::Drawing(own) if own.usage != Usage::Plain));
    let mut ends = Vec::new();
    for (place, drawing) in drawings.iter().enumerate() {
        if let Figure::Stroke { path, .. } = &drawing.figure {
            ends.extend([path.start(), path.end()].map(|end| (Bounds::at(end), place)));
        }
    }
    let index = Index::new(ends.iter().copied());
    let first_at = |end: Bounds| index.find(end.grown(REACH)).min();
    let (groups, count) =
        grouped(drawings.len(), ends.iter().filter_map(|&(end, place)| Some((place, first_at(end)?))));
    let mut sets = vec![Vec::new(); count];
    drawings.into_iter().zip(groups).for_each(|(drawing, group)| sets[group].push(drawing));
    sets.into_iter().map(|drawings| Cut { opening: opening(&drawings), drawings }).collect()
}

fn opening(drawings: &[Drawing]) -> Vec<Region> {
    let lines: Vec<Path> = drawings.iter().flat_map(|drawing| paths(&drawing.figure)).collect();
    let (closed, open) = crate::formats::common::body::joined(&lines);
    if open.is_empty() && !closed.is_empty() {
        return closed.into_iter().map(Region::solid).collect();
    }
    let is_tool = |drawing: &Drawing| matches!(drawing.figure, Figure::Stroke { width: NARROWEST_TOOL.., .. });
    if drawings.iter().all(is_tool) {
        return combine(drawings.iter().map(|drawing| &drawing.figure), Operation::Union, []);
    }
    Vec::new()
}

/// The lands on the two outer layers.
struct Pads {
    sides: [(Vec<(PadId, Figure)>, Index); 2],
}

impl Pads {
    fn of(board: &Board, layers: &Layers) -> Self {
        let on = |side: Side| {
            let layer = layers.id(layers::surface(side));
            let lands: Vec<_> = board.pads.iter().filter_map(|(id, pad)| Some((id, board.land(pad, layer)?))).collect();
            let index = Index::of(lands.iter().map(|(_, land)| land.bounds()));
            (lands, index)
        };
        Self { sides: Side::BOTH.map(on) }
    }

    /// On both sides.
    fn cover(&self, cut: &Cut) -> bool {
        let covers = |(lands, index): &(Vec<(PadId, Figure)>, Index)| {
            let near: Vec<&Figure> = index.sorted_in(cut.bounds()).into_iter().map(|place| &lands[place].1).collect();
            let room: f64 =
                near.iter().map(|land| land.bounds()).map(|own| own.width() as f64 * own.height() as f64).sum();
            let size: f64 = cut.opening.iter().map(Region::area).sum();
            room >= PLATED_SHARE * size
                && Area::of(&cut.opening).within(near.iter().flat_map(|land| land.rings(0, Fit::FINE))).area()
                    >= PLATED_SHARE * size
        };
        !cut.opening.is_empty() && self.sides.iter().all(covers)
    }

    /// Whether a whole land lies in the opening, which then is no waste.
    fn lie_in(&self, cut: &Cut) -> bool {
        let is_inside = |land: &Figure| {
            cut.opening.iter().any(|region| land.bounds().corners().iter().all(|&corner| region.contains(corner)))
        };
        self.sides.iter().any(|(lands, index)| index.find(cut.bounds()).any(|place| is_inside(&lands[place].1)))
    }
}
