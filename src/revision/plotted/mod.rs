//! A comparison in which a design is known only by its fab files. It rests on what those hold, which is copper and
//! holes, and allows for what a fab does to them.

mod etch;
mod faults;
mod parts;
mod plating;
mod terminals;
mod wiring;

use std::borrow::Cow;
use std::collections::BTreeSet;

use rayon::prelude::*;

pub use etch::Growth;
pub use faults::Fault;
pub use plating::DrillAllowance;
pub use terminals::Conductors;

use super::artwork::{BESIDE_THE_BOARD, counterpart, figures, material};
use super::{Changes, LayerChange, Plot, Spelling, holes, stackup};
use crate::board::{Function, Process, Side};
use crate::geometry::Figure;
use crate::panel::Panel;

/// No fab file states these, or none in a form that every tool agrees on.
const NEVER_COMPARED: [&str; 5] =
    ["net names", "which part a pad belongs to", "which holes are vias", BESIDE_THE_BOARD, "the fixture"];

/// Like [`super::compare`]. The pairs are old, new.
pub fn compare<'a>(panels: [&'a Panel; 2], copper: &[Conductors; 2]) -> Changes<'a> {
    let [old, new] = panels;
    let mut not_compared: Vec<String> = NEVER_COMPARED.map(String::from).into();
    // Only a job file states it.
    let compares_stackup = stackup::are_stated(panels);
    let unstated =
        if compares_stackup { "the stack-up beyond thickness, material, finish and colours" } else { "the stack-up" };
    not_compared.insert(0, unstated.to_owned());
    let components = parts::compare(panels, &mut not_compared);
    let (plots, lacking): (Vec<Plot>, Vec<Plot>) = plots(panels).partition(|plot| both_hold(panels, plot));
    not_compared.extend(lacking.iter().map(Plot::to_string));

    let layers = layers(panels, plots);
    let terminals = terminals::terminals(panels, copper, &layers);
    let mut changed_holes = holes::compare(old, new, Spelling::Exported);
    let drill_allowances = plating::take_allowances(&mut changed_holes, &old.holes().collect::<Vec<_>>());
    Changes {
        compares_parts: components.is_some(),
        compares_purchases: false,
        compares_fixture: false,
        compares_stackup,
        spelling: Spelling::Exported,
        components: components.unwrap_or_default(),
        nets: wiring::compare(&terminals),
        faults: faults::faults(&terminals, copper, &layers),
        holes: changed_holes,
        drill_allowances,
        stackup: stackup::as_ordered(old, new),
        fiducials_differ: false,
        not_compared,
        layers,
    }
}

/// Square millimetres.
pub fn legend_difference(panels: [&Panel; 2]) -> f64 {
    let legends = Side::BOTH.map(|side| Plot::Layer(Function::Legend(side)));
    let changes = layers(panels, legends.into_iter().filter(|plot| both_hold(panels, plot)).collect());
    changes.iter().map(LayerChange::total).map(|total| total.added + total.removed).sum()
}

/// A layer as `panel` calls it. Files do not keep the name of a process layer, but they do say what it is for.
fn namesake(panel: &Panel, function: Function) -> Function {
    let purpose = |function: &Function| match *function {
        Function::Process { process, side, .. } if process != Process::Other => Some((process, side)),
        _ => None,
    };
    let mut alike = panel.plots();
    alike.retain(|own| purpose(own).is_some() && purpose(own) == purpose(&function));
    if alike.len() == 1 { alike.remove(0) } else { function }
}

fn plots(panels: [&Panel; 2]) -> impl Iterator<Item = Plot> {
    let old = panels[0].plots().into_iter().map(|function| namesake(panels[1], counterpart(panels, function)));
    let functions: BTreeSet<Function> = old.chain(panels[1].plots()).collect();
    functions.into_iter().map(Plot::Layer).chain([Plot::Outline])
}

/// A set of files says nothing of a layer that it has no file for. Only missing copper is a change.
fn both_hold(panels: [&Panel; 2], plot: &Plot) -> bool {
    let holds = |panel: &&Panel| match plot {
        Plot::Layer(function) => {
            let own = namesake(panel, function.clone());
            own.is_copper() || panel.instances().any(|copy| copy.board.layer(&copy.function(&own)).is_some())
        }
        Plot::Outline => !panel.outline().is_empty(),
    };
    panels.iter().filter(|panel| panel.root().is_plotted).all(holds)
}

fn layers<'a>(panels: [&'a Panel; 2], plots: Vec<Plot>) -> Vec<LayerChange<'a>> {
    let [old, new] = panels;
    let board = material(panels);
    let compare_plot = |plot: Plot| {
        let Plot::Layer(function) = &plot else { return LayerChange::new(plot, outline(old), outline(new)) };
        let before = figures(old, &namesake(old, counterpart(panels, function.clone())));
        let after = figures(new, function);
        let growth = Growth::between(&before, &after);
        let change = match growth {
            Some(growth) => LayerChange::beyond(plot, growth, before, after),
            None => LayerChange::new(plot, before, after),
        };
        if board.is_empty() { change } else { change.within(&board) }
    };
    plots.into_par_iter().map(compare_plot).collect()
}

/// What is routed: plots do not show where a board ends within its panel.
fn outline<'a>(panel: &Panel) -> Vec<Cow<'a, Figure>> {
    panel.outline().into_iter().map(|region| Cow::Owned(Figure::Fill(region))).collect()
}
