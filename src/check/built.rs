//! What a build found in its files. It stands for as long as they are the same, since a check without the design words,
//! places and groups a fault in its own way, which the build's waivers would miss.

use std::collections::BTreeSet;

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use crate::diagnostics::catalogue::{self, Stage};
use crate::diagnostics::{Diagnostic, Severity, Waiver, Whereabouts};
use crate::geometry::{Nm, Point};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Built {
    /// The version that judged.
    fabgen: String,
    /// As they were when the waivers were applied to them.
    findings: Vec<Finding>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Finding {
    kind: String,
    severity: Severity,
    message: String,
    file: Option<String>,
    line: Option<usize>,
    at: Option<[Nm; 2]>,
    /// The message is to end with its place.
    located: bool,
    layer: Option<String>,
    parts: Vec<String>,
    nets: Vec<String>,
    count: usize,
    measured: Option<Nm>,
    waived: Option<String>,
}

impl Built {
    pub fn new(findings: &[Diagnostic]) -> Self {
        let of_files = findings.iter().filter(|finding| is_of_files(&finding.kind));
        Self { fabgen: VERSION.to_owned(), findings: of_files.cloned().map(Finding::from).collect() }
    }

    /// Puts the build's findings in place of a later check's, but for the kinds that are judged `anew`.
    /// Another version may see faults that the build did not, so it takes over only the kinds that have waivers.
    pub fn replace(&self, findings: &mut Vec<Diagnostic>, anew: &BTreeSet<String>, waivers: &[Waiver]) {
        let is_waived = |kind: &str| waivers.iter().any(|waiver| catalogue::is_named(kind, &waiver.kind));
        let stands =
            |kind: &str| is_of_files(kind) && !anew.contains(kind) && (self.fabgen == VERSION || is_waived(kind));
        findings.retain(|finding| !stands(&finding.kind));
        findings.extend(self.findings.iter().filter(|finding| stands(&finding.kind)).map(Diagnostic::from));
    }
}

/// The kinds of which two runs do not have the same findings.
pub fn differing_kinds(one: &[Diagnostic], other: &[Diagnostic]) -> BTreeSet<String> {
    let [one, other] = [one, other].map(|findings| findings.iter().collect::<HashSet<_>>());
    one.symmetric_difference(&other).map(|finding| finding.kind.clone()).collect()
}

/// Only a later check can tell that a package was altered.
fn is_of_files(kind: &str) -> bool {
    kind != "altered" && catalogue::find(kind).is_some_and(|known| known.stage == Stage::Check)
}

impl From<Diagnostic> for Finding {
    fn from(found: Diagnostic) -> Self {
        let (at, located) = (found.place.map(|at| [at.x, at.y]), found.whereabouts != Whereabouts::Untold);
        let Diagnostic { kind, severity, message, file, line, layer, parts, nets, count, measured, waived, .. } = found;
        Self { kind, severity, message, file, line, at, located, layer, parts, nets, count, measured, waived }
    }
}

impl From<&Finding> for Diagnostic {
    fn from(found: &Finding) -> Self {
        Self {
            kind: found.kind.clone(),
            severity: found.severity,
            message: found.message.clone(),
            file: found.file.clone(),
            line: found.line,
            place: found.at.map(|[x, y]| Point::new(x, y)),
            layer: found.layer.clone(),
            parts: found.parts.clone(),
            nets: found.nets.clone(),
            whereabouts: if found.located { Whereabouts::InFiles } else { Whereabouts::Untold },
            count: found.count,
            places: Vec::new(),
            copies: 1,
            measured: found.measured,
            waived: found.waived.clone(),
        }
    }
}
