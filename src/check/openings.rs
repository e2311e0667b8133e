//! Openings in the paste or the mask that are far too large.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::surface::Surface;
use crate::board::Function;
use crate::cam::profile::Profile;
use crate::cam::{Object, ROUNDING, Usage};
use crate::diagnostics::{Diagnostic, Severity, counted};
use crate::geometry::{Body, Figure, MM, Nm, Point, UM, grouped};

/// A solder jumper closes up to three pads with its paste.
const MANY_NETS: usize = 4;
/// Outlines and lettering are drawn with a pen up to this wide.
const WIDEST_PEN: Nm = 300 * UM;
/// A smaller opening in the mask is a pad's, or lettering.
const LEAST_WINDOW: Nm = 5 * MM;
/// A side is sampled at so many points each way.
const SAMPLES: Nm = 16;

/// Paste that reaches from pad to pad. Openings that meet on a pad are one.
pub fn paste_bridges(surface: &Surface<'_>) -> Vec<Diagnostic> {
    let Some(plot) = surface.plot(&Function::Paste(surface.side)) else { return Vec::new() };
    let spans: Vec<_> = plot.objects.par_iter().filter_map(|opening| bridged_pads(surface, opening)).collect();
    let pads: BTreeMap<usize, &Object> = spans.iter().flatten().copied().collect();
    let joins = spans.iter().flat_map(|span| span.iter().map(|pad| (span[0].0, pad.0)));
    let (groups, _) = grouped(pads.keys().last().map_or(0, |last| last + 1), joins);
    let mut bridges: BTreeMap<usize, Vec<&Object>> = BTreeMap::new();
    for (number, pad) in pads {
        bridges.entry(groups[number]).or_default().push(pad);
    }
    let width = |pads: &[&Object]| pads.iter().map(|pad| pad.conductor).collect::<BTreeSet<_>>().len();
    let (wide, narrow): (Vec<_>, Vec<_>) = bridges.into_values().partition(|pads| width(pads) >= MANY_NETS);
    let finding = |(severity, bridges): (Severity, Vec<Vec<&Object>>)| {
        let worst = bridges.iter().max_by_key(|pads| width(pads))?;
        let (nets, places) = (width(worst), counted(bridges.len(), "place"));
        let message = format!("paste joins the pads of different nets in {places}, {nets} nets at the worst");
        let labels = || bridges.iter().flatten().map(|pad| &pad.label);
        let parts: BTreeSet<&str> = labels().filter_map(|label| Some(&*label.pin.as_ref()?.0)).collect();
        let nets: BTreeSet<&str> = labels().filter_map(|label| label.net_name()).collect();
        let finding = Diagnostic::new(severity, "paste-bridge", message).of_parts(parts).of_nets(nets);
        let places = bridges.iter().map(|pads| pads[0].middle());
        Some(finding.in_places(places).on_layer(&plot.function).located(worst[0].middle()))
    };
    [(Severity::Error, wide), (Severity::Warning, narrow)].into_iter().filter_map(finding).collect()
}

/// The exposed pads under an opening, if they are of several conductors.
fn bridged_pads<'a>(surface: &Surface<'a>, opening: &Object) -> Option<Vec<(usize, &'a Object)>> {
    let is_drawing =
        opening.label.usage == Usage::Profile || matches!(opening.figure, Figure::Stroke { width: ..=WIDEST_PEN, .. });
    // This settles most openings at a fraction of the cost.
    let holds_it = |pad: &Object| pad.is_pad() && pad.figure.bounds().grown(ROUNDING).encloses(opening.figure.bounds());
    if is_drawing || surface.objects_at(opening.middle()).any(holds_it) {
        return None;
    }
    let mut pads = surface.pads_under(&Body::new(&opening.figure));
    if are_joined(&pads) {
        return None;
    }
    pads.retain(|(_, pad)| surface.is_open(pad.middle()));
    if are_joined(&pads) { None } else { Some(pads) }
}

fn are_joined(pads: &[(usize, &Object)]) -> bool {
    pads.iter().all(|(_, pad)| pad.conductor == pads[0].1.conductor)
}

/// Large openings take two thirds of a side or more.
pub fn bare_side(surface: &Surface<'_>, profile: &Profile) -> Option<Diagnostic> {
    let (plot, sheet) = surface.mask.as_ref()?;
    let is_window = |opening: &Object| {
        let bounds = opening.figure.bounds();
        bounds.width().min(bounds.height()) >= LEAST_WINDOW
    };
    if profile.regions.is_empty() || !surface.has_copper() || !plot.objects.iter().any(is_window) {
        return None;
    }
    let bounds = profile.bounds();
    let step = |length: Nm, number: Nm| length * (2 * number + 1) / (2 * SAMPLES);
    let point = |n: Nm| bounds.min + Point::new(step(bounds.width(), n % SAMPLES), step(bounds.height(), n / SAMPLES));
    let is_bare = |&at: &Point| !sheet.around(&Body::point(at), 0.0, |own| is_window(&plot.objects[own])).is_empty();
    let is_on_board = |&at: &Point| profile.regions.iter().any(|region| region.depth(at) > 0.0);
    let (mut bare, mut masked): (Vec<Point>, Vec<Point>) = (0..SAMPLES * SAMPLES).map(point).partition(is_bare);
    bare.retain(is_on_board);
    let &middle = bare.get(bare.len() / 2)?;
    masked.retain(is_on_board);
    if bare.len() < 2 * masked.len() {
        return None;
    }
    let share = 100 * bare.len() / (bare.len() + masked.len());
    let message = format!("large openings leave about {share} % of a side without solder mask");
    Some(Diagnostic::warning("bare-side", message).on_layer(&plot.function).located(middle))
}
