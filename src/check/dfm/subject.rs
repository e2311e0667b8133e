//! What is measured, and what comes of it.

use std::sync::OnceLock;

use super::design::Design;
use super::edges::Edges;
use crate::board::Side;
use crate::cam::Object;
use crate::cam::artwork::Artwork;
use crate::cam::profile::Profile;
use crate::check::Levels;
use crate::check::outcome::{Conductor, Tightest};
use crate::check::rules::Exception;
use crate::check::surface::Surface;
use crate::diagnostics::{Diagnostic, Waiver};
use crate::geometry::Nm;

pub struct Subject<'a> {
    pub artwork: &'a Artwork,
    pub surfaces: &'a [Surface<'a>; 2],
    pub profile: &'a Profile,
    pub edges: &'a Edges,
    pub conductors: &'a [Conductor],
    pub has_nets: bool,
    pub copper_count: u16,
    pub thickness: Option<Nm>,
    pub levels: &'a Levels,
    pub design: Design<'a>,
    pub waivers: &'a [Waiver],
    /// By conductor: whether it has a pad. Only files without a netlist need it.
    pub padded: OnceLock<Vec<bool>>,
}

#[derive(Default)]
pub struct Measured {
    pub tightest: Vec<Tightest>,
    pub findings: Vec<Diagnostic>,
    /// The dearer options that the board needs: a name, and a cause.
    pub options: Vec<(String, String)>,
    pub exceptions: Vec<Exception>,
}

impl FromIterator<Measured> for Measured {
    fn from_iter<I: IntoIterator<Item = Measured>>(parts: I) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.tightest.extend(part.tightest);
            all.findings.extend(part.findings);
            all.options.extend(part.options);
            all.exceptions.extend(part.exceptions);
        }
        all
    }
}

impl<'a> Subject<'a> {
    pub fn nets(&self, conductor: Option<u32>) -> &'a [String] {
        conductor.map_or(&[], |conductor| &self.conductors[conductor as usize].nets)
    }

    /// Lettering and thieving carry no current, so their fine detail sets no price.
    pub fn is_live(&self, conductor: Option<u32>) -> bool {
        !self.has_nets || !self.nets(conductor).is_empty()
    }

    /// Whether a conductor is surely part of the circuit.
    pub fn is_wired(&self, conductor: Option<u32>) -> bool {
        if self.has_nets {
            return !self.nets(conductor).is_empty();
        }
        let has_pad =
            |nodes: &Vec<usize>| nodes.iter().any(|&node| self.artwork.object(node).is_some_and(Object::is_pad));
        let padded = self.padded.get_or_init(|| self.artwork.members.iter().map(has_pad).collect());
        conductor.is_some_and(|conductor| padded[conductor as usize])
    }

    /// Among the artwork's copper.
    pub fn outer_layer(&self, side: Side) -> Option<usize> {
        self.artwork.layer(if side == Side::Top { 1 } else { self.copper_count.max(2) })
    }
}
