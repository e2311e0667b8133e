//! The parts of a set of Gerber files, from its placement list, its pads and its BOM.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::harness::{Sandbox, sensor};

struct Part {
    reference: &'static str,
    package: &'static str,
    x: f64,
    y: f64,
    /// As KiCad states it.
    angle: f64,
    is_bottom: bool,
}

const fn part(reference: &'static str, package: &'static str, [x, y, angle]: [f64; 3], is_bottom: bool) -> Part {
    Part { reference, package, x, y, angle, is_bottom }
}

const PARTS: [Part; 11] = [
    part("R1", "R0603", [6.0, 5.0, 0.0], false),
    part("R2", "R0603", [9.2, 5.0, 0.0], false),
    part("C1", "C0603", [14.3, 7.1, 90.0], false),
    part("C2", "C0603", [31.7, 21.3, 30.0], false),
    part("Q1", "SOT-23", [21.0, 6.4, 0.0], false),
    part("U1", "SOIC-8", [11.0, 17.5, 90.0], false),
    part("J1", "PinHeader_1x03", [36.0, 12.0, 0.0], false),
    part("Q2", "SOT-23", [27.4, 7.7, 30.0], true),
    part("Q3", "SOT-23", [22.9, 20.2, -90.0], true),
    part("R3", "R0603", [5.5, 24.0, 90.0], true),
    part("R4", "R0603", [17.1, 25.6, 0.0], true),
];

impl Part {
    fn pads(&self) -> Vec<(f64, f64)> {
        let drawn = match self.package {
            "SOT-23" => vec![(-1.0, 0.95), (-1.0, -0.95), (1.0, 0.0)],
            "SOIC-8" => [-2.5, 2.5].iter().flat_map(|&x| [1.905, 0.635, -0.635, -1.905].map(|y| (x, y))).collect(),
            "PinHeader_1x03" => vec![(0.0, 0.0), (0.0, -2.54), (0.0, -5.08)],
            _ => vec![(-0.8, 0.0), (0.8, 0.0)],
        };
        let (sin, cos) = self.angle.to_radians().sin_cos();
        let flipped = drawn.into_iter().map(|(x, y): (f64, f64)| (x, if self.is_bottom { -y } else { y }));
        flipped.map(|(x, y)| (self.x + x * cos - y * sin, self.y + x * sin + y * cos)).collect()
    }

    fn side(&self) -> &str {
        if self.is_bottom { "bottom" } else { "top" }
    }
}

fn gerber(function: &str, body: &str) -> String {
    let apertures = "%ADD10C,0.8*%\n%ADD11C,1.7*%\n%ADD12R,1.7X1.7*%\n%ADD13C,0.1*%\n%ADD14C,1*%\n%ADD15C,2*%";
    format!("%TF.FileFunction,{function}*%\n%FSLAX34Y34*%\n%MOMM*%\n{apertures}\n{body}M02*\n")
}

/// A board of 40 by 30 mm with the pads of [`PARTS`] and a fiducial, and this placement list.
fn set(name: &str, list: &str) -> Sandbox {
    let sandbox = Sandbox::with(&format!("set/{name}"), list);
    let flash = |code: u8, (x, y): (f64, f64)| format!("D{code}*\nX{:.0}Y{:.0}D03*\n", x * 1e4, y * 1e4);
    let (header, mut holes) = (PARTS[6].pads(), String::new());
    let leads: String = header.iter().zip([12, 11, 11]).map(|(&pad, code)| flash(code, pad)).collect();
    header.iter().for_each(|(x, y)| writeln!(holes, "X{x:.3}Y{y:.3}").unwrap());
    for (is_bottom, side, layer) in [(false, "Top", 1), (true, "Bot", 2)] {
        let parts = PARTS.iter().filter(|part| part.is_bottom == is_bottom && part.reference != "J1");
        let lands: String = parts.flat_map(Part::pads).map(|pad| flash(10, pad)).collect();
        let track = if is_bottom { "" } else { "D13*\nX68000Y50000D02*\nG01*\nX84000Y50000D01*\n" };
        let mark = |code| if is_bottom { String::new() } else { flash(code, (4.0, 12.0)) };
        let plot = |name: &str, function: String, body: String| {
            sandbox.write(&format!("set/{name}-{side}.gbr"), gerber(&function, &body))
        };
        plot("copper", format!("Copper,L{layer},{side}"), format!("{lands}{leads}{track}{}", mark(14)));
        plot("mask", format!("Soldermask,{side}"), format!("{lands}{leads}{}", mark(15)));
        plot("paste", format!("Paste,{side}"), lands);
    }
    let outline = "D13*\nX0Y0D02*\nG01*\nX400000Y0D01*\nX400000Y300000D01*\nX0Y300000D01*\nX0Y0D01*\n";
    sandbox.write("set/outline.gbr", gerber("Profile,NP", outline));
    sandbox.write("set/holes-PTH.drl", format!("M48\nMETRIC\nT1C1.0\n%\nT1\n{holes}M30\n"));
    sandbox
}

