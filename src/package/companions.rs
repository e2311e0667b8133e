//! Files that amend a design: change files and the mechanical model.

use super::{Context, Output};
use crate::board::Design;
use crate::diagnostics::Result;

pub fn apply(design: Design, _format: &str, _context: &Context, _output: &mut Output) -> Result<Design> {
    Ok(design)
}
