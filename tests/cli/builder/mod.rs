//! One board means the same in every format.

mod altium;
mod eagle;
mod outline;
mod parts;

use crate::harness::{Sandbox, example, operations};

const COPIES: [&str; 5] = ["copy.xml", "copy.gcm", "copy.igs", "copy.cad", "copy.emn"];
const UNLISTED: &str = "(attr exclude_from_pos_files exclude_from_bom)";

fn footprint(reference: &str, package: &str, at: &str, items: &[&str]) -> String {
    let fields = format!("(property Reference {reference}) (property Value {package})");
    format!("(footprint Lib:{package} (layer F.Cu) (at {at}) {fields} {})\n", items.join(" "))
}

fn land(pin: &str, x: f64, paste: &str) -> String {
    format!("(pad \"{pin}\" smd circle (at {x} 0) (size 1 1) (layers F.Cu F.Mask {paste}))")
}

fn lead(pin: &str, x: f64) -> String {
    format!("(pad \"{pin}\" thru_hole circle (at {x} 0) (size 1.5 1.5) (drill 0.8) (layers *.Cu *.Mask))")
}

/// The example, with its bare test pads and unplated holes, and with the other parts that are hard to tell. All parts
/// are fitted, and the outline has a gap of 0.1 mm.
fn awkward_board() -> String {
    let logo = "(fp_circle (center 0 0) (end 0.5 0) (width 0.2) (layer F.SilkS))";
    let more = [
        footprint("J2", "Socket_With_Tab", "103 103", &[&land("1", 0.0, "F.Paste"), &lead("2", 2.0)]),
        footprint("J3", "Castellated", "108 102", &[&land("1", 0.0, ""), &lead("2", 2.0)]),
        footprint("J4", "DSUB_MountingHoles", "107 118", &[&lead("1", 0.0), &lead("2", 2.0)]),
        footprint("H3", "Header_1x02", "113 118", &[&lead("1", 0.0), &lead("2", 2.0)]),
        footprint("TP5", "Loop", "119 118", &["(property MPN 5001)", &lead("1", 0.0)]),
        footprint("H4", "MountingHole_Pad", "123 118", &[UNLISTED, &lead("1", 0.0)]),
        footprint("FID1", "Dot", "127 117", &[UNLISTED, &land("", 0.0, "")]),
        footprint("G1", "Maker-Logo", "120 106", &[UNLISTED, logo]),
    ];
    let board = example("regulator.kicad_pcb").replace(" dnp", "").replace("(start 102 100)", "(start 102.1 100)");
    board.replacen("(segment", &(more.concat() + "(segment"), 1)
}

/// Converts `board.kicad_pcb`, and takes out all that our writers add to the standards.
fn convert_and_strip(sandbox: &Sandbox, copy: &str) {
    sandbox.run(&format!("convert board.kicad_pcb {copy} --no-check")).exits(0);
    let file = copy.replace(".emn", ".emp");
    let text = sandbox.read(&file);
    let marks = ["name=\"fabgen:", "ATTRIBUTE: \"fabgen\"", "ATTRIBUTE fabgen", "PROP fabgen:"];
    let lines = text.split_inclusive('\n').filter(|line| !marks.iter().any(|mark| line.contains(mark)));
    // IGES counts its lines, so there the property gets a name that means nothing.
    let stripped = lines.collect::<String>().replace("6Hfabgen", "6Hunused");
    assert_ne!(stripped, text, "{file} has nothing of ours");
    sandbox.write(&file, stripped);
}

/// Some columns of a table, one text for each row.
fn columns(sandbox: &Sandbox, file: &str, names: &[&str]) -> Vec<String> {
    let rows = sandbox.rows(file);
    rows.iter().map(|row| names.iter().map(|&name| row[name].as_str()).collect::<Vec<_>>().join(" ")).collect()
}

fn profile_file(sandbox: &Sandbox, package: &str) -> String {
    let name = sandbox.files(package).into_keys().find(|name| name.ends_with("-profile.gbr")).expect("a profile");
    format!("{package}/{name}")
}

/// The corners of a package's profile.
fn profile(sandbox: &Sandbox, package: &str) -> Vec<(i64, i64)> {
    let operations = operations(&sandbox.read(&profile_file(sandbox, package)));
    let mut corners: Vec<(i64, i64)> = operations.into_iter().map(|(x, y, _)| (x, y)).collect();
    corners.sort_unstable();
    corners.dedup();
    corners
}

#[test]
fn one_board_gives_the_same_placement_bom_outline_and_verdict_in_every_format() {
    let sandbox = Sandbox::with("board.kicad_pcb", awkward_board());
    sandbox.run("build board.kicad_pcb -o original").exits(0).says("bridged: 0.100 mm");
    assert_eq!(
        columns(&sandbox, "original/assembly/placement.csv", &["ref", "mount"]).join(", "),
        "C1 smd, C2 smd, C3 smd, D1 smd, H3 tht, J1 tht, J2 smd, J3 tht, J4 tht, R1 smd, TP5 tht, U1 smd"
    );
    for copy in COPIES {
        convert_and_strip(&sandbox, copy);
        sandbox.run(&format!("build {copy} -o out")).exits(0);
        let same = |file: &str, names: &[&str]| {
            let mut expected = columns(&sandbox, &format!("original/assembly/{file}"), names);
            // IDF shows the hole of J2, but not its pad.
            for row in expected.iter_mut().filter(|row| copy.ends_with("emn") && row.starts_with("J2")) {
                *row = row.replace("smd", "tht");
            }
            assert_eq!(columns(&sandbox, &format!("out/assembly/{file}"), names), expected, "{file} of {copy}");
        };
        same("placement.csv", &["ref", "package", "x_mm", "y_mm", "rotation_deg", "side", "mount"]);
        same("bom.csv", &["refs", "quantity", "package", "mpn", "mount"]);
        // GenCAM holds a value only as a number with its unit.
        if !copy.ends_with("gcm") {
            same("bom.csv", &["refs", "value"]);
        }
        assert_eq!(profile(&sandbox, "out"), profile(&sandbox, "original"), "{copy}");
        // GenCAD and IDF do not hold a board's whole artwork.
        let verdict = if copy.ends_with("cad") || copy.ends_with("emn") { "unchecked" } else { "passed" };
        assert_eq!(sandbox.json("out/manifest.json")["verdict"], verdict, "{copy}");
        std::fs::remove_dir_all(sandbox.path("out")).unwrap();
    }
}
