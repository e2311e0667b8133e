//! The conductors of a set: what its copper and plated holes join, once the board has been cut out.

use rayon::prelude::*;

use crate::cam::artwork::{Artwork, Node};
use crate::cam::fileset::FileSet;
use crate::cam::material::Material;
use crate::cam::netlist::Netlist;
use crate::cam::{Object, Plot};
use crate::diagnostics::Result;
use crate::geometry::Figure;

/// An object by its plot and its number there, or a drill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thing {
    Object(usize, usize),
    Drill(usize),
}

pub struct Traced {
    pub artwork: Artwork,
    material: Option<Material>,
    /// For each copper plot and each of its objects. `None` for what is drilled away.
    conductors: Vec<Vec<Option<usize>>>,
    /// For each of the netlist's terminals, what it stands on.
    pub terminals: Vec<Option<Thing>>,
}

impl Traced {
    pub fn new(set: &FileSet, netlist: &Netlist) -> Result<Self> {
        let material = Material::new(&set.profile);
        let copper: Vec<&Plot> = set.plots.iter().filter(|plot| plot.function.is_copper()).collect();
        let (plots, origins): (Vec<Plot>, Vec<Vec<usize>>) =
            copper.par_iter().map(|plot| cut_out(plot, material.as_ref())).unzip();
        let artwork = Artwork::new(plots, set.drills.clone())?;
        let thing = |node: Node| match artwork.place(node) {
            Some((layer, number)) => Thing::Object(layer, origins[layer][artwork.origins[layer][number]]),
            None => Thing::Drill(node - artwork.drill_node(0)),
        };
        let mut conductors: Vec<Vec<Option<usize>>> =
            copper.iter().map(|plot| vec![None; plot.objects.len()]).collect();
        // An object that falls into pieces goes with the one that hangs on most.
        for node in 0..artwork.drill_node(0) {
            if let Thing::Object(layer, number) = thing(node) {
                let (known, own) = (&mut conductors[layer][number], artwork.conductor(node));
                if known.is_none_or(|known| artwork.members[known].len() < artwork.members[own].len()) {
                    *known = Some(own);
                }
            }
        }
        let terminals = netlist.terminals.par_iter().map(|terminal| artwork.locate(terminal).map(thing)).collect();
        Ok(Self { artwork, material, conductors, terminals })
    }

    pub fn conductor(&self, thing: Thing) -> Option<usize> {
        match thing {
            Thing::Object(plot, number) => *self.conductors.get(plot)?.get(number)?,
            Thing::Drill(number) => self.artwork.drills[number].conductor.map(|conductor| conductor as usize),
        }
    }

    /// Whether a drill or the router leaves nothing of an object that lies within the board.
    pub fn is_cut_away(&self, plot: usize, number: usize, figure: &Figure) -> bool {
        let is_routed =
            |material: &Material| material.is_in_cut_out(figure.bounds().center()) && material.misses(figure);
        self.conductor(Thing::Object(plot, number)).is_none() || self.material.as_ref().is_some_and(is_routed)
    }

    pub fn count(&self) -> usize {
        self.artwork.members.len()
    }

    /// For an object that has been added to a plot, over copper of this conductor.
    pub fn add(&mut self, plot: usize, conductor: Option<usize>) {
        self.conductors[plot].push(conductor);
    }
}

/// The plot with its tracks and pours ending at the edge, and the origin of each object.
fn cut_out(plot: &Plot, material: Option<&Material>) -> (Plot, Vec<usize>) {
    let (mut objects, mut origins) = (Vec::with_capacity(plot.objects.len()), Vec::new());
    for (number, object) in plot.objects.iter().enumerate() {
        match material.filter(|_| !object.is_pad()).and_then(|material| material.cut_off(&object.figure)) {
            Some(left) => objects.extend(left.into_iter().map(|figure| Object::new(figure, object.label.clone()))),
            None => objects.push(object.clone()),
        }
        origins.resize(objects.len(), number);
    }
    (Plot { file: plot.file.clone(), function: plot.function.clone(), objects }, origins)
}
