//! Writes GenCAD 1.4 in millimetres, with the sections in the order that readers rely on.

mod nails;
mod pads;
mod parts;
mod routes;

use std::collections::BTreeMap;
use std::fmt::Write;

use self::pads::Stacks;
use self::parts::Parts;
use self::routes::Routes;
use super::{FILMS, NO_NET, SIDES};
use crate::board::{Board, Function, NetId, Side, TestIntent};
use crate::diagnostics::{Diagnostic, Severity, Warnings};
use crate::flat::Flat;
use crate::formats::common::extras::{Extras, GROUP};
use crate::geometry::{Angle, Arc, Edge, Mm, Path, Point, Region, Transform};
use crate::panel::Export;
use crate::text::Names;
use crate::text::records::one_line;

/// One board where it lies in the file.
struct Placed<'a> {
    board: &'a Board,
    /// Its final copper, if planes are wanted.
    flat: Option<&'a Flat>,
    test: &'a TestIntent,
    at: Transform,
    /// Keeps its names apart from those of other copies.
    prefix: String,
}

/// A panel becomes one board, in which each copy's names have a prefix.
pub fn write(export: &Export<'_>, warnings: &mut Warnings) -> Vec<u8> {
    let copies = export.panel.instances().map(|copy| Placed {
        board: copy.board,
        flat: Some(copy.flat),
        test: &copy.board.test,
        at: copy.at,
        prefix: copy.name(""),
    });
    warnings.add(
        "lost",
        "GenCAD is not for making the bare board: it holds no legend, stack-up, plating or copper lettering",
    );
    file(
        &export.title.name,
        export.title.revision.as_deref(),
        &export.panel.outline(),
        &copies.collect::<Vec<_>>(),
        warnings,
    )
}

/// One board with the nails of `test` and without its planes, which no tester needs.
pub fn write_fixture(
    board: &Board,
    revision: Option<&str>,
    test: &TestIntent,
    origin: &Transform,
    warnings: &mut Warnings,
) -> Vec<u8> {
    // What the format cannot hold is no fault of a package, in which the fab files have it all.
    let mut all = Warnings::default();
    let outline: Vec<Region> = board.profile.iter().map(|region| region.transformed(origin)).collect();
    let bytes = file(
        &board.name,
        revision,
        &outline,
        &[Placed { board, flat: None, test, at: *origin, prefix: String::new() }],
        &mut all,
    );
    for remark in all.list().iter().filter(|remark| remark.kind != "lost") {
        warnings.push(Diagnostic { severity: Severity::Note, ..remark.clone() });
    }
    bytes
}

fn file(
    name: &str,
    revision: Option<&str>,
    regions: &[Region],
    copies: &[Placed<'_>],
    warnings: &mut Warnings,
) -> Vec<u8> {
    let (mut stacks, mut parts, mut routes) = (Stacks::default(), Parts::default(), Routes::default());
    let (mut outline, mut layers) = (String::new(), BTreeMap::new());
    for copy in copies {
        parts.add(copy, &mut stacks);
        routes.add(copy, &mut stacks);
        let named = copy.board.layers.values().filter_map(|layer| Some((copy.layer(&layer.function)?, &layer.name)));
        layers.extend(named);
    }
    if let Some(thickness) = copies.iter().find_map(|copy| copy.board.stackup.thickness) {
        let _ = writeln!(outline, "THICKNESS {}", Mm(thickness));
    }
    profile(&mut outline, regions);
    let header = format!(
        "GENCAD 1.4\nUSER \"fabgen {}\"\nDRAWING {}\nREVISION {}\nUNITS MM\nORIGIN 0 0\nINTERTRACK 0\n",
        env!("CARGO_PKG_VERSION"),
        quoted(name),
        quoted(revision.unwrap_or_default())
    );
    let layers: String = layers.iter().map(|(layer, name)| format!("DEFINE {layer} {}\n", quoted(name))).collect();
    let (test_pins, power_pins) = nails::write(copies);
    stacks.report(warnings);
    parts.report(warnings);
    // Whether the section must be there even if it is empty.
    let sections = [
        ("HEADER", header, true),
        ("BOARD", outline + &routes.artwork, true),
        ("PADS", stacks.pads.text, true),
        ("PADSTACKS", stacks.stacks.text, true),
        ("ARTWORKS", String::new(), true),
        ("SHAPES", parts.shapes.text, true),
        ("COMPONENTS", parts.components, true),
        ("DEVICES", parts.devices.text, true),
        ("SIGNALS", parts.signals, true),
        ("TRACKS", routes.tracks.text, true),
        ("LAYERS", layers, false),
        ("ROUTES", routes.routes.iter().map(|(net, route)| format!("ROUTE {}\n{route}", quoted(net))).collect(), true),
        ("MECH", routes.mech, false),
        ("TESTPINS", test_pins, false),
        ("POWERPINS", power_pins, false),
    ];
    let wanted = sections.into_iter().filter(|(_, body, required)| *required || !body.is_empty());
    wanted.map(|(name, body, _)| format!("${name}\n{body}$END{name}\n")).collect::<Vec<_>>().join("\n").into_bytes()
}

fn profile(text: &mut String, regions: &[Region]) {
    regions.iter().for_each(|region| path(text, region.outer()));
    for (cutout, number) in regions.iter().flat_map(|region| region.holes()).zip(1..) {
        // One widely used reader wants the blank at the end.
        let _ = writeln!(text, "CUTOUT cutout{number} ");
        path(text, cutout);
    }
}

impl Placed<'_> {
    fn name(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    fn net(&self, net: Option<NetId>) -> String {
        self.board.net_name(net).map_or(NO_NET.to_owned(), |name| self.name(name))
    }

    fn side(&self, side: Side) -> &'static str {
        SIDES[usize::from(side.flipped_if(self.at.is_mirrored()) == Side::Bottom)].0
    }

    /// GenCAD's name for one of the board's layers, where this copy lies.
    fn layer(&self, function: &Function) -> Option<String> {
        layer_name(function, self.board.copper_count(), self.at.is_mirrored())
    }
}

