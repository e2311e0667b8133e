//! Points that a netlist has put beside their pads. CAMCAD misplaces those of custom pads.

use crate::board::{Function, Side};
use crate::cam::fileset::FileSet;
use crate::cam::netlist::{Terminal, point_on};
use crate::cam::openings::Openings;
use crate::diagnostics::{Diagnostic, Severity};
use crate::geometry::{Body, Bounds, Nm};

/// A pin is misplaced if it has no opening of its own in the mask, and one of its size that no pin has lies within its
/// reach.
pub fn correct(set: &mut FileSet) {
    let Some((netlist, name, _)) = &mut set.netlist else { return };
    for (side, layer) in Side::BOTH.into_iter().zip([1, set.copper_count]) {
        let Some(mask) = Openings::of(&set.plots, &Function::Mask(side)) else { continue };
        let is_pin = |own: &&mut Terminal| !own.via && (own.drilled || own.layer == Some(layer));
        let pins: Vec<&mut Terminal> = netlist.terminals.iter_mut().filter(is_pin).collect();
        let homes: Vec<Option<usize>> = pins.iter().map(|pin| mask.at(pin.at)).collect();
        let mut counts = vec![0; mask.bounds.len()];
        homes.iter().flatten().for_each(|&opening| counts[opening] += 1);
        for (pin, home) in pins.into_iter().zip(homes) {
            let is_large = |opening: usize| size(mask.bounds[opening]) >= pin.reach;
            if pin.drilled || pin.part.is_empty() || home.is_some_and(|own| counts[own] == 1 || is_large(own)) {
                continue;
            }
            let is_free = |object: usize| counts[mask.of_object[object]] == 0 && is_large(mask.of_object[object]);
            let near = mask.sheet.around(&Body::point(pin.at), pin.reach as f64, is_free);
            let Some((object, _)) = near.into_iter().min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) else {
                continue;
            };
            let (opening, middle) = (mask.of_object[object], mask.bounds[mask.of_object[object]].center());
            let right = if mask.at(middle) == Some(opening) {
                middle
            } else {
                point_on(&set.plots[mask.plot].objects[object].figure)
            };
            let message =
                format!("{name} puts {} beside its pad, which is taken to be the one at {right}", pin.title());
            // Beside its pad, a tester's probe still meets the pin's own copper or none.
            let severity = if home.is_some() { Severity::Warning } else { Severity::Note };
            let finding = Diagnostic::new(severity, "netlist-point", message).of_parts([&pin.part]);
            set.findings.push(finding.on_layer(Function::Copper(layer)).at(pin.at));
            pin.at = right;
        }
    }
}

fn size(bounds: Bounds) -> Nm {
    bounds.width().max(bounds.height())
}
