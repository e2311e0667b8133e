//! The ODB++ job of a package, for an assembler or a fab that takes nothing else.

use std::path::Path;

use crate::assembly::Foil;
use crate::diagnostics::{Diagnostic, Result, Warnings, some_of};
use crate::formats::odb;
use crate::job::{Context, Job, Output};
use crate::revision::{self, Changes, Plot, Spelling, Version};

/// Runs once the fixture is planned, whose test points the job carries.
pub fn run(job: &Job, context: &Context, output: &mut Output) -> Result<Vec<u8>> {
    // What the format cannot hold is no fault of a package, whose other files have it.
    let bytes = odb::write(&job.export(), &output.fixtures, &mut Warnings::default())?;
    if context.check {
        let fault =
            read_back(&bytes, job, context).unwrap_or_else(|error| Some(format!("cannot be read: {}", error.cause())));
        output
            .findings
            .extend(fault.map(|fault| Diagnostic::error("wrong-odb", format_args!("the ODB++ job {fault}"))));
    }
    Ok(bytes)
}

/// How the job differs from the design, if it does.
fn read_back(bytes: &[u8], job: &Job, context: &Context) -> Result<Option<String>> {
    let context = context.for_written(Path::new("written job.tgz"), bytes)?;
    let mut copy = Job::load_as_drawn(&context, &mut Output::default())?;
    if let Some(outermost) = job.panel.instances().next() {
        copy.panel.shift(&outermost.at)?;
    }
    let version = |panel| Foil::new(&context.settings.stencil).map(|foil| Version { panel, foil });
    let mut changes = revision::compare(&[version(&job.panel)?, version(&copy.panel)?], Spelling::Exported);
    // A stencil that is made up from the pads is in neither.
    let plots = [job.panel.plots(), copy.panel.plots()].concat();
    changes.layers.retain(|layer| !matches!(&layer.plot, Plot::Layer(function) if !plots.contains(function)));
    let differences = differences(&changes);
    Ok((!differences.is_empty()).then(|| format!("differs from the design in {}", some_of(differences))))
}

fn differences(changes: &Changes<'_>) -> Vec<String> {
    let lists =
        [("its parts", changes.components.len()), ("its nets", changes.nets.len()), ("its holes", changes.holes.len())];
    let lists = lists.into_iter().filter(|&(_, count)| count > 0).map(|(what, _)| what.to_owned());
    let layers = changes.layers.iter().filter(|layer| layer.differs()).map(|layer| layer.plot.to_string());
    layers.chain(lists).chain(changes.fiducials_differ.then(|| "its fiducials".to_owned())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::{Function, HoleId};
    use crate::geometry::MM;
    use crate::job::Options;

    #[test]
    fn a_job_that_is_not_the_design_is_found_out() {
        let design = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/sensor.xml");
        let context = Context::new(&design, &Options::default()).unwrap();
        let mut job = Job::load(&context, &mut Output::default()).unwrap();
        let bytes = odb::write(&job.export(), &Default::default(), &mut Warnings::default()).unwrap();
        assert_eq!(read_back(&bytes, &job, &context).unwrap(), None);
        assert!(read_back(&bytes[..bytes.len() / 2], &job, &context).is_err());

        let finished = &mut job.panel.boards_mut()[0];
        finished.board.holes[HoleId::new(0)].diameter += MM / 10;
        let top = finished.flat.layers.iter_mut().find(|layer| layer.function == Function::Copper(1)).unwrap();
        top.features.truncate(top.features.len() / 2);
        let fault = read_back(&bytes, &job, &context).unwrap().unwrap();
        assert!(fault.contains("copper-1") && fault.contains("its holes"), "{fault}");
    }
}
