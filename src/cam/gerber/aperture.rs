//! Apertures, and what they cover when they are drawn with.

use std::sync::Arc;

use super::Drawn;
use crate::cam::Usage;
use crate::cam::numbers::{excerpt, length};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, Figure, Nm, Operation, Point, Region, Ring, Shape, SharedShape, Transform, combine};

#[derive(Clone)]
pub enum Aperture {
    /// A shape for each piece that hangs together, since each may be on another net.
    Shapes {
        pieces: Arc<[SharedShape]>,
        pen: Option<Nm>,
        usage: Usage,
    },
    Block(Arc<[Drawn]>),
    Undefined(u32),
}

impl Aperture {
    pub fn standard(name: &str, values: &[f64], unit: Nm, usage: Usage) -> Result<Self> {
        let size = |value: f64| length(value.abs(), unit);
        let (shape, hole) = match (name, values) {
            ("C", &[diameter, ref hole @ ..]) => (Shape::circle(size(diameter)?), hole),
            ("R", &[width, height, ref hole @ ..]) => (Shape::rectangle(size(width)?, size(height)?), hole),
            ("O", &[width, height, ref hole @ ..]) => (Shape::obround(size(width)?, size(height)?), hole),
            ("R", &[side]) => (Shape::rectangle(size(side)?, size(side)?), &[][..]),
            ("P", &[diameter, corners, ref rest @ ..]) => {
                let ring = regular_polygon(size(diameter)?, corners, rest.first().copied().unwrap_or(0.0))?;
                (Shape::polygon(ring), rest.get(1..).unwrap_or_default())
            }
            ("C" | "R" | "O" | "P", _) => return Err(Error::new(format_args!("the {name} aperture lacks a size"))),
            _ => return Err(Error::new(format_args!("the aperture macro \"{}\" is not defined", excerpt(name)))),
        };
        let hole = match *hole {
            [] => Shape::circle(0),
            [diameter] => Shape::circle(size(diameter)?),
            [width, height, ..] => Shape::rectangle(size(width)?, size(height)?),
        };
        let pen = shape.diameter();
        if hole.is_empty() {
            return Ok(Self::Shapes { pieces: [shape.into()].into(), pen, usage });
        }
        let [solid, hole] = [shape, hole].map(|shape| [Figure::flash(shape, Transform::IDENTITY)]);
        Ok(Self::Shapes { pieces: pieces(combine(&solid, Operation::Difference, &hole)), pen, usage })
    }

    pub fn of_regions(regions: Vec<Region>, usage: Usage) -> Self {
        Self::Shapes { pieces: pieces(regions), pen: None, usage }
    }
}

fn pieces(regions: Vec<Region>) -> Arc<[SharedShape]> {
    // Under a square micrometre is rounding.
    regions.into_iter().filter(|region| region.area() > 1e6).map(|region| Shape::Custom(vec![region]).into()).collect()
}

pub fn regular_polygon(diameter: Nm, corners: f64, degrees: f64) -> Result<Ring> {
    if !(3.0..=360.0).contains(&corners) {
        return Err(Error::new(format_args!("a regular polygon cannot have {corners} corners")));
    }
    let angle = |corner: u16| Angle::from_degrees(degrees + 360.0 * f64::from(corner) / corners.floor());
    Ok((0..corners as u16).map(|corner| Point::polar(diameter as f64 / 2.0, angle(corner))).collect())
}

/// What a convex outline covers as it moves in a straight line.
pub fn swept(outline: &[Point], from: Point, to: Point) -> Region {
    let mut points: Vec<Point> = outline.iter().flat_map(|&point| [point + from, point + to]).collect();
    points.sort_unstable();
    let mut hull: Ring = Vec::new();
    for _ in 0..2 {
        let floor = hull.len() + 2;
        for &point in &points {
            while let [.., before, last] = hull[..]
                && hull.len() >= floor
                && (last - before).cross(point - before) <= 0
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    Region::polygon(hull)
}
