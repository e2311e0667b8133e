//! What real exporters write, and damaged files.

use std::f64::consts::PI;

use md5::{Digest, Md5};

use super::*;
use crate::board::{Component, HoleKind, Side, Span};
use crate::geometry::{Angle, MM, UM};

fn pad(attributes: &str, x: f64, shape: &str) -> String {
    format!(r#"<Pad {attributes}><Location x="{x}" y="0"/>{shape}</Pad>"#)
}

fn layers(list: &[(&str, &str)]) -> String {
    list.iter().map(|(name, rest)| format!(r#"<Layer name="{name}" {rest}/>"#)).collect()
}

const KICAD_9: &str = r#"name="KiCad" revision="9.0.8""#;
const KICAD_10: &str = r#"name="KiCad" revision="10.0.4""#;
const SIGNAL: &str = r#"layerFunction="SIGNAL" side="INTERNAL""#;
const VIA: &str = r#"<Set net="GND"><Hole diameter="0.3" platingStatus="VIA" x="0" y="0"/></Set>"#;
const DOT: &str = r#"<Circle diameter="2"/>"#;

#[test]
fn a_negative_plane_is_the_board_less_its_pads_and_knows_its_net() {
    let layers =
        layers(&[("GND", r#"layerFunction="PLANE" polarity="NEGATIVE""#), ("DRILL", r#"layerFunction="DRILL""#)]);
    let antipad = on("GND", &format!(r#"<Set net="OTHER">{}</Set>"#, pad("", 3.0, DOT)));
    let step = format!("<Profile><Polygon>{}</Polygon></Profile>{antipad}{}", square(5.0), on("DRILL", VIA));
    let read = File { layers: &layers, step: &step, ..FILE }.read();
    read.measures(100.0 - PI, [-5.0, -5.0, 5.0, 5.0]);
    let nets: Vec<_> = read.flat.features(&Function::Copper(1)).map(|plane| read.board.net_name(plane.net)).collect();
    assert_eq!(nets, [Some("GND")]);
}

#[test]
fn a_thermal_that_is_a_plain_circle_gets_spokes() {
    let layers = layers(&[("GND", r#"layerFunction="PLANE" polarity="NEGATIVE""#)]);
    let stack = format!(
        r#"<PadStackDef name="S"><PadstackHoleDef diameter="0.8" platingStatus="PLATED" x="0" y="0"/>
        <PadstackPadDef layerRef="GND" padUse="THERMAL">{DOT}</PadstackPadDef></PadStackDef>"#
    );
    let relief = on("GND", &format!(r#"<Set net="GND">{}</Set>"#, pad(r#"padstackDefRef="S""#, 0.0, DOT)));
    let step = format!("{stack}<Profile><Polygon>{}</Polygon></Profile>{relief}", square(5.0));
    let read = File { layers: &layers, step: &step, ..FILE }.read();
    assert!(read.covers(1, 0.5, 0.0) && read.covers(1, 0.6, 0.6) && !read.covers(1, 0.8, 0.0));
    assert!(read.copper(1).polygons().len() == 1 && read.warnings.contains("thermal"));
}

#[test]
fn a_void_spares_the_track_that_is_drawn_in_it() {
    let sets = format!(
        r#"<Set><Features><RectCenter width="6" height="6"/></Features></Set><Set polarity="NEGATIVE"><Features>{DOT}</Features></Set>
        <Set net="A"><Features><Line startX="0" startY="0" endX="0.5" endY="0"><LineDesc lineWidth="0.2" lineEnd="ROUND"/></Line></Features></Set>"#
    );
    let read = File { step: &on("TOP", &sets), ..FILE }.read();
    assert!(read.covers(1, 0.2, 0.0) && !read.covers(1, 0.2, 0.5) && read.covers(1, 2.0, 2.0));
}

#[test]
fn content_decides_what_is_read_and_not_the_function_mode() {
    let step = on("TOP", &format!("<Set>{}</Set>", pad("", 0.0, DOT)));
    File { content: r#"<FunctionMode mode="ASSEMBLY"/>"#, step: &step, ..FILE }
        .read()
        .measures(PI, [-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn inches_and_millimetres_give_the_same_board() {
    let board = |units, x, size| {
        let step = on("TOP", &format!("<Set>{}</Set>", pad("", x, &format!(r#"<Circle diameter="{size}"/>"#))));
        File { units, step: &step, ..FILE }.read().copper(1)
    };
    assert_eq!(board("INCH", 0.5, 0.1), board("MILLIMETER", 12.7, 2.54));
}

#[test]
fn a_drafting_layer_among_the_conductors_is_left_out_and_spans_are_renumbered() {
    let list = layers(&[
        ("A", SIGNAL),
        ("DRILLPADS", SIGNAL),
        ("B", r#"layerFunction="CONDUCTOR" side="INNER""#),
        ("C", SIGNAL),
    ]);
    let list = format!(r#"{list}<Layer name="BLIND" layerFunction="DRILL"><Span fromLayer="A" toLayer="B"/></Layer>"#);
    let read = File { layers: &list, step: &on("BLIND", VIA), ..FILE }.read();
    assert_eq!(read.board.copper_count(), 3);
    assert_eq!(read.board.holes.values().next().unwrap().span, Some(Span { from: 1, to: 2 }));
    assert!(read.warnings.contains("DRILLPADS"));
}

#[test]
fn a_wider_hole_that_stops_part_way_is_a_back_drill() {
    let list =
        layers(&[("A", SIGNAL), ("B", SIGNAL), ("C", SIGNAL), ("D", SIGNAL), ("DRILL", r#"layerFunction="DRILL""#)]);
    let list = format!(r#"{list}<Layer name="BACK" layerFunction="DRILL"><Span fromLayer="C" toLayer="D"/></Layer>"#);
    let step =
        on("DRILL", VIA) + &on("BACK", r#"<Set><Hole diameter="0.6" platingStatus="NONPLATED" x="0" y="0"/></Set>"#);
    let read = File { layers: &list, step: &step, ..FILE }.read();
    let holes: Vec<_> = read.board.holes.values().map(|hole| (hole.kind, hole.span)).collect();
    assert_eq!(holes, [(HoleKind::Via, None), (HoleKind::BackDrill, Some(Span { from: 4, to: 3 }))]);
}

#[test]
fn padstacks_under_the_step_reach_their_layers_and_a_doubled_hole_is_drilled_once() {
    let list = format!(r#"{TWO_LAYERS}<Layer name="Drill Guide" layerFunction="DRILL"/>"#);
    let stack = format!(
        r#"<PadStack net="GND"><LayerHole diameter="0.3" platingStatus="VIA" x="0" y="0"/>
        <LayerPad layerRef="BOTTOM"><Location x="0" y="0"/>{DOT}</LayerPad></PadStack>"#
    );
    let text = File { layers: &list, step: &(stack + &on("Drill Guide", VIA)), ..FILE }.text();
    let read = read(&text.replace("HistoryRecord>", "Unknown>")).unwrap();
    assert!(read.covers(2, 0.9, 0.0) && !read.covers(1, 0.9, 0.0));
    assert_eq!(read.board.holes.values().map(|hole| hole.span).collect::<Vec<_>>(), [None]);
}

#[test]
fn an_unknown_revision_and_an_empty_namespace_are_accepted() {
    let text = FILE.text().replace(r#"revision="C""#, r#"revision="4.0.0""#).replace("<Ecad>", r#"<Ecad xmlns="">"#);
    assert!(read(&text).unwrap().warnings.contains("4.0.0"));
}

#[test]
fn a_turned_oval_hole_is_a_slot_between_its_end_centres() {
    let slot = r#"<Set><SlotCavity platingStatus="PLATED"><Location x="5" y="5"/><Xform rotation="30"/><Oval width="1.7" height="0.6"/></SlotCavity></Set>"#;
    let read = File { step: &on("DRILL", slot), ..FILE }.read();
    let hole = read.board.holes.values().next().unwrap();
    assert!((hole.diameter - 600 * UM).abs() < 5);
    let (left, right) = (hole.path.start().min(hole.path.end()), hole.path.start().max(hole.path.end()));
    assert!(left.distance(mm(4.523686, 4.725)) < 10.0 && right.distance(mm(5.476314, 5.275)) < 10.0);
}

#[test]
fn a_mirrored_component_is_turned_before_it_is_mirrored() {
    let step = format!(
        r#"<Package name="P"><Outline><Polygon>{}</Polygon></Outline><Pin number="1"><Location x="1" y="0"/>{DOT}</Pin></Package>
        <Component refDes="U1" packageRef="P" part="X" layerRef="BOTTOM" mountType="SMT"><Xform rotation="90" mirror="true"/><Location x="0" y="0"/></Component>"#,
        square(1.0)
    );
    let read = File { software: r#"name="Allegro""#, step: &step, ..FILE }.read();
    let part = read.board.components.values().next().unwrap();
    assert_eq!((part.side, part.at.apply(mm(1.0, 0.0))), (Side::Bottom, mm(0.0, 1.0)));
    assert_eq!((part.at.angle(), Component::placement_angle(&part.at)), (Angle::from_degrees(270.0), Angle::QUARTER));
}

#[test]
fn kicad_pads_stand_where_they_say_and_only_on_their_padstacks_layers() {
    let stack = format!(
        r#"<PadStackDef name="S"><PadstackPadDef layerRef="TOP" padUse="REGULAR"><Location x="0" y="0.4"/>{DOT}</PadstackPadDef></PadStackDef>"#
    );
    let set = format!(
        r#"<Set net="A{{slash}}B">{}</Set>"#,
        pad(r#"padstackDefRef="S""#, 5.0, &format!(r#"<Xform rotation="90"/>{DOT}"#))
    );
    let step = stack + &on("TOP", &set) + &on("PASTE", &set);
    let bom = r#"<Bom/>"#;
    let step = step
        + r#"<Component refDes="R1" packageRef="R_1" part="lib_R_1k" layerRef="TOP" mountType="SMT"><Location x="0" y="0"/></Component>"#;
    let read = File { software: KICAD_10, bom, step: &step, ..FILE }.read();
    read.measures(PI, [4.0, -1.0, 6.0, 1.0]);
    assert_eq!(read.flat.features(&Function::Paste(Side::Top)).count(), 0);
    assert_eq!(read.board.nets.values().next().unwrap().name, "A/B");
}

#[test]
fn a_kicad_offset_that_was_not_turned_with_its_pad_is_told_by_the_hole() {
    let stack = format!(
        r#"<PadStackDef name="S"><PadstackPadDef layerRef="TOP"><Location x="0.5" y="0"/>{DOT}</PadstackPadDef></PadStackDef>"#
    );
    let set = format!("<Set>{}</Set>", pad(r#"padstackDefRef="S""#, 0.5, &format!(r#"<Xform rotation="90"/>{DOT}"#)));
    let step = stack + &on("TOP", &set) + &on("BOTTOM", &set) + &on("DRILL", VIA);
    File { software: KICAD_9, step: &step, ..FILE }.read().measures(PI, [-1.0, -0.5, 1.0, 1.5]);
}

#[test]
fn a_component_that_the_bom_omits_is_still_placed_and_a_logo_is_not() {
    let bom = r#"<Bom><BomItem OEMDesignNumberRef="logo"><RefDes name="G1" populate="true"/></BomItem></Bom>"#;
    let part = |name: &str, part: &str, mount: &str| {
        format!(
            r#"<Component refDes="{name}" packageRef="{part}_1" part="lib_{part}_1k" layerRef="TOP" mountType="{mount}"><Location x="0" y="0"/></Component>"#
        )
    };
    let land =
        on("TOP", &format!("<Set>{}</Set>", pad("", 0.0, &format!(r#"{DOT}<PinRef componentRef="R1" pin="1"/>"#))));
    let read =
        File { software: KICAD_9, bom, step: &(part("R1", "R", "SMT") + &part("G1", "Logo", "OTHER") + &land), ..FILE }
            .read();
    let placed = read.board.components.values().filter(|part| part.in_placement && part.in_bom);
    assert_eq!(placed.map(|part| (&*part.reference, &*part.part.value)).collect::<Vec<_>>(), [("R1", "1k")]);
    assert!(read.warnings.contains("does not list R1"));
}

#[test]
fn an_impedance_reaches_the_notes_with_its_net() {
    let specs = r#"<Spec name="Z"><Impedance type="IMPEDANCE"><Property value="50" unit="OHMS"/></Impedance></Spec>"#;
    let read = File { specs, step: &on("TOP", r#"<Set net="RF"><SpecRef id="Z"/></Set>"#), ..FILE }.read();
    let spec = &read.board.specs[0];
    assert!(spec.controls_impedance && spec.requirements[0].contains("50 OHMS") && spec.applies_to == ["net RF"]);
}

#[test]
fn a_cut_out_that_no_tool_makes_joins_the_profile() {
    let window = r#"<Set><SlotCavity platingStatus="NONPLATED"><RectCenter width="2" height="2"/></SlotCavity></Set>"#;
    let step = format!("<Profile><Polygon>{}</Polygon></Profile>{}", square(5.0), on("DRILL", window));
    assert_eq!(File { step: &step, ..FILE }.read().board.profile[0].area(), (96 * MM * MM) as f64);
}

#[test]
fn the_checksum_is_verified() {
    let text = FILE.text();
    let sum: String = Md5::digest(&text).iter().map(|byte| format!("{byte:02x}")).collect();
    assert!(read(&format!("{text}\n{sum}\n")).is_ok());
    let error = read(&format!("{}\n{sum}\n", text.replace("test", "best"))).err().unwrap();
    assert!(error.to_string().contains("checksum"));
}

#[test]
fn files_that_would_expand_without_end_are_refused() {
    let entities = read(&format!("<!DOCTYPE x [<!ENTITY a \"b\">]>{}", FILE.text())).err().unwrap();
    assert!(entities.to_string().contains("entities"));
    let content = r#"<DictionaryUser units="INCH"><EntryUser id="U"><UserSpecial><UserPrimitiveRef id="U"/></UserSpecial></EntryUser></DictionaryUser>"#;
    let step = on("TOP", r#"<Set><Features><UserPrimitiveRef id="U"/></Features></Set>"#);
    assert!(
        read(&File { content, step: &step, ..FILE }.text()).err().unwrap().to_string().contains("refers to itself")
    );
}
