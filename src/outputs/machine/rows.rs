//! What a machine's template sees. Lengths are in the machine's unit, and places by its convention.

use std::collections::BTreeMap;

use foldhash::HashSet;
use serde::Serialize;

use super::definition::{Per, RowLimits};
use super::library::PartIds;
use super::lists::mount_name;
use super::program::Step;
use super::{Program, Stated};
use crate::assembly::{Circuit, Fiducial, Kit, SUPPLIERS, supplier_number};
use crate::board::{FiducialScope, Part, Side};
use crate::geometry::{Angle, Transform};

#[derive(Serialize)]
pub struct Sheet<'a> {
    name: &'a str,
    side: Option<Side>,
    width: f64,
    height: f64,
    parts: Vec<PartRow<'a>>,
    fiducials: Vec<MarkRow>,
    /// The two fiducials to align by.
    marks: Vec<MarkRow>,
    bom: Vec<BomRow<'a>>,
    unfitted_bom: Vec<BomRow<'a>>,
    feeders: Vec<FeederRow<'a>>,
    boards: &'a [BoardRow],
}

#[derive(Serialize)]
struct Bought<'a> {
    value: &'a str,
    package: &'a str,
    description: &'a str,
    manufacturer: &'a str,
    mpn: &'a str,
    number: &'a str,
    suppliers: BTreeMap<&'static str, &'a str>,
    fields: &'a BTreeMap<String, String>,
    mount: &'static str,
    fitted: bool,
}

impl Bought<'_> {
    /// Of the cells that tell an assembler what to buy, each with its quotes and comma.
    fn length(&self) -> usize {
        let cells =
            [self.value, self.package, self.mpn, self.number].into_iter().chain(self.suppliers.values().copied());
        cells.map(|cell| cell.len() + "\"\",".len()).sum()
    }
}

#[derive(Serialize)]
struct PartRow<'a> {
    r#ref: &'a str,
    /// Unique in the file.
    id: String,
    /// Of its entry in the library, if the machine has one.
    part_id: Option<String>,
    x: f64,
    y: f64,
    angle: f64,
    side: Side,
    height: Option<f64>,
    size_x: f64,
    size_y: f64,
    has_holes: bool,
    feeder: Option<u32>,
    head: Option<u32>,
    #[serde(flatten)]
    bought: Bought<'a>,
}

#[derive(Serialize)]
struct BomRow<'a> {
    quantity: usize,
    refs: Vec<String>,
    #[serde(flatten)]
    bought: Bought<'a>,
}

#[derive(Clone, Serialize)]
struct MarkRow {
    id: String,
    x: f64,
    y: f64,
    side: Side,
    diameter: f64,
    /// It lies on no board that has parts.
    on_frame: bool,
    #[serde(skip)]
    scope: FiducialScope,
}

#[derive(Serialize)]
struct FeederRow<'a> {
    number: u32,
    value: &'a str,
    package: &'a str,
    part: &'a str,
    pitch: Option<f64>,
    height: Option<f64>,
}

#[derive(Serialize)]
pub struct BoardRow {
    id: String,
    /// Of its file.
    name: String,
    x: f64,
    y: f64,
    angle: f64,
    /// How many it has on each side that has parts, at least.
    fiducials: usize,
    #[serde(skip)]
    kit: usize,
}

impl BoardRow {
    pub fn new(name: &str, copy: &Circuit, kit: &Kit<'_>, Stated { x, y, angle, .. }: Stated) -> Self {
        let id = Some(copy.prefix.trim_end_matches('_')).filter(|id| !id.is_empty()).unwrap_or("B1").to_owned();
        let sides = Side::BOTH.into_iter().filter(|&side| kit.placed().any(|part| part.side == side));
        let fiducials = sides.map(|side| kit.fiducials.iter().filter(|mark| mark.side == side).count()).min();
        Self { id, name: name.to_owned(), x, y, angle, fiducials: fiducials.unwrap_or(0), kit: copy.kit }
    }
}

impl<'a> Sheet<'a> {
    pub fn new(program: &'a Program<'a>, name: &'a str, side: Option<Side>, boards: &'a [BoardRow]) -> Self {
        let is_here = |own: Side| side.is_none_or(|side| side == own);
        let mut ids = Ids::default();
        let steps = program.steps.iter().filter(|step| is_here(step.part.side));
        let has_library = program.machine.files.iter().any(|file| file.per == Per::Library);
        let library = if has_library { Some(PartIds::new(program)) } else { None };
        let row = |step: &'a Step<'a>| part_row(program, step, ids.claim(&step.part.reference, "P"), library.as_ref());
        let parts = steps.map(row).collect();
        let mut fiducials = Vec::new();
        for (copy, kit) in program.batch.boards() {
            let on_frame = !boards.is_empty() && boards.iter().all(|board| board.kit != copy.kit);
            for mark in copy.fiducials(kit).filter(|mark| is_here(mark.side)) {
                fiducials.push(mark_row(program, &mark, ids.claim(&mark.reference, "FID"), on_frame));
            }
        }
        let (width, height) = program.frame.size(program.batch.bounds);
        let (marks, feeders) = (marks(&fiducials), feeder_rows(program));
        Self {
            name,
            side,
            width,
            height,
            parts,
            fiducials,
            marks,
            bom: bom_rows(program, true),
            unfitted_bom: bom_rows(program, false),
            feeders,
            boards,
        }
    }
}

