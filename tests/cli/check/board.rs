//! A 20 mm square board of two layers, as another tool's files. Lengths are millimetres.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::Value;

use crate::harness::Sandbox;

pub const TOP: &str = "b.gtl";
pub const BOTTOM: &str = "b.gbl";

type At = (f64, f64);

#[derive(Default)]
pub struct Board {
    /// The body of each Gerber file.
    pub layers: BTreeMap<&'static str, String>,
    /// The body of each drill file.
    pub drills: BTreeMap<&'static str, String>,
    pub netlist: String,
    codes: usize,
}

fn xy((x, y): At) -> String {
    format!("X{:.0}Y{:.0}", x * 1e6, y * 1e6)
}

impl Board {
    pub fn empty() -> Self {
        let mut board = Self::default();
        board.layers.extend([TOP, BOTTOM, "b.gts", "b.gbs"].map(|name| (name, String::new())));
        board.track("b.gko", 0.1, &[(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (0.0, 20.0), (0.0, 0.0)]);
        board
    }

    /// Net A runs along y = 5 on the top. Net B runs along y = 7, and through two vias on the bottom in between.
    pub fn routed() -> Self {
        let mut board = Self::empty();
        for (net, y, pin) in [("A", 5.0, "1"), ("B", 7.0, "2")] {
            board.pad(net, ("R1", pin), (3.0, y)).pad(net, ("R2", pin), (17.0, y));
        }
        board.track(TOP, 0.2, &[(3.0, 5.0), (17.0, 5.0)]).track(TOP, 0.3, &[(3.0, 7.0), (9.0, 7.0)]);
        board.track(BOTTOM, 0.3, &[(9.0, 7.0), (13.0, 7.0)]).track(TOP, 0.3, &[(13.0, 7.0), (17.0, 7.0)]);
        board.via("B", (9.0, 7.0)).via("B", (13.0, 7.0));
        board
    }

    pub fn raw(&mut self, layer: &'static str, text: &str) -> &mut Self {
        self.layers.entry(layer).or_default().push_str(text);
        self
    }

    fn select(&mut self, layer: &'static str, aperture: &str) -> &mut Self {
        self.codes += 1;
        let code = self.codes + 9;
        self.raw(layer, &format!("%ADD{code}{aperture}*%\nD{code}*\n"))
    }

    pub fn flash(&mut self, layer: &'static str, aperture: &str, at: At) -> &mut Self {
        self.select(layer, aperture).raw(layer, &format!("{}D03*\n", xy(at)))
    }

    pub fn track(&mut self, layer: &'static str, width: f64, points: &[At]) -> &mut Self {
        self.select(layer, &format!("C,{width}")).draw(layer, points)
    }

    pub fn pour(&mut self, layer: &'static str, points: &[At]) -> &mut Self {
        self.raw(layer, "G36*\n").draw(layer, &[points, &points[..1]].concat()).raw(layer, "G37*\n")
    }

    fn draw(&mut self, layer: &'static str, points: &[At]) -> &mut Self {
        for (number, &point) in points.iter().enumerate() {
            self.raw(layer, &format!("{}D0{}*\n", xy(point), if number == 0 { 2 } else { 1 }));
        }
        self
    }

    pub fn hole(&mut self, file: &'static str, diameter: f64, (x, y): At) -> &mut Self {
        self.codes += 1;
        writeln!(self.drills.entry(file).or_default(), "T{}C{diameter:.3}\nX{x:.3}Y{y:.3}", self.codes).unwrap();
        self
    }

    fn record(&mut self, start: String, (x, y): At) -> &mut Self {
        writeln!(self.netlist, "{start}X{:+07.0}Y{:+07.0}X0500Y0000R000 S0", x * 1e3, y * 1e3).unwrap();
        self
    }

    /// 1 mm square, on the top.
    pub fn pad(&mut self, net: &str, (part, pin): (&str, &str), at: At) -> &mut Self {
        self.flash(TOP, "R,1X1", at).flash("b.gts", "R,1.1X1.1", at);
        self.record(format!("327{net:<17}{part:<6}-{pin:<4}       A01"), at)
    }

    /// A 0.3 mm hole in 0.6 mm pads.
    pub fn via(&mut self, net: &str, at: At) -> &mut Self {
        self.flash(TOP, "C,0.6", at).flash(BOTTOM, "C,0.6", at).hole("b-PTH.drl", 0.3, at);
        self.record(format!("317{net:<17}VIA        MD0300PA00"), at)
    }

    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::new();
        for (name, body) in &self.layers {
            sandbox.write(&format!("set/{name}"), format!("%FSLAX46Y46*%\n%MOMM*%\nG01*\n{body}M02*\n"));
        }
        for (name, body) in &self.drills {
            sandbox.write(&format!("set/{name}"), format!("M48\nMETRIC\n%\n{body}M30\n"));
        }
        if !self.netlist.is_empty() {
            sandbox.write("set/b.ipc", format!("P  UNITS CUST 1\n{}999\n", self.netlist));
        }
        sandbox
    }

    #[track_caller]
    pub fn check(&self, exit_code: i32) -> Value {
        self.check_with("", exit_code)
    }

    #[track_caller]
    pub fn check_with(&self, settings: &str, exit_code: i32) -> Value {
        let sandbox = self.sandbox();
        sandbox.write("set/fabgen.toml", settings);
        sandbox.run("check set --json").exits(exit_code).json()
    }
}
