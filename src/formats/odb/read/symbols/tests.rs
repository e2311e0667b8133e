//! The area and extent of each standard symbol, worked out from its definition. Sizes are in micrometres.

use std::f64::consts::{PI, SQRT_2};

use super::standard_symbol;
use crate::geometry::{Bounds, Figure, Point, UM};

fn figure(name: &str) -> Figure {
    let (shape, at) = standard_symbol(name, UM as f64).unwrap().unwrap();
    Figure::Flash { shape, at }
}

#[track_caller]
fn measures(name: &str, area: f64, extent: [f64; 4]) {
    let regions = figure(name).regions();
    let own = regions.iter().map(|region| region.area()).sum::<f64>() / 1e6;
    assert!((own - area).abs() < area * 1e-3, "{name}: {own} µm², not {area}");
    let Bounds { min, max } = regions.iter().map(|region| region.bounds()).collect();
    let own = [min.x, min.y, max.x, max.y].map(|length| length as f64 / 1e3);
    assert!(own.iter().zip(extent).all(|(own, wanted)| (own - wanted).abs() < 1.1), "{name}: {own:?}, not {extent:?}");
}

#[track_caller]
fn centred(name: &str, area: f64, width: f64, height: f64) {
    measures(name, area, [-width / 2.0, -height / 2.0, width / 2.0, height / 2.0]);
}

fn covers(name: &str, x: i64, y: i64) -> bool {
    figure(name).depth(Point::new(x * UM, y * UM)) > 0.0
}

fn disc(diameter: f64) -> f64 {
    PI * diameter * diameter / 4.0
}

/// What rounding takes from a right angle.
fn fillet(radius: f64) -> f64 {
    radius * radius * (1.0 - PI / 4.0)
}

/// What a strip of this width, from the centre outwards, covers of a disc.
fn strip(diameter: f64, width: f64) -> f64 {
    let (radius, half) = (diameter / 2.0, width / 2.0);
    half * (radius * radius - half * half).sqrt() + radius * radius * (half / radius).asin()
}

#[test]
fn solid_symbols() {
    centred("r2000", disc(2e3), 2e3, 2e3);
    centred("s1500", 1.5e3 * 1.5e3, 1.5e3, 1.5e3);
    centred("rect3000x2000", 6e6, 3e3, 2e3);
    centred("rect3000x2000xr500", 6e6 - 4.0 * fillet(500.0), 3e3, 2e3);
    centred("rect3000x2000xr500x13", 6e6 - 2.0 * fillet(500.0), 3e3, 2e3);
    centred("rect3000x2000xc500", 6e6 - 2.0 * 25e4, 3e3, 2e3);
    centred("rect3000x2000xc500x2", 6e6 - 25e4 / 2.0, 3e3, 2e3);
    centred("oval3000x2000", 2e6 + disc(2e3), 3e3, 2e3);
    centred("el6000x4000", PI * 6e6, 6e3, 4e3);
    centred("di3000x2000", 3e6, 3e3, 2e3);
    centred("oct3000x2000x400", 6e6 - 2.0 * 16e4, 3e3, 2e3);
    centred("hex_l3000x2000x500", 6e6 - 500.0 * 2e3, 3e3, 2e3);
    centred("hex_s3000x2000x500", 6e6 - 500.0 * 3e3, 3e3, 2e3);
    centred("tri3000x2000", 3e6, 3e3, 2e3);
    centred("oval_h3000x2000", 4e6 + disc(2e3) / 2.0, 3e3, 2e3);
    centred("bfr2000", disc(2e3) / 2.0, 2e3, 2e3);
    centred("bfs2000", 2e6, 2e3, 2e3);
    centred("hole800xpx50x50", disc(800.0), 800.0, 800.0);
    assert!(standard_symbol("null3", 1e3).unwrap().is_none());
}

