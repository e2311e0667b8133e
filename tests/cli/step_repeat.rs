//! The six panels of IPC-2581's section 8.2.3.7 around the example board: each copy is the single board, placed.

use crate::harness::{Sandbox, example, operations};

/// The step, the first place and the pitch in millimetres, the counts, the quarter turns, and whether it is mirrored.
type Repeat = (&'static str, [i64; 2], [i64; 2], [i64; 2], i64, bool);

const MM: i64 = 1_000_000;

fn step(name: &str, repeats: &[Repeat]) -> String {
    let repeat = |(step, [x, y], [dx, dy], [nx, ny], turns, mirror): &Repeat| {
        let angle = 90 * turns;
        format!(
            r#"<StepRepeat stepRef="{step}" x="{x}" y="{y}" nx="{nx}" ny="{ny}" dx="{dx}" dy="{dy}" angle="{angle}" mirror="{mirror}"/>"#
        )
    };
    format!(r#"<Step name="{name}"><Datum x="0" y="0"/>{}</Step>"#, repeats.iter().map(repeat).collect::<String>())
}

/// Where a repeat puts a point: turned, then mirrored, then moved.
fn placed(&(_, [x, y], [dx, dy], [nx, ny], turns, mirror): &Repeat, point: (i64, i64)) -> Vec<(i64, i64)> {
    let (px, py) = (0..turns).fold(point, |(x, y), _| (-y, x));
    let px = if mirror { -px } else { px };
    (0..nx).flat_map(|i| (0..ny).map(move |j| (px + (x + i * dx) * MM, py + (y + j * dy) * MM))).collect()
}

fn build(steps: &str) -> Sandbox {
    let design = example("sensor.xml");
    let board = &design[design.find("<Step ").unwrap()..design.find("</CadData>").unwrap()];
    let second = if steps.contains("second") { board.replace("\"sensor\"", "\"second\"") } else { String::new() };
    let design = design.replace("</CadData>", &format!("{second}{steps}</CadData>")).replacen(
        r#"<StepRef name="sensor"/>"#,
        "",
        2,
    );
    let sandbox = Sandbox::with("board.xml", design);
    sandbox.write("fabgen.toml", "name = 'x'");
    sandbox.run("build board.xml -o out --only fab,assembly").exits(0);
    sandbox
}

/// Every coordinate of a file. Where a region's cut-ins meet it depends on its turn, so planes give their arcs' centres.
fn points(sandbox: &Sandbox, file: &str) -> Vec<(i64, i64)> {
    let text = sandbox.read(&format!("out/fab/x-{file}"));
    let all = operations(&text.replace("G85", "\n"));
    let centre = |pair: &[(i64, i64, String)]| {
        let (i, j) = pair[1].2.strip_prefix('I')?.strip_suffix("D01*")?.split_once('J')?;
        Some((pair[0].0 + i.parse::<i64>().ok()?, pair[0].1 + j.parse::<i64>().ok()?))
    };
    let mut points: Vec<_> = if text.contains(",Inr") {
        all.windows(2).filter_map(centre).collect()
    } else {
        all.iter().map(|at| (at.0, at.1)).collect()
    };
    points.sort();
    points.dedup();
    points
}

fn holds(repeats: &[Repeat], panel: &Sandbox) {
    let single = build("");
    let files =
        ["copper-1.gbr", "copper-2.gbr", "mask-top.gbr", "paste-top.gbr", "legend-top.gbr", "PTH.drl", "NPTH.drl"];
    let opposite = |file: &str| file.replace("top", "bottom").replace("-1", "-4").replace("-2", "-3");
    for (file, other) in
        files.into_iter().flat_map(|file| [(file.to_owned(), opposite(file)), (opposite(file), file.to_owned())])
    {
        let copies = |repeat: &Repeat| -> Vec<_> {
            points(&single, if repeat.5 { &other } else { &file })
                .into_iter()
                .flat_map(|point| placed(repeat, point))
                .collect()
        };
        let (expected, found) = (repeats.iter().flat_map(copies).collect::<Vec<_>>(), points(panel, &file));
        let has =
            |all: &[(i64, i64)], (x, y): (i64, i64)| all.iter().any(|at| (at.0 - x).abs() + (at.1 - y).abs() < 1_000);
        assert!(
            !found.is_empty()
                && expected.iter().all(|&at| has(&found, at))
                && found.iter().all(|&at| has(&expected, at)),
            "{file}"
        );
    }
    let count: i64 = repeats.iter().map(|repeat| repeat.3[0] * repeat.3[1]).sum();
    assert_eq!(
        panel.rows("out/assembly/placement.csv").len(),
        count as usize * single.rows("out/assembly/placement.csv").len()
    );
}

fn case(repeats: &[Repeat]) {
    holds(repeats, &build(&step("panel", repeats)));
}

#[test]
fn one_board() {
    case(&[("sensor", [10, 20], [0, 0], [1, 1], 0, false)]);
}

#[test]
fn a_grid() {
    case(&[("sensor", [10, 20], [55, 40], [2, 2], 0, false)]);
}

#[test]
fn a_grid_beside_a_turned_column() {
    case(&[("sensor", [0, 0], [55, 40], [2, 4], 0, false), ("sensor", [150, 0], [0, 55], [1, 2], 1, false)]);
}

#[test]
fn two_grids_half_a_turn_apart_one_stepping_backwards() {
    case(&[("sensor", [0, 0], [55, 40], [2, 2], 0, false), ("sensor", [220, 80], [-55, -40], [2, 2], 2, false)]);
}

#[test]
fn a_board_and_its_mirror_image() {
    case(&[("sensor", [0, 0], [0, 0], [1, 1], 0, false), ("sensor", [60, 0], [0, 0], [1, 1], 1, true)]);
}

#[test]
fn several_designs() {
    case(&[("sensor", [0, 0], [0, 40], [1, 3], 0, false), ("second", [100, 0], [0, 55], [1, 2], 1, false)]);
}

#[test]
fn nested_repeats_compose() {
    let steps = step("pair", &[("sensor", [0, 0], [55, 0], [2, 1], 0, false)])
        + &step("panel", &[("pair", [40, 0], [40, 0], [2, 1], 1, false)]);
    holds(&[("sensor", [40, 0], [40, 55], [2, 2], 1, false)], &build(&steps));
}
