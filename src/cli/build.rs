//! `fabgen build`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::flags::{CompanionFlags, DesignFlags};
use super::{Answer, Terminal};
use crate::diagnostics::Result;
use crate::package::{self, Options, Section};

const EXAMPLES: &str = "Examples:
  fabgen build board.xml -o out
  fabgen build board.kicad_pcb --pour fresh --fab jlcpcb --machine jlcpcb
  fabgen build rev-b.xml -o rev-b --previous rev-a";

/// Make the fab, assembly and test package of a design
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The design: IPC-2581, KiCad, GenCAM, GenCAD, IDF or IGES; plain, gzipped or zipped
    input: PathBuf,
    /// The package's folder
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    output: PathBuf,
    /// Make only these folders
    #[arg(long, value_delimiter = ',', value_name = "LIST", value_parser = section_parser())]
    only: Vec<Section>,
    /// File names, dialect and limits of a fab: aisler, eurocircuits, jlcpcb, oshpark, pcbway or your own .toml
    #[arg(long, value_name = "NAME")]
    fab: Option<String>,
    /// Also write files for this placement machine or assembler; repeat it for several
    #[arg(long, value_name = "NAME")]
    machine: Vec<String>,
    /// An earlier package: keep its fixture, feeders and panel where possible
    #[arg(long, value_name = "DIR")]
    previous: Option<PathBuf>,
    /// Skip the proof of the written files
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    design: DesignFlags,
    #[command(flatten)]
    companions: CompanionFlags,
}

fn section_parser() -> impl TypedValueParser<Value = Section> {
    PossibleValuesParser::new(["fab", "assembly", "test"]).map(|word| match word.as_str() {
        "fab" => Section::Fab,
        "assembly" => Section::Assembly,
        _ => Section::Test,
    })
}

pub(super) fn run(arguments: Arguments, terminal: &Terminal) -> Result<Answer> {
    let Arguments { input, output, only, fab, machine, previous, no_check, design, companions } = arguments;
    let options = Options { only, fab, machines: machine, previous, no_check, ..companions.onto(design.options()) };
    let bar = terminal.progress(package::STEPS);
    let built = package::build_with_progress(&input, &output, &options, &|step| {
        bar.inc(1);
        bar.set_message(step);
    });
    bar.finish_and_clear();
    let mut package = built?;
    terminal.warnings(&package.warnings);
    terminal.findings(&package.findings);
    let verdict = if package.rejected { "REJECTED, for inspection only: " } else { "" };
    package.summary.push(("package", format!("{verdict}{} files in {}", package.files.len(), output.display())));
    terminal.summary(super::aligned(&package.summary))?;
    Ok(if package.rejected { Answer::No } else { Answer::Yes })
}
