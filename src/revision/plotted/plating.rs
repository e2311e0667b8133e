//! Holes that were all enlarged alike: a fab drills larger to leave room for plating, with the tools that it stocks.

use std::fmt;

use crate::board::{Hole, HoleKind};
use crate::diagnostics::counted;
use crate::geometry::{Mm, Nm, UM};
use crate::revision::holes::are_alike;
use crate::revision::{HoleChange, TOLERANCE};

const LARGEST: Nm = 300 * UM;
/// The steps between the drills of a metric rack.
const TOOL_STEPS: [Nm; 2] = [50 * UM, 100 * UM];

pub struct DrillAllowance {
    /// As in "plated holes".
    pub kind: &'static str,
    pub count: usize,
    /// Of the diameter.
    pub least: Nm,
    pub most: Nm,
    /// The rack that the sizes were rounded to, if they did not all grow by the same.
    pub step: Option<Nm>,
    /// The positions of its holes among the changes.
    explained: Vec<usize>,
}

/// A hole that differs in size alone.
struct Resized {
    change: usize,
    growth: Nm,
    diameter: Nm,
}

/// Takes out of the changes what an allowance explains. `old` are all holes before the change.
pub fn take_allowances(changes: &mut Vec<HoleChange>, old: &[Hole]) -> Vec<DrillAllowance> {
    let of = |name, kinds: &[HoleKind]| allowance(name, kinds, changes, old).filter(|found| found.count > 1);
    let total = |found: &[DrillAllowance]| found.iter().map(|one| one.count).sum::<usize>();
    let together: Vec<_> = of("plated holes", &[HoleKind::Via, HoleKind::Plated]).into_iter().collect();
    // A via's finished size matters less, so fabs often give vias a smaller allowance, or none.
    let apart = [of("vias", &[HoleKind::Via]), of("pin holes", &[HoleKind::Plated])];
    let apart: Vec<_> = apart.into_iter().flatten().collect();
    let mut found = if total(&apart) > total(&together) { apart } else { together };
    // One hole makes no rule, but the only unplated one may follow the others.
    let most = found.iter().map(|plated| plated.most).max().unwrap_or(0);
    let unplated = allowance("unplated holes", &[HoleKind::Unplated], changes, old);
    found.extend(unplated.filter(|own| own.count > 1 || (1..=most).contains(&own.most)));

    let mut remains = vec![true; changes.len()];
    found.iter().flat_map(|one| &one.explained).for_each(|&change| remains[change] = false);
    let mut remains = remains.into_iter();
    changes.retain(|_| remains.next() == Some(true));
    found
}

/// The rule that most holes of these kinds follow, if it changes most of them.
fn allowance(kind: &'static str, kinds: &[HoleKind], changes: &[HoleChange], old: &[Hole]) -> Option<DrillAllowance> {
    let mut resized = Vec::new();
    for (change, edit) in changes.iter().enumerate() {
        if let HoleChange::Changed(before, after) = edit
            && kinds.contains(&before.kind)
            && (after.diameter - before.diameter).abs() <= LARGEST
            && are_alike(&Hole { diameter: after.diameter, ..before.clone() }, after)
        {
            resized.push(Resized { change, growth: after.diameter - before.diameter, diameter: after.diameter });
        }
    }
    resized.sort_by_key(|hole| hole.growth);
    let (mut step, mut followers) = (None, densest(resized.iter().collect(), TOLERANCE));
    for rack in TOOL_STEPS {
        let is_stocked = |hole: &&Resized| (hole.diameter + TOLERANCE) % rack <= 2 * TOLERANCE;
        // Rounding spreads the growth over less than one step.
        let rounded = densest(resized.iter().filter(is_stocked).collect(), rack - TOLERANCE / 2);
        if rounded.len() > followers.len() {
            (step, followers) = (Some(rack), rounded);
        }
    }
    let (count, all) = (followers.len(), old.iter().filter(|hole| kinds.contains(&hole.kind)).count());
    if 2 * count <= all {
        return None;
    }
    let (least, most) = (followers[0].growth, followers[count - 1].growth);
    Some(DrillAllowance {
        kind,
        count,
        least,
        most,
        step,
        explained: followers.iter().map(|hole| hole.change).collect(),
    })
}

/// The most holes whose growths lie within `spread` of each other. They come in the order of their growth.
fn densest(holes: Vec<&Resized>, spread: Nm) -> Vec<&Resized> {
    let from = |first: usize| first..holes.partition_point(|hole| hole.growth <= holes[first].growth + spread);
    let best = (0..holes.len()).rev().map(from).max_by_key(|range| range.len());
    holes[best.unwrap_or_default()].to_vec()
}

/// Without the kind.
impl fmt::Display for DrillAllowance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (holes, least, most) = (counted(self.count, "hole"), Mm(self.least), Mm(self.most));
        match self.step {
            None if self.most < 0 => write!(f, "{holes} smaller by {:.3} mm", Mm(-self.most)),
            None => write!(f, "{holes} larger by {most:.3} mm"),
            Some(step) => {
                let way = if self.least > 0 { "larger" } else { "changed" };
                write!(f, "{holes} {way} by {least:.3} to {most:.3} mm, to tools in steps of {:.2} mm", Mm(step))
            }
        }
    }
}
