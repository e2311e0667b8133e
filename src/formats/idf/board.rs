//! A board or panel file.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::file::{File, Kind, Section, unit};
use super::library::Library;
use super::loops;
use super::words::{AREAS, FURTHER_OUTLINE, LAYERS_NOTE, OWNERS, REACHES, SIDES, SLOT_NOTES, turned};
use crate::board::builder::Outline;
use crate::board::builder::limits::Budget;
use crate::board::mechanical::{Area, HoleUse, Note, Owner, Reach, Rule};
use crate::board::{Board, Component, Function, Hole, HoleKind, Layer, Package, PackageId, Side};
use crate::diagnostics::{Error, Result, Warnings, some_of};
use crate::formats::common::extras::take_back;
use crate::geometry::{Nm, Path, Region, Transform, centre_line, nest};
use crate::text::records::{Record, board_name};

/// A board that a panel places, by the name in that board's own file.
pub struct Placed {
    pub name: String,
    pub at: Transform,
    pub line: usize,
}

struct Builder<'a> {
    file: &'a File<'a>,
    library: &'a Library,
    warnings: &'a mut Warnings,
    unit: f64,
    board: Board,
    outline: Vec<Path>,
    placed: Vec<Placed>,
    /// By name and library entry.
    packages: HashMap<(String, Option<usize>), PackageId>,
    budget: Budget,
    unplaced: Vec<String>,
    undescribed: Vec<String>,
}

pub fn read(file: &File<'_>, library: &Library, warnings: &mut Warnings) -> Result<(Board, Vec<Placed>)> {
    let names =
        file.header.records.get(1).ok_or_else(|| file.header.opening.error(".HEADER lacks the name and unit"))?;
    // An unquoted name may have blanks in it.
    let last = (1..).take_while(|&index| names.get(index).is_some()).last().unwrap_or(1);
    let mut builder = Builder {
        file,
        library,
        warnings,
        unit: unit(names, last)?,
        board: Board { name: board_name(names.text(0, "the name")?).to_owned(), ..Board::default() },
        outline: Vec::new(),
        placed: Vec::new(),
        packages: HashMap::default(),
        budget: Budget::default(),
        unplaced: Vec::new(),
        undescribed: Vec::new(),
    };
    file.sections.iter().try_for_each(|section| builder.section(section))?;
    builder.finish()
}

