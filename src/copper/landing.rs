//! Decides which spokes stay: those that end in copper.

use super::obstacles::Obstacles;
use super::scene::Scene;
use super::site::Gauge;
use super::thermal::{Relief, Spoke};
use crate::geometry::{Area, Bounds, Fit, Index, Nm, Point, Ring, UM, clipped, swell, winding};

/// Where the shrunken fill would be without any spokes.
struct Shore<'a> {
    blocked: Vec<&'a Ring>,
    index: Index,
    /// How far from it a tip may be, and still join once both have grown back.
    reach: Nm,
}

impl<'a> Shore<'a> {
    fn new(obstacles: &'a Obstacles, reach: Nm) -> Self {
        let blocked: Vec<&Ring> = obstacles.cleared.iter().chain(&obstacles.gaps).collect();
        let index = Index::of(blocked.iter().map(|ring| Bounds::around(ring.iter().copied())));
        Self { blocked, index, reach }
    }

    fn holds(&self, point: Point) -> bool {
        self.index.find(Bounds::at(point)).map(|place| winding(self.blocked[place], point)).sum::<i32>() <= 0
    }

    fn is_under(&self, tip: Point) -> bool {
        /// More rings than these around a tip are a pile, all of whose crossings a boolean would find.
        const MOST_RINGS: usize = 64;
        if self.holds(tip) {
            return true;
        }
        let (window, disc) = (Bounds::at(tip).grown(self.reach + UM), swell(&[tip], self.reach, Fit::On(5 * UM)));
        let near = self.index.sorted_in(window).into_iter().filter_map(|place| clipped(self.blocked[place], window));
        let near: Vec<Ring> = near.collect();
        if near.len() > MOST_RINGS {
            return disc.iter().any(|&point| self.holds(point));
        }
        !Area::carve(vec![disc], near).is_empty()
    }
}

/// A spoke stays if its tip is in the fill, or in another spoke that meets it or whose pad it reaches.
pub fn keep_landed_spokes(obstacles: &mut Obstacles, scene: &Scene, inset: Nm) {
    let reliefs = &obstacles.reliefs;
    let all = with_their_pads(reliefs);
    if all.is_empty() {
        return;
    }
    // A spoke is wider than its tip, so it also joins a corner that ends just beside it.
    let shore = Shore::new(obstacles, inset + inset / 5);
    let index = Index::of(all.iter().map(|(spoke, _)| spoke.bounds()));
    let meets = |spoke: &Spoke| {
        let others = index.find(Bounds::at(spoke.tip)).map(|other| &all[other]);
        others
            .filter(|(other, _)| other.holds(spoke.tip) && !other.runs_with(spoke))
            .any(|(other, pad)| spoke.holds(other.tip) || scene.things[*pad].solid.gap_to(&[spoke.tip], 1).is_some())
    };
    let landed = |relief: &Relief| {
        let spokes = relief.spokes.iter().copied();
        let mut kept: Vec<Spoke> = spokes.filter(|spoke| shore.is_under(spoke.tip) || meets(spoke)).collect();
        if kept.is_empty() {
            kept.extend(lengthened(relief, reliefs, scene, inset).filter(|spoke| shore.is_under(spoke.tip)));
        }
        kept
    };
    let kept: Vec<Vec<Spoke>> = reliefs.iter().map(landed).collect();
    obstacles.reliefs.iter_mut().zip(kept).for_each(|(relief, spokes)| relief.spokes = spokes);
}

/// The spokes of a pen. One stays if any part of its end lies in the fill or, being then no wider than that, in the
/// spoke of another pad.
pub fn keep_landed_strokes(obstacles: &mut Obstacles, gauge: Gauge) {
    /// An end is tried at its middle, and at so many places to each side.
    const STEPS: i32 = 2;
    let all = with_their_pads(&obstacles.reliefs);
    if all.is_empty() {
        return;
    }
    let (shore, index) = (Shore::new(obstacles, 0), Index::of(all.iter().map(|(spoke, _)| spoke.bounds())));
    let shrunk = |spoke: &Spoke| Spoke { width: spoke.width - 2 * gauge.inset, ..*spoke };
    let landed = |&(spoke, pad): &(Spoke, usize)| {
        let side = (spoke.tip - spoke.root).left().resized((spoke.width / 2 - gauge.inset) as f64);
        let across =
            |middle: Point| (-STEPS..=STEPS).map(move |step| middle + side.scaled(f64::from(step) / f64::from(STEPS)));
        // A strip of the fill may be narrower than the way by which a tip overshoots.
        if across(spoke.tip).chain(across(spoke.behind_tip(gauge.tolerance + UM))).any(|point| shore.holds(point)) {
            return Some(spoke);
        }
        let others = index.sorted_in(spoke.bounds()).into_iter().map(|other| &all[other]);
        let others = others.filter(|(other, its_pad)| *its_pad != pad && !other.runs_with(&spoke));
        let widths = others.filter(|(other, _)| {
            across(spoke.tip).any(|point| shrunk(other).holds(point)) || meets_head_on(&shrunk(&spoke), other)
        });
        widths.map(|(other, _)| other.width.min(spoke.width)).max().map(|width| Spoke { width, ..spoke })
    };
    let mut kept = all.iter().map(landed).collect::<Vec<_>>().into_iter();
    for relief in &mut obstacles.reliefs {
        relief.spokes = kept.by_ref().take(relief.spokes.len()).flatten().collect();
    }
}

/// Whether a spoke runs right into the middle of the other's pad.
fn meets_head_on(spoke: &Spoke, other: &Spoke) -> bool {
    spoke.holds(other.root) && other.root != spoke.root
}

fn with_their_pads(reliefs: &[Relief]) -> Vec<(Spoke, usize)> {
    reliefs.iter().flat_map(|relief| relief.spokes.iter().map(|&spoke| (spoke, relief.thing))).collect()
}

/// Thermal vias in an exposed pad push its gap outwards; its spokes follow.
fn lengthened(relief: &Relief, reliefs: &[Relief], scene: &Scene, inset: Nm) -> impl Iterator<Item = Spoke> {
    let solid = |relief: &Relief| &scene.things[relief.thing].solid;
    let near = scene.index.sorted_in(solid(relief).bounds()).into_iter().filter(|&other| other != relief.thing);
    let near =
        near.filter_map(|other| Some(&reliefs[reliefs.binary_search_by_key(&other, |relief| relief.thing).ok()?]));
    let vias: Vec<&Relief> =
        near.filter(|via| solid(relief).gap_to(&[solid(via).bounds().center()], 1).is_some()).collect();
    let spokes = if vias.is_empty() { &[][..] } else { &relief.spokes };
    spokes
        .iter()
        .map(move |&spoke| vias.iter().fold(spoke, |spoke, via| spoke.past(solid(via), via.rule.gap + inset + 10 * UM)))
}
