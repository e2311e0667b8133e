//! Which objects of the films are the lands of one pad.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::openings;
use super::tracing::{Thing, Traced};
use crate::board::{Function, HoleKind, Side};
use crate::cam::fileset::FileSet;
use crate::cam::{CONCENTRIC, Drill, Name, Object, Plot, Usage};
use crate::geometry::{Bounds, Figure, Index, MM, Nm, Point, UM};

/// Around a via, more copper than this is a part's pad that the via stands in.
const WIDEST_VIA_RING: Nm = 600 * UM;
/// Around any hole, more is a pour.
const WIDEST_RING: Nm = 4 * MM;

/// A fill with more is a pour.
const MOST_VERTICES: usize = 1_000;

/// What becomes a pad.
pub struct Spot {
    pub at: Point,
    pub drill: Option<usize>,
    /// Plot and number of each object, on copper, mask and paste.
    pub objects: Vec<(usize, usize)>,
    /// The reference and pin that the netlist or the attributes give it.
    pub pin: Option<(Name, Name)>,
}

pub struct Spots {
    pub list: Vec<Spot>,
    /// For each plot and each of its objects.
    owners: Vec<Vec<Option<usize>>>,
    of_drill: Vec<Option<usize>>,
}

impl Spots {
    pub fn owner(&self, thing: Thing) -> Option<usize> {
        match thing {
            Thing::Object(plot, number) => self.owners[plot].get(number).copied().flatten(),
            Thing::Drill(number) => self.of_drill[number],
        }
    }

    pub fn add(&mut self, at: Point, drill: Option<usize>) -> usize {
        self.list.push(Spot { at, drill, objects: Vec::new(), pin: None });
        self.list.len() - 1
    }

    pub fn give(&mut self, spot: usize, plot: usize, number: usize) {
        let owners = &mut self.owners[plot];
        owners.resize(owners.len().max(number + 1), None);
        owners[number] = Some(spot);
        self.list[spot].objects.push((plot, number));
    }
}

impl Spot {
    /// By which its conductor is known.
    pub fn things(&self) -> impl Iterator<Item = Thing> {
        self.drill
            .map(Thing::Drill)
            .into_iter()
            .chain(self.objects.iter().map(|&(plot, number)| Thing::Object(plot, number)))
    }
}

/// A pad that is only an opening over a pour is given a land of its own there.
pub fn find(set: &mut FileSet, traced: &mut Traced) -> Spots {
    let owners = set.plots.iter().map(|plot| vec![None; plot.objects.len()]).collect();
    let mut spots = Spots { list: Vec::new(), owners, of_drill: vec![None; set.drills.len()] };
    add_drilled(set, &mut spots);
    for (side, number) in Side::BOTH.into_iter().zip([1, set.copper_count.max(2)]) {
        if let Some(copper) = set.plots.iter().position(|plot| plot.function == Function::Copper(number)) {
            openings::add_surface_pads(set, (side, copper), traced, &mut spots);
        }
    }
    // What the netlist or an attribute calls a pad is one, even under the mask or inside the board.
    let listed = traced.terminals.iter().flatten().filter_map(|thing| match *thing {
        Thing::Object(plot, number) if set.plots[plot].objects[number].is_pad() => Some((plot, number)),
        _ => None,
    });
    for (plot, number) in listed {
        if spots.owner(Thing::Object(plot, number)).is_none() {
            let spot = spots.add(set.plots[plot].objects[number].middle(), None);
            spots.give(spot, plot, number);
        }
    }
    for spot in &mut spots.list {
        let labels = spot.objects.iter().map(|&(plot, number)| &set.plots[plot].objects[number].label);
        spot.pin = labels.filter_map(|label| label.pin.clone()).min_by_key(|(_, pin)| pin.is_empty());
    }
    spots
}

