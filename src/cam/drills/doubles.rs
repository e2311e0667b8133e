//! A hole that is given twice, in one file or in two, is one hole.

use foldhash::HashMap;

use super::DrillFile;
use crate::board::Span;
use crate::cam::excellon::Hit;
use crate::diagnostics::counted;
use crate::geometry::{Nm, Point, UM};

/// Files that count in thousandths of an inch round places and sizes by half of this.
const SAME: Nm = 26 * UM;

/// A cell of that size keeps no more. A heap of different holes is the check's to refuse.
const MOST_IN_CELL: usize = 8;

type Kept = (Hit, Option<Span>);

/// The file that says most of its holes keeps them.
pub fn remove(files: &mut [DrillFile<'_>]) {
    files.sort_by_key(|file| (file.told, file.plated.is_none()));
    let cell = |point: Point| (point.x.div_euclid(SAME), point.y.div_euclid(SAME));
    let mut kept: HashMap<(Nm, Nm), Vec<Kept>> = HashMap::default();
    for file in files {
        let (count, span, plated) = (file.hits.len(), file.span, file.plated);
        file.hits.retain(|hit| {
            let hit = Hit { plated: hit.plated.or(plated), ..hit.clone() };
            let (x, y) = cell(hit.path.bounds().center());
            let cells = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| (x, y)));
            let is_new = !cells
                .filter_map(|cell| kept.get(&cell))
                .flatten()
                .any(|(other, own)| *own == span && is_same(&hit, other));
            let list = kept.entry((x, y)).or_default();
            if is_new && list.len() < MOST_IN_CELL {
                list.push((hit, span));
            }
            is_new
        });
        if file.hits.len() < count {
            file.remarks.push(format!("{} given twice", counted(count - file.hits.len(), "hole")));
        }
    }
}

fn is_same(one: &Hit, other: &Hit) -> bool {
    let runs_along = |points: &mut dyn Iterator<Item = &Point>| {
        one.path.points().iter().zip(points).all(|(own, other)| own.distance(*other) <= SAME as f64)
    };
    let points = other.path.points();
    (one.diameter - other.diameter).abs() <= SAME
        && one.plated.zip(other.plated).is_none_or(|(own, other)| own == other)
        && one.path.points().len() == points.len()
        && one.path.has_arcs() == other.path.has_arcs()
        && (runs_along(&mut points.iter()) || runs_along(&mut points.iter().rev()))
}
