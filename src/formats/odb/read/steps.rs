//! Which step is the product, and where the others lie in it.

use super::files::{Files, folder_name};
use super::matrix::Matrix;
use super::syntax::{self, Block};
use crate::board::builder::limits::{Excess, MAX_BOARDS, MAX_COPIES};
use crate::diagnostics::{Error, Result, Warnings, some_of};
use crate::formats::common::cycle::find_cycle;
use crate::formats::odb::orientation;
use crate::geometry::{Angle, Point, Transform};

/// What a `stephdr` says.
pub struct Step {
    pub name: String,
    /// The point by which it is placed.
    datum: Point,
    /// The zero that the designer sees.
    pub origin: Point,
    grids: Vec<Grid>,
}

struct Grid {
    /// By its place in the matrix.
    child: usize,
    first: Transform,
    pitch: Point,
    counts: [usize; 2],
    /// Mirrored without being turned over, or the reverse.
    is_mirror_image: bool,
    line: usize,
}

pub struct Steps {
    pub all: Vec<Step>,
    /// The product first, then what it holds.
    pub used: Vec<usize>,
}

impl Steps {
    pub fn read(files: &Files, matrix: &Matrix, wanted: Option<&str>, warnings: &mut Warnings) -> Result<Self> {
        if let Some((_, line)) = matrix.steps.get(MAX_BOARDS) {
            return Err(Error::new(format_args!("this step {}", Excess::Boards)).at_line(*line));
        }
        let mut all = Vec::new();
        for (name, line) in &matrix.steps {
            let read = files.read(&header(name), |text, unit| Step::parse(name, &Block::parse(text)?, unit, matrix))?;
            let missing = || Error::new(format_args!("the job lacks {}", header(name))).help(syntax::CUT_SHORT);
            all.push(read.ok_or_else(|| missing().at_line(*line))?);
        }
        let children: Vec<Vec<usize>> =
            all.iter().map(|step| step.grids.iter().map(|grid| grid.child).collect()).collect();
        if let Some(cycle) = find_cycle(&children) {
            let names: Vec<&str> = cycle.iter().map(|&step| all[step].name.as_str()).collect();
            let grid = all[cycle[0]].grids.iter().find(|grid| grid.child == cycle[1]);
            return Err(Error::new(format_args!("the steps make a cycle: {}", names.join(" holds ")))
                .in_file(&files.path(&header(names[0])))
                .at_line(grid.map_or(1, |grid| grid.line))
                .help("a step cannot contain itself"));
        }
        let mut used = vec![product(files, &all, wanted, warnings)?];
        for next in 0.. {
            let Some(&step) = used.get(next) else { break };
            for &child in &children[step] {
                if !used.contains(&child) {
                    used.push(child);
                }
            }
        }
        Ok(Self { all, used })
    }

    /// Each copy in a step: the place of its own step among the used ones, and where it lies.
    pub fn copies(&self, step: &Step, files: &Files) -> Result<Vec<(usize, Transform)>> {
        let mut copies = Vec::new();
        for grid in &step.grids {
            let ([columns, rows], child) = (grid.counts, &self.all[grid.child]);
            let refusal = |error: Error| error.in_file(&files.path(&header(&step.name))).at_line(grid.line);
            if grid.is_mirror_image {
                let error = Error::new("this step is mirrored, which makes another board of it");
                let advice = format!(
                    "a board is turned over by FLIP alone; step = \"{}\" under [input] builds it by itself",
                    child.name
                );
                return Err(refusal(error.help(advice)));
            }
            if !(1..=MAX_COPIES - copies.len()).contains(&columns.saturating_mul(rows)) {
                let cause = format!("this asks for {columns} by {rows} copies; a step holds 1 to {MAX_COPIES}");
                return Err(refusal(Error::new(cause)));
            }
            let number = self.used.iter().position(|&used| used == grid.child).unwrap_or(0);
            for cell in 0..columns * rows {
                let shift = Point::new((cell % columns) as i64 * grid.pitch.x, (cell / columns) as i64 * grid.pitch.y);
                copies
                    .push((number, Transform::moving(-child.datum).then(&grid.first).then(&Transform::moving(shift))));
            }
        }
        Ok(copies)
    }
}

