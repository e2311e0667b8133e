//! A drill layer: its features and its tools.

use std::fmt::Write;

use super::eda::{Links, Whose};
use super::features::{Features, micrometres};
use super::matrix::Drilling;
use crate::board::{Board, Hole, HoleKind};
use crate::geometry::Nm;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Tool {
    diameter: Nm,
    kind: HoleKind,
    is_press_fit: bool,
    /// Plus and minus.
    tolerance: (Nm, Nm),
}

/// The texts of `features` and `tools`. `row` is the layer's place in the matrix.
pub fn layer(board: &Board, (row, drilling): (usize, Drilling), copper_count: u16, links: &mut Links) -> [String; 2] {
    let holes = || board.holes.iter().filter(|(_, hole)| Drilling::of(hole, copper_count) == drilling);
    let tool_of = |hole: &Hole| Tool {
        diameter: hole.diameter,
        kind: hole.kind,
        is_press_fit: hole.treatment.press_fit,
        tolerance: hole.tolerance.unwrap_or_default(),
    };
    let mut tools: Vec<Tool> = holes().map(|(_, hole)| tool_of(hole)).collect();
    tools.sort_unstable();
    tools.dedup();
    let mut pads = vec![None; board.holes.len()];
    for (id, hole) in board.pads.iter().filter_map(|(id, pad)| Some((id, pad.hole?))) {
        pads[hole.index()].get_or_insert(id);
    }
    let mut features = Features::default();
    for (id, hole) in holes() {
        let numbers = features.drill(hole, tools.partition_point(|tool| *tool < tool_of(hole)) + 1);
        match (pads[id.index()], hole.net.filter(|_| hole.kind.is_plated())) {
            (Some(pad), _) => links.add(Whose::Pad(pad), 'H', row, numbers),
            (None, Some(net)) => links.add(Whose::Hole(net, id), 'H', row, numbers),
            (None, None) => {}
        }
    }
    [features.text(), table(board, &tools)]
}

/// The drill is left to the fab, which knows its plating.
fn table(board: &Board, tools: &[Tool]) -> String {
    let mut text = format!("UNITS=MM\nTHICKNESS={}\nUSER_PARAMS=\n", micrometres(board.stackup.thickness.unwrap_or(0)));
    for (tool, number) in tools.iter().zip(1..) {
        let kind = match tool.kind {
            HoleKind::Via => "VIA",
            HoleKind::Plated => "PLATED",
            HoleKind::Unplated | HoleKind::BackDrill => "NON_PLATED",
        };
        let [size, plus, minus] = [tool.diameter, tool.tolerance.0, tool.tolerance.1].map(micrometres);
        let usage = if tool.is_press_fit { "PRESS_FIT" } else { "STANDARD" };
        let _ = writeln!(text, "TOOLS {{\n    NUM={number}\n    TYPE={kind}\n    TYPE2={usage}\n    MIN_TOL={minus}");
        let _ = writeln!(text, "    MAX_TOL={plus}\n    BIT=\n    FINISH_SIZE={size}\n    DRILL_SIZE={size}\n}}");
    }
    text
}
