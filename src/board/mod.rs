//! The design as the CAD tool meant it, free of any file format.

mod bill;
pub mod builder;
mod checks;
mod colors;
mod component;
pub(crate) mod conditions;
mod demand;
mod field_names;
mod filed;
mod hole;
mod layer;
mod layer_name;
pub mod mechanical;
mod outline_fault;
mod pad;
mod part;
mod plated_cutouts;
mod rules;
mod schematic;
pub mod scores;
pub mod soldering;
mod source_file;
mod stackup;
mod table;
mod test;
pub(crate) mod things;
mod treatment;
mod zone;

pub use crate::diagnostics::GUESSED_PIN;
pub use bill::{Bill, BillItem, BomFile, PanelReferences, copy_prefix};
pub use checks::{Checks, CustomCheck, Exclusion, Form, Measure, Ruling, Sighting};
pub use colors::{Colors, Rgb};
pub use component::{Component, Mount, Package, Pin, Presence, Stated, Variant};
pub use demand::Demand;
pub use field_names::FieldNames;
pub use hole::{Hole, HoleKind, Span};
pub use layer::{Drawing, Function, HAIRLINE, Item, Label, Layer, PROFILE_LAYER, Process, Side, Usage};
pub use outline_fault::OutlineFault;
pub use pad::{FiducialScope, Land, NetPoint, Pad, PadProperty, PadRole, Padstack};
pub use part::{Meaning, NUMBER_WORDS, Part, is_lcsc_number, is_no_number};
pub use rules::{
    Comparison, Condition, Constraint, CustomRule, Gap, Knockout, Lettering, NetClass, Operand, PadRules, Party,
    Property, Quality, Rules, Spacing,
};
pub use schematic::{Link, Schematic, Symbol, Update, is_unstated};
pub use source_file::SourceFile;
pub use stackup::{Spec, Stackup, Stratum, StratumKind, USUAL_THICKNESS};
pub use table::{Id, Table};
pub use test::{Access, MAX_SPRING_OZ, Supply, TestIntent, TestProbe, Tip};
pub use treatment::{Recess, RecessKind, Treatment};
pub use zone::{
    Connection, Hatch, HatchLayout, Islands, Keepout, KeepoutKind, Pen, PourStyle, Smoothing, StoredPiece, Zone,
};

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostics::pad_of;
use crate::geometry::{Bounds, Figure, Point, Region, Transform};

pub type BoardId = Id<Board>;
pub type ComponentId = Id<Component>;
pub type HoleId = Id<Hole>;
pub type LayerId = Id<Layer>;
pub type NetId = Id<Net>;
pub type PackageId = Id<Package>;
pub type PadId = Id<Pad>;
pub type PadstackId = Id<Padstack>;
pub type ZoneId = Id<Zone>;

/// All that one input holds: a board, or a panel and the boards in it.
#[derive(Clone, Debug)]
pub struct Design {
    pub name: String,
    pub revision: Option<String>,
    /// When the design was last changed, as its file states it.
    pub date: Option<String>,
    pub notation: Notation,
    pub boards: Table<Board>,
    /// The board to be made. It holds the others through its repeats, which form no cycle.
    pub root: BoardId,
}

/// Designs of one notation spell names alike and can hold the same properties, so they compare letter for letter.
/// It can only be compared: nothing may depend on which one it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation(&'static str);

impl Notation {
    pub fn new(name: &'static str) -> Self {
        Self(name)
    }
}

