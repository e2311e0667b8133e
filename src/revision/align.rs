//! How far a design was moved as a whole.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::pairing::{Places, coincide};
use super::snapshot::Snapshot;
use crate::geometry::{Bounds, Point};
use crate::panel::Panel;

/// The move that lays the old design on the new. An outline of unchanged size decides; otherwise the move does
/// under which most pads and holes stay where they are.
pub fn offset(old: &Panel, new: &Panel) -> Point {
    let (from, to) = (old.bounds(), new.bounds());
    if from.is_empty() || to.is_empty() {
        return Point::ORIGIN;
    }
    let (before, after) = (Snapshot::of(old), Snapshot::of(new));
    let corners = from.corners().into_iter().zip(to.corners()).map(|(from, to)| to - from);
    // Earlier ones win a tie: staying put, then the parts' own move, which is exact where a box around arcs is not.
    let mut moves: Vec<Point> = [Point::ORIGIN].into_iter().chain(usual_move(&before, &after)).chain(corners).collect();
    let outlined = [old, new].iter().all(|panel| !panel.root().profile.is_empty());
    if outlined && coincide(from.max - from.min, to.max - to.min) {
        moves.retain(|&by| coincide(from.min + by, to.min));
    }
    let (anchors, places) = (anchors(old, &before, from), Places::new(anchors(new, &after, to)));
    let staying = |by: Point| anchors.iter().filter(|&&point| places.at(point + by).next().is_some()).count();
    moves.into_iter().min_by_key(|&by| Reverse(staying(by))).unwrap_or_default()
}

/// The commonest move among components that kept their reference.
fn usual_move(old: &Snapshot<'_>, new: &Snapshot<'_>) -> Option<Point> {
    let origins: BTreeMap<&str, Point> = old.components.iter().map(|part| (&*part.reference, part.origin())).collect();
    let mut votes: BTreeMap<Point, usize> = BTreeMap::new();
    for part in &new.components {
        if let Some(&from) = origins.get(&*part.reference) {
            *votes.entry(part.origin() - from).or_default() += 1;
        }
    }
    votes.into_iter().max_by_key(|&(_, count)| count).map(|(by, _)| by)
}

fn anchors(panel: &Panel, snapshot: &Snapshot<'_>, bounds: Bounds) -> Vec<Point> {
    let pads = snapshot.components.iter().flat_map(|part| &part.pins).chain(&snapshot.bare_pads).map(|pin| pin.at);
    pads.chain(panel.holes().map(|hole| hole.center())).chain(bounds.corners()).collect()
}
