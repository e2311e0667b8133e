//! What a check returns: the files as they were read, the conductors in them, and what was found.

use serde::Serialize;

use super::{Finding, Severity};
use crate::board::{Function, Hole};
use crate::diagnostics::counted;
use crate::geometry::{Bounds, Figure, Mm, Nm, Point, Region, to_mm};

#[derive(Debug, Default)]
pub struct Outcome {
    /// Errors first.
    pub findings: Vec<Finding>,
    /// Copper from top to bottom, then masks, pastes, legends and the rest. The profile's own file is not among them.
    pub plots: Vec<Plot>,
    pub drills: Vec<Drill>,
    /// The routed outline with its cut-outs; empty if there is no closed one.
    pub profile: Vec<Region>,
    /// What [`Object::conductor`] and [`Drill::conductor`] count in.
    pub conductors: Vec<Conductor>,
    /// The tightest value of everything that was measured.
    pub tightest: Vec<Tightest>,
    /// What a fab's quote form asks for, as name and value.
    pub quote: Vec<(&'static str, String)>,
    /// What the copper was held against, in words; `None` if nets were not checked.
    pub netlist: Option<String>,
    /// The nets that were compared. A pin on no net is not among them, though its conductor bears a name.
    pub nets: Vec<ComparedNet>,
}

impl Outcome {
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    pub fn passed(&self) -> bool {
        self.count(Severity::Error) == 0
    }

    /// The verdict in one line.
    pub fn summary(&self) -> String {
        let nets = match &self.netlist {
            Some(source) => format!("{} held against {source}", counted(self.nets.len(), "net")),
            None => "nets not checked".to_owned(),
        };
        let (errors, warnings) = (self.count(Severity::Error), self.count(Severity::Warning));
        let verdict = if self.passed() { "passed" } else { "REJECTED" };
        format!("{verdict}: {nets}; {}, {}", counted(errors, "error"), counted(warnings, "warning"))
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

/// One layer as its file draws it.
#[derive(Debug)]
pub struct Plot {
    pub file: String,
    /// Findings name the layer by the way this prints, as in `copper-1`.
    pub function: Function,
    /// All dark: clear objects have been subtracted. On a mask they are the openings.
    pub objects: Vec<Object>,
}

#[derive(Clone, Debug)]
pub struct Object {
    pub figure: Figure,
    pub label: Label,
    /// Set on copper.
    pub conductor: Option<u32>,
}

impl Object {
    pub fn new(figure: Figure, label: Label) -> Self {
        Self { figure, label, conductor: None }
    }

    /// Where attributes are silent, every flash is a pad.
    pub fn is_pad(&self) -> bool {
        match self.label.usage {
            Usage::Unstated => matches!(self.figure, Figure::Flash { .. }),
            usage => matches!(
                usage,
                Usage::Via | Usage::Pin | Usage::Pad | Usage::Castellated | Usage::Finger | Usage::Washer
            ),
        }
    }

    /// A flash's own position, else the middle of its box.
    pub fn middle(&self) -> Point {
        if let Figure::Flash { at, .. } = &self.figure { at.offset } else { self.figure.bounds().center() }
    }
}

/// What a file's attributes say of an object.
#[derive(Clone, Debug, Default)]
pub struct Label {
    pub usage: Usage,
    /// Empty for an object that is said to be on no net.
    pub net: Option<Name>,
    /// Reference and pin. An object that belongs to a part but is no pin of it has an empty pin.
    pub pin: Option<(Name, Name)>,
}

impl Label {
    /// Nothing for an object that is said to be on no net.
    pub fn net_name(&self) -> Option<&str> {
        self.net.as_deref().filter(|name| !is_blank(name))
    }

    /// The label in a further copy of a step-and-repeat, whose nets and parts are its own.
    pub fn copy(&self, number: u32) -> Self {
        let own = |name: &Name| match is_blank(name) {
            true => name.clone(),
            false => format!("{name} (copy {})", number + 1).into(),
        };
        let pin = self.pin.as_ref().map(|(part, pin)| (own(part), pin.clone()));
        Self { usage: self.usage, net: self.net.as_ref().map(own), pin }
    }
}

fn is_blank(name: &str) -> bool {
    matches!(name, "" | "N/C")
}

pub type Name = std::sync::Arc<str>;

/// The aperture functions that make a difference to a check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Usage {
    #[default]
    Unstated,
    Via,
    /// Of a through-hole part.
    Pin,
    Pad,
    Castellated,
    /// An edge connector's finger.
    Finger,
    /// Around a hole that is not plated.
    Washer,
    Conductor,
    /// A net tie, an antenna or another part that is made of copper.
    Etched,
    /// Lettering, thieving and borders.
    NonConductor,
    Profile,
    /// A mouse bite.
    Breakout,
    BackDrill,
}

#[derive(Clone, Debug)]
pub struct Drill {
    /// Its span is always spelled out; its net is not set.
    pub hole: Hole,
    pub file: Name,
    pub label: Label,
    /// No file says whether it is plated, so the copper around it has decided.
    pub guessed: bool,
    /// Set if the hole is plated.
    pub conductor: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct ComparedNet {
    pub name: String,
    /// It has a single pin and no via, like the net that KiCad makes up for an unconnected pin.
    pub joins_nothing: bool,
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
