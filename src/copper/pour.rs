//! Pours one zone on one layer.
//!
//! A fill without narrow necks is one that was shrunk by half the minimum width and grown back. Growing every
//! obstacle by that much more does the shrinking for nothing, so a pour takes two booleans: one to cut, one to regrow.

use super::fill::Fill;
use super::hatch::hatched;
use super::obstacles::{Gauge, Obstacles, SPARE};
use super::outline::Ground;
use super::rulebook::{Rulebook, ZoneRules};
use super::scene::{Scene, rings_of};
use super::thermal::{Relief, Spoke};
use crate::board::{Board, KeepoutKind, Zone, ZoneId};
use crate::geometry::{Area, Bounds, Fit, Index, Nm, Point, Ring, UM, clipped, stretches, swell, swell_within, winding};

/// The other zones that bear on a pour.
pub struct Neighbours<'a> {
    /// Of the same net.
    pub kin: Vec<&'a Zone>,
    /// Of other nets, and already there.
    pub rivals: Vec<&'a Fill>,
}

pub fn pour(book: &Rulebook, scene: &Scene, id: ZoneId, neighbours: &Neighbours) -> Fill {
    let (board, zone) = (book.board, &book.board.zones[id]);
    let (rules, style) = (book.on(zone, scene.layer), &zone.style);
    let ground = Ground::new(board, zone, &neighbours.kin, &scene.profile);
    let mut fill = Fill { zone: id, layer: scene.layer, area: Area::default(), reliefs: Vec::new(), fresh: true };
    if ground.area.is_empty() {
        return fill;
    }
    let inset = (style.min_width / 2 - UM).max(0);
    let gauge = Gauge { inset, tolerance: board.rules.tolerance, window: ground.window };
    let frame = ground.window.corners().to_vec();
    let mut obstacles = Obstacles::gather(board, scene, rules, &ground.area, gauge);
    obstacles.cleared.extend(ground.area.surroundings(frame.clone(), inset, Fit::Outside(gauge.tolerance)));
    obstacles.cleared.extend(other_zones(board, rules, &neighbours.rivals, gauge));
    let lone = set_apart(&mut obstacles, &ground.ceded, gauge, style.hatch.is_none());
    keep_landed_spokes(&mut obstacles, scene, inset);

    let Obstacles { cleared, gaps, reliefs, .. } = obstacles;
    let core = Area::carve(bridged(frame, gaps, &reliefs, inset), cleared);
    let is_no_speck = |bounds: Bounds| bounds.width().max(bounds.height()) >= style.min_width;
    let mut core: Area = core.into_polygons().into_iter().filter(|piece| is_no_speck(piece.bounds())).collect();
    if let Some(hatch) = &style.hatch {
        core = hatched(&core, hatch, zone, board, scene, gauge);
    }
    fill.area = Area::carve(core.swollen(inset, Fit::On(gauge.tolerance)), ground.ceded);
    fill.area.punch(lone);
    Fill { reliefs, ..fill }
}

fn other_zones(board: &Board, rules: ZoneRules, rivals: &[&Fill], gauge: Gauge) -> Vec<Ring> {
    let mut rings = Vec::new();
    for rival in rivals {
        // Chords take fewer vertices than tangents, and the tolerance makes up for them.
        let Some(gap) = rules.gap_to(&board.zones[rival.zone]) else { continue };
        let distance = gap + SPARE + gauge.tolerance + gauge.inset;
        rings.extend(swell_within(rival.area.rings(), distance, Fit::On(gauge.tolerance), gauge.window));
    }
    let keepouts = board.keepouts.iter().filter(|area| area.bans.contains(&KeepoutKind::Pours) && !rules.zone.teardrop);
    for keepout in keepouts.filter(|area| area.layers.contains(&rules.layer)) {
        if keepout.outline.iter().any(|region| region.bounds().overlaps(gauge.window)) {
            rings
                .extend(Area::union_of(rings_of(&keepout.outline)).swollen(gauge.inset, Fit::Outside(gauge.tolerance)));
        }
    }
    rings
}

