//! The closed standard primitives (sections 4.4 and 4.5), in their named and their un-named form.

use super::paths::{loops, runs};
use crate::diagnostics::Result;
use crate::formats::gencam::syntax::Statement;
use crate::geometry::{
    Angle, Bounds, Corner, Figure, Nm, Operation, Path, Point, Region, Shape, Transform, combine, nest,
};

pub const CLOSED: [&str; 12] = [
    "CIRCLE",
    "RECTCENTER",
    "RECTCORNER",
    "RECTCHAM",
    "RECTROUND",
    "OVAL",
    "DSHAPE",
    "DIAMOND",
    "HEXAGON",
    "OCTAGON",
    "THERMAL",
    "POLYGON",
];
const MAX_SPOKES: f64 = 64.0;

/// The outline of a thermal at some size.
type Form = fn(Nm) -> Shape;

/// The shape of a definition in PRIMITIVES.
pub fn named(definition: &Statement) -> Result<Shape> {
    let (shape, end) = shape(definition, 1)?;
    if definition.values.len() > end {
        return Err(definition.error("has too many parameters").help("numbers take a decimal point, not a comma"));
    }
    Ok(shape)
}

/// The shape whose dimensions begin at parameter `first`, and the position of the parameter after them.
pub fn shape(statement: &Statement, first: usize) -> Result<(Shape, usize)> {
    let size = |index: usize| statement.required_size(first + index, "one of its dimensions");
    let (shape, count) = match statement.keyword {
        "CIRCLE" => (Shape::circle(size(0)?), 1),
        "RECTCENTER" => (Shape::rectangle(size(0)?, size(1)?), 2),
        "RECTCORNER" => {
            let corners = [statement.point(first)?, statement.point(first + 1)?];
            (Shape::polygon(Bounds::around(corners).corners().into()), 2)
        }
        "RECTCHAM" => (Shape::cornered(size(0)?, size(1)?, [Corner::Chamfer(size(2)?); 4]), 3),
        "RECTROUND" => (Shape::rounded(size(0)?, size(1)?, size(2)?), 3),
        "OVAL" => (Shape::obround(size(0)?, size(1)?), 2),
        "DSHAPE" => (d_shape(statement, first)?, 5),
        "DIAMOND" => {
            let (east, north) = (Point::new(size(0)? / 2, 0), Point::new(0, size(1)? / 2));
            (Shape::polygon(vec![east, north, -east, -north]), 2)
        }
        "HEXAGON" => (Shape::polygon(regular(6, size(0)?, 0.0)), 1),
        "OCTAGON" => (Shape::polygon(regular(8, size(0)?, 22.5)), 1),
        "THERMAL" => (thermal(statement, first)?, 7),
        _ => (Shape::Custom(nest(loops(runs(statement.members())?, statement)?)), 0),
    };
    Ok((shape, first + count))
}

fn regular(sides: u8, across_points: Nm, first_degrees: f64) -> Vec<Point> {
    let angle = |corner: u8| Angle::from_degrees(first_degrees + 360.0 * f64::from(corner) / f64::from(sides));
    (0..sides).map(|corner| Point::polar(across_points as f64 / 2.0, angle(corner))).collect()
}

/// The shaped end faces north, unless the orientation says south.
fn d_shape(statement: &Statement, first: usize) -> Result<Shape> {
    let end =
        statement.choice(first, &[("ROUND", (true, true)), ("FILLET", (true, false)), ("CHAMFER", (false, false))])?;
    let (curved, whole) = statement.required(end, "its end shape")?;
    let turn = statement.choice(first + 1, &[("NORTH", Angle::ZERO), ("SOUTH", Angle::HALF)])?.unwrap_or_default();
    let (width, height) =
        (statement.required_size(first + 2, "its width")?, statement.required_size(first + 3, "its height")?);
    let size = if whole { width / 2 } else { statement.required_size(first + 4, "its radius or chamfer")? };
    let (x, y, size) = (width / 2, height / 2, size.min(width / 2).min(height));
    let mut path = Path::polyline(vec![Point::new(-x, -y), Point::new(x, -y)]);
    for (from, to, center) in [((x, y - size), (x - size, y), x - size), ((size - x, y), (-x, y - size), size - x)] {
        let (to, center) = (Point::new(to.0, to.1), Point::new(center, y - size));
        path.line_to(Point::new(from.0, from.1));
        if curved { path.arc_to(to, center, false) } else { path.line_to(to) }
    }
    Ok(Shape::Custom(vec![Region::solid(path).transformed(&Transform::turning(turn))]))
}

/// What the thermal takes out of a plane: its ring, less the spokes.
fn thermal(statement: &Statement, first: usize) -> Result<Shape> {
    let forms: [(&str, Form); 3] = [
        ("ROUND", Shape::circle),
        ("SQUARE", |side| Shape::rectangle(side, side)),
        ("OCTAGON", |size| Shape::polygon(regular(8, size, 22.5))),
    ];
    let form = statement.required(statement.choice(first, &forms)?, "its shape")?;
    let outer = statement.required_size(first + 1, "its outer diameter")?;
    let inner = statement.required_size(first + 2, "its inner diameter")?;
    let count = statement.number(first + 3)?.unwrap_or(0.0);
    if inner > outer || !(0.0..=MAX_SPOKES).contains(&count) {
        return Err(
            statement.error(format_args!("needs an inner diameter below the outer, and 0 to {MAX_SPOKES} spokes"))
        );
    }
    let mut kept = vec![Figure::flash(form(inner), Transform::IDENTITY)];
    for spoke in 0..count as u8 {
        let width = statement.size(first + 4)?.unwrap_or(outer - inner);
        let start = statement.angle(first + 5)?.unwrap_or(Angle::from_degrees(45.0));
        let turn = Transform::turning(start + Angle::from_degrees(360.0 * f64::from(spoke) / count));
        kept.push(Figure::flash(
            Shape::rectangle(outer, width),
            Transform::moving(Point::new(outer / 2, 0)).then(&turn),
        ));
    }
    Ok(Shape::Custom(combine([&Figure::flash(form(outer), Transform::IDENTITY)], Operation::Difference, &kept)))
}
