//! Nets that were added, removed, renamed or rewired. A net is known by its pins.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::Spelling;
use super::pairing::{Pairs, Places, coincide};
use super::snapshot::{Pin, Snapshot};
use crate::board::Side;
use crate::diagnostics::some_of;
use crate::geometry::Point;
use crate::text::natural_key;

pub struct NetChange {
    /// `None` if the net was added.
    pub old_name: Option<String>,
    /// `None` if the net was removed.
    pub new_name: Option<String>,
    pub is_renamed: bool,
    /// As `U1.4`.
    pub gained: Vec<String>,
    pub lost: Vec<String>,
    /// The pins that were gained or lost, or else all.
    pub pins: Vec<Terminal>,
}

/// A pin, under a number for its owner that both designs share.
type Key = (usize, String);

#[derive(Clone)]
pub struct Terminal {
    pub label: String,
    pub at: Point,
    /// `None` for a hole, or where it is not known.
    pub side: Option<Side>,
}

type Members = BTreeMap<Key, Terminal>;

pub fn compare(old: &Snapshot<'_>, new: &Snapshot<'_>, components: &Pairs, spelling: Spelling) -> Vec<NetChange> {
    let (before, after) = members_of_both(old, new, components, spelling);
    let pairs = pair([&old.nets, &new.nets], &before, &after, spelling);
    let none = Members::new();
    let mut changes = Vec::new();
    for (a, b) in pairs.kept() {
        let renamed = !spelling.same(&old.nets[a], &new.nets[b]);
        changes.push(change([Some(&old.nets[a]), Some(&new.nets[b])], renamed, &before[a], &after[b]));
    }
    // A net of one pin joins nothing, and only some formats name it.
    for a in pairs.removed().into_iter().filter(|&a| before[a].len() > 1) {
        changes.push(change([Some(&old.nets[a]), None], false, &before[a], &none));
    }
    for b in pairs.added().into_iter().filter(|&b| after[b].len() > 1) {
        changes.push(change([None, Some(&new.nets[b])], false, &none, &after[b]));
    }
    changes.retain(|change| change.is_renamed || !change.gained.is_empty() || !change.lost.is_empty());
    changes.sort_by_cached_key(|change| natural_key(change.name()));
    changes
}

/// The pins of each net. An owner has the number that it has in the new design, or one beyond those if it is gone.
fn members_of_both(
    old: &Snapshot<'_>,
    new: &Snapshot<'_>,
    components: &Pairs,
    spelling: Spelling,
) -> (Vec<Members>, Vec<Members>) {
    let mut pads = Pairs::new(old.bare_pads.len(), new.bare_pads.len());
    let old_places: Vec<Point> = old.bare_pads.iter().map(|pad| pad.at).collect();
    pads.join_in_place(&old_places, &Places::new(new.bare_pads.iter().map(|pad| pad.at)), |_, _| true);
    let successor = |owner: usize| match owner.checked_sub(old.components.len()) {
        None => components.successor(owner),
        Some(pad) => pads.successor(pad).map(|pad| new.components.len() + pad),
    };
    let beyond = new.components.len() + new.bare_pads.len();
    let old_key = |owner: usize, pin: &Pin<'_>| {
        let Some(heir) = successor(owner) else { return (beyond + owner, pin.name.to_owned()) };
        // An exporter may have given the pin another name.
        let pins =
            new.components.get(heir).filter(|_| spelling == Spelling::Exported).map_or(&[][..], |part| &part.pins);
        let same =
            pins.iter().find(|other| coincide(pin.at, other.at) && spelling.same_but_for_serial(pin.name, other.name));
        (heir, same.unwrap_or(pin).name.to_owned())
    };
    (members(old, old_key), members(new, |owner, pin| (owner, pin.name.to_owned())))
}

fn members(design: &Snapshot<'_>, key: impl Fn(usize, &Pin<'_>) -> Key) -> Vec<Members> {
    let mut nets: Vec<Members> = design.nets.iter().map(|_| Members::new()).collect();
    let mut add = |owner: usize, pin: &Pin<'_>, label: String, side: Option<Side>| {
        if let Some(net) = pin.net {
            nets[net].insert(key(owner, pin), Terminal { label, at: pin.at, side });
        }
    };
    for (owner, part) in design.components.iter().enumerate() {
        part.pins.iter().for_each(|pin| add(owner, pin, format!("{}.{}", part.reference, pin.name), Some(part.side)));
    }
    for (pad, owner) in design.bare_pads.iter().zip(design.components.len()..) {
        add(owner, pad, format!("the pad at {}", pad.at), None);
    }
    nets
}