#[derive(Default)]
struct Ids {
    taken: HashSet<String>,
    made: usize,
}

impl Ids {
    /// The name itself, if it is one and still free.
    fn claim(&mut self, name: &str, nameless: &str) -> String {
        let mut id = name.to_owned();
        while id.is_empty() || !self.taken.insert(id.clone()) {
            self.made += 1;
            id = if name.is_empty() { format!("{nameless}{}", self.made) } else { format!("{name}~{}", self.made) };
        }
        id
    }
}

fn bought<'a>(part: &'a Part, package: &'a str, mount: &'static str, fitted: bool) -> Bought<'a> {
    let Part { value, number, description, manufacturer, mpn, fields, .. } = part;
    let suppliers = SUPPLIERS.iter().map(|own| (own.key, supplier_number(part, own).unwrap_or_default())).collect();
    Bought { value, package, description, manufacturer, mpn, number, suppliers, fields, mount, fitted }
}

fn part_row<'a>(program: &Program<'_>, step: &'a Step<'a>, id: String, library: Option<&PartIds<'a>>) -> PartRow<'a> {
    let (Stated { x, y, angle, side }, part, feeder) = (program.state(step), &step.part, step.feeder.as_ref());
    let (size_x, size_y) = program.frame.size(part.package.land_bounds());
    PartRow {
        r#ref: &part.reference,
        id,
        part_id: library.map(|library| library.of(step).to_owned()),
        x,
        y,
        angle,
        side,
        height: step.height().map(|height| program.frame.length(height)),
        size_x,
        size_y,
        has_holes: step.kit.leads(part).iter().any(|lead| lead.through_hole),
        feeder: feeder.map(|feeder| feeder.number),
        head: feeder.and_then(|feeder| feeder.head),
        bought: bought(&part.component.part, &part.package.name, mount_name(part.mount()), part.component.fitted),
    }
}

fn bom_rows<'a>(program: &Program<'a>, fitted: bool) -> Vec<BomRow<'a>> {
    let mut rows = Vec::new();
    for line in program.bom(fitted) {
        let bought = || bought(line.part, line.package, mount_name(line.mount), fitted);
        let lists = match program.machine.definition.bom_row {
            Some(limits) => split(line.references, limits, bought().length()),
            None => vec![line.references],
        };
        rows.extend(lists.into_iter().map(|refs| BomRow { quantity: refs.len(), refs, bought: bought() }));
    }
    rows
}

/// Into lists that fit a row, of which the other cells take `taken` characters.
fn split(references: Vec<String>, limits: RowLimits, taken: usize) -> Vec<Vec<String>> {
    let (mut lists, mut length) = (Vec::<Vec<String>>::new(), taken);
    for reference in references {
        let with_comma = reference.len() + 1;
        length += with_comma;
        match lists.last_mut() {
            Some(list) if list.len() < limits.designators && length <= limits.characters => list.push(reference),
            _ => {
                lists.push(vec![reference]);
                length = taken + with_comma;
            }
        }
    }
    lists
}

fn mark_row(program: &Program<'_>, mark: &Fiducial, id: String, on_frame: bool) -> MarkRow {
    let Stated { x, y, side, .. } = program.frame.state(&Transform::moving(mark.at), mark.side, Angle::ZERO);
    MarkRow { id, x, y, side, diameter: program.frame.length(mark.diameter), on_frame, scope: mark.scope }
}

/// Of the fiducials of the widest scope: the one at the lower left, and the one farthest from it.
fn marks(fiducials: &[MarkRow]) -> Vec<MarkRow> {
    let scopes = [FiducialScope::Panel, FiducialScope::Global];
    let of_scope = |scope: &FiducialScope| fiducials.iter().filter(|mark| mark.scope == *scope).collect::<Vec<_>>();
    let widest =
        scopes.iter().map(of_scope).find(|marks| marks.len() > 1).unwrap_or_else(|| fiducials.iter().collect());
    let Some(&first) = widest.iter().min_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y))) else { return Vec::new() };
    let distance = |mark: &MarkRow| libm::hypot(mark.x - first.x, mark.y - first.y);
    let others = widest.into_iter().filter(|mark| mark.side == first.side && mark.id != first.id);
    [first].into_iter().chain(others.max_by(|a, b| distance(a).total_cmp(&distance(b)))).cloned().collect()
}

fn feeder_rows<'a>(program: &'a Program<'a>) -> Vec<FeederRow<'a>> {
    let mut rows = Vec::new();
    for (reel, need) in program.loading.iter().flat_map(|loading| loading.reels()) {
        let Some(feeder) = &need.feeder else { continue };
        let [pitch, height] = [feeder.pitch, feeder.height.or(need.height)].map(|own| Some(program.frame.length(own?)));
        let (value, package, part) = (reel.value, reel.package, reel.number);
        rows.push(FeederRow { number: feeder.number, value, package, part, pitch, height });
    }
    rows.dedup_by_key(|row| row.number);
    rows
}
