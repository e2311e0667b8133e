//! Areas and extents worked out from the definitions in sections 4.7 to 4.11 of the standard.

use std::f64::consts::{PI, SQRT_2};

use super::*;

const ROOT_3: f64 = 1.732_050_807_568_877;

fn drawn_with(content: &str, feature: &str) -> Read {
    File { content, step: &on("TOP", &format!("<Set><Features>{feature}</Features></Set>")), ..FILE }.read()
}

fn drawn(feature: &str) -> Read {
    drawn_with("", feature)
}

fn about(x: f64, y: f64) -> [f64; 4] {
    [-x, -y, x, y]
}

#[test]
fn circles_ovals_and_ellipses() {
    drawn(r#"<Circle diameter="2"/>"#).measures(PI, about(1.0, 1.0));
    drawn(r#"<Oval width="5" height="2"/>"#).measures(6.0 + PI, about(2.5, 1.0));
    drawn(r#"<Ellipse width="6" height="4"/>"#).measures(6.0 * PI, about(3.0, 2.0));
}

#[test]
fn rectangles() {
    drawn(r#"<RectCenter width="4" height="2"/>"#).measures(8.0, about(2.0, 1.0));
    drawn(r#"<RectCorner lowerLeftX="1" lowerLeftY="2" upperRightX="4" upperRightY="3"/>"#)
        .measures(3.0, [1.0, 2.0, 4.0, 3.0]);
    let round = drawn(r#"<RectRound width="4" height="2" radius="1" upperLeft="true" lowerRight="false"/>"#);
    round.measures(7.0 + PI / 4.0, about(2.0, 1.0));
    assert!(!round.covers(1, -1.9, 0.9) && round.covers(1, 1.9, 0.9));
    let chamfered = drawn(r#"<RectCham width="4" height="2" chamfer="0.5" upperRight="true" lowerLeft="true"/>"#);
    chamfered.measures(7.75, about(2.0, 1.0));
    assert!(!chamfered.covers(1, 1.9, 0.9) && chamfered.covers(1, 1.9, -0.9));
}

#[test]
fn regular_and_other_polygons() {
    drawn(r#"<Diamond width="4" height="2"/>"#).measures(4.0, about(2.0, 1.0));
    drawn(r#"<Hexagon length="4"/>"#).measures(6.0 * ROOT_3, about(ROOT_3, 2.0));
    drawn(r#"<Octagon length="4"/>"#).measures(8.0 * SQRT_2, about(2.0, 2.0));
    let triangle = drawn(r#"<Triangle base="4" height="2"/>"#);
    triangle.measures(4.0, about(2.0, 1.0));
    assert!(triangle.covers(1, 1.5, -0.9) && !triangle.covers(1, 1.5, 0.9));
}

#[test]
fn a_butterfly_lacks_its_first_and_third_quadrants() {
    drawn(r#"<Butterfly shape="SQUARE" side="2"/>"#).measures(2.0, about(1.0, 1.0));
    let round = drawn(r#"<Butterfly shape="ROUND" diameter="4"/>"#);
    round.measures(2.0 * PI, about(2.0, 2.0));
    assert!(round.covers(1, -1.0, 1.0) && !round.covers(1, 1.0, 1.0));
}

#[test]
fn donuts_of_every_form() {
    let donut = |form: &str| drawn(&format!(r#"<Donut shape="{form}" outerDiameter="4" innerDiameter="2"/>"#));
    donut("ROUND").measures(3.0 * PI, about(2.0, 2.0));
    donut("SQUARE").measures(12.0, about(2.0, 2.0));
    donut("HEXAGON").measures(4.5 * ROOT_3, about(2.0, ROOT_3));
    donut("OCTAGON").measures(6.0 * SQRT_2, about(2.0, 2.0));
}

#[test]
fn a_thermal_is_a_ring_less_its_spokes() {
    let thermal = |rest: &str| drawn(&format!(r#"<Thermal outerDiameter="4" innerDiameter="2" {rest}/>"#));
    thermal(r#"shape="SQUARE" spokeCount="4" gap="0.5" spokeStartAngle="0""#).measures(10.0, about(2.0, 2.0));
    thermal(r#"shape="ROUND" spokeCount="0""#).measures(3.0 * PI, about(2.0, 2.0));
    // A band of half-width h takes h·√(r² − h²) + r²·asin(h / r) from half a disc.
    let band = |r: f64| 0.25 * (r * r - 0.0625f64).sqrt() + r * r * (0.25 / r).asin();
    let two = thermal(r#"shape="ROUND" spokeCount="2" spokeWidth="0.5" spokeStartAngle="90""#);
    two.measures(3.0 * PI - 2.0 * (band(2.0) - band(1.0)), about(2.0, (4.0 - 0.0625f64).sqrt()));
}

#[test]
fn a_moire_is_rings_and_a_cross() {
    // Rings of radius 2, 1.5 and 1, each 0.2 wide; the cross stays inside the innermost.
    let moire =
        drawn(r#"<Moire diameter="4" ringWidth="0.2" ringGap="0.5" ringNumber="3" lineWidth="0.1" lineLength="1"/>"#);
    moire.measures(2.0 * PI * 4.5 * 0.2 + 0.19, about(2.1, 2.1));
}

#[test]
fn a_contour_loses_its_cut_outs() {
    drawn(&format!("<Contour><Polygon>{}</Polygon><Cutout>{}</Cutout></Contour>", square(2.0), square(1.0)))
        .measures(12.0, about(2.0, 2.0));
}

#[test]
fn lines_with_each_end_and_pattern() {
    let line = |style: &str| {
        drawn(&format!(r#"<Line startX="0" startY="0" endX="9" endY="0"><LineDesc lineWidth="1" {style}/></Line>"#))
    };
    line(r#"lineEnd="ROUND""#).measures(9.0 + PI / 4.0, [-0.5, -0.5, 9.5, 0.5]);
    line(r#"lineEnd="SQUARE""#).measures(10.0, [-0.5, -0.5, 9.5, 0.5]);
    line(r#"lineEnd="NONE""#).measures(9.0, [0.0, -0.5, 9.0, 0.5]);
    line(r#"lineEnd="NONE" lineProperty="DASHED""#).measures(6.0, [0.0, -0.5, 9.0, 0.5]);
}

#[test]
fn an_arc_keeps_its_sense() {
    let arc = r#"<Arc startX="2" startY="0" endX="0" endY="2" centerX="0" centerY="0" clockwise="true">
        <LineDesc lineWidth="1" lineEnd="NONE"/></Arc>"#;
    drawn(arc).measures(3.0 * PI, about(2.5, 2.5));
}

#[test]
fn hollow_hatched_meshed_and_void_fills() {
    let filled = |fill: &str| format!(r#"<RectCenter width="5" height="5"><FillDesc {fill}/></RectCenter>"#);
    drawn(&filled(r#"fillProperty="HATCH" lineWidth="1" pitch1="2" angle1="0""#)).measures(15.0, about(2.5, 2.5));
    let mesh = r#"fillProperty="MESH" lineWidth="1" pitch1="2" pitch2="2" angle1="0" angle2="90""#;
    drawn(&filled(mesh)).measures(21.0, about(2.5, 2.5));
    let void =
        format!(r#"<UserSpecial><RectCenter width="7" height="7"/>{}</UserSpecial>"#, filled(r#"fillProperty="VOID""#));
    drawn(&void).measures(24.0, about(3.5, 3.5));
    let hollow =
        r#"<Circle diameter="4"><LineDesc lineWidth="1" lineEnd="ROUND"/><FillDesc fillProperty="HOLLOW"/></Circle>"#;
    drawn(hollow).measures(4.0 * PI, about(2.5, 2.5));
}

#[test]
fn a_transform_scales_turns_and_then_mirrors() {
    let feature =
        r#"<Xform xOffset="1" rotation="90" mirror="true" scale="2"/><Location x="10" y="0"/><Circle diameter="1"/>"#;
    drawn(feature).measures(PI, [9.0, 1.0, 11.0, 3.0]);
}

#[test]
fn a_dictionary_has_units_of_its_own() {
    let content = r#"<DictionaryUser units="INCH"><EntryUser id="U"><UserSpecial><RectCenter width="1" height="0.5"/></UserSpecial></EntryUser></DictionaryUser>"#;
    drawn_with(content, r#"<UserPrimitiveRef id="U"/>"#).measures(25.4 * 12.7, about(12.7, 6.35));
}

#[test]
fn text_fills_its_box_in_the_files_own_font() {
    let font = r#"<DictionaryFont units="MILLIMETER"><EntryFont id="F"><FontDefEmbedded name="Bars"><LineDesc lineWidth="1" lineEnd="NONE"/>
        <Glyph charCode="49" lowerLeftX="0" lowerLeftY="0" upperRightX="2" upperRightY="4"><Line startX="1" startY="0" endX="1" endY="4"/></Glyph>
        </FontDefEmbedded></EntryFont></DictionaryFont>"#;
    let text = |words: &str| {
        let frame = r#"<BoundingBox lowerLeftX="0" lowerLeftY="0" upperRightX="2" upperRightY="2"/>"#;
        drawn_with(font, &format!(r#"<Text textString="{words}" fontSize="9">{frame}<FontRef id="F"/></Text>"#))
    };
    text("II").measures(2.0, [0.25, 0.0, 1.75, 2.0]);
    assert!(text("IΩ").warnings.contains("no glyph for \\\"Ω"));
}
