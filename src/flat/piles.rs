//! Refuses a design whose features lie on each other in piles, before anything takes them in pairs.

use rayon::prelude::*;

use super::{Flat, FlatLayer};
use crate::board::{Board, Function, Hole};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Bounds, Figure, Overlaps, Polarity, Region, overlaps};

/// In all layers and copies of a job, beyond the usual ones.
pub const MAX_OVERLAPS: usize = 1_000_000;
/// For each feature. A real layer has up to five.
const USUAL_OVERLAPS: usize = 50;
/// Two zones are compared all along their borders.
const ZONE_WEIGHT: usize = 100;

/// What lies in piles.
struct Piles {
    what: String,
    overlaps: Overlaps,
}

/// Returns the overlaps that count towards [`MAX_OVERLAPS`].
pub fn refuse_piles(board: &Board, flat: &Flat) -> Result<usize> {
    let on_layer = |layer: &FlatLayer| [features(board, layer), zones(board, layer)];
    let mut all: Vec<Piles> = flat.layers.par_iter().flat_map_iter(on_layer).flatten_iter().collect();
    all.extend(among("holes".to_owned(), &board.holes.values().map(Hole::figure).collect::<Vec<_>>()));
    all.extend(among("parts".to_owned(), &bodies(board)));
    let count = all.iter().map(|piles| piles.overlaps.count).sum();
    match all.iter().max_by_key(|piles| piles.overlaps.count) {
        Some(Piles { what, overlaps }) if count > MAX_OVERLAPS => {
            let at = board.shown(overlaps.at);
            let cause = format!("{what} lie in a pile at {at}, beyond the limit of {MAX_OVERLAPS} overlaps");
            Err(Error::new(cause).help("delete the copies that lie on each other, or move them apart"))
        }
        _ => Ok(count),
    }
}

fn among<'a>(what: String, figures: impl IntoIterator<Item = &'a Figure>) -> Option<Piles> {
    let figures: Vec<&Figure> = figures.into_iter().collect();
    Some(Piles { what, overlaps: overlaps(&figures, USUAL_OVERLAPS, MAX_OVERLAPS)? })
}

fn features(board: &Board, layer: &FlatLayer) -> Option<Piles> {
    // Ink is never compared with ink, unless some of it erases.
    let erases = layer.features.iter().any(|feature| feature.polarity == Polarity::Clear);
    if matches!(layer.function, Function::Legend(_)) && !erases {
        return None;
    }
    among(format!("features on {}", board.layers[layer.id].name), layer.features.iter().map(|feature| &feature.figure))
}

fn zones(board: &Board, layer: &FlatLayer) -> Option<Piles> {
    let zones = board.zones.values().filter(|zone| zone.layers.contains(&layer.id));
    let outlines: Vec<Figure> = zones.flat_map(|zone| &zone.outline).cloned().map(Figure::Fill).collect();
    let mut piles = among(format!("zones on {}", board.layers[layer.id].name), &outlines)?;
    piles.overlaps.count *= ZONE_WEIGHT;
    Some(piles)
}

/// The box around each part that has a body.
fn bodies(board: &Board) -> Vec<Figure> {
    let boxes: Vec<Bounds> =
        board.packages.values().map(|package| package.body.iter().map(Region::bounds).collect()).collect();
    let mut bodies = Vec::new();
    for component in board.components.values() {
        let bounds = boxes[component.package.index()];
        if !bounds.is_empty() {
            bodies.push(Figure::Fill(Region::polygon(bounds.corners().map(|corner| component.at.apply(corner)))));
        }
    }
    bodies
}
