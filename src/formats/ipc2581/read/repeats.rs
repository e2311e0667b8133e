//! `StepRepeat`: which step is the product, and where the others lie in it.

use super::values::Unit;
use crate::board::builder::limits::MAX_COPIES;
use crate::board::{Board, BoardId, Function, Repeat, Table};
use crate::diagnostics::{Error, Result, Warnings, some_of};
use crate::formats::common::cycle::find_cycle;
use crate::formats::common::xml::Element;
use crate::formats::options::{ReadOptions, RepeatCount};
use crate::geometry::{Bounds, Point, Transform, UM};

pub struct Step {
    pub board: Board,
    pub datum: Point,
    pub repeats: Vec<StepRepeat>,
    pub names_stackup: bool,
}

pub struct StepRepeat {
    step: String,
    first: Transform,
    pitch: Point,
    counts: [usize; 2],
    line: usize,
}

impl StepRepeat {
    pub fn read(element: Element<'_>, unit: Unit) -> Result<Self> {
        Ok(Self {
            step: element.require("stepRef")?.to_owned(),
            first: Transform::turn_then_mirror(
                unit.xy(element)?,
                element.angle("angle", 0.0)?,
                element.flag("mirror")?,
            ),
            pitch: Point::new(unit.optional(element, "dx")?.unwrap_or(0), unit.optional(element, "dy")?.unwrap_or(0)),
            counts: [element.count("nx", 1, MAX_COPIES)?, element.count("ny", 1, MAX_COPIES)?],
            line: element.line(),
        })
    }

    fn grid(&self, reading: RepeatCount) -> [usize; 2] {
        self.counts.map(|count| count + usize::from(reading == RepeatCount::Steps))
    }

    /// The child turns about its datum, which lands on the grid point.
    fn copy(&self, [column, row]: [usize; 2], datum: Point) -> Transform {
        let step = Point::new(column as i64 * self.pitch.x, row as i64 * self.pitch.y);
        Transform::moving(-datum).then(&self.first).then(&Transform::moving(step))
    }
}

