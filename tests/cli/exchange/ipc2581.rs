use super::{placements, pose, with_examples};
use crate::harness::{Sandbox, example};

fn converted(flags: &str) -> String {
    let sandbox = with_examples(&["sensor.xml"]);
    sandbox.run(&format!("convert sensor.xml copy.xml {flags}")).exits(0);
    sandbox.read("copy.xml")
}

#[track_caller]
fn assert_same_design(sandbox: &Sandbox, flags: &str) {
    sandbox.run(&format!("convert a.xml b.xml --no-check {flags}")).exits(0);
    sandbox.run("diff a.xml b.xml").exits(0);
    let [original, copy] =
        ["a.xml", "b.xml"].map(|design| (placements(sandbox, design), sandbox.read("placed/assembly/bom.csv")));
    assert_eq!(original, copy);
}

#[test]
fn every_revision_reads_back_as_the_same_design() {
    let sandbox = Sandbox::with("a.xml", example("sensor.xml"));
    for revision in ["B", "B1", "c"] {
        assert_same_design(&sandbox, &format!("--revision {revision}"));
    }
}

#[test]
fn awkward_names_come_back_and_stay_text() {
    let text = example("sensor.xml").replace("\"SDA\"", "\"a:b:&lt;цепь&gt; &amp;&quot;\"").replace("\"R2\"", "\"R1\"");
    let sandbox = Sandbox::with("a.xml", text);
    assert_same_design(&sandbox, "--revision B");
    assert!(sandbox.read("b.xml").contains("refDes=\"R1_x-2\""));
    assert_same_design(&sandbox, "");
    assert!(sandbox.read("b.xml").contains("<LogicalNet name=\"a:b_x3A_&lt;цепь&gt; &amp;&quot;\">"));
}

#[test]
fn a_mirrored_part_turns_before_it_is_mirrored() {
    let copy = converted("--no-check");
    let component = copy.split("<Component refDes=\"C3\"").nth(1).unwrap().split("</Component>").next().unwrap();
    assert!(component.contains("<Xform rotation=\"90\" mirror=\"true\"/>"), "{component}");
}

#[test]
fn a_fab_gets_no_parts() {
    let file = converted("--mode fabrication --no-check");
    assert!(
        ["mode=\"FABRICATION\"", "side=\"INTERNAL\"", "<Stackup ", "<PhyNet ", "test=\"true\""]
            .iter()
            .all(|text| file.contains(text))
    );
    for secret in ["<Bom", "<Avl", "<Component", "<Package", "Example Parts", "4.7k", "layerRef=\"PASTE"] {
        assert!(!file.contains(secret), "{secret}");
    }
}

#[test]
fn an_assembler_gets_no_inner_layers() {
    let file = converted("--mode assembly");
    assert!(["<BomItem ", "<AvlMpn ", "<Component ", "SOLDERPASTE"].iter().all(|text| file.contains(text)));
    assert_eq!(file.matches("layerFunction=\"CONDUCTOR\"").count(), 2);
    assert!(!file.contains("side=\"INTERNAL\"") && !file.contains("<Stackup"));
}

#[test]
fn a_panel_is_one_board_and_its_repeats() {
    let sandbox = with_examples(&["sensor.xml"]);
    sandbox.write("panel.toml", "[panel]\ncolumns = 3\nrows = 2\n");
    sandbox.run("build sensor.xml -o out --only assembly --config panel.toml").exits(0);
    for (revision, elements, counts) in [("C", 1, "nx=\"3\" ny=\"2\""), ("B", 6, "nx=\"0\" ny=\"0\"")] {
        sandbox
            .run(&format!("convert sensor.xml copy.xml --config panel.toml --no-check --revision {revision}"))
            .exits(0);
        let file = sandbox.read("copy.xml");
        assert_eq!([file.matches(counts).count(), file.matches("<Component refDes=\"U1\"").count()], [elements, 1]);
        let (copy, original) = (placements(&sandbox, "copy.xml"), sandbox.rows("out/assembly/placement.csv"));
        assert_eq!(copy.len(), original.len());
        original.iter().for_each(|row| assert_eq!(pose(&copy, &row["ref"]), pose(&original, &row["ref"])));
    }
}

#[test]
fn findings_become_dfx_measurements() {
    let sandbox = with_examples(&["sensor.xml"]);
    sandbox.write("fabgen.toml", "[limits]\nplated_hole = \"0.35mm\"\n");
    sandbox.run("convert sensor.xml c.xml --mode dfx").exits(0);
    let file = sandbox.read("c.xml");
    let list = file.split("<Dfx name=\"plated-hole\"").nth(1).unwrap().split("</Dfx>").next().unwrap();
    assert!(
        ["value=\"0.35\" unit=\"MM\"", "value=\"0.3\" unit=\"MM\"", "<Location x=\"10.0\" y=\"22.6\"/>"]
            .iter()
            .all(|text| list.contains(text)),
        "{list}"
    );
    sandbox.run("convert sensor.xml b.xml --revision B").exits(0);
    assert!(
        sandbox
            .read("b.xml")
            .contains("<DfxMeasurementList name=\"plated-hole\" category=\"BOARDFAB\" criteria=\"0.35\">")
    );
}

#[test]
fn the_checksum_follows_the_root_and_shows_a_change() {
    let file = converted("--checksum --no-check");
    let digest = file.rsplit_once("</IPC-2581>").unwrap().1;
    assert!(digest.len() == 25 && digest.ends_with("==\n"), "{digest}");
    Sandbox::with("a.xml", &file).run("info a.xml").exits(0);
    Sandbox::with("a.xml", file.replacen("diameter=\"3.2\"", "diameter=\"3.3\"", 1))
        .run("info a.xml")
        .exits(2)
        .says("checksum");
}
