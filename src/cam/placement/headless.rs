//! A placement list without headings, as Allegro and Eagle write it: a designator first, and X, Y and the angle in a row.

use std::collections::BTreeSet;

use super::cells::{self, Points, is_not};
use super::words::Line;
use super::{BottomAngle, List, MAX_ROWS, Row, hints};
use crate::board::Side;
use crate::diagnostics::Result;

/// X is looked for in so many columns, and in so many lines.
const SEARCHED_COLUMNS: usize = 8;
const SEARCHED_LINES: usize = 200;
/// What most boards have. Lists of apertures and tools also begin with a letter and a number, but with one letter only.
const COMMON_CLASSES: [char; 5] = ['R', 'C', 'U', 'J', 'L'];

pub fn read(lines: &[Line], text: &str, is_expected: bool) -> Result<Option<List>> {
    let lines: Vec<&Line> = lines.iter().filter(|(_, cells)| !is_comment(cells)).collect();
    let Some(x) = column_of_x(&lines[..lines.len().min(SEARCHED_LINES)]) else { return Ok(None) };
    let first = lines.iter().position(|(_, cells)| is_row(cells, x) || is_part(cells)).unwrap_or_default();
    let title = text.lines().take(lines[first].0 - 1).collect::<Vec<_>>().join("\n");
    let is_allegro = title.contains("UUNITS");
    if !is_expected && !is_allegro && !names_parts(&lines[first..]) {
        return Ok(None);
    }
    let lines: Vec<&Line> =
        lines[first..].iter().copied().filter(|(_, cells)| is_row(cells, x) || is_part(cells)).collect();
    if let Some((line, _)) = lines.get(MAX_ROWS) {
        return Err(super::too_long(*line));
    }
    let mut points = Points::default();
    let mut rows = lines.iter().map(|line| row(line, x, &mut points)).collect::<Result<Vec<Row>>>()?;
    let is_marked = |(_, cells): &&Line| cells.get(x + 3).is_some_and(|cell| cell == "m");
    let is_allegro = is_allegro || lines.iter().any(is_marked);
    if is_allegro {
        rows.iter_mut().for_each(|row| row.side = row.side.or(Some(Side::Top)));
    }
    let is_eagle = x == 1 && rows.iter().all(|row| row.side.is_none());
    let bottom_angle = match (is_allegro, is_eagle) {
        (true, _) => Some(BottomAngle::MirroredX),
        (_, true) => Some(BottomAngle::FromBelow),
        _ => None,
    };
    let unit = points.finish()?.or_else(|| hints::unit_in_title(&title));
    Ok(Some(List { rows, unit, bottom_angle, ..List::default() }))
}

fn is_comment(cells: &[String]) -> bool {
    cells.iter().find(|cell| !cell.is_empty()).is_none_or(|cell| cell.starts_with(['#', '*', ';']))
}

fn is_part(cells: &[String]) -> bool {
    hints::is_designator(&cells[0])
}

/// Two of the three numbers are enough: a damaged row is to be refused, not passed over.
fn is_row(cells: &[String], x: usize) -> bool {
    cells.iter().skip(x).take(3).filter(|cell| cells::coordinate(cell).is_some()).count() >= 2
}

/// A value or a package may be a number too, so the column that is followed by most right angles is taken.
fn column_of_x(lines: &[&Line]) -> Option<usize> {
    let angles = |x: usize| {
        lines.iter().filter_map(move |(_, cells)| {
            let [x, y, angle] = cells.get(x..x + 3)? else { return None };
            cells::coordinate(x).and(cells::coordinate(y)).and(cells::angle(angle))
        })
    };
    let parts = lines.iter().filter(|(_, cells)| is_part(cells)).count();
    let full = (1..SEARCHED_COLUMNS).rev().filter(|&x| 2 * angles(x).count() > parts.max(lines.len() / 2));
    full.max_by_key(|&x| angles(x).filter(|angle| angle.quarter_turns().is_some()).count())
}

fn names_parts(lines: &[&Line]) -> bool {
    let names = || lines.iter().filter(|(_, cells)| is_part(cells)).map(|(_, cells)| &cells[0]);
    let classes: BTreeSet<char> = names().filter_map(|name| name.chars().next()).collect();
    2 * names().count() > lines.len() && classes.len() > 1 && COMMON_CLASSES.iter().any(|own| classes.contains(own))
}

fn row((line, cells): &Line, x: usize, points: &mut Points) -> Result<Row> {
    let cell = |index: usize| cells.get(index).map_or("", String::as_str);
    let at = points.read([cell(x), cell(x + 1)], [None; 2], *line)?;
    let angle = cells::angle(cell(x + 2)).ok_or_else(|| is_not(cell(x + 2), "an angle", *line))?;
    let side = match cell(x + 3).to_lowercase().as_str() {
        "m" | "b" | "bot" | "bottom" | "bottomlayer" => Some(Side::Bottom),
        "t" | "top" | "toplayer" => Some(Side::Top),
        _ => None,
    };
    // The last of the other words is the package, and what precedes it the value.
    let others = cells[1..x].iter().chain(cells.iter().skip(x + 3 + usize::from(side.is_some())));
    let mut others: Vec<&str> = others.map(String::as_str).filter(|cell| !cell.is_empty()).collect();
    let package = others.pop().unwrap_or_default().to_owned();
    let mut row = Row { reference: cells[0].clone(), at, angle: Some(angle), side, package, ..Row::default() };
    row.part.set("value", &others.join(" "));
    Ok(row)
}
