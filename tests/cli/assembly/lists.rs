use super::board::{BODY_MIDDLE, Part, sandbox};
use super::{build, column, numbers, row};

const HEADER: [(f64, f64); 4] = [(0.0, 0.0), (2.54, 0.0), (5.08, 0.0), (7.62, 0.0)];

#[test]
fn a_header_is_picked_up_at_the_middle_of_its_pads_and_a_body_at_its_own() {
    let sandbox = sandbox(&[Part::leaded("J1", "1x4", (20.0, 20.0), &HEADER), Part::lopsided("Q1", (40.0, 20.0))]);
    build(&sandbox, "", "").exits(0);
    let text = sandbox.read("out/assembly/placement.csv");
    assert!(text.starts_with("ref,value,package,x_mm,y_mm,rotation_deg,side,center_x_mm,center_y_mm,mount\n"));
    let rows = sandbox.rows("out/assembly/placement.csv");
    assert_eq!(numbers(&rows[0], ["x_mm", "center_x_mm", "center_y_mm"]), [20.0, 23.81, 20.0]);
    assert_eq!(numbers(&rows[1], ["center_x_mm", "center_y_mm"]), [40.0 + BODY_MIDDLE.0, 20.0 + BODY_MIDDLE.1]);
    assert_eq!(column(&rows, "mount"), ["tht", "smd"]);
}

#[test]
fn a_mark_on_the_fabrication_layer_is_not_taken_for_the_body() {
    let (dot, antenna) = ([(-0.6, 1.1), (-0.5, 1.2)], [(-1.0, 3.0), (2.0, 6.0)]);
    let sandbox =
        sandbox(&[Part::lopsided("U1", (20.0, 20.0)).drawn(dot), Part::lopsided("U2", (40.0, 20.0)).drawn(antenna)]);
    build(&sandbox, "", "").exits(0);
    assert_eq!(column(&sandbox.rows("out/assembly/placement.csv"), "center_y_mm"), ["20.25", "20.25"]);
}

#[test]
fn the_anchor_can_be_kept_for_one_part() {
    let sandbox = sandbox(&[Part::lopsided("J1", (20.0, 20.0)), Part::lopsided("J2", (40.0, 20.0))]);
    sandbox.write("c.csv", "reference,point\nJ1,anchor\n");
    build(&sandbox, "[assembly]\ncorrections = 'c.csv'", "--machine jlcpcb").exits(0);
    assert_eq!(column(&sandbox.rows("out/assembly/placement.csv"), "center_x_mm"), ["20.0", "40.8"]);
    assert_eq!(column(&sandbox.rows("out/assembly/jlcpcb/b-cpl.csv"), "Mid X"), ["20.0000", "40.5000"]);
}

#[test]
fn the_bom_groups_only_what_is_bought_as_one() {
    let part = |name: &str, x: f64| Part::chip(name, "100n", (x, 20.0)).with("MPN", "GRM188");
    let other = [part("C3", 30.0).in_package("0402"), part("C4", 35.0).with("LCSC_Part", "C14663")];
    let sandbox = sandbox(&[&[part("C10", 20.0), part("C2", 25.0)], &other[..]].concat());
    build(&sandbox, "", "--machine jlcpcb").exits(0).says("no LCSC number for C2, C3, C10");
    let rows = sandbox.rows("out/assembly/bom.csv");
    assert_eq!(column(&rows, "refs"), ["C2,C10", "C3", "C4"]);
    assert_eq!((&*rows[0]["quantity"], &*rows[0]["mpn"]), ("2", "GRM188"));
    assert_eq!(column(&sandbox.rows("out/assembly/jlcpcb/b-bom.csv"), "LCSC Part #"), ["", "", "C14663"]);
    assert_eq!(column(&sandbox.rows("out/assembly/jlcpcb/unnumbered.csv"), "refs"), ["C2,C10", "C3"]);
}

#[test]
fn jlcpcb_gets_at_most_200_designators_in_a_row() {
    let part =
        |n: u32| Part::chip(&format!("R{n}"), "1k", (12.0 + 3.0 * f64::from(n % 18), 12.0 + 2.0 * f64::from(n / 18)));
    let sandbox = sandbox(&(1..=201).map(part).collect::<Vec<_>>());
    build(&sandbox, "", "--machine jlcpcb").exits(0);
    let rows = column(&sandbox.rows("out/assembly/jlcpcb/b-bom.csv"), "Designator");
    assert_eq!(rows.iter().map(|cell| cell.split(',').count()).collect::<Vec<_>>(), [200, 1]);
}

#[test]
fn two_parts_of_one_reference_are_both_placed() {
    let twins = [20.0, 30.0].map(|x| Part::chip("R1", "1k", (x, 20.0)));
    let both = sandbox(&twins);
    build(&both, "", "--machine openpnp").exits(0).says("2 parts are called \"R1\"").says("30.0");
    assert_eq!(column(&both.rows("out/assembly/placement.csv"), "x_mm"), ["20.0", "30.0"]);
    assert_eq!(both.read("out/assembly/openpnp/b.board.xml").matches("id=\"R1\"").count(), 1);
    let one = sandbox(&[twins[0].clone().marked("smd dnp"), twins[1].clone()]);
    build(&one, "", "").exits(0);
    assert_eq!(column(&one.rows("out/assembly/placement.csv"), "x_mm"), ["30.0"]);
}

