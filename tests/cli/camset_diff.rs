//! `diff` where a design is known by its fab files.

use serde_json::{Value, json};

use crate::harness::{Sandbox, example, zipped};

/// A board of 30 × 20 mm with three nets, each a surface pad, a track and a through-hole pad in one row.
#[derive(Clone, Default)]
struct Plots {
    shift: (f64, f64),
    /// For each side of an edge: top copper, bottom copper, masks.
    growth: [f64; 3],
    drills: Option<[f64; 3]>,
    /// Commands, in the coordinates before the shift. D10 is the track's pen, D11 the surface pad, D13 a disc of 1 mm.
    top: String,
    mask: String,
}

const ROWS: [f64; 3] = [4.0, 9.0, 15.0];
const DRILLS: [f64; 3] = [0.8, 0.91, 1.03];

fn at(x: f64, y: f64) -> String {
    format!("X{}Y{}", (x * 1e6).round(), (y * 1e6).round())
}

fn line(from: (f64, f64), to: (f64, f64)) -> String {
    format!("D10*\n{}D02*\n{}D01*\n", at(from.0, from.1), at(to.0, to.1))
}

fn flash(aperture: u8, x: f64, y: f64) -> String {
    format!("D{aperture}*\n{}D03*\n", at(x, y))
}

impl Plots {
    fn gerber(&self, growth: f64, commands: &str) -> String {
        let [pen, width, height, land, disc] =
            [0.25, 2.0, 1.0, 1.8, 1.0].map(|size| format!("{:.4}", size + 2.0 * growth));
        let moved = |command: &str| match command.strip_prefix('X').and_then(|rest| rest.split_once('Y')) {
            Some((x, rest)) => {
                let (y, operation) = rest.split_once('D').unwrap();
                let [x, y] = [x, y].map(|number| number.parse::<f64>().unwrap() / 1e6);
                format!("{}D{operation}\n", at(x + self.shift.0, y + self.shift.1))
            }
            None => format!("{command}\n"),
        };
        let apertures = format!("%ADD10C,{pen}*%\n%ADD11R,{width}X{height}*%\n%ADD12C,{land}*%\n%ADD13C,{disc}*%\n");
        format!("%FSLAX46Y46*%\n%MOMM*%\n{apertures}G01*\n{}M02*\n", commands.lines().map(moved).collect::<String>())
    }

    fn zip(&self) -> Vec<u8> {
        let each = |draw: &dyn Fn(f64) -> String| ROWS.map(draw).concat();
        let (pads, lands) = (each(&|y| flash(11, 5.0, y)), each(&|y| flash(12, 22.0, y)));
        let tracks = each(&|y| line((5.0, y), (22.0, y)));
        let corners = [(0.0, 0.0), (30.0, 0.0), (30.0, 20.0), (0.0, 20.0), (0.0, 0.0)];
        let outline: String = corners.windows(2).map(|ends| line(ends[0], ends[1])).collect();
        let sizes = self.drills.unwrap_or(DRILLS);
        let tools: String = (1..).zip(sizes).map(|(tool, size)| format!("T{tool}C{size:.3}\n")).collect();
        let hit = |(tool, y): (u8, f64)| format!("T{tool}\nX{:.3}Y{:.3}\n", 22.0 + self.shift.0, y + self.shift.1);
        let files = [
            ("b.gtl", self.gerber(self.growth[0], &format!("{pads}{lands}{tracks}{}", self.top))),
            ("b.gbl", self.gerber(self.growth[1], &lands)),
            ("b.gts", self.gerber(self.growth[2], &format!("{pads}{lands}{}", self.mask))),
            ("b.gbs", self.gerber(self.growth[2], &lands)),
            ("b.gko", self.gerber(0.0, &outline)),
            ("b-PTH.drl", format!("M48\nMETRIC\n{tools}%\n{}M30\n", (1..).zip(ROWS).map(hit).collect::<String>())),
        ];
        zipped(&files.each_ref().map(|(name, text)| (*name, text.as_bytes())))
    }

