//! Round holes: their three forms in a file, their doubles, and back-drills.

use foldhash::HashSet;

use super::step::{Builder, SetInfo};
use crate::board::{Demand, Drawing, Hole, HoleKind, NetId, Process, Span, Treatment};
use crate::diagnostics::{Result, some_of};
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Figure, Index, Path, Point, Region, Transform, UM, round};

pub(super) fn kind_of(element: Element<'_>) -> Result<HoleKind> {
    element.require("platingStatus")?;
    let kinds = [
        ("PLATED", HoleKind::Plated),
        ("NONPLATED", HoleKind::Unplated),
        ("VIA", HoleKind::Via),
        ("VIA_CAPPED", HoleKind::Via),
    ];
    element.choice("platingStatus", &kinds)
}

impl Builder<'_> {
    pub(super) fn round_hole(&self, element: Element<'_>) -> Result<Hole> {
        let unit = self.shared.unit;
        let hole = Hole::new(Path::new(unit.xy(element)?), unit.size(element, "diameter")?, kind_of(element)?);
        let is_capped = element.is("platingStatus", "VIA_CAPPED");
        let treatment = Treatment { filled: is_capped, capped: is_capped, ..Treatment::default() };
        Ok(Hole { tolerance: unit.tolerance(element, "plusTol", "minusTol")?, treatment, ..hole })
    }

    pub(super) fn hole(&mut self, element: Element<'_>, set: Element<'_>, info: SetInfo) -> Result<()> {
        let layers = &self.shared.layers;
        let mut hole = Hole { span: layers.drill_span(info.layer)?, net: info.net, ..self.round_hole(element)? };
        let placing = self.shared.unit.placing_at(element, hole.center())?;
        hole.diameter =
            round(hole.diameter as f64 * placing.scale_for(Bounds::at(Point::ORIGIN).grown(hole.diameter))?);
        hole.path = Path::new(placing.transform.offset);
        if element.is("type", "SQUARE") {
            let square = Region::polygon(Bounds::at(Default::default()).grown(hole.diameter / 2).corners());
            self.cut_out(vec![square.transformed(&placing.transform)], hole.kind);
            return Ok(());
        }
        let place = || format!("hole at {}", hole.center());
        let mut cited = [element, set].map(|citing| self.shared.specs.cited_by(citing, place)).concat();
        cited.extend(
            self.shared.specs.cited_by(layers.elements[info.layer.index()], || layers.blank[info.layer].name.clone()),
        );
        for &spec in &cited {
            super::demands::add_recess(spec, self.shared.unit, &mut hole.treatment)?;
        }
        if let Some(spec) = cited.into_iter().find(|spec| spec.child("Backdrill").is_some()) {
            self.drills.back_drilled.push((self.drills.holes.len(), self.back_drill_span(spec)));
        }
        self.drills.holes.push(hole);
        Ok(())
    }

    /// From the start layer to the last one before that which must not be cut.
    fn back_drill_span(&self, spec: Element<'_>) -> Option<Span> {
        let layer = |word: &str| {
            let property = spec.all("Backdrill").find(|part| part.is("type", word))?.child("Property")?;
            self.shared
                .layers
                .copper_near(self.shared.layers.find(property.get("layerOrGroupRef").or(property.get("text"))?)?)
        };
        let (from, kept) = (layer("START_LAYER")?, layer("MUST_NOT_CUT_LAYER")?);
        (from != kept).then(|| Span { from, to: if kept > from { kept - 1 } else { kept + 1 } })
    }

    pub(super) fn layer_hole(&mut self, element: Element<'_>, net: Option<NetId>) -> Result<()> {
        let hole = Hole { span: self.shared.layers.span(element)?, net, ..self.round_hole(element)? };
        self.drills.from_padstacks.push(hole);
        Ok(())
    }

    pub(super) fn finish_holes(&mut self) {
        let mut holes = std::mem::take(&mut self.drills.holes);
        self.mark_back_drills(&mut holes);
        let listed = Index::of(holes.iter().map(|hole| hole.figure().bounds()));
        for hole in std::mem::take(&mut self.drills.from_padstacks) {
            let spans =
                |other: &Hole| other.span.zip(hole.span).is_none_or(|(a, b)| a.includes(b.from) && a.includes(b.to));
            let same = |&other: &usize| {
                holes[other].center().distance(hole.center()) < (10 * UM) as f64 && spans(&holes[other])
            };
            match listed.sorted_in(Bounds::at(hole.center())).into_iter().find(same).map(|other| &mut holes[other]) {
                Some(listed) => {
                    listed.net = listed.net.or(hole.net);
                    listed.span = listed.span.or(hole.span);
                    listed.treatment.filled |= hole.treatment.filled;
                    listed.treatment.capped |= hole.treatment.capped;
                    listed.kind = if listed.kind == HoleKind::Plated && hole.kind == HoleKind::Via {
                        hole.kind
                    } else {
                        listed.kind
                    };
                }
                None => holes.push(hole),
            }
        }
        if holes.is_empty() {
            holes = self.defined_holes();
        }
        let (through, mut seen) = (Span::through(self.shared.layers.copper_count()), HashSet::default());
        for mut hole in holes {
            if hole.kind != HoleKind::BackDrill {
                let span = hole.span.map(|span| Span::between(span.from, span.to));
                hole.span = span.filter(|&span| span != through && self.shared.layers.copper_count() > 1);
            }
            if seen.insert((hole.path.clone(), hole.diameter, hole.kind.is_plated(), hole.span)) {
                self.board.holes.add(hole);
            }
        }
    }

    /// A back-drill is a wider hole over a plated one, which either cites a specification or stops part way.
    fn mark_back_drills(&mut self, holes: &mut [Hole]) {
        let count = self.shared.layers.copper_count();
        let index = Index::of(holes.iter().map(|hole| Bounds::at(hole.center())));
        let mut sizeless = Vec::new();
        for number in 0..holes.len() {
            let hole = &holes[number];
            let cited = self.drills.back_drilled.binary_search_by_key(&number, |cited| cited.0).ok();
            let partial = hole.span.is_some_and(|span| !span.includes(1) || !span.includes(count));
            if cited.is_none() && !(partial && hole.kind == HoleKind::Unplated) {
                continue;
            }
            let inside = |other: usize| holes[other].kind.is_plated() && holes[other].diameter < hole.diameter;
            let span = cited.and_then(|cited| self.drills.back_drilled[cited].1).or(hole.span.filter(|_| partial));
            match span.filter(|_| index.find(Bounds::at(hole.center()).grown(10 * UM)).any(inside)) {
                Some(Span { from, to }) => {
                    let span = if to == 1 || (to == count && from != 1) {
                        Span { from: to, to: from }
                    } else {
                        Span { from, to }
                    };
                    (holes[number].kind, holes[number].span) = (HoleKind::BackDrill, Some(span));
                }
                None => sizeless.extend(cited.map(|_| hole.center())),
            }
        }
        let is_drilled =
            |at| index.find(Bounds::at(at).grown(10 * UM)).any(|other| holes[other].kind == HoleKind::BackDrill);
        sizeless.retain(|&at| !is_drilled(at));
        if !sizeless.is_empty() {
            self.board.demands.insert(Demand::BackDrills);
            let message = format!("back-drills without a tool size are in the notes only: {}", some_of(sizeless));
            self.warnings.add("back-drill", message);
        }
    }

    /// For a file with no drill layer: the holes that the pads' definitions have.
    fn defined_holes(&self) -> Vec<Hole> {
        let mut holes = Vec::new();
        for (id, pad) in self.board.pads.iter() {
            let Some((definition, at)): Option<(usize, Transform)> = self.pads.uses[id.index()] else { continue };
            let Some(ends) = self.copper_of(id).min().zip(self.copper_of(id).max()) else { continue };
            for hole in &self.pads.definition(definition).holes {
                let span = (hole.kind == HoleKind::Via && ends.0 != ends.1).then(|| Span::between(ends.0, ends.1));
                holes.push(Hole { path: hole.path.transformed(&at), span, net: pad.net, ..*hole });
            }
        }
        holes
    }

    /// An opening through the board that no single tool makes.
    pub(super) fn cut_out(&mut self, regions: Vec<Region>, kind: HoleKind) {
        if !kind.is_plated() {
            return self.outline.cutouts.extend(regions);
        }
        for region in regions {
            self.board
                .note("Plated cut-outs", format!("at {}; see the plot of plated cut-outs", region.bounds().center()));
            self.board
                .process_layer("plated-cutouts", Process::PlatedRout, None)
                .draw(Drawing::new(Figure::Fill(region)));
        }
    }
}
