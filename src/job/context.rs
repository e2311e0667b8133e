//! The settings of one job, with the caller's options applied, and the files that it reads.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::preset::Preset;
use super::timings::Timings;
use super::{Options, Section, Settings};
use crate::check::Levels;
use crate::diagnostics::{Result, Warnings};
use crate::fixture::FixtureKind;
use crate::formats;
use crate::package::disk::relative_path;
use crate::package::previous::Previous;
use crate::source::{self, Sources};
use crate::text::file_stem;
use crate::text::table::Sheets;

pub const SETTINGS_FILE: &str = "fabgen.toml";

#[derive(Clone)]
pub struct Context {
    /// The design file, which may lie in an archive.
    pub input: PathBuf,
    /// What its user calls the design: its file, or the folder or archive of a set or a job.
    pub place: PathBuf,
    /// The folder or archive of a set of fab files, of which `input` is then the first.
    pub set_root: Option<PathBuf>,
    /// The Altium project that the user named, which decides the variants.
    project: Option<PathBuf>,
    /// The user named a project, a folder or an archive, and not the design itself.
    pub was_searched: bool,
    pub settings: Settings,
    pub sources: Sources,
    pub timings: Timings,
    pub previous: Option<Previous>,
    /// False under `--no-check`.
    pub check: bool,
    /// The fab's dialect and limits are in the settings already.
    pub fab: Option<Preset>,
    /// The user's limits and the fab's, apart.
    pub levels: Levels,
    /// The settings file, which need not exist. Paths in the settings start at its folder.
    pub config: PathBuf,
    /// Those of finding the settings.
    pub warnings: Warnings,
    /// Set for a variant whose assembly files go into a folder of their own.
    variant_folder: Option<String>,
    /// The paths among the options, by their names in the settings. They alone may lead out of an archive.
    given: BTreeMap<PathBuf, PathBuf>,
}

impl Context {
    /// `named` is a design file, a project file, a folder or an archive.
    pub fn new(named: &Path, options: &Options) -> Result<Self> {
        let (sources, mut warnings) = (Sources::default(), Warnings::default());
        let meant = formats::find(named, &sources)?;
        let (input, set_root) = (meant.file().to_owned(), meant.set_root().map(Path::to_owned));
        let place = meant.place().to_owned();
        // The settings of a set or a job lie at its top, whichever folder has its first file.
        let design = if place == input { input.clone() } else { place.join(SETTINGS_FILE) };
        let named = if named == input { &place } else { named };
        let (config, text) = match &options.config {
            Some(config) => (config.clone(), sources.text(config)?),
            None => nearest_settings(named, &design, &sources, &mut warnings)?,
        };
        let mut context = Self {
            was_searched: place != named && set_root.is_none(),
            input,
            place: place.clone(),
            set_root,
            project: meant.project().map(Path::to_owned),
            settings: Settings::parse(&text, &config)?,
            sources,
            timings: Timings::default(),
            previous: options.previous.as_deref().map(Previous::open).transpose()?,
            check: !options.no_check,
            fab: None,
            levels: Levels::default(),
            config,
            warnings,
            variant_folder: None,
            given: BTreeMap::new(),
        };
        context.overrule(options);
        context.levels.own = context.settings.limits.clone();
        if let Some(name) = &context.settings.fab {
            let fab = Preset::load(name, &context.path(name), &context.sources)?;
            context.settings.limits = context.settings.limits.over(&fab.limits);
            context.settings.output = context.settings.output.over(&fab.output);
            context.levels.fab = Some(fab.levels());
            context.fab = Some(fab);
        }
        Ok(context)
    }

    /// For another design that the settings name: it is poured and clipped alike, and otherwise taken as it is.
    pub fn for_design(&self, path: &Path) -> Result<Self> {
        let mut settings = Settings::default();
        settings.pour.mode = self.settings.pour.mode;
        settings.output.clip_legend = self.settings.output.clip_legend;
        self.for_other(&self.path(path), settings, self.sources.clone(), self.timings.clone())
    }

    /// For a design that this job has written, and that is not yet on disk.
    pub fn for_written(&self, name: &Path, bytes: &[u8]) -> Result<Self> {
        self.for_other(name, Settings::default(), Sources::holding(name, bytes), Timings::default())
    }

    fn for_other(&self, path: &Path, settings: Settings, sources: Sources, timings: Timings) -> Result<Self> {
        let meant = formats::find(path, &sources)?;
        Ok(Self {
            input: meant.file().to_owned(),
            place: meant.place().to_owned(),
            set_root: meant.set_root().map(Path::to_owned),
            project: meant.project().map(Path::to_owned),
            was_searched: false,
            settings,
            sources,
            timings,
            previous: None,
            check: self.check,
            fab: None,
            levels: Levels::default(),
            config: self.config.clone(),
            warnings: Warnings::default(),
            variant_folder: None,
            given: BTreeMap::new(),
        })
    }

