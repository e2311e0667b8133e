//! A set of Gerber, drill, placement and BOM files as a design. `cam` tells what each file is; this finds the nets,
//! pads and parts in them.

mod assemble;
mod listing;
mod nets;
mod openings;
mod parts;
mod spots;
mod tracing;

pub use self::listing::Listing;
use self::tracing::Traced;
use super::options::ReadOptions;
use crate::board::builder::Outline;
use crate::board::{
    Board, Demand, Design, Drawing, Function, HAIRLINE, Notation, PROFILE_LAYER, Process, SourceFile, Table,
};
use crate::cam::fileset::FileSet;
use crate::cam::map::FileUse;
use crate::cam::netlist::Netlist;
use crate::cam::{File, Format, Purpose, missing_holes, names};
use crate::diagnostics::{Diagnostic, Result, Warnings};
use crate::geometry::Figure;

pub const NAME: &str = "Gerber set";

pub fn read(listing: &Listing, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let files = listing.load(&options.files)?;
    let mut set = FileSet::read(&files, &options.files, Purpose::Design)?;
    let netlist = set.netlist.take().map_or_else(|| Netlist::of_attributes(&set.plots), |(netlist, ..)| netlist);
    let mut traced = Traced::new(&set, &netlist)?;
    let mut findings = std::mem::take(&mut set.findings);
    findings.extend(missing_copper(&set));
    findings.extend(missing_holes::of_set(&traced.artwork, &netlist, false));
    findings.into_iter().for_each(|finding| warnings.push(finding));

    let mut board = Board { name: name(listing, &files), ..Board::default() };
    let mut spots = spots::find(&mut set, &mut traced);
    let nets = nets::name(&mut board, (&set, &netlist), &traced, &mut spots, warnings);
    let pins = assemble::fill(&mut board, &mut set, &spots, (&traced, &nets));
    close_outline(&mut board, &set, warnings);
    (board.stackup.thickness, board.stackup.finish) = (set.job.thickness, set.job.finish.take());
    board.files = set.files;

    let is_list = |file: &File<'_>| {
        options.files.use_of(&file.path) != Some(FileUse::Ignore)
            && (file.format() == Format::Other || file.head().contains("FileFunction,Component"))
    };
    let lists: Vec<File<'_>> = files.into_iter().filter(is_list).collect();
    for (path, how) in parts::place(&mut board, &parts::Evidence { files: &lists, pins: &pins, options }, warnings)? {
        board.files.retain(|listed| listed.path != path);
        board.files.push(list_row(&path, &how));
    }
    SourceFile::sort(&mut board.files);
    options.check_layers(board.layers.values().map(|layer| layer.name.as_str()))?;
    let (name, mut boards) = (board.name.clone(), Table::default());
    Ok(Design { name, revision: None, date: None, notation: Notation::new(NAME), root: boards.add(board), boards })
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
    // One stray file must not cost the name.
    let usual = gerbers.windows(gerbers.len().div_ceil(3).max(2)).map(|names| &names[0][..names::shared_start(names)]);
    let stems: Vec<&str> = usual.map(|stem| stem.trim_end_matches(['-', '_', '.', ' '])).collect();
    let is_common = |stem: &&str| 3 * gerbers.iter().filter(|name| name.starts_with(stem)).count() > 2 * gerbers.len();
    let stem = stems.into_iter().filter(is_common).max_by_key(|stem| stem.len());
    stem.filter(|stem| stem.len() > 1 && !stem.eq_ignore_ascii_case("gerber"))
        .map_or_else(|| listing.name(), str::to_owned)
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
    if profile.plated || set.job.edge_plating {
        board.demands.insert(Demand::EdgePlating);
    }
}

fn is_score(function: &Function) -> bool {
    matches!(function, Function::Process { process: Process::VCut, .. })
}
