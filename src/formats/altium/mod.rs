//! Altium Designer boards (`.PcbDoc`), with what their project says.
//!
//! `file` reads the tables. A [`reader::Reader`] makes one board of them, and `panel` adds the boards that it embeds.

mod artwork;
mod components;
mod file;
mod lands;
mod layers;
mod lettering;
mod outline;
mod packages;
mod pads;
mod panel;
mod planes;
mod polygons;
mod project;
mod reader;
mod rules;
mod stackup;
#[cfg(test)]
mod tests;
mod unused;
mod variants;

use self::project::Project;
pub use self::project::board_of;
use super::options::ReadOptions;
use crate::board::{Design, Notation};
use crate::diagnostics::{Result, Warnings};
use crate::source::{Head, Input};

pub const NAME: &str = "Altium";
pub const EXTENSIONS: &[&str] = &["pcbdoc"];
const COMPOUND_FILE: [u8; 4] = [0xD0, 0xCF, 0x11, 0xE0];

/// Schematics, libraries and many other documents are compound files too, so the extension must agree.
pub fn is_board(head: &Head) -> bool {
    head.bytes.starts_with(&COMPOUND_FILE) && EXTENSIONS.contains(&head.extension.as_str())
}

pub fn read(input: &Input, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let project = match &options.project {
        Some(named) => Project::named(named, input)?,
        None => Project::of(input, warnings)?,
    };
    let mut boards = panel::Boards::new(options);
    let root = boards.read(input, &project, warnings)?;
    let boards = boards.finish()?;
    let (name, revision) = (boards[root].name.clone(), project.revision());
    Ok(Design { name, revision, date: None, notation: Notation::new(NAME), boards, root })
}
