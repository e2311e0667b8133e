//! The revisions, and what each function mode holds.

use super::Options;
use crate::board::Function;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Revision {
    /// Also valid as B1; names are limited to letters, digits, `_` and `-`.
    B,
    /// Revision B with its first amendment.
    B1,
    #[default]
    C,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Full,
    Fabrication,
    Assembly,
    Test,
    Stencil,
    Stackup,
    Bom,
    Dfx,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    OuterCopper,
    InnerCopper,
    Mask,
    Paste,
    Legend,
    Processes,
    Drawings,
    Holes,
    Stackup,
    Components,
    Bom,
    Nets,
    Findings,
}

impl Revision {
    pub fn name(self) -> &'static str {
        match self {
            Self::B => "B",
            Self::B1 => "B1",
            Self::C => "C",
        }
    }
}

impl Section {
    pub const ALL: [Self; 13] = {
        use Section::*;
        [
            OuterCopper,
            InnerCopper,
            Mask,
            Paste,
            Legend,
            Processes,
            Drawings,
            Holes,
            Stackup,
            Components,
            Bom,
            Nets,
            Findings,
        ]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::OuterCopper => "outer copper",
            Self::InnerCopper => "inner copper",
            Self::Mask => "mask",
            Self::Paste => "paste",
            Self::Legend => "legend",
            Self::Processes => "other processes",
            Self::Drawings => "drawings",
            Self::Holes => "holes",
            Self::Stackup => "stack-up",
            Self::Components => "placements",
            Self::Bom => "BOM",
            Self::Nets => "netlist",
            Self::Findings => "findings",
        }
    }

    pub fn of(function: &Function, copper_count: u16) -> Self {
        match function {
            Function::Copper(number) if (2..copper_count).contains(number) => Self::InnerCopper,
            Function::Copper(_) => Self::OuterCopper,
            Function::Mask(_) => Self::Mask,
            Function::Paste(_) => Self::Paste,
            Function::Legend(_) => Self::Legend,
            Function::Process { .. } => Self::Processes,
            Function::Courtyard(_) | Function::Assembly(_) | Function::Document => Self::Drawings,
        }
    }
}

impl Options {
    /// The check has to run for this file.
    pub fn wants_findings(self) -> bool {
        self.has(Section::Findings)
    }

    pub(super) fn has(self, section: Section) -> bool {
        use Section::*;
        match self.mode {
            Mode::Full => true,
            Mode::Fabrication => !matches!(section, Paste | Drawings | Components | Bom),
            Mode::Assembly => !matches!(section, InnerCopper | Processes | Stackup | Findings),
            Mode::Test => matches!(section, OuterCopper | Mask | Holes | Components | Bom | Nets),
            Mode::Stencil => section == Paste,
            Mode::Stackup => section == Stackup,
            // Before revision C, a BOM can only name components that are placed.
            Mode::Bom => section == Bom || (section == Components && self.revision != Revision::C),
            Mode::Dfx => section == Findings,
        }
    }

    /// The mode's name and the nearest level of revision B's table 4. A mode that the revision lacks is user-defined.
    pub(super) fn mode_and_level(self) -> (&'static str, u8) {
        match (self.mode, self.revision) {
            (Mode::Fabrication, _) => ("FABRICATION", 2),
            (Mode::Assembly, _) => ("ASSEMBLY", 1),
            (Mode::Test, _) => ("TEST", 2),
            (Mode::Full, _) | (_, Revision::B) | (Mode::Dfx, Revision::B1) => ("USERDEF", 1),
            (Mode::Stencil, _) => ("STENCIL", 1),
            (Mode::Stackup, _) => ("STACKUP", 1),
            (Mode::Bom, _) => ("BOM", 1),
            (Mode::Dfx, _) => ("DFX", 1),
        }
    }
}
