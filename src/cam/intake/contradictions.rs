//! Layers that cannot be what they are said to be: blank, doubled, or of the other side.

use super::Layer;
use crate::board::{Function, Hole, Side};
use crate::cam::fileset::FileSet;
use crate::cam::map::FileMap;
use crate::cam::names::Role;
use crate::diagnostics::{Diagnostic, Severity};
use crate::geometry::{Figure, Nm, UM};

/// No lead is this thin, so such a hole is there to join two layers.
const LARGEST_VIA: Nm = 500 * UM;
/// Fewer pads may be on the other side by chance.
const FEWEST_PADS: usize = 5;

/// The copper must have been put in order.
pub fn find(set: &mut FileSet, layers: &[Layer<'_>], holes: &[Hole]) {
    let of = |function: Function| layers.iter().find(|layer| layer.role == Role::Plot(function.clone()));
    let count = set.copper_count;
    let [top, bottom] = [1, count.max(2)].map(|number| of(Function::Copper(number)));
    let is_pasted = |side: Side| of(Function::Paste(side)).is_some_and(|paste| !paste.marks().points().is_empty());
    let has_vias = holes.iter().any(|hole| hole.diameter <= LARGEST_VIA);
    for layer in layers.iter().filter(|layer| layer.image.objects.is_empty()) {
        let severity = match layer.role {
            // A board may have copper on one side only.
            Role::Plot(Function::Copper(1)) if !has_vias && !is_pasted(Side::Top) => continue,
            Role::Plot(Function::Copper(own)) if own == count && !has_vias && !is_pasted(Side::Bottom) => continue,
            // A netlist shows whether anything is lost.
            Role::Plot(Function::Copper(_)) if holes.is_empty() || set.netlist.is_some() => Severity::Warning,
            Role::Plot(Function::Copper(_)) => Severity::Error,
            Role::Plot(Function::Mask(side)) if is_pasted(side) => Severity::Error,
            _ => continue,
        };
        let message = format!("{} draws nothing, though the other files need this layer", layer.name());
        set.findings.push(Diagnostic::new(severity, "wrong-layer", message).in_file(layer.name()));
    }
    let (Some(top), Some(bottom)) = (top, bottom) else { return };
    let has_tracks = top.image.objects.iter().any(|object| matches!(object.figure, Figure::Stroke { .. }));
    let figures = |layer: &'_ Layer<'_>| layer.image.objects.iter().map(|own| own.figure.clone()).collect::<Vec<_>>();
    if has_tracks
        && has_vias
        && top.image.objects.len() == bottom.image.objects.len()
        && figures(top) == figures(bottom)
    {
        let message = format!("{} and {} draw the same, so one side's copper is missing", top.name(), bottom.name());
        set.findings.push(Diagnostic::error("wrong-layer", message).in_file(bottom.name()));
    }
    for (side, own, other) in [(Side::Top, top, bottom), (Side::Bottom, bottom, top)] {
        for openings in [Function::Mask(side), Function::Paste(side)].into_iter().filter_map(of) {
            set.findings.extend(on_other_side(openings, own, other));
        }
    }
}

fn on_other_side(openings: &Layer<'_>, own: &Layer<'_>, other: &Layer<'_>) -> Option<Diagnostic> {
    let only_on = |one: &Layer<'_>, not: &Layer<'_>| {
        openings.marks().points().iter().filter(|&&mark| one.marks().has(mark) && !not.marks().has(mark)).count()
    };
    let wrong = only_on(other, own);
    if wrong < FEWEST_PADS || wrong <= 4 * only_on(own, other) || own.marks().points().is_empty() {
        return None;
    }
    let advice = FileMap::advice("NAME", "what each is");
    let message = format!(
        "{} opens over the pads of {}, and not over those of {}; if the sides are exchanged, {advice}",
        openings.name(),
        other.name(),
        own.name()
    );
    Some(Diagnostic::error("wrong-layer", message).in_file(openings.name()))
}
