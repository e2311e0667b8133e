//! What a caller may choose. Each choice overrules `fabgen.toml`.

use std::num::NonZeroU32;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::copper;

/// One folder of a package.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Section {
    /// Photoplots, drills and the bare-board netlist.
    Fab,
    /// Placement, bill of materials, stencil and drawings.
    Assembly,
    /// The in-circuit-test fixture.
    Test,
}

impl Section {
    pub(crate) const ALL: [Self; 3] = [Self::Fab, Self::Assembly, Self::Test];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fab => "fab",
            Self::Assembly => "assembly",
            Self::Test => "test",
        }
    }
}

/// Choices for one job. The default takes everything from the `fabgen.toml` beside the design, if there is one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The settings file to read instead.
    pub config: Option<PathBuf>,
    /// The folders to make; empty for all.
    pub only: Vec<Section>,
    /// Where the copper of zones comes from.
    pub pour: Option<copper::Mode>,
    /// A built-in fab preset, or the path of the user's own.
    pub fab: Option<String>,
    /// Built-in placement machines, or paths of the user's own templates.
    pub machines: Vec<String>,
    /// The assembly variant.
    pub variant: Option<String>,
    /// A bill of materials to merge into the design: CSV, XLSX or XLS.
    pub bom: Option<PathBuf>,
    /// The number of boards to order parts for.
    pub quantity: Option<NonZeroU32>,
    /// Also writes the assembly files of every variant.
    pub all_variants: bool,
    /// An earlier package whose fixture, feeders and panel are to be kept.
    pub previous: Option<PathBuf>,
    /// Makes a pogo jig in place of a fixture's plates.
    pub jig: bool,
    /// An IDF board file with heights, bodies and keep-outs.
    pub mechanical: Option<PathBuf>,
    /// GenCAM change files to apply to the design.
    pub changes: Vec<PathBuf>,
    /// Skips the proof.
    pub no_check: bool,
    /// Replaces the package in the folder even if it seems to be of another design.
    pub replace: bool,
}
