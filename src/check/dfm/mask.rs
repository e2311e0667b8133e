//! Mask dams, and legend on pads.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::rule::Rule;
use super::sample::{Party, Sample};
use super::{Measured, Subject};
use crate::board::Function;
use crate::cam::artwork::TOUCH;
use crate::cam::{Object, Plot, ROUNDING, Usage};
use crate::check::surface::Surface;
use crate::diagnostics::{Diagnostic, Place, Severity, counted};
use crate::geometry::{Body, Figure, MM, Point, Sheet, grouped};

pub fn dams(subject: &Subject<'_>) -> Measured {
    let openings = subject.surfaces.each_ref().map(|surface| soldered_openings(subject, surface));
    Rule::new("mask_dam", "mask dam").search(subject, (2, 16 * MM), |side, gauge| {
        let (Some((plot, sheet)), openings) = (&subject.surfaces[side].mask, &openings[side]) else { return };
        let party = |number: usize| Party::Opening(&plot.objects[number]);
        for (number, opening) in openings.iter().enumerate().filter(|(_, opening)| opening.is_some()) {
            let is_another = |other: usize| openings[other].is_some() && openings[other] != *opening;
            for (other, gap) in sheet.neighbours(number, gauge.reach(), is_another) {
                gauge.add(Sample::of(party(number), gap.distance, gap.at).and(party(other)).on(&plot.function));
            }
        }
    })
}

/// For each object of a mask, the opening that it is part of; `None` for lettering and pictures, which bare no pad.
fn soldered_openings(subject: &Subject<'_>, surface: &Surface<'_>) -> Vec<Option<usize>> {
    let Some((plot, sheet)) = &surface.mask else { return Vec::new() };
    let (openings, _) = grouped(plot.objects.len(), sheet.contacts(TOUCH).into_iter().map(|(a, b, _)| (a, b)));
    let bares_a_pad = |&number: &usize| {
        let touches_pad = |layer: usize| {
            let copper = &subject.artwork.plots[layer].objects;
            let is_pad = |other: usize| copper[other].is_pad() && copper[other].label.usage != Usage::Via;
            !subject.artwork.sheets[layer].around(sheet.body(number), 0.0, is_pad).is_empty()
        };
        matches!(plot.objects[number].figure, Figure::Flash { .. })
            || subject.outer_layer(surface.side).is_none_or(touches_pad)
    };
    let soldered: BTreeSet<usize> = (0..openings.len()).filter(bares_a_pad).map(|number| openings[number]).collect();
    openings.iter().map(|opening| soldered.get(opening).copied()).collect()
}

/// A legend, and the mask openings of the pads on its side.
struct Printing<'a> {
    plot: &'a Plot,
    ink: Sheet,
    pads: Vec<(&'a Object, &'a Body)>,
}

impl<'a> Printing<'a> {
    fn new(surface: &'a Surface<'a>) -> Option<Self> {
        let (plot, (mask, openings)) = (surface.plot(&Function::Legend(surface.side))?, surface.mask.as_ref()?);
        let is_on_pad = |&number: &usize| {
            let (opening, middle) = (&mask.objects[number], mask.objects[number].middle());
            let inside = opening.is_pad() && opening.figure.depth(middle) > 0.0;
            surface.touches_pad(openings.body(number), inside.then_some(middle))
        };
        let on_pads = (0..mask.objects.len()).into_par_iter().filter(is_on_pad);
        let pads = on_pads.map(|number| (&mask.objects[number], openings.body(number))).collect();
        Some(Self { plot, ink: Sheet::new(plot.objects.iter().map(|object| &object.figure)), pads })
    }

    /// Fabs clip such ink. That leaves a gap in a letter; but where a fab does not, a pad under ink takes no solder.
    fn overprint(&self, subject: &Subject<'a>) -> impl Iterator<Item = Diagnostic> {
        let inked = |&(opening, body): &(&'a Object, &Body)| {
            let mut met = self.ink.around(body, 0.0, |_| true).into_iter();
            Some((Party::Opening(opening), met.find(|met| met.1.distance < -ROUNDING as f64)?.1.at))
        };
        let layer = &self.plot.function;
        let is_hidden = |(pad, _): &(Party<'a>, Point)| self.hides(*pad);
        let (hidden, touched): (Vec<_>, Vec<_>) = self.pads.iter().filter_map(inked).partition(is_hidden);
        let finding = move |(pads, severity, verb): (Vec<(Party<'a>, Point)>, Severity, &str)| {
            let (first, at) = *pads.first()?;
            let parts: BTreeSet<&str> =
                pads.iter().filter_map(|pad| Some(pad.0.pin(subject, Some(layer))?.0)).collect();
            let named = first.pin(subject, Some(layer)).map(|_| format!(": {}", first.describe(subject, Some(layer))));
            let others = if named.is_some() && pads.len() > 1 { " and others" } else { "" };
            let message = format!("legend {verb} {}{}{others}", counted(pads.len(), "pad"), named.unwrap_or_default());
            let finding = Diagnostic::new(severity, "legend-on-pad", message).of_parts(parts);
            let places = pads.iter().map(|&(pad, at)| Place::named(at, pad.describe(subject, Some(layer))));
            Some(finding.in_places(places).on_layer(layer).located(at))
        };
        [(hidden, Severity::Warning, "covers"), (touched, Severity::Note, "touches")].into_iter().filter_map(finding)
    }

    /// Whether there is ink on the middle of a pad, and two thirds of the way to each corner.
    fn hides(&self, pad: Party<'_>) -> bool {
        let (middle, corners) = (pad.bounds().center(), pad.bounds().corners());
        let mut points = corners.map(|corner| middle + (corner - middle).scaled(2.0 / 3.0)).into_iter().chain([middle]);
        points.all(|point| !self.ink.around(&Body::point(point), 0.0, |_| true).is_empty())
    }
}

pub fn legend(subject: &Subject<'_>) -> Measured {
    let printings: Vec<Printing<'_>> = subject.surfaces.par_iter().filter_map(Printing::new).collect();
    let rule = Rule::new("legend_to_pad", "legend to pad");
    let mut measured = rule.search(subject, (printings.len(), 16 * MM), |side, gauge| {
        let (Printing { plot, ink, pads }, reach) = (&printings[side], gauge.reach());
        for (opening, body) in pads {
            for (_, gap) in ink.around(body, reach, |_| true) {
                gauge.add(Sample::of(Party::Opening(opening), gap.distance, gap.at).on(&plot.function));
            }
        }
    });
    if measured.tightest.iter().all(|tightest| tightest.limit.is_none()) {
        measured.findings.extend(printings.iter().flat_map(|printing| printing.overprint(subject)));
    }
    measured
}
