//! A Gerber X3 component layer.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::cells::{self, is_not};
use super::{BottomAngle, List, MAX_ROWS, Row};
use crate::board::Side;
use crate::cam::attributes::{Attributes, unescaped};
use crate::cam::gerber;
use crate::diagnostics::{Error, Result};
use crate::geometry::{Figure, Length, MM, Path};

/// `None` for any other Gerber file.
pub fn read(text: &str) -> Result<Option<List>> {
    let Some(Flashes { side, rows: flashes }) = flashes(text)? else { return Ok(None) };
    let image = gerber::read(text)?;
    let drawn = image.objects.iter().filter(|object| matches!(object.figure, Figure::Flash { .. }));
    if !image.complete || drawn.count() != flashes.len() {
        let cause = "the component layer is cut short, or repeats its flashes";
        return Err(Error::new(cause).at_line(text.lines().count()).help("export it again"));
    }
    let (mut rows, mut flashes): (Vec<Row>, _) = (Vec::new(), flashes.into_iter());
    let mut latest: HashMap<String, usize> = HashMap::default();
    for object in &image.objects {
        let (reference, pin) = object.label.pin.clone().unwrap_or_default();
        let owner = latest.get(&*reference).map(|&index| &mut rows[index]);
        match (&object.figure, owner) {
            (Figure::Flash { at, .. }, owner) => match (flashes.next().flatten(), owner) {
                (Some(row), _) => {
                    latest.insert(reference.to_string(), rows.len());
                    rows.push(Row { reference: reference.to_string(), at: at.offset, side, ..row });
                }
                (None, Some(owner)) => owner.pins.push((pin.to_string(), at.offset)),
                (None, None) => {}
            },
            (Figure::Stroke { path, .. }, Some(owner)) => extend(&mut owner.outline, path),
            _ => {}
        }
    }
    for row in &mut rows {
        row.outline.take_if(|path| path.start() != path.end() || path.signed_area() == 0.0);
    }
    Ok(Some(List { rows, unit: Some(MM), bottom_angle: Some(BottomAngle::MirroredX), ..List::default() }))
}

/// Only the first outline is kept.
fn extend(outline: &mut Option<Path>, stroke: &Path) {
    match outline {
        None => *outline = Some(stroke.clone()),
        Some(path) if path.end() == stroke.start() && path.end() != path.start() => {
            stroke.edges().for_each(|edge| path.push(edge));
        }
        Some(_) => {}
    }
}

struct Flashes {
    side: Option<Side>,
    /// One for each flash: what the attributes say, if it is a component's main one.
    rows: Vec<Option<Row>>,
}

/// The Gerber reader has no use for the attributes of components, so they are gathered here.
fn flashes(text: &str) -> Result<Option<Flashes>> {
    let (mut attributes, mut stated) = (Attributes::default(), BTreeMap::new());
    let (mut mains, mut is_main, mut rows, mut count) = (HashMap::default(), false, Vec::new(), 0);
    let commands = (1..).zip(text.lines()).flat_map(|(line, text)| text.split(['*', '%']).map(move |own| (line, own)));
    for (line, command) in commands {
        let command = command.split_once("#@!").map_or(command, |(_, attribute)| attribute).trim();
        attributes.apply(command);
        let (name, fields) = command.split_once(',').unwrap_or((command, ""));
        if let Some(name) = name.strip_prefix("TO.C") {
            stated.insert(name, fields);
        } else if name == "TD" {
            stated.clear();
        } else if let Some(name) = name.strip_prefix("TD.C") {
            stated.remove(name);
        } else if let Some(code) = name.strip_prefix("ADD") {
            mains.insert(leading_number(code), attributes.has_aperture("ComponentMain"));
        } else if let Some((_, code)) =
            command.rsplit_once('D').filter(|_| !command.starts_with(['T', 'A']) && !command.starts_with("G04"))
        {
            match leading_number(code) {
                3 if is_main && count == MAX_ROWS => return Err(super::too_long(line)),
                3 if is_main => {
                    count += 1;
                    rows.push(Some(row(&stated, line)?));
                }
                3 => rows.push(None),
                code @ 10.. => is_main = mains.get(&code) == Some(&true),
                _ => {}
            }
        }
    }
    if !attributes.function.first().is_some_and(|function| function.eq_ignore_ascii_case("component")) {
        return Ok(None);
    }
    Ok(Some(Flashes { side: attributes.function.get(2).and_then(|side| cells::side(side)), rows }))
}

fn leading_number(text: &str) -> u32 {
    text.split(|letter: char| !letter.is_ascii_digit()).next().and_then(|digits| digits.parse().ok()).unwrap_or(0)
}

/// `stated` has the attributes by what follows `.C` in their names.
fn row(stated: &BTreeMap<&str, &str>, line: usize) -> Result<Row> {
    let text = |name: &str| stated.get(name).map_or_else(String::new, |fields| unescaped(fields));
    let mut row = Row { package: text("Ftp"), mount: cells::mount(&text("Mnt")), ..Row::default() };
    if let Some(angle) = stated.get("Rot") {
        row.angle = Some(cells::angle(angle).ok_or_else(|| is_not(angle, "an angle", line))?);
    }
    if row.package.is_empty() {
        row.package = text("PgN");
    }
    row.height = format!("{}mm", text("Hgt")).parse().ok().map(|Length(height)| height);
    for (name, field) in [("Val", "Value"), ("Mfr", "Manufacturer"), ("MPN", "MPN")] {
        row.part.set(field, &text(name));
    }
    let orders: Vec<String> = stated.get("Sup").into_iter().flat_map(|all| all.split(',')).map(unescaped).collect();
    orders.chunks_exact(2).for_each(|order| row.part.set(&order[0], &order[1]));
    Ok(row)
}
