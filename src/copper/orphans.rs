//! Leaves out the pieces of a shrunken fill that touch no copper of their net.
//!
//! It is asked before the fill grows back, since a piece that meets others only by its rim is joined by a hair.

use super::site::Site;
use crate::geometry::{Area, Bounds, Locator, Point, UM, stretches};

pub fn without(core: Area, Site { board, scene, rules, .. }: Site) -> Area {
    let own_in = |window: Bounds| {
        let near = scene.index.find(window).map(|place| &scene.things[place]);
        near.filter(|thing| thing.net == rules.zone.net && thing.conducts(board)).map(|thing| &thing.solid)
    };
    let (locator, mut holds_own) = (Locator::new(&core), vec![false; core.polygons().len()]);
    for piece in own_in(core.bounds()).filter_map(|own| locator.piece_at(own.anchor())) {
        holds_own[piece] = true;
    }
    let meets_own = |border: &[Point]| {
        own_in(Bounds::around(border.iter().copied()).grown(UM)).any(|own| own.gap_to(border, UM).is_some())
    };
    let mut kept = Vec::new();
    for (piece, holds_own) in core.into_polygons().into_iter().zip(holds_own) {
        if holds_own || piece.rings().iter().flat_map(|ring| stretches(ring)).any(|border| meets_own(&border)) {
            kept.push(piece);
        }
    }
    kept.into_iter().collect()
}
