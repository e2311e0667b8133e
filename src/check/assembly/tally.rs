//! One finding for all the parts that share a cause.

use std::fmt::Display;

use super::part::Part;
use crate::board::Function;
use crate::board::soldering::Land;
use crate::diagnostics::{Diagnostic, Place, Severity, some_of};
use crate::geometry::Point;
use crate::text::natural_key;

/// One place where a part has the fault.
pub struct Case<'a> {
    /// As the message lists it: "R1", "J1 pad A1" or "C3 and U2".
    pub words: String,
    pub parts: Vec<&'a str>,
    pub at: Point,
    pub layer: Option<Function>,
}

impl<'a> Case<'a> {
    pub fn of_part(part: &Part<'a>, at: Point) -> Self {
        Self { words: part.name().to_owned(), parts: vec![part.name()], at, layer: None }
    }

    pub fn of_pad(part: &Part<'a>, land: &Land<'_>) -> Self {
        Self { words: part.pad_name(land), ..Self::of_part(part, land.middle) }
    }

    pub fn on(self, layer: Function) -> Self {
        Self { layer: Some(layer), ..self }
    }
}

/// The first case gives the place. `cause` words the number of cases, and the list of them follows it.
pub fn tally<T: Display>(
    severity: Severity,
    kind: &str,
    mut cases: Vec<Case<'_>>,
    cause: impl FnOnce(usize) -> T,
) -> Option<Diagnostic> {
    cases.dedup_by(|later, earlier| later.words == earlier.words);
    let (first, listed) = (cases.first()?, cases.iter().map(|case| &case.words));
    let mut parts: Vec<&str> = cases.iter().flat_map(|case| case.parts.iter().copied()).collect();
    parts.sort_by_cached_key(|&name| (natural_key(name), name));
    parts.dedup();
    let finding = Diagnostic::new(severity, kind, format_args!("{}: {}", cause(cases.len()), some_of(listed)));
    let finding = Diagnostic { layer: first.layer.as_ref().map(Function::to_string), ..finding };
    let places = cases.iter().map(|case| Place::named(case.at, &case.words).on_layer(case.layer.as_ref()));
    Some(finding.of_parts(parts).in_places(places).located(first.at))
}
