//! Replaces a package file by file, for a folder that cannot be swapped.

use std::fs;
use std::io;
use std::path::Path;

use super::plan::{Plan, present};
use super::{fresh_draft, make_parent, not_written, write_all};
use crate::diagnostics::Result;
use crate::package::File;
use crate::package::disk::DRAFT;
use crate::package::manifest::{MANIFEST, Manifest};

/// The old manifest and zip leave first and the new ones arrive last, so that a mix of two packages never looks like
/// one; a failed move is undone.
pub fn replace(folder: &Path, files: &[File], plan: &Plan) -> Result<()> {
    let draft = folder.join(DRAFT);
    let (new, old) = (draft.join("new"), draft.join("old"));
    fresh_draft(&draft).map_err(|error| not_written(folder, &error))?;
    let mut leaving: Vec<&String> = plan.outdated.iter().collect();
    leaving.sort_by_key(|path| (*path != MANIFEST, path.contains('/')));
    let mut moves: Vec<_> = leaving.iter().map(|path| (folder.join(path), old.join(path))).collect();
    moves.extend(plan.kept.iter().map(|(from, to)| (folder.join(from), folder.join(to))));
    let mut arriving: Vec<&File> = files.iter().collect();
    arriving.sort_by_key(|file| !file.path.contains('/'));
    moves.extend(arriving.iter().map(|file| (new.join(&file.path), folder.join(&file.path))));

    let moved = write_all(&new, files, folder).and_then(|()| {
        moves.iter().enumerate().try_for_each(|(done, (from, to))| {
            shift(from, to).map_err(|error| {
                moves[..done].iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
                not_written(if to.starts_with(&draft) { from } else { to }, &error)
            })
        })
    });
    fs::remove_dir_all(&draft).ok();
    for path in plan.outdated.iter().filter(|_| moved.is_ok()) {
        let mut parents = Path::new(path).ancestors().skip(1).filter(|parent| *parent != Path::new(""));
        parents.try_for_each(|parent| fs::remove_dir(folder.join(parent))).ok();
    }
    moved
}

/// Undoes the moves of a killed build, so that no file of either package stays behind unrecorded.
pub fn recover(folder: &Path) -> Result<()> {
    let draft = folder.join(DRAFT);
    if !draft.exists() || folder.join(MANIFEST).exists() {
        return Ok(());
    }
    let outputs = |part: &str| Manifest::read(&draft.join(part)).into_iter().flat_map(|manifest| manifest.outputs);
    let undo = |from: &str, to: &str, digest: Option<&str>| match (present(folder, from)?, present(folder, to)?) {
        (Some(found), None) if digest.is_none_or(|digest| digest == found) => {
            shift(&folder.join(from), &folder.join(to)).map_err(|error| not_written(&folder.join(to), &error))
        }
        _ => Ok(()),
    };
    outputs("new").try_for_each(|file| undo(&file.path, &format!("{DRAFT}/new/{}", file.path), Some(&file.sha256)))?;
    let mut earlier = outputs("old").map(|file| file.path).chain([MANIFEST.to_owned()]);
    earlier.try_for_each(|path| undo(&format!("{DRAFT}/old/{path}"), &path, None))
}

fn shift(from: &Path, to: &Path) -> io::Result<()> {
    make_parent(to).and_then(|()| fs::rename(from, to))
}
