//! Eagle's polygons. Its Y is up, so boards lie below the X axis, where the places of a [`Plane`] are positive.
//!
//! The pen is 0.2 wide. Rules: 0.15 to tracks, 0.25 to pads, 0.35 to vias, 0.5 to the edge, and thermal gaps of 0.3.

use super::Plane;
use crate::harness::Sandbox;

const RULES: [(&str, &str); 6] = [
    ("mdWireWire", "0.15mm"),
    ("mdWirePad", "0.25mm"),
    ("mdWireVia", "0.35mm"),
    ("mdCopperDimension", "0.5mm"),
    ("slThermalIsolate", "0.3mm"),
    ("rlMinViaOuter", "0.25mm"),
];
const WHOLE: [f64; 4] = [-1.0, -1.0, 21.0, 21.0];

/// GND has a via at (2, 2). U1 lies at (10, 10); its pad 1 is on GND and its pad 2 on SIG.
#[derive(Clone, Copy, Default)]
struct File<'a> {
    plain: &'a str,
    package: &'a str,
    ground: &'a str,
    signal: &'a str,
    classes: &'a str,
    rule: &'a str,
    is_fusion: bool,
}

impl File<'_> {
    fn sandbox(self) -> Sandbox {
        let Self { plain, package, ground, signal, classes, rule, is_fusion } = self;
        let rules = RULES.map(|(name, value)| format!("<param name='{name}' value='{value}'/>")).concat();
        let contact = |pad: &str| {
            let is_there = package.contains(&format!("name='{pad}'"));
            if is_there { format!("<contactref element='U1' pad='{pad}'/>") } else { String::new() }
        };
        let (version, one, two) = (if is_fusion { "9.7.0" } else { "9.6.2" }, contact("1"), contact("2"));
        let text = format!(
            "<eagle version='{version}'><drawing><board><plain><rectangle x1='0' y1='0' x2='20' y2='-20' layer='20'/>{plain}</plain>
            <libraries><library name='L'><packages><package name='P'>{package}</package></packages></library></libraries>
            <classes>{classes}</classes><designrules>{rules}{rule}</designrules>
            <elements><element name='U1' library='L' package='P' x='10' y='-10'/></elements>
            <signals><signal name='GND'>{one}{}{ground}</signal><signal name='SIG' class='1'>{two}{signal}</signal></signals>
            </board></drawing></eagle>",
            via(2.0, 2.0)
        );
        Sandbox::with("b.brd", text)
    }

    #[track_caller]
    fn pour(self) -> Plane {
        let sandbox = self.sandbox();
        sandbox.run("build b.brd -o out --only fab --no-check").exits(0);
        Plane::read(&sandbox, 1, "GND")
    }
}

fn polygon([left, top, right, bottom]: [f64; 4], more: &str) -> String {
    let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
    let vertices = corners.map(|(x, y)| format!("<vertex x='{x}' y='{}'/>", -y)).concat();
    format!("<polygon width='0.2' layer='1' {more}>{vertices}</polygon>")
}

/// 1 mm across.
fn via(x: f64, y: f64) -> String {
    format!("<via x='{x}' y='{}' extent='1-16' drill='0.5'/>", -y)
}

/// Upright, and 0.2 wide.
fn wire(layer: u8, x: f64, [top, bottom]: [f64; 2]) -> String {
    format!("<wire x1='{x}' y1='{}' x2='{x}' y2='{}' width='0.2' layer='{layer}'/>", -top, -bottom)
}

fn smd(name: u8, x: f64, (width, height): (f64, f64)) -> String {
    format!("<smd name='{name}' x='{x}' y='0' dx='{width}' dy='{height}' layer='1'/>")
}

#[test]
fn copper_reaches_half_a_pen_beyond_the_outline() {
    let plane = File { ground: &polygon([1.0, 1.0, 8.0, 8.0], ""), ..File::default() }.pour();
    plane.is_away(9.0, 5.0, 0.9);
}

