//! Puts a package on disk so that the earlier one stays whole until the new one is complete.

mod plan;
mod swap;

use std::fs;
use std::io;
use std::path::Path;

use rayon::prelude::*;

use self::plan::Plan;
use super::disk::DRAFT;
use super::{Context, File};
use crate::diagnostics::{Error, Result, Warnings};

/// `files` ends with the manifest.
pub fn publish(folder: &Path, files: &[File], context: &Context, warnings: &mut Warnings) -> Result<()> {
    let failed = |error: io::Error| Error::io("make the output folder", folder, &error).help("choose another with -o");
    let is_new = !folder.exists();
    fs::create_dir_all(folder).map_err(failed)?;
    let place = folder.canonicalize().map_err(failed)?;
    let _turn = wait_for_turn(&place);
    let written = Plan::new(folder, files, context).and_then(|plan| {
        if !swap::whole(&place, files, &plan)? {
            file_by_file(&place, files, &plan)?;
        }
        warnings.append(plan.warnings);
        Ok(())
    });
    if written.is_err() && is_new {
        fs::remove_dir(folder).ok();
    }
    written
}

/// Builds into one folder take turns. The lock is on the parent, which outlasts a swap, and ends with the process.
fn wait_for_turn(folder: &Path) -> Option<fs::File> {
    let locked = |file: io::Result<fs::File>| file.and_then(|file| file.lock().map(|()| file)).ok();
    locked(fs::File::open(folder.parent().unwrap_or(folder)))
        .or_else(|| locked(fs::File::create(folder.join(".fabgen-lock"))))
}

/// An empty folder, in place of whatever a killed build left.
fn fresh_draft(draft: &Path) -> io::Result<()> {
    if draft.symlink_metadata().is_ok() {
        fs::remove_dir_all(draft)?;
    }
    fs::create_dir(draft)
}

/// `folder` is where the files are bound for, which messages name.
fn write_all(draft: &Path, files: &[File], folder: &Path) -> Result<()> {
    files.par_iter().try_for_each(|file| {
        let path = draft.join(&file.path);
        make_parent(&path)
            .and_then(|()| fs::write(&path, &file.bytes))
            .map_err(|error| not_written(&folder.join(&file.path), &error))
    })
}

fn make_parent(path: &Path) -> io::Result<()> {
    path.parent().into_iter().try_for_each(fs::create_dir_all)
}

fn not_written(path: &Path, error: &io::Error) -> Error {
    Error::io("write the package", path, error).help("nothing in the output folder was changed")
}

/// For a folder that cannot be swapped. The old manifest and zip leave first and the new ones arrive last, so that a
/// mix of two packages never looks like one; a failed move is undone.
fn file_by_file(folder: &Path, files: &[File], plan: &Plan) -> Result<()> {
    let draft = folder.join(DRAFT);
    let (new, old) = (draft.join("new"), draft.join("old"));
    fresh_draft(&draft).map_err(|error| not_written(folder, &error))?;
    let mut moves: Vec<_> = plan.outdated.iter().map(|path| (folder.join(path), old.join(path))).collect();
    moves.sort_by_key(|(from, _)| from.components().count());
    moves.extend(plan.kept.iter().map(|(from, to)| (folder.join(from), folder.join(to))));
    let mut arriving: Vec<&File> = files.iter().collect();
    arriving.sort_by_key(|file| !file.path.contains('/'));
    moves.extend(arriving.iter().map(|file| (new.join(&file.path), folder.join(&file.path))));

    let moved = write_all(&new, files, folder).and_then(|()| {
        moves.iter().enumerate().try_for_each(|(done, (from, to))| {
            make_parent(to).and_then(|()| fs::rename(from, to)).map_err(|error| {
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
