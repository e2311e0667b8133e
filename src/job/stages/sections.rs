//! Makes the sections that the settings ask for, side by side.

use crate::diagnostics::Result;
use crate::job::{Context, Job, Output, Section};

/// Returns the paths that belong in the upload zip.
pub fn run(job: &Job, context: &Context, output: &mut Output) -> Result<Vec<String>> {
    // The fixture has the longest stretches that one core must do alone, so it begins first.
    let ((planned, test), ((upload, fab), (assembled, assembly))) = rayon::join(
        || make(Section::Test, super::test::run, job, context),
        || {
            rayon::join(
                || make(Section::Fab, super::fab::run, job, context),
                || make(Section::Assembly, super::assembly::run, job, context),
            )
        },
    );
    [fab, assembly, test].into_iter().for_each(|section| output.append(section));
    let upload = upload?;
    assembled.and(planned)?;
    super::variants::run(job, context, output)?;
    Ok(upload)
}

type Stage<T> = fn(&Job, &Context, &mut Output) -> Result<T>;

fn make<T: Default>(section: Section, stage: Stage<T>, job: &Job, context: &Context) -> (Result<T>, Output) {
    let mut output = Output::default();
    let made = match context.settings.wants(section) {
        true => context.timings.of(section.name(), || stage(job, context, &mut output)),
        false => Ok(T::default()),
    };
    // The names in fab/ are those that the fab asks for.
    if context.settings.file_name.is_some() && section != Section::Fab {
        output.name_after(&job.stem);
    }
    (made, output)
}
