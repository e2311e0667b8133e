use regex_lite::Regex;
use serde_json::{Value, json};

use super::regulator;
use crate::harness::{Sandbox, files_below};

const HOSTILE: &str = "</script><script>alert(1)</script><!--";

/// Without what only lays the cells out.
fn plain(page: String) -> String {
    Regex::new(r"<td class=\w+>").unwrap().replace_all(&page, "<td>").replace("<span>", "").replace("</span>", "")
}

fn scene(page: &str) -> Value {
    serde_json::from_str(page.split_once("id=\"scene\">").unwrap().1.split_once("</script>").unwrap().0).unwrap()
}

/// The targets of a tab's rows.
fn targets(page: &str, tab: &str) -> Vec<Value> {
    let mut titles = page.split("<button role=\"tab\"").skip(1).map(|button| button.split_once('>').unwrap().1);
    let number = titles.position(|title| title.starts_with(tab)).unwrap_or_else(|| panic!("no tab {tab}"));
    scene(page)["tabs"][number]["targets"].as_array().unwrap().clone()
}

fn page(board: &str, flags: &str, code: i32) -> String {
    let sandbox = Sandbox::with("board.kicad_pcb", board);
    sandbox.run(&format!("build board.kicad_pcb -o out {flags}")).exits(code);
    plain(sandbox.read("out/report.html"))
}

#[test]
fn a_sound_package_passes_and_lists_its_nets_holes_and_parts() {
    let page = page(&regulator(&[]), "", 0);
    assert!(page.contains("<h1>Passed"));
    for cells in ["<td>+3V3<td>1<td>", "<td>0.300<td>via<td>1–2<td>8<td>0", "<td>2.200<td>unplated", "MCP1700-3302"] {
        assert!(page.contains(cells), "no {cells}");
    }
}

#[test]
fn a_short_is_the_first_thing_on_the_page() {
    let bridge = "(segment (start 106 107.46) (end 106 112.54) (width 0.4) (layer \"F.Cu\") (net 2)) (gr_text";
    let page = page(&regulator(&[("(gr_text", bridge)]), "", 1);
    assert!(page.contains("<h1>Rejected"));
    assert!(page.split("<tr").nth(2).unwrap().contains("<td>error<td>short"));
}

#[test]
fn without_a_check_the_page_says_so_and_the_bare_export_has_none() {
    let page = page(&regulator(&[]), "--no-check", 0);
    assert!(page.contains("<h1>Not checked") && page.contains("<td>2.200<td>unplated") && !page.contains("Passed"));
    let sandbox = Sandbox::with("board.kicad_pcb", regulator(&[]));
    sandbox.run("build board.kicad_pcb -o out --only fab --no-check").exits(0);
    assert!(!sandbox.path("out/report.html").exists());
}

#[test]
fn markup_in_names_stays_text_on_both_pages() {
    let board = regulator(&[("\"LED\"", &format!("\"{HOSTILE}\"")), ("3.3 V regulator", HOSTILE)]);
    let sandbox = Sandbox::with("old.kicad_pcb", regulator(&[]));
    sandbox.write("new.kicad_pcb", &board);
    sandbox.run("diff old.kicad_pcb new.kicad_pcb -o out").exits(1);
    for page in [page(&board, "", 0), sandbox.read("out/diff.html")] {
        assert!(page.contains("&lt;script&gt;alert(1)"));
        assert!(!page.contains("<script>alert") && !page.contains("<!--"));
        assert_eq!(page.matches("</script>").count(), 4);
    }
}

#[test]
fn the_page_names_no_other_file_and_is_the_same_on_any_number_of_threads() {
    let pages = ["1", "4"].map(|threads| {
        let sandbox = Sandbox::with("board.kicad_pcb", regulator(&[]));
        sandbox.run_with(&[("RAYON_NUM_THREADS", threads)], "build board.kicad_pcb -o out").exits(0);
        sandbox.read("out/report.html")
    });
    assert!(pages[0] == pages[1]);
    assert!(!pages[0].contains("http:") && !pages[0].contains("https:") && !pages[0].contains(" src="));
}

