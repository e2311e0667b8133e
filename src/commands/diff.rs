//! Loads two designs and says what changed.

use std::path::Path;

use super::convert::names_other_than_gencam;
use crate::assembly::Foil;
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::gencam;
use crate::formats::options::SchematicChoice;
use crate::geometry::Transform;
use crate::job::{Context, Job, Options, Output, stages};
use crate::package::disk::Outputs;
use crate::report::Comparison;
use crate::revision::plotted::Conductors;
use crate::revision::{self, Listing, Rework, Spelling, Version};

const PAGE_FILE: &str = "diff.html";

/// Two designs, the old one laid on the new.
pub struct Revisions {
    old: Revision,
    new: Revision,
    alignment: Transform,
    /// Those of reading either design.
    warnings: Warnings,
}

struct Revision {
    context: Context,
    job: Job,
    /// The job is the panel that the settings ask for.
    is_framed: bool,
}

impl Revision {
    fn load(input: &Path, options: &Options) -> Result<(Self, Warnings)> {
        Self::of(Context::new(input, options)?)
    }

    fn of(context: Context) -> Result<(Self, Warnings)> {
        let mut output = Output::default();
        let job = Job::load_as_drawn(&context, &mut output)?;
        output.warnings.waive(&job.waivers(&context));
        Ok((Self { context, job, is_framed: false }, output.warnings))
    }

    /// The design with its whole legend, if that was clipped: changes are applied before the clipping.
    fn unclipped(&self) -> Result<Option<Job>> {
        let asks = self.job.panel.designs().any(|(_, design)| design.board.clips_legend);
        if !self.context.settings.output.clip_legend.unwrap_or(asks) {
            return Ok(None);
        }
        let mut context = self.context.clone();
        context.settings.output.clip_legend = Some(false);
        let load = if self.is_framed { Job::load } else { Job::load_as_drawn };
        load(&context, &mut Output::default()).map(Some)
    }

    fn without_schematic(mut self) -> Result<Self> {
        if !self.job.has_schematic {
            return Ok(self);
        }
        self.context.settings.input.schematic = SchematicChoice::Found(false);
        Ok(Self::of(self.context)?.0)
    }

    fn is_plotted(&self) -> bool {
        self.job.panel.root().is_plotted
    }

    /// The design in the panel that its settings ask for, if that is what the plots show.
    fn framed_like(mut self, plots: &Self) -> Result<Self> {
        if !plots.is_plotted() || self.is_plotted() || self.context.settings.panel.is_none() {
            return Ok(self);
        }
        let area = |job: &Job| job.panel.bounds().width() as f64 * job.panel.bounds().height() as f64;
        let misfit = |job: &Job| (area(job) - area(&plots.job)).abs();
        let framed = Job::load(&self.context, &mut Output::default())?;
        if misfit(&framed) < misfit(&self.job) {
            (self.job, self.is_framed) = (framed, true);
        }
        Ok(self)
    }

    /// Whether the legend is clipped is chosen when plotting, so plots may show it whole. `at` is where the design lies.
    fn print_like(&mut self, plots: &Self, at: &Transform) -> Result<()> {
        if !plots.is_plotted() || self.is_plotted() {
            return Ok(());
        }
        let misfit = |job: &Job| revision::plotted::legend_difference([&job.panel, &plots.job.panel]);
        let clipped = misfit(&self.job);
        if clipped > 0.0
            && let Some(mut whole) = self.unclipped()?
        {
            whole.panel.shift(at)?;
            if misfit(&whole) < clipped {
                self.job = whole;
            }
        }
        Ok(())
    }

    fn conductors(&self) -> Result<Conductors> {
        stages::conductors::trace(&self.job.panel).map_err(|error| error.in_file(&self.context.input))
    }

    fn version(&self) -> Result<Version<'_>> {
        Ok(Version { panel: &self.job.panel, foil: Foil::new(&self.context.settings.stencil)? })
    }

    /// With so many of its folders. The others are this machine's.
    fn name(&self, folders: usize) -> String {
        let file = self.path().rev().take(1 + folders).rev().collect::<Vec<_>>().join("/");
        self.job.title.revision.as_ref().map_or(file.clone(), |revision| format!("{file} ({revision})"))
    }

    fn path(&self) -> std::vec::IntoIter<String> {
        let path = std::path::absolute(&self.context.place).unwrap_or_else(|_| self.context.place.clone());
        path.iter().map(|name| name.to_string_lossy().into_owned()).collect::<Vec<_>>().into_iter()
    }
}

