//! `report.html`.

use super::proof::Proof;
use crate::diagnostics::Result;
use crate::package::{Context, Job, Output};

/// There is no proof under `--no-check`.
pub fn run(_job: &Job, _context: &Context, _proof: Option<&Proof>, _output: &mut Output) -> Result<()> {
    Ok(())
}
