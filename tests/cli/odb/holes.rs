//! Drill and rout layers.

use super::{Job, assert_among, fab_file, job, layer, places, rectangle};
use crate::harness::operations;

fn tool(number: u32, kind: &str, finished: f64, drilled: f64) -> String {
    format!(
        "TOOLS {{\nNUM={number}\nTYPE={kind}\nMIN_TOL=0\nMAX_TOL=0\nFINISH_SIZE={finished}\nDRILL_SIZE={drilled}\n}}\n"
    )
}

fn four_layers() -> Job {
    let rows = layer(12, "SIGNAL", "IN1", "") + &layer(14, "SIGNAL", "IN2", "");
    job().adding("matrix/matrix", &rows).with("in1", "").with("in2", "")
}

fn routed(features: &str) -> Job {
    job().adding("matrix/matrix", &layer(60, "ROUT", "MILL", "")).with("mill", features)
}

#[test]
fn plating_comes_from_the_feature_or_else_from_its_tool() {
    let features = "$1 r2000\n$2 r1000\nP 3 3 1 P 0 0 ;0=1\nP 3 17 2 P 2 0\nP 27 17 2 P 3 0\nP 27 3 1 P 0 0\n";
    let tools = [
        tool(1, "NON_PLATED", 2000.0, 2000.0),
        tool(2, "NON_PLATED", 1000.0, 1000.0),
        tool(3, "PLATED", 1000.0, 1000.0),
    ];
    let sandbox = job().adding("drill", features).with("layers/drill/tools", &tools.concat()).plotted();
    let unplated = places(&sandbox, "-NPTH.drl");
    assert_eq!(unplated.len(), 3);
    assert_among(&unplated, &[(3.0, 3.0), (3.0, 17.0), (27.0, 3.0)]);
    assert_among(&places(&sandbox, "-PTH.drl"), &[(27.0, 17.0)]);
}

#[test]
fn a_line_or_an_oval_is_a_slot() {
    let sandbox =
        job().adding("drill", "$1 r1000\n$2 oval3000x1000\nL 3 3 6 3 1 P 0;0=1\nP 25 5 2 P 0 1;0=1\n").plotted();
    let drills = fab_file(&sandbox, "-NPTH.drl");
    assert_eq!(operations(&drills).iter().filter(|(_, _, rest)| rest.starts_with("G85")).count(), 2, "{drills}");
    assert!(drills.contains("Y4.0") && drills.contains("Y6.0") && drills.contains("X6.0"), "{drills}");
}

#[test]
fn a_fabs_drill_allowance_is_taken_off() {
    let job = job()
        .adding("drill", "$1 r1150\nP 5 15 1 P 2 0;0=0\n")
        .with("layers/drill/tools", &tool(2, "PLATED", 1000.0, 1150.0));
    let sandbox = job.saved();
    sandbox.run("build job -o out --only fab --no-check").exits(0).says("allowance for plating (0.150 mm)");
    assert!(fab_file(&sandbox, "-PTH.drl").contains("C1.0"));
}

#[test]
fn a_hole_that_two_layers_have_is_drilled_once() {
    let job = job().adding("matrix/matrix", &layer(51, "DRILL", "TYPE_1B", "START_NAME=TOP END_NAME=BOT"));
    let figures = job.with("type_1b", "$0 r300\nP 15 10 0 P 0 0\n").saved().run("info job --json").json();
    assert_eq!(figures["holes"], 1);
}

#[test]
fn spans_and_back_drills_follow_the_matrix() {
    let rows = layer(51, "DRILL", "BLIND", "START_NAME=TOP END_NAME=IN1")
        + &layer(52, "DRILL", "BACK", "START_NAME=IN1 END_NAME=BOT ADD_TYPE=BACKDRILL");
    let job = four_layers()
        .adding("matrix/matrix", &rows)
        .with("blind", "$0 r100\nP 5 5 0 P 0 0\n")
        .with("back", "$0 r500\nP 15 10 0 P 0 0\n");
    let functions = |job: &Job| {
        let files = job.plotted().files("out/fab").into_iter().filter(|(name, _)| name.ends_with(".drl"));
        files.map(|(name, bytes)| name + &String::from_utf8(bytes).unwrap()).collect::<String>()
    };
    let all = functions(&job);
    assert!(all.contains("Plated,1,2,Blind") && all.contains("NonPlated,4,2"), "{all}");
    // Altium names the layer that must stay joined.
    let spared = functions(&job.replacing("eda/data", "by hand", "Altium Designer file"));
    assert!(spared.contains("NonPlated,4,3"), "{spared}");
}

#[test]
fn a_rout_that_repeats_the_profile_adds_nothing() {
    let plain = fab_file(&job().plotted(), "profile.gbr");
    let on_it = "$0 r0\nL 0 0 30 0 0 P 0\nL 30 0 30 20 0 P 0\nL 30 20 0 20 0 P 0\nL 0 20 0 0 0 P 0\n";
    let beside = "$0 r2000\nL -1 -1 31 -1 0 P 0\nL 31 -1 31 21 0 P 0\nL 31 21 -1 21 0 P 0\nL -1 21 -1 -1 0 P 0\n";
    for features in [on_it, beside] {
        let sandbox = routed(features).plotted();
        assert_eq!(fab_file(&sandbox, "profile.gbr"), plain);
        assert!(!sandbox.files("out/fab").keys().any(|name| name.contains("mill") || name.contains("NPTH")));
    }
    let sandbox = routed(on_it).without("pcb/profile").plotted();
    assert_among(&places(&sandbox, "profile.gbr"), &[(0.0, 0.0), (30.0, 20.0)]);
}

