//! The rules for polygons, by which their stored pours are tested and `--pour fresh` makes new ones.

use super::terms::{Vocabulary, equals};
use super::{Style, enabled, key_for, scope, style};
use crate::board::{Condition, Connection, Constraint, CustomRule, Gap, Party, Property, Rules};
use crate::diagnostics::Result;
use crate::formats::altium::file::fields::length;
use crate::formats::altium::file::properties::Properties;
use crate::geometry::Nm;

/// The rows of a clearance matrix, by what the model can tell apart.
const OBJECTS: [(&[&str], Property, &str); 6] = [
    (&["Track", "Arc", "Fill", "Region"], Property::Kind, "track"),
    (&["Fill", "Region", "Text"], Property::Kind, "graphic"),
    (&["Via"], Property::Kind, "via"),
    (&["SMDPad"], Property::PadKind, "smd"),
    (&["THPad"], Property::PadKind, "through-hole"),
    (&["Poly"], Property::Kind, "zone"),
];

pub fn rules(vocabulary: &Vocabulary) -> Result<Rules> {
    // Altium has no rule for the number of spokes that land.
    let mut rules = Rules { min_spokes: 1, ..Rules::default() };
    let document = vocabulary.document;
    let mut general = 0;
    // In the model the last rule wins.
    for rule in enabled(document, "Clearance").into_iter().rev() {
        if !rule.text("NETSCOPE").to_ascii_lowercase().starts_with("samenet") && !rule.text("NETSCOPE").contains("Pair")
        {
            add_clearance(rule, both_scopes(rule, vocabulary), &mut general, &mut rules.custom)?;
        }
    }
    for rule in enabled(document, "PolygonConnect").into_iter().rev() {
        add_connection(rule, &both_scopes(rule, vocabulary), &mut rules.custom)?;
    }
    rules.hole_clearance = general;
    for rule in enabled(document, "BoardOutlineClearance") {
        rules.edge_clearance = rules.edge_clearance.max(rule.length("GAP")?);
    }
    rules.edge_clearance = rules.edge_clearance.max(general);
    Ok(rules)
}

fn both_scopes(rule: &Properties, vocabulary: &Vocabulary) -> Condition {
    Condition::All(vec![scope(rule, vocabulary), scope(rule, &Vocabulary { party: Party::B, ..*vocabulary })])
}

fn custom(rule: &Properties, condition: Condition, constraint: Constraint) -> CustomRule {
    CustomRule { name: rule.text("NAME").to_owned(), layers: None, condition, constraint }
}

fn is_understood(condition: &Condition) -> bool {
    match condition {
        Condition::All(parts) | Condition::Any(parts) => parts.iter().all(is_understood),
        Condition::Not(inner) => is_understood(inner),
        condition => *condition != Condition::Unknown,
    }
}

/// `general` is the gap of the rule for all things.
fn add_clearance(rule: &Properties, scope: Condition, general: &mut Nm, rules: &mut Vec<CustomRule>) -> Result<()> {
    let usual = rule.length("GAP")?;
    let matrix = polygon_gaps(rule);
    let gap_to = |object: &&str| matrix.iter().find(|(own, _)| own == object).map_or(usual, |(_, gap)| *gap);
    let gaps = OBJECTS.map(|(objects, ..)| objects.iter().map(gap_to).min().unwrap_or(usual));
    if !is_understood(&scope) {
        // A stored pour is not blamed for what such a rule may allow. A fresh one comes upon the rule, and says so.
        let least = gaps.into_iter().fold(usual, Nm::min);
        if least < *general {
            rules.push(custom(rule, Condition::All(Vec::new()), Constraint::Gap(Gap::Copper, least)));
        }
        rules.push(custom(rule, Condition::All(vec![scope, Condition::Unknown]), Constraint::Gap(Gap::Copper, 0)));
        return Ok(());
    }
    if rule.is("SCOPE1EXPRESSION", "All") && rule.is("SCOPE2EXPRESSION", "All") {
        *general = usual;
    }
    rules.push(custom(rule, scope.clone(), Constraint::Gap(Gap::Copper, usual)));
    for ((_, property, value), gap) in OBJECTS.into_iter().zip(gaps).filter(|&(_, gap)| gap != usual) {
        let [one, other] = [Party::A, Party::B].map(|party| equals(party, property, value));
        // One of the two is always the polygon.
        let object = if value == "zone" { Condition::All(vec![one, other]) } else { Condition::Any(vec![one, other]) };
        rules.push(custom(rule, Condition::All(vec![object, scope.clone()]), Constraint::Gap(Gap::Copper, gap)));
    }
    Ok(())
}

/// From entries such as `ClearanceObj_Track-ClearanceObj_Poly:275591`.
fn polygon_gaps(rule: &Properties) -> Vec<(&str, Nm)> {
    let entries = rule.text("OBJECTCLEARANCES").split(';').filter_map(|entry| {
        let (pair, units) = entry.split_once(':')?;
        let (one, other) = pair.split_once('-')?;
        match [one, other].map(|object| object.trim_start_matches("ClearanceObj_")) {
            ["Poly", object] | [object, "Poly"] => Some((object, length(units.parse::<i32>().ok()?.into()))),
            _ => None,
        }
    });
    entries.collect()
}

fn add_connection(rule: &Properties, scope: &Condition, rules: &mut Vec<CustomRule>) -> Result<()> {
    for (prefix, kind) in [("THPAD.", "through-hole"), ("SMDPAD.", "smd")] {
        let key = |name| key_for(rule, prefix, name);
        let connection = match style(rule, &key("CONNECTSTYLE"))? {
            Style::None => Connection::None,
            Style::Relief => Connection::Thermal,
            Style::Direct => Connection::Solid,
        };
        let pad = Condition::Any([Party::A, Party::B].map(|party| equals(party, Property::PadKind, kind)).into());
        let constraints = [
            Constraint::Connection(connection),
            Constraint::SpokeWidth(rule.length(&key("RELIEFCONDUCTORWIDTH"))?),
            Constraint::Gap(Gap::Thermal, rule.length(&key("AIRGAPWIDTH"))?),
        ];
        rules.extend(constraints.map(|own| custom(rule, Condition::All(vec![pad.clone(), scope.clone()]), own)));
    }
    Ok(())
}
