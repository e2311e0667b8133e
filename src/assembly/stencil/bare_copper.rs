//! What the mask leaves bare of a land, whether its openings belong to the pad or are drawn apart.

use super::change::open_area;
use crate::assembly::joints::Openings;
use crate::board::{Board, Function, Side};
use crate::flat::Flat;
use crate::geometry::{Area, Bounds, Figure, Fit, Index, Nm, Polygon, UM};

/// Two areas that differ by less than this share are the same but for rounding.
const SAME_AREA: f64 = 0.02;
/// A bare piece under this share of a land's largest is where a neighbour's opening grazes it.
const SLIVER: f64 = 0.1;
/// How far a via's own opening reaches beyond its hole.
const VIA_MARGIN: Nm = 250 * UM;

pub(super) struct BareCopper<'a> {
    mask: Openings<'a>,
    holes: Vec<Bounds>,
    index: Index,
}

impl<'a> BareCopper<'a> {
    pub fn new(board: &Board, flat: &'a Flat, side: Side) -> Self {
        let holes: Vec<Bounds> = board.holes.values().map(|hole| hole.figure().bounds()).collect();
        Self { mask: Openings::new(flat, &Function::Mask(side)), index: Index::of(holes.iter().copied()), holes }
    }

    /// The figures that may take paste.
    pub fn of(&self, land: &Figure) -> Vec<Figure> {
        let (near, whole) = (self.mask.near(land), Area::union_of(land.rings(0, Fit::FINE)));
        let exposed = whole.within(near.iter().flat_map(|opening| opening.rings(0, Fit::FINE)));
        let is_all_exposed = |area: f64| (area - exposed.area()).abs() <= SAME_AREA * exposed.area();
        // A flash stays a flash.
        let defines_land = |opening: &&Figure| {
            land.bounds().grown(UM).encloses(opening.bounds())
                && land.depth(opening.inner_point()) >= 0.0
                && is_all_exposed(open_area(opening))
        };
        if let Some(opening) = near.into_iter().find(defines_land) {
            return vec![opening.clone()];
        }
        // Some formats hold no masks.
        if exposed.is_empty() || is_all_exposed(whole.area()) {
            return vec![land.clone()];
        }
        let largest = exposed.polygons().iter().map(Polygon::area).fold(0.0, f64::max);
        let is_joint = |piece: &Polygon| {
            let share = piece.area() / largest;
            share >= 1.0 - SAME_AREA || (share >= SLIVER && !self.is_open_via(piece))
        };
        exposed.into_polygons().into_iter().filter(is_joint).map(|piece| Figure::Fill(piece.into())).collect()
    }

    fn is_open_via(&self, piece: &Polygon) -> bool {
        let bounds = piece.bounds();
        self.index.find(bounds).any(|hole| self.holes[hole].grown(VIA_MARGIN).encloses(bounds))
    }
}
