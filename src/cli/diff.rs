//! `fabgen diff`.

use std::path::PathBuf;

use super::flags::DesignFlags;
use super::{Answer, Terminal};
use crate::commands::diff::Revisions;
use crate::diagnostics::Result;

const EXAMPLES: &str = "Examples:
  fabgen diff rev-a.xml rev-b.xml
  fabgen diff rev-a.xml rev-b.xml -o review
  fabgen diff board.xml gerbers.zip
  fabgen diff rev-a from-the-fab.zip --fail-on nets";

/// Say what changed between two designs, and which tools must be made again
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The earlier design, set of fab files or package
    old: PathBuf,
    /// The later design, in the same format or another
    #[arg(default_value = ".")]
    new: PathBuf,
    /// Print the changes as JSON
    #[arg(long)]
    json: bool,
    /// Also write DIR/diff.html, a page that steps through the changes
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Also write the GenCAM change file that turns OLD into NEW
    #[arg(long, value_name = "FILE")]
    changes: Option<PathBuf>,
    /// What makes the exit code 1
    #[arg(long, value_enum, value_name = "WHAT", default_value_t = FailOn::Any)]
    fail_on: FailOn,
    #[command(flatten)]
    design: DesignFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FailOn {
    /// Any difference
    Any,
    /// Any but a uniform etch, mask or drill allowance
    Edits,
    /// A short, an open, or a pad that a net gains or loses
    Nets,
}

pub(super) fn run(arguments: Arguments, terminal: &Terminal) -> Result<Answer> {
    let revisions = Revisions::load(&arguments.old, &arguments.new, &arguments.design.options())?;
    let listing = revisions.compare()?;
    terminal.diagnostics(revisions.warnings(&listing).list());
    terminal.diagnostics(revisions.write(&listing, arguments.changes.as_deref(), arguments.output.as_deref())?.list());
    if arguments.json { terminal.json(&listing) } else { terminal.result(&listing) }?;
    let fails = match arguments.fail_on {
        FailOn::Any => !listing.changes.is_empty(),
        FailOn::Edits => listing.changes.exceed_allowances(),
        FailOn::Nets => listing.changes.rewire(),
    };
    Ok(if fails { Answer::No } else { Answer::Yes })
}
