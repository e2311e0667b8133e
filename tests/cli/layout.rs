//! Data flows one way: no module imports one that comes after it.

use std::collections::BTreeSet;

use regex_lite::Regex;

use crate::harness::product_code;

const BASE: &str = "geometry diagnostics text source board";
const STAGES: [&str; 6] = ["flat", "copper", "assembly", "panel", "fixture", "revision"];

/// The modules that a file may import, besides its own.
fn allowed(file: &str) -> String {
    let stages = STAGES.join(" ");
    let module = file.split(['/', '.']).next().unwrap();
    match module {
        "geometry" | "main" => String::new(),
        "diagnostics" => "geometry".to_owned(),
        "text" | "source" => "geometry diagnostics".to_owned(),
        "board" | "cam" => BASE.to_owned(),
        "formats" if is_writer(file) => format!("{BASE} cam {stages}"),
        "formats" | "check" => format!("{BASE} cam"),
        "outputs" => format!("{BASE} {stages}"),
        "report" => format!("{BASE} {stages} cam check"),
        "package" => "diagnostics text source".to_owned(),
        "job" => format!("{BASE} {stages} cam formats outputs check report package"),
        "commands" => format!("{} job", allowed("job")),
        "cli" => "diagnostics text copper check job commands".to_owned(),
        stage => {
            let place =
                STAGES.iter().position(|known| *known == stage).expect("a new module needs a place in the flow");
            format!("{BASE} {}", STAGES[..place].join(" "))
        }
    }
}

/// Change files are written too, and `common/finished.rs` serves the writers.
fn is_writer(file: &str) -> bool {
    file.split(['/', '.']).any(|part| ["write", "changes", "finished"].contains(&part))
}

/// The paths from the crate's root that a file names, as far as their second part.
fn imports(file: &str, code: &str) -> BTreeSet<Vec<String>> {
    let own: Vec<&str> = file.trim_end_matches(".rs").trim_end_matches("/mod").split('/').collect();
    let paths = Regex::new(r"\b(crate::|(?:super::)+)(\w+(?:::\w+)?|\{[^;]*\})").unwrap();
    let (inner, mut found) = (Regex::new(r"::\{[^{}]*\}").unwrap(), BTreeSet::new());
    for path in paths.captures_iter(code) {
        let kept = if &path[1] == "crate::" { 0 } else { own.len() - path[1].matches("super").count() };
        for rest in inner.replace_all(&path[2], "").split([',', '{', '}']).filter(|rest| !rest.trim().is_empty()) {
            found
                .insert(own[..kept].iter().copied().chain(rest.trim().split("::")).take(2).map(String::from).collect());
        }
    }
    found
}

fn breaches(file: &str, code: &str) -> Vec<String> {
    let (own, allowed): (Vec<&str>, _) = (file.split(['/', '.']).collect(), allowed(file));
    let is_format =
        |name: &str| ["altium", "eagle", "gencad", "gencam", "idf", "iges", "ipc2581", "kicad"].contains(&name);
    let is_against = |path: &Vec<String>| match &path[..] {
        [module, format] if module == "formats" && own[0] == "formats" => {
            is_format(own[1]) && is_format(format) && format != own[1]
        }
        path => path[0] != own[0] && !allowed.split(' ').any(|module| module == path[0]),
    };
    imports(file, code).iter().filter(|path| is_against(path)).map(|path| path.join("::")).collect()
}

#[test]
fn no_import_goes_against_the_flow() {
    let code = product_code().into_iter().filter(|(file, _)| !["lib.rs", "fuzzing.rs"].contains(&file.as_str()));
    let against: Vec<_> =
        code.map(|(file, code)| (breaches(&file, &code), file)).filter(|found| !found.0.is_empty()).collect();
    assert!(against.is_empty(), "{against:#?}");
}

#[test]
fn an_import_against_the_flow_is_seen_however_it_is_written() {
    assert_eq!(breaches("check/run.rs", "use crate::outputs::gerber;"), ["outputs::gerber"]);
    assert_eq!(breaches("flat/mod.rs", "use super::{board::{Pad, Hole}, panel};"), ["panel"]);
    assert_eq!(breaches("cam/gerber/mod.rs", "super::super::check::run()"), ["check::run"]);
    assert_eq!(breaches("formats/idf/read.rs", "use crate::formats::kicad::read;"), ["formats::kicad"]);
    assert_eq!(breaches("formats/idf/read.rs", "use crate::panel::Panel;"), ["panel::Panel"]);
    assert!(breaches("formats/idf/write/mod.rs", "use crate::panel::Panel; use super::file;").is_empty());
}
