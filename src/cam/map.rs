//! The layer map, `[input.files]`: what the user says of the files of a set.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::names::Role;
use super::numbers::Digits;
use crate::board::{Function, Process, Side, Span};
use crate::diagnostics::{Error, Result, nearest};
use crate::geometry::{Length, Point};
use crate::text::name_key;

/// By a file's name, or by the end of its path.
#[derive(Clone, Debug, Default, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(transparent)]
pub struct FileMap(BTreeMap<String, Entry>);

#[derive(Clone, Debug, Serialize, schemars::JsonSchema)]
#[serde(untagged)]
enum Entry {
    Use(FileUse),
    Details(Stated),
}

/// Whatever is left out is found from the files.
#[derive(Clone, Debug, Default, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Stated {
    /// What the file is.
    #[serde(rename = "use")]
    pub usage: Option<FileUse>,
    /// A copper file draws where the copper is not.
    pub negative: Option<bool>,
    /// X is negated, before the shift.
    pub mirrored: Option<bool>,
    /// Added to every X and Y of the file.
    pub shift: Option<[Length; 2]>,
    /// The decimals of a drill file's numbers, where they have no point and end in all their zeros.
    pub decimals: Option<u8>,
    /// The digits before the point, where a drill file's numbers begin with all their zeros instead.
    pub whole_digits: Option<u8>,
    /// The first and the last copper layer that a drill file reaches.
    pub span: Option<[u16; 2]>,
    /// The diameters that a drill file lacks, by the tool's number.
    pub tools: BTreeMap<String, Length>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[schemars(with = "String")]
pub enum FileUse {
    Copper(u8),
    Mask(Side),
    Paste(Side),
    Legend(Side),
    Outline,
    VCut,
    Plot,
    Drill { plated: Option<bool> },
    Netlist,
    Placement,
    Bom,
    Ignore,
}

/// All but copper, which has a number.
const USES: [(&str, FileUse); 16] = [
    ("mask-top", FileUse::Mask(Side::Top)),
    ("mask-bottom", FileUse::Mask(Side::Bottom)),
    ("paste-top", FileUse::Paste(Side::Top)),
    ("paste-bottom", FileUse::Paste(Side::Bottom)),
    ("legend-top", FileUse::Legend(Side::Top)),
    ("legend-bottom", FileUse::Legend(Side::Bottom)),
    ("outline", FileUse::Outline),
    ("v-cut", FileUse::VCut),
    ("plot", FileUse::Plot),
    ("drill", FileUse::Drill { plated: None }),
    ("drill-plated", FileUse::Drill { plated: Some(true) }),
    ("drill-unplated", FileUse::Drill { plated: Some(false) }),
    ("netlist", FileUse::Netlist),
    ("placement", FileUse::Placement),
    ("bom", FileUse::Bom),
    ("ignore", FileUse::Ignore),
];

impl FileMap {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The longest name that fits counts.
    pub fn of(&self, path: &str) -> Stated {
        let entry = self.0.iter().filter(|(name, _)| is_named(path, name)).max_by_key(|(name, _)| name.len());
        match entry {
            Some((_, Entry::Use(usage))) => Stated { usage: Some(*usage), ..Stated::default() },
            Some((_, Entry::Details(stated))) => stated.clone(),
            None => Stated::default(),
        }
    }

    pub fn use_of(&self, path: &str) -> Option<FileUse> {
        self.of(path).usage
    }

    /// Whether a file is ignored. `a.csv` and `old/a.csv` fit each other's names, so a whole path means its own file alone.
    pub fn ignores(&self, path: &str, all: &[String]) -> bool {
        let is_whole = |path: &str, name: &str| name_key(path) == name_key(&name.replace('\\', "/"));
        let is_meant = |name: &str| is_whole(path, name) || !all.iter().any(|other| is_whole(other, name));
        let entries = self.0.iter().filter(|(name, _)| is_named(path, name) && is_meant(name));
        Self(entries.map(|(name, entry)| (name.clone(), entry.clone())).collect()).use_of(path) == Some(FileUse::Ignore)
    }

    /// For a reader that needs no parts: the lists may lie outside the archive that it reads.
    pub fn without_absent_lists(&self, paths: &[String]) -> Self {
        let mut map = self.clone();
        map.0.retain(|name, _| {
            !matches!(self.use_of(name), Some(FileUse::Placement | FileUse::Bom))
                || paths.iter().any(|path| is_named(path, name))
        });
        map
    }