/// `place` gives a part's X, Y and angle as the list has them.
fn listed(place: impl Fn(&Part) -> [f64; 3]) -> String {
    let row = |part: &Part| {
        let [x, y, angle] = place(part);
        format!("{},{},{x:.4},{y:.4},{angle},{}\n", part.reference, part.package, part.side())
    };
    format!("Designator,Footprint,X,Y,Rotation,Layer\n{}", PARTS.iter().map(row).collect::<String>())
}

fn plain() -> Sandbox {
    set("pnp.csv", &listed(|part| [part.x, part.y, part.angle]))
}

const BUILD: &str = "build set --only fab,assembly --no-check";

fn by_reference(sandbox: &Sandbox, file: &str, column: &str) -> BTreeMap<String, BTreeMap<String, String>> {
    sandbox.rows(file).into_iter().map(|row| (row[column].clone(), row)).collect()
}

/// The pins of each part in the written netlist, with their X and Y in mm.
fn pins(sandbox: &Sandbox) -> BTreeMap<String, Vec<(String, f64, f64)>> {
    let files = sandbox.files("out/fab");
    let netlist = files.iter().find(|(name, _)| name.ends_with(".d356")).unwrap().1;
    let mut pins: BTreeMap<String, Vec<_>> = BTreeMap::new();
    for line in std::str::from_utf8(netlist).unwrap().lines().filter(|line| line.starts_with('3')) {
        let mm = |digits: &str| digits.parse::<f64>().unwrap() * 0.00254;
        let pin = (line[27..31].trim().to_owned(), mm(&line[42..49]), mm(&line[50..57]));
        pins.entry(line[20..26].trim().to_owned()).or_default().push(pin);
    }
    pins
}

#[track_caller]
fn assert_placed(sandbox: &Sandbox) {
    let (rows, pins) = (by_reference(sandbox, "out/assembly/placement.csv", "ref"), pins(sandbox));
    assert_eq!(rows.len(), PARTS.len());
    for part in &PARTS {
        let (row, own) = (&rows[part.reference], &pins[part.reference]);
        let number = |column: &str| row[column].parse::<f64>().unwrap();
        assert!((number("x_mm") - part.x).hypot(number("y_mm") - part.y) < 0.005, "{row:?}");
        assert_eq!((number("rotation_deg"), &*row["side"]), (part.angle, part.side()), "{row:?}");
        assert_eq!(row["mount"], if part.reference == "J1" { "tht" } else { "smd" });
        let is_pin = |&(x, y): &(f64, f64)| own.iter().any(|pin| (pin.1 - x).hypot(pin.2 - y) < 0.01);
        assert!(own.len() == part.pads().len() && part.pads().iter().all(is_pin), "{}: {own:?}", part.reference);
    }
}

