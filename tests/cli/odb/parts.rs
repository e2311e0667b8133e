//! Components, pins and nets.

use super::{Job, columns, fab_file, job};

const TOP: &str = "layers/comp_+_top/components";
const BOTTOM: &str = "layers/comp_+_bot/components";

fn placement(job: &Job) -> Vec<String> {
    columns(&job.plotted(), "out/assembly/placement.csv", "ref x_mm y_mm rotation_deg side")
}

fn bom(job: &Job, names: &str) -> Vec<String> {
    columns(&job.plotted(), "out/assembly/bom.csv", names)
}

#[test]
fn a_part_on_the_bottom_gets_one_angle_however_the_tool_states_it() {
    // Seen from the top, pin 1 of R2 has gone from the left to the top: a quarter turn clockwise.
    let wanted = ["R1 10 10 0 top", "R2 20 10 -90 bottom"];
    assert_eq!(placement(&job()), wanted);
    // KiCad's flag, with the package stored as it lies.
    assert_eq!(placement(&job().replacing(BOTTOM, "90 N R2", "90 M R2")), wanted);
    // A tool that mirrors before it turns.
    assert_eq!(placement(&job().replacing(BOTTOM, "90 N R2", "270 M R2")), wanted);
}

#[test]
fn a_part_on_top_turns_clockwise() {
    assert_eq!(placement(&job().replacing(TOP, "10 10 0 N R1", "10 10 30 N R1"))[0], "R1 10 10 -30 top");
}

#[test]
fn attributes_say_what_is_not_fitted() {
    assert_eq!(placement(&job().replacing(BOTTOM, ";0=1", ";0=1,2")), ["R1 10 10 0 top"]);
}

#[test]
fn part_numbers_come_from_properties_valors_lines_and_the_bom() {
    let lines = "CPN 100-1\nVND Other\nMPN 0 N X-1\nVND Yageo\nMPN 1 Y RC0805 10K\nVND Third\nMPN 0 N X-3\n";
    let file = "RD_CPN\nREF R1\nCPN 100-1\nNO_POP 0\nREF R2\nCPN 100-2\nLNFILE 3 x\nNO_POP 0\nRD_CPN_END\n\
                CPN_MPN\nCPN 100-2\nMPN A\nVND First\nCHS 0\nCPN 100-2\nMPN CRCW22K\nVND Vishay\nCHS 1\nCPN_MPN_END\n";
    let job = job().adding(TOP, lines).with("boms/main/bom", file);
    assert_eq!(
        bom(&job, "refs value part_number manufacturer mpn"),
        ["R1 10k 100-1 Yageo RC0805 10K", "R2 22k 100-2 Vishay CRCW22K"]
    );
    assert_eq!(bom(&job.clone().replacing("boms/main/bom", "CHS", "QLF"), "manufacturer mpn")[1], "First A");
    assert_eq!(placement(&job.replacing("boms/main/bom", "x\nNO_POP 0", "x\nNO_POP 1")).len(), 1);
}

#[test]
fn parts_known_only_by_their_footprint_share_no_line_of_the_bom() {
    let job = job().replacing(TOP, "RES-1 ;0=1,1=0.6\nPRP VALUE '10k'", "R0805 ;0=1").replacing(
        BOTTOM,
        "RES-2 ;0=1\nPRP VALUE '22k'",
        "R0805 ;0=1",
    );
    assert_eq!(bom(&job, "refs quantity"), ["R1 1", "R2 1"]);
    job.saved().run("build job -o out").exits(0).says("neither value nor part number for 2 parts");
}

#[test]
fn altium_gives_the_value_as_the_parts_name_and_the_reference_with_each_pin() {
    let job = job().replacing("eda/data", "by hand", "Altium Designer").replacing(
        TOP,
        "RES-1 ;0=1,1=0.6\nPRP VALUE '10k'",
        "4k7_1%",
    );
    let job = job.replacing(TOP, "N 2 0 2", "N 2 0 R1-2");
    assert_eq!(bom(&job, "refs value")[0], "R1 4k7 1%");
    assert!(fab_file(&job.plotted(), "copper-1.gbr").contains("%TO.P,R1,2*%"));
}

#[test]
fn a_short_or_an_open_in_the_job_is_rejected() {
    job().adding("top", "L 9 10 11 10 2 P 0\n").saved().run("build job -o out").exits(1).says("error[short]");
    job()
        .replacing("bot", "L 15 10 20 11", "L 15 10 18 11")
        .saved()
        .run("build job -o out")
        .exits(1)
        .says("error[unrouted]");
}

#[test]
fn pads_find_their_pins_by_place_where_no_features_are_linked() {
    let mut job = job();
    let data = job.0.get_mut("steps/pcb/eda/data").unwrap();
    *data = data.split_inclusive('\n').filter(|line| !line.starts_with("FID")).collect();
    let sandbox = job.saved();
    sandbox.run("build job -o out").exits(0).says("3 nets compared");
    assert!(fab_file(&sandbox, "copper-2.gbr").contains("%TO.P,R2,1*%"));
}

