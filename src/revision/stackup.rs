//! Changes to the cross-section, and to requirements that no artwork carries.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::Serialize;

use super::Spelling;
use crate::board::{Stratum, StratumKind};
use crate::geometry::{Mm, Nm};
use crate::panel::Panel;

#[derive(Serialize)]
pub struct StackupChange {
    pub name: String,
    /// Empty if not stated.
    pub old: String,
    pub new: String,
    #[serde(skip)]
    subject: Subject,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    LayerCount,
    /// Of the board, or of a copper layer.
    Thickness,
    Finish,
    /// With the one that a fab takes if it is told none.
    Color(&'static str),
    Laminate,
    /// A figure for the designer's sums, which no order form asks for.
    Electrical,
    Other,
}

impl StackupChange {
    /// The fab would make another board.
    pub fn changes_boards(&self) -> bool {
        match self.subject {
            Subject::Electrical => false,
            Subject::Color(usual) => {
                [&self.old, &self.new].iter().any(|own| !own.is_empty() && !own.eq_ignore_ascii_case(usual))
            }
            _ => true,
        }
    }
}

pub fn compare(old: &Panel, new: &Panel, spelling: Spelling) -> Vec<StackupChange> {
    let mut both = side_by_side(old, new, spelling);
    both.retain(|fact| !spelling.same_property(&fact.old, &fact.new));
    both
}

/// Whether both list their strata. Such a list also says what the designer has left open.
pub fn are_stated(panels: [&Panel; 2]) -> bool {
    panels.iter().all(|panel| !panel.stacked().stackup.strata.is_empty())
}

/// The fields of an order form, for fab files. Tools write the rest into a job file each in its own way.
pub fn as_ordered(old: &Panel, new: &Panel) -> Vec<StackupChange> {
    let (spelling, are_stated) = (Spelling::Exported, are_stated([old, new]));
    let laminates =
        |panel: &Panel| panel.stacked().stackup.strata.iter().filter(|own| own.kind == StratumKind::Dielectric).count();
    // A colour may be given by its numbers in one and by its name in the other.
    let is_named = |color: &String| color.chars().all(|letter| letter.is_alphabetic() || letter == ' ');
    let mut both = side_by_side(old, new, spelling);
    both.retain(|fact| {
        let contradicts = !spelling.same_property(&fact.old, &fact.new);
        let differs = contradicts || (are_stated && !spelling.same(&fact.old, &fact.new));
        match fact.subject {
            Subject::LayerCount | Subject::Thickness => contradicts,
            Subject::Finish => differs,
            Subject::Color(_) => differs && fact.changes_boards() && is_named(&fact.old) && is_named(&fact.new),
            Subject::Laminate => contradicts && laminates(old) == laminates(new),
            Subject::Electrical | Subject::Other => false,
        }
    });
    both
}

fn side_by_side(old: &Panel, new: &Panel, spelling: Spelling) -> Vec<StackupChange> {
    let mut both: Vec<StackupChange> = Vec::new();
    let mut after: BTreeMap<String, _> =
        facts(new, spelling).into_iter().map(|(subject, name, value)| (name, (subject, value))).collect();
    for (subject, name, old) in facts(old, spelling) {
        let new = after.remove(&name).map(|(_, value)| value).unwrap_or_default();
        both.push(StackupChange { name, old, new, subject });
    }
    both.extend(after.into_iter().map(|(name, (subject, new))| StackupChange {
        name,
        old: String::new(),
        new,
        subject,
    }));
    both
}

/// Each with its name and value. Strata are named by kind and position, as their own names are the CAD tool's.
fn facts(panel: &Panel, spelling: Spelling) -> Vec<(Subject, String, String)> {
    let (board, length) = (panel.stacked(), |length: Nm| format!("{:.3} mm", Mm(length)));
    let mut facts = Vec::new();
    let mut note = |subject: Subject, name: &str, value: Option<String>| {
        facts.extend(value.map(|value| (subject, name.to_owned(), value)))
    };
    let count = Some(panel.copper_count()).filter(|&count| count > 0);
    note(Subject::LayerCount, "copper layers", count.map(|count| count.to_string()));
    note(Subject::Thickness, "thickness", board.stackup.thickness.map(length));
    let tolerance = board.stackup.tolerance.map(|(plus, minus)| format!("+{} −{}", length(plus), length(minus)));
    note(Subject::Other, "thickness tolerance", tolerance);
    note(Subject::Finish, "finish", board.stackup.finish.clone());
    let kinds = [
        (StratumKind::Copper, "copper", Subject::Other),
        (StratumKind::Dielectric, "dielectric", Subject::Other),
        (StratumKind::Mask, "mask", Subject::Color("green")),
        (StratumKind::Legend, "legend", Subject::Color("white")),
    ];
    for (kind, word, tint) in kinds {
        let gauge = if kind == StratumKind::Copper { Subject::Thickness } else { Subject::Other };
        for (stratum, number) in board.stackup.strata.iter().filter(|stratum| stratum.kind == kind).zip(1..) {
            let Stratum { thickness, material, color, dielectric_constant, loss_tangent, .. } = stratum;
            let mut note = |subject, what: &str, value| note(subject, &format!("{word} {number} {what}"), value);
            note(gauge, "thickness", thickness.filter(|&thickness| thickness > 0).map(length));
            if kind == StratumKind::Dielectric {
                note(Subject::Laminate, "material", material.clone());
            } else if spelling == Spelling::Exact {
                // For these, exporters write a word of their own.
                note(Subject::Other, "material", material.clone());
            }
            note(tint, "colour", color.clone());
            note(Subject::Electrical, "dielectric constant", dielectric_constant.map(|er| format!("{er:.2}")));
            note(Subject::Electrical, "loss tangent", loss_tangent.map(|loss| format!("{loss:.4}")));
        }
    }
    for demand in panel.designs().flat_map(|(_, finished)| &finished.board.demands).collect::<BTreeSet<_>>() {
        note(Subject::Other, &demand.to_string(), Some("yes".to_owned()));
    }
    let mut specs: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for spec in panel.specs() {
        specs.entry(&spec.name).or_default().extend(spec.requirements.iter().map(String::as_str));
    }
    for (name, words) in specs {
        note(Subject::Other, &format!("requirement {name}"), Some(words.join(", ")));
    }
    facts
}

/// What happened, without the name.
impl fmt::Display for StackupChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [old, new] = [&self.old, &self.new].map(|value| if value.is_empty() { "not stated" } else { value });
        write!(f, "{old} → {new}")
    }
}
