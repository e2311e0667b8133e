//! Fast point queries on large polygons.

use std::cmp::Reverse;
use std::ops::Range;

use super::area::{crossing, x_at};
use super::{Area, Bounds, Nm, Point, Ring};

const RUN_SIDES: usize = 16;

/// Sides that follow each other in a ring. Most queries need no more of them than this.
#[derive(Clone)]
struct Run {
    bounds: Bounds,
    start_y: Nm,
    end_y: Nm,
    vertices: Range<u32>,
    /// The number that the ring was entered with.
    owner: u32,
}

/// Some rings, cut into runs and sorted into horizontal bands.
pub struct Locator {
    vertices: Vec<Point>,
    /// Each from right to left.
    bands: Vec<Vec<Run>>,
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
        let (mut vertices, mut runs) = (Vec::<Point>::new(), Vec::new());
        for (owner, ring) in rings {
            let first = vertices.len();
            vertices.extend_from_slice(ring);
            vertices.extend(ring.first());
            for index in (0..ring.len()).step_by(RUN_SIDES) {
                let (start, end) = (first + index, first + ring.len().min(index + RUN_SIDES));
                runs.push(Run {
                    bounds: Bounds::around(vertices[start..=end].iter().copied()),
                    start_y: vertices[start].y,
                    end_y: vertices[end].y,
                    vertices: start as u32..end as u32 + 1,
                    owner: owner as u32,
                });
            }
        }
        runs.sort_unstable_by_key(|run| (Reverse(run.bounds.max.x), run.vertices.start));
        let bottom = runs.iter().map(|run| run.bounds.min.y).min().unwrap_or(0);
        let top = runs.iter().map(|run| run.bounds.max.y).max().unwrap_or(0);
        // Bands as high as the mean run hold each run about twice.
        let rise: Nm = runs.iter().map(|run| run.bounds.height()).sum();
        let band_height = rise.max(top - bottom) / runs.len().max(1) as Nm + 1;
        let band = |y: Nm| ((y - bottom) / band_height) as usize;
        let mut bands = vec![Vec::new(); band(top) + 1];
        for run in runs {
            bands[band(run.bounds.min.y)..=band(run.bounds.max.y)].iter_mut().for_each(|band| band.push(run.clone()));
        }
        Self { vertices, bands, bottom, band_height }
    }

    /// The runs that a ray to the left may meet, the nearest first.
    fn left_of(&self, Point { x, y }: Point) -> impl Iterator<Item = &Run> {
        let band =
            (y >= self.bottom).then(|| self.bands.get(((y - self.bottom) / self.band_height) as usize)).flatten();
        let runs = band.map_or(&[][..], Vec::as_slice).iter();
        runs.filter(move |Run { bounds, .. }| bounds.min.x <= x && bounds.min.y <= y && y <= bounds.max.y)
    }

    /// The number of the piece that holds the point.
    pub fn piece_at(&self, point: Point) -> Option<usize> {
        let (mut winding, mut nearest) = (0, (f64::NEG_INFINITY, 0));
        for run in self.left_of(point) {
            if (run.bounds.max.x as f64) < nearest.0.min(point.x as f64) {
                winding += i32::from(run.start_y > point.y) - i32::from(run.end_y > point.y);
                continue;
            }
            for ends in self.vertices[run.vertices.start as usize..run.vertices.end as usize].windows(2) {
                let (from, to) = (ends[0], ends[1]);
                let turn = crossing(from, to, point);
                winding += turn;
                if turn > 0 && x_at(from, to, point.y) > nearest.0 {
                    nearest = (x_at(from, to, point.y), run.owner);
                }
            }
        }
        (winding > 0).then_some(nearest.1 as usize)
    }
}
