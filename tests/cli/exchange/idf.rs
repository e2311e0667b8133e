use super::{changed, line_of, other_forms, placements, pose, with_examples};
use crate::harness::{Sandbox, example};

const SQUARE: &str = "0 0 0 0\n0 1000 0 0\n0 1000 1000 0\n0 0 1000 0\n0 0 0 0\n";

fn file(kind: &str, version: &str, name: &str, sections: &str) -> String {
    format!(
        ".HEADER\n{kind}_FILE {version} x 2020/01/02.03:04:05 1\n{name} THOU\n.END_HEADER\n.{kind}_OUTLINE\n62\n{SQUARE}.END_{kind}_OUTLINE\n{sections}"
    )
}

#[test]
fn alone_it_gives_profile_drills_and_placement() {
    let sandbox = with_examples(&["sensor.emn", "sensor.emp"]);
    let info = sandbox.run("info sensor.emn --json").exits(0).json();
    assert_eq!(
        ["width_mm", "height_mm", "holes", "components"].map(|key| info[key].as_f64().unwrap()),
        [50.0, 34.0, 8.0, 12.0]
    );
    sandbox.run("build sensor.emn -o out").exits(0);
    let files = sandbox.files("out/fab");
    assert_eq!(files.keys().filter(|name| name.ends_with(".drl")).count(), 2);
    assert_eq!(pose(&sandbox.rows("out/assembly/placement.csv"), "D1"), [35.0, 27.0, 210.0]);
}

#[test]
fn a_bottom_part_is_flipped_about_y_and_turns_as_seen_from_below() {
    let placement = ".PLACEMENT\nbar p U1\n500 500 0 90 BOTTOM PLACED\n.END_PLACEMENT\n";
    let sandbox = Sandbox::with("a.emn", file("BOARD", "3.0", "a", placement));
    let bar = "0 100 -10 0\n0 300 -10 0\n0 300 10 0\n0 100 10 0\n0 100 -10 0\n";
    sandbox.write(
        "a.emp",
        format!(".HEADER\nLIBRARY_FILE 3.0 x d 1\n.END_HEADER\n.ELECTRICAL\nbar p THOU 50\n{bar}.END_ELECTRICAL\n"),
    );
    // (200, 0) is flipped to (-200, 0); a quarter turn, clockwise from above, takes that to (0, 200).
    let row = &placements(&sandbox, "a.emn")[0];
    assert_eq!([&row["center_x_mm"], &row["center_y_mm"]].map(|mm| mm.parse::<f64>().unwrap()), [12.7, 17.78]);
}

#[test]
fn an_empty_field_keeps_its_place_and_keywords_may_be_lower_case() {
    let placement =
        ".placement\nR0603 \"\" R1\n100 200 0 90 top placed\nlogo \"\" norefdes\n0 0 0 0 top mcad\n.end_placement\n";
    let rows = placements(&Sandbox::with("a.emn", file("board", "3.0", "a", placement)), "a.emn");
    assert_eq!((rows.len(), pose(&rows, "R1")), (1, [2.54, 5.08, 90.0]));
}

#[test]
fn version_2_has_no_mounting_offset_and_several_areas_in_a_section() {
    let sections = format!(
        ".PLACE_KEEPOUT\nTOP 250 0\n{SQUARE}BOTTOM 100 0\n{SQUARE}.END_PLACE_KEEPOUT\n.ROUTE_OUTLINE\n{SQUARE}.END_ROUTE_OUTLINE\n\
         .PLACEMENT\nc p C1\n100 200 45 TOP FIXED\nc p C2\n0 0 0 TOP UNPLACED\n.END_PLACEMENT\n"
    );
    let sandbox = Sandbox::with("a.brd", file("BOARD", "2.0", "a", &sections));
    let rows = placements(&sandbox, "a.brd");
    assert_eq!((rows.len(), pose(&rows, "C1")), (1, [2.54, 5.08, 45.0]));
    sandbox.run("convert a.brd b.emn").exits(0).says("unplaced: C2");
    let copy = sandbox.read("b.emn");
    assert!(
        ["TOP 6.35\n", "BOTTOM 2.54\n", ".ROUTE_OUTLINE UNOWNED\nALL\n", "UNPLACED"]
            .iter()
            .all(|text| copy.contains(text)),
        "{copy}"
    );
}

