use super::{changed, line_of, other_forms, placements, pose, with_examples};
use crate::harness::{Sandbox, example};

const EXAMPLE: &str = "indicator.cad";

/// A board of one shape, whose pin 1 is at (-2, 1), and of whatever else is given.
fn board(units: &str, placing: &str, more: &str) -> String {
    format!(
        "$HEADER\nGENCAD 1.4\nUNITS {units}\n$ENDHEADER\n$BOARD\nRECTANGLE 0 0 40 20\n$ENDBOARD\n\
         $PADS\nPAD p ROUND 0\nCIRCLE 0 0 0.5\n$ENDPADS\n\
         $SHAPES\nSHAPE s\nPIN 1 p -2 1 TOP 0 0\nPIN 2 p 2 1 TOP 0 0\nPIN 3 p 0 -1 TOP 0 0\n$ENDSHAPES\n\
         $COMPONENTS\nCOMPONENT U1\nDEVICE d\nPLACE 10 10\n{placing}\n$ENDCOMPONENTS\n\
         $SIGNALS\nSIGNAL A\nNODE U1 1\nNAILLOC U1 1 nail -32767 -32767 -1 -1 50 BOTTOM\n$ENDSIGNALS\n{more}"
    )
}

/// The records of a file that begin with a keyword, split at blanks.
fn records<'a>(text: &'a str, keyword: &str) -> Vec<Vec<&'a str>> {
    text.lines().map(|line| line.split(' ').collect::<Vec<_>>()).filter(|fields| fields[0] == keyword).collect()
}

/// Where the nail on pin 1 stands.
fn pin_one(text: &str) -> [f64; 2] {
    let sandbox = Sandbox::with("a.cad", text);
    sandbox.run("convert a.cad b.cad").exits(0);
    let copy = sandbox.read("b.cad");
    let nail = &records(&copy, "TESTPIN")[0];
    [nail[2], nail[3]].map(|mm| (mm.parse::<f64>().unwrap() * 1000.0).round() / 1000.0)
}

#[test]
fn mirrors_before_it_turns() {
    // (-2, 1) with Y negated and turned by 30° is (-1.232, -1.866).
    for placing in ["ROTATION 30\nSHAPE s MIRRORX FLIP", "ROTATION 210\nSHAPE s MIRRORY FLIP"] {
        let text = board("MM", &format!("LAYER BOTTOM\n{placing}"), "");
        assert_eq!(pin_one(&text), [8.768, 8.134]);
        assert_eq!(pose(&placements(&Sandbox::with("a.cad", text), "a.cad"), "U1"), [10.0, 10.0, 30.0]);
    }
}

#[test]
fn flip_moves_nothing_unless_the_tracks_show_that_it_did() {
    let placing = "LAYER BOTTOM\nROTATION 0\nSHAPE s 0 FLIP";
    assert_eq!(pin_one(&board("MM", placing, "")), [8.0, 11.0]);
    let track = "$TRACKS\nTRACK t 0.2\n$ENDTRACKS\n$ROUTES\nROUTE A\nTRACK t\nLAYER BOTTOM\nLINE 8 9 2 9\n$ENDROUTES\n";
    assert_eq!(pin_one(&board("MM", placing, track)), [8.0, 9.0]);
}

#[test]
fn kicads_flipped_stacks_numbered_pins_and_undefined_tracks_are_understood() {
    let more = "$PADSTACKS\nPADSTACK PAD1F 0\nPAD p TOP 0 0\nPAD p INNER13 0 0\n$ENDPADSTACKS\n\
                $ROUTES\nROUTE A\nTRACK TRACK250000\nLAYER INNER-1\nLINE 0 0 1 1\n$ENDROUTES\n";
    let text = board("MM\nUSER \"KiCad 9\"", "LAYER BOTTOM\nROTATION 0\nSHAPE s MIRRORX FLIP", more);
    let sandbox = Sandbox::with("a.cad", text.replace("PIN 2 p", "PIN 1_0 PAD1F"));
    assert_eq!(sandbox.run("info a.cad --json").exits(0).json()["copper_layers"], 3);
    sandbox.run("convert a.cad b.cad").exits(0);
    let copy = sandbox.read("b.cad");
    assert_eq!(copy.matches("PIN \"1\" ").count(), 2);
    assert!(copy.contains("TRACK T 0.25\n"), "{copy}");
}

#[test]
fn every_unit_has_its_size() {
    for (units, width) in
        [("INCH", 1016.0), ("THOU", 1.016), ("MM100", 0.4), ("USER 20", 50.8), ("USERM 20", 20.0), ("USERMM 4", 10.0)]
    {
        let sandbox = Sandbox::with("a.cad", board(units, "LAYER TOP\nSHAPE s 0 0", ""));
        assert_eq!(sandbox.run("info a.cad --json").exits(0).json()["width_mm"], width, "{units}");
    }
}

#[test]
fn is_enough_for_placement_and_a_fixture_but_not_for_the_fab() {
    let sandbox = with_examples(&[EXAMPLE]);
    sandbox.run("build indicator.cad -o out").exits(0).says("not to make the board");
    assert_eq!(pose(&sandbox.rows("out/assembly/placement.csv"), "Q1"), [20.32, 10.16, 90.0]);
    let probes = sandbox.rows("out/test/probes.csv");
    let nets: std::collections::BTreeSet<&str> = probes.iter().map(|probe| probe["net"].as_str()).collect();
    assert_eq!(Vec::from_iter(nets), ["+5V", "ANODE", "DRAIN", "GATE", "GND"]);
    let given = probes.iter().find(|probe| probe["net"] == "ANODE").unwrap();
    assert_eq!([&given["x_mm"], &given["y_mm"]].map(|mm| mm.parse::<f64>().unwrap()), [20.32, 20.32]);
    assert!(!sandbox.path("out/indicator-fab.zip").exists());
}