impl Revisions {
    pub fn load(old: &Path, new: &Path, options: &Options) -> Result<Self> {
        let (old, new) = rayon::join(|| Revision::load(old, options), || Revision::load(new, options));
        let ((mut old, mut warnings), (mut new, more)) = (old?, new?);
        warnings.append(more);
        // Here nets are compared, by the copper.
        warnings.discard("nets-not-checked");
        // Git hands over an old board alone, and what only the schematic says would look like a change.
        if old.job.notation == new.job.notation && old.job.has_schematic != new.job.has_schematic {
            (old, new) = (old.without_schematic()?, new.without_schematic()?);
        }
        old = old.framed_like(&new)?;
        new = new.framed_like(&old)?;
        let alignment = revision::alignment(&old.job.panel, &new.job.panel);
        old.job.panel.shift(&alignment)?;
        old.print_like(&new, &alignment)?;
        new.print_like(&old, &Transform::IDENTITY)?;
        Ok(Self { old, new, alignment, warnings })
    }

    pub fn compare(&self) -> Result<Listing<'_>> {
        let (old, new) = (&self.old.job, &self.new.job);
        if self.old.is_plotted() || self.new.is_plotted() {
            let (before, after) = rayon::join(|| self.old.conductors(), || self.new.conductors());
            let changes = revision::plotted::compare([&old.panel, &new.panel], &[before?, after?]);
            return Ok(Listing::new(changes, Vec::new(), self.alignment));
        }
        let spelling = if old.notation == new.notation { Spelling::Exact } else { Spelling::Exported };
        let mut changes = revision::compare(&[self.old.version()?, self.new.version()?], spelling);
        let panel = |revision: &Revision| serde_json::to_value(&revision.context.settings.panel).map_err(Error::new);
        if panel(&self.old)? != panel(&self.new)? {
            changes.not_compared.push("the panels, whose settings differ; compare the two packages".to_owned());
        }
        let rework = if changes.is_empty() { Vec::new() } else { self.rework() };
        Ok(Listing::new(changes, rework, self.alignment))
    }

    /// What was said of reading either design, without the doubts about parts if those were not compared.
    pub fn warnings(&self, listing: &Listing<'_>) -> Warnings {
        let mut warnings = self.warnings.clone();
        if !listing.changes.compares_parts {
            warnings.discard("placement-list");
            warnings.discard("guessed-direction");
        }
        warnings
    }

    /// Plans the old design's fixture and tries it on the new. If that fails, the other verdicts still stand.
    fn rework(&self) -> Vec<Rework> {
        let misfits = stages::test::misfits(&self.old.job.panel, &self.new.job.panel, &self.new.context);
        let misfits = misfits.unwrap_or_else(|error| vec![(format!("it cannot be planned: {error}"), None)]);
        misfits.into_iter().map(|(what, place)| Rework { what, place }).collect()
    }

    /// Two files of one name are told apart by their folders.
    fn names(&self) -> [String; 2] {
        let folders = self.old.path().rev().zip(self.new.path().rev()).position(|(old, new)| old != new);
        [&self.old, &self.new].map(|revision| revision.name(folders.unwrap_or(0)))
    }

    /// Writes the GenCAM change file that turns the old design into the new, and the page into its folder.
    pub fn write(&self, listing: &Listing<'_>, changes: Option<&Path>, folder: Option<&Path>) -> Result<Warnings> {
        let (both, mut warnings) = ([&self.old, &self.new], Warnings::default());
        let mut outputs = Outputs::sparing(both.iter().flat_map(|one| one.context.sources.paths()).collect());
        if let Some(file) = changes {
            let (old, new) = (self.old.unclipped()?, self.new.unclipped()?);
            let old = (&*self.old.context.input, &old.as_ref().unwrap_or(&self.old.job).export());
            let new = (&*self.new.context.input, &new.as_ref().unwrap_or(&self.new.job).export());
            let bytes = gencam::write_changes(old, new, &mut warnings)?;
            outputs.named(file, bytes, "GenCAM change", |head| head.text.to_ascii_uppercase().contains("$CHANGES"))?;
            if names_other_than_gencam(file) {
                let error = Error::new("this name is for another format, and a change file is GenCAM");
                return Err(error.in_file(file).help("end it in .gcm"));
            }
        }
        if let Some(folder) = folder {
            let page = Comparison { names: self.names(), panels: both.map(|one| &one.job.panel), listing };
            outputs.unnamed(&folder.join(PAGE_FILE), &page.render()?)?;
        }
        outputs.write()?;
        warnings.waive(&self.new.context.settings.waiver);
        Ok(warnings)
    }
}
