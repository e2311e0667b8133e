//! `fabgen.toml`.

use std::collections::BTreeMap;
use std::path::Path;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Section;
use super::dialect::Dialect;
use super::file_name::FileName;
use super::origin::Origin;
use crate::check::Limits;
use crate::diagnostics::{Error, Result, Waiver};
use crate::formats::options::ReadOptions;
use crate::text::parse_toml;
use crate::{assembly, copper, fixture, panel};

/// The format of `fabgen.toml` that this release writes; it reads every earlier one.
pub const SETTINGS_VERSION: u32 = 1;

/// The settings of fabgen for one design.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// The format of this file: 1.
    pub version: Option<u32>,
    /// The name in file names and headers; the design's own by default.
    pub name: Option<String>,
    /// The revision label; the design's own by default.
    pub revision: Option<String>,
    /// What the name of every file begins with, such as `{name}-{revision}-{variant}`. Without it, the lists of
    /// `assembly/` and `test/` have fixed names, and the other files begin with the design's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file_name: Option<FileName>,
    /// The folders to make; all by default.
    pub only: Vec<Section>,
    /// A fab preset: a built-in name, or the path of your own.
    pub fab: Option<String>,
    /// The point of the design that becomes (0, 0) in every file.
    pub origin: Origin,
    /// The form and names of the fab files; overrules the fab preset.
    pub output: Dialect,
    /// Where you overrule or add to the design file.
    pub input: ReadOptions,
    /// Zones and planes.
    pub pour: copper::Settings,
    /// What the fab can make; a breach is an error.
    pub limits: Limits,
    /// Errors and warnings that you accept.
    pub waiver: Vec<Waiver>,
    /// The production panel; a single board without this table.
    pub panel: Option<panel::array::Settings>,
    /// Placement machines and their tables.
    pub assembly: assembly::Settings,
    /// The paste stencil.
    pub stencil: assembly::Stencil,
    /// Ways to populate the board, by name.
    pub variants: BTreeMap<String, assembly::VariantSettings>,
    /// The in-circuit-test fixture.
    pub fixture: fixture::Settings,
}

impl Settings {
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        let settings = parse_toml::<Self>(text, path);
        let stated = match &settings {
            Ok(settings) => settings.version.map(i64::from),
            // Its keys may be unknown because they are newer.
            Err(_) => toml::from_str::<toml::Table>(text).ok().and_then(|table| table.get("version")?.as_integer()),
        };
        if let Some(version) = stated.filter(|&version| version > i64::from(SETTINGS_VERSION)) {
            let cause = format!("these settings have format version {version}; this fabgen reads {SETTINGS_VERSION}");
            return Err(Error::new(cause).in_file(path).help("install a newer fabgen"));
        }
        let mut settings = settings?;
        // An empty name is none, and leaves the design its own.
        settings.name.take_if(|name| name.trim().is_empty());
        Ok(settings)
    }

    /// The job goes with the fab files.
    pub fn wants_odb(&self) -> bool {
        self.output.odb == Some(true) && self.wants(Section::Fab)
    }

    pub fn wants(&self, section: Section) -> bool {
        self.only.is_empty() || self.only.contains(&section)
    }
}
