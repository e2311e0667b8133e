//! Finds the conductors: islands of copper on each layer, joined by the plated holes that reach them.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::overlap::refuse_heaps;
use crate::board::{Function, Hole, HoleKind};
use crate::cam::netlist::Terminal;
use crate::cam::{Drill, Label, Object, Plot, ROUNDING, Usage};
use crate::diagnostics::Result;
use crate::geometry::{Body, Figure, Gap, Nm, Operation, Point, Shape, Sheet, UM, combine, grouped};

/// Copper this close touches: the rounding of a turned coordinate, and no more.
pub const TOUCH: f64 = 10.0;

/// An object on copper, or a drill: numbered through all layers, the drills last.
pub type Node = usize;

/// A copper plot's sheet, and the origin of each object in it.
type Prepared = (Sheet, Vec<usize>);

#[derive(Clone, Copy)]
pub struct Contact {
    pub nodes: [Node; 2],
    pub at: Point,
}

pub struct Artwork {
    /// Copper first.
    pub plots: Vec<Plot>,
    pub drills: Vec<Drill>,
    /// One for each copper plot.
    pub sheets: Vec<Sheet>,
    pub holes: Sheet,
    pub contacts: Vec<Contact>,
    /// The nodes of each conductor.
    pub members: Vec<Vec<Node>>,
    /// For each copper plot and each of its objects, the object that it is a piece of, as the plot was given.
    pub origins: Vec<Vec<usize>>,
    /// The first node of each copper plot, and of the drills.
    firsts: Vec<Node>,
    conductors: Vec<u32>,
}

impl Artwork {
    pub fn new(plots: Vec<Plot>, drills: Vec<Drill>) -> Result<Self> {
        Self::extract(plots, drills, drilled)
    }

    /// For the objects of another artwork. Each keeps its number.
    pub fn already_drilled(plots: Vec<Plot>, drills: Vec<Drill>) -> Result<Self> {
        Self::extract(plots, drills, |plot, _, _| Ok((plot.sheet()?, (0..plot.objects.len()).collect())))
    }

    fn extract(
        mut plots: Vec<Plot>,
        drills: Vec<Drill>,
        prepare: fn(&mut Plot, &[Drill], &Sheet) -> Result<Prepared>,
    ) -> Result<Self> {
        let figures: Vec<Figure> = drills.iter().map(|drill| drill.hole.figure()).collect();
        let holes = Sheet::new(&figures);
        refuse_heaps(&holes, drills.iter().map(|drill| &*drill.file).zip(&figures))?;
        let copper = plots.par_iter_mut().with_max_len(1).filter(|plot| plot.function.is_copper());
        let prepared: Vec<Result<Prepared>> = copper.map(|plot| prepare(plot, &drills, &holes)).collect();
        let (sheets, origins): (Vec<Sheet>, _) = prepared.into_iter().collect::<Result<_>>()?;
        let mut firsts = vec![0];
        plots[..sheets.len()].iter().for_each(|plot| firsts.push(firsts[firsts.len() - 1] + plot.objects.len()));
        let (contacts, members, conductors) = Default::default();
        let mut artwork = Self { plots, drills, sheets, holes, contacts, members, origins, firsts, conductors };
        artwork.contacts =
            (0..artwork.sheets.len()).into_par_iter().flat_map(|layer| artwork.touching(layer)).collect();
        artwork.number_conductors();
        Ok(artwork)
    }

    fn touching(&self, layer: usize) -> Vec<Contact> {
        let (sheet, first) = (&self.sheets[layer], self.firsts[layer]);
        let flat = sheet.contacts(TOUCH).into_iter().map(|(a, b, at)| Contact { nodes: [first + a, first + b], at });
        let plated = self.drills.par_iter().enumerate().filter(|(_, drill)| drill.hole.kind.is_plated());
        let walls = plated.filter(|(_, drill)| drill.hole.reaches(self.number(layer))).flat_map_iter(|(number, _)| {
            let met = sheet.around(self.holes.body(number), TOUCH, |_| true).into_iter();
            met.map(move |(object, gap)| Contact { nodes: [first + object, self.drill_node(number)], at: gap.at })
        });
        flat.chain(walls.collect::<Vec<_>>()).collect()
    }