#[test]
fn the_netlist_alone_gives_nets_and_test_points() {
    let points =
        "H optimize n staggered n\n$0 A\n$1 B\n0 0 9 10 T 1 1.2 e e\n1 0.002 11 10 T e e t\n1 0.15 15 10 B m c v\n";
    let bare = job().without("eda").without("components").with("netlists/cadnet/netlist", points);
    let sandbox = bare.saved();
    sandbox.run("build job -o out").exits(0).says("2 nets compared");
    assert!(columns(&sandbox, "out/test/probes.csv", "net x_mm").contains(&"B 11".to_owned()));
    bare.adding("top", "L 9 10 11 10 2 P 0\n").saved().run("build job -o out").exits(1).says("error[short]");
    job().with("netlists/cadnet/netlist", points).saved().run("info job").says("disagree on the net of R1 pad 1");
}

#[test]
fn a_fiducial_is_known_by_its_attribute() {
    let job =
        job().adding("top", "$7 r1000\n@0 .pad_usage\nP 3 3 7 P 0 0;0=2\n").adding("smt", "$7 r2000\nP 3 3 7 P 0 0\n");
    assert!(fab_file(&job.plotted(), "copper-1.gbr").contains("FiducialPad,Global"));
}

#[test]
fn a_strap_whose_pads_meet_is_a_tie_and_needs_no_paste() {
    let job = job()
        .replacing("top", "P 11 10 0 P 0 0", "P 10.3 10 3 P 0 0")
        .replacing("top", "$1 r600", "$3 rect2000x600\n$1 r600")
        .with("spt", "");
    job.saved().run("build job -o out").exits(1).says("error[short]");
    let strap = job.replacing("eda/data", "PKG R0805", "PKG JOIN0805").replacing(TOP, " R1 ", " ST1 ").saved();
    let run = strap.run("build job -o out").exits(0);
    assert!(!run.stderr.contains("missing-paste"), "{}", run.stderr);
    // With a via in its pad, which is drawn first.
    strap.write("job/steps/pcb/layers/top/features", "$0 r600\n$1 rect1000x1200\n$2 rect2000x600\nP 10.3 10 0 P 0 0\nP 9 10 1 P 0 0\nP 10.3 10 2 P 0 0\nL 10.3 10 10.3 10 0 P 0\n");
    strap.write(
        "job/steps/pcb/layers/bot/features",
        strap.read("job/steps/pcb/layers/bot/features").replace("15 10", "10.3 10"),
    );
    strap.write("job/steps/pcb/layers/drill/features", "$0 r300\nP 10.3 10 0 P 0 0\n");
    let data = strap.read("job/steps/pcb/eda/data");
    let data =
        data.replace("FID C 0 2", "FID C 0 x").replace("FID C 0 1", "FID C 0 2").replace("FID C 0 0", "FID C 0 1");
    strap.write("job/steps/pcb/eda/data", data.replace("FID C 0 x", "FID C 0 0"));
    strap.run("build job -o out --replace --verbose").exits(0).says("net-tie");
}

#[test]
fn kicads_outline_of_a_package_does_not_move_its_middle() {
    let job = job().adding("misc/info", "SAVE_APP=KiCad EDA 9.0.8\n").replacing(
        "eda/data",
        "RC -1.6 -0.7 3.2 1.4",
        "RC -1.6 -0.7 3.2 5",
    );
    assert_eq!(columns(&job.plotted(), "out/assembly/placement.csv", "center_x_mm center_y_mm")[0], "10 10");
}

#[test]
fn paste_is_made_where_the_mask_opens_on_each_of_two_slanted_lands() {
    // Each opening is 0.85 mm from its land's middle. The first is only 0.72 mm from the other land's.
    let lands = "$0 oval2400x500\nP 10 10 0 P 0 8 315\nP 11 10 0 P 0 8 315\n";
    let job = job()
        .with("top", lands)
        .with("smt", "$0 r400\nP 10.6 10.6 0 P 0 0\nP 11.6 10.6 0 P 0 0\n")
        .with("spt", "")
        .with("spb", "")
        .replacing("eda/data", "FID C 0 2\n", "")
        .replacing("eda/data", "FID C 0 3\n", "")
        .replacing("layers/comp_+_top/components", "TOP 0 9 10", "TOP 0 10 10");
    let sandbox = job.saved();
    sandbox.run("build job -o out --only assembly --no-check").exits(0);
    let stencil = sandbox.read("out/assembly/divider-stencil-top.gbr");
    assert!(stencil.contains("C,0.4"), "{stencil}");
    assert!(stencil.contains("X10600000Y10600000D03") && stencil.contains("X11600000Y10600000D03"), "{stencil}");
    // Each pin is named by its net, its land and its opening.
    sandbox.run("convert job b.xml").exits(0);
    let named = |pin: &str| sandbox.read("b.xml").matches(&format!("componentRef=\"R1\" pin=\"{pin}\"")).count();
    assert_eq!([named("1"), named("2")], [3, 3]);
}
