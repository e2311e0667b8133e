//! The command line: arguments, messages and progress.

mod check;
mod convert;
mod diff;
mod flags;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::terminal::Terminal;
use crate::diagnostics::Result;

#[derive(Parser)]
#[command(name = "fabgen", version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print only results and errors
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Diff(diff::Arguments),
    Convert(convert::Arguments),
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
    let terminal = Terminal::new(arguments.quiet);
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
        Command::Check(arguments) => check::run(arguments, terminal),
        Command::Diff(arguments) => diff::run(arguments, terminal),
        Command::Convert(arguments) => convert::run(arguments, terminal),
    }
}
