//! The components and nets of all copies in a panel, as if they were one board's.

use crate::board::{Component, Package, PadRole, Side};
use crate::geometry::{Bounds, Point, Transform};
use crate::panel::{Instance, Panel};

#[derive(Default)]
pub struct Snapshot<'a> {
    pub components: Vec<Placed<'a>>,
    /// Names, by the numbers that pins carry.
    pub nets: Vec<String>,
    /// Pads that are no via and belong to no component: all that a design made only for the fab has.
    pub bare_pads: Vec<Pin<'a>>,
}

pub struct Placed<'a> {
    pub reference: String,
    pub component: &'a Component,
    pub package: &'a Package,
    pub at: Transform,
    pub side: Side,
    pub pins: Vec<Pin<'a>>,
}

pub struct Pin<'a> {
    pub name: &'a str,
    pub at: Point,
    pub net: Option<usize>,
}

impl<'a> Snapshot<'a> {
    pub fn of(panel: &'a Panel) -> Self {
        let mut snapshot = Self::default();
        panel.instances().for_each(|copy| snapshot.add(copy));
        snapshot
    }

    fn add(&mut self, copy: Instance<'a>) {
        let (first_component, first_net) = (self.components.len(), self.nets.len());
        self.nets.extend(copy.board.nets.values().map(|net| copy.name(&net.name)));
        self.components.extend(copy.board.components.values().map(|component| Placed {
            reference: copy.name(&component.reference),
            component,
            package: &copy.board.packages[component.package],
            at: component.at.then(&copy.at),
            side: copy.side(component.side),
            pins: Vec::new(),
        }));
        for pad in copy.board.pads.values() {
            let net = pad.net.map(|net| first_net + net.index());
            let pin = Pin { name: &pad.pin, at: copy.at.apply(pad.at.offset), net };
            match pad.component {
                Some(owner) => self.components[first_component + owner.index()].pins.push(pin),
                None if pad.role != PadRole::Via => self.bare_pads.push(pin),
                None => {}
            }
        }
    }
}

impl Placed<'_> {
    pub fn origin(&self) -> Point {
        self.at.offset
    }

    /// The box around body and pads.
    pub fn bounds(&self) -> Bounds {
        let body = Some(self.package.bounds()).filter(|bounds| !bounds.is_empty());
        let corners = body.into_iter().flat_map(Bounds::corners).map(|corner| self.at.apply(corner));
        let bounds = Bounds::around(corners.chain(self.pins.iter().map(|pin| pin.at)));
        if bounds.is_empty() { Bounds::at(self.origin()) } else { bounds }
    }
}
