//! Tiny files in every form that the standard or an exporter allows, read and flattened.

mod dialects;
mod primitives;

use crate::board::{Board, Function};
use crate::copper;
use crate::diagnostics::{Result, Warnings};
use crate::flat::{self, Flat};
use crate::formats::read_board;
use crate::geometry::{Area, Fit, Point, to_mm};

const TWO_LAYERS: &str = r#"<Layer name="TOP" layerFunction="SIGNAL" side="TOP" polarity="POSITIVE"/>
    <Layer name="BOTTOM" layerFunction="SIGNAL" side="BOTTOM" polarity="POSITIVE"/>
    <Layer name="PASTE" layerFunction="SOLDERPASTE" side="TOP" polarity="POSITIVE"/>
    <Layer name="DRILL" layerFunction="DRILL" side="ALL" polarity="POSITIVE"/>"#;

/// The parts of a file, each as XML.
#[derive(Clone, Copy)]
struct File<'a> {
    software: &'a str,
    units: &'a str,
    content: &'a str,
    bom: &'a str,
    specs: &'a str,
    layers: &'a str,
    step: &'a str,
}

const FILE: File<'static> =
    File { software: "", units: "MILLIMETER", content: "", bom: "", specs: "", layers: TWO_LAYERS, step: "" };

struct Read {
    board: Board,
    flat: Flat,
    warnings: String,
}

impl File<'_> {
    fn text(self) -> String {
        let Self { software, units, content, bom, specs, layers, step } = self;
        format!(
            r#"<IPC-2581 revision="C"><Content>{content}</Content>
            <HistoryRecord><FileRevision><SoftwarePackage {software}/></FileRevision></HistoryRecord>{bom}
            <Ecad><CadHeader units="{units}">{specs}</CadHeader><CadData>{layers}<Step name="test">{step}</Step></CadData></Ecad>
            </IPC-2581>"#
        )
    }

    fn read(self) -> Read {
        read(&self.text()).unwrap()
    }
}

fn read(text: &str) -> Result<Read> {
    let mut warnings = Warnings::default();
    let board = read_board("board.xml", text, &mut warnings)?;
    let mut flat = flat::flatten(&board, &mut warnings);
    copper::resolve(&board, &mut flat, &mut warnings);
    Ok(Read { board, flat, warnings: format!("{:?}", warnings.list()) })
}

fn on(layer: &str, sets: &str) -> String {
    format!(r#"<LayerFeature layerRef="{layer}">{sets}</LayerFeature>"#)
}

fn square(half: f64) -> String {
    let step = |(x, y): (f64, f64)| format!(r#"<PolyStepSegment x="{}" y="{}"/>"#, x * half, y * half);
    format!(
        r#"<PolyBegin x="-{half}" y="-{half}"/>{}"#,
        [(1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)].map(step).concat()
    )
}

fn mm(x: f64, y: f64) -> Point {
    Point::rounded(x * 1e6, y * 1e6)
}

impl Read {
    fn copper(&self, layer: u16) -> Area {
        let features = self.flat.features(&Function::Copper(layer));
        Area::union_of(features.flat_map(|feature| feature.figure.rings(0, Fit::On(50))))
    }

    fn covers(&self, layer: u16, x: f64, y: f64) -> bool {
        self.flat.features(&Function::Copper(layer)).any(|feature| feature.figure.depth(mm(x, y)) > 0.0)
    }

    /// The top copper has this area in mm², to a thousandth, and this box: left, bottom, right, top.
    #[track_caller]
    fn measures(&self, area: f64, extent: [f64; 4]) {
        let (found, bounds) = (self.copper(1).area() / 1e12, self.copper(1).bounds());
        assert!((found - area).abs() < 1e-3 * area, "an area of {found}, not {area}");
        let found = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(to_mm);
        assert!(found.iter().zip(extent).all(|(a, b)| (a - b).abs() < 2e-3), "a box of {found:?}, not {extent:?}");
    }
}
