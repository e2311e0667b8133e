//! Jobs that fabgen writes.

use std::collections::BTreeMap;
use std::io::Read;

use super::{columns, job};
use crate::harness::{Sandbox, example, sensor};

fn members(sandbox: &Sandbox, name: &str) -> BTreeMap<String, String> {
    let file = std::fs::File::open(sandbox.path(name)).unwrap();
    let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(file));
    let files = archive.entries().unwrap().map(Result::unwrap).filter(|entry| entry.header().entry_type().is_file());
    let read = |mut entry: tar::Entry<'_, _>| {
        let (path, mut text) = (entry.path().unwrap().to_string_lossy().into_owned(), String::new());
        entry.read_to_string(&mut text).unwrap();
        (path.split_once('/').unwrap().1.to_owned(), text)
    };
    files.map(read).collect()
}

fn records<'a>(text: &'a str, start: &str) -> Vec<&'a str> {
    text.lines().filter(|line| line.starts_with(start)).collect()
}

fn regulator(settings: &str) -> Sandbox {
    let sandbox = Sandbox::with("board.kicad_pcb", example("regulator.kicad_pcb"));
    sandbox.write("fabgen.toml", settings);
    sandbox
}

#[test]
fn records_are_as_the_format_defines_them() {
    let sandbox = job().saved();
    sandbox.run("convert job copy.tgz").exits(0);
    let files = members(&sandbox, "copy.tgz");
    for required in
        ["matrix/matrix", "misc/info", "fonts/standard", "steps/pcb/stephdr", "steps/pcb/layers/drill/tools"]
    {
        assert!(!files[required].is_empty(), "{required}");
    }
    // Clockwise, as an island runs.
    assert!(
        files["steps/pcb/profile"].contains("OB 0.0 0.0 I\nOS 0.0 20.0\nOS 30.0 20.0\n"),
        "{}",
        files["steps/pcb/profile"]
    );
    let bottom = &files["steps/pcb/layers/copper-2/features"];
    assert!(bottom.contains("$0 rect1000x1200\n") && bottom.contains("P 20.0 11.0 0 P 0 8 90;"), "{bottom}");
    let parts = &files["steps/pcb/layers/comp_+_bot/components"];
    assert_eq!(records(parts, "CMP"), ["CMP 0 20.0 10.0 90 N R2 RES-2 ;0=1"]);
    assert_eq!(records(parts, "TOP"), ["TOP 0 20.0 11.0 90 N 2 1 1", "TOP 1 20.0 9.0 90 N 3 0 2"]);
    assert!(files["steps/pcb/layers/comp_+_top/components"].contains(";0=1,1=0.6\n"));
    assert_eq!(records(&files["steps/pcb/eda/data"], "NET"), ["NET $NONE$", "NET IN", "NET MID", "NET OUT"]);
    assert!(files["steps/pcb/netlists/cadnet/netlist"].contains("2 0.15 15.0 10.0 B m c staggered 0 0 0 v\n"));
}

#[test]
fn a_copy_is_the_design_even_without_what_only_fabgen_reads() {
    // The finish is among what only fabgen reads.
    let finish = serde_json::json!([{ "name": "finish", "old": "ENIG-N", "new": "" }]);
    for (sandbox, design, lost) in
        [(regulator(""), "board.kicad_pcb", serde_json::json!([])), (sensor(""), "board.xml", finish)]
    {
        sandbox.run(&format!("convert {design} copy.tgz")).exits(0);
        sandbox.run(&format!("diff {design} copy.tgz")).exits(0);
        for (path, text) in members(&sandbox, "copy.tgz").into_iter().filter(|(path, _)| !path.starts_with("user/")) {
            let lines = text.split_inclusive('\n').filter(|line| !line.contains("fabgen"));
            sandbox.write(&format!("plain/{path}"), lines.collect::<String>());
        }
        sandbox.run(&format!("build {design} -o one")).exits(0);
        sandbox.run("build plain -o other").exits(0);
        for (file, names) in [("placement.csv", "ref x_mm y_mm rotation_deg side mount"), ("bom.csv", "refs value mpn")]
        {
            let [one, other] =
                ["one", "other"].map(|folder| columns(&sandbox, &format!("{folder}/assembly/{file}"), names));
            assert_eq!(one, other, "{design}");
        }
        let changes = sandbox.run("diff one other --json").json();
        assert_eq!(changes["stackup"], lost);
        assert_eq!(changes["differs"], lost != serde_json::json!([]));
        assert!(changes["remake"].as_array().unwrap().iter().all(|tool| tool == "stackup"), "{changes}");
        assert!(changes["nets_differ"] == false && changes["components"]["details"] == serde_json::json!([]));
    }
}

