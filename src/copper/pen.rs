//! The pour of a zone that is drawn with a round pen: where the pen's middle may go, and the spokes that it draws.

use super::hatch::hatched;
use super::obstacles::{Obstacles, footprint};
use super::rulebook::Treatment;
use super::site::{Gauge, Site};
use super::thermal::{Relief, Spoke};
use crate::board::Islands;
use crate::geometry::{Area, Bounds, Fit, Index, Locator, Nm, Point, Ring, Solid, UM, stretches, swell};

/// Rings around all that the pen covers.
pub fn drawn(obstacles: Obstacles, site: Site, gauge: Gauge) -> (Vec<Ring>, Vec<Relief>) {
    let style = &site.rules.zone.style;
    let Obstacles { mut cleared, gaps, mut reliefs, open, .. } = obstacles;
    cleared.extend(gaps);
    let mut core = Area::carve(vec![gauge.frame()], cleared);
    let locator = Locator::new(&core);
    for relief in &mut reliefs {
        let land = &site.scene.things[relief.thing].solid;
        relief.spokes.retain(|spoke| open.holds(spoke.tip) && is_unhindered(spoke, land, site, gauge));
    }
    keep_landed(&mut reliefs, &locator, site);
    if style.islands == Islands::RemoveUntouched {
        let touched = touched(&core, &locator, &reliefs, site, gauge);
        core = core
            .into_polygons()
            .into_iter()
            .zip(touched)
            .filter(|(_, is_touched)| *is_touched)
            .map(|(piece, _)| piece)
            .collect();
    }
    if let Some(hatch) = &style.hatch {
        core = hatched(&core, hatch, &reliefs, site, gauge);
    }
    let fit = Fit::On(gauge.tolerance);
    let mut rings = core.swollen(gauge.inset, fit);
    let spokes = reliefs.iter().flat_map(|relief| &relief.spokes);
    rings.extend(spokes.map(|spoke| swell(&[spoke.root, spoke.tip], spoke.width / 2, fit)));
    (rings, reliefs)
}

/// Whether a spoke keeps its clearances. Where it lies within its own land, it adds no copper.
fn is_unhindered(spoke: &Spoke, _land: &Solid, site: Site, gauge: Gauge) -> bool {
    let Site { board, scene, rules, .. } = site;
    let line = [spoke.root, spoke.tip];
    let near = scene.index.find(Bounds::around(line).grown(rules.reach() + spoke.width));
    near.map(|place| &scene.things[place]).all(|thing| match rules.treatment(thing) {
        Treatment::Clear(gap) => {
            let (solid, gap) = footprint(board, thing, gap);
            solid.gap_to(&line, gap + gauge.inset).is_none()
        }
        Treatment::Flood | Treatment::Thermal(_) => true,
    })
}

/// A spoke stays if it ends where the pen may go, or on a spoke of another pad.
fn keep_landed(reliefs: &mut [Relief], core: &Locator, _site: Site) {
    let all: Vec<(usize, Spoke)> =
        reliefs.iter().flat_map(|relief| relief.spokes.iter().map(|&spoke| (relief.thing, spoke))).collect();
    let index = Index::of(all.iter().map(|(_, spoke)| spoke.bounds()));
    for relief in reliefs {
        let meets_another = |spoke: &Spoke| {
            let mut others = index.find(Bounds::at(spoke.tip)).map(|other| &all[other]);
            others.any(|(pad, other)| *pad != relief.thing && other.holds(spoke.tip) && !other.runs_with(spoke))
        };
        relief.spokes.retain(|spoke| core.piece_at(spoke.tip).is_some() || meets_another(spoke));
    }
}

/// For each piece, whether a spoke ends in it or it meets copper of its net.
fn touched(core: &Area, locator: &Locator, reliefs: &[Relief], site: Site, gauge: Gauge) -> Vec<bool> {
    let Site { board, scene, rules, .. } = site;
    let mut touched = vec![false; core.polygons().len()];
    let is_own = |place: &usize| scene.things[*place].net == rules.zone.net && scene.things[*place].conducts(board);
    let own = scene.index.find(gauge.window).filter(is_own).map(|place| scene.things[place].solid.anchor());
    let tips = reliefs.iter().flat_map(|relief| &relief.spokes).map(|spoke| spoke.tip);
    for piece in own.chain(tips).filter_map(|point| locator.piece_at(point)) {
        touched[piece] = true;
    }
    let meets_own = |line: &[Point]| {
        let mut near = scene.index.find(Bounds::around(line.iter().copied()).grown(REACH)).filter(is_own);
        near.any(|place| scene.things[place].solid.gap_to(line, REACH).is_some())
    };
    for (piece, is_touched) in core.polygons().iter().zip(&mut touched) {
        *is_touched = *is_touched || piece.rings().iter().flat_map(|ring| stretches(ring)).any(|line| meets_own(&line));
    }
    touched
}

const REACH: Nm = UM;
