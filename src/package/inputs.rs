//! A package's inputs: how the manifest names them, where they are now, and whether they have changed.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::digest::{differs_in_line_ends, digest, file_digest};
use super::disk::relative_path;
use super::manifest::{Manifest, Source};
use crate::diagnostics::{Error, Result};
use crate::source::{Sources, is_clutter_folder, member_of, on_disk};

/// Stands for the folder of a file on another drive than the design, to which no relative path leads.
const OTHER_DRIVE: &str = "?:/";
/// How many folders above the package's parent may hold its design.
const LEVELS_UP: usize = 3;
const MAX_SEARCHED_FILES: usize = 500_000;

/// The design, then the other files that were read or looked for.
pub fn record(design: &Path, sources: &Sources) -> Result<Vec<Source>> {
    let (member, design) = (member_of(design), on_disk(design));
    let source = |path: &Path| -> Result<Source> {
        let mut name = relative_path(path, design.parent().unwrap_or(Path::new("")));
        if Path::new(&name).is_absolute() {
            name = format!("{OTHER_DRIVE}{}", path.file_name().unwrap_or_default().display());
        }
        let sha256 = path.exists().then(|| file_digest(path)).transpose();
        let sha256 = sha256.map_err(|error| Error::io("read the file", path, &error))?;
        Ok(Source { path: name, member: None, sha256 })
    };
    let mut inputs = vec![Source { member, ..source(design)? }];
    for path in sources.paths().iter().filter(|path| *path != design) {
        inputs.push(source(path)?);
    }
    tidy(&mut inputs);
    // A digest of the new content would call a package of the old one current.
    match sources.changed() {
        Some(path) => Err(Error::new("the file changed during the build").in_file(&path).help("build again")),
        None => Ok(inputs),
    }
}

pub(super) fn tidy(inputs: &mut Vec<Source>) {
    inputs[1..].sort_by(|a, b| a.path.cmp(&b.path));
    inputs.dedup_by(|a, b| a.path == b.path && a.sha256 == b.sha256);
}

/// How `design` and the files that go with it differ from those that a package was made from.
pub fn changes(manifest: &Manifest, design: &Path) -> Vec<String> {
    let mut changes = Vec::new();
    for (number, source) in manifest.inputs.iter().enumerate() {
        let (kind, path) = match number {
            0 => ("the design", design.to_owned()),
            _ if source.path.ends_with(".toml") => ("the settings file", design.with_file_name(&source.path)),
            _ => ("the side file", design.with_file_name(&source.path)),
        };
        changes.extend(change(source, &path).map(|what| format!("{kind} {} {what}", source.path)));
    }
    changes
}

pub fn change(source: &Source, path: &Path) -> Option<&'static str> {
    // Some manifests of format 1 have the whole path of such a file.
    if source.path.starts_with(OTHER_DRIVE) || Path::new(&source.path).has_root() {
        return Some("lies on another drive, and cannot be compared");
    }
    match (&source.sha256, digest_now(path)) {
        (None, None) => None,
        (None, Some(_)) => Some("has appeared"),
        (Some(_), None) => Some("is missing"),
        (Some(then), Some(now)) if *then == now || differs_in_line_ends(path, then) => None,
        (Some(_), Some(_)) => Some("has changed"),
    }
}

/// A project may have been packed since its build.
fn digest_now(path: &Path) -> Option<String> {
    if on_disk(path) == path {
        return file_digest(path).ok();
    }
    Some(digest(&Sources::default().file(path).ok()??.stored_bytes().ok()?))
}

/// Every file that has the name of a package's design, the nearest first: anywhere in the package's project or below
/// `also`, but for backups, and in the folders just above. The manifest cannot say which it is, since its bytes are
/// the same wherever the design lay.
pub fn namesakes(manifest: &Manifest, package: &Path, also: &Path) -> Result<Vec<PathBuf>> {
    let resolved = |folder: &Path| folder.canonicalize().map_err(|error| Error::io("read the folder", folder, &error));
    let (name, package) = (Path::new(&manifest.design().path).file_name().unwrap_or_default(), resolved(package)?);
    let parent = package.parent().unwrap_or(&package);
    let mut found: Vec<PathBuf> = parent.ancestors().take(1 + LEVELS_UP).map(|folder| folder.join(name)).collect();
    let also = resolved(also)?;
    // A package that lies among its design's files is the project; beside it are other projects.
    let project = if package.join(name).is_file() { &package } else { parent };
    let mut tops = vec![project];
    if also != project {
        tops.push(&also);
    }
    for top in tops {
        let is_clutter =
            |entry: &DirEntry| entry.file_type().is_dir() && is_clutter_folder(&entry.file_name().to_string_lossy());
        let walk = WalkDir::new(top).min_depth(1).into_iter();
        let mut entries = walk.filter_entry(|entry| !is_clutter(entry) || entry.path() == package).flatten();
        let named = entries.by_ref().take(MAX_SEARCHED_FILES).filter(|entry| entry.file_name() == name);
        found.extend(named.map(DirEntry::into_path));
        if entries.next().is_some() {
            let cause = format!("the design is not looked for among more than {MAX_SEARCHED_FILES} files");
            return Err(Error::new(cause).in_file(top).help("name it with --input"));
        }
    }
    found.retain(|path| path.is_file() && !is_output(path));
    found.sort_by_key(|path| (!path.starts_with(project), path.components().count(), path.clone()));
    found.dedup();
    Ok(found)
}

/// A package holds a GenCAD file that is named after its design.
fn is_output(path: &Path) -> bool {
    let Some(package) = path.ancestors().nth(2) else { return false };
    Manifest::read(package).is_ok_and(|manifest| manifest.outputs.iter().any(|file| package.join(&file.path) == path))
}
