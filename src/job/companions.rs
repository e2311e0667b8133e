//! Files that amend a design: change files, the mechanical model and a BOM.

use std::path::Path;

use super::{Context, Output, load, stages};
use crate::assembly;
use crate::board::{Board, Design, mechanical};
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::options::ReadOptions;
use crate::formats::{bom, gencam, read_design};
use crate::source::decode;
use crate::text::table::Sheets;

pub fn apply(mut design: Design, context: &Context, output: &mut Output) -> Result<Design> {
    if !context.settings.input.changes.is_empty() {
        design = changed(design, context, output)?;
        assembly::name_fields(design.boards.values_mut().into_slice(), &context.settings.assembly.fields);
    }
    if let Some(path) = &context.settings.input.mechanical {
        let model = mechanical_model(&context.path(path), context, &mut output.warnings)?;
        mechanical::merge(&mut design, model, &mut output.warnings);
    }
    complete_parts(design.boards.values_mut().into_slice(), context, &mut output.warnings)?;
    Ok(design)
}

fn complete_parts(boards: &mut [Board], context: &Context, warnings: &mut Warnings) -> Result<()> {
    let settings = &context.settings.assembly;
    let own = boards.iter_mut().find_map(|board| board.own_bom.take());
    let references = boards.iter().flat_map(|board| board.components.values()).map(|part| part.reference.as_str());
    if let Some(path) = &settings.bom {
        let bill = bom::read(&context.table(path)?, &context.path(path), references, &settings.fields, warnings)?;
        assembly::merge_bom(boards, &bill, settings.unlisted, warnings);
    } else if let Some(file) = own {
        let path = Path::new(&file.path);
        let sheets = Sheets::of_bytes(&file.bytes, decode).map_err(|error| error.in_file(path))?;
        let references = references.chain(file.panel_references());
        if let Some(mut bill) = bom::read_own(&sheets, path, references, &settings.fields, warnings)? {
            file.fold(&mut bill);
            assembly::merge_own_bom(boards, &bill, settings.unlisted, warnings);
        }
    }
    assembly::find_lcsc_numbers(boards, &settings.fields, warnings);
    assembly::complete_values(boards);
    Ok(())
}

/// Change files speak of the base with the parts of the chosen variant.
fn changed(mut base: Design, context: &Context, output: &mut Output) -> Result<Design> {
    let options = &context.settings.input;
    let open = |path| {
        let input = context.sources.open(&context.path(path))?;
        Ok((input.path().to_owned(), input.whole_text()?))
    };
    let files = options.changes.iter().map(open).collect::<Result<Vec<_>>>()?;
    let title = load::title(&base, &context.input, context)?;
    stages::assembly::populate(base.boards.values_mut().into_slice(), context, &mut Output::default())?;
    gencam::apply_changes((&context.input, &title, base), &files, options, &context.settings.pour, &mut output.warnings)
}

fn mechanical_model(path: &Path, context: &Context, warnings: &mut Warnings) -> Result<Design> {
    match read_design(path, &ReadOptions::default(), &context.sources, warnings)? {
        (model, _) if model.is_mechanical() => Ok(model),
        (_, format) => {
            Err(Error::new(format_args!("the mechanical model is an electrical design in {format}, not IDF"))
                .in_file(path)
                .help("name an IDF board file (.emn)"))
        }
    }
}
