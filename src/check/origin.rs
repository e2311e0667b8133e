//! One origin throughout: a file whose marks miss the pads, but fit them once it is moved, has another.

use foldhash::HashMap;

use super::Finding;
use super::fileset::FileSet;
use super::outcome::{Object, Plot};
use crate::board::Function;
use crate::geometry::{Bounds, Index, Nm, Point, UM};

/// Marks this close coincide.
const FIT: Nm = 20 * UM;
/// A hole that the netlist confirms may lie this far from the middle of its pad by design.
const ECCENTRIC: Nm = 2_000 * UM;
/// So many marks of a file propose shifts, and so many test them.
const PROPOSERS: usize = 12;
const TESTERS: usize = 200;

pub struct Marks {
    points: Vec<Point>,
    index: Index,
}

impl Marks {
    /// The middles of the pads on all copper.
    pub fn of_pads(plots: &[Plot]) -> Self {
        let objects = plots.iter().filter(|plot| plot.function.is_copper()).flat_map(|plot| &plot.objects);
        Self::new(objects.filter(|object| object.is_pad()).map(Object::middle).collect())
    }

    fn new(mut points: Vec<Point>) -> Self {
        points.sort_unstable();
        points.dedup();
        Self { index: Index::of(points.iter().copied().map(Bounds::at)), points }
    }

    pub fn has(&self, point: Point) -> bool {
        self.index.find(Bounds::at(point).grown(FIT)).next().is_some()
    }

    /// The shift that puts most of the points on pads, if few of them are on pads now.
    pub fn shift_for(&self, points: &[Point]) -> Option<Point> {
        let sample = |count: usize| points.iter().copied().step_by(points.len() / count + 1);
        let hits = |shift: Point| sample(TESTERS).filter(|&point| self.has(point + shift)).count();
        let tested = sample(TESTERS).count();
        if tested < 3 || 3 * hits(Point::ORIGIN) > tested {
            return None;
        }
        let mut votes: HashMap<(Nm, Nm), (usize, Point)> = HashMap::default();
        for shift in sample(PROPOSERS).flat_map(|point| self.points.iter().map(move |&pad| pad - point)) {
            votes.entry((shift.x.div_euclid(FIT), shift.y.div_euclid(FIT))).or_insert((0, shift)).0 += 1;
        }
        let mut shifts: Vec<(usize, Point)> = votes.into_values().filter(|vote| vote.0 > 1).collect();
        shifts.sort_unstable_by(|a, b| b.cmp(a));
        let scored = shifts.into_iter().take(50).map(|(_, shift)| (hits(shift), shift));
        let (count, shift) = scored.max_by_key(|&(count, shift)| (count, -(shift.length() as Nm)))?;
        // A few holes on a common pitch fit somewhere by chance.
        (4 * count >= 3 * tested).then_some(shift)
    }
}

pub fn finding(name: &str, shift: Point, at: Point) -> Finding {
    let message = format!("{name} has another origin than the copper: it fits once it is moved by {shift}");
    Finding::error("origin", message).located(at)
}

/// A netlist that is off is moved, so that its nets can still be compared.
pub(super) fn check(set: &mut FileSet) {
    let pads = Marks::of_pads(&set.plots);
    let drilled = Marks::new(set.drills.iter().map(|drill| drill.hole.center()).collect());
    let listed = set.netlist.as_ref().map_or(&[][..], |(netlist, ..)| &netlist.holes);
    let holes_agree = !listed.is_empty() && listed.iter().all(|hole| drilled.has(hole.center()));
    let mut hold = |name: &str, points: Vec<Point>, may_be_eccentric: bool| {
        let shift = pads.shift_for(&points).filter(|shift| !may_be_eccentric || shift.length() > ECCENTRIC as f64)?;
        set.findings.push(finding(name, shift, points[0]));
        Some(shift)
    };
    for drills in set.drills.chunk_by(|a, b| a.file == b.file) {
        let plated = drills.iter().filter(|drill| drill.hole.kind.is_plated() || drill.guessed);
        hold(&drills[0].file, plated.map(|drill| drill.hole.center()).collect(), holes_agree);
    }
    for plot in set.plots.iter().filter(|plot| matches!(plot.function, Function::Mask(_) | Function::Paste(_))) {
        let flashes: Vec<Point> = plot.objects.iter().filter(|object| object.is_pad()).map(Object::middle).collect();
        // A few windows on one large pad miss its middle, and are still in place.
        hold(&plot.file, if flashes.len() >= 10 { flashes } else { Vec::new() }, false);
    }
    if let Some((netlist, name, _)) = &mut set.netlist
        && let Some(shift) = hold(name, netlist.terminals.iter().map(|terminal| terminal.at).collect(), holes_agree)
    {
        netlist.shift(shift);
    }
}
