//! Formats, places, doubles and spans of the drill files.

use super::*;

fn holes(sandbox: &Sandbox) -> u64 {
    sandbox.run("info set --json").exits(0).json()["holes"].as_u64().unwrap()
}

/// The eleven vias, each as `spell` writes its place.
fn drill_file(header: &str, spell: impl Fn(f64, f64) -> String) -> String {
    let places = VIAS.into_iter().chain([(9.0, 7.0), (13.0, 7.0)]);
    format!("M48\n{header}\n%\nT1\n{}M30\n", places.map(|(x, y)| spell(x, y) + "\n").collect::<String>())
}

#[test]
fn drills_with_another_origin_and_no_format_are_put_on_their_pads() {
    let sandbox = stitched().sandbox();
    let spell = |x: f64, y: f64| format!("X{:.0}Y{:.0}", (x + 120.0) * 1e4, (y + 80.0) * 1e4);
    sandbox.write("set/b-PTH.drl", drill_file("METRIC\nT1C0.3", spell));
    sandbox.write("set/b-NPTH.drl", format!("M48\nMETRIC\nT1C2.\n%\nT1\n{}\nM30\n", spell(10.0, 2.0)));
    assert_eq!(said(&check(&sandbox, 0)), ["warning origin"; 2]);
    sandbox.run("build set --only fab").exits(0);
    assert!(sandbox.read("out/fab/set-NPTH.drl").contains("X10.0Y2.0\n"));
}

#[test]
fn drills_that_are_slightly_off_are_not_moved_unasked() {
    let mut board = stitched();
    board.netlist.clear();
    let sandbox = board.sandbox();
    sandbox.write("set/b-PTH.drl", drill_file("METRIC\nT1C0.3", |x, y| format!("X{:.3}Y{y:.3}", x + 0.1)));
    sandbox.run("build set --only fab").exits(1).says("shift = [X, Y]");
    sandbox.write("set/fabgen.toml", "[input.files]\n'b-PTH.drl' = { shift = ['-0.1mm', '0mm'] }");
    sandbox.run("build set --only fab").exits(0);
}

#[test]
fn digits_that_count_from_the_left_may_be_any_number() {
    let sandbox = stitched().sandbox();
    let inches = |mm: f64| format!("{:07.0}", mm / 25.4 * 1e5).trim_end_matches('0').to_owned();
    sandbox.write("set/b-PTH.drl", drill_file("INCH,LZ\nT1C0.0118", |x, y| format!("X{}Y{}", inches(x), inches(y))));
    assert_eq!(said(&check(&sandbox, 0)), [""; 0]);
}

#[test]
fn a_hole_that_is_given_twice_is_one() {
    let sandbox = stitched().sandbox();
    sandbox.write("set/vias.drl", drill_file("METRIC\nT1C0.3", |x, y| format!("X{:.3}Y{y:.3}", x + 0.008)));
    assert_eq!(holes(&sandbox), 11);
}

#[test]
fn a_rout_around_the_board_is_no_slot_and_one_from_the_middle_is() {
    let sandbox = stitched().sandbox();
    let outline = "G00X0.Y0.\nM15\nG01X20.\nY20.\nX0.\nY0.\nM16\n";
    sandbox.write(
        "set/b-NPTH.drl",
        format!("M48\nMETRIC\nT1C1.\n%\nT1\n{outline}G00X10.Y2.\nM15\nG01X9.\nX11.\nM16\nM30\n"),
    );
    assert_eq!(holes(&sandbox), 12);
    sandbox.run("build set --only fab").exits(0);
    assert!(sandbox.read("out/fab/set-NPTH.drl").contains("X9.0Y2.0G85X11.0Y2.0"));
}

#[test]
fn a_tool_without_a_size_takes_it_from_the_netlist_or_the_map() {
    let mut board = stitched();
    let sizeless = drill_file("METRIC", |x, y| format!("X{x:.3}Y{y:.3}"));
    let sandbox = board.sandbox();
    sandbox.write("set/b-PTH.drl", &sizeless);
    assert_eq!(said(&check(&sandbox, 0)), [""; 0]);
    board.netlist.clear();
    let sandbox = board.sandbox();
    sandbox.write("set/b-PTH.drl", &sizeless);
    sandbox.run("check set").exits(2).says("b-PTH.drl:5").says("tools = { T1");
    sandbox.write("set/fabgen.toml", "[input.files]\n'b-PTH.drl' = { tools = { T1 = '0.3mm' } }");
    sandbox.run("build set --only fab").exits(0);
    assert!(sandbox.read("out/fab/set-PTH.drl").contains("C0.3"));
}

#[test]
fn blind_vias_take_their_span_from_altiums_report_and_never_go_through_unasked() {
    let mut board = stitched();
    add_plane(&mut board, "b.g1");
    add_plane(&mut board, "b.g2");
    for at in [(6.0, 2.0), (8.5, 2.5), (12.0, 3.0)] {
        board.flash(TOP, "C,0.5", at).flash("b.g1", "C,0.5", at).hole("b.tx1", 0.2, at);
    }
    let sandbox = board.sandbox();
    assert!(said(&check(&sandbox, 1)).contains(&"error drill-span".to_owned()));
    sandbox.write("set/b.LDP", "LayersSetName=Top_Mid|DrillFile=b.tx1|DrillLayers=gtl,g1\r\n");
    let result = check(&sandbox, 0);
    assert!(result["files"].to_string().contains("from layer 1 to 2"));
}
