//! GenCAM (IPC-2511): the reader, the writer, and change files.

mod changes;
mod read;
mod syntax;
mod write;

use std::path::Path;

use self::syntax::Document;
use crate::board::{Access, Design, KeepoutKind, Tip};
use crate::diagnostics::{Result, Warnings};
use crate::formats::Export;
use crate::formats::input::{Input, Sources};
use crate::formats::options::ReadOptions;

/// The name of the route that holds whatever is on no net.
const NO_NET: &str = "GENCAMEXTNC";
/// Stands where the format demands a date and the design has none.
const NO_DATE: &str = "1970-01-01";

const ACCESS: [(&str, Access); 4] = [
    ("NOACCESS", Access::Inaccessible),
    ("NOPROBE", Access::ManualOnly),
    ("CRITICAL", Access::Mandatory),
    ("AVAILABLE", Access::Available),
];

const TIPS: [(&str, Option<Tip>); 8] = [
    ("SPEAR", Some(Tip::Spear)),
    ("CHISEL", Some(Tip::Chisel)),
    ("CROWN", Some(Tip::Crown)),
    ("TULIP4", Some(Tip::Tulip)),
    ("TULIP3", Some(Tip::Tulip)),
    ("CASTLE", Some(Tip::Serrated)),
    ("RADIUS", Some(Tip::Spherical)),
    ("OTHER", None),
];

const KEEPOUTS: [(&str, Option<KeepoutKind>); 6] = [
    ("COMPONENT", Some(KeepoutKind::Components)),
    ("VIA", Some(KeepoutKind::Vias)),
    ("ROUTE", Some(KeepoutKind::Tracks)),
    ("TESTPROBE", Some(KeepoutKind::Probes)),
    ("TESTPIN", Some(KeepoutKind::Probes)),
    ("BOARD", None),
];

/// GenCAD begins with `$HEADER` too, but has no colons.
pub fn is_gencam(head: &str) -> bool {
    let head = head.to_ascii_uppercase();
    let states = |keyword: &str| head.split(keyword).skip(1).any(|rest| rest.trim_start().starts_with(':'));
    head.contains("$HEADER") && (states("GENCAM") || states("GENERATEDBY") || states("ANGLEUNITS"))
}

/// Applies the change files of `options` first.
pub fn read(input: &Input, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let mut document = Document::open(input, warnings)?;
    changes::apply_files(&mut document, &options.changes, |path| input.side_file(path), warnings)?;
    read::design(&document, options, warnings)
}

/// Applies the change files of `options` to a design that came in another format.
pub fn read_changed(base: &Export<'_>, options: &ReadOptions, sources: &Sources, warnings: &mut Warnings) -> Result<Design> {
    let mut document = Document::parse(&write::text(base, warnings), None)?;
    changes::apply_files(&mut document, &options.changes, |path| sources.optional_text(path), warnings)?;
    // The base's own reader has acted on the other options.
    read::design(&document, &ReadOptions::default(), warnings)
}

pub fn write(export: &Export<'_>, warnings: &mut Warnings) -> Result<Vec<u8>> {
    Ok(write::text(export, warnings).into_bytes())
}

/// The change file from one design to another, each given with its file. Changes speak of a GenCAM file's own
/// statements, and of any other design as [`write`] gives it.
pub fn write_changes(old: (&Path, &Export<'_>), new: (&Path, &Export<'_>), warnings: &mut Warnings) -> Result<Vec<u8>> {
    let mut document = |(path, export): (&Path, &Export<'_>)| match Input::open(path, &Sources::default(), is_gencam) {
        Ok(input) if is_gencam(&input.head()?) => Document::open(&input, warnings),
        _ => Document::parse(&write::text(export, warnings), None),
    };
    Ok(changes::between(&document(old)?, &document(new)?).into_bytes())
}
