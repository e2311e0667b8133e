//! What copper is held against: points that belong to nets, and holes.

use foldhash::HashMap;

use super::outcome::{Name, Plot, Usage};
use crate::board::Hole;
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
}

impl Terminal {
    pub fn title(&self) -> String {
        match (&*self.part, &*self.pin) {
            _ if self.via => "a via".to_owned(),
            ("", _) => "a pad".to_owned(),
            (part, "") => format!("a pad of {part}"),
            (part, pin) => format!("{part}.{pin}"),
        }
    }
}

impl Netlist {
    /// Vias and mechanical pads on no net may touch anything, and are left out.
    pub fn add(&mut self, net: Option<&str>, terminal: Terminal) {
        let number = match net {
            Some(name) => self.enter(name, false),
            None if terminal.via || terminal.pin.is_empty() => return,
            None => self.enter(&format!("N/C ({})", terminal.title()), true),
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

    pub fn named_count(&self) -> usize {
        self.nets.iter().filter(|net| !net.unused).count()
    }

    pub fn shift(&mut self, by: Point) {
        self.terminals.iter_mut().for_each(|terminal| terminal.at = terminal.at + by);
        self.holes.iter_mut().for_each(|hole| hole.path = hole.path.transformed(&Transform::moving(by)));
    }

    /// The pads whose X2 attributes name a net.
    pub fn of_attributes(plots: &[Plot]) -> Self {
        let mut netlist = Self::default();
        for plot in plots.iter().filter(|plot| plot.function.is_copper()) {
            for object in plot.objects.iter().filter(|object| object.is_pad()) {
                let Some(net) = object.label.net.as_deref() else { continue };
                let (part, pin) = object.label.pin.clone().unwrap_or_default();
                let (at, layer) = (point_on(&object.figure), plot.function.copper_number());
                let terminal =
                    Terminal { at, layer, via: object.label.usage == Usage::Via, part, pin, ..Terminal::default() };
                netlist.add(Some(net).filter(|&net| !matches!(net, "" | "N/C")), terminal);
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
