//! What a design asks of the fab without saying so outright: by a layer's name, a pad's kind or a hole's place.

use crate::board::layer_name::labels;
use crate::board::{
    Board, Demand, Function, HoleId, HoleKind, Item, LayerId, Pad, PadProperty, PadRole, Process, Side, Usage,
};
use crate::diagnostics::{Diagnostic, Warnings};
use crate::geometry::{Body, Bounds, Figure, Index, Nm, Point, Region, Sheet, UM};

/// Fingers end this close to the edge. A programming cable's pads, which are contacts too, lie further in or are round.
const FINGER_REACH: Nm = 2_500 * UM;
/// The edge must take this much of a hole to open its wall.
const LEAST_BITE: Nm = 20 * UM;

pub fn name_layers(board: &mut Board) {
    let zoned: Vec<LayerId> = board.zones.values().flat_map(|zone| zone.layers.iter().copied()).collect();
    for id in board.layers.ids().collect::<Vec<_>>() {
        let layer = &mut board.layers[id];
        let is_blank = layer.items.is_empty() && !zoned.contains(&id);
        if is_blank || layer.is_overruled || board.profile_layer.as_ref() == Some(&layer.name) {
            continue;
        }
        match &mut layer.function {
            Function::Document => layer.function = Function::named(&layer.name).unwrap_or(Function::Document),
            Function::Process { process: process @ Process::Other, name, .. } => {
                *process = Process::named(name).unwrap_or(Process::Other);
            }
            _ => {}
        }
    }
}

/// A label alone decides nothing: a connector's footprint may speak of its cable's stiffener.
pub fn warn_of_unplotted_stiffener(board: &Board, warnings: &mut Warnings) {
    let mut functions = board.layers.values().map(|layer| &layer.function);
    if functions.any(|function| matches!(function, Function::Process { process: Process::Stiffener, .. })) {
        return;
    }
    for layer in board.layers.values().filter(|layer| layer.function == Function::Document && !layer.is_overruled) {
        if let Some(label) = layer.labels.iter().find(|label| labels(&label.text, Process::Stiffener))
            && layer.drawings().any(|drawing| drawing.usage != Usage::Text)
        {
            let advice = format!("name the layer Stiffener, or put \"{}\" = \"plot\" under [input.layers]", layer.name);
            let message = format!("the label \"{}\" is on a layer that the fab does not get; {advice}", label.text);
            warnings.push(Diagnostic::warning("layer", message).on_layer(&layer.name).located(label.bounds.center()));
        }
    }
}

pub fn settle(board: &mut Board) {
    for pad in board.pads.values() {
        if let Some(hole) = pad.hole {
            let treatment = &mut board.holes[hole].treatment;
            treatment.castellated |= pad.property == Some(PadProperty::Castellated);
            treatment.press_fit |= pad.property == Some(PadProperty::PressFit);
        }
    }
    fill_marked_holes(board);
    let plated = board.plated_cutouts();
    let paths = board.profile.iter().flat_map(Region::paths).filter(|path| !plated.hold(path.bounds()));
    let edge = Sheet::new(&paths.map(|path| Figure::Stroke { path: path.clone(), width: 0 }).collect::<Vec<_>>());
    for hole in board.holes.values_mut().filter(|hole| hole.kind.is_plated()) {
        let bore = Figure::Stroke { path: hole.path.clone(), width: (hole.diameter - 2 * LEAST_BITE).max(0) };
        hole.treatment.castellated |= !edge.near(&Body::new(&bore), 0.0, |_| true).is_empty();
    }
    if board.pads.values().filter(|pad| is_finger(board, pad, &edge)).count() > 1 {
        board.demands.insert(Demand::Fingers);
    }
    if board.specs.iter().any(|spec| spec.controls_impedance) {
        board.demands.insert(Demand::Impedance);
    }
}

/// A layer of hole fill that lies on one side plugs from there.
fn fill_marked_holes(board: &mut Board) {
    for id in board.layers.ids().collect::<Vec<_>>() {
        let Function::Process { process: Process::HoleFill, side, .. } = board.layers[id].function else { continue };
        for hole in marked_vias(board, id) {
            let treatment = &mut board.holes[hole].treatment;
            match side {
                Some(side) => treatment.plugged[side as usize] = true,
                None => treatment.filled = true,
            }
        }
    }
}

/// The vias that have a figure of this layer right on them.
pub fn marked_vias(board: &Board, layer: LayerId) -> Vec<HoleId> {
    let figure = |item: &Item| match item {
        Item::Land(pad) => board.land(&board.pads[*pad], layer),
        Item::Drawing(drawing) => Some(drawing.figure.clone()),
    };
    let marks: Vec<Figure> = board.layers[layer].items.iter().filter_map(figure).collect();
    let index = Index::of(marks.iter().map(Figure::bounds));
    // Some tools draw a ring.
    let lies_on = |mark: &Figure, at: Point| mark.depth(at) > 0.0 || mark.bounds().center().distance(at) <= UM as f64;
    let is_marked = |at| index.find(Bounds::at(at)).any(|mark| lies_on(&marks[mark], at));
    let vias = board.holes.iter().filter(|(_, hole)| hole.kind == HoleKind::Via && is_marked(hole.center()));
    vias.map(|(id, _)| id).collect()
}

fn is_finger(board: &Board, pad: &Pad, edge: &Sheet) -> bool {
    if pad.property != Some(PadProperty::Connector) || pad.role != PadRole::Surface || pad.test_point {
        return false;
    }
    let mut lands = Side::BOTH.into_iter().filter_map(|side| board.land(pad, board.layer(&board.surface(side))?));
    lands.any(|land| {
        let is_round = land.is_round();
        !is_round && !edge.near(&Body::new(&land), FINGER_REACH as f64, |_| true).is_empty()
    })
}
