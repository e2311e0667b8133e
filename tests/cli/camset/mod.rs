//! Sets of fab files as designs: what `check` and `build` make of their files.

mod building;
mod drills;
mod layers;
mod mishaps;
mod outline;
mod packed_lists;
mod panels;

use serde_json::Value;

use crate::check::board::{BOTTOM, Board, TOP};
use crate::harness::Sandbox;

/// No symmetry, and no common pitch.
const VIAS: [(f64, f64); 9] = [
    (2.1, 11.0),
    (3.7, 17.3),
    (5.2, 13.9),
    (7.9, 18.1),
    (9.4, 12.2),
    (11.6, 15.5),
    (14.3, 11.7),
    (16.1, 16.9),
    (18.0, 13.1),
];

/// The routed board with a ground plane on the bottom of its upper half, and nine vias to it.
fn stitched() -> Board {
    let mut board = Board::routed();
    board.pour(BOTTOM, &[(1.0, 10.0), (19.0, 10.0), (19.0, 19.0), (1.0, 19.0)]);
    board.pad("GND", ("TP1", "1"), (2.1, 9.0)).track(TOP, 0.3, &[(2.1, 9.0), VIAS[0]]);
    for at in VIAS {
        board.via("GND", at);
    }
    board
}

/// A positive inner layer: a plane on the nine vias, clear of the other two.
fn add_plane(board: &mut Board, name: &'static str) {
    board.pour(name, &[(1.0, 10.0), (19.0, 10.0), (19.0, 19.0), (1.0, 19.0)]);
    for at in VIAS.into_iter().chain([(9.0, 7.0), (13.0, 7.0)]) {
        board.flash(name, "C,0.6", at);
    }
}

/// The files of each use, in the order of the table.
fn uses(result: &Value, start: &str) -> Vec<String> {
    let files =
        result["files"].as_array().unwrap().iter().filter(|file| file["use"].as_str().unwrap().starts_with(start));
    files.map(|file| file["path"].as_str().unwrap().to_owned()).collect()
}

/// The severity and kind of each error and warning.
fn said(result: &Value) -> Vec<String> {
    let findings = result["findings"].as_array().unwrap().iter().filter(|finding| finding["severity"] != "note");
    findings
        .map(|finding| format!("{} {}", finding["severity"].as_str().unwrap(), finding["kind"].as_str().unwrap()))
        .collect()
}

fn edit(sandbox: &Sandbox, name: &str, change: impl Fn(String) -> String) {
    sandbox.write(name, change(sandbox.read(name)));
}

fn check(sandbox: &Sandbox, exit_code: i32) -> Value {
    sandbox.run("check set --json").exits(exit_code).json()
}
