//! The figures that a fab's quote form asks for.

use std::collections::{BTreeMap, BTreeSet};

use super::dfm::Edges;
use super::outcome::Outcome;
use crate::board::{Function, HoleKind, Side, Span};
use crate::cam::job::Job;
use crate::cam::{Drill, Usage};
use crate::diagnostics::counted;
use crate::geometry::Mm;

pub fn figures(outcome: &Outcome, copper_count: u16, job: &Job, edges: &Edges) -> Vec<(String, String)> {
    let bounds = outcome.bounds();
    let tightest = |names: &[&str]| {
        let values = outcome.tightest.iter().filter(|tightest| names.contains(&tightest.name)).map(|found| found.value);
        values.reduce(|least, value| if value < least { value } else { least }).map(|value| value.to_string())
    };
    let count = |wanted: &dyn Fn(&Drill) -> bool| outcome.drills.iter().filter(|drill| wanted(drill)).count();
    let some = |count: usize| Some(if count == 0 { "none".to_owned() } else { count.to_string() });
    let yes = |is_so: bool| Some(if is_so { "yes" } else { "no" }.to_owned());
    let sides = |function: fn(Side) -> Function| {
        let is_used = |&side: &Side| outcome.plot(&function(side)).is_some_and(|plot| !plot.objects.is_empty());
        let used: Vec<String> = Side::BOTH.into_iter().filter(is_used).map(|side| side.to_string()).collect();
        Some(if used.is_empty() { "none".to_owned() } else { used.join(" and ") })
    };
    let tools: BTreeSet<_> = outcome.drills.iter().map(|drill| drill.hole.diameter).collect();
    let fingers =
        outcome.plots.iter().flat_map(|plot| &plot.objects).filter(|object| object.label.usage == Usage::Finger);
    let through = Some(Span::through(copper_count));
    let figures = [
        ("Size", (!bounds.is_empty()).then(|| format!("{:.2} × {:.2} mm", Mm(bounds.width()), Mm(bounds.height())))),
        ("Copper layers", Some(copper_count.to_string())),
        ("Thickness", job.thickness.map(|thickness| format!("{:.2} mm", Mm(thickness)))),
        ("Finish", job.finish.clone()),
        ("Narrowest track", tightest(&["track"])),
        ("Narrowest space", tightest(&["space"])),
        ("Smallest hole", tightest(&["plated_hole", "unplated_hole"])),
        ("Narrowest ring", tightest(&["via_ring", "pin_ring"])),
        ("Holes", Some(format!("{} in {}", outcome.drills.len(), counted(tools.len(), "size")))),
        ("Slots", some(count(&|drill| drill.hole.is_slot()))),
        ("Blind and buried vias", some(count(&|drill| drill.hole.kind.is_plated() && drill.hole.span != through))),
        ("Back-drills", some(count(&|drill| drill.hole.kind == HoleKind::BackDrill))),
        ("Castellated holes", some(edges.castellation_count())),
        ("Edge plating", yes(edges.is_plated)),
        ("Connector pads", some(fingers.count())),
        ("Controlled impedance", yes(job.impedance_controlled).filter(|_| job.impedance_controlled)),
        ("Legend", sides(Function::Legend)),
        ("Paste", sides(Function::Paste)),
    ];
    figures.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
}

/// One row for each option that the board needs, with all that causes it.
pub fn options(causes: Vec<(String, String)>) -> impl Iterator<Item = (String, String)> {
    let mut options: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (name, cause) in causes {
        options.entry(name).or_default().push(cause);
    }
    options.into_iter().map(|(name, causes)| (format!("Dearer: {name}"), causes.join(". Also, ")))
}