#[test]
fn dangling_names_and_damage_are_refused_with_their_line() {
    for (from, to, place, cause) in [
        ("SHAPE SOT-23 MIRRORX", "SHAPE SOT-99 MIRRORX", "SOT-99", "the shape \"SOT-99\" is not defined"),
        ("PIN 3 lead_top", "PIN 3 gone", "gone", "the pad \"gone\" is not defined"),
        ("PAD lead TOP", "PAD lead_top TOP", "PAD lead_top", "the pad \"lead_top\" is not defined"),
        ("NODE R1 2", "NODE R7 2", "R7", "the component \"R7\" is not defined"),
        ("TRACK supply\n", "TRACK wide\n", "wide", "the track \"wide\" is not defined"),
        ("800 ANODE", "800 NONE", "NONE", "the signal \"NONE\" is not defined"),
        ("PLACE 600 700", "PLACE 600 abc", "abc", "not a number"),
        ("PLACE 600 700\n", "", "COMPONENT R1", "R1 lacks its PLACE"),
        ("$ENDSIGNALS\n", "", "$SIGNALS", "not closed"),
    ] {
        let text = changed(EXAMPLE, from, to);
        Sandbox::with("a.cad", &text)
            .run("info a.cad")
            .exits(2)
            .says(&format!("a.cad:{}:", line_of(&text, place)))
            .says(cause);
    }
}

#[test]
fn line_ends_encodings_and_letter_case_give_the_same_board() {
    let copy = |bytes: &[u8]| {
        let sandbox = Sandbox::with("a.cad", bytes);
        sandbox.run("convert a.cad b.cad").exits(0);
        sandbox.read("b.cad")
    };
    let text = example(EXAMPLE);
    let clean = copy(text.as_bytes());
    let keyword_in_lower_case = |line: &str| {
        let (keyword, rest) = line.split_once(' ').unwrap_or((line, ""));
        format!(
            "{} {}\n",
            keyword.to_lowercase(),
            rest.replace("BOTTOM", "bottom").replace("MIRRORX FLIP", "MirrorX flip")
        )
    };
    for form in
        other_forms(&text).into_iter().chain([text.lines().map(keyword_in_lower_case).collect::<String>().into()])
    {
        assert_eq!(copy(&form), clean);
    }
}

#[test]
fn a_plane_keeps_its_tracks_width_from_the_pads_of_other_nets() {
    let plane = "$TRACKS\nTRACK t 0.25\n$ENDTRACKS\n$ROUTES\nROUTE GND\nTRACK t\nLAYER BOTTOM\nPLANE a\nRECTANGLE 1 1 38 18\n\
                 PLANE b\nRECTANGLE 30 5 2 2\n$ENDROUTES\n";
    let sandbox = Sandbox::with("a.cad", board("MM", "LAYER BOTTOM\nROTATION 0\nSHAPE s MIRRORX FLIP", plane));
    sandbox.run("convert a.cad b.cad").exits(0);
    let copy = sandbox.read("b.cad");
    let routes = copy.split("$ROUTES").nth(1).unwrap();
    // The outline, the plane inside it, and one clearance for each of the three pins.
    assert_eq!(records(routes, "PLANE").len(), 5);
    let ends = records(routes, "LINE").into_iter().chain(records(routes, "ARC"));
    let nearest = ends
        .map(|end| (end[1].parse::<f64>().unwrap() - 8.0).hypot(end[2].parse::<f64>().unwrap() - 9.0))
        .fold(f64::MAX, f64::min);
    assert!((0.75..0.76).contains(&nearest), "{nearest}");
}

#[test]
fn the_copy_has_the_same_placements_and_the_planned_nails() {
    let sandbox = with_examples(&["sensor.xml"]);
    sandbox.run("convert sensor.xml copy.cad").exits(0);
    assert_eq!(placements(&sandbox, "copy.cad"), placements(&sandbox, "sensor.xml"));
    sandbox.run("build sensor.xml -o out --only test").exits(0);
    let copy = sandbox.read("copy.cad");
    let nails = [records(&copy, "TESTPIN"), records(&copy, "POWERPIN")].concat();
    let probes = sandbox.rows("out/test/probes.csv");
    assert_eq!(nails.len(), probes.len());
    for probe in probes {
        let is_at = |text: &str, column: &str| {
            (text.parse::<f64>().unwrap() - probe[column].parse::<f64>().unwrap()).abs() < 1e-3
        };
        let is_it = |nail: &Vec<&str>| {
            is_at(nail[2], "x_mm") && is_at(nail[3], "y_mm") && nail[4].trim_matches('"') == probe["net"]
        };
        assert!(nails.iter().any(is_it), "{probe:?}");
    }
}

#[test]
fn names_stay_distinct_and_whole() {
    let text = changed(EXAMPLE, "COMPONENT D1", "COMPONENT R1")
        .replace("NODE D1", "NODE R1")
        .replace("DRAIN", r#""5\" цепь""#);
    let sandbox = Sandbox::with("a.cad", text);
    sandbox.run("convert a.cad b.cad").exits(0).says("R1 at (25.400, 16.764) is R1_2");
    let copy = sandbox.read("b.cad");
    assert!(copy.contains("SIGNAL \"5'' цепь\"\nNODE \"Q1\" \"3\"\nNODE \"R1_2\" \"2\"\n"), "{copy}");
}
