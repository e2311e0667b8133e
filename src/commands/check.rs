//! Judges fab files, ours or anyone's, or the files that a design would give.

mod integrity;

use std::path::{Path, PathBuf};

use crate::cam::gathering::Gathered;
use crate::cam::map::FileMap;
use crate::cam::{self, File};
use crate::check::{self, Levels, Outcome, RECORD_FILE};
use crate::diagnostics::{Error, Result, Warnings, some_of};
use crate::formats;
use crate::job::{Context, Job, Options, Output, Preset, SETTINGS_FILE, Section, Settings, stages};
use crate::package::disk::Outputs;
use crate::source::{self, Input, MAX_NESTING, Package, Sources, shared_folder};

pub struct Inspection {
    pub input: PathBuf,
    /// A preset, in place of the one that the settings name.
    pub fab: Option<String>,
    pub config: Option<PathBuf>,
    /// The folder for a picture of each file.
    pub pictures: Option<PathBuf>,
}

pub struct Inspected {
    /// The design, or the folder or archive of the files.
    pub judged: PathBuf,
    /// No files on disk were judged, but those that the design would give.
    pub is_design: bool,
    pub outcome: Outcome,
    pub warnings: Warnings,
}

enum Subject {
    Files { folder: PathBuf, files: Vec<Input>, is_package: bool },
    Design,
}

impl Inspection {
    pub fn run(&self) -> Result<Inspected> {
        let (sources, mut unreadable) = (Sources::default(), Vec::new());
        let mut inspected = match subject(&self.input, &sources, MAX_NESTING, &mut unreadable)? {
            Some(Subject::Files { folder, files, .. }) => self.of_files(&folder, &files, &sources)?,
            // Without a design, the search for one says best what there is instead.
            Some(Subject::Design) | None => self.of_design()?,
        };
        for path in unreadable.into_iter().chain(sources.unreadable_folders()) {
            let message = format!("{} cannot be read, so fab files in it were not judged", path.display());
            inspected.warnings.add("passed-over", message);
        }
        Ok(inspected)
    }

    fn of_files(&self, folder: &Path, files: &[Input], sources: &Sources) -> Result<Inspected> {
        let (settings, levels) = self.settings(folder, sources)?;
        let package = integrity::Package::of(folder, sources)?;
        let paths: Vec<String> = files.iter().map(|file| file.path().to_string_lossy().replace('\\', "/")).collect();
        // A package's files are fabgen's own, and not those that a map beside it speaks of.
        let map =
            if package.is_some() { FileMap::default() } else { settings.input.files.without_absent_lists(&paths) };
        let files = cam::load(folder, files, &map)?;
        self.draw(&files, &map)?;
        let changes = package.as_ref().map(integrity::Package::findings).transpose()?;
        let outcome =
            check::check((&files, &map), record(folder, sources).as_ref(), (&levels, &settings.waiver), changes);
        let mut outcome = outcome.map_err(|error| error.in_file(&self.input))?;
        if let Some(package) = package {
            package.add_verdict(&mut outcome);
        }
        Ok(Inspected { judged: folder.to_owned(), is_design: false, outcome, warnings: Warnings::default() })
    }

    /// Makes the files of a build, and writes none.
    fn of_design(&self) -> Result<Inspected> {
        let options = Options { config: self.config.clone(), fab: self.fab.clone(), ..Options::default() };
        let (mut context, mut output) = (Context::new(&self.input, &options)?, Output::default());
        // The fab files are what is judged, whichever sections the settings ask for.
        if !context.settings.wants(Section::Fab) {
            context.settings.only.push(Section::Fab);
        }
        let job = Job::load(&context, &mut output)?;
        stages::sections::run(&job, &context, &mut output)?;
        self.draw(&stages::proof::files(&output), &FileMap::default())?;
        job.settle(&context, &mut output);
        let outcome = stages::proof::run(&job, &context, &mut output)?;
        Ok(Inspected { judged: context.input, is_design: true, outcome, warnings: output.warnings })
    }

