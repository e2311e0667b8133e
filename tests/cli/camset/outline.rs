//! The outline, and what the films draw on it and beside it.

use super::*;

const EDGE: [(f64, f64); 5] = [(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (0.0, 20.0), (0.0, 0.0)];
const FRAME: [(f64, f64); 5] = [(-9.0, -19.0), (29.0, -19.0), (29.0, 29.0), (-9.0, 29.0), (-9.0, -19.0)];

fn size(sandbox: &Sandbox) -> [f64; 2] {
    let info = sandbox.run("info set --json").exits(0).json();
    ["width_mm", "height_mm"].map(|side| info[side].as_f64().unwrap())
}

#[test]
fn without_a_file_the_outline_is_the_smallest_loop_that_the_films_repeat() {
    let mut board = stitched();
    board.layers.remove("b.gko");
    for layer in [TOP, BOTTOM, "b.gts", "b.gtp"] {
        board.track(layer, 0.15, &EDGE).track(layer, 0.15, &FRAME);
        board.track(layer, 0.2, &[(0.0, -10.0), (5.0, -10.0)]).flash(layer, "C,0.3", (6.0, -10.0));
    }
    assert_eq!(said(&board.check(0)), ["warning no-profile"]);
    let sandbox = board.sandbox();
    assert_eq!(size(&sandbox), [20.0, 20.0]);
    sandbox.run("build set --only fab").exits(0);
    assert!(!sandbox.read("out/fab/set-copper-1.gbr").contains("Y-"));
}

#[test]
fn a_slot_that_a_drill_map_marks_as_a_profile_is_no_outline() {
    let mut board = stitched();
    board.layers.remove("b.gko");
    board.track(TOP, 0.15, &EDGE).track("b.gts", 0.15, &EDGE);
    board.raw("b-map.gbr", "%TF.FileFunction,Drillmap*%\n%TA.AperFunction,Profile*%\n");
    board.track("b-map.gbr", 0.1, &[(5.0, 2.0), (8.0, 2.0), (8.0, 3.0), (5.0, 3.0), (5.0, 2.0)]);
    board.raw("b-map.gbr", "%TD*%\n").flash("b-map.gbr", "C,0.3", VIAS[0]);
    assert_eq!(size(&board.sandbox()), [20.0, 20.0]);
}

#[test]
fn the_outlines_stroke_on_copper_joins_no_nets() {
    let mut board = stitched();
    board
        .track(TOP, 0.2, &[(3.0, 5.0), (0.15, 5.0)])
        .track(TOP, 0.2, &[(3.0, 7.0), (0.15, 7.0)])
        .track(TOP, 0.25, &EDGE);
    assert!(!said(&board.check(0)).contains(&"error short".to_owned()));
    board.sandbox().run("build set --only fab").exits(0);
}

#[test]
fn a_pad_beside_the_board_is_no_title_block() {
    let mut board = stitched();
    board.netlist.clear();
    board.flash(TOP, "C,1.6", (25.0, 5.0)).flash(BOTTOM, "C,1.6", (25.0, 5.0)).hole("b-PTH.drl", 1.0, (25.0, 5.0));
    board.sandbox().run("build set --only fab").exits(1).says("outside the outline");
}

#[test]
fn an_outline_that_is_poured_around_the_holes_is_its_outer_edge() {
    let mut board = stitched();
    board.layers.insert("b.gko", String::new());
    // Two strips below and above the vias, and posts between them.
    board.pour("b.gko", &[(0.0, 0.0), (20.0, 0.0), (20.0, 6.0), (0.0, 6.0)]);
    board.pour("b.gko", &[(0.0, 19.0), (20.0, 19.0), (20.0, 20.0), (0.0, 20.0)]);
    for x in [0.0, 19.0] {
        board.pour("b.gko", &[(x, 6.0), (x + 1.0, 6.0), (x + 1.0, 19.0), (x, 19.0)]);
    }
    assert_eq!(said(&board.check(0)), [""; 0]);
}

#[test]
fn a_file_that_draws_one_loop_around_the_holes_is_the_outline_whatever_its_name() {
    let mut board = stitched();
    let outline = board.layers.remove("b.gko").unwrap();
    board.layers.insert("kontur.gbr", outline);
    let result = board.check(0);
    assert_eq!(
        (uses(&result, "outline"), said(&result)),
        (vec!["kontur.gbr".to_owned()], vec!["warning no-profile".to_owned()])
    );
}

#[test]
fn a_plane_whose_middle_lies_beside_a_bent_board_stays() {
    let bent = |inset: f64| {
        let (near, far, inner) = (inset, 60.0 - inset, 20.0 - inset);
        [(near, near), (far, near), (far, inner), (inner, inner), (inner, far), (near, far), (near, near)]
    };
    let mut board = stitched();
    board.layers.insert("b.gko", String::new());
    board.track("b.gko", 0.1, &bent(0.0)).pour("b.g1", &bent(0.5)[..6]).pour("b.g2", &bent(0.5)[..6]);
    board.netlist.clear();
    let sandbox = board.sandbox();
    sandbox.run("build set --only fab").exits(0);
    assert!(sandbox.read("out/fab/set-copper-2.gbr").contains("X59500000Y19500000"));
}

#[test]
fn the_border_of_a_drawings_sheet_is_no_outline() {
    let mut board = stitched();
    board.layers.remove("b.gko");
    for drawing in ["b-fab.gbr", "b-assy.gbr"] {
        board.track(drawing, 0.2, &EDGE.map(|(x, y)| (10.0 * x - 50.0, 10.0 * y - 50.0)));
        board.track(drawing, 0.2, &[(60.0, 60.0), (70.0, 60.0)]);
    }
    board.sandbox().run("build set --only fab").exits(1).says("error[no-profile]").says("[input.files]");
}

#[test]
fn a_gap_that_the_pen_hides_is_closed() {
    let mut board = stitched();
    board.layers.insert("b.gko", String::new());
    board.track("b.gko", 0.25, &[EDGE[0], EDGE[1], EDGE[2], EDGE[3], (0.0, 0.06)]);
    assert_eq!(said(&board.check(0)), ["warning outline-gap"]);
}

#[test]
fn cut_outs_far_apart_do_not_pass_for_a_board_whose_outline_has_a_gap() {
    let mut board = stitched();
    board.layers.insert("b.gko", String::new());
    board.track("b.gko", 0.1, &[EDGE[0], EDGE[1], EDGE[2], EDGE[3], (0.0, 0.3)]);
    for (x, y) in [(0.6, 0.6), (18.4, 8.6)] {
        board.track("b.gko", 0.1, &EDGE.map(|corner| (x + corner.0 / 20.0, y + corner.1 / 20.0)));
    }
    assert_eq!(said(&board.check(1)), ["error open-profile"]);
    let sandbox = board.sandbox();
    sandbox.run("build set --only fab").exits(0).says("outline-gap");
    assert_eq!(size(&sandbox), [20.0, 20.0]);
}

#[test]
fn two_outlines_of_different_size_that_nothing_ranks_are_an_error() {
    let mut board = stitched();
    board.track("b.gm1", 0.1, &EDGE.map(|(x, y)| (x * 1.5, y)));
    assert_eq!(said(&board.check(1)), ["error duplicate-layer"]);
    board.check_with("[input.files]\n'b.gm1' = 'ignore'", 0);
}

#[test]
fn a_milling_file_adds_its_cut_outs() {
    let mut board = stitched();
    board.track("b.gml", 0.1, &[(15.0, 1.0), (18.0, 1.0), (18.0, 2.5), (15.0, 2.5), (15.0, 1.0)]);
    let sandbox = board.sandbox();
    sandbox.run("build set --only fab").exits(0);
    assert!(sandbox.read("out/fab/set-profile.gbr").contains("X18000000Y2500000"));
}

#[test]
fn a_loop_in_a_land_is_a_plated_slot() {
    let mut board = stitched();
    board.netlist.clear();
    for layer in [TOP, BOTTOM, "b.gts"] {
        board.flash(layer, "O,4.0X2.0", (16.0, 2.0));
    }
    board.hole("b-PTH.drl", 0.8, (16.0, 2.0));
    board.track("b.gko", 0.01, &[(14.5, 1.5), (17.5, 1.5), (17.5, 2.5), (14.5, 2.5), (14.5, 1.5)]);
    let sandbox = board.sandbox();
    sandbox.run("build set --only fab").exits(0).says("1 plated slot");
    let drills = sandbox.read("out/fab/set-PTH.drl");
    assert!(drills.contains("X15.0Y2.0G85X17.0Y2.0") || drills.contains("X17.0Y2.0G85X15.0Y2.0"), "{drills}");
    assert!(!drills.contains("X16.0Y2.0") && !sandbox.read("out/fab/set-profile.gbr").contains("X14500000"));
}

#[test]
fn boards_drawn_apart_around_a_score_are_one_panel_and_its_label_is_no_piece() {
    let mut board = stitched();
    board.netlist.clear();
    board.track("b.gko", 0.1, &[(20.5, 0.0), (26.0, 0.0), (26.0, 20.0), (20.5, 20.0), (20.5, 0.0)]);
    board.track("b.gko", 0.1, &[(20.25, 0.0), (20.25, 25.0)]);
    board.track("b.gko", 0.1, &EDGE.map(|(x, y)| (10.0 + x / 10.0, 26.0 + y / 10.0)));
    for x in [13.0, 15.0, 17.0, 19.0, 21.0] {
        board.track("b.gko", 0.1, &[(x, 28.0), (x + 0.5, 26.0), (x + 1.0, 28.0)]);
    }
    let sandbox = board.sandbox();
    sandbox.run("build set --only fab").exits(0);
    assert_eq!(size(&sandbox), [26.0, 20.0]);
    assert_eq!(sandbox.read("out/fab/set-profile.gbr").matches("D02").count(), 1);
    assert!(sandbox.read("out/fab/set-v-cut.gbr").contains("X20250000"));
}
