//! A build's result for a CI job's summary or a pull request.

use crate::commands::build::Package;
use crate::diagnostics::{Diagnostic, Severity, catalogue, counted};

/// GitHub refuses a summary of over 1 MiB, and nobody reads one of half that.
const MOST_FINDINGS: usize = 200;
const LONGEST_CELL: usize = 1_000;

pub(super) fn of_package(package: &Package) -> String {
    let mut shown: Vec<&Diagnostic> = package.diagnostics.iter().filter(|own| own.severity != Severity::Note).collect();
    shown.sort_by_key(|diagnostic| diagnostic.severity);
    let errors = shown.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let verdict = package.verdict_in_words();
    let (errors, warnings) = (counted(errors, "error"), counted(shown.len() - errors, "warning"));
    let mut text = format!("## Package {verdict}: {errors}, {warnings}\n");
    if !shown.is_empty() {
        text += "\n| severity | kind | message | what to do |\n|---|---|---|---|\n";
    }
    for diagnostic in shown.iter().take(MOST_FINDINGS) {
        let remedy = catalogue::find(&diagnostic.kind).map_or("", |kind| &kind.remedy);
        text += &row(&[&diagnostic.severity.to_string(), &diagnostic.kind, &diagnostic.to_string(), remedy]);
    }
    if shown.len() > MOST_FINDINGS {
        text += &format!("\n{} more are in `report.html`.\n", shown.len() - MOST_FINDINGS);
    }
    text += "\n| | this package |\n|---|---|\n";
    for (topic, line) in package.summary.iter().filter(|(_, line)| !line.contains('\n')) {
        text += &row(&[topic, line]);
    }
    text
}

fn row(cells: &[&str]) -> String {
    format!("| {} |\n", cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "))
}

/// A design's names must not become links, pictures, mentions or further cells.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars().take(LONGEST_CELL) {
        if "\\`*_[]<>|&~$@#:".contains(character) {
            safe.push('\\');
        }
        safe.push(if character.is_control() { ' ' } else { character });
    }
    safe
}
