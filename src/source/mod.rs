//! A file, a folder or an archive as named bytes, within limits; and bytes as text.
//!
//! A member of an archive has a path like any file, `sent.zip/project/board.kicad_pcb`, so that whatever lies beside a
//! design is found in one way. Nothing is unpacked to disk.

mod archive;
mod input;
mod passed_over;
mod paths;
mod sources;
mod text;

use std::io;
use std::path::Path;

pub use input::{Head, Input};
pub use passed_over::{Package, is_clutter_folder, packages};
pub use paths::{member_of, on_disk, path_from, shared_folder};
pub use sources::Sources;
pub use text::decode;

use crate::diagnostics::Result;

/// The most that an input may hold once unpacked.
pub const MAX_INPUT_BYTES: u64 = 2 << 30;
/// How many archives, one inside another, a search opens.
pub const MAX_NESTING: usize = 3;
/// The best real designs pack about 60 to 1; this is near the most that deflate can do.
const MAX_PACKING_RATIO: u64 = 500;
/// What may be unpacked at any ratio.
const HARMLESS_BYTES: u64 = 16 << 20;
/// The most files and folders in one folder or archive.
const MAX_ENTRIES: usize = 200_000;

/// A small text file, such as settings or a table, that is no input of a package.
pub fn read_text(path: &Path) -> Result<String> {
    Sources::default().text(path)
}

/// What so many packed bytes may unpack to.
fn allowance(packed: u64) -> u64 {
    packed.saturating_mul(MAX_PACKING_RATIO).clamp(HARMLESS_BYTES, MAX_INPUT_BYTES)
}

fn too_large() -> io::Error {
    io::Error::other(format!(
        "it holds more than 2 GiB, or {MAX_PACKING_RATIO} times its packed size, which is the limit"
    ))
}

fn too_many() -> io::Error {
    io::Error::other(format!("it holds more than {MAX_ENTRIES} files and folders, which is the limit"))
}
