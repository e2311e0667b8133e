//! Where a table's row leads, and what it shows there.

use serde::Serialize;

use super::Mark;
use super::scene::{Frame, Xy, frame, xy};
use crate::assembly::Placement;
use crate::board::Side;
use crate::diagnostics::Place;
use crate::geometry::{Bounds, Point};

/// Nobody steps through more.
const MAX_PLACES: usize = 10_000;

#[derive(Default, Serialize)]
pub struct Target {
    #[serde(rename = "box", skip_serializing_if = "Option::is_none")]
    pub frame: Option<Frame>,
    /// The side to look from. Without layers, that side is shown as it will look.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub side: Option<Side>,
    /// The first is drawn in front.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<String>,
    /// To be stepped through.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stops: Vec<Stop>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nets: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<usize>,
    /// Of the parts that it marks, with or without the prefix of a panel's copy.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub references: Vec<String>,
    /// Of the parts that share a reference, the one nearest to this is meant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near: Option<Xy>,
    /// A line of the BOM, all of whose parts it marks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<Mark>,
}

#[derive(Serialize)]
pub struct Stop {
    at: Xy,
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    label: String,
}

impl Target {
    pub fn around(bounds: Bounds) -> Self {
        Self { frame: frame(bounds), ..Self::default() }
    }

    pub fn at(side: Side, point: Point) -> Self {
        Self { side: Some(side), ..Self::around(Bounds::at(point)) }
    }

    pub fn through(places: impl IntoIterator<Item = Place>) -> Self {
        let stop = |Place { at, layer, label }| Stop { at: xy(at), layer, label };
        Self { stops: places.into_iter().take(MAX_PLACES).map(stop).collect(), ..Self::default() }
    }

    pub fn part(part: &Placement<'_>) -> Self {
        Self { references: vec![part.component.reference.clone()], near: Some(xy(part.anchor())), ..Self::default() }
    }

    pub fn lighting(self, net: &str) -> Self {
        Self { nets: vec![net.to_owned()], ..self }
    }

    pub fn marking(self, reference: &str) -> Self {
        Self { references: vec![reference.to_owned()], ..self }
    }

    pub fn leads_somewhere(&self) -> bool {
        let lists = [self.layers.len(), self.stops.len(), self.nets.len(), self.references.len()];
        lists != [0; 4] || self.frame.is_some() || self.sheet.is_some() || self.line.is_some()
    }
}
