//! Decides each part's correction for one machine: the user's table first, then the part's fields, then what the
//! machine knows of its package.

use std::fmt;

use foldhash::HashMap;

use super::orientation::{PinOne, is_from_lcsc, lcsc_pin_one};
use super::plugin_fields::{Plugin, PluginFields, Stored};
use super::{Correction, Corrections, Family, Pickup, Placement};
use crate::board::{Package, PackageId, Side};
use crate::geometry::{Angle, Point, Transform};

/// What a machine's own rules give as their source.
pub const OWN_RULES: &str = "built-in";

/// How one assembler's parts lie.
#[derive(Clone, Debug, Default)]
pub struct Stock {
    /// By name alone.
    pub corrections: Corrections,
    pub families: Vec<Family>,
    /// They lie as the footprints of LCSC's library.
    pub lcsc_footprints: bool,
}

impl Stock {
    /// Where a part of this package has its pin 1 at zero degrees.
    pub fn pin_one(&self, package: &Package) -> Option<PinOne> {
        if self.lcsc_footprints && is_from_lcsc(package) {
            return lcsc_pin_one(package);
        }
        self.families.iter().find(|family| family.has(package)).map(|family| family.pin_one)
    }
}

/// Whether Fabrication Toolkit added its own table to the parts' fields, as its options say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ToolkitTable {
    #[default]
    Unknown,
    Added,
    Off,
}

/// Why an angle is a guess.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    NoFamily,
    NameOnly,
    FamilyVaries,
    AsInKicad,
    AsDrawn,
    Redrawn,
    PinOneUnknown,
    ToolkitTable,
    BottomSign,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoFamily => "the package is of no known family",
            Self::NameOnly => "the package is turned by its name alone",
            Self::FamilyVaries => "the parts of this family lie in several ways",
            Self::AsInKicad => "the pads do not fit the family, and are taken to lie as in KiCad's library",
            Self::AsDrawn => "the pads do not fit the family, and the part is not turned",
            Self::PinOneUnknown => "no file shows which pad is pin 1",
            Self::Redrawn => "pin 1 is not where LCSC's name for the footprint has it",
            Self::ToolkitTable => {
                "the field alone turns the part; by default Fabrication Toolkit adds its own table, and its options \
                 file is not beside the board to tell"
            }
            Self::BottomSign => "on the bottom, KiBot and early versions of the plug-in turn the other way",
        })
    }
}

/// What is done to one part in one machine's files.
#[derive(Clone, Debug, Default)]
pub struct Applied {
    /// Counter-clockwise from the footprint as it is drawn, as seen from above the part.
    pub turn: Angle,
    /// In the package's frame.
    pub offset: Point,
    /// Replaces the machine's point.
    pub point: Option<Pickup>,
    /// The part is mounted on the other side than its footprint.
    pub changes_side: bool,
    pub rule: String,
    /// Where the rule stands.
    pub source: String,
    pub doubt: Option<Doubt>,
    /// A field that could not be read.
    pub fault: Option<String>,
}

impl Applied {
    fn of_row(row: &Correction) -> Self {
        let (rule, source) = (row.selector.to_string(), row.source.clone());
        Self { turn: row.turn, offset: row.offset, rule, source, ..Self::default() }
    }

    fn built_in(turn: Angle, rule: &str, doubt: Option<Doubt>) -> Self {
        Self { turn, rule: rule.to_owned(), source: OWN_RULES.to_owned(), doubt, ..Self::default() }
    }

    pub fn moves(&self) -> bool {
        self.turn != Angle::ZERO || self.offset != Point::ORIGIN || self.point.is_some() || self.changes_side
    }

    /// From the supplier's part to the package, if `point` is the package's point that the machine is given.
    pub fn frame(&self, point: Point) -> Transform {
        Transform::new(point + self.offset, self.turn, false)
    }
}

#[derive(Clone, Copy)]
pub struct Corrector<'a> {
    /// In small letters and without punctuation.
    pub machine: &'a str,
    pub users: &'a Corrections,
    pub stock: &'a Stock,
    pub fields: PluginFields<'a>,
    pub toolkit_table: ToolkitTable,
}

