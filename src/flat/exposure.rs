//! Which copper on one face of a board is free of solder mask.

use foldhash::HashMap;

use super::{Flat, Purpose};
use crate::board::{Board, Function, PadId, Side};
use crate::geometry::{Body, Bounds, Figure, Index, Point, Sheet};

const PLAIN_VERTICES: usize = 100;

pub struct Exposure<'a> {
    lands: HashMap<PadId, &'a Figure>,
    openings: Vec<&'a Figure>,
    /// Of the plain openings.
    index: Index,
    /// The numbers of those with many vertices, such as the frame of a shield, and the same prepared for look-ups.
    intricate: (Vec<usize>, Sheet),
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
        let (intricate, plain): (Vec<usize>, Vec<usize>) =
            (0..openings.len()).partition(|&number| openings[number].vertex_count() > PLAIN_VERTICES);
        let sheet = Sheet::new(intricate.iter().map(|&number| openings[number]));
        Self {
            lands: flat.features(&board.surface(side)).filter_map(land).collect(),
            index: Index::new(plain.into_iter().map(|number| (openings[number].bounds(), number))),
            intricate: (intricate, sheet),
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
        let (numbers, sheet) = &self.intricate;
        let intricate = sheet.around(&Body::point(point), 0.0, |_| true).into_iter().map(|(own, _)| numbers[own]);
        self.index
            .find(Bounds::at(point))
            .chain(intricate)
            .map(|opening| self.openings[opening].depth(point))
            .fold(0.0, f64::max)
    }
}
