//! ODB++ turns clockwise, and mirrors afterwards.

use crate::geometry::{Angle, Point, Transform};

pub fn placed(at: Point, clockwise: Angle, is_mirrored: bool) -> Transform {
    Transform::new(at, if is_mirrored { clockwise } else { -clockwise }, is_mirrored)
}

/// The angle from which [`placed`] makes this transform.
pub fn clockwise(at: &Transform) -> Angle {
    if at.is_mirrored() { at.angle() } else { -at.angle() }
}