    /// Refuses an entry for a file that the set does not have.
    pub fn check_names(&self, paths: &[String]) -> Result<()> {
        let Some(name) = self.0.keys().find(|name| !paths.iter().any(|path| is_named(path, name))) else {
            return Ok(());
        };
        let help = match nearest(name, paths.iter().map(|path| path.rsplit('/').next().unwrap_or(path))) {
            Some(known) => format!("did you mean \"{known}\"?"),
            None => "remove that line from fabgen.toml, or put the file back".to_owned(),
        };
        Err(Error::new(format_args!("[input.files] names \"{name}\", which is no file of this set")).help(help))
    }

    /// How to decide about a file, for the end of a message. `value` is TOML.
    pub fn advice(name: &str, value: &str) -> String {
        format!("put \"{name}\" = {value} under [input.files] in fabgen.toml")
    }
}

/// A set may be named by its own folder or by one above, so either path may be the longer.
fn is_named(path: &str, name: &str) -> bool {
    let (path, name) = (name_key(path), name_key(&name.replace('\\', "/")));
    path.rsplit('/').zip(name.rsplit('/')).all(|(own, named)| own == named)
}

impl Stated {
    /// Whether the user has said where the file lies, so that no other place is looked for.
    pub fn is_placed(&self) -> bool {
        self.mirrored.is_some() || self.shift.is_some()
    }

    pub fn offset(&self) -> Point {
        self.shift.map_or(Point::ORIGIN, |[x, y]| Point::new(x.0, y.0))
    }

    pub(super) fn digits(&self) -> Option<Digits> {
        match (self.whole_digits.map(|whole| whole.min(9)), self.decimals.map(|decimals| decimals.min(9))) {
            (Some(whole), _) => Some(Digits { whole, decimals: 9 - whole, from_left: true }),
            (None, Some(decimals)) => Some(Digits { whole: 9 - decimals, decimals, from_left: false }),
            (None, None) => None,
        }
    }

    pub(super) fn drill_span(&self) -> Option<Span> {
        self.span.map(|[from, to]| Span { from: from.max(1), to: to.max(1) })
    }
}

impl FileUse {
    /// Of a Gerber file with this name.
    pub(super) fn role(self, name: &str) -> Role {
        let process = |process: Process| Role::Plot(Function::Process { process, side: None, name: name.to_owned() });
        match self {
            Self::Copper(number) => Role::Copper { rank: number.into(), side: None, numbered: true },
            Self::Mask(side) => Role::Plot(Function::Mask(side)),
            Self::Paste(side) => Role::Plot(Function::Paste(side)),
            Self::Legend(side) => Role::Plot(Function::Legend(side)),
            Self::Outline => Role::Profile { plated: false },
            Self::VCut => process(Process::VCut),
            Self::Plot => process(Process::Other),
            Self::Drill { plated } => Role::Drill { plated, span: None },
            Self::Netlist | Self::Placement | Self::Bom | Self::Ignore => Role::Drawing,
        }
    }

    pub(super) fn of_function(function: &Function) -> Self {
        match *function {
            Function::Copper(number) => Self::Copper(number.min(u8::MAX.into()) as u8),
            Function::Mask(side) => Self::Mask(side),
            Function::Paste(side) => Self::Paste(side),
            Function::Legend(side) => Self::Legend(side),
            Function::Process { process: Process::VCut, .. } => Self::VCut,
            _ => Self::Plot,
        }
    }
}

impl TryFrom<String> for FileUse {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let word = text.trim().to_lowercase();
        if let Some(number @ 1..=99) = word.strip_prefix("copper-").and_then(|number| number.parse().ok()) {
            return Ok(Self::Copper(number));
        }
        USES.iter().find(|(name, _)| *name == word).map(|(_, usage)| *usage).ok_or_else(|| {
            let names = USES.map(|(name, _)| name).join(", ");
            format!("\"{text}\" is no use of a file; there are copper-1, copper-2 and so on, {names}")
        })
    }
}

impl From<FileUse> for String {
    fn from(usage: FileUse) -> Self {
        usage.to_string()
    }
}

impl fmt::Display for FileUse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Copper(number) => write!(f, "copper-{number}"),
            _ => f.write_str(USES.iter().find(|(_, usage)| usage == self).map_or("", |(name, _)| name)),
        }
    }
}

/// By hand, since serde's own for such an enum hides what is wrong inside it.
impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let entry = match serde_json::Value::deserialize(deserializer)? {
            word @ serde_json::Value::String(_) => serde_json::from_value(word).map(Self::Use),
            table => serde_json::from_value(table).map(Self::Details),
        };
        entry.map_err(serde::de::Error::custom)
    }
}
