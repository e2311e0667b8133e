//! Follows the README and every page of `docs/`, each in a copy of `examples/` and `templates/`.
//!
//! - A line of a code block that calls `fabgen` is run, and exits 0 unless its comment says `exits 1`.
//! - A synopsis, or a command inside a sentence, names only options that its `--help` has.
//! - A block whose first line is a comment with a file's name is saved as that file.
//! - A `toml` block is the settings of a build of `examples/sensor.xml`, or of the design that it says it is `# For`.
//! - A `rust` block is the example in `src/lib.rs`, which is a documentation test.
//! - Any other language, and any shell line but those of [`FOR_DEVELOPERS`], fails the test.

use std::fs;
use std::path::Path;

use rayon::prelude::*;

use crate::harness::{Sandbox, files_below};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// These build, test or measure fabgen itself, which a test cannot do from inside.
const FOR_DEVELOPERS: [&str; 6] = ["cargo ", "rustup ", "npm ", "benches/", ".ci/", "fuzz/"];

/// The file that git would hand to a diff tool.
const TRACKED: &str = "examples/regulator.kicad_pcb";

fn file_name(block: &str) -> Option<&str> {
    let comment = block.lines().next()?.trim_start_matches('{').strip_prefix("# ")?.trim_end_matches(" #}");
    Some(comment).filter(|name| name.contains('.') && !name.contains(' '))
}

/// What follows the program's name, if the line calls fabgen.
fn arguments(line: &str) -> Option<&str> {
    let mut calls = line.match_indices("fabgen ").chain(line.match_indices("cargo run --release -- "));
    let (at, name) = calls.find(|(at, _)| *at == 0 || line[..*at].ends_with([' ', '\'', '"', '/', '(']))?;
    Some(&line[at + name.len()..])
}

fn check_out(sandbox: &Sandbox, folder: &str) {
    for name in ["examples", "templates"] {
        for (path, bytes) in files_below(&Path::new(ROOT).join(name)) {
            sandbox.write(&format!("{folder}/{name}/{path}"), bytes);
        }
    }
}

fn check_synopsis(sandbox: &Sandbox, arguments: &str) {
    let mut words = arguments.split([' ', '\n', '[', ']']);
    let help = sandbox.run(&format!("{} --help", words.next().unwrap())).exits(0).stdout;
    for option in words.filter(|word| word.starts_with('-')) {
        assert!(help.split([' ', ',', '\n']).any(|word| word == option), "fabgen {arguments}: no option {option}");
    }
}

fn follow_line(sandbox: &Sandbox, language: &str, line: &str) {
    let (command, remark) = line.split_once('#').unwrap_or((line, ""));
    if let Some(arguments) = arguments(command) {
        let arguments = arguments.replace(['"', '\''], "").replace("$LOCAL", TRACKED).replace("$REMOTE", TRACKED);
        match language {
            "" => check_synopsis(sandbox, &arguments),
            _ if command.starts_with("git difftool ") => assert!(arguments.trim_end().ends_with(TRACKED)),
            _ => drop(sandbox.run(&arguments).exits(remark.contains("exits 1").into())),
        }
    } else if let Some(rest) = command.strip_prefix("git worktree add --detach ") {
        check_out(sandbox, rest.split(' ').next().unwrap());
    } else if language == "sh" && !command.trim().is_empty() {
        assert!(FOR_DEVELOPERS.iter().any(|start| command.starts_with(start)), "no test runs {line:?}");
    }
}

fn follow_page(page: &str) {
    let sandbox = Sandbox::new();
    check_out(&sandbox, ".");
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
    for (_, text) in &blocks {
        file_name(text).inspect(|name| sandbox.write(name, text));
    }
    for (index, &(language, text)) in blocks.iter().enumerate() {
        match language {
            "toml" => {
                let design = text.lines().find_map(|line| line.strip_prefix("# For ")).unwrap_or("examples/sensor.xml");
                sandbox.write("block.toml", text);
                sandbox.run(&format!("build {design} --config block.toml -o block-{index}")).exits(0);
            }
            "csv" | "jinja" => {
                let name = file_name(text).unwrap_or_else(|| panic!("this block names no file:\n{text}"));
                assert!(blocks.iter().any(|(_, other)| *other != text && other.contains(name)), "nothing reads {name}");
            }
            "rust" => {
                let library = fs::read_to_string(Path::new(ROOT).join("src/lib.rs")).unwrap();
                text.lines().for_each(|line| assert!(library.contains(line), "src/lib.rs lacks {line:?}"));
            }
            "" | "sh" | "yaml" => text.lines().for_each(|line| follow_line(&sandbox, language, line)),
            _ => panic!("no test reads a block of {language:?}"),
        }
    }
    let spans = page.split("```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
    spans.filter_map(|span| span.strip_prefix("fabgen ")).for_each(|arguments| check_synopsis(&sandbox, arguments));
}

#[test]
fn every_command_and_all_settings_in_the_manual_work() {
    let mut pages = files_below(&Path::new(ROOT).join("docs"));
    pages.retain(|name, _| name.ends_with(".md"));
    assert!(pages.contains_key("guide.md"));
    pages.insert("README.md".into(), fs::read(Path::new(ROOT).join("README.md")).unwrap());
    pages.par_iter().for_each(|(_, page)| follow_page(&String::from_utf8_lossy(page).replace("\r\n", "\n")));
}

#[test]
fn a_page_with_an_example_that_is_wrong_or_not_run_fails() {
    for page in [
        "```sh\nmake package\n```",
        "```bash\nfabgen schema\n```",
        "```sh\ncargo build && target/debug/fabgen info nothing.xml\n```",
        "```toml\n[pannel]\n```",
        "```csv\n# unread.csv\n```",
        "Try `fabgen build DESIGN --fast`.",
    ] {
        assert!(std::panic::catch_unwind(|| follow_page(page)).is_err(), "{page}");
    }
}