#[test]
fn a_rout_inside_the_board_is_a_cut_out_or_a_slot() {
    let window = "L 3 13 7 13 0 P 0\nL 7 13 7 17 0 P 0\nL 7 17 3 17 0 P 0\nL 3 17 3 13 0 P 0\n";
    let drawn = routed(&format!("$0 r100\n$1 r1000\n{window}L 22 3 27 3 1 P 0\n")).plotted();
    assert_among(&places(&drawn, "profile.gbr"), &[(3.0, 13.0), (7.0, 17.0)]);
    assert!(fab_file(&drawn, "-NPTH.drl").contains("G85"));
    // A router of 1 mm on that line takes half its width more, and the middle falls out.
    let milled = places(&routed(&format!("$0 r1000\n{window}")).plotted(), "profile.gbr");
    assert!(
        milled.iter().any(|&(x, _)| (x - 7.5).abs() < 2e-3) && !milled.iter().any(|&(x, _)| (x - 6.5).abs() < 0.1),
        "{milled:?}"
    );
}

#[test]
fn a_rout_with_a_depth_does_not_go_through() {
    let job = routed("$0 r1000\nL 22 3 27 3 0 P 0\n").with("layers/mill/attrlist", ".depth = 0.5\n");
    let sandbox = job.plotted();
    assert!(fab_file(&sandbox, "-notes.txt").contains("from the top: 0.500 mm deep"));
    assert!(!sandbox.files("out/fab").keys().any(|name| name.contains("NPTH")));
}

#[test]
fn a_pad_or_a_hole_with_a_depth_does_not_go_through_either() {
    for kind in ["ROUT", "DRILL"] {
        let job =
            job().adding("matrix/matrix", &layer(60, kind, "BORE", "")).with("bore", "$0 r3000\nP 25 5 0 P 0 0\n");
        let job = job.with("layers/bore/attrlist", ".depth = 0.5\n.drill_layer_direction = bottom2top\n");
        let sandbox = job.plotted();
        assert!(fab_file(&sandbox, "-notes.txt").contains("from the bottom: 0.500 mm deep"));
        assert_eq!(sandbox.run("info job --json").json()["holes"], 1);
        assert_eq!(
            job.with("misc/attrlist", ".board_thickness = 0.5").saved().run("info job --json").json()["holes"],
            2
        );
    }
}

#[test]
fn a_rout_is_plated_if_its_feature_or_its_tool_says_so() {
    let by_tool = routed("$0 r1000\nL 22 3 27 3 0 P 1\n").with("layers/mill/tools", &tool(1, "PLATED", 1000.0, 1000.0));
    assert!(fab_file(&by_tool.plotted(), "-PTH.drl").contains("G85"));
    let surface = format!("@0 .rout_plated\n{}", rectangle([3.0, 13.0, 7.0, 17.0]).replace("S P 0", "S P 0;0"));
    assert_among(&places(&routed(&surface).plotted(), "plated-cutouts.gbr"), &[(7.0, 17.0)]);
    let symbol = job().adding("drill", "$1 hole1000xnx0x0\nP 3 3 1 P 0 0\n");
    assert_eq!(places(&symbol.plotted(), "-NPTH.drl"), [(3.0, 3.0)]);
}

#[test]
fn a_rout_takes_a_notch_out_of_a_profile_that_is_only_a_box() {
    let sandbox = routed("$0 r100\nL 0 15 5 15 0 P 0\nL 5 15 5 20 0 P 0\nL 27 0 27 20 0 P 0\n").plotted();
    let corners = places(&sandbox, "profile.gbr");
    assert_among(&corners, &[(0.0, 15.0), (5.0, 15.0), (5.0, 20.0), (30.0, 20.0)]);
    assert!(!corners.contains(&(0.0, 20.0)));
    // A straight line may be a score.
    assert_among(&places(&sandbox, "mill.gbr"), &[(27.0, 0.0)]);
}

#[test]
fn a_negative_surface_of_the_profile_is_a_cut_out() {
    let job = job().adding("profile", &rectangle([3.0, 13.0, 7.0, 17.0]).replace("S P", "S N"));
    assert_among(&places(&job.plotted(), "profile.gbr"), &[(3.0, 13.0), (7.0, 17.0)]);
}

#[test]
fn kicads_edge_cuts_add_arcs_and_boards_but_lose_no_corner() {
    let edge_cuts = |job: Job, features: &str| {
        job.adding("matrix/matrix", &layer(60, "DOCUMENT", "EDGE.CUTS", "")).with("edge.cuts", features).plotted()
    };
    let frame = "$0 donut_rc30100x20100x100\nP 15 10 0 P 0 0\n";
    let chamfered = job().replacing("profile", "OS 30 20\n", "OS 28 20\nOS 30 18\n");
    let corners =
        places(&edge_cuts(chamfered, &format!("{frame}$1 donut_r10100x9900\nP 50 10 1 P 0 0\n")), "profile.gbr");
    assert_among(&corners, &[(28.0, 20.0), (30.0, 18.0), (55.0, 10.0)]);
    assert!(!corners.contains(&(30.0, 20.0)));

    let ring: String = (0..=72)
        .map(|step| f64::from(step * 5).to_radians())
        .map(|at| format!("OS {:.6} {:.6}\n", 5.0 + at.cos(), 5.0 + at.sin()))
        .collect();
    let pierced = job().replacing("profile", "SE", &format!("OB 6 5 H\n{ring}OE\nSE"));
    let corners = places(&edge_cuts(pierced, &format!("{frame}$1 donut_r2100x1900\nP 5 5 1 P 0 0\n")), "profile.gbr");
    assert_among(&corners, &[(6.0, 5.0)]);
    assert!(corners.len() < 12, "{corners:?}");
}
