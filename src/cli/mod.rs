//! The command line: arguments, messages and progress.

mod accept;
mod build;
mod check;
mod convert;
mod diff;
mod explain;
mod flags;
mod info;
mod init;
mod markdown;
mod reference;
mod status;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::terminal::Terminal;
use crate::diagnostics::Result;

const AFTER_HELP: &str = "Examples:
  fabgen build board.xml -o out     make the package
  fabgen check gerbers.zip          judge any tool's fab files
  fabgen diff old.xml new.xml       what changed, and what must be remade

Exit codes:
  0  done; there may be warnings
  1  done, and the answer is no: the check found errors, the package is stale, the designs differ
  2  not done: bad input, bad usage or a failed write; earlier output is untouched";

#[derive(Parser)]
#[command(name = "fabgen", version, about, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print only results and errors
    #[arg(short, long, global = true)]
    quiet: bool,
    /// Also print notes: what was assumed, or is merely true of the board
    #[arg(short, long, global = true, conflicts_with = "quiet")]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    Build(build::Arguments),
    Check(check::Arguments),
    Accept(accept::Arguments),
    Status(status::Arguments),
    Diff(diff::Arguments),
    Convert(convert::Arguments),
    Info(info::Arguments),
    Init(init::Arguments),
    Explain(explain::Arguments),
    /// Print a completion script for a shell
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
    /// Print the JSON schema of fabgen.toml
    Schema,
}

/// How a command that ran to its end came out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Yes,
    /// The check found errors, the package is stale, or the designs differ.
    No,
}

/// Runs the `fabgen` program.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let terminal = Terminal::new(arguments.quiet, arguments.verbose);
    match dispatch(arguments.command, &terminal) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(error) => {
            terminal.error(&error);
            ExitCode::from(2)
        }
    }
}

fn dispatch(command: Command, terminal: &Terminal) -> Result<Answer> {
    match command {
        Command::Build(arguments) => build::run(arguments, terminal),
        Command::Accept(arguments) => accept::run(arguments, terminal),
        Command::Status(arguments) => status::run(arguments, terminal),
        Command::Info(arguments) => info::run(arguments, terminal),
        Command::Init(arguments) => init::run(&arguments, terminal),
        Command::Explain(arguments) => explain::run(&arguments, terminal),
        Command::Completions { shell } => reference::completions(shell, terminal),
        Command::Man => reference::manual(terminal),
        Command::Schema => reference::schema(terminal),
        Command::Check(arguments) => check::run(arguments, terminal),
        Command::Diff(arguments) => diff::run(arguments, terminal),
        Command::Convert(arguments) => convert::run(arguments, terminal),
    }
}

/// Topics in one column and their lines in another. A topic with nothing to say is left out.
fn aligned(topics: &[(&str, String)]) -> String {
    let width = topics.iter().map(|(topic, _)| topic.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (topic, text) in topics {
        let headings = std::iter::once(*topic).chain(std::iter::repeat(""));
        lines.extend(headings.zip(text.lines()).map(|(heading, line)| format!("{heading:width$}  {line}")));
    }
    lines.join("\n")
}
