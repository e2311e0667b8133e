//! Findings, warnings and notes: their rows, and their marks on the board.

use super::parts::Parts;
use super::{Mark, Overlay, Row, Table, Target, Tone};
use crate::diagnostics::{Diagnostic, Severity};

/// A short has two. To light up the nets of a hundred places would show none of them.
const MOST_LIT_NETS: usize = 4;

/// Errors first. `parts` are those that the page can mark.
pub fn table(title: &str, diagnostics: &[Diagnostic], parts: Option<&Parts>) -> Table {
    let mut sorted: Vec<&Diagnostic> = diagnostics.iter().collect();
    sorted.sort_by_key(|diagnostic| diagnostic.severity);
    let row = |diagnostic: &Diagnostic| Row {
        cells: vec![diagnostic.severity.to_string(), diagnostic.kind.clone(), diagnostic.to_string()],
        style: match diagnostic.severity {
            Severity::Error => "bad",
            Severity::Warning => "doubtful",
            Severity::Note => "",
        },
        target: target(diagnostic, parts),
    };
    Table::new(title, &["Severity", "Kind", "Message"], sorted.into_iter().map(row))
}

fn target(diagnostic: &Diagnostic, parts: Option<&Parts>) -> Target {
    let mut target = Target::through(diagnostic.all_places());
    if target.stops.is_empty() {
        target.layers.extend(diagnostic.layer.clone());
    }
    if diagnostic.nets.len() <= MOST_LIT_NETS {
        target.nets.clone_from(&diagnostic.nets);
    }
    if parts.is_some_and(|parts| diagnostic.parts.iter().any(|name| parts.has(name))) {
        target.references.clone_from(&diagnostic.parts);
    }
    target
}

/// The worst place of each; its row shows the others.
pub fn overlay(name: &str, diagnostics: &[Diagnostic]) -> Overlay {
    let mark = |diagnostic: &Diagnostic| {
        let tone = match diagnostic.severity {
            Severity::Error => Tone::Bad,
            Severity::Warning => Tone::Doubtful,
            Severity::Note => Tone::Plain,
        };
        let place = diagnostic.all_places().into_iter().next()?;
        Some(Mark::cross(place.at, tone).labelled(&diagnostic.kind).on_layer(place.layer))
    };
    let key = [(Tone::Bad, "error"), (Tone::Doubtful, "warning"), (Tone::Plain, "note")];
    Overlay::new(name, &key, diagnostics.iter().filter_map(mark))
}
