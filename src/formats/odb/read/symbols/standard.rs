//! The solid symbols, the rings and the target.

use std::f64::consts::{PI, SQRT_2};

use super::name::Name;
use crate::geometry::{
    Angle, Corner, Figure, Fit, MAX_COORDINATE, Nm, Operation, Path, Point, Region, Shape, Transform, combine, round,
};

/// `None` if the name is not that of one of these, with sound parameters.
pub fn shape(name: &Name<'_>) -> Option<Shape> {
    match (name.family, name.number_count()) {
        ("rect", 2) => name.sizes().and_then(|[width, height]| Some(Shape::cornered(width, height, name.corners()?))),
        ("donut_s", 2) => name.sizes().and_then(|[side, inner]| frame(side, side, (side - inner) / 2, name.corners()?)),
        ("donut_rc", 3) => name.sizes().and_then(|[width, height, wall]| frame(width, height, wall, name.corners()?)),
        ("hole", 1) if name.options.len() == 3 => name.size(0).map(Shape::circle),
        _ if !name.options.is_empty() => None,
        // KiCad gives a filled circle a negative inner size.
        ("donut_r", 2) => ring(Shape::circle(name.size(0)?), Shape::circle(name.length(1)?)),
        ("donut_sr", 2) => {
            name.sizes().and_then(|[side, inner]| ring(Shape::rectangle(side, side), Shape::circle(inner)))
        }
        ("donut_o", 3) => name.sizes().and_then(|[width, height, wall]| stadium_frame(width, height, wall)),
        ("moire", 6) => target(name),
        (family, 1) => of_one_size(family, name.size(0)?),
        (family, 2) => name.sizes().and_then(|[width, height]| of_two_sizes(family, width, height)),
        (family, 3) => name.sizes().and_then(|[width, height, cut]| with_cut_corners(family, width, height, cut)),
        _ => None,
    }
}

fn of_one_size(family: &str, size: Nm) -> Option<Shape> {
    let quarter = |is_round: bool| {
        let (up, left) = (Point::new(0, size / 2), Point::new(-size / 2, 0));
        let mut path = Path::line(Point::ORIGIN, up);
        if is_round {
            path.arc_to(left, Point::ORIGIN, false);
        } else {
            path.line_to(up + left);
            path.line_to(left);
        }
        let upper_left = Region::solid(path);
        Shape::Custom(vec![upper_left.transformed(&Transform::turning(Angle::HALF)), upper_left])
    };
    match family {
        "r" => Some(Shape::circle(size)),
        "s" => Some(Shape::rectangle(size, size)),
        "bfr" => Some(quarter(true)),
        "bfs" => Some(quarter(false)),
        _ => None,
    }
}

fn of_two_sizes(family: &str, width: Nm, height: Nm) -> Option<Shape> {
    let (x, y) = (width / 2, height / 2);
    match family {
        "oval" => Some(Shape::obround(width, height)),
        "el" => Some(ellipse(x as f64, y as f64)),
        "di" => Some(polygon(&[(x, 0), (0, y), (-x, 0), (0, -y)])),
        "tri" => Some(polygon(&[(-x, -y), (x, -y), (0, y)])),
        "oval_h" if y <= width => {
            let mut path = Path::line(Point::new(-x, -y), Point::new(x - y, -y));
            path.arc_to(Point::new(x - y, y), Point::new(x - y, 0), false);
            path.line_to(Point::new(-x, y));
            Some(Shape::Custom(vec![Region::solid(path)]))
        }
        _ => None,
    }
}

fn with_cut_corners(family: &str, width: Nm, height: Nm, cut: Nm) -> Option<Shape> {
    let (x, y) = (width / 2, height / 2);
    let (inner_x, inner_y) = ((x - cut).max(0), (y - cut).max(0));
    match family {
        "oct" => Some(Shape::cornered(width, height, [Corner::Chamfer(cut); 4])),
        "hex_l" => Some(polygon(&[(x, 0), (inner_x, y), (-inner_x, y), (-x, 0), (-inner_x, -y), (inner_x, -y)])),
        "hex_s" => Some(polygon(&[(0, y), (-x, inner_y), (-x, -inner_y), (0, -y), (x, -inner_y), (x, inner_y)])),
        _ => None,
    }
}

fn polygon(corners: &[(Nm, Nm)]) -> Shape {
    Shape::polygon(corners.iter().map(|&(x, y)| Point::new(x, y)).collect())
}

fn ellipse(half_width: f64, half_height: f64) -> Shape {
    let step = (8.0 * Fit::FINE.tolerance() as f64 / half_width.max(half_height).max(1.0)).sqrt();
    let count = 4 * (PI / 2.0 / step).ceil().max(8.0) as usize;
    let point = |number: usize| {
        let (sin, cos) = Angle::from_degrees(360.0 * number as f64 / count as f64).sin_cos();
        Point::rounded(half_width * cos, half_height * sin)
    };
    Shape::polygon((0..count).map(point).collect())
}

/// `inner` may be empty, but must not be the larger.
pub fn ring(outer: Shape, inner: Shape) -> Option<Shape> {
    if inner.is_empty() {
        return Some(outer);
    }
    let is_inside = outer.bounds().encloses(inner.bounds());
    is_inside.then(|| without(outer, &[Figure::flash(inner, Transform::IDENTITY)]))
}

pub fn without(whole: Shape, cuts: &[Figure]) -> Shape {
    Shape::Custom(combine(&[Figure::flash(whole, Transform::IDENTITY)], Operation::Difference, cuts))
}

/// The wall is as thick in the corners as along the sides.
pub fn frame(width: Nm, height: Nm, wall: Nm, corners: [Corner; 4]) -> Option<Shape> {
    let inner = corners.map(|corner| match corner {
        Corner::Round(radius) if radius > wall => Corner::Round(radius - wall),
        Corner::Chamfer(cut) => Corner::Chamfer(cut - round(wall as f64 * (2.0 - SQRT_2))),
        _ => Corner::Square,
    });
    let has_opening = 2 * wall < width.min(height);
    let inner =
        if has_opening { Shape::cornered(width - 2 * wall, height - 2 * wall, inner) } else { Shape::circle(0) };
    ring(Shape::cornered(width, height, corners), inner)
}

pub fn stadium_frame(width: Nm, height: Nm, wall: Nm) -> Option<Shape> {
    frame(width, height, wall, [Corner::Round(width.min(height) / 2); 4])
}

/// A dot as wide as a ring, the rings around it, and a cross.
fn target(name: &Name<'_>) -> Option<Shape> {
    let ([width, gap], pen, length) = (name.sizes()?, name.size(3)?, name.size(4)?);
    let mut figures = vec![Figure::flash(Shape::circle(width), Transform::IDENTITY)];
    for number in 1..=name.count(2)? {
        figures.push(Figure::Stroke { path: Path::circle(Point::ORIGIN, number * (width + gap)), width });
    }
    for turn in [0.0, 90.0] {
        let end = Point::polar(length as f64 / 2.0, Angle::from_degrees(name.number(5)? + turn));
        figures.push(Figure::Stroke { path: Path::line(-end, end), width: pen });
    }
    let is_in_range = figures.iter().all(|figure| figure.bounds().width() <= MAX_COORDINATE);
    is_in_range.then(|| Shape::Custom(combine(&figures, Operation::Union, [])))
}
