//! A board while a reader fills it, in whatever order its file gives things.

use std::collections::BTreeMap;

use super::picture::Picture;
use crate::board::builder::Outline;
use crate::board::{
    Board, Component, ComponentId, Drawing, Function, Hole, HoleId, HoleKind, Item, Layer, LayerId, Package, PackageId,
    Pad, PadId, PadRole, Padstack, PadstackId, Pin, Process, Side,
};
use crate::diagnostics::Warnings;
use crate::geometry::{Angle, Figure, Nm, Path, Point, Polarity, Region, Shape, Transform, centre_line};

#[derive(Default)]
pub struct Draft {
    pub board: Board,
    pub outline: Outline,
    planes: BTreeMap<LayerId, Vec<Drawing>>,
    reliefs: BTreeMap<LayerId, Vec<Figure>>,
    mirror_images: BTreeMap<PackageId, PackageId>,
}

impl Draft {
    /// Planes lie under everything else on their layer, and only they are cut by reliefs.
    pub fn plane(&mut self, layer: LayerId, drawing: Drawing) {
        self.planes.entry(layer).or_default().push(drawing);
    }

    pub fn relief(&mut self, layer: LayerId, figure: Figure) {
        self.reliefs.entry(layer).or_default().push(figure);
    }

    /// Makes a padstack of what is drawn on each layer. Also returns the reliefs that go with it.
    pub fn add_padstack(&mut self, pictures: BTreeMap<LayerId, Picture>) -> (PadstackId, Vec<(LayerId, Figure)>) {
        let (mut lands, mut reliefs) = (Vec::new(), Vec::new());
        for (layer, mut picture) in pictures {
            lands.extend(picture.take_land(layer));
            reliefs.extend(picture.reliefs.into_iter().map(|figure| (layer, figure)));
        }
        (self.board.padstacks.add(Padstack { lands }), reliefs)
    }

    pub fn add_pad(&mut self, pad: Pad) -> PadId {
        let stack = pad.stack;
        let id = self.board.pads.add(pad);
        for land in &self.board.padstacks[stack].lands {
            self.board.layers[land.layer].items.push(Item::Land(id));
        }
        id
    }

    /// The layer of a function, made when it is first needed.
    pub fn layer(&mut self, function: Function) -> &mut Layer {
        let known = self.board.layer(&function);
        let id = known.unwrap_or_else(|| self.board.layers.add(Layer::new(&function.to_string(), function)));
        &mut self.board.layers[id]
    }

    /// A hole like `like` if one round tool makes the opening, and otherwise a cut-out.
    pub fn pierce(&mut self, opening: &Figure, like: &Hole) -> Option<HoleId> {
        let regions = opening.regions();
        let outlined = || if let [region] = &regions[..] { centre_line(region) } else { None };
        let tool = exact_tool(opening).or_else(outlined);
        if let Some((path, diameter)) = tool {
            return Some(self.board.holes.add(Hole { path, diameter, ..*like }));
        }
        for region in regions {
            if let Some(span) = like.span {
                let side = if span.to == self.board.copper_count() { Side::Bottom } else { Side::Top };
                self.cavity(region, side, &format!("through copper layers {} to {}", span.from, span.to));
                continue;
            }
            if like.kind.is_plated() {
                let drawing = Drawing::new(Figure::Fill(region.clone()));
                self.board.process_layer("plated-cutouts", Process::PlatedRout, None).draw(drawing);
            }
            self.outline.cutouts.push(region);
        }
        None
    }

    pub fn cavity(&mut self, region: Region, side: Side, depth: &str) {
        self.board.note("Cavities", format!("at {}, from the {side}: {depth}", region.bounds().center()));
        self.board.process_layer("cavities", Process::DepthRout, Some(side)).draw(Drawing::new(Figure::Fill(region)));
    }

    /// The model mirrors exactly the parts on the bottom. Where a file does not, the package is mirrored instead.
    pub fn add_component(&mut self, mut component: Component) -> ComponentId {
        if component.at.is_mirrored() != (component.side == Side::Bottom) {
            let (packages, mirror) = (&mut self.board.packages, Transform::new(Point::ORIGIN, Angle::ZERO, true));
            let image = || packages.add(transformed(&packages[component.package], &mirror));
            component.package = *self.mirror_images.entry(component.package).or_insert_with(image);
            component.at = mirror.then(&component.at);
        }
        self.board.components.add(component)
    }

    /// The role of a pin's pad follows from its hole.
    pub fn role_by(&self, hole: Option<HoleId>) -> PadRole {
        match hole.map(|hole| self.board.holes[hole].kind) {
            Some(HoleKind::Via | HoleKind::Plated) => PadRole::ThroughHole,
            Some(HoleKind::Unplated) => PadRole::Washer,
            Some(HoleKind::BackDrill) | None => PadRole::Surface,
        }
    }

    pub fn finish(mut self, warnings: &mut Warnings) -> Board {
        for (id, _) in self.reliefs.iter().filter(|(id, _)| !self.planes.contains_key(id)) {
            let name = &self.board.layers[*id].name;
            warnings.add(
                "no-plane",
                format_args!("layer {name} has clearances or thermal reliefs, but no plane for them to cut"),
            );
        }
        for (id, planes) in std::mem::take(&mut self.planes) {
            let clear = |figure: Figure| Drawing { polarity: Polarity::Clear, ..Drawing::new(figure) };
            let reliefs = self.reliefs.remove(&id).into_iter().flatten().map(clear);
            self.board.layers[id].items.splice(..0, planes.into_iter().chain(reliefs).map(Item::Drawing));
        }
        for pad in self.board.pads.values() {
            if let Some(hole) = pad.hole.filter(|&hole| self.board.holes[hole].kind.is_plated()) {
                self.board.holes[hole].net = pad.net;
            }
        }
        self.outline.close(&mut self.board, warnings);
        self.board
    }
}

/// The path and diameter of a stroke, a circle or an obround.
pub fn exact_tool(opening: &Figure) -> Option<(Path, Nm)> {
    match opening {
        Figure::Stroke { path, width } => Some((path.clone(), *width)),
        Figure::Flash { shape, at } => {
            let Shape::Rounded { width, height, radius } = **shape else { return None };
            let diameter = width.min(height);
            let end = Point::new((width - diameter) / 2, (height - diameter) / 2);
            (radius == diameter / 2).then(|| (Path::line(at.apply(-end), at.apply(end)), diameter))
        }
        Figure::Fill(_) => None,
    }
}

pub fn transformed(package: &Package, by: &Transform) -> Package {
    Package {
        body: package.body.iter().map(|region| region.transformed(by)).collect(),
        drawing: package.drawing.iter().map(|path| path.transformed(by)).collect(),
        pins: package.pins.iter().map(|pin| Pin { land: pin.land.transformed(by), ..pin.clone() }).collect(),
        pickup: package.pickup.map(|point| by.apply(point)),
        ..package.clone()
    }
}
