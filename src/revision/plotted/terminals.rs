//! The pads and plated holes of two designs, and the conductor that each is on in either.

use std::collections::BTreeMap;

use crate::board::{Function, Hole, Pad, PadRole, Side};
use crate::flat::Purpose;
use crate::geometry::{Area, Body, Figure, Index, Nm, Point, Sheet};
use crate::panel::{Instance, Panel};
use crate::revision::artwork::figures;
use crate::revision::pairing::Places;
use crate::revision::{LayerChange, Plot};

/// What the copper of one design joins, whatever its nets say.
pub struct Conductors {
    /// By the layer's number: its copper, and the conductor of each body.
    pub layers: BTreeMap<u16, (Sheet, Vec<usize>)>,
    /// For each of [`Panel::holes`]; `None` if it is not plated.
    pub holes: Vec<Option<usize>>,
}

impl Conductors {
    /// Those within reach of a body.
    pub(super) fn near(&self, layer: u16, body: &Body, reach: Nm) -> Vec<usize> {
        let Some((sheet, conductors)) = self.layers.get(&layer) else { return Vec::new() };
        sheet.around(body, reach as f64, |_| true).into_iter().map(|(number, _)| conductors[number]).collect()
    }
}

/// Pairs are old, new.
pub struct Terminal {
    pub at: Point,
    /// `None` for a hole.
    pub side: Option<Side>,
    /// `None` in a design that does not have it.
    pub conductors: [Option<usize>; 2],
    /// As `U1.4`.
    pub pin: Option<String>,
    /// As stated; numbered nets have none.
    pub nets: [Option<String>; 2],
    pub is_via: bool,
}

impl Terminal {
    pub fn label(&self) -> String {
        self.pin.clone().unwrap_or_else(|| format!("the {} at {}", if self.is_via { "via" } else { "pad" }, self.at))
    }

    fn new(age: usize, at: Point, conductor: usize, copy: Instance<'_>, pad: Option<&Pad>) -> Self {
        let owned = pad.filter(|pad| !pad.pin.is_empty()).and_then(|pad| Some((pad.component?, &pad.pin)));
        let pin = owned.map(|(part, pin)| format!("{}.{pin}", copy.name(&copy.board.components[part].reference)));
        let is_via = pad.is_none_or(|pad| pad.role == PadRole::Via);
        let mut terminal = Self { at, side: None, conductors: [None; 2], pin, nets: [None, None], is_via };
        terminal.conductors[age] = Some(conductor);
        if !copy.board.nets_are_traced {
            terminal.nets[age] = copy.net_name(pad.and_then(|pad| pad.net));
        }
        terminal
    }

    /// Makes one of an old terminal and its new self.
    fn absorb(&mut self, new: &Self) {
        (self.conductors[1], self.nets[1]) = (new.conductors[1], new.nets[1].clone());
        self.pin = self.pin.take().or_else(|| new.pin.clone());
    }
}

pub fn terminals(panels: [&Panel; 2], copper: &[Conductors; 2], layers: &[LayerChange<'_>]) -> Vec<Terminal> {
    let mut all = holes(panels, copper);
    for side in Side::BOTH {
        let surfaces = [0, 1].map(|age| Surface::new(panels[age], &copper[age], side));
        let plots = [surfaces[1].layer.clone(), Function::Mask(side)].map(Plot::Layer);
        let changed = layers.iter().filter(|layer| plots.contains(&layer.plot));
        let edits: Vec<Figure> = changed.flat_map(|layer| [&layer.added, &layer.removed]).flat_map(fills).collect();
        all.extend(pads(&surfaces, &Sheet::new(&edits)).into_iter().map(|pad| Terminal { side: Some(side), ..pad }));
    }
    all
}

pub fn fills(area: &Area) -> impl Iterator<Item = Figure> + use<> {
    area.clone().into_regions().into_iter().map(Figure::Fill)
}

fn holes(panels: [&Panel; 2], copper: &[Conductors; 2]) -> Vec<Terminal> {
    let [old, new] = [0, 1].map(|age| plated_holes(age, panels[age], &copper[age]));
    let index = Index::of(new.iter().map(|(hole, _)| hole.figure().bounds()));
    let (mut all, mut is_new) = (Vec::new(), vec![true; new.len()]);
    let is_stack_kept = panels[0].copper_count() == panels[1].copper_count();
    for (hole, mut terminal) in old {
        for number in index.sorted_in(hole.figure().bounds()) {
            let (other, heir) = &new[number];
            // Blind and buried vias may stand on each other.
            let is_same = hole.center().distance(other.center()) < hole.diameter.min(other.diameter) as f64 / 4.0
                && (hole.span == other.span || !is_stack_kept);
            if is_same {
                terminal.absorb(heir);
                is_new[number] = false;
            }
        }
        all.push(terminal);
    }
    all.extend(new.into_iter().zip(is_new).filter(|(_, is_new)| *is_new).map(|((_, terminal), _)| terminal));
    all
}

fn plated_holes(age: usize, panel: &Panel, copper: &Conductors) -> Vec<(Hole, Terminal)> {
    let (mut found, mut placed) = (Vec::new(), panel.holes().zip(&copper.holes));
    for copy in panel.instances() {
        let pads: BTreeMap<_, _> = copy.board.pads.values().filter_map(|pad| Some((pad.hole?, pad))).collect();
        for ((id, _), (hole, conductor)) in copy.board.holes.iter().zip(placed.by_ref()) {
            if let &Some(conductor) = conductor {
                let terminal = Terminal::new(age, hole.center(), conductor, copy, pads.get(&id).copied());
                found.push((hole, terminal));
            }
        }
    }
    found
}

/// One face of one design.
struct Surface<'a> {
    panel: &'a Panel,
    copper: &'a Conductors,
    layer: Function,
    openings: Option<Sheet>,
}