/// `old_revision` says that the file claims revision A or B, whose text counts steps where later ones count copies.
pub fn link(
    mut steps: Vec<Step>,
    preferred: Option<&str>,
    old_revision: bool,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<(Table<Board>, BoardId)> {
    let find = |name: &str| steps.iter().position(|step| step.board.name == name);
    let mut children: Vec<Vec<usize>> = Vec::new();
    for step in &steps {
        let child = |repeat: &StepRepeat| {
            let cause = format!("<StepRepeat> refers to the step \"{}\", which is not defined", repeat.step);
            find(&repeat.step).ok_or_else(|| Error::new(cause).at_line(repeat.line))
        };
        children.push(step.repeats.iter().map(child).collect::<Result<_>>()?);
    }
    refuse_cycles(&steps, &children)?;
    let root = root(&steps, &children, preferred.and_then(find), options, warnings)?;
    let reading = options.repeat_count.unwrap_or_else(|| guess_reading(&steps, &children, old_revision, warnings));
    inherit_stackup(&mut steps, &children, root);
    let datums: Vec<Point> = steps.iter().map(|step| step.datum).collect();
    let mut boards = Table::default();
    for (Step { mut board, repeats, .. }, children) in steps.into_iter().zip(children) {
        for (repeat, child) in repeats.iter().zip(children) {
            let [columns, rows] = repeat.grid(reading);
            if columns * rows == 0 || board.repeats.len() + columns * rows > MAX_COPIES {
                let cause = format!("<StepRepeat> asks for {columns} by {rows} copies; a step holds 1 to {MAX_COPIES}");
                return Err(Error::new(cause).at_line(repeat.line));
            }
            let cells = (0..rows).flat_map(|row| (0..columns).map(move |column| [column, row]));
            let copy = |cell| Repeat { board: BoardId::new(child), at: repeat.copy(cell, datums[child]) };
            board.repeats.extend(cells.map(copy));
        }
        boards.add(board);
    }
    Ok((boards, BoardId::new(root)))
}

/// A panel that names no stack-up has that of the first board in it which does, and so its copper layers.
fn inherit_stackup(steps: &mut [Step], children: &[Vec<usize>], root: usize) {
    let Some(named) = first_to_name_stackup(steps, children, root) else { return };
    let stackup = steps[named].board.stackup.clone();
    let layers = steps[named].board.layers.values();
    let functions: Vec<(String, Function)> = layers.map(|layer| (layer.name.clone(), layer.function.clone())).collect();
    for panel in steps.iter_mut().filter(|step| !step.names_stackup && !step.repeats.is_empty()) {
        panel.board.stackup = stackup.clone();
        for (layer, (name, function)) in panel.board.layers.values_mut().zip(&functions) {
            if layer.name == *name && (layer.function.is_copper() || function.is_copper()) {
                layer.function = function.clone();
            }
        }
    }
}

fn first_to_name_stackup(steps: &[Step], children: &[Vec<usize>], root: usize) -> Option<usize> {
    let (mut waiting, mut seen) = (vec![root], vec![false; steps.len()]);
    while let Some(step) = waiting.pop() {
        if steps[step].names_stackup {
            return Some(step);
        }
        if !std::mem::replace(&mut seen[step], true) {
            waiting.extend(children[step].iter().rev());
        }
    }
    None
}

fn refuse_cycles(steps: &[Step], children: &[Vec<usize>]) -> Result<()> {
    let Some(cycle) = find_cycle(children) else { return Ok(()) };
    let names: Vec<&str> = cycle.iter().map(|&step| steps[step].board.name.as_str()).collect();
    let repeat = children[cycle[0]].iter().position(|&child| child == cycle[1]).unwrap_or(0);
    Err(Error::new(format_args!("<StepRepeat> makes a cycle: {}", names.join(" holds ")))
        .at_line(steps[cycle[0]].repeats[repeat].line)
        .help("a step cannot contain itself; correct the stepRef"))
}

fn root(
    steps: &[Step],
    children: &[Vec<usize>],
    preferred: Option<usize>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<usize> {
    let name = |step: usize| steps[step].board.name.as_str();
    if let Some(wanted) = &options.step {
        return (0..steps.len()).find(|&step| name(step) == wanted).ok_or_else(|| {
            Error::new(format_args!("the setting input.step names \"{wanted}\", which is no step of this file"))
                .help(format_args!("its steps are {}", some_of((0..steps.len()).map(name))))
        });
    }
    let outermost: Vec<usize> =
        (0..steps.len()).filter(|step| !children.iter().flatten().any(|child| child == step)).collect();
    let rank = |&step: &usize| (Some(step) != preferred, children[step].is_empty());
    let root = outermost.iter().copied().min_by_key(rank).ok_or_else(|| {
        Error::new("the file holds no board: it has neither a <Step> nor a <Bom>")
            .help("export the design with its layout")
    })?;
    if outermost.len() > 1 {
        let others = some_of(outermost.iter().filter(|&&step| step != root).map(|&step| name(step)));
        warnings.add(
            "step",
            format_args!("step {} is built, and not {others}; input.step in fabgen.toml chooses another", name(root)),
        );
    }
    Ok(root)
}

/// Revision B's text makes `nx` the number of steps, one less than the copies; real files mostly count copies.
fn guess_reading(steps: &[Step], children: &[Vec<usize>], old_revision: bool, warnings: &mut Warnings) -> RepeatCount {
    let repeats = || {
        (0..steps.len()).flat_map(|step| steps[step].repeats.iter().zip(&children[step]).map(move |pair| (step, pair)))
    };
    if repeats().any(|(_, (repeat, _))| repeat.counts.contains(&0)) {
        return RepeatCount::Steps;
    }
    if !old_revision || repeats().next().is_none() {
        return RepeatCount::Copies;
    }
    let boxes: Vec<Bounds> = steps.iter().map(|step| step.board.bounds()).collect();
    let room_for_more = repeats().all(|(parent, (repeat, &child))| {
        let [columns, rows] = repeat.grid(RepeatCount::Steps);
        let (own, ends) = (boxes[child], [[0, 0], repeat.counts].map(|cell| repeat.copy(cell, steps[child].datum)));
        let all = Bounds::around(ends.iter().flat_map(|at| own.corners().map(|corner| at.apply(corner))));
        let inside =
            steps[parent].board.profile.is_empty() || own.is_empty() || boxes[parent].grown(10 * UM).encloses(all);
        repeat.pitch.x != 0 && repeat.pitch.y != 0 && columns * rows <= MAX_COPIES && inside
    });
    if !room_for_more {
        return RepeatCount::Copies;
    }
    let message = "StepRepeat's nx and ny are read as revision B defines them, as one less than the copies; \
                   if they count the copies, set input.repeat_count = \"copies\" in fabgen.toml";
    warnings.add("step", message);
    RepeatCount::Steps
}
