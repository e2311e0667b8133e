use serde_json::{Value, json};

use super::regulator;
use crate::harness::{Sandbox, example};

const C3: &str = "(at 120.5 113.49 -90) (attr smd dnp)";
const LAST_TRACK: &str = "(segment (start 124 105.55) (end 122.3 105.55) (width 0.4) (layer \"F.Cu\") (net 1))";

fn sandbox(old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::with("old.kicad_pcb", old);
    sandbox.write("new.kicad_pcb", new);
    sandbox
}

#[track_caller]
fn diff(edits: &[(&str, &str)]) -> Value {
    sandbox(&regulator(&[]), &regulator(edits)).run("diff old.kicad_pcb new.kicad_pcb --json").exits(1).json()
}

#[track_caller]
fn assert_same(old: &str, new: &str) {
    sandbox(old, new).run("diff old.kicad_pcb new.kicad_pcb").exits(0).says("No change.");
}

fn layers(changes: &Value) -> Vec<&str> {
    changes["artwork"].as_array().unwrap().iter().map(|layer| layer["layer"].as_str().unwrap()).collect()
}

fn shifted(dx: f64, dy: f64) -> String {
    moved(|x, y| [x + dx, y + dy], 0.0)
}

/// The example with every place on the board moved. Places inside a footprint are indented twice, and stay; but KiCad
/// gives their angles on the board.
fn moved(place: impl Fn(f64, f64) -> [f64; 2], turn: f64) -> String {
    let line = |line: &str| {
        let is_local = line.starts_with("\t\t") && !line.contains("(polygon");
        let list = |list: &str| {
            let (inside, rest) = list.split_once(')')?;
            let (key, numbers) =
                inside.split_once(' ').filter(|(key, _)| ["at", "start", "mid", "end", "xy"].contains(key))?;
            let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
            let [x, y] = if is_local { [numbers[0], numbers[1]] } else { place(numbers[0], numbers[1]) };
            let angle = numbers.get(2).unwrap_or(&0.0) + turn;
            let angle = if key == "at" && !line.contains("(via") { format!(" {angle}") } else { String::new() };
            Some(format!("{key} {x:.6} {y:.6}{angle}){rest}"))
        };
        line.split('(').map(|text| list(text).unwrap_or(text.to_owned())).collect::<Vec<_>>().join("(") + "\n"
    };
    regulator(&[]).lines().map(line).collect()
}

#[test]
fn a_design_equals_itself() {
    let sandbox = Sandbox::with("sensor.xml", example("sensor.xml"));
    let changes = sandbox.run("diff sensor.xml sensor.xml --json").exits(0).json();
    assert_eq!(changes["remake"], json!([]));
    for key in ["added", "removed", "moved", "changed"] {
        assert_eq!(changes["components"][key], json!([]));
    }
}

#[test]
fn a_shift_of_the_whole_design_is_no_change() {
    let run = sandbox(&regulator(&[]), &shifted(12.345678, 7.0)).run("diff old.kicad_pcb new.kicad_pcb");
    run.exits(0).says("shifted by (12.346, -7.000) mm").says("No change.");
}

#[test]
fn a_design_that_was_turned_as_a_whole_keeps_its_tools() {
    for (new, turn) in
        [(moved(|x, y| [y, 300.0 - x], 90.0), 90.0), (moved(|x, y| [230.0 - x, 220.0 - y], 180.0), 180.0)]
    {
        let changes = sandbox(&regulator(&[]), &new).run("diff old.kicad_pcb new.kicad_pcb --json").json();
        assert_eq!((&changes["turn_deg"], &changes["components"]["details"]), (&json!(turn), &json!([])));
        // KiCad keeps references upright, so they do change on the board.
        assert!(layers(&changes).iter().all(|layer| layer.starts_with("legend")), "{changes}");
        assert!(changes["remake"].as_array().unwrap().iter().all(|tool| tool == "artwork"), "{changes}");
    }
}