#[test]
fn unit_origin_mirroring_and_angles_are_found_from_the_pads() {
    type Place = fn(&Part) -> [f64; 3];
    let lists: [(Place, &str); 6] = [
        (|part| [part.x, part.y, part.angle], "mm, bottom angle t"),
        (|part| [(part.x - 10.0) / 0.0254, (part.y + 3.0) / 0.0254, part.angle], "mil, moved by (10.000, -3.000)"),
        (|part| [part.x / 25.4, -part.y / 25.4, part.angle], "inch, Y negated"),
        (|part| [if part.is_bottom { -part.x } else { part.x }, part.y, part.angle], "bottom: mm, X negated"),
        (|part| [part.x, part.y, if part.is_bottom { 180.0 - part.angle } else { part.angle }], "angle 180-t"),
        (|part| [part.x, part.y, if part.is_bottom { part.angle + 180.0 } else { part.angle }], "angle t+180"),
    ];
    for (place, said) in lists {
        let sandbox = set("pnp.csv", &listed(place));
        sandbox.run("info set").exits(0).says(said);
        sandbox.run(BUILD).exits(0);
        assert_placed(&sandbox);
    }
}

#[test]
fn a_list_that_fits_no_pads_names_the_setting_which_then_decides() {
    let sandbox = set("pnp.csv", &listed(|part| [part.x * 1.37 + 100.0, part.y * 0.81, part.angle]));
    sandbox.run(BUILD).exits(2).says("pnp.csv").says("[input.placement]");

    let sandbox = set("pnp.csv", &listed(|part| [part.x - 100.0, part.y, part.angle]));
    sandbox.write("set/fabgen.toml", "[input.placement]\nshift = [\"300mm\", \"0mm\"]\n");
    sandbox.run(BUILD).exits(2).says("[input.placement]");
    sandbox.write("set/fabgen.toml", "[input.placement]\nshift = [\"100mm\", \"0mm\"]\n");
    sandbox.run(BUILD).exits(0);
    assert_placed(&sandbox);
}

#[test]
fn pin_one_is_stated_only_where_something_shows_it() {
    let sandbox = plain();
    sandbox.run(&format!("{BUILD} --machine jlcpcb")).exits(0);
    let guessed = |sandbox: &Sandbox| {
        let files = sandbox.files("out/assembly");
        files
            .iter()
            .filter(|(name, _)| name.contains("guess"))
            .map(|(_, text)| String::from_utf8_lossy(text).into_owned())
            .collect::<String>()
    };
    assert!(guessed(&sandbox).lines().any(|line| line.starts_with("U1,") && line.contains("which pad is pin 1")));
    let first = |sandbox: &Sandbox, part: &str| {
        pins(sandbox)[part].iter().find(|pin| pin.0 == "1").map(|pin| (pin.1.round(), pin.2.round()))
    };
    assert_eq!((first(&sandbox, "U1"), first(&sandbox, "J1")), (None, Some((36.0, 12.0))));

    sandbox.write("set/pin 1.csv", listed(|part| [part.pads()[0].0, part.pads()[0].1, part.angle]));
    sandbox.run(&format!("{BUILD} --machine jlcpcb")).exits(0);
    assert_placed(&sandbox);
    assert_eq!(first(&sandbox, "U1"), Some((9.0, 15.0)));
    assert!(!guessed(&sandbox).contains("U1,"));
}

#[test]
fn rows_without_pads_and_pads_without_rows_are_told() {
    let list = listed(|part| [part.x, part.y, part.angle]).replace("C1,C0603,14.3000,7.1000", "C9,C0603,33.0,27.0");
    let sandbox = set("pnp.csv", &list);
    sandbox.run(BUILD).says("are not placed: C9").says("no listed part stands on 2 pasted pads");
    assert_eq!(sandbox.rows("out/assembly/placement.csv").len(), PARTS.len() - 1);
}

fn plain_list() -> String {
    listed(|part| [part.x, part.y, part.angle])
}

#[test]
fn two_lists_that_have_a_part_at_different_places_are_an_error() {
    let sandbox = plain();
    sandbox.write("set/old/pnp.csv", plain_list().replace("36.0000,12.0000", "36.0000,9.4600"));
    sandbox.run(BUILD).exits(0);

    sandbox.write("set/old/pnp.csv", plain_list().replace("R1,", "R0,").replace("R2,", "R1,").replace("R0,", "R2,"));
    sandbox.run(BUILD).exits(1).says("old/pnp.csv").says("at different places: R").says("[input.files]");
    sandbox.write("set/fabgen.toml", "[input.files]\n\"old/pnp.csv\" = \"ignore\"\n");
    sandbox.run(BUILD).exits(0);
    assert_placed(&sandbox);
    sandbox.write("set/fabgen.toml", "[input.files]\n\"pnp.csv\" = \"ignore\"\n");
    sandbox.run(BUILD).exits(0);
    assert_eq!(by_reference(&sandbox, "out/assembly/placement.csv", "ref")["R2"]["x_mm"].parse(), Ok(6.0));
}

