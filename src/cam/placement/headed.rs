//! A placement list whose columns have headings.

use std::path::Path;

use super::cells::{self, Points, is_not};
use super::{Angles, BottomAngle, List, MAX_ROWS, Row, hints};
use crate::board::{Meaning, Side};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Length, Point};
use crate::text::table::{self, Column, Sheets, Table, key};

#[rustfmt::skip]
pub const COLUMNS: [Column; 17] = [
    Column::optional(&[
        "designator", "ref des", "ref", "reference", "reference designator", "part reference", "ref id", "part id",
        "designators", "位号", "name", "part", "part name", "component", "component name", "symbol",
    ]),
    Column::optional(&[
        "x", "pos x", "x pos", "ref x", "sym x", "symbol x", "x coord", "x coordinate", "x loc", "x location",
        "location x", "position x", "x position", "origin x", "coord x",
    ]),
    Column::optional(&[
        "y", "pos y", "y pos", "ref y", "sym y", "symbol y", "y coord", "y coordinate", "y loc", "y location",
        "location y", "position y", "y position", "origin y", "coord y",
    ]),
    Column::optional(&["center x", "centre x", "mid x", "centroid x", "x center", "x centre", "sym center x"]),
    Column::optional(&["center y", "centre y", "mid y", "centroid y", "y center", "y centre", "sym center y"]),
    Column::optional(&["pad x", "pin 1 x", "pad 1 x"]),
    Column::optional(&["pad y", "pin 1 y", "pad 1 y"]),
    Column::optional(&["rotation", "rot", "rotate", "sym rotate", "orient", "orientation", "angle", "theta"]),
    Column::optional(&["side", "layer", "board side", "tb", "top bottom", "pcb side", "layer name", "surface"]),
    Column::optional(&["mirror", "sym mirror", "mirrored", "flipped"]),
    Column::optional(&[
        "package", "footprint", "comp package", "part decal", "decal", "pattern", "sym name", "symbol name",
        "pcb footprint", "footprint name", "package name", "cell name", "封装",
    ]),
    Column::optional(&["value", "val", "comp value", "comment"]),
    // The library's name for the part.
    Column::optional(&["device", "part type", "comp device type", "component", "name"]),
    Column::optional(&["pins", "pin count", "number of pins", "pads"]),
    Column::optional(&["mount", "mount type", "mounting type"]),
    Column::optional(&["description"]),
    // Lists of test points, probes and pins have a designator and a place too.
    Column::optional(&["net", "net name", "signal", "pin", "pin number"]),
];

/// Beside those of a known meaning, these columns become the part's fields.
const FIELD_WORDS: [&str; 8] = ["lcsc", "dnp", "dnf", "populate", "fitted", "digikey", "mouser", "farnell"];

/// Headings that show the tool: KiCad's, also where others were renamed for an assembler; ours; Allegro's; PADS's.
const DIALECTS: [(&str, BottomAngle); 6] = [
    ("posx", BottomAngle::MirroredY),
    ("val", BottomAngle::MirroredY),
    ("rotationdeg", BottomAngle::MirroredY),
    ("symx", BottomAngle::MirroredX),
    ("symbolx", BottomAngle::MirroredX),
    ("partdecal", BottomAngle::FromBelow),
];