#[test]
fn a_change_is_found_in_a_shifted_design() {
    let new = shifted(5.0, 0.0).replace("(at 129.000000 106.500000 -90)", "(at 129.5 106.5 -90)");
    let changes = sandbox(&regulator(&[]), &new).run("diff old.kicad_pcb new.kicad_pcb --json").exits(1).json();
    assert_eq!(changes["components"]["moved"], json!(["D1"]));
}

#[test]
fn the_order_of_the_file_and_the_pieces_of_a_track_do_not_count() {
    let board = regulator(&[]);
    let (mut tracks, rest): (Vec<&str>, Vec<&str>) = board.lines().partition(|line| line.starts_with("\t(segment"));
    tracks.reverse();
    let reordered = [&rest[..rest.len() - 1], &tracks, &[")"]].concat().join("\n");
    assert_same(&board, &reordered);
    let halves = LAST_TRACK.replace("122.3", "123") + &LAST_TRACK.replace("124", "123");
    assert_same(&board, &regulator(&[(LAST_TRACK, &halves)]));
}

#[test]
fn a_design_equals_its_ipc_2581_export() {
    let sandbox = Sandbox::with("board.kicad_pcb", regulator(&[]));
    sandbox.run("convert board.kicad_pcb board.xml").exits(0);
    let changes = sandbox.run("diff board.kicad_pcb board.xml --json").json();
    assert_eq!(changes["components"]["details"], json!([]));
    assert_eq!(changes["nets"], json!({ "added": [], "removed": [], "renamed": [], "rewired": [] }));
    assert_eq!(changes["holes"], json!({ "added": [], "removed": [], "changed": [] }));
}

#[test]
fn a_changed_value_remakes_placement_bom_and_test_program() {
    let changes = diff(&[("\"1k\"", "\"2k2\"")]);
    assert_eq!(changes["components"]["changed"], json!(["R1"]));
    assert_eq!(changes["components"]["moved"], json!([]));
    assert_eq!(changes["remake"], json!(["placement", "bom", "test-program"]));
}

#[test]
fn the_value_of_a_part_that_is_soldered_by_hand_is_tested_too() {
    let old = regulator(&[("(attr smd)", "(attr smd exclude_from_pos_files)")]);
    let changes =
        sandbox(&old, &old.replace("\"1k\"", "\"2k2\"")).run("diff old.kicad_pcb new.kicad_pcb --json").json();
    assert_eq!(changes["remake"], json!(["bom", "test-program"]));
}

#[test]
fn a_moved_fiducial_remakes_the_placement_though_it_is_in_no_list() {
    let with_mark = |x: u8| {
        let mark = format!(
            r#"(footprint "Fiducial" (layer "F.Cu") (at {x} 103) (attr smd exclude_from_pos_files exclude_from_bom)
            (pad "" smd circle (at 0 0) (size 1 1) (layers "F.Cu" "F.Mask"))) (gr_text"#
        );
        regulator(&[("(gr_text", &mark)])
    };
    let run = sandbox(&with_mark(106), &with_mark(107)).run("diff old.kicad_pcb new.kicad_pcb");
    assert!(run.exits(1).says("the fiducials changed").stdout.contains("remake  placement program"));
}

#[test]
fn a_body_that_moves_in_its_footprint_remakes_the_placement() {
    let body = "(start -1.27 -1.27) (end 1.27 6.35)";
    let changes = diff(&[(body, "(start -1.27 -1.27) (end 3.27 6.35)"), ("(end 1.5 6.6)", "(end 3.5 6.6)")]);
    assert_eq!(changes["components"]["details"][0]["change"], "pickup point \"(0.000, -2.540)\" → \"(1.000, -2.540)\"");
    assert!(changes["remake"].as_array().unwrap().contains(&json!("placement")));
}

#[test]
fn a_tighter_hole_or_thickness_is_a_change() {
    let sandbox = Sandbox::with("old.xml", example("sensor.xml"));
    let hole = ("plusTol=\"0.08\"", "plusTol=\"0.03\"", "1.000 +0.08 −0.05 mm plated hole → 1.000 +0.03 −0.05 mm");
    for (from, to, said) in [hole, ("tolPlus=\"0.16\"", "tolPlus=\"0.1\"", "thickness tolerance")] {
        assert!(example("sensor.xml").contains(from));
        sandbox.write("new.xml", example("sensor.xml").replace(from, to));
        sandbox.run("diff old.xml new.xml").exits(1).says(said);
    }
}

