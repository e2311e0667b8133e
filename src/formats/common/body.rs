//! A part's body, from the lines that its library draws.

use crate::board::Pin;
use crate::geometry::{Bounds, Edge, Figure, Nm, Path, Region, UM, chain, nest};

/// The gap that libraries leave between the lines of one outline.
pub const REACH: Nm = 20 * UM;

/// The middle of a stroke, or the border of anything else.
pub fn paths(figure: &Figure) -> Vec<Path> {
    match figure {
        Figure::Stroke { path, .. } => vec![path.clone()],
        figure => figure.regions().iter().flat_map(Region::paths).cloned().collect(),
    }
}

/// The closed paths that the lines form, and the open ones.
pub fn joined(paths: &[Path]) -> (Vec<Path>, Vec<Path>) {
    let chained = chain(&paths.iter().flat_map(Path::edges).collect::<Vec<Edge>>(), REACH);
    (chained.closed, chained.open)
}

/// Fabrication drawings also hold pin-1 marks, leads and symbols. Closed outlines count if they span most of the
/// drawing, and else the box around it does; a drawing far smaller than the pins' spread is only a mark.
pub fn drawn_body(drawing: &[Path], pins: &[Pin]) -> Option<Vec<Region>> {
    let size = |bounds: Bounds| if bounds.is_empty() { 0.0 } else { bounds.width() as f64 * bounds.height() as f64 };
    let all: Bounds = drawing.iter().map(Path::bounds).collect();
    if size(all) <= 0.1 * size(pins.iter().map(|pin| pin.land.bounds()).collect()) {
        return None;
    }
    let closed: Vec<Region> =
        nest(joined(drawing).0).iter().map(|region| Region::solid(region.outer().clone())).collect();
    let largest = closed.first().filter(|largest| size(largest.bounds()) >= 0.7 * size(all));
    Some(vec![largest.cloned().unwrap_or_else(|| Region::polygon(all.corners()))])
}