    /// Beside the plain board.
    fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::with("old.zip", Self::default().zip());
        sandbox.write("new.zip", self.zip());
        sandbox
    }

    #[track_caller]
    fn changes(&self) -> Value {
        self.sandbox().run("diff old.zip new.zip --json").exits(1).json()
    }

    /// With `--fail-on` any, edits and nets.
    fn exit_codes(&self) -> [i32; 3] {
        let sandbox = self.sandbox();
        ["any", "edits", "nets"].map(|what| sandbox.run(&format!("diff old.zip new.zip --fail-on {what}")).code)
    }
}

/// As a fab sends them back: the drills are 0.1 mm larger, to the nearest 0.05 mm.
fn returned() -> Plots {
    Plots { shift: (100.0, -7.5), growth: [0.02, 0.03, 0.1], drills: Some([0.9, 1.0, 1.15]), ..Plots::default() }
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 0.005, "{value} is not {expected}");
}

#[test]
fn another_origin_is_no_change() {
    let run = Plots { shift: (-40.0, 12.5), ..Plots::default() }.sandbox().run("diff old.zip new.zip");
    let run = run.exits(0).says("shifted by (-40.000, 12.500) mm").says("No change.");
    assert_eq!(run.stdout.matches("Not compared").count(), 1);
}

#[test]
fn an_added_pad_changes_only_its_own_net() {
    let pad = flash(11, 2.0, 2.0);
    let changes =
        Plots { top: format!("{pad}{}", line((2.0, 2.0), (5.0, 4.0))), mask: pad, ..Plots::default() }.changes();
    let nets = &changes["nets"];
    assert_eq!([&nets["added"], &nets["removed"], &nets["renamed"], &changes["errors"]], [&json!([]); 4]);
    assert_eq!(nets["rewired"].as_array().unwrap().len(), 1);
    assert_eq!(nets["rewired"][0]["gained"], json!(["the pad at (2.000, 2.000)"]));
}

#[test]
fn allowances_are_told_with_their_sizes() {
    let changes = returned().changes();
    let grown = |layer: &str, size: f64| json!({ "layer": layer, "per_side_mm": size });
    let layers = [grown("copper-1", 0.02), grown("copper-2", 0.03), grown("mask-top", 0.1), grown("mask-bottom", 0.1)];
    let holes = json!({ "kind": "plated holes", "count": 3, "least_mm": 0.09, "most_mm": 0.12, "tool_step_mm": 0.05 });
    assert_eq!(changes["allowances"], json!({ "artwork": layers, "holes": [holes] }));
    assert_eq!(changes["differs_beyond_allowances"], false, "{changes}");
    assert_eq!(returned().exit_codes(), [1, 0, 0]);
}

#[test]
fn openings_that_shrink_are_an_allowance_too() {
    let run = Plots { growth: [0.0, 0.0, -0.05], ..Plots::default() }.sandbox().run("diff old.zip new.zip");
    run.exits(1).says("shrunk by 0.050 mm on each side").says("differ only by uniform allowances");
}

#[test]
fn what_remains_beyond_an_allowance_is_shown() {
    let plots = Plots { top: flash(13, 12.0, 18.0), drills: Some([0.9, 1.0, 1.3]), ..returned() };
    let changes = plots.changes();
    assert_eq!(changes["artwork"].as_array().unwrap().len(), 1);
    assert_near(&changes["artwork"][0]["added_mm2"], std::f64::consts::PI * 0.52 * 0.52);
    assert_eq!(changes["holes"]["changed"][0]["change"], "1.030 mm plated hole → 1.300 mm plated hole");
    assert_eq!(plots.exit_codes(), [1, 1, 0]);
}

#[test]
fn one_hole_of_another_size_is_no_allowance() {
    let changes = Plots { drills: Some([0.9, 0.91, 1.03]), ..Plots::default() }.changes();
    assert_eq!(changes["allowances"]["holes"], json!([]));
    assert_eq!(changes["holes"]["changed"].as_array().unwrap().len(), 1);
}