#[test]
fn a_printed_value_remakes_the_legend_too() {
    let printed = |value: &str| {
        let shown = format!("\"{value}\" (at 0 -2) (layer \"F.SilkS\")");
        regulator(&[("\"1k\" (at 0 0) (layer \"F.Fab\") (hide yes)", &shown)])
    };
    let changes = sandbox(&printed("1k"), &printed("2k")).run("diff old.kicad_pcb new.kicad_pcb --json").json();
    assert_eq!(layers(&changes), ["legend-top"]);
    assert_eq!(changes["remake"], json!(["artwork", "placement", "bom", "test-program"]));
}

#[test]
fn another_part_number_remakes_only_the_bom() {
    assert_eq!(diff(&[("3302E/TT", "3302E/MB")])["remake"], json!(["bom"]));
}

#[test]
fn purchase_data_is_not_compared_with_a_design_that_holds_none() {
    let bare: String = regulator(&[]).split_inclusive('\n').filter(|line| !line.contains("\"MPN\"")).collect();
    assert_same(&bare, &regulator(&[]));
}

#[test]
fn a_change_to_an_unfitted_part_remakes_nothing() {
    let changes = diff(&[("\"10u\"", "\"22u\"")]);
    assert_eq!((&changes["components"]["changed"], &changes["remake"]), (&json!(["C3"]), &json!([])));
}

#[test]
fn fitting_a_part_opens_the_stencil_but_leaves_the_artwork() {
    let changes = diff(&[(C3, &C3.replace(" dnp", ""))]);
    assert_eq!(changes["remake"], json!(["stencil", "placement", "bom", "test-program"]));
    // Two pads of 1 by 1.4 mm, with corners of 0.25 mm.
    let expected = 2.0 * (1.4 - (4.0 - std::f64::consts::PI) * 0.0625);
    assert!((changes["artwork"][0]["added_mm2"].as_f64().unwrap() - expected).abs() < 0.01);
}

#[test]
fn a_moved_part_remakes_its_own_side_and_the_placement() {
    let changes = diff(&[("(at 124 106.5 -90)", "(at 124.2 106.5 -90)")]);
    assert_eq!(changes["components"]["moved"], json!(["D1"]));
    assert_eq!(layers(&changes), ["copper-1", "mask-top", "paste-top", "legend-top"]);
    assert_eq!(changes["remake"], json!(["artwork", "stencil", "placement"]));
}

#[test]
fn a_part_turned_on_the_spot_counts_as_moved() {
    let components = &diff(&[("(at 124 106.5 -90)", "(at 124 106.5 90)")])["components"];
    assert_eq!((&components["moved"], &components["turned"]), (&json!(["D1"]), &json!(["D1"])));
}

#[test]
fn a_renumbered_part_is_neither_added_nor_removed_and_keeps_its_nets() {
    let changes = diff(&[("\"R1\"", "\"R7\"")]);
    assert_eq!(changes["components"]["renumbered"], json!([{ "old": "R1", "new": "R7" }]));
    assert_eq!((&changes["components"]["added"], &changes["nets"]["rewired"]), (&json!([]), &json!([])));
    assert_eq!(layers(&changes), ["legend-top"]);
}

#[test]
fn like_parts_that_swap_references_are_told_from_parts_that_swap_places() {
    let renumbered = diff(&[("\"C1\"", "\"CX\""), ("\"C2\"", "\"C1\""), ("\"CX\"", "\"C2\"")]);
    assert_eq!(renumbered["components"]["renumbered"].as_array().unwrap().len(), 2);
    assert_eq!(renumbered["components"]["moved"], json!([]));
    let moved = diff(&[("109 108.41", "there"), ("117 113.49", "109 108.41"), ("there", "117 113.49")]);
    assert_eq!(moved["components"]["moved"], json!(["C1", "C2"]));
}

