//! Cuts letters out of a patch.

use crate::board::builder::limits::{Budget, Excess};
use crate::geometry::{Area, Figure, Fit, Path, Ring, Solid, overlaps};

/// Up to so many figures, which is some 300 letters, are cut in one pass of the kernel.
const SHORT_TEXT: usize = 1_000;
/// Each stroke of a bold letter lies on a few others.
const USUAL_OVERLAPS: usize = 4;
/// A vertex that is cut costs the later stages as much as so many of a stroke.
const WEIGHT: usize = 4;

/// What the letters leave of the patch.
pub fn knocked_out(patch: &Path, letters: &[Figure], budget: &Budget) -> Result<Vec<Figure>, Excess> {
    let charged = |rings: Vec<Ring>| {
        budget.reserve(1, WEIGHT * rings.iter().map(Vec::len).sum::<usize>())?;
        Ok(rings)
    };
    let whole = Area::union_of([patch.ring(Fit::FINE)]);
    let left = if is_ordinary(letters) {
        let left = whole.minus(letters.iter().flat_map(|letter| letter.rings(0, Fit::FINE)));
        budget.reserve(1, WEIGHT * left.rings().map(Vec::len).sum::<usize>())?;
        left
    } else {
        // One ring around a whole stroke has a fraction of the vertices of one around each of its edges.
        let outline = |letter: &Figure| Solid::of(letter).swollen(0, Fit::FINE.tolerance(), letter.bounds());
        let outlines: Vec<Vec<Ring>> = letters.iter().map(outline).map(charged).collect::<Result<_, Excess>>()?;
        let ink = Area::union_by_halves(&outlines);
        drop(outlines);
        Area::carve(whole.into_rings().collect(), ink.into_rings().collect())
    };
    Ok(left.into_regions().into_iter().map(Figure::Fill).collect())
}

/// Short, and not written over itself.
fn is_ordinary(letters: &[Figure]) -> bool {
    letters.len() <= SHORT_TEXT && overlaps(&letters.iter().collect::<Vec<_>>(), USUAL_OVERLAPS, 0).is_none()
}
