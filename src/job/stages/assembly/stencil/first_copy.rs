//! Each side of each design, where the first copy of that design lies.

use crate::assembly::{Batch, Circuit, Cut, Opening};
use crate::board::{Board, Function, Side};
use crate::diagnostics::{Diagnostic, Place, Severity, some_of};
use crate::geometry::Point;
use crate::text::natural_key;

#[derive(Clone, Copy)]
pub struct FirstCopy<'a> {
    pub board: &'a Board,
    pub copy: &'a Circuit,
    /// Of the panel.
    pub side: Side,
    pub cut: &'a Cut,
    /// How many boards of the panel have this design.
    pub copies: usize,
}

impl<'a> FirstCopy<'a> {
    pub fn all(batch: Batch<'a>, cuts: &'a [[Cut; 2]]) -> Vec<Self> {
        let mut all = Vec::new();
        for (index, (kit, sides)) in batch.kits.iter().zip(cuts).enumerate() {
            let Some(copy) = batch.copies.iter().find(|copy| copy.kit == index) else { continue };
            let copies = batch.copies.iter().filter(|copy| copy.kit == index).count();
            for (side, cut) in Side::BOTH.into_iter().zip(sides) {
                all.push(Self { board: kit.board, copy, side: side.flipped_if(copy.at.is_mirrored()), cut, copies });
            }
        }
        all
    }

    pub fn name(&self, opening: &Opening) -> String {
        self.copy.name(&opening.name(self.board))
    }

    pub fn place(&self, opening: &Opening) -> Point {
        self.copy.at.apply(opening.figure.bounds().center())
    }

    pub fn named_place(&self, opening: &Opening) -> Place {
        Place::named(self.place(opening), self.name(opening)).on_layer(Some(Function::Paste(self.side)))
    }
}

/// One message for all these openings, if there are any. `words` gets the list of their pads.
pub fn finding(
    severity: Severity,
    kind: &str,
    openings: &[(FirstCopy<'_>, &Opening)],
    words: impl FnOnce(String) -> String,
) -> Option<Diagnostic> {
    let (first, opening) = openings.first()?;
    let pads = sorted(openings.iter().map(|(own, opening)| opening.name(own.board)).collect());
    let parts =
        openings.iter().filter_map(|(own, opening)| Some(own.board.components[opening.owner?].reference.clone()));
    let finding = Diagnostic::new(severity, kind, words(some_of(pads))).of_parts(sorted(parts.collect()));
    let places = openings.iter().map(|(own, opening)| own.named_place(opening));
    let finding = finding.in_places(places).on_layer(Function::Paste(first.side)).located(first.place(opening));
    Some(Diagnostic { copies: first.copies, ..finding })
}

/// Each once.
pub fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort_by_cached_key(|name| natural_key(name));
    names.dedup();
    names
}
