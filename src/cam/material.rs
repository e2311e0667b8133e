//! What the router leaves of the laminate.

use crate::cam::profile::{JOINT, Profile};
use crate::geometry::{
    Area, Body, Bounds, Edge, Figure, Fit, Index, Locator, Nm, Path, Point, Region, Ring, Sheet, UM, sides,
};

/// Copper that ends on the edge is not cut, however its arcs were rounded.
const MARGIN: Nm = 5 * UM;

pub struct Material {
    rings: Vec<Ring>,
    ring_index: Index,
    /// One line for each ring.
    rims: Sheet,
    /// Of their sides.
    rim_index: Index,
    inside: Locator,
    /// The same without cut-outs.
    enclosed: Locator,
    pub scores: Vec<Edge>,
}

impl Material {
    /// `None` if the outline does not tell inside from outside.
    pub fn new(profile: &Profile) -> Option<Self> {
        if !profile.is_sound() {
            return None;
        }
        let rings = profile.regions.iter().flat_map(|region| region.rings(Fit::FINE));
        let area = Area::union_of(rings).offset(MARGIN, UM);
        let rim = |ring: &Ring| Figure::Stroke { path: Path::polygon(ring.clone()), width: 0 };
        Some(Self {
            ring_index: Index::of(area.rings().map(|ring| Bounds::around(ring.iter().copied()))),
            rims: Sheet::new(&area.rings().map(rim).collect::<Vec<_>>()),
            rim_index: Index::of(
                area.rings().flat_map(|ring| sides(ring)).map(|(from, to)| Bounds::around([from, to])),
            ),
            inside: Locator::new(&area),
            enclosed: Locator::of_rings(area.polygons().iter().map(|polygon| (0, &polygon.rings()[0]))),
            scores: profile.scores.clone(),
            rings: area.into_rings().collect(),
        })
    }

    pub fn holds(&self, point: Point) -> bool {
        self.inside.piece_at(point).is_some()
    }

    pub fn is_in_cut_out(&self, point: Point) -> bool {
        !self.holds(point) && self.enclosed.piece_at(point).is_some()
    }

    /// Whether a figure lies wholly outside.
    pub fn misses(&self, figure: &Figure) -> bool {
        // The middle of a plane's box may lie beside a bent board.
        let point = match figure {
            Figure::Stroke { path, .. } => path.start(),
            Figure::Fill(region) => region.outer().start(),
            Figure::Flash { .. } => figure.inner_point(),
        };
        !self.holds(point) && self.rims.around(&Body::new(figure), 0.0, |_| true).is_empty()
    }

    /// Whether the edge may pass through a box.
    pub fn is_near_edge(&self, bounds: Bounds) -> bool {
        self.rim_index.find(bounds.grown(JOINT)).next().is_some()
    }

    /// What is left of a figure that reaches over the edge; `None` for any other. So plating bars join no nets.
    pub fn cut_off(&self, figure: &Figure) -> Option<Vec<Figure>> {
        self.crosses(figure).then(|| self.trimmed(figure, &[]).into_iter().map(Figure::Fill).collect())
    }

    fn crosses(&self, figure: &Figure) -> bool {
        self.is_near_edge(figure.bounds()) && !self.rims.around(&Body::new(figure), 0.0, |_| true).is_empty()
    }

    /// Whether a line runs along the edge all the way.
    pub fn is_edge(&self, path: &Path) -> bool {
        let mut points = path.edges().flat_map(|edge| [edge.start(), edge.point_at(0.5), edge.end()]);
        !path.is_point()
            && points.all(|point| !self.rims.around(&Body::point(point), JOINT as f64, |_| true).is_empty())
    }

    pub fn rims(&self) -> impl Iterator<Item = &Body> {
        (0..self.rings.len()).map(|ring| self.rims.body(ring))
    }

    /// What is left of a figure, less the `grooves`.
    pub fn trimmed(&self, figure: &Figure, grooves: &[Ring]) -> Vec<Region> {
        let near = self.ring_index.sorted_in(figure.bounds()).into_iter().map(|ring| &self.rings[ring]);
        Area::union_of(figure.rings(0, Fit::FINE)).within(near).minus(grooves).into_regions()
    }
}
