//! Whether a package of ours still holds what its build wrote: by the content that `check.json` records, and by the
//! manifest's digests.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::cam::{self, File};
use crate::check::{Outcome, RECORD_FILE, Record, Seal};
use crate::diagnostics::{Diagnostic, Result, some_of};
use crate::package::archive::upload_name;
use crate::package::digest::{digest, has_digest_with_other_line_ends};
use crate::package::manifest::{MANIFEST, Manifest, Section, Verdict, stays_inside};
use crate::package::sections::PREVIEW;
use crate::source::{Input, Sources};

/// What of a package was named.
#[derive(PartialEq)]
enum Part {
    Whole,
    Fab,
    Zip(String),
}

pub struct Package<'a> {
    folder: PathBuf,
    part: Part,
    manifest: Option<Manifest>,
    seal: Option<Seal>,
    sources: &'a Sources,
}

enum State {
    Same,
    /// Its digest is not the manifest's, but it says the same.
    Resaved(String),
    Faulty(Box<Diagnostic>),
}

impl State {
    fn faulty(finding: Diagnostic) -> Self {
        Self::Faulty(Box::new(finding))
    }
}

impl<'a> Package<'a> {
    /// The package that the files in `folder` are the whole, the `fab/` or the upload zip of.
    pub fn of(folder: &Path, sources: &'a Sources) -> Result<Option<Self>> {
        if let Some(whole) = Self::open(folder, sources)? {
            return Ok(Some(whole));
        }
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let (Some(above), Some(name)) = (folder.parent(), folder.file_name()) else { return Ok(None) };
        let name = name.to_string_lossy();
        if name != "fab" && !name.ends_with(".zip") {
            return Ok(None);
        }
        let Some(package) = Self::open(above, sources)? else { return Ok(None) };
        Ok(if name == "fab" && package.paths().iter().any(|path| path.starts_with("fab/")) {
            Some(Self { part: Part::Fab, ..package })
        } else if package.zip_names().contains(&*name) {
            Some(Self { part: Part::Zip(name.into_owned()), ..package })
        } else {
            None
        })
    }

    fn open(folder: &Path, sources: &'a Sources) -> Result<Option<Self>> {
        let manifest = sources.file(&folder.join(MANIFEST))?.map(|file| Manifest::of(&file)).transpose()?.flatten();
        let mut package = Self { folder: folder.to_owned(), part: Part::Whole, manifest, seal: None, sources };
        package.seal =
            package.file(RECORD_FILE)?.map(|file| Record::read(&file)).transpose()?.flatten().map(|record| record.seal);
        Ok(if package.manifest.is_some() || package.seal.is_some() { Some(package) } else { None })
    }

    /// Those of the files that were changed, lost or added.
    pub fn findings(&self) -> Result<Vec<Diagnostic>> {
        let (paths, mut states) = (self.paths(), Vec::new());
        if let Part::Zip(name) = &self.part {
            states.extend(self.zip(name)?);
        } else {
            let is_named = |path: &&str| self.part == Part::Whole || path.starts_with("fab/");
            states.extend(self.loose_files(paths.iter().copied().filter(is_named).collect())?);
            states.extend(self.strangers()?);
        }
        if self.part == Part::Whole {
            states.extend(self.zips()?);
        }
        let (mut findings, mut resaved) = (Vec::new(), Vec::new());
        for state in states {
            match state {
                State::Same => {}
                State::Resaved(path) => resaved.push(path),
                State::Faulty(finding) => findings.push(*finding),
            }
        }
        if !resaved.is_empty() {
            let message =
                format!("the digests differ from the manifest's, but not the content, of {}", some_of(&resaved));
            findings.push(Diagnostic::warning("altered", message).counting(resaved.len()));
        }
        if self.manifest.is_none() {
            findings.push(Diagnostic::warning("altered", format_args!("{MANIFEST} is missing or damaged")));
        }
        Ok(findings)
    }

    /// The build knew the design, and so of faults that the files do not show.
    pub fn add_verdict(&self, outcome: &mut Outcome) {
        let Some(manifest) = &self.manifest else { return };
        if manifest.verdict == Verdict::Rejected && !outcome.is_rejected() {
            let message = "the build rejected this package; its report.html says why";
            outcome.findings.insert(0, Diagnostic::error("rejected-earlier", message));
        }
        let named = manifest.sections.iter().filter(|section| self.part == Part::Whole || section.name == "fab");
        for complaint in named.filter_map(Section::complaint) {
            outcome
                .findings
                .push(Diagnostic::warning("out-of-date", format_args!("{complaint}; build without --only")));
            outcome.unchecked = true;
        }
    }

