//! The `test/` folder.

mod jig;
mod shown;

use std::collections::BTreeMap;
use std::path::Path;

use crate::assembly::Selector;
use crate::board::{Board, Side, TestIntent, USUAL_THICKNESS};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, counted, some_of};
use crate::fixture::{
    self, Action, Catalogue, Fixture, FixtureKind, Placed, Plan, Plate, PlateView, Rework, Section, Settings,
};
use crate::formats::gencad;
use crate::geometry::{Length, Nm, Point};
use crate::job::{Context, Job, Output};
use crate::outputs::fixture::{
    BUILT_IN_CATALOGUE, JIG_CATALOGUE, lists, program, read_catalogue, read_heights, record, reports,
};
use crate::outputs::{dxf, excellon, pdf};
use crate::package::previous::Previous;
use crate::panel::{Finished, Panel};
use crate::text::safe_name;
use crate::text::template::Template;

const RECORD: &str = "test/fixture.json";

/// The settings, with the files that they name read in.
struct Setup {
    settings: Settings,
    catalogue: Catalogue,
}

impl Setup {
    fn new(context: &Context, warnings: &mut Warnings) -> Result<Self> {
        let mut settings = context.settings.fixture.clone();
        settings.listed_heights = heights(context, warnings)?;
        let catalogue = match &settings.catalogue {
            Some(path) => read_catalogue(&context.text(path)?, &context.path(path))?,
            None if settings.is_jig() => read_catalogue(JIG_CATALOGUE, Path::new("pogo.toml"))?,
            None => read_catalogue(BUILT_IN_CATALOGUE, Path::new("probes.toml"))?,
        };
        settings.check()?;
        if settings.is_jig() {
            jig::restrict(&mut settings)?;
        }
        Ok(Self { settings, catalogue })
    }

