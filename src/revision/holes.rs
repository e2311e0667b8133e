//! Holes that were added, removed or changed. A hole is known by its place, so one that moved is removed and added.

use std::fmt;

use super::pairing::{Pairs, Places, coincide};
use super::{Spelling, TOLERANCE};
use crate::board::{Hole, HoleKind, Span, Treatment};
use crate::geometry::{Bounds, Mm, Point};
use crate::panel::Panel;

pub enum HoleChange {
    Added(Hole),
    Removed(Hole),
    Changed(Hole, Hole),
}

pub fn compare(old: &Panel, new: &Panel, spelling: Spelling) -> Vec<HoleChange> {
    let (old, new) = (holes(old, spelling), holes(new, spelling));
    let (before, after) = (unmatched(&old, &new), unmatched(&new, &old));
    let mut pairs = Pairs::new(before.len(), after.len());
    let centers: Vec<Point> = before.iter().map(|hole| hole.center()).collect();
    pairs.join_in_place(&centers, &Places::new(after.iter().map(|hole| hole.center())), |_, _| true);
    let mut changes: Vec<HoleChange> =
        pairs.kept().map(|(a, b)| HoleChange::Changed(before[a].clone(), after[b].clone())).collect();
    changes.extend(pairs.removed().into_iter().map(|a| HoleChange::Removed(before[a].clone())));
    changes.extend(pairs.added().into_iter().map(|b| HoleChange::Added(after[b].clone())));
    changes.sort_by_key(|change| change.hole().center());
    changes
}

/// A through hole has no span here, so that it stays the same hole when layers are added. Few formats hold tolerances
/// and treatments.
fn holes(panel: &Panel, spelling: Spelling) -> Vec<Hole> {
    let through = Span::through(panel.copper_count());
    let drilled = panel.holes().filter(|hole| hole.diameter > TOLERANCE);
    let compared = |hole: Hole| Hole {
        span: hole.span.filter(|&span| span != through),
        tolerance: hole.tolerance.filter(|_| spelling == Spelling::Exact),
        treatment: if spelling == Spelling::Exact { hole.treatment } else { Treatment::default() },
        ..hole
    };
    drilled.map(compared).collect()
}

/// A hole given twice is drilled once, so several may share one match.
fn unmatched<'a>(holes: &'a [Hole], others: &[Hole]) -> Vec<&'a Hole> {
    let places = Places::new(others.iter().map(Hole::center));
    holes.iter().filter(|hole| !places.at(hole.center()).any(|other| are_alike(hole, &others[other]))).collect()
}

pub fn are_alike(one: &Hole, other: &Hole) -> bool {
    // To the drill, a via is a plated hole like any other.
    let kind = |hole: &Hole| if hole.kind.is_plated() { HoleKind::Plated } else { hole.kind };
    let follows = |one: &Hole, other: &Hole| {
        let samples = one.path.edges().flat_map(|edge| [edge.point_at(0.5), edge.end()]).chain([one.path.start()]);
        samples.map(|point| other.path.distance(point)).all(|distance| distance <= 2.0 * TOLERANCE as f64)
    };
    (kind(one), one.span, one.tolerance, one.treatment) == (kind(other), other.span, other.tolerance, other.treatment)
        && (one.diameter - other.diameter).abs() <= TOLERANCE
        && follows(one, other)
        && follows(other, one)
}

impl HoleChange {
    /// The new hole, unless it was removed.
    pub fn hole(&self) -> &Hole {
        let (Self::Added(hole) | Self::Removed(hole) | Self::Changed(_, hole)) = self;
        hole
    }

    pub fn bounds(&self) -> Bounds {
        self.hole().figure().bounds()
    }

    pub fn gist(&self) -> &'static str {
        match self {
            Self::Added(_) => "added",
            Self::Removed(_) => "removed",
            Self::Changed(..) => "changed",
        }
    }
}

fn described(hole: &Hole) -> String {
    let kind = match hole.kind {
        HoleKind::Via | HoleKind::Plated => "plated",
        HoleKind::Unplated => "unplated",
        HoleKind::BackDrill => "back-drilled",
    };
    let (start, end) = (hole.path.start(), hole.path.end());
    let shape = if coincide(start, end) { "hole".to_owned() } else { format!("slot from {start} to {end}") };
    let span = hole.span.map(|span| format!(", layers {} to {}", span.from, span.to)).unwrap_or_default();
    let tolerance = hole.tolerance.map(|(plus, minus)| format!(" +{} −{}", Mm(plus), Mm(minus))).unwrap_or_default();
    let treatment = if hole.treatment.is_plain() { String::new() } else { format!(", {}", hole.treatment) };
    format!("{:.3}{tolerance} mm {kind} {shape}{span}{treatment}", Mm(hole.diameter))
}

/// What happened, without the place.
impl fmt::Display for HoleChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Changed(old, new) => write!(f, "{} → {}", described(old), described(new)),
            _ => write!(f, "{}: {}", self.gist(), described(self.hole())),
        }
    }
}
