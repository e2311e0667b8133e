//! The solder joints of each part.

use rayon::prelude::*;

use crate::board::soldering::{Coating, Land, LandPattern, Patterns};
use crate::board::{Board, ComponentId, Function, Mount, PadRole, Side};
use crate::flat::Flat;
use crate::geometry::{Figure, Index, Point, Transform};

/// The land pattern of each component, fitted or not, in the board's coordinates.
pub fn land_patterns<'a>(board: &'a Board, flat: &Flat) -> Vec<LandPattern<'a>> {
    let [top, bottom] = Side::BOTH.map(|side| Face {
        mask: Openings::new(flat, &Function::Mask(side)),
        paste: Openings::new(flat, &Function::Paste(side)),
    });
    let patterns = Patterns::new(board, Transform::IDENTITY, [&top, &bottom]);
    let ids: Vec<ComponentId> = board.components.ids().collect();
    ids.into_par_iter().map(|id| patterns.of(id)).collect()
}

/// The lands that a part may be soldered to. Bare copper on the far side only spreads heat.
pub(super) fn solderable<'p, 'a>(board: &Board, id: ComponentId, pattern: &'p LandPattern<'a>) -> Vec<&'p Land<'a>> {
    let side = board.components[id].side;
    let has_near_lands = pattern.lands.iter().any(|land| land.side == side);
    let is_at_part = |land: &Land<'_>| land.side == side || !has_near_lands || land.is_through || land.is_pasted;
    let is_fiducial =
        |land: &Land<'_>| land.pad.is_some_and(|pad| matches!(board.pads[pad].role, PadRole::Fiducial(_)));
    pattern.lands.iter().filter(|land| land.is_exposed && is_at_part(land) && !is_fiducial(land)).collect()
}

/// One land for each joint. A land within another is none: a via in a thermal pad, or a second pin on one pad.
pub(super) fn joints<'p, 'a>(board: &Board, id: ComponentId, pattern: &'p LandPattern<'a>) -> Vec<&'p Land<'a>> {
    let mut lands = solderable(board, id, pattern);
    let is_leaded = board.components[id].mount == Mount::ThroughHole;
    lands.sort_by_cached_key(|land| {
        let bounds = land.figure.bounds();
        (is_leaded && !land.is_through, -bounds.width() - bounds.height(), !land.is_through)
    });
    let index = Index::of(lands.iter().map(|land| land.figure.bounds()));
    let is_covered = |number: usize| {
        let land = lands[number];
        let mut earlier = index.find(land.figure.bounds()).filter(|&other| other < number);
        earlier.any(|other| lands[other].figure.depth(land.middle) >= 0.0)
    };
    (0..lands.len()).filter(|&number| !is_covered(number)).map(|number| lands[number]).collect()
}

struct Face<'a> {
    mask: Openings<'a>,
    paste: Openings<'a>,
}

impl Coating for Face<'_> {
    /// Some formats hold no masks.
    fn exposes(&self, land: &Figure, middle: Point) -> bool {
        self.mask.figures.is_empty() || self.mask.reach(land, middle)
    }

    fn pastes(&self, land: &Figure, middle: Point) -> bool {
        self.paste.reach(land, middle)
    }
}

/// What a mask or a paste layer draws.
pub(super) struct Openings<'a> {
    figures: Vec<&'a Figure>,
    index: Index,
}

impl<'a> Openings<'a> {
    pub fn new(flat: &'a Flat, layer: &Function) -> Self {
        let figures: Vec<&Figure> = flat.features(layer).map(|feature| &feature.figure).collect();
        Self { index: Index::of(figures.iter().map(|figure| figure.bounds())), figures }
    }

    pub fn near(&self, land: &Figure) -> Vec<&'a Figure> {
        self.index.find(land.bounds()).map(|number| self.figures[number]).collect()
    }

    /// One of them lies over the land's middle, or is a window within the land.
    fn reach(&self, land: &Figure, middle: Point) -> bool {
        let mut near = self.near(land);
        // The land's own opening is found before the frame of a shield is measured.
        near.sort_by_key(|opening| opening.vertex_count());
        near.iter().any(|opening| opening.depth(middle) >= 0.0)
            || near.iter().any(|opening| land.depth(opening.inner_point()) >= 0.0)
    }
}