    fn number_conductors(&mut self) {
        let joins = self.contacts.iter().map(|contact| (contact.nodes[0], contact.nodes[1]));
        let (conductors, count) = grouped(self.node_count(), joins);
        self.members = vec![Vec::new(); count];
        conductors.iter().enumerate().for_each(|(node, &conductor)| self.members[conductor].push(node));
        let conductors: Vec<u32> = conductors.into_iter().map(|conductor| conductor as u32).collect();
        let mut numbers = conductors.iter().copied();
        for object in self.plots[..self.sheets.len()].iter_mut().flat_map(|plot| &mut plot.objects) {
            object.conductor = numbers.next();
        }
        self.drills
            .iter_mut()
            .for_each(|drill| drill.conductor = numbers.next().filter(|_| drill.hole.kind.is_plated()));
        self.conductors = conductors;
    }

    pub fn copper(&self) -> &[Plot] {
        &self.plots[..self.sheets.len()]
    }

    /// The number in the stack of one of [`Artwork::copper`].
    pub fn number(&self, layer: usize) -> u16 {
        self.plots[layer].function.copper_number().unwrap_or(0)
    }

    pub fn layer(&self, number: u16) -> Option<usize> {
        self.copper().iter().position(|plot| plot.function == Function::Copper(number))
    }

    pub fn conductor(&self, node: Node) -> usize {
        self.conductors[node] as usize
    }

    pub fn node(&self, layer: usize, number: usize) -> Node {
        self.firsts[layer] + number
    }

    pub fn node_count(&self) -> usize {
        self.drill_node(self.drills.len())
    }

    pub fn drill(&self, node: Node) -> Option<&Drill> {
        self.drills.get(node.checked_sub(self.drill_node(0))?)
    }

    pub fn drill_node(&self, drill: usize) -> Node {
        self.firsts[self.sheets.len()] + drill
    }

    /// The layer of a node and its number there; `None` for a drill.
    pub fn place(&self, node: Node) -> Option<(usize, usize)> {
        let layer = self.firsts.partition_point(|&first| first <= node) - 1;
        (layer < self.sheets.len()).then(|| (layer, node - self.firsts[layer]))
    }

    pub fn object(&self, node: Node) -> Option<&Object> {
        self.place(node).map(|(layer, number)| &self.plots[layer].objects[number])
    }

    pub fn label(&self, node: Node) -> &Label {
        self.object(node).map_or_else(|| &self.drills[node - self.drill_node(0)].label, |object| &object.label)
    }

    /// The objects of a layer that cover a point, or come within reach of it.
    pub fn at(&self, layer: usize, point: Point, reach: Nm) -> impl Iterator<Item = (usize, &Object, Gap)> {
        let found = self.sheets[layer].around(&Body::point(point), reach as f64, |_| true);
        found.into_iter().map(move |(number, gap)| (number, &self.plots[layer].objects[number], gap))
    }

    /// The copper that a terminal of a netlist stands for.
    pub fn locate(&self, terminal: &Terminal) -> Option<Node> {
        let on_layer = |layer: usize| self.pad(layer, terminal).map(|number| self.firsts[layer] + number);
        let wall = terminal.drilled.then(|| self.wall(terminal)).flatten();
        wall.or_else(|| match terminal.layer {
            Some(number) => on_layer(self.layer(number)?),
            None => (0..self.sheets.len()).find_map(on_layer),
        })
    }

    fn wall(&self, terminal: &Terminal) -> Option<Node> {
        let is_plated = |number: usize| self.drills[number].hole.kind.is_plated();
        let found = self.holes.around(&Body::point(terminal.at), 0.0, is_plated);
        // Blind and buried vias may stand on each other.
        let fit = |&(number, _): &(usize, Gap)| {
            let (hole, layer) = (&self.drills[number].hole, terminal.layer.unwrap_or(1));
            (!hole.reaches(layer), hole.center().distance(terminal.at) as Nm / ROUNDING)
        };
        found.into_iter().min_by_key(fit).map(|(number, _)| self.drill_node(number))
    }

