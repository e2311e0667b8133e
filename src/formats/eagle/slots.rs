//! Plated slots. Eagle drills only round holes, so libraries draw a slot for the router, over a pad.

use super::cuts::Cut;
use super::layers::{self, BOTTOM, Layers, TOP};
use super::marks;
use super::rules::DesignRules;
use crate::board::{Board, Demand, Drawing, NetId, Process, Side};
use crate::diagnostics::{Diagnostic, Warnings, counted};
use crate::formats::common::draft::Draft;
use crate::geometry::{Area, Bounds, Figure, Fit, Index, Region};

/// Lands cover at least this share of a plated slot.
const PLATED_SHARE: f64 = 0.75;

/// The lands on the top and on the bottom.
pub struct OuterLands([Face; 2]);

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
        Self(Side::BOTH.map(face))
    }

    /// On both sides, which makes it a plated slot.
    pub fn cover(&self, cut: &Cut) -> bool {
        !cut.opening.is_empty() && self.0.iter().all(|face| face.covers(cut))
    }

    /// Whether a whole land lies in the opening, which then is no waste.
    pub fn lie_in(&self, cut: &Cut) -> bool {
        let holds =
            |region: &Region, land: &Figure| land.bounds().corners().iter().all(|&corner| region.contains(corner));
        let mut near = self.0.iter().flat_map(|face| face.near(cut.bounds()));
        near.any(|(land, _)| cut.opening.iter().any(|region| holds(region, land)))
    }

    fn net_at(&self, slot: &Region) -> Option<NetId> {
        let middle = Figure::Fill(slot.clone()).inner_point();
        let deepest =
            self.0[0].near(slot.bounds()).max_by(|one, other| one.0.depth(middle).total_cmp(&other.0.depth(middle)));
        deepest.and_then(|(_, net)| *net)
    }
}

/// The drill files stay as Eagle writes them: a slot is routed with the outline, and has a plot that asks for plating.
pub fn plate(
    slots: Vec<Cut>,
    lands: &OuterLands,
    (layers, rules): (&Layers, &DesignRules),
    draft: &mut Draft,
    warnings: &mut Warnings,
) {
    let Some(first) = slots.first() else { return };
    let message = format!(
        "{} drawn in pads, and in no drill file: the outline has them, and the plot plated-cutouts asks for their plating",
        counted(slots.len(), "slot")
    );
    warnings.push(Diagnostic::warning("milling", message).counting(slots.len()).located(first.bounds().center()));
    draft.board.demands.insert(Demand::PlatedSlots);
    for slot in slots.into_iter().flat_map(|cut| cut.opening) {
        // Its wall is copper on every layer. Eagle gives it no inner land, so that planes of other nets would touch it.
        let (net, width) = (lands.net_at(&slot), slot.bounds().width().min(slot.bounds().height()));
        let ring = (rules.pad_rings[1].diameter(width, 0) - width) / 2;
        let inner = marks::covered(slot.outer().clone(), 2 * ring);
        for &number in &layers.stack {
            let regions = if [TOP, BOTTOM].contains(&number) { std::slice::from_ref(&slot) } else { &inner };
            for region in regions {
                draft.board.layers[layers.id(number)]
                    .draw(Drawing { net, ..Drawing::new(Figure::Fill(region.clone())) });
            }
        }
        let plot = draft.board.process_layer("plated-cutouts", Process::PlatedRout, None);
        plot.draw(Drawing::new(Figure::Fill(slot.clone())));
        draft.outline.cutouts.push(slot);
    }
}
