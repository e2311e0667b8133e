//! Points that a netlist has put on the wrong pad. CAMCAD misplaces those of custom pads.

use crate::board::Function;
use crate::cam::fileset::FileSet;
use crate::cam::marks::Marks;
use crate::cam::netlist::{Terminal, point_on};
use crate::cam::{Object, Plot};
use crate::diagnostics::Diagnostic;
use crate::geometry::{Bounds, Index, Point};

/// A point is misplaced if it lies off the middle of another pin's pad, and that pad is far too small for the size
/// that its record states. It goes to the nearest pad that no record has.
pub fn correct(set: &mut FileSet) {
    let Some((netlist, name, _)) = &mut set.netlist else { return };
    let listed = Marks::new(netlist.terminals.iter().map(|terminal| terminal.at).collect());
    for plot in set.plots.iter().filter(|plot| [1, set.copper_count].map(Function::Copper).contains(&plot.function)) {
        let pads = plot.objects.iter().enumerate().filter(|(_, object)| object.is_pad());
        let index = Index::new(pads.map(|(number, object)| (object.figure.bounds(), number)));
        let on_layer = |terminal: &&mut Terminal| !terminal.drilled && terminal.layer == plot.function.copper_number();
        for terminal in netlist.terminals.iter_mut().filter(on_layer) {
            let Some(right) = right_place(terminal, (plot, &index), &listed) else { continue };
            let message = format!(
                "{name} puts {} on the pad of another pin; it is taken to be the pad at {right}",
                terminal.title()
            );
            let finding = Diagnostic::warning("netlist-point", message).of_parts([&terminal.part]);
            set.findings.push(finding.on_layer(&plot.function).located(terminal.at));
            terminal.at = right;
        }
    }
}

fn right_place(terminal: &Terminal, (plot, index): (&Plot, &Index), listed: &Marks) -> Option<Point> {
    let near =
        |reach| index.sorted_in(Bounds::at(terminal.at).grown(reach)).into_iter().map(|number| &plot.objects[number]);
    let size = |pad: &Object| pad.figure.bounds().width().max(pad.figure.bounds().height());
    let under: Vec<&Object> = near(0).filter(|pad| pad.figure.depth(terminal.at) > 0.0).collect();
    let is_foreign = |pad: &&Object| {
        listed.has(pad.middle()) && !Marks::coincide(pad.middle(), terminal.at) && terminal.reach > size(pad)
    };
    if under.is_empty() || !under.iter().all(is_foreign) {
        return None;
    }
    let unlisted = near(terminal.reach).filter(|pad| !listed.has(pad.middle()) && size(pad) >= terminal.reach);
    unlisted.min_by_key(|pad| -pad.figure.depth(terminal.at) as i64).map(|pad| point_on(&pad.figure))
}
