//! `fabgen info`.

use std::path::PathBuf;

use super::flags::DesignFlags;
use super::{Answer, Terminal};
use crate::commands::info::{Info, info};
use crate::diagnostics::{Result, counted};

const EXAMPLES: &str = "Examples:
  fabgen info board.xml
  fabgen info board.kicad_pcb --json";

/// Describe a design: size, layers, components, nets and holes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The design, its project file or folder, or an archive of it
    #[arg(default_value = ".")]
    input: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    design: DesignFlags,
}

pub(super) fn run(arguments: Arguments, terminal: &Terminal) -> Result<Answer> {
    let info = info(&arguments.input, &arguments.design.options())?;
    terminal.diagnostics(&info.diagnostics);
    if arguments.json { terminal.json(&info) } else { terminal.result(in_words(&info)) }.map(|()| Answer::Yes)
}

fn in_words(info: &Info) -> String {
    let thickness = info.thickness_mm.map(|thickness| format!(" x {thickness:.2}")).unwrap_or_default();
    let layers: Vec<String> = info.layers.iter().map(|(name, function)| format!("{function:<16} {name}")).collect();
    let lines = [
        ("design", info.name.clone()),
        ("revision", info.revision.clone().unwrap_or_default()),
        ("format", info.format.clone()),
        ("size", format!("{:.2} x {:.2}{thickness} mm", info.width_mm, info.height_mm)),
        ("boards", if info.boards > 1 { info.boards.to_string() } else { String::new() }),
        ("copper", counted(info.copper_layers.into(), "layer")),
        ("components", info.components.to_string()),
        ("nets", info.nets.to_string()),
        ("holes", format!("{}, of which {}", info.holes, counted(info.vias, "via"))),
        ("variants", info.variants.join(", ")),
        if info.files.is_empty() { ("layers", layers.join("\n")) } else { ("files", info.table_of_files()) },
    ];
    super::aligned(&lines)
}
