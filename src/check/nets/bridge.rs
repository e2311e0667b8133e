//! Finds where, in a conductor that carries several nets, they meet.
//!
//! Each net claims the copper that is known to be its own. The claims then spread, contact by contact, until they
//! run into each other.

use std::collections::{BTreeMap, VecDeque};

use foldhash::{HashMap, HashSet};

use super::Comparison;
use crate::board::Function;
use crate::check::artwork::Node;
use crate::geometry::Point;

/// Seeking a net's routes may cross the whole conductor, so it is done for no more nets than this.
const ROUTED_NETS: usize = 32;

pub struct Bridge<'a> {
    pub nets: [usize; 2],
    pub layer: Option<&'a Function>,
    pub at: Point,
}

pub struct Bridges<'a> {
    files: &'a Comparison<'a>,
    classes: &'a [usize],
    neighbours: HashMap<Node, Vec<(Node, Point)>>,
    /// The net of each pad and hole that the netlist has.
    pads: HashMap<Node, usize>,
}

#[derive(Clone, Copy)]
struct Claim {
    net: usize,
    steps: usize,
    /// The node that it spread from, and their contact.
    from: Option<(Node, Point)>,
}

impl<'a> Bridges<'a> {
    pub fn new(files: &'a Comparison<'a>, classes: &'a [usize]) -> Self {
        let mut neighbours: HashMap<Node, Vec<(Node, Point)>> = HashMap::default();
        for contact in &files.artwork.contacts {
            let [a, b] = contact.nodes;
            if files.nets[files.artwork.conductor(a)].len() > 1 {
                neighbours.entry(a).or_default().push((b, contact.at));
                neighbours.entry(b).or_default().push((a, contact.at));
            }
        }
        let pads = files.terminals_by_node().into_iter().map(|(node, pin)| (node, files.netlist.terminals[pin].net));
        Self { files, classes, neighbours, pads: pads.collect() }
    }

    fn beside(&self, node: Node) -> &[(Node, Point)] {
        self.neighbours.get(&node).map_or(&[], Vec::as_slice)
    }

    /// One bridge for each pair of nets that meet.
    pub fn of(&self, conductor: usize) -> Vec<Bridge<'a>> {
        let members = &self.files.artwork.members[conductor];
        let claims = self.spread(members, self.known(members));
        let mut nearest: BTreeMap<[usize; 2], (usize, [Node; 2], Point)> = BTreeMap::new();
        for (a, &(b, at)) in members.iter().flat_map(|&a| self.beside(a).iter().map(move |beside| (a, beside))) {
            let (pair, steps) =
                ([a, b].map(|node| self.classes[claims[&node].net]), claims[&a].steps + claims[&b].steps);
            if pair[0] < pair[1] && nearest.get(&pair).is_none_or(|best| steps < best.0) {
                nearest.insert(pair, (steps, [a, b], at));
            }
        }
        let mut bridges: Vec<Bridge<'a>> =
            nearest.into_values().map(|(_, ends, at)| self.between(&claims, ends, at)).collect();
        // Two terminals on one object leave no contact to find.
        let (nets, terminals) = (&self.files.nets[conductor], &self.files.netlist.terminals);
        let mut met: HashSet<usize> =
            bridges.iter().flat_map(|bridge| bridge.nets).map(|net| self.classes[net]).collect();
        for (&net, &terminal) in nets {
            let Some(node) = self.files.nodes[terminal] else { continue };
            let owner = claims[&node].net;
            if self.classes[owner] != self.classes[net] && met.insert(self.classes[net]) {
                bridges.push(Bridge { nets: [owner, net], layer: self.layer(node), at: terminals[terminal].at });
            }
        }
        bridges
    }

    /// Pads, and what attributes give the same net name; without attributes, the routes between a net's pads.
    fn known(&self, members: &[Node]) -> HashMap<Node, usize> {
        let name = |node: Node| self.files.artwork.label(node).net_name();
        let pads = members.iter().filter_map(|node| Some((*node, *self.pads.get(node)?)));
        let by_name: HashMap<&str, usize> = pads.clone().filter_map(|(node, net)| Some((name(node)?, net))).collect();
        let labelled = members.iter().filter_map(|&node| Some((node, *by_name.get(name(node)?)?)));
        let mut known: HashMap<Node, usize> = labelled.chain(pads.clone()).collect();
        if by_name.is_empty() {
            let starts: BTreeMap<usize, Node> = pads.map(|(node, net)| (net, node)).collect();
            starts.into_iter().take(ROUTED_NETS).for_each(|(net, start)| self.claim_routes(net, start, &mut known));
        }
        known
    }

    fn claim_routes(&self, net: usize, start: Node, known: &mut HashMap<Node, usize>) {
        let mut came_from: HashMap<Node, Node> = HashMap::default();
        let mut waiting = VecDeque::from([start]);
        while let Some(node) = waiting.pop_front() {
            let mut back = came_from.get(&node).filter(|_| self.pads.contains_key(&node));
            while let Some(&step) = back.filter(|step| !known.contains_key(step)) {
                known.insert(step, net);
                back = came_from.get(&step);
            }
            for &(next, _) in self.beside(node) {
                if next != start && !came_from.contains_key(&next) && known.get(&next).is_none_or(|&own| own == net) {
                    came_from.insert(next, node);
                    waiting.push_back(next);
                }
            }
        }
    }

    fn spread(&self, members: &[Node], known: HashMap<Node, usize>) -> HashMap<Node, Claim> {
        let mut waiting: VecDeque<Node> = members.iter().copied().filter(|node| known.contains_key(node)).collect();
        let mut claims: HashMap<Node, Claim> =
            known.into_iter().map(|(node, net)| (node, Claim { net, steps: 0, from: None })).collect();
        while let Some(node) = waiting.pop_front() {
            let Claim { net, steps, .. } = claims[&node];
            for &(next, at) in self.beside(node) {
                claims.entry(next).or_insert_with(|| {
                    waiting.push_back(next);
                    Claim { net, steps: steps + 1, from: Some((node, at)) }
                });
            }
        }
        claims
    }

    /// Of the unclaimed objects between two nets, the one with no net of its own that is drawn last is the suspect.
    fn between(&self, claims: &HashMap<Node, Claim>, ends: [Node; 2], contact: Point) -> Bridge<'a> {
        let mut suspects = Vec::new();
        for end in ends {
            let (mut node, mut ahead) = (end, contact);
            while let Some((before, behind)) = claims[&node].from {
                suspects.push((node, ahead.midpoint(behind)));
                (node, ahead) = (before, behind);
            }
        }
        let artwork = self.files.artwork;
        let doubt = |&(node, _): &(Node, Point)| {
            let order = artwork.place(node).map(|(layer, number)| artwork.plots[layer].objects.len() - number);
            (order.is_none(), artwork.label(node).net.is_some(), order)
        };
        let (node, at) = suspects.into_iter().min_by_key(doubt).unwrap_or((ends[0].min(ends[1]), contact));
        Bridge { nets: ends.map(|end| claims[&end].net), layer: self.layer(node), at }
    }

    fn layer(&self, node: Node) -> Option<&'a Function> {
        self.files.artwork.place(node).map(|(layer, _)| &self.files.artwork.plots[layer].function)
    }
}
