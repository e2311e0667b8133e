//! Hatched fill: a grid of windows, cut while the fill is shrunk.

use super::outline::{Ground, smoothed};
use super::site::{Gauge, Site};
use super::thermal::Relief;
use crate::board::things::{Kind, rings_of};
use crate::board::{Board, Hatch, HatchLayout, LayerId, Smoothing, Zone};
use crate::geometry::{Area, Bounds, Figure, Fit, Nm, Point, Polygon, Ring, Transform, UM, clipped, winding};

/// In the windows of all zones on all layers.
pub const MAX_VERTICES: f64 = 1e7;
/// A window is written with its first vertex again, and with both ends of a cut-in.
const CLOSING_VERTICES: usize = 3;
/// Windows in the box around a fill are cut even where it is empty, at about this share of the cost.
const EMPTY_SHARE: f64 = 0.25;

fn pitch(hatch: &Hatch, zone: &Zone) -> Nm {
    hatch.line.max(zone.style.min_width + UM) + hatch.gap
}

/// About how many vertices the windows of a zone have on a layer.
pub fn vertex_count(board: &Board, zone: &Zone, layer: LayerId) -> f64 {
    let Some(hatch) = &zone.style.hatch else { return 0.0 };
    let profile = if board.layers[layer].function.is_copper() { rings_of(&board.profile) } else { Vec::new() };
    let ground = Ground::new(board, zone, &[], &profile).area;
    if ground.is_empty() {
        return 0.0;
    }
    let (pitch, side) = (pitch(hatch, zone), hatch.gap + zone.style.min_width);
    let bounds = gridded(&ground, pitch);
    let area = ground.area().max(EMPTY_SHARE * bounds.width() as f64 * bounds.height() as f64);
    let each = window(hatch, zone, side, board.rules.tolerance).len() + CLOSING_VERTICES;
    area / pitch as f64 / pitch as f64 * each as f64
}

/// The box in which a window may begin that reaches the fill, however the grid is moved and turned.
fn gridded(fill: &Area, pitch: Nm) -> Bounds {
    fill.bounds().grown(3 * pitch)
}

pub fn hatched(core: &Area, hatch: &Hatch, reliefs: &[Relief], site: Site, gauge: Gauge) -> Area {
    let zone = site.rules.zone;
    let min_width = zone.style.min_width;
    let fit = Fit::On(gauge.tolerance);
    let (rim, inside_outline) = match hatch.layout {
        HatchLayout::FromCorner => ((hatch.border - min_width).max(0), hatch.border),
        HatchLayout::Ruled => (UM, 0),
        HatchLayout::FromOrigin => ((hatch.line - min_width).max(2 * gauge.tolerance), min_width),
    };
    let mut solid = core.surroundings(gauge.frame(), rim, fit);
    solid.extend(Area::union_of(rings_of(&zone.outline)).surroundings(gauge.frame(), inside_outline, fit));
    if hatch.layout == HatchLayout::FromCorner {
        solid.extend(aprons(hatch, site, gauge));
    }
    // Growing the fill back takes the minimum width off each window.
    let side = hatch.gap + min_width;
    let smallest = side as f64 * side as f64 * hatch.min_window;
    let mut windows = Area::carve(grid(core, hatch, site, side, gauge.tolerance), solid).into_polygons();
    windows.retain(|window| window.area() >= smallest);
    if hatch.layout == HatchLayout::FromOrigin {
        windows.retain(|window| !strands_something(window, site));
        let open = windows.into_iter().flat_map(Polygon::into_rings).collect();
        windows = Area::carve(open, collars(reliefs, site, gauge)).into_polygons();
    }
    Area::carve(core.rings().cloned().collect(), windows.into_iter().flat_map(Polygon::into_rings).collect())
}

/// One window, from its upper left corner.
fn window(hatch: &Hatch, zone: &Zone, side: Nm, tolerance: Nm) -> Ring {
    let size = |corner: Nm| (corner + zone.style.min_width / 2).min(hatch.gap / 2);
    let smoothing = match hatch.smoothing {
        Smoothing::None => Smoothing::None,
        Smoothing::Chamfer(corner) => Smoothing::Chamfer(size(corner)),
        Smoothing::Fillet(corner) => Smoothing::Fillet(size(corner)),
    };
    smoothed(&Bounds { min: Point::new(0, -side), max: Point::new(side, 0) }.corners(), smoothing, tolerance)
}

