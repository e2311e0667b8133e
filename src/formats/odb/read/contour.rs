//! The contours of a surface, and of a package's outline.

use super::syntax::{self, CUT_SHORT};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Path, Region};
use crate::text::records::Record;

/// Reads on to the record `end`. `start` is the line of the record that opened the contours.
pub fn read<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    (start, end): (usize, &str),
    unit: f64,
) -> Result<Vec<Region>> {
    let (mut islands, mut holes, mut open) = (Vec::<(Path, Vec<Path>)>::new(), Vec::new(), None::<(Path, bool)>);
    for line in lines {
        let (record, _) = syntax::split(line);
        match (&mut open, record.get(0).unwrap_or_default().to_ascii_uppercase().as_str()) {
            (None, "OB") => {
                let is_hole = record.choice(3, "the kind of contour", &[("I", false), ("H", true)])?;
                open = Some((Path::new(record.point(1, unit)?), is_hole));
            }
            (Some((path, _)), "OS") => path.line_to(record.point(1, unit)?),
            (Some((path, _)), "OC") => {
                path.arc_to(record.point(1, unit)?, record.point(3, unit)?, is_clockwise(&record, 5)?);
            }
            (Some(_), "OE") => match open.take() {
                Some((path, true)) => holes.push((path, islands.len())),
                Some((path, false)) => islands.push((path, Vec::new())),
                None => {}
            },
            (None, word) if word == end => {
                if islands.is_empty() && !holes.is_empty() {
                    let error = Error::new("these contours are holes without an island");
                    return Err(error.at_line(start).help("put each hole into the surface of its island"));
                }
                return Ok(nested(islands, holes));
            }
            (_, word) => {
                let expected = if open.is_some() { "OS, OC or OE".to_owned() } else { format!("OB or {end}") };
                return Err(record
                    .error(format_args!("\"{word}\" stands where {expected} is expected"))
                    .help(CUT_SHORT));
            }
        }
    }
    Err(Error::new(format_args!("the file ends before the {end} of these contours")).at_line(start).help(CUT_SHORT))
}

pub fn is_clockwise(record: &Record<'_>, index: usize) -> Result<bool> {
    record.choice(index, "the arc's direction", &[("Y", true), ("N", false)])
}

/// A hole follows its island, but an island in an earlier hole may stand between them. Each comes with the number of
/// islands before it.
fn nested(mut islands: Vec<(Path, Vec<Path>)>, holes: Vec<(Path, usize)>) -> Vec<Region> {
    /// No tool nests deeper, and a damaged file must not cost the square of its size.
    const LOOK_BACK: usize = 1_000;
    let boxes: Vec<_> = islands.iter().map(|(outer, _)| outer.bounds()).collect();
    for (hole, before) in holes {
        let (bounds, last) = (hole.bounds(), before.saturating_sub(1));
        let around = (0..before).rev().take(LOOK_BACK).find(|&island| boxes[island].encloses(bounds));
        if let Some((_, holes)) = islands.get_mut(around.unwrap_or(last)) {
            holes.push(hole);
        }
    }
    let regions = islands.into_iter().map(|(outer, holes)| Region::new(outer, holes));
    regions.filter(|region| region.outer().signed_area() > 0.0).collect()
}
