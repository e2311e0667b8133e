//! Agreement between files: layers, placements, paste and probes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::expected::Part;
use super::origin;
use super::outcome::Conductor;
use super::surface::{NO_COPPER, SOLDER_MASK, Surface};
use crate::board::{Function, PROFILE_LAYER, Side};
use crate::cam::Object;
use crate::cam::artwork::Artwork;
use crate::cam::fileset::FileSet;
use crate::cam::netlist::{Netlist, point_on};
use crate::cam::tables::Row;
use crate::diagnostics::{Diagnostic, Severity, counted, some_of};
use crate::geometry::{Angle, Body, Bounds, MM, Nm, Point, Transform, UM};
use crate::text::normal;

/// How far the origin of another tool's footprint may lie from its pads, if they span less.
const ANCHOR_REACH: Nm = 5 * MM;

/// `required` names the layers that the package is known to have had.
pub fn layers(artwork: &Artwork, set: &FileSet, required: Option<&[String]>) -> Vec<Diagnostic> {
    let (copper_count, has_profile) = (set.copper_count, set.profile.is_drawn);
    let has = |name: &String| artwork.plots.iter().any(|plot| plot.function.to_string() == *name);
    let missing = |name: String, severity| {
        Diagnostic::new(severity, "missing-layer", format!("{name} is missing")).on_layer(name)
    };
    if let Some(required) = required {
        let lost = required.iter().filter(|&name| if name == PROFILE_LAYER { !has_profile } else { !has(name) });
        return lost.map(|name| missing(name.clone(), Severity::Error)).collect();
    }
    let is_plated_through = artwork.drills.iter().any(|drill| drill.hole.kind.is_plated() && !drill.guessed);
    let least = if is_plated_through { 2 } else { 1 };
    let copper = (1..=copper_count.max(least)).map(|number| (Function::Copper(number), Severity::Error));
    let masks = Side::BOTH.into_iter().zip([1, copper_count]).take(copper_count.into()).map(|(side, number)| {
        let has_copper = artwork.layer(number).is_some_and(|layer| !artwork.plots[layer].objects.is_empty());
        // The mask may be a file that could not be told.
        (Function::Mask(side), if has_copper && set.unknown.is_empty() { Severity::Error } else { Severity::Warning })
    });
    let wanted = copper.chain(masks).map(|(function, severity)| (function.to_string(), severity));
    wanted.filter(|(name, _)| !has(name)).map(|(name, severity)| missing(name, severity)).collect()
}

