//! Recognises outlines that one round tool makes.

use super::{Arc, Edge, Figure, Fit, Nm, Path, Point, Region, Transform, UM, round};

/// Exporters replace a slot's round ends by chords up to 5 µm off, and round to their own grid.
const FIT: f64 = (8 * UM) as f64;

/// The tool path and diameter that make this region, if it is a round hole, a straight slot or a slot along one arc.
pub fn centre_line(region: &Region) -> Option<(Path, Nm)> {
    let outline = region.outer();
    let fits = |(path, width): &(Path, Nm)| {
        let tool = Figure::Stroke { path: path.clone(), width: *width };
        let mut samples = outline.edges().flat_map(|edge| [edge.start(), edge.point_at(0.5)]);
        *width > 0 && samples.all(|point| tool.depth(point).abs() <= FIT)
    };
    let candidates = [round_hole(outline), straight(outline), curved(outline)];
    candidates.into_iter().flatten().find(fits).filter(|_| region.holes().is_empty())
}

fn round_hole(outline: &Path) -> Option<(Path, Nm)> {
    let center = match outline.edges().next()? {
        Edge::Arc(arc) => arc.center,
        Edge::Line(..) => outline.bounds().center(),
    };
    Some((Path::new(center), round(2.0 * outline.start().distance(center))))
}

fn straight(outline: &Path) -> Option<(Path, Nm)> {
    let points = outline.ring(Fit::FINE);
    let mut lines: Vec<Edge> = outline.edges().filter(|edge| matches!(edge, Edge::Line(..))).collect();
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
    // The flanks are the longest edges, unless the slot is very short; then its far points give the axis.
    let farthest = |from: Point| points.iter().copied().max_by_key(|point| point.distance(from) as i64);
    let tip = farthest(outline.bounds().center())?;
    let axes = lines.iter().take(1).map(|flank| flank.end() - flank.start()).chain([farthest(tip)? - tip]);
    let along = |axis: Point| {
        let turn = Transform::turning(axis.direction());
        let local = outline.transformed(&turn.inverse());
        let (bounds, corners) = (local.bounds(), local.points());
        let (radius, middle) = (bounds.height() as f64 / 2.0, bounds.center());
        // Each vertex near an end lies on that end's circle, and so says where its centre is.
        let end = |sign: Nm| {
            let on_cap = corners
                .iter()
                .map(|&point| point - middle)
                .filter(|p| p.x * sign > 0 && (p.y.abs() as f64) < 0.8 * radius);
            let centres: Vec<f64> =
                on_cap.map(|p| (p.x * sign) as f64 - (radius * radius - p.y.pow(2) as f64).sqrt()).collect();
            let mean = centres.iter().sum::<f64>() / centres.len() as f64;
            let distance =
                if centres.is_empty() || local.has_arcs() { bounds.width() as f64 / 2.0 - radius } else { mean };
            turn.apply(middle + Point::rounded(distance * sign as f64, 0.0))
        };
        (Path::line(end(-1), end(1)), bounds.height())
    };
    axes.map(along).min_by_key(|(_, width)| *width)
}

/// Two concentric flanks between two round ends.
fn curved(outline: &Path) -> Option<(Path, Nm)> {
    let arcs: Vec<Arc> =
        outline.edges().filter_map(|edge| if let Edge::Arc(arc) = edge { Some(arc) } else { None }).collect();
    let outer = *arcs.iter().max_by(|a, b| a.radius().total_cmp(&b.radius()))?;
    let inner = arcs.iter().find(|arc| arc.clockwise != outer.clockwise && arc.center.distance(outer.center) < FIT)?;
    let mut path = Path::new(outer.start.midpoint(inner.end));
    path.arc_to(outer.end.midpoint(inner.start), outer.center, outer.clockwise);
    Some((path, round(outer.radius() - inner.radius())))
}
