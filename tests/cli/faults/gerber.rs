//! Gerber that fabs misread.

use super::ipc2581::{DOT, design, on, pad, square};
use super::{FAB, build, flashed, footprint, has, outlines};
use crate::assembly::turned;
use crate::harness::{Sandbox, operations};
use crate::pour::{Plane, WHOLE, anchor, sandbox, zone};

const TOP: &str = "out/fab/b-copper-1.gbr";

#[test]
fn fine_pads_turn_with_their_part_and_stay_apart() {
    for angle in [90.0, 45.0] {
        let pad = |net: u8| {
            let y = 0.5 * f64::from(net - 1);
            format!(
                r#"(pad "{net}" smd rect (at 0 {y} {angle}) (size 0.875 0.25) (layers "F.Cu" "F.Mask") (net {net}))"#
            )
        };
        let sandbox = sandbox(&[footprint("U1", "F.Cu", &format!("10 10 {angle}"), &[1, 2, 3].map(pad).concat())]);
        sandbox.write("fabgen.toml", "[limits]\nspace = '0.249mm'");
        build(&sandbox, "--only fab");
        let (pads, step) = (flashed(&sandbox, "copper-1"), turned((0.0, -0.5), angle));
        assert!(has(&pads.iter().map(|pad| pad.at).collect::<Vec<_>>(), (10.0 + step.0, -10.0 + step.1)));
        match &outlines(&sandbox.read(TOP))[..] {
            [] => assert!(angle == 90.0 && pads.iter().all(|pad| pad.aperture == "R,0.25X0.875")),
            shapes => assert!(shapes.iter().all(|shape| has(shape, turned((0.4375, 0.125), angle)))),
        }
    }
}

#[test]
fn a_turned_octagon_is_one_closed_outline_of_numbers_that_are_already_turned() {
    for angle in [30.0, 180.0] {
        let pad = format!(
            r#"(pad "1" smd roundrect (at 0 0 {angle}) (size 1 0.6) (layers "F.Cu") (roundrect_rratio 0)
            (chamfer_ratio 0.25) (chamfer top_left top_right bottom_left bottom_right))"#
        );
        let sandbox = sandbox(&[footprint("U1", "F.Cu", "10 10", &pad)]);
        build(&sandbox, FAB);
        let gerber = sandbox.read(TOP);
        let [shape] = &outlines(&gerber)[..] else { panic!("{gerber}") };
        assert_eq!((shape.len(), shape[0]), (9, shape[8]));
        assert!([(0.35, 0.3), (0.5, 0.15), (-0.35, 0.3)].into_iter().all(|corner| has(shape, turned(corner, angle))));
        assert_eq!(flashed(&sandbox, "copper-1")[0].aperture, "Shape10");
        assert_eq!(gerber.split("%AM").nth(1).unwrap().split('%').next().unwrap().matches('*').count(), 2);
    }
}

