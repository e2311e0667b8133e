//! The outline, and whether the board's pads and holes lie within it.

mod beside;
mod frame;
mod parked;
mod pieces;

pub use parked::Parked;

use super::record::Record;
use crate::board::PROFILE_LAYER;
use crate::cam::artwork::Artwork;
use crate::cam::fileset::FileSet;
use crate::cam::material::Material;
use crate::cam::netlist::Netlist;
use crate::diagnostics::{Diagnostic, some_of};

/// `None` if the outline does not tell the board from the waste. A frame around the board is added to the findings.
pub fn material(artwork: &Artwork, set: &mut FileSet) -> Option<Material> {
    let material = Material::new(&set.profile)?;
    if let Some(frame) = frame::finding(artwork, &set.profile, &material) {
        set.findings.push(frame);
        return None;
    }
    Some(material)
}

pub fn findings(
    artwork: &Artwork,
    set: &FileSet,
    material: Option<&Material>,
    netlist: &Netlist,
    record: Option<&Record>,
) -> Vec<Diagnostic> {
    let profile = &set.profile;
    let mut findings = profile.findings();
    // Without copper there is no board to order.
    let has_copper = artwork.copper().iter().any(|plot| !plot.objects.is_empty());
    // A package's outline may be faulty in the design or have been lost, and each has its own finding.
    let is_explained = record.is_some_and(|record| {
        !has_copper || record.outline_fault.is_some() || record.layers.iter().any(|layer| layer == PROFILE_LAYER)
    });
    if findings.is_empty() && profile.regions.is_empty() && (profile.is_drawn || !is_explained) {
        let message = "there is no outline, so the fab cannot cut the board";
        // The intake has found no loop in these, but a person may.
        let elsewhere: Vec<&String> =
            if record.is_none() { set.unknown.iter().chain(&set.drawings).collect() } else { Vec::new() };
        findings.push(if !elsewhere.is_empty() {
            let message = format!("there is no outline file; the fab must find the outline in {}", some_of(elsewhere));
            Diagnostic::warning("no-profile", message)
        } else if has_copper {
            Diagnostic::error("no-profile", message)
        } else {
            Diagnostic::warning("no-profile", message)
        });
    }
    if let Some(material) = material.filter(|_| has_copper) {
        findings.extend(pieces::empty(artwork, profile));
        findings.extend(beside::findings(artwork, material, netlist, record.and_then(|record| record.parked.as_ref())));
    }
    findings
}
