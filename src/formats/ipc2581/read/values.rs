//! Numbers, flags, paths and transforms as IPC-2581 spells them.

use crate::diagnostics::{Error, Result};
use crate::formats::common::arcs::is_dot;
use crate::formats::common::placing;
use crate::formats::common::xml::Element;
use crate::geometry::{
    Bounds, Figure, INCH, MAX_COORDINATE, MIL, MM, Nm, Path, Point, Transform, UM, parse_decimal, round,
};

impl<'a> Element<'a> {
    /// The value of a `NonstandardAttribute`.
    pub fn extra(self, name: &str) -> Option<&'a str> {
        self.all("NonstandardAttribute").find(|extra| extra.is("name", name))?.get("value")
    }
}

/// An element, and its attributes for an X and a Y.
type Pair<'a> = (Element<'a>, [&'static str; 2]);

/// Nanometres in one unit of the file.
#[derive(Clone, Copy)]
pub struct Unit(f64);

impl Unit {
    /// The element's `units`, or `default` if it states none.
    pub fn of(element: Element<'_>, default: Option<Self>) -> Result<Self> {
        if let (None, Some(default)) = (element.get("units"), default) {
            return Ok(default);
        }
        element.require("units")?;
        let units = [("MILLIMETER", MM), ("MICRON", UM), ("INCH", INCH), ("MM", MM), ("MILS", MIL)];
        Ok(Self(element.choice("units", &units)? as f64))
    }

    pub fn optional(self, element: Element<'_>, name: &str) -> Result<Option<Nm>> {
        match element.number(name)? {
            Some(number) if (number * self.0).abs() > MAX_COORDINATE as f64 => Err(element
                .error(format_args!("has {name}=\"{number}\", beyond the limit of {} mm", MAX_COORDINATE / MM))
                .help("check the file's units")),
            number => Ok(number.map(|number| round(number * self.0))),
        }
    }

    pub fn length(self, element: Element<'_>, name: &str) -> Result<Nm> {
        self.optional(element, name)?.map_or_else(|| element.require(name).map(|_| 0), Ok)
    }

    /// A length that cannot be negative.
    pub fn size(self, element: Element<'_>, name: &str) -> Result<Nm> {
        match self.length(element, name)? {
            ..0 => Err(element.error(format_args!("has a negative {name}"))),
            size => Ok(size),
        }
    }

    pub fn point(self, element: Element<'_>, x: &str, y: &str) -> Result<Point> {
        Ok(Point::new(self.length(element, x)?, self.length(element, y)?))
    }

    pub fn xy(self, element: Element<'_>) -> Result<Point> {
        self.point(element, "x", "y")
    }

    /// Plus and minus, unless both are zero, which exporters write for "not stated".
    pub fn tolerance(self, element: Element<'_>, plus: &str, minus: &str) -> Result<Option<(Nm, Nm)>> {
        let both =
            (self.optional(element, plus)?.unwrap_or(0).abs(), self.optional(element, minus)?.unwrap_or(0).abs());
        Ok(Some(both).filter(|both| *both != (0, 0)))
    }

    /// That of a stack-up or one of its layers, which may be a percentage of its thickness.
    pub fn thickness_tolerance(self, element: Element<'_>, thickness: Nm) -> Result<Option<(Nm, Nm)>> {
        let unit = if element.flag("tolPercent")? { Self(thickness as f64 / 100.0) } else { self };
        unit.tolerance(element, "tolPlus", "tolMinus")
    }

    /// The `PolyBegin` and steps of a `Polygon`, `Polyline` or `Cutout`.
    pub fn path(self, element: Element<'_>) -> Result<Path> {
        let begin = element.child("PolyBegin").ok_or_else(|| element.error("has no <PolyBegin>"))?;
        let mut path = Path::new(self.xy(begin)?);
        let mut last = (begin, ["x", "y"]);
        for step in element.children() {
            match step.name() {
                "PolyStepSegment" => path.line_to(self.xy(step)?),
                "PolyStepCurve" => self.curve(&mut path, last, step, ["x", "y"])?,
                "PolyBegin" | "Xform" | "LineDesc" | "LineDescRef" | "FillDesc" | "FillDescRef" => continue,
                _ => return Err(step.error("is no step of a path")),
            }
            last.0 = step;
        }
        Ok(path)
    }

    /// Appends an arc that ends at the attributes `end`. `start` is where the file states the path's end so far.
    pub fn curve(self, path: &mut Path, start: Pair<'_>, arc: Element<'_>, end: [&'static str; 2]) -> Result<()> {
        let (to, clockwise) = (self.point(arc, end[0], end[1])?, arc.flag("clockwise")?);
        let stated = |(element, names): Pair<'_>| {
            names.map(|name| element.get(name).and_then(parse_decimal).unwrap_or(0.0)).into()
        };
        if to != path.end() || !is_dot([start, (arc, end), (arc, ["centerX", "centerY"])].map(stated), clockwise) {
            path.arc_to(to, self.point(arc, "centerX", "centerY")?, clockwise);
        }
        Ok(())
    }

    /// The `Xform` and `Location` children of an element.
    pub fn placing(self, element: Element<'_>) -> Result<Placing> {
        let location = element.child("Location").map(|location| self.xy(location)).transpose()?;
        self.placing_at(element, location.unwrap_or_default())
    }

    pub fn placing_at(self, element: Element<'_>, location: Point) -> Result<Placing> {
        let Some(xform) = element.child("Xform") else {
            return Ok(Placing { location, scale: 1.0, transform: Transform::moving(location), line: element.line() });
        };
        let scale = xform.number("scale")?.unwrap_or(1.0);
        if !(1e-6..=1e3).contains(&scale) {
            return Err(xform.error(format_args!("has scale=\"{scale}\"; it must be above 0 and at most 1000")));
        }
        let offset =
            Point::new(self.optional(xform, "xOffset")?.unwrap_or(0), self.optional(xform, "yOffset")?.unwrap_or(0));
        let turn = Transform::turn_then_mirror(location, xform.angle("rotation", 0.0)?, xform.flag("mirror")?);
        Ok(Placing {
            location,
            scale,
            transform: Transform::moving(offset.scaled(scale)).then(&turn),
            line: xform.line(),
        })
    }
}

#[derive(Clone, Copy)]
pub struct Placing {
    pub location: Point,
    pub scale: f64,
    /// To be applied after scaling.
    pub transform: Transform,
    line: usize,
}

impl Placing {
    /// The scale, unless it takes something of this extent out of range; scales multiply as they nest.
    pub fn scale_for(&self, extent: Bounds) -> Result<f64> {
        let is_safe = placing::Placing { at: Transform::IDENTITY, scale: self.scale }.keeps_in_reach(extent);
        let beyond = || Error::new("this feature reaches far beyond any board").at_line(self.line);
        is_safe.then_some(self.scale).ok_or_else(|| beyond().help("check its scale, and the file's units"))
    }

    pub fn apply(&self, figure: Figure) -> Result<Figure> {
        let figure = if self.scale == 1.0 { figure } else { figure.scaled(self.scale_for(figure.bounds())?) };
        Ok(if self.transform == Transform::IDENTITY { figure } else { figure.transformed(&self.transform) })
    }
}
