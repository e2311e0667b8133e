//! Each GenCAM primitive and descriptor, against the same figure worked out as plain polygons and lines.

use super::compare;

/// A board with one logo on its copper, at (10, 10).
fn board(shapes: &str) -> String {
    format!(
        r#"$HEADER GENCAM: "1"; BOARD: "b", "b", "", ""; UNITS: MM; $ENDHEADER
        $LAYERS LAYERSINGLE: "top", CONDUCTOR, "copper"; $ENDLAYERS
        $PRIMITIVES
          PAINTDESC: "f", FILL; PAINTDESC: "v", VOID; PAINTDESC: "hatch", HATCH, , 1, 3, 0;
          LINEDESC: "round", 1; LINEDESC: "square", 1, SQUARE; LINEDESC: "flush", 1, NONE; LINEDESC: "thick", 2;
          LINEDESC: "dotted", 1, , , DOTTED, 2.5; LINEDESC: "dashed", 1, , , DASHED, 2, 3; LINEDESC: "erase", 1, NONE, , ERASE;
          RECTCORNER: "corner", (0, 0), (2, 1);
          POLYLINE: "bar"; LINE: (0, 0), (2, 0);
        $ENDPRIMITIVES
        $ARTWORKS
          FEATURE: "styled", "thick"; LINE: (0, 0), (3, 0), "round";
          UFONT: "mine"; GLYPH: 65, (0, 0), (2, 2); RECTCORNER: (0, 0), (1, 2), , "f", , (0, 0);
          LOGO: "logo"; {shapes}
        $ENDARTWORKS
        $BOARDS BOARD: "b"; OUTLINE: "top"; RECTCORNER: (0, 0), (20, 20), , , , (0, 0); LOGO: "logo", "top", , (10, 10); $ENDBOARDS"#
    )
}

fn polygon(points: &[(f64, f64)]) -> String {
    let edge = |(from, to): (&(f64, f64), &(f64, f64))| format!("LINE: {from:?}, {to:?};");
    format!("POLYGON: , \"f\"; {}", points.iter().zip(points.iter().cycle().skip(1)).map(edge).collect::<String>())
}

fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> String {
    polygon(&[(left, bottom), (right, bottom), (right, top), (left, top)])
}

fn line(from: f64, to: f64, pen: &str) -> String {
    format!("LINE: ({from}, 0), ({to}, 0), \"{pen}\";")
}

