//! A set of Gerber, drill, placement and BOM files as a design. `cam` tells what each file is; this finds the nets,
//! pads and parts in them.

mod assemble;
mod job_file;
mod listing;
mod nets;
mod openings;
mod panel;
mod parts;
mod spots;
mod tracing;

pub use self::listing::Listing;
use self::panel::Copies;
use self::parts::Evidence;
use self::tracing::Traced;
use super::options::ReadOptions;
use crate::board::builder::Outline;
use crate::board::{
    Board, BoardId, Demand, Design, Drawing, Function, HAIRLINE, Notation, PROFILE_LAYER, Process, SourceFile, Table,
};
use crate::cam::fileset::FileSet;
use crate::cam::map::FileUse;
use crate::cam::netlist::Netlist;
use crate::cam::{File, Format, Purpose, missing_holes, names};
use crate::diagnostics::{Diagnostic, Result, Warnings, some_of};
use crate::geometry::Figure;

pub const NAME: &str = "Gerber set";

pub fn read(listing: &Listing, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let files = listing.load(&options.files)?;
    for archive in &listing.unreadable {
        let name = archive.file_name().unwrap_or_default().display();
        warnings.add("passed-over", format_args!("{name} cannot be read, so fab files in it are not used"));
    }
    if !listing.passed_over.is_empty() {
        let paths = listing.passed_over.iter().map(|path| path.strip_prefix(&listing.root).unwrap_or(path));
        let names = some_of(paths.map(|path| path.to_string_lossy().replace('\\', "/")));
        let cause = format!("these lists of parts may be another set's, and are not used: {names}");
        warnings.add("passed-over", format_args!("{cause}; unpack those that belong to this one"));
    }
    let mut set = FileSet::read(&files, &options.files, Purpose::Design)?;
    let netlist = set.netlist.take().map_or_else(|| Netlist::of_attributes(&set.plots), |(netlist, ..)| netlist);
    let mut traced = Traced::new(&set, &netlist)?;
    let mut findings = std::mem::take(&mut set.findings);
    findings.extend(missing_copper(&set));
    findings.extend(missing_holes::of_set(&traced.artwork, &netlist, false));
    findings.into_iter().for_each(|finding| warnings.push(finding));

    let mut board = Board { name: set.job.name.clone().unwrap_or_else(|| name(listing, &files)), ..Board::default() };
    let mut spots = spots::find(&mut set, &mut traced);
    let nets = nets::name(&mut board, (&set, &netlist), &traced, &mut spots, warnings);
    let pins = assemble::fill(&mut board, &mut set, &spots, (&traced, &nets));
    close_outline(&mut board, &set, warnings);
    job_file::apply(&mut board, &set.job);
    board.files = set.files;
    board.is_plotted = true;
    options.check_layers(board.layers.values().map(|layer| layer.name.as_str()))?;

    let paths: Vec<String> = files.iter().map(|file| file.path.to_string()).collect();
    let is_list = |file: &File<'_>| {
        !options.files.ignores(&file.path, &paths)
            && (file.format() == Format::Other || file.head().contains("FileFunction,Component"))
    };
    let (name, lists): (_, Vec<File<'_>>) = (board.name.clone(), files.into_iter().filter(is_list).collect());
    let (mut boards, used) = populate(board, Evidence { files: &lists, pins: &pins, options }, warnings)?;
    let root = BoardId::new(0);
    for (path, how) in used {
        boards[root].files.retain(|listed| listed.path != path);
        boards[root].files.push(list_row(&path, &how));
    }
    SourceFile::sort(&mut boards[root].files);
    Ok(Design { name, revision: set.job.revision, date: None, notation: Notation::new(NAME), root, boards })
}

/// The path of each list, and how it was used.
type Used = Vec<(String, String)>;