#[test]
fn symbols_face_as_defined() {
    assert!(!covers("rect3000x2000xc500x2", -1450, 950) && covers("rect3000x2000xc500x2", 1450, 950));
    assert!(covers("tri3000x2000", 0, 900) && !covers("tri3000x2000", 1400, 900));
    assert!(covers("oval_h3000x2000", -1450, 950) && !covers("oval_h3000x2000", 1450, 950));
    assert!(covers("bfr2000", -300, 300) && covers("bfs2000", 300, -300) && !covers("bfs2000", 300, 300));
    assert!(covers("hex_l3000x2000x500", 1450, 0) && !covers("hex_s3000x2000x500", 1450, 950));
    // Turned clockwise by 30°, its right end points down.
    assert!(covers("oval4000x500_30", 1300, -750) && !covers("oval4000x500_30", 1300, 750));
    assert!(!covers("ths3000x2000x30x3x400", 1083, 625) && covers("ths3000x2000x30x3x400", 1083, -625));
}

#[test]
fn rings_and_frames() {
    centred("donut_r3000x2000", disc(3e3) - disc(2e3), 3e3, 3e3);
    centred("donut_r200.0x-25.0", disc(200.0), 200.0, 200.0);
    centred("donut_s3000x2000", 5e6, 3e3, 3e3);
    centred("donut_s3000x2000xr800", 5e6 - 4.0 * (fillet(800.0) - fillet(300.0)), 3e3, 3e3);
    centred("donut_sr3000x2000", 9e6 - disc(2e3), 3e3, 3e3);
    centred("donut_rc3000x2000x250", 6e6 - 2500.0 * 1500.0, 3e3, 2e3);
    centred("donut_rc3000x2000x250xr200x12", 2.25e6 - 2.0 * fillet(200.0), 3e3, 2e3);
    centred("donut_o3000x2000x250", 2.0 * 1e3 * 250.0 + disc(2e3) - disc(1500.0), 3e3, 2e3);
}

#[test]
fn a_target_has_a_dot_rings_and_a_cross() {
    let rings = disc(200.0) + disc(1200.0) - disc(800.0) + disc(2200.0) - disc(1800.0);
    centred("moire200x300x2x0x0x0", rings, 2200.0, 2200.0);
    centred("moire0x300x0x100x3000x0", 2.0 * (3e5 + disc(100.0)) - 1e4, 3100.0, 3100.0);
}

#[test]
fn round_thermals() {
    let (ring, gap) = (disc(3e3) - disc(2e3), strip(3e3, 400.0) - strip(2e3, 400.0));
    centred("ths3000x2000x45x4x400", ring - 4.0 * gap, 3e3, 3e3);
    let cut = 2.0 * (1500.0_f64.powi(2) - 200.0_f64.powi(2)).sqrt();
    centred("ths3000x2000x0x2x400", ring - 2.0 * gap, cut, 3e3);
    // Each piece is an arc of radius 1250, drawn 500 wide, whose ends are 900 from those of the next.
    let sweep = PI / 2.0 - 2.0 * (450.0_f64 / 1250.0).asin();
    centred("thr3000x2000x45x4x400", 4.0 * (sweep * 1250.0 * 500.0 + disc(500.0)), 3e3, 3e3);
    let stadium = 2.0 * 1e3 * 500.0 + ring;
    centred("o_ths4000x3000x90x2x400x500", stadium - 2.0 * 400.0 * 500.0, 4e3, 3e3);
    centred("oblong_ths4000x3000x90x2x400x500xr", stadium - 2.0 * 400.0 * 500.0, 4e3, 3e3);
    centred("sr_ths3000x2000x0x4x400", 9e6 - disc(2e3) - 4.0 * (400.0 * 1500.0 - strip(2e3, 400.0)), 3e3, 3e3);
}

