//! The fabrication drawing.

use crate::diagnostics::Result;
use crate::package::{Context, Job, Output};

pub fn fabrication(_job: &Job, _context: &Context, _output: &mut Output) -> Result<()> {
    Ok(())
}
