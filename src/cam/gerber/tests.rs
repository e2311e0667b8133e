//! Expected areas and boxes are worked out from the specification's definitions.

use std::f64::consts::PI;

use super::read;
use crate::cam::{Object, Usage, darkened};
use crate::geometry::{Area, Bounds, Figure, Fit, to_mm};

/// Whole millimetres with three decimals, so that `X1000` is 1 mm.
fn objects(body: &str) -> Vec<Object> {
    darkened(read(&format!("%FSLAX33Y33*%%MOMM*%{body}M02*")).unwrap().objects, None)
}

#[track_caller]
fn assert_covers(body: &str, area: f64, corners: [f64; 4]) {
    let objects = objects(body);
    let covered = Area::union_of(objects.iter().flat_map(|object| object.figure.rings(0, Fit::On(20))));
    let Bounds { min, max } = covered.bounds();
    let found = [min.x, min.y, max.x, max.y].map(to_mm);
    assert!((covered.area() / 1e12 - area).abs() < 0.005, "{body}: area {}", covered.area() / 1e12);
    assert!(found.iter().zip(corners).all(|(a, b)| (a - b).abs() < 0.002), "{body}: box {found:?}");
}

fn error(text: &str) -> String {
    read(text).err().unwrap().to_string()
}

#[test]
fn standard_apertures_with_and_without_holes() {
    assert_covers("%ADD10C,2X1*%D10*X0Y0D03*", 0.75 * PI, [-1.0, -1.0, 1.0, 1.0]);
    assert_covers("%ADD10R,4X2X1X1*%D10*X0Y0D03*", 7.0, [-2.0, -1.0, 2.0, 1.0]);
    assert_covers("%ADD10O,4X2*%D10*X0Y0D03*", 4.0 + PI, [-2.0, -1.0, 2.0, 1.0]);
    assert_covers("%ADD10P,2X4*%D10*X0Y0D03*", 2.0, [-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn a_hole_in_an_aperture_erases_nothing() {
    assert_covers("%ADD10R,1X1*%%ADD11R,2X2X1*%D10*X0Y0D03*D11*D03*", 4.0, [-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn macro_primitives_turn_about_the_macros_origin() {
    let flash = |body: &str| format!("%AMM*{body}*%%ADD10M*%D10*X0Y0D03*");
    assert_covers(&flash("21,1,2,1,3,0,90"), 2.0, [-0.5, 2.0, 0.5, 4.0]);
    assert_covers(&flash("1,1,2,3,0,180"), PI, [-4.0, -1.0, -2.0, 1.0]);
    assert_covers(&flash("20,1,1,0,0,3,0,0"), 3.0, [0.0, -0.5, 3.0, 0.5]);
    assert_covers(&flash("22,1,2,1,1,1,0"), 2.0, [1.0, 1.0, 3.0, 2.0]);
    assert_covers(&flash("4,1,3,0,0,2,0,0,2,0,0,90"), 2.0, [-2.0, 0.0, 0.0, 2.0]);
    assert_covers(&flash("5,1,4,1,0,2,0"), 2.0, [0.0, -1.0, 2.0, 1.0]);
    assert_covers(&flash("21,1,2,2,0,0,0*0 a comment, with a comma*1,0,1,0,0"), 4.0 - PI / 4.0, [-1.0, -1.0, 1.0, 1.0]);
    assert_covers(&flash("6,0,0,4,0.5,0.5,2,0,0,0"), 2.5 * PI, [-2.0, -2.0, 2.0, 2.0]);
}

#[test]
fn macro_arithmetic_multiplies_before_it_adds() {
    let body = "%AMM*$3=$1+$2x2*21,1,$3,-(1-$2)/2,0,0,0*%%ADD10M,1X3*%D10*X0Y0D03*";
    assert_covers(body, 7.0, [-3.5, -0.5, 3.5, 0.5]);
}

#[test]
fn a_thermal_is_four_pieces() {
    assert_eq!(objects("%AMT*7,0,0,2,1,0.2,45*%%ADD10T*%D10*X0Y0D03*").len(), 4);
}

#[test]
fn clear_erases_only_what_came_before() {
    let body = "%ADD10R,4X4*%%ADD11R,2X2*%%ADD12R,1X1*%D10*X0Y0D03*%LPC*%D11*D03*%LPD*%D12*D03*";
    assert_covers(body, 13.0, [-2.0, -2.0, 2.0, 2.0]);
}

#[test]
fn arcs_in_both_quadrant_modes() {
    assert_covers("G75*G36*X1000Y0D02*G03X1000Y0I-1000J0D01*G37*", PI, [-1.0, -1.0, 1.0, 1.0]);
    assert_covers("G74*G36*X0Y0D02*G01X1000D01*G03X0Y1000I1000J0D01*G01Y0D01*G37*", PI / 4.0, [0.0, 0.0, 1.0, 1.0]);
    assert_covers("%ADD10C,2*%D10*G74*X0Y0D02*G02X0Y0I5000J0D01*", PI, [-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn a_cut_in_becomes_a_hole() {
    let points = [(0, 2), (1, 2), (1, 3), (3, 3), (3, 1), (1, 1), (1, 2), (0, 2), (0, 0), (4, 0), (4, 4), (0, 4)];
    let draws: String = points.iter().map(|(x, y)| format!("X{x}000Y{y}000D01*")).collect();
    let body = format!("G36*X0Y4000D02*{draws}G37*");
    assert_covers(&body, 12.0, [0.0, 0.0, 4.0, 4.0]);
    assert!(matches!(&objects(&body)[..], [Object { figure: Figure::Fill(region), .. }] if region.holes().len() == 1));
}

#[test]
fn a_rectangle_drawn_along_a_diagonal_sweeps_a_hexagon() {
    assert_covers("%ADD10R,1X1*%D10*X0Y0D02*X2000Y2000D01*", 5.0, [-0.5, -0.5, 2.5, 2.5]);
}

#[test]
fn a_block_is_mirrored_then_turned_then_scaled() {
    let block = "%ADD10R,1X1*%%ABD11*%D10*X2000Y0D03*%AB*%";
    assert_covers(&format!("{block}%LMX*%%LR90*%%LS2*%D11*X0Y0D03*"), 4.0, [-1.0, -5.0, 1.0, -3.0]);
    assert_covers(&format!("{block}%LMY*%D11*X0Y1000D03*"), 1.0, [1.5, 0.5, 2.5, 1.5]);
    assert_covers(&format!("{block}%ADD12R,6X2*%D12*X0Y0D03*%LPC*%D11*D03*"), 11.0, [-3.0, -1.0, 3.0, 1.0]);
}

#[test]
fn each_copy_of_a_repeat_has_nets_of_its_own() {
    let body = "%ADD10R,1X1*%%SRX3Y2I5J4*%%TO.N,GND*%D10*X0Y0D03*%SR*%";
    assert_covers(body, 6.0, [-0.5, -0.5, 10.5, 4.5]);
    assert_eq!(objects(body)[5].label.net.as_deref(), Some("GND (copy 6)"));
}

#[test]
fn deprecated_forms() {
    // Inches, trailing zeros left out, incremental, an operation that carries over, and an offset.
    let text = "G70*%FSTIX24Y24*OFA1B0*%%ADD10R,0.1X0.1*%G54D10*X01Y005D03*\r\nX01*M00*";
    let middles: Vec<_> = darkened(read(text).unwrap().objects, None).iter().map(Object::middle).collect();
    assert_eq!(middles.iter().map(|at| (to_mm(at.x), to_mm(at.y))).collect::<Vec<_>>(), [(50.8, 12.7), (76.2, 12.7)]);
    assert_covers("%MIA1B0*SFA2B2*IR90*%%ADD10R,1X2*%D10*X1000Y0D03*", 2.0, [-1.0, -2.5, 1.0, -1.5]);
}

#[test]
fn attributes_stick_until_they_are_deleted() {
    let body = "G04 #@! TA.AperFunction,ViaPad*%ADD10C,1*%%TD*%%TO.N,a\\u002Cb*%D10*X0Y0D03*%TD.N*%D03*";
    let labels: Vec<_> = objects(body).into_iter().map(|object| (object.label.usage, object.label.net)).collect();
    assert_eq!(labels, [(Usage::Via, Some("a,b".into())), (Usage::Via, None)]);
}

#[test]
fn damage_is_refused_with_its_line() {
    assert!(
        error("%FSLAX33Y33*%\n%MOMM*%\nD10*\nX0Y0D03*").starts_with("line 4: aperture D10 is used, but not defined")
    );
    assert!(error("%MOMM*%X1Y1D02*").contains("%FS"));
    assert!(error("%FSLAX33Y33*%%MOMM*%X99999999999D02*").contains("beyond the limit"));
    assert!(error("%MOMM*%%AMM*1,1,1/0,0,0*%%ADD10M*%").contains("has no value"));
    assert!(error(&format!("%MOMM*%%AMM*1,1,{}*%%ADD10M*%", "(".repeat(100_000))).contains("has no value"));
    assert!(error("%FSLAX33Y33*%%MOMM*%%ADD10C,1*%%SRX99999Y99999I0.01J0.01*%D10*D03*M02*").contains("more than"));
}
