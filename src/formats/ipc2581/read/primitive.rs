//! The standard primitives (section 4.7), but for `Contour`.

use super::values::Unit;
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;
use crate::geometry::{
    Angle, Bounds, Corner, Figure, Fit, Nm, Operation, Path, Point, Region, Shape, Transform, combine,
};

/// `None` if the element is no such primitive.
pub fn shape(element: Element<'_>, unit: Unit) -> Result<Option<Shape>> {
    let size = |name: &str| unit.size(element, name);
    Ok(Some(match element.name() {
        "Circle" => Shape::circle(size("diameter")?),
        "RectCenter" => Shape::rectangle(size("width")?, size("height")?),
        "Oval" => Shape::obround(size("width")?, size("height")?),
        "RectRound" => {
            Shape::cornered(size("width")?, size("height")?, corners(element, Corner::Round(size("radius")?))?)
        }
        "RectCham" => {
            Shape::cornered(size("width")?, size("height")?, corners(element, Corner::Chamfer(size("chamfer")?))?)
        }
        "RectCorner" => Shape::polygon(corner_box(element, unit)?.corners().into()),
        "Diamond" => {
            let (x, y) = (size("width")? / 2, size("height")? / 2);
            Shape::polygon(vec![Point::new(x, 0), Point::new(0, y), Point::new(-x, 0), Point::new(0, -y)])
        }
        "Triangle" => {
            let (x, y) = (size("base")? / 2, size("height")? / 2);
            Shape::polygon(vec![Point::new(-x, -y), Point::new(x, -y), Point::new(0, y)])
        }
        // On its own, unlike in a donut or thermal, a hexagon has a point to the north.
        "Hexagon" => Shape::Custom(vec![Region::solid(
            Form::Regular(6).outline(size("length")?).transformed(&Transform::turning(Angle::QUARTER)),
        )]),
        "Octagon" => Shape::Custom(vec![Region::solid(Form::Regular(8).outline(size("length")?))]),
        "Ellipse" => ellipse(size("width")?, size("height")?),
        "Donut" => Shape::Custom(ring(element, unit)?),
        "Thermal" => thermal(element, unit)?,
        "Butterfly" => butterfly(element, unit)?,
        "Moire" => moire(element, unit)?,
        _ => return Ok(None),
    }))
}

pub fn corner_box(element: Element<'_>, unit: Unit) -> Result<Bounds> {
    let (lower, upper) =
        (unit.point(element, "lowerLeftX", "lowerLeftY")?, unit.point(element, "upperRightX", "upperRightY")?);
    Ok(Bounds::around([lower, upper]))
}

/// An element that names no corner at all means all four.
fn corners(element: Element<'_>, treated: Corner) -> Result<[Corner; 4]> {
    const NAMES: [&str; 4] = ["upperRight", "upperLeft", "lowerLeft", "lowerRight"];
    let mut corners = [treated; 4];
    if NAMES.iter().any(|name| element.get(name).is_some()) {
        for (corner, name) in corners.iter_mut().zip(NAMES) {
            *corner = if element.flag(name)? { treated } else { Corner::Square };
        }
    }
    Ok(corners)
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Round,
    Square,
    /// Measured across its points, two of which lie on the X axis.
    Regular(u8),
}

impl Form {
    fn of(element: Element<'_>) -> Result<Self> {
        let forms = [
            ("ROUND", Self::Round),
            ("SQUARE", Self::Square),
            ("HEXAGON", Self::Regular(6)),
            ("OCTAGON", Self::Regular(8)),
        ];
        element.choice("shape", &forms)
    }

    fn outline(self, size: Nm) -> Path {
        match self {
            Self::Round => Path::circle(Point::ORIGIN, size / 2),
            Self::Square => Path::polygon(Bounds::at(Point::ORIGIN).grown(size / 2).corners().into()),
            Self::Regular(sides) => {
                let angle = |corner: u8| Angle::from_degrees(360.0 * f64::from(corner) / f64::from(sides));
                Path::polygon((0..sides).map(|corner| Point::polar(size as f64 / 2.0, angle(corner))).collect())
            }
        }
    }
}

