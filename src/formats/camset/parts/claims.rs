//! The parts while their pads are being found, and which land each has got so far.

use foldhash::HashMap;

use super::footprint::{Count, Footprint};
use super::lands::{Lands, SAME_PLACE};
use crate::board::Side;
use crate::cam::placement::Row;
use crate::geometry::{Angle, Nm, Point, Transform};

/// So many other parts of the same footprint are asked about a land.
const PEERS: usize = 7;

/// How many of a part's peers have a land too, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Vouch {
    Few,
    Most,
    NoPeers,
    All,
}

impl Vouch {
    /// By which the land seems farther.
    pub fn weight(self) -> f64 {
        [5.0, 3.0, 1.0, 0.6][self as usize]
    }
}

pub struct Part {
    pub row: Row,
    pub side: Side,
    /// From the package to the board.
    pub at: Transform,
    pub footprint: Footprint,
    /// Other parts of the same footprint.
    pub peers: Vec<usize>,
    /// A placement list has it; otherwise only the netlist names it.
    pub is_listed: bool,
}

impl Part {
    pub fn class(row: &Row) -> String {
        row.reference.chars().take_while(char::is_ascii_alphabetic).collect::<String>().to_ascii_uppercase()
    }

    pub fn all(rows: Vec<Row>) -> Vec<Self> {
        let mut named: HashMap<(String, String), Footprint> = HashMap::default();
        let part = |row: Row| {
            let key = (row.package.clone(), Self::class(&row));
            let mut footprint = named.entry(key).or_insert_with_key(|key| Footprint::named(&key.0, &key.1)).clone();
            if let Some(count) = row.pin_count {
                footprint.count = if count > 2 { Count::AtLeast(count) } else { Count::Exactly(count) };
            }
            let (side, at) = (row.side.unwrap_or_default(), Transform::moving(row.at));
            Self { row, side, at, footprint, peers: Vec::new(), is_listed: true }
        };
        rows.into_iter().map(part).collect()
    }

    /// `angle` is t: on the bottom, the package's Y is negated before the turn.
    pub fn turned(&self, angle: Angle) -> Transform {
        let is_bottom = self.side == Side::Bottom;
        Transform::new(self.row.at, if is_bottom { angle + Angle::HALF } else { angle }, is_bottom)
    }

    /// Where its pads lie around, if they do.
    pub fn middle(&self) -> Point {
        self.row.center.unwrap_or(self.row.at)
    }

    pub fn names_spacing(&self, length: f64) -> bool {
        self.footprint.spacings.iter().any(|&spacing| (spacing as f64 - length).abs() < SAME_PLACE as f64)
    }
}

/// The parts of each named footprint, in the order of their first ones.
pub fn by_footprint(parts: &[Part]) -> Vec<Vec<usize>> {
    let (mut groups, mut numbers): (Vec<Vec<usize>>, HashMap<&str, usize>) = Default::default();
    for (number, part) in parts.iter().enumerate().filter(|(_, part)| !part.row.package.is_empty()) {
        let group = *numbers.entry(&part.row.package).or_insert(groups.len());
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(number);
    }
    groups
}

/// Peers are spread over the list, since neighbours in it often have like surroundings too.
pub fn find_peers(parts: &mut [Part]) {
    for group in by_footprint(parts) {
        let step = (group.len() / (PEERS + 1)).max(1);
        for (place, &part) in group.iter().enumerate() {
            let peers = (1..group.len()).take(PEERS).map(|nth| group[(place + nth * step) % group.len()]);
            parts[part].peers = peers.filter(|&peer| parts[peer].row.at != parts[part].row.at).collect();
        }
    }
}

#[derive(Clone)]
pub struct Claims<'a> {
    pub lands: &'a Lands,
    /// By land.
    pub owners: Vec<Option<usize>>,
    /// By land: the pin's name, where a file gives it.
    pub pins: Vec<Option<String>>,
    /// By part.
    pub owned: Vec<Vec<usize>>,
    /// By part: it has all its pads.
    pub is_complete: Vec<bool>,
}

