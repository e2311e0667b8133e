//! Panels, and jobs with several steps.

use super::{Job, assert_among, columns, fab_file, job, layer, places, rectangle};

fn step(name: &str, header: &str) -> impl Fn(Job) -> Job {
    move |job| {
        job.adding("matrix/matrix", &format!("STEP {{\nCOL=9\nNAME={name}\n}}\n"))
            .with(&format!("steps/{name}/stephdr"), header)
    }
}

fn repeat(keys: &str) -> String {
    format!("STEP-REPEAT\n{{\n{}\n}}\n", keys.replace(' ', "\n"))
}

fn panel(keys: &str) -> Job {
    step("array", &repeat(keys))(job()).with("steps/array/profile", &rectangle([0.0, 0.0, 100.0, 100.0]))
}

#[test]
fn copies_stand_on_their_datum_and_turn_clockwise_about_it() {
    let job =
        panel("NAME=PCB X=10 Y=50 DX=25 DY=35 NX=2 NY=2 ANGLE=90 MIRROR=NO").with("stephdr", "X_DATUM=5\nY_DATUM=2\n");
    // The via is 10 to the right of the datum and 8 above it.
    let holes = places(&job.plotted(), "-PTH.drl");
    assert_eq!(holes.len(), 4);
    assert_among(&holes, &[(18.0, 40.0), (43.0, 40.0), (18.0, 75.0), (43.0, 75.0)]);
}

#[test]
fn a_flipped_copy_has_its_parts_on_the_other_side() {
    let sandbox = panel("NAME=PCB X=40 Y=10 FLIP=YES").plotted();
    let rows = columns(&sandbox, "out/assembly/placement.csv", "ref x_mm y_mm side");
    assert_eq!(rows, ["R1 30 20 bottom", "R2 20 20 top"]);
}

#[test]
fn a_mirror_image_is_refused() {
    panel("NAME=PCB X=40 Y=10 MIRROR=YES")
        .saved()
        .run("build job")
        .exits(2)
        .says("array/stephdr:2")
        .says("step = \"pcb\"");
}

#[test]
fn a_panels_negative_plane_does_not_cover_its_boards() {
    let rows = layer(12, "POWER_GROUND", "GND", "POLARITY=NEGATIVE") + &layer(14, "SIGNAL", "IN2", "");
    let job = panel("NAME=PCB X=10 Y=10")
        .adding("matrix/matrix", &rows)
        .with("gnd", "$0 r1500\nP 15 10 0 P 0 0\n")
        .with("steps/array/layers/gnd/features", "$0 r3000\nP 5 5 0 P 0 0\n");
    let sandbox = job.plotted();
    // Once as the frame's window, and once as the board's own plane.
    assert!(places(&sandbox, "copper-2.gbr").iter().filter(|&&place| place == (40.0, 30.0)).count() >= 2);
    assert!(!fab_file(&sandbox, "copper-2.gbr").contains("%TO.N,MID"));
}

#[test]
fn the_evident_step_is_taken_and_otherwise_all_are_listed() {
    let stages = step("orig", "")(job());
    stages.saved().run("info job").exits(0).says("step pcb is built, and not orig");
    let mut twins = step("other", "")(job());
    let copies = job()
        .0
        .into_iter()
        .filter_map(|(path, text)| Some((format!("steps/other/{}", path.strip_prefix("steps/pcb/")?), text)));
    twins.0.extend(copies);
    let sandbox = twins.saved();
    sandbox.run("info job").exits(2).says("pcb, other").says("step = \"pcb\"");
    sandbox.write("job/fabgen.toml", "[input]\nstep = \"OTHER\"");
    sandbox.run("info job").exits(0);
    sandbox.write("job/fabgen.toml", "[input]\nstep = \"third\"");
    sandbox.run("info job").exits(2).says("its steps are pcb, other");
}

#[test]
fn a_cycle_of_steps_and_too_many_copies_are_refused_with_their_line() {
    let cycle = panel("NAME=PCB X=0 Y=0").adding("stephdr", &repeat("NAME=ARRAY"));
    cycle.saved().run("build job").exits(2).says("pcb/stephdr:4: the steps make a cycle: pcb holds array holds pcb");
    panel("NAME=PCB NX=4000000000 NY=4000000000")
        .saved()
        .run("build job")
        .exits(2)
        .says("array/stephdr:2")
        .says("1 to 10000");
    panel("NAME=NONE").saved().run("build job").exits(2).says("array/stephdr:3: the matrix has no step none");
}

#[test]
fn a_boards_router_path_is_cut_out_of_its_panel() {
    let job = panel("NAME=PCB X=10 Y=10").adding("matrix/matrix", &layer(60, "ROUT", "MILL", ""));
    let corners = places(&job.with("mill", "$0 r2000\nL 2 -1 12 -1 0 P 0\n").plotted(), "profile.gbr");
    assert_among(&corners, &[(12.0, 10.0), (22.0, 8.0), (100.0, 100.0)]);
}