#[test]
fn a_short_is_an_error_at_its_place() {
    let plots = Plots { top: line((12.0, 4.0), (12.0, 9.0)), ..returned() };
    let changes = plots.changes();
    let [error] = &changes["errors"].as_array().unwrap()[..] else { panic!("{changes}") };
    assert_eq!([&error["kind"], &error["layer"]], ["short", "copper-1"]);
    assert_near(&error["x_mm"], 112.0);
    assert_near(&error["y_mm"], -1.0);
    assert_eq!(plots.exit_codes(), [1, 1, 1]);
}

#[test]
fn an_open_is_an_error_at_its_place() {
    let plots = Plots { top: format!("%LPC*%\n{}", flash(13, 12.0, 15.0)), ..returned() };
    let sandbox = plots.sandbox();
    let run = sandbox.run("diff old.zip new.zip --fail-on nets -o review").exits(1);
    run.says("0 shorts, 1 open").says("see copper-1 at (112.000, 7.500)");
    assert!(sandbox.read("review/diff.html").contains("no longer reaches"));
}

#[test]
fn a_package_equals_its_design_and_its_zip() {
    for settings in ["", "origin = \"lower-left\"\n", "[panel]\ncolumns = 2\nrows = 1\n"] {
        let sandbox = Sandbox::with("design/regulator.kicad_pcb", example("regulator.kicad_pcb"));
        sandbox.write("design/fabgen.toml", settings);
        sandbox.run("build design/regulator.kicad_pcb -o out").exits(0);
        for pair in ["design/regulator.kicad_pcb out", "out design/regulator.kicad_pcb", "out out/regulator-fab.zip"] {
            sandbox.run(&format!("diff {pair}")).exits(0).says("No change.");
        }
    }
}

#[test]
fn a_layer_without_a_file_is_not_compared() {
    let sandbox = Sandbox::with("regulator.kicad_pcb", example("regulator.kicad_pcb"));
    sandbox.run("build regulator.kicad_pcb -o out").exits(0);
    for (name, content) in sandbox.files("out/fab") {
        if name.ends_with(".drl") || ["copper", "mask", "profile"].iter().any(|word| name.contains(word)) {
            sandbox.write(&format!("set/{name}"), content);
        }
    }
    let changes = sandbox.run("diff regulator.kicad_pcb set --json").exits(0).json();
    for subject in ["parts", "paste-top", "legend-top"] {
        assert!(changes["not_compared"].as_array().unwrap().contains(&json!(subject)), "{changes}");
    }
    assert!(changes["verdicts"].as_array().unwrap().iter().all(|verdict| verdict["tool"] != "stencil"));
}

#[test]
fn a_placement_list_without_rows_places_no_parts() {
    let sandbox = Sandbox::with("regulator.kicad_pcb", example("regulator.kicad_pcb"));
    sandbox.run("build regulator.kicad_pcb -o out").exits(0);
    sandbox.write("out/assembly/placement.csv", "ref,value,package,x_mm,y_mm,rotation_deg,side\n");
    let changes = sandbox.run("diff regulator.kicad_pcb out --json").exits(0).json();
    assert!(changes["not_compared"].as_array().unwrap().contains(&json!("parts")), "{changes}");
}

#[test]
fn parts_are_compared_where_the_files_place_them() {
    let design = example("regulator.kicad_pcb");
    let sandbox = Sandbox::with("old/regulator.kicad_pcb", &design);
    sandbox.write("new/regulator.kicad_pcb", design.replace("\"1k\"", "\"2k2\""));
    sandbox.run("build old -o old-package").exits(0);
    sandbox.run("build new -o new-package").exits(0);
    for old in ["old", "old-package"] {
        let changes = sandbox.run(&format!("diff {old} new-package --json")).exits(1).json();
        assert_eq!(
            changes["components"]["details"],
            json!([{ "reference": "R1", "change": "value \"1k\" → \"2k2\"" }])
        );
    }
}
