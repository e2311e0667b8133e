//! Fast point queries on large polygons.

use super::area::{crossing, sides};
use super::{Area, Nm, Point, Ring};

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub from: Point,
    pub to: Point,
    /// The number that the ring was entered with.
    pub owner: u32,
    pub index: u32,
}

impl Side {
    fn x_at(&self, y: Nm) -> f64 {
        let along = self.to - self.from;
        self.from.x as f64 + along.x as f64 * ((y - self.from.y) as f64 / along.y as f64)
    }
}

/// The sloping edges of some rings, sorted into horizontal bands.
pub struct Locator {
    sides: Vec<Side>,
    bands: Vec<Vec<u32>>,
    bottom: Nm,
    band_height: Nm,
}

impl Locator {
    /// Finds the polygons of an area by their position in it.
    pub fn new(area: &Area) -> Self {
        let polygons = area.polygons().iter().enumerate();
        Self::of_rings(polygons.flat_map(|(index, polygon)| polygon.rings().iter().map(move |ring| (index, ring))))
    }

    /// Rings of pieces that do not overlap, each with the number of its piece.
    pub fn of_rings<'a>(rings: impl IntoIterator<Item = (usize, &'a Ring)>) -> Self {
        let mut all = Vec::new();
        for (owner, ring) in rings {
            let numbered =
                sides(ring).zip(0..).map(|((from, to), index)| Side { from, to, owner: owner as u32, index });
            all.extend(numbered.filter(|side| side.from.y != side.to.y));
        }
        let bottom = all.iter().map(|side| side.from.y.min(side.to.y)).min().unwrap_or(0);
        let top = all.iter().map(|side| side.from.y.max(side.to.y)).max().unwrap_or(0);
        // Bands as high as the mean edge hold each edge about twice.
        let rise: Nm = all.iter().map(|side| (side.from.y - side.to.y).abs()).sum();
        let band_height = rise.max(top - bottom) / all.len().max(1) as Nm + 1;
        let band = |y: Nm| ((y - bottom) / band_height) as usize;
        let mut bands = vec![Vec::new(); band(top) + 1];
        for (side, index) in all.iter().zip(0..) {
            let (low, high) = (side.from.y.min(side.to.y), side.from.y.max(side.to.y));
            bands[band(low)..=band(high)].iter_mut().for_each(|band| band.push(index));
        }
        Self { sides: all, bands, bottom, band_height }
    }

    fn band(&self, y: Nm) -> impl Iterator<Item = &Side> {
        let band =
            (y >= self.bottom).then(|| self.bands.get(((y - self.bottom) / self.band_height) as usize)).flatten();
        band.into_iter().flatten().map(|&index| &self.sides[index as usize])
    }

    /// The number of the piece that holds the point.
    pub fn piece_at(&self, point: Point) -> Option<usize> {
        let (mut winding, mut nearest) = (0, (f64::NEG_INFINITY, 0));
        for side in self.band(point.y) {
            let turn = crossing(side.from, side.to, point);
            winding += turn;
            if turn > 0 && side.x_at(point.y) > nearest.0 {
                nearest = (side.x_at(point.y), side.owner);
            }
        }
        (winding > 0).then_some(nearest.1 as usize)
    }

    /// The nearest edge to the left of a point that has its material towards the point, and where it is met.
    pub(super) fn wall_left_of(&self, point: Point, usable: impl Fn(&Side) -> bool) -> Option<(Side, Point)> {
        let facing = self.band(point.y).filter(|side| side.to.y <= point.y && point.y <= side.from.y && usable(side));
        let met = facing.map(|side| (*side, Point::rounded(side.x_at(point.y), point.y as f64)));
        met.filter(|(_, at)| at.x <= point.x).max_by_key(|(_, at)| at.x)
    }
}
