//! Clipper as a second opinion on the polygon kernel, for tests only.

use geo::{Area as _, LineString, MultiPolygon};
use geo_clipper::{ClipperInt, EndType, JoinType};

use super::{Area, Nm, Ring};

pub type Polygons = MultiPolygon<i64>;

pub fn from_rings(rings: &[Ring]) -> Polygons {
    let line = |ring: &Ring| ring.iter().map(|point| (point.x, point.y)).collect::<LineString<i64>>();
    rings.iter().map(|ring| geo::Polygon::new(line(ring), Vec::new())).collect()
}

pub fn from_area(area: &Area) -> Polygons {
    from_rings(&area.rings().cloned().collect::<Vec<Ring>>())
}

pub fn offset(polygons: &Polygons, distance: Nm) -> Polygons {
    ClipperInt::offset(polygons, distance as f64, JoinType::Round(50.0), EndType::ClosedPolygon)
}

/// Square nanometres.
pub fn area(polygons: &Polygons) -> f64 {
    use geo::MapCoords;
    polygons.map_coords(|point| geo::coord! { x: point.x as f64, y: point.y as f64 }).unsigned_area()
}
