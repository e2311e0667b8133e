//! KiCad boards (`.kicad_pcb`), versions 5 to 10.
//!
//! The header is read first, into a [`Context`]. The items that follow depend on nothing else, so they are read in
//! parallel batches, which are then joined in the file's order.

mod assemble;
mod barcode;
mod body;
mod context;
mod dimension;
mod expansion;
mod expression;
mod fields;
mod footprint;
mod hatching;
mod holes;
mod items;
mod knockout;
mod layers;
mod lettering;
mod margins;
mod mask_web;
mod names;
mod nets;
mod pad_shape;
mod pads;
mod rules;
mod schematic;
mod sexpr;
mod shapes;
mod site;
mod stackup;
mod strokes;
#[cfg(test)]
mod tests;
mod text;
mod text_box;
mod unused;
mod variables;
mod vias;
mod zones;

use std::ops::Range;

use rayon::prelude::*;

use self::context::Context;
use self::items::Batch;
use self::margins::Ruled;
use self::rules::openings::{self, Candidates};
use self::sexpr::{Node, Tree};
use self::variables::Variables;
use super::options::ReadOptions;
use crate::board::builder::Outline;
use crate::board::builder::limits::Budget;
use crate::board::{Board, Design, LayerId, Notation, Table};
use crate::diagnostics::{Error, Result, Warnings};
use crate::source::Input;

/// The text that one task reads.
const BATCH_BYTES: usize = 128 << 10;

const HEADER: [&str; 9] =
    ["version", "general", "title_block", "layers", "setup", "property", "net", "net_class", "variants"];

pub fn is_kicad(head: &str) -> bool {
    sexpr::is_file_of(head, "kicad_pcb")
}

pub fn read(input: &Input, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let (project, mut said) = (rules::Project::load(input)?, Warnings::default());
    let (design, schematic) = rayon::join(
        || read_board(input, &project, options, warnings),
        || schematic::read(input, &project, &options.schematic, &mut said),
    );
    let mut design = design?;
    design.boards[design.root].schematic = schematic?;
    warnings.append(said);
    Ok(design)
}

fn read_board(
    input: &Input,
    project: &rules::Project,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Design> {
    let text = read_text(input)?;
    let (header, items): (Vec<_>, Vec<_>) =
        sexpr::split(&text, "board")?.into_iter().partition(|(name, _)| HEADER.contains(name));
    let trees: Vec<Tree> = header.into_iter().map(|(_, range)| Tree::parse(&text, range)).collect::<Result<_>>()?;
    let header: Vec<Node> = trees.iter().flat_map(|tree| tree.root().lists()).collect();
    let mut context = Context::new(&text, &header, options, warnings)?;
    context.variables = Variables::of_board(&header, &project.text_variables, input.path());
    context.variables.choose_variant(&header, options.variant.as_deref(), context.is_kicad_10());
    context.variables.add_footprints(&text, &items)?;

    // Rules for mask and paste ask about the finished board, so a board that they change is read twice.
    let file = File { text: &text, header: &header, items: &items, project };
    let mut said = Warnings::default();
    let (mut board, ruled) = file.board(&context, &mut said)?;
    if !ruled.is_empty() {
        (context.ruled, context.budget, said) = (ruled, Budget::default(), Warnings::default());
        (board, _) = file.board(&context, &mut said)?;
    }
    warnings.append(said);
    board.name = variables::project_name(input.path());
    mask_web::open_thin_webs(&mut board, context.setup.least_web);
    layers::finish(&mut board);

    let stated = |name| Some(context.variables.expanded(name, context.is_kicad_10())).filter(|text| !text.is_empty());
    let (name, mut boards) = (board.name.clone(), Table::default());
    let (revision, date) = (stated("REVISION"), stated("ISSUE_DATE"));
    Ok(Design { name, revision, date, notation: Notation::new("KiCad"), root: boards.add(board), boards })
}

/// A board file, split into its lists.
struct File<'a> {
    text: &'a str,
    header: &'a [Node<'a>],
    items: &'a [(&'a str, Range<usize>)],
    project: &'a rules::Project,
}

impl File<'_> {
    /// Also returns the margins that its custom rules set.
    fn board(&self, context: &Context, warnings: &mut Warnings) -> Result<(Board, Ruled)> {
        let Self { text, header, items, project } = *self;
        let read_batch =
            |(range, first_component)| Batch::read(Tree::parse(text, range)?.root(), first_component, context);
        // Collected whole, so that the error is the file's first on every run.
        let batches: Vec<Result<Batch>> = batches(items).into_par_iter().map(read_batch).collect();
        let batches: Vec<Batch> = batches.into_iter().collect::<Result<_>>()?;
        let candidates = Candidates::of(&batches);
        let mut board = assemble::board(batches, header, context, warnings)?;
        refuse_template(&board, context.layers.edge)?;
        let mut outline = Outline::default();
        outline.add_layer(&board.layers[context.layers.edge]);
        outline.close(&mut board, warnings);
        stackup::read(header, context, &mut board)?;
        let settings: Vec<Node> =
            header.iter().copied().filter(|node| matches!(node.name(), "setup" | "net_class")).collect();
        let margin_rules = rules::apply(project, &settings, (text, items), context, &mut board, warnings)?;
        let ruled = openings::settle(&margin_rules, &candidates, &board, warnings);
        Ok((board, ruled))
    }
}

fn read_text(input: &Input) -> Result<String> {
    let text = input.whole_text()?;
    if u32::try_from(text.len()).is_err() {
        return Err(Error::new("the board is larger than 4 GiB as UTF-8, which is the limit"));
    }
    sexpr::refuse_conflicts(&text, "board")?;
    // Some builds of KiCad 9 left this bracket out of a pad's teardrop settings, and KiCad reads their files.
    const UNOPENED: &str = ")filter_ratio ";
    let damaged = memchr::memmem::find(text.as_bytes(), UNOPENED.as_bytes()).is_some();
    Ok(if damaged { text.replace(UNOPENED, ")(filter_ratio ") } else { text })
}

/// Stretches of neighbouring items, each with the number of footprints that come before it.
fn batches(items: &[(&str, Range<usize>)]) -> Vec<(Range<usize>, usize)> {
    let (mut batches, mut footprints) = (Vec::<(Range<usize>, usize)>::new(), 0);
    for (name, item) in items.iter().filter(|(name, _)| *name != "embedded_files") {
        match batches.last_mut() {
            Some((batch, _)) if item.end - batch.start <= BATCH_BYTES => batch.end = item.end,
            _ => batches.push((item.clone(), footprints)),
        }
        footprints += usize::from(matches!(*name, "footprint" | "module"));
    }
    batches
}

fn refuse_template(board: &Board, edge: LayerId) -> Result<()> {
    let has_copper = board.layers.values().any(|layer| layer.function.is_copper() && !layer.items.is_empty());
    if has_copper || !board.layers[edge].items.is_empty() || !board.zones.is_empty() || !board.pads.is_empty() {
        return Ok(());
    }
    Err(Error::new("the file holds no board: it has no outline, pad, hole or track")
        .help("it may be a template or a new project; name the .kicad_pcb of a finished layout"))
}
