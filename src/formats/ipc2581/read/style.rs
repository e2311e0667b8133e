//! Line and fill descriptions (sections 4.10 and 4.11), and the figures that they make of a path or an area.

use super::values::Unit;
use super::xml::Element;
use crate::diagnostics::Result;
use crate::geometry::{Angle, Arc, Bounds, Edge, Figure, Nm, Operation, Path, Point, Region, Transform, UM, combine};

/// The most dashes or hatch lines in one feature.
const MAX_PATTERN: f64 = 100_000.0;

/// How a figure acts on those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Draw,
    /// Cuts into the feature that it lies in.
    Void,
    /// Cuts into everything on the layer.
    Erase,
}

#[derive(Clone)]
pub struct Mark {
    pub figure: Figure,
    pub ink: Ink,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Round,
    Square,
    Flush,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub width: Nm,
    end: End,
    /// Drawn and blank lengths, in line widths; empty for a solid line.
    pattern: &'static [(Nm, Nm)],
    ink: Ink,
}

impl Line {
    pub fn solid(width: Nm) -> Self {
        Self { width, end: End::Round, pattern: &[], ink: Ink::Draw }
    }

    pub fn read(element: Element<'_>, unit: Unit) -> Result<Self> {
        let patterns: [(&str, &'static [(Nm, Nm)]); 6] = [
            ("SOLID", &[]),
            ("ERASE", &[]),
            ("DOTTED", &[(1, 2)]),
            ("DASHED", &[(3, 3)]),
            ("CENTER", &[(6, 2), (1, 2)]),
            ("PHANTOM", &[(6, 2), (1, 2), (1, 2)]),
        ];
        Ok(Self {
            width: unit.size(element, "lineWidth")?,
            end: element.choice("lineEnd", &[("ROUND", End::Round), ("SQUARE", End::Square), ("NONE", End::Flush)])?,
            pattern: element.choice("lineProperty", &patterns)?,
            ink: if element.is("lineProperty", "ERASE") { Ink::Erase } else { Ink::Draw },
        })
    }

    pub fn draw(&self, path: Path, element: Element<'_>, marks: &mut Vec<Mark>) -> Result<()> {
        if self.pattern.is_empty() || self.width == 0 {
            self.piece(path, marks);
            return Ok(());
        }
        if path.edges().map(|edge| edge.length()).sum::<f64>() / self.width as f64 > MAX_PATTERN {
            return Err(element.error(format_args!("is dashed, and over {MAX_PATTERN} times as long as it is wide")));
        }
        // The pattern's lengths include the line's ends.
        let ends = if self.end == End::Flush { 0 } else { self.width };
        let pattern: Vec<(Nm, Nm)> =
            self.pattern.iter().map(|(drawn, blank)| (drawn * self.width - ends, blank * self.width + ends)).collect();
        path.dashed(&pattern).into_iter().for_each(|dash| self.piece(dash, marks));
        Ok(())
    }

    fn piece(&self, path: Path, marks: &mut Vec<Mark>) {
        let closed = !path.is_point() && path.start() == path.end();
        let mut mark = |figure: Figure| marks.push(Mark { figure, ink: self.ink });
        if self.end == End::Round || self.width == 0 || closed {
            return mark(Figure::Stroke { path, width: self.width });
        }
        let parts = blunt(&path, self.width / 2, self.end == End::Square);
        combine(&parts, Operation::Union, []).into_iter().map(Figure::Fill).for_each(mark);
    }
}

/// A line with flush or square ends, and round joints, as overlapping parts.
fn blunt(path: &Path, half: Nm, square: bool) -> Vec<Figure> {
    let bar = |from: Point, to: Point| {
        let left = (to - from).left().resized(half as f64);
        Region::polygon([from - left, to - left, to + left, from + left])
    };
    let band = |arc: Arc| {
        let out = |point: Point, by: f64| arc.center + (point - arc.center).resized((arc.radius() + by).max(0.0));
        let mut path = Path::new(out(arc.start, half as f64));
        path.arc_to(out(arc.end, half as f64), arc.center, arc.clockwise);
        path.line_to(out(arc.end, -half as f64));
        path.arc_to(out(arc.start, -half as f64), arc.center, !arc.clockwise);
        Region::solid(path)
    };
    let beyond = |edge: Edge| {
        let heading = match edge {
            Edge::Line(start, end) => end - start,
            Edge::Arc(arc) if arc.clockwise => -(arc.end - arc.center).left(),
            Edge::Arc(arc) => (arc.end - arc.center).left(),
        };
        // Starts a little way back, so that rounding leaves no crack.
        bar(edge.end() - heading.resized((half.min(10 * UM)) as f64), edge.end() + heading.resized(half as f64))
    };
    let edges: Vec<Edge> = path.edges().collect();
    let mut parts = Vec::new();
    for edge in &edges {
        match *edge {
            Edge::Line(start, end) => parts.push(bar(start, end)),
            Edge::Arc(arc) => parts.extend(arc.halves().map(band)),
        }
    }
    parts.extend(edges.iter().skip(1).map(|edge| Region::solid(Path::circle(edge.start(), half))));
    match (square, edges.first(), edges.last()) {
        (true, Some(first), Some(last)) => parts.extend([beyond(first.reversed()), beyond(*last)]),
        (true, ..) => parts.push(Region::polygon(Bounds::at(path.start()).grown(half).corners())),
        _ => {}
    }
    parts.into_iter().map(Figure::Fill).collect()
}

#[derive(Clone, Copy)]
pub enum Fill {
    Solid,
    Hollow,
    Void,
    /// The width of the lines, and the pitch and angle of one or two sets of them.
    Lines(Option<Nm>, [Option<(Option<Nm>, Angle)>; 2]),
}

impl Fill {
    pub fn read(element: Element<'_>, unit: Unit) -> Result<Self> {
        let width = unit.optional(element, "lineWidth")?;
        let first = Some((unit.optional(element, "pitch1")?, element.angle("angle1", 45.0)?));
        let second = Some((unit.optional(element, "pitch2")?, element.angle("angle2", 135.0)?));
        let fills = [
            ("HOLLOW", Self::Hollow),
            ("FILL", Self::Solid),
            ("VOID", Self::Void),
            ("HATCH", Self::Lines(width, [first, None])),
            ("MESH", Self::Lines(width, [first, second])),
        ];
        element.choice("fillProperty", &fills)
    }