#[test]
fn a_panel_has_distinct_designators_that_are_the_same_in_bom_and_placement() {
    let sandbox = sandbox(&[Part::chip("C1", "1u", (20.0, 20.0)), Part::chip("B2_C1", "1u", (30.0, 20.0))]);
    build(&sandbox, "[panel]\ncolumns = 2", "").exits(0);
    let placed = column(&sandbox.rows("out/assembly/placement.csv"), "ref");
    assert_eq!(placed, ["B1_B2_C1", "B1_C1", "B2_B2_C1", "B2_C1"]);
    assert_eq!(column(&sandbox.rows("out/assembly/bom.csv"), "refs"), [placed.join(",")]);
}

#[test]
fn users_text_stays_text_and_has_an_ascii_form() {
    let parts = [
        Part::chip("R1", "10kΩ, \"1%\"", (20.0, 20.0)).with("Manufacturer", "Würth"),
        Part::chip("R2", "=1+1", (30.0, 20.0)),
    ];
    let sandbox = sandbox(&parts);
    build(&sandbox, "[assembly]\nascii = true", "--machine jlcpcb --machine neoden-4 --machine openpnp").exits(0);
    let rows = sandbox.rows("out/assembly/bom.csv");
    assert_eq!(
        (column(&rows, "value"), &*rows[0]["manufacturer"]),
        (vec!["10kΩ, \"1%\"".into(), "'=1+1".into()], "Würth")
    );
    assert_eq!(sandbox.rows("out/assembly/jlcpcb/b-bom.csv")[0]["Comment"], "10kOhm, \"1%\"");
    assert_eq!(row(&sandbox.rows("out/assembly/neoden-4/b-top.csv"), "Designator", "R1")["Comment"], "10kOhm_ 1%");
    assert!(sandbox.read("out/assembly/openpnp/b.board.xml").contains("part-id=\"0603-10kOhm, &quot;1%&quot;\""));
}

#[test]
fn the_insertion_list_gives_lead_span_and_direction() {
    let dip = [(0.0, 0.0), (0.0, -2.54), (0.0, -5.08), (7.62, -5.08), (7.62, -2.54), (7.62, 0.0)];
    let axial = Part::leaded("R1", "Axial", (20.0, 20.0), &[(0.0, 0.0), (10.16, 0.0)]).turned(30.0, false);
    let sandbox =
        sandbox(&[axial, Part::leaded("U1", "DIP-6", (40.0, 30.0), &dip), Part::chip("R2", "1k", (60.0, 20.0))]);
    build(&sandbox, "", "").exits(0);
    let rows = sandbox.rows("out/assembly/insertion.csv");
    let figures =
        rows.iter().map(|row| numbers(row, ["leads", "lead_span_mm", "pitch_mm", "direction_deg", "hole_mm"]));
    assert_eq!(figures.collect::<Vec<_>>(), [[2.0, 10.16, 10.16, 30.0, 1.0], [6.0, 7.62, 2.54, -90.0, 1.0]]);
}

#[test]
fn the_inspection_list_says_where_pin_one_lies_for_someone_who_looks_at_that_side() {
    let diode = Part::chip("D1", "red", (20.0, 20.0)).turned(0.0, true);
    let sandbox =
        sandbox(&[diode, Part::lopsided("Q1", (30.0, 20.0)), Part::chip("R1", "1k", (40.0, 20.0)).marked("smd dnp")]);
    build(&sandbox, "", "").exits(0);
    let rows = sandbox.rows("out/assembly/inspection.csv");
    assert_eq!(column(&rows, "polarity"), ["pin 1", "pin 1", "none"]);
    assert_eq!(column(&rows, "pin_lies"), ["right", "upper left", "left"]);
    assert_eq!(column(&rows, "fitted"), ["yes", "yes", "no"]);
}

#[test]
fn a_net_is_wired_as_one_short_chain_on_two_levels() {
    let post = |name: &str, at| Part::leaded(name, "Post", at, &HEADER[..2]).wired();
    let sandbox = sandbox(&[post("J1", (20.0, 20.0)), post("J2", (50.0, 24.0)), post("J3", (23.0, 24.0))]);
    build(&sandbox, "", "").exits(0);
    let rows = sandbox.rows("out/assembly/wires.csv");
    let mut lengths = column(&rows, "length_mm");
    lengths.sort();
    assert_eq!(
        (lengths, column(&rows, "level")),
        (vec!["27.000".into(), "5.000".into()], vec!["1".into(), "2".into()])
    );
    assert_eq!((&*rows[0]["to"], &*rows[1]["from"]), ("J3.1", "J3.1"));
}

#[test]
fn a_capacitors_package_or_description_tells_whether_it_has_a_direction() {
    let value = "(property \"Value\" \"1u\"";
    for (reference, package, description, polarity) in [
        ("C1", "CAP-SMD_BD8.0-L8.3-W8.3-LS9.5-FD", "", "pin 1"),
        ("C1", "CASE-A_3216", "", "pin 1"),
        ("C1", "Mine", "Tantalum, 16 V", "pin 1"),
        ("C1", "Mine", "Unpolarized capacitor", "none"),
        ("CBYP1", "C0603", "", "none"),
        ("CBYP1", "CAPC1608X90N", "", "none"),
    ] {
        let described = format!("(property \"Description\" \"{description}\" (at 0 0) (layer \"F.Fab\")) {value}");
        let board = crate::harness::example("regulator.kicad_pcb").replace("C_0805", package);
        let board = board.replace("\"C1\"", &format!("\"{reference}\"")).replace(value, &described);
        let sandbox = crate::harness::Sandbox::with("board.kicad_pcb", board);
        sandbox.run("build board.kicad_pcb -o out --only assembly").exits(0);
        let rows = sandbox.rows("out/assembly/inspection.csv");
        assert_eq!(rows.iter().find(|row| row["ref"] == reference).unwrap()["polarity"], polarity, "{package}");
    }
}
