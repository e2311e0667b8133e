//! Lands from the design rules. Unless a test sets them, a ring is a quarter of the drill, and a mask grows by 0.1.

use super::*;
use crate::board::{HoleKind, Span};

const RULES: &str = "layerSetup=(1+2*15+16);rlMinPadTop=0.2mm;rlMinPadBottom=0.2mm;rlMinPadInner=0.1mm;\
    rlMinViaOuter=0.15mm;rlMinViaInner=0.1mm;mlMinStopFrame=0.1mm;mlMaxStopFrame=0.1mm";

fn with(rules: &str, package: &str) -> Read {
    File { rules: &format!("{RULES};{rules}"), package, ..BARE }.read()
}

fn via(rules: &str, via: &str) -> Read {
    let signals = &format!("<signal name='A'><via x='0' y='0' {via}/></signal>");
    File { rules: &format!("{RULES};{rules}"), signals, ..BARE }.read()
}

#[test]
fn a_ring_is_a_share_of_the_drill_between_two_limits() {
    // 20 mil is the upper limit.
    for (drill, diameter) in [(0.6, 1.0), (1.2, 1.8), (4.0, 5.016)] {
        assert_eq!(with("", &format!("<pad name='1' x='0' y='0' drill='{drill}'/>")).size("Top").0, diameter);
    }
}

#[test]
fn inner_lands_are_round_and_take_the_diameter_only_if_the_rules_say_so() {
    let pad = "<pad name='1' x='0' y='0' drill='0.6' diameter='2' shape='square'/>";
    let read = with("", pad);
    assert_eq!([read.size("Top"), read.size("Route2"), read.size("bStop")], [(2.0, 2.0), (0.9, 0.9), (2.2, 2.2)]);
    assert!(read.covers("tStop", 1.09, 1.09) && !read.covers("Route15", 0.4, 0.4));
    assert_eq!(with("useDiameter=15", pad).size("Route2"), (2.0, 2.0));
}

#[test]
fn long_offset_and_octagonal_pads_have_their_forms() {
    let pad = |more: &str| {
        with("psElongationOffset=50", &format!("<pad name='1' x='0' y='0' drill='1' diameter='2' {more}/>"))
    };
    assert_eq!(pad("shape='long' rot='R90'").extent("Top"), [-1.0, -2.0, 1.0, 2.0]);
    assert_eq!(pad("shape='offset'").extent("tStop"), [-1.1, -1.1, 2.1, 1.1]);
    // The slanted sides lie 1 from the middle, as the others do.
    let octagon = pad("shape='octagon'");
    assert!(octagon.covers("Top", 0.7, 0.7) && !octagon.covers("Top", 0.71, 0.71) && octagon.covers("Top", 0.99, 0.4));
}

#[test]
fn the_rules_can_change_the_form_of_first_pads_and_of_one_side() {
    let pad = |rules, more: &str| with(rules, &format!("<pad name='1' x='0' y='0' drill='1' diameter='2' {more}/>"));
    assert!(pad("psFirst=0", "first='yes'").covers("Top", 0.9, 0.9) && !pad("psFirst=0", "").covers("Top", 0.9, 0.9));
    let read = pad("psBottom=0", "");
    assert!(read.covers("Bottom", 0.9, 0.9) && !read.covers("Top", 0.9, 0.9));
}

#[test]
fn an_openings_corners_run_parallel_from_version_9_and_keep_their_roundness_before() {
    let package = "<smd name='1' x='0' y='0' dx='1' dy='1' layer='1' roundness='30'/>";
    // The corner of a square of side 1.2 and radius r is at 0.6 - 0.293 r: 0.527 for 0.25, and 0.547 for 0.18.
    for (version, inside, outside) in [("9.6.2", 0.525, 0.529), ("6.5.0", 0.545, 0.549)] {
        let read = File { version, rules: RULES, package, ..BARE }.read();
        assert!(read.covers("tStop", inside, inside) && !read.covers("tStop", outside, outside), "{version}");
    }
}