impl Builder<'_> {
    fn section(&mut self, section: &Section<'_>) -> Result<()> {
        match section.name.as_str() {
            "BOARD_OUTLINE" | "PANEL_OUTLINE" => {
                let (thickness, points) = section.split_first("the thickness")?;
                self.board.stackup.thickness =
                    Some(thickness.size(0, "the thickness", self.unit)?).filter(|&size| size > 0);
                self.outline.extend(loops::paths(points, self.unit, self.warnings)?);
                Ok(())
            }
            "DRILLED_HOLES" => section.records.iter().try_for_each(|record| self.hole(record)),
            "NOTES" => section.records.iter().try_for_each(|record| self.note(record)),
            "PLACEMENT" => section.records.chunks(2).try_for_each(|pair| self.placement(pair)),
            name => match AREAS.iter().find(|(word, _)| *word == name) {
                Some(&(_, rule)) => self.areas(section, rule),
                None => Err(section.opening.error(format_args!(".{name} is no section of an IDF board or panel"))),
            },
        }
    }

    fn areas(&mut self, section: &Section<'_>, rule: Rule) -> Result<()> {
        let opening = &section.opening;
        let owner = opening.get(1).map_or(Ok(Owner::Anyone), |_| opening.choice(1, "the owner", &OWNERS))?;
        // Version 2.0 has several areas in a section, and no first record for some kinds.
        let is_point = |record: &Record<'_>| record.number(0, "").is_ok() && record.get(3).is_some();
        for records in section.records.chunk_by(|_, next| is_point(next) || rule == Rule::Body) {
            let mut area =
                Area { rule, reach: Reach::All, name: String::new(), height: None, outline: Vec::new(), owner };
            let points = if is_point(&records[0]) {
                records
            } else {
                self.describe(&mut area, &records[0]).map(|()| &records[1..])?
            };
            let paths = loops::paths(points, self.unit, self.warnings)?;
            if area.name.starts_with(FURTHER_OUTLINE) {
                self.outline.extend(paths);
            } else {
                self.board.mechanical.areas.push(Area { outline: nest(paths), ..area });
            }
        }
        Ok(())
    }

    fn describe(&self, area: &mut Area, record: &Record<'_>) -> Result<()> {
        let height = |index: usize| record.get(index).map(|_| record.size(index, "the height", self.unit)).transpose();
        if area.rule == Rule::Body {
            let side = record.get(2).map_or(Ok(Side::Top), |_| record.choice(2, "the side", &SIDES))?;
            (area.name, area.height, area.reach) =
                (record.text(0, "the name")?.to_owned(), height(1)?, Reach::Face(side));
            return Ok(());
        }
        area.reach = record.choice(0, "the side", &REACHES)?;
        match area.rule {
            Rule::Group => area.name = record.rest(1),
            _ => area.height = height(1)?,
        }
        Ok(())
    }

    fn hole(&mut self, record: &Record<'_>) -> Result<()> {
        let (diameter, at) = (record.size(0, "the diameter", self.unit)?, record.point(1, self.unit)?);
        let kind = match record.choice(3, "the plating", &[("PTH", HoleKind::Plated), ("NPTH", HoleKind::Unplated)])? {
            HoleKind::Plated if record.is(5, "VIA") => HoleKind::Via,
            kind => kind,
        };
        let id = self.board.holes.add(Hole::new(Path::new(at), diameter, kind));
        self.board.test.tooling.extend(record.is(5, "TOOL").then_some(at));
        let purpose = record.get(5).unwrap_or(if kind.is_plated() { "PIN" } else { "MTG" }).to_owned();
        self.board
            .mechanical
            .hole_uses
            .insert(id, HoleUse { part: record.get(4).unwrap_or("BOARD").to_owned(), purpose });
        Ok(())
    }

    fn note(&mut self, record: &Record<'_>) -> Result<()> {
        let (height, length) = (record.length(2, "the height", self.unit)?, record.length(3, "the length", self.unit)?);
        let note = Note { at: record.point(0, self.unit)?, height, length, text: record.rest(4) };
        match note.text.strip_suffix(LAYERS_NOTE).and_then(|count| count.parse().ok()) {
            Some(count @ 1..100) => {
                let layer = |number: u16| Layer::new(&format!("L{number}"), Function::Copper(number));
                self.board.layers = (1..=count).map(layer).collect();
            }
            _ => self.board.mechanical.notes.push(note),
        }
        Ok(())
    }

    fn placement(&mut self, pair: &[Record<'_>]) -> Result<()> {
        let [names, place] = pair else { return Err(pair[0].error("the record with this part's place is missing")) };
        let (geometry, number) = (names.text(0, "the package")?, names.text(1, "the part number")?);
        let reference = if names.is(2, "NOREFDES") { "" } else { names.text(2, "the reference")? };
        let pose = self.pose(place)?;
        if self.file.kind == Kind::Panel && names.is(2, "BOARD") {
            self.placed.extend(pose.map(|(at, _)| Placed { name: geometry.to_owned(), at, line: names.line }));
            return Ok(());
        }
        let position = self.library.find(geometry, number);
        let entry = position.map(|position| &self.library.entries[position]);
        let label = || if reference.is_empty() { geometry } else { reference }.to_owned();
        self.undescribed.extend(entry.is_none().then(label));
        self.unplaced.extend(pose.is_none().then(label));
        // A part that is nowhere yet has no body to be in the way.
        let drawn = entry.filter(|_| pose.is_some()).map(|entry| &entry.package);
        let height = drawn.and_then(|package| package.height);
        let package = match self.packages.entry((geometry.to_owned(), position.filter(|_| pose.is_some()))) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let package = Package { name: geometry.to_owned(), ..drawn.cloned().unwrap_or_default() };
                let corners = package.body.iter().flat_map(Region::paths).map(|path| path.points().len()).sum();
                self.budget.reserve(1, corners).map_err(|excess| names.error(format_args!("{geometry} {excess}")))?;
                *new.insert(self.board.packages.add(package))
            }
        };

        let (at, offset) = pose.unwrap_or_default();
        let mut component = Component::new(reference, package, at, Side::Top.flipped_if(at.is_mirrored()));
        component.part = entry.map(|entry| entry.part.clone()).unwrap_or_default();
        number.clone_into(&mut component.part.number);
        self.budget
            .charge_part(component.part.text_bytes())
            .map_err(|excess| names.error(format_args!("{number} {excess}")))?;
        component.height = (offset > 0).then(|| offset + height.unwrap_or(0));
        if pose.is_none() {
            component.stated.in_placement = Some(false);
        }
        self.board.components.add(component);
        Ok(())
    }

    /// The place and the mounting offset; `None` for a part that is not placed yet.
    fn pose(&self, record: &Record<'_>) -> Result<Option<(Transform, Nm)>> {
        let angle = if self.file.is_old { 2 } else { 3 };
        if record.is(angle + 2, "UNPLACED") {
            return Ok(None);
        }
        let (at, side) = (record.point(0, self.unit)?, record.choice(angle + 1, "the side", &SIDES)?);
        let offset = if self.file.is_old { 0 } else { record.length(2, "the mounting offset", self.unit)? };
        Ok(Some((Transform::new(at, turned(record.angle(angle)?, side), side == Side::Bottom), offset)))
    }

    fn finish(mut self) -> Result<(Board, Vec<Placed>)> {
        if self.board.stackup.thickness.is_none() && self.outline.is_empty() {
            return Err(
                Error::new("the file has no .BOARD_OUTLINE").help("it is cut short or damaged; export it again")
            );
        }
        self.take_slots();
        let mut outline = Outline::default();
        outline.lines = self.outline;
        outline.close(&mut self.board, self.warnings);
        take_back(&mut self.board, self.warnings);
        // `NOREFDES` marks a mechanical part, which no machine places.
        for part in self.board.components.values_mut().filter(|part| part.reference.is_empty()) {
            part.stated.in_placement.get_or_insert(false);
            if part.part.number.is_empty() {
                part.stated.in_bom.get_or_insert(false);
            }
        }
        if !self.unplaced.is_empty() {
            self.warnings.add("not-placed", format_args!("the file marks as unplaced: {}", some_of(self.unplaced)));
        }
        if !self.undescribed.is_empty() && !self.library.entries.is_empty() {
            let names = some_of(self.undescribed);
            self.warnings.add("library", format_args!("the IDF library has no body or height for {names}"));
        }
        Ok((self.board, self.placed))
    }

    fn take_slots(&mut self) {
        let (outline, holes) = (&mut self.outline, &mut self.board.holes);
        let mut take = |note: &Note| {
            let (_, plated) = SLOT_NOTES.into_iter().find(|(text, _)| text.eq_ignore_ascii_case(&note.text))?;
            let around = outline.iter().enumerate().skip(1).filter(|(_, path)| path.bounds().contains(note.at));
            let mut tools =
                around.filter_map(|(index, path)| Some((index, centre_line(&Region::solid(path.clone()))?)));
            let (index, (path, width)) =
                tools.find(|(_, (path, width))| 2.0 * path.distance(note.at) < *width as f64)?;
            outline.remove(index);
            Some(holes.add(Hole::new(path, width, if plated { HoleKind::Plated } else { HoleKind::Unplated })))
        };
        self.board.mechanical.notes.retain(|note| take(note).is_none());
    }
}
