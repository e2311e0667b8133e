//! What is drawn over the board, in the coordinates of the written files.

use serde::Serialize;

use super::scene::{Xy, xy};
use super::sheet::micrometres;
use crate::board::Side;
use crate::geometry::{Bounds, Nm, Point};

/// A larger panel is marked in part: its copies are alike.
const MAX_MARKS: usize = 20_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tone {
    #[default]
    Plain,
    Good,
    Doubtful,
    Bad,
}

/// Marks that one switch shows or hides.
#[derive(Serialize)]
pub struct Overlay {
    pub name: String,
    /// What each colour means.
    key: Vec<(Tone, String)>,
    pub marks: Vec<Mark>,
}

#[derive(Default, Serialize)]
pub struct Mark {
    at: Xy,
    /// Of a circle; 0 draws a small cross.
    #[serde(skip_serializing_if = "Option::is_none")]
    diameter: Option<Nm>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outlines: Vec<Vec<Xy>>,
    /// Drawn beside the mark where there is room.
    #[serde(skip_serializing_if = "String::is_empty")]
    label: String,
    tone: Tone,
    /// With neither a side nor a layer it is always shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    side: Option<Side>,
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
}

impl Overlay {
    /// The key keeps only the colours that occur.
    pub fn new(name: &str, key: &[(Tone, &str)], marks: impl IntoIterator<Item = Mark>) -> Self {
        let mut all = marks.into_iter();
        let marks: Vec<Mark> = all.by_ref().take(MAX_MARKS).collect();
        let occurring = key.iter().filter(|(tone, _)| marks.iter().any(|mark| mark.tone == *tone));
        let mut key: Vec<(Tone, String)> = occurring.map(|&(tone, words)| (tone, words.to_owned())).collect();
        if all.next().is_some() {
            key.push((Tone::Plain, format!("only the first {MAX_MARKS} are marked")));
        }
        Self { name: name.to_owned(), key, marks }
    }
}

impl Mark {
    pub fn cross(at: Point, tone: Tone) -> Self {
        Self::circle(at, 0, tone)
    }

    pub fn circle(at: Point, diameter: Nm, tone: Tone) -> Self {
        Self { at: xy(at), diameter: Some(micrometres(diameter)), tone, ..Self::default() }
    }

    /// Closed shapes of four corners, with the label in the middle of the first.
    pub fn boxes(boxes: &[[Point; 4]], tone: Tone) -> Self {
        let outlines = boxes.iter().map(|corners| corners.iter().chain(&corners[..1]).copied().map(xy).collect());
        let at = boxes.first().map_or(Point::ORIGIN, |corners| Bounds::around(*corners).center());
        Self { at: xy(at), outlines: outlines.collect(), tone, ..Self::default() }
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub fn on_side(self, side: Side) -> Self {
        Self { side: Some(side), ..self }
    }

    pub fn on_layer(self, layer: Option<String>) -> Self {
        Self { layer, ..self }
    }
}