/// `text` is that of a file which is no workbook.
pub fn read(sheets: &Sheets, path: &Path, text: &str, is_expected: bool) -> Result<Option<List>> {
    // A longer table of another kind is no fault here, so the limit is applied once the headings are known.
    let (tables, others): (Vec<Table>, Vec<Table>) =
        sheets.tables(path, &COLUMNS, usize::MAX)?.into_iter().partition(|table| is_placement(table, is_expected));
    let Some(first) = tables.first() else {
        let nameless = others.iter().find(|table| is_expected && lacks_designators(table));
        return nameless.map_or(Ok(None), |table| Err(no_designators(table)));
    };
    let (mut points, mut rows) = (Points::default(), Vec::new());
    for table in &tables {
        let layout = Layout::new(table, path);
        let read = layout.rows(&mut points).map_err(|error| error.in_file(&table.file))?;
        // Another sheet is the other side, or else the same parts again.
        let listed: foldhash::HashSet<&str> = rows.iter().map(|row: &Row| row.reference.as_str()).collect();
        if 2 * read.iter().filter(|row| listed.contains(row.reference.as_str())).count() <= read.len() {
            rows.extend(read);
        }
    }
    if !rows.is_empty() && rows.iter().all(|row| row.reference.is_empty()) {
        return Err(no_designators(first));
    }
    let title = match text {
        "" => first.titles().map(|row| row.cells().collect::<Vec<_>>().join(" ") + "\n").collect(),
        _ => text.lines().take(first.header_line() + 3).collect::<Vec<_>>().join("\n"),
    };
    let has = |wanted: &[&str]| first.headings().any(|heading| wanted.contains(&key(heading).as_str()));
    let bottom_angle = DIALECTS.iter().find(|(heading, _)| has(&[heading])).map(|&(_, way)| way);
    let unit = points.finish()?.or_else(|| hints::unit_in_title(&title));
    if is_toolkits(first, path) {
        return Ok(Some(List { rows, unit, bottom_angle: Some(BottomAngle::FromBelow), angles: Angles::Lcsc }));
    }
    let angles = if has(&["posx", "val"]) { Angles::Kicad } else { Angles::Unknown };
    Ok(Some(List { rows, unit, bottom_angle, angles }))
}

/// KiCad's Fabrication Toolkit. The headings are JLCPCB's, which others use too, so the file's name counts as well.
fn is_toolkits(table: &Table, path: &Path) -> bool {
    let is_named = path.file_stem().is_some_and(|name| key(&name.to_string_lossy()).ends_with("positions"));
    is_named && table.headings().map(key).eq(["designator", "midx", "midy", "rotation", "layer"])
}

pub fn is_placement(table: &Table, is_expected: bool) -> bool {
    let has = |column| table.index_of(column).is_some();
    has("designator") && has_places(table) && (has("rotation") || (is_expected && !has("net")))
}

fn has_places(table: &Table) -> bool {
    [["x", "y"], ["center x", "center y"]].iter().any(|both| both.iter().all(|own| table.index_of(own).is_some()))
}

/// Designators in the first column are read whatever its heading, but a value or a package must not pass for them.
fn lacks_designators(table: &Table) -> bool {
    let is_first_free = COLUMNS.iter().all(|column| table.index_of(column.name()) != Some(0));
    let named = || table.rows().filter(|row| hints::is_designator(row.cell(0))).count();
    has_places(table) && table.index_of("rotation").is_some() && !(is_first_free && 2 * named() > table.rows().count())
}

fn no_designators(table: &Table) -> Error {
    let help = "give them in a column headed Designator, or set the file to \"ignore\" under [input.files]";
    Error::new("the list has places and angles, but no designators").at_line(table.header_line()).help(help)
}

