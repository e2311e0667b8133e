//! `features` files, and the symbols that they use.

use std::fmt::{self, Write};
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::board::{FiducialScope, Hole, HoleKind, Pad, PadRole};
use crate::formats::common::extras::role_word;
use crate::formats::odb::{ROLE_PREFIX, orientation};
use crate::geometry::{
    Angle, Edge, Figure, Mm, Nm, Operation, Path, Point, Region, Shape, SharedShape, Transform, combine,
};

/// The lists of attributes below give these by their numbers.
const ATTRIBUTE_NAMES: &str = "@0 .smd\n@1 .pad_usage\n@2 .drill\n@3 .test_point\n@4 .geometry\n@5 .plated_type\n";
/// The roles for which `.pad_usage` has no word. They are given as names of padstacks.
const NAMED_ROLES: [PadRole; 3] = [PadRole::Thieving, PadRole::BadBoardMark, PadRole::Fiducial(FiducialScope::Panel)];
pub const THIEVING: &str = ";4=0";

pub fn of_land(pad: &Pad, is_test_point: bool) -> String {
    let usage = match pad.role {
        PadRole::Via => ",1=1",
        PadRole::Fiducial(FiducialScope::Local) => ",1=3",
        PadRole::Fiducial(_) => ",1=2",
        PadRole::Thieving | PadRole::BadBoardMark => "",
        PadRole::Surface | PadRole::ThroughHole | PadRole::Washer => ",1=0",
    };
    let smd = if pad.role == PadRole::Surface { ",0" } else { "" };
    let named = NAMED_ROLES.iter().position(|&role| role == pad.role).map(|text| format!(",4={text}"));
    format!("{smd}{usage}{}{}", if is_test_point { ",3" } else { "" }, named.unwrap_or_default()).replacen(',', ";", 1)
}

pub fn of_hole(hole: &Hole) -> &'static str {
    match hole.kind {
        HoleKind::Plated if hole.treatment.press_fit => ";2=0,5=1",
        HoleKind::Plated => ";2=0",
        HoleKind::Unplated | HoleKind::BackDrill => ";2=1",
        HoleKind::Via => ";2=2",
    }
}

/// A point in millimetres.
pub struct Xy(pub Point);

impl fmt::Display for Xy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Mm(self.0.x), Mm(self.0.y))
    }
}

/// The size of a symbol or a tool.
pub fn micrometres(size: Nm) -> String {
    Mm(size * 1_000).to_string().trim_end_matches(".0").to_owned()
}

/// The job's own symbols, by their shape and whether that is mirrored.
#[derive(Default)]
pub struct Symbols {
    names: HashMap<(SharedShape, bool), String>,
    pub files: Vec<(String, String)>,
}

impl Symbols {
    /// Of the shape as it is after any mirroring.
    fn name(&mut self, shape: &SharedShape, is_mirrored: bool) -> String {
        if let Shape::Rounded { width, height, radius } = **shape {
            let size = format!("{}x{}", micrometres(width), micrometres(height));
            return match shape.diameter() {
                Some(diameter) => format!("r{}", micrometres(diameter)),
                None if radius == 0 => format!("rect{size}"),
                None if radius == width.min(height) / 2 => format!("oval{size}"),
                None => format!("rect{size}xr{}", micrometres(radius)),
            };
        }
        let define = || {
            let (name, mut file) = (format!("shape_{}", self.files.len() + 1), Features::default());
            let regions = shape.regions(&Transform::new(Point::ORIGIN, Angle::ZERO, is_mirrored));
            regions.iter().for_each(|region| file.surface(std::slice::from_ref(region), ""));
            self.files.push((format!("symbols/{name}/features"), file.text()));
            name
        };
        self.names.entry((shape.clone(), is_mirrored)).or_insert_with(define).clone()
    }
}

#[derive(Default)]
pub struct Features {
    symbols: HashMap<String, usize>,
    table: String,
    records: String,
    count: usize,
    has_attributes: bool,
}