fn layer_name(function: &Function, copper_count: u16, flipped: bool) -> Option<String> {
    match if flipped { function.flipped(copper_count) } else { function.clone() } {
        Function::Copper(1) => Some("TOP".to_owned()),
        Function::Copper(number) if number >= copper_count => Some("BOTTOM".to_owned()),
        Function::Copper(number) => Some(format!("INNER{}", number - 1)),
        Function::Legend(_) => None,
        film => FILMS.into_iter().find(|(_, known)| *known == film).map(|(name, _)| name.to_owned()),
    }
}

/// A section of named definitions, each written once.
#[derive(Default)]
struct Library {
    text: String,
    known: foldhash::HashMap<(String, String), String>,
    names: Names,
}

impl Library {
    /// The name under which `body` is defined: `wanted`, unless that already means something else.
    fn define(&mut self, keyword: &str, wanted: &str, body: String) -> String {
        let entry = self.known.entry((wanted.to_owned(), body));
        let body = entry.key().1.clone();
        let name = entry.or_insert_with(|| {
            // Names that we make up need no quotes, and some readers take none there.
            let name = if matches!(keyword, "SHAPE" | "DEVICE") {
                quoted(&self.names.numbered(wanted, "_"))
            } else {
                self.names.numbered(wanted, "")
            };
            let _ = write!(self.text, "{keyword} {name}{body}");
            name
        });
        name.clone()
    }
}

/// A backslash before the closing quote would escape it. OpenBoardView knows no such escape, so a quote in the text
/// becomes two apostrophes.
fn quoted(text: &str) -> String {
    match one_line(text).trim_end().replace('"', "''") {
        bare if bare.ends_with('\\') && !bare.contains(' ') => bare,
        text if text.ends_with('\\') => format!("\"{text} \""),
        text => format!("\"{text}\""),
    }
}

fn attributes(text: &mut String, extras: Extras) {
    for (name, value) in extras {
        let _ = writeln!(text, "ATTRIBUTE {GROUP} {} {}", quoted(&name), quoted(&value));
    }
}

fn xy(point: Point) -> String {
    format!("{} {}", Mm(point.x), Mm(point.y))
}

/// The angle and the mirror of a transform. `MIRRORX` negates Y, which is negating X and half a turn.
fn turn(at: &Transform) -> (Angle, &'static str) {
    if at.is_mirrored() { (at.angle() + Angle::HALF, "MIRRORX") } else { (at.angle(), "0") }
}

fn path(text: &mut String, path: &Path) {
    if path.is_point() {
        let _ = writeln!(text, "LINE {0} {0}", xy(path.start()));
    }
    for edge in path.edges() {
        match edge {
            Edge::Line(start, end) => {
                let _ = writeln!(text, "LINE {} {}", xy(start), xy(end));
            }
            Edge::Arc(arc) => {
                let forward = if arc.clockwise { arc.reversed() } else { arc };
                for Arc { start, end, center, .. } in forward.halves() {
                    let _ = writeln!(text, "ARC {} {} {}", xy(start), xy(end), xy(center));
                }
            }
        }
    }
}
