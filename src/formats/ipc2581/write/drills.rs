//! Holes and slots, on one layer for each span.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::step::Step;
use super::xml::Xml;
use super::{Revision, Writer};
use crate::board::{Hole, HoleKind};
use crate::geometry::{Mm, Point};

pub fn plating(hole: &Hole) -> &'static str {
    match hole.kind {
        HoleKind::Via => "VIA",
        HoleKind::Plated => "PLATED",
        HoleKind::Unplated | HoleKind::BackDrill => "NONPLATED",
    }
}

impl Writer<'_> {
    pub(super) fn holes(&mut self, xml: &mut Xml, step: &Step<'_>) {
        let mut layers: BTreeMap<_, Vec<&Hole>> = BTreeMap::new();
        step.board.holes.values().for_each(|hole| layers.entry(self.layers.hole_key(hole)).or_default().push(hole));
        for (key, holes) in layers {
            let Some(layer) = self.layers.name(&key) else { continue };
            xml.open("LayerFeature", &[("layerRef", &layer)]);
            for run in holes.chunk_by(|a, b| a.net == b.net) {
                xml.open("Set", &[("net", &step.net(run[0].net))]);
                run.iter().for_each(|hole| self.hole(xml, hole));
                xml.close();
            }
            xml.close();
        }
    }

    fn hole(&mut self, xml: &mut Xml, hole: &Hole) {
        let (name, (plus, minus)) = (self.numbered("H"), hole.tolerance.unwrap_or_default());
        let common: [(&str, &dyn Display); 4] =
            [("name", &name), ("platingStatus", &plating(hole)), ("plusTol", &Mm(plus)), ("minusTol", &Mm(minus))];
        if !hole.is_slot() {
            let [diameter, x, y] = [hole.diameter, hole.center().x, hole.center().y].map(Mm);
            return xml.leaf("Hole", &[&common[..], &[("diameter", &diameter), ("x", &x), ("y", &y)]].concat());
        }
        xml.open("SlotCavity", &common);
        if self.options.revision == Revision::C {
            xml.point("Location", Point::ORIGIN);
        }
        // Readers expect the wall. A slot with bends has no simple one, and is given by its tool's path.
        match &hole.figure().regions()[..] {
            [wall] if !hole.path.has_arcs() => xml.outline(wall.outer()),
            _ => self.dictionary.stroke(xml, &hole.path, hole.diameter),
        }
        xml.close();
    }
}
