//! The earlier package that `--previous` names, and which files differ from it.

use std::path::{Path, PathBuf};

use super::manifest::{MANIFEST, Manifest};
use super::{File, Job};
use crate::diagnostics::{Error, Result};
use crate::formats::file_stem;
use crate::panel::array;

/// The beginnings of the lines that carry a design's name, revision or date.
const LABELS: [&str; 8] =
    ["%TF.ProjectId", "G04 #@! TF.ProjectId", "P  JOB", "P  TITLE", "P  REV", "Design   ", "Revision   ", "Date   "];

pub struct Previous {
    folder: PathBuf,
    manifest: Manifest,
}

impl Previous {
    /// `None` for a folder that has kept its fixture but not its manifest.
    pub fn open(folder: &Path) -> Result<Option<Self>> {
        if !folder.exists() {
            return Err(Error::new("there is no such folder")
                .in_file(folder)
                .help("--previous names an earlier package"));
        }
        if !folder.join(MANIFEST).exists() {
            return Ok(None);
        }
        Ok(Some(Self { folder: folder.to_owned(), manifest: Manifest::read(folder)? }))
    }

    pub fn panel(&self) -> Option<&array::Record> {
        self.manifest.panel.as_ref()
    }

    /// The files that are new, gone, or different by more than the design's name and revision.
    pub fn changes(&self, job: &Job, files: &[File]) -> String {
        let old_stem = file_stem(&self.manifest.name);
        let renamed = |path: &str| path.replacen(&format!("/{old_stem}"), &format!("/{}", job.stem), 1);
        // The zip and the reports at the top only repeat the folders.
        let old: Vec<&str> =
            self.manifest.outputs.iter().map(|output| &*output.path).filter(|path| path.contains('/')).collect();
        let mut changes = Vec::new();
        for file in files.iter().filter(|file| file.path.contains('/')) {
            match old.iter().find(|path| **path == file.path || renamed(path) == file.path) {
                None => changes.push(format!("{} (new)", file.path)),
                Some(path) => {
                    let is_same =
                        std::fs::read(self.folder.join(path)).is_ok_and(|old| content(&old).eq(content(&file.bytes)));
                    changes.extend((!is_same).then(|| file.path.clone()));
                }
            }
        }
        let is_kept = |path: &str| files.iter().any(|file| file.path == path || file.path == renamed(path));
        changes.extend(old.iter().filter(|path| !is_kept(path)).map(|path| format!("{path} (gone)")));
        changes.sort();
        if changes.is_empty() { "no file".to_owned() } else { changes.join("\n") }
    }
}

fn content(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(|&byte| byte == b'\n').filter(|line| !LABELS.iter().any(|label| line.starts_with(label.as_bytes())))
}
