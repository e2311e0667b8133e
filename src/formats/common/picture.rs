//! Figures in which a void cuts the one thing before it, and not the whole layer.

use crate::board::{Land, LayerId};
use crate::geometry::{
    Bounds, Edge, Figure, Operation, Polarity, Region, Shape, SharedShape, Transform, combine, round,
};

/// How far back a void looks for something to cut.
const LOOK_BACK: usize = 1_000;

#[derive(Default)]
pub struct Picture {
    instances: Vec<Instance>,
    /// Voids that cut nothing here: clearances and thermal reliefs, meant for a plane.
    pub reliefs: Vec<Figure>,
}

struct Instance {
    figures: Vec<Figure>,
    bounds: Bounds,
    voids: Vec<Figure>,
}

impl Picture {
    /// Adds one thing, which may take several figures.
    pub fn draw(&mut self, figures: Vec<Figure>) {
        let bounds = figures.iter().map(Figure::bounds).collect();
        self.instances.push(Instance { figures, bounds, voids: Vec::new() });
    }

    /// Cuts the latest thing that the void overlaps. One that it would swallow is a land inside its clearance.
    pub fn void(&mut self, figure: Figure) {
        let bounds = figure.bounds();
        let swallows =
            |own: Bounds| bounds.encloses(own) && own.corners().iter().any(|&at| !bounds.corners().contains(&at));
        let mut latest = self.instances.iter_mut().rev().take(LOOK_BACK);
        match latest.find(|instance| instance.bounds.overlaps(bounds)) {
            Some(instance) if !swallows(instance.bounds) => instance.voids.push(figure),
            _ => self.reliefs.push(figure),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.instances.is_empty()
    }

    /// Takes out what is drawn, with its voids cut.
    pub fn take_figures(&mut self) -> Vec<Figure> {
        self.instances.drain(..).flat_map(Instance::cut).collect()
    }

    /// Takes out what is drawn, as one land.
    pub fn take_land(&mut self, layer: LayerId) -> Option<Land> {
        let (shape, at) = as_shape(&self.take_figures())?;
        Some(Land { layer, shape, at, polarity: Polarity::Dark })
    }
}

/// All that the figures cover, as one shape and its place.
pub fn as_shape(figures: &[Figure]) -> Option<(SharedShape, Transform)> {
    Some(match figures {
        [] => return None,
        [Figure::Flash { shape, at }] => (shape.clone(), *at),
        [Figure::Fill(region)] => match rounded(region) {
            Some((shape, at)) => (shape.into(), at),
            None => (Shape::Custom(region.cut()).into(), Transform::IDENTITY),
        },
        _ => (Shape::Custom(combine(figures, Operation::Union, [])).into(), Transform::IDENTITY),
    })
}

/// An outline that is an upright rectangle with equal corners as that shape, which makes a standard aperture.
fn rounded(region: &Region) -> Option<(Shape, Transform)> {
    const ROUNDING: f64 = 5.0;
    let (outline, bounds) = (region.outer(), region.bounds());
    let radius =
        outline.edges().find_map(|edge| if let Edge::Arc(arc) = edge { Some(round(arc.radius())) } else { None });
    let shape = Shape::rounded(bounds.width(), bounds.height(), radius.unwrap_or(0));
    let mut samples = outline.edges().flat_map(|edge| [edge.start(), edge.point_at(0.5)]);
    let fits = region.holes().is_empty() && samples.all(|point| shape.depth(point - bounds.center()).abs() <= ROUNDING);
    fits.then(|| (shape, Transform::moving(bounds.center())))
}

impl Instance {
    fn cut(self) -> Vec<Figure> {
        let is_solid = |figure: &Figure| matches!(figure, Figure::Fill(region) if region.holes().is_empty());
        match &self.figures[..] {
            _ if self.voids.is_empty() => self.figures,
            // A pour needs no boolean here: flattening cuts the holes of every fill.
            [whole @ Figure::Fill(region)] if is_solid(whole) && self.voids.iter().all(is_solid) => {
                let holes = self.voids.iter().flat_map(Figure::regions).map(|void| void.outer().clone());
                vec![Figure::Fill(Region::new(region.outer().clone(), holes.collect()))]
            }
            figures => combine(figures, Operation::Difference, &self.voids).into_iter().map(Figure::Fill).collect(),
        }
    }
}