impl Design {
    /// It gives shapes, holes and places, but no pads or nets.
    pub fn is_mechanical(&self) -> bool {
        self.boards.values().all(|board| board.pads.is_empty() && board.nets.is_empty())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Board {
    pub name: String,
    pub layers: Table<Layer>,
    pub stackup: Stackup,
    /// Those of the board as a whole. Its holes and its layers make others.
    pub demands: BTreeSet<Demand>,
    pub specs: Vec<Spec>,
    /// The routed outline with its cut-outs. Empty if the design has none.
    pub profile: Vec<Region>,
    /// The name of the layer on which it was drawn.
    pub profile_layer: Option<String>,
    /// Why there is no profile, though an outline is drawn.
    pub outline_fault: Option<OutlineFault>,
    /// The origin that the designer chose for fabrication files.
    pub datum: Point,
    /// The CAD tool counts Y downwards. Only messages do so too.
    pub shows_y_down: bool,
    pub nets: Table<Net>,
    /// No netlist came with it: its nets are whatever its copper joins, and their names are mere numbers.
    pub nets_are_traced: bool,
    pub net_ties: Vec<NetTie>,
    pub padstacks: Table<Padstack>,
    pub pads: Table<Pad>,
    pub holes: Table<Hole>,
    pub packages: Table<Package>,
    pub components: Table<Component>,
    pub zones: Table<Zone>,
    pub keepouts: Vec<Keepout>,
    pub rules: Rules,
    pub test: TestIntent,
    pub mechanical: mechanical::Mechanical,
    /// The format leaves out pours or masks, so no board can be made from this artwork.
    pub partial_artwork: bool,
    /// It is known only by its fab files, so it lacks whatever those do not hold.
    pub is_plotted: bool,
    /// Its file is made from films, and what those have beside the board is left out.
    pub lacks_margins: bool,
    /// The designer has asked that the mask's openings be cut out of the legend.
    pub clips_legend: bool,
    pub variants: Vec<Variant>,
    /// Plotted text shows the variant, or a field that some variant changes.
    pub artwork_follows_variant: bool,
    /// It is here only until the board has been compared with it.
    pub schematic: Option<Schematic>,
    /// It is here only until it has been merged.
    pub own_bom: Option<BomFile>,
    /// The physical netlist, where the design lists one apart from its artwork.
    pub net_points: Vec<NetPoint>,
    pub repeats: Vec<Repeat>,
    /// What was made of each file, if it was read from a set of fab files.
    pub files: Vec<SourceFile>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Net {
    pub name: String,
}

impl Net {
    /// What the name begins with of a net that is whatever some copper joins. It says so in every file made from it.
    pub const TRACED: &str = "TRACED";

    pub fn is_traced(name: &str) -> bool {
        name[copy_prefix(name).len()..].strip_prefix(Self::TRACED).is_some_and(|number| number.parse::<u32>().is_ok())
    }
}

/// Nets that the design joins on purpose.
#[derive(Clone, Debug, PartialEq)]
pub struct NetTie {
    pub nets: Vec<NetId>,
    pub at: Point,
}

impl NetTie {
    /// In the middle of the pads, if they are of several nets.
    pub fn of_pads<'a>(pads: impl Iterator<Item = &'a Pad> + Clone) -> Option<Self> {
        let nets: BTreeSet<NetId> = pads.clone().filter_map(|pad| pad.net).collect();
        let at = Bounds::around(pads.map(|pad| pad.at.offset)).center();
        (nets.len() > 1).then(|| Self { nets: Vec::from_iter(nets), at })
    }
}

/// One copy of another board, placed on this one. A mirrored copy is turned over.
#[derive(Clone, Copy, Debug)]
pub struct Repeat {
    pub board: BoardId,
    pub at: Transform,
}

impl Board {
    pub fn copper_count(&self) -> u16 {
        self.layers.values().filter_map(|layer| layer.function.copper_number()).max().unwrap_or(0)
    }

    pub fn layer(&self, function: &Function) -> Option<LayerId> {
        self.layers.iter().find(|(_, layer)| layer.function == *function).map(|(id, _)| id)
    }

    /// A plot of its own, made when it is first needed.
    pub fn process_layer(&mut self, name: &str, process: Process, side: Option<Side>) -> &mut Layer {
        let function = Function::Process { process, side, name: name.to_owned() };
        let id = self.layer(&function).unwrap_or_else(|| self.layers.add(Layer::new(name, function)));
        &mut self.layers[id]
    }

    /// Adds a requirement in words under a heading.
    pub fn note(&mut self, heading: &str, requirement: String) {
        match self.specs.iter_mut().find(|spec| spec.name == heading) {
            Some(spec) => spec.requirements.push(requirement),
            None => {
                self.specs.push(Spec { name: heading.to_owned(), requirements: vec![requirement], ..Spec::default() })
            }
        }
    }

    /// The holes that are more than drilled and plated, by what is done to them.
    pub fn treated_holes(&self) -> BTreeMap<Treatment, Vec<&Hole>> {
        let mut treated: BTreeMap<Treatment, Vec<&Hole>> = BTreeMap::new();
        for hole in self.holes.values().filter(|hole| !hole.treatment.is_plain()) {
            treated.entry(hole.treatment).or_default().push(hole);
        }
        treated
    }

    /// An outline and bare holes, as a front panel or a switch plate has: nothing says that copper was left out.
    pub fn is_plate(&self) -> bool {
        let has_pins = self.pads.values().any(|pad| pad.net.is_some() || !pad.pin.is_empty());
        let is_assembled = self
            .components
            .values()
            .any(|component| !self.packages[component.package].pins.is_empty() && component.in_placement);
        !self.profile.is_empty()
            && self.copper_count() > 0
            && !self.partial_artwork
            && !has_pins
            && !is_assembled
            && self.holes.values().all(|hole| !hole.kind.is_plated())
    }

    /// The outer copper on one side.
    pub fn surface(&self, side: Side) -> Function {
        Function::Copper(if side == Side::Top { 1 } else { self.copper_count().max(2) })
    }

    /// From our coordinates to those that the designer sees, and back.
    pub fn shown(&self, point: Point) -> Point {
        if self.shows_y_down { Point::new(point.x, -point.y) } else { point }
    }

    /// `U1 pad 3`, or the place of a pad that belongs to no component.
    pub fn pad_name(&self, pad: &Pad) -> String {
        match pad.component.map(|component| self.components[component].reference.as_str()) {
            None | Some("") => format!("the pad at {}", self.shown(pad.at.offset)),
            Some(reference) => pad_of(reference, &pad.pin),
        }
    }

    pub fn net_name(&self, net: Option<NetId>) -> Option<&str> {
        net.map(|net| self.nets[net].name.as_str())
    }

    pub fn has_paste(&self, pad: &Pad) -> bool {
        self.padstacks[pad.stack]
            .lands
            .iter()
            .any(|land| matches!(self.layers[land.layer].function, Function::Paste(_)))
    }

    /// The land of a pad on one layer, in board coordinates.
    pub fn land(&self, pad: &Pad, layer: LayerId) -> Option<Figure> {
        self.padstacks[pad.stack].land(layer).map(|land| land.placed(&pad.at))
    }

    /// The box around the profile or, without one, around all that is drawn and drilled.
    pub fn bounds(&self) -> Bounds {
        if !self.profile.is_empty() {
            return self.profile.iter().map(Region::bounds).collect();
        }
        let made = self.layers.values().filter(|layer| layer.function.is_fabricated());
        let drawings = made.flat_map(Layer::drawings).map(|drawing| drawing.figure.bounds());
        let lands = self
            .pads
            .values()
            .flat_map(|pad| self.padstacks[pad.stack].lands.iter().map(|land| land.placed(&pad.at).bounds()));
        drawings.chain(lands).chain(self.holes.values().map(|hole| hole.figure().bounds())).collect()
    }
}
