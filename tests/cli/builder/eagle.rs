//! A board that is drawn in Eagle and in KiCad.

use super::{columns, footprint, land, profile};
use crate::harness::Sandbox;

const EAGLE: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE eagle SYSTEM "eagle.dtd">
<eagle version="9.6.2"><drawing>
<layers><layer number="2" name="Route2"/><layer number="27" name="tValues"/></layers>
<board>
<plain><rectangle x1="0" y1="0" x2="20" y2="-10" layer="20"/></plain>
<libraries><library name="Lib"><packages>
<package name="Chip">
<smd name="1" x="-1" y="0" dx="1" dy="1" layer="1" roundness="100"/>
<smd name="2" x="1" y="0" dx="1" dy="1" layer="1" roundness="100"/>
<text x="0" y="2" size="1" layer="27">&gt;VALUE</text>
</package>
<package name="Fiducial"><smd name="1" x="0" y="0" dx="1" dy="1" layer="1" roundness="100" cream="no"/></package>
</packages></library></libraries>
<variantdefs><variantdef name="lite"/></variantdefs>
<elements>
<element name="R1" library="Lib" package="Chip" value="Chip" x="5" y="-5" rot="R30"><variant name="lite" populate="no"/></element>
<element name="R2" library="Lib" package="Chip" value="Chip" x="12" y="-5" rot="MR30"/>
<element name="FID1" library="Lib" package="Fiducial" value="" x="17" y="-5"/>
</elements>
</board></drawing></eagle>"#;

fn kicad() -> String {
    let (one, two) = (land("1", -1.0, "F.Paste"), land("2", 1.0, "F.Paste"));
    // Turning by 30 degrees and then mirroring X is KiCad's flip at 150.
    let bottom = footprint("R2", "Chip", "12 5 150", &[&one, &two]).replace("F.", "B.");
    format!(
        "(kicad_pcb (version 20241229) (layers (0 F.Cu signal) (2 B.Cu signal))
        (gr_rect (start 0 0) (end 20 10) (width 0.1) (layer Edge.Cuts)) {} {bottom})",
        footprint("R1", "Chip", "5 5 30", &[&one, &two])
    )
}

#[test]
fn it_gives_the_same_placement_bom_and_outline_as_in_kicad() {
    let sandbox = Sandbox::with("eagle/b.brd", EAGLE);
    sandbox.write("eagle/b.sch", "<eagle version='9.6.2'><drawing><schematic/></drawing></eagle>");
    sandbox.write("b.kicad_pcb", kicad());
    sandbox.run("build b.kicad_pcb -o original").exits(0);
    for input in ["eagle", "eagle/b.brd", "eagle/b.sch"] {
        sandbox.run(&format!("build {input} -o out")).exits(0);
        for (file, names) in [
            ("placement.csv", &["ref", "package", "x_mm", "y_mm", "rotation_deg", "side", "mount"][..]),
            ("bom.csv", &["refs", "quantity", "value", "package"]),
        ] {
            let table = |package: &str| columns(&sandbox, &format!("{package}/assembly/{file}"), names);
            assert_eq!(table("out"), table("original"));
        }
        assert_eq!(profile(&sandbox, "out"), profile(&sandbox, "original"));
    }
    sandbox.run("build eagle -o lite --variant lite").exits(0);
    assert_eq!(columns(&sandbox, "lite/assembly/placement.csv", &["ref"]), ["R2"]);
}

#[test]
fn the_settings_choose_layers_by_name_or_number() {
    let sandbox = Sandbox::with("b.brd", EAGLE);
    let has_legend = || {
        sandbox
            .files("out/fab")
            .iter()
            .any(|(name, bytes)| name.contains("legend-top") && bytes.windows(4).any(|own| own == b"D01*"))
    };
    sandbox.run("build b.brd -o out --only fab -v").exits(0).says("27 tValues");
    assert!(!has_legend());
    sandbox.write("fabgen.toml", "[input.layers]\ntValues = 'legend-top'\n2 = 'copper'\n15 = 'copper'");
    sandbox.run("build b.brd -o out --only fab --no-check").exits(0);
    assert!(has_legend());
    assert_eq!(sandbox.run("info b.brd --json").json()["copper_layers"], 4);
}

#[test]
fn a_cut_file_is_refused_with_its_line() {
    let sandbox = Sandbox::with("b.brd", &EAGLE[..EAGLE.find("name=\"R2\"").unwrap()]);
    sandbox.run("build b.brd").exits(2).says("b.brd:18").says("truncated");
}

#[test]
fn covered_pads_that_only_widen_an_open_one_are_no_lost_pins() {
    let with_pads = |names: [&str; 5]| {
        let pad =
            |(name, y)| format!("<smd name='{name}' x='0' y='{y}' dx='1' dy='1.1' layer='1' stop='no' cream='no'/>");
        let pads: String = names.into_iter().zip(1..).map(pad).collect();
        let contacts: String =
            names.iter().chain(&["N"]).map(|name| format!("<contactref element='R3' pad='{name}'/>")).collect();
        let open =
            "<smd name='N' x='0' y='0' dx='1' dy='1.1' layer='1'/><smd name='P' x='-2' y='0' dx='1' dy='1' layer='1'/>";
        let board = EAGLE
            .replace("</packages>", &format!("<package name='Clip'>{open}{pads}</package></packages>"))
            .replace(
                "</elements>",
                "<element name='R3' library='Lib' package='Clip' value='1k' x='9' y='-8'/></elements>",
            )
            .replace("</board>", &format!("<signals><signal name='A'>{contacts}</signal></signals></board>"));
        Sandbox::with("b.brd", board).run("build b.brd")
    };
    with_pads(["N1", "N2", "N3", "N4", "N5"]).exits(0);
    with_pads(["A", "B", "C", "D", "E"]).exits(1).says("4 of its 7 pins are under the solder mask");
}

#[test]
fn the_settings_may_choose_another_pickup_point_than_eagles() {
    let sandbox = Sandbox::with("b.brd", EAGLE.replace("x=\"-1\"", "x=\"-3\"").replace("MR30", "R0"));
    for (settings, x) in [("", "R2 11.0"), ("[assembly]\npickup = 'anchor'", "R2 12.0")] {
        sandbox.write("fabgen.toml", settings);
        sandbox.run("build b.brd -o out --only assembly").exits(0);
        assert_eq!(columns(&sandbox, "out/assembly/placement.csv", &["ref", "center_x_mm"])[1], x);
    }
}

#[test]
fn a_pegs_hole_in_a_land_is_an_open_only_if_it_leaves_too_little() {
    let with_hole = |drill: f64| {
        let signals = "<signals><signal name='A'><contactref element='R1' pad='1'/><contactref element='R1' pad='2'/>
            <wire x1='4' y1='-5.4' x2='6' y2='-5.4' width='0.2' layer='1'/></signal></signals></board>";
        let board = EAGLE.replace(" roundness=\"100\"", "").replace("\"R30\"", "\"R0\"").replace("</board>", signals);
        Sandbox::with("b.brd", board.replace("</plain>", &format!("<hole x='4' y='-5' drill='{drill}'/></plain>")))
            .run("build b.brd")
    };
    with_hole(0.5).exits(0);
    with_hole(1.1).exits(1).says("R1 pad 1 is drilled away");
}
