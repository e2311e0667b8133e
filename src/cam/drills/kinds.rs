//! What each hole is for, where no file says so.

use std::cell::LazyCell;

use crate::board::{Function, Hole, HoleKind};
use crate::cam::fileset::FileSet;
use crate::cam::{Drill, Object, ROUNDING, Usage};
use crate::geometry::{Body, Bounds, Index, MM, Nm, Sheet, UM};

/// Where no file says so, a plated hole up to this size is a via.
const LARGEST_VIA: Nm = 500 * UM;
/// Mouse bites are at most this wide, and their walls at most this far apart.
const LARGEST_BITE: Nm = MM;
const WIDEST_WEB: Nm = 600 * UM;

struct Copper<'a> {
    objects: Vec<&'a Object>,
    sheet: Sheet,
}

impl<'a> Copper<'a> {
    fn of(objects: Vec<&'a Object>) -> Self {
        Self { sheet: Sheet::new(objects.iter().map(|object| &object.figure)), objects }
    }

    fn under(&self, hole: &Hole) -> impl Iterator<Item = &'a Object> {
        self.sheet.around(&Body::point(hole.center()), 0.0, |_| true).into_iter().map(|met| self.objects[met.0])
    }
}

/// `unstated` lists the drills that no attribute describes.
pub fn settle(set: &mut FileSet, unstated: &[usize]) {
    if unstated.is_empty() {
        return;
    }
    let listed = set.netlist.as_ref().map_or(&[][..], |(netlist, ..)| &netlist.holes);
    let index = Index::of(listed.iter().map(|hole| Bounds::at(hole.center()).grown(2 * ROUNDING)));
    let copper = set.plots.iter().filter(|plot| matches!(plot.function, Function::Copper(_)));
    let objects: Vec<&Object> = copper.flat_map(|plot| &plot.objects).collect();
    let is_stated = |object: &&Object| matches!(object.label.usage, Usage::Via | Usage::Pin);
    let stated = LazyCell::new(|| Copper::of(objects.iter().copied().filter(is_stated).collect()));
    // Pours make this one costly, and only a hole of unknown plating needs it.
    let all = LazyCell::new(|| Copper::of(objects.clone()));
    for &number in unstated {
        let is_plated = !set.drills[number].guessed;
        let hole = &mut set.drills[number].hole;
        let known = index.sorted_in(Bounds::at(hole.center())).first().map(|&entry| listed[entry].kind);
        if let Some(kind) = known.filter(|kind| kind.is_plated() || !is_plated) {
            hole.kind = kind;
            continue;
        }
        let has_ring = |object: &Object| {
            let is_wider =
                || !object.is_pad() || object.figure.depth(hole.center()) > (hole.diameter / 2 + ROUNDING) as f64;
            object.label.usage != Usage::Washer && is_wider()
        };
        let is_via = match stated.under(hole).next() {
            Some(land) => land.label.usage == Usage::Via,
            None => hole.diameter <= LARGEST_VIA && !hole.is_slot(),
        };
        hole.kind = if !is_plated && !objects.is_empty() && !all.under(hole).any(has_ring) {
            HoleKind::Unplated
        } else if is_via {
            HoleKind::Via
        } else {
            HoleKind::Plated
        };
    }
}

/// Three or more small unplated holes in close file.
pub fn mark_mouse_bites(drills: &mut [Drill]) {
    let is_small = |hole: &Hole| hole.kind == HoleKind::Unplated && hole.diameter <= LARGEST_BITE && !hole.is_slot();
    let small = drills.iter().enumerate().filter(|(_, drill)| is_small(&drill.hole));
    let index = Index::new(small.clone().map(|(number, drill)| (Bounds::at(drill.hole.center()), number)));
    let row = |(_, Drill { hole, .. }): (usize, &Drill)| {
        let near = index.find(Bounds::at(hole.center()).grown(hole.diameter + WIDEST_WEB));
        near.filter(|&other| drills[other].hole.diameter == hole.diameter).take(8).collect::<Vec<usize>>()
    };
    let bites: Vec<usize> = small.map(row).filter(|row| row.len() >= 3).flatten().collect();
    bites.into_iter().for_each(|number| drills[number].label.usage = Usage::Breakout);
}
