//! Stored fills that lie where their zone no longer may: in a keep-out, or beyond its outline.

use rayon::prelude::*;

use super::fill::Fill;
use crate::board::things::rings_of;
use crate::board::{Board, KeepoutKind};
use crate::diagnostics::Diagnostic;
use crate::geometry::{Area, Bounds, Index, Locator, MM, Nm, Point, Polygon, UM, sides, winding};

/// Released boards have overlaps that are shallower than this, or smaller than [`LEAST_AREA`].
const LEAST_DEPTH: Nm = 200 * UM;
const LEAST_AREA: f64 = SQUARE_MM;
const SQUARE_MM: f64 = (MM * MM) as f64;
const TOLERANCE: Nm = 10 * UM;

pub fn find(board: &Board, fills: &[Fill]) -> Vec<Diagnostic> {
    let stored =
        fills.par_iter().filter(|fill| !fill.fresh && !board.zones[fill.zone].teardrop && !fill.area.is_empty());
    stored.flat_map_iter(|fill| of_fill(board, fill)).collect()
}

fn of_fill(board: &Board, fill: &Fill) -> Vec<Diagnostic> {
    let (mut faults, bounds) = (Vec::new(), fill.area.bounds());
    let outline = rings_of(&board.zones[fill.zone].outline);
    if !outline.is_empty() {
        let outside = Area::union_of([bounds.grown(2 * LEAST_DEPTH).corners().to_vec()]).minus(outline);
        if let Some((area, pieces, at)) = overlap(&fill.area, &outside) {
            faults.push(
                fill.stale(board, None, at, &format!("has {area:.1} mm² beyond the zone's outline")).in_places(pieces),
            );
        }
    }
    for keepout in &board.keepouts {
        let is_near = keepout.outline.iter().any(|region| region.bounds().overlaps(bounds));
        if is_near
            && keepout.bans.contains(&KeepoutKind::Pours)
            && keepout.layers.contains(&fill.layer)
            && let Some((area, pieces, at)) = overlap(&fill.area, &Area::union_of(rings_of(&keepout.outline)))
        {
            let name = if keepout.name.is_empty() {
                "a keep-out".to_owned()
            } else {
                format!("the keep-out \"{}\"", keepout.name)
            };
            faults.push(fill.stale(board, None, at, &format!("covers {area:.1} mm² of {name}")).in_places(pieces));
        }
    }
    faults
}

/// In mm², the copper that reaches well into a banned area; a point of each piece, and one of the largest.
fn overlap(copper: &Area, banned: &Area) -> Option<(f64, Vec<Point>, Point)> {
    let core = banned.offset(-LEAST_DEPTH, TOLERANCE);
    if !may_meet(copper, &core) {
        return None;
    }
    let mut pieces = copper.within(banned.rings()).into_polygons();
    pieces.retain(|piece| !core.within(piece.rings()).is_empty());
    let area: f64 = pieces.iter().map(Polygon::area).sum();
    let largest = pieces.iter().max_by(|a, b| a.area().total_cmp(&b.area()))?;
    (area > LEAST_AREA)
        .then(|| (area / SQUARE_MM, pieces.iter().map(Polygon::interior_point).collect(), largest.interior_point()))
}

/// Spares a sound fill, which may have a million vertices, the boolean.
fn may_meet(copper: &Area, core: &Area) -> bool {
    if core.is_empty() {
        return false;
    }
    let boxes = |area| Area::rings(area).flat_map(|ring| sides(ring)).map(|(from, to)| Bounds::around([from, to]));
    let (edges, inside) = (Index::of(boxes(core)), Locator::new(core));
    let is_in_copper = |point: Point| copper.rings().map(|ring| winding(ring, point)).sum::<i32>() != 0;
    boxes(copper).any(|edge| edges.find(edge).next().is_some())
        || copper.polygons().iter().any(|piece| inside.piece_at(piece.rings()[0][0]).is_some())
        || core.rings().any(|ring| is_in_copper(ring[0]))
}
