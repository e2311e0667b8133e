//! The `assembly/` folder.

use crate::board::Board;
use crate::diagnostics::Result;
use crate::package::{Context, Job, Output};

/// Applies the variant to every board of a design, before they are flattened.
pub fn populate(_boards: &mut [Board], _context: &Context, _output: &mut Output) -> Result<()> {
    Ok(())
}

pub fn run(_job: &Job, _context: &Context, _output: &mut Output) -> Result<()> {
    Ok(())
}