    /// For a board that fabgen has designed: it goes to the same fab, and nothing else of the settings is meant for it.
    pub fn for_own_board(&self) -> Self {
        let mut settings = Settings { fab: self.settings.fab.clone(), only: vec![Section::Fab], ..Settings::default() };
        let mut levels = Levels::default();
        if let Some(fab) = &self.fab {
            (settings.limits, settings.output) = (settings.limits.over(&fab.limits), settings.output.over(&fab.output));
            levels.fab = Some(fab.levels());
        }
        Self {
            settings,
            levels,
            previous: None,
            timings: Timings::default(),
            warnings: Warnings::default(),
            ..self.clone()
        }
    }

    /// For one of all variants.
    pub fn for_variant(&self, name: &str) -> Self {
        let mut context = self.clone();
        context.settings.assembly.variant = Some(name.to_owned());
        context.settings.input.variant = Some(name.to_owned());
        context.variant_folder = Some(format!("assembly/variants/{}/", file_stem(name)));
        context
    }

    /// Where a file of `assembly/` lies in the package.
    pub fn path_in_package(&self, path: &str) -> String {
        path.replacen("assembly/", self.variant_folder.as_deref().unwrap_or("assembly/"), 1)
    }

    /// Paths among the options are restated from the settings' folder, so that none of this machine is recorded.
    fn overrule(&mut self, options: &Options) {
        let (folder, settings) = (&self.path(""), &mut self.settings);
        let path = |path: &PathBuf| PathBuf::from(relative_path(path, folder));
        let is_path = |name: &&String| Path::new(name).extension().is_some() && Path::new(name).is_file();
        let name_or_path = |name: &String| match is_path(&name) {
            true => relative_path(Path::new(name), folder),
            false => name.clone(),
        };
        let named = options.machines.iter().chain(&options.fab).filter(is_path).map(PathBuf::from);
        let given = named.chain(options.changes.iter().chain(&options.mechanical).chain(&options.bom).cloned());
        if source::on_disk(folder).is_file() {
            self.given = given.map(|given| (path(&given), given)).collect();
        }
        if !options.only.is_empty() {
            settings.only.clone_from(&options.only);
        }
        if !options.machines.is_empty() {
            settings.assembly.machines = options.machines.iter().map(name_or_path).collect();
        }
        if !options.changes.is_empty() {
            settings.input.changes = options.changes.iter().map(path).collect();
        }
        if options.jig {
            settings.fixture.kind = Some(FixtureKind::Jig);
        }
        settings.pour.mode = options.pour.unwrap_or(settings.pour.mode);
        settings.fab = options.fab.as_ref().map(name_or_path).or(settings.fab.take());
        settings.assembly.variant = options.variant.clone().or(settings.assembly.variant.take());
        settings.assembly.all_variants |= options.all_variants;
        settings.input.variant.clone_from(&settings.assembly.variant);
        settings.assembly.bom = options.bom.as_ref().map(path).or(settings.assembly.bom.take());
        settings.assembly.quantity = options.quantity.or(settings.assembly.quantity);
        settings.input.mechanical = options.mechanical.as_ref().map(path).or(settings.input.mechanical.take());
    }

    /// What finds the design again.
    pub fn design(&self) -> &Path {
        self.set_root.as_deref().or(self.project.as_deref()).unwrap_or(&self.input)
    }

    /// The design's file or else its archive, which the manifest records.
    pub fn input_on_disk(&self) -> &Path {
        source::on_disk(&self.input)
    }

    /// Where a path from the settings leads.
    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        let folder = self.config.parent().unwrap_or(Path::new(""));
        self.given.get(path.as_ref()).cloned().unwrap_or_else(|| source::path_from(folder, path.as_ref()))
    }

    /// The text of a file that the settings name. The manifest records it.
    pub fn text(&self, path: impl AsRef<Path>) -> Result<String> {
        self.sources.text(&self.path(path))
    }

    /// A table that the settings name, as text or as a workbook. The manifest records it.
    pub fn table(&self, path: impl AsRef<Path>) -> Result<Sheets> {
        formats::read_table(&self.sources.open(&self.path(path))?)
    }
}

/// The path and text of the settings nearest to the design, up to the folder that was named or that holds what was.
/// Without any, the path is the one beside the design, or beside its archive.
fn nearest_settings(
    named: &Path,
    design: &Path,
    sources: &Sources,
    warnings: &mut Warnings,
) -> Result<(PathBuf, String)> {
    let top = if named.is_dir() { named } else { source::on_disk(named).parent().unwrap_or(named) };
    let folders = design.ancestors().skip(1).take_while(|folder| folder.starts_with(top));
    let mut paths = folders.map(|folder| folder.join(SETTINGS_FILE));
    while let Some(path) = paths.next() {
        let Some(text) = sources.optional_text(&path)? else { continue };
        for further in paths.filter(|further| matches!(sources.file(further), Ok(Some(_)))) {
            let (used, unused) = (path.display(), further.display());
            warnings.add("passed-over", format_args!("{used} is used, and {unused} is not; --config chooses"));
        }
        return Ok((path, text));
    }
    Ok((source::on_disk(design).with_file_name(SETTINGS_FILE), String::new()))
}
