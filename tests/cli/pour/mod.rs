//! Zones: fresh pours, their rules, and stored fills. Boards are 20 mm square; places are KiCad's, in millimetres.

mod eagle;
mod fills;
mod kicad_10;
mod planes;
mod rules;
mod thermals;

use crate::harness::{Run, Sandbox};

pub const WHOLE: [f64; 4] = [-1.0, -1.0, 21.0, 21.0];

pub fn board(items: &[String]) -> String {
    format!(
        r#"(kicad_pcb (version 20241229) (general (thickness 1.6))
        (layers (0 "F.Cu" signal) (2 "B.Cu" signal) (1 "F.Mask" user) (3 "B.Mask" user) (25 "Edge.Cuts" user)
            (31 "F.CrtYd" user))
        (setup) (net 0 "") (net 1 "GND") (net 2 "SIG") (net 3 "HV")
        (gr_rect (start 0 0) (end 20 20) (stroke (width 0.1)) (layer "Edge.Cuts"))
        {})"#,
        items.join("\n")
    )
}

fn points([left, top, right, bottom]: [f64; 4]) -> String {
    format!("(pts (xy {left} {top}) (xy {right} {top}) (xy {right} {bottom}) (xy {left} {bottom}))")
}

/// On the top, with clearance 0.2, minimum width 0.25, thermal gap 0.5 and spokes of 0.4. `first` overrides those.
pub fn zone(net: u8, corners: [f64; 4], first: &str) -> String {
    let layer = if first.contains("(layer") && !first.contains("filled_polygon") { "" } else { r#"(layer "F.Cu")"# };
    format!(
        "(zone (net {net}) {layer} {first} (connect_pads (clearance 0.2)) (min_thickness 0.25)
        (filled_areas_thickness no) (fill (thermal_gap 0.5) (thermal_bridge_width 0.4)) (polygon {}))",
        points(corners)
    )
}

fn ground() -> String {
    zone(1, WHOLE, "")
}

/// A footprint with one pad, numbered 1.
pub fn part(reference: &str, (x, y): (f64, f64), net: u8, pad: &str) -> String {
    format!(
        r#"(footprint "test:part" (layer "F.Cu") (at {x} {y}) (property "Reference" "{reference}" (hide yes))
        (pad "1" {pad} (at 0 0) (net {net})))"#
    )
}

const SQUARE: &str = r#"smd rect (size 2 2) (layers "F.Cu")"#;
pub const ROUND: &str = r#"thru_hole circle (size 2 2) (drill 1) (layers "*.Cu")"#;

/// Keeps a ground zone from being an island.
pub fn anchor() -> String {
    part("J1", (3.0, 3.0), 1, ROUND)
}

pub fn track(net: u8, (x, y): (f64, f64), (to_x, to_y): (f64, f64)) -> String {
    format!(r#"(segment (start {x} {y}) (end {to_x} {to_y}) (width 0.2) (layer "F.Cu") (net {net}))"#)
}

pub fn sandbox(items: &[String]) -> Sandbox {
    let sandbox = Sandbox::with("b.kicad_pcb", board(items));
    sandbox.write("b.kicad_pro", project(""));
    sandbox
}

fn project(net_settings: &str) -> String {
    format!(
        r#"{{"board": {{"design_settings": {{"rules": {{"min_copper_edge_clearance": 0.3, "min_hole_clearance": 0.25}}}}}},
        "net_settings": {{{net_settings}}}}}"#
    )
}

#[track_caller]
fn pour(sandbox: &Sandbox) -> Run {
    sandbox.run("build b.kicad_pcb -o out --only fab --no-check --pour fresh").exits(0)
}

#[track_caller]
fn poured(items: &[String]) -> Plane {
    let sandbox = sandbox(items);
    pour(&sandbox);
    Plane::read(&sandbox, 1, "GND")
}

/// The straight-edged regions of one net in a Gerber file.
pub struct Plane(Vec<Vec<(f64, f64)>>);

impl Plane {
    pub fn read(sandbox: &Sandbox, layer: u8, net: &str) -> Self {
        let files = sandbox.files("out/fab");
        let (_, bytes) = files.iter().find(|(name, _)| name.ends_with(&format!("-copper-{layer}.gbr"))).unwrap();
        let (mut regions, mut is_own, mut open) = (Vec::new(), false, None::<Vec<(f64, f64)>>);
        for line in std::str::from_utf8(bytes).unwrap().lines() {
            match (line, &mut open) {
                ("G36*", _) => open = is_own.then(Vec::new),
                ("G37*", _) => regions.extend(open.take()),
                (_, Some(ring)) if line.starts_with('X') => {
                    let mut numbers =
                        line[1..].split(['Y', 'I', 'D']).map(|digits| digits.parse::<f64>().unwrap() / 1e6);
                    ring.push((numbers.next().unwrap(), -numbers.next().unwrap()));
                }
                _ if line.starts_with("%TO.N,") => is_own = line == format!("%TO.N,{net}*%"),
                _ => {}
            }
        }
        Self(regions)
    }

    fn edges(&self) -> impl Iterator<Item = ((f64, f64), (f64, f64))> {
        self.0.iter().flat_map(|ring| ring.windows(2).map(|ends| (ends[0], ends[1])))
    }

    pub fn covers(&self, x: f64, y: f64) -> bool {
        let crossed =
            self.edges().filter(|(a, b)| (a.1 > y) != (b.1 > y) && a.0 + (b.0 - a.0) * (y - a.1) / (b.1 - a.1) < x);
        crossed.count() % 2 == 1
    }

    /// Holds that the copper nearest to a bare point is this far away, or at most the arcs' tolerance further.
    #[track_caller]
    pub fn is_away(&self, x: f64, y: f64, distance: f64) {
        let to_edge = |((ax, ay), (bx, by)): ((f64, f64), (f64, f64))| {
            let (dx, dy) = (bx - ax, by - ay);
            let share = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            (x - ax - share * dx).hypot(y - ay - share * dy)
        };
        let nearest = self.edges().map(to_edge).fold(f64::INFINITY, f64::min);
        assert!(
            !self.covers(x, y) && (distance - 1e-5..distance + 0.007).contains(&nearest),
            "{nearest} mm, not {distance}"
        );
    }
}
