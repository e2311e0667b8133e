//! How a design was moved or turned as a whole.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::TOLERANCE;
use super::pairing::{Places, coincide};
use super::snapshot::Snapshot;
use crate::geometry::{Angle, Bounds, Nm, Point, Transform, UM};
use crate::panel::Panel;

/// What a design is recognised by.
struct Landmarks<'a> {
    snapshot: Snapshot<'a>,
    bounds: Bounds,
    /// Pads, holes and the corners of the bounds.
    anchors: Vec<Point>,
    is_outlined: bool,
    is_plotted: bool,
}

/// The best move after one turn.
struct Candidate {
    at: Transform,
    /// The most components that move alike, and the anchors that meet one of the new design.
    support: (usize, usize),
}

/// What lays the old design on the new: quarter turns, then a move. A turn must bring most anchors home, since a board
/// that was laid out anew fits a little in every position.
pub fn alignment(old: &Panel, new: &Panel) -> Transform {
    let (old, new) = rayon::join(|| Landmarks::of(old), || Landmarks::of(new));
    if old.bounds.is_empty() || new.bounds.is_empty() {
        return Transform::IDENTITY;
    }
    let places = Places::new(new.anchors.iter().copied());
    let mut best = old.best_move(Angle::ZERO, &new, &places);
    for angle in [Angle::QUARTER, Angle::HALF, -Angle::QUARTER] {
        if best.support.1 < old.anchors.len() || best.support.0 < new.snapshot.components.len() {
            let turned = old.best_move(angle, &new, &places);
            if turned.support > best.support && 2 * turned.support.1 > old.anchors.len() {
                best = turned;
            }
        }
    }
    best.at
}

impl<'a> Landmarks<'a> {
    fn of(panel: &'a Panel) -> Self {
        let (snapshot, bounds) = (Snapshot::of(panel), panel.bounds());
        let pads = snapshot.components.iter().flat_map(|part| &part.pins).chain(&snapshot.bare_pads).map(|pin| pin.at);
        let anchors = pads.chain(panel.holes().map(|hole| hole.center())).chain(bounds.corners()).collect();
        Self {
            snapshot,
            bounds,
            anchors,
            is_outlined: !panel.root().profile.is_empty(),
            is_plotted: panel.root().is_plotted,
        }
    }

    /// An outline of unchanged size decides; otherwise the move does under which most anchors meet `places`.
    fn best_move(&self, angle: Angle, new: &Self, places: &Places) -> Candidate {
        let turn = Transform::turning(angle);
        let (from, to) = (turn.around(self.bounds), new.bounds);
        let (usual, votes) = usual_move(&self.snapshot, &turn, &new.snapshot).unzip();
        let corners = from.corners().into_iter().zip(to.corners()).map(|(from, to)| to - from);
        // Earlier ones win a tie: staying put, then the parts' own move, which is exact where a box around arcs is not.
        let mut moves: Vec<Point> = Vec::new();
        // Without references to go by, the anchors themselves must tell.
        let voted =
            if self.is_plotted || new.is_plotted { voted_move(&self.anchors, &turn, &new.anchors) } else { None };
        for by in [Point::ORIGIN].into_iter().chain(usual).chain(voted).chain(corners) {
            moves.extend((!moves.contains(&by)).then_some(by));
        }
        if self.is_outlined && new.is_outlined && coincide(from.max - from.min, to.max - to.min) {
            moves.retain(|&by| coincide(from.min + by, to.min));
        }
        let meeting = |by: Point| {
            self.anchors.iter().filter(|&&anchor| places.at(turn.apply(anchor) + by).next().is_some()).count()
        };
        let scored = moves.into_iter().map(|by| (by, meeting(by)));
        let (by, met) = scored.min_by_key(|&(_, met)| Reverse(met)).unwrap_or_default();
        Candidate { at: Transform::new(by, angle, false), support: (votes.unwrap_or(0), met) }
    }
}

/// The move that lays the most of a sample of the old points on new ones. It is the mean of those that agree, which
/// evens out the rounding of a coarse file.
fn voted_move(old: &[Point], turn: &Transform, new: &[Point]) -> Option<Point> {
    const SAMPLE: usize = 40;
    const CELL: Nm = 10 * UM;
    let sample = || old.iter().step_by(old.len() / SAMPLE + 1).map(|&from| turn.apply(from));
    let moves = || sample().flat_map(|from| new.iter().map(move |&to| to - from));
    let mut cells: Vec<(Nm, Nm)> = moves().map(|by| (by.x.div_euclid(CELL), by.y.div_euclid(CELL))).collect();
    cells.sort_unstable();
    let (x, y) = cells.chunk_by(|a, b| a == b).max_by_key(|votes| votes.len())?[0];
    let corner = Point::new(x * CELL, y * CELL);
    let window = Bounds { min: corner, max: corner + Point::new(CELL, CELL) }.grown(TOLERANCE);
    let agreeing: Vec<Point> = moves().filter(|&by| window.contains(by)).collect();
    Some(agreeing.iter().fold(Point::ORIGIN, |sum, &by| sum + by).scaled(1.0 / agreeing.len() as f64))
}

/// The commonest move among components that kept their reference, and how many make it.
fn usual_move(old: &Snapshot<'_>, turn: &Transform, new: &Snapshot<'_>) -> Option<(Point, usize)> {
    let origins: BTreeMap<&str, Point> = old.components.iter().map(|part| (&*part.reference, part.origin())).collect();
    let mut votes: BTreeMap<Point, usize> = BTreeMap::new();
    for part in &new.components {
        if let Some(&from) = origins.get(&*part.reference) {
            *votes.entry(part.origin() - turn.apply(from)).or_default() += 1;
        }
    }
    votes.into_iter().max_by_key(|&(_, count)| count)
}
