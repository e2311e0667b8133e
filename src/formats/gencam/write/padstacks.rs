//! PADSTACKS, from the final lands of each pad, and holes.

use super::Writer;
use super::shapes::rings;
use super::text::{Optional, Text, Xform};
use crate::board::{Hole, HoleKind, PadId, PadRole};
use crate::formats::common::finished::{hidden_role, relative, relative_figure};
use crate::formats::gencam::syntax::Quoted;
use crate::geometry::{Angle, Figure, Shape, Transform, round};

/// A circle or an oval makes it; any other hole is a `SLOT` of the board.
pub fn is_primitive(hole: &Hole) -> bool {
    hole.path.points().len() <= 2 && !hole.path.has_arcs()
}

impl Writer<'_> {
    /// Defines the padstack of a pad. Returns its name.
    pub(super) fn padstack(&mut self, id: PadId) -> String {
        let (pad, mut members) = (&self.board.pads[id], Text::default());
        let hole = pad.hole.filter(|hole| self.drilled_by.get(hole) == Some(&id)).map(|hole| &self.board.holes[hole]);
        members.attribute_if(3, "role", hidden_role(pad, hole));
        for land in self.sorted.lands(id) {
            let (layer, figure) = (self.layers.name(land.layer), relative_figure(land.figure, &pad.at));
            let (shape, at) = match &figure {
                Figure::Flash { shape, at } => (&**shape, *at),
                figure => (&Shape::Custom(figure.regions()), Transform::IDENTITY),
            };
            let primitives = match *shape {
                Shape::Rounded { width, height, radius } => vec![(self.library.rounded(width, height, radius).1, true)],
                Shape::Custom(ref regions) => {
                    regions.iter().flat_map(rings).map(|(ring, filled)| (self.library.polygon(ring), filled)).collect()
                }
            };
            for (primitive, filled) in primitives {
                members.put(
                    3,
                    format_args!("PAD: {layer}, {primitive}, , {}, , , {}", self.library.paint(filled), Xform(at)),
                );
            }
        }
        if let Some(hole) = hole {
            self.hole(hole, "hole", &pad.at, &mut members);
            members.attribute_if(4, "kind", (hole.kind == HoleKind::Via && pad.role != PadRole::Via).then_some("via"));
        }
        self.library.by_content("PADSTACKS", "PADSTACK", "", &members)
    }

    /// A `HOLE` as seen from `frame`.
    pub(super) fn hole(&mut self, hole: &Hole, name: &str, frame: &Transform, text: &mut Text) {
        let along = hole.path.end() - hole.path.start();
        let mut at = relative(&Transform::new(hole.center(), along.direction(), false), frame);
        if !hole.is_slot() {
            at = Transform::new(at.offset, Angle::ZERO, false);
        }
        let (_, primitive) =
            self.library.rounded(hole.diameter + round(along.length()), hole.diameter, hole.diameter / 2);
        let purpose = if hole.kind.is_plated() { "ELECTRICAL" } else { "MECHANICAL" };
        let barrel = self.library.barrel(hole.kind.is_plated());
        let tolerance = Optional(hole.tolerance.map(|tolerance| self.library.tolerance(tolerance)));
        let (name, layers, at) = (Quoted(name), self.layers.span(hole.span), Xform(at));
        text.put(3, format_args!("HOLE: {name}, {purpose}, {primitive}, {barrel}, {tolerance}, {layers}, {at}"));
        let from = if hole.span.is_some_and(|span| span.from > 1) { "bottom" } else { "top" };
        text.attribute_if(4, "back-drill", (hole.kind == HoleKind::BackDrill).then_some(from));
    }
}
