//! Shorts and opens: pads and holes that both designs have, and that only one of them joins.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::terminals::{Conductors, Terminal, fills};
use super::wiring::net_name;
use crate::board::Function;
use crate::diagnostics::some_of;
use crate::geometry::{Bounds, Figure, Nm, Sheet, UM, grouped};
use crate::revision::{LayerChange, Plot};

/// A difference has lost what is too thin to count, so it may end this far short of the copper beside it.
const REACH: Nm = 20 * UM;
/// Rounding leaves hairs on a difference, along the edges that it touches. They would shift its middle.
const HAIR: Nm = 2 * UM;

pub struct Fault {
    pub is_short: bool,
    /// The old nets: those that are joined, or the one that is split.
    pub nets: Vec<String>,
    /// What is joined to the largest of the nets, or cut off from the largest of the pieces.
    pub pins: Vec<String>,
    /// The layer of the copper that makes the fault, if one piece of it does.
    pub layer: Option<Function>,
    /// Around that copper, or else the first of the pins.
    pub bounds: Bounds,
}

/// Copper that one design has and the other lacks, between two conductors or more of that other.
struct Bridge {
    layer: u16,
    bounds: Bounds,
    conductors: BTreeSet<usize>,
}

/// The shorts, then the opens.
pub fn faults(terminals: &[Terminal], copper: &[Conductors; 2], layers: &[LayerChange<'_>]) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (is_short, whole, parted) in [(true, 1, 0), (false, 0, 1)] {
        let mut pieces: BTreeMap<usize, BTreeMap<usize, Vec<&Terminal>>> = BTreeMap::new();
        for terminal in terminals {
            if let (Some(conductor), Some(piece)) = (terminal.conductors[whole], terminal.conductors[parted]) {
                pieces.entry(conductor).or_default().entry(piece).or_default().push(terminal);
            }
        }
        pieces.retain(|_, pieces| pieces.len() > 1);
        if pieces.is_empty() {
            continue;
        }
        let bridges: Vec<Bridge> = layers.iter().flat_map(|layer| bridges(layer, is_short, &copper[parted])).collect();
        faults.extend(pieces.into_values().map(|pieces| Fault::new(is_short, pieces, &bridges)));
    }
    faults
}

fn bridges(change: &LayerChange<'_>, are_added: bool, parted: &Conductors) -> Vec<Bridge> {
    let Plot::Layer(Function::Copper(layer)) = change.plot else { return Vec::new() };
    let area = if are_added { &change.added } else { &change.removed };
    let figures: Vec<Figure> = fills(&area.offset(-HAIR, UM)).collect();
    // The difference comes in tiles.
    let sheet = Sheet::new(&figures);
    let (groups, count) = grouped(figures.len(), sheet.contacts((3 * HAIR) as f64).into_iter().map(|(a, b, _)| (a, b)));
    let empty = |_| Bridge { layer, bounds: Bounds::EMPTY, conductors: BTreeSet::new() };
    let mut bridges: Vec<Bridge> = (0..count).map(empty).collect();
    let reach = REACH + change.growth.map_or(0, |growth| growth.0.abs());
    for (number, figure) in figures.iter().enumerate() {
        let bridge = &mut bridges[groups[number]];
        bridge.bounds = bridge.bounds.union(figure.bounds());
        bridge.conductors.extend(parted.near(layer, sheet.body(number), reach));
    }
    bridges.retain(|bridge| bridge.conductors.len() > 1);
    bridges
}

impl Fault {
    fn new(is_short: bool, pieces: BTreeMap<usize, Vec<&Terminal>>, bridges: &[Bridge]) -> Self {
        let spans = |bridge: &&Bridge| bridge.conductors.iter().filter(|end| pieces.contains_key(end)).count() > 1;
        let bridge = bridges.iter().find(spans);
        let mut pieces: Vec<Vec<&Terminal>> = pieces.into_values().collect();
        pieces.iter_mut().for_each(|piece| piece.sort_by_key(|terminal| (terminal.is_via, terminal.at)));
        pieces.sort_by_key(|piece| (Reverse(piece.len()), piece[0].at));
        let nets = match is_short {
            true => pieces.iter().map(|piece| net_name(piece, &[0])).collect(),
            false => vec![net_name(&pieces.concat(), &[0, 1])],
        };
        let mut lesser = pieces[1..].concat();
        if lesser.iter().any(|terminal| !terminal.is_via) {
            lesser.retain(|terminal| !terminal.is_via);
        }
        let mut pins: Vec<String> = lesser.iter().map(|terminal| terminal.label()).collect();
        pins.dedup();
        let bounds = bridge.map_or(Bounds::at(lesser[0].at), |bridge| bridge.bounds);
        Self { is_short, nets, pins, layer: bridge.map(|bridge| Function::Copper(bridge.layer)), bounds }
    }

    pub fn gist(&self) -> &'static str {
        if self.is_short { "short" } else { "open" }
    }
}

/// Without the gist.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_short {
            true => write!(f, "{} is joined to {}", self.nets[0], some_of(&self.nets[1..]))?,
            false => write!(f, "{} no longer reaches {}", self.nets[0], some_of(&self.pins))?,
        }
        match &self.layer {
            Some(layer) => write!(f, "; see {layer} at {}", self.bounds.center()),
            None => Ok(()),
        }
    }
}
