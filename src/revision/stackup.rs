//! Changes to the cross-section, and to requirements that no artwork carries.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::Serialize;

use super::Spelling;
use crate::board::{Stratum, StratumKind};
use crate::geometry::{Mm, Nm};
use crate::panel::Panel;

const LAYER_COUNT: &str = "copper layers";

#[derive(Serialize)]
pub struct StackupChange {
    pub name: String,
    /// Empty if not stated.
    pub old: String,
    pub new: String,
}

pub fn compare(old: &Panel, new: &Panel, spelling: Spelling) -> Vec<StackupChange> {
    let mut both: Vec<StackupChange> = Vec::new();
    let mut after: BTreeMap<String, String> = facts(new, spelling).into_iter().collect();
    for (name, old) in facts(old, spelling) {
        both.push(StackupChange { new: after.remove(&name).unwrap_or_default(), name, old });
    }
    both.extend(after.into_iter().map(|(name, new)| StackupChange { name, old: String::new(), new }));
    both.retain(|fact| !spelling.same_property(&fact.old, &fact.new));
    both
}

/// The fields of an order form, as far as both state them. Tools write the rest into a job file each in its own way.
pub fn as_ordered(old: &Panel, new: &Panel) -> Vec<StackupChange> {
    // A colour may be given by its numbers in one and by its name in the other.
    let is_named = |color: &String| color.chars().all(|letter| letter.is_alphabetic() || letter == ' ');
    let mut changes = compare(old, new, Spelling::Exported);
    changes.retain(|fact| match fact.name.split(' ').collect::<Vec<_>>()[..] {
        ["thickness" | "finish"] | ["copper", _, "thickness"] => true,
        ["mask" | "legend", _, "colour"] => is_named(&fact.old) && is_named(&fact.new),
        _ => fact.name == LAYER_COUNT,
    });
    changes
}

/// Strata are named by kind and position, as their own names are the CAD tool's.
fn facts(panel: &Panel, spelling: Spelling) -> Vec<(String, String)> {
    let (board, length) = (panel.stacked(), |length: Nm| format!("{:.3} mm", Mm(length)));
    let mut facts = Vec::new();
    let mut note = |name: String, value: Option<String>| facts.extend(value.map(|value| (name, value)));
    note(LAYER_COUNT.to_owned(), Some(panel.copper_count()).filter(|&count| count > 0).map(|n| n.to_string()));
    note("thickness".to_owned(), board.stackup.thickness.map(length));
    let tolerance = board.stackup.tolerance.map(|(plus, minus)| format!("+{} −{}", length(plus), length(minus)));
    note("thickness tolerance".to_owned(), tolerance);
    note("finish".to_owned(), board.stackup.finish.clone());
    let kinds = [
        (StratumKind::Copper, "copper"),
        (StratumKind::Dielectric, "dielectric"),
        (StratumKind::Mask, "mask"),
        (StratumKind::Legend, "legend"),
    ];
    for (kind, word) in kinds {
        for (stratum, number) in board.stackup.strata.iter().filter(|stratum| stratum.kind == kind).zip(1..) {
            let Stratum { thickness, material, color, dielectric_constant, loss_tangent, .. } = stratum;
            note(format!("{word} {number} thickness"), thickness.filter(|&thickness| thickness > 0).map(length));
            // For the other strata, exporters write a word of their own.
            let stated = spelling == Spelling::Exact || kind == StratumKind::Dielectric;
            note(format!("{word} {number} material"), material.clone().filter(|_| stated));
            note(format!("{word} {number} colour"), color.clone());
            note(format!("{word} {number} dielectric constant"), dielectric_constant.map(|er| format!("{er:.2}")));
            note(format!("{word} {number} loss tangent"), loss_tangent.map(|loss| format!("{loss:.4}")));
        }
    }
    for demand in panel.designs().flat_map(|(_, finished)| &finished.board.demands).collect::<BTreeSet<_>>() {
        note(demand.to_string(), Some("yes".to_owned()));
    }
    let mut specs: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for spec in panel.specs() {
        specs.entry(&spec.name).or_default().extend(spec.requirements.iter().map(String::as_str));
    }
    specs.into_iter().for_each(|(name, words)| note(format!("requirement {name}"), Some(words.join(", "))));
    facts
}

/// What happened, without the name.
impl fmt::Display for StackupChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [old, new] = [&self.old, &self.new].map(|value| if value.is_empty() { "not stated" } else { value });
        write!(f, "{old} → {new}")
    }
}
