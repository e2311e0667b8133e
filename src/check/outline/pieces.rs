//! Closed pieces of the outline that have nothing on them.

use std::collections::BTreeSet;

use crate::board::{Function, PROFILE_LAYER};
use crate::cam::Object;
use crate::cam::artwork::Artwork;
use crate::cam::profile::Profile;
use crate::diagnostics::{Diagnostic, Severity};
use crate::geometry::{Body, Bounds, Figure, Fit, Locator, Nm, Region, Ring, Sheet, UM, grouped};

/// Pieces this close are one panel.
const ABUTTING: Nm = 50 * UM;
/// Some panels leave room for the score between rail and board. No router's bit is so thin.
const NO_ROOM_TO_ROUT: Nm = 600 * UM;
/// A rail is at least so many times as long as it is wide.
const RAIL_ASPECT: Nm = 3;

pub fn empty(artwork: &Artwork, profile: &Profile) -> Option<Diagnostic> {
    let rings: Vec<Ring> = profile.regions.iter().map(|region| region.outer().ring(Fit::FINE)).collect();
    let locator = Locator::of_rings(rings.iter().enumerate());
    // A negative plane fills every piece, and so says nothing of it.
    let is_sign = |function: &Function, object: &Object| match function {
        Function::Copper(number) if (2..artwork.copper().len() as u16).contains(number) => object.is_pad(),
        function => !matches!(function, Function::Process { .. }),
    };
    let drawn = artwork.plots.iter().flat_map(|plot| {
        plot.objects.iter().filter(|object| is_sign(&plot.function, object)).map(|object| match &object.figure {
            Figure::Fill(region) => region.outer().start(),
            _ => object.middle(),
        })
    });
    let (mut is_used, mut unused) = (vec![false; rings.len()], rings.len());
    for point in artwork.drills.iter().map(|drill| drill.hole.center()).chain(drawn) {
        if let Some(piece) = locator.piece_at(point).filter(|&piece| !is_used[piece]) {
            (is_used[piece], unused) = (true, unused - 1);
        }
        if unused == 0 {
            return None;
        }
    }

    // A blank rail abuts its panel, and what lies in a cut-out is waste.
    let solid: Vec<Figure> =
        profile.regions.iter().map(|own| Figure::Fill(Region::solid(own.outer().clone()))).collect();
    let sheet = Sheet::new(&solid);
    let abutting = |piece: usize| {
        let bounds = solid[piece].bounds();
        let is_rail = bounds.width().max(bounds.height()) >= RAIL_ASPECT * bounds.width().min(bounds.height());
        let reach = if is_rail { NO_ROOM_TO_ROUT } else { ABUTTING };
        sheet.around(sheet.body(piece), reach as f64, |_| true).into_iter().map(move |(other, _)| (piece, other))
    };
    let blank = || (0..rings.len()).filter(|&piece| !is_used[piece]);
    let (panels, _) = grouped(rings.len(), blank().flat_map(abutting));
    let in_use: BTreeSet<usize> = (0..rings.len()).filter(|&piece| is_used[piece]).map(|piece| panels[piece]).collect();
    let has_copper =
        |body: &Body| artwork.sheets.first().is_some_and(|top| !top.around(body, 0.0, |_| true).is_empty());
    let is_alone = |&piece: &usize| !in_use.contains(&panels[piece]) && !has_copper(sheet.body(piece));
    let strays: Vec<Bounds> = blank().filter(is_alone).map(|piece| solid[piece].bounds()).collect();
    let largest = strays.iter().max_by_key(|bounds| bounds.width() + bounds.height())?;
    let message = match strays.len() {
        1 => "a piece of the outline has nothing on it".to_owned(),
        count => format!("{count} pieces of the outline have nothing on them"),
    };
    // Beside loose lines it is a drawing's letter or arrow, which no fab takes for a board.
    let severity = if profile.has_loose_lines() { Severity::Warning } else { Severity::Error };
    let finding =
        Diagnostic::new(severity, "stray-profile", message).in_places(strays.iter().map(|stray| stray.center()));
    Some(finding.on_layer(PROFILE_LAYER).located(largest.center()))
}
