//! A set of fab files that lacks its solder mask.

use super::record::Record;
use crate::board::{Function, Side};
use crate::cam::artwork::Artwork;
use crate::cam::netlist::Netlist;
use crate::diagnostics::Diagnostic;

/// A side with copper needs a mask, and the pads need openings.
pub fn mask(artwork: &Artwork, copper_count: u16, netlist: &Netlist, record: Option<&Record>) -> Option<Diagnostic> {
    let plot = |function: Function| artwork.plots.iter().find(|plot| plot.function == function);
    let is_blank = |function: Function| plot(function).is_none_or(|plot| plot.objects.is_empty());
    let Some(record) = record else {
        let is_covered = |side: Side| plot(Function::Mask(side)).is_some() && is_blank(Function::Mask(side));
        let has_pins = netlist.terminals.iter().any(|terminal| !terminal.part.is_empty());
        return (has_pins && Side::BOTH.into_iter().all(is_covered))
            .then(|| Diagnostic::error("no-mask", "the solder mask has no openings, so it covers every pad"));
    };
    // A mask that the package has lost is a missing layer.
    let is_bare = |&side: &Side| {
        let number = if side == Side::Top { 1 } else { copper_count.max(2) };
        !is_blank(Function::Copper(number)) && !record.layers.contains(&Function::Mask(side).to_string())
    };
    match Side::BOTH.into_iter().filter(is_bare).collect::<Vec<_>>()[..] {
        [] => None,
        [side] => {
            let message = format!("the design has copper on the {side}, but no solder mask there");
            Some(Diagnostic::error("no-mask", message).on_layer(Function::Mask(side)))
        }
        _ => Some(Diagnostic::error("no-mask", "the design has copper, but no solder mask").counting(2)),
    }
}
