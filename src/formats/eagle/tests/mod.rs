//! Tiny boards, read into the model. Lengths are millimetres.

mod faults;
mod lands;
mod outline;
mod parts;
mod text;

use crate::board::Board;
use crate::diagnostics::{Result, Warnings};
use crate::formats::{figures_on, read_board};
use crate::geometry::{Bounds, Figure, MM, Point, round};

const OUTLINE: &str = "<rectangle x1='-50' y1='-50' x2='50' y2='50' layer='20'/>";

/// The parts of a file. The element U1 has the package, unless `elements` says otherwise.
#[derive(Clone, Copy)]
struct File<'a> {
    version: &'a str,
    settings: &'a str,
    outline: &'a str,
    plain: &'a str,
    package: &'a str,
    /// `name=value`, parted by `;`.
    rules: &'a str,
    elements: &'a str,
    signals: &'a str,
    /// Other children of `<board>`.
    more: &'a str,
}

const BARE: File = File {
    version: "9.6.2",
    settings: "",
    outline: OUTLINE,
    plain: "",
    package: "",
    rules: "",
    elements: "<element name='U1' library='L' package='P' value='V' x='0' y='0'/>",
    signals: "",
    more: "",
};

struct Read {
    board: Board,
    warnings: Warnings,
}

impl File<'_> {
    fn try_read(self) -> Result<Read> {
        let Self { version, settings, outline, plain, package, rules, elements, signals, more } = self;
        let rules = rules.split(';').filter_map(|rule| rule.split_once('='));
        let rules: String = rules.map(|(name, value)| format!("<param name='{name}' value='{value}'/>")).collect();
        let text = format!(
            "<?xml version='1.0'?><eagle version='{version}'><drawing><settings>{settings}</settings><board>
            <plain>{outline}{plain}</plain>
            <libraries><library name='L'><packages><package name='P'>{package}</package></packages></library></libraries>
            <designrules>{rules}</designrules>{more}
            <elements>{elements}</elements>
            <signals>{signals}</signals></board></drawing></eagle>"
        );
        let mut warnings = Warnings::default();
        Ok(Read { board: read_board("board.brd", &text, &mut warnings)?, warnings })
    }

    fn read(self) -> Read {
        self.try_read().unwrap()
    }
}

fn at(x: f64, y: f64) -> Point {
    Point::new(round(x * MM as f64), round(y * MM as f64))
}

/// To a micrometre.
fn mm(length: i64) -> f64 {
    (length as f64 / 1e3).round() / 1e3
}

impl Read {
    fn figures(&self, layer: &str) -> Vec<Figure> {
        figures_on(&self.board, layer)
    }

    fn covers(&self, layer: &str, x: f64, y: f64) -> bool {
        self.figures(layer).iter().any(|figure| figure.depth(at(x, y)) > 0.0)
    }

    /// Left, bottom, right and top.
    fn extent(&self, layer: &str) -> [f64; 4] {
        let Bounds { min, max } = self.figures(layer).iter().map(Figure::bounds).collect();
        [min.x, min.y, max.x, max.y].map(mm)
    }

    fn size(&self, layer: &str) -> (f64, f64) {
        let bounds: Bounds = self.figures(layer).iter().map(Figure::bounds).collect();
        (mm(bounds.width()), mm(bounds.height()))
    }

    fn says(&self, kind: &str, words: &str) -> bool {
        self.warnings.list().iter().any(|own| own.kind == kind && own.message.contains(words))
    }
}
