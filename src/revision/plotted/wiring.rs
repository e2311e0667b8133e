//! Nets that changed, where a net is whatever the copper joins. Names only label the result.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::terminals::Terminal;
use crate::revision::NetChange;
use crate::revision::nets;
use crate::revision::pairing::Pairs;
use crate::text::natural_key;

/// The first name that one of the designs `ages` states for a terminal, or else the net's first pad.
pub fn net_name(terminals: &[&Terminal], ages: &[usize]) -> String {
    let stated = ages.iter().find_map(|&age| terminals.iter().find_map(|terminal| terminal.nets[age].clone()));
    stated.unwrap_or_else(|| match terminals.iter().find_map(|terminal| terminal.pin.as_ref()) {
        Some(pin) => format!("the net of {pin}"),
        None => format!("the net at {}", terminals[0].at),
    })
}

/// The pads of a conductor. A pad of a part that moved has one key at both its places.
type Net<'a> = BTreeMap<Key<'a>, &'a Terminal>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Place(usize),
    Pin(&'a str),
}

pub fn compare(terminals: &[Terminal]) -> Vec<NetChange> {
    let [old, new] = [0, 1].map(|age| nets(terminals, age));
    let pairs = pair(&old, &new);
    let mut changes: Vec<NetChange> = pairs.kept().filter_map(|(a, b)| change(&old[a], &new[b])).collect();
    // A net of one pad joins nothing.
    let none = Net::new();
    changes.extend(pairs.removed().into_iter().filter(|&a| old[a].len() > 1).filter_map(|a| change(&old[a], &none)));
    changes.extend(pairs.added().into_iter().filter(|&b| new[b].len() > 1).filter_map(|b| change(&none, &new[b])));
    changes.sort_by_cached_key(|change| natural_key(change.name()));
    changes
}

fn nets(terminals: &[Terminal], age: usize) -> Vec<Net<'_>> {
    let mut nets: BTreeMap<usize, Net<'_>> = BTreeMap::new();
    for (number, terminal) in terminals.iter().enumerate().filter(|(_, terminal)| !terminal.is_via) {
        let key = match &terminal.pin {
            Some(pin) if terminal.conductors.contains(&None) => Key::Pin(pin),
            _ => Key::Place(number),
        };
        if let Some(conductor) = terminal.conductors[age] {
            nets.entry(conductor).or_default().insert(key, terminal);
        }
    }
    nets.into_values().collect()
}

/// Joins the nets that share the most pads.
fn pair(old: &[Net<'_>], new: &[Net<'_>]) -> Pairs {
    let mut nets_of: BTreeMap<Key<'_>, Vec<usize>> = BTreeMap::new();
    for (b, net) in new.iter().enumerate() {
        net.keys().for_each(|&key| nets_of.entry(key).or_default().push(b));
    }
    let mut shared: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    for (a, net) in old.iter().enumerate() {
        net.keys().filter_map(|key| nets_of.get(key)).flatten().for_each(|&b| *shared.entry((a, b)).or_default() += 1);
    }
    let mut shared: Vec<_> = shared.into_iter().collect();
    shared.sort_by_key(|&(_, count)| Reverse(count));
    let mut pairs = Pairs::new(old.len(), new.len());
    shared.into_iter().for_each(|((a, b), _)| pairs.join(a, b));
    pairs
}

fn change(before: &Net<'_>, after: &Net<'_>) -> Option<NetChange> {
    let (gained, lost) = (missing(after, before), missing(before, after));
    if gained.is_empty() && lost.is_empty() {
        return None;
    }
    let name = match before.is_empty() {
        true => net_name(&gained, &[1]),
        false if after.is_empty() => net_name(&lost, &[0]),
        false => net_name(&before.values().copied().collect::<Vec<_>>(), &[0, 1]),
    };
    let [old_name, new_name] = [before, after].map(|net| (!net.is_empty()).then(|| name.clone()));
    let pin = |own: &&Terminal| nets::Terminal { label: own.label(), at: own.at, side: own.side };
    let pins = gained.iter().chain(&lost).map(pin).collect();
    Some(NetChange { old_name, new_name, is_renamed: false, gained: labels(&gained), lost: labels(&lost), pins })
}

fn missing<'a>(of: &Net<'a>, from: &Net<'a>) -> Vec<&'a Terminal> {
    of.iter().filter(|(key, _)| !from.contains_key(key)).map(|(_, terminal)| *terminal).collect()
}

fn labels(terminals: &[&Terminal]) -> Vec<String> {
    let mut labels: Vec<String> = terminals.iter().map(|terminal| terminal.label()).collect();
    labels.sort_by_cached_key(|label| natural_key(label));
    labels.dedup();
    labels
}
