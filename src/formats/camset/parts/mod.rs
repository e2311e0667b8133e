//! The parts of a set.

use crate::board::Board;
use crate::cam::{File, Name};
use crate::diagnostics::{Result, Warnings};
use crate::formats::options::ReadOptions;

#[expect(dead_code)]
pub(super) struct Evidence<'a> {
    /// Every table, note and component layer of the set.
    pub files: &'a [File<'a>],
    /// By pad: the reference and pin that the netlist or the attributes give.
    pub pins: &'a [Option<(Name, Name)>],
    pub options: &'a ReadOptions,
}

/// Returns the path of each file that was used or passed over, and how: "placement, in mil" or "bom".
pub(super) fn place(_: &mut Board, _: &Evidence<'_>, _: &mut Warnings) -> Result<Vec<(String, String)>> {
    Ok(Vec::new())
}
