//! What the stages produce, in memory.

use std::collections::BTreeMap;

use super::mentions::Moves;
use crate::board::{BoardId, TestIntent};
use crate::check::Listing;
use crate::diagnostics::{Diagnostic, Warnings};
use crate::geometry::Figure;
use crate::package::File;
use crate::report::Extras;

#[derive(Default)]
pub struct Output {
    pub files: Vec<File>,
    pub warnings: Warnings,
    /// One of error severity rejects the package.
    pub findings: Vec<Diagnostic>,
    /// For the terminal: a topic and one short line, such as ("test", "96 probes reach 95 of 97 nets").
    pub summary: Vec<(&'static str, String)>,
    pub extras: Extras,
    /// The paths of the files that go into the upload zip.
    pub upload: Vec<String>,
    /// For the proof: what the lists of parts must hold, and what the stencil at each path must draw.
    pub listings: Vec<Listing>,
    pub stencils: Vec<(String, Vec<Figure>)>,
    /// The probes that were planned for each board.
    pub fixtures: BTreeMap<BoardId, TestIntent>,
}

impl Output {
    pub fn add(&mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.files.push(File { path: path.into(), bytes: bytes.into() });
    }

    /// Puts `stem` before each name that lacks it, but for those that a later build reads or a reader looks for.
    pub fn name_after(&mut self, stem: &str) {
        const FIXED: [&str; 3] = ["fixture.json", "feeders.csv", "README.txt"];
        self.rename(|path| {
            let (folder, name) = path.rsplit_once('/').unwrap_or_default();
            let has_stem = name.strip_prefix(stem).is_some_and(|rest| rest.starts_with(['-', '.']));
            if has_stem || FIXED.contains(&name) || folder.starts_with("test/jig/") {
                path.to_owned()
            } else {
                format!("{folder}/{stem}-{name}")
            }
        });
    }

    /// Gives each file another path, by which the proof, the messages and the notes know it too.
    pub fn rename(&mut self, renamed: impl Fn(&str) -> String) {
        self.reword(&Moves(self.files.iter().map(|file| (file.path.clone(), renamed(&file.path))).collect()));
        let listed = self.listings.iter_mut().flat_map(|listing| &mut listing.paths);
        let stencils = self.stencils.iter_mut().map(|(path, _)| path);
        for path in self.files.iter_mut().map(|file| &mut file.path).chain(listed).chain(stencils) {
            *path = renamed(path);
        }
    }

    fn reword(&mut self, moves: &Moves) {
        let messages = self.warnings.list_mut().iter_mut().chain(&mut self.findings).map(|told| &mut told.message);
        for text in messages.chain(self.summary.iter_mut().map(|(_, line)| line)) {
            *text = moves.in_message(text);
        }
        for note in self.files.iter_mut().filter(|file| file.path.ends_with(".txt")) {
            if let Ok(text) = std::str::from_utf8(&note.bytes) {
                note.bytes = moves.in_note(&note.path, text).into();
            }
        }
    }

    pub fn append(&mut self, other: Self) {
        self.files.extend(other.files);
        self.warnings.append(other.warnings);
        self.findings.extend(other.findings);
        self.summary.extend(other.summary);
        self.listings.extend(other.listings);
        self.stencils.extend(other.stencils);
        self.fixtures.extend(other.fixtures);
        self.extras.append(other.extras);
    }
}
