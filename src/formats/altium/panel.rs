//! Embedded board arrays. The boards themselves are in files of their own.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::EXTENSIONS;
use super::file::Document;
use super::file::properties::Properties;
use super::layers::Layers;
use super::project::{Project, name_of, named_file};
use super::reader::Reader;
use crate::board::builder::limits::{Budget, Excess, MAX_BOARDS, MAX_COPIES};
use crate::board::{Board, BoardId, Drawing, Function, Layer, Process, Repeat, Table};
use crate::diagnostics::{Diagnostic, Error, Result, Warnings, counted};
use crate::formats::common::draft::Draft;
use crate::formats::options::ReadOptions;
use crate::geometry::{Angle, Area, Bounds, Figure, Nm, Point, Region, Transform, UM};
use crate::source::Input;

/// Panels within panels. It also ends a board that embeds itself.
const MAX_DEPTH: usize = 8;
/// How far an array may lie from the box that the panel has stored for it.
const SAME_BOX: Nm = 100 * UM;
/// A board that is flush with the panel's edge may pass it by this much.
const FLUSH: Nm = 50 * UM;

pub struct Boards<'a> {
    options: &'a ReadOptions,
    budget: Budget,
    table: Table<Board>,
    read: BTreeMap<PathBuf, BoardId>,
    depth: usize,
    has_told_outline: bool,
}

impl<'a> Boards<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            budget: Budget::default(),
            table: Table::default(),
            read: BTreeMap::new(),
            depth: 0,
            has_told_outline: false,
        }
    }

    /// Refuses settings for layers that none of the boards has.
    pub fn finish(self) -> Result<Table<Board>> {
        if let Some(name) = self.options.outline.as_ref().filter(|_| !self.has_told_outline) {
            return Err(Error::new(format_args!(
                "[input] outline names \"{name}\", and nothing is drawn on such a layer"
            ))
            .help("`fabgen info` lists the design's layers"));
        }
        let layers = self.table.values().flat_map(|board| board.layers.values());
        self.options.check_layers(layers.map(|layer| layer.name.as_str()))?;
        Ok(self.table)
    }

    pub fn read(&mut self, input: &Input, project: &Project, warnings: &mut Warnings) -> Result<BoardId> {
        let (document, options, mut draft) = (&Document::read(input.bytes()?)?, self.options, Draft::default());
        let layers = Layers::add(document, options, &mut draft.board)?;
        self.has_told_outline |= layers.told_outline(options, &draft.board).is_some();
        let (path, budget) = (input.path(), &self.budget);
        let mut board = Reader { document, project, options, path, budget, layers, draft, warnings }.board()?;
        // A viewport only shows a board on a drawing.
        for array in document.embedded_boards.iter().filter(|array| !array.flag("ISVIEWPORT")) {
            let child = self.embedded(input, array.text("DOCUMENTPATH"), warnings)?;
            let places = places(array, document, &self.table[child], MAX_COPIES - board.repeats.len(), warnings)?;
            self.embed(child, places, &mut board)?;
        }
        if !board.repeats.is_empty() {
            self.report_cut_boards(&board, warnings);
            self.report_unparted(&board, warnings);
        }
        if self.table.len() >= MAX_BOARDS {
            return Err(Error::new(format_args!("the panel {}", Excess::Boards)));
        }
        Ok(self.table.add(board))
    }

    /// The panel's outline is routed, whatever lies across it.
    fn report_cut_boards(&self, panel: &Board, warnings: &mut Warnings) {
        if panel.profile.is_empty() {
            return;
        }
        let solid = |board: &Board, at: &Transform| {
            let outers: Vec<Region> =
                board.profile.iter().map(|own| Region::solid(own.outer().transformed(at))).collect();
            Area::of(&outers)
        };
        let sheet = solid(panel, &Transform::IDENTITY).offset(FLUSH, UM);
        let beyond = |copy: &Repeat| {
            let lost = solid(&self.table[copy.board], &copy.at).minus(sheet.rings());
            lost.polygons().first().map(|piece| piece.interior_point())
        };
        let places: Vec<Point> = panel.repeats.iter().filter_map(beyond).collect();
        if let Some(&first) = places.first() {
            let boards = counted(places.len(), "board");
            let message = format!(
                "the panel's outline cuts into {boards}; in Altium, move the array or enlarge the panel's shape"
            );
            warnings.push(Diagnostic::error("panel-outline", message).in_places(places).located(first));
        }
    }

    /// Altium draws no cuts around embedded boards. Designers do, often on a layer that says nothing of its use.
    fn report_unparted(&self, panel: &Board, warnings: &mut Warnings) {
        let is_cut = |layer: &Layer| {
            let is_open = layer.function == Function::Document && self.options.layer_use(&layer.name).is_none();
            let named = if is_open { Function::named(&layer.name) } else { None };
            let function = named.as_ref().unwrap_or(&layer.function);
            !layer.items.is_empty()
                && matches!(function, Function::Process { process: Process::VCut | Process::Rout, .. })
        };
        let has_cuts = |board: &Board| board.layers.values().any(is_cut);
        let is_parted = has_cuts(panel)
            || panel.repeats.iter().any(|copy| has_cuts(&self.table[copy.board]))
            || panel.profile.len() > 1
            || panel.profile.iter().any(|region| !region.holes().is_empty())
            || panel.holes.values().any(|hole| hole.is_slot());
        if !is_parted {
            warnings.add(
                "panel-outline",
                "the panel has no score, rout or cut-out between its boards; if a mechanical layer has the cuts, \
                 give it the use \"v-cut\" or \"plot\" under [input.layers] in fabgen.toml",
            );
        }
    }

    fn embedded(&mut self, panel: &Input, stated: &str, warnings: &mut Warnings) -> Result<BoardId> {
        let Some(input) = named_file(panel, stated)?.filter(|file| EXTENSIONS.contains(&&*file.extension())) else {
            return Err(Error::new(format_args!("the panel embeds {stated:.200}, which is not there"))
                .help("put that board beside the panel"));
        };
        if let Some(&known) = self.read.get(input.path()) {
            return Ok(known);
        }
        if self.depth == MAX_DEPTH {
            return Err(Error::new(format_args!("the panel embeds itself, or panels more than {MAX_DEPTH} deep")));
        }
        input.sources().note(input.path());
        let mut said = Warnings::default();
        self.depth += 1;
        let id = Project::of(&input, &mut said).and_then(|project| self.read(&input, &project, &mut said));
        self.depth -= 1;
        warnings.append_from(&name_of(&input), said);
        let id = id.map_err(|error| error.in_file(input.path()))?;
        self.read.insert(input.path().to_owned(), id);
        Ok(id)
    }

    fn embed(&self, id: BoardId, places: Vec<Transform>, panel: &mut Board) -> Result<()> {
        let child = &self.table[id];
        if child.copper_count() != panel.copper_count() {
            let (name, own, other) = (&child.name, panel.copper_count(), child.copper_count());
            return Err(Error::new(format_args!(
                "the panel has {own} copper layers, and its board {name} has {other}"
            ))
            .help("give the panel the board's stack in Altium's Layer Stack Manager"));
        }
        // A panel's own stack is often left as it came.
        if panel.stackup.thickness.is_none() {
            panel.stackup.thickness = child.stackup.thickness;
        }
        for at in places {
            panel.repeats.push(Repeat { board: id, at });
            // The panel's own planes end at its boards.
            for layer in panel.layers.values_mut().filter(|layer| layer.negative) {
                for region in &child.profile {
                    let void = Figure::Fill(Region::solid(region.outer().transformed(&at)));
                    self.budget.charge([&void]).map_err(|excess| Error::new(format_args!("the panel {excess}")))?;
                    layer.draw(Drawing::new(void));
                }
            }
        }
        Ok(())
    }
}

