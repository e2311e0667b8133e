//! The drawings on a layer for the router, sorted into those that hang together.

use crate::board::{Drawing, Item, Layer, Usage};
use crate::formats::common::body::{REACH, joined, paths};
use crate::geometry::{Bounds, Figure, Index, Nm, Operation, Path, Region, UM, combine, grouped};

/// A narrower wire is a line, and a wider one the track of a tool.
pub const NARROWEST_TOOL: Nm = 400 * UM;

pub struct Cut {
    pub drawings: Vec<Drawing>,
    /// What a router takes out; empty if the lines neither close nor have a tool's width.
    pub opening: Vec<Region>,
}

impl Cut {
    pub fn bounds(&self) -> Bounds {
        self.opening.iter().map(Region::bounds).collect()
    }
}

/// Takes all but the lettering off a layer.
pub fn take(layer: &mut Layer) -> Vec<Cut> {
    let drawings: Vec<Drawing> = layer.drawings().filter(|own| own.usage == Usage::Plain).cloned().collect();
    layer.items.retain(|item| matches!(item, Item::Drawing(own) if own.usage != Usage::Plain));
    let mut ends = Vec::new();
    for (place, drawing) in drawings.iter().enumerate() {
        if let Figure::Stroke { path, .. } = &drawing.figure {
            ends.extend([path.start(), path.end()].map(|end| (Bounds::at(end), place)));
        }
    }
    let index = Index::new(ends.iter().copied());
    let first_at = |end: Bounds| index.find(end.grown(REACH)).min();
    let (groups, count) =
        grouped(drawings.len(), ends.iter().filter_map(|&(end, place)| Some((place, first_at(end)?))));
    let mut sets = vec![Vec::new(); count];
    drawings.into_iter().zip(groups).for_each(|(drawing, group)| sets[group].push(drawing));
    sets.into_iter().map(|drawings| Cut { opening: opening(&drawings), drawings }).collect()
}

fn opening(drawings: &[Drawing]) -> Vec<Region> {
    let lines: Vec<Path> = drawings.iter().flat_map(|drawing| paths(&drawing.figure)).collect();
    let (closed, open) = joined(&lines);
    if open.is_empty() && !closed.is_empty() {
        return closed.into_iter().map(Region::solid).collect();
    }
    let is_tool = |drawing: &Drawing| matches!(drawing.figure, Figure::Stroke { width: NARROWEST_TOOL.., .. });
    if drawings.iter().all(is_tool) {
        return combine(drawings.iter().map(|drawing| &drawing.figure), Operation::Union, []);
    }
    Vec::new()
}