#[test]
fn each_kind_of_thing_has_its_rule_and_isolate_only_widens() {
    let signal = &(wire(1, 5.0, [5.0, 15.0]) + &via(15.0, 5.0));
    let plain = &(wire(41, 15.0, [12.0, 17.0]) + "<hole x='10' y='-16' drill='1'/>");
    for (isolate, [track, pad, via, edge, restrict]) in
        [(0.0, [0.15, 0.25, 0.35, 0.5, 0.0]), (0.3, [0.3, 0.3, 0.35, 0.5, 0.3]), (0.7, [0.7; 5])]
    {
        let ground = &polygon(WHOLE, &format!("isolate='{isolate}'"));
        let plane = File { plain, package: &smd(2, 0.0, (1.0, 1.0)), ground, signal, ..File::default() }.pour();
        plane.is_away(5.0, 10.0, 0.1 + track);
        plane.is_away(10.0, 10.0, 0.5 + pad);
        plane.is_away(15.0, 5.0, 0.5 + via);
        plane.is_away(10.0, 0.0, edge);
        plane.is_away(10.0, 16.0, 0.5 + edge);
        plane.is_away(15.0, 15.0, 0.1 + restrict);
    }
}

#[test]
fn a_clearance_between_two_classes_replaces_their_own() {
    let own = "<clearance class='1' value='0.8'/>";
    for (entries, gap) in [(own.to_owned(), 0.8), (format!("{own}<clearance class='0' value='0.4'/>"), 0.4)] {
        let classes = &format!("<class number='1' name='HV'>{entries}</class>");
        let file = File { classes, ground: &polygon(WHOLE, ""), signal: &wire(1, 5.0, [5.0, 15.0]), ..File::default() };
        file.pour().is_away(5.0, 10.0, 0.1 + gap);
    }
}

#[test]
fn a_polygon_avoids_the_outline_of_a_lower_rank_even_where_that_has_no_copper() {
    // SIG's polygon is all orphan, since its via lies elsewhere.
    let signal = &(polygon([8.0, 8.0, 12.0, 12.0], "isolate='0.4'") + &via(17.0, 17.0));
    File { ground: &polygon(WHOLE, "rank='2'"), signal, ..File::default() }.pour().is_away(10.0, 10.0, 2.5);
}

#[test]
fn polygons_of_one_rank_overlap_as_in_eagle_and_the_short_is_found() {
    let signal = &(polygon([8.0, 8.0, 12.0, 12.0], "") + &via(10.0, 10.0));
    File { ground: &polygon(WHOLE, ""), signal, ..File::default() }
        .sandbox()
        .run("build b.brd --only fab")
        .exits(1)
        .says("is shorted to");
}

#[test]
fn a_cutout_is_kept_clear_with_half_its_pen() {
    let file = File {
        plain: &polygon([8.0, 8.0, 12.0, 12.0], "pour='cutout'"),
        ground: &polygon(WHOLE, "isolate='1'"),
        ..File::default()
    };
    file.pour().is_away(10.0, 10.0, 2.1);
}

#[test]
fn orphans_go_unless_they_are_wanted_or_touch_the_net() {
    let has_right_half = |ground: String| {
        File { ground: &ground, signal: &wire(1, 10.0, [0.2, 19.8]), ..File::default() }.pour().covers(15.0, 10.0)
    };
    assert!(!has_right_half(polygon(WHOLE, "")));
    assert!(has_right_half(polygon(WHOLE, "orphans='yes'")) && has_right_half(polygon(WHOLE, "") + &via(18.0, 18.0)));
}

#[test]
fn a_spoke_is_half_the_pad_wide_but_one_to_two_pens() {
    for (height, is_fusion, width) in [(0.3, false, 0.2), (0.6, false, 0.3), (1.5, false, 0.4), (1.5, true, 0.2)] {
        let plane =
            File { package: &smd(1, 0.0, (2.0, height)), ground: &polygon(WHOLE, ""), is_fusion, ..File::default() }
                .pour();
        let flank = 10.0 + width / 2.0;
        for x in [8.85, 11.15] {
            assert!(plane.covers(x, flank - 0.005) && !plane.covers(x, flank + 0.005), "{height}");
        }
    }
}

