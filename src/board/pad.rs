//! Padstacks, and the pins and vias that place them.

use super::{ComponentId, HoleId, LayerId, NetId, PadstackId};
use crate::geometry::{Figure, Point, Polarity, SharedShape, Transform};

/// The shapes that one pin or via has on the board's layers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Padstack {
    pub lands: Vec<Land>,
}

impl Padstack {
    pub fn land(&self, layer: LayerId) -> Option<&Land> {
        self.lands.iter().find(|land| land.layer == layer)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Land {
    pub layer: LayerId,
    pub shape: SharedShape,
    /// From the shape to the padstack.
    pub at: Transform,
    /// Clear for an antipad or thermal relief that is cut out of a positive plane.
    pub polarity: Polarity,
}

impl Land {
    pub fn placed(&self, pad: &Transform) -> Figure {
        Figure::Flash { shape: self.shape.clone(), at: self.at.then(pad) }
    }
}

#[derive(Clone, Debug)]
pub struct Pad {
    pub stack: PadstackId,
    pub at: Transform,
    pub role: PadRole,
    pub net: Option<NetId>,
    pub component: Option<ComponentId>,
    /// Empty for a via or an unnumbered pad. Several pads may share one pin.
    pub pin: String,
    /// The pin's name in the schematic, such as `K`; empty if the design does not say.
    pub function: Box<str>,
    pub hole: Option<HoleId>,
    /// The designer meant it to be probed.
    pub test_point: bool,
    pub property: Option<PadProperty>,
    /// The whole padstack, if `stack` lacks the lands that nothing connects to.
    pub unused: Option<PadstackId>,
    /// Pads of one component that share this number are joined inside the part, as are those that share a pin.
    pub jumper: Option<u32>,
}

impl Pad {
    /// The pin's name in the schematic or, without one, its number.
    pub fn pin_name(&self) -> &str {
        // Newer KiCad puts the number behind the name.
        let name =
            self.function.strip_suffix(&self.pin).and_then(|own| own.strip_suffix('_')).unwrap_or(&self.function);
        if name.is_empty() { &self.pin } else { name }
    }

    pub fn new(stack: PadstackId, at: Transform, role: PadRole) -> Self {
        Self {
            stack,
            at,
            role,
            net: None,
            component: None,
            pin: String::new(),
            function: Box::default(),
            hole: None,
            test_point: false,
            property: None,
            unused: None,
            jumper: None,
        }
    }
}

/// What the fab should know of a pad, beyond its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PadProperty {
    Bga,
    Heatsink,
    Castellated,
    /// An edge finger or another contact that is not soldered.
    Connector,
    Mechanical,
    PressFit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PadRole {
    Via,
    ThroughHole,
    Surface,
    /// Around a hole that is not plated.
    Washer,
    Fiducial(FiducialScope),
    BadBoardMark,
    Thieving,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FiducialScope {
    Local,
    Global,
    Panel,
}

/// A place where a net can be reached, from the design's physical netlist.
#[derive(Clone, Debug)]
pub struct NetPoint {
    pub net: NetId,
    pub figure: Figure,
    pub at: Point,
    /// The copper layer's number, if the design declares that layer.
    pub layer: Option<u16>,
    pub via: bool,
    pub test_point: bool,
    pub fiducial: bool,
    /// Covered by mask on the top, and on the bottom.
    pub covered: [bool; 2],
}
