//! Lines, arcs, the polygons that they form, and the transform that places things (sections 3.6, 4.3 and 4.6).

use crate::diagnostics::Result;
use crate::formats::common::arcs::is_dot;
use crate::formats::common::placing::MAX_SCALE;
pub use crate::formats::common::placing::Placing;
use crate::formats::gencam::syntax::{Statement, Value};
use crate::geometry::{Angle, Arc, Edge, Figure, Fit, Nm, Path, Point, Transform, UM, chain};

/// Ends this close meet. Seven digits of a coordinate in inches are good to 0.3 µm, and hand-written files to less.
const REACH: Nm = 10 * UM;

/// An `<xform>`.
impl Placing {
    /// The transform is last in every statement, so it is found by its point, however many commas come before.
    pub fn of(statement: &Statement) -> Result<Self> {
        let index =
            statement.required(statement.points().next_back(), "its position, a coordinate pair in brackets")?;
        let mirrored = (index + 1..=index + 2).find(|&own| statement.is(own, "MIRROR"));
        let angle = if mirrored == Some(index + 1) { None } else { statement.angle(index + 1)? };
        if mirrored.is_none() {
            statement.choice(index + 2, &[("MIRROR", ())])?;
        }
        let scale = statement.number(mirrored.unwrap_or(index + 2) + 1)?.unwrap_or(1.0);
        if scale <= 0.0 || scale > MAX_SCALE {
            return Err(
                statement.error(format_args!("has the scale {scale}; it must be above 0 and at most {MAX_SCALE}"))
            );
        }
        Ok(Self { at: Transform::new(statement.point(index)?, angle.unwrap_or_default(), mirrored.is_some()), scale })
    }

    pub fn optional(statement: &Statement) -> Result<Option<Self>> {
        if statement.points().next().is_some() {
            return Self::of(statement).map(Some);
        }
        // Coordinates without their brackets must not pass for no position at all.
        let is_number = |value: &Value| matches!(value, Value::Bare(word) if word.parse::<f64>().is_ok());
        if statement.values.len() > 2 && statement.values.iter().rev().take(2).all(is_number) {
            return Self::of(statement).map(Some);
        }
        Ok(None)
    }

    pub fn or_origin(statement: &Statement) -> Result<Self> {
        Ok(Self::optional(statement)?.unwrap_or(Self::NONE))
    }

    pub fn apply(&self, figure: Figure, statement: &Statement) -> Result<Figure> {
        let beyond =
            || statement.error("reaches far beyond any board").help("check its scale, and UNITS in the HEADER");
        self.place(figure).ok_or_else(beyond)
    }
}

pub fn is_edge(statement: &Statement) -> bool {
    matches!(statement.keyword, "LINE" | "CIRCARC" | "ELLIPARC")
}

/// The position of the first parameter after an edge's geometry.
pub fn end_of_geometry(edge: &Statement) -> usize {
    let points = edge.points().count();
    points + usize::from(edge.is(points, "CLKW") || edge.is(points, "CCLKW"))
}

/// The path of a `LINE`, `CIRCARC` or `ELLIPARC`.
pub fn edge(statement: &Statement) -> Result<Path> {
    let (start, end) = (statement.point(0)?, statement.point(1)?);
    let direction = |index: usize| match statement.values.get(index) {
        Some(Value::Text(word)) => Ok(word.eq_ignore_ascii_case("CLKW")),
        _ => Ok(statement.choice(index, &[("CLKW", true), ("CCLKW", false)])?.unwrap_or(false)),
    };
    let (path, misfit, size) = match statement.keyword {
        "LINE" => return Ok(Path::line(start, end)),
        "CIRCARC" => {
            let center = statement.point(2)?;
            let stated =
                |index: usize| if let Value::Point(x, y) = statement.values[index] { (x, y) } else { (0.0, 0.0) };
            if start == end && is_dot([0, 1, 2].map(stated), direction(3)?) {
                return Ok(Path::new(start));
            }
            let arc = Edge::Arc(Arc { start, end, center, clockwise: direction(3)? });
            (arc.into(), start.distance(center) - end.distance(center), start.distance(center))
        }
        _ => {
            let foci = [statement.point(2)?, statement.point(3)?];
            let half_axis = |point: Point| (point.distance(foci[0]) + point.distance(foci[1])) / 2.0;
            let path = ellipse(start, end, foci, half_axis(start), direction(4)?);
            (path, half_axis(start) - half_axis(end), half_axis(start))
        }
    };
    if misfit.abs() > (5 * REACH) as f64 + size / 50.0 {
        return Err(statement
            .error("does not end on the curve that it starts on")
            .help("check its three or four points"));
    }
    Ok(path)
}

/// A circular arc in the ellipse's own frame, squeezed along the short axis.
fn ellipse(start: Point, end: Point, foci: [Point; 2], major: f64, clockwise: bool) -> Path {
    let axis = if foci[0] == foci[1] { Angle::ZERO } else { (foci[1] - foci[0]).direction() };
    let frame = Transform::new(foci[0].midpoint(foci[1]), axis, false);
    let squeeze = (1.0 - (foci[0].distance(foci[1]) / 2.0 / major).powi(2)).sqrt();
    if squeeze.is_nan() || squeeze < 1e-4 {
        return Path::line(start, end);
    }
    let stretched = |point: Point| {
        let local = frame.inverse().apply(point);
        Point::rounded(local.x as f64, local.y as f64 / squeeze).resized(major)
    };
    let circle = Arc { start: stretched(start), end: stretched(end), center: Point::ORIGIN, clockwise };
    let mut inner = Vec::new();
    circle.push_vertices(Fit::FINE, &mut inner);
    let inner = inner.into_iter().map(|point| frame.apply(Point::rounded(point.x as f64, point.y as f64 * squeeze)));
    Path::polyline([start].into_iter().chain(inner).chain([end]).collect())
}

/// Appends a path to the last of a list if it starts where that ends.
pub fn append(paths: &mut Vec<Path>, path: Path) {
    match paths.last_mut() {
        Some(last) if last.end() == path.start() => path.edges().for_each(|edge| last.push(edge)),
        _ => paths.push(path),
    }
}

/// The edges as paths, each as long as they run on.
pub fn runs<'a>(edges: impl Iterator<Item = &'a Statement>) -> Result<Vec<Path>> {
    let mut paths = Vec::new();
    for statement in edges {
        if !is_edge(statement) {
            return Err(statement.error("cannot be part of a polygon or polyline"));
        }
        append(&mut paths, edge(statement)?);
    }
    Ok(paths)
}

/// The closed paths that runs of edges form, in any order and direction.
pub fn loops(runs: Vec<Path>, owner: &Statement) -> Result<Vec<Path>> {
    if runs.iter().all(|run| run.start() == run.end()) {
        return Ok(runs);
    }
    let chained = chain(&runs.iter().flat_map(Path::edges).collect::<Vec<_>>(), REACH);
    match chained.open.first() {
        Some(open) => Err(owner
            .error(format_args!("is not closed: it has loose ends at {} and {}", open.start(), open.end()))
            .help("GenCAM closes no polygon by itself")),
        None => Ok(chained.closed),
    }
}
