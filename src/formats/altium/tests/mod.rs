mod artwork;
mod damage;
mod lettering;
mod outline;
mod pads;
mod parts;
mod planes;
mod writer;

use self::writer::{BOTTOM, PcbDoc, TOP};
use crate::board::{Board, Design, Function, PadId};
use crate::diagnostics::{Result, Severity, Warnings};
use crate::formats::read_design;
use crate::geometry::{Area, Bounds, Figure, Fit, MM, Point};
use crate::source::Sources;

fn two_layers() -> PcbDoc {
    PcbDoc::new(&[TOP, BOTTOM], "")
}

struct Read {
    design: Design,
    board: Board,
    warnings: Warnings,
}

/// The first file is the one that is named. With `FABGEN_KEEP` set the files stay, as seeds for fuzzing.
fn try_files(files: &[(&str, &[u8])], settings: &str) -> Result<Read> {
    let folder = tempfile::Builder::new().disable_cleanup(std::env::var_os("FABGEN_KEEP").is_some()).tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    let (options, mut warnings) = (toml::from_str(settings).unwrap(), Warnings::default());
    let (design, _) = read_design(&folder.path().join(files[0].0), &options, &Sources::default(), &mut warnings)?;
    Ok(Read { board: design.boards[design.root].clone(), design, warnings })
}

fn read_with(board: &PcbDoc, settings: &str) -> Read {
    try_files(&[("b.PcbDoc", &board.bytes())], settings).unwrap()
}

fn read(board: &PcbDoc) -> Read {
    read_with(board, "")
}

/// `more` follows the project's list of its one board.
fn read_project(board: &PcbDoc, more: &str) -> Read {
    let project = format!("[Document1]\r\nDocumentPath=B.pcbdoc\r\n{more}");
    try_files(&[("p.PrjPcb", project.as_bytes()), ("b.PcbDoc", &board.bytes())], "").unwrap()
}

fn refusal(board: &PcbDoc) -> String {
    try_files(&[("b.PcbDoc", &board.bytes())], "").err().expect("an error").to_string()
}

fn mm(x: f64, y: f64) -> Point {
    Point::rounded(x * MM as f64, y * MM as f64)
}

/// Left, bottom, right and top, in millimetres to the micrometre.
fn edges(bounds: Bounds) -> [f64; 4] {
    [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(|length| (length as f64 / 1e3).round() / 1e3)
}

/// In mm².
#[track_caller]
fn assert_area<'a>(figures: impl IntoIterator<Item = &'a Figure>, expected: f64) {
    let area = Area::union_of(figures.into_iter().flat_map(|figure| figure.rings(0, Fit::On(10)))).area() / 1e12;
    assert!((area - expected).abs() < 0.005, "{area} mm², not {expected}");
}

impl Read {
    fn land(&self, pad: usize, function: Function) -> Option<Figure> {
        self.board.land(&self.board.pads[PadId::new(pad)], self.board.layer(&function)?)
    }

    fn land_edges(&self, pad: usize, function: Function) -> Option<[f64; 4]> {
        self.land(pad, function).map(|land| edges(land.bounds()))
    }

    fn drawn(&self, function: Function) -> Vec<Figure> {
        let layers = self.board.layers.values().filter(|layer| layer.function == function);
        layers.flat_map(|layer| layer.drawings()).map(|drawing| drawing.figure.clone()).collect()
    }

    fn drawn_edges(&self, function: Function) -> [f64; 4] {
        edges(self.drawn(function).iter().map(Figure::bounds).collect())
    }

    /// The messages of one kind, or nothing.
    fn said(&self, severity: Severity, kind: &str) -> String {
        let own = self.warnings.list().iter().filter(|own| own.severity == severity && own.kind == kind);
        own.map(|own| format!("{}\n", own.message)).collect()
    }
}