/// Joins nets with the same pins, then nets of one name, then nets that share most of their pins.
fn pair(names: [&[String]; 2], before: &[Members], after: &[Members], spelling: Spelling) -> Pairs {
    let mut net_of: BTreeMap<&Key, Vec<usize>> = BTreeMap::new();
    for (b, members) in after.iter().enumerate() {
        members.keys().for_each(|key| net_of.entry(key).or_default().push(b));
    }
    let mut shared: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    for (a, members) in before.iter().enumerate() {
        let nets = members.keys().filter_map(|key| net_of.get(key)).flatten();
        nets.for_each(|&b| *shared.entry((a, b)).or_default() += 1);
    }
    let same_name = |a: usize, b: usize| spelling.same(&names[0][a], &names[1][b]);
    let mut overlaps: Vec<((usize, usize), usize)> = shared.into_iter().collect();
    overlaps.sort_by_key(|&((a, b), count)| (Reverse(count), !same_name(a, b)));

    let mut pairs = Pairs::new(before.len(), after.len());
    let join_where = |pairs: &mut Pairs, test: &dyn Fn(usize, usize, usize) -> bool| {
        overlaps.iter().filter(|&&((a, b), count)| test(a, b, count)).for_each(|&((a, b), _)| pairs.join(a, b));
    };
    // A lone pin does not take a net from the one that has its name: that net was emptied, not renamed.
    join_where(&mut pairs, &|a, b, count| count > 1 && count == before[a].len() && count == after[b].len());
    join_where(&mut pairs, &|a, b, _| same_name(a, b));
    join_where(&mut pairs, &|a, b, count| 2 * count > before[a].len().max(after[b].len()));
    let by_name: BTreeMap<&String, usize> = pairs.added().into_iter().map(|b| (&names[1][b], b)).collect();
    for a in pairs.removed().into_iter().filter(|&a| !before[a].is_empty()) {
        by_name.get(&names[0][a]).into_iter().filter(|&&b| !after[b].is_empty()).for_each(|&b| pairs.join(a, b));
    }
    pairs
}

fn change(names: [Option<&String>; 2], is_renamed: bool, before: &Members, after: &Members) -> NetChange {
    let (gained, lost) = (missing(after, before), missing(before, after));
    let mut pins: Vec<Terminal> = gained.iter().chain(&lost).map(|&terminal| terminal.clone()).collect();
    if pins.is_empty() {
        pins.extend(after.values().cloned());
    }
    let [old_name, new_name] = names.map(|name| name.cloned());
    NetChange { old_name, new_name, is_renamed, gained: labels(&gained), lost: labels(&lost), pins }
}

fn missing<'a>(of: &'a Members, from: &Members) -> Vec<&'a Terminal> {
    of.iter().filter(|(key, _)| !from.contains_key(key)).map(|(_, terminal)| terminal).collect()
}

fn labels(terminals: &[&Terminal]) -> Vec<String> {
    let sorted: BTreeSet<_> = terminals.iter().map(|pin| (natural_key(&pin.label), &pin.label)).collect();
    sorted.into_iter().map(|(_, label)| label.clone()).collect()
}

impl NetChange {
    pub fn name(&self) -> &str {
        self.new_name.as_ref().or(self.old_name.as_ref()).map_or("", String::as_str)
    }

    pub fn is_rewired(&self) -> bool {
        self.old_name.is_some() && self.new_name.is_some() && self.gained.len() + self.lost.len() > 0
    }

    pub fn gist(&self) -> &'static str {
        match (&self.old_name, &self.new_name) {
            (None, _) => "added",
            (_, None) => "removed",
            _ if self.is_rewired() => "rewired",
            _ => "renamed",
        }
    }
}

/// What happened, without the name.
impl fmt::Display for NetChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(old_name) = &self.old_name else { return write!(f, "added, joining {}", some_of(&self.gained)) };
        if self.new_name.is_none() {
            return write!(f, "removed; it joined {}", some_of(&self.lost));
        }
        let mut phrases = Vec::new();
        phrases.extend(self.is_renamed.then(|| format!("renamed from {old_name}")));
        phrases.extend((!self.gained.is_empty()).then(|| format!("gains {}", some_of(&self.gained))));
        phrases.extend((!self.lost.is_empty()).then(|| format!("loses {}", some_of(&self.lost))));
        f.write_str(&phrases.join("; "))
    }
}