impl Features {
    /// Returns the numbers of the features that draw it.
    pub fn add(&mut self, figure: &Figure, attributes: &str, symbols: &mut Symbols) -> Range<usize> {
        let first = self.count;
        match figure {
            Figure::Flash { shape, at } => {
                let name = symbols.name(shape, at.is_mirrored());
                let turn = orientation::clockwise(&Transform::turning(at.angle()));
                let symbol = self.symbol(name);
                self.record(format_args!("P {} {symbol} P 0 8 {turn}", Xy(at.offset)), attributes);
            }
            Figure::Stroke { path, width } => self.stroke(path, *width, 0, attributes),
            Figure::Fill(region) => self.surface(std::slice::from_ref(region), attributes),
        }
        first..self.count
    }

    /// Returns the numbers of the features that make it.
    pub fn drill(&mut self, hole: &Hole, tool: usize) -> Range<usize> {
        let first = self.count;
        if hole.is_slot() {
            self.stroke(&hole.path, hole.diameter, tool, of_hole(hole));
        } else {
            let symbol = self.symbol(format!("r{}", micrometres(hole.diameter)));
            self.record(format_args!("P {} {symbol} P {tool} 8 0", Xy(hole.center())), of_hole(hole));
        }
        first..self.count
    }

    fn stroke(&mut self, path: &Path, width: Nm, tool: usize, attributes: &str) {
        let symbol = self.symbol(format!("r{}", micrometres(width)));
        let dot = path.is_point().then(|| Edge::Line(path.start(), path.start()));
        for edge in path.edges().filter(|_| dot.is_none()).chain(dot) {
            let ends = format_args!("{} {}", Xy(edge.start()), Xy(edge.end()));
            match edge {
                Edge::Line(..) => self.record(format_args!("L {ends} {symbol} P {tool}"), attributes),
                Edge::Arc(arc) => {
                    let record =
                        format_args!("A {ends} {} {symbol} P {tool} {}", Xy(arc.center), yes_or_no(arc.clockwise));
                    self.record(record, attributes);
                }
            }
        }
    }

    /// An island in a hole must come after that hole, so the larger come first.
    pub fn surface(&mut self, regions: &[Region], attributes: &str) {
        let mut regions: Vec<Region> = regions.iter().flat_map(without_cut_ins).collect();
        if regions.is_empty() {
            return;
        }
        self.record(format_args!("S P 0"), attributes);
        regions.sort_by_key(|region| -region.bounds().width());
        regions.iter().for_each(|region| contours(&mut self.records, region));
        self.records.push_str("SE\n");
    }

    fn symbol(&mut self, name: String) -> usize {
        let next = self.symbols.len();
        *self.symbols.entry(name).or_insert_with_key(|name| {
            let _ = writeln!(self.table, "${next} {name}");
            next
        })
    }

    fn record(&mut self, fields: fmt::Arguments<'_>, attributes: &str) {
        let _ = writeln!(self.records, "{fields}{attributes}");
        self.has_attributes |= !attributes.is_empty();
        self.count += 1;
    }

    pub fn text(self) -> String {
        let mut text = format!("UNITS=MM\nF {}\n{}", self.count, self.table);
        if self.has_attributes {
            text.push_str(ATTRIBUTE_NAMES);
            for (number, role) in NAMED_ROLES.into_iter().enumerate() {
                let _ = writeln!(text, "&{number} {ROLE_PREFIX}{}", role_word(role));
            }
        }
        text + &self.records
    }
}

/// KiCad joins a pour's holes to its outline by slits of no width, but a contour must not touch itself.
fn without_cut_ins(region: &Region) -> Vec<Region> {
    let (points, mut seen) = (region.outer().points(), HashSet::default());
    if points[1..].iter().all(|point| seen.insert(point)) {
        return vec![region.clone()];
    }
    combine(&[Figure::Fill(region.clone())], Operation::Union, [])
}

/// Islands run clockwise, and holes counter-clockwise.
pub fn contours(text: &mut String, region: &Region) {
    for (number, path) in region.paths().map(Path::reversed).enumerate() {
        let _ = writeln!(text, "OB {} {}", Xy(path.start()), if number == 0 { 'I' } else { 'H' });
        for edge in path.edges() {
            let _ = match edge {
                Edge::Line(_, end) => writeln!(text, "OS {}", Xy(end)),
                Edge::Arc(arc) => writeln!(text, "OC {} {} {}", Xy(arc.end), Xy(arc.center), yes_or_no(arc.clockwise)),
            };
        }
        text.push_str("OE\n");
    }
}

fn yes_or_no(flag: bool) -> char {
    if flag { 'Y' } else { 'N' }
}
