//! What assemblers and machines ask of their files, besides the places.

use super::board::{Part, sandbox};
use super::machines::elements;
use super::{build, column, numbers, row};
use crate::harness::Sandbox;

const BOM: &str = "out/assembly/jlcpcb/b-bom.csv";

fn chip(reference: &str, value: &str, x: u32) -> Part {
    Part::chip(reference, value, (15.0 + 3.0 * f64::from(x), 20.0))
}

/// With the proof.
fn prove(sandbox: &Sandbox, machine: &str) {
    sandbox.run(&format!("build b.kicad_pcb -o out --only fab,assembly --machine {machine}")).exits(0);
}

#[test]
fn jlcpcb_gets_one_designator_in_capitals_for_each_part() {
    let names = ["R1", "R1", "R1_2", "rD1", "RD1", "REF**", "", "-R 5,ä"];
    let parts: Vec<Part> = names.iter().zip(0..).map(|(name, x)| chip(name, &format!("{x}k"), x)).collect();
    let sandbox = sandbox(&parts);
    prove(&sandbox, "jlcpcb");
    let (places, bom) = (sandbox.rows("out/assembly/jlcpcb/b-cpl.csv"), sandbox.rows(BOM));
    assert_eq!((places.len(), bom.len()), (8, 8));
    for (name, x) in ["R1", "R1_3", "R1_2", "RD1_2", "RD1", "REF", "P1", "R_5_A"].into_iter().zip(0..) {
        assert_eq!(numbers(row(&places, "Designator", name), ["Mid X"]), [15.0 + 3.0 * f64::from(x)], "{name}");
        assert_eq!(row(&bom, "Designator", name)["Comment"], format!("{x}k"));
    }
    assert_eq!(row(&sandbox.rows("out/assembly/jlcpcb/renamed.csv"), "ref", "RD1_2")["in_design"], "rD1");
}

#[test]
fn a_row_of_jlcpcbs_bom_has_200_designators_and_2048_characters_at_most() {
    let short = (0..450).map(|number| chip(&format!("R{number}"), "1k", number % 9));
    let long = (0..200).map(|number| chip(&format!("MATRIX_LEFT_LED{number}"), "red", 9 + number % 9));
    let sandbox = sandbox(&short.chain(long).collect::<Vec<_>>());
    build(&sandbox, "", "--machine jlcpcb").exits(0);
    let counts: Vec<usize> = sandbox.rows(BOM).iter().map(|row| row["Designator"].split(',').count()).collect();
    assert_eq!((counts[0] + counts[1], &counts[2..]), (200, &[200, 200, 50][..]));
    assert!(sandbox.read(BOM).lines().all(|line| line.len() <= 2048));
}

#[test]
fn jlcpcbs_bom_is_marked_as_utf_8_unless_it_is_ascii() {
    for (value, start) in [("4.7kΩ", "\u{feff}Comment"), ("4k7", "Comment")] {
        let sandbox = sandbox(&[chip("R1", value, 0)]);
        prove(&sandbox, "jlcpcb");
        assert!(sandbox.read(BOM).starts_with(start) && sandbox.read(BOM).contains(value));
    }
}

#[test]
fn assemblers_get_the_numbers_that_the_design_has() {
    let sandbox = sandbox(&[
        chip("C1", "100nF", 0).with("MPN", "A-16V").with("Manufacturer", "Acme").with("Mouser", "81-A"),
        chip("C2", "100nF", 1).with("MPN", "A-50V").with("LCSC", "C14663"),
        chip("U1", "NE555", 2).with("MPN", "NE555"),
    ]);
    prove(&sandbox, "jlcpcb --machine pcbway");
    assert_eq!(column(&sandbox.rows(BOM), "Comment"), ["100nF A-16V", "100nF", "NE555"]);
    let bom = sandbox.rows("out/assembly/pcbway/PCBWay_bom.csv");
    assert_eq!([&bom[0]["Manufacturer"], &bom[0]["Mouser"], &bom[1]["LCSC"]], ["Acme", "81-A", "C14663"]);
}

#[test]
fn openpnp_gets_a_part_of_its_own_for_each_reel() {
    let sandbox = sandbox(&[
        chip("C1", "100nF", 0).with("MPN", "A-16V"),
        chip("C2", "100nF", 1).with("MPN", "A-50V"),
        chip("R1", "1m", 2),
        chip("R2", "1M", 3),
        chip("R3", "10k", 4),
        chip("R3", "10k", 5).turned(30.0, true),
        Part::fiducial("FID1", (15.0, 40.0)),
    ]);
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 2\nrows = 2\nturn = 'rows'\nflip = 'columns'");
    prove(&sandbox, "openpnp");
    let read = |file: &str, element: &str| elements(&sandbox.read(&format!("out/assembly/openpnp/{file}")), element);
    let (placements, parts) = (read("b.board.xml", "placement"), read("parts.xml", "part"));
    let id = |name: &str| row(&placements, "id", name)["part-id"].clone();
    assert_eq!(["C1", "C2", "R3", "R3_2"].map(id), ["0603-100nF-A-16V", "0603-100nF-A-50V", "0603-10k", "0603-10k"]);
    assert_ne!(id("R1").to_uppercase(), id("R2").to_uppercase());
    assert_eq!(row(&parts, "id", &id("R2"))["name"], "1M");
    let packages = read("packages.xml", "package");
    assert_eq!(numbers(row(&packages, "id", &row(&parts, "id", &id("FID1"))["package-id"]), ["width"]), [1.0]);
    assert_eq!(numbers(row(&packages, "id", "0603"), ["x", "y", "width", "height"]), [-0.8, 0.0, 0.8, 0.9]);
}

