//! Plated slots. Eagle drills only round holes, so libraries draw a slot for the router, over a pad.

use super::cuts::Cut;
use super::layers::{self, Layers};
use crate::board::{Board, Demand, Drawing, NetId, Process, Side};
use crate::diagnostics::{Diagnostic, Warnings, counted};
use crate::formats::common::draft::Draft;
use crate::geometry::{Area, Bounds, Figure, Fit, Index, MM, Nm, Point, Region};

/// Lands cover at least this share of a plated slot.
const PLATED_SHARE: f64 = 0.75;
/// A wider opening is a window, even if it cuts into holes.
const WIDEST_SLOT: Nm = 5 * MM;

/// The lands on the top and on the bottom, and their holes.
pub struct OuterLands {
    faces: [Face; 2],
    /// The plated holes, as middle and diameter.
    drills: Vec<(Point, Nm)>,
    drill_index: Index,
}

struct Face {
    lands: Vec<(Figure, Option<NetId>)>,
    index: Index,
}

impl Face {
    fn near(&self, window: Bounds) -> impl Iterator<Item = &(Figure, Option<NetId>)> {
        self.index.sorted_in(window).into_iter().map(|place| &self.lands[place])
    }

    fn covers(&self, cut: &Cut) -> bool {
        let near = || self.near(cut.bounds()).map(|(land, _)| land);
        let least = PLATED_SHARE * cut.opening.iter().map(Region::area).sum::<f64>();
        // This spares the board's outline a boolean with all of its pads.
        let room: f64 = near().map(Figure::bounds).map(|own| own.width() as f64 * own.height() as f64).sum();
        room >= least && Area::of(&cut.opening).within(near().flat_map(|land| land.rings(0, Fit::FINE))).area() >= least
    }
}

impl OuterLands {
    pub fn of(board: &Board, layers: &Layers) -> Self {
        let face = |side: Side| {
            let layer = layers.id(layers::surface(side));
            let lands: Vec<_> =
                board.pads.values().filter_map(|pad| Some((board.land(pad, layer)?, pad.net))).collect();
            Face { index: Index::of(lands.iter().map(|(land, _)| land.bounds())), lands }
        };
        let plated = board.holes.values().filter(|hole| hole.kind.is_plated());
        let drills: Vec<_> = plated.map(|hole| (hole.center(), hole.diameter)).collect();
        let drill_index = Index::of(drills.iter().map(|&(middle, _)| Bounds::at(middle)));
        Self { faces: Side::BOTH.map(face), drills, drill_index }
    }

    /// It is if lands cover it on both sides, or if it would otherwise take the plating out of a hole.
    pub fn is_plated(&self, cut: &Cut) -> bool {
        let bounds = cut.bounds();
        let swallows =
            |&(middle, drill): &(Point, Nm)| cut.opening.iter().any(|own| own.depth(middle) >= (drill / 4) as f64);
        let has_drill = || self.drill_index.find(bounds).any(|place| swallows(&self.drills[place]));
        !cut.opening.is_empty()
            && (self.faces.iter().all(|face| face.covers(cut))
                || (bounds.width().min(bounds.height()) <= WIDEST_SLOT && has_drill() && !self.lie_in(cut)))
    }

    /// Whether a whole land lies in the opening, which then is no waste.
    pub fn lie_in(&self, cut: &Cut) -> bool {
        let holds =
            |region: &Region, land: &Figure| land.bounds().corners().iter().all(|&corner| region.contains(corner));
        let mut near = self.faces.iter().flat_map(|face| face.near(cut.bounds()));
        near.any(|(land, _)| cut.opening.iter().any(|region| holds(region, land)))
    }

    fn net_at(&self, slot: &Region) -> Option<NetId> {
        let middle = Figure::Fill(slot.clone()).inner_point();
        let deepest = self.faces[0]
            .near(slot.bounds())
            .max_by(|one, other| one.0.depth(middle).total_cmp(&other.0.depth(middle)));
        deepest.and_then(|(_, net)| *net)
    }
}

/// The drill files stay as Eagle writes them: a slot is routed with the outline, and has a plot that asks for plating.
pub fn plate(slots: Vec<Cut>, lands: &OuterLands, layers: &Layers, draft: &mut Draft, warnings: &mut Warnings) {
    let Some(first) = slots.first() else { return };
    let message = format!(
        "{} drawn in pads, and in no drill file: the outline has them, and the plot plated-cutouts asks for their plating",
        counted(slots.len(), "slot")
    );
    let places = slots.iter().map(|slot| slot.bounds().center());
    warnings.push(Diagnostic::warning("milling", message).in_places(places).located(first.bounds().center()));
    draft.board.demands.insert(Demand::PlatedSlots);
    for slot in slots.into_iter().flat_map(|cut| cut.opening) {
        // Its wall is copper on every layer, which Eagle does not know: planes of other nets would touch it.
        let wall = Drawing { net: lands.net_at(&slot), ..Drawing::new(Figure::Fill(slot.clone())) };
        for &number in &layers.stack {
            draft.board.layers[layers.id(number)].draw(wall.clone());
        }
        let plot = draft.board.process_layer("plated-cutouts", Process::PlatedRout, None);
        plot.draw(Drawing::new(Figure::Fill(slot.clone())));
        draft.outline.cutouts.push(slot);
    }
}
