//! Sets that have lost something, or have one file too many.

use super::*;
use crate::harness::zipped;

/// Without a netlist, and with paste on the five pads.
fn blind() -> Board {
    let mut board = stitched();
    board.netlist.clear();
    for at in [(3.0, 5.0), (3.0, 7.0), (17.0, 5.0), (17.0, 7.0), (2.1, 9.0)] {
        board.flash("b.gtp", "R,0.9X0.9", at);
    }
    board
}

#[track_caller]
fn is_rejected(sandbox: &Sandbox, words: &str) {
    sandbox.run("check set").exits(1).says(words);
    sandbox.run("build set --only fab").exits(1).says(words);
}

#[test]
fn a_layer_at_another_scale_is_no_title_block() {
    for name in ["set/b.gbl", "set/b.gts"] {
        let sandbox = blind().sandbox();
        edit(&sandbox, name, |text| text.replace("X46Y46", "X55Y55"));
        is_rejected(&sandbox, "lies beside the board");
    }
}

#[test]
fn a_blank_or_empty_layer_is_an_error() {
    for name in [BOTTOM, "b.gts"] {
        let mut board = blind();
        board.layers.insert(name, String::new());
        is_rejected(&board.sandbox(), &format!("{name} draws nothing"));
    }
    let sandbox = blind().sandbox();
    sandbox.write("set/b.g1", "");
    sandbox.write("set/b.g2", [0; 64]);
    is_rejected(&sandbox, "b.g2 is empty");
}

#[test]
fn exchanged_or_doubled_sides_are_errors() {
    let mut board = blind();
    let (top, bottom) = (board.layers[TOP].clone(), board.layers[BOTTOM].clone());
    board.layers.insert(BOTTOM, top);
    is_rejected(&board.sandbox(), "draw the same");
    board.layers.insert(TOP, bottom);
    is_rejected(&board.sandbox(), "b.gts opens over the pads of b.gbl");
}

#[test]
fn lost_vias_are_missed_though_other_holes_are_drilled() {
    let mut board = blind();
    board.drills.clear();
    board.hole("b-PTH.drl", 0.3, (9.0, 7.0)).hole("b-PTH.drl", 0.3, (13.0, 7.0));
    is_rejected(&board.sandbox(), "9 round pads lie on both sides and have no hole");
}

#[test]
fn an_older_drill_file_is_not_drilled_as_well() {
    let sandbox = blind().sandbox();
    sandbox.write("set/old/b-PTH.drl", sandbox.read("set/b-PTH.drl").replace("C0.300", "C0.400"));
    is_rejected(&sandbox, "b-PTH.drl and old/b-PTH.drl differ");
}

#[test]
fn copper_with_a_drawings_name_is_an_error() {
    let mut board = blind();
    add_plane(&mut board, "user1.gbr");
    add_plane(&mut board, "user2.gbr");
    is_rejected(&board.sandbox(), "user1.gbr may be copper");
}

#[test]
fn a_revision_in_a_name_makes_no_blind_vias() {
    let mut board = blind();
    add_plane(&mut board, "b.g1");
    add_plane(&mut board, "b.g2");
    let holes = board.drills.remove("b-PTH.drl").unwrap();
    board.drills.insert("rev-1-2.drl", holes);
    is_rejected(&board.sandbox(), "has lands on both sides");
}

#[test]
fn drills_and_netlist_may_be_packed_or_loose() {
    let files = stitched().sandbox().files("set");
    for packed in [&["b-PTH.drl", "b.ipc"][..], &[TOP, BOTTOM, "b.gts", "b.gbs", "b.gko"]] {
        let (inside, loose): (Vec<_>, Vec<_>) = files.iter().partition(|(name, _)| packed.contains(&name.as_str()));
        let members: Vec<(&str, &[u8])> = inside.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect();
        let sandbox = Sandbox::with("set/some.zip", zipped(&members));
        loose.iter().for_each(|(name, bytes)| sandbox.write(&format!("set/{name}"), bytes));
        sandbox.run("check set").exits(0).says("3 nets compared");
        sandbox.run("build set --only fab").exits(0).says("11 holes").says("3 nets compared");
    }
}

#[test]
fn a_package_inside_its_set_can_be_built_again_and_misses_no_new_file() {
    let sandbox = blind().sandbox();
    for _ in 0..2 {
        sandbox.run("build set -o set/out --only fab").exits(0);
    }
    sandbox.run("check set/out").exits(0).says("nets not compared");
    sandbox.run("status set/out --input set").exits(0);
    sandbox.write("set/b-NPTH.drl", "M48\nMETRIC\nT1C2.\n%\nT1\nX10.Y2.\nM30\n");
    sandbox.run("status set/out --input set").exits(1).says("b-NPTH.drl has appeared");
}

#[test]
fn an_unedited_map_changes_nothing_of_a_mirrored_side() {
    let mut board = blind();
    add_plane(&mut board, "b.gnd");
    add_plane(&mut board, "b.pwr");
    for at in VIAS {
        board.flash(BOTTOM, "R,0.4X0.4", (at.0, at.1 - 0.7)).flash("b.gbs", "R,0.5X0.5", (at.0, at.1 - 0.7));
    }
    let sandbox = board.sandbox();
    for name in ["set/b.gbl", "set/b.gbs"] {
        edit(&sandbox, name, |text| text.replace("%MOMM*%", "%MOMM*%\n%MIA1B0*%"));
    }
    sandbox.run("init set").exits(0);
    sandbox.run("build set --only fab").exits(0);
    assert!(sandbox.read("out/fab/set-mask-bottom.gbr").contains("X3700000Y16600000D03"));
}

#[test]
fn arcs_of_a_coarse_format_pass_the_proof() {
    let mut board = blind();
    // From a radius of 2 mm to one of 2.03 mm.
    board.raw(TOP, "%ADD900C,0.2*%\nD900*\nG75*\nX12000000Y1000000D02*\nG03X10000000Y3030000I-2000000J0D01*\nG01*\n");
    board.sandbox().run("build set --only fab").exits(0);
}

#[test]
fn copper_that_is_slightly_off_is_an_error() {
    let sandbox = blind().sandbox();
    edit(&sandbox, "set/b.gbl", |text| text.replace("%MOMM*%", "%MOMM*%\n%OFA0.5B0*%"));
    is_rejected(&sandbox, "b.gbl misses the pads");
}
