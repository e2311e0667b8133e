//! Booleans on figures that keep their arcs: dark and clear artwork becomes dark artwork alone.

use rayon::prelude::*;

use super::arc_memory::ArcMemory;
use super::cover::{Grain, outline};
use super::{Area, Figure, Index, Operation, Region, Ring, UM};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Polarity {
    #[default]
    Dark,
    /// Erases what was drawn before it.
    Clear,
}

impl Polarity {
    pub fn inverted(self) -> Self {
        if self == Self::Dark { Self::Clear } else { Self::Dark }
    }
}

/// A boolean between two sets of figures.
pub fn combine<'a>(
    subject: impl IntoIterator<Item = &'a Figure>,
    operation: Operation,
    clip: impl IntoIterator<Item = &'a Figure>,
) -> Vec<Region> {
    let mut memory = ArcMemory::default();
    let (subject, clip) = (flatten(&mut memory, subject), flatten(&mut memory, clip));
    memory.regions(Area::boolean(&subject, operation, &clip))
}

fn flatten<'a>(memory: &mut ArcMemory, figures: impl IntoIterator<Item = &'a Figure>) -> Vec<Ring> {
    let mut rings = Vec::new();
    for region in figures.into_iter().flat_map(Figure::regions) {
        rings.extend(region.paths().map(|path| memory.flatten(path)));
    }
    rings
}

/// What is left of each figure once the later clear ones have erased it: `None` if it is untouched, so that a pad
/// stays a flash, and nothing for the clear figures themselves.
pub fn paint(figures: &[(&Figure, Polarity)]) -> Vec<Option<Vec<Region>>> {
    let clear = figures.iter().enumerate().filter(|(_, (_, polarity))| *polarity == Polarity::Clear);
    if clear.clone().next().is_none() {
        return vec![None; figures.len()];
    }
    let grain = Grain::of(figures.iter().flat_map(|(figure, _)| outline(figure)));
    let boxes = |order: usize| grain.cover(figures[order].0).into_iter();
    let erasers = Index::new(clear.flat_map(|(order, _)| boxes(order).map(move |bounds| (bounds, order))));
    let remains = |(order, &(figure, polarity)): (usize, &(&Figure, Polarity))| {
        if polarity == Polarity::Clear {
            return Some(Vec::new());
        }
        let mut later = erasers.sorted_in_any(boxes(order), |other| other > order);
        later.retain(|&other| !passes_by(figure, figures[other].0));
        if later.is_empty() {
            return None;
        }
        let mut memory = ArcMemory::default();
        let whole = Area::union_of(flatten(&mut memory, [figure]));
        let left = whole.minus(flatten(&mut memory, later.iter().map(|&other| figures[other].0)));
        // A bite of under a square micrometre is rounding.
        (whole.area() - left.area() > 1e6).then(|| memory.regions(left))
    };
    figures.par_iter().enumerate().map(remains).collect()
}

/// Whether a straight stroke plainly misses a pad, though their boxes meet.
fn passes_by(stroke: &Figure, pad: &Figure) -> bool {
    let (Figure::Stroke { path, width }, Figure::Flash { .. }) = (stroke, pad) else { return false };
    let bounds = pad.bounds();
    let reach = if pad.is_round() { bounds.width() as f64 } else { bounds.min.distance(bounds.max) } / 2.0;
    path.points().len() == 2 && path.distance(bounds.center()) > reach + (width / 2 + UM) as f64
}
