//! What the stages of a job have had to tell so far: mostly warnings and notes.

use std::fmt::Display;

use super::{Diagnostic, Waiver, waive};

/// In the order of their first appearance, each once.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    list: Vec<Diagnostic>,
    seen: foldhash::HashSet<Diagnostic>,
}

impl Warnings {
    /// A warning of which nothing is known but its words.
    pub fn add(&mut self, kind: &str, message: impl Display) {
        self.push(Diagnostic::warning(kind, message));
    }

    /// A note of which nothing is known but its words.
    pub fn note(&mut self, kind: &str, message: impl Display) {
        self.push(Diagnostic::note(kind, message));
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self.seen.insert(diagnostic.clone()) {
            self.list.push(diagnostic);
        }
    }

    pub fn discard(&mut self, kind: &str) {
        self.list.retain(|diagnostic| diagnostic.kind != kind);
    }

    pub fn append(&mut self, other: Self) {
        other.list.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }

    /// Appends what reading a file gave. The innermost file wins.
    pub fn append_from(&mut self, file: &str, other: Self) {
        for mut diagnostic in other.list {
            diagnostic.file.get_or_insert_with(|| file.to_owned());
            self.push(diagnostic);
        }
    }

    /// Errors belong with the check's findings, whichever stage found them.
    pub fn take_errors(&mut self) -> Vec<Diagnostic> {
        self.list.extract_if(.., |diagnostic| diagnostic.is_error()).collect()
    }

    /// Returns the waivers that cover nothing here.
    pub fn waive(&mut self, waivers: &[Waiver]) -> Vec<Waiver> {
        waive(waivers, &mut self.list)
    }

    pub fn list_mut(&mut self) -> &mut [Diagnostic] {
        &mut self.list
    }

    pub fn list(&self) -> &[Diagnostic] {
        &self.list
    }
}
