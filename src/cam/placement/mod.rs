//! Placement lists as any tool writes them. The readers state what a file says; where its points lie on the board is
//! found from the pads later.

mod cells;
mod headed;
mod headless;
mod hints;
mod settings;
#[cfg(test)]
mod tests;
mod words;
mod x3;

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{File, Format};
use crate::board::{Mount, Part, Side};
use crate::diagnostics::{Error, Result};
use crate::geometry::{self, Angle, Nm, Point};
use crate::text::table::{Sheets, is_workbook};
pub use hints::names_pin_one;
pub use settings::Settings;

/// Of one list.
const MAX_ROWS: usize = 200_000;

#[derive(Default)]
pub struct List {
    pub rows: Vec<Row>,
    /// As the file states it. Points are in millionths of the unit.
    pub unit: Option<Nm>,
    /// That of the tool which the layout shows, where it is known.
    pub bottom_angle: Option<BottomAngle>,
    pub angles: Angles,
}

/// The library in which a list's parts are likely to lie at zero degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Angles {
    #[default]
    Unknown,
    Kicad,
    /// The tool has corrected them for JLCPCB.
    Lcsc,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub reference: String,
    /// The footprint's origin or its middle.
    pub at: Point,
    /// The middle, where the file gives both.
    pub center: Option<Point>,
    /// The pins whose places the file gives.
    pub pins: Vec<(String, Point)>,
    pub pin_count: Option<usize>,
    pub angle: Option<Angle>,
    pub side: Option<Side>,
    pub package: String,
    pub part: Part,
    pub mount: Option<Mount>,
    pub height: Option<Nm>,
    /// Closed, on the board.
    pub outline: Option<geometry::Path>,
}

/// How a list states the angle of a part on the bottom. t is the angle of KiCad and of fabgen's `placement.csv`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[schemars(rename = "ListedBottomAngle")]
pub enum BottomAngle {
    #[serde(rename = "t")]
    MirroredY,
    #[serde(rename = "t+180")]
    MirroredX,
    #[serde(rename = "180-t")]
    FromBelow,
    #[serde(rename = "-t")]
    Negated,
}

impl BottomAngle {
    pub const ALL: [Self; 4] = [Self::MirroredY, Self::FromBelow, Self::MirroredX, Self::Negated];

    /// From the list's angle to t.
    pub fn settle(self, angle: Angle) -> Angle {
        match self {
            Self::MirroredY => angle,
            Self::MirroredX => angle + Angle::HALF,
            Self::FromBelow => Angle::HALF - angle,
            Self::Negated => -angle,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::MirroredY => "t",
            Self::MirroredX => "t+180",
            Self::FromBelow => "180-t",
            Self::Negated => "-t",
        }
    }
}

/// `None` for a file that is something else. `is_named` says that the user calls it a placement list.
pub fn read(file: &File<'_>, is_named: bool) -> Result<Option<List>> {
    let path = Path::new(&*file.path);
    let is_expected = is_named || hints::names_placement(file.name());
    let mut found = read_any(file, path, is_expected).map_err(|error| error.in_file(path))?;
    match &mut found {
        Some(list) => {
            let side = hints::side_in_name(file.name());
            list.rows.iter_mut().for_each(|row| row.side = row.side.or(side));
        }
        // A failed export leaves an empty file.
        None if is_expected && file.bytes.trim_ascii().is_empty() => {
            found = Some(List::default());
        }
        None if is_named || (is_expected && hints::has_designators(&file.text())) => {
            let cause = "this seems to be a placement list, but its columns of designators, X and Y are not found";
            let help =
                "head them Designator, X, Y, Rotation and Side, or set the file to \"ignore\" under [input.files]";
            return Err(Error::new(cause).in_file(path).at_line(1).help(help));
        }
        None => {}
    }
    Ok(found)
}

fn read_any(file: &File<'_>, path: &Path, is_expected: bool) -> Result<Option<List>> {
    if is_workbook(&file.bytes) {
        let sheets = Sheets::of_workbook(&file.bytes)?;
        return match headed::read(&sheets, path, "", is_expected)? {
            Some(list) => Ok(Some(list)),
            None => headless::read(&sheets.first_rows(MAX_ROWS + 1), "", is_expected),
        };
    }
    let text = file.text();
    if file.format() == Format::Gerber {
        return x3::read(&text);
    }
    let sheets = Sheets::of_text(&text);
    let Sheets::Text(text) = &sheets else { return Ok(None) };
    let lined_up = words::under_headings(text, path)?;
    match headed::read(lined_up.as_ref().unwrap_or(&sheets), path, text, is_expected)? {
        Some(list) => Ok(Some(list)),
        None => headless::read(&words::without_headings(text), text, is_expected),
    }
}

fn too_long(line: usize) -> Error {
    Error::new(format_args!("the list has more than {MAX_ROWS} rows, which is the limit")).at_line(line)
}