    /// Fills an area, and draws its edge if there is a line to draw it with.
    pub fn draw(self, area: Figure, line: Option<Line>, element: Element<'_>, marks: &mut Vec<Mark>) -> Result<()> {
        let line = match self {
            Self::Hollow => Some(line.unwrap_or(Line::solid(0))),
            _ => line.filter(|line| line.width > 0),
        };
        let edges = if line.is_some() { area.regions() } else { Vec::new() };
        match self {
            Self::Solid => marks.push(Mark { figure: area, ink: Ink::Draw }),
            Self::Void => marks.push(Mark { figure: area, ink: Ink::Void }),
            Self::Hollow => {}
            Self::Lines(width, sets) => {
                let width = width.or(line.map(|line| line.width)).filter(|&width| width > 0);
                let width = width.ok_or_else(|| element.error("is hatched, but no lineWidth is given"))?;
                let mut bars = Vec::new();
                for (pitch, angle) in sets.into_iter().flatten() {
                    bars.extend(hatch(area.bounds(), width, pitch.unwrap_or(4 * width).max(width), angle, element)?);
                }
                let whole: Vec<Figure> = area.regions().iter().flat_map(Region::cut).map(Figure::Fill).collect();
                let hatched = combine(&whole, Operation::Intersection, &bars);
                marks.extend(hatched.into_iter().map(|region| Mark { figure: Figure::Fill(region), ink: Ink::Draw }));
            }
        }
        let Some(line) = line else { return Ok(()) };
        edges.iter().flat_map(Region::paths).try_for_each(|path| line.draw(path.clone(), element, marks))
    }
}

/// Parallel bars that cover a box; the grid has one through the origin.
fn hatch(bounds: Bounds, width: Nm, pitch: Nm, angle: Angle, element: Element<'_>) -> Result<Vec<Figure>> {
    const MAX_BARS: Nm = 2_000;
    let turn = Transform::turning(angle);
    let Bounds { min, max } = Bounds::around(bounds.corners().map(|corner| turn.inverse().apply(corner))).grown(width);
    if (max.y - min.y) / pitch > MAX_BARS {
        return Err(element
            .error(format_args!("is hatched with more than {MAX_BARS} lines one way"))
            .help("widen the pitch"));
    }
    let bar = |y: Nm| Bounds::around([Point::new(min.x, y - width / 2), Point::new(max.x, y + width / 2)]).corners();
    let rows = min.y.div_euclid(pitch)..=max.y.div_euclid(pitch);
    Ok(rows.map(|row| Figure::Fill(Region::polygon(bar(row * pitch).map(|corner| turn.apply(corner))))).collect())
}
