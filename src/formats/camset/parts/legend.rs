//! A part's outline as the legend draws it.

use super::claims::Part;
use super::lands::SAME_PLACE;
use crate::board::{Board, Function, Side};
use crate::geometry::{Bounds, Edge, Index, MM, Nm, Point};

/// Letters have no longer strokes.
const SHORTEST_LINE: Nm = 3 * MM / 2;
/// A body stands out from its lands by so much at most, or by their length.
const OVERHANG: Nm = 3 * MM;

pub struct Legend {
    lines: Vec<(Side, [Point; 2])>,
    index: Index,
}

impl Legend {
    pub fn of(board: &Board) -> Self {
        let mut lines = Vec::new();
        for layer in board.layers.values() {
            let Function::Legend(side) = layer.function else { continue };
            let is_long = |edge: &Edge| edge.length() >= SHORTEST_LINE as f64;
            lines.extend(layer.lines().filter(is_long).map(|edge| (side, [edge.start(), edge.end()])));
        }
        Self { index: Index::of(lines.iter().map(|(_, ends)| Bounds::around(*ends))), lines }
    }

    /// In the package's frame: the smallest box that two like lines span, which face each other across the lands' middle.
    pub fn outline(&self, part: &Part, lands: Bounds) -> Option<Bounds> {
        /// Of the lines around one part.
        const MOST: usize = 100;
        let (room, to_package) = (lands.grown(OVERHANG), part.at.inverse());
        let near = self.index.sorted_in(part.at.around(room)).into_iter().map(|line| self.lines[line]);
        let near = near
            .filter(|(side, _)| *side == part.side)
            .map(|(_, ends)| Bounds::around(ends.map(|end| to_package.apply(end))));
        let is_straight = |line: &Bounds| line.width().min(line.height()) <= SAME_PLACE && room.encloses(*line);
        let lines: Vec<Bounds> = near.filter(is_straight).take(MOST).collect();
        let spanned = |(one, other): (&Bounds, &Bounds)| {
            let (both, is_level) = (one.union(*other), one.width() > one.height());
            let length = |line: Bounds| if is_level { line.width() } else { line.height() };
            let are_alike = length(both) <= length(*one).min(length(*other)) + SAME_PLACE;
            let is_centered = both.center().distance(lands.center()) <= (2 * SAME_PLACE) as f64;
            if are_alike && is_centered && both.width().min(both.height()) > SAME_PLACE { Some(both) } else { None }
        };
        let pairs =
            lines.iter().enumerate().flat_map(|(place, one)| lines[place + 1..].iter().map(move |other| (one, other)));
        pairs.filter_map(spanned).min_by_key(|both| both.width() + both.height())
    }
}