    fn plan(&self, boards: &[Placed<'_>], old: Option<&Fixture>, warnings: &mut Warnings) -> Result<Plan> {
        let mut designs: Vec<&Board> = boards.iter().map(|placed| placed.board).collect();
        designs.dedup_by(|a, b| std::ptr::eq(*a, *b));
        if let Some(idle) = Selector::idle(self.settings.listed_heights.iter().map(|(selector, _)| selector), &designs)
        {
            warnings.add("unused-height", format_args!("no part of this design has the heights' {idle}"));
        }
        fixture::plan(boards, &self.settings, &self.catalogue, old, warnings)
    }
}

/// Of two entries that name a package equally closely, one in the settings comes before one in the table, and then the
/// later in the alphabet.
fn heights(context: &Context, warnings: &mut Warnings) -> Result<Vec<(Selector, Length)>> {
    let settings = &context.settings.fixture;
    let table = match &settings.height_table {
        Some(path) => read_heights(&context.table(path)?, &context.path(path), warnings)?,
        None => BTreeMap::new(),
    };
    let select = |(package, &height): (&String, &Length)| match Selector::new("", "", "", package) {
        Ok(selector) => Ok((selector, height)),
        Err(error) => Err(Error::new(format_args!("fixture.heights: {error}"))),
    };
    table.iter().chain(&settings.heights).rev().map(select).collect()
}

pub fn run(job: &Job, context: &Context, output: &mut Output) -> Result<()> {
    let (setup, boards) = (Setup::new(context, &mut output.warnings)?, Placed::all_of(&job.panel));
    let record =
        context.previous.as_ref().map(|previous| earlier(previous, &boards, &setup.settings, &mut output.warnings));
    // A jig's boards are ordered anew, so only its pins are kept.
    let (old, old_jig) = match record.transpose()?.flatten() {
        Some(old) if old.kind == FixtureKind::Jig => (None, Some(old)),
        old => (old, None),
    };
    let make = || -> Result<Plan> {
        let mut plan = setup.plan(&boards, old.as_ref(), &mut output.warnings)?;
        if setup.settings.is_jig() {
            jig::run((job, context), &mut plan, &setup, old_jig.as_ref(), output)?;
        }
        if !plan.fixture.sockets.is_empty() && !plan.fixture.nets.is_empty() && !setup.settings.is_jig() {
            write_hardware(job, &plan, &setup, output);
        }
        write_gencad(job, &boards, &plan, output);
        output.fixtures.clone_from(&plan.intents);
        Ok(plan)
    };
    let (plan, bare) = rayon::join(make, || fixture::bare_board(&boards, setup.settings.adjacency.0));
    let (plan, settings) = (plan?, &setup.settings);
    let fixture = &plan.fixture;
    output.add("test/probes.csv", lists::probes(fixture));
    output.add("test/unprobed.csv", lists::unprobed(&plan));
    output.add(RECORD, record::write(fixture)?);
    if fixture.nets.is_empty() {
        output.warnings.note("no-nets", "the design has no nets, so there is nothing to probe");
        return Ok(());
    }
    output.add("test/program.csv", program::table(&plan.program));
    output.add("test/coverage.csv", program::coverage(&plan.program));
    output.add("test/test-points.csv", program::test_points(&plan.program));
    output.add("test/flying-probe.csv", lists::flying_probe(&plan));
    output.add("test/bare-board-points.csv", lists::end_points(&bare));
    output.add("test/bare-board-adjacent.csv", lists::adjacent_nets(&bare));
    let (probes, reached, nets) = (fixture.probes().count(), plan.nets_reached(), fixture.nets.len());
    let line = format!(
        "{} {} {reached} of {} (upper bound {}); {} marginal",
        counted(probes, "probe"),
        if probes == 1 { "reaches" } else { "reach" },
        counted(nets, "net"),
        plan.bound,
        plan.marginal()
    );
    output.summary.push(("test", line));
    let (steps, parts) = (counted(plan.program.steps.len(), "step"), &plan.program.coverage);
    let tested = parts.iter().filter(|part| part.presence).count();
    let are = if parts.len() == 1 { "is" } else { "are" };
    output.summary.push(("program", format!("{steps}; {tested} of {} {are} tested", counted(parts.len(), "part"))));
    if let Some(rework) = &plan.rework {
        write_rework(rework, fixture, settings, output);
    }
    shown::add(&plan, &mut output.extras);
    write_reports(job, context, &plan, &setup, output)
}

/// A board's fixture as test data of the design, for a format that can carry it.
pub fn planned(finished: &Finished, context: &Context, warnings: &mut Warnings) -> Result<TestIntent> {
    let mut plan = Setup::new(context, warnings)?.plan(&[Placed::alone(finished)], None, &mut Warnings::default())?;
    Ok(plan.intents.pop_first().map(|(_, intent)| intent).unwrap_or_default())
}

/// A piece of rework, and where it is.
pub type Misfit = (String, Option<(Side, Point)>);

/// What must be done to the fixture of `old` for it to fit `new`; nothing if it fits as it is.
pub fn misfits(old: &Panel, new: &Panel, context: &Context) -> Result<Vec<Misfit>> {
    let quiet = &mut Warnings::default();
    let mut setup = Setup::new(context, quiet)?;
    // The settings may name a pad or net that only one of the two revisions has.
    setup.settings.lenient = true;
    let (before, boards) = (setup.plan(&Placed::all_of(old), None, quiet)?.fixture, Placed::all_of(new));
    let Ok(before) = fixture::fitted_onto(&before, &boards) else {
        return Ok(vec![("the boards have too little in common to share a fixture".to_owned(), None)]);
    };
    let Plan { fixture, rework, .. } = setup.plan(&boards, Some(&before), quiet)?;
    let jobs = rework.into_iter().flat_map(|rework| rework.probe_jobs(&fixture).into_iter().chain(rework.mechanics));
    Ok(jobs.map(|job| (job.text, Some((job.side, job.at)))).collect())
}

/// The record is no input of the package, as the usual rebuild replaces it.
fn earlier(
    previous: &Previous,
    boards: &[Placed<'_>],
    settings: &Settings,
    warnings: &mut Warnings,
) -> Result<Option<Fixture>> {
    let path = previous.folder.join(RECORD);
    if !previous.folder.join("test").exists() && previous.manifest.is_some() {
        warnings.add("no-earlier-fixture", "the earlier package has no test folder, so the fixture is planned afresh");
        return Ok(None);
    }
    let Some(text) = previous.text(RECORD)? else {
        let help = "--previous names the folder of an earlier package, which holds test/fixture.json";
        return Err(Error::new("the record of the earlier fixture is missing").in_file(&path).help(help));
    };
    let old = record::read(&text).and_then(|old| fixture::fitted_onto(&old, boards));
    let old = old.map_err(|error| error.in_file(&path))?;
    match (old.kind == FixtureKind::Jig, settings.is_jig()) {
        (true, false) => {
            let help = "add --jig to keep its pins, or leave out --previous";
            Err(Error::new("the earlier package has a jig, and this build makes plates").in_file(&path).help(help))
        }
        (false, true) => {
            warnings.add("no-earlier-fixture", "the earlier package has no jig, so this one is planned afresh");
            Ok(None)
        }
        _ => Ok(Some(old)),
    }
}

/// Of the thickest board.
fn thickness(job: &Job) -> Nm {
    job.panel.designs().filter_map(|(_, design)| design.board.stackup.thickness).max().unwrap_or(USUAL_THICKNESS)
}

fn write_hardware(job: &Job, plan: &Plan, Setup { settings, catalogue }: &Setup, output: &mut Output) {
    let (fixture, outline) = (&plan.fixture, job.panel.outline());
    for plate in Plate::ALL {
        let (view, bores) = (PlateView::new(fixture, plate, settings.mirror.contains(&plate)), fixture.bores(plate));
        if let Some(drill) = excellon::write_plate(&view, &bores) {
            output.add(format!("test/{}.drl", view.file_stem()), drill);
            output.add(format!("test/{}.dxf", view.file_stem()), dxf::write_plate(&view, &outline));
        }
        if let Some(rework) = &plan.rework {
            let drilled: foldhash::HashSet<_> = rework.before.bores(plate).into_iter().collect();
            let new: Vec<_> = bores.into_iter().filter(|bore| !drilled.contains(bore)).collect();
            if let Some(drill) = excellon::write_plate(&view, &new) {
                output.add(format!("test/rework-{}.drl", view.file_stem()), drill);
            }
        }
    }
    output.add("test/probe-map.pdf", pdf::probe_map(&job.title.name, fixture, &outline, settings));
    output.add("test/purchase-list.csv", lists::purchases(fixture, settings, catalogue));
    output.add(
        "test/section.pdf",
        pdf::section_drawing(&job.title.name, &Section::of(fixture, catalogue, thickness(job))),
    );
}

/// GenCAD knows no panels, so each design is written once, where its first copy lies.
fn write_gencad(job: &Job, boards: &[Placed<'_>], plan: &Plan, output: &mut Output) {
    let firsts =
        plan.intents.iter().filter_map(|(id, intent)| Some((boards.iter().find(|placed| placed.id == *id)?, intent)));
    let designs: Vec<_> = firsts.filter(|(placed, _)| !placed.board.nets.is_empty()).collect();
    for (number, (placed, intent)) in (1..).zip(&designs) {
        let suffix = if designs.len() > 1 { format!("-{number}") } else { String::new() };
        let bytes = gencad::write_fixture(
            placed.board,
            job.title.revision.as_deref(),
            intent,
            &placed.at,
            &mut output.warnings,
        );
        output.add(format!("test/{}{suffix}.cad", job.stem), bytes);
    }
}

fn write_rework(rework: &Rework, fixture: &Fixture, settings: &Settings, output: &mut Output) {
    output.add("test/rework.csv", lists::rework(rework, fixture));
    output.add("test/rework-wires.csv", lists::rework_wires(rework, fixture, settings));
    let counts = [Action::Keep, Action::Rewire, Action::Add, Action::Remove]
        .map(|action| format!("{action} {}", rework.count(action)));
    output.summary.push(("rework", format!("{}; see test/{}", counts.join(", "), reports::REWORK)));
    if !rework.lost.is_empty() {
        let (count, nets) = (counted(rework.lost.len(), "net"), some_of(&rework.lost));
        output.warnings.push(
            Diagnostic::warning(
                "fixture-loss",
                format_args!("the kept fixture misses {count} that a new one would reach: {nets}"),
            )
            .of_nets(&rework.lost),
        );
    }
    if !rework.rebuild.is_empty() {
        output
            .warnings
            .add("new-fixture", format_args!("a new fixture is the better choice: {}", rework.rebuild.join("; ")));
    }
}

/// Comes last, so that a user's report cannot take the name of another file.
fn write_reports(
    job: &Job,
    context: &Context,
    plan: &Plan,
    Setup { settings, catalogue }: &Setup,
    output: &mut Output,
) -> Result<()> {
    let data = reports::data(&job.title, plan, settings, catalogue);
    let wanted = |name: &str| match name {
        reports::REWORK => plan.rework.is_some(),
        _ => !settings.is_jig() || !reports::OF_PLATES.contains(&name),
    };
    for (name, source) in
        reports::BUILT_IN.into_iter().filter(|(name, _)| wanted(name) && !settings.reports.contains_key(*name))
    {
        output.add(format!("test/{name}"), Template::new(name, source).render_lines(&data)?);
    }
    for (name, template) in settings.reports.iter().filter(|(name, _)| wanted(name)) {
        let path = format!("test/{name}");
        if safe_name(name) != *name || output.files.iter().any(|file| file.path.eq_ignore_ascii_case(&path)) {
            return Err(Error::new(format_args!("fixture.reports: \"{name}\" cannot be the name of a report"))
                .help("use letters, digits, `-`, `_` and `.`, and a name that no other file in test/ has"));
        }
        output.add(path, Template::new(context.path(template), &context.text(template)?).render_lines(&data)?);
    }
    Ok(())
}
