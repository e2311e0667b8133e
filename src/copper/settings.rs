//! The `[pour]` table.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::board::Connection;
use crate::geometry::{Length, MM, UM};

/// Where the copper of zones comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// The fills that the designer saw; zones without one are poured.
    #[default]
    Stored,
    /// Every zone is poured afresh.
    Fresh,
}

/// A design's own zones keep their own style. The rest is for declared planes, and for those of a design without rules.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// Where the copper of zones comes from.
    pub mode: Mode,
    /// From a plane to copper of other nets.
    pub clearance: Length,
    /// From any pour to the holes of other nets. By default the design's rule, or else `clearance`.
    pub hole_clearance: Option<Length>,
    /// From any pour to the board's edge. By default the design's rule, or else 0.5 mm.
    pub edge_clearance: Option<Length>,
    /// A plane has no narrower necks.
    pub min_width: Length,
    /// How a plane meets the pads of its net.
    pub connection: Connection,
    /// Around a pad with a thermal relief.
    pub thermal_gap: Length,
    /// Of the four spokes of a thermal relief.
    pub spoke_width: Length,
    /// Keep the pieces of a plane that reach no pad.
    pub keep_islands: bool,
    /// In a design without zones, a filled shape on a net is a plane if its area is that of a square of this side.
    pub plane_size: Length,
    /// New planes.
    pub planes: Vec<Plane>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::Stored,
            clearance: Length(200 * UM),
            hole_clearance: None,
            edge_clearance: None,
            min_width: Length(200 * UM),
            connection: Connection::Thermal,
            thermal_gap: Length(300 * UM),
            spoke_width: Length(300 * UM),
            keep_islands: false,
            plane_size: Length(5 * MM),
            planes: Vec::new(),
        }
    }
}

/// A plane that the design does not have.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Plane {
    /// The name of its net.
    pub net: String,
    /// Copper layers, by the design's names or as `top`, `bottom` or `copper-2`.
    pub layers: Vec<String>,
    /// Its corners, in the design's coordinates with Y up. By default it covers the board.
    #[serde(default)]
    pub outline: Vec<[Length; 2]>,
    /// Where zones overlap, the higher one is poured first.
    #[serde(default)]
    pub priority: u32,
    /// Instead of the table's `clearance`.
    pub clearance: Option<Length>,
    /// Instead of the table's `connection`.
    pub connection: Option<Connection>,
}
