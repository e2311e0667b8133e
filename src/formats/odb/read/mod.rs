//! Reads an ODB++ job into the board model.

mod artwork;
mod board;
mod bom;
mod components;
mod contour;
mod eda;
mod features;
mod files;
mod flex;
mod holes;
mod kicad;
mod legends;
mod margins;
mod marks;
mod matrix;
mod netlist;
mod outline;
mod owners;
mod pads;
mod rout;
mod stackup;
mod steps;
mod symbols;
mod syntax;
mod text;
mod tools;

pub use self::files::root_of;
pub use self::matrix::is_matrix;

use self::board::{Job, Step};
use self::files::Files;
use self::matrix::Matrix;
use self::outline::surfaces;
use self::steps::Steps;
use self::symbols::Library;
use super::record::{self, Record};
use super::{NAME, SIGNATURE};
use crate::board::{BoardId, Design, Notation, Repeat, Table};
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::common::extras::take_back;
use crate::formats::options::ReadOptions;
use crate::geometry::{Figure, Polarity, Region};
use crate::source::{Input, on_disk};

/// Tools give these to every job and step.
const MEANINGLESS_NAMES: [&str; 12] =
    ["", "odb", "odbjob", "odb++", "job", "pcb", "stp", "step", "panel", "board", "edit", "orig"];

pub fn read(input: &Input, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let files = Files::around(input)?;
    if let Some(version) = files.info.positive("ODB_VERSION_MAJOR").filter(|&version| version > 8.0) {
        warnings.add(
            "version",
            format_args!("the job is of version {version}, which fabgen does not know; it is read as 8.1"),
        );
    }
    // Once another program has saved the job, the record may be of an earlier state.
    let record = match files.info.text("SAVE_APP").starts_with(SIGNATURE) {
        true => files.read(record::PATH, |text, _| Record::parse(text))?.unwrap_or_default(),
        false => Record::default(),
    };
    let mut matrix = Matrix::parse(&input.whole_text()?, options, |layer| record.function(layer), warnings)?;
    let (steps, library) = (Steps::read(&files, &matrix, options.step.as_deref(), warnings)?, Library::new(&files));
    if let Some(&innermost) = steps.used.last() {
        legends::choose(&mut matrix, &files, &steps.all[innermost].name, warnings)?;
    }
    let mut channels: Vec<Vec<Figure>> = Vec::new();
    let (job, mut boards) = (Job { files: &files, matrix: &matrix, library: &library }, Table::default());
    let profile = |&step: &usize| {
        let name = &steps.all[step].name;
        let profile = library.reader(name, "").read(&format!("steps/{name}/profile"))?;
        Ok(surfaces(&profile.unwrap_or_default().list, Polarity::Dark))
    };
    let profiles: Vec<Vec<Region>> = steps.used.iter().map(profile).collect::<Result<_>>()?;
    for step in steps.used.iter().map(|&step| &steps.all[step]) {
        let (copies, mut held) = (steps.copies(step, &files)?, Vec::new());
        for (child, at) in &copies {
            for region in &profiles[*child] {
                let excess = |excess| Error::new(format_args!("the step {} {excess}", step.name));
                library.budget.reserve(1, region.outer().points().len()).map_err(excess)?;
                held.push(Region::solid(region.outer().transformed(at)));
            }
        }
        let (mut board, own) = Step::read(job, &step.name, (!copies.is_empty()).then_some(&held), warnings)?;
        board.datum = step.origin;
        board.repeats = copies.into_iter().map(|(child, at)| Repeat { board: BoardId::new(child), at }).collect();
        record.restore(&mut board);
        take_back(&mut board, warnings);
        boards.add(board);
        channels.push(own);
    }
    for board in boards.values_mut() {
        let count = board.repeats.iter().map(|copy| channels[copy.board.index()].len()).sum();
        // A boolean takes many times the memory of its result.
        library.budget.reserve(count, 300).map_err(|excess| Error::new(format_args!("the router's path {excess}")))?;
        rout::cut_channels(board, &channels);
    }
    let stamp = |date: chrono::NaiveDateTime| date.format("%Y-%m-%dT%H:%M:%S").to_string();
    Ok(Design {
        name: record.name.clone().unwrap_or_else(|| name(&files, &steps)),
        revision: record.revision.clone(),
        date: if record.name.is_some() { record.date.clone() } else { files.saved().map(stamp) },
        notation: Notation::new(NAME),
        boards,
        root: BoardId::new(0),
    })
}

/// The first that tells something: of the job, its product's step, its folder and its archive.
fn name(files: &Files, steps: &Steps) -> String {
    let (step, root) = (&steps.all[steps.used[0]].name, &files.root);
    let on_disk = on_disk(root).join(".").canonicalize().unwrap_or_else(|_| on_disk(root).to_owned());
    let [folder, archive] = [root, &on_disk].map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    let mut names = [files.info.text("JOB_NAME"), files.info.text("PRODUCT_MODEL_NAME"), &folder, &archive, step]
        .into_iter()
        .map(stem);
    names.find(|name| !MEANINGLESS_NAMES.contains(&name.to_lowercase().as_str())).unwrap_or(step).to_owned()
}

fn stem(name: &str) -> &str {
    [".gz", ".tgz", ".tar", ".zip"].iter().fold(name, |name, ending| name.strip_suffix(ending).unwrap_or(name))
}