/// Larger holes choose first, so that a screw's pad does not go to a stitching via in it.
fn add_drilled(set: &FileSet, spots: &mut Spots) {
    let copper: Vec<(&Plot, Index)> = (set.plots.par_iter().filter(|plot| plot.function.is_copper()))
        .map(|plot| {
            let lands = plot.objects.iter().enumerate().filter(|(_, object)| may_be_land(object));
            (plot, Index::new(lands.map(|(number, object)| (object.figure.bounds(), number))))
        })
        .collect();
    let mut drills: Vec<usize> =
        (0..set.drills.len()).filter(|&own| set.drills[own].hole.kind != HoleKind::BackDrill).collect();
    drills.sort_by_key(|&number| (Reverse(set.drills[number].hole.diameter), set.drills[number].hole.center()));
    for number in drills {
        let (drill, mut lands) = (&set.drills[number], Vec::new());
        for (layer, (plot, index)) in copper.iter().enumerate() {
            if plot.function.copper_number().is_some_and(|own| drill.hole.reaches(own)) {
                let near = index.sorted_in(Bounds::at(drill.hole.center()));
                let free = near.into_iter().filter(|&own| spots.owners[layer][own].is_none());
                let fitting: Vec<_> = free.filter_map(|own| Some((misfit(&plot.objects[own], drill)?, own))).collect();
                let Some(&(best, _)) = fitting.iter().min() else { continue };
                // A land may be flashed twice, or be made of several flashes.
                let is_part = |own: Misfit| {
                    own == best || (own.steps_off == 0 && !own.is_drawn && drill.hole.kind != HoleKind::Via)
                };
                lands.extend(fitting.iter().filter(|(own, _)| is_part(*own)).map(|&(_, own)| (layer, own)));
            }
        }
        if drill.hole.kind.is_plated() || !lands.is_empty() {
            let spot = spots.add(drill.hole.center(), Some(number));
            spots.of_drill[number] = Some(spot);
            lands.into_iter().for_each(|(layer, own)| spots.give(spot, layer, own));
        }
    }
}

fn may_be_land(object: &Object) -> bool {
    match &object.figure {
        Figure::Stroke { path, .. } => {
            path.points().len() <= 2 && !path.has_arcs() && object.label.usage != Usage::Conductor
        }
        Figure::Fill(_) => object.label.usage != Usage::Conductor && object.figure.vertex_count() <= MOST_VERTICES,
        Figure::Flash { .. } => true,
    }
}

/// The lower, the likelier an object is a hole's land.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    is_drawn: bool,
    steps_off: Nm,
    size: Nm,
}

/// `None` if the object cannot be the hole's land.
fn misfit(object: &Object, drill: &Drill) -> Option<Misfit> {
    let (hole, bounds) = (&drill.hole, object.figure.bounds());
    let (off, size) = (object.middle().distance(hole.center()), bounds.width().max(bounds.height()));
    let ring = (size - hole.path.bounds().width().max(hole.path.bounds().height()) - hole.diameter) / 2;
    let is_stated = matches!(object.label.usage, Usage::Via | Usage::Pin | Usage::Castellated | Usage::Washer);
    let is_flash = matches!(object.figure, Figure::Flash { .. });
    let fits = if is_stated {
        off <= CONCENTRIC || object.figure.depth(hole.center()) > 0.0
    } else if object.label.usage == Usage::Pad {
        // An exposed pad, with a via or a peg in it.
        false
    } else if hole.kind == HoleKind::Via {
        off <= CONCENTRIC && ring <= WIDEST_VIA_RING && (bounds.width() - bounds.height()).abs() < 50 * UM
    } else if hole.kind == HoleKind::Unplated || !is_flash {
        off <= CONCENTRIC && ring <= WIDEST_RING && (is_flash || bounds.width().min(bounds.height()) > hole.diameter)
    } else {
        off <= CONCENTRIC || object.figure.depth(hole.center()) > (hole.diameter / 4) as f64
    };
    fits.then_some(Misfit { is_drawn: !is_flash, steps_off: (off / CONCENTRIC) as Nm, size })
}
