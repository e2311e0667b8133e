//! `netlists/cadnet/netlist`: where each net can be reached.

use std::fmt::Write;

use super::eda::net_number;
use super::features::Xy;
use super::step::TestPoints;
use crate::board::{PadRole, Side, TestIntent};
use crate::flat::Exposure;
use crate::formats::odb::NO_NET;
use crate::geometry::{Mm, Point};
use crate::panel::Finished;

pub fn text(Finished { board, flat }: &Finished, names: &[String], test: &TestIntent, marked: &TestPoints) -> String {
    let faces = Side::BOTH.map(|side| Exposure::new(board, flat, side));
    let exposure = |at: Point, reached: [bool; 2]| match [0, 1]
        .map(|side| !reached[side] || (faces[side].has_mask && faces[side].open_radius(at) <= 0.0))
    {
        [false, false] => 'e',
        [true, false] => 'p',
        [false, true] => 's',
        [true, true] => 'c',
    };
    // The net, what follows it up to the exposure, and the further words.
    let mut points: Vec<(usize, String, &str)> = Vec::new();
    for (id, pad) in board.pads.iter().filter(|(_, pad)| pad.net.is_some()) {
        let (net, is_via) = (net_number(pad.net), pad.role == PadRole::Via);
        let words = |is_test_point: bool| [["", " t"], [" v", " v t"]][usize::from(is_via)][usize::from(is_test_point)];
        if let Some(hole) = pad.hole.map(|hole| &board.holes[hole]).filter(|hole| hole.kind.is_plated()) {
            let (at, reached) = (hole.center(), [1, board.copper_count()].map(|layer| hole.reaches(layer)));
            let (side, end) = (letter(reached), if is_via { 'm' } else { 'e' });
            let fields = format!("{} {} {side} {end} {}", Mm(hole.diameter / 2), Xy(at), exposure(at, reached));
            points.push((net, fields, words(Side::BOTH.iter().any(|&side| marked.contains(&(id, side))))));
            continue;
        }
        for (side, land) in Side::BOTH.into_iter().filter_map(|side| Some((side, faces[side as usize].land(id)?))) {
            let (at, bounds, reached) = (land.inner_point(), land.bounds(), Side::BOTH.map(|own| own == side));
            let fields =
                format!("0 {} {} {} e {}", Xy(at), letter(reached), Xy(bounds.max - bounds.min), exposure(at, reached));
            points.push((net, fields, words(marked.contains(&(id, side)))));
        }
    }
    for probe in test.probes.iter().filter(|probe| probe.pad.is_none()) {
        let reached = Side::BOTH.map(|side| side == probe.side);
        let fields = format!("0.002 {} {} m {}", Xy(probe.at), letter(reached), exposure(probe.at, reached));
        points.push((net_number(Some(probe.net)), fields, " t"));
    }
    points.sort_by_key(|(net, ..)| *net);
    let mut text = format!("UNITS=MM\nH optimize n staggered n\n$0 {NO_NET}\n");
    for (name, number) in names.iter().zip(1..) {
        let _ = writeln!(text, "${number} {name}");
    }
    for (net, fields, words) in points {
        let _ = writeln!(text, "{net} {fields} staggered 0 0 0{words}");
    }
    text
}

/// For the faces from which a point is reached.
fn letter(reached: [bool; 2]) -> char {
    match reached {
        [true, true] => 'B',
        [true, false] => 'T',
        [false, true] => 'D',
        [false, false] => 'I',
    }
}
