//! Binary STL, in millimetres.

use crate::geometry::{Triangle, to_mm};

/// It must not begin with `solid`, which marks the text form.
const HEADER: &str = "fabgen, millimetres";

pub fn write(triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{HEADER:80}").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        let [a, b, c] = triangle.map(|corner| corner.map(to_mm));
        let normal =
            [(1, 2), (2, 0), (0, 1)].map(|(u, v)| (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]));
        let length = normal.iter().map(|own| own * own).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        for number in [normal.map(|own| own / length), a, b, c].as_flattened() {
            bytes.extend((*number as f32).to_le_bytes());
        }
        bytes.extend([0, 0]);
    }
    bytes
}
