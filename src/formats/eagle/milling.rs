//! What the shapes on the layers Dimension and Milling mean: the outline, cut-outs, plated slots or scores.

use super::cuts::{self, Cut, NARROWEST_TOOL};
use super::layers::{DIMENSION, Layers, MILLING};
use super::rules::DesignRules;
use super::slots::{self, OuterLands};
use crate::board::builder::labels_scores;
use crate::board::{Function, Item, Layer, Process};
use crate::diagnostics::{Diagnostic, Warnings, counted};
use crate::formats::common::draft::Draft;
use crate::geometry::{Bounds, Path};

/// Gives the draft's outline its lines and cut-outs.
pub fn settle(draft: &mut Draft, layers: &Layers, rules: &DesignRules, warnings: &mut Warnings) {
    let [dimension, milling] = [DIMENSION, MILLING].map(|number| layers.id(number));
    let lands = OuterLands::of(&draft.board, layers);
    let mut slots = Vec::new();
    let mut sort = |layer: &mut Layer| {
        let (plated, rest): (Vec<Cut>, Vec<Cut>) = cuts::take(layer).into_iter().partition(|cut| lands.cover(cut));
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
    let is_cutout = |cut: &Cut| !cut.opening.is_empty() && !spans(cut.bounds(), outline) && !lands.lie_in(cut);
    let (cutouts, rest): (Vec<Cut>, Vec<Cut>) = milled.into_iter().partition(is_cutout);
    if let Some(first) = cutouts.first() {
        let message = format!("layer {MILLING} gives the outline {}", counted(cutouts.len(), "cut-out"));
        warnings.push(Diagnostic::note("milling", message).counting(cutouts.len()).located(first.bounds().center()));
    }
    draft.outline.cutouts.extend(cutouts.into_iter().flat_map(|cut| cut.opening));
    slots::plate(slots, &lands, (layers, rules), draft, warnings);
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
