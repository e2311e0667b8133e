//! What the shapes on the layers Dimension and Milling mean: the outline, cut-outs, plated slots or scores.

use super::cuts::{self, Cut, NARROWEST_TOOL};
use super::layers::{DIMENSION, Layers, MILLING};
use super::slots::{self, OuterLands};
use crate::board::builder::labels_scores;
use crate::board::{Function, Item, Layer, Process};
use crate::diagnostics::{Diagnostic, Warnings, counted, some_of};
use crate::formats::common::draft::Draft;
use crate::geometry::{Bounds, Path};
use crate::text::records::one_line;

/// In a label: what is milled does not go through the board.
const DEPTH_WORDS: [&str; 6] = ["depth", "deep", "pocket", "cavity", "recess", "tief"];

/// Gives the draft's outline its lines and cut-outs.
pub fn settle(draft: &mut Draft, layers: &Layers, warnings: &mut Warnings) {
    let [dimension, milling] = [DIMENSION, MILLING].map(|number| layers.id(number));
    let lands = OuterLands::of(&draft.board, layers);
    let mut slots = Vec::new();
    let mut sort = |layer: &mut Layer| {
        let (plated, rest): (Vec<Cut>, Vec<Cut>) = cuts::take(layer).into_iter().partition(|cut| lands.is_plated(cut));
        slots.extend(plated);
        rest
    };
    let mut edge = sort(&mut draft.board.layers[dimension]);
    let layer = &mut draft.board.layers[milling];
    let mut milled = if layer.is_overruled { Vec::new() } else { sort(layer) };
    let surrounds_pads = |cuts: &[Cut]| cuts.iter().any(|cut| lands.lie_in(cut));
    // Some boards have only their mounting holes on the outline's own layer.
    if edge.is_empty()
        || (edge.iter().all(|cut| !cut.opening.is_empty()) && !surrounds_pads(&edge) && surrounds_pads(&milled))
    {
        edge.append(&mut milled);
    }
    let has_depth =
        layer.labels.iter().any(|label| DEPTH_WORDS.iter().any(|word| label.text.to_lowercase().contains(word)));
    draft.board.layers[dimension].items.extend(edge.into_iter().flat_map(|cut| cut.drawings).map(Item::Drawing));
    draft.outline.add_layer(&draft.board.layers[dimension]);

    let outline: Bounds = draft.outline.lines.iter().map(Path::bounds).collect();
    let is_cutout =
        |cut: &Cut| !has_depth && !cut.opening.is_empty() && !spans(cut.bounds(), outline) && !lands.lie_in(cut);
    let (cutouts, rest): (Vec<Cut>, Vec<Cut>) = milled.into_iter().partition(is_cutout);
    if let Some(first) = cutouts.first() {
        let message = format!("layer {MILLING} gives the outline {}", counted(cutouts.len(), "cut-out"));
        let places = cutouts.iter().map(|cut| cut.bounds().center());
        warnings.push(Diagnostic::note("milling", message).in_places(places).located(first.bounds().center()));
    }
    draft.outline.cutouts.extend(cutouts.into_iter().flat_map(|cut| cut.opening));
    slots::plate(slots, &lands, layers, draft, warnings);
    keep_the_rest(&mut draft.board.layers[milling], rest, warnings);
}

/// What is neither slot nor cut-out is scored if a label says so, and otherwise goes to the fab as a plot.
fn keep_the_rest(layer: &mut Layer, rest: Vec<Cut>, warnings: &mut Warnings) {
    if layer.is_overruled {
        return;
    }
    layer.items.extend(rest.into_iter().flat_map(|cut| cut.drawings).map(Item::Drawing));
    let Some(first) = layer.drawings().next().map(|drawing| drawing.figure.bounds().center()) else { return };
    if labels_scores(layer) {
        // Its own name would make it a plot for the router.
        layer.name = format!("layer {MILLING}");
        return;
    }
    layer.function = Function::Process { process: Process::Rout, side: None, name: "milling".to_owned() };
    let mut message = format!("what is neither slot nor cut-out on layer {MILLING} gets the plot milling");
    if !layer.labels.is_empty() {
        message += &format!(
            "; tell the fab what it says: {}",
            some_of(layer.labels.iter().map(|label| one_line(&label.text)))
        );
    }
    warnings.push(Diagnostic::warning("milling", message).located(first));
}

/// From one side of the board to the other, as a score or a second outline does.
fn spans(cut: Bounds, board: Bounds) -> bool {
    let cut = cut.grown(NARROWEST_TOOL);
    (cut.min.x <= board.min.x && cut.max.x >= board.max.x) || (cut.min.y <= board.min.y && cut.max.y >= board.max.y)
}
