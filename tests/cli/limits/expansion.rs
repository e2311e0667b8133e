//! Small files that multiply.

use super::{gerber, ipc2581, joined, kicad, refuses, refuses_design, refuses_fab_file, step};
use crate::harness::{Sandbox, example, sensor};

const VERTICES: &str = "beyond the limit of 40000000 vertices";
const DOT: &str = r#"<Circle diameter="1"/>"#;

/// Each of so many entries holds `inner` of the one before, the first of which is `seed`. The last is drawn.
fn entries(count: usize, seed: &str, inner: impl Fn(&str) -> String) -> String {
    let entry = |number: usize| {
        let reference = |before| inner(&format!(r#"UserPrimitiveRef id="{before}""#));
        format!(r#"<EntryUser id="{number}">{}</EntryUser>"#, number.checked_sub(1).map_or(seed.to_owned(), reference))
    };
    let drawn = format!(r#"<Features><UserPrimitiveRef id="{}"/></Features>"#, count - 1);
    ipc2581(&format!("<DictionaryUser>{}</DictionaryUser>", joined(count, entry)), &step(&drawn))
}

fn zigzag(corners: usize) -> String {
    let corner = |x: usize| format!(r#"<PolyStepSegment x="{}" y="{}"/>"#, x as f64 / 1e3, 1 + x % 2);
    format!(r#"<Contour><Polygon><PolyBegin x="0" y="0"/>{}</Polygon></Contour>"#, joined(corners, corner))
}

fn repeat(step: &str, columns: u64, rows: u64) -> String {
    format!(r#"<StepRepeat stepRef="{step}" x="0" y="0" nx="{columns}" ny="{rows}" dx="0.1" dy="0.1"/>"#)
}

#[test]
fn xml_entities_are_refused() {
    let entities = joined(30, |level| format!(r#"<!ENTITY e{} "{}">"#, level + 1, format!("&e{level};").repeat(10)));
    let design = ipc2581(r#"<StepRef name="&e30;"/>"#, &step(""));
    refuses_design(format!(r#"<!DOCTYPE IPC-2581 [<!ENTITY e0 "x">{entities}]>{design}"#), "defines XML entities");
}

#[test]
fn a_huge_step_repeat_is_refused_flat_or_nested() {
    let panel = |name: &str, repeats: &str| format!(r#"<Step name="{name}">{repeats}</Step>"#);
    let board = step(&format!("<Features>{}</Features>", zigzag(20_000)));
    let design = |panels: &str| ipc2581("", &format!("{board}{panels}"));
    refuses_design(design(&panel("p", &repeat("s", 4_000_000_000, 1))), "a whole number up to 10000");
    refuses_design(design(&panel("p", &repeat("s", 10_000, 10_000))), "a step holds 1 to 10000");
    refuses_design(design(&panel("p", &repeat("s", 100, 99))), "vertices");
    refuses_design(design(&panel("p", &repeat("s", 10, 30))), "on top of each other");
    let level = |level: usize| panel(&"s".repeat(level + 2), &repeat(&"s".repeat(level + 1), 100, 100));
    refuses_design(design(&joined(20, level)), "more than 10000 boards");
    refuses_design(design(&joined(300, level)), "limit of 256 different boards");
}

#[test]
fn references_that_multiply_stop_at_the_limit() {
    let tenfold = |reference: &str| format!("<UserSpecial>{}</UserSpecial>", format!("<{reference}/>").repeat(10));
    refuses_design(entries(20, DOT, tenfold), VERTICES);
    refuses_design(entries(20, &zigzag(1_000), tenfold), VERTICES);
}

#[test]
fn scales_that_multiply_stop_at_the_edge_of_the_range() {
    let enlarged = |reference: &str| format!(r#"<UserSpecial><Xform scale="1000"/><{reference}/></UserSpecial>"#);
    refuses_design(entries(20, DOT, enlarged), "far beyond any board");
    refuses_fab_file(&gerber("%ADD11R,2000X2000*%%LS1000*%D11*X0Y0D03*"), "far beyond any board");
}

#[test]
fn a_glyph_cannot_be_written_in_its_own_font() {
    let corners = r#"lowerLeftX="0" lowerLeftY="0" upperRightX="1" upperRightY="1""#;
    let text = format!(r#"<Text textString="A"><BoundingBox {corners}/><FontRef id="f"/></Text>"#);
    let font = format!(r#"<FontDefEmbedded><Glyph charCode="41" {corners}>{text}</Glyph></FontDefEmbedded>"#);
    let fonts = format!(r#"<DictionaryFont><EntryFont id="f">{font}</EntryFont></DictionaryFont>"#);
    refuses_design(ipc2581(&fonts, &step(&format!("<Features>{text}</Features>"))), "refers to itself");
}

#[test]
fn many_pads_of_an_intricate_shape_count_for_what_they_become() {
    let shape = format!(r#"<DictionaryUser><EntryUser id="z">{}</EntryUser></DictionaryUser>"#, zigzag(10_000));
    let pads =
        joined(5_000, |x| format!(r#"<Pad><Location x="{}" y="0"/><UserPrimitiveRef id="z"/></Pad>"#, x as f64 / 1e2));
    refuses_design(ipc2581(&shape, &step(&pads)), VERTICES);
}

#[test]
fn dashes_count_in_every_format() {
    let pen = r#"<LineDesc lineWidth="0.005" lineProperty="DOTTED"/>"#;
    let line = format!(r#"<Features><Line startX="0" startY="0" endX="1000" endY="0">{pen}</Line></Features>"#);
    refuses_design(ipc2581("", &step(&line.repeat(1_000))), VERTICES);
    let line = "(gr_line (start 0 0) (end 2000 0) (stroke (width 0.01) (type dot)) (layer F.Cu))";
    refuses_design(kicad(&line.repeat(1_000)), VERTICES);
    let dotted = example("lamp.gcm").replace("\"ink\", 7;", "\"ink\", 0.0001, ROUND, , DOTTED;");
    refuses_design(dotted, "more than 100000 dashes");
}

#[test]
fn a_fine_mesh_is_refused_before_it_is_cut() {
    let mesh = |pitch: f64| {
        let fill = format!(r#"<FillDesc fillProperty="MESH" lineWidth="0.001" pitch1="{pitch}" pitch2="{pitch}"/>"#);
        ipc2581("", &step(&format!(r#"<Features><RectCenter width="100" height="100">{fill}</RectCenter></Features>"#)))
    };
    refuses_design(mesh(0.1), VERTICES);
    refuses_design(mesh(0.01), "more than 2000 lines one way");
}

#[test]
fn text_variables_that_multiply_stop_at_the_limit() {
    let text = "(gr_text \"${B}\" (at 0 0) (layer F.Cu) (effects (font (size 0.01 0.01))))";
    let variables = |length: usize, uses: usize| {
        format!("(property A {}) (property B \"{}\")", "H".repeat(length), "${A}".repeat(uses))
    };
    refuses_design(kicad(&(variables(2 << 20, 900) + text)), "longer than 100000 bytes");
    refuses_design(kicad(&(variables(1_000, 90) + &text.repeat(1_000))), VERTICES);
}

#[test]
fn gencad_shapes_and_artworks_count_each_time_that_they_are_placed() {
    let design = example("indicator.cad").replace("\r\n", "\n");
    let pins = format!("SHAPE big\n{}$ENDSHAPES", "PIN 1 chip_top 0 0 TOP 0 0\n".repeat(5_000));
    let parts = joined(5_000, |number| format!("COMPONENT X{number}\nPLACE 0 0\nLAYER TOP\nSHAPE big 0 0\n"));
    refuses_design(
        design.replace("$ENDSHAPES", &pins).replace("$ENDCOMPONENTS", &(parts + "$ENDCOMPONENTS")),
        VERTICES,
    );
    let set =
        format!("$LAYERS\nLAYERSET many\n{}$ENDLAYERS\n$MECH", joined(900, |number| format!("LAYER doc{number}\n")));
    let lines = format!("ARTWORK big\nLAYER many\n{}$ENDARTWORKS", "LINE 0 0 1 1\n".repeat(5_000));
    refuses_design(
        design.replace("$ENDARTWORKS", &lines).replace("$MECH", &(set + "\nARTWORK big 0 0 0 0 0")),
        VERTICES,
    );
}

#[test]
fn an_idf_outline_counts_for_each_package_that_takes_it() {
    let corners = joined(20_000, |x| format!("0 {} {} 0\n", x as f64 / 1e3, 1 + x % 2));
    let sandbox = Sandbox::with(
        "a.emp",
        example("sensor.emp") + &format!(".ELECTRICAL\nbig big MM 1\n0 0 0 0\n{corners}0 0 0 0\n.END_ELECTRICAL\n"),
    );
    let parts = joined(3_000, |number| format!("g{number} big X{number}\n0 0 0 0 TOP PLACED\n"));
    sandbox.write("a.emn", example("sensor.emn") + &format!(".PLACEMENT\n{parts}.END_PLACEMENT\n"));
    refuses(&sandbox, "build a.emn", VERTICES);
}

#[test]
fn gerber_blocks_and_repeats_stop_at_the_limit() {
    refuses_fab_file(&gerber("%SRX99999Y99999I0.01J0.01*%D10*X0Y0D03*%SR*%"), "vertices, the limit");
    let block = |level: usize| format!("%ABD{}*%D{}*{}%AB*%", level + 11, level + 10, "X0Y0D03*".repeat(100));
    refuses_fab_file(&gerber(&joined(9, block)), "vertices, the limit");
}

#[test]
fn excellon_repeats_stop_at_the_limit() {
    let drilled = |body: &str| format!("M48\nMETRIC\nT1C1.\n%\nT1\n{body}M30\n");
    refuses_fab_file(&drilled("X0.Y0.\nR4000000000X0.\n"), "more than 2000000 holes");
    let rout = joined(5_000, |corner| format!("G01X{}.\n", corner % 2));
    refuses_fab_file(
        &drilled(&format!("M25\nG00X5.Y0.\nM15\n{rout}M16\nM01\nR99999M02X0.\n")),
        "more than 2000000 holes",
    );
}

#[test]
fn a_template_cannot_fill_the_memory() {
    let sandbox = sensor("");
    for template in [
        "{{ '%2147483647s' | format(1) }}".to_owned(),
        "{% set a = 'a' %}".to_owned() + &"{% set a = a ~ a %}".repeat(40),
    ] {
        sandbox.write("m.j2", template);
        refuses(&sandbox, "build board.xml --only assembly --machine m.j2", "too much memory");
    }
}
