//! The symbols for stencil openings: home plates, crosses, dog bones and window panes.

use super::name::Name;
use crate::geometry::{Arc, Edge, Nm, Path, Point, Region, Shape, Transform, round};

/// A corner of an outline, and the radius to which it is rounded.
type Vertex = ((Nm, Nm), Nm);

/// `None` if the name is not that of one of these, with sound parameters.
pub fn shape(name: &Name<'_>) -> Option<Shape> {
    let needed = match name.family {
        "hplate" | "rhplate" | "radhplate" | "dshape" => 3,
        "fhplate" => 4,
        "dogbone" => 5,
        "cross" | "dpack" => 6,
        _ => return None,
    };
    let (is_round, options) = match (name.family, &name.options[..]) {
        ("cross" | "dogbone", [ends @ ("r" | "s"), rest @ ..]) => (*ends == "r", rest),
        ("cross" | "dogbone", _) => return None,
        (_, options) => (false, options),
    };
    let (acute, obtuse) = radii(name, needed, options)?;
    let [width, height, third] = name.sizes()?;
    let (x, y) = (width / 2, height / 2);
    let left = ((-x, y), 0);
    // Each of these is the upper half, from right to left.
    match name.family {
        "hplate" if third <= width => Some(mirrored(&[((x, 0), acute), ((x - third, y), obtuse), left])),
        "rhplate" if third < width => Some(mirrored(&[((x - third, 0), obtuse), ((x, y), acute), left])),
        "fhplate" if third <= y && name.size(3)? <= width => {
            Some(mirrored(&[((x, y - third), obtuse), ((x - name.size(3)?, y), obtuse), ((-x, y), acute)]))
        }
        "radhplate" if third <= height && third / 2 < width => {
            let half = [((x, third / 2), 0), ((x, y), acute), ((-x, y), acute)];
            Some(with_bow(&half, Point::new(x - third / 2, 0)))
        }
        "dshape" if third <= width && third <= y => {
            Some(with_bow(&[((x - third, y), 0), ((-x, y), acute)], Point::new(x, 0)))
        }
        "cross" => cross(name, is_round, acute),
        "dogbone" => dog_bone(name, is_round, acute),
        "dpack" => panes(name, acute),
        _ => None,
    }
}

/// Of the acute corners and of the obtuse ones. They follow the other parameters, bare or as `xra…xro…`.
fn radii(name: &Name<'_>, needed: usize, options: &[&str]) -> Option<(Nm, Nm)> {
    let bare = (needed..name.number_count()).map(|index| name.size(index));
    let mut radii: Vec<Nm> = bare.collect::<Option<_>>()?;
    for option in options {
        if option.starts_with("ro") && radii.is_empty() {
            radii.push(0);
        }
        radii.push(["ra", "ro", "r", ""].iter().find_map(|prefix| name.sized(option, prefix))?);
    }
    let radius = |index: usize| radii.get(index).copied().unwrap_or(0);
    (name.number_count() >= needed && radii.len() <= 2).then(|| (radius(0), radius(1)))
}

fn with_lower_half(upper: &[Vertex]) -> Vec<Vertex> {
    let lower = upper.iter().rev().filter(|((_, y), _)| *y != 0).map(|&((x, y), radius)| ((x, -y), radius));
    upper.iter().copied().chain(lower).collect()
}

fn mirrored(upper: &[Vertex]) -> Shape {
    solid(rounded(&with_lower_half(upper)))
}

/// The right side is an arc through `apex`.
fn with_bow(upper: &[Vertex], apex: Point) -> Shape {
    let mut path = rounded(&with_lower_half(upper));
    if let Some(arc) = Arc::through(path.end(), apex, path.start()) {
        path.push(Edge::Arc(arc));
    }
    solid(path)
}

fn solid(path: Path) -> Shape {
    Shape::Custom(vec![Region::solid(path)])
}

