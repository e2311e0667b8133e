//! Files that amend a design: change files and the mechanical model.

use std::path::Path;

use super::{Context, Output};
use crate::board::{Design, mechanical};
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::options::ReadOptions;
use crate::formats::read_design;

pub fn apply(mut design: Design, _format: &str, context: &Context, output: &mut Output) -> Result<Design> {
    if let Some(path) = &context.settings.input.mechanical {
        let model = mechanical_model(&context.path(path), context, &mut output.warnings)?;
        mechanical::merge(&mut design, model, &mut output.warnings);
    }
    Ok(design)
}

fn mechanical_model(path: &Path, context: &Context, warnings: &mut Warnings) -> Result<Design> {
    match read_design(path, &ReadOptions::default(), &context.sources, warnings)? {
        (model, "IDF") => Ok(model),
        (_, format) => Err(Error::new(format_args!("the mechanical model is {format}, not IDF"))
            .in_file(path)
            .help("name an IDF board file (.emn)")),
    }
}
