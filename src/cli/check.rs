//! `fabgen check`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Answer, Terminal};
use crate::check::{self, File, Outcome, RECORD_FILE};
use crate::diagnostics::{Error, Result};
use crate::formats::input::Sources;
use crate::package::{Preset, Settings, disk};

const EXAMPLES: &str = "Examples:
  fabgen check out
  fabgen check gerbers.zip --fab jlcpcb";

/// Judge a folder or zip of fab files, ours or anyone's
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A package, or a folder or zip of Gerber and drill files
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Hold the files against a fab's limits: a built-in preset, or the path of your own
    #[arg(long, value_name = "NAME")]
    fab: Option<String>,
    /// Take the fab, limits and waivers from these settings [default: DIR/fabgen.toml]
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
    let settings = settings(&arguments)?;
    let files = check::load(&arguments.folder)?;
    let beside = record_beside(&arguments.folder);
    let in_folder = |error: Error| error.in_file(&arguments.folder);
    if let Some(folder) = &arguments.pictures {
        for (name, picture) in check::pictures(&files)? {
            disk::write_file(&folder.join(name), picture.as_bytes())?;
        }
    }
    let outcome = check::check(&files, beside.as_ref(), &settings.limits, &settings.waiver).map_err(in_folder)?;
    if arguments.json {
        terminal.json(&as_json(&outcome))?;
    } else {
        terminal.findings(&outcome.findings);
        terminal.summary(table(&outcome))?;
        terminal.result(outcome.summary())?;
    }
    Ok(if outcome.passed() { Answer::Yes } else { Answer::No })
}

/// With the preset's limits under the user's.
fn settings(arguments: &Arguments) -> Result<Settings> {
    let sources = Sources::default();
    let path = arguments.config.clone().unwrap_or_else(|| arguments.folder.join("fabgen.toml"));
    let text = if arguments.config.is_some() || path.is_file() { sources.text(&path)? } else { String::new() };
    let mut settings = Settings::parse(&text, &path)?;
    let here = Path::new("");
    let named = arguments.fab.as_ref().map(|name| (name, here));
    if let Some((name, folder)) = named.or(settings.fab.as_ref().map(|name| (name, path.parent().unwrap_or(here)))) {
        settings.limits = settings.limits.over(&Preset::load(name, folder, &sources)?.limits);
    }
    Ok(settings)
}

/// A package's record lies beside its `fab/` and its zip.
fn record_beside(folder: &Path) -> Option<File<'static>> {
    let path = Some(folder.canonicalize().ok()?.with_file_name(RECORD_FILE)).filter(|path| path.is_file())?;
    Some(File { path: RECORD_FILE.into(), bytes: std::fs::read(path).ok()?.into() })
}

fn as_json(outcome: &Outcome) -> serde_json::Value {
    let layers = outcome.plots.iter().map(|plot| (plot.function.to_string(), json!(plot.file)));
    let figures = outcome.quote.iter().map(|(name, value)| ((*name).to_owned(), json!(value)));
    json!({
        "passed": outcome.passed(),
        "netlist": outcome.netlist,
        "nets": outcome.nets.len(),
        "findings": outcome.findings,
        "tightest": outcome.tightest,
        "layers": layers.collect::<serde_json::Map<_, _>>(),
        "figures": figures.collect::<serde_json::Map<_, _>>(),
    })
}

fn table(outcome: &Outcome) -> String {
    let layers = outcome.plots.iter().map(|plot| format!("{:<26} {}\n", plot.function.to_string(), plot.file));
    let rows = outcome.tightest.iter().map(|tightest| {
        let layer = tightest.layer.as_ref().map(|layer| format!(" on {layer}")).unwrap_or_default();
        let limit = tightest.limit.map(|limit| format!(", limit {limit}")).unwrap_or_default();
        format!("{:<26} {:>10}  at {}{layer}{limit}\n", tightest.title, tightest.value.to_string(), tightest.at)
    });
    layers.chain(["\n".to_owned()]).chain(rows).collect()
}
