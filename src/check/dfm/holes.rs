//! Hole sizes, and the room around holes.

use super::rule::{Rule, Scale};
use super::sample::{Party, Sample};
use super::{Measured, Subject};
use crate::board::{Hole, HoleKind, Measure, Span};
use crate::cam::artwork::removes;
use crate::cam::{Drill, Object, ROUNDING, Usage};
use crate::geometry::{MM, Nm, UM};

/// No laser drills a finer hole in a board.
const FINEST_HOLE: Nm = 50 * UM;
/// Plating does not reach the middle of a deeper hole, by any fab's process.
const DEEPEST_RATIO: f64 = 30.0;

/// Mouse bites and back-drills are meant to lie close, and follow rules of their own.
fn is_ordinary(drill: &Drill) -> bool {
    drill.label.usage != Usage::Breakout && drill.hole.kind != HoleKind::BackDrill
}

fn is_via(drill: &Drill) -> bool {
    drill.hole.kind == HoleKind::Via
}

fn sample(drill: &Drill, value: f64) -> Sample<'_> {
    Sample::of(Party::Hole(drill), value, drill.hole.center())
}

pub fn sizes(subject: &Subject<'_>) -> Measured {
    let classes = [
        ("plated_hole", "plated hole", true, false),
        ("unplated_hole", "unplated hole", false, false),
        ("plated_slot", "plated slot", true, true),
        ("unplated_slot", "unplated slot", false, true),
    ];
    let measure = |(name, title, plated, slot)| {
        let drills = subject.artwork.drills.iter().filter(|drill| is_ordinary(drill));
        let own = drills.filter(|Drill { hole, .. }| hole.kind.is_plated() == plated && hole.is_slot() == slot);
        let rule = Rule::new(name, title).known_as(Measure::Hole).never_under(FINEST_HOLE);
        rule.over(subject, own.map(|drill| sample(drill, drill.hole.diameter as f64)))
    };
    classes.into_iter().map(measure).collect()
}

fn plated<'a>(subject: &Subject<'a>, through: bool) -> impl Iterator<Item = &'a Drill> {
    let span = Some(Span::through(subject.copper_count));
    subject
        .artwork
        .drills
        .iter()
        .filter(move |Drill { hole, .. }| hole.kind.is_plated() && (hole.span == span) == through)
}

pub fn aspect_ratio(subject: &Subject<'_>) -> Measured {
    let Some(thickness) = subject.thickness else { return Measured::default() };
    let floor = Some(DEEPEST_RATIO.recip());
    let rule = Rule { scale: Scale::Inverse, floor, ..Rule::new("aspect_ratio", "aspect ratio") };
    rule.over(subject, plated(subject, true).map(|drill| sample(drill, drill.hole.diameter as f64 / thickness as f64)))
}

pub fn blind_vias(subject: &Subject<'_>) -> Measured {
    let rule = Rule { scale: Scale::Absence, ..Rule::new("blind_vias", "a blind or buried hole") };
    rule.over(subject, plated(subject, false).map(|drill| sample(drill, 0.0)))
}

pub fn hole_to_hole(subject: &Subject<'_>) -> Measured {
    let artwork = subject.artwork;
    let rules =
        [(true, Rule::new("hole_to_hole", "hole to hole")), (false, Rule::new("pin_hole_to_hole", "pin hole to hole"))];
    // Stacked vias share one layer, and no laminate.
    let share_laminate =
        |a: &Hole, b: &Hole| a.span.zip(b.span).is_none_or(|(a, b)| a.from.max(b.from) < a.to.min(b.to));
    let measure = |(via, rule): (bool, Rule)| {
        rule.known_as(Measure::HoleToHole).search(subject, (1, 16 * MM), |_, gauge| {
            for (number, drill) in
                artwork.drills.iter().enumerate().filter(|(_, drill)| is_ordinary(drill) && (via || !is_via(drill)))
            {
                let counts = |other: usize| {
                    let other = &artwork.drills[other];
                    is_ordinary(other)
                        && (is_via(drill) || is_via(other)) == via
                        && share_laminate(&drill.hole, &other.hole)
                };
                for (other, gap) in artwork.holes.neighbours(number, gauge.reach(), counts) {
                    let other = &artwork.drills[other];
                    // Slots that run into each other are one cut-out.
                    if gap.distance > 0.0 || !(drill.hole.is_slot() && other.hole.is_slot()) {
                        gauge.add(Sample::of(Party::Hole(drill), gap.distance, gap.at).and(Party::Hole(other)));
                    }
                }
            }
        })
    };
    rules.into_iter().map(measure).collect()
}

/// Lettering and pictures on no net: a drill may graze them.
fn is_artwork(subject: &Subject<'_>, object: &Object) -> bool {
    let is_drawn = matches!(object.label.usage, Usage::NonConductor | Usage::Etched);
    !object.is_pad() && (!subject.is_wired(object.conductor) || (is_drawn && !subject.has_nets))
}

pub fn hole_to_copper(subject: &Subject<'_>) -> Measured {
    let artwork = subject.artwork;
    let rules = [
        (false, Rule::new("hole_to_copper", "hole to copper")),
        (true, Rule::new("pin_hole_to_copper", "pin hole to copper")),
    ];
    let measure = |(pin, rule): (bool, Rule)| {
        rule.known_as(Measure::HoleToCopper).search(subject, (artwork.sheets.len(), 4 * MM), |layer, gauge| {
            let (plot, depth) = (&artwork.plots[layer], artwork.number(layer));
            for (number, drill @ Drill { hole, .. }) in artwork.drills.iter().enumerate() {
                let passes = if hole.kind.is_plated() { hole.reaches(depth) } else { removes(hole, depth) };
                if !passes || !is_ordinary(drill) || (hole.kind == HoleKind::Plated) != pin {
                    continue;
                }
                let is_foreign = |other: usize| {
                    plot.objects[other].conductor != drill.conductor && !is_artwork(subject, &plot.objects[other])
                };
                let near = artwork.sheets[layer].near(
                    artwork.holes.body(number),
                    gauge.reach().max(ROUNDING as f64),
                    is_foreign,
                );
                // The pad of an unplated hole is its own.
                let washer =
                    near.iter().find(|(other, gap)| gap.distance < ROUNDING as f64 && plot.objects[*other].is_pad());
                let own =
                    washer.filter(|_| !hole.kind.is_plated()).and_then(|(other, _)| plot.objects[*other].conductor);
                for (other, gap) in near.iter().filter(|(other, _)| plot.objects[*other].conductor != own) {
                    let sample = Sample::of(Party::Hole(drill), gap.distance, gap.at);
                    gauge.add(sample.and(Party::Copper(&plot.objects[*other])).on(&plot.function));
                }
            }
        })
    };
    rules.into_iter().map(measure).collect()
}
