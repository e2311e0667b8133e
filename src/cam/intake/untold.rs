//! The role of a Gerber file that nothing names, by what it draws at the holes and over the pads.

use std::cmp::Reverse;

use super::layer::outer_copper;
use super::signs::Signs;
use super::{Intake, Layer, Purpose, Told};
use crate::board::{Function, Hole, Side};
use crate::cam::fileset::FileSet;
use crate::cam::map::FileMap;
use crate::cam::names::{self, Role, UNRANKED};
use crate::diagnostics::Diagnostic;

/// So many of a mask's or a paste's openings, at least, lie on pads.
const ON_PADS: f64 = 0.7;

pub fn tell(set: &mut FileSet, layers: &mut [Layer<'_>], holes: &[Hole], intake: &Intake<'_>) {
    let mut untold: Vec<usize> = (0..layers.len()).filter(|&number| is_untold(&layers[number])).collect();
    // A mask has more openings than its paste.
    untold.sort_by_cached_key(|&number| Reverse(layers[number].marks().points().len()));
    let outer = outer_copper(layers, Side::Top)
        .filter(|_| !untold.is_empty() || layers.iter().any(is_named_drawing))
        .map(|top| Signs::of(&layers[top], holes));
    let (mut copper, mut doubtful) = (Vec::new(), Vec::new());
    for number in untold {
        let signs = Signs::of(&layers[number], holes);
        let is_plane = signs.share(|sign| sign.poured) >= 0.1;
        if let Some(function) = opening_layer(layers, number, &signs).filter(|_| intake.purpose != Purpose::Proof) {
            (layers[number].role, layers[number].told) = (Role::Plot(function), Told::Content);
            layers[number].remarks.push("its openings lie on the pads".to_owned());
        } else if (signs.conducts() && (signs.ringed() >= 0.1 || is_plane))
            || outer.as_ref().is_some_and(|outer| signs.is_negative(outer))
        {
            copper.push(number);
        } else if signs.ringed() >= 0.3 || (holes.is_empty() && layers.iter().filter(|own| own.is_copper()).count() < 2)
        {
            doubtful.push(number);
        }
    }
    if intake.purpose != Purpose::Proof && completes_the_stack(set, layers, copper.len()) {
        for number in copper.drain(..) {
            let rank = names::last_number(layers[number].name()).unwrap_or(UNRANKED);
            layers[number].role = Role::Copper { rank, side: None, numbered: false };
            layers[number].told = Told::Content;
            layers[number].remarks.push("it joins plated holes".to_owned());
        }
    }
    doubtful.extend(copper);
    doubtful.extend((0..layers.len()).filter(|&number| is_misnamed_copper(&layers[number], holes, outer.as_ref())));
    doubtful.sort_unstable();
    for number in doubtful {
        let name = layers[number].name();
        let advice = FileMap::advice(name, "\"copper-N\" (N counts from the top) or \"ignore\"");
        let message = format!("{name} may be copper, but nothing says which layer; {advice}");
        set.findings.push(Diagnostic::error("unused-file", message).in_file(name));
        layers[number].in_doubt = true;
        layers[number].remarks.push("it may be copper".to_owned());
    }
}

fn is_untold(layer: &Layer<'_>) -> bool {
    layer.told == Told::Nothing && !layer.image.objects.is_empty()
}

/// A drill map has symbols on the holes, and so may look like anything. Allegro's header would name any copper.
fn is_named_drawing(layer: &Layer<'_>) -> bool {
    layer.role == Role::Drawing
        && layer.told == Told::Name
        && !layer.image.sources.iter().any(|source| source.contains('/'))
        && !names::is_drill_drawing(layer.name())
}

/// A layer that is called `user` or `fab`, and has lands with tracks or a pour on them, or antipads.
fn is_misnamed_copper(layer: &Layer<'_>, holes: &[Hole], outer: Option<&Signs>) -> bool {
    if !is_named_drawing(layer) {
        return false;
    }
    let signs = Signs::of(layer, holes);
    let joined = signs.share(|sign| sign.ring.is_some() && (sign.wired || sign.poured));
    signs.ringed() >= 0.3 && (joined >= 0.2 || outer.is_some_and(|outer| signs.is_negative(outer)))
}

/// The mask or paste that the set lacks, and whose side's pads this layer's marks lie on.
fn opening_layer(layers: &[Layer<'_>], number: usize, signs: &Signs) -> Option<Function> {
    let marks = layers[number].marks().points();
    if signs.conducts() || marks.len() < 2 {
        return None;
    }
    let is_taken = |function: &Function| layers.iter().any(|layer| layer.role == Role::Plot(function.clone()));
    let on_pads = |side: Side| {
        let pads = layers[outer_copper(layers, side)?].marks();
        Some((marks.iter().filter(|&&mark| pads.has(mark)).count(), !is_taken(&Function::Mask(side)), side))
    };
    let (count, _, side) = Side::BOTH.into_iter().filter_map(on_pads).max()?;
    if (count as f64) < ON_PADS * marks.len() as f64 {
        return None;
    }
    let has_no_holes = signs.ringed() < 0.05;
    [Function::Mask(side), Function::Paste(side)]
        .into_iter()
        .find(|function| !is_taken(function) && (has_no_holes || matches!(function, Function::Mask(_))))
}

/// Between a known top and bottom, so many more layers give the count that is stated, or else an even one.
fn completes_the_stack(set: &FileSet, layers: &[Layer<'_>], more: usize) -> bool {
    let has = |side: Side| {
        layers.iter().any(|layer| matches!(layer.role, Role::Copper { side: own, .. } if own == Some(side)))
    };
    let count = layers.iter().filter(|layer| layer.is_copper()).count() + more;
    let bottom_number = layers.iter().find_map(|layer| match layer.role {
        Role::Copper { rank, side: Some(Side::Bottom), numbered: true } => Some(rank),
        _ => None,
    });
    let is_right =
        set.job.copper_count.or(bottom_number).map_or(count.is_multiple_of(2), |stated| usize::from(stated) == count);
    has(Side::Top) && has(Side::Bottom) && is_right
}
