//! The fixture as `report.html` shows it.

use foldhash::HashMap;

use crate::board::Side;
use crate::fixture::{HeightSource, Job, PartCoverage, Plan};
use crate::geometry::{MM, Mm};
use crate::outputs::fixture::program::{expected, limits};
use crate::report::{Extras, Mark, Overlay, Row, Tab, Table, Target, Tone};

/// The share of a part's properties that must be tested for it to count as covered.
const WELL_COVERED: f64 = 0.7;

pub fn add(plan: &Plan, extras: &mut Extras) {
    let (probed, missed, covered, held) =
        (probe_marks(plan), missed_marks(plan), coverage_marks(plan), mechanics_marks(plan));
    extras.tabs.extend([
        Tab::from(probes(plan)).showing(&probed),
        Tab::from(unprobed(plan)).showing(&missed),
        Tab::from(program(plan)).showing(&probed),
        Tab::from(coverage(plan)).showing(&covered),
        Tab::from(assumptions(plan)).showing(&held),
        Tab::from(rework(plan)).showing(&probed).showing(&held),
    ]);
    extras.overlays.extend([probed, missed, covered, held]);
}

fn probe_marks(plan: &Plan) -> Overlay {
    let marks = plan.fixture.probes().map(|(socket, probe)| {
        let tone = if probe.doubts.is_empty() { Tone::Good } else { Tone::Doubtful };
        Mark::circle(socket.at, socket.hole, tone).labelled(&socket.name).on_side(socket.side)
    });
    Overlay::new("Probes", &[(Tone::Good, "probe"), (Tone::Doubtful, "marginal probe")], marks)
}

fn missed_marks(plan: &Plan) -> Overlay {
    let marks = plan.unprobed.iter().filter_map(|net| {
        let (side, at) = net.place?;
        Some(Mark::cross(at, Tone::Bad).labelled(&net.net).on_side(side))
    });
    Overlay::new("Nets without a probe", &[(Tone::Bad, "net without a probe")], marks)
}

fn coverage_marks(plan: &Plan) -> Overlay {
    let marks = plan.program.coverage.iter().map(|part| {
        let score = part.part_score();
        let tone = match score {
            WELL_COVERED.. => Tone::Good,
            0.0 => Tone::Bad,
            _ => Tone::Doubtful,
        };
        Mark::circle(part.at, MM, tone).labelled(format!("{} {}", part.reference, percent(score))).on_side(part.side)
    });
    let key = [(Tone::Good, "tested"), (Tone::Doubtful, "partly tested"), (Tone::Bad, "not tested")];
    Overlay::new("Test coverage", &key, marks)
}

fn mechanics_marks(plan: &Plan) -> Overlay {
    let (fixture, mut marks) = (&plan.fixture, Vec::new());
    for pin in fixture.tooling.iter().filter(|pin| pin.in_use) {
        let mark = |side| Mark::circle(pin.at, pin.diameter, Tone::Plain).labelled("tooling pin").on_side(side);
        marks.extend(Side::BOTH.map(mark));
    }
    for prop in fixture.props.iter().filter(|prop| prop.in_use) {
        marks.push(Mark::circle(prop.at, prop.diameter, Tone::Plain).labelled(prop.name()).on_side(prop.side));
    }
    Overlay::new("Fixture mechanics", &[(Tone::Plain, "what holds the board")], marks)
}

fn probes(plan: &Plan) -> Table {
    let rows = plan.fixture.probes().map(|(socket, probe)| {
        let cells = [
            socket.name.clone(),
            probe.net.clone(),
            probe.target.clone(),
            socket.side.to_string(),
            probe.doubts.join("; "),
            format!("{} mil, {}, {} oz", socket.class_mil, probe.tip, probe.force_oz),
            probe.tester_pin.clone().unwrap_or_default(),
        ];
        Row::new(cells).leading_to(Target::at(socket.side, socket.at).lighting(&probe.net))
    });
    Table::new("Probes", &["Probe", "Net", "Pad", "Side", "Marginal", "Type", "Tester pin"], rows)
}

fn unprobed(plan: &Plan) -> Table {
    let rows = plan.unprobed.iter().map(|net| {
        let target = net.place.map(|(side, at)| Target::at(side, at)).unwrap_or_default();
        Row::new([net.net.clone(), net.reason.clone(), net.remedy.clone()]).leading_to(target.lighting(&net.net))
    });
    Table::new("Nets without a probe", &["Net", "Reason", "Remedy"], rows)
}

fn to_part(part: &PartCoverage) -> Target {
    Target::at(part.side, part.at).marking(&part.reference)
}

fn program(plan: &Plan) -> Table {
    let parts: HashMap<&str, &PartCoverage> = plan.program.coverage.iter().map(|own| (&*own.reference, own)).collect();
    let rows = (1..).zip(&plan.program.steps).map(|(number, step): (usize, _)| {
        let cells = [
            number.to_string(),
            step.reference.clone(),
            step.kind.to_string(),
            expected(step),
            limits(step),
            step.source.clone(),
            step.measure.clone().unwrap_or("all others".to_owned()),
            step.guards.join(", "),
        ];
        let target = parts.get(&*step.reference).map(|part| to_part(part)).unwrap_or_default();
        Row::new(cells).leading_to(target.lighting(&step.source))
    });
    Table::new("Test program", &["Step", "Part", "Kind", "Expected", "Limits", "Source", "Measure", "Guards"], rows)
}

fn percent(share: f64) -> String {
    format!("{:.0} %", 100.0 * share)
}

fn coverage(plan: &Plan) -> Table {
    let answer = |is_tested: bool| if is_tested { "yes" } else { "no" }.to_owned();
    let rows = plan.program.coverage.iter().map(|part| {
        let cells = [
            part.reference.clone(),
            part.method.clone(),
            format!("{} of {}", part.pins_reached, part.pins),
            answer(part.presence),
            answer(part.correctness),
            part.orientation.map(answer).unwrap_or_default(),
            answer(part.live),
            percent(part.shorts),
            percent(part.opens),
        ];
        Row::new(cells).leading_to(to_part(part))
    });
    let headings = ["Part", "Test", "Pins reached", "Present", "Right part", "Right way", "Works", "Shorts", "Opens"];
    Table::new("Test coverage", &headings, rows)
}

fn assumptions(plan: &Plan) -> Table {
    let heights = plan.assumptions.heights.iter().filter(|(_, assumed)| assumed.source != HeightSource::Unknown);
    let heights = heights
        .map(|(package, assumed)| format!("{package} is {} mm high: {}", Mm(assumed.height), assumed.parts.join(" ")));
    let notes = plan.assumptions.notes.iter().cloned().chain(heights);
    Table::new("Fixture assumptions", &["Assumption"], notes.map(|note| Row::new([note])))
}

fn rework(plan: &Plan) -> Table {
    let row = |job: &Job| Row::new([job.text.clone()]).leading_to(Target::at(job.side, job.at));
    let mut rows = Vec::new();
    if let Some(rework) = &plan.rework {
        let probes = rework.probe_jobs(&plan.fixture);
        rows.extend(probes.iter().chain(&rework.mechanics).chain(&rework.for_designer).map(row));
    }
    Table::new("Fixture rework", &["To do"], rows)
}