#[test]
fn a_panel_finds_its_boards_by_their_names() {
    let copies = ".PLACEMENT\nunit p BOARD\n0 0 0 0 TOP MCAD\nunit p BOARD\n900 0 0 0 BOTTOM MCAD\n.END_PLACEMENT\n";
    let panel = file("PANEL", "3.0", "panel", copies);
    let sandbox = Sandbox::with("panel.emn", &panel);
    sandbox
        .run("info panel.emn")
        .exits(2)
        .says(&format!("panel.emn:{}: the panel places the board \"unit\"", line_of(&panel, "unit")));
    sandbox.write(
        "other.emn",
        file("BOARD", "3.0", "unit", ".PLACEMENT\nc p C1\n100 200 0 0 TOP PLACED\n.END_PLACEMENT\n"),
    );
    sandbox.run("convert panel.emn copy/panel.emn").exits(0);
    for design in ["panel.emn", "copy/panel.emn"] {
        let rows = placements(&sandbox, design);
        assert_eq!([pose(&rows, "B1_C1"), pose(&rows, "B2_C1")], [[2.54, 5.08, 0.0], [20.32, 5.08, 180.0]]);
        assert_eq!(rows[1]["side"], "bottom");
    }
}

#[test]
fn a_panel_cannot_hold_itself() {
    let panel = file("PANEL", "3.0", "loop", ".PLACEMENT\nloop p BOARD\n0 0 0 0 TOP MCAD\n.END_PLACEMENT\n");
    Sandbox::with("loop.emn", panel).run("info loop.emn").exits(2).says("no board file beside it");
}

#[test]
fn errors_name_their_line() {
    for (from, to, place, cause) in [
        ("3.2 46.0  4.0  NPTH", "3.2 46.0  4.0  BARE", "BARE", "the plating is \"BARE\""),
        ("0 47.0  0.0   0.0", "0 47.0  abc   0.0", "abc", "not a number"),
        ("0 47.0  0.0   0.0", "0 47.0  9e9   0.0", "9e9", "beyond the limit"),
        ("sensor MM", "sensor FEET", "FEET", "expected MM, THOU"),
        (".END_NOTES\n", "", ".NOTES", "not closed"),
        ("35.0 27.0 0.0 210.0 TOP PLACED\n", "", "LED0805", "place is missing"),
    ] {
        let text = changed("sensor.emn", from, to);
        Sandbox::with("a.emn", &text)
            .run("info a.emn")
            .exits(2)
            .says(&format!("a.emn:{}:", line_of(&text, place)))
            .says(cause);
    }
}

#[test]
fn a_library_alone_is_no_board() {
    with_examples(&["sensor.emp"]).run("info sensor.emp").exits(2).says("name the board file");
}

#[test]
fn line_ends_and_encodings_give_the_same_board() {
    let copy = |board: &[u8], library: &[u8]| {
        let sandbox = Sandbox::with("a.emn", board);
        sandbox.write("A.EMP", library);
        sandbox.run("convert a.emn b.emn").exits(0);
        sandbox.read("b.emn") + &sandbox.read("b.emp")
    };
    let (board, library) = (example("sensor.emn"), example("sensor.emp"));
    let clean = copy(board.as_bytes(), library.as_bytes());
    assert!(clean.contains("HEADER-1x4 I2C MM 8.5") && clean.contains("FOAM 3.0 BOTTOM"), "{clean}");
    for (board, library) in other_forms(&board).into_iter().zip(other_forms(&library)) {
        assert_eq!(copy(&board, &library), clean);
    }
}

#[test]
fn outline_holes_slots_and_placement_come_back() {
    let sandbox = with_examples(&["sensor.xml"]);
    sandbox.run("convert sensor.xml copy.emn").exits(0);
    let [original, copy] = ["sensor.xml", "copy.emn"].map(|design| {
        let info = sandbox.run(&format!("info {design} --json")).exits(0).json();
        (
            ["width_mm", "height_mm", "holes", "components", "copper_layers"].map(|key| info[key].clone()),
            placements(&sandbox, design),
        )
    });
    assert_eq!(original.0, copy.0);
    assert_eq!(original.1.len(), copy.1.len());
    for (ours, theirs) in original.1.iter().zip(&copy.1) {
        assert!(
            ours.iter().all(|(column, text)| column.starts_with("center") || theirs[column] == *text),
            "{ours:?} {theirs:?}"
        );
    }
    assert!(sandbox.read("copy.emn").contains("0 50.0 3.0 90.0\n"));
}
