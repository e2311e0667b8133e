//! What the targets in `fuzz/` call. Each is given the files of a scratch folder, the main one first.

use std::path::{Path, PathBuf};

use crate::board::{Board, Component, Function, Land, Layer, Package, Pad, PadRole, Padstack, Side};
use crate::commands::convert::convert;
use crate::commands::diff::Revisions;
use crate::diagnostics::{Result, Warnings};
use crate::geometry::{MM, Point, Polarity, Shape, Transform};
use crate::job::{Preset, Settings};
use crate::outputs::{fixture, machine};
use crate::source::{Sources, read_text};
use crate::text::template::Template;
use crate::{Options, Pour, assembly, cam, check, formats};

/// Applies a `changes.gcm`, if there is one.
pub fn read_design(files: &[PathBuf]) -> Result<()> {
    match options(files) {
        options if options.changes.is_empty() => {
            formats::read_design(&files[0], &Default::default(), &Sources::default(), &mut Warnings::default())?;
        }
        options => drop(crate::info(&files[0], &options)?),
    }
    Ok(())
}

pub fn read_fab_files(files: &[PathBuf]) -> Result<()> {
    check::read_back(&fab_files(folder(files))?).map(drop)
}

pub fn read_set(files: &[PathBuf]) -> Result<()> {
    crate::info(folder(files), &Options::default()).map(drop)
}

/// The file's name says what it is.
pub fn read_settings(files: &[PathBuf]) -> Result<()> {
    let (path, warnings) = (&files[0], &mut Warnings::default());
    let (text, table) = (&read_text(path)?, &formats::read_table(&Sources::default().open(path)?)?);
    match path.file_name().and_then(|name| name.to_str()).unwrap_or_default() {
        "corrections.csv" => machine::tables::corrections(table, path, warnings).map(drop),
        "feeders.csv" => machine::tables::feeders(table, path, warnings).map(drop),
        "heights.csv" => fixture::read_heights(table, path, warnings).map(drop),
        "probes.toml" => fixture::read_catalogue(text, path).map(drop),
        "fixture.json" => fixture::record::read(text).map(drop),
        "machine.toml" => machine::Machine::parse(text, path, warnings).map(drop),
        "template.j2" => Template::new(path, text).render(Settings::default()).map(drop),
        name @ "fab.toml" => Preset::load(name, path, &Sources::default()).map(drop),
        _ => Settings::parse(text, path).map(drop),
    }
}

/// Into a board that has the first few designators of the usual kinds.
pub fn read_bom(files: &[PathBuf]) -> Result<()> {
    let (path, warnings, mut board) = (&files[0], &mut Warnings::default(), Board::default());
    let package = board.packages.add(Package { name: "0603".to_owned(), ..Package::default() });
    for reference in ["R", "C", "U"].iter().flat_map(|class| (1..10).map(move |number| format!("{class}{number}"))) {
        let mut component = Component::new(&reference, package, Transform::IDENTITY, Side::Top);
        component.part.set("value", "10k 1%");
        component.part.set("mpn", "RC0603");
        board.components.add(component);
    }
    let sheets = formats::read_table(&Sources::default().open(path)?)?;
    let references = board.components.values().map(|component| component.reference.as_str());
    let bill = formats::bom::read(&sheets, path, references, &Default::default(), warnings)?;
    assembly::merge_bom(&mut [board], &bill, None, warnings);
    Ok(())
}

/// Onto a board with a few chips and a header.
pub fn read_placement(files: &[PathBuf]) -> Result<()> {
    let (path, mut board) = (&files[0], Board::default());
    let layers = [1, 2].map(|number| board.layers.add(Layer::new("copper", Function::Copper(number))));
    for (layer, number) in layers.into_iter().flat_map(|layer| (0..40).map(move |number| (layer, number))) {
        let land =
            Land { layer, shape: Shape::rectangle(MM, MM).into(), at: Transform::IDENTITY, polarity: Polarity::Dark };
        let stack = board.padstacks.add(Padstack { lands: vec![land] });
        let at = Transform::moving(Point::new((number % 10 * 2 + 9) * MM, (number / 10 * 5 + 10) * MM));
        board.pads.add(Pad::new(stack, at, PadRole::Surface));
    }
    let file = cam::File { path: path.to_string_lossy(), bytes: Sources::default().open(path)?.side_bytes()?.into() };
    formats::camset::place_list(&mut board, file)
}

/// The main file's length chooses the pour and what follows the build, so that an input always does the same.
pub fn build(files: &[PathBuf]) -> Result<()> {
    let (design, folder) = (&files[0], folder(files));
    if read_design(files).is_err() {
        return check::check((&fab_files(folder)?, &Default::default()), None, (&Default::default(), &[]), None)
            .map(drop);
    }
    let length = read_text(design)?.len();
    let options = Options { pour: Some(if length % 4 == 0 { Pour::Stored } else { Pour::Fresh }), ..options(files) };
    crate::build(design, folder.join("out"), &options)?;
    if let Some(extension) = ["xml", "gcm", "emn", "igs", "cad"].get(length % 11) {
        let copy = folder.join("copy").with_extension(extension);
        convert(design, &copy, &options, None)?;
        Revisions::load(design, &copy, &Options::default())?.compare()?;
    } else if length % 11 == 5 {
        crate::build(design, folder.join("next"), &Options { previous: Some(folder.join("out")), ..options })?;
    }
    Ok(())
}

fn fab_files(folder: &Path) -> Result<Vec<cam::File<'static>>> {
    cam::load(folder, &Sources::default().below(folder)?, &Default::default())
}

fn options(files: &[PathBuf]) -> Options {
    let changes = files.iter().filter(|path| path.ends_with("changes.gcm")).cloned().collect();
    Options { changes, ..Options::default() }
}

fn folder(files: &[PathBuf]) -> &Path {
    files[0].parent().unwrap_or(&files[0])
}
