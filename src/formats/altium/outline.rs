//! The outline is the board shape. Many designers also draw one, and send the fab that layer, so the two are compared.

use super::file::graphics::contour;
use super::file::layer::LayerKey;
use super::reader::Reader;
use crate::board::{Board, Function, Item, Layer, LayerId, Process, Usage};
use crate::diagnostics::{Diagnostic, Result, counted};
use crate::formats::common::body::joined;
use crate::geometry::{Area, Bounds, Figure, Index, MIL, MM, Nm, Path, Point, Polygon, Region, UM};
use crate::text::table::key;

/// The shape of a new board.
const DEFAULT_SIZE: Point = Point::new(6_000 * MIL, 4_000 * MIL);
/// What the name of an outline's layer has in it.
const OUTLINE_WORDS: [&str; 5] = ["outline", "boardshape", "boardedge", "profile", "contour"];
/// How far two statements of one outline may differ.
const SAME_OUTLINE: Nm = 100 * UM;
/// A keep-out line runs up to this far inside the edge.
const INSET: Nm = 2 * MM;

/// The closed lines of one layer.
struct Drawn {
    layer: LayerId,
    /// The largest loop.
    outer: Region,
    inner: Vec<Region>,
}

impl Reader<'_> {
    pub fn state_outline(&mut self) -> Result<()> {
        if let Some(layer) = self.layers.told_outline(self.options, &self.draft.board) {
            self.draft.outline.add_layer(&self.draft.board.layers[layer]);
            return Ok(());
        }
        let shape = contour(&self.document.board, self.document.origin)?;
        let drawn = self.drawn_outlines();
        match (shape, drawn.first()) {
            (Some(shape), Some(first)) if self.is_never_set(&shape, first) => self.take_layer(first.layer),
            (None, Some(first)) => self.take_layer(first.layer),
            (Some(shape), _) => {
                self.compare(&shape, &drawn);
                self.draft.outline.areas.push(shape);
            }
            (None, None) => {}
        }
        Ok(())
    }

    /// The loops around the pads on the layers that designers use for an outline, the likeliest first.
    fn drawn_outlines(&self) -> Vec<Drawn> {
        let board = &self.draft.board;
        let is_named = |id: LayerId| {
            let name = key(&board.layers[id].name);
            OUTLINE_WORDS.iter().any(|word| name.contains(word)) && !name.contains("comp")
        };
        let named = self.layers.all().filter(|&(key, id)| self.layers.shapes.contains(&key) || is_named(id));
        let usual = [LayerKey::FIRST_MECHANICAL, LayerKey::KEEP_OUT].into_iter().filter_map(|key| self.layers.id(key));
        let mut layers: Vec<LayerId> = named.map(|(_, id)| id).chain(usual).collect();
        layers.dedup();
        layers.into_iter().filter_map(|layer| drawn(board, layer)).filter(|own| holds_pads(&own.outer, board)).collect()
    }

    /// It is still a new board's rectangle, or the board has been laid out beside it.
    fn is_never_set(&self, shape: &Region, drawn: &Drawn) -> bool {
        let bounds = shape.bounds();
        let is_default = Point::new(bounds.width(), bounds.height()).distance(DEFAULT_SIZE) < UM as f64;
        (is_default && !bounds.matches(drawn.outer.bounds(), INSET)) || !holds_pads(shape, &self.draft.board)
    }

    fn take_layer(&mut self, layer: LayerId) {
        let mut own = self.draft.board.layers[layer].clone();
        // Footprints draw their bodies on such layers too.
        own.items.retain(|item| matches!(item, Item::Drawing(drawing) if drawing.owner.is_none()));
        let message =
            format!("the board shape was never fitted to the board, so the outline is taken from {}", own.name);
        self.warnings.add("profile", message);
        self.draft.outline.add_layer(&own);
    }

    fn compare(&mut self, shape: &Region, drawn: &[Drawn]) {
        let (board, bounds) = (&self.draft.board, shape.bounds());
        let mut warn = |own: &Drawn, what: &str, place: Point| {
            let name = &board.layers[own.layer].name;
            let advice =
                format!("to have that layer routed instead, put outline = \"{name}\" under [input] in fabgen.toml");
            self.warnings
                .push(Diagnostic::warning("profile", format_args!("{name} has {what}; {advice}")).located(place));
        };
        const OTHER: &str = "another outline than the board shape; the board shape is taken";
        // The first mechanical layer may have the frame of a drawing.
        let is_frame = |own: &&Drawn| {
            Some(own.layer) == self.layers.id(LayerKey::FIRST_MECHANICAL) && own.outer.bounds().encloses(bounds)
        };
        if drawn.iter().all(|own| !bounds.matches(own.outer.bounds(), INSET))
            && let Some(own) = drawn.iter().find(|own| !is_frame(own))
        {
            warn(own, OTHER, own.outer.outer().start());
        }
        let routed = board
            .layers
            .values()
            .filter(|layer| matches!(layer.function, Function::Process { process: Process::Rout, .. }));
        let routed = routed.flat_map(Layer::drawings).map(|drawing| drawing.figure.bounds());
        let cutouts = self.draft.outline.cutouts.iter().map(Region::bounds);
        let made: Vec<Bounds> =
            cutouts.chain(routed).chain(board.holes.values().map(|hole| hole.figure().bounds())).collect();
        let index = Index::of(made.iter().copied());
        for own in drawn.iter().filter(|own| bounds.matches(own.outer.bounds(), SAME_OUTLINE)) {
            if let Some(place) = difference(shape, &own.outer) {
                warn(own, OTHER, place);
            }
            let is_made =
                |inner: Bounds| index.find(inner).any(|place| inner.grown(SAME_OUTLINE).encloses(made[place]));
            let loops = own.inner.iter().map(Region::bounds);
            let missing: Vec<Bounds> = loops.filter(|&inner| bounds.encloses(inner) && !is_made(inner)).collect();
            if let Some(first) = missing.first() {
                let what =
                    format!("the outline, and {} where the board has no cut-out", counted(missing.len(), "loop"));
                warn(own, &what, first.center());
            }
        }
    }
}

/// A place where the two differ by more than a sliver.
fn difference(one: &Region, other: &Region) -> Option<Point> {
    let [one, other] = [one, other].map(|region| Area::of([region]));
    let beyond = |own: &Area, other: &Area| own.minus(other.rings()).offset(-SAME_OUTLINE, UM);
    let pieces = [beyond(&one, &other), beyond(&other, &one)];
    pieces.iter().flat_map(Area::polygons).next().map(Polygon::interior_point)
}

fn drawn(board: &Board, layer: LayerId) -> Option<Drawn> {
    let free =
        board.layers[layer].drawings().filter(|drawing| drawing.owner.is_none() && drawing.usage == Usage::Plain);
    let lines = free.filter_map(|drawing| match &drawing.figure {
        Figure::Stroke { path, .. } => Some(path.clone()),
        _ => None,
    });
    let mut inner: Vec<Region> = joined(&lines.collect::<Vec<Path>>()).0.into_iter().map(Region::solid).collect();
    inner.sort_by(|a, b| a.area().total_cmp(&b.area()));
    Some(Drawn { layer, outer: inner.pop()?, inner })
}

/// Most of them: some lie on the edge, or wait beside the board.
fn holds_pads(outline: &Region, board: &Board) -> bool {
    let bounds = outline.bounds().grown(INSET);
    10 * board.pads.values().filter(|pad| !bounds.contains(pad.at.offset)).count() <= board.pads.len()
}