impl<'a> Claims<'a> {
    pub fn new(lands: &'a Lands, parts: usize) -> Self {
        let count = lands.all.len();
        let (owners, pins) = (vec![None; count], vec![None; count]);
        Self { lands, owners, pins, owned: vec![Vec::new(); parts], is_complete: vec![false; parts] }
    }

    pub fn add_part(&mut self) -> usize {
        self.owned.push(Vec::new());
        self.is_complete.push(true);
        self.owned.len() - 1
    }

    pub fn is_free(&self, land: usize) -> bool {
        self.owners[land].is_none()
    }

    /// Free, or that part's already.
    pub fn is_open_to(&self, land: usize, part: usize) -> bool {
        self.owners[land].is_none_or(|owner| owner == part)
    }

    pub fn give(&mut self, part: usize, lands: impl IntoIterator<Item = usize>) {
        for land in lands {
            if self.is_free(land) {
                self.owners[land] = Some(part);
                self.owned[part].push(land);
            }
        }
    }

    /// A part with pads on both sides may be in the lists of both. The row that has found more gets all.
    pub fn join_doubles(&mut self, parts: &[Part]) {
        let mut firsts: HashMap<(&str, Point), usize> = HashMap::default();
        for (number, part) in parts.iter().enumerate() {
            let first = firsts.entry((&part.row.reference, part.row.at)).or_insert(number);
            if *first != number {
                let (kept, emptied) = if self.owned[number].len() > self.owned[*first].len() {
                    (number, *first)
                } else {
                    (*first, number)
                };
                let lands = std::mem::take(&mut self.owned[emptied]);
                lands.iter().for_each(|&land| self.owners[land] = None);
                self.give(kept, lands);
                *first = kept;
            }
        }
    }

    /// A land like `model` that the part could have at that place.
    pub fn like_at(&self, place: Point, model: usize, part: usize, side: Side) -> Option<usize> {
        let is_wanted = |&land: &usize| self.is_open_to(land, part) && self.lands[land].is_like(&self.lands[model]);
        self.lands.at(place, side).filter(is_wanted).min()
    }

    /// The land that the part's point is on. That of its own side comes before a thermal via in it.
    pub fn land_under(&self, parts: &[Part], part: usize) -> Option<usize> {
        let under = self.lands.at(parts[part].row.at, parts[part].side).filter(|&land| self.is_open_to(land, part));
        under.min_by_key(|&land| (self.lands[land].is_through(), land))
    }

    /// By land: a part's point is on it.
    pub fn anchors(&self, parts: &[Part]) -> Vec<Option<usize>> {
        let mut anchors = vec![None; self.owners.len()];
        for part in 0..parts.len() {
            if let Some(land) = self.land_under(parts, part) {
                anchors[land].get_or_insert(part);
            }
        }
        anchors
    }

    pub fn vouch(&self, parts: &[Part], part: usize, land: usize) -> Vouch {
        let (local, peers) = (parts[part].at.inverse().apply(self.lands[land].at), &parts[part].peers);
        let has = |&&peer: &&usize| {
            self.lands.at(parts[peer].at.apply(local), parts[peer].side).any(|own| self.is_open_to(own, peer))
        };
        match peers.iter().filter(has).count() {
            _ if peers.is_empty() => Vouch::NoPeers,
            count if count == peers.len() => Vouch::All,
            count if 2 * count < peers.len() => Vouch::Few,
            _ => Vouch::Most,
        }
    }
}

/// Whether a step in a package's frame runs along one of its axes.
pub fn is_on_axis(step: Point) -> bool {
    let (across, along): (Nm, Nm) = (step.x.abs().min(step.y.abs()), step.x.abs().max(step.y.abs()));
    across <= SAME_PLACE + along / 100
}
