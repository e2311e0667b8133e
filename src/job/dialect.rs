//! The `[output]` table: the form and names of the fab files.

use std::collections::BTreeMap;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::geometry::Edge;
use crate::outputs::excellon::Slots;
use crate::outputs::gerber::Attributes;
use crate::panel::Scores;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Dialect {
    /// How Gerber files carry their attributes; `x2` by default.
    pub attributes: Option<Attributes>,
    /// How straight slots are written; `g85` by default.
    pub slots: Option<Slots>,
    /// Where the fab reads V-scores; `plot` by default.
    pub scores: Option<ScoresIn>,
    /// Write a grid of equally turned boards once, with `%SR`. Off by default, since some fabs misread it.
    pub step_repeat: Option<bool>,
    /// Cut the mask's openings out of the legend; by default as the fab preset or else the board's plot options say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clip_legend: Option<bool>,
    /// Also write the design as an ODB++ job, beside the upload zip; by default only if the fab preset asks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub odb: Option<bool>,
    /// What the upload zip holds; everything in `fab/` by default.
    pub zip: Option<Vec<Content>>,
    /// File names, in which `{name}` is the `file_name`, `{layer}` a copper layer's number and `{inner}` one less.
    #[serde(deserialize_with = "names")]
    pub names: BTreeMap<Slot, String>,
    /// Your own template for the fab notes.
    pub notes_template: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ScoresIn {
    /// A plot of their own.
    Plot,
    /// The outline's file as well.
    Outline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Content {
    /// Copper, mask, legend and profile.
    Artwork,
    Paste,
    /// V-scores, coverlay and the other fabrication layers.
    Process,
    Drills,
    DrillMap,
    Job,
    Netlist,
    Notes,
    Drawing,
}

/// A file that fabs know by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Slot {
    CopperTop,
    CopperInner,
    CopperBottom,
    MaskTop,
    MaskBottom,
    LegendTop,
    LegendBottom,
    PasteTop,
    PasteBottom,
    Profile,
    DrillPlated,
    DrillUnplated,
    Netlist,
}

/// Braces are no part of a file name, so a mistyped variable would become plain text.
fn names<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<Slot, String>, D::Error> {
    let names = BTreeMap::<Slot, String>::deserialize(deserializer)?;
    for name in names.values() {
        let sample = ["{name}", "{layer}", "{inner}"].iter().fold(name.clone(), |name, known| name.replace(known, "a"));
        if sample.contains(['{', '}']) || sample.trim().is_empty() {
            let cause = format!("\"{name}\" is no file name; its variables are {{name}}, {{layer}} and {{inner}}");
            return Err(de::Error::custom(cause));
        }
    }
    Ok(names)
}

impl Dialect {
    /// These choices, and those of `base` wherever these are silent.
    pub fn over(&self, base: &Self) -> Self {
        Self {
            attributes: self.attributes.or(base.attributes),
            slots: self.slots.or(base.slots),
            scores: self.scores.or(base.scores),
            step_repeat: self.step_repeat.or(base.step_repeat),
            clip_legend: self.clip_legend.or(base.clip_legend),
            odb: self.odb.or(base.odb),
            zip: self.zip.clone().or_else(|| base.zip.clone()),
            names: base.names.iter().chain(&self.names).map(|(slot, name)| (*slot, name.clone())).collect(),
            notes_template: self.notes_template.clone().or_else(|| base.notes_template.clone()),
        }
    }

    /// Those of a panel's scores that go into the outline's file.
    pub fn outline_scores<'a>(&self, scores: &'a Scores) -> &'a [Edge] {
        if self.scores == Some(ScoresIn::Outline) { &scores.across } else { &[] }
    }

    pub fn zips(&self, content: Content) -> bool {
        self.zip.as_ref().is_none_or(|zip| zip.contains(&content))
    }
}