#[test]
fn names_are_written_in_ascii_and_come_back_as_they_were() {
    let board = example("regulator.kicad_pcb").replace("\"GND\"", "\"Ма;сса 1\"").replace("\"R1\"", "\"R 1'\"");
    let sandbox = Sandbox::with("board.kicad_pcb", board.replace("\"1k", "\"10µ'"));
    sandbox.run("convert board.kicad_pcb copy.tgz").exits(0);
    for (path, text) in members(&sandbox, "copy.tgz").iter().filter(|(path, _)| !path.starts_with("user/")) {
        assert!(text.is_ascii() && text.lines().all(|line| line.len() <= 1_400), "{path}");
    }
    assert!(members(&sandbox, "copy.tgz")["steps/pcb/eda/data"].contains("NET Ma_ssa_1\n"));
    sandbox.run("build copy.tgz -o out").exits(0);
    assert!(sandbox.read("out/test/fixture.json").contains("Ма;сса 1"));
    assert!(
        sandbox.read("out/assembly/bom.csv").contains("10µ'") && sandbox.read("out/assembly/bom.csv").contains("R 1'")
    );
}

#[test]
fn a_panel_is_a_step_with_repeats_and_its_own_fiducials() {
    let sandbox = regulator("[panel]\ncolumns = 3\nrows = 2\n[output]\nodb = true\n");
    sandbox.run("build -o out").exits(0).says("board-odb.tgz");
    let files = members(&sandbox, "out/board-odb.tgz");
    assert_eq!(records(&files["steps/panel/stephdr"], "    N"), ["    NAME=PCB", "    NX=3", "    NY=2"]);
    assert!(files["steps/panel/layers/copper-1/features"].contains(";1=2"));
    let copy = Sandbox::with("copy.tgz", std::fs::read(sandbox.path("out/board-odb.tgz")).unwrap());
    copy.run("build copy.tgz -o out").exits(0).says("a panel of 6 boards");
    assert_eq!(copy.read("out/assembly/placement.csv"), sandbox.read("out/assembly/placement.csv"));
}

#[test]
fn the_package_has_a_job_where_the_preset_asks_with_the_variant_and_the_fixtures_points() {
    let sandbox = sensor("[variants.lite]\nomit = [\"R1\"]\n");
    sandbox.run("build -o plain").exits(0);
    assert!(!sandbox.files("plain").keys().any(|name| name.ends_with(".tgz")));
    sandbox.run("build board.xml -o out --fab aisler --variant lite").exits(0);
    let files = members(&sandbox, "out/sensor-odb.tgz");
    let parts =
        files["steps/pcb/layers/comp_+_top/components"].clone() + &files["steps/pcb/layers/comp_+_bot/components"];
    let unfitted = |line: &&str| line.split(';').nth(1).unwrap().split(',').any(|flag| flag == "2");
    assert!(records(&parts, "CMP").into_iter().filter(unfitted).any(|line| line.contains(" R1 ")), "{parts}");
    let points: Vec<&str> =
        files["steps/pcb/netlists/cadnet/netlist"].lines().filter(|line| line.ends_with(" t")).collect();
    for place in columns(&sandbox, "out/test/probes.csv", "x_mm y_mm") {
        let is_there = |line: &&str| {
            line.split(' ')
                .skip(2)
                .take(2)
                .map(|own| own.parse::<f64>().unwrap().to_string())
                .collect::<Vec<_>>()
                .join(" ")
                == place
        };
        assert!(points.iter().any(is_there), "{place} in {points:?}");
    }
    assert!(sandbox.read("out/README.txt").contains("sensor-odb.tgz"));
    sandbox.run("check out").exits(0);
    sandbox.run("info out").exits(0).says("Gerber set");
    // The job shows the variant, so it does not stay for another.
    sandbox.run("build board.xml -o out --only assembly").says("out-of-date");
}

#[test]
fn the_job_of_a_rejected_package_says_so_in_its_name() {
    let sandbox = job().adding("top", "L 9 10 11 10 2 P 0\n").saved();
    sandbox.write("job/fabgen.toml", "[output]\nodb = true");
    sandbox.run("build job -o out").exits(1);
    assert!(sandbox.path("out/divider-odb-REJECTED.tgz").exists() && !sandbox.path("out/divider-odb.tgz").exists());
}

#[test]
fn only_our_own_archive_is_replaced_and_with_the_same_bytes() {
    let sandbox = sensor("");
    sandbox.run("convert board.xml job.tar.gz").exits(0);
    let first = sandbox.files("")["job.tar.gz"].clone();
    sandbox.run("convert job.tar.gz").exits(0);
    assert!(sandbox.files("")["job.tar.gz"] == first);
    sandbox.write("backup.tgz", crate::harness::gzipped(b"photos"));
    sandbox.run("convert board.xml backup.tgz").exits(2).says("would be overwritten");
}

#[test]
fn a_contour_with_a_cut_in_is_written_as_an_island_and_a_hole() {
    let corners =
        [(1, 1), (7, 1), (7, 7), (1, 7), (1, 4), (3, 4), (3, 5), (5, 5), (5, 3), (3, 3), (3, 4), (1, 4), (1, 1)];
    let contour: String = corners[1..].iter().map(|(x, y)| format!("OS {x} {y}\n")).collect();
    let sandbox = job().with("sst", &format!("S P 0\nOB 1 1 I\n{contour}OE\nSE\n")).saved();
    sandbox.run("convert job copy.tgz").exits(0);
    let legend = &members(&sandbox, "copy.tgz")["steps/pcb/layers/legend-top/features"];
    let kinds: Vec<char> = records(legend, "OB").iter().filter_map(|line| line.chars().last()).collect();
    assert_eq!(kinds, ['I', 'H']);
}
