//! Reads IPC-2581 into the board model.

mod artwork;
mod bom;
mod checksum;
mod components;
mod demands;
mod drills;
mod exporter;
mod kicad;
mod layers;
mod library;
mod nets;
mod pads;
mod padstack;
mod primitive;
mod profile;
mod repeats;
mod sections;
mod shared;
mod sides;
mod slots;
mod specs;
mod stackups;
mod step;
mod style;
#[cfg(test)]
mod tests;
mod text;
mod values;

use std::io::Read;

use self::exporter::Exporter;
use self::repeats::Step;
use self::sections::Sections;
use self::shared::Shared;
use crate::board::builder::limits::{Excess, MAX_BOARDS};
use crate::board::{Design, Notation};
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::common::extras::take_back;
use crate::formats::common::xml::{self, Stream, Tree};
use crate::formats::options::ReadOptions;
use crate::source::Input;

pub fn is_ipc2581(head: &str) -> bool {
    head.trim_start().starts_with('<') && (head.contains("<IPC-2581") || head.contains(":IPC-2581"))
}

pub fn read(input: &Input, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    input.stream(xml::declared_encoding(&input.head()?.text), |text| read_text(text, input, options, warnings))
}

fn read_text(text: impl Read, input: &Input, options: &ReadOptions, warnings: &mut Warnings) -> Result<Design> {
    let (mut stream, mut tree) = (Stream::new(text), Tree::default());
    if !stream.open(&mut tree)? || tree.root().name() != "IPC-2581" {
        return Err(Error::new("this XML file is not IPC-2581").help("export the design as IPC-2581"));
    }
    let revision = tree.root().word("revision");
    if !["A", "B", "B1", "C"].contains(&revision.as_str()) {
        warnings.add(
            "version",
            format_args!("\"{revision}\" is no revision of IPC-2581 that fabgen knows; it is read as C"),
        );
    }
    let (mut sections, mut steps) = (Sections::default(), Vec::new());
    while stream.open(&mut tree)? {
        match tree.root().name() {
            "Ecad" => read_ecad(&mut stream, &mut sections, &mut steps, options, warnings)?,
            _ => sections.keep(&mut stream, &mut tree)?,
        }
    }
    let (mut rest, mut trailer) = (stream.into_rest(), Vec::new());
    let line = rest.line;
    rest.by_ref().take(4096).read_to_end(&mut trailer).map_err(|error| input.unreadable(&error))?;
    checksum::verify(input, &String::from_utf8_lossy(&trailer), line, warnings)?;

    let exporter = Exporter::of(&sections);
    kicad::warn_of_margins(exporter, warnings);
    if sections.all("HistoryRecord").chain(sections.all("CadHeader")).any(|own| own.child("ChangeRec").is_some()) {
        warnings.note("not-carried", "<ChangeRec> elements describe changes in words only, and are left out");
    }
    bom::apply(&sections, &mut steps, warnings)?;
    let preferred = sections.first("Content").and_then(|content| content.child("StepRef")?.get("name"));
    let (mut boards, root) =
        repeats::link(steps, preferred, matches!(revision.as_str(), "A" | "B"), options, warnings)?;
    let mode = sections.first("Content").and_then(|content| content.child("FunctionMode")).map(|own| own.word("mode"));
    if matches!(mode.as_deref(), Some("ASSEMBLY" | "BOM" | "STACKUP" | "STENCIL" | "DFX")) {
        // Such a file may have an outline and no copper, and yet is no bare plate.
        boards.values_mut().for_each(|board| board.partial_artwork |= board.is_plate());
    }
    let history = sections.first("HistoryRecord");
    let label = sections.first("Bom").and_then(|bom| bom.child("BomHeader")?.get("revision"));
    let mut design = Design {
        name: boards[root].name.clone(),
        revision: label.map(str::to_owned),
        date: history.and_then(|history| history.get("lastChange")).map(str::to_owned),
        notation: Notation::new("IPC-2581"),
        boards,
        root,
    };
    if exporter == Exporter::Fabgen {
        super::write::restore(&mut design);
    }
    design.boards.values_mut().for_each(|board| take_back(board, warnings));
    Ok(design)
}

fn read_ecad(
    stream: &mut Stream<impl Read>,
    sections: &mut Sections,
    steps: &mut Vec<Step>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut tree = Tree::default();
    while stream.open(&mut tree)? {
        if tree.root().name() != "CadData" {
            sections.keep(stream, &mut tree)?;
            continue;
        }
        if steps.len() >= MAX_BOARDS {
            return Err(tree.root().error(Excess::Boards));
        }
        let (line, first) = (tree.root().line(), steps.len());
        let mut more = stream.open(&mut tree)?;
        while more && tree.root().name() != "Step" {
            sections.keep(stream, &mut tree)?;
            more = stream.open(&mut tree)?;
        }
        let step = if more { Some(tree.root()) } else { None };
        let mut shared = Shared::new(sections, step, options, warnings).map_err(|error| error.at_line(line))?;
        while more {
            if tree.root().name() != "Step" {
                return Err(tree.root().error("comes after the first <Step>, where only steps may follow"));
            }
            if steps.len() == MAX_BOARDS {
                return Err(tree.root().error(Excess::Boards));
            }
            shared.turn_to(tree.root(), warnings)?;
            steps.push(step::read(stream, tree.root(), &shared, warnings)?);
            more = stream.open(&mut tree)?;
        }
        if steps.len() == first {
            steps.push(Step::blank(&shared));
        }
        warnings.append(shared.library.warnings.take());
        let notes = shared.specs.into_notes(warnings);
        steps[first..].iter_mut().for_each(|step| drop(step.board.specs.splice(..0, notes.iter().cloned())));
    }
    Ok(())
}