fn ellipse(width: Nm, height: Nm) -> Shape {
    if width == height {
        return Shape::circle(width);
    }
    // A circle squeezed along one axis strays from the ellipse no more than it did from the circle.
    let long = width.max(height);
    let squeeze = |point: Point| {
        Point::rounded(point.x as f64 * width as f64 / long as f64, point.y as f64 * height as f64 / long as f64)
    };
    let mut circle = Path::new(Point::new(long / 2, 0));
    (0..4).for_each(|_| circle.arc_to(circle.end().left(), Point::ORIGIN, false));
    Shape::polygon(circle.ring(Fit::FINE).into_iter().map(squeeze).collect())
}

fn ring(element: Element<'_>, unit: Unit) -> Result<Vec<Region>> {
    let (form, outer, inner) =
        (Form::of(element)?, unit.size(element, "outerDiameter")?, unit.size(element, "innerDiameter")?);
    if inner > outer {
        return Err(element.error("has an innerDiameter above its outerDiameter"));
    }
    let holes = (inner > 0).then(|| form.outline(inner)).into_iter().collect();
    Ok((inner < outer).then(|| Region::new(form.outline(outer), holes)).into_iter().collect())
}

/// The shape is the ring less its spokes: what a negative layer takes out of the plane.
fn thermal(element: Element<'_>, unit: Unit) -> Result<Shape> {
    let ring: Vec<Figure> = ring(element, unit)?.into_iter().map(Figure::Fill).collect();
    let outer = unit.size(element, "outerDiameter")?;
    let count = element.count("spokeCount", if Form::of(element)? == Form::Regular(6) { 3 } else { 4 }, 64)?;
    // Revision C renamed `gap` to `spokeWidth`.
    let width = unit.optional(element, "spokeWidth")?.or(unit.optional(element, "gap")?);
    let width = width.unwrap_or(outer - unit.size(element, "innerDiameter")?);
    let first = element.angle("spokeStartAngle", 45.0)?;
    let spoke = |number: usize| {
        let turn = Transform::turning(first + Angle::from_degrees(360.0 * number as f64 / count as f64));
        Figure::flash(Shape::rectangle(outer, width), Transform::moving(Point::new(outer / 2, 0)).then(&turn))
    };
    let spokes: Vec<Figure> = (0..count).map(spoke).collect();
    Ok(Shape::Custom(combine(&ring, Operation::Difference, &spokes)))
}

/// The second and fourth quadrants remain.
fn butterfly(element: Element<'_>, unit: Unit) -> Result<Shape> {
    let round = Form::of(element)? == Form::Round;
    let names = if round { ["diameter", "side"] } else { ["side", "diameter"] };
    let half = unit.size(element, names.into_iter().find(|name| element.get(name).is_some()).unwrap_or(names[0]))? / 2;
    let wing = |from: Point| {
        let mut path = Path::line(Point::ORIGIN, from);
        if round {
            path.arc_to(from.left(), Point::ORIGIN, false);
        } else {
            path.line_to(from + from.left());
            path.line_to(from.left());
        }
        Region::solid(path)
    };
    Ok(Shape::Custom(vec![wing(Point::new(0, half)), wing(Point::new(0, -half))]))
}

/// The diameter and the gap are measured on the rings' centre lines.
fn moire(element: Element<'_>, unit: Unit) -> Result<Shape> {
    let (diameter, width, pitch) =
        (unit.size(element, "diameter")?, unit.size(element, "ringWidth")?, unit.size(element, "ringGap")?);
    let radii = (0..element.count("ringNumber", 1, 100)? as Nm).map(|ring| diameter / 2 - ring * pitch);
    let ring = |radius: Nm| {
        let hole = (radius > width / 2).then(|| Path::circle(Point::ORIGIN, radius - width / 2));
        Figure::Fill(Region::new(Path::circle(Point::ORIGIN, radius + width / 2), hole.into_iter().collect()))
    };
    let rings: Vec<Figure> = radii.filter(|&radius| radius >= 0).map(ring).collect();
    let hair = Shape::rectangle(
        unit.optional(element, "lineLength")?.unwrap_or(diameter + width),
        unit.optional(element, "lineWidth")?.unwrap_or(0),
    );
    let angle = element.angle("lineAngle", 0.0)?;
    let cross = [angle, angle + Angle::QUARTER].map(|angle| Figure::flash(hair.clone(), Transform::turning(angle)));
    Ok(Shape::Custom(combine(&rings, Operation::Union, &cross)))
}
