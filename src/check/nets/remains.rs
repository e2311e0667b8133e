//! The copper that the router and the scoring blade leave.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::Comparison;
use crate::cam::artwork::{Artwork, Node};
use crate::cam::material::Material;
use crate::cam::{Object, Plot};
use crate::check::outline::Parked;
use crate::diagnostics::Result;
use crate::geometry::{Body, Bounds, Figure, Fit, Nm, Point, Region, Ring, UM};

/// The least that a score takes from a face.
const GROOVE: Nm = 50 * UM;
/// How much smaller a pad may become by being flattened.
const FLATTENING: Nm = 5 * UM;

/// Copper that crosses the edge loses its outer part. What lies wholly outside stays, and reaches the board no more.
pub struct Remains<'a> {
    drawn: &'a Artwork,
    artwork: Artwork,
    /// For each node, the drawn node that it is a piece of. They ascend.
    origins: Vec<Node>,
    /// The drawn nodes that are cut, and where.
    cuts: BTreeMap<Node, Point>,
}

struct Cut {
    at: Point,
    left: Vec<Region>,
}

impl<'a> Remains<'a> {
    /// `None` if they hang together just as they were drawn, which spares most boards a second extraction.
    pub fn new(drawn: &'a Artwork, material: Option<&Material>) -> Result<Option<Self>> {
        let Some(material) = material else { return Ok(None) };
        let layers = (0..drawn.sheets.len()).into_par_iter();
        let cuts: BTreeMap<Node, Cut> = layers.flat_map(|layer| cut(drawn, layer, material)).collect();
        let is_lost = |nodes: [Node; 2], at| nodes.iter().any(|node| cuts.contains_key(node)) && !material.holds(at);
        if cuts.values().all(|cut| cut.left.len() == 1) && !drawn.contacts.iter().any(|own| is_lost(own.nodes, own.at))
        {
            return Ok(None);
        }
        let (mut plots, mut origins) = (Vec::new(), Vec::new());
        for (layer, plot) in drawn.copper().iter().enumerate() {
            let mut objects = Vec::with_capacity(plot.objects.len());
            for (node, object) in (drawn.node(layer, 0)..).zip(&plot.objects) {
                let piece = |region: &Region| Object::new(Figure::Fill(region.clone()), object.label.clone());
                match cuts.get(&node) {
                    Some(cut) => objects.extend(cut.left.iter().map(piece)),
                    None => objects.push(object.clone()),
                }
                origins.extend(std::iter::repeat_n(node, cuts.get(&node).map_or(1, |cut| cut.left.len())));
            }
            plots.push(Plot { file: plot.file.clone(), function: plot.function.clone(), objects });
        }
        origins.extend(drawn.node_count() - drawn.drills.len()..drawn.node_count());
        let artwork = Artwork::already_drilled(plots, drawn.drills.clone())?;
        Ok(Some(Self { drawn, artwork, origins, cuts: cuts.into_iter().map(|(node, cut)| (node, cut.at)).collect() }))
    }

    /// The same terminals, each on the nearest piece of its object. A parked pad that is cut off is left out.
    pub(super) fn compare(&'a self, drawn: &Comparison<'a>, parked: Option<&Parked>) -> Comparison<'a> {
        let parked = parked.map(Parked::index);
        let cut: BTreeSet<usize> = self.cuts.keys().map(|&node| self.drawn.conductor(node)).collect();
        let (mut nodes, mut gone) = (drawn.nodes.clone(), BTreeSet::new());
        for (number, (slot, terminal)) in nodes.iter_mut().zip(&drawn.netlist.terminals).enumerate() {
            let Some(node) = slot.take() else { continue };
            let is_parked = parked.as_ref().is_some_and(|index| index.find(Bounds::at(terminal.at)).next().is_some());
            if is_parked && cut.contains(&self.drawn.conductor(node)) {
                gone.insert(number);
                continue;
            }
            let pieces =
                self.origins.partition_point(|&own| own < node)..self.origins.partition_point(|&own| own <= node);
            let depth = |&piece: &Node| self.artwork.object(piece).map_or(0.0, |own| own.figure.depth(terminal.at));
            *slot = pieces.max_by(|a, b| depth(a).total_cmp(&depth(b)));
        }
        Comparison { gone, remains: Some(self), ..Comparison::of_nodes(&self.artwork, drawn.netlist, nodes) }
    }

    /// Where the edge parts one group of conductors from another with which it was drawn as one.
    pub(super) fn cut_between(&self, main: &[usize], other: &[usize]) -> Option<(usize, Point)> {
        let members = |conductor: &usize| &self.artwork.members[*conductor];
        let as_drawn = |conductor: &usize| self.drawn.conductor(self.origins[members(conductor)[0]]);
        let parted = other.iter().filter(|own| main.iter().any(|conductor| as_drawn(conductor) == as_drawn(own)));
        let place = |node: Node| Some((self.drawn.place(node)?.0, *self.cuts.get(&node)?));
        let own = parted.clone().flat_map(members).find_map(|&node| place(self.origins[node]));
        // What lies outside is not cut itself.
        own.or_else(|| parted.flat_map(|own| &self.drawn.members[as_drawn(own)]).find_map(|&node| place(node)))
    }
}

fn cut(drawn: &Artwork, layer: usize, material: &Material) -> Vec<(Node, Cut)> {
    let (sheet, objects) = (&drawn.sheets[layer], &drawn.plots[layer].objects);
    let mut met: BTreeMap<usize, (Point, Vec<Ring>)> = BTreeMap::new();
    for (number, gap) in material.rims().flat_map(|rim| sheet.around(rim, 0.0, |_| true)) {
        met.entry(number).or_insert((gap.at, Vec::new()));
    }
    // A score cuts only the faces. A pour that runs on across it serves a board on either side.
    if layer == 0 || layer + 1 == drawn.sheets.len() {
        let is_track = |number: usize| matches!(objects[number].figure, Figure::Stroke { .. });
        for groove in material.scores.iter().map(|&score| Figure::Stroke { path: score.into(), width: GROOVE }) {
            for (number, gap) in sheet.near(&Body::new(&groove), 0.0, is_track) {
                met.entry(number).or_insert((gap.at, Vec::new())).1.extend(groove.rings(0, Fit::FINE));
            }
        }
    }
    let trim = |(number, (at, grooves)): (usize, (Point, Vec<Ring>))| {
        let (object, left) = (&objects[number], material.trimmed(&objects[number].figure, &grooves));
        let bounds = left.first()?.bounds().grown(FLATTENING);
        // An opening in a pad is plated or filled with solder, so that pad stays whole.
        let stays_whole = object.is_pad() && (left.len() > 1 || bounds.encloses(object.figure.bounds()));
        (!stays_whole).then(|| (drawn.node(layer, number), Cut { at, left }))
    };
    met.into_par_iter().filter_map(trim).collect()
}
