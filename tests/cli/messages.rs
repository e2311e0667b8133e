//! The catalogue of kinds, `fabgen explain`, and waivers for any kind.

use std::collections::BTreeSet;
use std::fs;

use regex_lite::Regex;

use crate::harness::{Sandbox, example, product_code};

fn catalogue() -> Vec<toml::Value> {
    let table: toml::Table = toml::from_str(include_str!("../../templates/kinds.toml")).unwrap();
    table["kind"].as_array().unwrap().clone()
}

/// Kinds that are put together at run time are looked up by an assertion in `Diagnostic::new`.
#[test]
fn the_catalogue_has_every_kind_of_the_code_and_no_other() {
    let listed: Vec<String> = catalogue().iter().map(|kind| kind["name"].as_str().unwrap().to_owned()).collect();
    assert_eq!(listed.iter().collect::<BTreeSet<_>>().len(), listed.len(), "a kind stands twice");
    let code: String = product_code().into_values().collect();
    let raised =
        r#"(?:warnings(?:\s*\.borrow_mut\(\))?\s*\.(?:add|note)|Diagnostic::(?:error|warning|note))\(\s*"([^"]+)""#;
    let raised: BTreeSet<&str> =
        Regex::new(raised).unwrap().captures_iter(&code).map(|call| call.get(1).unwrap().as_str()).collect();
    assert!(raised.len() > 100, "the search finds too little");
    let missing: Vec<_> = raised.iter().filter(|&kind| !listed.iter().any(|known| known == kind)).collect();
    assert!(missing.is_empty(), "add to templates/kinds.toml: {missing:?}");
    let is_raised =
        |kind: &String| [kind, &kind.replace('-', "_")].iter().any(|name| code.contains(&format!("\"{name}\"")));
    let idle: Vec<_> = listed.iter().filter(|kind| !is_raised(kind)).collect();
    assert!(idle.is_empty(), "remove from templates/kinds.toml: {idle:?}");
}

#[test]
fn the_manuals_table_is_the_catalogue() {
    let stages = [
        ("check", "The check"),
        ("design", "Reading and finishing the design"),
        ("fab", "Fab files"),
        ("assembly", "Assembly"),
        ("test", "Test fixture"),
        ("output", "Converting and writing"),
    ];
    let mut tables = String::new();
    for (stage, title) in stages {
        tables += &format!("\n### {title}\n\n| kind | severity | meaning | what to do |\n|---|---|---|---|\n");
        for kind in catalogue().iter().filter(|kind| kind["stage"].as_str() == Some(stage)) {
            let [name, meaning, remedy] = ["name", "meaning", "remedy"].map(|key| kind[key].as_str().unwrap());
            let severity: Vec<&str> =
                kind["severity"].as_array().unwrap().iter().flat_map(toml::Value::as_str).collect();
            tables += &format!("| `{name}` | {} | {meaning} | {remedy} |\n", severity.join(" or "));
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/messages.md");
    let page = fs::read_to_string(path).unwrap();
    let expected = format!("{}## Kinds\n{tables}", page.split("## Kinds\n").next().unwrap());
    if std::env::var_os("FABGEN_BLESS").is_some() {
        fs::write(path, expected).unwrap();
    } else {
        assert!(page == expected, "docs/messages.md is outdated: FABGEN_BLESS=1 cargo test manuals_table");
    }
}

#[test]
fn a_kind_is_explained_as_it_is_typed_or_printed() {
    let sandbox = Sandbox::new();
    for typed in ["stale-fill", "Stale_Fill", "error[stale-fill]:"] {
        sandbox.run(&format!("explain {typed}")).exits(0).says("stale-fill (error)").says("--pour fresh");
    }
    sandbox.run("explain stale-fil").exits(2).says("did you mean \"stale-fill\"");
    assert_eq!(sandbox.run("explain").exits(0).stdout.lines().count(), catalogue().len());
}

/// A KiCad board without its project file, which the reader warns of.
fn waived(kind: &str) -> Sandbox {
    let sandbox = Sandbox::with("b.kicad_pcb", example("regulator.kicad_pcb"));
    sandbox.write("fabgen.toml", format!("[[waiver]]\nkind = \"{kind}\"\nreason = \"as meant\"\n"));
    sandbox
}

#[test]
fn a_waived_warning_of_any_stage_becomes_a_note_in_every_command() {
    let sandbox = waived("no-project");
    for command in
        ["build b.kicad_pcb", "build b.kicad_pcb --no-check", "info b.kicad_pcb", "convert b.kicad_pcb b.gcm"]
    {
        let said = sandbox.run(command).exits(0).stderr;
        assert!(!said.contains("no-project") && !said.contains("unused-waiver"), "{command}: {said}");
        sandbox.run(&format!("{command} --verbose")).says("note[no-project]").says("(waived: as meant)");
    }
    assert!(sandbox.read("out/manifest.json").contains("(waived: as meant)"));
    waived("short").run("build b.kicad_pcb").says("warning[no-project]");
}

#[test]
fn a_waiver_is_missed_only_where_its_kind_could_have_come_up() {
    let sandbox = waived("kelvin-probes");
    sandbox.run("build b.kicad_pcb").exits(0).says("warning[unused-waiver]");
    assert!(!sandbox.run("check out").exits(0).stderr.contains("unused-waiver"));
    assert!(!sandbox.run("build b.kicad_pcb --only fab").exits(0).stderr.contains("unused-waiver"));
    waived("net-ties").run("build b.kicad_pcb").exits(0).says("names no kind; did you mean \"net-tie\"");
}

#[test]
fn a_name_stays_text_in_the_markdown_summary() {
    let bridge = "(segment (start 106 107.46) (end 106 112.54) (width 0.4) (layer \"F.Cu\") (net 2)) (gr_text";
    let board = example("regulator.kicad_pcb").replace("(gr_text", bridge).replace("\"VIN\"", "\"a|![b](c)<i>\"");
    let run = Sandbox::with("board.kicad_pcb", board).run("build board.kicad_pcb --only fab --markdown").exits(1);
    assert!(run.stdout.starts_with("## Package rejected: "), "{}", run.stdout);
    let short = run.stdout.lines().find(|line| line.starts_with("| error | short |")).unwrap();
    assert!(short.contains(r"a\|!\[b\](c)\<i\>"), "{short}");
}