struct Layout<'a> {
    table: &'a Table,
    /// That of a sheet with such a name.
    side: Option<Side>,
    /// The columns of the point that places the part.
    point: [&'static str; 2],
    package: Option<usize>,
    value: Option<usize>,
    /// The library's name for the part, which describes it where nothing else does.
    device: Option<usize>,
    fields: Vec<(usize, &'a str)>,
}

impl<'a> Layout<'a> {
    fn new(table: &'a Table, path: &Path) -> Self {
        let own = |column| table.index_of(column).filter(|&index| Some(index) != table.index_of("designator"));
        let point = if own("x").and(own("y")).is_some() { ["x", "y"] } else { ["center x", "center y"] };
        // gEDA calls the footprint a description.
        let is_geda = table.headings().any(|heading| key(heading) == "topbottom");
        let package = own("package").or(if is_geda { own("description") } else { None });
        let is_field = |&(index, heading): &(usize, &str)| {
            let is_known = Meaning::of(heading).is_some() || FIELD_WORDS.iter().any(|word| key(heading).contains(word));
            is_known && Some(index) != package && Some(index) != own("value")
        };
        let fields = table.headings().enumerate().filter(is_field).collect();
        let sheet = table.file.to_string_lossy().strip_prefix(&*path.to_string_lossy()).map(hints::side_in_name);
        Self { table, side: sheet.flatten(), point, package, value: own("value"), device: own("device"), fields }
    }

    fn rows(&self, points: &mut Points) -> Result<Vec<Row>> {
        if let Some(stray) = self.table.titles().find(|row| self.has_point(row)) {
            let error = Error::new("this row stands above the header").help("move the header to the top");
            return Err(error.at_line(stray.line()));
        }
        let mut rows = Vec::new();
        for row in self.table.rows().filter(|row| !self.is_remark(row)) {
            if rows.len() == MAX_ROWS {
                return Err(super::too_long(row.line()));
            }
            row.check_cells(self.table.index_of("designator").into_iter(), None)?;
            rows.push(self.row(&row, points)?);
        }
        Ok(rows)
    }

    fn has_point(&self, row: &table::Row) -> bool {
        self.point.iter().all(|column| cells::coordinate(row.text(column)).is_some())
    }

    /// A rule, a sum or a closing line.
    fn is_remark(&self, row: &table::Row) -> bool {
        let name = row.text("designator");
        let is_sum = row.cells().find(|cell| !cell.is_empty()).is_some_and(|cell| key(cell).starts_with("total"));
        let has_number = self.point.iter().any(|column| cells::coordinate(row.text(column)).is_some());
        (is_sum || !has_number) && !hints::is_designator(name)
    }

    fn row(&self, row: &table::Row, points: &mut Points) -> Result<Row> {
        let (line, cell) = (row.line(), |index: Option<usize>| index.map_or("", |index| row.cell(index)));
        let at = self.point(row, self.point, points)?;
        let mut further = |columns: [&str; 2]| match columns.iter().any(|column| row.text(column).is_empty()) {
            true => Ok(None),
            false => self.point(row, columns, points).map(Some),
        };
        let center = if self.point[0] == "x" { further(["center x", "center y"])? } else { None };
        let pins = further(["pad x", "pad y"])?.map(|place| ("1".to_owned(), place)).into_iter().collect();
        let mut listed = Row { at, center, pins, side: self.side(row)?, ..Row::default() };
        if self.table.index_of("rotation").is_some() {
            let text = row.text("rotation");
            if self.table.unit_of("rotation").starts_with("rad") {
                return Err(Error::new("the angles are in radians").at_line(line).help("give them in degrees"));
            }
            listed.angle = Some(cells::angle(text).ok_or_else(|| is_not(text, "an angle", line))?);
        }
        // Where a report was cut into columns, the end of a long text may have spilt into this one.
        let name = row.text("designator");
        let spilt = name.rsplit_once("  ").map(|(_, last)| last).filter(|last| hints::is_designator(last));
        spilt.unwrap_or(name).clone_into(&mut listed.reference);
        cell(self.package).clone_into(&mut listed.package);
        listed.pin_count = row.count("pins").ok().flatten().map(|count| count as usize);
        listed.mount = cells::mount(row.text("mount"));
        listed.part.set("value", cell(self.value));
        self.fields.iter().for_each(|&(index, name)| listed.part.set(name, row.cell(index)));
        if listed.part.description.is_empty() {
            cell(self.device).clone_into(&mut listed.part.description);
        }
        Ok(listed)
    }

    fn point(&self, row: &table::Row, columns: [&str; 2], points: &mut Points) -> Result<Point> {
        let unit = |column| Length::of_unit(self.table.unit_of(column)).or_else(|| Length::of_unit(row.text("unit")));
        points.read(columns.map(|column| row.text(column)), columns.map(unit), row.line())
    }

    fn side(&self, row: &table::Row) -> Result<Option<Side>> {
        let (text, side) = match (self.table.index_of("side"), self.table.index_of("mirror")) {
            (Some(index), _) => (row.cell(index), cells::side(row.cell(index)).or_else(|| numbered(row.cell(index)))),
            (None, Some(index)) => (row.cell(index), cells::mirrored(row.cell(index))),
            (None, None) => return Ok(self.side),
        };
        side.map(Some).ok_or_else(|| is_not(text, "a side, top or bottom", row.line()))
    }
}

/// A part stands on the first layer or on the last: `1`, `L4`, `Layer 16`.
fn numbered(text: &str) -> Option<Side> {
    let name = key(text);
    match name.trim_start_matches("layer").trim_start_matches('l').parse::<u8>().ok()? {
        0 => None,
        1 => Some(Side::Top),
        _ => Some(Side::Bottom),
    }
}
