//! `$TRACKS`, `$ROUTES` and `$MECH`, and the openings in mask and paste that belong to no pin.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::pads::{Stacks, frame, lands};
use super::parts::is_pin;
use super::{Library, Placed, path, turn, xy};
use crate::board::{Function, Hole, HoleKind, Item, Layer, NetId, Pad, PadRole};
use crate::flat::{FlatLayer, Purpose};
use crate::geometry::{Figure, Mm, Nm, Operation, Polarity, Shape, Transform, combine};

#[derive(Default)]
pub struct Routes {
    pub tracks: Library,
    /// By signal.
    pub routes: BTreeMap<String, String>,
    pub mech: String,
    pub artwork: String,
    /// Numbers the vias, planes and marks, which all need names.
    count: usize,
}

impl Routes {
    pub fn add(&mut self, copy: &Placed<'_>, stacks: &mut Stacks) {
        for layer in copy.board.layers.values().filter(|layer| !layer.negative) {
            match copy.layer(&layer.function) {
                Some(name) if layer.function.is_copper() => self.tracks(copy, layer, &name),
                Some(name) => self.openings(copy, layer, &name),
                None => {}
            }
        }
        copy.board.pads.values().filter(|pad| !is_pin(pad)).for_each(|pad| self.loose_pad(copy, pad, stacks));
        let padded: BTreeSet<_> = copy.board.pads.values().filter_map(|pad| pad.hole).collect();
        for (id, hole) in copy.board.holes.iter() {
            let is_tooling = copy.test.tooling.contains(&hole.center());
            if hole.kind != HoleKind::BackDrill && (is_tooling || !padded.contains(&id)) {
                self.bare_hole(copy, hole, is_tooling, stacks);
            }
        }
        // Lines that follow a plane would be its outline, so planes come last.
        let layers = copy.flat.into_iter().flat_map(|flat| &flat.layers);
        layers.filter(|layer| layer.function.is_copper()).for_each(|layer| self.planes(copy, layer));
    }

