use serde_json::json;

use super::board::{BOTTOM, Board, TOP};
use super::{assert_near, of_kind};

#[test]
fn a_sound_board_has_no_findings() {
    let result = Board::routed().check(0);
    assert_eq!((&result["findings"], &result["nets"]), (&json!([]), &json!(2)));
}

#[test]
fn a_bridge_is_a_short_with_nets_layer_and_place() {
    let result = Board::routed().track(TOP, 0.1, &[(6.0, 5.0), (6.0, 7.0)]).check(1);
    let [short] = of_kind(&result, "short")[..] else { panic!("{result}") };
    assert_eq!((&short["nets"], &short["layer"]), (&json!(["A", "B"]), &json!("copper-1")));
    assert_near(short, 6.0, 6.0);
}

#[test]
fn a_gap_of_one_micrometre_is_no_short() {
    // The track of A ends at y = 5.1, the stub's round end at y = 5.101.
    let limits = "[limits]\nspace = '0mm'";
    Board::routed().track(TOP, 0.1, &[(6.0, 5.151), (6.0, 7.0)]).check_with(limits, 0);
    Board::routed().track(TOP, 0.1, &[(6.0, 5.15), (6.0, 7.0)]).check_with(limits, 1);
}

#[test]
fn a_cut_track_is_an_open_at_the_cut() {
    let result = Board::routed().raw(TOP, "%LPC*%\n").flash(TOP, "R,0.05X1", (11.0, 5.0)).check(1);
    let [open] = of_kind(&result, "open")[..] else { panic!("{result}") };
    assert_eq!(open["nets"], json!(["A"]));
    assert_near(open, 11.0, 5.0);
}

#[test]
fn an_unplated_hole_through_a_track_is_an_open() {
    assert_near(of_kind(&Board::routed().hole("b-NPTH.drl", 0.4, (6.0, 5.0)).check(1), "open")[0], 6.0, 5.0);
}

#[test]
fn a_dropped_via_is_a_missing_hole_and_an_open() {
    let mut board = Board::routed();
    board.drills.insert("b-PTH.drl", "T1C0.3\nX9.Y7.\n".to_owned());
    let result = board.check(1);
    assert_near(of_kind(&result, "missing-hole")[0], 13.0, 7.0);
    assert_eq!(of_kind(&result, "open")[0]["nets"], json!(["B"]));
}

#[test]
fn a_hole_joins_only_the_layers_of_its_span() {
    let mut board = Board::routed();
    board.track("b.g1", 0.2, &[(15.0, 5.0), (15.0, 7.0)]).raw("b.g2", "");
    board.hole("b-front-in1.drl", 0.1, (15.0, 5.0)).hole("b-in2-back.drl", 0.1, (15.0, 7.0)).check(0);
    assert_eq!(of_kind(&board.hole("b-front-in1.drl", 0.1, (15.0, 7.0)).check(1), "short").len(), 1);
}

#[test]
fn a_negative_plane_joins_the_holes_that_have_no_antipad() {
    let mut board = Board::routed();
    board.via("A", (15.0, 5.0)).raw("b.g2", "").flash("b.gp1", "C,1", (9.0, 7.0)).check(1);
    board.flash("b.gp1", "C,1", (13.0, 7.0)).check(0);
}

#[test]
fn a_part_that_is_made_of_copper_is_a_tie() {
    let mut board = Board::routed();
    board.pad("A", ("T1", "1"), (6.0, 5.0)).pad("B", ("T1", "2"), (6.0, 7.0));
    let result =
        board.raw(TOP, "%TA.AperFunction,EtchedComponent*%\n").track(TOP, 0.4, &[(6.0, 5.0), (6.0, 7.0)]).check(0);
    assert_eq!(of_kind(&result, "net-tie")[0]["nets"], json!(["A", "B"]));
}

#[test]
fn two_pads_of_one_pin_are_joined_in_the_part() {
    assert_eq!(of_kind(&Board::routed().pad("A", ("R1", "1"), (3.0, 3.0)).check(0), "joined-in-part").len(), 1);
    assert_eq!(of_kind(&Board::routed().pad("A", ("R1", "3"), (3.0, 3.0)).check(1), "open").len(), 1);
}

#[test]
fn without_a_netlist_attributes_name_the_nets_or_nothing_does() {
    let mut board = Board::routed();
    board.netlist.clear();
    assert_eq!(of_kind(&board.check(0), "nets-not-checked").len(), 1);
    board.raw(TOP, "%TO.N,<script>*%\n").flash(TOP, "C,0.5", (5.0, 5.0));
    let result = board.raw(TOP, "%TO.N,=1+1*%\n").flash(TOP, "C,0.5", (7.0, 5.0)).check(1);
    assert_eq!(of_kind(&result, "short")[0]["nets"], json!(["<script>", "=1+1"]));
}

