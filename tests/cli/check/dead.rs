//! Boards that cannot work or cannot be cut, each beside its sound twin.

use serde_json::{Value, json};

use super::board::{BOTTOM, Board, TOP};
use super::{assert_near, of_kind};
use crate::harness::{Sandbox, example};

type At = (f64, f64);

const BUILD: &str = "build b.kicad_pcb -o out --only fab";
const SQUARE: [At; 5] = [(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (0.0, 20.0), (0.0, 0.0)];
const LAYERS: &str = r#"(0 "F.Cu" signal) (2 "B.Cu" signal) (1 "F.Mask" user) (3 "B.Mask" user) (25 "Edge.Cuts" user)"#;

fn lines(start: &str, points: &[At], rest: &str) -> String {
    let line =
        |ends: &[At]| format!("({start} (start {} {}) (end {} {}) {rest})", ends[0].0, ends[0].1, ends[1].0, ends[1].1);
    points.windows(2).map(line).collect()
}

fn edge(points: &[At]) -> String {
    lines("gr_line", points, r#"(stroke (width 0.1)) (layer "Edge.Cuts")"#)
}

fn track(net: u8, points: &[At]) -> String {
    lines("segment", points, &format!(r#"(width 0.2) (layer "F.Cu") (net {net})"#))
}

fn pad(pin: &str, net: u8, (x, y): At) -> String {
    format!(
        r#"(pad "{pin}" smd rect (at {x} {y}) (size 1 1) (layers "F.Cu" "F.Mask") (net {net} "{}"))"#,
        ["", "A", "B"][net as usize]
    )
}

fn part(name: &str, reference: &str, body: &str) -> String {
    format!(r#"(footprint "{name}" (layer "F.Cu") (at 0 0) (property "Reference" "{reference}") {body})"#)
}

fn via(net: u8, (x, y): At, drill: f64) -> String {
    format!(r#"(via (at {x} {y}) (size 0.6) (drill {drill}) (layers "F.Cu" "B.Cu") (net {net}))"#)
}

fn hole((x, y): At) -> String {
    let pad = format!(r#"(pad "" np_thru_hole circle (at {x} {y}) (size 2 2) (drill 2) (layers "*.Mask"))"#);
    part("MountingHole", "H1", &format!("(attr exclude_from_pos_files exclude_from_bom) {pad}"))
}

/// R1 and R2, with net A along y = 5 and net B along y = 8. Only A is routed.
fn design(items: &[&str]) -> Sandbox {
    let resistor = |name, x| part("R", name, &(pad("1", 1, (x, 5.0)) + &pad("2", 2, (x, 8.0))));
    let (parts, a) = (resistor("R1", 3.0) + &resistor("R2", 17.0), track(1, &[(3.0, 5.0), (17.0, 5.0)]));
    let nets = r#"(net 0 "") (net 1 "A") (net 2 "B")"#;
    let text = format!("(kicad_pcb (version 20241229) (layers {LAYERS}) {nets} {parts} {a} {})", items.concat());
    Sandbox::with("b.kicad_pcb", text)
}

fn b() -> String {
    track(2, &[(3.0, 8.0), (17.0, 8.0)])
}

fn sound_with(item: &str) -> Sandbox {
    design(&[&edge(&SQUARE), &b(), item])
}

/// The findings of a build, which a check of its package must come to as well.
#[track_caller]
fn judged(sandbox: &Sandbox, exit_code: i32) -> Value {
    sandbox.run(BUILD).exits(exit_code);
    sandbox.run("check out --json").exits(exit_code).json()
}

#[track_caller]
fn only<'a>(result: &'a Value, kind: &str) -> &'a Value {
    let [finding] = of_kind(result, kind)[..] else { panic!("{result}") };
    finding
}

#[test]
fn an_unrouted_net_is_rejected_at_its_break_until_it_is_waived() {
    judged(&sound_with(""), 0);
    let halves = track(2, &[(3.0, 8.0), (6.0, 8.0), (9.5, 8.0)]) + &track(2, &[(10.5, 8.0), (17.0, 8.0)]);
    let sandbox = design(&[&edge(&SQUARE), &halves]);
    assert_near(only(&judged(&sandbox, 1), "unrouted"), 10.0, -8.0);
    sandbox.run(BUILD).says("the design leaves B in 2 pieces: R2 pad 2 does not reach R1 pad 2");
    sandbox.write("fabgen.toml", "[[waiver]]\nkind = 'unrouted'\nnets = ['B']\nreason = 'a wire'");
    judged(&sandbox, 0);
}

#[test]
fn a_wide_break_is_placed_at_the_loose_end() {
    let halves = track(2, &[(3.0, 8.0), (5.0, 8.0), (6.0, 8.0)]) + &track(2, &[(12.0, 8.0), (17.0, 8.0)]);
    assert_near(only(&judged(&design(&[&edge(&SQUARE), &halves]), 1), "unrouted"), 12.0, -8.0);
}

#[test]
fn what_a_part_joins_and_a_loose_via_are_no_dead_board() {
    let switch = |pins: [&str; 2], reference, rest: &str| {
        let pads = pad(pins[0], 2, (7.0, 8.0)) + &pad(pins[1], 2, (13.0, 8.0));
        let tracks = track(2, &[(3.0, 8.0), (7.0, 8.0)]) + &track(2, &[(13.0, 8.0), (17.0, 8.0)]);
        design(&[&edge(&SQUARE), &tracks, &part("S", reference, &(pads + rest))])
    };
    only(&judged(&switch(["1", "1"], "SW1", ""), 0), "joined-in-part");
    only(&judged(&switch(["1", "2"], "SW1", r#"(jumper_pad_groups ("1" "2"))"#), 0), "joined-in-part");
    only(&judged(&switch(["S1", "S2"], "J1", ""), 0), "joined-in-part");
    only(&judged(&switch(["S1", "S2"], "Q1", ""), 1), "unrouted");
    only(&judged(&switch(["1", "1"], "SW1", "(attr dnp)"), 1), "unrouted");
    only(&judged(&sound_with(&(via(1, (5.0, 15.0), 0.3) + &via(1, (8.0, 15.0), 0.3))), 0), "loose-via");
}

#[test]
fn a_net_cannot_change_sides_through_an_unplated_pad() {
    let ring = |kind: &str| {
        let pad =
            format!(r#"(pad "1" {kind} circle (at 10 14) (size 3 3) (drill 1) (layers "*.Cu" "*.Mask") (net 1 "A"))"#);
        part("Ring", "H1", &pad) + &track(1, &[(3.0, 5.0), (1.0, 5.0), (1.0, 14.0), (9.0, 14.0)])
    };
    let onward = track(1, &[(11.0, 14.0), (17.0, 14.0)]) + &part("Pad", "TP1", &pad("1", 1, (17.0, 14.0)));
    let below = onward.replace("\"F.", "\"B.");
    judged(&sound_with(&(ring("thru_hole") + &below)), 0);
    judged(&sound_with(&(ring("np_thru_hole") + &onward)), 0);
    let sandbox = sound_with(&(ring("np_thru_hole") + &below));
    assert_eq!(only(&judged(&sandbox, 1), "unrouted")["nets"], json!(["A"]));
    for (name, bytes) in sandbox.files("out/fab").into_iter().filter(|(name, _)| !name.ends_with(".d356")) {
        sandbox.write(&format!("loose/{name}"), bytes);
    }
    sandbox.run("check loose").exits(1).says("error[open]");
}

#[test]
fn a_lead_in_an_unplated_hole_is_reached_only_on_its_solder_side() {
    let lead = r#"(pad "1" np_thru_hole circle (at 10 14) (size 2 2) (drill 1) (layers "*.Cu" "*.Mask") (net 1 "A"))"#;
    let header = part("Header", "J3", &format!("(attr through_hole) {lead}")) + &via(1, (10.0, 5.0), 0.3);
    let above = track(1, &[(10.0, 5.0), (13.0, 2.0), (19.0, 2.0), (19.0, 14.0), (10.8, 14.0)]);
    judged(&sound_with(&(header.clone() + &above.replace("F.Cu", "B.Cu"))), 0);
    sound_with(&(header + &above)).run(BUILD).exits(1).says("J3, whose hole is not plated, does not reach");
}

#[test]
fn two_parts_with_one_reference_join_nothing() {
    let sandbox = sound_with(&part("R", "R1", &pad("1", 1, (3.0, 15.0))));
    only(&judged(&sandbox, 1), "unrouted");
    sandbox.run(BUILD).says("R1 pad 1 does not reach that of another part named R1, 10.0 mm away");
}

#[test]
fn two_pads_with_one_number_are_told_apart() {
    let pads = pad("3", 2, (3.0, 12.0)) + &pad("3", 2, (17.0, 12.0));
    let tracks = track(2, &[(3.0, 8.0), (3.0, 12.0)]) + &track(2, &[(17.0, 8.0), (17.0, 12.0)]);
    let sandbox = design(&[&edge(&SQUARE), &tracks]);
    let switch = part("S", "SW2", &(pads + "(attr dnp)"));
    sandbox.write("b.kicad_pcb", sandbox.read("b.kicad_pcb").replacen("(footprint", &(switch + "(footprint"), 1));
    sandbox.run(BUILD).exits(1).says("SW2 pad 3 does not reach another SW2 pad 3, 14.0 mm away");
}

#[test]
fn what_was_accepted_passes_a_check_of_the_package_for_as_long_as_it_is_intact() {
    let namesakes = part("R", "A1", &pad("1", 1, (10.0, 15.0))) + &part("R", "A1", &pad("1", 1, (14.0, 17.0)));
    let vias = via(1, (25.0, 5.0), 0.3) + &via(0, (25.0, 9.0), 0.3) + &via(2, (25.0, 12.0), 0.3);
    let sandbox = design(&[&edge(&SQUARE), &namesakes, &vias]);
    sandbox.write("fabgen.toml", "[limits]\ntrack = '0.3mm'\n");
    sandbox.run("accept b.kicad_pcb --reason meant").exits(0);
    let waived = |result: Value| {
        assert!(of_kind(&result, "unused-waiver").is_empty(), "{result}");
        let places = |kind| of_kind(&result, kind).into_iter().map(|own| [&own["x_mm"], &own["parts"], &own["nets"]]);
        json!(["unrouted", "outside-profile", "track"].map(|kind| places(kind).collect::<Vec<_>>()))
    };
    let built = waived(sandbox.run(&format!("{BUILD} --json")).exits(0).json());
    for what in ["out", "out/fab", "out/b-fab.zip", "out --config fabgen.toml"] {
        assert_eq!(waived(sandbox.run(&format!("check {what} --json")).exits(0).json()), built, "{what}");
    }
    sandbox.write("strict.toml", "[limits]\nspace = '2.5mm'\n");
    sandbox.run("check out --config strict.toml").exits(1).says("error[space]").says("warning[unrouted]");
    let copper = sandbox.read("out/fab/b-copper-1.gbr");
    let bridge = "%ADD99C,0.2*%D99*G01*X3000000Y-5000000D02*X3000000Y-8000000D01*M02*";
    sandbox.write("out/fab/b-copper-1.gbr", copper.replace("M02*", bridge));
    sandbox.run("check out").exits(1).says("error[altered]").says("error[short]");
}

#[test]
fn a_frame_around_the_board_is_one_finding() {
    let frame = edge(&SQUARE.map(|(x, y)| (5.0 * x - 30.0, 5.0 * y - 30.0)));
    let touching = edge(&SQUARE.map(|(x, y)| (1.5 * x, 1.5 * y - 5.0)));
    for frame in [frame, touching] {
        let sandbox = sound_with(&(frame + &via(1, (10.0, 5.0), 0.3)));
        sandbox.run(BUILD).exits(1).says("error[stray-profile]: the board has become a cut-out").says("; 1 error,");
    }
}

#[test]
fn a_cut_out_or_a_coupon_does_not_stand_in_for_an_outline_with_gaps() {
    let window = edge(&[(5.0, 12.0), (8.0, 12.0), (8.0, 16.0), (5.0, 16.0), (5.0, 12.0)]);
    let coupon = edge(&SQUARE.map(|(x, y)| (x / 2.0 + 25.0, y / 2.0)));
    let two_sides = edge(&SQUARE[..2]) + &edge(&SQUARE[2..4]);
    let one_gap = edge(&[(1.0, 0.0), SQUARE[1], SQUARE[2], SQUARE[3], SQUARE[0]]);
    for outline in [two_sides.clone() + &window, one_gap + &coupon] {
        design(&[&b(), &outline]).run(BUILD).exits(1).says("error[open-profile]").says("; 1 error,");
    }
    // Dimension lines around a closed outline.
    judged(&sound_with(&(edge(&[(-3.0, -3.0), (23.0, -3.0)]) + &edge(&[(-3.0, 23.0), (23.0, 23.0)]))), 0);
}

#[test]
fn the_router_cuts_a_track_that_leaves_the_board_or_crosses_a_cut_out() {
    let detour = |y| design(&[&edge(&SQUARE), &track(2, &[(3.0, 8.0), (3.0, y), (17.0, y), (17.0, 8.0)])]);
    judged(&detour(19.0), 0);
    let result = judged(&detour(22.0), 1);
    assert_eq!(only(&result, "cut-by-edge")["nets"], json!(["B"]));
    let slot = edge(&[(9.9, 7.0), (10.1, 7.0), (10.1, 9.0), (9.9, 9.0), (9.9, 7.0)]);
    assert_near(only(&judged(&sound_with(&slot), 1), "cut-by-edge"), 10.0, -8.0);
    // A stub that runs over the edge takes nothing with it.
    judged(&sound_with(&track(2, &[(17.0, 8.0), (23.0, 8.0)])), 0);
}

#[test]
fn the_router_cuts_a_pour_in_two() {
    let board = |top: f64| {
        let mut board = Board::empty();
        board.pad("A", ("R1", "1"), (3.0, 15.0)).pad("A", ("R2", "1"), (17.0, 15.0));
        let arch =
            [(2.0, 14.0), (2.0, 24.0), (18.0, 24.0), (18.0, 14.0), (16.0, 14.0), (16.0, top), (4.0, top), (4.0, 14.0)];
        board.pour(TOP, &arch);
        board
    };
    board(19.0).check(0);
    only(&board(21.0).check(1), "cut-by-edge");
}

#[test]
fn the_router_parts_the_fingers_from_their_plating_bar_and_halves_a_castellation() {
    let mut board = Board::routed();
    board.track(TOP, 0.2, &[(17.0, 5.0), (22.0, 5.0)]).track(TOP, 0.2, &[(17.0, 7.0), (22.0, 7.0)]);
    board.track(TOP, 0.2, &[(3.0, 7.0), (0.0, 7.0)]).via("B", (0.0, 7.0));
    assert_eq!(board.track(TOP, 0.5, &[(22.0, 4.0), (22.0, 8.0)]).check(0)["findings"], json!([]));
    only(&board.track(TOP, 0.2, &[(19.0, 5.0), (19.0, 7.0)]).check(1), "short");
}

#[test]
fn a_score_cuts_a_track_on_a_face() {
    let scored = |y: f64| Board::routed().track("b.gko", 0.1, &[(-1.0, y), (21.0, y)]).check(0);
    scored(12.0);
    let result = Board::routed().track("b.gko", 0.1, &[(6.0, -1.0), (6.0, 21.0)]).check(1);
    assert_near(of_kind(&result, "cut-by-edge")[0], 6.0, 5.0);
}

#[test]
fn an_unplated_hole_that_cuts_a_track_or_takes_a_pad_is_named() {
    judged(&sound_with(&hole((10.0, 12.0))), 0);
    assert_near(only(&judged(&sound_with(&hole((10.0, 8.0))), 1), "open"), 10.0, -8.0);
    sound_with(&hole((17.0, 8.0))).run(BUILD).exits(1).says("R2 pad 2 is drilled away");
}

#[test]
fn an_outline_that_is_absent_open_or_crossed_is_rejected() {
    only(&judged(&design(&[&b()]), 1), "no-profile");
    let open = judged(&design(&[&b(), &edge(&SQUARE[..4])]), 1);
    assert_eq!((of_kind(&open, "open-profile").len(), of_kind(&open, "no-profile").len()), (1, 0));
    let bow_tie = [SQUARE[0], SQUARE[1], SQUARE[3], SQUARE[2], SQUARE[0]];
    assert_near(only(&judged(&design(&[&b(), &edge(&bow_tie)]), 1), "crossed-profile"), 10.0, -10.0);
    let window = [(5.0, 12.0), (15.0, 12.0), (15.0, 16.0), (5.0, 16.0), (5.0, 12.0)];
    judged(&sound_with(&edge(&window)), 0);
    sound_with(&edge(&window[..4])).run(BUILD).exits(1).says("error[open-profile]");
}

#[test]
fn the_outline_of_other_files_may_touch_itself_but_not_cross() {
    let outlined = |points: &[At]| {
        let mut board = Board::routed();
        board.layers.remove("b.gko");
        board.track("b.gko", 0.1, points);
        board
    };
    let looped = |over: f64| [(0.0, 0.0), (20.0 + over, 0.0), (20.0, -over), (20.0, 20.0), (0.0, 20.0), (0.0, 0.0)];
    assert_near(only(&outlined(&looped(3.0)).check(1), "crossed-profile"), 20.0, 0.0);
    outlined(&looped(0.1)).check(0);
    only(&outlined(&[]).check(1), "no-profile");
}

#[test]
fn other_files_may_show_their_outline_and_mask_where_only_a_person_finds_them() {
    let without = |name: &str| {
        let mut board = Board::routed();
        board.layers.remove(name);
        board
    };
    only(&without("b.gko").check(1), "no-profile");
    for file in ["b.gto", "fab-drawing.gbr", "mystery.xyz"] {
        only(&without("b.gko").track(file, 0.1, &SQUARE).check(0), "no-profile");
    }
    let marked = without("b.gko").raw(TOP, "%TA.AperFunction,Profile*%\n").track(TOP, 0.1, &SQUARE).check(0);
    assert_eq!(marked["findings"], json!([]));
    only(&without("b.gts").flash("mystery.xyz", "C,1", (3.0, 5.0)).check(0), "missing-layer");
}

#[test]
fn a_piece_of_outline_with_nothing_on_it_is_rejected() {
    let piece = edge(&[(30.0, 0.0), (36.0, 0.0), (36.0, 6.0), (30.0, 6.0), (30.0, 0.0)]);
    assert_near(only(&judged(&sound_with(&piece), 1), "stray-profile"), 33.0, -3.0);
    judged(&sound_with(&(piece + &hole((33.0, 3.0)))), 0);
}

#[test]
fn a_blank_rail_may_lie_closer_to_its_board_than_a_router_could_part_them() {
    let rail = |gap: f64| edge(&[(-gap, 0.0), (-6.0, 0.0), (-6.0, 20.0), (-gap, 20.0), (-gap, 0.0)]);
    let outer = edge(&[(-6.5, 0.0), (-9.0, 0.0), (-9.0, 20.0), (-6.5, 20.0), (-6.5, 0.0)]);
    judged(&sound_with(&(rail(0.5) + &outer)), 0);
    only(&judged(&sound_with(&rail(1.0)), 1), "stray-profile");
}

#[test]
fn vias_holes_and_bare_pads_outside_the_outline_are_rejected() {
    let result = judged(&sound_with(&(via(1, (25.0, 5.0), 0.3) + &via(1, (25.0, 9.0), 0.3))), 1);
    assert_eq!(only(&result, "outside-profile")["nets"], json!(["A"]));
    assert_near(only(&judged(&sound_with(&hole((23.0, 15.0))), 1), "outside-profile"), 23.0, -15.0);
    judged(&sound_with(&hole((20.5, 15.0))), 0);
    let test_pad = part("TestPad", "TP1", &format!("(attr exclude_from_pos_files) {}", pad("1", 0, (25.0, 5.0))));
    sound_with(&test_pad).run(BUILD).exits(1).says("TP1 pad 1 lies wholly outside the outline");
}

#[test]
fn a_placed_part_off_the_board_is_one_finding() {
    let tracks = track(1, &[(17.0, 5.0), (25.0, 5.0)]) + &track(2, &[(17.0, 8.0), (25.0, 8.0)]);
    let sandbox = sound_with(&(part("R", "R3", &(pad("1", 1, (25.0, 5.0)) + &pad("2", 2, (25.0, 8.0)))) + &tracks));
    sandbox.run(BUILD).exits(1).says("error[part-off-board]").says("; 1 error,");
    sandbox.run("check out").exits(1);
}

#[test]
fn a_heat_sink_a_coupon_and_a_title_block_may_lie_beside_the_board() {
    let lug = r#"(pad "1" thru_hole circle (at 30 5) (size 3 3) (drill 2) (layers "*.Cu" "*.Mask"))"#;
    let result = judged(&sound_with(&part("Heatsink_TO220", "M1", lug)), 0);
    assert!(of_kind(&result, "outside-profile").is_empty());
    judged(&sound_with(&part("Heatsink_TO220", "M1", &format!("(attr exclude_from_pos_files) {lug}"))), 0);
    let spare = |pin| Board::routed().pad("A", ("R2", pin), (22.0, 5.0)).sandbox();
    spare("1").run("check set").exits(0).says("warning[outside-profile]: R2 pad 1");
    spare("3").run("check set").exits(1).says("error[outside-profile]: R2 pad 3");
    let mut board = Board::routed();
    board.track(TOP, 0.2, &[(0.0, -5.0), (9.0, -5.0)]).flash(TOP, "C,0.3", (12.0, -15.0));
    assert_eq!(only(&board.check(0), "film-margin")["severity"], "note");
    board.via("Z", (25.0, 2.0)).via("Z", (25.0, 18.0)).track(BOTTOM, 0.2, &[(25.0, 2.0), (25.0, 18.0)]);
    only(&board.check(0), "outside-profile");
}

#[test]
fn copper_needs_a_solder_mask() {
    let sandbox = Sandbox::with("sensor.xml", example("sensor.xml"));
    sandbox.write("fabgen.toml", "[input.layers]\nMASK_BOTTOM = 'ignore'");
    sandbox.run("build sensor.xml -o out --only fab").exits(1).says("error[no-mask]");
    assert_eq!(only(&sandbox.run("check out --json").exits(1).json(), "no-mask")["layer"], "mask-bottom");
    let mut board = Board::routed();
    board.layers.insert("b.gts", String::new());
    only(&board.check(1), "no-mask");
    board.layers.remove("b.gts");
    only(&board.check(1), "missing-layer");
}

#[test]
fn through_pads_need_a_drill_file() {
    let mut board = Board::routed();
    board.drills.clear();
    only(&board.check(1), "missing-hole");
    board.netlist.clear();
    assert_near(only(&board.check(1), "missing-hole"), 9.0, 7.0);
    // Edge fingers and fiducials lie over each other too.
    let mut board = Board::empty();
    for side in [TOP, BOTTOM] {
        board.flash(side, "O,1X4", (5.0, 3.0)).track(side, 0.2, &[(5.0, 3.0), (5.0, 9.0)]).flash(
            side,
            "C,1",
            (15.0, 15.0),
        );
    }
    board.check(0);
}

#[test]
fn a_drill_of_no_size_is_rejected() {
    judged(&sound_with(&via(1, (10.0, 5.0), 0.3)), 0);
    only(&judged(&sound_with(&via(1, (10.0, 5.0), 0.00001)), 1), "zero-drill");
    sound_with(&via(1, (10.0, 5.0), 0.0)).run(BUILD).exits(1).says("error[zero-drill]");
}

/// A part between the two nets, whose own copper joins its pads.
fn bridged(name: &str, reference: &str, rest: &str) -> Sandbox {
    let body = lines("fp_line", &[(10.0, 5.0), (10.0, 8.0)], r#"(stroke (width 0.3)) (layer "F.Cu")"#);
    sound_with(&part(name, reference, &[&pad("1", 1, (10.0, 5.0)), &pad("2", 2, (10.0, 8.0)), &body, rest].concat()))
}

#[test]
fn a_short_inside_a_footprint_is_a_tie_only_if_the_footprint_says_so() {
    for (name, reference, rest) in [
        ("X", "R9", r#"(net_tie_pad_groups "1, 2")"#),
        ("X", "R9", r#"(tags "net tie")"#),
        ("X", "R9", r#"(tags "SOLDER JUMPER")"#),
        ("X", "T1", r#"(property "Value" "Net-Tie")"#),
        ("SJ_Closed", "EN1", ""),
        ("Antenna_IFA", "E1", ""),
        ("X", "NT1", ""),
    ] {
        let result = judged(&bridged(name, reference, rest), 0);
        assert_eq!(only(&result, "net-tie")["severity"], "note", "{name} {rest}");
    }
    for (name, reference, rest) in
        [("X", "T1", ""), ("Constant", "R9", ""), ("C", "C1", r#"(property "Value" "antenna")"#)]
    {
        assert_eq!(only(&judged(&bridged(name, reference, rest), 1), "short")["parts"], json!([reference]));
    }
}

#[test]
fn a_pin_header_is_no_solder_jumper() {
    let leaded = |name, reference, rest| {
        let sandbox = bridged(name, reference, rest);
        let lead = |y| format!(r#"thru_hole circle (at 10 {y}) (size 1 1) (drill 0.5) (layers "*.Cu" "*.Mask")"#);
        let land = |y| format!(r#"smd rect (at 10 {y}) (size 1 1) (layers "F.Cu" "F.Mask")"#);
        sandbox
            .write("b.kicad_pcb", sandbox.read("b.kicad_pcb").replace(&land(5), &lead(5)).replace(&land(8), &lead(8)));
        sandbox
    };
    only(&judged(&leaded("1x02", "JP5", ""), 1), "short");
    only(&judged(&leaded("1x02", "J6", r#"(property "Value" "Jumper")"#), 1), "short");
    only(&judged(&bridged("PinHeader_1x02_SMD", "JP5", ""), 1), "short");
    for sandbox in [
        bridged("1x02", "JP5", ""),
        leaded("1x02_Bridged", "JP5", ""),
        leaded("1x02", "JP5", r#"(net_tie_pad_groups "1, 2")"#),
    ] {
        assert_eq!(only(&judged(&sandbox, 0), "net-tie")["parts"], json!(["JP5"]));
    }
}

#[test]
fn a_tie_is_told_at_its_own_part_and_not_at_another_between_the_same_nets() {
    let sandbox = bridged("X", "NT1", "");
    let chip = part("C", "C1", &(pad("1", 1, (6.0, 5.5)) + &pad("2", 2, (6.0, 7.5))));
    sandbox.write("b.kicad_pcb", sandbox.read("b.kicad_pcb").replacen("(footprint", &(chip + "(footprint"), 1));
    let result = judged(&sandbox, 0);
    let tie = only(&result, "net-tie");
    assert!(tie["x_mm"] == 10.0 && tie["message"].as_str().unwrap().contains("in NT1"), "{tie}");
}

#[test]
fn other_files_tell_a_tie_by_its_reference() {
    let touching = |part| Board::empty().pad("A", (part, "1"), (5.0, 5.0)).pad("B", (part, "2"), (6.0, 5.0)).sandbox();
    touching("C1").run("check set").exits(1).says("A is shorted to B inside the footprint of C1");
    touching("T1").run("check set").exits(0).says("warning[net-tie]");
    touching("JP1").run("check set").exits(0).says("0 warnings");
}

#[test]
fn two_bridges_between_two_nets_are_two_findings() {
    let bridges = track(1, &[(6.0, 5.0), (6.0, 8.0)]) + &track(1, &[(14.0, 5.0), (14.0, 8.0)]);
    assert_eq!(of_kind(&judged(&sound_with(&bridges), 1), "short").len(), 2);
    let mut board = Board::routed();
    board.track(TOP, 0.1, &[(5.0, 5.0), (5.0, 7.0)]).track(TOP, 0.1, &[(15.0, 5.0), (15.0, 7.0)]);
    let result = board.check(1);
    let [left, right] = of_kind(&result, "short")[..] else { panic!("{result}") };
    assert_near(left, 5.0, 6.0);
    assert_near(right, 15.0, 6.0);
    // One track that ends on a joint of two is one bridge.
    let joint = track(2, &[(3.0, 8.0), (9.0, 8.0), (17.0, 8.0)]) + &track(1, &[(9.0, 5.0), (9.0, 8.0)]);
    only(&judged(&design(&[&edge(&SQUARE), &joint]), 1), "short");
}

/// With the excuses that version 0.1 recorded for such a board.
fn check_with_old_record(sandbox: &Sandbox, intent: Value, exit_code: i32) -> Value {
    sandbox.run(BUILD);
    for (name, bytes) in sandbox.files("out/fab") {
        sandbox.write(&format!("old/fab/{name}"), bytes);
    }
    let new = sandbox.json("out/check.json");
    let old = json!({"fabgen_check": 1, "layers": new["layers"], "netlist": new["netlist"], "intent": intent});
    sandbox.write("old/check.json", old.to_string());
    sandbox.run("check old --json").exits(exit_code).json()
}

#[test]
fn the_excuses_of_an_older_record_hide_no_dead_board() {
    let tied = json!({"ties": [[0, 1]], "apart": [], "bare": []});
    only(&check_with_old_record(&bridged("C", "C1", ""), tied.clone(), 1), "short");
    only(&check_with_old_record(&bridged("NetTie", "T1", ""), tied, 0), "net-tie");
    let apart = json!({"ties": [], "apart": [[2, 3]], "bare": []});
    only(&check_with_old_record(&design(&[&edge(&SQUARE)]), apart, 1), "unrouted");
}
