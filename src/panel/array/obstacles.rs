//! What breaking a board out must not harm: its parts, pads, tracks and holes.

use crate::board::{Component, Hole};
use crate::flat::Purpose;
use crate::geometry::{Bounds, Figure, Index, Nm, Point, Region};
use crate::panel::Finished;

/// In one board's own coordinates.
pub struct Obstacles {
    figures: Vec<Figure>,
    index: Index,
}

impl Obstacles {
    /// Pours are left out: they run along every edge, and a mouse bite stays outside them.
    pub fn new(Finished { board, flat }: &Finished) -> Self {
        let copper = flat.layers.iter().filter(|layer| layer.function.is_copper()).flat_map(|layer| &layer.features);
        let fragile = copper.filter(|feature| {
            matches!(feature.purpose, Purpose::Land(_)) || !matches!(feature.figure, Figure::Fill(_))
        });
        let cut_outs = board.profile.iter().flat_map(Region::holes).map(|hole| Region::solid(hole.clone()));
        let figures: Vec<Figure> = (fragile.map(|feature| feature.figure.clone()))
            .chain(board.holes.values().map(Hole::figure))
            .chain(cut_outs.chain(bodies(board).map(|(_, body)| body)).map(Figure::Fill))
            .collect();
        Self { index: Index::of(figures.iter().map(Figure::bounds)), figures }
    }

    pub fn are_clear_of(&self, point: Point, clearance: Nm) -> bool {
        let mut near = self.index.find(Bounds::at(point).grown(clearance));
        near.all(|number| -self.figures[number].depth(point) >= clearance as f64)
    }
}

/// Of every part that some variant may fit, so that the panel is the same for all.
pub fn bodies(board: &crate::board::Board) -> impl Iterator<Item = (&Component, Region)> {
    board.components.values().filter(|component| component.in_placement).flat_map(|component| {
        board.packages[component.package].body.iter().map(move |body| (component, body.transformed(&component.at)))
    })
}
