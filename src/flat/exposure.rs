//! Which copper on one face of a board is free of solder mask.

use foldhash::HashMap;

use super::{Flat, Purpose};
use crate::board::{Board, Function, PadId, Side};
use crate::geometry::{Bounds, Figure, Index, Point};

pub struct Exposure<'a> {
    lands: HashMap<PadId, &'a Figure>,
    openings: Vec<&'a Figure>,
    index: Index,
    /// The design has a mask layer on this side.
    pub has_mask: bool,
}

impl<'a> Exposure<'a> {
    pub fn new(board: &Board, flat: &'a Flat, side: Side) -> Self {
        let land = |feature: &'a super::Feature| match feature.purpose {
            Purpose::Land(pad) => Some((pad, &feature.figure)),
            _ => None,
        };
        let openings: Vec<&Figure> = flat.features(&Function::Mask(side)).map(|feature| &feature.figure).collect();
        Self {
            lands: flat.features(&board.surface(side)).filter_map(land).collect(),
            index: Index::of(openings.iter().map(|figure| figure.bounds())),
            has_mask: board.layer(&Function::Mask(side)).is_some(),
            openings,
        }
    }

    /// The pad's copper on this face.
    pub fn land(&self, pad: PadId) -> Option<&'a Figure> {
        self.lands.get(&pad).copied()
    }

    /// The radius of the largest disc about a point that one mask opening leaves free; 0 under the mask.
    pub fn open_radius(&self, point: Point) -> f64 {
        self.index.find(Bounds::at(point)).map(|opening| self.openings[opening].depth(point)).fold(0.0, f64::max)
    }
}
