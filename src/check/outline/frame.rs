//! A loop around the board, which turns the board into a cut-out.

use crate::board::PROFILE_LAYER;
use crate::cam::Object;
use crate::cam::artwork::Artwork;
use crate::cam::material::Material;
use crate::cam::profile::Profile;
use crate::diagnostics::Diagnostic;
use crate::geometry::{Fit, Locator, Point};

/// There is one if over three quarters of the pads lie in cut-outs.
pub fn finding(artwork: &Artwork, profile: &Profile, material: &Material) -> Option<Diagnostic> {
    let holed = profile.regions.iter().filter(|region| !region.holes().is_empty());
    let frame = holed.max_by_key(|region| region.bounds().width() + region.bounds().height())?;
    let pads = artwork.copper().iter().flat_map(|plot| &plot.objects).filter(|object| object.is_pad());
    // Where the loops touch, the material has no cut-out.
    let framed = Locator::of_rings([(0, &frame.outer().ring(Fit::FINE))]);
    let is_lost = |pad: &Point| !material.holds(*pad) && framed.piece_at(*pad).is_some();
    let lost = pads.clone().map(Object::middle).filter(is_lost).count();
    if 4 * lost <= 3 * pads.count() {
        return None;
    }
    let message = "the board has become a cut-out: a frame or a second outline is drawn around it";
    Some(Diagnostic::error("stray-profile", message).on_layer(PROFILE_LAYER).located(frame.outer().start()))
}
