//! Finds where, in a conductor that carries several nets, they meet.
//!
//! Each net claims the copper that is known to be its own. The claims then spread, contact by contact, until they
//! run into each other.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use foldhash::{HashMap, HashSet};

use super::Comparison;
use crate::board::Function;
use crate::cam::Usage;
use crate::cam::artwork::Node;
use crate::diagnostics::Place;
use crate::geometry::{Point, UM, grouped};

/// Seeking a net's routes may cross the whole conductor, so it is done for no more nets than this.
const ROUTED_NETS: usize = 32;
/// Between two nets, so many bridges are listed. The last stands for the rest.
const BRIDGES_PER_PAIR: usize = 10;
/// Contacts this close are one bridge, on whatever layer.
const SAME_PLACE: f64 = (600 * UM) as f64;
/// An object with more contacts is a pour.
const MOST_NEIGHBOURS: usize = 64;

pub struct Bridge<'a> {
    pub nets: [usize; 2],
    pub layer: Option<&'a Function>,
    pub at: Point,
    /// The part within whose footprint it lies.
    pub part: Option<&'a str>,
    /// Of the bridges that it stands for besides.
    pub more: Vec<Place>,
}

impl Bridge<'_> {
    pub fn place(&self) -> Place {
        Place::from(self.at).on_layer(self.layer)
    }
}

/// A contact between the claims of two nets.
struct Meeting {
    steps: usize,
    ends: [Node; 2],
    at: Point,
}

