//! A first `fabgen.toml`, with this design's names and figures in its comments.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::info::Info;
use crate::board::{Function, Layer, Mount, SourceFile};
use crate::diagnostics::{Error, Result};
use crate::fixture::height_by_name;
use crate::geometry::Point;
use crate::job::{Context, Job, Options, Output, Preset, SETTINGS_VERSION};
use crate::package::disk::Outputs;
use crate::text::printable;
use crate::text::template::Template;

const TEMPLATE: &str = include_str!("../../templates/fabgen.toml.j2");
const LISTED: usize = 12;

/// Returns the path of the new file. As written it changes nothing: each choice is a comment, or says what was found.
pub fn init(input: &Path) -> Result<PathBuf> {
    let context = Context::new(input, &Options { no_check: true, ..Options::default() })?;
    let path = context.config.clone();
    if path.symlink_metadata().is_ok() || context.sources.file(&path)?.is_some() {
        return Err(Error::new("the settings file exists already")
            .in_file(&path)
            .help("edit it, or move it away first"));
    }
    let job = Job::load_as_drawn(&context, &mut Output::default())?;
    let (info, board) = (Info::of(&job), job.panel.stacked());
    // JSON's strings are TOML's too, and hold no line end that could close a comment.
    let quoted = |text: &str| json!(text).to_string();
    let placed = || board.components.values().filter(|component| component.in_placement);
    let without_height = placed().filter(|part| part.height.or(board.packages[part.package].height).is_none());
    let named = without_height.map(|part| (&board.packages[part.package].name, part.mount == Mount::ThroughHole));
    let unknown = named.filter(|&(name, has_leads)| height_by_name(name, has_leads).is_none());
    let packages: BTreeSet<String> = unknown.map(|(name, _)| quoted(name)).collect();
    let is_outline = |layer: &Layer| board.profile_layer.as_ref() == Some(&layer.name);
    let documents = board.layers.values().filter(|layer| layer.function == Function::Document);
    let unplotted = documents.filter(|layer| !layer.items.is_empty() && !is_outline(layer));
    let fitting = |length: f64| ((160.0 / (length + 2.0)) as usize).clamp(1, 10);
    let text = Template::new("fabgen.toml.j2", TEMPLATE).render(json!({
        "version": SETTINGS_VERSION,
        "name": quoted(&info.name),
        "revision": quoted(info.revision.as_deref().unwrap_or("A")),
        "variants": info.variants.iter().map(|name| quoted(name)).collect::<Vec<_>>(),
        "fabs": Preset::names(),
        "zones": board.zones.len(),
        "has_datum": board.datum != Point::ORIGIN,
        "columns": fitting(info.width_mm),
        "rows": fitting(info.height_mm),
        "part": placed().next().map(|part| quoted(&part.reference)),
        "packages": packages.into_iter().take(LISTED).collect::<Vec<_>>(),
        "unplotted": unplotted.map(|layer| quoted(&layer.name)).take(LISTED).collect::<Vec<_>>(),
        "files": info.files.iter().map(map_line).collect::<Vec<_>>(),
        "info": info,
    }))?;
    let mut outputs = Outputs::default();
    outputs.named(&path, text.into_bytes(), "new settings", |_| false)?;
    outputs.write().map(|_| path)
}

/// A guess stays a comment, so that it is reported until the user confirms it.
fn map_line(file: &SourceFile) -> String {
    let start = if file.decided { "" } else { "# " };
    format!("{start}{} = \"{}\"  ## {}", json!(file.path), file.usage, printable(&file.remarks.join("; ")))
}