    fn number(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    fn track(&mut self, width: Nm) -> String {
        self.tracks.define("TRACK", "T", format!(" {}\n", Mm(width)))
    }

    fn route(&mut self, copy: &Placed<'_>, net: Option<NetId>) -> &mut String {
        self.routes.entry(copy.net(net)).or_default()
    }

    fn tracks(&mut self, copy: &Placed<'_>, layer: &Layer, name: &str) {
        let mut groups: BTreeMap<(NetId, Nm), String> = BTreeMap::new();
        for drawing in layer.drawings().filter(|drawing| drawing.polarity == Polarity::Dark) {
            if let (Figure::Stroke { path: line, width }, Some(net)) = (&drawing.figure, drawing.net) {
                path(groups.entry((net, *width)).or_default(), &line.transformed(&copy.at));
            }
        }
        for ((net, width), lines) in groups {
            let track = self.track(width);
            let _ = write!(self.route(copy, Some(net)), "TRACK {track}\nLAYER {name}\n{lines}");
        }
    }

    /// A plane inside another is a hole in it, so the pieces of a net must not overlap. The track before a plane is
    /// its clearance, which the outlines already keep.
    fn planes(&mut self, copy: &Placed<'_>, layer: &FlatLayer) {
        let mut fills: BTreeMap<NetId, Vec<&Figure>> = BTreeMap::new();
        for feature in layer.features.iter().filter(|feature| feature.purpose == Purpose::Conductor) {
            if let (Figure::Fill(_), Some(net)) = (&feature.figure, feature.net) {
                fills.entry(net).or_default().push(&feature.figure);
            }
        }
        for (net, fills) in fills {
            let mut text =
                format!("TRACK {}\nLAYER {}\n", self.track(0), copy.layer(&layer.function).unwrap_or_default());
            for outline in combine(fills, Operation::Union, []).iter().flat_map(|region| region.paths()) {
                let _ = writeln!(text, "PLANE plane{}", self.number());
                path(&mut text, &outline.transformed(&copy.at));
            }
            self.route(copy, Some(net)).push_str(&text);
        }
    }

    fn openings(&mut self, copy: &Placed<'_>, layer: &Layer, name: &str) {
        for item in &layer.items {
            let figure = match item {
                Item::Drawing(drawing) if drawing.polarity == Polarity::Dark => Some(drawing.figure.clone()),
                Item::Drawing(_) => None,
                &Item::Land(pad) => {
                    let pad = &copy.board.pads[pad];
                    let mut own =
                        lands(copy.board, pad).filter(|land| copy.board.layers[land.layer].name == layer.name);
                    own.next().filter(|_| frame(copy.board, pad, false).is_none()).map(|land| land.placed(&pad.at))
                }
            };
            let Some(figure) = figure.map(|figure| figure.transformed(&copy.at)) else { continue };
            self.opening(&figure, name);
        }
    }

    /// Always as a filled outline: OpenBoardView refuses a file whose `$BOARD` has a line with a width.
    fn opening(&mut self, figure: &Figure, layer: &str) {
        let (number, regions) = (
            self.number(),
            if let Figure::Stroke { .. } = figure { combine([figure], Operation::Union, []) } else { figure.regions() },
        );
        let _ = writeln!(self.artwork, "ARTWORK artwork{number} {layer}\nFILLED YES");
        regions.iter().flat_map(|region| region.paths()).for_each(|outline| path(&mut self.artwork, outline));
    }

    fn loose_pad(&mut self, copy: &Placed<'_>, pad: &Pad, stacks: &mut Stacks) {
        let Some(origin) = frame(copy.board, pad, false).map(|frame| copy.at.apply(frame.offset)) else { return };
        // A via cannot be turned, so its stack is as it lies in the file.
        let frame = Transform::moving(origin).then(&copy.at.inverse());
        let (at, number) = (xy(origin), self.number());
        let hole = pad.hole.map(|hole| &copy.board.holes[hole]);
        let mut stack = || stacks.stack(copy.board, pad, &frame, copy.at.is_mirrored());
        match (pad.role, hole) {
            (_, Some(hole)) if !hole.kind.is_plated() => {
                if !copy.test.tooling.contains(&hole.center()) {
                    self.bare_hole(copy, hole, false, stacks);
                }
            }
            (_, Some(hole)) => {
                let (stack, layer) = (stack(), via_layer(copy, hole));
                let _ =
                    writeln!(self.route(copy, pad.net), "VIA {stack} {at} {layer} {} via{number}", Mm(hole.diameter));
            }
            (PadRole::Fiducial(_), None) => {
                let _ = writeln!(self.mech, "FID fid{number} {} {at} TOP 0 0 0", stack());
            }
            (_, None) => self.test_pad(copy, pad, &frame, stacks),
        }
    }

    /// A test pad is one shape on one layer, so its openings are artwork.
    fn test_pad(&mut self, copy: &Placed<'_>, pad: &Pad, frame: &Transform, stacks: &mut Stacks) {
        for land in lands(copy.board, pad) {
            let function = &copy.board.layers[land.layer].function;
            let (layer, number) = (copy.layer(function).unwrap_or_default(), self.number());
            if function.is_copper() {
                let (name, left) = stacks.pad(&land.shape, &land.at.then(&pad.at).then(&frame.inverse()), 0);
                let ((angle, mirror), at) = (turn(&left), xy(copy.at.apply(frame.offset)));
                let _ = writeln!(
                    self.route(copy, pad.net),
                    "LAYER {layer}\nTESTPAD {name} {at} {angle} {mirror} \"pad{number}\""
                );
            } else {
                self.opening(&land.placed(&pad.at).transformed(&copy.at), &layer);
            }
        }
    }

    fn bare_hole(&mut self, copy: &Placed<'_>, hole: &Hole, is_tooling: bool, stacks: &mut Stacks) {
        let (at, drill) = (xy(copy.at.apply(hole.center())), stacks.drill(hole));
        if is_tooling || hole.net.is_none() {
            let _ = writeln!(self.mech, "{} {at} {}", if is_tooling { "FHOLE" } else { "HOLE" }, Mm(drill));
            return;
        }
        let (name, number) = (stacks.pad(&Shape::circle(drill), &Transform::IDENTITY, drill).0, self.number());
        let _ =
            writeln!(self.route(copy, hole.net), "VIA {name} {at} {} {} via{number}", via_layer(copy, hole), Mm(drill));
    }
}

/// The face that a blind via opens to, or `INNER` for a buried one.
fn via_layer(copy: &Placed<'_>, hole: &Hole) -> String {
    let last = copy.board.copper_count().max(2);
    match (hole.reaches(1), hole.reaches(last)) {
        (true, true) => "ALL".to_owned(),
        (false, false) => "INNER".to_owned(),
        (top, _) => copy.layer(&Function::Copper(if top { 1 } else { last })).unwrap_or_default(),
    }
}