#[test]
fn of_two_parts_with_one_reference_only_the_moved_one_is_listed() {
    let old = regulator(&[("\"R1\"", "\"D1\"")]);
    let new = old.replace("(at 124 106.5 -90)", "(at 124.2 106.5 -90)");
    let changes = sandbox(&old, &new).run("diff old.kicad_pcb new.kicad_pcb --json").json();
    let moved = json!([{ "reference": "D1", "change": "moved from (124.000, -106.500) to (124.200, -106.500)" }]);
    assert_eq!(changes["components"]["details"], moved);
}

#[test]
fn a_renamed_net_remakes_only_the_test_program() {
    let changes = diff(&[("4 \"LED\"", "4 \"LAMP\"")]);
    assert_eq!(changes["nets"]["renamed"], json!([{ "old": "LED", "new": "LAMP" }]));
    assert_eq!(changes["remake"], json!(["test-program"]));
}

#[test]
fn nets_that_swap_names_are_known_by_their_pins() {
    let nets = &diff(&[("2 \"VIN\"", "2 \"LED\""), ("4 \"LED\"", "4 \"VIN\"")])["nets"];
    assert_eq!((nets["renamed"].as_array().unwrap().len(), &nets["rewired"]), (2, &json!([])));
}

#[test]
fn a_pin_on_another_net_rewires_both() {
    let pin = "(layers \"*.Cu\" \"*.Mask\") (net 3 \"+3V3\")";
    let nets = &diff(&[(pin, &pin.replace("3 \"+3V3\"", "4 \"LED\""))])["nets"];
    let expected =
        json!([{ "net": "+3V3", "gained": [], "lost": ["J1.3"] }, { "net": "LED", "gained": ["J1.3"], "lost": [] }]);
    assert_eq!(nets["rewired"], expected);
}

#[test]
fn a_moved_test_point_remakes_the_fixture() {
    let changes = diff(&[("(at 127 109 180)", "(at 125.5 109 180)")]);
    assert_eq!(changes["remake"], json!(["artwork", "fixture"]));
}

#[test]
fn a_new_track_remakes_one_layer_by_the_area_that_it_gains() {
    let track = "(start 114.95 112.54) (end 117 112.54) (width 0.4)";
    let both = "(start 111 114) (end 115 114) (width 0.5) (layer \"F.Cu\") (net 3)) (segment ".to_owned() + track;
    let changes = diff(&[(track, &both)]);
    assert_eq!((layers(&changes), &changes["remake"]), (vec!["copper-1"], &json!(["artwork"])));
    let (layer, area) = (&changes["artwork"][0], 4.0 * 0.5 + std::f64::consts::PI * 0.0625);
    assert!((layer["added_mm2"].as_f64().unwrap() - area).abs() < 0.005, "{layer}");
    assert_eq!(layer["removed_mm2"], 0.0);
    assert!((layer["places"][0]["x_mm"].as_f64().unwrap() - 113.0).abs() < 0.002);
}

#[test]
fn a_finer_via_remakes_only_the_drill() {
    let changes = diff(&[("(at 109 110.8) (size 0.7) (drill 0.3)", "(at 109 110.8) (size 0.7) (drill 0.25)")]);
    assert_eq!(changes["holes"]["changed"][0]["change"], "0.300 mm plated hole → 0.250 mm plated hole");
    assert_eq!(changes["remake"], json!(["drill"]));
}

#[test]
fn a_cut_out_changes_the_outline_and_moves_no_part() {
    let cut = "(gr_circle (center 106 103) (end 107 103) (stroke (width 0.05)) (layer \"Edge.Cuts\")) (gr_text";
    let changes = diff(&[("(gr_text", cut)]);
    assert_eq!((&changes["outline"], &changes["components"]["details"]), (&json!(true), &json!([])));
}

#[test]
fn a_thinner_board_differs() {
    let changes = diff(&[("(thickness 1.6)", "(thickness 1.0)")]);
    assert_eq!(changes["stackup"][0], json!({ "name": "thickness", "old": "1.600 mm", "new": "1.000 mm" }));
}

