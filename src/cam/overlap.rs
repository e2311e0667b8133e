//! Refuses a file whose objects lie over each other in heaps, since the check visits every pair that touches.

use std::path::Path;

use crate::diagnostics::{Error, Result};
use crate::geometry::{Body, Figure, Sheet};

/// The pairs that a file may have, and further ones for each object. A real layer has about three for each.
const MAX_PAIRS: usize = 10_000_000;
const PAIRS_PER_OBJECT: usize = 100;
/// One object in so many is counted.
const SAMPLE: usize = 61;

/// Fewer objects cannot have too many pairs.
pub fn may_be_heap(objects: usize) -> bool {
    objects.saturating_mul(objects) > MAX_PAIRS
}

/// `objects` are those of the sheet, each with the name of its file.
pub fn refuse_heaps<'a>(sheet: &Sheet, objects: impl ExactSizeIterator<Item = (&'a str, &'a Figure)>) -> Result<()> {
    let (most, mut pairs) = (MAX_PAIRS + PAIRS_PER_OBJECT * objects.len(), 0);
    for (number, (file, figure)) in objects.enumerate().skip(SAMPLE - 1).step_by(SAMPLE) {
        let at = figure.bounds().center();
        let (crossing, covering) =
            (sheet.neighbours(number, 0.0, |_| true), sheet.around(&Body::point(at), 0.0, |_| true));
        pairs += SAMPLE * crossing.len().max(covering.len() / 2);
        if pairs > most {
            let cause =
                format!("too many objects lie over each other to be checked, as at {at}: over {most} pairs touch");
            return Err(Error::new(cause).in_file(Path::new(file)).help("remove the repeated objects"));
        }
    }
    Ok(())
}
