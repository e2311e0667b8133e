//! What is cut out of one zone, each thing already grown by its gap and by half the minimum width.

use std::borrow::Cow;

use super::rulebook::{Treatment, ZoneRules};
use super::scene::{Kind, Scene, Thing};
use super::thermal::{self, Relief};
use crate::board::Board;
use crate::geometry::{Area, Bounds, Figure, Nm, Point, Ring, Solid};

/// Added to every clearance, so that rounding never takes a gap under its rule.
pub const SPARE: Nm = 500;

pub struct Obstacles<'a> {
    /// Rings that wind positively where there must be no copper.
    pub cleared: Vec<Ring>,
    /// Convex things with their gaps, not yet grown: most touch nothing else, and need no boolean.
    pub convex: Vec<(Cow<'a, Solid>, Nm)>,
    /// The gaps of the reliefs, which spokes may cross. Each relief's rings wind once.
    pub gaps: Vec<Ring>,
    pub reliefs: Vec<Relief>,
}

/// The sizes that one pour works with.
#[derive(Clone, Copy)]
pub struct Gauge {
    /// Just under half the minimum width, so that a neck of exactly that width survives.
    pub inset: Nm,
    pub tolerance: Nm,
    pub window: Bounds,
}

impl Gauge {
    pub fn rings(&self, solid: &Solid, gap: Nm) -> Vec<Ring> {
        solid.swollen(gap + self.inset, self.tolerance, self.window)
    }
}

impl<'a> Obstacles<'a> {
    pub fn gather(board: &Board, scene: &'a Scene, rules: ZoneRules, ground: &Area, gauge: Gauge) -> Self {
        let mut found = Self { cleared: Vec::new(), convex: Vec::new(), gaps: Vec::new(), reliefs: Vec::new() };
        let ground = Solid::filled(ground.rings().cloned().collect(), 0);
        let mut segments = Vec::new();
        for place in scene.index.sorted_in(ground.bounds().grown(rules.reach() + gauge.tolerance)) {
            let thing = &scene.things[place];
            match rules.treatment(thing) {
                Treatment::Clear(gap)
                    if thing.solid.bounds().grown(gap + gauge.tolerance).overlaps(ground.bounds()) =>
                {
                    let (solid, gap) = footprint(board, thing, gap + SPARE);
                    match solid.segment().filter(|_| thing.pad.is_none()) {
                        Some((start, end, radius)) => segments.push(([start, end], radius + gap)),
                        None if solid.is_convex() => found.convex.push((solid, gap)),
                        None => found.cleared.extend(gauge.rings(&solid, gap)),
                    }
                }
                Treatment::Thermal(rule) if ground.is_near(&thing.solid, 1) => {
                    let (solid, _) = footprint(board, thing, 0);
                    let rings = gauge.rings(&solid, rule.gap);
                    if solid.is_convex() {
                        found.gaps.extend(rings);
                    } else {
                        found.gaps.extend(Area::carve(rings, Vec::new()).into_rings());
                    }
                    let min_width = rules.zone.style.min_width;
                    let spokes =
                        thermal::spokes(board, thing, rule, min_width, gauge.tolerance + min_width / 2 + SPARE);
                    found.reliefs.push(Relief { thing: place, rule, spokes });
                }
                _ => {}
            }
        }
        for (points, radius) in chains(&segments) {
            found.cleared.extend(gauge.rings(&Solid::line(points, radius), 0));
        }
        found
    }
}

/// The shape that a pour keeps away from, and how far.
fn footprint<'a>(board: &Board, thing: &'a Thing, gap: Nm) -> (Cow<'a, Solid>, Nm) {
    let has_hull = || thing.pad.and_then(|pad| board.rules.pads.get(&pad)).is_some_and(|pad| pad.hull);
    match thing.kind {
        // Its corners stay square.
        Kind::Lettering(text) => (Cow::Owned(Solid::of(&Figure::Fill(board.rules.lettering[text].region(gap)))), 0),
        Kind::Land if has_hull() => (Cow::Owned(thing.solid.hull()), gap),
        _ => (Cow::Borrowed(&thing.solid), gap),
    }
}

/// Joins segments of one radius end to end. A chain has two round ends, where its segments would have two each.
fn chains(segments: &[([Point; 2], Nm)]) -> Vec<(Vec<Point>, Nm)> {
    // An end is numbered twice its segment, plus 0 or 1.
    let key = |end: usize| (segments[end / 2].0[end % 2], segments[end / 2].1);
    let mut ends: Vec<usize> = (0..2 * segments.len()).collect();
    ends.sort_unstable_by_key(|&end| (key(end), end));
    let mut mates = vec![None; ends.len()];
    for pair in ends.chunk_by(|&a, &b| key(a) == key(b)).flat_map(|meeting| meeting.chunks_exact(2)) {
        (mates[pair[0]], mates[pair[1]]) = (Some(pair[1]), Some(pair[0]));
    }
    let (mut used, mut chains) = (vec![false; segments.len()], Vec::new());
    // Loose ends first; what is left then is closed loops.
    for first in (0..ends.len()).filter(|&end| mates[end].is_none()).chain(0..ends.len()) {
        let (mut points, mut entry) = (Vec::new(), Some(first));
        while let Some(end) = entry.filter(|end| !used[end / 2]) {
            used[end / 2] = true;
            points.extend(points.is_empty().then(|| key(end).0));
            points.push(key(end ^ 1).0);
            entry = mates[end ^ 1];
        }
        chains.extend((!points.is_empty()).then(|| (points, key(first).1)));
    }
    chains
}
