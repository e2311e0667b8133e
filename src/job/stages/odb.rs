//! The ODB++ job of a package, for an assembler or a fab that takes nothing else.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::assembly::Foil;
use crate::board::{Function, PadRole};
use crate::diagnostics::{Diagnostic, Result, Warnings, some_of};
use crate::flat::Purpose;
use crate::formats::odb;
use crate::geometry::{Bounds, Figure, Region, UM};
use crate::job::{Context, Job, Output};
use crate::panel::{Finished, Panel};
use crate::revision::{self, Plot, Spelling, Version};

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
    let lists = [
        ("its parts", !changes.components.is_empty()),
        ("its pins", pins(&job.panel) != pins(&copy.panel)),
        ("its nets", !are_alike(&extents(&job.panel), &extents(&copy.panel))),
        ("its holes", !changes.holes.is_empty()),
        ("its fiducials", changes.fiducials_differ),
    ];
    let layers = changes.layers.iter().filter(|layer| layer.differs()).map(|layer| layer.plot.to_string());
    let differences =
        some_of(layers.chain(lists.into_iter().filter(|(_, differs)| *differs).map(|(what, _)| what.to_owned())));
    Ok((!differences.is_empty()).then(|| format!("differs from the design in {differences}")))
}

/// Reference, pin and net of each pad that has copper or a hole.
fn pins(panel: &Panel) -> BTreeSet<[&str; 3]> {
    let mut pins = BTreeSet::new();
    for (_, Finished { board, flat }) in panel.designs() {
        let with_copper = flat
            .copper()
            .filter_map(|own| if let Purpose::Land(pad) = own.purpose { Some(&board.pads[pad]) } else { None });
        for pad in with_copper
            .chain(board.pads.values().filter(|pad| pad.hole.is_some()))
            .filter(|pad| pad.role != PadRole::Via)
        {
            if let (Some(part), Some(net)) = (pad.component, board.net_name(pad.net)) {
                pins.insert([&board.components[part].reference, &pad.pin, net]);
            }
        }
    }
    pins
}

/// The box around each net's copper on each layer.
type Extents<'a> = BTreeMap<(&'a Function, &'a str), Bounds>;

fn extents(panel: &Panel) -> Extents<'_> {
    let mut extents = Extents::new();
    for (_, Finished { board, flat }) in panel.designs() {
        for layer in flat.layers.iter().filter(|layer| layer.function.is_copper()) {
            for (net, figure) in layer.features.iter().filter_map(|own| Some((board.net_name(own.net)?, &own.figure))) {
                // The box of a turned pad depends on how its shape is given.
                let own = match figure {
                    Figure::Flash { .. } => figure.regions().iter().map(Region::bounds).collect(),
                    _ => figure.bounds(),
                };
                extents.entry((&layer.function, net)).and_modify(|all| *all = all.union(own)).or_insert(own);
            }
        }
    }
    extents
}

fn are_alike(one: &Extents<'_>, other: &Extents<'_>) -> bool {
    one.keys().eq(other.keys()) && one.values().zip(other.values()).all(|(one, other)| one.matches(*other, 3 * UM))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::HoleId;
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
        finished.board.pads.values_mut().find(|pad| pad.component.is_some() && pad.net.is_some()).unwrap().net = None;
        let top = finished.flat.layers.iter_mut().find(|layer| layer.function == Function::Copper(1)).unwrap();
        top.features.truncate(top.features.len() / 2);
        let fault = read_back(&bytes, &job, &context).unwrap().unwrap();
        assert!(["copper-1", "its pins", "its nets", "its holes"].iter().all(|what| fault.contains(what)), "{fault}");
    }
}
