//! The union of figures that may lie on each other in piles.
//!
//! One pass of the kernel finds every crossing in a pile, though nearly all of them are hidden. United half by half,
//! only what shows of each half goes on.

use super::{Area, Index, Polygon, Ring};

/// So few shapes are united in one pass.
const FEW: usize = 8;

impl Area {
    /// Each shape is some rings for [`Area::carve`]. Quickest if neighbours in the list lie near each other.
    pub fn union_by_halves(shapes: &[Vec<Ring>]) -> Self {
        if shapes.len() <= FEW {
            return Self::carve(shapes.concat(), Vec::new());
        }
        let (first, second) = shapes.split_at(shapes.len() / 2);
        let (first, second) = rayon::join(|| Self::union_by_halves(first), || Self::union_by_halves(second));
        let boxes = |area: &Self| Index::of(area.polygons().iter().map(Polygon::bounds));
        let (first_boxes, second_boxes) = (boxes(&first), boxes(&second));
        let (mut apart, mut meeting) = (Vec::new(), Vec::new());
        for (half, others) in [(first, second_boxes), (second, first_boxes)] {
            for polygon in half.into_polygons() {
                if others.find(polygon.bounds()).next().is_some() {
                    meeting.extend(polygon.into_rings());
                } else {
                    apart.push(polygon);
                }
            }
        }
        apart.extend(Self::carve(meeting, Vec::new()).into_polygons());
        apart.into_iter().collect()
    }
}
