//! What changed between two designs, and what must be remade.

mod align;
mod amend;
mod artwork;
mod components;
mod fiducials;
mod holes;
mod listing;
mod names;
mod nets;
mod pairing;
pub mod plotted;
mod properties;
mod remake;
mod snapshot;
mod stackup;
mod stock;
mod tiles;

pub use align::alignment;
pub use amend::{Hints, amend, carry};
pub use artwork::{LayerChange, Plot};
pub use components::{ComponentChange, Fate, PartVersion};
pub use holes::HoleChange;
pub use listing::Listing;
pub use names::Spelling;
pub use nets::NetChange;
pub use remake::{Reorder, Rework, Tool, Verdict};
pub use stackup::StackupChange;
pub use stock::{Pieces, Stock};

use self::plotted::{DrillAllowance, Fault};
use self::snapshot::Snapshot;
use crate::assembly::Foil;
use crate::geometry::{Nm, UM};
use crate::panel::Panel;

/// Places and sizes this close are the same: a file in inches with four decimals is good to 1.3 µm each way.
const TOLERANCE: Nm = 3 * UM;

/// All that differs. Places are in the coordinates that the two panels share.
pub struct Changes<'a> {
    pub components: Vec<ComponentChange>,
    pub nets: Vec<NetChange>,
    /// Sought only where a design is known by its fab files.
    pub faults: Vec<Fault>,
    /// Beyond the allowances.
    pub holes: Vec<HoleChange>,
    pub drill_allowances: Vec<DrillAllowance>,
    pub stackup: Vec<StackupChange>,
    pub fiducials_differ: bool,
    /// Every plot of either design, changed or not; the outline is the last, if it is compared.
    pub layers: Vec<LayerChange<'a>>,
    /// What one of the designs cannot hold, in words.
    pub not_compared: Vec<String>,
    pub compares_parts: bool,
    pub compares_purchases: bool,
    pub compares_fixture: bool,
    pub compares_stackup: bool,
    pub spelling: Spelling,
}

impl Changes<'_> {
    pub fn is_empty(&self) -> bool {
        !self.exceed_allowances() && self.allowances().is_empty()
    }

    pub fn exceed_allowances(&self) -> bool {
        let lists = [self.components.len(), self.nets.len(), self.faults.len(), self.holes.len(), self.stackup.len()];
        lists != [0; 5] || self.fiducials_differ || self.layers.iter().any(LayerChange::differs)
    }

    /// A new name alone connects nothing differently.
    pub fn rewire(&self) -> bool {
        !self.faults.is_empty() || self.nets.iter().any(|net| net.gained.len() + net.lost.len() > 0)
    }

    /// Each layer or kind of hole that has one, and its allowance in words.
    pub fn allowances(&self) -> Vec<(String, String)> {
        let layers = self.layers.iter().filter_map(|layer| Some((layer.plot.to_string(), layer.growth?.to_string())));
        layers.chain(self.drill_allowances.iter().map(|holes| (holes.kind.to_owned(), holes.to_string()))).collect()
    }
}

/// One of the two designs.
pub struct Version<'a> {
    pub panel: &'a Panel,
    /// Paste is compared as the stencil that it gives.
    pub foil: Foil<'a>,
}

/// Compares two designs where they lie; [`alignment`] says where to lay the old one first.
pub fn compare<'a>(versions: &[Version<'a>; 2], spelling: Spelling) -> Changes<'a> {
    let [old, new] = [versions[0].panel, versions[1].panel];
    let listed = || {
        let (before, after) = (Snapshot::of(old), Snapshot::of(new));
        let pairs = components::pair(&before, &after, spelling);
        Changes {
            components: components::compare(&before, &after, &pairs, spelling),
            nets: nets::compare(&before, &after, &pairs, spelling),
            holes: holes::compare(old, new, spelling),
            fiducials_differ: fiducials::differ(old, new, spelling),
            stackup: stackup::compare(old, new, spelling),
            faults: Vec::new(),
            drill_allowances: Vec::new(),
            layers: Vec::new(),
            not_compared: Vec::new(),
            compares_parts: true,
            compares_purchases: true,
            compares_fixture: true,
            compares_stackup: true,
            spelling,
        }
    };
    let (mut changes, mut layers) = rayon::join(listed, || artwork::compare(versions));
    // A title block that only one of the two is read with is no change.
    let lacks_margins = [old, new].map(|panel| panel.designs().any(|(_, design)| design.board.lacks_margins));
    if lacks_margins[0] != lacks_margins[1] {
        let board = artwork::material([old, new]);
        layers = layers.into_iter().map(|layer| layer.within(&board)).collect();
        changes.not_compared.push(artwork::BESIDE_THE_BOARD.to_owned());
    }
    Changes { layers, ..changes }
}