pub struct Bridges<'a> {
    files: &'a Comparison<'a>,
    classes: &'a [usize],
    neighbours: HashMap<Node, Vec<(Node, Point)>>,
    /// The terminal of each pad and hole that the netlist has.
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
        Self { files, classes, neighbours, pads: files.terminals_by_node() }
    }

    fn beside(&self, node: Node) -> &[(Node, Point)] {
        self.neighbours.get(&node).map_or(&[], Vec::as_slice)
    }

    pub fn of(&self, conductor: usize) -> Vec<Bridge<'a>> {
        let members = &self.files.artwork.members[conductor];
        let claims = self.spread(members, self.known(members));
        let mut meetings: BTreeMap<[usize; 2], Vec<Meeting>> = BTreeMap::new();
        for (a, &(b, at)) in members.iter().flat_map(|&a| self.beside(a).iter().map(move |beside| (a, beside))) {
            let pair = [a, b].map(|node| self.classes[claims[&node].net]);
            if pair[0] < pair[1] {
                let steps = claims[&a].steps + claims[&b].steps;
                meetings.entry(pair).or_default().push(Meeting { steps, ends: [a, b], at });
            }
        }
        let mut bridges: Vec<Bridge<'a>> = meetings.into_values().flat_map(|own| self.distinct(&claims, own)).collect();
        // Two terminals on one object leave no contact to find.
        let (nets, terminals) = (&self.files.nets[conductor], &self.files.netlist.terminals);
        let mut met: HashSet<usize> =
            bridges.iter().flat_map(|bridge| bridge.nets).map(|net| self.classes[net]).collect();
        for (&net, &terminal) in nets {
            let Some(node) = self.files.nodes[terminal] else { continue };
            let owner = claims[&node].net;
            if self.classes[owner] != self.classes[net] && met.insert(self.classes[net]) {
                let at = terminals[terminal].at;
                bridges.push(Bridge { nets: [owner, net], layer: self.layer(node), at, part: None, more: Vec::new() });
            }
        }
        bridges
    }

    /// Meetings are one bridge if their objects adjoin, if they lie at one place, or if the same copper leads to them.
    fn distinct(&self, claims: &HashMap<Node, Claim>, mut meetings: Vec<Meeting>) -> Vec<Bridge<'a>> {
        meetings.sort_by_key(|meeting| meeting.steps);
        let numbers: HashMap<[Node; 2], usize> = meetings.iter().map(|meeting| meeting.ends).zip(0..).collect();
        let next_to = |node: Node| self.beside(node).iter().take(MOST_NEIGHBOURS).map(|contact| contact.0);
        let mut joins = Vec::new();
        for (number, &Meeting { ends: [a, b], .. }) in meetings.iter().enumerate() {
            let adjoining = next_to(a).map(|a| [a, b]).chain(next_to(b).map(|b| [a, b])).chain([[a, b]]);
            joins.extend(adjoining.filter_map(|ends| Some((number, *numbers.get(&ends)?))));
        }
        let (groups, count) = grouped(meetings.len(), joins);
        let (mut is_seen, mut used) = (vec![false; count], HashSet::default());
        let mut bridges: Vec<Bridge<'a>> = Vec::new();
        for (meeting, group) in meetings.iter().zip(groups) {
            if std::mem::replace(&mut is_seen[group], true) {
                continue;
            }
            let trails = meeting.ends.map(|end| trail(claims, end, meeting.at));
            let between = || trails.iter().flatten().map(|&(node, _)| node);
            let bridge = self.between(claims, meeting, &trails);
            if between().any(|node| used.contains(&node))
                || bridges.iter().any(|other| other.at.distance(bridge.at) < SAME_PLACE)
            {
                continue;
            }
            used.extend(between());
            match bridges.get_mut(BRIDGES_PER_PAIR - 1) {
                Some(last) => last.more.push(bridge.place()),
                None => bridges.push(bridge),
            }
        }
        bridges
    }

    /// Pads, and what attributes give the same net name; without attributes, the routes between a net's pads.
    fn known(&self, members: &[Node]) -> HashMap<Node, usize> {
        let name = |node: Node| self.files.artwork.label(node).net_name();
        let pads =
            members.iter().filter_map(|node| Some((*node, self.files.netlist.terminals[*self.pads.get(node)?].net)));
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
    fn between(&self, claims: &HashMap<Node, Claim>, meeting: &Meeting, trails: &[Trail; 2]) -> Bridge<'a> {
        let (ends, suspects) = (meeting.ends, trails.iter().flatten().copied());
        let artwork = self.files.artwork;
        let doubt = |&(node, _): &(Node, Point)| {
            let order = artwork.place(node).map(|(layer, number)| artwork.plots[layer].objects.len() - number);
            (order.is_none(), artwork.label(node).net.is_some(), order)
        };
        let (node, at) = suspects.clone().min_by_key(doubt).unwrap_or((ends[0].min(ends[1]), meeting.at));
        let (nets, layer) = (ends.map(|end| claims[&end].net), self.layer(node));
        let part = if suspects.clone().next().is_none() {
            self.common_part(ends.into_iter(), nets)
        } else {
            let etched = suspects.filter(|&(node, _)| artwork.label(node).usage == Usage::Etched);
            self.common_part(etched.flat_map(|(node, _)| self.beside(node)).map(|contact| contact.0), nets)
        };
        Bridge { nets, layer, at, part, more: Vec::new() }
    }

    /// A part that has a pad on each of two nets among these nodes.
    fn common_part(&self, nodes: impl Iterator<Item = Node>, nets: [usize; 2]) -> Option<&'a str> {
        let pads: Vec<_> =
            nodes.filter_map(|node| Some(&self.files.netlist.terminals[*self.pads.get(&node)?])).collect();
        let [one, other] = nets.map(|net| -> BTreeSet<_> {
            pads.iter().filter(|pad| pad.net == net && !pad.part.is_empty()).map(|&pad| pad.footprint()).collect()
        });
        one.intersection(&other).next().map(|footprint| footprint.0)
    }

    fn layer(&self, node: Node) -> Option<&'a Function> {
        self.files.artwork.place(node).map(|(layer, _)| &self.files.artwork.plots[layer].function)
    }
}

/// The unclaimed nodes that a claim has passed, each with a point on it.
type Trail = Vec<(Node, Point)>;

fn trail(claims: &HashMap<Node, Claim>, end: Node, contact: Point) -> Trail {
    let (mut node, mut ahead, mut passed) = (end, contact, Vec::new());
    while let Some((before, behind)) = claims[&node].from {
        passed.push((node, ahead.midpoint(behind)));
        (node, ahead) = (before, behind);
    }
    passed
}