impl<'a> Surface<'a> {
    fn new(panel: &'a Panel, copper: &'a Conductors, side: Side) -> Self {
        let mask = figures(panel, &Function::Mask(side));
        let openings = (!mask.is_empty()).then(|| Sheet::new(mask.iter().map(|figure| &**figure)));
        let layer = Function::Copper(if side == Side::Top { 1 } else { panel.copper_count().max(2) });
        Self { panel, copper, layer, openings }
    }

    fn conductor_at(&self, point: Point) -> Option<usize> {
        self.copper.near(self.layer.copper_number()?, &Body::point(point), 0).first().copied()
    }

    fn is_open(&self, point: Point) -> Option<bool> {
        Some(!self.openings.as_ref()?.around(&Body::point(point), 0.0, |_| true).is_empty())
    }

    /// The lands without a plated hole.
    fn lands(&self, age: usize) -> Vec<(Figure, Terminal)> {
        let mut found = Vec::new();
        for copy in self.panel.instances() {
            for feature in copy.features(&self.layer) {
                let Purpose::Land(pad) = feature.purpose else { continue };
                let pad = &copy.board.pads[pad];
                if pad.hole.is_some_and(|hole| copy.board.holes[hole].kind.is_plated()) {
                    continue;
                }
                let figure = feature.figure.transformed(&copy.at);
                let at = figure.inner_point();
                if let Some(conductor) = self.conductor_at(at) {
                    found.push((figure, Terminal::new(age, at, conductor, copy, Some(pad))));
                }
            }
        }
        found
    }

    /// The conductor under a land of the other design, if copper and mask are there as they are in that.
    fn bears(&self, land: &Figure, at: Point, other: &Self) -> Option<usize> {
        let around = land.bounds().corners().map(|corner| at.midpoint(corner));
        let mut points = around.into_iter().chain([at]).filter(|&point| land.depth(point) >= land.depth(at) / 4.0);
        let is_alike = |point: Point| {
            let openings = self.is_open(point).zip(other.is_open(point));
            self.conductor_at(point).is_some() == other.conductor_at(point).is_some()
                && openings.is_none_or(|(here, there)| here == there)
        };
        if points.all(is_alike) { self.conductor_at(at) } else { None }
    }
}

/// Plots need not say which of their copper is a pad, so only `edits` to copper or mask can add or remove one.
fn pads([old, new]: &[Surface<'_>; 2], edits: &Sheet) -> Vec<Terminal> {
    let sought = |(land, mut terminal): (Figure, Terminal), age: usize| {
        let (there, here) = if age == 0 { (old, new) } else { (new, old) };
        if edits.meets(&land) {
            terminal.conductors[age] = there.bears(&land, terminal.at, here);
        } else {
            terminal.conductors[age] = Some(there.conductor_at(terminal.at)?);
        }
        Some(terminal)
    };
    let (before, after) = rayon::join(|| old.lands(0), || new.lands(1));
    let places = Places::new(after.iter().map(|(_, terminal)| terminal.at));
    let (mut all, mut is_new) = (Vec::new(), vec![true; after.len()]);
    for mut land in before {
        for heir in places.at(land.1.at) {
            land.1.absorb(&after[heir].1);
            is_new[heir] = false;
        }
        all.extend(if land.1.conductors[1].is_some() { Some(land.1) } else { sought(land, 1) });
    }
    all.extend(after.into_iter().zip(is_new).filter(|(_, is_new)| *is_new).filter_map(|(land, _)| sought(land, 0)));
    all
}
