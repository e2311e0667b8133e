//! Replaces a whole folder in one step, which no kill can interrupt.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::plan::Plan;
use super::{fresh_draft, make_parent, write_all};
use crate::diagnostics::Result;
use crate::package::File;
use crate::package::disk::DRAFT;

/// A folder with more entries than this is someone's project, and is not swapped.
const MAX_ENTRIES: usize = 2_000;

/// Puts the package together beside the folder, with links to the files that are not ours, and exchanges the two.
/// False, with nothing changed, where the system or the folder does not allow that.
pub fn whole(folder: &Path, files: &[File], plan: &Plan) -> Result<bool> {
    let draft = folder.with_file_name(format!(".{}{DRAFT}", folder.file_name().unwrap_or_default().to_string_lossy()));
    // A shell standing in the folder would be left in the old one.
    let is_current =
        std::env::current_dir().and_then(fs::canonicalize).is_ok_and(|current| current.starts_with(folder));
    let is_read_only = folder.metadata().is_ok_and(|metadata| metadata.permissions().readonly());
    let Some(entries) = entries(folder).ok().filter(|_| !is_current && !is_read_only) else { return Ok(false) };
    if fresh_draft(&draft).is_err() {
        return Ok(false);
    }
    let swapped = write_all(&draft, files, folder)
        .map(|()| carry_over(folder, &draft, &entries, plan).and_then(|()| exchange(folder, &draft)).is_ok());
    if matches!(swapped, Ok(true)) {
        retire(&draft, folder, &entries);
    } else {
        fs::remove_dir_all(&draft).ok();
    }
    swapped
}

/// Every path below a folder, parents first, and whether it is a folder itself.
fn entries(folder: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
    let (mut entries, mut next) = (vec![(PathBuf::new(), true)], 0);
    while let Some((parent, is_folder)) = entries.get(next).cloned() {
        for entry in is_folder.then(|| fs::read_dir(folder.join(&parent))).transpose()?.into_iter().flatten() {
            let entry = entry?;
            if entries.len() > MAX_ENTRIES || entry.file_name() == DRAFT {
                return Err(io::ErrorKind::Unsupported.into());
            }
            entries.push((parent.join(entry.file_name()), entry.file_type()?.is_dir()));
        }
        next += 1;
    }
    Ok(entries)
}

fn carry_over(folder: &Path, draft: &Path, entries: &[(PathBuf, bool)], plan: &Plan) -> io::Result<()> {
    let holds_ours = |path: &Path| plan.outdated.iter().any(|outdated| Path::new(outdated).starts_with(path));
    for (path, is_folder) in entries.iter().filter(|(path, _)| !holds_ours(path)) {
        let kept = plan.kept.iter().find(|(from, _)| path == Path::new(from));
        let to = draft.join(kept.map_or(path.as_path(), |(_, to)| Path::new(to)));
        if *is_folder {
            fs::create_dir_all(to)?;
        } else {
            make_parent(&to).and_then(|()| fs::hard_link(folder.join(path), to))?;
        }
    }
    let mut folders = entries.iter().filter(|(path, is_folder)| *is_folder && draft.join(path).is_dir());
    folders.try_for_each(|(path, _)| fs::set_permissions(draft.join(path), folder.join(path).metadata()?.permissions()))
}

/// Removes the old folder, but hands on any file that appeared in it while we were writing.
fn retire(old: &Path, folder: &Path, known: &[(PathBuf, bool)]) {
    for (path, is_folder) in entries(old).unwrap_or_default().into_iter().rev() {
        let (from, to) = (old.join(&path), folder.join(&path));
        let is_new = !known.iter().any(|(seen, _)| *seen == path) && !to.exists();
        let _ = match is_folder {
            true => fs::remove_dir(from),
            false if is_new => make_parent(&to).and_then(|()| fs::rename(from, &to)),
            false => fs::remove_file(from),
        };
    }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
