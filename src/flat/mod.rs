//! The flattened board: per layer, placed features, each with its net, owner and purpose.

mod exposure;
mod legend;
mod piles;

use rayon::prelude::*;

pub use exposure::Exposure;
pub use legend::clip_legend;
pub use piles::{MAX_OVERLAPS, refuse_piles};

use crate::board::{Board, ComponentId, Drawing, Function, HAIRLINE, Item, Layer, LayerId, NetId, PadId, Usage};
use crate::diagnostics::{Diagnostic, Warnings};
use crate::geometry::{Figure, Polarity};

#[derive(Clone, Debug, Default)]
pub struct Flat {
    /// The fabricated layers, in the board's order.
    pub layers: Vec<FlatLayer>,
    /// Fills and recesses that would spoil the board, known once `copper` has filled the zones.
    pub faults: Vec<Diagnostic>,
    /// What its piles count towards [`MAX_OVERLAPS`].
    pub overlaps: usize,
}

#[derive(Clone, Debug)]
pub struct FlatLayer {
    pub id: LayerId,
    pub function: Function,
    pub features: Vec<Feature>,
}

#[derive(Clone, Debug)]
pub struct Feature {
    pub figure: Figure,
    /// Always dark once `copper` has resolved the layer.
    pub polarity: Polarity,
    pub purpose: Purpose,
    pub net: Option<NetId>,
    pub owner: Option<ComponentId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Land(PadId),
    /// A track or a piece of a plane.
    Conductor,
    /// Lettering and other artwork on no net.
    Graphic,
    Thieving,
}

impl Flat {
    /// Of all copper layers.
    pub fn copper(&self) -> impl Iterator<Item = &Feature> {
        self.layers.iter().filter(|layer| layer.function.is_copper()).flat_map(|layer| &layer.features)
    }

    pub fn features<'a>(&'a self, function: &Function) -> impl Iterator<Item = &'a Feature> + use<'a> {
        let function = function.clone();
        self.layers.iter().filter(move |layer| layer.function == function).flat_map(|layer| &layer.features)
    }
}

pub fn flatten(board: &Board, warnings: &mut Warnings) -> Flat {
    let layers: Vec<(LayerId, &Layer)> =
        board.layers.iter().filter(|(_, layer)| layer.function.is_fabricated()).collect();
    let flattened: Vec<(FlatLayer, Warnings)> =
        layers.into_par_iter().with_max_len(1).map(|(id, _)| flatten_layer(board, id)).collect();
    let mut flat = Flat::default();
    for (layer, own) in flattened {
        flat.layers.push(layer);
        warnings.append(own);
    }
    flat
}

fn flatten_layer(board: &Board, id: LayerId) -> (FlatLayer, Warnings) {
    let layer = &board.layers[id];
    let mut features = Vec::with_capacity(layer.items.len());
    let mut widthless = Vec::new();
    let lines_only = matches!(layer.function, Function::Legend(_) | Function::Process { .. });
    for item in &layer.items {
        match item {
            Item::Land(pad) => features.extend(land(board, *pad, id)),
            Item::Drawing(drawing @ Drawing { figure: Figure::Stroke { path, width: ..=0 }, .. }) => {
                widthless.push(path.start());
                features
                    .extend(lines_only.then(|| drawn(drawing, Figure::Stroke { path: path.clone(), width: HAIRLINE })));
            }
            Item::Drawing(drawing) => match &drawing.figure {
                Figure::Fill(region) => {
                    features.extend(region.cut().into_iter().map(|cut| drawn(drawing, Figure::Fill(cut))))
                }
                // CAM takes every flash on copper for a pad.
                Figure::Flash { shape, at } if layer.function.is_copper() => {
                    features.extend(shape.regions(at).into_iter().map(|region| drawn(drawing, Figure::Fill(region))));
                }
                figure => features.push(drawn(drawing, figure.clone())),
            },
        }
    }
    let mut warnings = Warnings::default();
    if let Some(first) = widthless.first() {
        let count = widthless.len();
        let fate = if lines_only { "are drawn 0.1 mm wide" } else { "cover nothing and are left out" };
        warnings.push(
            Diagnostic::warning("zero-width", format_args!("{count} lines of no width {fate}"))
                .on_layer(&layer.function)
                .in_places(widthless.iter().copied())
                .located(*first),
        );
    }
    (FlatLayer { id, function: layer.function.clone(), features }, warnings)
}

fn land(board: &Board, id: PadId, layer: LayerId) -> Option<Feature> {
    let pad = &board.pads[id];
    let land = board.padstacks[pad.stack].land(layer).filter(|land| !land.shape.is_empty())?;
    let figure = land.placed(&pad.at);
    Some(Feature { figure, polarity: land.polarity, purpose: Purpose::Land(id), net: pad.net, owner: pad.component })
}

fn drawn(drawing: &Drawing, figure: Figure) -> Feature {
    let purpose = match drawing.usage {
        Usage::Thieving => Purpose::Thieving,
        _ if drawing.net.is_some() => Purpose::Conductor,
        Usage::Text | Usage::Plain => Purpose::Graphic,
    };
    Feature { figure, polarity: drawing.polarity, purpose, net: drawing.net, owner: drawing.owner }
}