/// No rounding takes more than half of a side. The path is left open.
fn rounded(vertices: &[Vertex]) -> Path {
    let mut vertices: Vec<(Point, Nm)> = vertices.iter().map(|&((x, y), radius)| (Point::new(x, y), radius)).collect();
    vertices.dedup_by_key(|(point, _)| *point);
    let (count, mut path) = (vertices.len(), None::<Path>);
    for (index, &(corner, radius)) in vertices.iter().enumerate() {
        let [back, on] = [count - 1, 1].map(|step| vertices[(index + step) % count].0 - corner);
        let half_angle = libm::atan2((back.cross(on) as f64).abs(), back.dot(on)) / 2.0;
        let reach = (radius as f64 / libm::tan(half_angle)).min(back.length().min(on.length()) / 2.0);
        // Less than this would round to a whole circle.
        if radius == 0 || back.cross(on) == 0 || reach < 100.0 {
            path.get_or_insert_with(|| Path::new(corner)).line_to(corner);
            continue;
        }
        let (from, to, clockwise) = (corner + back.resized(reach), corner + on.resized(reach), back.cross(on) > 0);
        let inward = if clockwise { back.left() } else { -back.left() };
        let path = path.get_or_insert_with(|| Path::new(from));
        path.line_to(from);
        path.arc_to(to, from + inward.resized(reach * libm::tan(half_angle)), clockwise);
    }
    path.unwrap_or_else(|| Path::new(Point::ORIGIN))
}

/// The two edges of a bar whose middle lies at a percentage of a length, and which stays within that.
fn bar_at(percent: f64, length: Nm, thickness: Nm) -> Option<(Nm, Nm)> {
    let room = (length - thickness) / 2;
    let middle = round(length as f64 * (percent.clamp(0.0, 100.0) / 100.0 - 0.5));
    (room >= 0).then(|| middle.clamp(-room, room)).map(|middle| (middle - thickness / 2, middle + thickness / 2))
}

fn cross(name: &Name<'_>, is_round: bool, inside: Nm) -> Option<Shape> {
    let [width, height, level, upright] = name.sizes()?;
    let ((left, right), (low, high)) =
        (bar_at(name.number(4)?, width, upright)?, bar_at(name.number(5)?, height, level)?);
    let (x, y) = (width / 2, height / 2);
    let [side, end] = if is_round { [level / 2, upright / 2] } else { [0, 0] };
    let arms = [
        [((x, low), side), ((x, high), side), ((right, high), inside)],
        [((right, y), end), ((left, y), end), ((left, high), inside)],
        [((-x, high), side), ((-x, low), side), ((left, low), inside)],
        [((left, -y), end), ((right, -y), end), ((right, low), inside)],
    ];
    Some(solid(rounded(arms.as_flattened())))
}

fn dog_bone(name: &Name<'_>, is_round: bool, inside: Nm) -> Option<Shape> {
    let [width, height, level, upright] = name.sizes()?;
    let (left, right) = bar_at(name.number(4)?, width, upright)?;
    let (x, y, end) = (width / 2, height / 2, if is_round { level / 2 } else { 0 });
    let under = y - level;
    let upper = [
        ((right, under), inside),
        ((x, under), end),
        ((x, y), end),
        ((-x, y), end),
        ((-x, under), end),
        ((left, under), inside),
    ];
    (under > 0).then(|| mirrored(&upper))
}

fn panes(name: &Name<'_>, radius: Nm) -> Option<Shape> {
    let ([width, height, across, down], columns, rows) = (name.sizes()?, name.count(4)?, name.count(5)?);
    let pitch = Point::new((width + across).checked_div(columns)?, (height + down).checked_div(rows)?);
    let pane = Shape::rounded(pitch.x - across, pitch.y - down, radius);
    let place = |cell: Nm| {
        let (column, row) = (cell % columns, cell / columns);
        Transform::moving(Point::new((2 * column + 1 - columns) * pitch.x / 2, (2 * row + 1 - rows) * pitch.y / 2))
    };
    (!pane.is_empty()).then(|| Shape::Custom((0..columns * rows).flat_map(|cell| pane.regions(&place(cell))).collect()))
}
