//! Eagle boards (`.brd`), versions 6 to 9, and those that Fusion exports in that form.
//!
//! The file holds neither lands nor pours. Lands are worked out here, from the design rules; polygons become zones.

mod classes;
mod cuts;
mod elements;
mod font;
mod footprint;
mod joints;
mod lands;
mod layers;
mod lettering;
mod library;
mod marks;
mod milling;
mod reader;
mod rules;
mod signals;
mod slots;
mod stackup;
#[cfg(test)]
mod tests;
mod text;
mod values;
mod variants;

use self::reader::Reader;
use super::common::xml::{self, Element, Stream, Tree};
use super::options::ReadOptions;
use crate::board::{Design, Notation, Table};
use crate::diagnostics::{Error, Result, Warnings};
use crate::source::Input;

pub const NAME: &str = "Eagle";
/// The file is held in memory whole.
const MAX_BYTES: usize = 1 << 30;
/// The last of Eagle, and what Fusion writes.
const NEWEST: u32 = 9;
/// What Fusion calls itself. Its pours differ a little from Eagle's.
const FUSION: Version = Version(9, 7);
/// Names of the board's attribute that may hold its revision, the likeliest first.
const REVISION_NAMES: [&str; 3] = ["REVISION", "REV", "VERSION"];

pub fn is_eagle(head: &str) -> bool {
    head.trim_start().starts_with('<') && head.contains("<eagle")
}

/// A schematic or a library.
pub fn is_no_board(head: &str) -> bool {
    !head.contains("<board") && (head.contains("<schematic") || head.contains("<library"))
}

pub fn read(input: &Input, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let tree = parse(input)?;
    let root = tree.root();
    let drawing = root.child("drawing").ok_or_else(|| root.error("has no <drawing>"))?;
    let Some(node) = drawing.child("board") else {
        return Err(Error::new("this is a schematic or a library of Eagle, and no board").help("name the .brd file"));
    };
    let version = version(root)?;
    if version.0 > NEWEST {
        warnings.add("newer-version", format_args!("the board is of version {}; it is read as {NEWEST}", version.0));
    }
    let name = input.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let reader = Reader::new(&name, (drawing, node), version, options, warnings)?;
    let revision = REVISION_NAMES.iter().find_map(|name| reader.attributes.value(name)).map(str::to_owned);
    let mut boards = Table::default();
    let root = boards.add(reader.read(node)?);
    Ok(Design { name, revision, date: None, notation: Notation::new(NAME), boards, root })
}

fn parse(input: &Input) -> Result<Tree> {
    let text = input.text_declared(xml::declared_encoding(&input.head()?.text))?;
    if text.len() > MAX_BYTES {
        return Err(Error::new("the board is larger than 1 GiB, which is the limit"));
    }
    let (mut stream, mut tree) = (Stream::new(text.as_bytes()).keeping_text_of("text"), Tree::default());
    if !stream.next(&mut tree)? || tree.root().name() != "eagle" {
        return Err(Error::new("this XML file is no board of Eagle").help("name the .brd file"));
    }
    Ok(tree)
}

/// The first two numbers, as in `9.6.2`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Version(u32, u32);

fn version(root: Element) -> Result<Version> {
    let text = root.require("version")?;
    let mut numbers = text.trim().split(['.', ',']).map(str::parse::<u32>);
    match (numbers.next(), numbers.next()) {
        (Some(Ok(major)), minor) => Ok(Version(major, minor.and_then(Result::ok).unwrap_or(0))),
        _ => Err(root.error(format_args!("has version=\"{text}\", which is no version of Eagle"))),
    }
}
