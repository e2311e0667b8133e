//! `fabgen diff` and `report.html`. What only a browser can show is in `.ci/corpus/report_pages.py`.

mod diff;
mod page;

use crate::harness::example;

/// The example regulator, with every `from` replaced.
#[track_caller]
fn regulator(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(example("regulator.kicad_pcb"), |board, (from, to)| {
        assert!(board.contains(from), "the example has no {from}");
        board.replace(from, to)
    })
}
