//! What the order needs beyond the plots: the choices on the fab's form, a note in the zip, and a fab that can do it.

use crate::board::Demand;
use crate::diagnostics::{Diagnostic, counted};
use crate::job::dialect::{Content, Dialect};
use crate::job::{Context, Output};
use crate::outputs::notes;
use crate::panel::{Demands, Panel, Scores};

/// Without the fab notes, the zip also needs one for a board that is not the usual kind.
pub fn needs_note(panel: &Panel, demands: &Demands, dialect: &Dialect) -> bool {
    let is_unusual = || !panel.specs().is_empty() || notes::choices(panel).iter().any(|choice| !choice.is_usual);
    !demands.0.is_empty() || (!dialect.zips(Content::Notes) && is_unusual())
}

pub fn summarise(panel: &Panel, demands: &Demands, output: &mut Output) {
    let choices: Vec<String> = notes::choices(panel).into_iter().map(|choice| choice.words).collect();
    output.summary.push(("order", choices.join(", ")));
    if !demands.0.is_empty() {
        output.summary.push(("tick", format!("on the order form, or in its remarks: {}", listed(demands.0.keys()))));
    }
    output.extras.order = form_rows(panel, demands);
}

/// What a quote form asks beyond the figures of the fab files.
fn form_rows(panel: &Panel, demands: &Demands) -> Vec<(&'static str, String)> {
    let choices = notes::choices(panel);
    let mut rows: Vec<_> = choices.iter().filter_map(|choice| choice.field.clone()).collect();
    let designs = panel.designs().filter(|(_, design)| design.board.repeats.is_empty()).count();
    if panel.is_array() {
        rows.insert(1, ("Designs in the panel", designs.to_string()));
    }
    let mut dearer: Vec<String> = choices.iter().filter(|own| own.is_dearer).map(|own| own.words.clone()).collect();
    dearer.extend(demands.0.keys().map(Demand::to_string));
    if !dearer.is_empty() {
        rows.push(("Often dearer", dearer.join(", ")));
    }
    rows
}

pub fn findings(demands: &Demands, scores: &Scores, context: &Context) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    if let Some(first) = scores.partial.first() {
        let count = scores.partial.len();
        let message = format!(
            "the design has {} short of the edge; most fabs score only right across",
            counted(count, "V-score")
        );
        let finding = Diagnostic::warning("scores", message);
        let middles = scores.partial.iter().map(|line| line.point_at(0.5));
        findings.push(finding.in_places(middles).located(first.point_at(0.5)));
    }
    let Some(fab) = &context.fab else { return findings };
    let asked = |list: &[Demand]| demands.0.keys().filter(|demand| list.contains(demand)).collect::<Vec<_>>();
    let (refused, doubtful) = (asked(&fab.not_offered), asked(&fab.ask_first));
    if !refused.is_empty() {
        let message = format!("{} does not offer {}", fab.title, listed(refused.iter().copied()));
        findings.push(Diagnostic::error("not-offered", message).counting(refused.len()));
    }
    if !doubtful.is_empty() {
        let message = format!("{} may not offer {}; ask before you order", fab.title, listed(doubtful.iter().copied()));
        findings.push(Diagnostic::warning("not-offered", message).counting(doubtful.len()));
    }
    findings
}

fn listed<'a>(demands: impl Iterator<Item = &'a Demand>) -> String {
    demands.map(Demand::to_string).collect::<Vec<_>>().join(", ")
}
