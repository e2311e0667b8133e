//! `fabgen build`.

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::flags::{CompanionFlags, DesignFlags};
use super::{Answer, Terminal};
use crate::commands::build::{Package, STEPS, build_with_progress};
use crate::diagnostics::{Finding, Result};
use crate::job::{Options, Section, Timing};

const EXAMPLES: &str = "Examples:
  fabgen build board.xml -o out
  fabgen build board.kicad_pcb -o order --pour fresh --fab jlcpcb --machine jlcpcb
  fabgen build rev-b.xml -o rev-b --previous rev-a";

/// Make the fab, assembly and test package of a design
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The design (KiCad, Altium, Eagle, IPC-2581, ODB++, GenCAM, GenCAD, IDF or IGES), its project file or folder,
    /// or a zip, tar or tgz
    #[arg(default_value = ".")]
    input: PathBuf,
    /// The package's folder
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    output: PathBuf,
    /// Make only these folders; those of an earlier build stay
    #[arg(long, value_delimiter = ',', value_name = "LIST", value_parser = section_parser())]
    only: Vec<Section>,
    /// File names, dialect and limits of a fab: aisler, eurocircuits, jlcpcb, oshpark, pcbway or your own .toml
    #[arg(long, value_name = "NAME")]
    fab: Option<String>,
    /// Also write files for this placement machine or assembler; repeat it for several
    #[arg(long, value_name = "NAME")]
    machine: Vec<String>,
    /// Order parts for so many boards: the quantities of bom.xlsx, and a cart for each distributor
    #[arg(long, value_name = "N")]
    quantity: Option<NonZeroU32>,
    /// Also write the assembly files of every variant, to assembly/variants/NAME
    #[arg(long)]
    all_variants: bool,
    /// An earlier package: keep its fixture, feeders and panel where possible
    #[arg(long, value_name = "DIR")]
    previous: Option<PathBuf>,
    /// Make a pogo jig in test/jig: a routed probe board, a guide board and printed parts
    #[arg(long)]
    jig: bool,
    /// Replace the package in the folder even if it seems to be of another design
    #[arg(long)]
    replace: bool,
    /// Skip the proof of the written files
    #[arg(long)]
    no_check: bool,
    /// Print the verdict, the files and all messages as JSON
    #[arg(long, conflicts_with = "timings")]
    json: bool,
    /// Print the verdict, errors and warnings as Markdown, for a CI job's summary
    #[arg(long, conflicts_with_all = ["json", "timings"])]
    markdown: bool,
    /// Print each stage's time, and the peak memory at its end
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    design: DesignFlags,
    #[command(flatten)]
    companions: CompanionFlags,
}

fn section_parser() -> impl TypedValueParser<Value = Section> {
    PossibleValuesParser::new(Section::ALL.map(Section::name))
        .try_map(|word| Section::ALL.into_iter().find(|section| section.name() == word).ok_or("no such folder"))
}

pub(super) fn run(arguments: Arguments, terminal: &Terminal) -> Result<Answer> {
    let Arguments {
        input,
        output,
        only,
        fab,
        machine,
        quantity,
        all_variants,
        previous,
        jig,
        replace,
        no_check,
        json,
        markdown,
        timings,
        design,
        companions,
    } = arguments;
    let options = Options {
        only,
        fab,
        machines: machine,
        quantity,
        all_variants,
        previous,
        jig,
        replace,
        no_check,
        ..companions.onto(design.options())
    };
    let bar = terminal.progress(STEPS);
    let built = build_with_progress(&input, &output, &options, &|step| {
        bar.inc(1);
        bar.set_message(step);
    });
    bar.finish_and_clear();
    let mut package = built?;
    let answer = if package.rejected { Answer::No } else { Answer::Yes };
    if json {
        return terminal.json(&as_json(&package, &output)).map(|()| answer);
    }
    terminal.diagnostics(&package.diagnostics);
    if markdown {
        return terminal.result(super::markdown::of_package(&package)).map(|()| answer);
    }
    let verdict = if package.rejected { "REJECTED, for inspection only: " } else { "" };
    package.summary.push(("package", format!("{verdict}{} files in {}", package.files.len(), output.display())));
    terminal.summary(super::aligned(&package.summary))?;
    if timings {
        terminal.result(super::aligned(&package.timings.iter().map(cost).collect::<Vec<_>>()))?;
    }
    terminal.next_steps(
        &package.diagnostics,
        "mend these and build again; `fabgen accept --reason TEXT` waives what you mean",
    );
    Ok(answer)
}

fn as_json(package: &Package, folder: &Path) -> serde_json::Value {
    let mut messages: Vec<Finding> = package.diagnostics.iter().map(Finding::of).collect();
    messages.sort_by_key(|message| message.severity);
    let summary: Vec<_> = package.summary.iter().map(|(topic, text)| json!({ "topic": topic, "text": text })).collect();
    json!({
        "verdict": package.verdict,
        "folder": folder.to_string_lossy(),
        "upload": package.upload.as_ref().map(|zip| zip.to_string_lossy()),
        "files": package.files,
        "summary": summary,
        "findings": messages,
    })
}

fn cost(timing: &Timing) -> (&'static str, String) {
    let peak = timing.peak_kibibytes.map(|peak| format!(" {:6} MiB", peak / 1024)).unwrap_or_default();
    (timing.stage, format!("{:8.4} s{peak}", timing.time.as_secs_f64()))
}
