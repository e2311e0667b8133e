//! The nets and pads of a set, and the commands that take it.

use super::*;
use crate::harness::zipped;

fn info(board: &Board) -> Value {
    board.sandbox().run("info set --json").exits(0).json()
}

#[test]
fn without_a_netlist_nets_are_traced_and_the_verdict_says_so() {
    let mut board = stitched();
    board.netlist.clear();
    assert_eq!([&info(&board)["nets"], &info(&board)["vias"]], [3, 11]);
    let sandbox = board.sandbox();
    sandbox.run("build set").exits(0).says("passed: nets not compared");
    // Numbered from the left: the ground's first pad is at x = 2.1, then A at (3, 5), then B at (3, 7).
    let netlist = sandbox.read("out/fab/set.d356");
    let records =
        |net: &str| netlist.lines().filter(|line| line.starts_with('3') && line[3..].starts_with(net)).count();
    assert_eq!([records("TRACED1 "), records("TRACED2 "), records("TRACED3 ")], [10, 2, 4]);
}

#[test]
fn a_build_finds_the_shorts_and_opens_that_the_netlist_shows() {
    let mut shorted = stitched();
    shorted.track(TOP, 0.2, &[(5.0, 5.0), (5.0, 7.0)]);
    shorted.sandbox().run("build set --only fab").exits(1).says("is shorted to");
    let mut open = stitched();
    open.raw(TOP, "%LPC*%\n").flash(TOP, "C,1", (10.0, 5.0));
    open.sandbox().run("build set --only fab").exits(1).says("leaves A in 2 pieces");
}

#[test]
fn a_netlist_with_one_blank_is_read_and_an_unreadable_one_is_an_error() {
    let mut board = stitched();
    board.track(TOP, 0.2, &[(5.0, 5.0), (5.0, 7.0)]);
    let sandbox = board.sandbox();
    edit(&sandbox, "set/b.ipc", |text| format!("P JOB b\n{text}"));
    assert!(said(&check(&sandbox, 1)).contains(&"error short".to_owned()));
    sandbox.write("set/b.ipc", "(netlist (net A))\n");
    assert!(said(&check(&sandbox, 1)).contains(&"error unused-file".to_owned()));
}

#[test]
fn a_lost_drill_file_rejects_the_build() {
    let mut board = stitched();
    board.netlist.clear();
    board.drills.clear();
    board.sandbox().run("build set --only fab").exits(1).says("there is no drill file");
}

#[test]
fn a_netlists_point_beside_its_large_pad_is_put_on_it() {
    let mut board = stitched();
    board.pour(TOP, &[(8.0, 1.0), (12.0, 1.0), (12.0, 4.0), (8.0, 4.0)]).flash("b.gts", "R,4X3", (10.0, 2.5));
    // It stands on the track of A.
    board.netlist += "327SHIELD           U1    -2          A01X+010000Y+005000X4000Y3000R000 S0\n";
    assert_eq!(board.check(0)["findings"][0]["kind"], "netlist-point");
    board.sandbox().run("build set --only fab").exits(0);
}

#[test]
fn painted_pads_and_openings_over_a_pour_are_pads() {
    let mut board = stitched();
    board.netlist.clear();
    for y in [1.6, 1.8, 2.0, 2.2, 2.4] {
        board.track(TOP, 0.25, &[(4.5, y), (5.5, y)]);
    }
    board.flash("b.gts", "R,1.4X1.2", (5.0, 2.0)).track(TOP, 0.2, &[(5.0, 2.0), (12.0, 2.0)]);
    board.pour(TOP, &[(11.0, 1.0), (18.0, 1.0), (18.0, 4.0), (11.0, 4.0)]).flash("b.gts", "R,1X1", (15.0, 2.0));
    let sandbox = board.sandbox();
    sandbox.run("build set --only fab").exits(0);
    // In tenths of a mil: 5, 15 and 2 mm.
    let netlist = sandbox.read("out/fab/set.d356");
    let net_at = |place: &str| netlist.lines().find(|line| line.contains(place)).map(|line| line[3..17].to_owned());
    assert!(net_at("X+001969Y+000787").is_some(), "{netlist}");
    assert_eq!(net_at("X+001969Y+000787"), net_at("X+005906Y+000787"));
}

#[test]
fn init_writes_the_layer_map_which_check_and_build_obey() {
    let mut board = stitched();
    add_plane(&mut board, "b.gnd");
    add_plane(&mut board, "b.pwr");
    let files = board.sandbox().files("set");
    let members: Vec<(&str, &[u8])> = files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect();
    let sandbox = Sandbox::with("b.zip", zipped(&members));
    sandbox.run("init b.zip").exits(0);
    assert!(sandbox.read("fabgen.toml").contains("\n\"b.gtl\" = \"copper-1\""));
    sandbox.run("check b.zip").exits(0).says("do not tell the order");
    let swap = |text: String| {
        text.replace("# \"b.gnd\" = \"copper-2\"", "\"b.gnd\" = \"copper-3\"")
            .replace("# \"b.pwr\" = \"copper-3\"", "\"b.pwr\" = \"copper-2\"")
    };
    edit(&sandbox, "fabgen.toml", swap);
    for command in ["check", "info"] {
        let result = sandbox.run(&format!("{command} b.zip --json")).exits(0).json();
        assert_eq!(uses(&result, "copper"), [TOP, "b.pwr", "b.gnd", BOTTOM]);
    }
}

#[test]
fn a_set_converts_and_its_package_is_a_design_too() {
    let sandbox = stitched().sandbox();
    sandbox.run("build set").exits(0);
    sandbox.run("convert set b.xml").exits(0);
    sandbox.run("convert set b.cad").exits(0);
    for input in ["set", "out", "out/set-fab.zip", "b.xml", "b.cad"] {
        let info = sandbox.run(&format!("info {input} --json")).exits(0).json();
        assert_eq!([&info["nets"], &info["holes"], &info["copper_layers"]], [3, 11, 2], "{input}");
    }
}

#[test]
fn a_package_is_stale_once_any_file_of_its_set_changes() {
    let sandbox = stitched().sandbox();
    sandbox.run("build set --only fab").exits(0);
    sandbox.run("status out").exits(0);
    edit(&sandbox, "set/b.gts", |text| text.replace("1.1X1.1", "1.2X1.2"));
    sandbox.run("status out --input set").exits(1).says("b.gts has changed");
}

#[test]
fn the_job_file_gives_name_and_stack_up() {
    let sandbox = stitched().sandbox();
    let copper = r#"{"Type": "Copper", "Thickness": 0.07}"#;
    let stack = format!(r#"[{copper}, {{"Type": "Dielectric", "Thickness": 0.86, "Material": "FR4"}}, {copper}]"#);
    let specs =
        r#"{"ProjectId": {"Name": "amp", "Revision": "C"}, "BoardThickness": 1.0, "ImpedanceControlled": true}"#;
    sandbox.write("set/b.gbrjob", format!(r#"{{"GeneralSpecs": {specs}, "MaterialStackup": {stack}}}"#));
    sandbox.run("build set --only fab").exits(0);
    let job = sandbox.json("out/fab/amp.gbrjob");
    assert_eq!(job["MaterialStackup"][2]["Thickness"], 0.07);
    assert_eq!(
        (&job["GeneralSpecs"]["ProjectId"]["Revision"], &job["GeneralSpecs"]["ImpedanceControlled"]),
        (&"C".into(), &true.into())
    );
}