impl Corrector<'_> {
    /// One for each of these parts, which are of one board.
    pub fn corrections(self, parts: &[&Placement<'_>]) -> Vec<Applied> {
        let mut by_package: HashMap<PackageId, Applied> = HashMap::default();
        let correct = |part: &&Placement<'_>| {
            if let Some(row) = self.users.find(self.machine, part) {
                return Applied::of_row(row);
            }
            let usual = self.by_name(part).unwrap_or_else(|| {
                by_package.entry(part.component.package).or_insert_with(|| self.by_pads(part.package)).clone()
            });
            match Stored::read(part, self.fields) {
                Ok(stored) => self.by_fields(part, &stored, usual),
                Err(fault) => Applied { fault: Some(fault), ..usual },
            }
        };
        parts.iter().map(correct).collect()
    }

    fn by_name(self, part: &Placement<'_>) -> Option<Applied> {
        if self.stock.lcsc_footprints && (is_from_lcsc(part.package) || part.package.has_lcsc_angle) {
            return None;
        }
        let row = self.stock.corrections.find(self.machine, part)?;
        Some(Applied { doubt: Some(Doubt::NameOnly), ..Applied::of_row(row) })
    }

    fn by_pads(self, package: &Package) -> Applied {
        if self.stock.lcsc_footprints && is_from_lcsc(package) {
            // Some libraries turn LCSC's footprints, and keep their names.
            let turn = lcsc_pin_one(package).and_then(|corner| corner.turn_onto(package)).unwrap_or_default();
            let doubt = if turn == Angle::ZERO { None } else { Some(Doubt::Redrawn) };
            return Applied::built_in(turn, "LCSC's library", doubt);
        }
        let Some(family) = self.stock.families.iter().find(|family| family.has(package)) else {
            return Applied { doubt: Some(Doubt::NoFamily), ..Applied::default() };
        };
        let (turn, doubt) = match family.pin_one.turn_onto(package) {
            Some(turn) if family.varies => (turn, Some(Doubt::FamilyVaries)),
            Some(turn) => (turn, None),
            None if package.has_kicad_angle => (family.pin_one.turn_onto_kicads(), Some(Doubt::AsInKicad)),
            None => (Angle::ZERO, Some(Doubt::AsDrawn)),
        };
        let doubt = if doubt.is_some() && package.is_pin_one_guessed() { Some(Doubt::PinOneUnknown) } else { doubt };
        Applied::built_in(turn, &format!("family {}", family.name), doubt)
    }

    /// Fields that only move the part leave its turn as it is in `usual`.
    fn by_fields(self, part: &Placement<'_>, stored: &Stored<'_>, usual: Applied) -> Applied {
        if stored.names.is_empty() {
            return usual;
        }
        let (turn, doubt) = match stored.turn {
            Some((turn, Plugin::KiKit)) => (turn, None),
            Some((turn, plugin)) => {
                let is_bottom = stored.side.unwrap_or(part.side) == Side::Bottom;
                let (added, doubt) = self.added_by_toolkit(part);
                let has_two_meanings = plugin == Plugin::FormerToolkit && is_bottom && turn != -turn;
                (turn + added, if has_two_meanings { Some(Doubt::BottomSign) } else { doubt })
            }
            None => (usual.turn, usual.doubt),
        };
        Applied {
            turn,
            offset: stored.offset,
            point: stored.point,
            changes_side: stored.side.is_some(),
            rule: format!("field {}", stored.names.join(" and ")),
            source: "design".to_owned(),
            doubt,
            fault: None,
        }
    }

    /// The Toolkit's table goes by the names of KiCad's library alone, whatever the pads are.
    fn added_by_toolkit(self, part: &Placement<'_>) -> (Angle, Option<Doubt>) {
        let family = self.stock.families.iter().find(|family| family.has_kicad_name(part.package));
        let row = self.stock.corrections.find(self.machine, part);
        let turn = row.map(|row| row.turn).or(family.map(Family::toolkit_turn));
        match (turn.unwrap_or_default(), self.toolkit_table) {
            (Angle::ZERO, _) | (_, ToolkitTable::Off) => (Angle::ZERO, None),
            (turn, ToolkitTable::Added) => (turn, None),
            (_, ToolkitTable::Unknown) => (Angle::ZERO, Some(Doubt::ToolkitTable)),
        }
    }
}
