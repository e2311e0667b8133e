//! The things on a layer, as rules and pours know them.

use super::{Board, ComponentId, Function, HoleId, HoleKind, Layer, NetId, PadId, PadRole, Side};
use crate::geometry::{Figure, Fit, Nm, Point, Region, Ring, Solid, UM};

pub struct Thing<'a> {
    pub kind: Kind,
    pub solid: Solid,
    pub net: Option<NetId>,
    pub owner: Option<ComponentId>,
    pub pad: Option<PadId>,
    /// The hole itself, or the one through this land.
    pub hole: Option<HoleId>,
    /// Of what is drawn on the layer.
    pub figure: Option<&'a Figure>,
    /// On this layer, pours of its own net keep clear of it too.
    pub is_isolated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Land,
    /// With the width of the land's ring around it, if it has one on this layer.
    Hole(Option<Nm>),
    /// A counterbore or countersink that reaches this layer.
    Recess,
    Track,
    Graphic,
    /// The box around a text, by its position in the board's rules.
    Lettering(usize),
    /// A gap in a [`super::Knockout`].
    Letter,
    /// What is drawn of a knock-out.
    Patch,
    Edge,
    /// One of the rules' `restricts`.
    Restrict,
    Courtyard,
}

impl Thing<'_> {
    pub fn new(kind: Kind, solid: Solid) -> Self {
        Self { kind, solid, net: None, owner: None, pad: None, hole: None, figure: None, is_isolated: false }
    }

    pub fn is_via(&self, board: &Board) -> bool {
        match self.pad {
            Some(pad) => board.pads[pad].role == PadRole::Via,
            None => self.hole.is_some_and(|hole| board.holes[hole].kind == HoleKind::Via),
        }
    }

    pub fn is_plated(&self, board: &Board) -> bool {
        self.hole.is_some_and(|hole| board.holes[hole].kind.is_plated())
    }

    /// A land that is no larger than its unplated hole, as some tools give every such hole.
    pub fn is_drilled_away(&self, board: &Board) -> bool {
        const ROUNDING: Nm = 5 * UM;
        let (Kind::Land, Some(land), Some(hole)) = (self.kind, self.figure, self.hole) else { return false };
        let hole = &board.holes[hole];
        let is_in_hole = |point: &Point| hole.path.distance(*point) <= (hole.diameter / 2 + ROUNDING) as f64;
        hole.kind == HoleKind::Unplated && land.rings(0, Fit::FINE).iter().flatten().all(is_in_hole)
    }

    /// Copper that a pour of the same net joins. A barrel with a land is reached through that land.
    pub fn conducts(&self, board: &Board) -> bool {
        match self.kind {
            Kind::Land | Kind::Track | Kind::Graphic | Kind::Patch => true,
            Kind::Hole(ring) => self.is_plated(board) && ring.is_none(),
            Kind::Recess | Kind::Lettering(_) | Kind::Letter | Kind::Edge | Kind::Restrict | Kind::Courtyard => false,
        }
    }

    /// In the words of a message.
    pub fn describe(&self, board: &Board) -> String {
        let what = match (self.kind, self.pad) {
            (Kind::Recess, _) => "the recess of a hole".to_owned(),
            _ if self.is_via(board) => "a via".to_owned(),
            (_, Some(pad)) => board.pad_name(&board.pads[pad]),
            (Kind::Hole(_), _) => "a hole".to_owned(),
            (Kind::Track, _) => "a track".to_owned(),
            (Kind::Edge, _) => "the board's edge".to_owned(),
            (Kind::Courtyard, _) => "a courtyard".to_owned(),
            _ => "a drawing".to_owned(),
        };
        board.net_name(self.net).map_or_else(|| what.clone(), |net| format!("{what} of {net}"))
    }
}

/// Each closed courtyard, with its component.
pub fn courtyards(board: &Board, side: Side) -> impl Iterator<Item = (ComponentId, Solid)> {
    let layers = board.layers.values().filter(move |layer| layer.function == Function::Courtyard(side));
    let closed = layers.flat_map(Layer::drawings).filter(|drawing| matches!(drawing.figure, Figure::Fill(_)));
    closed.filter_map(|drawing| Some((drawing.owner?, Solid::of(&drawing.figure))))
}

pub fn rings_of(outline: &[Region]) -> Vec<Ring> {
    outline.iter().flat_map(|region| region.rings(Fit::FINE)).collect()
}
