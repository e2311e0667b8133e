//! Points that a netlist has put beside their pads. CAMCAD misplaces those of custom pads.

use crate::board::{Function, Side};
use crate::cam::fileset::FileSet;
use crate::cam::netlist::{Terminal, point_on};
use crate::cam::{Object, Plot, ROUNDING};
use crate::diagnostics::Diagnostic;
use crate::geometry::{Bounds, Figure, Index, Nm, Point};

/// A pin is misplaced if no opening of the mask at its point is as large as its record says, and one that no record has
/// lies within its reach.
pub fn correct(set: &mut FileSet) {
    let Some((netlist, name, _)) = &mut set.netlist else { return };
    let points: Vec<Point> = netlist.terminals.iter().map(|terminal| terminal.at).collect();
    let listed = Index::of(points.iter().copied().map(Bounds::at));
    let is_listed = |opening: &Figure| listed.find(opening.bounds()).any(|own| opening.depth(points[own]) > 0.0);
    for (side, layer) in Side::BOTH.into_iter().zip([1, set.copper_count]) {
        let Some(mask) = set.plots.iter().find(|plot| plot.function == Function::Mask(side)) else { continue };
        let index = Index::of(mask.objects.iter().map(|object| object.figure.bounds()));
        let is_pin = |own: &&mut Terminal| !own.drilled && !own.part.is_empty() && own.layer == Some(layer);
        for terminal in netlist.terminals.iter_mut().filter(is_pin) {
            let Some(right) = right_place(terminal, (mask, &index), is_listed) else { continue };
            let message = format!("{name} puts {} beside its pad, which is taken to be at {right}", terminal.title());
            let finding = Diagnostic::warning("netlist-point", message).of_parts([&terminal.part]);
            set.findings.push(finding.on_layer(Function::Copper(layer)).located(terminal.at));
            terminal.at = right;
        }
    }
}

fn right_place(
    terminal: &Terminal,
    (mask, index): (&Plot, &Index),
    is_listed: impl Fn(&Figure) -> bool,
) -> Option<Point> {
    let near =
        |reach: Nm| index.sorted_in(Bounds::at(terminal.at).grown(reach)).into_iter().map(|own| &mask.objects[own]);
    let is_large =
        |opening: &&Object| opening.figure.bounds().width().max(opening.figure.bounds().height()) >= terminal.reach;
    let is_own =
        |opening: &Object| is_large(&opening) || opening.middle().distance(terminal.at) <= (4 * ROUNDING) as f64;
    if terminal.reach == 0 || near(0).any(|opening| opening.figure.depth(terminal.at) > 0.0 && is_own(opening)) {
        return None;
    }
    let distance = |opening: &Object| -opening.figure.depth(terminal.at) as Nm;
    let unlisted =
        near(terminal.reach).filter(is_large).filter(|own| distance(own) <= terminal.reach && !is_listed(&own.figure));
    unlisted.min_by_key(|opening| distance(opening)).map(|opening| point_on(&opening.figure))
}
