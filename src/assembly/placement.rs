//! Where each fitted part goes.

use super::natural_key;
use crate::board::{Board, Component, Package, Side};
use crate::diagnostics::{Warnings, some_of};
use crate::geometry::{Angle, Point, Transform};

#[derive(Clone)]
pub struct Placement<'a> {
    pub reference: String,
    pub component: &'a Component,
    pub package: &'a Package,
    pub at: Transform,
    pub side: Side,
}

impl Placement<'_> {
    /// The footprint's origin.
    pub fn anchor(&self) -> Point {
        self.at.offset
    }

    /// Where the nozzle lands: the design's pickup point, else the middle of the body.
    pub fn center(&self) -> Point {
        let bounds = self.package.bounds();
        self.at.apply(self.package.pickup.unwrap_or(if bounds.is_empty() { Point::ORIGIN } else { bounds.center() }))
    }

    pub fn angle(&self) -> Angle {
        Component::placement_angle(&self.at)
    }

    /// The same part on a copy of its board that `at` places.
    pub fn moved(&self, at: &Transform, reference: String) -> Self {
        Self { reference, at: self.at.then(at), side: self.side.flipped_if(at.is_mirrored()), ..*self }
    }
}

/// The parts to be placed, in the order of their references.
pub fn placements<'a>(board: &'a Board, warnings: &mut Warnings) -> Vec<Placement<'a>> {
    let placed = board.components.values().filter(|component| component.fitted && component.in_placement);
    let mut placements: Vec<Placement<'a>> = placed
        .map(|component| Placement {
            reference: component.reference.clone(),
            component,
            package: &board.packages[component.package],
            at: component.at,
            side: component.side,
        })
        .collect();
    placements.sort_by_cached_key(|placement| (natural_key(&placement.reference), placement.anchor()));
    for same in placements.chunk_by(|a, b| a.reference == b.reference).filter(|same| same.len() > 1) {
        let places = some_of(same.iter().map(Placement::anchor));
        let message = format!("{} parts are called \"{}\"; all are placed: {places}", same.len(), same[0].reference);
        warnings.add("duplicate-reference", message);
    }
    placements
}