/// Each row must name its part's side, and carry the footprint's pads onto the board's.
pub fn placements(rows: &[Row], parts: &[Part], surfaces: &[Surface<'_>; 2]) -> Vec<Diagnostic> {
    let mut by_reference: BTreeMap<Cow<'_, str>, Vec<&Part>> = BTreeMap::new();
    parts.iter().for_each(|part| by_reference.entry(normal(&part.reference)).or_default().push(part));
    let misplaced = |row: &Row| {
        let is_bottom = row.side == Side::Bottom;
        let at = Transform::new(row.at, if is_bottom { row.angle + Angle::HALF } else { row.angle }, is_bottom);
        let has_copper = |pad: Point| surfaces.iter().any(|surface| surface.copper_at(pad).is_some());
        let fits = |part: &&Part| {
            part.side.is_none_or(|side| side == row.side)
                && part.pads().all(|(own, pad)| at.apply(own).distance(pad) <= (50 * UM) as f64 && has_copper(pad))
        };
        let message = format!("the placement of {} is not on its pads", row.name);
        (!by_reference.get(&normal(&row.name))?.iter().any(fits))
            .then(|| Diagnostic::error("placement", message).of_parts([&row.name]).located(row.at))
    };
    let mut findings: Vec<Diagnostic> = rows.iter().filter_map(misplaced).collect();
    let unknown = some_of(rows.iter().map(|row| &row.name).filter(|name| !by_reference.contains_key(&normal(name))));
    if !unknown.is_empty() {
        findings.push(Diagnostic::warning("placement", format_args!("the design places no part {unknown}")));
    }
    findings
}

/// Without the footprints: each row must lie by the pads that bear its reference.
pub fn placements_by_name(file: &str, rows: &[Row], netlist: &Netlist) -> Vec<Diagnostic> {
    let mut boxes: BTreeMap<&str, Bounds> = BTreeMap::new();
    for terminal in &netlist.terminals {
        let bounds = boxes.entry(&terminal.part).or_insert(Bounds::EMPTY);
        *bounds = bounds.union(Bounds::at(terminal.at));
    }
    let known: Vec<(&Row, Bounds)> =
        rows.iter().filter_map(|row| Some((row, *boxes.get(row.name.as_str())?))).collect();
    let mut shifts: Vec<Point> = known.iter().map(|(row, pads)| pads.center() - row.at).collect();
    shifts.sort_unstable();
    let usual = shifts.get(shifts.len() / 2).copied().unwrap_or_default();
    let alike = shifts.iter().filter(|shift| shift.distance(usual) < (50 * UM) as f64).count();
    let is_far =
        |(row, pads): &&(&Row, Bounds)| !pads.grown(pads.width().max(pads.height()).max(ANCHOR_REACH)).contains(row.at);
    if 2 * alike > shifts.len().max(8) && usual.length() > (2 * MM) as f64 && known.iter().any(|row| is_far(&row)) {
        return vec![Diagnostic { severity: Severity::Warning, ..origin::finding(file, usual, known[0].0.at) }];
    }
    let finding = |(row, _): &(&Row, Bounds)| {
        let message = format!("{file} places {} away from its pads", row.name);
        Diagnostic::warning("placement", message).in_file(file).of_parts([&row.name]).located(row.at)
    };
    known.iter().filter(is_far).map(finding).collect()
}

pub fn paste(surface: &Surface<'_>) -> Vec<Diagnostic> {
    let Some(plot) = surface.plot(&Function::Paste(surface.side)).filter(|_| surface.has_copper()) else {
        return Vec::new();
    };
    let stray = |opening: &Object| {
        let middle = opening.middle();
        if surface.copper_at(middle).is_some() && surface.is_open(middle) {
            return None;
        }
        Some((surface.covers(&Body::new(&opening.figure))?, point_on(&opening.figure)))
    };
    let strays: Vec<(&str, Point)> = plot.objects.par_iter().filter_map(stray).collect();
    let finding = |ground: &str| {
        let places: Vec<Point> = strays.iter().filter(|stray| stray.0 == ground).map(|stray| stray.1).collect();
        let (first, count) = (*places.first()?, places.len());
        let message = format!("paste lies on {ground} in {}", counted(count, "opening"));
        Some(Diagnostic::warning("paste", message).in_places(places).on_layer(&plot.function).located(first))
    };
    [SOLDER_MASK, NO_COPPER].into_iter().filter_map(finding).collect()
}

pub fn probes(
    rows: &[Row],
    surfaces: &[Surface<'_>; 2],
    conductors: &[Conductor],
    netlist: &Netlist,
) -> Vec<Diagnostic> {
    let fault = |row: &Row| {
        let surface = Some(&surfaces[usize::from(row.side == Side::Bottom)]).filter(|surface| surface.has_copper())?;
        let nets = surface.copper_at(row.at).map(|conductor| &conductors[conductor].nets);
        let fault = match nets {
            None => "is not on copper".to_owned(),
            Some(_) if !surface.is_open(row.at) => "is on solder mask".to_owned(),
            Some(nets) if nets.iter().any(|net| normal(net) == normal(&row.net)) => return None,
            Some(nets) if netlist.number(&row.net).is_none() => {
                // An IPC-D-356 file has stand-ins such as `name#1` for the names that it cannot hold.
                let net = nets.first().filter(|net| !net.contains('#'))?;
                let message = format!("probe {} stands on {net}, and the netlist has no net \"{}\"", row.name, row.net);
                return Some(Diagnostic::warning("probe", message).located(row.at));
            }
            Some(nets) => format!("stands on {}", nets.first().map_or("copper of no net", String::as_str)),
        };
        let finding = Diagnostic::error("probe", format_args!("probe {} for {} {fault}", row.name, row.net));
        Some(finding.of_nets([&row.net]).on_layer(surface.copper_function()).located(row.at))
    };
    rows.iter().filter_map(fault).collect()
}
