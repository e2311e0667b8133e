//! One origin, and one direction of Y, in every file.

use super::{FAB, build, flashed, footprint};
use crate::assembly::numbers;
use crate::harness::{Sandbox, operations};
use crate::pour::{board, sandbox, track};

/// Builds a header whose pin 1 is at KiCad's (5.08, 12.38), and finds that pin at `place` in every file.
#[track_caller]
fn assert_pin_is_at(origin: &str, place: [f64; 2]) {
    let pins = r#"(attr through_hole)
        (pad "1" thru_hole circle (at 0 0) (size 1.7 1.7) (drill 1) (layers "*.Cu" "*.Mask") (net 1))
        (pad "2" thru_hole circle (at 8 0) (size 1.7 1.7) (drill 1) (layers "*.Cu" "*.Mask") (net 1))"#;
    let text = board(&[footprint("J1", "F.Cu", "5.08 12.38", pins), track(1, (5.08, 12.38), (13.08, 12.38))]);
    let sandbox = Sandbox::with("b.kicad_pcb", text.replace("(setup)", "(setup (aux_axis_origin 20 30))"));
    sandbox.write("fabgen.toml", format!("origin = '{origin}'\n[fixture]\npin = ['J1.1']"));
    build(&sandbox, "");
    let [x, y] = place;
    for plot in ["copper-1", "copper-2", "mask-top"] {
        assert_eq!(flashed(&sandbox, plot)[0].at, (x, y), "{plot}");
    }
    assert!(sandbox.read("out/fab/b-PTH.drl").contains(&format!("\nX{x}Y{y}\n")));
    let [across, up] = place.map(|length| (length / 0.00254).round());
    assert!(sandbox.read("out/fab/b.d356").contains(&format!("J1    -1    D0394PA00X{across:+07}Y{up:+07}")));
    for table in ["assembly/placement.csv", "test/probes.csv"] {
        assert_eq!(numbers(&sandbox.rows(&format!("out/{table}"))[0], ["x_mm", "y_mm"]), place, "{table}");
    }
}

#[test]
fn every_file_counts_from_the_auxiliary_origin() {
    assert_pin_is_at("auxiliary", [-14.92, 17.62]);
}

#[test]
fn a_negative_y_keeps_its_sign_until_one_setting_moves_every_file() {
    assert_pin_is_at("design", [5.08, -12.38]);
    assert_pin_is_at("lower-left", [5.08, 7.62]);
}

#[test]
fn an_arc_that_kicad_shows_clockwise_is_plotted_clockwise() {
    // From east of (10, 10) to south of it, as the screen shows them.
    let arc = r#"(arc (start 15 10) (mid 13 14) (end 10 15) (width 0.2) (layer "F.Cu") (net 1))"#;
    let sandbox = sandbox(&[arc.to_owned()]);
    build(&sandbox, FAB);
    let gerber = sandbox.read("out/fab/b-copper-1.gbr");
    let ends = [(15_000_000, -10_000_000, "D02*".into()), (10_000_000, -15_000_000, "I-5000000J0D01*".into())];
    assert!(operations(&gerber) == ends && gerber.contains("G02*") && !gerber.contains("G03*"), "{gerber}");
}
