//! KiKit's fields, each for the machine that it names. The expected values follow KiKit's `fab/common.py`.

use super::board::{Part, sandbox};
use super::{build, column, is_near, numbers};

const MACHINES: &str = "--machine jlcpcb --machine pcbway --machine neoden-yy1";
const PCBWAY: &str = "out/assembly/pcbway/PCBWay_positions.csv";

#[test]
fn an_ignored_part_is_left_out_for_its_machine_alone() {
    let chip =
        |number: u8| Part::chip(&format!("R{number}"), &format!("{number}k"), (10.0 * f64::from(number + 1), 30.0));
    let sandbox = sandbox(&[
        chip(1).with("JLCPCB_IGNORE", "no"),
        chip(2).with("PCBWAY_IGNORE", "1"),
        chip(3).with("YY1_IGNORE", "x"),
        chip(4).with("JLCPCB_IGNORE", ""),
    ]);
    let run = sandbox.run(&format!("build b.kicad_pcb --only fab,assembly --verbose {MACHINES}")).exits(0);
    let run =
        run.says("note[not-placed]: jlcpcb neither places nor buys the parts with the field \"JLCPCB_IGNORE\": R1\n");
    assert!(!run.stderr.contains("warning[not-placed]"), "{}", run.stderr);
    for (file, expected) in [
        ("jlcpcb/b-cpl.csv", "R2 R3 R4"),
        ("jlcpcb/b-bom.csv", "R2 R3 R4"),
        ("pcbway/PCBWay_positions.csv", "R1 R3 R4"),
        ("pcbway/PCBWay_bom.csv", "R1 R3 R4"),
        ("neoden-yy1/b-top.csv", "R1 R2 R4"),
        ("bom.csv", "R1 R2 R3 R4"),
    ] {
        let text = sandbox.read(&format!("out/assembly/{file}"));
        let listed: Vec<&str> = ["R1", "R2", "R3", "R4"].into_iter().filter(|name| text.contains(name)).collect();
        assert_eq!(listed.join(" "), expected, "{file}");
    }
}

#[test]
fn a_correction_moves_and_turns_the_part_for_its_machine_alone() {
    let part = |name: &str, is_bottom: bool| {
        let part = Part::lopsided(name, (30.0, 30.0)).turned(90.0, is_bottom);
        part.with("PCBWAY_CORRECTION", "1;2;30").with("YY1_CORRECTION", "3;4;45").with("FT Rotation Offset", "10")
    };
    let sandbox = sandbox(&[part("U1", false), part("U2", true)]);
    build(&sandbox, "", MACHINES).exits(0);
    // On either side, a quarter turn makes (x, y) with Y down into (y, x) with Y up, and the angles add up.
    for row in sandbox.rows(PCBWAY) {
        let [x, y, angle] = numbers(&row, ["pos_x", "pos_y", "rotation"]);
        assert!(is_near((x, y), (32.0, 31.0)) && angle == 120.0, "{row:?}");
    }
    // The YY1 counts from the board's corner at (10, 10), and on the bottom from its right edge at 70.
    for (side, cells) in [("top", ",24.00,23.00,135.00,"), ("bottom", ",36.00,23.00,135.00,")] {
        let text = sandbox.read(&format!("out/assembly/neoden-yy1/b-{side}.csv"));
        assert!(text.contains(cells), "{text}");
    }
    assert_eq!(column(&sandbox.rows("out/assembly/jlcpcb/b-cpl.csv"), "Rotation"), ["100.00"; 2]);
}