    /// Of every file that the package must have, but for its zip.
    fn paths(&self) -> BTreeSet<&str> {
        let sealed = self.seal.iter().flat_map(|seal| seal.files.keys()).filter(|path| self.is_sealed(path));
        let mut paths: BTreeSet<&str> = sealed.map(String::as_str).filter(|path| stays_inside(path)).collect();
        if let Some(manifest) = &self.manifest {
            paths.extend(manifest.outputs.iter().map(|file| &*file.path).filter(|path| !is_upload(path)));
            if manifest.verdict == Verdict::Passed && paths.iter().any(|path| path.starts_with("fab/")) {
                paths.insert(RECORD_FILE);
            }
        }
        paths
    }

    /// The record goes with `fab/`. In a mixed package, the other sections may be of another build.
    fn is_sealed(&self, path: &str) -> bool {
        let sections = self.manifest.as_ref().map_or(&[][..], |manifest| &manifest.sections);
        sections.is_empty() || path.starts_with("fab/")
    }

    fn listed_digest(&self, path: &str) -> Option<&str> {
        self.manifest.as_ref()?.outputs.iter().find(|file| file.path == path).map(|file| &*file.sha256)
    }

    fn file<'p>(&self, path: &'p str) -> Result<Option<File<'p>>> {
        let Some(input) = self.sources.file(&self.folder.join(path))? else { return Ok(None) };
        Ok(Some(File { path: path.into(), bytes: input.stored_bytes()?.into() }))
    }

    fn loose_files(&self, paths: Vec<&str>) -> Result<Vec<State>> {
        let state = |path: &&str| Ok(self.file(path)?.map(|file| self.state(&file)));
        let found: Vec<Option<State>> = paths.par_iter().map(state).collect::<Result<_>>()?;
        let (mut states, mut sections) = (Vec::new(), BTreeMap::<&str, (usize, Vec<&str>)>::new());
        for (path, state) in paths.into_iter().zip(found) {
            let (count, lost) = sections.entry(path.split_once('/').map_or("", |(section, _)| section)).or_default();
            *count += 1;
            match state {
                Some(state) => states.push(state),
                None => lost.push(path),
            }
        }
        for (section, (count, lost)) in sections {
            // People send a fab or an assembler only its own folder.
            if lost.len() == count && matches!(section, "assembly" | "test") {
                states.push(State::faulty(Diagnostic::warning("altered", format_args!("{section}/ is missing"))));
            } else {
                states.extend(lost.into_iter().map(|path| missing(path, path)));
            }
        }
        Ok(states)
    }

    /// The fab files in `fab/` that its build did not write.
    fn strangers(&self) -> Result<Vec<State>> {
        // The manifest may have been brought up to date.
        let mut own: BTreeSet<&str> = match &self.seal {
            Some(seal) if !seal.files.is_empty() => seal.files.keys().map(String::as_str).collect(),
            _ => self.paths(),
        };
        own.retain(|path| path.starts_with("fab/"));
        if own.is_empty() {
            return Ok(Vec::new());
        }
        let mut states = Vec::new();
        for file in self.sources.below(&self.folder.join("fab")).unwrap_or_default() {
            let path =
                file.path().strip_prefix(&self.folder).unwrap_or(file.path()).to_string_lossy().replace('\\', "/");
            // A package in a project's folder may share `fab/` with folders of earlier orders.
            let is_judged = self.part == Part::Fab || path.matches('/').count() == 1;
            if is_judged && !own.contains(&*path) {
                states.extend(added(&file, &path)?);
            }
        }
        Ok(states)
    }

    fn state(&self, file: &File<'_>) -> State {
        let path = &*file.path;
        let listed = self.listed_digest(path).filter(|&listed| listed != digest(&file.bytes));
        let fault = match (self.seal.as_ref().and_then(|seal| seal.files.get(path)), listed) {
            (Some(sealed), _) if self.is_sealed(path) => sealed.compare(file, path),
            (_, Some(listed)) if !has_digest_with_other_line_ends(&file.bytes, listed) => {
                let message = format!("{path} was changed after the build: its digest is not the manifest's");
                let finding = if is_for_people(path) { Diagnostic::warning } else { Diagnostic::error };
                Some(finding("altered", message).in_file(file.name()))
            }
            _ => None,
        };
        match (fault, listed) {
            (Some(finding), _) => State::faulty(finding),
            (None, Some(_)) => State::Resaved(path.to_owned()),
            (None, None) => State::Same,
        }
    }

    /// Those that the upload zip may have.
    fn zip_names(&self) -> BTreeSet<String> {
        let listed = self.manifest.iter().flat_map(|manifest| &manifest.outputs).filter(|file| is_upload(&file.path));
        let uploads = self.seal.iter().map(|seal| &seal.upload).filter(|upload| !upload.paths.is_empty());
        let sealed = uploads.flat_map(|upload| [false, true].map(|rejected| upload_name(&upload.stem, rejected)));
        listed.map(|file| file.path.clone()).chain(sealed).filter(|name| stays_inside(name)).collect()
    }

    fn zips(&self) -> Result<Vec<State>> {
        let (names, mut states) = (self.zip_names(), Vec::new());
        for name in &names {
            states.extend(self.zip(name)?);
        }
        if states.is_empty() && !names.is_empty() {
            states.push(missing(".zip", "the upload zip"));
        }
        Ok(states)
    }

    /// Empty if there is no such file.
    fn zip(&self, name: &str) -> Result<Vec<State>> {
        let Some(file) = self.file(name)? else { return Ok(Vec::new()) };
        let Some(seal) = self.seal.as_ref().filter(|seal| !seal.upload.paths.is_empty()) else {
            return Ok(vec![self.state(&file)]);
        };
        let states = self.members(name, seal).unwrap_or_else(|_| {
            vec![State::faulty(Diagnostic::error("altered", format_args!("{name} cannot be unpacked")).in_file(name))]
        });
        if !states.is_empty() {
            return Ok(states);
        }
        let is_repacked = self.listed_digest(name).is_some_and(|listed| listed != digest(&file.bytes));
        Ok(vec![if is_repacked { State::Resaved(name.to_owned()) } else { State::Same }])
    }

    /// The faults of a zip's content.
    fn members(&self, zip: &str, seal: &Seal) -> Result<Vec<State>> {
        let mut awaited: BTreeSet<&str> = seal.upload.paths.iter().map(String::as_str).collect();
        let mut faults = Vec::new();
        for member in self.sources.below(&self.folder.join(zip))? {
            let name = member.path().file_name().unwrap_or_default().to_string_lossy();
            let (path, shown) = (format!("fab/{name}"), format!("{name} in {zip}"));
            match seal.files.get(&path) {
                Some(sealed) => {
                    awaited.remove(&*path);
                    let file = File { path: path.into(), bytes: member.bytes()?.into() };
                    faults.extend(sealed.compare(&file, &shown).map(State::faulty));
                }
                None => faults.extend(added(&member, &shown)?),
            }
        }
        faults.extend(
            awaited.into_iter().map(|path| missing(path, &format!("{} in {zip}", path.trim_start_matches("fab/")))),
        );
        Ok(faults)
    }
}

fn is_upload(path: &str) -> bool {
    path.ends_with(".zip") && !path.contains('/')
}

/// Nothing is made from it.
fn is_for_people(path: &str) -> bool {
    path == "report.html" || path.starts_with("README") || path.split('/').next() == Some(PREVIEW)
}

fn missing(path: &str, shown: &str) -> State {
    let is_for_reading =
        is_for_people(path) || [".pdf", ".html", "README.txt", "-tool-table.txt"].iter().any(|end| path.ends_with(end));
    let finding = if is_for_reading || path.contains("-drill-map") { Diagnostic::warning } else { Diagnostic::error };
    State::faulty(finding("altered", format!("{shown} is missing")))
}

/// A fab would use any plot or drill file that it finds.
fn added(file: &Input, shown: &str) -> Result<Option<State>> {
    if !cam::is_fab_file(file, &file.head()?) {
        return Ok(None);
    }
    Ok(Some(State::faulty(Diagnostic::error("altered", format_args!("{shown} was added after the build")))))
}
