//! Design formats: one folder each, with its reader, its writer or both.

mod altium;
pub mod bom;
pub(crate) mod camset;
mod common;
mod eagle;
mod find;
pub mod gencad;
pub mod gencam;
pub mod idf;
pub mod iges;
pub mod ipc2581;
mod kicad;
pub mod odb;
pub mod options;
mod registry;
mod unread;

use std::path::Path;

pub use self::find::{Meant, find, is_copy, search};
use self::options::{ReadOptions, SchematicChoice};
pub use self::registry::name_of;
use crate::board::{Design, builder};
use crate::diagnostics::{Result, Warnings};
use crate::source::{Input, Sources, decode};
use crate::text::table::Sheets;

/// Reads the design that `path` is or holds; its format is told from the content. Also returns the format's name.
pub fn read_design(
    path: &Path,
    options: &ReadOptions,
    sources: &Sources,
    warnings: &mut Warnings,
) -> Result<(Design, &'static str)> {
    let (input, reader, project) = match find(path, sources)? {
        Meant::File(found) => (found.input, found.reader, found.project),
        Meant::Set(listing) => {
            let design = camset::read(&listing, options, warnings).and_then(|design| builder::build(design, warnings));
            return Ok((design.map_err(|error| error.in_file(&listing.root))?, camset::NAME));
        }
    };
    sources.note(input.path());
    let options = &ReadOptions { project, ..options.clone() };
    let mut said = Warnings::default();
    let design = (reader.read)(&input, options, &mut said)
        .and_then(|design| builder::build(options.mark_overruled(design), &mut said));
    if matches!(options.schematic, SchematicChoice::Named(_)) && !kicad::is_kicad(&input.head()?.text) {
        said.add("unused-setting", "[input] schematic is not used: only a KiCad board is compared with one");
    }
    if (options.outline.is_some() || options.unused_lands.is_some()) && reader.name != altium::NAME {
        said.add("unused-setting", "[input] outline and unused_lands are not used: they are for an Altium board");
    }
    if !options.files.is_empty() {
        said.add("unused-setting", "[input.files] is not used: it is for a set of Gerber files");
    }
    if let Some(encoding) = input.guessed_encoding() {
        said.add("encoding", format_args!("the file is not UTF-8, and seems to be {encoding}"));
    }
    warnings.append_from(&input.path().file_name().unwrap_or_default().to_string_lossy(), said);
    Ok((design.map_err(|error| error.in_file(input.path()))?, reader.name))
}

pub fn read_table(input: &Input) -> Result<Sheets> {
    Sheets::of_bytes(&input.side_bytes()?, decode).map_err(|error| error.in_file(input.path()))
}

/// With `FABGEN_KEEP` set the file stays, as a seed for fuzzing.
#[cfg(test)]
fn read_board(name: &str, text: &str, warnings: &mut Warnings) -> Result<crate::board::Board> {
    let folder = tempfile::Builder::new().disable_cleanup(std::env::var_os("FABGEN_KEEP").is_some()).tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    let (design, _) = read_design(&folder.path().join(name), &ReadOptions::default(), &Sources::default(), warnings)?;
    Ok(design.boards[design.root].clone())
}

/// The lands and drawings of the layer of this name.
#[cfg(test)]
fn figures_on(board: &crate::board::Board, layer: &str) -> Vec<crate::geometry::Figure> {
    use crate::board::Item;
    let (id, layer) = board.layers.iter().find(|(_, found)| found.name == layer).unwrap();
    let figure = |item: &Item| match item {
        Item::Land(pad) => board.land(&board.pads[*pad], id).unwrap(),
        Item::Drawing(drawing) => drawing.figure.clone(),
    };
    layer.items.iter().map(figure).collect()
}
