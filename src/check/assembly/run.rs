//! Judges each design of a panel once, where its first copy lies.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::copy::BoardCopy;
use super::face::Face;
use super::part::placed_parts;
use super::subject::Subject;
use super::{collisions, edge, fiducials, joints, leads, tombstones, vias};
use crate::board::Side;
use crate::cam::Plot;
use crate::cam::artwork::Artwork;
use crate::check::surface::Surface;
use crate::diagnostics::{Diagnostic, Result};

pub fn judge(copies: &[BoardCopy<'_>], surfaces: &[Surface<'_>; 2]) -> Result<Vec<Diagnostic>> {
    if copies.is_empty() {
        return Ok(Vec::new());
    }
    let faces = [Face::new(&surfaces[0])?, Face::new(&surfaces[1])?];
    let mut designs = BTreeMap::new();
    for &copy in copies {
        designs.entry(copy.id).or_insert(copy);
    }
    let checks: [fn(&Subject<'_>) -> Vec<Diagnostic>; 9] = [
        edge::off_or_near,
        collisions::coincident_pads,
        joints::covered_pads,
        joints::missing_paste,
        collisions::overlapping_bodies,
        vias::open_in_pads,
        tombstones::unbalanced_chips,
        fiducials::lacking,
        leads::misfits,
    ];
    let mut findings = Vec::new();
    for copy in designs.into_values() {
        let subject = Subject { copy, copies, faces: &faces, parts: placed_parts(copy, &faces) };
        if !subject.parts.is_empty() {
            let copies = copies.iter().filter(|other| other.id == copy.id).count();
            let found = checks.par_iter().flat_map_iter(|check| check(&subject));
            findings.par_extend(found.map(|finding| Diagnostic { copies, ..finding }));
        }
    }
    Ok(findings)
}

/// For a build without fab files. `plots` are the design's own outer copper, masks and paste, in that order.
pub fn judge_unplotted(copies: &[BoardCopy<'_>], plots: Vec<Plot>, copper_count: u16) -> Result<Vec<Diagnostic>> {
    let artwork = Artwork::new(plots, Vec::new())?;
    let [top, bottom] = Side::BOTH.map(|side| Surface::new(&artwork, side, copper_count));
    judge(copies, &[top?, bottom?])
}
