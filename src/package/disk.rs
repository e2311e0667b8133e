//! Single files and paths on disk.

use std::fs;
use std::io::Write;
use std::path::{Component, Path, PathBuf};

use crate::diagnostics::{Error, Result};

/// The ending of the folder in which a package is put together. Only a killed build leaves one behind.
pub const DRAFT: &str = ".fabgen-draft";

/// Writes a file whole or not at all: what was there stays until the new content is complete.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let draft = path.with_file_name(format!(".{name}.{}.part", std::process::id()));
    let write = || {
        path.parent().into_iter().try_for_each(fs::create_dir_all)?;
        fs::File::create_new(&draft)?.write_all(bytes)?;
        fs::rename(&draft, path)
    };
    write().map_err(|error| {
        fs::remove_file(&draft).ok();
        Error::io("write the file", path, &error)
    })
}

/// The way from a folder to a file, with forward slashes. To another drive there is none, and the path stays whole.
pub fn relative_path(path: &Path, folder: &Path) -> String {
    let (path, folder) = (located(path), located(&folder.join("_")));
    let folder: Vec<Component<'_>> = folder.parent().into_iter().flat_map(Path::components).collect();
    let shared = path.components().zip(&folder).take_while(|(a, b)| a == *b).count();
    if shared == 0 {
        return path.to_string_lossy().into_owned();
    }
    let down = path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    let steps: Vec<_> = folder[shared..].iter().map(|_| "..".into()).chain(down).collect();
    steps.join("/")
}

/// The absolute path, with links in its folders resolved; the file itself need not exist.
fn located(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    resolved().unwrap_or_else(|| path.clone())
}
