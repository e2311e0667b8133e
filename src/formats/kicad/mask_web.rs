//! The minimum web: mask too thin to hold between two openings is opened as well.

use rayon::prelude::*;

use crate::board::{Board, Drawing, Function, Item, LayerId};
use crate::geometry::{Area, Figure, Fit, Index, Nm, Region, Shape, UM};

/// More than the error of the curves, so that they leave no slivers and a web of just the minimum stays.
const SLACK: Nm = 3 * UM;

/// The openings stay as they are, flashes included; the thin webs are added as regions.
pub fn open_thin_webs(board: &mut Board, least: Nm) {
    if least <= 4 * SLACK {
        return;
    }
    let masks = board.layers.iter().filter(|(_, layer)| matches!(layer.function, Function::Mask(_)));
    let masks: Vec<LayerId> = masks.map(|(id, _)| id).collect();
    let webs: Vec<Vec<Region>> = masks.par_iter().map(|&mask| thin_webs(&openings(board, mask), least)).collect();
    for (mask, webs) in masks.into_iter().zip(webs) {
        webs.into_iter().for_each(|web| board.layers[mask].draw(Drawing::new(Figure::Fill(web))));
    }
}

fn openings(board: &Board, mask: LayerId) -> Vec<Figure> {
    let figure = |item: &Item| match item {
        Item::Land(pad) => board.land(&board.pads[*pad], mask),
        Item::Drawing(drawing) => Some(drawing.figure.clone()),
    };
    board.layers[mask].items.iter().filter_map(figure).collect()
}

fn thin_webs(openings: &[Figure], least: Nm) -> Vec<Region> {
    let index = Index::of(openings.iter().map(Figure::bounds));
    let is_alone = |figure: &Figure| {
        let is_convex = matches!(figure, Figure::Flash { shape, .. } if matches!(**shape, Shape::Rounded { .. }));
        is_convex && index.find(figure.bounds().grown(least)).nth(1).is_none()
    };
    let crowded: Vec<&Figure> = openings.iter().filter(|figure| !is_alone(figure)).collect();
    let reach = least / 2 - Fit::FINE.tolerance();
    let merged = Area::union_of(crowded.iter().flat_map(|figure| figure.rings(reach, Fit::FINE)));
    let closed = merged.offset(-reach - SLACK, UM);
    let webs = closed.minus(crowded.iter().flat_map(|figure| figure.rings(0, Fit::FINE)));
    webs.offset(SLACK, UM).into_regions()
}
