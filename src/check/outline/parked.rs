//! Pads and holes beside the board that the assembly checks report, or that are meant to be there.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::board::Component;
use crate::board::soldering::{is_hardware, is_placed};
use crate::cam::material::Material;
use crate::check::BoardCopy;
use crate::geometry::{Bounds, Index, Nm, Point};

/// Their boxes: left, bottom, right and top, in nanometres.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Parked(Vec<[Nm; 4]>);

impl Parked {
    pub fn among(copies: &[BoardCopy<'_>], material: &Material) -> Self {
        let boxes = copies.par_iter().flat_map_iter(|copy| outside(copy, material));
        Self(boxes.map(|Bounds { min, max }| [min.x, min.y, max.x, max.y]).collect())
    }

    pub fn index(&self) -> Index {
        Index::of(self.0.iter().map(|own| Bounds { min: Point::new(own[0], own[1]), max: Point::new(own[2], own[3]) }))
    }
}

/// The lands and holes of placed parts, screws and heat sinks.
fn outside(copy: &BoardCopy<'_>, material: &Material) -> Vec<Bounds> {
    let (board, mut boxes) = (copy.board, Vec::new());
    // A mounting hole is often named after its screw.
    let is_mounted =
        |part: &Component| is_placed(part) || (part.in_bom && is_hardware(part, &board.packages[part.package]));
    for pad in board.pads.values().filter(|pad| !material.holds(copy.at.apply(pad.at.offset))) {
        if pad.component.is_some_and(|part| is_mounted(&board.components[part])) {
            let lands = board.padstacks[pad.stack].lands.iter();
            let copper =
                lands.filter(|land| board.layers[land.layer].function.is_copper()).map(|land| land.placed(&pad.at));
            let figures = copper.chain(pad.hole.map(|hole| board.holes[hole].figure()));
            let placed = figures.map(|figure| figure.transformed(&copy.at));
            boxes.extend(placed.filter(|figure| material.misses(figure)).map(|figure| figure.bounds()));
        }
    }
    boxes.dedup();
    boxes
}
