//! Annular rings, and the holes that need one and have none.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::rule::Rule;
use super::sample::{Party, Sample};
use super::{Measured, Subject};
use crate::board::{Hole, HoleKind, Measure};
use crate::cam::artwork::Artwork;
use crate::cam::{Drill, Object, ROUNDING};
use crate::geometry::{Body, Figure, Nm, Point, UM, round};

/// Other copper stands in for a pad if it surrounds the hole, so far from the wall.
const LEAST_RIM: Nm = 25 * UM;

pub fn rings(subject: &Subject<'_>) -> Measured {
    let rules = [
        (true, Rule::new("via_ring", "annular ring of a via")),
        (false, Rule::new("pin_ring", "annular ring of a pin")),
    ];
    let leads = Leads { artwork: subject.artwork, parts: OnceLock::new(), routed: OnceLock::new() };
    let measure = |(via, rule): (bool, Rule)| {
        let drills = subject.artwork.drills.par_iter().enumerate();
        let own = drills.filter(|&(number, Drill { hole, .. })| {
            hole.kind.is_plated() && (hole.kind == HoleKind::Via) == via && !subject.edges.is_castellation(number)
        });
        let samples: Vec<_> = own.filter_map(|(_, drill)| ring(subject, drill, &leads)).collect();
        rule.known_as(Measure::Ring).over(subject, samples)
    };
    rules.into_iter().map(measure).collect()
}

/// The narrowest ring of a hole, on the layers where it has a pad.
fn ring<'a>(subject: &Subject<'a>, drill @ Drill { hole, .. }: &'a Drill, leads: &Leads<'_>) -> Option<Sample<'a>> {
    let (artwork, drilled_away) = (subject.artwork, hole.figure().bounds().grown(ROUNDING / 2));
    let centre = Body::point(hole.center());
    let (mut narrowest, mut mark) = (None::<Sample<'a>>, None);
    for layer in (0..artwork.sheets.len()).filter(|&layer| hole.reaches(artwork.number(layer))) {
        let (plot, sheet) = (&artwork.plots[layer], &artwork.sheets[layer]);
        let pads = sheet.around(&centre, 0.0, |number| plot.objects[number].is_pad());
        let depth = |point| pads.iter().map(|pad| plot.objects[pad.0].figure.depth(point)).reduce(f64::max);
        let Some(depth) = hole.path.points().iter().filter_map(|&point| depth(point)).reduce(f64::min) else {
            continue;
        };
        let sample =
            Sample::of(Party::Hole(drill), depth - hole.diameter as f64 / 2.0, hole.center()).on(&plot.function);
        if pads.iter().all(|pad| drilled_away.encloses(plot.objects[pad.0].figure.bounds())) {
            // A pad no wider than its hole only marks where an unused one was taken out, unless a track ends there.
            let is_track = |number: usize| matches!(plot.objects[number].figure, Figure::Stroke { .. });
            if !sheet.around(&centre, 0.0, is_track).is_empty() && !is_surrounded(artwork, layer, hole) {
                return Some(Sample { is_ringless: subject.is_wired(drill.conductor), ..sample });
            }
            mark.get_or_insert((sample, &plot.objects[pads[0].0]));
        } else if narrowest.is_none_or(|least| sample.value < least.value) {
            narrowest = Some(sample);
        }
    }
    match (narrowest, mark) {
        (None, Some((sample, pad))) if leads.has(pad) => Some(Sample { is_ringless: true, ..sample }),
        _ => narrowest,
    }
}

/// On four sides: by a pour, the spokes of a thermal relief, or the end of a wide track.
fn is_surrounded(artwork: &Artwork, layer: usize, hole: &Hole) -> bool {
    let radius = (hole.diameter / 2 + LEAST_RIM) as f64;
    let has_copper = |eighth: u8| {
        let (sin, cos) = (TAU * f64::from(eighth) / 8.0).sin_cos();
        let offset = Point::new(round(radius * cos), round(radius * sin));
        hole.path.points().iter().all(|&end| artwork.at(layer, end + offset, 0).next().is_some())
    };
    (0..2).any(|first| (first..8).step_by(2).all(has_copper))
}

/// Tells the pad of a part's lead from that of a mounting hole or a peg. Few boards need its tables.
struct Leads<'a> {
    artwork: &'a Artwork,
    /// Those with several pins.
    parts: OnceLock<HashSet<&'a str>>,
    /// The conductors that have a track or a pour.
    routed: OnceLock<HashSet<u32>>,
}

impl<'a> Leads<'a> {
    fn has(&self, pad: &Object) -> bool {
        let (Some((part, pin)), Some(conductor)) = (&pad.label.pin, pad.conductor) else { return false };
        let routed =
            || self.objects().filter(|object| !object.is_pad()).filter_map(|object| object.conductor).collect();
        pin.parse::<u32>().is_ok_and(|number| number > 0)
            && self.parts.get_or_init(|| self.parts_with_pins()).contains(&**part)
            && self.routed.get_or_init(routed).contains(&conductor)
    }

    fn objects(&self) -> impl Iterator<Item = &'a Object> {
        self.artwork.copper().iter().flat_map(|plot| &plot.objects)
    }

    fn parts_with_pins(&self) -> HashSet<&'a str> {
        let (mut firsts, mut parts) = (HashMap::<&str, &str>::default(), HashSet::default());
        for (part, pin) in self.objects().filter_map(|object| object.label.pin.as_ref()) {
            if !pin.is_empty() && *firsts.entry(&**part).or_insert(&**pin) != &**pin {
                parts.insert(&**part);
            }
        }
        parts
    }
}
