//! The design's rules for copper: limits of the board, net classes, overrides and custom rules.

use std::collections::BTreeMap;

use super::{Checks, Connection, LayerId, NetId, PadId, Side};
use crate::geometry::{Angle, Bounds, Figure, Nm, Point, Region, Transform, UM};

#[derive(Clone, Debug)]
pub struct Rules {
    /// No clearance is smaller, unless a custom rule says so.
    pub min_clearance: Nm,
    pub spacing: Spacing,
    /// From the wall of a hole to copper of another net.
    pub hole_clearance: Nm,
    pub edge_clearance: Nm,
    /// The design states no hole and edge clearances: they are its CAD tool's defaults.
    pub assumed: bool,
    /// The same is true of its net classes.
    pub classes_assumed: bool,
    /// A thermal relief with fewer spokes is starved.
    pub min_spokes: usize,
    /// How far a polygon may stand off the curve that it keeps clear of.
    pub tolerance: Nm,
    /// Smoothing may add copper in the inside corners of a zone's outline.
    pub outer_fillets: bool,
    /// Lower zones take the room of a higher zone's islands, once those are removed.
    pub reclaim_islands: bool,
    /// Unplated slots are routed, so pours keep the edge's clearance from them.
    pub slots_are_edges: bool,
    /// The first is the class of every net that has no other.
    pub classes: Vec<NetClass>,
    /// Positions in `classes`, the one that decides first.
    pub net_classes: BTreeMap<NetId, Vec<usize>>,
    /// For two positions in `classes`, the lower first: the clearance that holds instead of both their own.
    pub between_classes: BTreeMap<(usize, usize), Nm>,
    /// Only for pads that differ from the default.
    pub pads: BTreeMap<PadId, PadRules>,
    /// Of those that apply, the last one wins.
    pub custom: Vec<CustomRule>,
    /// Lines that pours keep away from as they do from the board's edge.
    pub margins: Vec<Figure>,
    /// Shapes that pours keep their own clearance from, and that are no copper.
    pub restricts: Vec<(LayerId, Figure)>,
    pub lettering: Vec<Lettering>,
    pub knockouts: Vec<Knockout>,
    pub checks: Checks,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            min_clearance: 0,
            spacing: Spacing::default(),
            hole_clearance: 0,
            edge_clearance: 0,
            assumed: true,
            classes_assumed: false,
            min_spokes: 2,
            tolerance: 5 * UM,
            outer_fillets: false,
            reclaim_islands: false,
            slots_are_edges: false,
            classes: Vec::new(),
            net_classes: BTreeMap::new(),
            between_classes: BTreeMap::new(),
            pads: BTreeMap::new(),
            custom: Vec::new(),
            margins: Vec::new(),
            restricts: Vec::new(),
            lettering: Vec::new(),
            knockouts: Vec::new(),
            checks: Checks::default(),
        }
    }
}

impl Rules {
    pub fn classes_of(&self, net: Option<NetId>) -> impl Iterator<Item = &NetClass> {
        let own = net.and_then(|net| self.net_classes.get(&net)).map_or(&[0][..], Vec::as_slice);
        own.iter().filter_map(|&class| self.classes.get(class))
    }

    /// What the classes of a net ask for; they leave the rest to the default class.
    pub fn class_clearance(&self, net: Option<NetId>) -> Nm {
        self.classes_of(net).chain(self.classes.first()).find_map(|class| class.clearance).unwrap_or(0)
    }

    /// The clearance that is set for just the classes of these two nets.
    pub fn clearance_between(&self, one: Option<NetId>, other: Option<NetId>) -> Option<Nm> {
        if self.between_classes.is_empty() {
            return None;
        }
        let class = |net: Option<NetId>| net.and_then(|net| self.net_classes.get(&net)?.first().copied()).unwrap_or(0);
        let (one, other) = (class(one), class(other));
        self.between_classes.get(&(one.min(other), one.max(other))).copied()
    }

    pub fn pair_gap(&self, net: Option<NetId>) -> Option<Nm> {
        self.classes_of(net).chain(self.classes.first()).find_map(|class| class.pair_gap)
    }
}

/// The least clearance from a pour to each kind of copper of another net.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spacing {
    /// And to drawings and other zones.
    pub track: Nm,
    pub pad: Nm,
    pub via: Nm,
}

#[derive(Clone, Debug)]
pub struct NetClass {
    pub name: String,
    pub clearance: Option<Nm>,
    /// The two nets of a differential pair may come this close.
    pub pair_gap: Option<Nm>,
}

