//! Where KiCad's export says other than it means.

use foldhash::HashSet;

use super::exporter::Exporter;
use super::padstack::Definition;
use super::step::Builder;
use super::style::{Ink, Mark};
use crate::board::{Board, ComponentId, Function, Land, LayerId, PadRole};
use crate::diagnostics::Warnings;
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Figure, Fit, Index, Path, Point, Transform, UM, nest};

impl Builder<'_> {
    /// Version 9 adds a pad's offset to its place without turning it with the pad. A hole that lies where only the
    /// turned offset leads shows a release in which that is mended.
    pub(super) fn turn_pad_offsets(&mut self) {
        let holes = Index::of(self.board.holes.values().map(|hole| Bounds::at(hole.center())));
        let has_hole = |at: Point| holes.find(Bounds::at(at).grown(5 * UM)).next().is_some();
        let (mut shifts, mut is_mended) = (Vec::new(), matches!(self.shared.exporter, Exporter::KiCad(Some(10..))));
        for (id, pad) in self.board.pads.iter() {
            let Some((definition, placing)) = self.pads.uses[id.index()] else { continue };
            let offset = self.pads.definition(definition).offset().filter(|(_, offset)| *offset != Point::ORIGIN);
            let Some((layer, offset)) = offset else { continue };
            // A bottom part shares the definition of its twin on the top.
            let (offsets, turn) = ([offset, Point::new(offset.x, -offset.y)], Transform::turning(placing.angle()));
            let added = match self.copper_of(id).collect::<Vec<u16>>()[..] {
                [only] => Some(offsets[usize::from(Some(only) != self.board.layers[layer].function.copper_number())]),
                [] => Some(offset),
                _ => offsets.into_iter().find(|&offset| has_hole(pad.at.offset - offset)),
            };
            is_mended |= added.is_none() && offsets.iter().any(|&offset| has_hole(pad.at.offset - turn.apply(offset)));
            shifts.extend(added.map(|offset| (id, turn.apply(offset) - offset)));
        }
        for (id, shift) in shifts.into_iter().filter(|_| !is_mended) {
            self.board.pads[id].at.offset = self.board.pads[id].at.offset + shift;
        }
    }

    /// KiCad lists pads on mask and paste layers that their padstack lacks. It defines the padstack of a bottom part
    /// as for the top, so a land on either side counts.
    pub(super) fn is_stray_opening(&self, definition: &Definition, layer: LayerId) -> bool {
        let function = &self.board.layers[layer].function;
        let (Function::Mask(_) | Function::Paste(_)) = function else { return false };
        let either_side = [function.clone(), function.flipped(0)];
        definition.regular.iter().all(|(on, ..)| !either_side.contains(&self.board.layers[*on].function))
    }

    /// KiCad gives an unplated hole a pad of its own size, which it leaves out of its photoplots.
    pub(super) fn drop_drilled_away_lands(&mut self) {
        for (id, pad) in self.board.pads.iter().filter(|(_, pad)| pad.role == PadRole::Washer) {
            let Some(hole) = pad.hole.map(|hole| self.board.holes[hole].figure()) else { continue };
            let survives = |land: &Land| {
                let outline = land.placed(&pad.at).rings(0, Fit::FINE).concat();
                outline.into_iter().any(|point| hole.depth(point) < -(10 * UM) as f64)
            };
            self.pads.lands[id.index()]
                .retain(|land| !self.board.layers[land.layer].function.is_copper() || survives(land));
        }
    }
}

pub(super) fn warn_of_margins(exporter: Exporter, warnings: &mut Warnings) {
    if let Exporter::KiCad(Some(..=9)) = exporter {
        let message = "KiCad 9 and earlier export no mask or paste margins; if the board has any, build its .kicad_pcb";
        warnings.add("exporter", message);
    }
}

/// KiCad writes the glyphs of outline fonts as bare outlines, but means them filled.
pub(super) fn filled_glyphs(set: Element<'_>, marks: Vec<Mark>) -> Vec<Mark> {
    if !set.descendants().any(|child| child.name() == "Outline") {
        return marks;
    }
    let (mut outlines, mut others): (Vec<Path>, Vec<Mark>) = (Vec::new(), Vec::new());
    for mark in marks {
        match mark.figure {
            Figure::Stroke { path, .. } if path.start() == path.end() && !path.is_point() => outlines.push(path),
            _ => others.push(mark),
        }
    }
    others.extend(nest(outlines).into_iter().map(|region| Mark { figure: Figure::Fill(region), ink: Ink::Draw }));
    others
}

/// KiCad numbers its packages, packs library, footprint and value into the part, and renames a component or
/// pin whose name is also that of something else.
pub(super) fn restore_names(board: &mut Board, unlisted: &[ComponentId]) {
    let stem = |name: &str| {
        name.rsplit_once('_').filter(|(_, number)| number.parse::<u32>().is_ok()).map(|(stem, _)| stem.to_owned())
    };
    for package in board.packages.values_mut() {
        package.name = stem(&package.name).unwrap_or_else(|| package.name.clone());
    }
    for &id in unlisted {
        let component = &mut board.components[id];
        let footprint = format!("{}_", board.packages[component.package].name);
        let value = component.part.number.split_once(&footprint).map_or("", |(_, value)| value).to_owned();
        component.part.set("value", &value);
    }
    let mut clashing: HashSet<String> = board.pads.values().map(|pad| pad.pin.clone()).collect();
    clashing.extend(board.nets.values().map(|net| net.name.clone()));
    for component in board.components.values() {
        clashing.remove(&component.reference);
    }
    for component in board.components.values_mut() {
        if let Some(original) = stem(&component.reference).filter(|stem| clashing.contains(stem)) {
            component.reference = original;
        }
    }
    let references: HashSet<String> = board.components.values().map(|part| part.reference.clone()).collect();
    let lands = board.packages.values_mut().flat_map(|package| &mut package.pins).map(|pin| &mut pin.name);
    for pin in board.pads.values_mut().map(|pad| &mut pad.pin).chain(lands) {
        let is_made_up = |word: &str| pin.strip_prefix(word).is_some_and(|number| number.parse::<u32>().is_ok());
        if let Some(original) = stem(pin).filter(|stem| references.contains(stem)) {
            *pin = original;
        } else if is_made_up("NPTH") || is_made_up("PAD") {
            pin.clear();
        }
    }
    let taken: HashSet<String> = board.nets.values().map(|net| net.name.clone()).collect();
    for net in board.nets.values_mut() {
        net.name =
            Some(net.name.replace("{slash}", "/")).filter(|shown| !taken.contains(shown)).unwrap_or(net.name.clone());
    }
}