/// The board with its parts or, of a panel, the frame and the board. A panel's lists may be for one board or for all.
fn populate(mut whole: Board, evidence: Evidence<'_>, warnings: &mut Warnings) -> Result<(Table<Board>, Used)> {
    let mut boards = Table::default();
    let Some(copies) = Copies::find(&whole) else {
        let used = parts::place(&mut whole, &evidence, warnings)?;
        boards.add(whole);
        return Ok((boards, used));
    };
    let (mut populated, mut said) = (whole.clone(), Warnings::default());
    let used = parts::place(&mut populated, &evidence, &mut said).ok().filter(|_| copies.with_parts(&populated) > 1);
    let first = copies.best_known(&populated, |pad| evidence.pins[pad].is_some());
    let (frame, mut board, pads) = copies.split(if used.is_some() { &populated } else { &whole }, first);
    let used = match used {
        Some(used) => {
            warnings.append(said);
            parts::drop_suffixes(&mut board, &frame, &populated);
            used
        }
        None => {
            let pins: Vec<_> = pads.into_iter().map(|pad| evidence.pins[pad].clone()).collect();
            parts::place(&mut board, &Evidence { pins: &pins, ..evidence }, warnings)?
        }
    };
    warnings.note("repeated-boards", format_args!("the set is a panel of {} equal boards", frame.repeats.len()));
    boards.add(frame);
    boards.add(board);
    Ok((boards, used))
}

#[cfg(fuzzing)]
pub fn place_list(board: &mut Board, file: File<'_>) -> Result<()> {
    let evidence = parts::Evidence { files: &[file], pins: &[], options: &ReadOptions::default() };
    parts::place(board, &evidence, &mut Warnings::default()).map(drop)
}

/// `how` begins with the file's use.
fn list_row(path: &str, how: &str) -> SourceFile {
    let (first, rest) = how.split_once(", ").unwrap_or((how, "by its content"));
    match FileUse::try_from(first.to_owned()) {
        Ok(usage) => SourceFile::new(path, usage, rest),
        Err(_) => SourceFile::new(path, FileUse::Ignore, how),
    }
}

fn missing_copper(set: &FileSet) -> Vec<Diagnostic> {
    let is_plated_through = set.drills.iter().any(|drill| drill.hole.kind.is_plated() && !drill.guessed);
    let wanted = (1..=set.copper_count.max(if is_plated_through { 2 } else { 1 })).map(Function::Copper);
    let missing = wanted.filter(|function| !set.plots.iter().any(|plot| plot.function == *function));
    missing
        .map(|layer| Diagnostic::error("missing-layer", format_args!("{layer} is missing")).on_layer(layer))
        .collect()
}

/// What the names of the Gerber files begin with, or else the name of their folder or archive.
fn name(listing: &Listing, files: &[File<'_>]) -> String {
    let gerbers: Vec<&str> = files.iter().filter(|file| file.format() == Format::Gerber).map(File::name).collect();
    let stem = names::usual_start(&gerbers).trim_end_matches(['-', '_', '.', ' ']);
    if stem.is_empty() || stem.eq_ignore_ascii_case("gerber") { listing.name() } else { stem.to_owned() }
}

fn close_outline(board: &mut Board, set: &FileSet, warnings: &mut Warnings) {
    let profile = &set.profile;
    let is_new = |score: &&_| {
        !board.layers.values().any(|layer| is_score(&layer.function) && layer.lines().any(|own| own == **score))
    };
    for score in profile.scores.iter().filter(is_new).copied().collect::<Vec<_>>() {
        let line = Drawing::new(Figure::Stroke { path: score.into(), width: HAIRLINE });
        board.process_layer("v-cut", Process::VCut, None).draw(line);
    }
    let mut outline = Outline::default();
    outline.lines = profile.lines();
    outline.close(board, warnings);
    board.profile_layer = Some(set.outline.as_ref().map_or(PROFILE_LAYER, |(name, _)| name).to_owned());
    if profile.plated {
        board.demands.insert(Demand::EdgePlating);
    }
}

fn is_score(function: &Function) -> bool {
    matches!(function, Function::Process { process: Process::VCut, .. })
}
