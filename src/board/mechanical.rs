//! What the mechanical designer says of a board, and how such a model joins the electrical design.

mod disagreements;
mod merge;

use std::collections::BTreeMap;

pub use merge::merge;

use super::{HoleId, Side};
use crate::geometry::{Nm, Point, Region};

#[derive(Clone, Debug, Default)]
pub struct Mechanical {
    pub areas: Vec<Area>,
    pub notes: Vec<Note>,
    /// Where the model says so, what a hole is for and whose it is.
    pub hole_uses: BTreeMap<HoleId, HoleUse>,
}

/// A part of the board with a rule of its own.
#[derive(Clone, Debug)]
pub struct Area {
    pub rule: Rule,
    pub reach: Reach,
    pub name: String,
    /// Of a body, or of the tallest part that is allowed.
    pub height: Option<Nm>,
    pub outline: Vec<Region>,
    pub owner: Owner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Something that stands on the board and is no component, such as a heat sink.
    Body,
    RouteWithin,
    PlaceWithin,
    NoRouting,
    NoVias,
    NoParts,
    /// Meant for the group of parts that the area is named after.
    Group,
}

/// The faces or copper layers that a rule holds for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Face(Side),
    BothFaces,
    Inner,
    All,
}

/// Who may change a thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Anyone,
    Mechanical,
    Electrical,
}

/// A remark from one designer to the other, about what lies at its place.
#[derive(Clone, Debug)]
pub struct Note {
    pub at: Point,
    pub height: Nm,
    pub length: Nm,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct HoleUse {
    /// A component's reference, or the model's word for the board.
    pub part: String,
    pub purpose: String,
}

/// A body that is no component.
pub struct Obstacle<'a> {
    pub name: &'a str,
    pub side: Side,
    pub outline: &'a [Region],
    pub height: Nm,
}

impl Reach {
    pub fn includes_face(self, side: Side) -> bool {
        self != Self::Inner && self != Self::Face(side.opposite())
    }

    pub fn includes_copper(self, number: u16, copper_count: u16) -> bool {
        match number {
            1 => self.includes_face(Side::Top),
            _ if number >= copper_count => self.includes_face(Side::Bottom),
            _ => matches!(self, Self::Inner | Self::All),
        }
    }
}

impl Area {
    /// The distance to the boundary: positive inside, negative outside.
    fn depth(&self, point: Point) -> f64 {
        self.outline.iter().map(|region| region.depth(point)).fold(f64::NEG_INFINITY, f64::max)
    }
}

impl Mechanical {
    pub fn obstacles(&self) -> impl Iterator<Item = Obstacle<'_>> {
        self.areas.iter().filter_map(|area| match (area.rule, area.reach) {
            (Rule::Body, Reach::Face(side)) => {
                Some(Obstacle { name: &area.name, side, outline: &area.outline, height: area.height.unwrap_or(0) })
            }
            _ => None,
        })
    }
}
