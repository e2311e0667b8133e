//! Writes a design in another format.

use std::path::{Path, PathBuf};

use crate::board::TestProbe;
use crate::check::{Quantity, Tightest};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings};
use crate::formats::ipc2581::write as ipc2581;
use crate::formats::{self, gencad, gencam, idf, iges, odb};
use crate::job::{Context, Job, Options, Output, stages};
use crate::package::disk::Outputs;

pub use crate::formats::ipc2581::write::{Mode, Options as Ipc2581Options, Revision};
pub use crate::formats::is_copy;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Ipc2581,
    Idf,
    GenCad,
    GenCam,
    Iges,
    Odb,
}

const FORMATS: [(&str, &str, Format); 6] = [
    ("xml", "IPC-2581", Format::Ipc2581),
    ("tgz", odb::NAME, Format::Odb),
    ("gcm", "GenCAM", Format::GenCam),
    ("emn", "IDF", Format::Idf),
    ("igs", "IGES", Format::Iges),
    ("cad", "GenCAD", Format::GenCad),
];

impl Format {
    fn holds_probes(self, ipc2581: Option<Ipc2581Options>) -> bool {
        match self {
            Self::Idf => false,
            Self::Ipc2581 => ipc2581.is_some_and(|options| options.mode == Mode::Test),
            _ => true,
        }
    }
}

/// What a conversion did.
pub struct Converted {
    pub from: &'static str,
    pub to: &'static str,
    /// The file that was asked for comes first.
    pub files: Vec<PathBuf>,
    /// Those of the kind `lost` say what the format cannot hold.
    pub warnings: Warnings,
}

/// Nothing is written until all is made, and each file appears whole or not at all.
pub fn convert(input: &Path, target: &Path, options: &Options, ipc2581: Option<Ipc2581Options>) -> Result<Converted> {
    let (to, format) = format_of(target)?;
    if ipc2581.is_some() && format != Format::Ipc2581 {
        let error = Error::new(format_args!("a revision, a mode and a checksum are for IPC-2581, and this is {to}"));
        return Err(error.in_file(target).help("end the name in .xml, or leave those flags out"));
    }
    let (mut context, mut output) = (Context::new(input, options)?, Output::default());
    // The copy is a design, and keeps its coordinates; the origin is chosen when a package is built from it.
    context.settings.origin = Default::default();
    let mut job = Job::load(&context, &mut output)?;
    if format.holds_probes(ipc2581) {
        plan_fixtures(&mut job, &context, &mut output.warnings)?;
    }
    let (export, warnings) = (job.export(), &mut output.warnings);
    let stem = target.file_stem().unwrap_or_default().to_string_lossy();
    let mut beside = Vec::new();
    let bytes = match format {
        Format::Ipc2581 => {
            let options = ipc2581.unwrap_or_default();
            let wanted = context.check && options.wants_findings();
            let found = if wanted { measurements(&job, &context, output.findings)? } else { Vec::new() };
            ipc2581::write(&export, options, &found, warnings)?
        }
        Format::GenCad => gencad::write(&export, warnings),
        Format::GenCam => gencam::write(&export, warnings),
        Format::Iges => iges::write(&export, warnings)?,
        Format::Odb => odb::write(&export, &Default::default(), warnings)?,
        Format::Idf => {
            // The library, and the boards of a panel, come before the file that was asked for.
            beside = idf::write(&export, &stem, warnings);
            beside.pop().map(|(_, bytes)| bytes).unwrap_or_default()
        }
    };
    let mut outputs = Outputs::sparing(context.sources.paths());
    outputs.named(target, bytes, to, |head| match format {
        Format::Odb => odb::is_our_archive(head),
        _ => formats::name_of(head) == Some(to),
    })?;
    for (ending, bytes) in beside.iter().rev() {
        outputs.unnamed(&target.with_file_name(format!("{stem}{ending}")), &String::from_utf8_lossy(bytes))?;
    }
    output.warnings.waive(&job.waivers(&context));
    Ok(Converted { from: job.format, to, files: outputs.write()?, warnings: output.warnings })
}

/// Whether a file of this name is taken for a design in another format than GenCAM.
pub fn names_other_than_gencam(path: &Path) -> bool {
    let is_kicad = path.extension().is_some_and(|extension| extension.as_encoded_bytes().starts_with(b"kicad_"));
    is_kicad || format_of(path).is_ok_and(|(_, format)| format != Format::GenCam)
}

fn format_of(target: &Path) -> Result<(&'static str, Format)> {
    let is_tar_gz = target.as_os_str().as_encoded_bytes().to_ascii_lowercase().ends_with(b".tar.gz");
    let extension = if is_tar_gz { "tgz".as_ref() } else { target.extension().unwrap_or_default() };
    let known = FORMATS.into_iter().find(|(known, ..)| extension.eq_ignore_ascii_case(known));
    known.map(|(_, name, format)| (name, format)).ok_or_else(|| {
        let choices = FORMATS.map(|(extension, name, _)| format!(".{extension} for {name}")).join(", ");
        Error::new("the name does not say which format to write")
            .in_file(target)
            .help(format_args!("end it in {choices}"))
    })
}

/// A probe that the design gives stays in its copy, even where the plan has no use for it.
fn plan_fixtures(job: &mut Job, context: &Context, warnings: &mut Warnings) -> Result<()> {
    for finished in job.panel.boards_mut().iter_mut().filter(|finished| !finished.board.nets.is_empty()) {
        let mut planned = stages::test::planned(finished, context, warnings)?;
        for given in &finished.board.test.probes {
            let is_it = |probe: &TestProbe| {
                probe.side == given.side && (probe.at == given.at || (probe.pad.is_some() && probe.pad == given.pad))
            };
            if !planned.probes.iter().any(is_it) {
                planned.probes.push(given.clone());
            }
        }
        finished.board.test = planned;
    }
    Ok(())
}

/// What the check finds in fab files that are not kept, and the tightest value of each thing that it measures.
fn measurements(job: &Job, context: &Context, earlier: Vec<Diagnostic>) -> Result<Vec<ipc2581::Finding>> {
    let mut output = Output { findings: earlier, ..Output::default() };
    stages::fab::run(job, context, &mut output)?;
    let tightest = stages::proof::run(job, context, &mut output)?.tightest;
    let length = |quantity: Quantity| if let Quantity::Length(length) = quantity { Some(length) } else { None };
    let kind = |least: &Tightest| least.name.replace('_', "-");
    let measured = tightest.iter().map(|least| ipc2581::Finding {
        kind: kind(least),
        severity: "information",
        message: format!("the tightest {} is {}", least.title, least.value),
        layer: least.layer.clone(),
        at: Some(least.at),
        value: length(least.value),
        limit: least.limit.and_then(length),
    });
    let found = output.findings.into_iter().map(|finding| ipc2581::Finding {
        severity: if finding.is_error() { "error" } else { "warning" },
        at: finding.place,
        value: None,
        limit: tightest.iter().find(|least| kind(least) == finding.kind).and_then(|least| length(least.limit?)),
        message: finding.to_string(),
        kind: finding.kind,
        layer: finding.layer,
    });
    Ok(measured.chain(found).collect())
}
