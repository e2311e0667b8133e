//! The cut-outs of a profile whose walls are plated.

use super::{Board, Function, Layer, Process};
use crate::geometry::{Bounds, Index, Nm, UM};

/// A cut-out comes through a boolean on its way into the profile.
const ROUNDING: Nm = 5 * UM;

pub struct PlatedCutouts {
    boxes: Vec<Bounds>,
    index: Index,
}

impl Board {
    pub fn plated_cutouts(&self) -> PlatedCutouts {
        let is_plated =
            |layer: &&Layer| matches!(layer.function, Function::Process { process: Process::PlatedRout, .. });
        let drawings = self.layers.values().filter(is_plated).flat_map(Layer::drawings);
        let boxes: Vec<Bounds> = drawings.map(|drawing| drawing.figure.bounds().grown(ROUNDING)).collect();
        PlatedCutouts { index: Index::of(boxes.iter().copied()), boxes }
    }
}

impl PlatedCutouts {
    /// Whether the bounding box of one of them holds this one.
    pub fn hold(&self, bounds: Bounds) -> bool {
        self.index.find(bounds).any(|place| self.boxes[place].encloses(bounds))
    }
}
