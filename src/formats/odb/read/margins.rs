//! Takes off the layers what only their films had: a frame and a title block, and the outline's own stroke.

use super::artwork::Plot;
use super::board::Step;
use super::features::Feature;
use super::outline::{edge_of, runs_along};
use super::owners::Owners;
use crate::board::Function;
use crate::cam::WIDEST_OUTLINE;
use crate::diagnostics::{Diagnostic, counted, some_of};
use crate::geometry::{Area, Figure, Locator, Polarity, Region, Sheet};

impl Step<'_> {
    /// What belongs to a net or a pin stays, so that the check finds it.
    pub fn clear_margins(&mut self, plots: &mut [Plot], owners: &Owners) {
        let boards: Vec<Region> =
            self.draft.outline.areas.iter().map(|region| Region::solid(region.outer().clone())).collect();
        let (inside, edge) = (Locator::new(&Area::of(&boards)), edge_of(&self.draft.outline.areas));
        let sheet = Sheet::new(&boards.into_iter().map(Figure::Fill).collect::<Vec<_>>());
        let is_beside = |_: &Function, Feature { figure, .. }: &Feature| {
            let point = match figure {
                Figure::Stroke { path, .. } => path.start(),
                Figure::Fill(region) => region.outer().start(),
                Figure::Flash { at, .. } => at.offset,
            };
            inside.piece_at(point).is_none() && !sheet.meets(figure)
        };
        // A mask is opened along the edge on purpose, and ink there does no harm.
        let is_outline = |function: &Function, Feature { figure, polarity, .. }: &Feature| {
            matches!(function, Function::Copper(_) | Function::Paste(_))
                && matches!(figure, Figure::Stroke { width: ..=WIDEST_OUTLINE, .. })
                && *polarity == Polarity::Dark
                && runs_along(figure, &edge)
        };
        self.draft.board.lacks_margins = true;
        self.leave_out(plots, owners, "beside the board, such as a title block,", is_beside);
        self.leave_out(plots, owners, "that draws the outline", is_outline);
    }

    fn leave_out(
        &mut self,
        plots: &mut [Plot],
        owners: &Owners,
        what: &str,
        is_meant: impl Fn(&Function, &Feature) -> bool,
    ) {
        let (mut count, mut layers) = (0, Vec::new());
        for Plot { row, layer, features } in plots {
            let (layer, before) = (&self.draft.board.layers[*layer], features.len());
            // Scores and stiffeners do reach beyond the board, and a negative plane has its margin drawn.
            if layer.negative || matches!(layer.function, Function::Process { .. } | Function::Document) {
                continue;
            }
            features.retain(|feature| {
                let owner = owners.of(*row, feature.number).map(|owner| &owners.all[owner]);
                owner.is_some_and(|owner| owner.net.is_some() || owner.pin.is_some())
                    || !is_meant(&layer.function, feature)
            });
            count += before - features.len();
            layers.extend((before > features.len()).then_some(&layer.name));
        }
        if count > 0 {
            let message = format!("artwork {what} is left out of {}: {}", some_of(layers), counted(count, "feature"));
            self.warnings.push(Diagnostic::note("film-margin", message).counting(count));
        }
    }
}
