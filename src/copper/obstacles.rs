//! What is cut out of one zone, each thing already grown by its gap and by half the minimum width.

use std::borrow::Cow;
use std::cell::LazyCell;

use super::rulebook::{Thermal, Treatment};
use super::site::{Gauge, Site};
use super::thermal::{self, Relief};
use crate::board::things::{Kind, Thing, rings_of};
use crate::board::{Board, KeepoutKind};
use crate::geometry::{
    Area, Bounds, Figure, Fit, Index, Locator, Nm, Path, Point, Ring, Solid, overlaps, sides, swell_within,
};

/// Added to every clearance, so that rounding never takes a gap under its rule.
const SPARE: Nm = 500;

pub struct Obstacles<'a> {
    /// Rings that wind positively where there must be no copper.
    pub cleared: Vec<Ring>,
    /// Convex things with their gaps, not yet grown: most touch nothing else, and need no boolean.
    pub convex: Vec<(Cow<'a, Solid>, Nm)>,
    /// The gaps of the reliefs, which spokes may cross. Each relief's rings wind once.
    pub gaps: Vec<Ring>,
    pub reliefs: Vec<Relief>,
}

impl<'a> Obstacles<'a> {
    /// Within the gauge's window.
    pub fn gather(site: Site<'a>, gauge: Gauge) -> Self {
        let Site { board, scene, rules, .. } = site;
        let open = Open::new(site, gauge);
        let cleared = open.area.surroundings(gauge.frame(), 0, Fit::FINE);
        let mut found = Self { cleared, convex: Vec::new(), gaps: Vec::new(), reliefs: Vec::new() };
        let ground = LazyCell::new(|| Solid::filled(site.ground.area.rings().cloned().collect(), 0));
        let spread = gauge.inset + SPARE + 2 * gauge.tolerance;
        let (mut segments, has_pen) = (Vec::new(), rules.zone.style.pen.is_some());
        for place in scene.index.sorted_in(open.area.bounds().grown(rules.reach() + spread)) {
            let thing = &scene.things[place];
            // The square corners of a text's box reach further than its gap.
            let bears = |gap: Nm| {
                matches!(thing.kind, Kind::Lettering(_)) || open.meets(thing.solid.bounds().grown(gap + spread))
            };
            match rules.treatment(thing) {
                Treatment::Clear(gap) if bears(gap) => {
                    let (solid, gap) = footprint(board, thing, gap + SPARE);
                    match solid.segment().filter(|_| thing.pad.is_none()) {
                        Some((start, end, radius)) => segments.push(([start, end], radius + gap)),
                        None if has_pen && solid.is_convex() && lies_on_own_pad(thing, site) => {
                            found.gaps.extend(gauge.rings(&solid, gap))
                        }
                        None if solid.is_convex() => found.convex.push((solid, gap)),
                        None => found.cleared.extend(gauge.rings(&solid, gap)),
                    }
                }
                Treatment::Thermal(rule) if bears(rule.gap) && (has_pen || ground.is_near(&thing.solid, 1)) => {
                    found.relieve(site, place, rule, gauge);
                }
                _ => {}
            }
        }
        let chains = chains(&segments);
        let is_tangle = is_tangle(&chains, gauge);
        let tracks = chains.into_iter().map(|(points, radius)| gauge.rings(&Solid::line(points, radius), 0));
        if is_tangle {
            found.cleared.extend(Area::union_by_halves(&tracks.collect::<Vec<_>>()).into_rings());
        } else {
            found.cleared.extend(tracks.flatten());
        }
        found
    }

    fn relieve(&mut self, site: Site, place: usize, rule: Thermal, gauge: Gauge) {
        let (thing, min_width) = (&site.scene.things[place], site.rules.zone.style.min_width);
        let (solid, _) = footprint(site.board, thing, 0);
        let rings = gauge.rings(&solid, rule.gap);
        if solid.is_convex() {
            self.gaps.extend(rings);
        } else {
            self.gaps.extend(Area::carve(rings, Vec::new()).into_rings());
        }
        let (style, overshoot) = (&site.rules.zone.style, gauge.tolerance + min_width / 2 + SPARE);
        let spokes = if style.pen.is_some() {
            thermal::strokes(site.board, thing, rule.spoke_width.min(style.spoke_width), rule.gap + overshoot)
        } else {
            thermal::spokes(site.board, thing, rule, min_width, overshoot)
        };
        self.reliefs.push(Relief { thing: place, rule, spokes });
    }
}

