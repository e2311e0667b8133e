//! Components that were added, removed, moved, turned, changed or renumbered.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::Spelling;
use super::pairing::{Pairs, Places, coincide};
use super::properties::{Property, Reach, is_itemised, properties};
use super::snapshot::{Placed, Snapshot};
use super::stock::Article;
use crate::board::{Component, Side};
use crate::geometry::{Angle, Bounds, Point};
use crate::text::natural_key;

/// Degrees; some formats keep two decimals.
const TURN_TOLERANCE: f64 = 0.011;

pub struct ComponentChange {
    /// The new one, unless the component was removed.
    pub reference: String,
    pub fate: Fate,
    pub side: Side,
    /// Around the old place and the new.
    pub bounds: Bounds,
    /// Old and new; `None` in a design that does not have it.
    pub versions: [Option<PartVersion>; 2],
    /// In either design.
    pub is_placed: bool,
    pub is_bought: bool,
}

/// A component as one of the designs has it.
pub struct PartVersion {
    pub side: Side,
    /// The corners of its body.
    pub body: [Point; 4],
    /// Shows which way it faces.
    pub first_pin: Option<Point>,
    pub article: Option<Article>,
}

impl PartVersion {
    fn of(part: &Placed<'_>) -> Self {
        let body = Some(part.package.part_bounds()).filter(|body| !body.is_empty());
        let body = body.map_or(part.bounds().corners(), |body| body.corners().map(|corner| part.at.apply(corner)));
        let named = part.pins.iter().filter(|pin| !pin.name.is_empty());
        let first_pin = named.min_by_key(|pin| natural_key(pin.name)).map(|pin| pin.at);
        Self { side: part.side, body, first_pin, article: Article::of(part) }
    }
}

pub enum Fate {
    /// With its value and package.
    Added(String),
    Removed(String),
    Kept(Edits),
}

#[derive(Default, PartialEq)]
pub struct Edits {
    pub former_reference: Option<String>,
    pub moved: Option<(Point, Point)>,
    pub turned: Option<(Angle, Angle)>,
    pub flipped: bool,
    pub properties: Vec<Property>,
}

impl Edits {
    pub fn is_displaced(&self) -> bool {
        self.moved.is_some() || self.turned.is_some() || self.flipped
    }

    pub fn reaches(&self, reach: Reach) -> bool {
        self.former_reference.is_some() || self.properties.iter().any(|property| property.reach == reach)
    }
}

/// Knows a component by its reference and place, then by its place alone, then by its reference alone.
pub fn pair(old: &Snapshot<'_>, new: &Snapshot<'_>, spelling: Spelling) -> Pairs {
    let (before, after) = (&old.components, &new.components);
    let mut pairs = Pairs::new(before.len(), after.len());
    let origins: Vec<Point> = before.iter().map(Placed::origin).collect();
    let places = Places::new(after.iter().map(Placed::origin));
    pairs.join_in_place(&origins, &places, |a, b| {
        before[a].side == after[b].side && spelling.same(&before[a].reference, &after[b].reference)
    });

    let mut namesakes: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for index in pairs.added() {
        namesakes.entry(spelling.key(&after[index].reference)).or_default().push(index);
    }
    let namesakes = |part: &Placed<'_>| namesakes.get(&spelling.key(&part.reference)).into_iter().flatten().copied();
    pairs.join_in_place(&origins, &places, |a, b| {
        let wired_alike = |other: usize| wiring(old, &before[a]) == wiring(new, &after[other]);
        // Two like parts that changed places took their nets along; two that changed references did not.
        are_twins(&before[a], &after[b], spelling) && (wired_alike(b) || !namesakes(&before[a]).any(wired_alike))
    });

    let mut by_distance = Vec::new();
    for a in pairs.removed() {
        let distance = |b: usize| origins[a].distance(after[b].origin()) as u64;
        let same = namesakes(&before[a]).filter(|&b| spelling.same(&before[a].reference, &after[b].reference));
        by_distance.extend(same.map(|b| (distance(b), a, b)));
    }
    by_distance.sort_unstable();
    by_distance.into_iter().for_each(|(_, a, b)| pairs.join(a, b));
    pairs
}

fn are_twins(one: &Placed<'_>, other: &Placed<'_>, spelling: Spelling) -> bool {
    one.side == other.side
        && spelling.same_package(&one.package.name, &other.package.name)
        && spelling.same_property(&one.component.part.value, &other.component.part.value)
}

/// The nets at a component's pins, less those that are named after the component.
fn wiring<'a>(design: &'a Snapshot<'_>, part: &'a Placed<'_>) -> BTreeSet<(&'a str, &'a str)> {
    let own = |net: &str| net.split(|c: char| !c.is_alphanumeric()).any(|word| word == part.reference);
    part.pins.iter().filter_map(|pin| Some((pin.name, &*design.nets[pin.net?]))).filter(|(_, net)| !own(net)).collect()
}

