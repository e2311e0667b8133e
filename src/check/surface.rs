//! One face of the board: its copper, and the mask over it.

use crate::board::{Function, Side};
use crate::cam::artwork::Artwork;
use crate::cam::{Object, Plot, ROUNDING};
use crate::diagnostics::Result;
use crate::geometry::{Body, Point, Sheet};

pub const NO_COPPER: &str = "no copper";
pub const SOLDER_MASK: &str = "solder mask";

pub struct Surface<'a> {
    pub side: Side,
    artwork: &'a Artwork,
    number: u16,
    /// Among the artwork's copper.
    layer: Option<usize>,
    /// The openings. Without a mask, all copper is exposed.
    pub mask: Option<(&'a Plot, Sheet)>,
}

impl<'a> Surface<'a> {
    pub fn new(artwork: &'a Artwork, side: Side, copper_count: u16) -> Result<Self> {
        let number = if side == Side::Top { 1 } else { copper_count.max(2) };
        let mut surface = Self { side, artwork, number, layer: artwork.layer(number), mask: None };
        if let Some(plot) = surface.plot(&Function::Mask(side)) {
            surface.mask = Some((plot, plot.sheet()?));
        }
        Ok(surface)
    }

    pub fn plot(&self, function: &Function) -> Option<&'a Plot> {
        self.artwork.plots.iter().find(|plot| plot.function == *function)
    }

    pub fn copper_function(&self) -> Function {
        Function::Copper(self.number)
    }

    pub fn has_copper(&self) -> bool {
        self.layer.is_some()
    }

    /// The conductor at a point.
    pub fn copper_at(&self, point: Point) -> Option<usize> {
        Some(self.objects_at(point).next()?.conductor? as usize)
    }

    /// The copper at a point.
    pub fn objects_at(&self, point: Point) -> impl Iterator<Item = &'a Object> {
        let artwork = self.artwork;
        self.layer.into_iter().flat_map(move |layer| artwork.at(layer, point, ROUNDING)).map(|(_, object, _)| object)
    }

    pub fn is_open(&self, point: Point) -> bool {
        self.mask.as_ref().is_none_or(|(_, mask)| !mask.around(&Body::point(point), 0.0, |_| true).is_empty())
    }

    /// What a body lies on, unless that is exposed copper.
    pub fn covers(&self, body: &Body) -> Option<&'static str> {
        let misses = |sheet: &Sheet| sheet.around(body, 0.0, |_| true).is_empty();
        if misses(&self.artwork.sheets[self.layer?]) {
            return Some(NO_COPPER);
        }
        self.mask.as_ref().filter(|(_, mask)| misses(mask)).map(|_| SOLDER_MASK)
    }

    /// The pads that a body touches, each with its number in the plot.
    pub fn pads_under(&self, body: &Body) -> Vec<(usize, &'a Object)> {
        let Some(layer) = self.layer else { return Vec::new() };
        let objects = &self.artwork.plots[layer].objects;
        let met = self.artwork.sheets[layer].around(body, 0.0, |number| objects[number].is_pad());
        met.into_iter().map(|(number, _)| (number, &objects[number])).collect()
    }

    /// `inside` is a point of the body; it settles most cases at a fraction of the cost.
    pub fn touches_pad(&self, body: &Body, inside: Option<Point>) -> bool {
        self.layer.is_some_and(|layer| {
            let is_pad = |number: usize| self.artwork.plots[layer].objects[number].is_pad();
            let touches = |body: &Body| !self.artwork.sheets[layer].around(body, 0.0, is_pad).is_empty();
            inside.is_some_and(|point| touches(&Body::point(point))) || touches(body)
        })
    }
}
