//! One build, from the design file to the package on disk.

use std::path::{Path, PathBuf};

use crate::diagnostics::{Diagnostic, Error, Finding, Result, Warning, Warnings, counted};
use crate::geometry::Mm;
use crate::job::stages::proof::Proof;
use crate::job::{Context, Job, Options, Output, Section, Timing, fingerprint, stages};
use crate::outputs::readme::assemblers_uploads;
use crate::package::commit::{self, Destination};
use crate::package::identity::Fingerprint;
use crate::package::manifest::{GENERATOR, MANIFEST, Manifest, Source, Verdict};
use crate::package::{File, archive, inputs, sections};

/// How often a build reports progress.
pub const STEPS: u64 = 5;

/// A package that has been written.
#[derive(Debug)]
#[non_exhaustive]
pub struct Package {
    /// Every file, by its path from the package's folder.
    pub files: Vec<PathBuf>,
    /// What was assumed, changed or left out.
    pub warnings: Vec<Warning>,
    /// What the check found.
    pub findings: Vec<Finding>,
    /// The check found errors: the files are there to be inspected, not to be made.
    pub rejected: bool,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) verdict: Verdict,
    /// The zip to send to the fab, unless the package is rejected.
    pub(crate) upload: Option<PathBuf>,
    pub(crate) summary: Vec<(&'static str, String)>,
    pub(crate) timings: Vec<Timing>,
}

impl Package {
    pub(crate) fn verdict_in_words(&self) -> &'static str {
        match self.verdict {
            Verdict::Passed => "passed",
            Verdict::Rejected => "rejected",
            Verdict::Unchecked => "unchecked",
        }
    }

    fn new(manifest: &Manifest, output: &Output, upload: Option<PathBuf>, timings: Vec<Timing>) -> Self {
        Self {
            files: manifest.outputs.iter().map(|file| &*file.path).chain([MANIFEST]).map(PathBuf::from).collect(),
            warnings: output.warnings.list().iter().map(Warning::of).collect(),
            findings: output.findings.iter().map(Finding::of).collect(),
            diagnostics: [output.warnings.list(), &output.findings].concat(),
            rejected: manifest.verdict == Verdict::Rejected,
            verdict: manifest.verdict,
            upload,
            summary: output.summary.clone(),
            timings,
        }
    }
}

/// Builds the package for a design file in `folder`. After an error, an earlier package there is untouched.
pub fn build(input: impl AsRef<Path>, folder: impl AsRef<Path>, options: &Options) -> Result<Package> {
    build_with_progress(input.as_ref(), folder.as_ref(), options, &|_| {})
}

