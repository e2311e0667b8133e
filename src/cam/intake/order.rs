//! The order of the copper layers.

use std::collections::BTreeSet;

use super::{Intake, Layer, Purpose, Told};
use crate::board::{Function, Side, Span};
use crate::cam::drills::DrillFile;
use crate::cam::fileset::FileSet;
use crate::cam::map::FileMap;
use crate::cam::names::{self, Role, UNRANKED};
use crate::diagnostics::{Diagnostic, Severity, some_of};
use crate::text::natural_key;

/// A copper file, by its place in the list of layers.
struct Copper {
    layer: usize,
    rank: u16,
    side: Option<Side>,
    /// `rank` is its number in the stack.
    numbered: bool,
}

/// Layers that state their number keep it. The top is the first, the bottom the last, and the others fill the gaps.
pub fn number_copper(set: &mut FileSet, layers: &mut [Layer<'_>], drills: &[DrillFile<'_>], intake: &Intake<'_>) {
    let copper = layers.iter().enumerate().filter_map(|(layer, own)| match own.role {
        Role::Copper { rank, side, numbered } => Some(Copper { layer, rank, side, numbered }),
        _ => None,
    });
    let mut copper: Vec<Copper> = copper.collect();
    distrust_misnumbered(&mut copper);
    // `L1` to `L8` are positions, and a gap among them is a lost file.
    if copper.iter().all(|own| own.side.is_none() && own.rank != UNRANKED) && copper.iter().any(|own| own.rank == 1) {
        let are_planes = copper.iter().any(|own| names::is_negative_plane(layers[own.layer].name()));
        copper.iter_mut().for_each(|own| own.numbered |= !are_planes && own.rank > 0);
    }
    let mut inner: Vec<Copper> = copper.extract_if(.., |own| !own.numbered && own.side.is_none()).collect();
    let is_decided = sort_inner(&mut inner, layers, intake);
    let places = places(&inner, layers);

    let taken: BTreeSet<u16> = copper.iter().filter(|own| own.numbered).map(|own| own.rank).collect();
    let first = if copper.iter().any(|own| own.side.is_some()) { 2 } else { 1 };
    let free: Vec<u16> = (first..).filter(|number| !taken.contains(number)).take(inner.len()).collect();
    let mut numbers: Vec<(usize, u16)> =
        inner.iter().zip(places).map(|(own, place)| (own.layer, free[place])).collect();
    let is_inner = |own: &&Copper| own.numbered && own.side != Some(Side::Bottom);
    let deepest = copper.iter().filter(is_inner).map(|own| own.rank).chain(numbers.iter().map(|own| own.1)).max();
    let stated = stated_count(set, drills, intake);
    let bottom = (deepest.unwrap_or(1) + 1).max(stated);
    for own in &copper {
        let outer = if own.side == Some(Side::Top) { 1 } else { bottom };
        numbers.push((own.layer, if own.numbered { own.rank } else { outer }));
        // An attribute that calls a layer an inner one says that another lies below it.
        if own.numbered && own.side.is_none() && matches!(layers[own.layer].told, Told::Attributes | Told::JobFile) {
            set.copper_count = set.copper_count.max(own.rank + 1);
        }
    }
    for &(layer, number) in &numbers {
        layers[layer].role = Role::Plot(Function::Copper(number));
        set.copper_count = set.copper_count.max(number);
    }
    set.copper_count = set.copper_count.max(stated);
    if !is_decided {
        report_undecided(set, &inner, layers, drills);
    }
    let is_counted = stated > 0 || numbers.iter().all(|&(layer, _)| layers[layer].told <= Told::JobFile);
    if !is_counted && set.copper_count > 2 && set.copper_count % 2 == 1 && intake.purpose != Purpose::Proof {
        let message = format!(
            "there are {} copper layers, so a file seems to be missing; if none is, number them all under [input.files]",
            set.copper_count
        );
        set.findings.push(Diagnostic::error("missing-layer", message));
    }
}

