//! Change files, written by the rules of the CHANGES section and by `fabgen diff`.

use super::edited;
use crate::harness::{Sandbox, example};

fn change_file(units: &str, changes: &str) -> String {
    format!(
        "$HEADER\nGENCAM: \"1\";\nUNITS: {units};\n$ENDHEADER\n$CHANGES\nUSEDIN: \"pcb\", \"full\", \"plain\";\n{changes}\n$ENDCHANGES\n"
    )
}

/// The example with the changes applied is the expected design.
#[track_caller]
fn makes(units: &str, changes: &str, expected: &str) {
    let sandbox = Sandbox::with("lamp.gcm", example("lamp.gcm"));
    sandbox.write("step.gcm", change_file(units, changes));
    sandbox.write("expected.gcm", expected);
    sandbox.run("convert lamp.gcm made.gcm --changes step.gcm").exits(0);
    sandbox.run("diff lamp.gcm made.gcm").exits(1);
    sandbox.run("diff expected.gcm made.gcm").exits(0);
}

#[test]
fn a_pair_of_statements_replaces_a_definition() {
    let change = "CHANGE: \"c\", PRIMITIVES, REPLACE, 0;\n LINEDESC: \"track\", 16.0;\n LINEDESC: \"track\", 10;\n COMMENT: \"thinner\";";
    makes("THOU", change, &edited("lamp.gcm", "\"track\", 16", "\"track\", 10"));
}

#[test]
fn a_moved_component_keeps_its_members() {
    let change = "CHANGE: \"c\", COMPONENTS, REPLACE;\n COMPONENT: \"H1\";\n COMPONENT: \"H1\", TOP, (700, 120);";
    makes("THOU", change, &edited("lamp.gcm", "(650, 120)", "(700, 120)"));
}

#[test]
fn a_new_name_is_carried_through_the_design() {
    let change = "CHANGE: \"a\", COMPONENTS, REPLACE; COMPONENT: \"R1\"; COMPONENT: \"R7\";\n\
                  CHANGE: \"b\", ROUTES, REPLACE; ROUTE: \"ANODE\"; ROUTE: \"LIGHT\";";
    makes("THOU", change, &example("lamp.gcm").replace("\"R1\"", "\"R7\"").replace("\"ANODE\"", "\"LIGHT\""));
}

#[test]
fn members_are_added_and_deleted_in_the_change_files_own_units() {
    let change = "CHANGE: \"a\", BOARDS, DELETE; HOLE: \"mount2\", TOOLING, \"hole125\", \"bare\", , , (3.048, 17.272);\n\
                  CHANGE: \"b\", BOARDS, ADD; HOLE: \"mount2\", TOOLING, \"hole125\", \"bare\", , , (2.54, 17.272);\n\
                  CHANGE: \"c\", ROUTES, DELETE; ROUTE: \"VIN\"; VIA: \"via1\", \"via-cleared\", , AVAILABLE, (8.89, 8.89);";
    let expected = edited("lamp.gcm", "(120, 680)", "(100, 680)")
        .replace("VIA: \"via1\", \"via-cleared\", , AVAILABLE, (350, 350);", "");
    makes("MM", change, &expected);
}

#[test]
fn a_change_that_does_not_fit_is_refused_with_its_line() {
    let misfits = [
        ("PRIMITIVES, REPLACE;\n LINEDESC: \"track\", 12;\n LINEDESC: \"track\", 10;", "not as this change expects"),
        ("COMPONENTS, DELETE;\n COMPONENT: \"R9\";", "is not there"),
        ("PRIMITIVES, ADD;\n CIRCLE: \"hole16\", 18;", "already"),
        ("ROUTES, ADD;\n VIA: \"v\", \"via-cleared\", , , (1, 1);", "without saying to what"),
    ];
    for (change, message) in misfits {
        let sandbox = Sandbox::with("lamp.gcm", example("lamp.gcm"));
        sandbox.write("step.gcm", change_file("THOU", &format!("CHANGE: \"c\", {change}")));
        sandbox.run("build lamp.gcm -o out --changes step.gcm").exits(2).says("step.gcm:8:").says(message);
        sandbox.run("info step.gcm").exits(2).says("--changes");
    }
}

#[test]
fn diff_speaks_of_a_gencam_files_own_statements() {
    let sandbox = Sandbox::with("old.gcm", example("lamp.gcm"));
    sandbox.write("new.gcm", edited("lamp.gcm", "1.5E3", "2.2E3"));
    sandbox.run("diff old.gcm new.gcm --changes step.gcm").exits(1);
    let step = sandbox.read("step.gcm");
    assert_eq!(step.matches("CHANGE:").count(), 1, "{step}");
    assert!(step.contains("DEVICES, REPLACE") && step.contains("VALUE: 2.2E3, OHM;"), "{step}");
}

#[test]
fn the_old_design_and_its_changes_make_the_new_across_formats_and_units() {
    for (old, new) in [("lamp.gcm", "sensor.xml"), ("sensor.xml", "lamp.igs"), ("lamp.igs", "lamp.gcm")] {
        let sandbox = Sandbox::with(old, example(old));
        sandbox.write(new, example(new));
        sandbox.run(&format!("diff {old} {new} --changes step.gcm")).exits(1);
        sandbox.run(&format!("convert {old} made.gcm --changes step.gcm")).exits(0);
        sandbox.run(&format!("diff {new} made.gcm")).exits(0);
    }
}

#[test]
fn changes_also_fit_the_copy_that_has_a_fixture() {
    let sandbox = Sandbox::with("old.xml", example("sensor.xml"));
    sandbox.write("new.igs", example("lamp.igs"));
    sandbox.run("convert old.xml old.gcm").exits(0);
    sandbox.run("diff old.xml new.igs --changes step.gcm").exits(1);
    sandbox.run("convert old.gcm made.gcm --changes step.gcm").exits(0);
    sandbox.run("diff new.igs made.gcm").exits(0);
}
