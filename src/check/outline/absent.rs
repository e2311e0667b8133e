//! Where a set without an outline file may show its outline all the same.

use crate::cam::artwork::Artwork;
use crate::cam::fileset::FileSet;
use crate::cam::profile::JOINT;
use crate::cam::{Object, Plot};
use crate::geometry::{Bounds, Edge, Figure, chain};

/// The layers that draw a line around all the pads, or else the files that were left out.
pub fn other_sources<'a>(artwork: &'a Artwork, set: &'a FileSet) -> Vec<&'a String> {
    let pads = artwork.copper().iter().flat_map(|plot| &plot.objects).filter(|object| object.is_pad());
    let pads = Bounds::around(pads.map(Object::middle));
    let surrounds_pads = |plot: &&Plot| {
        let mut edges: Vec<Edge> = Vec::new();
        for object in plot.objects.iter().filter(|object| object.label.net_name().is_none()) {
            if let Figure::Stroke { path, .. } = &object.figure {
                edges.extend(path.edges());
            }
        }
        !pads.is_empty() && chain(&edges, JOINT).closed.iter().any(|path| path.bounds().encloses(pads))
    };
    match artwork.plots.iter().find(surrounds_pads) {
        Some(plot) => vec![&plot.file],
        None => set.unknown.iter().chain(&set.drawings).collect(),
    }
}
