//! The net proof: holds the conductors against a netlist.

mod bridge;
mod intent;
mod joints;
mod judge;
mod opens;
mod remains;
mod verdict;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use rayon::prelude::*;

pub use intent::Intent;
pub use judge::judge;
pub use remains::Remains;
pub use verdict::Verdict;

use super::outcome::Conductor;
use super::outline::Parked;
use crate::board::Function;
use crate::cam::Object;
use crate::cam::artwork::{Artwork, Node};
use crate::cam::netlist::Netlist;
use crate::diagnostics::{Diagnostic, Place};

/// A netlist's terminals, found on the copper.
pub struct Comparison<'a> {
    pub artwork: &'a Artwork,
    pub netlist: &'a Netlist,
    /// For each terminal; `None` if there is no copper.
    nodes: Vec<Option<Node>>,
    /// For each conductor, the first terminal of each net on it.
    nets: Vec<BTreeMap<usize, usize>>,
    /// For each net, the conductors that it lies on, each with its first terminal there: a pin, if there is one.
    pieces: Vec<BTreeMap<usize, usize>>,
    /// Set if `artwork` is what the router leaves.
    remains: Option<&'a Remains<'a>>,
    /// The terminals that are routed away, and reported elsewhere.
    gone: BTreeSet<usize>,
}

impl<'a> Comparison<'a> {
    pub fn new(artwork: &'a Artwork, netlist: &'a Netlist) -> Self {
        Self::of_some(artwork, netlist, |_| true)
    }

    fn of_some(artwork: &'a Artwork, netlist: &'a Netlist, wanted: impl Fn(usize) -> bool + Sync) -> Self {
        let terminals = &netlist.terminals;
        let nodes: Vec<Option<Node>> =
            terminals.par_iter().map(|terminal| wanted(terminal.net).then(|| artwork.locate(terminal))?).collect();
        Self::of_nodes(artwork, netlist, nodes)
    }

    /// The same netlist on the copper that is left, if that differs.
    pub fn routed(self, remains: Option<&'a Remains<'a>>, parked: Option<&Parked>) -> Self {
        remains.map(|remains| remains.compare(&self, parked)).unwrap_or(self)
    }

    fn of_nodes(artwork: &'a Artwork, netlist: &'a Netlist, nodes: Vec<Option<Node>>) -> Self {
        let terminals = &netlist.terminals;
        let mut nets = vec![BTreeMap::new(); artwork.members.len()];
        let mut pieces = vec![BTreeMap::new(); netlist.nets.len()];
        for via in [false, true] {
            for (number, terminal) in terminals.iter().enumerate().filter(|(_, terminal)| terminal.via == via) {
                if let Some(conductor) = nodes[number].map(|node| artwork.conductor(node)) {
                    nets[conductor].entry(terminal.net).or_insert(number);
                    pieces[terminal.net].entry(conductor).or_insert(number);
                }
            }
        }
        Self { artwork, netlist, nodes, nets, pieces, remains: None, gone: BTreeSet::new() }
    }

    fn conductor(&self, terminal: usize) -> Option<usize> {
        self.nodes[terminal].map(|node| self.artwork.conductor(node))
    }

    fn name(&self, net: usize) -> &'a str {
        &self.netlist.nets[net].name
    }

    /// For a message: a pin on no net goes by its own name.
    fn title(&self, net: usize) -> String {
        match self.pieces[net].values().next() {
            Some(&terminal) if self.netlist.nets[net].unused => self.netlist.terminals[terminal].title(),
            _ => self.name(net).to_owned(),
        }
    }

    /// The conductors that carry more than one net.
    fn mixed(&self) -> impl Iterator<Item = (usize, Vec<usize>)> {
        let mixed = self.nets.iter().enumerate().filter(|(_, nets)| nets.len() > 1);
        mixed.map(|(conductor, nets)| (conductor, nets.keys().copied().collect()))
    }

    /// The terminals that have no copper.
    fn bare(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&terminal| self.nodes[terminal].is_none() && !self.gone.contains(&terminal))
    }

    /// The terminal of each pad and hole that has one. A hole's terminal is that of its pads too.
    fn terminals_by_node(&self) -> HashMap<Node, usize> {
        let mut terminals = HashMap::default();
        // A via in a pad must not take it from its pin.
        for is_via in [false, true] {
            let located = self.nodes.iter().enumerate().filter_map(|(terminal, node)| Some((terminal, (*node)?)));
            let located = located.filter(|&(terminal, _)| self.netlist.terminals[terminal].via == is_via);
            for (terminal, node) in located.clone() {
                terminals.entry(node).or_insert(terminal);
            }
            // One pin may be several pads that lie over each other.
            for (terminal, node) in located {
                let is_mixed = self.nets[self.artwork.conductor(node)].len() > 1;
                let Some((layer, number)) = self.artwork.place(node).filter(|_| is_mixed) else { continue };
                let covering = self.artwork.at(layer, self.netlist.terminals[terminal].at, 0);
                for (other, ..) in covering.filter(|(_, object, _)| object.is_pad()) {
                    terminals.entry(node - number + other).or_insert(terminal);
                }
            }
        }
        for &[pad, hole] in self.artwork.contacts.iter().map(|contact| &contact.nodes) {
            if self.artwork.place(hole).is_none()
                && self.artwork.object(pad).is_some_and(Object::is_pad)
                && let Some(&terminal) = terminals.get(&hole)
            {
                terminals.entry(pad).or_insert(terminal);
            }
        }
        terminals
    }

    fn at_terminal(&self, finding: Diagnostic, terminal: usize) -> Diagnostic {
        let terminal = &self.netlist.terminals[terminal];
        let part = std::iter::once(&terminal.part).filter(|part| !part.is_empty());
        finding.of_parts(part).on_layer(Function::Copper(terminal.layer.unwrap_or(1))).located(terminal.at)
    }

    fn place_of(&self, terminal: usize) -> Place {
        let terminal = &self.netlist.terminals[terminal];
        Place::named(terminal.at, terminal.title()).on_layer(Some(Function::Copper(terminal.layer.unwrap_or(1))))
    }

    pub fn conductors(&self) -> Vec<Conductor> {
        let conductor = |nets: &BTreeMap<usize, usize>| {
            let mut nets: Vec<String> = nets.keys().map(|&net| self.name(net).to_owned()).collect();
            nets.sort();
            Conductor { nets }
        };
        self.nets.iter().map(conductor).collect()
    }
}
