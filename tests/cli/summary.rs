//! What a command says of its work is true of the files that it wrote, and of its other lines.

use regex_lite::Regex;

use crate::assembly::board::{self, Part};
use crate::harness::{Sandbox, example};

fn regulator(settings: &str) -> Sandbox {
    let sandbox = Sandbox::with("b.kicad_pcb", example("regulator.kicad_pcb"));
    sandbox.write("fabgen.toml", settings);
    sandbox
}

#[test]
fn every_file_that_a_message_or_a_note_names_exists_under_a_file_name() {
    let sandbox = regulator("file_name = 'x-{variant}'\n[variants.more]\nomit = ['C1']");
    sandbox.run("build b.kicad_pcb -o old --only test").exits(0);
    let run = sandbox.run("build b.kicad_pcb --machine jlcpcb --previous old --all-variants --verbose").exits(0);
    let run = run.says("see test/x-rework.txt").says("see assembly/jlcpcb/x-unnumbered.csv");
    let (files, name) = (sandbox.files("out"), Regex::new(r"[\w/-]+\.(csv|txt|pdf)").unwrap());
    let notes = files.keys().filter(|path| path.ends_with(".txt"));
    let notes = notes.map(|path| (path.rsplit_once('/').unwrap_or_default().0, sandbox.read(&format!("out/{path}"))));
    for (folder, text) in notes.chain([("", run.stdout), ("", run.stderr)]) {
        for named in name.find_iter(&text).map(|found| found.as_str().trim_start_matches("out/")) {
            assert!(files.contains_key(named) || files.contains_key(&format!("{folder}/{named}")), "{named} in {text}");
        }
    }
}

#[test]
fn an_assemblers_lists_are_named_for_upload_unless_the_package_is_rejected() {
    let sandbox = regulator("file_name = 'x'");
    let build = "build b.kicad_pcb --only fab,assembly --machine jlcpcb --machine pcbway --machine kicad";
    let said = sandbox.run(build).exits(0).stdout.replace('\\', "/");
    let uploads: Vec<&str> = said.lines().filter_map(|line| line.strip_prefix("upload")).map(str::trim).collect();
    let expected = [
        "out/x-fab.zip",
        "out/assembly/jlcpcb/x-bom.csv (BOM)",
        "out/assembly/jlcpcb/x-cpl.csv (placement)",
        "out/assembly/pcbway/x-PCBWay_bom.csv (BOM)",
        "out/assembly/pcbway/x-PCBWay_positions.csv (placement)",
    ];
    assert_eq!(uploads, expected);
    sandbox.write("fabgen.toml", "[limits]\ntrack = '5mm'");
    assert!(!sandbox.run(build).exits(1).stdout.contains("upload"));
}

#[test]
fn the_verdict_counts_every_warning_that_is_printed() {
    let sandbox = regulator("");
    for command in ["check b.kicad_pcb", "build b.kicad_pcb --fab jlcpcb --machine jlcpcb"] {
        let run = sandbox.run(command).exits(0);
        let printed = run.stderr.lines().filter(|line| line.starts_with("warning[")).count();
        assert!(printed > 1);
        run.says(&format!("; 0 errors, {printed} warnings"));
    }
}

fn customer() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["GTL", "GBL", "GTS", "GBS", "GTP", "GKO", "drl"].map(|ending| format!("beacon.{ending}")) {
        sandbox.write(&format!("job/{name}"), example(&format!("customer/{name}")));
    }
    for name in ["bom.csv", "placement.csv"] {
        sandbox.write(&format!("job/{name}"), example(&format!("customer/{name}")));
    }
    sandbox
}

#[test]
fn a_gerber_sets_bom_differs_from_its_placement_file() {
    customer().run("build job --only assembly").exits(1).says("another value than the placement file: R1 (470 for 1k)");
}

#[test]
fn a_diff_that_compares_no_parts_tells_no_doubts_about_them() {
    let sandbox = regulator("");
    sandbox.run("build b.kicad_pcb --only fab").exits(0);
    let zip = sandbox.files("out").into_keys().find(|path| path.ends_with(".zip")).unwrap();
    assert_eq!(sandbox.run(&format!("diff out/{zip} out/{zip}")).exits(0).says("; parts.").stderr, "");
    sandbox.run(&format!("build out/{zip} -o again --only assembly")).says("warning[placement-list]");
}

#[test]
fn one_thing_is_counted_in_the_singular() {
    customer().run("info job").says("of which 1 via\n");
    let sandbox = board::sandbox(&[Part::leaded("J1", "Pin", (30.0, 30.0), &[(0.0, 0.0)]).wired().with("MPN", "P-1")]);
    let said = sandbox.run("build b.kicad_pcb --machine jlcpcb --quantity 1").says("1 hole in 1 drill file\n").stdout;
    assert!(!Regex::new(r"\b1 (BOM |drill )?[a-z]+s\b").unwrap().is_match(&said), "{said}");
}

#[test]
fn parts_without_a_number_are_listed_in_order() {
    let chips = [("C1", "1u", 20.0), ("C2", "2u", 30.0), ("C3", "1u", 40.0), ("C10", "1u", 50.0)];
    let sandbox = board::sandbox(&chips.map(|(name, value, x)| Part::chip(name, value, (x, 30.0))));
    sandbox.run("build b.kicad_pcb --only assembly --machine jlcpcb").says("no LCSC number for C1, C2, C3, C10;");
}

#[test]
fn a_pad_whose_number_is_a_guess_is_called_so() {
    let sandbox = customer();
    sandbox.write("job/fabgen.toml", "[limits]\nspace = '1.5mm'");
    let said = sandbox.run("build job --only fab").says(" (number guessed)").stderr;
    assert!(!said.contains("pad _"), "{said}");
}
