//! The fixture as `report.html` shows it.

use foldhash::HashMap;

use crate::board::Side;
use crate::fixture::{HeightSource, Job, Plan};
use crate::geometry::{MM, Mm, Nm, Point};
use crate::outputs::fixture::program::{COVERAGE_COLUMNS, coverage_row, expected, limits};
use crate::report::{Extras, Mark, Overlay, Row, Table, Tone};

pub fn add(plan: &Plan, extras: &mut Extras) {
    let overlays = [("Probes", probe_marks(plan)), ("Nets without a probe", missed_marks(plan))];
    let overlays = overlays
        .into_iter()
        .chain([("Test coverage", coverage_marks(plan)), ("Fixture mechanics", mechanics_marks(plan))]);
    let overlays = overlays.filter(|(_, marks)| !marks.is_empty());
    extras.overlays.extend(overlays.map(|(name, marks)| Overlay { name: name.to_owned(), marks }));
    let tables = [probes(plan), unprobed(plan), program(plan), coverage(plan), assumptions(plan), rework(plan)];
    extras.tables.extend(tables.into_iter().filter(|table| !table.rows.is_empty()));
}

fn mark(side: Side, at: Point, diameter: Nm, label: &str, tone: Tone) -> Mark {
    Mark { side, at, diameter, label: label.to_owned(), tone, ..Mark::default() }
}

fn probe_marks(plan: &Plan) -> Vec<Mark> {
    let marks = plan.fixture.probes().map(|(socket, probe)| {
        mark(
            socket.side,
            socket.at,
            socket.hole,
            &socket.name,
            if probe.doubts.is_empty() { Tone::Good } else { Tone::Doubtful },
        )
    });
    marks.collect()
}

fn missed_marks(plan: &Plan) -> Vec<Mark> {
    plan.unprobed.iter().filter_map(|net| net.place.map(|(side, at)| mark(side, at, 0, &net.net, Tone::Bad))).collect()
}

fn coverage_marks(plan: &Plan) -> Vec<Mark> {
    let marks = plan.program.coverage.iter().map(|part| {
        let score = part.part_score();
        let tone = match score {
            0.7.. => Tone::Good,
            0.0 => Tone::Bad,
            _ => Tone::Doubtful,
        };
        mark(part.side, part.at, MM, &format!("{} {:.0} %", part.reference, 100.0 * score), tone)
    });
    marks.collect()
}

fn mechanics_marks(plan: &Plan) -> Vec<Mark> {
    let fixture = &plan.fixture;
    let pins = fixture.tooling.iter().filter(|pin| pin.in_use);
    let pins = pins.flat_map(|pin| Side::BOTH.map(|side| mark(side, pin.at, pin.diameter, "tooling pin", Tone::Plain)));
    let props = fixture
        .props
        .iter()
        .filter(|prop| prop.in_use)
        .map(|prop| mark(prop.side, prop.at, prop.diameter, prop.name(), Tone::Plain));
    pins.chain(props).collect()
}

fn probes(plan: &Plan) -> Table {
    let rows = plan.fixture.probes().map(|(socket, probe)| Row {
        cells: vec![
            socket.name.clone(),
            probe.net.clone(),
            probe.target.clone(),
            socket.side.to_string(),
            format!("{} mil, {}, {} oz", socket.class_mil, probe.tip, probe.force_oz),
            probe.tester_pin.clone().unwrap_or_default(),
            probe.doubts.join("; "),
        ],
        place: Some((socket.side, socket.at)),
        net: Some(probe.net.clone()),
    });
    Table::new("Probes", &["Probe", "Net", "Target", "Side", "Type", "Tester pin", "Marginal"], rows)
}

fn unprobed(plan: &Plan) -> Table {
    let rows = plan.unprobed.iter().map(|net| Row {
        cells: vec![net.net.clone(), net.reason.clone(), net.remedy.clone()],
        place: net.place,
        net: Some(net.net.clone()),
    });
    Table::new("Nets without a probe", &["Net", "Reason", "Remedy"], rows)
}

fn program(plan: &Plan) -> Table {
    let places: HashMap<&str, (Side, Point)> =
        plan.program.coverage.iter().map(|part| (&*part.reference, (part.side, part.at))).collect();
    let rows = (1..).zip(&plan.program.steps).map(|(number, step): (usize, _)| Row {
        cells: vec![
            number.to_string(),
            step.kind.to_string(),
            step.reference.clone(),
            step.source.clone(),
            step.measure.clone().unwrap_or("all others".to_owned()),
            step.guards.join(", "),
            expected(step),
            limits(step),
        ],
        place: places.get(&*step.reference).copied(),
        net: Some(step.source.clone()),
    });
    Table::new("Test program", &["Step", "Kind", "Part", "Source", "Measure", "Guards", "Expected", "Limits"], rows)
}

fn coverage(plan: &Plan) -> Table {
    let rows = plan.program.coverage.iter().map(|part| Row {
        cells: coverage_row(part),
        place: Some((part.side, part.at)),
        net: None,
    });
    Table::new("Test coverage", &COVERAGE_COLUMNS, rows)
}

fn assumptions(plan: &Plan) -> Table {
    let heights = plan.assumptions.heights.iter().filter(|(_, assumed)| assumed.source != HeightSource::Unknown);
    let heights = heights
        .map(|(package, assumed)| format!("{package} is {} mm high: {}", Mm(assumed.height), assumed.parts.join(" ")));
    let notes = plan.assumptions.notes.iter().cloned().chain(heights);
    Table::new("Fixture assumptions", &["Assumption"], notes.map(|note| vec![note]))
}

fn rework(plan: &Plan) -> Table {
    let row = |job: &Job| Row { cells: vec![job.text.clone()], place: Some((job.side, job.at)), net: None };
    let rows = plan.rework.iter().flat_map(|rework| {
        rework
            .probe_jobs(&plan.fixture)
            .iter()
            .chain(&rework.mechanics)
            .chain(&rework.for_designer)
            .map(row)
            .collect::<Vec<Row>>()
    });
    Table::new("Fixture rework", &["To do"], rows)
}