#[test]
fn paste_shrinks_by_a_share_of_the_short_side_and_flags_turn_openings_off() {
    let smd = |more: &str| {
        with(
            "mvCreamFrame=0.1;mlMaxCreamFrame=1mm",
            &format!("<smd name='1' x='0' y='0' dx='2' dy='1' layer='1' {more}/>"),
        )
    };
    assert_eq!(smd("").size("tCream"), (1.8, 0.8));
    let bare = smd("stop='no' cream='no'");
    assert!(bare.figures("tStop").is_empty() && bare.figures("tCream").is_empty());
}

#[test]
fn a_via_is_open_only_if_its_drill_exceeds_the_limit() {
    let is_open = |more| via("mlViaStopLimit=0.3mm", &format!("extent='1-16' {more}")).covers("bStop", 0.0, 0.0);
    assert_eq!(["drill='0.3'", "drill='0.31'", "drill='0.3' alwaysstop='yes'"].map(is_open), [false, true, true]);
}

#[test]
fn a_blind_via_has_lands_and_an_opening_only_where_it_reaches() {
    let read = via("msDrill=0.3mm", "extent='15-16' drill='0.4'");
    assert_eq!(read.board.holes.values().next().unwrap().span, Some(Span { from: 3, to: 4 }));
    assert_eq!(["Top", "Route2", "tStop"].map(|layer| read.figures(layer).len()), [0; 3]);
    assert_eq!(["Route15", "Bottom", "bStop"].map(|layer| read.size(layer).0), [0.6, 0.7, 0.9]);
    assert_eq!(via("rlMinMicroViaOuter=0.05mm", "extent='1-2' drill='0.1'").size("Top").0, 0.2);
}

#[test]
fn a_hole_is_unplated_and_opens_both_masks() {
    let read = File { rules: RULES, plain: "<hole x='1' y='2' drill='3'/>", ..BARE }.read();
    assert_eq!(read.board.holes.values().next().unwrap().kind, HoleKind::Unplated);
    assert_eq!([read.extent("tStop"), read.extent("bStop")], [[-0.6, 0.4, 2.6, 3.6]; 2]);
    assert!(read.figures("Top").is_empty());
}

#[test]
fn a_polygon_around_a_pad_and_wires_from_it_are_of_its_net() {
    let package = "<smd name='1' x='0' y='0' dx='1' dy='1' layer='1'/>
        <polygon width='0.2' layer='1'><vertex x='-1' y='-1'/><vertex x='3' y='-1'/><vertex x='-1' y='2'/></polygon>
        <wire x1='0' y1='-5' x2='5' y2='-5' width='0.2' layer='1'/><wire x1='0' y1='0' x2='0' y2='-5' width='0.2' layer='1'/>
        <wire x1='9' y1='0' x2='9' y2='1' width='0.2' layer='1'/>";
    let signals = "<signal name='A'><contactref element='U1' pad='1'/></signal>";
    let read = File { rules: RULES, package, signals, ..BARE }.read();
    let top = read.board.layers.values().next().unwrap();
    assert_eq!(top.drawings().map(|own| own.net.is_some()).collect::<Vec<_>>(), [true, true, false]);
    assert!(read.covers("Top", 3.05, -1.0));
    assert_eq!(read.size("tStop"), (1.2, 1.2));
}

#[test]
fn laminates_count_by_layer_number_unless_nobody_has_set_them() {
    let laminates =
        |first: &str| format!("mtCopper={};mtIsolate={first}{}", "0.035mm ".repeat(16), " 0.15mm 0.2mm".repeat(7));
    assert_eq!(with(&laminates("1.1mm"), "").board.stackup.thickness, Some(1_590_000));
    for slip in [
        laminates("1.5mm"),
        laminates("59mil"),
        laminates("0.15mm 1.5mm"),
        laminates("1.1mm").replace("0.035mm", "8mil"),
    ] {
        assert_eq!(with(&slip, "").board.stackup.thickness, None, "{slip}");
    }
}

#[test]
fn what_is_drawn_on_the_layer_of_pads_is_on_all_copper() {
    let read = with("", "<rectangle x1='0' y1='0' x2='2' y2='1' layer='17'/>");
    assert_eq!(["Top", "Route2", "Route15", "Bottom"].map(|layer| read.size(layer)), [(2.0, 1.0); 4]);
}
