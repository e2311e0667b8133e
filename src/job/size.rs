//! Refuses a job that has grown far beyond its input. All that follows costs what the files will hold.

use crate::board::builder::limits::{Excess, MAX_LONG_TEXT, long_names};
use crate::diagnostics::{Error, Result};
use crate::geometry::Figure;
use crate::panel::{Finished, Panel};

/// What any input may come to, with all its copies.
const VERTICES: u64 = 10_000_000;
/// A real board comes to less than one, for each of its copies.
const VERTICES_PER_BYTE: u64 = 50;
/// A hole's cut-in takes so many more vertices. So much is also the least that a pad takes.
const PER_OUTLINE: usize = 2;

/// `input_bytes` is the size of the design files.
pub fn verify(panel: &Panel, input_bytes: u64) -> Result<()> {
    let help = if panel.is_array() { "use fewer copies" } else { "use coarser hatches and less text" };
    let most = VERTICES + VERTICES_PER_BYTE * input_bytes;
    let count = panel.sum_over_copies(vertices);
    if count as u64 > most {
        let cause =
            format!("the job has {count} vertices, beyond the limit of {most} for {input_bytes} bytes of input");
        return Err(Error::new(cause).help(help));
    }
    if panel.sum_over_copies(|design| long_names(&design.board)) > MAX_LONG_TEXT {
        return Err(
            Error::new(format_args!("the panel {}", Excess::Text)).help("shorten references, values and net names")
        );
    }
    Ok(())
}

fn vertices(Finished { flat, .. }: &Finished) -> usize {
    let of_figure = |figure: &Figure| {
        let holes = if let Figure::Fill(region) = figure { region.holes().len() } else { 0 };
        figure.vertex_count() + PER_OUTLINE * (1 + holes)
    };
    flat.layers.iter().flat_map(|layer| &layer.features).map(|feature| of_figure(&feature.figure)).sum()
}
