//! `$PADS` and `$PADSTACKS`.

use std::fmt::Write;

use super::{Library, layer_name, path, turn, xy};
use crate::board::{Board, Hole, Land, Pad};
use crate::diagnostics::{Warnings, some_of};
use crate::geometry::{Mm, Nm, Point, Polarity, Shape, Transform};

#[derive(Default)]
pub struct Stacks {
    pub pads: Library,
    pub stacks: Library,
    slots: Vec<Point>,
}

/// The lands that GenCAD has a layer for. What is drawn on a negative plane is no copper.
pub fn lands<'a>(board: &'a Board, pad: &Pad) -> impl Iterator<Item = &'a Land> + use<'a> {
    board.padstacks[pad.stack].lands.iter().filter(|land| {
        let layer = &board.layers[land.layer];
        land.polarity == Polarity::Dark
            && !layer.negative
            && !land.shape.is_empty()
            && layer_name(&layer.function, 0, false).is_some()
    })
}

/// Where a pad is for GenCAD, whose holes lie at a stack's origin: at the hole or the copper, turned like the copper.
/// `None` for a pad with neither, such as a window in the paste.
pub fn frame(board: &Board, pad: &Pad, flipped: bool) -> Option<Transform> {
    let copper = lands(board, pad).find(|land| board.layers[land.layer].function.is_copper());
    let copper = copper.map(|land| land.at.then(&pad.at));
    let origin = pad.hole.map(|hole| board.holes[hole].center()).or(copper.map(|at| at.offset))?;
    Some(Transform::new(origin, copper.map(|at| at.angle()).unwrap_or_default(), flipped))
}

impl Stacks {
    /// The name of a pad's stack, as seen from `frame` and, if `flipped`, with its layers turned over.
    pub fn stack(&mut self, board: &Board, pad: &Pad, frame: &Transform, flipped: bool) -> String {
        let drill = pad.hole.map_or(0, |hole| self.drill(&board.holes[hole]));
        let mut body = format!(" {}\n", Mm(drill));
        for land in lands(board, pad) {
            let Some(layer) = layer_name(&board.layers[land.layer].function, board.copper_count(), flipped) else {
                continue;
            };
            let (name, at) = self.pad(&land.shape, &land.at.then(&pad.at).then(&frame.inverse()), drill);
            let (angle, mirror) = turn(&at);
            let _ = writeln!(body, "PAD {name} {layer} {angle} {mirror}");
        }
        // The specification's way to give a bare hole.
        if lands(board, pad).all(|land| !board.layers[land.layer].function.is_copper()) && drill > 0 {
            let _ = writeln!(body, "PAD {} ALL 0 0", self.pad(&Shape::circle(drill), &Transform::IDENTITY, drill).0);
        }
        self.stacks.define("PADSTACK", "STACK", body)
    }

    pub fn drill(&mut self, hole: &Hole) -> Nm {
        self.slots.extend(hole.is_slot().then(|| hole.center()));
        hole.diameter
    }

    /// The name of a shape, and what is left of `at` for its user to apply: a pad cannot be moved within a stack.
    pub fn pad(&mut self, shape: &Shape, at: &Transform, drill: Nm) -> (String, Transform) {
        let (drill, corner) = (Mm(drill), shape.bounds().max);
        let is_centred = at.offset.length() < 10.0;
        let left = match shape {
            _ if !is_centred || shape.diameter().is_some() => Transform::IDENTITY,
            Shape::Rounded { .. } => Transform::turning(at.angle()),
            Shape::Custom(_) => Transform::new(Point::ORIGIN, at.angle(), at.is_mirrored()),
        };
        let body = match *shape {
            Shape::Rounded { .. } if shape.diameter().is_some() && is_centred => {
                format!(" ROUND {drill}\nCIRCLE 0 0 {}\n", Mm(corner.x))
            }
            Shape::Rounded { width, height, radius: 0 } if is_centred => {
                format!(" RECTANGULAR {drill}\nRECTANGLE {} {} {}\n", xy(-corner), Mm(width), Mm(height))
            }
            _ => {
                let is_finger = matches!(*shape, Shape::Rounded { radius, .. } if radius == corner.x.min(corner.y));
                let mut body = format!(" {} {drill}\n", if is_finger && is_centred { "FINGER" } else { "POLYGON" });
                let regions = shape.regions(if is_centred { &Transform::IDENTITY } else { at });
                regions.iter().flat_map(|region| region.paths()).for_each(|outline| path(&mut body, outline));
                body
            }
        };
        (self.pads.define("PAD", "P", body), left)
    }

    pub fn report(&self, warnings: &mut Warnings) {
        if !self.slots.is_empty() {
            let places = some_of(&self.slots);
            warnings.add(
                "lost",
                format_args!("GenCAD has no slots; a round hole of their width stands for those at {places}"),
            );
        }
    }
}
