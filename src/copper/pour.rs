//! Pours one zone on one layer.
//!
//! A fill without narrow necks is one that was shrunk by half the minimum width and grown back. Growing every
//! obstacle by that much more does the shrinking for nothing, so a pour takes two booleans: one to cut, one to regrow.

use super::fill::Fill;
use super::hatch::hatched;
use super::landing::{keep_landed_spokes, keep_landed_strokes};
use super::necks::necks;
use super::obstacles::Obstacles;
use super::orphans;
use super::outline::Ground;
use super::rulebook::Rulebook;
use super::scene::Scene;
use super::site::{Gauge, Site};
use super::thermal::Relief;
use crate::board::{Islands, Zone, ZoneId};
use crate::geometry::{Area, Bounds, Fit, Index, Point, Ring, UM, clipped, stretches};

/// The other zones that bear on a pour.
pub struct Neighbours<'a> {
    /// Of the same net.
    pub kin: Vec<&'a Zone>,
    /// Of other nets, and already there.
    pub rivals: Vec<&'a Fill>,
    /// Of other nets, and entitled to all of their outline.
    pub claims: Vec<&'a Zone>,
}

pub fn pour(book: &Rulebook, scene: &Scene, id: ZoneId, neighbours: &Neighbours) -> Fill {
    let (board, zone) = (book.board, &book.board.zones[id]);
    let ground = Ground::new(board, zone, &neighbours.kin, &scene.profile);
    let (area, reliefs) = if ground.area.is_empty() {
        Default::default()
    } else {
        fill(Site { board, scene, rules: book.on(zone, scene.layer), ground: &ground, neighbours })
    };
    Fill { zone: id, layer: scene.layer, area, reliefs, fresh: true }
}

fn fill(site: Site) -> (Area, Vec<Relief>) {
    let style = &site.rules.zone.style;
    let inset = (style.min_width / 2 - UM).max(0);
    let gauge = Gauge { inset, tolerance: site.board.rules.tolerance, window: site.ground.window };
    let mut obstacles = Obstacles::gather(site, gauge);
    let lone = set_apart(&mut obstacles, &site.ground.ceded, gauge, style.hatch.is_none());
    if style.pen.is_some() {
        keep_landed_strokes(&mut obstacles, gauge);
    } else {
        keep_landed_spokes(&mut obstacles, site.scene, inset);
    }

    let Obstacles { cleared, gaps, reliefs, .. } = obstacles;
    let core = Area::carve(bridged(gaps, &reliefs, gauge), cleared);
    let is_no_speck = |bounds: Bounds| bounds.width().max(bounds.height()) >= style.min_width;
    let mut core: Area = core.into_polygons().into_iter().filter(|piece| is_no_speck(piece.bounds())).collect();
    if style.islands == Islands::RemoveUntouched {
        core = orphans::without(core, site);
    }
    if let Some(hatch) = &style.hatch {
        core = hatched(&core, hatch, &reliefs, site, gauge);
    }
    let mut regrown = core.swollen(inset, Fit::On(gauge.tolerance));
    if style.hatch.is_none() && style.pen.is_none() && !site.rules.zone.teardrop {
        regrown.extend(necks(&core, site, gauge));
    }
    let mut area = Area::carve(regrown, site.ground.ceded.clone());
    area.punch(lone);
    (area, reliefs)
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

/// Rings that wind positively all over the frame but for the gaps, and across those where a spoke runs.
fn bridged(mut gaps: Vec<Ring>, reliefs: &[Relief], gauge: Gauge) -> Vec<Ring> {
    /// A spoke of an exposed pad may cross the gaps of a dozen vias. Many more are a pile.
    const MOST_CROSSED: usize = 64;
    let index = Index::of(gaps.iter().map(|ring| Bounds::around(ring.iter().copied())));
    // Each spoke's ring, and the number of gaps that it crosses.
    let mut spokes: Vec<(Ring, usize)> = Vec::new();
    for spoke in reliefs.iter().flat_map(|relief| &relief.spokes) {
        let Some(ring) = clipped(&spoke.ring(gauge.inset), gauge.window) else { continue };
        spokes.push((ring, index.find(spoke.bounds()).count()));
    }
    if spokes.iter().any(|&(_, crossed)| crossed > MOST_CROSSED) {
        gaps = Area::carve(gaps, Vec::new()).into_rings().collect();
        let shapes: Vec<Vec<Ring>> = spokes.into_iter().map(|(ring, _)| vec![ring]).collect();
        spokes = Area::union_by_halves(&shapes).into_rings().map(|ring| (ring, 1)).collect();
    }
    gaps.iter_mut().for_each(|ring| ring.reverse());
    let mut rings = gaps;
    for (ring, crossed) in spokes {
        // Each gap that a spoke crosses takes one turn from the count.
        rings.extend(std::iter::repeat_n(ring, crossed));
    }
    rings.push(gauge.frame());
    rings
}