/// The array is laid out upright from its location, and then turned about that.
fn places(
    array: &Properties,
    document: &Document,
    child: &Board,
    most: usize,
    warnings: &mut Warnings,
) -> Result<Vec<Transform>> {
    let [columns, rows] = ["COLCOUNT", "ROWCOUNT"].map(|key| array.index(key).unwrap_or(1).max(1));
    if columns.saturating_mul(rows) > most {
        return Err(array.error(format_args!("the panel has more than {MAX_COPIES} boards, which is the limit")));
    }
    let own = Some(child.bounds()).filter(|bounds| !bounds.is_empty()).unwrap_or(Bounds::at(Point::ORIGIN));
    let pitch = Point::new(array.length("COLSPACING")?, array.length("ROWSPACING")?);
    let step = |column: usize, row: usize| Point::new(column as Nm * pitch.x, row as Nm * pitch.y);
    let location = array.point("X", "Y", document.origin)?;
    let stored = Bounds::around([array.point("X1", "Y1", document.origin)?, array.point("X2", "Y2", document.origin)?]);
    let last = step(columns - 1, rows - 1);
    let extent = own.union(Transform::moving(last).around(own));
    // The location is the board's origin or its lower left corner. The stored box shows which.
    let fits = |anchor: &Point| Transform::moving(location - *anchor).around(extent).matches(stored, SAME_BOX);
    let anchors = if array.is("ORIGINMODE", "0") { [Point::ORIGIN, own.min] } else { [own.min, Point::ORIGIN] };
    let anchor = anchors.into_iter().find(fits).unwrap_or_else(|| {
        let message = format!("the array of {} is not of the size that the panel was saved with", child.name);
        warnings.push(Diagnostic::warning("panel", message).located(location));
        anchors[0]
    });
    let mut flip = Transform::IDENTITY;
    if array.flag("MIRROR") {
        flip = Transform::new(Point::new(extent.min.x + extent.max.x, 0), Angle::ZERO, true);
        let message =
            format!("the array of {} is turned over within its own box; compare that with Altium", child.name);
        warnings.push(Diagnostic::warning("panel", message).located(location));
    }
    let onto_panel =
        flip.then(&Transform::moving(-anchor)).then(&Transform::new(location, array.angle("ROTATION")?, false));
    let steps = (0..rows).flat_map(|row| (0..columns).map(move |column| step(column, row)));
    Ok(steps.map(|step| Transform::moving(step).then(&onto_panel)).collect())
}
