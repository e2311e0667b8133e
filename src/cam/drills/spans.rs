//! The layers that each drill file reaches.

use super::DrillFile;
use crate::board::Span;
use crate::cam::fileset::FileSet;
use crate::cam::intake::{Intake, Layer, Purpose, Told};
use crate::cam::map::FileMap;
use crate::cam::names::{self, LAST};
use crate::diagnostics::Diagnostic;
use crate::geometry::{Point, Transform};

/// Afterwards a file has a span only if it does not go through.
pub fn settle_spans(set: &mut FileSet, files: &mut [DrillFile<'_>], layers: &[Layer<'_>], intake: &Intake<'_>) {
    let through = Span::through(set.copper_count);
    for file in files.iter_mut() {
        if file.told >= Told::Name {
            let named = file.span.filter(|span| span.to == LAST || span.to <= through.to);
            let named = named.map(|span| Span { to: span.to.min(through.to), ..span });
            let name = file.file.name();
            file.span = of_report(name, layers, intake).or_else(|| names::eagle_span(name, through.to)).or(named);
        }
        if file.span.is_none() && file.told >= Told::Name && intake.purpose != Purpose::Proof && through.to > 2 {
            file.span = by_lands(file, layers).filter(|span| *span != through);
            if let Some(Span { from, to }) = file.span {
                let (name, value) = (file.file.name(), format!("{{ span = [{from}, {to}] }}"));
                let message = format!(
                    "{name} does not say which layers it joins, and has lands from layer {from} to {to} only; if that is right, {}",
                    FileMap::advice(name, &value)
                );
                set.findings.push(Diagnostic::error("drill-span", message).in_file(name));
            }
        }
        file.span = file.span.filter(|span| *span != through);
        file.remarks.extend(file.span.map(|span| format!("from layer {} to {}", span.from, span.to)));
    }
    // A revision's number in a name may look like a span.
    let is_plated = |file: &&DrillFile<'_>| file.hits.iter().any(|hit| hit.plated.or(file.plated) != Some(false));
    if intake.purpose != Purpose::Proof && files.iter().filter(is_plated).all(|file| file.span.is_some()) {
        for file in files.iter().filter(|file| file.told == Told::Name && by_lands(file, layers) == Some(through)) {
            let (name, value) = (file.file.name(), format!("{{ span = [1, {}] }}", through.to));
            let advice = FileMap::advice(name, &value);
            let message =
                format!("by its name {name} does not go through, but it has lands on both sides; if it does, {advice}");
            set.findings.push(Diagnostic::error("drill-span", message).in_file(name));
        }
    }
}

fn of_report(name: &str, layers: &[Layer<'_>], intake: &Intake<'_>) -> Option<Span> {
    let number = |extension: &str| {
        let is_named =
            |layer: &&Layer<'_>| layer.name().rsplit('.').next().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        layers.iter().filter(is_named).find_map(Layer::copper_number)
    };
    let [first, last] = intake.companions.drill_ends(name)?;
    Some(Span::between(number(first)?, number(last)?))
}

/// A plated hole has a land where it begins and where it ends. Tools may leave out those between.
fn by_lands(file: &DrillFile<'_>, layers: &[Layer<'_>]) -> Option<Span> {
    let hits = file.hits.iter().filter(|hit| hit.path.is_point() && hit.plated.or(file.plated) != Some(false));
    let holes: Vec<Point> = hits.map(|hit| hit.path.start()).collect();
    let shares: Vec<(u16, f64)> = (layers.iter())
        .filter_map(|layer| Some((layer.copper_number()?, layer.marks().share_of(&holes, &Transform::IDENTITY))))
        .collect();
    let landed = || shares.iter().filter(|(_, share)| *share >= 0.1).map(|(number, _)| *number);
    let (from, to) = (landed().min()?, landed().max()?);
    let is_clear = shares.iter().all(|&(number, share)| share >= 0.9 || (number != from && number != to));
    (from < to && is_clear).then_some(Span { from, to })
}
