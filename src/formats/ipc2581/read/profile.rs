//! The board's outline, and the outlines of flex zones and part-board layers.

use super::library::{cutouts, polygon_of};
use super::specs::in_words;
use super::step::Builder;
use crate::board::LayerId;
use crate::diagnostics::Result;
use crate::formats::common::extent;
use crate::formats::common::xml::Element;
use crate::geometry::Region;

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
        for layer in element.all("ZoneLayer").filter(|layer| layer.child("Inset").is_some()) {
            self.board.note(title, format!("{name}: {} (in the design's unit)", in_words(layer)));
        }
        self.zone_stackups.extend(element.get("stackupRef").map(str::to_owned));
        self.shared.specs.cited_by(element, || name.to_owned());
        let outline = element.child("Profile").or(element.child("Outline")).map(|outline| self.contour(outline));
        if let Some(region) = outline.transpose()?.flatten() {
            extent::draw_labelled(&mut self.board, plot, name, &region);
        }
        Ok(())
    }

    pub(super) fn finish_profile(&mut self) -> Result<()> {
        let mut outline = std::mem::take(&mut self.outline);
        for id in self.shared.layers.blank.ids().filter(|&id| self.shared.layers.is(id, "BOARD_OUTLINE")) {
            outline.add_layer(&self.board.layers[id]);
        }
        // KiCad's `Profile` is one polygon, however many boards the step has.
        outline.areas_are_partial = self.shared.exporter.is_kicad();
        outline.close(&mut self.board, self.warnings);
        (0..self.shared.layers.elements.len()).try_for_each(|layer| self.layer_profile(LayerId::new(layer)))
    }

    /// In a rigid-flex board a layer covers only part of the profile.
    fn layer_profile(&mut self, id: LayerId) -> Result<()> {
        let profiles = self.shared.layers.elements[id.index()].all("Profile").map(|profile| self.contour(profile));
        let own: Vec<Region> = profiles.filter_map(Result::transpose).collect::<Result<_>>()?;
        if self.shared.layers.elements[id.index()].word("layerFunction").starts_with("DIEL") {
            let name = self.board.layers[id].name.clone();
            extent::of_dielectric(&mut self.board, &name, &own);
        }
        extent::of_layer(&mut self.board, id, &own);
        Ok(())
    }
}