#[test]
fn a_row_beside_or_across_its_pads_is_told() {
    let list = plain_list().replace("C0603", "R0603");
    for wrong in ["14.3000,7.1000,0", "14.8000,7.1000,90"] {
        let sandbox = set("pnp.csv", &list.replace("14.3000,7.1000,90", wrong));
        sandbox.run(BUILD).exits(1).says("unlike others of the footprint; check their place and angle: C1");
    }
    let sandbox = set("pnp.csv", &plain_list().replace("14.3000,7.1000", "14.8000,7.1000"));
    sandbox.run(BUILD).exits(0).says("may put their parts beside or across their pads");
}

/// Names the pads of R1 and R2.
fn write_netlist(sandbox: &Sandbox, references: [&str; 2]) {
    let mut text = String::from("P  UNITS CUST 1\n");
    for ((part, reference), nets) in PARTS.iter().zip(references).zip([["A", "B"], ["B", "C"]]) {
        for ((pin, (x, y)), net) in (1..).zip(part.pads()).zip(nets) {
            let (x, y) = (x * 1e3, y * 1e3);
            writeln!(text, "327{net:17}{reference:6}-{pin:<11}A01X{x:+07.0}Y{y:+07.0}X0800Y0000R000S2").unwrap();
        }
    }
    sandbox.write("set/netlist.ipc", text + "999\n");
}

#[test]
fn parts_that_only_a_netlist_names_are_told_and_share_no_bom_line() {
    let sandbox = set("notes.txt", "");
    write_netlist(&sandbox, ["R1", "R2"]);
    sandbox.run(BUILD).says("no placement list or BOM").says("angles are guesses");
    assert_eq!(by_reference(&sandbox, "out/assembly/bom.csv", "refs").into_keys().collect::<Vec<_>>(), ["R1", "R2"]);
}

#[test]
fn rows_with_suffixes_find_the_pads_of_a_repeated_reference() {
    let sandbox = set("pnp.csv", &plain_list().replace("R2,", "R1_2,"));
    write_netlist(&sandbox, ["R1", "R1"]);
    sandbox.run(BUILD).exits(0);
    assert_eq!([pins(&sandbox)["R1"].len(), pins(&sandbox)["R1_2"].len()], [2, 2]);
}

#[test]
fn fabrication_toolkits_list_is_known_and_its_bom_names_the_footprints() {
    let row = |part: &Part| {
        let angle = if part.is_bottom { 180.0 - part.angle } else { part.angle };
        format!("{},{},{},{angle},{}\n", part.reference, part.x, part.y, part.side())
    };
    let rows: String = PARTS.iter().map(row).collect();
    let sandbox = set("positions.csv", &format!("Designator,Mid X,Mid Y,Rotation,Layer\n{rows}"));
    sandbox.write("set/bom.csv", "Designator,Footprint,Value\nR1-R4,Resistor_SMD:R_0603,1k\n");
    sandbox.run(BUILD).exits(0).says("bottom angle 180-t");
    assert_eq!(by_reference(&sandbox, "out/assembly/placement.csv", "ref")["Q2"]["rotation_deg"].parse(), Ok(30.0));
    assert_eq!(by_reference(&sandbox, "out/assembly/bom.csv", "refs")["R1,R2,R3,R4"]["package"], "R_0603");
}

#[test]
fn a_bom_of_other_parts_and_an_empty_side_do_not_stop_the_build() {
    let sandbox = plain();
    sandbox.write("set/bom.csv", "Designator,Value\nR1,1k\nR71,2k\nR72,3k\n");
    sandbox.write("set/pnp-back.csv", "");
    sandbox.run(BUILD).exits(0).says("it is not used").says("pnp-back.csv  ");
    assert!(!sandbox.read("out/assembly/bom.csv").contains("1k"));
}