/// Returns the finished holes of convex things that touch nothing else, and moves the rest among the cleared rings.
fn set_apart(obstacles: &mut Obstacles, ceded: &[Ring], gauge: Gauge, allowed: bool) -> Vec<Ring> {
    /// With fewer things than this, the search costs more than it saves.
    const WORTHWHILE: usize = 16;
    let convex = std::mem::take(&mut obstacles.convex);
    let boxes: Vec<Bounds> =
        convex.iter().map(|(solid, gap)| solid.bounds().grown(gap + gauge.inset + gauge.tolerance)).collect();
    let mut is_lone = vec![allowed && convex.len() >= WORTHWHILE; convex.len()];
    if is_lone.contains(&true) {
        let index = Index::of(boxes.iter().copied());
        let borders = obstacles.cleared.iter().chain(&obstacles.gaps).chain(ceded).flat_map(|ring| stretches(ring));
        for line in borders {
            for place in index.find(Bounds::around(line.iter().copied())) {
                let crosses = |ends: &[Point]| Bounds::around(ends.iter().copied()).overlaps(boxes[place]);
                is_lone[place] = is_lone[place] && !line.windows(2).any(crosses);
            }
        }
        let spokes = obstacles.reliefs.iter().flat_map(|relief| &relief.spokes);
        let crowded = spokes.flat_map(|spoke| index.find(spoke.bounds().grown(2 * gauge.inset)));
        let reliefs = obstacles.gaps.iter().flat_map(|ring| index.find(Bounds::around(ring.iter().copied())));
        crowded.chain(reliefs).for_each(|place| is_lone[place] = false);
        for (place, lone) in is_lone.iter_mut().enumerate() {
            *lone = *lone && index.find(boxes[place]).all(|other| other == place);
        }
    }
    let mut holes = Vec::new();
    for ((solid, gap), lone) in convex.into_iter().zip(is_lone) {
        if lone {
            let rings = solid.swollen(gap, gauge.tolerance, gauge.window).into_iter();
            holes.extend(rings.map(|ring| ring.into_iter().rev().collect::<Ring>()));
        } else {
            obstacles.cleared.extend(gauge.rings(&solid, gap));
        }
    }
    holes
}

/// A spoke stays if its tip is in copper that would be there without any spokes, or if it meets another head on.
fn keep_landed_spokes(obstacles: &mut Obstacles, scene: &Scene, inset: Nm) {
    let all: Vec<Spoke> = obstacles.reliefs.iter().flat_map(|relief| relief.spokes.iter().copied()).collect();
    if all.is_empty() {
        return;
    }
    let rings: Vec<&Ring> = obstacles.cleared.iter().chain(&obstacles.gaps).collect();
    let ring_index = Index::of(rings.iter().map(|ring| Bounds::around(ring.iter().copied())));
    let lands = |spoke: &Spoke| {
        let turns = ring_index.find(Bounds::at(spoke.tip)).map(|place| winding(rings[place], spoke.tip));
        turns.sum::<i32>() <= 0 || {
            // The tip is not in the shrunken fill, but that may grow back over it.
            let window = Bounds::at(spoke.tip).grown(inset + UM);
            let near = ring_index.sorted_in(window).into_iter().filter_map(|place| clipped(rings[place], window));
            !Area::carve(vec![swell(&[spoke.tip], inset, Fit::On(5 * UM))], near.collect()).is_empty()
        }
    };
    let index = Index::of(all.iter().map(Spoke::bounds));
    let meets = |spoke: &Spoke| {
        let mut others = index.find(Bounds::at(spoke.tip)).map(|other| &all[other]);
        others.any(|other| other.root != spoke.root && other.holds(spoke.tip) && spoke.holds(other.tip))
    };
    let gap_of = |thing: usize, reliefs: &[Relief]| {
        reliefs.binary_search_by_key(&thing, |relief| relief.thing).ok().map(|place| reliefs[place].rule.gap)
    };
    for place in 0..obstacles.reliefs.len() {
        let relief = &obstacles.reliefs[place];
        let mut kept: Vec<Spoke> = relief.spokes.iter().copied().filter(|spoke| lands(spoke) || meets(spoke)).collect();
        if kept.is_empty() {
            // Thermal vias in an exposed pad push its gap outwards; its spokes follow.
            let pad = &scene.things[relief.thing].solid;
            let inner = scene.index.sorted_in(pad.bounds()).into_iter().filter(|&other| {
                other != relief.thing && pad.gap_to(&[scene.things[other].solid.bounds().center()], 0).is_some()
            });
            let inner: Vec<_> = inner.filter_map(|other| Some((other, gap_of(other, &obstacles.reliefs)?))).collect();
            let lengthened = |&spoke: &Spoke| {
                inner
                    .iter()
                    .fold(spoke, |spoke, &(other, gap)| spoke.past(&scene.things[other].solid, gap + inset + 10 * UM))
            };
            kept.extend(relief.spokes.iter().map(lengthened).filter(lands));
        }
        obstacles.reliefs[place].spokes = kept;
    }
}

/// Rings that wind positively all over the frame but for the gaps, and across those where a spoke runs.
fn bridged(frame: Ring, mut gaps: Vec<Ring>, reliefs: &[Relief], inset: Nm) -> Vec<Ring> {
    let index = Index::of(gaps.iter().map(|ring| Bounds::around(ring.iter().copied())));
    gaps.iter_mut().for_each(|ring| ring.reverse());
    let mut rings = gaps;
    for spoke in reliefs.iter().flat_map(|relief| &relief.spokes) {
        // Each gap that a spoke crosses takes one turn from the count.
        rings.extend(std::iter::repeat_n(spoke.ring(inset), index.find(spoke.bounds()).count()));
    }
    rings.push(frame);
    rings
}