#[test]
fn square_thermals() {
    centred("s_ths3000x2000x0x4x400", 5e6 - 4.0 * 400.0 * 500.0, 3e3, 3e3);
    // A diagonal gap crosses the wall's corner, which is √2 walls long.
    let diagonal = 400.0 * 500.0 * SQRT_2;
    centred("s_ths3000x2000x45x4x400", 5e6 - 4.0 * diagonal, 3e3, 3e3);
    centred("s_ths3000x2000x0x4x400xr300", 4.2e6 - 4.0 * fillet(300.0), 3e3, 3e3);
    centred("rc_ths4000x3000x0x4x400x500", 6e6 - 4.0 * 400.0 * 500.0, 4e3, 3e3);
    centred("rc_ths4000x3000x45x4x400x500", 6e6 - 4.0 * diagonal, 4e3, 3e3);
    centred("oblong_ths4000x3000x0x4x400x500xs", 6e6 - 4.0 * 400.0 * 500.0, 4e3, 3e3);
    let shorter = 2.0 * 400.0 / SQRT_2;
    centred("s_tho3000x2000x45x4x400", 4.0 * 500.0 * (2e3 - shorter), 3e3, 3e3);
    centred("s_tho3000x2000x0x4x400", 4.2e6, 3e3, 3e3);
    centred("rc_tho4000x3000x45x4x400x500", 2.0 * 500.0 * (5e3 - 2.0 * shorter), 4e3, 3e3);
    centred("s_thr3000x2000x45x4x400", 4.0 * (500.0 * (2500.0 - 900.0 * SQRT_2) + disc(500.0)), 3e3, 3e3);
}

#[test]
fn stencil_symbols() {
    centred("hplate3000x2000x800", 6e6 - 800.0 * 1e3, 3e3, 2e3);
    centred("rhplate3000x2000x800", 6e6 - 800.0 * 1e3, 3e3, 2e3);
    assert!(covers("hplate3000x2000x800", 1400, 0) && !covers("rhplate3000x2000x800", 1400, 0));
    // The point is a right angle, which rounding draws back by (√2 - 1) radii.
    let tip = 1500.0 - 200.0 * (SQRT_2 - 1.0);
    measures("hplate3000x2000x1000xra200", 5e6 - fillet(200.0), [-1500.0, -1e3, tip, 1e3]);
    measures("hplate3000x2000x1000x200x0", 5e6 - fillet(200.0), [-1500.0, -1e3, tip, 1e3]);
    centred("fhplate3000x2000x500x700", 6e6 - 500.0 * 700.0, 3e3, 2e3);
    centred("radhplate3000x2000x800", 6e6 - disc(800.0) / 2.0, 3e3, 2e3);
    centred("radhplate3000x2000x800x200", 6e6 - disc(800.0) / 2.0 - 4.0 * fillet(200.0), 3e3, 2e3);
    centred("dshape3000x2000x1000", 4e6 + disc(2e3) / 2.0, 3e3, 2e3);
    let cross = 3e3 * 400.0 + 2e3 * 600.0 - 400.0 * 600.0;
    centred("cross3000x2000x400x600x50x50xs", cross, 3e3, 2e3);
    centred("cross3000x2000x400x600x30x60xr", cross - 4.0 * (fillet(200.0) + fillet(300.0)), 3e3, 2e3);
    centred("cross3000x2000x400x600x50x50xsx100", cross + 4.0 * fillet(100.0), 3e3, 2e3);
    assert!(covers("cross3000x2000x400x600x30x60xs", -600, 900) && covers("cross3000x2000x400x600x30x60xs", 1400, 350));
    let bone = 2.0 * 3e3 * 400.0 + 1200.0 * 600.0;
    centred("dogbone3000x2000x400x600x50xs", bone, 3e3, 2e3);
    centred("dogbone3000x2000x400x600x50xr", bone - 8.0 * fillet(200.0), 3e3, 2e3);
    centred("dpack3000x2000x300x200x3x2", 2400.0 * 1800.0, 3e3, 2e3);
    centred("dpack3000x2000x300x200x3x2x100", 2400.0 * 1800.0 - 24.0 * fillet(100.0), 3e3, 2e3);
}

#[test]
fn a_name_that_defines_no_shape_is_refused() {
    let names = "r rect100 rect100x50xq3 rect100x50xr5x7 r-5 r1e99 r10x20 donut_r100x200 thr100x90x0x400x5 \
                 s_thr300x200x0x4x40 oval_h100x500 dpack300x200x30x20x0x2 cross30x20x4x6x50x50 blob7";
    for name in names.split(' ') {
        assert!(standard_symbol(name, 1e3).is_err(), "{name}");
    }
}