#[test]
fn the_comparison_sees_a_turned_hexagon() {
    compare(board(r#"HEXAGON: 8, , "f", , (0, 0);"#), board(r#"HEXAGON: 8, , "f", , (0, 0), 30;"#), 1);
}

#[test]
fn primitives_have_the_standards_dimensions() {
    let (rise, far, near) = (12f64.sqrt(), 3.695_518, 1.530_734);
    let ellipse: Vec<(f64, f64)> =
        (0..360).map(|degrees| f64::from(degrees).to_radians()).map(|at| (5.0 * at.cos(), 3.0 * at.sin())).collect();
    let eight = |a: f64, b: f64, c: f64, d: f64| {
        polygon(&[(a, b), (c, d), (-c, d), (-a, b), (-a, -b), (-c, -d), (c, -d), (a, -b)])
    };
    let pairs = [
        (r#"RECTCENTER: 4, 2, , "f", , (1, 0), 90;"#, rectangle(0.0, -2.0, 2.0, 2.0)),
        (r#"RECTCORNER: "corner", , "f", , (0, 0), 90, MIRROR, 2;"#, rectangle(-2.0, -4.0, 0.0, 0.0)),
        (r#"RECTCHAM: 6, 4, 1, , "f", , (0, 0);"#, eight(3.0, 1.0, 2.0, 2.0)),
        (r#"OVAL: 5, 1, , "f", , (0, 0);"#, line(-2.0, 2.0, "round")),
        (r#"RECTROUND: 6, 2, 1, , "f", , (0, 0);"#, line(-2.0, 2.0, "thick")),
        (r#"DIAMOND: 2, 6, , "f", , (0, 0);"#, polygon(&[(1.0, 0.0), (0.0, 3.0), (-1.0, 0.0), (0.0, -3.0)])),
        (
            r#"HEXAGON: 8, , "f", , (0, 0);"#,
            polygon(&[(4.0, 0.0), (2.0, rise), (-2.0, rise), (-4.0, 0.0), (-2.0, -rise), (2.0, -rise)]),
        ),
        (r#"OCTAGON: 8, , "f", , (0, 0);"#, eight(far, near, near, far)),
        (
            r#"DSHAPE: CHAMFER, SOUTH, 4, 6, 1, , "f", , (0, 0);"#,
            polygon(&[(2.0, 3.0), (-2.0, 3.0), (-2.0, -2.0), (-1.0, -3.0), (1.0, -3.0), (2.0, -2.0)]),
        ),
        (
            r#"DSHAPE: ROUND, NORTH, 4, 6, 2, , "f", , (0, 0);"#,
            rectangle(-2.0, -3.0, 2.0, 1.0) + r#"CIRCLE: 4, , "f", , (0, 1);"#,
        ),
        (
            r#"POLYGON: , "f"; ELLIPARC: (5, 0), (-5, 0), (-4, 0), (4, 0), CLKW; ELLIPARC: (-5, 0), (5, 0), (-4, 0), (4, 0), CLKW;"#,
            polygon(&ellipse),
        ),
        (
            r#"TEXT: "AA", (1, 1), (9, 5), "mine", , (0, 0);"#,
            rectangle(0.0, 0.0, 2.0, 4.0) + &rectangle(4.0, 0.0, 6.0, 4.0),
        ),
    ];
    pairs.iter().for_each(|(primitive, plain)| compare(board(primitive), board(plain), 0));
}

#[test]
fn lines_and_fills_follow_their_descriptors() {
    let dots: String = [0.0, 2.5, 5.0].map(|x| format!("CIRCLE: 1, , \"f\", , ({x}, 0);")).concat();
    let pairs = [
        (line(0.0, 4.0, "square"), rectangle(-0.5, -0.5, 4.5, 0.5)),
        (line(0.0, 4.0, "flush"), rectangle(0.0, -0.5, 4.0, 0.5)),
        (line(0.0, 6.0, "dotted"), dots),
        (line(0.0, 8.0, "dashed"), line(0.0, 3.0, "round") + &line(5.0, 8.0, "round")),
        (r#"POLYLINE: "bar", "round", , (1, 0), 180;"#.to_owned(), line(-1.0, 1.0, "round")),
        (r#"FEATURE: "styled", , (0, 0);"#.to_owned(), line(0.0, 3.0, "thick")),
        (
            r#"RECTCORNER: (0, -1), (4, 4), , "hatch", , (0, 0);"#.to_owned(),
            rectangle(0.0, -0.5, 4.0, 0.5) + &rectangle(0.0, 2.5, 4.0, 3.5),
        ),
        (
            rectangle(0.0, -2.0, 4.0, 2.0) + &line(-1.0, 5.0, "erase"),
            rectangle(0.0, -2.0, 4.0, -0.5) + &rectangle(0.0, 0.5, 4.0, 2.0),
        ),
    ];
    pairs.iter().for_each(|(styled, plain)| compare(board(styled), board(plain), 0));
}

#[test]
fn a_void_cuts_only_the_instance_before_it() {
    let (under, over) = (rectangle(0.0, 0.0, 2.0, 4.0), rectangle(0.0, 0.0, 4.0, 4.0));
    let voids = r#"RECTCORNER: (1, -1), (3, 5), , "v", , (0, 0);"#;
    compare(board(&format!("{under}{over}{voids}")), board(&(under + &rectangle(3.0, 0.0, 4.0, 4.0))), 0);
}

#[test]
fn a_thermal_leaves_its_spokes() {
    let thermal = rectangle(-4.0, -3.0, 4.0, 3.0) + "THERMAL: SQUARE, 6, 4, 2, 1, 0, PARALLEL, (0, 0);";
    let plain = [
        rectangle(-2.0, -2.0, 2.0, 2.0),
        rectangle(-3.0, -0.5, 3.0, 0.5),
        rectangle(3.0, -3.0, 4.0, 3.0),
        rectangle(-4.0, -3.0, -3.0, 3.0),
    ];
    compare(board(&thermal), board(&plain.concat()), 0);
}