/// The windows over the fill, before they are cut to it.
fn grid(core: &Area, hatch: &Hatch, Site { rules, .. }: Site, side: Nm, tolerance: Nm) -> Vec<Ring> {
    if core.is_empty() {
        return Vec::new();
    }
    let zone = rules.zone;
    let window = window(hatch, zone, side, tolerance);
    let (back, pitch) = (Transform::turning(hatch.angle).inverse(), pitch(hatch, zone));
    let offset = zone.hatch_offsets.iter().find(|(layer, _)| *layer == rules.layer).map_or(Point::ORIGIN, |own| own.1);
    let at = Transform::new(Point::new(offset.x % pitch, offset.y % pitch), hatch.angle, false);
    let Bounds { min, max } = Bounds::around(core.rings().flatten().map(|&point| back.apply(point)));
    let first = |from: Nm| if hatch.layout == HatchLayout::FromCorner { from } else { from - from % pitch - pitch };
    // Under a slanted grid, a long and narrow fill takes only a few rows of each column.
    let wanted = gridded(core, pitch).corners().map(|corner| back.apply(corner));
    let whole = Bounds::around(wanted);
    let mut windows = Vec::new();
    for x in (first(min.x)..=max.x).step_by(pitch as usize) {
        let column = Bounds { min: Point::new(x, whole.min.y), max: Point::new(x + pitch, whole.max.y) };
        let Some(rows) = clipped(&wanted, column).map(Bounds::around) else { continue };
        // Rows run downwards.
        let top = first(-max.y);
        let skipped = (-rows.max.y - top).max(0) / pitch;
        for down in (top + skipped * pitch..=-min.y.max(rows.min.y)).step_by(pitch as usize) {
            windows.push(window.iter().map(|&point| at.apply(Point::new(x, -down) + point)).collect());
        }
    }
    windows
}

/// Whether a window holds a whole antipad, relief or via, whose copper would hang in it.
fn strands_something(window: &Polygon, Site { board, scene, rules, .. }: Site) -> bool {
    let [outline] = window.rings() else { return true };
    let near = scene.index.find(window.bounds()).map(|place| &scene.things[place]);
    let mut vias = near.filter(|thing| thing.kind == Kind::Land && thing.is_via(board) && thing.net == rules.zone.net);
    let border: Ring = outline.iter().chain(outline.first()).copied().collect();
    vias.any(|via| winding(outline, via.solid.anchor()) != 0 && via.solid.gap_to(&border, 0).is_none())
}

/// Solid copper around each relief, for its spokes to end in.
fn collars(reliefs: &[Relief], site: Site, gauge: Gauge) -> Vec<Ring> {
    let collar = |relief: &Relief| {
        let width = relief.spokes.first().map_or(0, |spoke| spoke.width);
        let reach = relief.rule.gap + width - 2 * gauge.inset;
        site.scene.things[relief.thing].solid.swollen(reach, gauge.tolerance, gauge.window)
    };
    reliefs.iter().flat_map(collar).collect()
}

/// Solid copper around the zone's own pads and vias, too wide for any to be left alone in a window.
fn aprons(hatch: &Hatch, Site { board, scene, rules, .. }: Site, gauge: Gauge) -> Vec<Ring> {
    let (zone, radius) = (rules.zone, hatch.gap * 10 / 19);
    let things = scene.index.sorted_in(gauge.window).into_iter().map(|place| &scene.things[place]);
    let mut rings = Vec::new();
    for thing in things.filter(|thing| thing.net.is_some() && thing.net == zone.net) {
        let bounds = match (thing.kind, thing.figure) {
            (Kind::Land, Some(Figure::Flash { shape, .. })) => shape.bounds(),
            (Kind::Hole(None), _) => thing.solid.bounds(),
            _ => continue,
        };
        let half = bounds.width().min(bounds.height()) / 2;
        let drill = thing.hole.map_or(0, |hole| board.holes[hole].diameter);
        let margin = radius.max(drill / 2 + hatch.border) - half;
        // Spokes end on the rim of a pad's gap, which needs no apron.
        let spared = if thing.is_via(board) { 0 } else { (hatch.line - zone.style.min_width).max(0) / 2 };
        rings.extend(thing.solid.swollen((margin - spared).max(0), gauge.tolerance, gauge.window));
    }
    rings
}