fn header(step: &str) -> String {
    format!("steps/{step}/stephdr")
}

impl Step {
    fn parse(name: &str, header: &Block, unit: f64, matrix: &Matrix) -> Result<Self> {
        let point = |block: &Block, keys: [&str; 2]| {
            let [x, y] = keys.map(|key| block.value(key).map_or(Ok(0), |value| value.length(0, key, unit)));
            Ok::<_, Error>(Point::new(x?, y?))
        };
        let grid = |block: &Block| {
            let named = block.require("NAME")?;
            let name = folder_name(block.text("NAME")).map_err(|error| error.at_line(named.line))?;
            let child = matrix.steps.iter().position(|(own, _)| *own == name);
            let angle = block.value("ANGLE").map_or(Ok(Angle::ZERO), |angle| angle.angle(0))?;
            let [columns, rows] =
                ["NX", "NY"].map(|key| block.value(key).map_or(Ok(1), |own| syntax::count(&own, 0, key)));
            let [mirrors, flips] = ["MIRROR", "FLIP"].map(|key| {
                block.value(key).map_or(Ok(false), |own| own.choice(0, key, &[("YES", true), ("NO", false)]))
            });
            Ok(Grid {
                child: child.ok_or_else(|| named.error(format_args!("the matrix has no step {name}")))?,
                first: orientation::placed(point(block, ["X", "Y"])?, angle, flips?),
                pitch: point(block, ["DX", "DY"])?,
                counts: [columns?, rows?],
                is_mirror_image: mirrors?,
                line: block.line,
            })
        };
        Ok(Self {
            name: name.to_owned(),
            datum: point(header, ["X_DATUM", "Y_DATUM"])?,
            origin: point(header, ["X_ORIGIN", "Y_ORIGIN"])?,
            grids: header.all("STEP-REPEAT").map(grid).collect::<Result<_>>()?,
        })
    }
}

/// Of the steps that no other holds, the one with an outline; of several, the panel, and then the one with nets.
fn product(files: &Files, all: &[Step], wanted: Option<&str>, warnings: &mut Warnings) -> Result<usize> {
    let names = |steps: &[usize]| steps.iter().map(|&step| all[step].name.as_str()).collect::<Vec<_>>();
    if let Some(wanted) = wanted {
        return all.iter().position(|step| step.name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
            let names: Vec<&str> = all.iter().map(|step| step.name.as_str()).collect();
            Error::new(format_args!("the setting input.step names \"{wanted}\", which is no step of this job"))
                .help(format_args!("its steps are {}", names.join(", ")))
        });
    }
    let is_held = |step: &usize| all.iter().flat_map(|other| &other.grids).any(|grid| grid.child == *step);
    let (outermost, path) =
        ((0..all.len()).filter(|step| !is_held(step)), |step: &Step, file| format!("steps/{}/{file}", step.name));
    let merits = |step: usize| {
        let step = &all[step];
        (files.has_features(&path(step, "profile")), !step.grids.is_empty(), files.has(&path(step, "eda/data")))
    };
    let best = outermost.clone().map(merits).max();
    let (likely, others): (Vec<usize>, Vec<usize>) = outermost.partition(|&step| Some(merits(step)) == best);
    match likely[..] {
        [] => Err(Error::new("the job has no step").help("export the design with its layout")),
        [step] => {
            if !others.is_empty() {
                let (name, others) = (&all[step].name, some_of(names(&others)));
                let message =
                    format!("step {name} is built, and not {others}; input.step in fabgen.toml chooses another");
                warnings.add("step", message);
            }
            Ok(step)
        }
        [first, ..] => Err(Error::new(format_args!("any of these steps may be meant: {}", names(&likely).join(", ")))
            .help(format_args!("choose one under [input] in fabgen.toml, as in step = \"{}\"", all[first].name))),
    }
}
