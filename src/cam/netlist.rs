//! What copper is compared with: points that belong to nets, and holes.

use foldhash::{HashMap, HashSet};

use super::{Name, Plot, Usage};
use crate::board::Hole;
use crate::diagnostics::pad_of;
use crate::geometry::{Figure, Nm, Point, Transform};

#[derive(Default)]
pub struct Netlist {
    pub nets: Vec<Net>,
    pub terminals: Vec<Terminal>,
    pub holes: Vec<Hole>,
    numbers: HashMap<String, usize>,
}

pub struct Net {
    pub name: String,
    /// It stands for one pin that is on no net.
    pub unused: bool,
}

#[derive(Clone, Debug)]
pub struct ComparedNet {
    pub name: String,
    /// It has a single pin and no via, like the net that KiCad makes up for an unconnected pin.
    pub joins_nothing: bool,
}

#[derive(Clone, Default)]
pub struct Terminal {
    pub net: usize,
    pub at: Point,
    /// `None` if a hole reaches it from both sides.
    pub layer: Option<u16>,
    /// It is the wall of a plated hole.
    pub drilled: bool,
    /// How far its pad may lie from the point.
    pub reach: Nm,
    pub via: bool,
    pub part: Name,
    pub pin: Name,
    /// Pins of one part that share this number are joined inside it.
    pub jumper: Option<u32>,
    /// Only a design knows this and the rest. Its component's number, since parts may share a reference.
    pub component: Option<usize>,
    /// Its footprint is evidently a net tie, a solder jumper or an antenna.
    pub in_tie: bool,
    pub unfitted: bool,
    /// Its own hole is unplated, and may leave nothing of its copper.
    pub bored: bool,
    /// It lies on the side of a leaded part's body, where the lead is not soldered.
    pub under_body: bool,
}

impl Terminal {
    pub fn footprint(&self) -> (&str, Option<usize>) {
        (&self.part, self.component)
    }

    pub fn title(&self) -> String {
        match (&*self.part, &*self.pin) {
            _ if self.via => "a via".to_owned(),
            ("", _) => "a pad".to_owned(),
            (part, pin) => pad_of(part, pin),
        }
    }
}

impl Netlist {
    /// Vias and mechanical pads on no net may touch anything, and are left out.
    pub fn add(&mut self, net: Option<&str>, terminal: Terminal) {
        let number = match net {
            Some(name) => self.enter(name, false),
            None if terminal.via || terminal.pin.is_empty() => return,
            None if terminal.part.is_empty() => self.enter("N/C (a pad)", true),
            None => self.enter(&format!("N/C ({}.{})", terminal.part, terminal.pin), true),
        };
        self.terminals.push(Terminal { net: number, ..terminal });
    }

    fn enter(&mut self, name: &str, unused: bool) -> usize {
        self.number(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.nets.len());
            self.nets.push(Net { name: name.to_owned(), unused });
            self.nets.len() - 1
        })
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// All but those that stand for a pin on no net.
    pub fn named_nets(&self) -> Vec<ComparedNet> {
        let (mut firsts, mut joins) = (vec![None; self.nets.len()], vec![false; self.nets.len()]);
        for Terminal { net, part, pin, .. } in &self.terminals {
            joins[*net] |= part.is_empty() || *firsts[*net].get_or_insert((part, pin)) != (part, pin);
        }
        let named = self.nets.iter().zip(joins).filter(|(net, _)| !net.unused);
        named.map(|(net, joins)| ComparedNet { name: net.name.clone(), joins_nothing: !joins }).collect()
    }

    /// How many different pins each part has.
    pub fn pin_counts(&self) -> HashMap<&str, usize> {
        let pins: HashSet<(&str, &str)> = self.terminals.iter().map(|own| (&*own.part, &*own.pin)).collect();
        let mut counts = HashMap::default();
        pins.into_iter().for_each(|(part, _)| *counts.entry(part).or_default() += 1);
        counts
    }

    /// For each net, whether nothing can flow in it: it is a pin on no net, or the only pin of one part.
    pub fn idle_nets(&self) -> Vec<bool> {
        let (counts, mut owners) = (self.pin_counts(), vec![None; self.nets.len()]);
        let mut idle = vec![true; self.nets.len()];
        for Terminal { net, part, .. } in &self.terminals {
            idle[*net] &= !part.is_empty() && counts[&**part] == 1 && *owners[*net].get_or_insert(part) == part;
        }
        self.nets.iter().zip(idle).map(|(net, idle)| net.unused || idle).collect()
    }

    pub fn transform(&mut self, by: &Transform) {
        self.terminals.iter_mut().for_each(|terminal| terminal.at = by.apply(terminal.at));
        self.holes.iter_mut().for_each(|hole| hole.path = hole.path.transformed(by));
    }

    /// The pads whose X2 attributes name a net.
    pub fn of_attributes(plots: &[Plot]) -> Self {
        let mut netlist = Self::default();
        for plot in plots.iter().filter(|plot| plot.function.is_copper()) {
            for object in plot.objects.iter().filter(|object| object.is_pad() && object.label.net.is_some()) {
                let (part, pin) = object.label.pin.clone().unwrap_or_default();
                let (at, layer) = (point_on(&object.figure), plot.function.copper_number());
                let terminal =
                    Terminal { at, layer, via: object.label.usage == Usage::Via, part, pin, ..Terminal::default() };
                netlist.add(object.label.net_name(), terminal);
            }
        }
        netlist
    }
}

/// A point inside a figure, quickly for the usual pad.
pub fn point_on(figure: &Figure) -> Point {
    let middle = if let Figure::Flash { at, .. } = figure { at.offset } else { figure.bounds().center() };
    if figure.depth(middle) > 1_000.0 { middle } else { figure.inner_point() }
}
