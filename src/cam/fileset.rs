//! A set of fab files, read and told apart.

use std::collections::BTreeMap;

use super::intake::Layer;
use super::job::Job;
use super::map::FileUse;
use super::netlist::Netlist;
use super::profile::Profile;
use super::tables::Row;
use super::{Drill, File, Plot};
use crate::board::SourceFile;
use crate::diagnostics::{Diagnostic, some_of};
use crate::geometry::Figure;

#[derive(Default)]
pub struct FileSet {
    pub plots: Vec<Plot>,
    pub drills: Vec<Drill>,
    pub profile: Profile,
    /// The profile's file, and what it draws.
    pub outline: Option<(String, Vec<Figure>)>,
    /// Of the content of each Gerber file, by its path.
    pub digests: BTreeMap<String, u64>,
    /// Gerber files that are left out, since nothing says what they are.
    pub unknown: Vec<String>,
    /// Those that are left out, since only their names suggest a drawing.
    pub drawings: Vec<String>,
    pub job: Job,
    /// With its file's name and digest.
    pub netlist: Option<(Netlist, String, String)>,
    /// By file name.
    pub placements: Vec<(String, Vec<Row>)>,
    pub probes: Vec<Row>,
    /// What was made of each file.
    pub files: Vec<SourceFile>,
    pub copper_count: u16,
    pub findings: Vec<Diagnostic>,
}

impl FileSet {
    pub(super) fn list(&mut self, file: &File<'_>, usage: FileUse, why: impl ToString) {
        self.files.push(SourceFile::new(&file.path, usage, why));
    }

    pub(super) fn list_in_doubt(&mut self, file: &File<'_>, usage: FileUse, why: &str) {
        self.files.push(SourceFile { decided: false, ..SourceFile::new(&file.path, usage, why) });
    }

    pub(super) fn list_layer(&mut self, layer: &Layer<'_>, usage: FileUse) {
        self.files
            .push(SourceFile { decided: !layer.in_doubt, ..SourceFile::new(&layer.file.path, usage, layer.told) });
        self.remark(layer.file, layer.remarks.clone());
    }

    pub(super) fn remark(&mut self, file: &File<'_>, remarks: Vec<String>) {
        if let Some(listed) = self.files.iter_mut().rfind(|listed| listed.path == file.path) {
            listed.remarks.extend(remarks);
        }
    }

    pub(super) fn note_reading(&mut self, name: &str, complete: bool, unknown: &[String]) {
        if !complete {
            self.findings.push(
                Diagnostic::error("truncated", format_args!("{name} has no end mark, and may be cut short"))
                    .in_file(name),
            );
        }
        if !unknown.is_empty() {
            let message = format!("{name} has commands that were passed over: {}", some_of(unknown));
            self.findings.push(Diagnostic::warning("unknown-command", message).in_file(name));
        }
    }
}