#[test]
fn a_shifted_drill_file_has_another_origin() {
    let mut board = Board::routed();
    board.via("A", (6.0, 5.0)).via("A", (14.5, 5.0)).drills.clear();
    for (x, y) in [(9.0, 7.0), (13.0, 7.0), (6.0, 5.0), (14.5, 5.0)] {
        board.hole("b-PTH.drl", 0.3, (x + 0.1, y + 5.0));
    }
    let result = board.check(1);
    assert!(of_kind(&result, "origin")[0]["message"].as_str().unwrap().contains("(-0.100, -5.000)"));
}

#[test]
fn an_unstated_drill_format_is_the_one_that_fits_the_pads() {
    let mut board = Board::routed();
    board.drills.insert("b-PTH.drl", "T1C0.3\nX900000Y700000\nX1300000Y700000\n".to_owned());
    assert_eq!(board.check(0)["findings"], json!([]));
}

#[test]
fn a_missing_layer_is_named() {
    let mut board = Board::routed();
    board.layers.remove(BOTTOM);
    assert_eq!(of_kind(&board.check(1), "missing-layer")[0]["layer"], "copper-2");
}

#[test]
fn an_open_profile_is_an_error() {
    let mut board = Board::routed();
    board.layers.remove("b.gko");
    board.track("b.gko", 0.1, &[(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (0.0, 20.0), (0.0, 0.2)]);
    assert_near(of_kind(&board.check(1), "open-profile")[0], 0.0, 0.1);
}

#[test]
fn paste_must_lie_on_exposed_copper() {
    let mut board = Board::routed();
    board.flash("b.gtp", "C,0.5", (3.0, 5.0)).flash("b.gtp", "C,0.5", (6.0, 5.0)).flash("b.gtp", "C,0.5", (6.0, 15.0));
    let result = board.flash("b.gtp", "C,0.5", (9.0, 15.0)).check(0);
    let [masked, bare] = of_kind(&result, "paste")[..] else { panic!("{result}") };
    assert_near(masked, 6.0, 5.0);
    assert_near(bare, 6.0, 15.0);
    assert_eq!(bare["count"], 2);
}

#[test]
fn bad_input_is_named_and_a_cut_off_file_rejected() {
    let sandbox = Board::routed().raw(BOTTOM, "D999*\nD03*\n").sandbox();
    sandbox.run("check set").exits(2).says("b.gbl:15: aperture D999");
    sandbox.write("set/b.gbl", sandbox.read("set/b.gbl").replace("D999*\nD03*\nM02*", ""));
    sandbox.run("check set").exits(1).says("truncated");
    sandbox.run("check set/b.gtl").exits(2).says("name the folder or zip");
    sandbox.write("empty/readme.txt", "Nothing here.");
    sandbox.run("check empty").exits(2).says("no fab files");
}

#[test]
fn a_closed_jumper_of_two_touching_pads_is_a_tie() {
    let mut board = Board::empty();
    board.pad("A", ("X1", "1"), (5.0, 5.0)).pad("B", ("X1", "2"), (6.0, 5.0));
    assert_eq!(of_kind(&board.check(0), "net-tie").len(), 1);
    assert_eq!(of_kind(&board.pad("C", ("X1", "3"), (9.0, 5.0)).check(1), "short").len(), 1);
}

#[test]
fn a_via_with_a_tool_of_no_size_is_an_error_and_no_open() {
    let mut board = Board::routed();
    board.drills.insert("b-PTH.drl", "T1C0.000\nX9.Y7.\nX13.Y7.\n".to_owned());
    let result = board.check(1);
    assert_eq!((of_kind(&result, "zero-drill").len(), of_kind(&result, "open").len()), (1, 0));
}

#[test]
fn a_lone_via_is_a_warning_and_one_on_a_cut_off_track_an_open() {
    let mut board = Board::routed();
    assert_eq!(of_kind(&board.via("A", (10.0, 2.0)).check(0), "loose-via").len(), 1);
    assert_eq!(of_kind(&board.track(TOP, 0.2, &[(10.0, 2.0), (10.0, 4.0)]).check(1), "open").len(), 1);
}

#[test]
fn a_closed_jumper_may_have_several_pads_for_each_pin() {
    let mut board = Board::empty();
    board.pad("A", ("X1", "1"), (5.0, 5.0)).pad("B", ("X1", "2"), (6.6, 5.0));
    board.pad("A", ("X1", "1"), (5.3, 5.0)).pad("B", ("X1", "2"), (6.3, 5.0));
    assert_eq!(of_kind(&board.check(0), "net-tie").len(), 1);
}
