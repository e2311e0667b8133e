//! How deep figures lie on each other. Booleans and checks take the figures of a pile in pairs.

use super::{Body, Bounds, Figure, Index, Point, Sheet, UM};

/// About so many figures stand for all. A pile that matters holds several of them.
const SAMPLES: usize = 500;

/// How often one figure covers another, beyond the number of times that is usual for each.
pub struct Overlaps {
    pub count: usize,
    /// Where they lie deepest.
    pub at: Point,
}

/// An estimate from samples, which stops once it has passed `most`. `None` if the overlaps are no more than usual.
pub fn overlaps(figures: &[&Figure], usual_each: usize, most: usize) -> Option<Overlaps> {
    if figures.len() <= usual_each {
        return None;
    }
    let step = figures.len() / SAMPLES + 1;
    let samples: Vec<Point> = figures.iter().step_by(step).enumerate().map(point_on).collect();
    // A sample also lies on its own figure.
    let usual = (usual_each + 1) * samples.len();

    // Boxes settle nearly every case, at a fraction of the cost.
    let index = Index::of(samples.iter().copied().map(Bounds::at));
    let mut in_boxes = 0;
    let boxes_are_crowded = figures.iter().any(|figure| {
        in_boxes += index.find(figure.bounds()).count();
        in_boxes > usual
    });
    if !boxes_are_crowded {
        return None;
    }

    let sheet = Sheet::new(figures.iter().copied().filter(|figure| index.find(figure.bounds()).next().is_some()));
    let (mut covers, mut deepest) = (0, (0, Point::ORIGIN));
    for point in samples {
        let depth = sheet.around(&Body::point(point), 0.0, |_| true).len();
        covers += depth;
        deepest = deepest.max((depth, point));
        if covers > usual + most / step {
            break;
        }
    }
    (covers > usual).then(|| Overlaps { count: (covers - usual) * step, at: deepest.1 })
}

/// Strokes may share an end or cross in the middle, so their samples take turns at those.
fn point_on((number, figure): (usize, &&Figure)) -> Point {
    match figure {
        Figure::Flash { .. } => figure.inner_point(),
        Figure::Stroke { path, .. } => [path.start(), figure.inner_point(), path.end()][number % 3],
        // Just inside the rim: the middle of a plane takes long to find.
        Figure::Fill(region) => region.outer().edges().next().map_or(region.outer().start(), |edge| {
            edge.point_at(0.5) + (edge.point_at(0.6) - edge.point_at(0.4)).left().resized(UM as f64)
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{MM, Nm, Path, Region};

    fn count(figures: &[Figure], usual_each: usize) -> usize {
        overlaps(&figures.iter().collect::<Vec<_>>(), usual_each, 1_000_000).map_or(0, |found| found.count)
    }

    #[test]
    fn each_figure_of_a_pile_is_covered_by_all_the_others() {
        let square = Figure::Fill(Region::polygon(Bounds::at(Point::ORIGIN).grown(MM).corners()));
        assert_eq!(count(&vec![square.clone(); 100], 0), 100 * 99);
        assert_eq!(count(&vec![square; 1_200], 1_000), 1_200 * 199);
    }

    #[test]
    fn slanted_strokes_whose_boxes_overlap_are_no_pile() {
        let stroke = |row: Nm| {
            let path = Path::line(Point::new(0, row * 200 * UM), Point::new(100 * MM, 100 * MM + row * 200 * UM));
            Figure::Stroke { path, width: 200 * UM }
        };
        assert_eq!(count(&(0..300).map(stroke).collect::<Vec<_>>(), 2), 0);
    }
}
