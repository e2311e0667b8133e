//! `[input.placement]`: how a placement list lies on the artwork, where the pads cannot tell.

use serde::{Deserialize, Serialize};

use super::BottomAngle;
use crate::board::Side;
use crate::geometry::{INCH, Length, MIL, MM, Nm, Point};

/// What is not set is found from the pads.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "PlacementList")]
pub struct Settings {
    /// Of the list's coordinates.
    pub unit: Option<Unit>,
    /// The sign of X is changed.
    pub negate_x: Option<bool>,
    /// The sign of Y is changed.
    pub negate_y: Option<bool>,
    /// Added to X and Y after that.
    pub shift: Option<[Length; 2]>,
    /// In place of `negate_x`, for parts on the bottom.
    pub bottom_negate_x: Option<bool>,
    /// In place of `shift`, for parts on the bottom.
    pub bottom_shift: Option<[Length; 2]>,
    /// Angles on the top count clockwise.
    pub clockwise: Option<bool>,
    /// How the list states the angle of a part on the bottom.
    pub bottom_angle: Option<BottomAngle>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "PlacementUnit")]
pub enum Unit {
    Mm,
    Mil,
    Inch,
}

impl Unit {
    pub fn length(self) -> Nm {
        match self {
            Self::Mm => MM,
            Self::Mil => MIL,
            Self::Inch => INCH,
        }
    }
}

impl Settings {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// For X and for Y.
    pub fn negates(&self, side: Side) -> [Option<bool>; 2] {
        let own = if side == Side::Bottom { self.bottom_negate_x } else { None };
        [own.or(self.negate_x), self.negate_y]
    }

    pub fn shift(&self, side: Side) -> Option<Point> {
        let own = if side == Side::Bottom { self.bottom_shift } else { None };
        own.or(self.shift).map(|[Length(x), Length(y)]| Point::new(x, y))
    }
}
