//! All that a panel asks of the fab, in one list. The job file, the notes, the drawing and the summary are made from it.

use std::collections::BTreeMap;

use super::{Panel, Scores, drill_files};
use crate::board::{Demand, Function, Hole, HoleKind, Process, Span, Spec};
use crate::diagnostics::counted;
use crate::geometry::{Figure, Mm, Shape, Transform};

/// Each with its particulars, such as "4 holes of 0.3 mm". It has none where the design only says yes.
#[derive(Default)]
pub struct Demands(pub BTreeMap<Demand, Vec<String>>);

impl Demands {
    pub fn of(panel: &Panel) -> Self {
        let mut demands = Self::default();
        for (_, finished) in panel.designs() {
            demands.0.extend(finished.board.demands.iter().map(|&demand| (demand, Vec::new())));
        }
        demands.add_holes(panel);
        for plot in panel.plots() {
            if let Function::Process { process, .. } = plot
                && let Some(demand) = Demand::of_process(process)
            {
                let are_slots = process == Process::PlatedRout && demands.0.contains_key(&Demand::PlatedSlots);
                demands.add(if are_slots { Demand::PlatedSlots } else { demand }, format!("see the plot {plot}"));
            }
        }
        let scores = Scores::of(panel);
        for (lines, extent) in [(&scores.across, "right across"), (&scores.partial, "part of the way")] {
            if !lines.is_empty() {
                demands.add(Demand::Scores, format!("{} {extent}", counted(lines.len(), "line")));
            }
        }
        demands
    }

    fn add(&mut self, demand: Demand, line: String) {
        self.0.entry(demand).or_default().push(line);
    }

    fn add_holes(&mut self, panel: &Panel) {
        let through = Span::through(panel.copper_count());
        for file in drill_files(special_holes(panel), through) {
            for tool in &file.tools {
                let holes = format!("{} of {} mm", counted(tool.paths.len(), "hole"), Mm(tool.diameter));
                let layers = format!("{holes}, from copper layer {} to {}", file.span.from, file.span.to);
                if tool.kind == HoleKind::BackDrill {
                    self.add(Demand::BackDrills, layers);
                } else if file.plated && file.span != through {
                    self.add(Demand::BlindVias, layers);
                }
                for step in tool.treatment.steps() {
                    let line = if step.side.is_some() { format!("{holes}, {step}") } else { holes.clone() };
                    self.add(step.demand, line);
                }
            }
        }
    }

    pub fn has(&self, demand: Demand) -> bool {
        self.0.contains_key(&demand)
    }

    /// In the form of the design's other requirements.
    pub fn specs(&self) -> impl Iterator<Item = Spec> + '_ {
        self.0.iter().map(|(demand, lines)| Spec {
            name: demand.to_string(),
            requirements: if lines.is_empty() { vec!["yes".to_owned()] } else { lines.clone() },
            ..Spec::default()
        })
    }
}

impl Panel {
    /// Its demands, and then what its designs ask in words.
    pub fn requirements(&self) -> Vec<Spec> {
        Demands::of(self).specs().chain(self.specs().into_iter().cloned()).collect()
    }

    /// A plot for each treatment that the fab makes a tool or a screen for, with a spot on each hole.
    pub fn treatment_plots(&self) -> BTreeMap<Function, Vec<Figure>> {
        let mut plots: BTreeMap<Function, Vec<Figure>> = BTreeMap::new();
        for hole in special_holes(self) {
            for step in hole.treatment.steps() {
                let process = match step.demand {
                    Demand::FilledVias => Process::HoleFill,
                    Demand::Countersinks | Demand::Counterbores => Process::DepthRout,
                    Demand::CappedVias | Demand::PluggedVias | Demand::CoveredVias => Process::Other,
                    _ => continue,
                };
                let name = step.demand.to_string().replace(' ', "-");
                let width = step.recess.map_or(0, |recess| recess.diameter).max(hole.diameter);
                let spot = if hole.is_slot() {
                    Figure::Stroke { path: hole.path.clone(), width }
                } else {
                    Figure::flash(Shape::circle(width), Transform::moving(hole.center()))
                };
                plots.entry(Function::Process { process, side: step.side, name }).or_default().push(spot);
            }
        }
        plots.values_mut().for_each(|spots| spots.sort_by_key(|spot| spot.bounds().center()));
        plots
    }
}

/// Those that are treated, or do not go right through.
fn special_holes(panel: &Panel) -> impl Iterator<Item = Hole> + '_ {
    let copper_count = panel.copper_count();
    panel.instances().flat_map(move |copy| {
        let holes = copy.board.holes.values().filter(|hole| hole.span.is_some() || !hole.treatment.is_plain());
        holes.map(move |hole| copy.hole(hole, copper_count))
    })
}