fn stacked(copper: f64, color: &str, finish: &str) -> String {
    let stackup = format!(
        r#"(setup (stackup (layer "F.Mask" (type "Top Solder Mask") (color "{color}"))
        (layer "F.Cu" (type "copper") (thickness {copper})) (layer "dielectric 1" (type "core") (thickness 1.5))
        (layer "B.Cu" (type "copper") (thickness 0.035)) (copper_finish "{finish}"))"#
    );
    regulator(&[("(setup", &stackup)])
}

#[test]
fn another_copper_weight_colour_or_finish_needs_new_boards_also_by_the_old_package() {
    let sandbox = Sandbox::with("old.kicad_pcb", stacked(0.035, "Green", "ENIG"));
    sandbox.run("build old.kicad_pcb -o old --only fab").exits(0);
    sandbox.run("diff old old.kicad_pcb").exits(0);
    for (new, reason) in [
        (stacked(0.07, "Green", "ENIG"), "copper 1 thickness 0.035 mm → 0.070 mm"),
        (stacked(0.035, "Red", "ENIG"), "mask 1 colour Green → Red"),
        (stacked(0.035, "Green", "OSP"), "finish ENIG → OSP"),
    ] {
        sandbox.write("new.kicad_pcb", new);
        for old in ["old.kicad_pcb", "old"] {
            let run = sandbox.run(&format!("diff {old} new.kicad_pcb")).exits(1);
            run.says(&format!("order   bare boards            {reason}\n"))
                .says("Order bare boards again. Remake: stack-up");
        }
    }
}

#[test]
fn a_finish_that_was_left_open_differs_from_a_chosen_one_but_green_is_the_usual_mask() {
    let sandbox = Sandbox::with("old.kicad_pcb", stacked(0.035, "Green", "None").replace("(color \"Green\")", ""));
    sandbox.run("build old.kicad_pcb -o old --only fab").exits(0);
    for (color, finish, order) in [("Green", "ENIG", true), ("Red", "None", true), ("Green", "None", false)] {
        sandbox.write("new.kicad_pcb", stacked(0.035, color, finish));
        for old in ["old.kicad_pcb", "old"] {
            let changes = sandbox.run(&format!("diff {old} new.kicad_pcb --json")).json();
            assert_eq!(changes["bare_boards"]["order_again"], order, "{old} {color} {finish}");
        }
    }
}

#[test]
fn a_part_number_decides_what_to_buy_unless_the_chip_has_another_size() {
    let numbered = |fields: &[(&str, &str)], package: &str| {
        let fields =
            fields.iter().map(|(name, text)| format!("(property \"{name}\" \"{text}\" (at 0 0) (layer \"F.Fab\")) "));
        let value = "(property \"Value\" \"1k\"";
        regulator(&[(value, &format!("{}{value}", fields.collect::<String>())), ("R_0805", package)])
    };
    let lcsc = ("LCSC", "C17513");
    for (new, count) in [
        (numbered(&[lcsc, ("MPN", "0805W8F1001T5E")], "R_0805"), 0),
        (numbered(&[lcsc], "R_0805_HandSolder"), 0),
        (numbered(&[lcsc], "R_0603"), 1),
        (numbered(&[("LCSC", "C95781")], "R_0805"), 1),
    ] {
        let changes = sandbox(&numbered(&[lcsc], "R_0805"), &new).run("diff old.kicad_pcb new.kicad_pcb --json").json();
        assert_eq!(changes["parts"]["to_buy"].as_array().unwrap().len(), count, "{}", changes["components"]);
    }
}

#[test]
fn the_bare_boards_are_kept_if_only_parts_and_paste_change() {
    assert_eq!(diff(&[(C3, &C3.replace(" dnp", ""))])["bare_boards"]["order_again"], false);
    let lettered = diff(&[("3.3 V rev", "3V3 rev")]);
    assert_eq!(lettered["bare_boards"]["order_again"], true);
    assert!(lettered["bare_boards"]["reason"].as_str().unwrap().starts_with("only the legend differs"));
}

