//! The dictionaries of shapes and lines, and the features that refer to them.

use std::fmt::Display;

use foldhash::HashMap;

use super::Revision;
use super::xml::Xml;
use crate::geometry::{Angle, Edge, Figure, Mm, Nm, Path, Point, Shape, Transform};

pub struct Dictionary {
    shapes: HashMap<Shape, usize>,
    widths: HashMap<Nm, usize>,
    standard: Xml,
    user: Xml,
    lines: Xml,
}

/// A shape of the dictionary in its place, never mirrored: readers disagree on the order of mirror and turn.
#[derive(Clone, Copy)]
pub struct Flash {
    number: usize,
    /// Fiducials, pins and net points can have no other kind.
    pub is_standard: bool,
    pub at: Transform,
}

impl Flash {
    pub fn write(&self, xml: &mut Xml) {
        xml.place(&self.at);
        self.refer(xml);
    }

    pub fn refer(&self, xml: &mut Xml) {
        xml.leaf(
            if self.is_standard { "StandardPrimitiveRef" } else { "UserPrimitiveRef" },
            &[("id", &format_args!("S{}", self.number))],
        );
    }
}

impl Default for Dictionary {
    fn default() -> Self {
        let [standard, user, lines] = [3; 3].map(Xml::at_depth);
        Self { shapes: HashMap::default(), widths: HashMap::default(), standard, user, lines }
    }
}

impl Dictionary {
    pub fn flash(&mut self, figure: &Figure) -> Flash {
        let Figure::Flash { shape, at } = figure else {
            let middle = Transform::moving(figure.bounds().center());
            return self.flash(&Figure::flash(Shape::Custom(figure.transformed(&middle.inverse()).regions()), middle));
        };
        let mirror = Transform::new(Point::ORIGIN, Angle::ZERO, true);
        let mirrored =
            (at.is_mirrored() && matches!(**shape, Shape::Custom(_))).then(|| Shape::Custom(shape.regions(&mirror)));
        let shape = mirrored.as_ref().unwrap_or(shape);
        let number = self.shapes.get(shape).copied().unwrap_or_else(|| self.define(shape));
        let angle = if shape.diameter().is_some() { Angle::ZERO } else { at.angle() };
        Flash { number, is_standard: is_standard(shape), at: Transform::new(at.offset, angle, false) }
    }

    /// Where only a standard shape may stand, the box takes the place of a shape in several pieces.
    pub fn standard_flash(&mut self, figure: &Figure) -> Flash {
        let (flash, bounds) = (self.flash(figure), figure.bounds());
        let boxed =
            || Figure::flash(Shape::rectangle(bounds.width(), bounds.height()), Transform::moving(bounds.center()));
        if flash.is_standard { flash } else { self.flash(&boxed()) }
    }

    fn define(&mut self, shape: &Shape) -> usize {
        let number = self.shapes.len() + 1;
        self.shapes.insert(shape.clone(), number);
        let (xml, entry) =
            if is_standard(shape) { (&mut self.standard, "EntryStandard") } else { (&mut self.user, "EntryUser") };
        xml.open(entry, &[("id", &format_args!("S{number}"))]);
        match shape {
            &Shape::Rounded { width, height, radius } => {
                let size: [(&str, &dyn Display); 2] = [("width", &Mm(width.max(0))), ("height", &Mm(height.max(0)))];
                let corners = ["upperRight", "upperLeft", "lowerLeft", "lowerRight"].map(|corner| (corner, &true as _));
                match radius {
                    _ if shape.diameter().is_some() => xml.leaf("Circle", &[("diameter", size[0].1)]),
                    0 => xml.leaf("RectCenter", &size),
                    _ if radius == width.min(height) / 2 => xml.leaf("Oval", &size),
                    _ => xml.leaf("RectRound", &[&size[..], &[("radius", &Mm(radius))], &corners].concat()),
                }
            }
            Shape::Custom(regions) if regions.len() == 1 => xml.contour("Contour", &regions[0]),
            Shape::Custom(regions) => {
                xml.open("UserSpecial", &[]);
                regions.iter().for_each(|region| xml.contour("Contour", region));
                xml.close();
            }
        }
        xml.close();
        number
    }

    /// The inside of a `Features` or `Marking`.
    pub fn feature(&mut self, xml: &mut Xml, figure: &Figure) {
        match figure {
            Figure::Flash { .. } => self.flash(figure).write(xml),
            Figure::Stroke { path, width } => {
                xml.point("Location", Point::ORIGIN);
                self.stroke(xml, path, *width);
            }
            Figure::Fill(region) => {
                xml.point("Location", Point::ORIGIN);
                xml.contour("Contour", region);
            }
        }
    }

    pub fn stroke(&mut self, xml: &mut Xml, path: &Path, width: Nm) {
        let [start_x, start_y, end_x, end_y] = [path.start().x, path.start().y, path.end().x, path.end().y].map(Mm);
        let ends: [(&str, &dyn Display); 4] =
            [("startX", &start_x), ("startY", &start_y), ("endX", &end_x), ("endY", &end_y)];
        match path.edges().next() {
            _ if path.points().len() > 2 => {
                xml.open("Polyline", &[]);
                xml.steps(path);
            }
            Some(Edge::Arc(arc)) => {
                let (x, y) = (Mm(arc.center.x), Mm(arc.center.y));
                xml.open(
                    "Arc",
                    &[&ends[..], &[("centerX", &x), ("centerY", &y), ("clockwise", &arc.clockwise)]].concat(),
                );
            }
            _ => xml.open("Line", &ends),
        }
        let next = self.widths.len() + 1;
        let number = *self.widths.entry(width).or_insert_with(|| {
            self.lines.open("EntryLineDesc", &[("id", &format_args!("L{next}"))]);
            self.lines.leaf("LineDesc", &[("lineEnd", &"ROUND"), ("lineWidth", &Mm(width.max(0)))]);
            self.lines.close();
            next
        });
        xml.leaf("LineDescRef", &[("id", &format_args!("L{number}"))]);
        xml.close();
    }

    pub fn write(&self, xml: &mut Xml, revision: Revision) {
        let mut parts = [
            ("DictionaryStandard", &self.standard),
            ("DictionaryUser", &self.user),
            ("DictionaryLineDesc", &self.lines),
        ];
        parts.rotate_right(usize::from(revision == Revision::C));
        parts.into_iter().for_each(|(name, entries)| xml.around(name, &[("units", &"MILLIMETER")], entries));
    }
}

fn is_standard(shape: &Shape) -> bool {
    !matches!(shape, Shape::Custom(regions) if regions.len() != 1)
}