/// `progress` is told of each step as it begins.
pub fn build_with_progress(
    input: &Path,
    folder: &Path,
    options: &Options,
    progress: &dyn Fn(&'static str),
) -> Result<Package> {
    // What is said of the folder stays out of the package, which is the same whatever was there.
    let mut folder_warnings = Warnings::default();
    // `--previous` may be about to read this very folder.
    commit::recover(folder, &mut folder_warnings)?;
    let context = Context::new(input, options)?;
    let (timings, mut output) = (&context.timings, Output::default());
    progress("reading the design");
    let job = Job::load(&context, &mut output)?;
    output.summary.insert(0, ("design", describe(&job)));
    progress("making the files");
    let (upload, previews) =
        rayon::join(|| stages::sections::run(&job, &context, &mut output), || previews(&job, &context));
    output.upload = upload?;
    progress("packing");
    let odb = context.settings.wants_odb().then(|| timings.of("odb", || stages::odb::run(&job, &context, &mut output)));
    let odb = odb.transpose()?;
    let boards = || job.panel.designs().map(|(_, design)| &design.board);
    let identify = || (inputs::record(&context.input, &context.sources), fingerprint::of_boards(boards()));
    let (zipped, (inputs, fingerprint)) =
        timings.of("pack", || rayon::join(|| upload_zip(&context, &mut output), identify));
    job.settle(&context, &mut output);
    progress("checking them");
    let mut proof =
        context.check.then(|| timings.of("proof", || stages::proof::run(&job, &context, &mut output))).transpose()?;
    let verdict = verdict(&output, proof.as_ref());
    let mut manifest = manifest(&job, &context, verdict, inputs?, &fingerprint)?;
    let destination = Destination::open(folder, &mut folder_warnings)?;
    if let Some(earlier) = &destination.earlier {
        if !options.replace {
            fingerprint.require_same(earlier, &manifest, folder)?;
        }
        keep_other_sections(&mut manifest, earlier, folder, &context, &mut output);
    }
    if let Some(proof) = &mut proof {
        // Sections that stay may be out of date, or unproven.
        proof.unchecked = manifest.verdict == Verdict::Unchecked;
        proof.findings.clone_from(&output.findings);
    }
    let check_line = output.summary.len();
    output.summary.push(("check", check_summary(proof.as_ref(), &output)));
    if !is_bare(&context) {
        timings.of("report", || stages::report::run(&job, &context, proof.as_ref(), &mut output))?;
    }
    if let Some(changes) = context.previous.as_ref().and_then(|previous| previous.changes(&job.stem, &output.files)) {
        output.summary.push(("changed", changes));
    }
    let upload = zipped?.and_then(|bytes| add_zip(bytes, &job, verdict, folder, &mut output));
    name_assemblers_uploads(verdict, folder, &mut output);
    odb.into_iter().for_each(|bytes| add_odb(bytes, &job, verdict, folder, &mut output));
    if let Some(earlier) = destination.earlier.as_ref().filter(|earlier| earlier.name != manifest.name) {
        output.summary.push(("replaces", format!("the package of {}", earlier.name)));
    }
    output.summary.extend(suggested_machine(&context));
    output.files.extend(previews);
    stages::readme::run(&job, &manifest, destination.earlier.as_ref(), folder, &mut output);
    progress("writing");
    manifest.warnings = output.warnings.list().iter().map(Warning::of).collect();
    let write = || destination.commit(&output.files, &mut manifest, &context.sources.paths(), &mut folder_warnings);
    timings.of("write", write)?;
    output.warnings.append(folder_warnings);
    job.settle(&context, &mut output);
    // The terminal shows the folder's warnings too.
    output.summary[check_line].1 = check_summary(proof.as_ref(), &output);
    let package = Package::new(&manifest, &output, upload, timings.list());
    // Freeing a large board takes a tenth of its build, and nobody need wait for that.
    rayon::spawn(move || drop((job, proof, output)));
    Ok(package)
}

fn verdict(output: &Output, proof: Option<&Proof>) -> Verdict {
    if output.findings.iter().any(Diagnostic::is_error) {
        Verdict::Rejected
    } else if proof.is_some_and(|proof| !proof.unchecked) {
        Verdict::Passed
    } else {
        Verdict::Unchecked
    }
}

fn check_summary(proof: Option<&Proof>, output: &Output) -> String {
    proof.map_or("unchecked: --no-check".to_owned(), |proof| proof.summary([output.warnings.list(), &output.findings]))
}

/// Returns where it will lie, if it is fit to be uploaded.
fn add_zip(bytes: Vec<u8>, job: &Job, verdict: Verdict, folder: &Path, output: &mut Output) -> Option<PathBuf> {
    let name = archive::upload_name(&job.stem, verdict == Verdict::Rejected);
    let path = folder.join(&name);
    output.add(name, bytes);
    if verdict == Verdict::Rejected {
        return None;
    }
    output.summary.push(("upload", path.display().to_string()));
    Some(path)
}

fn name_assemblers_uploads(verdict: Verdict, folder: &Path, output: &mut Output) {
    if verdict == Verdict::Rejected {
        return;
    }
    for (path, what) in assemblers_uploads(output.files.iter().map(|file| file.path.as_str())) {
        output.summary.push(("upload", format!("{} ({what})", folder.join(path).display())));
    }
}

fn add_odb(bytes: Vec<u8>, job: &Job, verdict: Verdict, folder: &Path, output: &mut Output) {
    let name = archive::odb_name(&job.stem, verdict == Verdict::Rejected);
    if verdict != Verdict::Rejected {
        output.summary.push(("odb", folder.join(&name).display().to_string()));
    }
    output.add(name, bytes);
}

/// Only the fab files are wanted, and at once: nothing is drawn for people.
fn is_bare(context: &Context) -> bool {
    !context.check && context.settings.only == [Section::Fab]
}

fn previews(job: &Job, context: &Context) -> Vec<File> {
    if is_bare(context) || !context.settings.wants(Section::Fab) {
        return Vec::new();
    }
    context.timings.of("preview", || stages::drawings::previews(job))
}

fn upload_zip(context: &Context, output: &mut Output) -> Result<Option<Vec<u8>>> {
    let members: Vec<&File> = output.files.iter().filter(|file| output.upload.contains(&file.path)).collect();
    if members.is_empty() {
        return Ok(None);
    }
    let zip = archive::zip(&members)?;
    if context.check {
        output.findings.extend(archive::verify(&zip, &members));
    }
    Ok(Some(zip))
}

/// As yet without its warnings and outputs.
fn manifest(
    job: &Job,
    context: &Context,
    verdict: Verdict,
    inputs: Vec<Source>,
    fingerprint: &Fingerprint,
) -> Result<Manifest> {
    Ok(Manifest {
        generator: GENERATOR.to_owned(),
        format_version: 1,
        fabgen_version: env!("CARGO_PKG_VERSION").to_owned(),
        name: job.title.name.clone(),
        revision: job.title.revision.clone(),
        file_name: context.settings.file_name.as_ref().map(|_| job.stem.clone()),
        verdict,
        fingerprint: fingerprint.sample(),
        inputs,
        settings: serde_json::to_value(&context.settings).map_err(Error::new)?,
        panel: job.layout.as_ref().map(serde_json::to_value).transpose().map_err(Error::new)?,
        fab_follows_variant: job.artwork_follows_variant() || context.settings.output.odb == Some(true),
        sections: Vec::new(),
        warnings: Vec::new(),
        outputs: Vec::new(),
    })
}

/// The findings are made after the waivers, since no setting makes stale or rejected Gerbers fit to be sent.
fn keep_other_sections(new: &mut Manifest, earlier: &Manifest, folder: &Path, context: &Context, output: &mut Output) {
    let made: Vec<&str> =
        Section::ALL.into_iter().filter(|&one| context.settings.wants(one)).map(Section::name).collect();
    for section in sections::carry_over(new, &made, earlier, folder, context.input_on_disk()) {
        output.summary.push(("earlier", format!("{}/ stays as an earlier build made it", section.name)));
        if let Some(complaint) = section.complaint() {
            output.findings.push(Diagnostic::warning("out-of-date", format_args!("{complaint}; build without --only")));
        }
        if section.is_rejected_fab() {
            let message = "fab/ is from a build that the check rejected; build without --only";
            output.findings.push(Diagnostic::error("rejected-earlier", message));
        }
    }
}

fn describe(job: &Job) -> String {
    let (panel, bounds) = (&job.panel, job.panel.bounds());
    let boards = if panel.is_array() { format!(", a panel of {} boards", panel.board_count()) } else { String::new() };
    let size = format!("{:.1} x {:.1} mm", Mm(bounds.width()), Mm(bounds.height()));
    let layers = counted(panel.copper_count().into(), "copper layer");
    format!("{} ({}): {size}, {layers}{boards}", job.title.name, job.format)
}

fn suggested_machine(context: &Context) -> Option<(&'static str, String)> {
    let fab = context.fab.as_ref().filter(|_| context.settings.wants(Section::Assembly))?;
    let machine = fab.machine.as_ref().filter(|machine| !context.settings.assembly.machines.contains(machine))?;
    Some(("hint", format!("{} also assembles: add --machine {machine} for its placement and BOM files", fab.title)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_design_that_is_saved_during_its_build_gives_no_package() {
        let folder = tempfile::tempdir().unwrap();
        let (design, out) = (folder.path().join("board.xml"), folder.path().join("out"));
        let text = include_str!("../../examples/sensor.xml");
        std::fs::write(&design, text).unwrap();
        let save = |step| {
            if step == "making the files" {
                std::fs::write(&design, format!("{text}\n")).unwrap();
            }
        };
        let options = Options { only: vec![Section::Fab], no_check: true, ..Options::default() };
        let error = build_with_progress(&design, &out, &options, &save).unwrap_err();
        assert!(error.to_string().contains("board.xml: the file changed during the build"));
        assert!(!out.exists());
    }
}
