//! What other stages add to the report: marks on the board, and tables. All text is shown as text.

use crate::board::Side;
use crate::geometry::{Nm, Point};

#[derive(Clone, Debug, Default)]
pub struct Extras {
    pub overlays: Vec<Overlay>,
    pub tables: Vec<Table>,
}

/// Marks that one switch shows or hides.
#[derive(Clone, Debug, Default)]
pub struct Overlay {
    pub name: String,
    pub marks: Vec<Mark>,
}

/// In the coordinates of the written files, seen from the top.
#[derive(Clone, Debug, Default)]
pub struct Mark {
    pub side: Side,
    pub at: Point,
    /// Of the circle drawn about `at`; 0 draws a small cross.
    pub diameter: Nm,
    /// Polylines; repeat the first point to close one.
    pub outlines: Vec<Vec<Point>>,
    /// Drawn beside the mark once there is room.
    pub label: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tone {
    #[default]
    Plain,
    Good,
    Doubtful,
    Bad,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<String>,
    /// Choosing the row zooms to this place.
    pub place: Option<(Side, Point)>,
    /// Choosing the row lights up this net.
    pub net: Option<String>,
}

impl Table {
    pub fn new(title: &str, columns: &[&str], rows: impl IntoIterator<Item = impl Into<Row>>) -> Self {
        Self {
            title: title.to_owned(),
            columns: columns.iter().map(|&column| column.to_owned()).collect(),
            rows: rows.into_iter().map(Into::into).collect(),
        }
    }
}

impl From<Vec<String>> for Row {
    fn from(cells: Vec<String>) -> Self {
        Self { cells, ..Self::default() }
    }
}
