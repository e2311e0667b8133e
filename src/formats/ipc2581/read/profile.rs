//! The board's outline, and the outlines of flex zones and part-board layers.

use super::library::{cutouts, polygon_of};
use super::specs::in_words;
use super::step::Builder;
use super::xml::Element;
use crate::board::{Drawing, Function, HAIRLINE, HoleId, LayerId, Process};
use crate::diagnostics::{Result, some_of};
use crate::geometry::font::Lettering;
use crate::geometry::{
    Bounds, Edge, Figure, Index, MM, Nm, Operation, Path, Point, Region, Transform, UM, centre_line, chain, combine,
    nest,
};

/// How far an outline layer may stray from the profile and still be the same outline.
const SAME_OUTLINE: Nm = 50 * UM;

impl Builder<'_> {
    /// A `Profile` or `Outline`: a polygon with its cut-outs.
    pub(super) fn contour(&self, element: Element<'_>) -> Result<Option<Region>> {
        if element.children().next().is_none() {
            return Ok(None);
        }
        let (unit, polygon) = (self.shared.unit, polygon_of(element)?);
        let placing = unit.placing(polygon)?;
        let region = Region::new(unit.path(polygon)?, cutouts(element, unit)?);
        let region = region.scaled(placing.scale_for(region.bounds())?).transformed(&placing.transform);
        Ok(Some(region).filter(|region| region.outer().signed_area() > 0.0))
    }

    /// A `StackupZone` or `BendArea` goes on a plot of its own, labelled, and into the notes.
    pub(super) fn flex_area(&mut self, element: Element<'_>) -> Result<()> {
        let name = element.get("name").unwrap_or_default();
        let (plot, title) = if element.name() == "BendArea" {
            ("bend-areas", "Bend areas")
        } else {
            ("stackup-zones", "Stack-up zones")
        };
        let what =
            element.child("CircularBend").map_or_else(|| format!("stack-up {}", element.word("stackupRef")), in_words);
        self.board.note(title, format!("{name}: {what}"));
        self.shared.specs.cited_by(element, || name.to_owned());
        let outline = element.child("Profile").or(element.child("Outline")).map(|outline| self.contour(outline));
        if let Some(region) = outline.transpose()?.flatten() {
            let label = Lettering::new(name, MM, MM);
            let at = Transform::moving(region.bounds().center() - Point::new(label.advance / 2, 0));
            let figures: Vec<Figure> =
                outlined(&region).chain(label.strokes(HAIRLINE).map(|stroke| stroke.transformed(&at))).collect();
            figures
                .into_iter()
                .for_each(|figure| self.board.process_layer(plot, Process::Other, None).draw(Drawing::new(figure)));
        }
        Ok(())
    }

    pub(super) fn finish_profile(&mut self) -> Result<()> {
        self.prefer_outline_layer();
        self.drop_drilled_cutouts();
        let cut_outs = std::mem::take(&mut self.drills.cut_outs);
        if self.board.profile.is_empty() {
            cut_outs
                .into_iter()
                .for_each(|figure| self.board.process_layer("cutouts", Process::Rout, None).draw(Drawing::new(figure)));
        } else if !cut_outs.is_empty() {
            self.board.profile = combine(&filled(&self.board.profile), Operation::Difference, &cut_outs);
        }
        (0..self.shared.layers.elements.len()).try_for_each(|layer| self.layer_profile(LayerId::new(layer)))
    }

    /// KiCad's `Profile` is one polygon of chords; its outline layer has the true arcs, every cut-out and every board.
    fn prefer_outline_layer(&mut self) {
        let layers = self.shared.layers.blank.ids().filter(|&id| self.shared.layers.is(id, "BOARD_OUTLINE"));
        let mut edges: Vec<Edge> = Vec::new();
        for drawing in layers.flat_map(|id| self.board.layers[id].drawings()) {
            match &drawing.figure {
                Figure::Stroke { path, .. } => edges.extend(path.edges()),
                figure => edges.extend(figure.regions().iter().flat_map(Region::paths).flat_map(Path::edges)),
            }
        }
        let chained = chain(&edges, SAME_OUTLINE);
        let drawn = nest(chained.closed);
        let bounds = |regions: &[Region]| regions.iter().map(Region::bounds).collect::<Bounds>();
        let holes = |regions: &[Region]| regions.iter().map(|region| region.holes().len()).sum::<usize>();
        let profile = &self.board.profile;
        let same_size = bounds(&drawn).grown(SAME_OUTLINE).encloses(bounds(profile))
            && (self.shared.exporter.is_kicad() || bounds(profile).grown(SAME_OUTLINE).encloses(bounds(&drawn)));
        if profile.is_empty() || (same_size && holes(&drawn) >= holes(profile)) {
            self.board.profile = drawn;
        }
        let off_profile = |edge: &&Edge| {
            let mut paths = self.board.profile.iter().flat_map(Region::paths);
            !paths.any(|path| path.distance(edge.point_at(0.5)) <= SAME_OUTLINE as f64)
        };
        // Enough to tell; the test is quadratic.
        let stray: Vec<&Edge> = edges.iter().step_by(edges.len() / 500 + 1).filter(off_profile).collect();
        if let Some(first) = stray.first() {
            let message = format!(
                "the outline layer has lines that are not on the profile, as at {}; it gets a plot of its own",
                first.start()
            );
            self.warnings.add("profile", message);
            let strokes =
                edges.into_iter().map(|edge| Drawing::new(Figure::Stroke { path: edge.into(), width: HAIRLINE }));
            strokes.for_each(|stroke| self.board.process_layer("outline-drawing", Process::Other, None).draw(stroke));
        }
    }

    /// Footprints often draw a cut-out over their own mounting hole. Routing it would take the plating off.
    fn drop_drilled_cutouts(&mut self) {
        if self.board.profile.iter().all(|region| region.holes().is_empty()) {
            return;
        }
        let (index, mut dropped) = (Index::of(self.board.holes.values().map(|hole| hole.path.bounds())), Vec::new());
        for region in &mut self.board.profile {
            let is_drilled = |cutout: &Path| {
                centre_line(&Region::solid(cutout.clone())).is_some_and(|(path, width)| {
                    let near = |a: Point, b| a.distance(b) <= SAME_OUTLINE as f64;
                    let ends = |hole: &Path| near(hole.start(), path.start()) && near(hole.end(), path.end());
                    let holes =
                        index.find(path.bounds().grown(SAME_OUTLINE)).map(|hole| &self.board.holes[HoleId::new(hole)]);
                    holes
                        .filter(|hole| hole.span.is_none() && hole.diameter + 10 * UM >= width)
                        .any(|hole| ends(&hole.path) || ends(&hole.path.reversed()))
                })
            };
            let (drilled, kept): (Vec<Path>, Vec<Path>) = region.holes().iter().cloned().partition(is_drilled);
            dropped.extend(drilled.iter().map(|cutout| cutout.bounds().center()));
            *region = Region::new(region.outer().clone(), kept);
        }
        if !dropped.is_empty() {
            let message = format!("cut-outs that repeat a drilled hole are left to the drill: {}", some_of(dropped));
            self.warnings.add("profile", message);
        }
    }

    /// In a rigid-flex board a layer covers only part of the profile.
    fn layer_profile(&mut self, id: LayerId) -> Result<()> {
        let profiles = self.shared.layers.elements[id.index()].all("Profile").map(|profile| self.contour(profile));
        let extent: Vec<Region> = profiles.filter_map(Result::transpose).collect::<Result<_>>()?;
        let layer = &mut self.board.layers[id];
        if layer.negative && !extent.is_empty() && !layer.items.is_empty() {
            let beyond = combine(&filled(&self.board.profile), Operation::Difference, &filled(&extent));
            beyond.into_iter().for_each(|region| layer.draw(Drawing::new(Figure::Fill(region))));
        } else if let Function::Process { process: Process::Coverlay | Process::Stiffener | Process::Glue, .. } =
            layer.function
        {
            extent.iter().flat_map(outlined).for_each(|figure| layer.draw(Drawing::new(figure)));
        }
        Ok(())
    }
}

fn filled(regions: &[Region]) -> Vec<Figure> {
    regions.iter().flat_map(Region::cut).map(Figure::Fill).collect()
}

fn outlined(region: &Region) -> impl Iterator<Item = Figure> {
    region.paths().map(|path| Figure::Stroke { path: path.clone(), width: HAIRLINE })
}