    fn draw(&self, files: &[File<'_>], map: &FileMap) -> Result<()> {
        if let Some(folder) = &self.pictures {
            let mut outputs = Outputs::default();
            for (name, picture) in check::pictures(files, map)? {
                outputs.unnamed(&folder.join(name), &picture)?;
            }
            outputs.write()?;
        }
        Ok(())
    }

    /// Those in the files' folder or else in the one that was named, with the user's limits and the preset's.
    fn settings(&self, folder: &Path, sources: &Sources) -> Result<(Settings, Levels)> {
        let mut found = self.config.as_deref().map(|path| sources.open(path)).transpose()?;
        for folder in folder.ancestors().take_while(|folder| folder.starts_with(&self.input)) {
            if found.is_none() {
                found = sources.file(&folder.join(SETTINGS_FILE))?;
            }
        }
        // `fabgen init` writes the layer map of an archive beside it. Other settings there are some design's.
        if found.is_none() && source::on_disk(&self.input).is_file() {
            let has_map = |file: &Input| {
                let settings = file.side_text().and_then(|text| Settings::parse(&text, file.path()));
                settings.is_ok_and(|settings| !settings.input.files.is_empty())
            };
            found = sources.file(&source::on_disk(&self.input).with_file_name(SETTINGS_FILE))?.filter(has_map);
        }
        let (mut settings, mut preset) = (Settings::default(), None);
        if let Some(file) = found {
            settings = Settings::parse(&file.side_text()?, file.path())?;
            let folder = file.path().parent().unwrap_or(Path::new(""));
            preset = settings.fab.clone().map(|name| (source::path_from(folder, Path::new(&name)), name));
        }
        let mut levels = Levels { own: settings.limits.clone(), fab: None };
        if let Some((path, name)) = self.fab.clone().map(|name| (PathBuf::from(&name), name)).or(preset) {
            levels.fab = Some(Preset::load(&name, &path, sources)?.levels());
        }
        Ok((settings, levels))
    }
}

/// A package that was named comes first; then other fab files, loose or packed; then a design; then a package further
/// in. Archives that cannot be opened are added to `unreadable`.
fn subject(path: &Path, sources: &Sources, nesting: usize, unreadable: &mut Vec<PathBuf>) -> Result<Option<Subject>> {
    if let Some(file) = sources.file(path)?
        && !file.head()?.is_archive()
    {
        return Ok(None);
    }
    let all = sources.below(path)?;
    let (top, packages) = (shared_folder(path, &all), source::packages(&all));
    let of_package = |package: &Package| {
        let files = all.iter().filter(|file| is_read_of(package, file)).cloned().collect();
        Some(Subject::Files { folder: package.folder.clone(), files, is_package: true })
    };
    if let Some(package) = packages.iter().find(|package| package.folder == top) {
        return Ok(of_package(package));
    }
    let is_ours = |file: &&Input| packages.iter().any(|ours| ours.holds(file.path()) || is_read_of(ours, file));
    let others: Vec<Input> = all.iter().filter(|file| !is_ours(file) && cam::may_be_fab_file(file)).cloned().collect();
    for file in &others {
        if cam::is_fab_file(file, &file.head()?) {
            return gathered(path, others, nesting, unreadable).map(Some);
        }
    }
    let mut packed = Vec::new();
    for archive in others.iter().filter(|file| nesting > 1 && file.is_named_as_archive() && !file.is_named_as_backup())
    {
        match sources.below(archive.path()) {
            Ok(_) => packed.extend(subject(archive.path(), sources, nesting - 1, unreadable)?),
            Err(_) => unreadable.push(archive.path().to_owned()),
        }
    }
    let (mut sets, rest): (Vec<_>, Vec<_>) =
        packed.into_iter().partition(|set| matches!(set, Subject::Files { is_package: false, .. }));
    if sets.is_empty() {
        if !formats::search(path, sources)?.designs.is_empty() {
            return Ok(Some(Subject::Design));
        }
        sets = if packages.is_empty() { rest } else { packages.iter().filter_map(of_package).collect() };
    }
    if sets.len() > 1 {
        // The drills may have an archive of their own.
        if sets.iter().all(|set| matches!(set, Subject::Files { is_package: false, .. }))
            && let Ok(set) = gathered(path, others, nesting, &mut Vec::new())
        {
            return Ok(Some(set));
        }
        let folders = sets.iter().filter_map(|set| match set {
            Subject::Files { folder, .. } => Some(folder.display()),
            Subject::Design => None,
        });
        let error = Error::new(format_args!("there are several sets of fab files here: {}", some_of(folders)));
        return Err(error.in_file(path).help("name one, or the design"));
    }
    Ok(sets.pop())
}

fn gathered(path: &Path, files: Vec<Input>, nesting: usize, unreadable: &mut Vec<PathBuf>) -> Result<Subject> {
    let gathered = Gathered::among(files, nesting).map_err(|error| error.in_file(path))?;
    unreadable.extend(gathered.unreadable);
    Ok(Subject::Files { folder: shared_folder(path, &gathered.inputs), files: gathered.inputs, is_package: false })
}

/// A package may share its folder with a whole project. What lies among its fab files would be sent with them.
fn is_read_of(package: &Package, file: &Input) -> bool {
    let mut parts = Section::ALL.map(Section::name).into_iter().chain([RECORD_FILE]);
    let is_in_part = parts.any(|part| file.path().starts_with(package.folder.join(part)));
    (is_in_part && package.holds(file.path()))
        || file.path().parent() == Some(&package.folder.join(Section::Fab.name()))
}

/// A package's record lies beside its `fab/` and its zip.
fn record(folder: &Path, sources: &Sources) -> Option<File<'static>> {
    let path = folder.canonicalize().unwrap_or_else(|_| folder.to_owned()).with_file_name(RECORD_FILE);
    Some(File { path: RECORD_FILE.into(), bytes: sources.file(&path).ok()??.bytes().ok()?.into() })
}
