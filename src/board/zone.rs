//! Zones, which are filled with copper, and areas with rules of their own.

use super::{ComponentId, LayerId, NetId};
use crate::geometry::{Angle, Bounds, Nm, Point, Region, Ring};

/// An outline to be filled with copper of one net, around whatever else is in it.
#[derive(Clone, Debug)]
pub struct Zone {
    /// Often empty.
    pub name: String,
    pub layers: Vec<LayerId>,
    pub net: Option<NetId>,
    pub owner: Option<ComponentId>,
    pub outline: Vec<Region>,
    /// The higher zone is poured first.
    pub priority: u32,
    /// Settles equal priorities in the same way: the design's own identifier of the zone.
    pub seniority: String,
    /// A fillet between a track and its pad, which joins solidly and ignores keep-outs.
    pub teardrop: bool,
    pub style: PourStyle,
    /// How far the grid of a hatch is moved. The first entry for a layer counts.
    pub hatch_offsets: Vec<(LayerId, Point)>,
    /// The fill as the designer last saw it, which may be empty. `None` if the zone was never poured.
    pub stored: Option<Vec<StoredPiece>>,
}

impl Zone {
    pub fn new(layers: Vec<LayerId>, net: Option<NetId>, outline: Vec<Region>, style: PourStyle) -> Self {
        let (name, seniority) = (String::new(), String::new());
        Self {
            name,
            layers,
            net,
            owner: None,
            outline,
            priority: 0,
            seniority,
            teardrop: false,
            style,
            hatch_offsets: Vec::new(),
            stored: None,
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.outline.iter().map(Region::bounds).collect()
    }

    /// Of two zones, the one of the greater rank is poured first.
    pub fn rank(&self) -> impl Ord {
        (self.teardrop, self.priority, &self.seniority)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PourStyle {
    pub clearance: Nm,
    /// Copper that would be narrower is left out.
    pub min_width: Nm,
    pub connection: Connection,
    pub thermal_gap: Nm,
    pub spoke_width: Nm,
    pub smoothing: Smoothing,
    pub islands: Islands,
    pub hatch: Option<Hatch>,
    pub pen: Option<Pen>,
}

/// The zone is drawn with a round pen of its minimum width, and so:
///
/// - it keeps clear of the outlines of zones of a higher priority, not of their fills, and knows no other zone;
/// - its clearance holds towards edges, unplated holes and restricts too;
/// - spokes run along the axes of their pad, even a round one, and are no wider than the zone's own.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub relieves_vias: bool,
}

/// How a zone meets a pad of its own net. Vias join solidly, but for [`HatchLayout::FromOrigin`] and a [`Pen`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Connection {
    /// The pour runs over the pad.
    Solid,
    /// Spokes cross a gap around the pad.
    Thermal,
    /// Thermal for through-hole pads, solid for the rest.
    ThroughHoleThermal,
    /// The pour keeps clear of the pad.
    None,
}

/// What becomes of the corners of an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Smoothing {
    None,
    Chamfer(Nm),
    Fillet(Nm),
}

/// What becomes of pieces that reach no pad.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Islands {
    Remove,
    Keep,
    /// Square nanometres.
    RemoveBelow(f64),
    /// Those go that touch no pad, via or track of the net. The rest stay, wherever they lead.
    RemoveUntouched,
}

/// A grid of square windows in a fill.
#[derive(Clone, Copy, Debug)]
pub struct Hatch {
    pub line: Nm,
    pub gap: Nm,
    pub angle: Angle,
    /// Of each window's corners.
    pub smoothing: Smoothing,
    /// The solid rim around the grid.
    pub border: Nm,
    /// A window that is cut to less than this share of its area is closed.
    pub min_window: f64,
    pub layout: HatchLayout,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HatchLayout {
    /// The grid starts at the fill's upper left, and the zone's own pads and vias get solid aprons.
    FromCorner,
    /// The grid starts at the origin, so it lines up across zones and layers. Vias are joined as pads are.
    FromOrigin,
    /// Lines on multiples of the pitch, and one along the border. Pads and vias get no copper of their own.
    Ruled,
}

/// One connected piece of a stored fill.
#[derive(Clone, Debug)]
pub struct StoredPiece {
    pub layer: LayerId,
    /// Runs either way round, and reaches its holes through cut-ins.
    pub ring: Ring,
    /// The ring is also drawn with a round pen of this width.
    pub pen: Nm,
}

/// An area that something must stay out of.
#[derive(Clone, Debug)]
pub struct Keepout {
    pub name: String,
    pub outline: Vec<Region>,
    pub layers: Vec<LayerId>,
    /// Empty for an area that rules merely refer to.
    pub bans: Vec<KeepoutKind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KeepoutKind {
    Pours,
    Tracks,
    Vias,
    Components,
    Probes,
}