/// What the outline, keep-outs and other zones leave. Things elsewhere, often most, are not worth cutting out.
struct Open {
    area: Area,
    edges: Index,
    locator: Locator,
}

impl Open {
    fn new(Site { board, rules, ground, neighbours, .. }: Site, gauge: Gauge) -> Self {
        let outside = Fit::Outside(gauge.tolerance);
        let mut rings = ground.area.surroundings(ground.window.corners().to_vec(), gauge.inset, outside);
        for rival in &neighbours.rivals {
            let Some(gap) = rules.gap_to(&board.zones[rival.zone]) else { continue };
            // Chords take fewer vertices than tangents, and the tolerance makes up for them.
            let distance = gap + SPARE + gauge.tolerance + gauge.inset;
            rings.extend(swell_within(rival.area.rings(), distance, Fit::On(gauge.tolerance), gauge.window));
        }
        for claim in &neighbours.claims {
            let Some(gap) = rules.gap_to(claim) else { continue };
            rings.extend(swell_within(&rings_of(&claim.outline), gap + SPARE + gauge.inset, outside, gauge.window));
        }
        let keepouts =
            board.keepouts.iter().filter(|area| area.bans.contains(&KeepoutKind::Pours) && !rules.zone.teardrop);
        for keepout in keepouts.filter(|area| area.layers.contains(&rules.layer)) {
            if keepout.outline.iter().any(|region| region.bounds().overlaps(gauge.window)) {
                rings.extend(Area::union_of(rings_of(&keepout.outline)).swollen(gauge.inset, outside));
            }
        }
        let area = Area::carve(vec![gauge.frame()], rings);
        let edges = Index::of(area.rings().flat_map(|ring| sides(ring)).map(|(from, to)| Bounds::around([from, to])));
        Self { edges, locator: Locator::new(&area), area }
    }

    fn meets(&self, bounds: Bounds) -> bool {
        self.locator.piece_at(bounds.center()).is_some() || self.edges.find(bounds).next().is_some()
    }
}

/// Whether it is the other pad of a tie whose pads overlap. Spokes must pass it to leave their own.
fn lies_on_own_pad(thing: &Thing, Site { scene, rules, .. }: Site) -> bool {
    let mut near = scene.index.find(thing.solid.bounds()).map(|place| &scene.things[place]);
    let is_own_pad = |own: &Thing| own.kind == Kind::Land && own.owner == thing.owner && own.net == rules.zone.net;
    thing.kind == Kind::Land
        && rules.is_in_own_tie(thing)
        && near.any(|own| is_own_pad(own) && own.solid.is_near(&thing.solid, 1))
}

/// The shape that a pour keeps away from, and how far.
fn footprint<'a>(board: &Board, thing: &'a Thing, gap: Nm) -> (Cow<'a, Solid>, Nm) {
    let has_hull = || thing.pad.and_then(|pad| board.rules.pads.get(&pad)).is_some_and(|pad| pad.hull);
    match thing.kind {
        // Its corners stay square.
        Kind::Lettering(text) => {
            (Cow::Owned(Solid::of(&Figure::Fill(board.rules.lettering[text].region(gap + board.rules.tolerance)))), 0)
        }
        Kind::Land if has_hull() => (Cow::Owned(thing.solid.hull()), gap),
        _ => (Cow::Borrowed(&thing.solid), gap),
    }
}

/// Whether many tracks, with their gaps, lie so deep on each other that most of their crossings are hidden.
fn is_tangle(chains: &[(Vec<Point>, Nm)], gauge: Gauge) -> bool {
    const MANY: usize = 200;
    /// The gaps of a dense bus lie about three deep.
    const USUAL_OVERLAPS: usize = 16;
    if chains.len() < MANY {
        return false;
    }
    let cleared = |(points, radius): &(Vec<Point>, Nm)| Figure::Stroke {
        path: Path::polyline(points.clone()),
        width: 2 * (radius + gauge.inset),
    };
    let figures: Vec<Figure> = chains.iter().map(cleared).collect();
    overlaps(&figures.iter().collect::<Vec<_>>(), USUAL_OVERLAPS, 0).is_some()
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