pub fn compare(old: &Snapshot<'_>, new: &Snapshot<'_>, pairs: &Pairs, spelling: Spelling) -> Vec<ComponentChange> {
    let (labels, itemised) = ([old, new].map(mere_labels), is_itemised(old) && is_itemised(new));
    let mut changes = Vec::new();
    for (before, after) in pairs.kept().map(|(a, b)| (&old.components[a], &new.components[b])) {
        // An exporter must invent references where they are missing or shared.
        let invented = spelling == Spelling::Exported
            && (labels[0].contains(&*before.reference) || labels[1].contains(&*after.reference));
        let renumbered = !invented && !spelling.same_but_for_serial(&before.reference, &after.reference);
        let edits = Edits {
            former_reference: renumbered.then(|| before.reference.clone()),
            properties: properties(before, after, spelling, itemised),
            ..displacement(before, after, spelling)
        };
        changes.extend((edits != Edits::default()).then(|| change(before, after, Fate::Kept(edits))));
    }
    changes.extend(pairs.removed().into_iter().map(|index| alone(&old.components[index], Fate::Removed)));
    changes.extend(pairs.added().into_iter().map(|index| alone(&new.components[index], Fate::Added)));
    sort(&mut changes);
    changes
}

pub fn sort(changes: &mut [ComponentChange]) {
    changes.sort_by_cached_key(|change| (natural_key(&change.reference), change.bounds.min));
}

/// A component that only one design has.
pub fn alone(part: &Placed<'_>, fate: fn(String) -> Fate) -> ComponentChange {
    change(part, part, fate(format!("{} {}", part.component.part.value, part.package.name).trim().to_owned()))
}

/// References that name no one component.
fn mere_labels<'a>(design: &'a Snapshot<'_>) -> BTreeSet<&'a str> {
    let mut seen = BTreeSet::from([""]);
    design.components.iter().map(|part| &*part.reference).filter(|reference| !seen.insert(reference)).collect()
}

pub fn change(before: &Placed<'_>, after: &Placed<'_>, fate: Fate) -> ComponentChange {
    let either = |test: fn(&Component) -> bool| [before, after].iter().any(|part| test(part.component));
    let versions = match fate {
        Fate::Added(_) => [None, Some(after)],
        Fate::Removed(_) => [Some(before), None],
        Fate::Kept(_) => [Some(before), Some(after)],
    };
    ComponentChange {
        versions: versions.map(|part| part.map(PartVersion::of)),
        reference: after.reference.clone(),
        fate,
        side: after.side,
        bounds: before.bounds().union(after.bounds()),
        is_placed: either(|component| component.fitted && component.in_placement),
        is_bought: either(|component| component.fitted && component.in_bom),
    }
}

fn displacement(before: &Placed<'_>, after: &Placed<'_>, spelling: Spelling) -> Edits {
    // Formats disagree on a footprint's origin and zero angle, but not on where its pads are.
    if spelling == Spelling::Exported && before.side == after.side && pads_stay(before, after) {
        return Edits::default();
    }
    placement(before, after)
}

/// How the origin, the angle and the side differ.
pub fn placement(before: &Placed<'_>, after: &Placed<'_>) -> Edits {
    let [from, to] = [before, after].map(|part| Component::placement_angle(&part.at));
    let turn = (to - from).degrees();
    Edits {
        moved: Some((before.origin(), after.origin())).filter(|&(from, to)| !coincide(from, to)),
        turned: (turn.min(360.0 - turn) > TURN_TOLERANCE).then_some((from, to)),
        flipped: before.side != after.side,
        ..Edits::default()
    }
}

pub fn pads_stay(before: &Placed<'_>, after: &Placed<'_>) -> bool {
    let places = Places::new(after.pins.iter().map(|pin| pin.at));
    let mut named = before.pins.iter().filter(|pin| !pin.name.is_empty()).peekable();
    let same = |one: &str, other: usize| Spelling::Exported.same_but_for_serial(one, after.pins[other].name);
    named.peek().is_some() && named.all(|pin| places.at(pin.at).any(|other| same(pin.name, other)))
}

impl ComponentChange {
    /// A word or two for what happened, as in "moved and changed".
    pub fn gist(&self) -> String {
        let edits = match &self.fate {
            Fate::Added(_) => return "added".to_owned(),
            Fate::Removed(_) => return "removed".to_owned(),
            Fate::Kept(edits) => edits,
        };
        let words = [
            (edits.former_reference.is_some(), "renumbered"),
            (edits.moved.is_some() || edits.flipped, "moved"),
            (edits.turned.is_some(), "turned"),
            (!edits.properties.is_empty(), "changed"),
        ];
        let words: Vec<&str> = words.iter().filter(|(applies, _)| *applies).map(|&(_, word)| word).collect();
        match words.split_last() {
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => words.concat(),
        }
    }
}

/// What happened, without the reference.
impl fmt::Display for ComponentChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edits = match &self.fate {
            Fate::Added(part) => return write!(f, "added on the {}: {part}", self.side),
            Fate::Removed(part) => return write!(f, "removed from the {}: {part}", self.side),
            Fate::Kept(edits) => edits,
        };
        let mut phrases = Vec::new();
        phrases.extend(edits.former_reference.as_ref().map(|former| format!("renumbered from {former}")));
        phrases.extend(edits.flipped.then(|| format!("moved to the {}", self.side)));
        phrases.extend(edits.moved.map(|(from, to)| format!("moved from {from} to {to}")));
        phrases.extend(edits.turned.map(|(from, to)| format!("turned from {from}° to {to}°")));
        let property = |Property { name, old, new, .. }: &Property| format!("{name} \"{old}\" → \"{new}\"");
        phrases.extend(edits.properties.iter().map(property));
        f.write_str(&phrases.join("; "))
    }
}
