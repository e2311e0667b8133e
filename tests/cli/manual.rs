//! Follows the README and every page of `docs/`, each in a copy of `examples/` and `templates/`.
//!
//! - A line of a code block that calls `fabgen` is run, and exits 0 unless its comment says `exits 1`.
//! - A `text` block is what the last such command printed, in that order. `...` stands for what is left out.
//! - `cd`, `mkdir`, `cp` and `sed` are followed, as far as the pages use them.
//! - A synopsis, or a command inside a sentence, names only options that its `--help` has.
//! - A block whose first line is a comment with a file's name is saved as that file.
//! - A `toml` block is the settings of a build of `examples/sensor.xml`, or of the design that it says it is `# For`.
//!   After a `cd`, it is saved in that folder instead, and the page's next command must read it.
//! - A `rust` block is the example in `src/lib.rs`, which is a documentation test.
//! - Any other language, and any shell line but those of [`FOR_DEVELOPERS`], fails the test.
//!
//! Every link between the pages must also lead somewhere.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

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

/// Splits at blanks, but not inside double quotes.
fn words(arguments: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, piece) in arguments.split('"').enumerate() {
        if index % 2 == 1 {
            words.push(piece);
        } else {
            words.extend(piece.split_whitespace());
        }
    }
    words
}

/// Blanks do not count, since a column is as wide as its longest entry.
fn check_output(shown: &str, printed: &str) {
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut lines = printed.lines().map(squeeze);
    for wanted in shown.lines().map(squeeze).filter(|line| line != "...") {
        let found = match wanted.strip_suffix(" ...") {
            Some(start) => lines.any(|line| line.starts_with(start)),
            None => lines.any(|line| line == wanted),
        };
        assert!(found, "the manual shows {wanted:?}, but fabgen printed:\n{printed}");
    }
}

/// The terminal of someone who follows a page.
struct Shell {
    sandbox: Sandbox,
    /// Where `cd` has led, with a slash at its end. It is empty at first.
    folder: String,
    /// By the last call of fabgen: its messages, then its results.
    printed: String,
}

impl Shell {
    fn path(&self, name: &str) -> PathBuf {
        self.sandbox.path(&self.folder).join(name)
    }

    fn fabgen(&mut self, arguments: &str, code: i32) {
        let output = self.sandbox.command("").args(words(arguments)).current_dir(self.path("")).output().unwrap();
        self.printed = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        // Windows prints its own separator in paths.
        self.printed = self.printed.replace('\\', "/");
        assert_eq!(output.status.code(), Some(code), "fabgen {arguments}\n{}", self.printed);
    }

    /// Copies one file, or all of `FOLDER/*`, into a folder.
    fn copy(&self, from: &str, folder: &str) {
        let sources = match from.strip_suffix("/*") {
            Some(all) => fs::read_dir(self.path(all)).unwrap().map(|entry| entry.unwrap().path()).collect(),
            None => vec![self.path(from)],
        };
        for source in sources {
            fs::copy(&source, self.path(folder).join(source.file_name().unwrap())).unwrap();
        }
    }

    /// Follows `sed 's/OLD/NEW/; s/OLD/NEW/' FROM > TO`, where each `OLD` is plain text that the file has once.
    fn sed(&self, command: &str) {
        let (script, files) = command.strip_prefix("sed '").unwrap().split_once('\'').unwrap();
        let (from, to) = files.split_once('>').unwrap();
        let mut text = fs::read_to_string(self.path(from.trim())).unwrap();
        for edit in script.split("; ") {
            let ["s", old, new, ""] = edit.split('/').collect::<Vec<_>>()[..] else { panic!("no test runs {edit:?}") };
            assert_eq!(text.matches(old).count(), 1, "{command}");
            text = text.replace(old, new);
        }
        fs::write(self.path(to.trim()), text).unwrap();
    }

    fn follow_line(&mut self, language: &str, line: &str) {
        let (command, remark) = line.split_once('#').unwrap_or((line, ""));
        if let Some(arguments) = arguments(command) {
            let arguments = arguments.replace('\'', "").replace("$LOCAL", TRACKED).replace("$REMOTE", TRACKED);
            match language {
                "" => check_synopsis(&self.sandbox, &arguments),
                _ if command.starts_with("git difftool ") => assert!(arguments.trim_end().ends_with(TRACKED)),
                _ => self.fabgen(&arguments, remark.contains("exits 1").into()),
            }
        } else if language == "sh" {
            match command.split_whitespace().collect::<Vec<_>>()[..] {
                [] => {}
                ["cd", folder] => self.folder = format!("{}{folder}/", self.folder),
                ["mkdir", folder] => fs::create_dir(self.path(folder)).unwrap(),
                ["cp", from, folder] => self.copy(from, folder),
                ["sed", ..] => self.sed(command),
                ["git", "worktree", "add", "--detach", folder, _] => check_out(&self.sandbox, folder),
                _ => assert!(FOR_DEVELOPERS.iter().any(|start| command.starts_with(start)), "no test runs {line:?}"),
            }
        }
    }
}

/// What stands between the code blocks.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("```").step_by(2)
}

