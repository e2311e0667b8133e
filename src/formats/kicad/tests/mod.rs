//! Tiny boards, read into the model. Places are given as in the file, with Y down.

mod artwork;
mod pads;
mod parts;

use crate::board::Board;
use crate::diagnostics::{Result, Warnings};
use crate::formats::{figures_on, read_board};
use crate::geometry::{Bounds, Figure, MM, Point, round};

const KICAD_5: u32 = 20_171_130;
const KICAD_8: u32 = 20_240_108;
const KICAD_9: u32 = 20_241_229;
const KICAD_10: u32 = 20_260_206;
const OUTLINE: &str = "(gr_rect (start -50 -50) (end 50 50) (width 0.1) (layer Edge.Cuts))";

struct Read {
    board: Board,
    warnings: Warnings,
}

fn try_read(version: u32, items: &str) -> Result<Read> {
    let layers = "(layers (0 F.Cu signal) (1 In1.Cu power) (2 In2.Cu signal) (31 B.Cu signal) (50 User.1 signal))";
    let nets = if version < KICAD_10 { r#"(net 0 "") (net 1 "A") (net 2 "B{slash}C")"# } else { "" };
    let (text, mut warnings) =
        (format!("(kicad_pcb (version {version}) {layers} {nets}\n{items})"), Warnings::default());
    Ok(Read { board: read_board("board.kicad_pcb", &text, &mut warnings)?, warnings })
}

/// Inside an outline.
fn read(version: u32, items: &str) -> Read {
    try_read(version, &format!("{OUTLINE} {items}")).unwrap()
}

fn footprint(items: &str) -> String {
    format!("(footprint Lib:Part (layer F.Cu) (at 0 0) {items})")
}

fn at(x: f64, y: f64) -> Point {
    Point::new(round(x * MM as f64), round(-y * MM as f64))
}

impl Read {
    fn figures(&self, layer: &str) -> Vec<Figure> {
        figures_on(&self.board, layer)
    }

    fn covers(&self, layer: &str, x: f64, y: f64) -> bool {
        self.figures(layer).iter().any(|figure| figure.depth(at(x, y)) > 0.0)
    }

    fn bounds(&self, layer: &str) -> Bounds {
        self.figures(layer).iter().map(Figure::bounds).collect()
    }

    /// In millimetres, to a micrometre.
    fn size(&self, layer: &str) -> (f64, f64) {
        let mm = |length: i64| (length as f64 / 1e3).round() / 1e3;
        (mm(self.bounds(layer).width()), mm(self.bounds(layer).height()))
    }

    fn copper_counts(&self) -> [usize; 4] {
        ["F.Cu", "In1.Cu", "In2.Cu", "B.Cu"].map(|layer| self.figures(layer).len())
    }

    fn warned(&self, kind: &str, text: &str) -> bool {
        self.warnings.list().iter().any(|warning| warning.kind == kind && warning.message.contains(text))
    }
}