    /// A pad need not cover its own position: it may be a ring, or lie to one side.
    fn pad(&self, layer: usize, terminal: &Terminal) -> Option<usize> {
        let is_own = |object: &Object| {
            let (part, pin) = object.label.pin.as_ref()?;
            // Netlists cut names short.
            Some(part.starts_with(&*terminal.part) && pin.starts_with(&*terminal.pin))
        };
        let covering = self
            .at(layer, terminal.at, 0)
            .min_by_key(|(_, object, _)| (is_own(object) != Some(true), !object.is_pad()));
        if let Some((number, ..)) = covering.filter(|(_, object, _)| object.is_pad() && is_own(object) != Some(false)) {
            return Some(number);
        }
        let beside =
            self.at(layer, terminal.at, terminal.reach + ROUNDING).filter(|(_, object, _)| match is_own(object) {
                Some(own) => own && object.is_pad() && !terminal.via,
                None => covering.is_none() && (object.label.net.is_none() || (terminal.bored && object.is_pad())),
            });
        beside.min_by(|a, b| a.2.distance.total_cmp(&b.2.distance)).or(covering).map(|found| found.0)
    }
}

impl Plot {
    /// Its objects, prepared for measuring.
    pub fn sheet(&self) -> Result<Sheet> {
        let figures = || self.objects.iter().map(|object| &object.figure);
        let sheet = Sheet::new(figures());
        refuse_heaps(&sheet, figures().map(|figure| (self.file.as_str(), figure)))?;
        Ok(sheet)
    }
}

/// Takes out of a layer what its unplated holes take, which may cut a track.
fn drilled(plot: &mut Plot, drills: &[Drill], holes: &Sheet) -> Result<Prepared> {
    let numbered = std::mem::take(&mut plot.objects).into_iter().enumerate();
    let whole: Vec<usize>;
    (whole, plot.objects) = numbered.flat_map(|(origin, object)| pieces(object).map(move |own| (origin, own))).unzip();
    let (sheet, layer) = (plot.sheet()?, plot.function.copper_number().unwrap_or(0));
    let mut cutters: BTreeMap<usize, Vec<Figure>> = BTreeMap::new();
    for (number, Drill { hole, .. }) in drills.iter().enumerate().filter(|(_, drill)| removes(&drill.hole, layer)) {
        // A little wider, so that a pad of the hole's own size leaves no crumbs.
        let cutter = Figure::Stroke { path: hole.path.clone(), width: hole.diameter + 4 * UM };
        let met = sheet.around(holes.body(number), 0.0, |_| true).into_iter().filter(|met| met.1.distance < -TOUCH);
        met.for_each(|(object, _)| cutters.entry(object).or_default().push(cutter.clone()));
    }
    if cutters.is_empty() {
        return Ok((sheet, whole));
    }
    let mut origins = Vec::with_capacity(whole.len());
    for (number, object) in std::mem::take(&mut plot.objects).into_iter().enumerate() {
        let Some(cutters) = cutters.get(&number) else {
            plot.objects.push(object);
            origins.push(whole[number]);
            continue;
        };
        let washer = object.is_pad() && object.label.usage == Usage::Unstated;
        let label = if washer { Label { usage: Usage::Washer, ..object.label } } else { object.label };
        let left = combine([&object.figure], Operation::Difference, cutters);
        plot.objects.extend(left.into_iter().map(|region| Object::new(Figure::Fill(region), label.clone())));
        origins.resize(plot.objects.len(), whole[number]);
    }
    Ok((plot.sheet()?, origins))
}

/// A back-drill stops short of its last layer.
pub fn removes(hole: &Hole, layer: u16) -> bool {
    let spared =
        hole.kind == HoleKind::BackDrill && hole.span.is_some_and(|span| span.to == layer && span.from != layer);
    !hole.kind.is_plated() && hole.reaches(layer) && !spared
}

/// One object for each piece of a flash that falls apart.
fn pieces(object: Object) -> impl Iterator<Item = Object> {
    let mut split = Vec::new();
    if let Figure::Flash { shape, at } = &object.figure
        && let Shape::Custom(regions) = &**shape
        && regions.len() > 1
    {
        let piece = |region| Object::new(Figure::flash(Shape::Custom(vec![region]), *at), object.label.clone());
        split.extend(regions.iter().cloned().map(piece));
    }
    split.is_empty().then_some(object).into_iter().chain(split)
}
