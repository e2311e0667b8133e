//! A solid with a flat underside and terraces on top, as a closed mesh of triangles.

use foldhash::{HashMap, HashSet};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::{Nm, Point, Ring, UM, sides};

/// Corners that are closer would be one in single precision.
const SHORTEST_SIDE: f64 = (5 * UM) as f64;

pub type Triangle = [[Nm; 3]; 3];

#[derive(Clone, Default)]
pub struct Relief {
    /// Each counter-clockwise, with the height inside it and outside it.
    steps: Vec<(Ring, [Nm; 2])>,
}

impl Relief {
    /// A wall between two heights, of which 0 is no material. No two rings may touch.
    pub fn step(&mut self, ring: &[Point], inside: Nm, outside: Nm) {
        let mut ring = ring.to_vec();
        ring.dedup_by(|next, last| next.distance(*last) < SHORTEST_SIDE);
        while ring.len() > 1 && ring[0].distance(ring[ring.len() - 1]) < SHORTEST_SIDE {
            ring.pop();
        }
        if sides(&ring).map(|(from, to)| from.cross(to)).sum::<i128>() < 0 {
            ring.reverse();
        }
        if ring.len() >= 3 {
            self.steps.push((ring, [inside, outside]));
        }
    }

    /// Each runs counter-clockwise as seen from outside. `None` if the rings make no closed solid.
    pub fn triangles(&self) -> Option<Vec<Triangle>> {
        let mut plan: ConstrainedDelaunayTriangulation<Point2<f64>> = ConstrainedDelaunayTriangulation::new();
        let (mut to_the_left, mut triangles) = (HashMap::default(), Vec::new());
        for (ring, [inside, outside]) in &self.steps {
            let insert = |point: &Point| plan.insert(Point2::new(point.x as f64, point.y as f64)).ok();
            let corners: Vec<FixedVertexHandle> = ring.iter().map(insert).collect::<Option<_>>()?;
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                if plan.try_add_constraint(from, to).len() != 1 {
                    return None;
                }
                to_the_left.extend([([from, to], *inside), ([to, from], *outside)]);
            }
            for (from, to) in sides(ring) {
                let corner = |point: Point, height: Nm| [point.x, point.y, height];
                triangles.push([corner(from, *outside), corner(to, *outside), corner(to, *inside)]);
                triangles.push([corner(from, *outside), corner(to, *inside), corner(from, *inside)]);
            }
        }
        // Each wall tells the height of the triangle beside it, which hands it on as far as the next wall.
        let mut heights = vec![None; plan.num_all_faces()];
        let told = plan
            .directed_edges()
            .filter_map(|edge| Some((edge, *to_the_left.get(&edge.vertices().map(|end| end.fix()))?)));
        let mut open: Vec<_> = told.collect();
        while let Some((edge, height)) = open.pop() {
            let Some(face) = edge.face().as_inner().filter(|face| heights[face.fix().index()].is_none()) else {
                continue;
            };
            heights[face.fix().index()] = Some(height);
            let inner = face.adjacent_edges().into_iter().filter(|own| !own.is_constraint_edge());
            open.extend(inner.map(|own| (own.rev(), height)));
        }
        for face in plan.inner_faces() {
            if let Some(height @ 1..) = heights[face.fix().index()] {
                let [one, two, three] = face.positions().map(|own| (own.x as Nm, own.y as Nm));
                triangles.push([one, two, three].map(|(x, y)| [x, y, height]));
                triangles.push([one, three, two].map(|(x, y)| [x, y, 0]));
            }
        }
        is_closed(&triangles).then_some(triangles)
    }
}

/// Every edge is there once in each direction.
fn is_closed(triangles: &[Triangle]) -> bool {
    let edges: HashSet<[[Nm; 3]; 2]> = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    edges.len() == 3 * triangles.len() && edges.iter().all(|&[from, to]| edges.contains(&[to, from]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, MM, to_mm};

    fn square(x: Nm, half: Nm) -> Ring {
        Bounds::at(Point::new(x * MM, 0)).grown(half * MM).corners().to_vec()
    }

    #[test]
    fn a_slab_with_a_hole_a_pocket_and_a_boss_has_their_volume() {
        let mut relief = Relief::default();
        relief.step(&square(0, 10), 4 * MM, 0);
        for (x, height) in [(-6, 0), (0, MM), (6, 9 * MM)] {
            relief.step(&square(x, 1), height, 4 * MM);
        }
        let cone = |triangle: Triangle| {
            let [a, b, c] = triangle.map(|corner| corner.map(to_mm));
            (0..3)
                .map(|axis| a[axis] * (b[(axis + 1) % 3] * c[(axis + 2) % 3] - b[(axis + 2) % 3] * c[(axis + 1) % 3]))
                .sum::<f64>()
                / 6.0
        };
        let volume: f64 = relief.triangles().unwrap().into_iter().map(cone).sum();
        assert!((volume - (400.0 * 4.0 + 4.0 * (-4.0 - 3.0 + 5.0))).abs() < 1e-9, "{volume}");
    }

    #[test]
    fn rings_that_cross_or_disagree_make_no_solid() {
        for (x, outside) in [(10, 4 * MM), (0, 3 * MM)] {
            let mut relief = Relief::default();
            relief.step(&square(0, 10), 4 * MM, 0);
            relief.step(&square(x, 1), 0, outside);
            assert!(relief.triangles().is_none());
        }
    }
}
