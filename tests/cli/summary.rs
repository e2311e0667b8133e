//! What a command says of its work is true of the files that it wrote, and of its other lines.

use regex_lite::Regex;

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
