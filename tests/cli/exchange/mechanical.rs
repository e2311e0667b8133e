use super::{changed, with_examples};
use crate::harness::{Run, Sandbox, example};

fn with_model(model: &str) -> Sandbox {
    let sandbox = with_examples(&["sensor.xml", "sensor.emp"]);
    sandbox.write("sensor.emn", model);
    sandbox
}

fn merged(sandbox: &Sandbox) -> Run {
    sandbox.run("convert sensor.xml copy.emn --mechanical sensor.emn").exits(0)
}

#[test]
fn heights_come_from_the_model_and_include_the_mounting_offset() {
    let sandbox = with_model(&changed("sensor.emn", "25.0 17.0 0.0", "25.0 17.0 0.5"));
    assert!(!merged(&sandbox).stderr.contains("mismatch"));
    let library = sandbox.read("copy.emp");
    assert!(library.contains("C0805_100nF MM 0.85\n") && library.contains("SOIC-8_MCU MM 2.25\n"), "{library}");
}

#[test]
fn each_disagreement_is_named() {
    for (from, to, said) in [
        ("25.0 17.0 0.0 0.0", "26.0 17.0 0.0 0.0", "U1 is 1.000 mm away"),
        ("14.0 25.0 0.0 0.0", "14.0 25.0 0.0 90.0", "U2 is turned by 90°"),
        ("210.0 TOP", "210.0 BOTTOM", "D1 is on the bottom there"),
        ("330 R3", "330 R9", "model lacks: R3"),
        ("330 R3", "330 R9", "only the mechanical model has: R9"),
        ("3.2 46.0 30.0", "2.7 46.0 30.0", "2.700 mm at (46.000, 30.000) is 3.200 mm"),
        ("3.2 46.0 30.0", "3.2 45.0 30.0", "model lacks: 3.200 mm at (46.000, 30.000)"),
        ("MCAD\n1.6", "MCAD\n2.4", "2.400 mm against 1.600 mm"),
        ("0 47.0  0.0   0.0", "0 25.0 -1.0 0.0\n0 47.0  0.0   0.0", "1.000 mm off at (25.000, -1.000)"),
        ("TOP 2.5", "TOP 1.5", "U1 is 1.750 mm high where 1.500 mm is allowed"),
        ("TOP 2.5", "TOP 0.0", "U1 is in a keep-out"),
        (
            ".NOTES",
            ".VIA_KEEPOUT MCAD\n0 10 22.6 0\n0 10.5 22.6 360\n.END_VIA_KEEPOUT\n.NOTES",
            "via keep-outs: (10.000, 22.600)",
        ),
    ] {
        merged(&with_model(&changed("sensor.emn", from, to))).says("warning[mechanical-mismatch]").says(said);
    }
}

#[test]
fn a_model_with_another_origin_is_moved_onto_the_design() {
    let moved = |line: &str| {
        let mut fields: Vec<String> = line.split_whitespace().map(str::to_owned).collect();
        let x = match fields.len() {
            4 | 7 => 1,
            6 => 0,
            _ => return line.to_owned(),
        };
        fields[x] = fields[x].parse::<f64>().map_or(fields[x].clone(), |x| (x + 100.0).to_string());
        fields.join(" ")
    };
    let model: Vec<String> = example("sensor.emn").lines().map(moved).collect();
    let run =
        merged(&with_model(&model.join("\n"))).says("moved by (-100.000, 0.000)").says("keep-out at (4.000, 4.000)");
    assert!(!run.stderr.contains("mismatch"), "{}", run.stderr);
}

#[test]
fn no_probe_stands_under_a_heat_sink_of_the_model() {
    let sink = ".OTHER_OUTLINE MCAD\nSINK 9 BOTTOM\n0 31 10 0\n0 33 10 360\n.END_OTHER_OUTLINE\n.NOTES";
    let sandbox = with_model(&changed("sensor.emn", ".NOTES", sink));
    let is_probed = || {
        sandbox.run("build sensor.xml -o out --only test").exits(0);
        sandbox.rows("out/test/probes.csv").iter().any(|probe| probe["target"].starts_with("TP6"))
    };
    assert!(is_probed());
    sandbox.write("fabgen.toml", "[input]\nmechanical = \"sensor.emn\"\n");
    assert!(!is_probed());
}

#[test]
fn the_model_must_be_idf() {
    let sandbox = with_examples(&["sensor.xml", "indicator.cad"]);
    sandbox.run("build sensor.xml --mechanical indicator.cad").exits(2).says("GenCAD, not IDF");
}
