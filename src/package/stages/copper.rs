//! Makes a board's copper final.

use crate::board::Board;
use crate::check::{Finding, Severity};
use crate::copper::{self, Stale};
use crate::diagnostics::Result;
use crate::flat;
use crate::package::{Context, Output};
use crate::panel::Finished;

pub fn finish(mut board: Board, context: &Context, output: &mut Output) -> Result<Finished> {
    let warnings = &mut output.warnings;
    let mut flat = flat::flatten(&board, warnings);
    copper::resolve(&board, &mut flat, warnings);
    let zones = copper::fill_zones(&mut board, &mut flat, &context.settings.pour, context.check, warnings)?;
    if !board.zones.is_empty() {
        output.summary.push(("zones", format!("{} with stored fills, {} poured", zones.stored, zones.poured)));
    }
    output.findings.extend(zones.stale.into_iter().map(|stale| finding(stale, &board)));
    Ok(Finished { board, flat })
}

/// The message gives the place in the design's coordinates, where the zone must be mended.
fn finding(stale: Stale, board: &Board) -> Finding {
    Finding {
        kind: "stale-fill".to_owned(),
        severity: Severity::Error,
        nets: stale.nets.iter().map(|&net| board.nets[net].name.clone()).collect(),
        layer: Some(stale.layer.to_string()),
        x_mm: None,
        y_mm: None,
        message: stale.message,
    }
}
