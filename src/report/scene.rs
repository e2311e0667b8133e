//! What the page's script is told about the picture; `templates/report/types.d.ts` is its other end.

use serde::Serialize;

use super::Overlay;
use super::parts::Parts;
use super::sheet::micrometres;
use crate::board::{Function, Side};
use crate::geometry::{Bounds, Nm, Point};

/// Micrometres.
pub type Xy = [Nm; 2];
/// Left, bottom, right, top.
pub type Frame = [Nm; 4];

const TOP_COPPER: &str = "#e5533d";
const BOTTOM_COPPER: &str = "#4d8dff";
const INNER_COPPER: [&str; 10] =
    ["#e3c341", "#4fc27a", "#d86fd0", "#41c7d1", "#f08c3a", "#9b83f0", "#a6cf45", "#f07aa0", "#3fae9e", "#c49a6c"];

#[derive(Default, Serialize)]
pub struct Scene<'a> {
    #[serde(rename = "box")]
    pub frame: Frame,
    pub views: Vec<View>,
    /// From the front to the back.
    pub layers: Vec<Layer>,
    pub overlays: Vec<&'a Overlay>,
    pub assemblies: Vec<&'a Parts>,
    /// The browser keeps the ticks under this name.
    pub identity: String,
    /// The nets of each piece of copper.
    pub conductors: Vec<&'a [String]>,
}

#[derive(Serialize)]
pub struct View {
    pub name: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub face: Option<Face>,
    /// Its own colours, and what they mean.
    pub key: &'static [(&'static str, &'static str)],
}

/// The colours of one side as it will look.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Face {
    pub side: Side,
    pub laminate: String,
    pub finish: String,
    pub mask: String,
    pub mask_over_copper: String,
    pub legend: String,
}

#[derive(Serialize)]
pub struct Layer {
    pub name: String,
    role: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    side: Option<Side>,
    color: &'static str,
    pub on: bool,
    /// The layers without which a fault on this one cannot be seen.
    beside: Vec<String>,
    pub parts: Vec<Part>,
}

#[derive(Default, Serialize)]
pub struct Part {
    pub sheet: usize,
    /// All if empty.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub views: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<&'static str>,
    /// Drawn over all layers.
    pub front: bool,
}

pub fn xy(point: Point) -> Xy {
    [point.x, point.y].map(micrometres)
}

pub fn frame(bounds: Bounds) -> Option<Frame> {
    (!bounds.is_empty()).then(|| [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(micrometres))
}

/// The copper that is seen from a side. A board of one layer shows that from both.
pub fn surface(side: Side, copper_count: u16) -> Function {
    Function::Copper(if side == Side::Top { 1 } else { copper_count.max(1) })
}

impl View {
    pub fn of_layers(name: &'static str) -> Self {
        Self { name, face: None, key: &[] }
    }
}

impl Part {
    pub fn of(sheet: usize) -> Self {
        Self { sheet, ..Self::default() }
    }
}

impl Layer {
    /// Only the outer copper is on at first: planes would hide it.
    pub fn plot(function: &Function, copper_count: u16, parts: Vec<Part>) -> Self {
        let by_side = |side: Side, top: &'static str, bottom| if side == Side::Top { top } else { bottom };
        let (role, side, color) = match *function {
            Function::Copper(1) => ("copper", Some(Side::Top), TOP_COPPER),
            Function::Copper(number) if number >= copper_count => ("copper", Some(Side::Bottom), BOTTOM_COPPER),
            Function::Copper(number) => ("copper", None, INNER_COPPER[(usize::from(number) + 8) % INNER_COPPER.len()]),
            Function::Mask(side) => ("mask", Some(side), by_side(side, "#c86bfa", "#2fd6c3")),
            Function::Paste(side) => ("paste", Some(side), by_side(side, "#c2c7d0", "#8fb3c7")),
            Function::Legend(side) => ("legend", Some(side), by_side(side, "#f6f0c4", "#f2c4b8")),
            _ => ("other", None, "#9bd17a"),
        };
        let beside = match *function {
            Function::Mask(side) => vec![surface(side, copper_count)],
            Function::Paste(side) => vec![Function::Mask(side), surface(side, copper_count)],
            Function::Legend(side) => vec![Function::Mask(side)],
            _ => Vec::new(),
        };
        let (on, beside) = (function.is_copper() && side.is_some(), beside.iter().map(Function::to_string).collect());
        Self { name: function.to_string(), role, side, color, on, beside, parts }
    }

    pub fn holes(parts: Vec<Part>) -> Self {
        Self {
            name: "holes".to_owned(),
            role: "drill",
            side: None,
            color: "#dfe4ec",
            on: true,
            beside: Vec::new(),
            parts,
        }
    }

    pub fn outline(parts: Vec<Part>) -> Self {
        Self {
            name: "outline".to_owned(),
            role: "outline",
            side: None,
            color: "#c9cfd9",
            on: true,
            beside: Vec::new(),
            parts,
        }
    }
}
