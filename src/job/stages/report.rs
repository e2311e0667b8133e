//! `report.html`.

use super::proof::{self, Proof};
use crate::board::NetId;
use crate::cam::{Drill, Label, Object, Plot};
use crate::check::Conductor;
use crate::diagnostics::Result;
use crate::job::{Context, Job, Output};
use crate::panel::Panel;
use crate::report::Report;

/// There is no proof under `--no-check`.
pub fn run(job: &Job, context: &Context, proof: Option<&Proof>, output: &mut Output) -> Result<()> {
    let unproven = if proof.is_none() { proof::read(output)? } else { Proof::default() };
    let files = proof.unwrap_or(&unproven);
    let design = if files.plots.is_empty() && files.profile.is_empty() { Some(as_designed(&job.panel)) } else { None };
    let extras = std::mem::take(&mut output.extras);
    let report = Report {
        name: &job.title.name,
        revision: job.title.revision.as_deref(),
        variant: context.settings.assembly.variant.as_deref(),
        panel: &job.panel,
        files,
        design: design.as_ref(),
        checked: proof.is_some_and(|proof| !proof.unchecked),
        findings: &output.findings,
        warnings: output.warnings.list(),
        summary: &output.summary,
    };
    let page = report.render(extras)?;
    output.add("report.html", page);
    Ok(())
}

/// The artwork that the fab files would have, for parts and probes to be seen on. Each net is one conductor.
fn as_designed(panel: &Panel) -> Proof {
    let mut drawn = Proof::default();
    let blank = |function| Plot { file: String::new(), function, objects: Vec::new() };
    drawn.plots = panel.plots().into_iter().map(blank).collect();
    drawn.profile = panel.outline();
    for copy in panel.instances() {
        let first = drawn.conductors.len();
        let conductor = |net: Option<NetId>| net.map(|net| (first + net.index()) as u32);
        drawn.conductors.extend(copy.board.nets.values().map(|net| Conductor { nets: vec![copy.name(&net.name)] }));
        for plot in &mut drawn.plots {
            for feature in copy.features(&plot.function) {
                let object = Object::new(feature.figure.transformed(&copy.at), Label::default());
                plot.objects.push(Object { conductor: conductor(feature.net), ..object });
            }
        }
        for hole in copy.board.holes.values() {
            let drill = Drill::of_design(&copy.hole(hole, panel.copper_count()));
            drawn.drills.push(Drill { conductor: conductor(hole.net), ..drill });
        }
    }
    drawn
}
