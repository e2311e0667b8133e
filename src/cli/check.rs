//! `fabgen check`.

use std::path::PathBuf;

use serde_json::json;

use super::{Answer, Terminal};
use crate::check::Outcome;
use crate::commands::check::{Inspected, Inspection};
use crate::diagnostics::{Finding, Result};

const EXAMPLES: &str = "Examples:
  fabgen check out
  fabgen check gerbers.zip --fab jlcpcb";

/// Judge fab files, ours or anyone's, or a design without writing its files
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A package, a folder or archive of Gerber and drill files, or a design or its project
    #[arg(default_value = ".")]
    input: PathBuf,
    /// Hold the files against a fab's limits: a built-in preset, or the path of your own
    #[arg(long, value_name = "NAME")]
    fab: Option<String>,
    /// Take the fab, limits and waivers from these settings [default: the input's fabgen.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also draw each Gerber and drill file, as it was read, as SVG in this folder
    #[arg(long, value_name = "DIR")]
    pictures: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments, terminal: &Terminal) -> Result<Answer> {
    let Arguments { input, fab, config, json, pictures } = arguments;
    let inspected = Inspection { input, fab, config, pictures }.run()?;
    let Inspected { judged, is_design, outcome, warnings } = &inspected;
    if json {
        terminal.json(&as_json(&inspected))?;
    } else {
        terminal.diagnostics(warnings.list());
        terminal.diagnostics(&outcome.findings);
        // Also under --quiet: whoever expected fab files here must see that there were none.
        if *is_design {
            terminal.result(format_args!("{:<26} {}", "design", judged.display()))?;
        }
        terminal.summary(table(outcome))?;
        terminal.result(outcome.summary([warnings.list(), &outcome.findings]))?;
        terminal.next_steps(
            &outcome.findings,
            "mend these before ordering; a [[waiver]] in fabgen.toml accepts what you mean",
        );
    }
    Ok(if outcome.is_rejected() { Answer::No } else { Answer::Yes })
}

fn as_json(inspected: &Inspected) -> serde_json::Value {
    let Inspected { judged, is_design, outcome, warnings } = inspected;
    let layers = outcome.plots.iter().map(|plot| (plot.function.to_string(), json!(plot.file)));
    let figures = outcome.quote.iter().map(|(name, value)| (name.clone(), json!(value)));
    json!({
        "passed": outcome.verdict() == "passed",
        "verdict": outcome.verdict(),
        "judged": { "kind": if *is_design { "design" } else { "files" }, "path": judged.to_string_lossy() },
        "netlist": outcome.netlist,
        "nets": outcome.nets.len(),
        "findings": outcome.findings.iter().chain(warnings.list()).map(Finding::of).collect::<Vec<_>>(),
        "tightest": outcome.tightest,
        "layers": layers.collect::<serde_json::Map<_, _>>(),
        "files": outcome.files,
        "figures": figures.collect::<serde_json::Map<_, _>>(),
    })
}

fn table(outcome: &Outcome) -> String {
    let layers = outcome.plots.iter().map(|plot| format!("{:<26} {}\n", plot.function.to_string(), plot.file));
    let files = if outcome.files.is_empty() { layers.collect() } else { outcome.table_of_files() + "\n" };
    let rows = outcome.tightest.iter().map(|tightest| {
        let layer = tightest.layer.as_ref().map(|layer| format!(" on {layer}")).unwrap_or_default();
        let limit = tightest.limit.map(|limit| format!(", limit {limit}")).unwrap_or_default();
        format!("{:<26} {:>10}  at {}{layer}{limit}\n", tightest.title, tightest.value.to_string(), tightest.at)
    });
    [files, "\n".to_owned()].into_iter().chain(rows).collect()
}
