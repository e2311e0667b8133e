//! The order of placing: low parts first, so that the head passes over nothing taller, and then by a short way.

use super::Placement;
use crate::geometry::{Bounds, MM, Nm, Point, UM};

/// Stretches of a route up to this length are tried in reverse.
const WINDOW: usize = 40;
const MAX_PASSES: usize = 6;
/// For a part of unknown height: up to what width it counts as how high.
const GUESSED_HEIGHTS: [(Nm, Nm); 3] = [(1_100 * UM, 500 * UM), (2_100 * UM, MM), (6 * MM, 2 * MM)];
const GUESSED_TALL: Nm = 4 * MM;

/// The positions in `parts`, in the order in which to place them: the top side, then the bottom.
pub fn placing_order(parts: &[Placement<'_>]) -> Vec<usize> {
    let levels: Vec<_> = parts.iter().map(|part| (part.side, part.height().unwrap_or_else(|| guessed(part)))).collect();
    let mut order: Vec<usize> = (0..parts.len()).collect();
    order.sort_by_key(|&index| levels[index]);
    let mut head = None;
    for level in order.chunk_by_mut(|&a, &b| levels[a] == levels[b]) {
        let points: Vec<Point> = level.iter().map(|&index| parts[index].center()).collect();
        let mut route = short_route(&points);
        if head
            .is_some_and(|head: Point| head.distance(points[route[0]]) > head.distance(points[route[route.len() - 1]]))
        {
            route.reverse();
        }
        head = Some(points[route[route.len() - 1]]);
        let ordered: Vec<usize> = route.into_iter().map(|stop| level[stop]).collect();
        level.copy_from_slice(&ordered);
    }
    order
}

fn guessed(part: &Placement<'_>) -> Nm {
    let bounds = part.package.bounds();
    let width = if bounds.is_empty() { 0 } else { bounds.width().min(bounds.height()) };
    GUESSED_HEIGHTS.iter().find(|(widest, _)| width <= *widest).map_or(GUESSED_TALL, |(_, height)| *height)
}

/// An open route through all points: along a Hilbert curve, then untangled. Its cost grows as n log n.
pub(super) fn short_route(points: &[Point]) -> Vec<usize> {
    let bounds = Bounds::around(points.iter().copied());
    let mut route: Vec<usize> = (0..points.len()).collect();
    route.sort_by_cached_key(|&index| hilbert(points[index], bounds));
    for _ in 0..MAX_PASSES {
        if !untangle(&mut route, points) {
            break;
        }
    }
    route
}

/// One pass of 2-opt; true if it shortened the route.
fn untangle(route: &mut [usize], points: &[Point]) -> bool {
    let mut shortened = false;
    for first in 0..route.len() {
        for last in first + 1..route.len().min(first + WINDOW) {
            let step = |outer: Option<&usize>, inner: usize| {
                outer.map_or(0.0, |&stop| points[stop].distance(points[route[inner]]))
            };
            let (before, after) = (route[..first].last(), route.get(last + 1));
            if step(before, last) + step(after, first) + 1.0 < step(before, first) + step(after, last) {
                route[first..=last].reverse();
                shortened = true;
            }
        }
    }
    shortened
}

fn hilbert(point: Point, bounds: Bounds) -> Nm {
    const LAST: Nm = (1 << 16) - 1;
    let size = bounds.width().max(bounds.height()).max(1);
    let (mut x, mut y) = ((point.x - bounds.min.x) * LAST / size, (point.y - bounds.min.y) * LAST / size);
    let mut distance = 0;
    for bit in (0..16).rev() {
        let (right, up) = (x >> bit & 1, y >> bit & 1);
        distance = distance << 2 | ((3 * right) ^ up);
        if up == 0 {
            (x, y) = if right == 1 { (LAST - y, LAST - x) } else { (y, x) };
        }
    }
    distance
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_through_a_shuffled_grid_is_near_the_shortest() {
        // 7 and 600 are coprime, so every node comes once. The shortest route has 599 steps of 1 mm.
        let points: Vec<Point> = (0..600).map(|n| n * 7 % 600).map(|n| Point::new(n % 30 * MM, n / 30 * MM)).collect();
        let mut route = short_route(&points);
        let length: f64 = route.windows(2).map(|pair| points[pair[0]].distance(points[pair[1]])).sum();
        assert!(length < 1.1 * 599.0 * MM as f64, "{length}");
        route.sort_unstable();
        assert!(route.into_iter().eq(0..600));
    }
}
