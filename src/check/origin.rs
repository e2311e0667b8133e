//! One origin throughout: a file whose marks miss the pads, but fit them once it is moved, has another.

use crate::board::Function;
use crate::cam::Object;
use crate::cam::fileset::FileSet;
use crate::cam::marks::Marks;
use crate::diagnostics::Diagnostic;
use crate::geometry::{Nm, Point, Transform, UM};

/// A hole that the netlist confirms may lie this far from the middle of its pad by design.
const ECCENTRIC: Nm = 2_000 * UM;

pub fn finding(name: &str, shift: Point, at: Point) -> Diagnostic {
    let message = format!("{name} has another origin than the copper: it fits once it is moved by {shift}");
    Diagnostic::error("origin", message).in_file(name).located(at)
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
        netlist.transform(&Transform::moving(shift));
    }
}
