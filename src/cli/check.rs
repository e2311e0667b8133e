//! `fabgen check`.

use super::{Answer, Terminal};
use crate::diagnostics::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: Arguments, _terminal: &Terminal) -> Result<Answer> {
    Err(Error::new("this command is not available"))
}
