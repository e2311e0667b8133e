//! The `[input]` settings: where the user overrules a design file.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::board::{Design, Function, Process, Side};
use crate::cam::map::FileMap;
use crate::cam::placement;
use crate::diagnostics::{Error, Result, nearest};
use crate::text::{find_name, is_same_name};

#[derive(Clone, Debug, Default, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ReadOptions {
    /// The step to build, of a file that holds several.
    pub step: Option<String>,
    /// The stack-up to build, of an IPC-2581 file that holds several; by default the one that the step names.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stackup: Option<String>,
    /// What the counts of an IPC-2581 `StepRepeat` mean, where the file leaves it open.
    pub repeat_count: Option<RepeatCount>,
    /// By the design's name for the layer.
    pub layers: BTreeMap<String, LayerUse>,
    /// The layer that has the outline of an Altium board; by default the board shape is taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outline: Option<String>,
    /// What becomes of an Altium board's inner lands that nothing connects to; by default as its project says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unused_lands: Option<UnusedLands>,
    /// What each file of a set of fab files is, where they do not tell it rightly themselves.
    #[serde(skip_serializing_if = "FileMap::is_empty")]
    pub files: FileMap,
    /// How the placement list of such a set lies on its artwork, where the pads do not tell.
    #[serde(skip_serializing_if = "placement::Settings::is_default")]
    pub placement: placement::Settings,
    /// An IDF board file with the heights, bodies and keep-outs of this design.
    pub mechanical: Option<PathBuf>,
    /// GenCAM change files, applied in this order.
    pub changes: Vec<PathBuf>,
    /// The variant that is built, which a design's texts may show. `[assembly]` sets it.
    #[serde(skip)]
    pub variant: Option<String>,
    /// The Altium project that was named in place of its board.
    #[serde(skip)]
    pub project: Option<PathBuf>,
    /// The root sheet of a KiCad board's schematic, or false for none; the project's own by default.
    pub schematic: SchematicChoice,
}

/// Which schematic a board is compared with.
#[derive(Clone, Debug, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(untagged, expecting = "schematic is true, false or the path of a .kicad_sch")]
pub enum SchematicChoice {
    /// Whether it is looked for beside the board.
    Found(bool),
    Named(PathBuf),
}

impl Default for SchematicChoice {
    fn default() -> Self {
        Self::Found(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum UnusedLands {
    Keep,
    Drop,
}

/// What the counts of an array in the input mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum RepeatCount {
    Copies,
    Steps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LayerUse {
    Copper,
    MaskTop,
    MaskBottom,
    PasteTop,
    PasteBottom,
    LegendTop,
    LegendBottom,
    VCut,
    /// A plot of its own.
    Plot,
    Ignore,
}

impl LayerUse {
    /// Copper is left for the reader to number.
    pub fn function(self, name: &str) -> Function {
        let process = |process: Process| Function::Process { process, side: None, name: name.to_owned() };
        match self {
            Self::Copper => Function::Copper(0),
            Self::MaskTop => Function::Mask(Side::Top),
            Self::MaskBottom => Function::Mask(Side::Bottom),
            Self::PasteTop => Function::Paste(Side::Top),
            Self::PasteBottom => Function::Paste(Side::Bottom),
            Self::LegendTop => Function::Legend(Side::Top),
            Self::LegendBottom => Function::Legend(Side::Bottom),
            Self::VCut => process(Process::VCut),
            Self::Plot => process(Process::Other),
            Self::Ignore => Function::Document,
        }
    }

    /// How to overrule a decision about a layer, for the end of a warning.
    pub fn advice(layer: &str, usage: &str) -> String {
        format!("to overrule this, put \"{layer}\" = \"{usage}\" under [input.layers] in fabgen.toml")
    }
}

impl ReadOptions {
    pub fn layer_use(&self, name: &str) -> Option<LayerUse> {
        find_name(name, self.layers.iter().map(|(layer, &usage)| (layer.as_str(), usage)))
    }

    /// Tells the builder which layers the settings have decided.
    pub fn mark_overruled(&self, mut design: Design) -> Design {
        for layer in design.boards.values_mut().flat_map(|board| board.layers.values_mut()) {
            layer.is_overruled |= self.layer_use(&layer.name).is_some();
        }
        design
    }

    /// Refuses settings for layers that the design does not have.
    pub fn check_layers<'a>(&self, names: impl Iterator<Item = &'a str> + Clone) -> Result<()> {
        let Some(unknown) = self.layers.keys().find(|layer| !names.clone().any(|name| is_same_name(name, layer)))
        else {
            return Ok(());
        };
        let help = match nearest(unknown, names) {
            Some(name) => format!("did you mean \"{name}\"?"),
            None => "`fabgen info` lists the design's layers".to_owned(),
        };
        Err(Error::new(format_args!("[input.layers] names \"{unknown}\", which is no layer of this design")).help(help))
    }
}