#[test]
fn spokes_of_a_round_pad_follow_its_axes_and_vias_have_them_by_rule() {
    let (package, ground) = ("<pad name='1' x='0' y='0' drill='1' diameter='2' rot='R30'/>", &polygon(WHOLE, ""));
    let plane = File { package, ground, ..File::default() }.pour();
    // 1.15 from the middle, at 30 degrees and at none.
    assert!(plane.covers(10.996, 9.425) && !plane.covers(11.15, 10.0) && plane.covers(2.46, 2.46));
    let plane = File { package, ground, rule: "<param name='slThermalsForVias' value='1'/>", ..File::default() }.pour();
    assert!(!plane.covers(2.46, 2.46) && plane.covers(2.65, 2.0));
}

#[test]
fn a_spoke_that_ends_nowhere_is_left_out_and_none_breaks_a_clearance() {
    let file = File {
        package: &smd(1, 0.0, (1.0, 1.0)),
        ground: &polygon(WHOLE, ""),
        signal: &wire(1, 11.1, [5.0, 15.0]),
        ..File::default()
    };
    let plane = file.pour();
    assert!(plane.covers(9.35, 10.0) && !plane.covers(10.65, 10.0));
    plane.is_away(11.1, 10.0, 0.25);
}

#[test]
fn neighbouring_pads_of_the_net_are_joined_by_their_spokes() {
    let package = &(smd(1, 0.0, (0.3, 1.5)) + &smd(1, 0.5, (0.3, 1.5)));
    assert!(File { package, ground: &polygon(WHOLE, ""), ..File::default() }.pour().covers(10.25, 10.0));
}

#[test]
fn a_hatch_has_its_lines_on_multiples_of_the_spacing_and_along_its_border() {
    let plane = File { ground: &polygon([1.3, 1.3, 8.5, 8.5], "pour='hatch' spacing='1'"), ..File::default() }.pour();
    assert!(plane.covers(5.09, 5.5) && !plane.covers(5.11, 5.5) && plane.covers(5.5, 5.91) && !plane.covers(5.5, 5.89));
    assert!(plane.covers(8.41, 5.5) && !plane.covers(8.39, 5.5));
}

#[test]
fn overlapping_pads_are_a_short_unless_the_part_is_named_as_a_tie() {
    let package = &(smd(1, 0.0, (1.0, 1.0)) + &smd(2, 0.2, (1.0, 1.0)));
    let sandbox = File { package, ground: &polygon(WHOLE, ""), ..File::default() }.sandbox();
    sandbox.run("build b.brd --only fab").exits(1).says("is shorted to");
    sandbox.write("b.brd", sandbox.read("b.brd").replace("'P'", "'NET_BRIDGE'"));
    sandbox.run("build b.brd -o out --only fab").exits(0);
    assert!(Plane::read(&sandbox, 1, "GND").covers(10.0, 10.65));
}

#[test]
fn a_polygon_keeps_clear_of_a_jumpers_bridge() {
    let bridge = "<wire x1='0.3' y1='0' x2='3' y2='0' width='0.2' layer='1'/>";
    let package = &(smd(1, 0.0, (1.0, 1.0)) + &smd(2, 3.3, (1.0, 1.0)) + bridge);
    let sandbox = File { package, ground: &polygon(WHOLE, ""), ..File::default() }.sandbox();
    sandbox.write("b.brd", sandbox.read("b.brd").replace("'P'", "'JUMPER_NC'"));
    sandbox.run("build b.brd -o out --only fab").exits(0);
    Plane::read(&sandbox, 1, "GND").is_away(11.65, 10.0, 0.25);
}
