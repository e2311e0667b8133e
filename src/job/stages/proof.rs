//! Compares the written files with the design.

use rayon::prelude::*;

use super::expected;
use crate::board::{Function, PROFILE_LAYER};
use crate::check::{Expected, Layer, Outcome, Upload};
use crate::diagnostics::catalogue::Stage;
use crate::diagnostics::{Diagnostic, Result};
use crate::job::{Context, Job, Output, Section, whereabouts};
use crate::panel::Panel;
use crate::{cam, check};

/// What the report is drawn from.
pub type Proof = Outcome;

/// Reads `output.files` and adds to `output.findings`; waivers apply to all that was said earlier too.
pub fn run(job: &Job, context: &Context, output: &mut Output) -> Result<Proof> {
    let (panel, settings) = (&job.panel, &context.settings);
    let waivers = job.waivers(context);
    let unmatched = output.warnings.waive(&waivers);
    let mut earlier = std::mem::take(&mut output.findings);
    let (files, package) = (files(output), all_files(output).collect::<Vec<_>>());
    earlier.extend(assembly_faults(output, &package)?);
    let has_artwork = files.iter().any(|file| file.path.starts_with("fab/"));
    let mut proof = if has_artwork {
        let (netlist, parts) = expected::netlist::of_panel(panel);
        let partial = panel.instances().any(|copy| copy.board.partial_artwork);
        let copper = |wanted: &(dyn Fn(&str) -> bool + Sync)| expected::copper::plots(panel, wanted);
        let rules = expected::rules::PanelRules::new(panel);
        let expected = Expected {
            rules: rules.summary(),
            ask: &|measure, layer, things| rules.ruling(measure, layer, things),
            ties: expected::netlist::ties(panel, &netlist),
            layers: layers(panel),
            copper: &copper,
            artwork: &|layer: Layer<'_>| expected::drawing::figures(panel, &settings.output, layer),
            package: (&package, &Upload { stem: job.stem.clone(), paths: output.upload.clone() }),
            outline_fault: super::fab::outline_fault(panel),
            netlist,
            parts,
            copies: expected::parts::copies(panel),
            partial,
        };
        let (mut proof, record) = check::prove(&files, expected, (&context.levels, &waivers), earlier)?;
        output.add(check::RECORD_FILE, record);
        proof.nets_are_traced |= panel.instances().any(|copy| copy.board.nets_are_traced);
        proof
    } else {
        if settings.wants(Section::Assembly) {
            earlier.extend(expected::parts::judge_unplotted(panel)?);
        }
        Outcome::without_files(earlier, &waivers)
    };
    proof.idle_waivers.retain(|idle| unmatched.contains(idle));
    proof.warn_of_idle_waivers(&waivers, |stage| match stage {
        Stage::Design => true,
        Stage::Fab | Stage::Check => has_artwork,
        Stage::Assembly => settings.wants(Section::Assembly),
        Stage::Test => settings.wants(Section::Test),
        Stage::Output => false,
    });
    whereabouts::name(panel, &mut proof.findings);
    output.findings.clone_from(&proof.findings);
    Ok(proof)
}

/// The fab files as they read back, with nothing checked.
pub fn read(output: &Output) -> Result<Outcome> {
    check::read_back(&files(output))
}

pub fn files(output: &Output) -> Vec<cam::File<'_>> {
    let is_list = |file: &cam::File<'_>| file.is_list("assembly/placement.csv") || file.is_list("test/probes.csv");
    all_files(output).filter(|file| file.path.starts_with("fab/") || is_list(file)).collect()
}

fn all_files(output: &Output) -> impl Iterator<Item = cam::File<'_>> {
    output.files.iter().map(|file| cam::File { path: file.path.as_str().into(), bytes: file.bytes.as_slice().into() })
}

fn assembly_faults(output: &Output, files: &[cam::File<'_>]) -> Result<Vec<Diagnostic>> {
    let mut faults: Vec<Diagnostic> = output.listings.par_iter().filter_map(|listing| listing.compare(files)).collect();
    for (path, openings) in &output.stencils {
        for file in files.iter().filter(|file| file.path == *path) {
            faults.extend(check::compare_plot(file, openings)?);
        }
    }
    Ok(faults)
}

fn layers(panel: &Panel) -> Vec<String> {
    let plots = panel.plots().into_iter().filter(|plot| !matches!(plot, Function::Process { .. }));
    let profile = panel.instances().any(|copy| !copy.board.profile.is_empty()).then(|| PROFILE_LAYER.to_owned());
    plots.map(|plot| plot.to_string()).chain(profile).collect()
}