/// What a pad, or its footprint, sets for itself. It beats every rule but the board's minimum.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PadRules {
    pub clearance: Option<Nm>,
    pub connection: Option<Connection>,
    /// The footprint's choice, which custom rules may overrule.
    pub inherited_connection: Option<Connection>,
    pub thermal_gap: Option<Nm>,
    pub spoke_width: Option<Nm>,
    /// Without it, spokes are diagonal on a round pad and square on any other.
    pub spoke_angle: Option<Angle>,
    /// The short side of a custom pad's anchor, which no spoke exceeds.
    pub spoke_limit: Option<Nm>,
    /// Spokes that the designer drew, in the pad shape's own frame.
    pub spokes: Vec<(Point, Point)>,
    /// Pours keep clear of the pad's convex hull.
    pub hull: bool,
    /// A via that no pour joins between its first layer and its last.
    pub ends_only: bool,
}

/// The box around a text in copper, which pours keep out of so that it stays legible.
#[derive(Clone, Debug)]
pub struct Lettering {
    pub layer: LayerId,
    /// In the frame of the text.
    pub bounds: Bounds,
    pub at: Transform,
    /// Pours stay at least this far away: a barcode's quiet zone.
    pub least_gap: Nm,
}

impl Lettering {
    pub fn around<'a>(layer: LayerId, angle: Angle, figures: impl IntoIterator<Item = &'a Figure>) -> Self {
        let at = Transform::turning(angle);
        Self {
            layer,
            bounds: figures.into_iter().map(|figure| figure.transformed(&at.inverse()).bounds()).collect(),
            at,
            least_gap: 0,
        }
    }

    pub fn region(&self, margin: Nm) -> Region {
        Region::polygon(self.bounds.grown(margin).corners().map(|corner| self.at.apply(corner)))
    }
}

/// A text or barcode whose letters are gaps in a patch. Pours run into the patch, and leave the letters open.
#[derive(Clone, Debug)]
pub struct Knockout {
    pub layer: LayerId,
    pub letters: Vec<Figure>,
    /// The bounding box of each piece that is drawn.
    pub patch: Vec<Bounds>,
}

#[derive(Clone, Debug)]
pub struct CustomRule {
    pub name: String,
    /// `None` is every layer.
    pub layers: Option<Vec<LayerId>>,
    pub condition: Condition,
    pub constraint: Constraint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    Gap(Gap, Nm),
    SpokeWidth(Nm),
    MinSpokes(usize),
    Connection(Connection),
}

/// The distances that a rule can set. A negative one lets copper overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// To copper of another net.
    Copper,
    /// To a hole of another net.
    Hole,
    Edge,
    /// To anything, of whatever net.
    Physical,
    PhysicalHole,
    Thermal,
}

/// A test of two things, such as a zone and a pad. It holds if it does for them in either order.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Compare(Operand, Comparison, Operand),
    Is(Party, Quality),
    /// The layer that is being poured is one of these.
    Layer(Vec<LayerId>),
    /// Something that the board model cannot answer.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Party {
    A,
    B,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    /// May hold wildcards.
    Text(String),
    /// Nanometres, if it is a length.
    Number(f64),
    Of(Party, Property),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// `pad`, `via`, `track`, `zone`, `graphic`, `text` or `footprint`.
    Kind,
    Net,
    NetName,
    NetClass,
    /// Of a zone.
    Name,
    Priority,
    /// `through-hole`, `smd` or `npth, mechanical`.
    PadKind,
    /// `through`, or `blind/buried`.
    ViaKind,
    PadNumber,
    /// Of a footprint.
    Reference,
    /// Of the footprint that something belongs to.
    ParentReference,
    /// Of a track or a via.
    Width,
    SizeX,
    SizeY,
    HoleSize,
}

/// Names are patterns with wildcards.
#[derive(Clone, Debug, PartialEq)]
pub enum Quality {
    Plated,
    BlindOrBuried,
    /// The board's edge, or a margin.
    Edge,
    /// Its own layer is one of these.
    LiesOn(Vec<LayerId>),
    /// It has a shape or a hole on one of these.
    OnLayer(Vec<LayerId>),
    InClass(String),
    InDiffPair(String),
    InComponent(String),
    TouchesArea(String),
    InsideArea(String),
    TouchesCourtyard(String, Option<Side>),
}
