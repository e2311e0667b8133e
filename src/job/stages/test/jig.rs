//! The `test/jig/` folder.

use super::{Setup, thickness};
use crate::board::Board;
use crate::diagnostics::{Diagnostic, Error, Result, Severity, Warnings, some_of};
use crate::fixture::{Fixture, Jig, Placed, Plan, Settings, Sides};
use crate::geometry::{MM, Mm};
use crate::job::{Context, Job, Output, stages};
use crate::outputs::fixture::jig::{parts_list, pin_map};
use crate::outputs::{pdf, stl};
use crate::package::{File, archive};

/// What the narrowest track of a probe board carries.
const AMPS_PER_TRACK: f64 = 0.5;

/// A jig has probes on one side.
pub fn restrict(settings: &mut Settings) -> Result<()> {
    if settings.standoff.is_some_and(|own| !(5 * MM / 2..=4 * MM).contains(&own.0)) {
        return Err(Error::new("fixture.standoff must be from 2.5 to 4 mm in a jig, whose sockets reach no further"));
    }
    if settings.sides == Sides::Both {
        settings.sides = Sides::Bottom;
    }
    settings.amps_per_probe = settings.amps_per_probe.min(AMPS_PER_TRACK);
    Ok(())
}

pub fn run(
    (job, context): (&Job, &Context),
    plan: &mut Plan,
    setup: &Setup,
    earlier: Option<&Fixture>,
    output: &mut Output,
) -> Result<()> {
    let catalogue = &setup.catalogue;
    let jig = Jig::new(plan, (&job.panel.outline(), thickness(job)), catalogue, earlier)?;
    for board in [&jig.probe_board, &jig.guide_board] {
        build_board(board, job, context, output)?;
    }
    for (name, triangles) in &jig.printed {
        output.add(format!("test/jig/{name}.stl"), stl::write(triangles));
    }
    output.add("test/jig/pin-map.csv", pin_map(&jig, catalogue));
    output.add("test/jig/parts.csv", parts_list(&jig, catalogue));
    output.add("test/jig/assembly.pdf", pdf::jig_sheet(&job.title.name, &jig, catalogue));
    let (size, layers) = (jig.headers.outline, jig.probe_board.copper_count());
    let line = format!(
        "a probe board of {:.0} x {:.0} mm with {layers} layers; see test/jig/assembly.pdf",
        Mm(size.width()),
        Mm(size.height())
    );
    output.summary.push(("jig", line));
    if let Some(earlier) = earlier {
        tell_lost_pins(earlier, &plan.fixture, &mut output.warnings);
    }
    if context.settings.fixture.sides == Sides::Both {
        tell_of_top(job, plan, setup, &mut output.warnings)?;
    }
    Ok(())
}

fn tell_lost_pins(earlier: &Fixture, now: &Fixture, warnings: &mut Warnings) {
    let wired: foldhash::HashSet<_> = now.probes().map(|(_, probe)| &probe.tester_pin).collect();
    let lost = earlier.probes().filter(|(_, probe)| !wired.contains(&probe.tester_pin));
    let lost =
        some_of(lost.map(|(_, probe)| format!("{} ({})", probe.tester_pin.as_deref().unwrap_or_default(), probe.net)));
    if !lost.is_empty() {
        warnings.add("fixture-loss", format_args!("these pins of the earlier jig have no probe now: {lost}"));
    }
}

fn tell_of_top(job: &Job, plan: &Plan, setup: &Setup, warnings: &mut Warnings) -> Result<()> {
    let from_top = Setup {
        settings: Settings { sides: Sides::Top, lenient: true, ..setup.settings.clone() },
        catalogue: setup.catalogue.clone(),
    };
    let (top, bottom) = (
        from_top.plan(&Placed::all_of(&job.panel), None, &mut Warnings::default())?.nets_reached(),
        plan.nets_reached(),
    );
    if top > bottom {
        let message = format!(
            "the jig reaches {bottom} nets from below; with fixture.sides = \"top\" it takes the board face down, and reaches {top}"
        );
        warnings.add("jig-side", message);
    }
    Ok(())
}

/// Writes and proves its fab files as those of any design, for the same fab.
fn build_board(board: &Board, job: &Job, context: &Context, output: &mut Output) -> Result<()> {
    let (context, mut own) = (context.for_own_board(), Output::default());
    let job = Job::of_board(board.clone(), job, &context, &mut own)?;
    own.upload = stages::fab::run(&job, &context, &mut own)?;
    let members: Vec<&File> = own.files.iter().filter(|file| own.upload.contains(&file.path)).collect();
    let zip = archive::zip(&members)?;
    own.findings.extend(archive::verify(&zip, &members));
    job.settle(&context, &mut own);
    if context.check {
        stages::proof::run(&job, &context, &mut own)?;
    }
    let said = own.findings.iter().chain(own.warnings.list()).filter(|finding| finding.severity != Severity::Note);
    for finding in said {
        // Its place is on another board than the one that the report shows.
        let message = format!("the jig's {}: {} ({})", board.name, finding.message, finding.kind);
        output.warnings.push(Diagnostic::new(finding.severity, "jig-board", message));
    }
    let is_rejected = own.findings.iter().any(Diagnostic::is_error);
    output.add(format!("test/jig/{}", archive::upload_name(&board.name, is_rejected)), zip);
    for file in own.files {
        if let Some(name) = file.path.strip_prefix("fab/") {
            output.add(format!("test/jig/{}/{name}", board.name), file.bytes);
        }
    }
    Ok(())
}
