//! Paths that lead into archives.

use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::Input;

/// The file on disk that holds this one: the outermost archive, or the file itself.
pub fn on_disk(path: &Path) -> &Path {
    // From the top, since Windows would take `a.zip/../b` for `b`.
    path.ancestors().filter(|ancestor| ancestor.is_file()).last().unwrap_or(path)
}

/// The path of a file inside the one [`on_disk`], if that is an archive.
pub fn member_of(path: &Path) -> Option<String> {
    member_name(path.strip_prefix(on_disk(path)).ok()?).filter(|name| !name.is_empty())
}

/// Where a path leads that a file in `folder` names. In an archive, even an absolute path stays inside.
pub fn path_from(folder: &Path, path: &Path) -> PathBuf {
    if on_disk(folder).is_file() { appended(folder, &path.to_string_lossy()) } else { folder.join(path) }
}

/// Unlike [`Path::join`], this never lets the name replace the folder.
pub(super) fn appended(folder: &Path, name: &str) -> PathBuf {
    let mut path = folder.as_os_str().to_owned();
    path.push(format!("/{name}"));
    path.into()
}

/// The member's name for a path from the top of an archive; `None` if it leads out.
pub(super) fn member_name(path: &Path) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => parts.push(name.to_string_lossy()),
            Component::ParentDir => drop(parts.pop()?),
            _ => {}
        }
    }
    Some(parts.join("/").nfc().collect())
}

/// The innermost folder that holds all of them: file managers zip a folder, and not its content.
pub fn shared_folder(top: &Path, files: &[Input]) -> PathBuf {
    let mut folders = files.iter().take(1).flat_map(|first| first.path().ancestors().skip(1));
    folders.find(|folder| files.iter().all(|file| file.path().starts_with(folder))).unwrap_or(top).to_owned()
}