fn follow_page(page: &str) {
    let mut shell = Shell { sandbox: Sandbox::new(), folder: String::new(), printed: String::new() };
    check_out(&shell.sandbox, ".");
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
    for (_, text) in &blocks {
        file_name(text).inspect(|name| shell.sandbox.write(name, text));
    }
    for (index, &(language, text)) in blocks.iter().enumerate() {
        match language {
            "toml" if !shell.folder.is_empty() => {
                assert_eq!(file_name(text), Some("fabgen.toml"), "nothing reads this block:\n{text}");
                let is_built = blocks.get(index + 1).is_some_and(|(_, next)| next.contains("fabgen build"));
                assert!(is_built, "no build follows this block:\n{text}");
                fs::write(shell.path("fabgen.toml"), text).unwrap();
            }
            "toml" => {
                let design = text.lines().find_map(|line| line.strip_prefix("# For ")).unwrap_or("examples/sensor.xml");
                shell.sandbox.write("block.toml", text);
                shell.fabgen(&format!("build {design} --config block.toml -o block-{index}"), 0);
            }
            "csv" | "jinja" => {
                let name = file_name(text).unwrap_or_else(|| panic!("this block names no file:\n{text}"));
                assert!(blocks.iter().any(|(_, other)| *other != text && other.contains(name)), "nothing reads {name}");
            }
            "rust" => {
                let library = fs::read_to_string(Path::new(ROOT).join("src/lib.rs")).unwrap();
                text.lines().for_each(|line| assert!(library.contains(line), "src/lib.rs lacks {line:?}"));
            }
            "text" => check_output(text, &shell.printed),
            "" | "sh" | "yaml" => text.lines().for_each(|line| shell.follow_line(language, line)),
            _ => panic!("no test reads a block of {language:?}"),
        }
    }
    for span in prose(page).flat_map(|prose| prose.split('`').skip(1).step_by(2)) {
        if let Some(arguments) = span.strip_prefix("fabgen ") {
            check_synopsis(&shell.sandbox, arguments);
        }
    }
}

fn read_page(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// The README and the pages of `docs/`, by their paths in the repository.
fn manual() -> BTreeMap<String, String> {
    let docs = files_below(&Path::new(ROOT).join("docs")).into_keys().filter(|name| name.ends_with(".md"));
    let names = docs.map(|name| format!("docs/{name}")).chain(["README.md".to_owned()]);
    names.map(|name| (name.clone(), read_page(&Path::new(ROOT).join(name)))).collect()
}

/// The anchor of each heading, as GitHub makes it.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    for heading in prose(page).flat_map(str::lines).filter(|line| line.starts_with('#')) {
        let mut plain = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        plain.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        let mut candidates = (0..).map(|repeat| if repeat == 0 { plain.clone() } else { format!("{plain}-{repeat}") });
        anchors.push(candidates.find(|anchor| !anchors.contains(anchor)).unwrap());
    }
    anchors
}

/// The relative links of a page that lead to no file, or to no heading in it.
fn broken_links(name: &str, page: &str) -> Vec<String> {
    let folder = Path::new(ROOT).join(name).parent().unwrap().to_owned();
    let resolves = |link: &str| match link.split_once('#') {
        None => folder.join(link).exists(),
        Some(("", anchor)) => anchors(page).contains(&anchor.to_owned()),
        Some((file, anchor)) => {
            folder.join(file).is_file() && anchors(&read_page(&folder.join(file))).contains(&anchor.to_owned())
        }
    };
    let outside_code = prose(page).flat_map(|prose| prose.split('`').step_by(2));
    let links = outside_code.flat_map(|text| text.split("](").skip(1)).map(|rest| rest.split(')').next().unwrap());
    links.filter(|link| !link.contains("://") && !resolves(link)).map(|link| format!("{name}: {link}")).collect()
}

#[test]
fn every_command_and_all_settings_in_the_manual_work() {
    let pages = manual();
    assert!(pages.contains_key("docs/order.md"));
    pages.par_iter().for_each(|(_, page)| follow_page(page));
}

#[test]
fn every_link_in_the_manual_and_the_changelog_resolves() {
    let mut pages = manual();
    pages.insert("CHANGELOG.md".to_owned(), read_page(&Path::new(ROOT).join("CHANGELOG.md")));
    let broken: Vec<_> = pages.iter().flat_map(|(name, page)| broken_links(name, page)).collect();
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_link_to_a_missing_file_or_heading_is_found() {
    let sound =
        "# A fab's `[rules]`\n# Two\n# Two\n[a](#a-fabs-rules) [b](#two-1) [c](../README.md#licence) `[d](code)`";
    assert_eq!(broken_links("docs/new.md", sound), [""; 0]);
    for link in ["nothing.md", "nothing.md#top", "order.md#nothing", "#nothing", "#comment"] {
        let page = format!("```sh\n# comment\n```\n[`text`]({link})");
        assert_eq!(broken_links("docs/new.md", &page), [format!("docs/new.md: {link}")]);
    }
}

#[test]
fn a_page_with_an_example_that_is_wrong_or_not_run_fails() {
    for page in [
        "```sh\nmake package\n```",
        "```bash\nfabgen schema\n```",
        "```sh\ncargo build && target/debug/fabgen info nothing.xml\n```",
        "```toml\n[pannel]\n```",
        "```csv\n# unread.csv\n```",
        "```sh\nfabgen explain short\n```\n```text\nkind open ...\n```",
        "```sh\nsed 's/absent/new/' examples/sensor.emn > new.emn\n```",
        "```sh\ncd examples\n```\n```toml\n# fabgen.toml\n```",
        "Try `fabgen build DESIGN --fast`.",
    ] {
        assert!(std::panic::catch_unwind(|| follow_page(page)).is_err(), "{page}");
    }
}