#[test]
fn parts_to_buy_are_those_that_no_other_footprint_gives_up() {
    let line = |quantity: u8, value: &str, references: &[&str]| json!([{ "quantity": quantity, "value": value, "package": "C_0805", "number": "", "references": references }]);
    let changed = &diff(&[("\"1u\"", "\"4u7\"")])["parts"];
    assert_eq!(
        (&changed["to_buy"], &changed["left_over"]),
        (&line(2, "4u7", &["C1", "C2"]), &line(2, "1u", &["C1", "C2"]))
    );
    // C3 is fitted, with one of the two capacitors that C1 and C2 give up.
    let reused = &diff(&[("\"1u\"", "\"4u7\""), ("\"10u\"", "\"1u\""), (C3, &C3.replace(" dnp", ""))])["parts"];
    assert_eq!(
        (&reused["to_buy"], &reused["left_over"]),
        (&line(2, "4u7", &["C1", "C2"]), &line(1, "1u", &["C1", "C2"]))
    );
    for same in [("\"1u\"", "\"1000nF\""), ("\"10u\"", "\"22u\""), ("(at 124 106.5 -90)", "(at 124.2 106.5 -90)")] {
        assert_eq!(diff(&[same])["parts"], json!({ "to_buy": [], "left_over": [] }), "{same:?}");
    }
}

#[test]
fn two_files_of_one_name_are_told_apart_by_the_folders_that_differ() {
    let sandbox = Sandbox::with("work/a/pcb/board.kicad_pcb", regulator(&[]));
    sandbox.write("work/b/pcb/board.kicad_pcb", regulator(&[]));
    sandbox.run("diff work/a/pcb/board.kicad_pcb work/b/pcb/board.kicad_pcb -o out").exits(0);
    let page = sandbox.read("out/diff.html").replace("&#x2f;", "/");
    assert!(page.contains("<strong>a/pcb/board.kicad_pcb (A) → b/pcb/board.kicad_pcb (A)<"));
}

#[test]
fn the_bottom_stays_the_bottom_when_layers_are_added() {
    let changes = diff(&[("(2 \"B.Cu\" signal)", "(4 \"In1.Cu\" signal) (6 \"In2.Cu\" signal) (2 \"B.Cu\" signal)")]);
    assert_eq!(layers(&changes), ["copper-2", "copper-3"]);
    assert_eq!(changes["holes"], json!({ "added": [], "removed": [], "changed": [] }));
}

#[test]
fn the_text_ends_with_the_verdict() {
    let run = sandbox(&regulator(&[]), &regulator(&[("\"1k\"", "\"2k2\"")])).run("diff old.kicad_pcb new.kicad_pcb");
    let run = run.exits(1).says("R1  value \"1k\" → \"2k2\"").says("keep    stencil top");
    assert!(run.stdout.ends_with("Remake: placement program, BOM, test program.\n"));
}

#[test]
fn the_old_design_and_its_change_file_make_the_new() {
    let sandbox = sandbox(&regulator(&[]), &regulator(&[("\"1k\"", "\"2k2\"")]));
    sandbox.run("diff old.kicad_pcb new.kicad_pcb --changes step.gcm").exits(1);
    sandbox.run("convert old.kicad_pcb made.gcm --changes step.gcm").exits(0);
    assert_eq!(sandbox.run("diff made.gcm new.kicad_pcb --json").json()["components"]["details"], json!([]));
    assert_eq!(sandbox.run("diff old.kicad_pcb made.gcm --json").json()["components"]["changed"], json!(["R1"]));
}

#[test]
fn a_design_is_never_overwritten_by_its_change_file() {
    let sandbox = sandbox(&regulator(&[]), &regulator(&[]));
    sandbox.run("diff old.kicad_pcb new.kicad_pcb --changes ./new.kicad_pcb").exits(2).says("would be overwritten");
    assert_eq!(sandbox.read("new.kicad_pcb"), regulator(&[]));
}

#[test]
fn a_design_that_cannot_be_read_is_named_and_nothing_is_written() {
    let sandbox = sandbox(&regulator(&[]), "(kicad_pcb (version");
    sandbox.run("diff old.kicad_pcb new.kicad_pcb -o page").exits(2).says("new.kicad_pcb");
    assert!(sandbox.files("page").is_empty());
}
