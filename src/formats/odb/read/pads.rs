//! Gathers the features that a job gives layer by layer into pins and vias.
//!
//! `eda/data` links most of them to their pin. The rest, and all of a job that lacks it, go by their places.

use foldhash::HashMap;

use super::features::Feature;
use super::marks::Marks;
use super::owners::Owners;
use crate::board::{
    Board, FiducialScope, Function, HoleId, HoleKind, Id, Land, LayerId, NetId, Pad, PadId, PadProperty, PadRole,
    Padstack, Side,
};
use crate::formats::common::picture::as_shape;
use crate::geometry::{Bounds, Figure, Index, Nm, Point, Polarity, Transform, UM};

/// Things that are this near stand at one place.
const SAME_PLACE: Nm = 10 * UM;
/// An opening that reaches further beyond a land is not that land's alone.
const WIDEST_MARGIN: Nm = 500 * UM;
/// Only a damaged job has more pads than this at one place, or in one pin on one layer.
pub const LOOK_BACK: usize = 64;

/// A feature by its row of the matrix, and its place in that row's list.
pub type Key = (usize, usize);

/// A feature that may be a land.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub key: Key,
    pub layer: LayerId,
    pub feature: &'a Feature,
    pub owner: Option<usize>,
    /// Nothing on its layer erases, so it may be drawn together with an earlier one.
    pub may_merge: bool,
}

struct Group<'a> {
    at: Point,
    /// Of its first land, or of its hole.
    bounds: Bounds,
    pieces: Vec<Piece<'a>>,
    hole: Option<HoleId>,
    owner: Option<usize>,
    marks: Vec<Marks>,
}

pub struct Pads<'a> {
    board: &'a Board,
    owners: &'a Owners,
    last_copper: u16,
    groups: Vec<Group<'a>>,
    /// The groups of each pin and via.
    of_owner: HashMap<usize, Vec<usize>>,
}

/// The pads, each with its lands, and the pad of each feature that became a land.
pub struct Gathered {
    pads: Vec<(Pad, Padstack)>,
    pub lands: HashMap<Key, PadId>,
}

impl Piece<'_> {
    fn place(&self) -> Point {
        self.feature.pad.unwrap_or_else(|| self.feature.figure.bounds().center())
    }
}

impl Group<'_> {
    fn has(&self, layer: LayerId) -> bool {
        self.pieces.iter().any(|piece| piece.layer == layer)
    }

    fn is_at(&self, place: Point) -> bool {
        Bounds::at(self.at).grown(SAME_PLACE).contains(place)
    }
}