/// Some tools number a bottom above an inner layer, or a top below one. Then the numbers only give an order.
fn distrust_misnumbered(copper: &mut [Copper]) {
    let is_wrong = |own: &Copper| match own.side {
        _ if !own.numbered => false,
        Some(Side::Top) => own.rank != 1,
        Some(Side::Bottom) => {
            copper.iter().any(|other| other.numbered && other.side != own.side && other.rank >= own.rank)
        }
        None => false,
    };
    if copper.iter().any(is_wrong) {
        copper.iter_mut().for_each(|own| own.numbered = false);
    }
}

/// The count that the job file, Altium's drill pairs or a drill file states; 0 if none does.
fn stated_count(set: &FileSet, drills: &[DrillFile<'_>], intake: &Intake<'_>) -> u16 {
    let of_drills = drills.iter().filter_map(DrillFile::stated_depth).filter(|&depth| depth > 2);
    of_drills.chain(set.job.copper_count).fold(intake.companions.copper_count().min(255) as u16, u16::max)
}

/// By the best evidence that all of them have. False if that leaves their order open.
fn sort_inner(inner: &mut [Copper], layers: &mut [Layer<'_>], intake: &Intake<'_>) -> bool {
    let by_header: Option<Vec<usize>> =
        inner.iter().map(|own| place_in_header(&layers[own.layer].file.head())).collect();
    let by_report = || inner.iter().map(|own| intake.companions.place_in_stack(layers[own.layer].name())).collect();
    let evidence =
        by_header.map(|places| (places, "its header")).or_else(|| Option::zip(by_report(), Some("the report")));
    if let Some((places, source)) = &evidence {
        for (own, &place) in inner.iter_mut().zip(places) {
            own.rank = place.min(255) as u16;
            layers[own.layer].remarks.push(format!("in the order of {source}"));
        }
    }
    // Ground usually lies next to the parts.
    let is_supply = |name: &str| !name.to_lowercase().contains("gnd");
    inner.sort_by_cached_key(|own| {
        (own.rank, is_supply(layers[own.layer].name()), natural_key(layers[own.layer].name()))
    });
    let is_open =
        |pair: &[Copper]| pair[1].rank == UNRANKED || (pair[0].rank == pair[1].rank && !is_double(pair, layers));
    !inner.windows(2).any(is_open)
}

/// Altium's and gEDA's.
fn place_in_header(head: &str) -> Option<usize> {
    let (_, rest) = head.split_once("Layer_Physical_Order=").or_else(|| head.split_once("G04 start of page "))?;
    rest.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

/// Two files of one number are one layer, unless one is a plane: Altium counts those apart.
fn is_double(pair: &[Copper], layers: &[Layer<'_>]) -> bool {
    let is_plane = |own: &Copper| names::is_negative_plane(layers[own.layer].name());
    pair[0].rank == pair[1].rank && pair[0].rank != UNRANKED && is_plane(&pair[0]) == is_plane(&pair[1])
}

/// For each of the sorted layers its place among them.
fn places(inner: &[Copper], layers: &[Layer<'_>]) -> Vec<usize> {
    let mut places = vec![0; inner.len()];
    for (before, pair) in inner.windows(2).enumerate() {
        places[before + 1] = places[before] + usize::from(!is_double(pair, layers));
    }
    places
}

/// Two layers that only through holes reach make the same nets in either order.
fn report_undecided(set: &mut FileSet, inner: &[Copper], layers: &mut [Layer<'_>], drills: &[DrillFile<'_>]) {
    let through = Span::through(set.copper_count);
    let is_harmless = inner.len() == 2
        && drills.iter().all(|file| file.span.is_none_or(|span| span.from == 1 && span.to >= through.to));
    let names = some_of(inner.iter().map(|own| layers[own.layer].name()));
    let advice = FileMap::advice(layers[inner[0].layer].name(), "\"copper-2\" and so on");
    let effect = if is_harmless { ", which changes no net" } else { "" };
    let message = format!(
        "the files do not tell the order of {names}; they are stacked in that order{effect}. To say it, {advice}"
    );
    let severity = if is_harmless { Severity::Warning } else { Severity::Error };
    set.findings.push(Diagnostic::new(severity, "layer-order", message));
    for own in inner {
        layers[own.layer].in_doubt = true;
        layers[own.layer].remarks.push("its place in the stack is a guess".to_owned());
    }
}