#[test]
fn pad_mask_paste_and_the_pours_clearance_share_one_angle_on_the_bottom() {
    let pad = r#"(pad "1" smd rect (at 0 0 30) (size 4 1) (layers "B.Cu" "B.Mask" "B.Paste") (net 2))"#;
    let sandbox = sandbox(&[zone(1, WHOLE, r#"(layer "B.Cu")"#), anchor(), footprint("R1", "B.Cu", "10 10 30", pad)]);
    build(&sandbox, FAB);
    for plot in ["copper-2", "mask-bottom", "paste-bottom"] {
        let shapes = outlines(&sandbox.read(&format!("out/fab/b-{plot}.gbr")));
        assert!(shapes.len() == 1 && has(&shapes[0], turned((2.0, 0.5), 30.0)), "{plot}");
    }
    // This point is 0.5 inside the pad's end and both its sides.
    let (x, y) = turned((1.5, 0.0), 30.0);
    Plane::read(&sandbox, 2, "GND").is_away(10.0 + x, 10.0 - y, 0.7);
}

#[test]
fn two_thousand_voids_are_no_clear_flashes_and_erase_neither_a_track_nor_the_next_board() {
    let void = |n: i32| {
        let (x, y) = (f64::from(n % 45 - 22) * 0.4, f64::from(n / 45 - 22) * 0.4);
        format!(r#"<Features><Location x="{x}" y="{y}"/><RectCenter width="0.2" height="0.2"/></Features>"#)
    };
    let plane = format!(r#"<Set net="GND"><Features><Contour>{}</Contour></Features></Set>"#, square(9.5));
    // The last void is 6 wide, and reaches 2.5 into the next board.
    let voids = (0..45 * 45).map(void).collect::<String>()
        + r#"<Features><Location x="11.5" y="0"/><RectCenter width="6" height="0.1"/></Features>"#;
    let track = r#"<Set net="SIG"><Features><Line startX="0" startY="0" endX="0.05" endY="0">
        <LineDesc lineWidth="0.05" lineEnd="ROUND"/></Line></Features></Set>"#;
    let sets = format!(r#"{plane}<Set polarity="NEGATIVE">{voids}</Set>{track}"#);
    let sandbox = Sandbox::with("b.xml", design("", "", &(on("TOP", &sets) + &on("BOTTOM", &pad(0.0, 0.0, DOT)))));
    sandbox.write("fabgen.toml", "[panel]\ncolumns = 2\nseparation = 'v-score'\nrails = 'none'");
    build(&sandbox, FAB);
    let gerber = sandbox.read(TOP);
    assert!(!gerber.contains("%LPC") && !gerber.contains("D03*"));
    for (board, middle) in [("B1", 0.0), ("B2", 20.0)] {
        let plane = Plane::read(&sandbox, 1, &format!("{board}_GND"));
        plane.is_away(middle + 0.8, 1.2, 0.1);
        assert!(plane.covers(middle - 9.2, 0.0) && !plane.covers(middle + 9.2, 0.0));
        assert!(operations(&gerber).contains(&(middle as i64 * 1_000_000 + 50_000, 0, "D01*".into())));
    }
}

#[test]
fn an_arc_whose_ends_round_to_one_point_is_no_circle() {
    for end in ["0.0000001", "0.000001", "0.000004"] {
        let arc = format!(
            r#"<Set><Features><Xform scale="0.1"/><Arc startX="20" startY="0" endX="20" endY="{end}" centerX="0" centerY="0"
            clockwise="false"><LineDesc lineWidth="2" lineEnd="ROUND"/></Arc></Features></Set>"#
        );
        let sandbox = Sandbox::with("b.xml", design("", "", &on("TOP", &(pad(2.0, 0.0, DOT) + &arc))));
        build(&sandbox, FAB);
        assert!(operations(&sandbox.read(TOP)).iter().all(|&(x, y, _)| (x, y) == (2_000_000, 0)), "{end}");
    }
}

#[test]
fn a_layer_of_regions_alone_selects_an_aperture_that_has_a_size() {
    let sandbox = sandbox(&[zone(1, WHOLE, "")]);
    build(&sandbox, FAB);
    let gerber = sandbox.read(TOP);
    let sizes =
        gerber.lines().filter_map(|line| line.strip_prefix("%ADD10C,")?.strip_suffix("*%")?.parse::<f64>().ok());
    assert_eq!((sizes.filter(|&size| size > 0.0).count(), gerber.matches("%AD").count()), (1, 1));
    assert!(gerber.find("\nD10*").unwrap() < gerber.find("G36*").unwrap());
}

#[test]
fn what_has_no_paste_in_the_design_leaves_no_mark_on_the_paste_layer() {
    let pads = r#"(attr smd) (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu" "F.Mask" "F.Paste"))
        (pad "2" thru_hole circle (at 3 0) (size 1.7 1.7) (drill 1) (layers "*.Cu" "*.Mask"))
        (pad "" np_thru_hole circle (at 7 0) (size 3 3) (drill 3) (layers "*.Cu" "*.Mask"))
        (pad "3" connect rect (at 11 0) (size 1 4) (layers "F.Cu" "F.Mask"))"#;
    let sandbox = sandbox(&[footprint("J1", "F.Cu", "4 10", pads)]);
    build(&sandbox, "--only fab,assembly --no-check");
    for file in ["out/fab/b-paste-top.gbr", "out/assembly/b-stencil-top.gbr"] {
        assert_eq!(operations(&sandbox.read(file)), [(4_000_000, -10_000_000, "D03*".into())], "{file}");
    }
}
