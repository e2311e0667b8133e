//! What one pour works on, and the sizes that it works with.

use super::outline::Ground;
use super::pour::Neighbours;
use super::rulebook::ZoneRules;
use super::scene::Scene;
use crate::board::Board;
use crate::geometry::{Bounds, Nm, Ring, Solid};

/// What the steps of one pour share.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub board: &'a Board,
    pub scene: &'a Scene<'a>,
    pub rules: ZoneRules<'a>,
    pub ground: &'a Ground,
    pub neighbours: &'a Neighbours<'a>,
}

/// The sizes that one pour works with.
#[derive(Clone, Copy)]
pub struct Gauge {
    /// Just under half the minimum width, so that a neck of exactly that width survives.
    pub inset: Nm,
    pub tolerance: Nm,
    pub window: Bounds,
}

impl Gauge {
    pub fn frame(&self) -> Ring {
        self.window.corners().to_vec()
    }

    pub fn rings(&self, solid: &Solid, gap: Nm) -> Vec<Ring> {
        solid.swollen(gap + self.inset, self.tolerance, self.window)
    }
}
