//! `fabgen convert`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::flags::{CompanionFlags, DesignFlags};
use super::{Answer, Terminal};
use crate::commands::convert::{Ipc2581Options, Mode, Revision, convert, is_copy};
use crate::diagnostics::{Error, Result};
use crate::job::Options;

const EXAMPLES: &str = "Examples:
  fabgen convert board.kicad_pcb copy.xml --mode fabrication
  fabgen convert board.kicad_pcb job.tgz
  fabgen convert board.xml board.emn";

/// Write a design in another format, and say what that format cannot hold
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_missing_positional = true)]
pub(super) struct Arguments {
    /// The design, its project file or folder, or an archive of it [default: .]
    input: Option<PathBuf>,
    /// The file to write: .xml IPC-2581, .tgz ODB++, .gcm GenCAM, .emn IDF, .igs IGES, .cad GenCAD
    output: PathBuf,
    #[command(flatten)]
    design: DesignFlags,
    #[command(flatten)]
    companions: CompanionFlags,
    /// The revision to write [default: C]
    #[arg(long, ignore_case = true, help_heading = "IPC-2581")]
    revision: Option<Revision>,
    /// The function mode, which decides what the file holds [default: full]
    #[arg(long, ignore_case = true, help_heading = "IPC-2581")]
    mode: Option<Mode>,
    /// Append the standard's MD5 checksum, which plain XML tools do not accept
    #[arg(long, help_heading = "IPC-2581")]
    checksum: bool,
    /// The fab whose limits the findings are measured against
    #[arg(long, value_name = "NAME", help_heading = "IPC-2581")]
    fab: Option<String>,
    /// Do not run the check whose findings become DFX measurements
    #[arg(long, help_heading = "IPC-2581")]
    no_check: bool,
}

pub(super) fn run(arguments: Arguments, terminal: &Terminal) -> Result<Answer> {
    let Arguments { input, output, design, companions, revision, mode, checksum, fab, no_check } = arguments;
    let options = Options { fab, no_check, ..companions.onto(design.options()) };
    let is_chosen = revision.is_some() || mode.is_some() || checksum;
    let ipc2581 = Ipc2581Options { revision: revision.unwrap_or_default(), mode: mode.unwrap_or_default(), checksum };
    // Whoever forgets the output has named a design.
    if input.is_none() && output.exists() && !is_copy(&output) {
        let error = Error::new("this file would be overwritten, and fabgen did not write it").in_file(&output);
        return Err(error.help("name the design, and then the file to write"));
    }
    let input = input.as_deref().unwrap_or(Path::new("."));
    let converted = convert(input, &output, &options, is_chosen.then_some(ipc2581))?;
    terminal.diagnostics(converted.warnings.list());
    let files: Vec<String> = converted.files.iter().map(|path| path.display().to_string()).collect();
    terminal.summary(format_args!("{} to {}: {}", converted.from, converted.to, files.join(", ")))?;
    Ok(Answer::Yes)
}

impl ValueEnum for Revision {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::B, Self::B1, Self::C]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}

impl ValueEnum for Mode {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Full, Self::Fabrication, Self::Assembly, Self::Test, Self::Stencil, Self::Stackup, Self::Bom, Self::Dfx]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let named = |name: &'static str, help: &'static str| PossibleValue::new(name).help(help);
        Some(match self {
            Self::Full => named("full", "Everything").alias("userdef"),
            Self::Fabrication => named("fabrication", "The bare board: no parts, BOM or paste").alias("fab"),
            Self::Assembly => named("assembly", "Parts, BOM and outer layers: no inner layers or stack-up"),
            Self::Test => named("test", "Parts, nets, test points and outer copper"),
            Self::Stencil => named("stencil", "The paste layers"),
            Self::Stackup => named("stackup", "The layers and their materials, without artwork"),
            Self::Bom => named("bom", "The bill of materials and its vendors"),
            Self::Dfx => named("dfx", "The findings of the check"),
        })
    }
}
