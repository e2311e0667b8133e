//! The steps of one side's foil, over all copies of a panel.

use std::collections::BTreeMap;

use super::first_copy::sorted;
use crate::assembly::{Batch, Cut, Patch, clashes};
use crate::board::{Function, Side};
use crate::diagnostics::{Diagnostic, Place, Severity, Warnings, some_of};
use crate::geometry::{Figure, Nm, Region};

/// The areas of each thickness but the foil's own, `base`.
pub fn areas(
    batch: Batch<'_>,
    cuts: &[[Cut; 2]],
    side: Side,
    base: Nm,
    warnings: &mut Warnings,
) -> BTreeMap<Nm, Vec<Figure>> {
    let mut areas: BTreeMap<Nm, Vec<Figure>> = BTreeMap::new();
    if cuts.iter().flatten().flat_map(|cut| &cut.openings).all(|opening| opening.step.is_none()) {
        return areas;
    }
    let (mut openings, mut steps) = (Vec::new(), Vec::new());
    for (copy, kit) in batch.boards() {
        let mut parts: BTreeMap<_, Patch> = BTreeMap::new();
        for opening in &cuts[copy.kit][side.flipped_if(copy.at.is_mirrored()) as usize].openings {
            let (name, bounds) = (opening.part(kit.board).to_owned(), opening.figure.transformed(&copy.at).bounds());
            let patch = Patch { name, bounds, foil: opening.step.unwrap_or(base) };
            if opening.step.is_some() {
                let part = parts.entry(opening.owner).or_insert_with(|| patch.clone());
                part.bounds = part.bounds.union(bounds);
            }
            openings.push(patch);
        }
        steps.extend(parts.into_values().map(|part| part.step(base)));
    }
    tell_clashes(&steps, &openings, side, warnings);
    for step in steps {
        areas.entry(step.foil).or_default().push(Figure::Fill(Region::polygon(step.bounds.corners())));
    }
    areas
}

fn tell_clashes(steps: &[Patch], openings: &[Patch], side: Side, warnings: &mut Warnings) {
    let (inside, near): (Vec<_>, Vec<_>) = clashes(steps, openings).into_iter().partition(|clash| clash.overlaps);
    for (severity, clashes, fault) in [(Severity::Error, inside, "reaches"), (Severity::Warning, near, "is too near")] {
        let Some(first) = clashes.first() else { continue };
        let stepped = sorted(clashes.iter().map(|clash| clash.step.name.clone()).collect());
        let others = sorted(clashes.iter().map(|clash| clash.other.name.clone()).collect());
        let message = format!(
            "the stencil's step for {} {fault} paste of another thickness: {}; see thickness in [[stencil.rules]]",
            some_of(&stepped),
            some_of(&others)
        );
        let finding = Diagnostic::new(severity, "stencil-step", message).of_parts(sorted([stepped, others].concat()));
        let place = first.other.bounds.center();
        let places = clashes.iter().map(|clash| Place::named(clash.other.bounds.center(), &clash.other.name));
        warnings.push(finding.in_places(places).on_layer(Function::Paste(side)).located(place));
    }
}
