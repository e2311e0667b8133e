//! Lists where the stencil differs from the design's paste, and tells what needs a look.

use std::collections::BTreeMap;

use super::first_copy::{FirstCopy, finding};
use crate::assembly::{Cause, Change, LARGE_OPENING, Opening, open_area};
use crate::board::{Function, Side};
use crate::diagnostics::{Place, Severity, Warnings};
use crate::geometry::{Figure, MM, Mm, Nm, Point};
use crate::job::Output;
use crate::report::{Row, Table, Target};
use crate::text::{natural_key, table};

const FILE: &str = "stencil-changes.csv";
const COLUMNS: [&str; 12] = [
    "pad",
    "side",
    "x_mm",
    "y_mm",
    "change",
    "reason",
    "copies",
    "design_mm2",
    "stencil_mm2",
    "foil_mm",
    "paste_needed_mm3",
    "paste_printed_mm3",
];
/// The same for people, each with the number of its column in the file.
const HEADINGS: [(&str, usize); 12] = [
    ("Pad", 0),
    ("Change", 4),
    ("Reason", 5),
    ("Design mm²", 7),
    ("Stencil mm²", 8),
    ("Side", 1),
    ("X mm", 2),
    ("Y mm", 3),
    ("Copies", 6),
    ("Foil mm", 9),
    ("Paste needed mm³", 10),
    ("Paste printed mm³", 11),
];
/// A joint with this share of its solder still fills the barrel.
const ENOUGH_PASTE: f64 = 0.95;

/// A fiducial or a tooling hole that is cut through the foil.
pub struct Mark {
    pub name: &'static str,
    pub side: Side,
    pub figure: Figure,
}

/// Writes the list, and sums it up over all copies.
pub fn write(designs: &[FirstCopy<'_>], marks: &[Mark], foil: Nm, output: &mut Output) -> String {
    let (mut rows, mut counts) = (Vec::new(), BTreeMap::<&str, usize>::new());
    for own in designs {
        let mut changes: Vec<&Change> = own.cut.changes.iter().collect();
        changes.sort_by_cached_key(|change| natural_key(&change.opening.name(own.board)));
        for Change { cause, opening, before, after, volume } in changes {
            *counts.entry(cause.effect()).or_default() += own.copies;
            let mut cells = vec![cause.effect().to_owned(), cause.reason().to_owned(), own.copies.to_string()];
            cells.extend([in_mm(*before, 2), in_mm(*after, 2), Mm(opening.step.unwrap_or(foil)).to_string()]);
            cells.extend(volume.iter().flat_map(|volume| [in_mm(volume.needed, 3), in_mm(volume.printed, 3)]));
            rows.push(row(own.name(opening), own.side, own.place(opening), cells));
        }
    }
    for Mark { name, side, figure } in marks {
        *counts.entry("added").or_default() += 1;
        let mut cells = ["added", "a setting cuts it", "1"].map(str::to_owned).to_vec();
        cells.extend([in_mm(0.0, 2), in_mm(open_area(figure), 2), Mm(foil).to_string()]);
        rows.push(row((*name).to_owned(), *side, figure.bounds().center(), cells));
    }
    if rows.is_empty() {
        return "as designed".to_owned();
    }
    output.add(format!("assembly/{FILE}"), table::write(&COLUMNS, rows.iter().map(|row| &row.cells)));
    let shown = |row: Row| Row::new(HEADINGS.map(|(_, column)| row.cells[column].clone())).leading_to(row.target);
    let table = Table::new("Stencil changes", &HEADINGS.map(|(heading, _)| heading), rows.into_iter().map(shown));
    output.extras.tabs.push(table.into());
    counts.iter().map(|(effect, count)| format!("{count} {effect}")).collect::<Vec<_>>().join(", ")
}

fn row(name: String, side: Side, at: Point, rest: Vec<String>) -> Row {
    let mut cells = vec![name, side.to_string(), format!("{:.3}", Mm(at.x)), format!("{:.3}", Mm(at.y))];
    cells.extend(rest);
    cells.resize(COLUMNS.len(), String::new());
    Row::new(cells).leading_to(Target::through([Place::from(at).on_layer(Some(Function::Paste(side)))]))
}

/// An area or a volume, from nanometres to that power.
fn in_mm(amount: f64, power: u32) -> String {
    format!("{:.3}", amount / MM.pow(power) as f64)
}

pub fn tell(designs: &[FirstCopy<'_>], warnings: &mut Warnings) {
    let is_short = |change: &Change| change.volume.is_some_and(|paste| paste.printed < ENOUGH_PASTE * paste.needed);
    let mut findings = vec![finding(Severity::Warning, "overprint", &changed(designs, is_short), |pads| {
        format!("there is no room for all the paste that these leads need: {pads}; see {FILE}")
    })];
    for side in Side::BOTH {
        let mut consumed = changed(designs, |change| change.cause == Cause::Consumed);
        consumed.retain(|(own, _)| own.side == side);
        findings.push(finding(Severity::Warning, "paste-consumed", &consumed, |pads| {
            format!("the stencil's shrink leaves no paste on the {side} for {pads}")
        }));
    }
    let contacts = changed(designs, |change| change.cause == Cause::Contact);
    findings.push(finding(Severity::Warning, "no-paste", &contacts, |pads| {
        format!("pads of placed parts look like contacts or bare copper, and get no opening: {pads}")
    }));
    let large: Vec<_> = designs.iter().flat_map(|own| own.cut.large.iter().map(|opening| (*own, opening))).collect();
    findings.push(finding(Severity::Note, "large-opening", &large, |pads| {
        let size = Mm(LARGE_OPENING);
        format!("stencil openings over {size} mm print better as panes, which [stencil] panes_above makes: {pads}")
    }));
    findings.into_iter().flatten().for_each(|finding| warnings.push(finding));
}

fn changed<'a>(designs: &[FirstCopy<'a>], wanted: impl Fn(&Change) -> bool) -> Vec<(FirstCopy<'a>, &'a Opening)> {
    let changes = designs.iter().flat_map(|&own| own.cut.changes.iter().map(move |change| (own, change)));
    changes.filter(|(_, change)| wanted(change)).map(|(own, change)| (own, &change.opening)).collect()
}
