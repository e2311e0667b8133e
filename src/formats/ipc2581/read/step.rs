//! One `Step`: a board, a coupon or a panel's own features.

use std::io::Read;

use foldhash::{HashMap, HashSet};

use super::padstack::Pads;
use super::repeats::{Step, StepRepeat};
use super::shared::Shared;
use crate::board::builder::Outline;
use crate::board::{Board, ComponentId, Function, Hole, LayerId, NetId, PackageId, PadRole, Span};
use crate::diagnostics::{Result, Warnings, some_of};
use crate::formats::common::extras::Extras;
use crate::formats::common::xml::{Element, Stream, Tree};
use crate::geometry::{Point, Polarity};

impl Step {
    pub(super) fn blank(shared: &Shared<'_>) -> Self {
        let board = Board { layers: shared.layers.blank.clone(), stackup: shared.stackup.clone(), ..Board::default() };
        Self { board, datum: Point::ORIGIN, repeats: Vec::new(), names_stackup: shared.stackups.is_named }
    }
}

/// A step being read. Each kind of element has its methods in a file of its own.
pub(super) struct Builder<'a> {
    pub shared: &'a Shared<'a>,
    pub warnings: &'a mut Warnings,
    pub board: Board,
    pub outline: Outline,
    pub pads: Pads,
    pub drills: Drills,
    pub nets: HashMap<String, NetId>,
    /// The logical netlist.
    pub pin_nets: HashMap<(ComponentId, String), NetId>,
    pub packages: HashMap<String, PackageId>,
    /// The first component of each name, and whether its `Component` element has been read.
    pub components: HashMap<String, (ComponentId, bool)>,
    /// The names of the stack-ups that its zones have.
    pub zone_stackups: Vec<String>,
    /// What the notes say is plated in a second step.
    pub plated: HashSet<String>,
    /// The references of the components with press-fit pins.
    pub pressed_in: HashSet<String>,
    pub extras: Extras,
}

#[derive(Default)]
pub(super) struct Drills {
    /// Spans still run in the file's direction.
    pub holes: Vec<Hole>,
    /// Positions in `holes` that cite a back-drill specification, with the span that it states.
    pub back_drilled: Vec<(usize, Option<Span>)>,
    pub from_padstacks: Vec<Hole>,
}

/// What a `Set` says about everything in it.
#[derive(Clone, Copy)]
pub(super) struct SetInfo {
    pub layer: LayerId,
    pub net: Option<NetId>,
    pub owner: Option<ComponentId>,
    pub polarity: Polarity,
    pub role: Option<PadRole>,
    pub test_point: bool,
}

pub(super) fn read(
    stream: &mut Stream<impl Read>,
    header: Element<'_>,
    shared: &Shared<'_>,
    warnings: &mut Warnings,
) -> Result<Step> {
    let Step { mut board, mut datum, mut repeats, names_stackup } = Step::blank(shared);
    header.require("name")?.clone_into(&mut board.name);
    let mut builder = Builder::new(shared, board, warnings);
    let (mut tree, mut set, mut design_data) = (Tree::default(), Tree::default(), Vec::new());
    while stream.open(&mut tree)? {
        match tree.root().name() {
            "LayerFeature" => {
                let layer = shared.layers.named_by(tree.root(), "layerRef")?;
                while stream.next(&mut set)? {
                    builder.set(set.root(), layer, None)?;
                }
            }
            "PhyNetGroup" => {
                while stream.next(&mut set)? {
                    builder.physical_net(set.root())?;
                }
            }
            _ => {
                stream.complete(&mut tree)?;
                match tree.root().name() {
                    "Datum" => datum = shared.unit.xy(tree.root())?,
                    "StepRepeat" => repeats.push(StepRepeat::read(tree.root(), shared.unit)?),
                    "PadStack" | "Route" => design_data.push(std::mem::take(&mut tree)),
                    _ => builder.element(tree.root())?,
                }
            }
        }
    }
    builder.design_data(&design_data)?;
    Ok(Step { board: builder.finish(!repeats.is_empty())?, datum, repeats, names_stackup })
}

impl<'a> Builder<'a> {
    fn new(shared: &'a Shared<'a>, board: Board, warnings: &'a mut Warnings) -> Self {
        Self {
            shared,
            warnings,
            board,
            outline: Outline::default(),
            pads: Pads::default(),
            drills: Drills::default(),
            nets: HashMap::default(),
            pin_nets: HashMap::default(),
            packages: HashMap::default(),
            components: HashMap::default(),
            zone_stackups: Vec::new(),
            plated: HashSet::default(),
            pressed_in: HashSet::default(),
            extras: Extras::new(),
        }
    }

    fn element(&mut self, element: Element<'_>) -> Result<()> {
        match element.name() {
            "Profile" => self.outline.areas.extend(self.contour(element)?),
            "PadStackDef" => self.padstack_definition(element)?,
            "Package" => self.package(element)?,
            "Component" => self.component(element)?,
            "LogicalNet" => self.logical_net(element)?,
            "StackupZone" | "BendArea" => self.flex_area(element)?,
            name if name.ends_with("Attribute") => self.attribute(element),
            name @ ("Port" | "Model" | "Dfx" | "DfxMeasurementList" | "VplPackage" | "VplComponent") => {
                self.warnings.note(
                    "not-carried",
                    format_args!("<{name}> elements have no place in a fab package, and are left out"),
                );
            }
            _ => return Err(element.error("is not part of a <Step> in any revision that fabgen knows")),
        }
        Ok(())
    }

    fn finish(mut self, is_panel: bool) -> Result<Board> {
        self.finish_holes();
        self.finish_pads();
        self.finish_components();
        self.finish_demands();
        self.finish_profile()?;
        let layers = &self.shared.layers;
        for (element, layer) in layers.elements.iter().zip(self.board.layers.values()) {
            self.shared.specs.cited_by(*element, || layer.name.clone());
        }
        let Shared { stackups, unit, options, .. } = self.shared;
        stackups.note_thicknesses(&mut self.board, *unit)?;
        // A panel's own step has no say in the stack-up of its boards.
        if !is_panel {
            stackups.note_others(&mut self.board, &self.zone_stackups, *unit, self.warnings)?;
        }
        layers.refuse_foreign_artwork(&self.board.layers, self.warnings);
        layers.note_spans(&mut self.board)?;
        super::sides::settle(&mut self.board, layers, options, self.warnings);
        let unplotted = self.board.layers.iter().filter(|(id, layer)| {
            let told = self.shared.options.layer_use(&layer.name).is_some();
            let is_named = Function::named(&layer.name).is_some();
            layer.function == Function::Document
                && !told
                && !is_named
                && !layer.items.is_empty()
                && !layers.is(*id, "BOARD_OUTLINE")
        });
        let names = some_of(unplotted.map(|(_, layer)| &layer.name));
        if !names.is_empty() {
            let message = format!(
                "documentation layers are not plotted: {names}; [input.layers] in fabgen.toml can give them a use"
            );
            self.warnings.note("not-plotted", message);
        }
        Ok(self.board)
    }
}
