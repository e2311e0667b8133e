//! Builds outlines from loose edges.

use super::{Bounds, Edge, Index, Nm, Path, Point, Region};

pub struct Chained {
    pub closed: Vec<Path>,
    pub open: Vec<Path>,
    /// Where ends did not meet exactly, and how far apart they were.
    pub gaps: Vec<(Point, f64)>,
}

/// Joins edges whose ends lie within `reach` of each other, nearest first. An edge given twice counts once.
pub fn chain(edges: &[Edge], reach: Nm) -> Chained {
    let ends = edges.iter().flat_map(|edge| [edge.start(), edge.end()]);
    let index = Index::of(ends.map(Bounds::at));
    let leaving = |end: usize| if end.is_multiple_of(2) { edges[end / 2] } else { edges[end / 2].reversed() };
    let doubled = |number: usize| {
        index.find(Bounds::at(edges[number].start())).any(|end| end / 2 < number && leaving(end) == edges[number])
    };
    let mut used: Vec<bool> = (0..edges.len()).map(|number| edges[number].length() == 0.0 || doubled(number)).collect();
    let mut chained = Chained { closed: Vec::new(), open: Vec::new(), gaps: Vec::new() };

    for first in 0..edges.len() {
        if std::mem::replace(&mut used[first], true) {
            continue;
        }
        let (mut path, mut turned) = (Path::from(edges[first]), false);
        loop {
            let end = path.end();
            let free = index.sorted_in(Bounds::at(end).grown(reach)).into_iter().filter(|&other| !used[other / 2]);
            let next =
                free.map(|other| (leaving(other).start().distance(end), other)).min_by(|a, b| a.0.total_cmp(&b.0));
            let closing = end.distance(path.start());
            let encloses = path.has_arcs() || path.points().len() > 2;
            if encloses && closing <= reach as f64 && next.is_none_or(|(gap, _)| closing <= gap) {
                chained.gaps.extend((closing > 0.0).then_some((end, closing)));
                chained.closed.push(path.closed());
                break;
            }
            match next {
                Some((gap, other)) => {
                    used[other / 2] = true;
                    chained.gaps.extend((gap > 0.0).then_some((end, gap)));
                    path.line_to(leaving(other).start());
                    path.push(leaving(other));
                }
                None if turned => break chained.open.push(path),
                None => (path, turned) = (path.reversed(), true),
            }
        }
    }
    chained
}

/// Sorts closed paths into outlines and their holes, by how deep each lies in the others.
pub fn nest(paths: Vec<Path>) -> Vec<Region> {
    let mut loops: Vec<Region> = paths.into_iter().map(Region::solid).filter(|region| region.area() > 0.0).collect();
    loops.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let index = Index::of(loops.iter().map(Region::bounds));
    // Per loop, its holes; `None` if it is a hole itself.
    let mut holes: Vec<Option<Vec<Path>>> = Vec::new();
    for (number, region) in loops.iter().enumerate() {
        let points = region.outer().points();
        let samples: Vec<Point> = points[1..].iter().step_by(points.len() / 9 + 1).copied().collect();
        let holds = |&other: &usize| {
            other < number && 2 * samples.iter().filter(|&&point| loops[other].contains(point)).count() >= samples.len()
        };
        let parent = index.sorted_in(region.bounds()).into_iter().rev().find(holds);
        match parent.and_then(|parent| holes[parent].as_mut()) {
            Some(own) => {
                own.push(region.outer().clone());
                holes.push(None);
            }
            None => holes.push(Some(Vec::new())),
        }
    }
    loops.iter().zip(holes).filter_map(|(region, holes)| Some(Region::new(region.outer().clone(), holes?))).collect()
}
