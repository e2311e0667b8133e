//! The lands of each component, and what they are for.

use foldhash::HashSet;

use super::land::Land;
use super::nature::{Nature, OwnCopper};
use crate::board::builder::ties::is_tie;
use crate::board::{Board, ComponentId, NetId, PadId, PadRole, Side};
use crate::geometry::{Bounds, Figure, Index, Point, Polarity, Transform};

/// What the mask and the paste of one side do to a land. `middle` is a point of that land.
pub trait Coating: Sync {
    fn exposes(&self, land: &Figure, middle: Point) -> bool;
    fn pastes(&self, land: &Figure, middle: Point) -> bool;
}

pub struct LandPattern<'a> {
    pub nature: Nature,
    /// Its pads or, if it has none, its package's pins.
    pub lands: Vec<Land<'a>>,
}

/// Finds the land patterns of one copy of a board.
pub struct Patterns<'a, 'c> {
    board: &'a Board,
    /// Mirrored if the copy is turned over.
    at: Transform,
    coatings: [&'c dyn Coating; 2],
    /// By component.
    pads: Vec<Vec<PadId>>,
    /// By layer: the side whose outer copper it is.
    sides: Vec<Option<Side>>,
    ties: Index,
    /// The components that draw on copper.
    drawn: HashSet<ComponentId>,
}

impl<'a, 'c> Patterns<'a, 'c> {
    /// `coatings` are those of the top and the bottom, where `at` puts the board.
    pub fn new(board: &'a Board, at: Transform, coatings: [&'c dyn Coating; 2]) -> Self {
        let mut pads = vec![Vec::new(); board.components.len()];
        for (id, pad) in board.pads.iter() {
            if let Some(owner) = pad.component {
                pads[owner.index()].push(id);
            }
        }
        let surfaces = Side::BOTH.map(|side| board.surface(side));
        let sides = board.layers.values().map(|layer| {
            let side = Side::BOTH.into_iter().find(|&side| surfaces[side as usize] == layer.function)?;
            Some(side.flipped_if(at.is_mirrored()))
        });
        let copper = board.layers.values().filter(|layer| layer.function.is_copper());
        Self {
            sides: sides.collect(),
            ties: Index::of(board.net_ties.iter().map(|tie| Bounds::at(at.apply(tie.at)))),
            drawn: copper.flat_map(|layer| layer.drawings()).filter_map(|drawing| drawing.owner).collect(),
            board,
            at,
            coatings,
            pads,
        }
    }

    pub fn pads(&self, id: ComponentId) -> &[PadId] {
        &self.pads[id.index()]
    }

    pub fn of(&self, id: ComponentId) -> LandPattern<'a> {
        let component = &self.board.components[id];
        let (package, side) =
            (&self.board.packages[component.package], component.side.flipped_if(self.at.is_mirrored()));
        let mut lands: Vec<Land<'a>> = self.pads(id).iter().filter_map(|&pad| self.land(pad, side)).collect();
        if lands.iter().any(|land| !land.is_through) {
            lands.retain(|land| !land.is_via());
        }
        if self.pads(id).is_empty() {
            let at = component.at.then(&self.at);
            lands.extend(package.pins.iter().map(|pin| Land::of_pin(pin, &at, side)));
        }
        LandPattern { nature: Nature::of(component, package, &lands, self.own_copper(id, &lands)), lands }
    }

    fn land(&self, id: PadId, part_side: Side) -> Option<Land<'a>> {
        let (board, pad) = (self.board, &self.board.pads[id]);
        if !matches!(pad.role, PadRole::Surface | PadRole::ThroughHole | PadRole::Fiducial(_)) {
            return None;
        }
        let on_side = |side: Side| {
            let mut lands = board.padstacks[pad.stack].lands.iter();
            let land = lands.find(|land| self.sides[land.layer.index()] == Some(side))?;
            if land.polarity != Polarity::Dark || land.shape.is_empty() {
                return None;
            }
            let (figure, coating) = (land.placed(&pad.at.then(&self.at)), self.coatings[side as usize]);
            let middle = figure.inner_point();
            Some(Land {
                pad: Some(id),
                pin: &pad.pin,
                jumper: pad.jumper,
                net: pad.net,
                property: pad.property,
                is_test_point: pad.test_point,
                is_through: pad.role == PadRole::ThroughHole,
                hole: pad.hole.map(|hole| &board.holes[hole]),
                is_exposed: coating.exposes(&figure, middle),
                is_pasted: coating.pastes(&figure, middle),
                figure,
                middle,
                side,
            })
        };
        match (on_side(part_side), on_side(part_side.opposite())) {
            (Some(near), Some(far)) => Some(Land { is_exposed: near.is_exposed || far.is_exposed, ..near }),
            (near, far) => near.or(far),
        }
    }

    fn own_copper(&self, id: ComponentId, lands: &[Land<'_>]) -> OwnCopper {
        let is_own = |net: &NetId| lands.iter().any(|land| land.net == Some(*net));
        let mut ties = self.ties.find(lands.iter().map(|land| land.figure.bounds()).collect());
        let component = &self.board.components[id];
        let is_joined = matches!(lands, [one, other] if one.net != other.net && one.figure.bounds().overlaps(other.figure.bounds()));
        if ties.any(|tie| self.board.net_ties[tie].nets.iter().all(is_own))
            || (is_joined && is_tie(component, &self.board.packages[component.package]))
        {
            OwnCopper::Tie
        } else if self.drawn.contains(&id) {
            OwnCopper::Drawn
        } else {
            OwnCopper::None
        }
    }
}
