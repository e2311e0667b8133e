//! Keeps the legend's ink out of the mask's openings.

use rayon::prelude::*;

use super::{Feature, Flat, Purpose};
use crate::board::{Function, Side};
use crate::diagnostics::{Diagnostic, Warnings, counted};
use crate::geometry::{Area, Body, Figure, Fit, Nm, Path, Ring, Sheet, Solid, UM};

/// How far a chord may be from its arc, where ink is cut.
const TOLERANCE: Nm = 2 * UM;
/// The ink ends so far from an opening, so that no reader's rounding puts it back on the pad.
const MARGIN: Nm = 5 * UM;

/// The layers must be resolved: only dark features are expected, and only dark ones are left.
pub fn clip_legend(flat: &mut Flat, warnings: &mut Warnings) {
    for side in Side::BOTH {
        let function = Function::Legend(side);
        if flat.features(&function).next().is_none() {
            continue;
        }
        let openings = Openings::new(flat, side);
        let mut places = Vec::new();
        for layer in flat.layers.iter_mut().filter(|layer| layer.function == function) {
            let remains: Vec<_> = layer.features.par_iter().map(|feature| openings.remains(&feature.figure)).collect();
            for (feature, remains) in std::mem::take(&mut layer.features).into_iter().zip(remains) {
                let Some(pieces) = remains else {
                    layer.features.push(feature);
                    continue;
                };
                places.push(feature.figure.bounds().center());
                let piece = |figure: Figure| Feature { figure, purpose: Purpose::Graphic, ..feature };
                layer.features.extend(pieces.into_iter().map(piece));
            }
        }
        if let Some(&first) = places.iter().min() {
            let figures = counted(places.len(), "figure");
            let message =
                format!("the mask's openings are cut out of {figures} of the legend; see [output] clip_legend");
            let note = Diagnostic::note("legend-clipped", message);
            warnings.push(note.in_places(places).on_layer(&function).located(first));
        }
    }
}

struct Openings {
    figures: Vec<Figure>,
    sheet: Sheet,
}

impl Openings {
    fn new(flat: &Flat, side: Side) -> Self {
        let figures: Vec<Figure> = flat.features(&Function::Mask(side)).map(|own| own.figure.clone()).collect();
        Self { sheet: Sheet::new(&figures), figures }
    }

    /// What is left of a figure; `None` if it touches no opening. Of a stroke, only the edges that do become fills.
    fn remains(&self, ink: &Figure) -> Option<Vec<Figure>> {
        let met = self.met_by(ink);
        if met.is_empty() {
            return None;
        }
        Some(match ink {
            Figure::Stroke { path, width } if path.points().len() > 2 => {
                let edges = path.edges().map(|edge| Figure::Stroke { path: Path::from(edge), width: *width });
                edges.flat_map(|edge| cut(&edge, &self.met_by(&edge))).collect()
            }
            _ => cut(ink, &met),
        })
    }

    fn met_by(&self, ink: &Figure) -> Vec<&Figure> {
        let met = self.sheet.around(&Body::new(ink), 0.0, |_| true);
        met.into_iter().map(|(number, _)| &self.figures[number]).collect()
    }
}

fn cut(ink: &Figure, openings: &[&Figure]) -> Vec<Figure> {
    if openings.is_empty() {
        return vec![ink.clone()];
    }
    let grown = |opening: &&Figure| Solid::of(opening).swollen(MARGIN, TOLERANCE, ink.bounds());
    let clip: Vec<Ring> = openings.iter().flat_map(grown).collect();
    let left = Area::carve(ink.rings(0, Fit::On(TOLERANCE)), clip);
    left.into_regions().into_iter().map(Figure::Fill).collect()
}
