//! Removes the pieces of fresh fills that reach no pad, on whatever layer.

use std::collections::BTreeSet;

use super::connectivity::Connectivity;
use super::contact::Piece;
use super::fill::{Fill, zone_name};
use crate::board::{Board, Islands, LayerId, ZoneId};
use crate::diagnostics::{Diagnostic, Warnings};
use crate::geometry::{Bounds, Polygon};

/// Where a piece was.
pub struct Removed {
    zone: ZoneId,
    layer: LayerId,
    bounds: Bounds,
}

impl Removed {
    pub fn frees_room_for(&self, fill: &Fill, board: &Board) -> bool {
        let (own, other) = (&board.zones[self.zone], &board.zones[fill.zone]);
        (fill.fresh && fill.layer == self.layer && other.net != own.net && other.rank() < own.rank())
            && other.bounds().overlaps(self.bounds)
    }
}

pub fn remove(board: &Board, fills: &mut [Fill], connectivity: &Connectivity, warnings: &mut Warnings) -> Vec<Removed> {
    let mut removed = Vec::new();
    let live: BTreeSet<_> = connectivity.pads.values().map(|&pad| connectivity.group(pad)).collect();
    let is_live = |sheet, polygon| live.contains(&connectivity.group(connectivity.piece(Piece { sheet, polygon })));
    let has_live =
        |&(sheet, fill): &(usize, &Fill)| (0..fill.area.polygons().len()).any(|polygon| is_live(sheet, polygon));
    let reached: BTreeSet<ZoneId> = fills.iter().enumerate().filter(has_live).map(|(_, fill)| fill.zone).collect();
    for (sheet, fill) in fills.iter_mut().enumerate() {
        let zone = &board.zones[fill.zone];
        if !fill.fresh || zone.net.is_none() || zone.teardrop || !board.layers[fill.layer].function.is_copper() {
            continue;
        }
        // A zone that is all islands was drawn to float.
        if !reached.contains(&fill.zone) {
            if !fill.area.is_empty() && !matches!(zone.style.islands, Islands::Keep | Islands::RemoveUntouched) {
                let name = zone_name(board, fill.zone);
                warnings.push(
                    Diagnostic::warning("floating-zone", format_args!("{name} reaches no pad; it is kept whole"))
                        .of_nets(board.net_name(zone.net)),
                );
            }
            continue;
        }
        let stays = |(place, polygon): &(usize, Polygon)| match zone.style.islands {
            _ if is_live(sheet, *place) => true,
            // The pour itself has left out what is untouched.
            Islands::Keep | Islands::RemoveUntouched => true,
            Islands::Remove => false,
            Islands::RemoveBelow(least) => polygon.area() >= least,
        };
        let pieces = std::mem::take(&mut fill.area).into_polygons().into_iter().enumerate();
        let (kept, gone): (Vec<_>, Vec<_>) = pieces.partition(stays);
        fill.area = kept.into_iter().map(|(_, polygon)| polygon).collect();
        removed.extend(gone.iter().map(|(_, island)| Removed {
            zone: fill.zone,
            layer: fill.layer,
            bounds: island.bounds(),
        }));
    }
    removed
}
