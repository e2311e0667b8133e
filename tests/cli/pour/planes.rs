//! Planes that the settings declare, and planes of a design that has no zones.

use super::*;
use crate::harness::example;

#[test]
fn a_declared_plane_is_poured_by_the_settings() {
    let sandbox = sandbox(&[anchor(), part("R1", (10.0, 10.0), 2, ROUND)]);
    sandbox
        .write("fabgen.toml", "[pour]\nclearance = \"0.7mm\"\n[[pour.planes]]\nnet = \"GND\"\nlayers = [\"bottom\"]");
    sandbox.run("build b.kicad_pcb -o out --only fab").exits(0);
    Plane::read(&sandbox, 2, "GND").is_away(10.0, 10.0, 1.7);
    assert!(Plane::read(&sandbox, 1, "GND").0.is_empty());
}

#[test]
fn a_declared_plane_must_name_a_net_and_a_layer_of_the_design() {
    let sandbox = sandbox(&[anchor()]);
    sandbox.write("fabgen.toml", "[[pour.planes]]\nnet = \"GNDD\"\nlayers = [\"top\"]");
    sandbox.run("build b.kicad_pcb -o out").exits(2).says("did you mean GND?");
    sandbox.write("fabgen.toml", "[[pour.planes]]\nnet = \"GND\"\nlayers = [\"In1.Cu\"]");
    sandbox.run("build b.kicad_pcb -o out").exits(2).says("F.Cu, B.Cu");
}

#[test]
fn the_planes_of_an_ipc_2581_design_are_poured_afresh_and_pass_the_proof() {
    let sandbox = Sandbox::with("sensor.xml", example("sensor.xml"));
    let area = |clearance: &str| {
        sandbox.write("fabgen.toml", format!("[pour]\nclearance = \"{clearance}\""));
        sandbox.run("build sensor.xml -o out --only fab --pour fresh").exits(0).says("poured by the [pour] settings");
        Plane::read(&sandbox, 2, "GND").edges().map(|(a, b)| (a.0 * b.1 - a.1 * b.0) / 2.0).sum::<f64>().abs()
    };
    let (tight, wide) = (area("0.2mm"), area("0.5mm"));
    assert!(tight > wide + 1.0 && wide > 1_000.0, "{tight} {wide}");
}
