//! The `test/` folder.

use crate::diagnostics::Result;
use crate::package::{Context, Job, Output};

pub fn run(_job: &Job, _context: &Context, _output: &mut Output) -> Result<()> {
    Ok(())
}
