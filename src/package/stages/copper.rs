//! Makes a board's copper final.

use crate::board::Board;
use crate::diagnostics::Result;
use crate::package::{Context, Output};
use crate::panel::Finished;
use crate::{copper, flat};

pub fn finish(board: Board, _context: &Context, output: &mut Output) -> Result<Finished> {
    let mut flat = flat::flatten(&board, &mut output.warnings);
    copper::resolve(&board, &mut flat, &mut output.warnings);
    copper::fill::draw(copper::fill::stored(&board), &board, &mut flat);
    Ok(Finished { board, flat })
}
