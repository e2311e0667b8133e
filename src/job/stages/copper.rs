//! Makes a board's copper and legend final.

use std::collections::BTreeSet;

use crate::board::Board;
use crate::diagnostics::{Diagnostic, Result};
use crate::job::{Context, Output};
use crate::panel::{Finished, Panel};
use crate::{copper, flat};

pub fn finish(mut board: Board, context: &Context, output: &mut Output) -> Result<Finished> {
    let (warnings, timings) = (&mut output.warnings, &context.timings);
    let mut flat = timings.of("flatten", || flat::flatten(&board, warnings));
    let zones = timings.of("copper", || {
        flat.overlaps = flat::refuse_piles(&board, &flat)?;
        copper::resolve(&board, &mut flat, warnings);
        copper::fill_zones(&mut board, &mut flat, &context.settings.pour, context.check, warnings)
    });
    let zones = zones.map_err(|error| error.in_file(&context.input))?;
    if context.settings.output.clip_legend.unwrap_or(board.clips_legend) {
        timings.of("legend", || flat::clip_legend(&mut flat, warnings));
    }
    if !board.zones.is_empty() {
        output.summary.push(("zones", format!("{} with stored fills, {} poured", zones.stored, zones.poured)));
    }
    Ok(Finished { board, flat })
}

/// The faults of each design's fills, placed on its first copy. Their messages keep the design's coordinates, since
/// it is there that a zone must be mended.
pub fn findings(panel: &Panel) -> Vec<Diagnostic> {
    let (mut seen, mut findings) = (BTreeSet::new(), Vec::new());
    for copy in panel.instances().filter(|copy| seen.insert(copy.id)) {
        let copies = panel.copies_of(copy.id);
        for fault in &copy.flat.faults {
            // A copy that is turned over has its layers in another order.
            let mut layers = copy.board.layers.values().map(|layer| &layer.function);
            let layer = layers.find(|own| fault.layer == Some(own.to_string())).map(|own| copy.function(own));
            let place = fault.place.map(|place| copy.at.apply(place));
            findings.push(Diagnostic { place, layer: layer.map(|layer| layer.to_string()), copies, ..fault.clone() });
        }
    }
    findings
}