#[test]
fn a_charmhighs_second_bank_feeds_from_the_other_side() {
    let sandbox = sandbox(&(0..6).map(|x| chip(&format!("D{x}"), &format!("v{x}"), x)).collect::<Vec<_>>());
    let angles = || -> Vec<String> {
        let job = sandbox.read("out/assembly/charmhigh/b-top.dpv");
        let rows = job.lines().filter(|line| line.starts_with("EComponent"));
        let mut cells: Vec<Vec<&str>> = rows.map(|line| line.split(',').collect()).collect();
        cells.sort_by_key(|cells| cells[11]);
        cells.iter().map(|cells| cells[7].to_owned()).collect()
    };
    // A rotation in the table counts from the first bank's tape, in any feeder.
    let table = "feeder,value,rotation,type\n35,v0,,\n36,v1,,\n37,v2,180,\n38,v3,90,\n39,v4,,tray\n40,v5,0,\n";
    sandbox.write("f.csv", table);
    build(&sandbox, "[assembly]\nfeeders = 'f.csv'", "--machine charmhigh").exits(0).says("off feeders 40;");
    let expected = ["-90.00", "90.00", "90.00", "0.00", "0.00", "-90.00"];
    assert_eq!(angles(), expected);
    sandbox.write("f.csv", sandbox.read("out/assembly/charmhigh/feeders.csv"));
    prove(&sandbox, "charmhigh");
    assert_eq!(angles(), expected);
    sandbox.write("old/assembly/charmhigh/feeders.csv", "feeder,value,package,rotation_deg\n40,v0,0603,0\n");
    build(&sandbox, "", "--machine charmhigh --previous old").exits(0);
    assert_eq!(angles()[..2], ["90.00", "-90.00"]);
}

#[test]
fn holes_and_bare_pads_that_the_board_lists_reach_no_assembler_without_a_number() {
    let pad =
        |reference, package, x| Part::new(reference, package, "x", (x, 40.0)).pad("1", (0.0, 0.0), (2.0, 2.0), "bare");
    let hole = |x| Part::leaded("REF**", "PlatedMountingHole", (x, 40.0), &[(0.0, 0.0)]).marked("smd");
    let contact = pad("TP2", "SolderPad", 50.0).with("LCSC", "C5199798");
    let sandbox = sandbox(&[chip("R1", "1k", 0), hole(20.0), hole(30.0), pad("TP1", "SolderPad", 40.0), contact]);
    prove(&sandbox, "jlcpcb --machine openpnp");
    let run = build(&sandbox, "", "--machine jlcpcb --machine openpnp --quantity 1").exits(0);
    assert!(!run.stderr.contains("duplicate-reference") && !run.stderr.contains("warning[not-placed]"));
    run.says("bare pads without a part number: REF**, REF**, TP1").says("in no cart: R1\n");
    assert_eq!(column(&sandbox.rows(BOM), "Designator"), ["R1", "TP2"]);
    assert!(!sandbox.read("out/assembly/openpnp/b.board.xml").contains("TP1"));
}

#[test]
fn only_a_number_reaches_the_column_for_lcscs() {
    let sandbox = sandbox(&[
        chip("R1", "1k", 0).with("JLC", "0603").with("LCSC", "C21190"),
        chip("R2", "2k", 1).with("JLCPCB", "RC0603-2K"),
        chip("R3", "3k", 2).with("LCSC", "C4211").with("LCSC Part", "C4212"),
        chip("R4", "4k", 3).with("JLC", "C4213").with("LCSC", "C4213"),
    ]);
    let run = build(&sandbox, "", "--machine jlcpcb").exits(0);
    run.says("warning[unused-field]: the field \"JLCPCB\" of R2")
        .says("warning[unused-field]: the field \"LCSC Part\" of R3");
    assert_eq!(column(&sandbox.rows(BOM), "LCSC Part #"), ["C21190", "", "C4211", "C4213"]);
}

#[test]
fn the_settings_choose_between_two_fields_for_one_supplier() {
    let sandbox = sandbox(&[chip("R1", "1k", 0).with("JLCPCB", "C111").with("LCSC", "C222")]);
    for (field, number) in [("JLCPCB", "C111"), ("LCSC", "C222")] {
        build(&sandbox, &format!("[assembly.fields]\n{field} = 'lcsc'"), "--machine jlcpcb").exits(0);
        assert_eq!(column(&sandbox.rows(BOM), "LCSC Part #"), [number]);
    }
}
