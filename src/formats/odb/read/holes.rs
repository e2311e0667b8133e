//! The holes and slots of the drill layers.

use foldhash::HashMap;

use super::board::Step;
use super::features::Feature;
use super::matrix::{Kind, Row};
use super::tools::Tools;
use crate::board::{Hole, HoleId, HoleKind, Span};
use crate::diagnostics::{Diagnostic, Error, Result, counted};
use crate::formats::common::draft::exact_tool;
use crate::geometry::{Figure, Mm, Nm, Path, Polarity};

/// The holes of earlier layers, by path, width and span.
pub type Drilled = HashMap<(Path, Nm, Option<Span>), HoleId>;

impl Step<'_> {
    /// Returns each hole with the feature that made it. One that an earlier layer has too is made only once.
    pub fn drill<'f>(
        &mut self,
        row: &Row,
        features: &'f [Feature],
        earlier: &mut Drilled,
    ) -> Result<Vec<(HoleId, &'f Feature)>> {
        let folder = self.folder(row);
        let tools = self.job.files.read(&format!("{folder}/tools"), Tools::parse)?.unwrap_or_default();
        let span = if row.kind == Kind::BackDrill { self.back_drill_span(row)? } else { self.job.matrix.span(row) };
        let letters = row.name.replace(['-', '_'], "");
        let is_unplated =
            row.kind == Kind::Rout || ["nonplated", "unplated", "npth"].iter().any(|word| letters.contains(word));
        let (mut holes, mut own, mut narrowed) = (Vec::new(), Vec::new(), Vec::new());
        for feature in features {
            let tool = exact_tool(&feature.figure);
            let width = tool.as_ref().map_or(0, |(_, width)| *width);
            let mut like = tools.hole(feature, width, if is_unplated { HoleKind::Unplated } else { HoleKind::Plated });
            like.span = span;
            if row.kind == Kind::BackDrill {
                (like.kind, like.diameter) = (HoleKind::BackDrill, width);
            }
            let Some((path, _)) = tool else {
                holes.extend(self.draft.pierce(&feature.figure, &like).map(|hole| (hole, feature)));
                continue;
            };
            if like.diameter != width {
                narrowed.push((path.start(), width - like.diameter));
            }
            let key = (path.clone(), width, span);
            let repeated = earlier.get(&key).copied().filter(|_| row.kind != Kind::BackDrill);
            let hole = repeated.unwrap_or_else(|| self.draft.board.holes.add(Hole { path, ..like }));
            own.extend((row.kind != Kind::BackDrill).then_some((key, hole)));
            holes.push((hole, feature));
        }
        earlier.extend(own);
        if let Some(&(place, allowance)) = narrowed.first() {
            let (count, allowance) = (counted(narrowed.len(), "hole"), Mm(allowance));
            let message = format!(
                "{} draws {count} with a fab's allowance for plating ({allowance:.3} mm); they get the finished size \
                 of their tools, and the copper may have an allowance for etching too",
                row.name
            );
            let places = narrowed.iter().map(|&(place, _)| place);
            self.warnings.push(Diagnostic::warning("hole", message).in_places(places).at(place));
        }
        Ok(holes)
    }

    pub fn refuse_negatives(&self, row: &Row, features: &[Feature]) -> Result<()> {
        let Some(feature) = features.iter().find(|feature| feature.polarity == Polarity::Clear) else { return Ok(()) };
        let error =
            Error::new("a negative feature cannot be drilled or routed").help("shorten or delete what it erases");
        Err(error.in_file(&self.job.files.path(&format!("{}/features", self.folder(row)))).at_line(feature.line))
    }

    /// From the side that is drilled to the last layer that is cut.
    fn back_drill_span(&self, row: &Row) -> Result<Option<Span>> {
        let Some(Span { from, to }) = self.job.matrix.span(row) else { return Ok(None) };
        let (attributes, _) = self.job.files.block(&format!("{}/attrlist", self.folder(row)))?;
        // Altium names the layer that must not be cut.
        let cuts_last = match attributes.text(".backdrill_penetrate_stop_layer") {
            "" => !self.is_from("altium"),
            stated => stated.eq_ignore_ascii_case("yes"),
        };
        let spared = u16::from(!cuts_last && from < to);
        Ok(Some(if from == 1 { Span { from, to: to - spared } } else { Span { from: to, to: from + spared } }))
    }
}

/// On a rout layer: a plunge, or a line that is marked as a slot.
pub fn is_drilled(feature: &Feature) -> bool {
    let is_marked = feature.marks.hole.is_some() && !feature.marks.is_compensated;
    feature.pad.is_some() || (is_marked && matches!(feature.figure, Figure::Stroke { width: 1.., .. }))
}