impl<'a> Pads<'a> {
    /// Each hole comes with its owner and its marks.
    pub fn gather(
        board: &'a Board,
        owners: &'a Owners,
        pieces: &[Piece<'a>],
        holes: &[(HoleId, Option<usize>, Marks)],
    ) -> Gathered {
        let mut pads =
            Self { board, owners, last_copper: board.copper_count(), groups: Vec::new(), of_owner: HashMap::default() };
        let (copper, coats): (Vec<Piece<'_>>, Vec<Piece<'_>>) =
            pieces.iter().partition(|piece| board.layers[piece.layer].function.is_copper());
        copper.iter().filter(|piece| piece.owner.is_some()).for_each(|piece| pads.add_linked_land(*piece));
        pads.add_loose_lands(copper.iter().filter(|piece| piece.owner.is_none()));
        pads.add_holes(holes);
        pads.add_coats(&coats);
        pads.finish()
    }

    fn begin(&mut self, at: Point, bounds: Bounds, owner: Option<usize>) -> usize {
        let group = self.groups.len();
        self.groups.push(Group { at, bounds, pieces: Vec::new(), hole: None, owner, marks: Vec::new() });
        owner.inspect(|&owner| self.of_owner.entry(owner).or_default().push(group));
        group
    }

    fn join(&mut self, group: Option<usize>, piece: Piece<'a>) -> usize {
        let group = group.unwrap_or_else(|| self.begin(piece.place(), piece.feature.figure.bounds(), piece.owner));
        self.groups[group].pieces.push(piece);
        self.groups[group].marks.push(piece.feature.marks);
        group
    }

    fn owned_by(&self, owner: Option<usize>) -> impl Iterator<Item = usize> {
        owner.and_then(|owner| self.of_owner.get(&owner)).into_iter().flatten().rev().take(LOOK_BACK).copied()
    }

    fn nearest(&self, groups: impl Iterator<Item = usize>, place: Point) -> Option<usize> {
        groups.min_by_key(|&group| (self.groups[group].at.distance(place) as Nm, group))
    }

    fn add_linked_land(&mut self, piece: Piece<'a>) {
        let bounds = piece.feature.figure.bounds();
        let fits = |&group: &usize| !self.groups[group].has(piece.layer) && self.groups[group].bounds.overlaps(bounds);
        self.join(self.nearest(self.owned_by(piece.owner).filter(fits), piece.place()), piece);
    }

    fn add_loose_lands<'p>(&mut self, pieces: impl Iterator<Item = &'p Piece<'a>>)
    where
        'a: 'p,
    {
        let mut by_place: HashMap<Point, Vec<usize>> = HashMap::default();
        self.groups.iter().enumerate().for_each(|(number, group)| by_place.entry(group.at).or_default().push(number));
        for &piece in pieces {
            let here = by_place.entry(piece.place()).or_default();
            // A pad on the other face of a pin or a via that has no hole is another pad; a hole joins them later.
            let fits = |&&group: &&usize| !self.groups[group].has(piece.layer) && self.groups[group].owner.is_none();
            let known = here.iter().take(LOOK_BACK).find(fits).copied();
            let group = self.join(known, piece);
            here.extend(known.is_none().then_some(group));
        }
    }

    fn copper_of(&self, group: usize) -> impl Iterator<Item = u16> {
        self.groups[group].pieces.iter().filter_map(|piece| self.board.layers[piece.layer].function.copper_number())
    }

    fn net_of(&self, owner: Option<usize>) -> Option<NetId> {
        self.owners.all[owner?].net
    }

    fn add_holes(&mut self, holes: &[(HoleId, Option<usize>, Marks)]) {
        let index = Index::of(self.groups.iter().map(|group| group.bounds));
        // Those that name their pin choose first.
        let (linked, loose): (Vec<_>, Vec<_>) = holes.iter().copied().partition(|(_, owner, _)| owner.is_some());
        for (id, owner, marks) in linked.into_iter().chain(loose) {
            let hole = &self.board.holes[id];
            let (middle, bounds) = (hole.center(), hole.figure().bounds());
            let is_free = |&group: &usize| self.groups[group].hole.is_none();
            let is_reached = |&group: &usize| self.copper_of(group).any(|layer| hole.reaches(layer));
            let own = self.owned_by(owner).filter(|&group| self.groups[group].bounds.overlaps(bounds));
            let suits = |&group: &usize| {
                let (other, is_stacked) = (&self.groups[group], self.copper_of(group).count() > 1);
                let is_pin = other.owner.is_some_and(|owner| self.owners.all[owner].pin.is_some());
                // A via in a surface pad is not that pad's hole.
                let is_meant = is_stacked || (other.is_at(middle) && !(is_pin && hole.kind == HoleKind::Via));
                is_meant && (owner.is_none() || other.owner.is_none())
            };
            let near = index.find(Bounds::at(middle)).take(LOOK_BACK).filter(suits);
            let found = self.nearest(own.filter(is_free).filter(is_reached), middle);
            let found = found.or_else(|| self.nearest(near.filter(is_free).filter(is_reached), middle));
            let is_pin = owner.is_some_and(|owner| self.owners.all[owner].pin.is_some());
            if let Some(group) = found.or_else(|| is_pin.then(|| self.begin(middle, bounds, owner))) {
                let group = &mut self.groups[group];
                (group.hole, group.owner) = (Some(id), group.owner.or(owner));
                group.marks.push(marks);
            }
        }
    }

    /// Openings in the mask, and paste.
    fn add_coats(&mut self, pieces: &[Piece<'a>]) {
        let index = Index::of(self.groups.iter().map(|group| group.bounds));
        for &piece in pieces {
            let (place, bounds) = (piece.place(), piece.feature.figure.bounds());
            let (side, is_paste) = match self.board.layers[piece.layer].function {
                Function::Mask(side) => (Some(side), false),
                Function::Paste(side) => (Some(side), true),
                _ => (None, false),
            };
            let has_room = |&group: &usize| piece.may_merge || !self.groups[group].has(piece.layer);
            let is_over = |&group: &usize| {
                let (own, is_through) = (&self.groups[group], self.groups[group].hole.is_some());
                let is_its_own = own.is_at(place) || is_paste || own.bounds.grown(WIDEST_MARGIN).encloses(bounds);
                is_its_own
                    && side.is_some_and(|side| {
                        self.is_on(group, side) || (is_through && self.copper_of(group).count() == 0)
                    })
            };
            let mut own: Vec<usize> = self.owned_by(piece.owner).filter(has_room).collect();
            let is_on_side = |&group: &usize| side.is_some_and(|side| self.is_on(group, side));
            if own.iter().any(is_on_side) {
                own.retain(is_on_side);
            }
            let found = match piece.owner {
                Some(_) => self.nearest(own.into_iter(), place),
                None => {
                    let near: Vec<usize> =
                        index.find(Bounds::at(place)).take(LOOK_BACK).filter(is_over).filter(has_room).collect();
                    // A thermal pad and the vias in it have one middle.
                    let is_via =
                        |&group: &usize| self.groups[group].owner.is_some_and(|owner| self.owners.all[owner].is_via);
                    let is_sized_alike =
                        |&group: &usize| !is_paste && self.groups[group].bounds.grown(WIDEST_MARGIN).encloses(bounds);
                    let likely = near.iter().copied().filter(|group| !is_via(group) || is_sized_alike(group));
                    // The boxes of slanted lands overlap, so the copper below decides.
                    let is_below = |&group: &usize| {
                        self.groups[group].pieces.iter().any(|land| land.feature.figure.depth(place) >= 0.0)
                    };
                    self.nearest(likely.clone().filter(is_below), place).or_else(|| self.nearest(likely, place))
                }
            };
            if found.is_some() || piece.owner.is_some() {
                self.join(found, piece);
            }
        }
    }

    fn is_on(&self, group: usize, side: Side) -> bool {
        let surface = if side == Side::Top { 1 } else { self.last_copper };
        self.copper_of(group).any(|layer| layer == surface)
    }

    fn finish(self) -> Gathered {
        let pins = Index::of(self.owners.pins.iter().map(|pin| Bounds::at(pin.at)));
        let mut is_linked = vec![false; self.owners.pins.len()];
        self.groups.iter().filter_map(|group| self.owners.all[group.owner?].pin).for_each(|pin| is_linked[pin] = true);
        let mut gathered = Gathered { pads: Vec::new(), lands: HashMap::default() };
        for (number, group) in self.groups.iter().enumerate() {
            // Some jobs link no features to a pin.
            let is_its_pin = |&pin: &usize| {
                let side = self.board.components[self.owners.pins[pin].component].side;
                !is_linked[pin] && (group.hole.is_some() || self.is_on(number, side))
            };
            let by_place =
                || pins.find(Bounds::at(group.at).grown(SAME_PLACE)).take(LOOK_BACK).filter(is_its_pin).min();
            let pin = group.owner.map_or_else(by_place, |owner| self.owners.all[owner].pin);
            gathered.lands.extend(group.pieces.iter().map(|piece| (piece.key, PadId::new(number))));
            gathered.pads.push((self.pad(group, pin), padstack(group)));
        }
        gathered
    }

    fn pad(&self, group: &Group<'_>, pin: Option<usize>) -> Pad {
        let (pin, hole) = (pin.map(|pin| &self.owners.pins[pin]), group.hole.map(|hole| self.board.holes[hole].kind));
        let net = self.net_of(group.owner).or(pin.and_then(|pin| pin.net));
        let stated = group.marks.iter().find_map(|marks| marks.role);
        let is_via = group.owner.is_some_and(|owner| self.owners.all[owner].is_via) || stated == Some(PadRole::Via);
        let is_bare = pin.is_none() && net.is_none();
        let role = match (stated.filter(|&role| role != PadRole::Via), hole) {
            (_, Some(HoleKind::Unplated)) => PadRole::Washer,
            (Some(role), None) => role,
            (_, Some(HoleKind::Via)) if pin.is_none() => PadRole::Via,
            // A test via may have no hole.
            _ if pin.is_none() && is_via => PadRole::Via,
            (_, Some(_)) => PadRole::ThroughHole,
            _ if is_bare && group.marks.iter().any(|marks| marks.is_named_fiducial) => {
                PadRole::Fiducial(FiducialScope::Global)
            }
            _ => PadRole::Surface,
        };
        Pad {
            net,
            hole: group.hole,
            component: pin.map(|pin| pin.component),
            pin: pin.map(|pin| pin.name.clone()).unwrap_or_default(),
            test_point: group.marks.iter().any(|marks| marks.is_test_point),
            property: (hole.is_some() && pin.is_some_and(|pin| pin.is_press_fit)).then_some(PadProperty::PressFit),
            ..Pad::new(Id::new(0), Transform::moving(group.at), role)
        }
    }
}

fn padstack(group: &Group<'_>) -> Padstack {
    let (mut pieces, to_pad) = (group.pieces.clone(), Transform::moving(-group.at));
    pieces.sort_by_key(|piece| piece.layer);
    let land = |pieces: &[Piece<'_>]| {
        let mut figures: Vec<Figure> = pieces.iter().map(|piece| piece.feature.figure.transformed(&to_pad)).collect();
        figures.dedup();
        let (shape, at) = as_shape(&figures)?;
        Some(Land { layer: pieces[0].layer, shape, at, polarity: Polarity::Dark })
    };
    Padstack { lands: pieces.chunk_by(|one, other| one.layer == other.layer).filter_map(land).collect() }
}

impl Gathered {
    /// The board must have no pads yet.
    pub fn add_to(&mut self, board: &mut Board) {
        let mut known = HashMap::default();
        for (pad, stack) in self.pads.drain(..) {
            if let Some(hole) = pad.hole.filter(|&hole| board.holes[hole].kind.is_plated()) {
                board.holes[hole].kind = if pad.role == PadRole::Via { HoleKind::Via } else { HoleKind::Plated };
            }
            let stack = *known.entry(stack).or_insert_with_key(|stack| board.padstacks.add(stack.clone()));
            board.pads.add(Pad { stack, ..pad });
        }
    }
}
