//! `fabgen convert`.

use std::path::PathBuf;

use super::flags::{CompanionFlags, DesignFlags};
use super::{Answer, Terminal};
use crate::diagnostics::Result;
use crate::package::convert::convert;

/// Write a design in another format, and say what that format cannot hold
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The design, in any format that fabgen reads
    input: PathBuf,
    /// The file to write: .xml IPC-2581, .gcm GenCAM, .emn IDF, .igs IGES, .cad GenCAD
    output: PathBuf,
    #[command(flatten)]
    design: DesignFlags,
    #[command(flatten)]
    companions: CompanionFlags,
}

pub(super) fn run(arguments: Arguments, terminal: &Terminal) -> Result<Answer> {
    let options = arguments.companions.onto(arguments.design.options());
    let converted = convert(&arguments.input, &arguments.output, &options)?;
    terminal.warnings(converted.warnings.list());
    let files: Vec<String> = converted.files.iter().rev().map(|path| path.display().to_string()).collect();
    terminal.summary(format_args!("{} to {}: {}", converted.from, converted.to, files.join(", ")))?;
    Ok(Answer::Yes)
}
