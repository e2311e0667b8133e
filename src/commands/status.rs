//! Is a package intact, and still what its inputs give?

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::cam;
use crate::diagnostics::{Error, Result, some_of};
use crate::formats;
use crate::job::fingerprint;
use crate::package::digest::file_digest;
use crate::package::inputs;
use crate::package::manifest::{MANIFEST, Manifest, Section, Verdict, is_cut_short};
use crate::source::{Input, Sources, member_of, on_disk, path_from};
use crate::text::is_same_name;

#[derive(serde::Serialize)]
pub struct Status {
    /// The design file that the package was compared with.
    pub input: Option<PathBuf>,
    /// Empty if the package is intact and current.
    pub causes: Vec<String>,
    /// The manifest's.
    pub verdict: Verdict,
    pub notes: Vec<String>,
}

impl Status {
    pub fn is_rejected(&self) -> bool {
        self.verdict == Verdict::Rejected
    }
}

/// The current folder if it is a package, and otherwise where a build puts one by default.
pub fn default_folder() -> PathBuf {
    let is_package = Path::new(MANIFEST).exists() || is_cut_short(Path::new("."));
    if is_package { ".".into() } else { "out".into() }
}

/// `input` is where the design is now; without it, the design is looked for near the package.
pub fn status(folder: &Path, input: Option<&Path>) -> Result<Status> {
    let (manifest, mut notes) = (Manifest::read(folder)?, Vec::new());
    let (input, mut causes) = match input {
        Some(named) => compare_named(&manifest, named)?,
        // A rejected package is not to be made, whichever design is its own.
        None if manifest.verdict == Verdict::Rejected => compare_nearby(&manifest, folder, &mut notes)
            .unwrap_or_else(|_| (None, vec!["its design cannot be told from others; name it with --input".to_owned()])),
        None => compare_nearby(&manifest, folder, &mut notes)?,
    };
    causes.extend(manifest.sections.iter().filter_map(Section::complaint));
    for output in &manifest.outputs {
        match file_digest(&folder.join(&output.path)) {
            Ok(found) if found == output.sha256 => {}
            Ok(_) => causes.push(format!("the output {} was edited", output.path)),
            Err(_) => causes.push(format!("the output {} is missing", output.path)),
        }
    }
    notes.extend(match manifest.verdict {
        Verdict::Passed => None,
        Verdict::Rejected => Some("the check rejected this package: do not have it made".to_owned()),
        Verdict::Unchecked if manifest.sections.is_empty() => {
            Some("this package is unchecked: its build proved no board".to_owned())
        }
        Verdict::Unchecked => Some("not every section of this package is current and has passed the check".to_owned()),
    });
    if manifest.fabgen_version != env!("CARGO_PKG_VERSION") {
        notes.push(format!("this package was built by fabgen {}", manifest.fabgen_version));
    }
    Ok(Status { input, causes, verdict: manifest.verdict, notes })
}

/// The file that was compared with the recorded one, a design or an archive, and how the inputs differ.
type Comparison = (Option<PathBuf>, Vec<String>);

fn compare(manifest: &Manifest, file: &Path) -> Comparison {
    (Some(file.to_owned()), changes(manifest, file))
}

/// A set of fab files also changes by gaining one.
fn changes(manifest: &Manifest, design: &Path) -> Vec<String> {
    let (mut changes, sources) = (inputs::changes(manifest, design), Sources::default());
    let is_fab_file = |file: &Input| file.head().is_ok_and(|head| cam::is_fab_file(file, &head));
    if !sources.file(design).is_ok_and(|file| file.as_ref().is_some_and(is_fab_file)) {
        return changes;
    }
    let known: BTreeSet<PathBuf> = manifest.inputs.iter().map(|source| design.with_file_name(&source.path)).collect();
    let folders: BTreeSet<&Path> =
        known.iter().filter(|path| path.is_file()).filter_map(|path| path.parent()).collect();
    for file in folders.into_iter().flat_map(|folder| sources.beside(&folder.join("any")).unwrap_or_default()) {
        if !known.contains(file.path()) && is_fab_file(&file) {
            changes.push(format!("the file {} has appeared", file.path().file_name().unwrap_or_default().display()));
        }
    }
    changes
}

fn compare_named(manifest: &Manifest, named: &Path) -> Result<Comparison> {
    let recorded = manifest.design();
    if named.is_dir() && named.join(&recorded.path).is_file() {
        return Ok(compare(manifest, &named.join(&recorded.path)));
    }
    let found = match formats::find(named, &Sources::default()) {
        Ok(found) => found,
        Err(error) if named.is_dir() => return Err(error),
        // A file that is damaged or gone makes the package stale.
        Err(_) => return Ok(compare(manifest, named)),
    };
    let (design, holder) = (found.file(), on_disk(found.file()));
    // The project may have been packed since its build.
    if design.ends_with(&recorded.path) && !holder.ends_with(&recorded.path) {
        return Ok(compare(manifest, design));
    }
    let (input, mut causes) = compare(manifest, holder);
    // An archive that is named as a whole stands for the member that was built.
    if member_of(named).is_some()
        && let (Some(then), Some(now)) = (&recorded.member, member_of(design))
        && !is_same_name(then, &now)
    {
        causes.push(format!("the package is of {then} in the archive, not of {now}"));
    }
    Ok((input, causes))
}

/// Any file of the design's name may be the one that was built, so there is an answer only if all give the same.
fn compare_nearby(manifest: &Manifest, folder: &Path, notes: &mut Vec<String>) -> Result<Comparison> {
    let here = Path::new(".").canonicalize().map_err(|error| Error::io("read the folder", Path::new("."), &error))?;
    let found = inputs::namesakes(manifest, folder, &here)?;
    let found = found.iter().map(|path| path.strip_prefix(&here).unwrap_or(path));
    let (same, other): (Vec<&Path>, Vec<&Path>) = found.partition(|path| changes(manifest, path).is_empty());
    let list = |paths: &[&Path]| some_of(paths.iter().map(|path| path.display()));
    if let [first, further @ ..] = &same[..] {
        // However unlike, one of the others may be the original, redrawn.
        if !other.is_empty() {
            let cause = format!("the package is current for {}, but stale for {}", list(&same), list(&other));
            return Err(Error::new(cause).in_file(folder).help("name the design that it was built from with --input"));
        }
        if !further.is_empty() {
            notes.push(format!("the answer is the same for {}", list(further)));
        }
        return Ok((Some(first.to_path_buf()), Vec::new()));
    }
    if let Some(file) = other.iter().find(|file| is_revision(manifest, folder, file)) {
        return Ok(compare(manifest, file));
    }
    if !other.is_empty() {
        notes.push(format!("of that name, but another design or unreadable: {}", list(&other)));
    }
    let name = &manifest.design().path;
    Ok((None, vec![format!("the design {name} is not found near the package; name it with --input")]))
}

/// Whether `file` is or holds the package's design, however edited.
fn is_revision(manifest: &Manifest, folder: &Path, file: &Path) -> bool {
    if inputs::change(manifest.design(), file).is_none() {
        return true;
    }
    let options = serde_json::from_value(manifest.settings["input"].clone()).unwrap_or_default();
    let member = manifest.design().member.as_ref().map(|member| path_from(file, Path::new(member)));
    // An archive's next edition may have its design in another folder.
    let mut designs = member.as_deref().into_iter().chain([file]);
    designs.any(|design| fingerprint::of_design(design, &options).is_ok_and(|own| own.resembles(manifest, folder)))
}