#[test]
fn a_bom_whose_rows_have_no_designators_is_told() {
    let sandbox = plain();
    sandbox.write("set/bom.csv", "Designator,Quantity,Value,MPN\n,4,1k,RC1\n,2,1u,CC1\n");
    sandbox.run(BUILD).exits(0).says("rows without a designator are not bought: RC1, CC1");
}

#[test]
fn a_double_chip_and_a_staggered_header_get_all_their_pads() {
    let rows = "D1,0805_DUAL,30,26,0,top\nJ2,1X03_LOCK,24,13,0,top\n";
    let sandbox = set("pnp.csv", &(plain_list() + rows));
    let add = |file: &str, end: &str, more: &str| {
        sandbox.write(file, sandbox.read(file).replace(end, &format!("{more}{end}")))
    };
    let lands = "D10*\nX291000Y255000D03*\nX291000Y265000D03*\nX309000Y255000D03*\nX309000Y265000D03*\n";
    let leads = "D11*\nX214600Y131270D03*\nX240000Y128730D03*\nX265400Y131270D03*\n";
    for layer in ["copper-Top", "mask-Top", "paste-Top"] {
        add(&format!("set/{layer}.gbr"), "M02", lands);
    }
    for layer in ["copper-Top", "mask-Top", "copper-Bot", "mask-Bot"] {
        add(&format!("set/{layer}.gbr"), "M02", leads);
    }
    add("set/holes-PTH.drl", "M30", "X21.460Y13.127\nX24.000Y12.873\nX26.540Y13.127\n");
    sandbox.run(BUILD).exits(0);
    assert_eq!([pins(&sandbox)["D1"].len(), pins(&sandbox)["J2"].len()], [4, 3]);
}

#[test]
fn an_unlisted_fiducial_is_found() {
    let sandbox = plain();
    sandbox.run(&format!("{BUILD} --machine openpnp")).exits(0);
    let files = sandbox.files("out/assembly");
    let board = String::from_utf8_lossy(files.iter().find(|(name, _)| name.ends_with("board.xml")).unwrap().1);
    let marks: Vec<&str> = board.split("<placement ").filter(|own| own.contains("type=\"Fiducial\"")).collect();
    assert!(matches!(marks[..], [mark] if mark.contains("x=\"4.0") && mark.contains("y=\"12.0")), "{board}");
}

#[test]
fn the_sets_bom_is_merged_unless_another_is_named() {
    let sandbox = plain();
    let bom = |value: &str| {
        format!("Designator,Value,MPN\nR1-R4,{value},RC1\nC1,1u,CC1\nC2,DNP,\nQ1-Q3,BC847,Q\nU1,LM358,U\nJ1,,J\n")
    };
    sandbox.write("set/parts.csv", bom("10k"));
    sandbox.run(BUILD).exits(0);
    let lines = by_reference(&sandbox, "out/assembly/bom.csv", "mpn");
    assert_eq!([&*lines["RC1"]["refs"], &*lines["RC1"]["value"], &*lines["CC1"]["refs"]], ["R1,R2,R3,R4", "10k", "C1"]);
    assert!(!sandbox.read("out/assembly/placement.csv").contains("C2,"));

    sandbox.write("other.csv", bom("22k"));
    sandbox.run(&format!("{BUILD} --bom other.csv")).exits(0);
    assert_eq!(by_reference(&sandbox, "out/assembly/bom.csv", "mpn")["RC1"]["value"], "22k");
}

#[test]
fn our_own_package_gives_back_its_placement_and_bom() {
    let sandbox = sensor("");
    sandbox.run("build board.xml -o first --machine jlcpcb").exits(0);
    sandbox.run("build first -o second --only fab,assembly").exits(0);
    for list in ["placement.csv", "bom.csv"] {
        assert_eq!(sandbox.read(&format!("second/assembly/{list}")), sandbox.read(&format!("first/assembly/{list}")));
    }
}
