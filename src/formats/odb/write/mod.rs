//! Writes an ODB++ 8.1 job in millimetres, with final, positive artwork and only what every reader knows: the plain
//! symbols, surfaces, free angles, and strokes for text.

mod archive;
mod eda;
mod features;
mod font;
mod holes;
mod matrix;
mod netlist;
mod parts;
mod spelling;
mod step;

use std::collections::BTreeMap;

pub use self::archive::is_our_archive;

use self::features::Symbols;
use self::matrix::Matrix;
use self::spelling::{FolderNames, Texts};
use super::record::{self, Record};
use super::{NAME, SIGNATURE};
use crate::board::{Board, BoardId, TestIntent};
use crate::diagnostics::{Result, Warnings};
use crate::formats::common::finished::warn_of_losses;
use crate::panel::Export;

/// A job being written. Each of its parts has its methods in a file of its own.
struct Writer<'a> {
    export: &'a Export<'a>,
    matrix: Matrix,
    /// The name of each step, from the outermost on.
    steps: Vec<(BoardId, String)>,
    symbols: Symbols,
    texts: Texts,
    record: Record,
    /// By their paths in the job.
    files: Vec<(String, String)>,
}

/// The job as a `.tgz`. A board that `fixtures` lacks has the probes that it states itself.
pub fn write(
    export: &Export<'_>,
    fixtures: &BTreeMap<BoardId, TestIntent>,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let (panel, title, mut names) = (export.panel, export.title, FolderNames::default());
    let mut boards: Vec<_> = panel.designs().collect();
    boards.sort_by_key(|(id, _)| *id != panel.root_id());
    let mut name = |board: &Board| names.unique(if board.repeats.is_empty() { "pcb" } else { "panel" });
    let steps = boards.iter().map(|(id, finished)| (*id, name(&finished.board))).collect();
    let (symbols, texts, record, files) = Default::default();
    let mut writer = Writer { export, matrix: Matrix::of(panel), steps, symbols, texts, record, files };
    let job = FolderNames::default().unique(&title.name);
    writer.files.push(("matrix/matrix".to_owned(), writer.matrix.text(&writer.steps)));
    writer.files.push(("misc/info".to_owned(), info(&job, title.date.as_deref())));
    writer.files.push(("misc/attrlist".to_owned(), matrix::board_attributes(panel.stacked())));
    writer.files.push(("fonts/standard".to_owned(), font::standard()));
    for (number, (id, finished)) in boards.into_iter().enumerate() {
        writer.step(number, finished, fixtures.get(&id).unwrap_or(&finished.board.test));
        report_losses(&finished.board, warnings);
    }
    let record = Record {
        name: Some(title.name.clone()),
        revision: title.revision.clone(),
        date: title.date.clone(),
        layers: writer.matrix.functions(),
        texts: writer.texts.originals(),
        ..writer.record
    };
    writer.files.extend(writer.symbols.files);
    writer.files.push((record::PATH.to_owned(), record.text()?));
    archive::pack(&job, &writer.files)
}

fn info(job: &str, date: Option<&str>) -> String {
    let date = date.and_then(|date| chrono::DateTime::parse_from_rfc3339(date).ok()).unwrap_or_default();
    let (date, program) = (date.format("%Y%m%d.%H%M%S"), format!("{SIGNATURE}{}", env!("CARGO_PKG_VERSION")));
    format!(
        "UNITS=MM\nJOB_NAME={job}\nODB_VERSION_MAJOR=8\nODB_VERSION_MINOR=1\nODB_SOURCE={program}\n\
         CREATION_DATE={date}\nSAVE_DATE={date}\nSAVE_APP={program}\nSAVE_USER=\n"
    )
}

fn report_losses(board: &Board, warnings: &mut Warnings) {
    warn_of_losses(board, NAME, warnings);
    let losses = [
        ("keep-outs", !board.keepouts.is_empty() || !board.mechanical.areas.is_empty()),
        ("variants (--variant chooses one)", !board.variants.is_empty()),
        ("the sizes and wiring of probes", !board.test.probes.is_empty()),
    ];
    let lost: Vec<&str> = losses.into_iter().filter_map(|(what, applies)| applies.then_some(what)).collect();
    if !lost.is_empty() {
        warnings.add("lost", format_args!("the {NAME} job does not hold {}", lost.join(", ")));
    }
    if !board.specs.is_empty() || !board.demands.is_empty() || !board.treated_holes().is_empty() {
        let message = "other programs do not find demands such as impedance or filled vias in the job; send the fab notes with it";
        warnings.add("lost", message);
    }
}
