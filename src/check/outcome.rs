//! What a check returns: the files as they were read, the conductors in them, and what was found.

use serde::Serialize;

use super::built::Built;
use super::rules::Exception;
use crate::board::{Function, SourceFile};
use crate::cam::netlist::ComparedNet;
use crate::cam::{Drill, Plot};
use crate::diagnostics::{Diagnostic, Severity, Waiver, counted};
use crate::geometry::{Bounds, Mm, Nm, Point, Region, to_mm};

#[derive(Debug, Default)]
pub struct Outcome {
    /// Errors first.
    pub findings: Vec<Diagnostic>,
    /// Copper from top to bottom, then masks, pastes, legends and the rest. The profile's own file is not among them.
    pub plots: Vec<Plot>,
    pub drills: Vec<Drill>,
    /// What was made of each file, unless a build has just written them.
    pub files: Vec<SourceFile>,
    /// The routed outline with its cut-outs; empty if there is no closed one.
    pub profile: Vec<Region>,
    /// What [`Object::conductor`] and [`Drill::conductor`] count in.
    pub conductors: Vec<Conductor>,
    /// The tightest value of everything that was measured.
    pub tightest: Vec<Tightest>,
    /// What a fab's quote form asks for, as name and value.
    pub quote: Vec<(String, String)>,
    /// What the copper was compared with, in words; `None` if nets were not checked.
    pub netlist: Option<String>,
    /// The design had no netlist, so the files have only been compared with the copper that they were made from.
    pub nets_are_traced: bool,
    /// The nets that were compared. A pin on no net is not among them, though its conductor bears a name.
    pub nets: Vec<ComparedNet>,
    /// Those that cover no finding.
    pub idle_waivers: Vec<Waiver>,
    /// Nothing proves that these files make the design's board, whatever was found.
    pub unchecked: bool,
    /// For the record of a build.
    pub exceptions: Vec<Exception>,
    pub(super) built: Option<Built>,
}

impl Outcome {
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    pub fn is_rejected(&self) -> bool {
        self.count(Severity::Error) > 0
    }

    /// As a manifest words it.
    pub fn verdict(&self) -> &'static str {
        match self.is_rejected() {
            true => "rejected",
            false if self.unchecked => "unchecked",
            false => "passed",
        }
    }

    /// The verdict in one line. It counts the messages that are `shown` with it, whichever stage has made them.
    pub fn summary(&self, shown: [&[Diagnostic]; 2]) -> String {
        let nets = match &self.netlist {
            Some(_) if self.nets_are_traced => "nets not compared, as there is no netlist".to_owned(),
            Some(source) => format!("{} compared with {source}", counted(self.nets.len(), "net")),
            None => "nets not compared".to_owned(),
        };
        let count = |severity| shown.into_iter().flatten().filter(|told| told.severity == severity).count();
        let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
        let verdict = if self.is_rejected() { "REJECTED" } else { self.verdict() };
        format!("{verdict}: {nets}; {}, {}", counted(errors, "error"), counted(warnings, "warning"))
    }

    pub fn table_of_files(&self) -> String {
        SourceFile::table(&self.files)
    }

    pub fn plot(&self, function: &Function) -> Option<&Plot> {
        self.plots.iter().find(|plot| plot.function == *function)
    }

    /// The box around the profile or, without one, around all that is drawn and drilled.
    pub fn bounds(&self) -> Bounds {
        if !self.profile.is_empty() {
            return self.profile.iter().map(Region::bounds).collect();
        }
        let drawn = self.plots.iter().flat_map(|plot| &plot.objects).map(|object| object.figure.bounds());
        drawn.chain(self.drills.iter().map(|drill| drill.hole.figure().bounds())).collect()
    }
}

/// Copper that is all of one piece, through every layer.
#[derive(Clone, Debug, Default)]
pub struct Conductor {
    /// Sorted. None on floating copper; several where nets are tied or shorted.
    pub nets: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Tightest {
    /// The key of its limit, such as `via_ring`; also the kind of the findings that breach it, with `-` for `_`.
    pub name: &'static str,
    /// In words, such as "annular ring of a via".
    pub title: &'static str,
    pub value: Quantity,
    pub limit: Option<Quantity>,
    pub breached: bool,
    pub layer: Option<String>,
    #[serde(flatten, serialize_with = "place")]
    pub at: Point,
}

fn place<S: serde::Serializer>(at: &Point, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map([("x_mm", to_mm(at.x)), ("y_mm", to_mm(at.y))])
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Quantity {
    Length(Nm),
    Ratio(f64),
}

impl std::fmt::Display for Quantity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Length(length) => write!(f, "{:.3} mm", Mm(length)),
            Self::Ratio(ratio) => write!(f, "{ratio:.1}:1"),
        }
    }
}

/// Millimetres, or the bare ratio.
impl Serialize for Quantity {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(match *self {
            Self::Length(length) => to_mm(length),
            Self::Ratio(ratio) => ratio,
        })
    }
}
