//! Nets that a footprint joins with copper of its own, on purpose or not.

use std::collections::{BTreeMap, BTreeSet};

use super::Comparison;
use crate::cam::Usage;
use crate::cam::artwork::Node;
use crate::cam::netlist::Terminal;
use crate::geometry::grouped;

pub struct Joint<'a> {
    pub nets: Vec<usize>,
    /// One of the footprint's.
    pub terminal: &'a Terminal,
    pub means: Means,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Means {
    /// Copper that is said to be a part's own.
    Etched,
    /// Files without attributes do not say whose copper it is.
    Unstated,
    TouchingPads,
}

pub fn joints<'a>(comparison: &Comparison<'a>) -> Vec<Joint<'a>> {
    let Comparison { artwork, netlist, .. } = *comparison;
    if comparison.mixed().next().is_none() {
        return Vec::new();
    }
    let pins = comparison.terminals_by_node();
    let pin = |node: Node| pins.get(&node).map(|&pin| &netlist.terminals[pin]).filter(|pin| !pin.part.is_empty());
    let usage = |node: Node| artwork.label(node).usage;

    let (mut etchings, mut touched) = (Vec::new(), Vec::new());
    let in_mixed =
        artwork.contacts.iter().filter(|contact| comparison.nets[artwork.conductor(contact.nodes[0])].len() > 1);
    for [a, b] in in_mixed.flat_map(|contact| [contact.nodes, [contact.nodes[1], contact.nodes[0]]]) {
        match (pin(a), pin(b)) {
            _ if usage(a) == Usage::Etched && usage(b) == Usage::Etched => etchings.push((a, b)),
            (_, Some(pad)) if usage(a) == Usage::Etched => touched.push((Means::Etched, a, pad)),
            (_, Some(pad)) if usage(a) == Usage::Unstated && !pins.contains_key(&a) => {
                touched.push((Means::Unstated, a, pad));
            }
            (Some(one), Some(other)) if one.footprint() == other.footprint() => {
                touched.extend([one, other].map(|pad| (Means::TouchingPads, a, pad)));
            }
            _ => {}
        }
    }
    let (groups, _) = grouped(artwork.node_count(), etchings);
    let mut found = BTreeMap::new();
    for (means, node, pad) in touched {
        found.entry((means, groups[node], pad.footprint())).or_insert((pad, BTreeSet::new())).1.insert(pad.net);
    }
    let several = found.into_iter().filter(|(_, (_, nets))| nets.len() > 1);
    several.map(|((means, ..), (terminal, nets))| Joint { nets: Vec::from_iter(nets), terminal, means }).collect()
}