#[test]
fn a_pin_on_no_net_is_no_net_and_a_net_of_one_pin_is_listed_apart() {
    let pad = |pin: u8, net: &str| {
        format!(r#"(pad "{pin}" smd rect (at {pin} 0) (size 0.5 0.5) (layers F.Cu F.Mask) {net})"#)
    };
    let (free, lone) = (pad(1, ""), pad(2, r#"(net 5 "unconnected-(U9-Pad2)")"#));
    let part =
        format!(r#"(footprint "U" (layer "F.Cu") (at 105 103) (property "Reference" "U9") {free} {lone}) (gr_text"#);
    let page = page(
        &regulator(&[("(gr_text", &part), ("(net 0 \"\")", r#"(net 0 "") (net 5 "unconnected-(U9-Pad2)")"#)]),
        "",
        0,
    );
    assert!(page.contains("Nets <small>5</small>") && !page.contains("<td>N/C"));
    let (joining, lone) = page.split_once("<h2>Nets</h2>").unwrap().1.split_once("<h2>Nets of one pin</h2>").unwrap();
    assert!(joining.contains("<td>LED<td>1") && !joining.contains("unconnected"));
    assert!(lone.contains("<td>unconnected-(U9-Pad2)<td>1<td>0"));
}

#[test]
fn a_finding_keeps_every_one_of_its_places_and_the_worst_comes_first() {
    // A chain of tracks from a via of GND.
    let track = |from: &str, x: u8, width: f64| {
        format!("(segment (start {from}) (end {x} 118) (width {width}) (layer \"F.Cu\") (net 1))")
    };
    let mut tracks = track("117 115.9", 117, 0.4);
    for (x, width) in [(115, 0.022), (113, 0.021), (111, 0.023), (109, 0.025), (107, 0.024)] {
        tracks += &track(&format!("{} 118", x + 2), x, width);
    }
    let page = page(&regulator(&[("(gr_text", &format!("{tracks} (gr_text"))]), "", 1);
    let stops = targets(&page, "Summary")[0]["stops"].as_array().unwrap().clone();
    let labels: Vec<&Value> = stops.iter().map(|stop| &stop["label"]).collect();
    assert_eq!(labels, ["0.021 mm", "0.022 mm", "0.023 mm", "0.024 mm", "0.025 mm"]);
    assert!((113_000..=115_000).contains(&stops[0]["at"][0].as_i64().unwrap()) && stops[0]["layer"] == "copper-1");
}

#[test]
fn the_places_of_a_warning_follow_the_origin() {
    let gap = ("(start 102 100) (end 128 100)", "(start 102.2 100) (end 128 100)");
    let sandbox = Sandbox::with("board.kicad_pcb", regulator(&[gap]));
    sandbox.write("fabgen.toml", "origin = \"lower-left\"");
    sandbox.run("build board.kicad_pcb -o out --only fab").exits(0);
    let at = &targets(&sandbox.read("out/report.html"), "Warnings")[0]["stops"][0]["at"];
    assert!((2_000..=2_200).contains(&at[0].as_i64().unwrap()) && at[1] == 20_000, "{at}");
}

#[test]
fn a_table_has_no_empty_column_and_lists_what_is_not_fitted_apart() {
    let page = page(&regulator(&[]), "--only assembly", 0);
    let (fitted, rest) = page.split_once("<h2>Bill of materials").unwrap().1.split_once("<h2>Not fitted").unwrap();
    assert!(fitted.contains("<td>C1, C2 <td>2<td>1u<td>C_0805<td>top") && fitted.contains(">MPN<"));
    assert!(!fitted.contains("C3") && !fitted.contains("Manufacturer") && rest.contains("<td>C3 <td>1<td>10u"));
}

#[test]
fn a_pole_is_marked_only_where_names_or_the_library_tell_it() {
    let pole = |edits: &[(&str, &str)]| {
        let parts = scene(&page(&regulator(edits), "--only assembly", 0))["assemblies"][0]["designs"][0].clone();
        parts.as_array().unwrap().iter().find(|part| part["reference"] == "D1").unwrap()["dot"].clone()
    };
    let named = |one: &str, other: &str| {
        let pads = ["(pad \"1\" smd roundrect (at -0.95 0 270)", "(pad \"2\" smd roundrect (at 0.95 0 270)"];
        let [one, other] =
            [(pads[0], one), (pads[1], other)].map(|(pad, name)| format!("{pad} (pinfunction \"{name}\")"));
        pole(&[(pads[0], &one), (pads[1], &other)])
    };
    // The LED stands upright at Y 106.5, with pad 1 above.
    let dot = |y: i32, sign: &str| json!({ "at": [124_000, y], "diameter": 800, "sign": sign });
    assert_eq!(pole(&[]), dot(-105_550, "K"));
    assert_eq!(named("A", "K"), dot(-107_450, "K"));
    assert_eq!(named("A", "C"), dot(-107_450, "K"));
    assert_eq!(named("A1", "A2"), dot(-105_550, ""));
    assert_eq!(pole(&[("LED_0805", "Lamp")]), dot(-105_550, ""));
    let capacitor = [("LED_0805", "CP_EIA-2012"), ("\"D1\"", "\"C9\""), ("\"green\"", "\"10u\"")];
    let parts = scene(&page(&regulator(&capacitor), "--only assembly", 0))["assemblies"][0]["designs"][0].clone();
    let of =
        |name: &str| parts.as_array().unwrap().iter().find(|part| part["reference"] == name).unwrap()["dot"].clone();
    assert_eq!((of("C9"), of("R1")), (dot(-105_550, "+"), Value::Null));
}

#[test]
fn without_fab_files_the_picture_is_the_designs() {
    let page = page(&regulator(&[]), "--only test", 0);
    let layers = scene(&page)["layers"].as_array().unwrap().clone();
    assert!(page.contains("drawn from the design") && layers.iter().any(|layer| layer["name"] == "mask-bottom"));
}

#[test]
fn the_quote_form_counts_a_panels_boards_and_names_what_costs_more() {
    let stackup = r#"(setup (stackup (layer "F.Mask" (type "Top Solder Mask") (color "Red"))
        (layer "F.Cu" (type "copper") (thickness 0.07)) (layer "dielectric 1" (type "core") (thickness 1.46))
        (layer "B.Cu" (type "copper") (thickness 0.07)) (copper_finish "HAL SnPb"))"#;
    let sandbox = Sandbox::with("board.kicad_pcb", regulator(&[("(setup", stackup)]));
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 3\nrows = 2");
    sandbox.run("build board.kicad_pcb -o out --only fab").exits(0);
    let page = plain(sandbox.read("out/report.html"));
    assert!(page.contains("<td>Boards in the panel<td>6") && page.contains("<td>Outer copper<td>2 oz (70 um)"));
    assert!(page.contains("<td>Often dearer<td>your own panel of 6 boards, outer copper 2 oz (70 um), mask red\n"));
}

#[test]
fn a_set_without_a_netlist_claims_no_comparison_of_nets() {
    let sandbox = Sandbox::with("board.kicad_pcb", regulator(&[]));
    sandbox.write("plain.toml", "[output]\nattributes = \"none\"");
    sandbox.run("build board.kicad_pcb -o first --only fab --config plain.toml").exits(0);
    for (name, bytes) in files_below(&sandbox.path("first/fab")) {
        if name.ends_with(".gbr") || name.ends_with(".drl") {
            sandbox.write(&format!("set/{name}"), bytes);
        }
    }
    sandbox.run("build set -o out --only fab").exits(0).says("nets not compared");
    assert!(sandbox.read("out/report.html").contains("Their nets were not compared"));
}

#[test]
fn an_error_of_one_part_leads_to_each_of_its_pads() {
    let covered =
        ("(size 1.2 0.6) (layers \"F.Cu\" \"F.Mask\" \"F.Paste\")", "(size 1.2 0.6) (layers \"F.Cu\" \"F.Paste\")");
    let page = page(&regulator(&[covered]), "--only fab", 1);
    let stops = targets(&page, "Summary")[0]["stops"].as_array().unwrap().clone();
    assert_eq!(stops.iter().map(|stop| &stop["label"]).collect::<Vec<_>>(), ["U1 pad 1", "U1 pad 2", "U1 pad 3"]);
}
