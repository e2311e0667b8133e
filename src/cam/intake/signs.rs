//! What a layer draws at the plated holes. That tells copper from a drawing, and a negative plane from a positive one.

use super::Layer;
use crate::board::Hole;
use crate::cam::CONCENTRIC;
use crate::geometry::{Bounds, Figure, Index, MM, Nm, Polarity, UM};

/// A fill that reaches further beyond a hole is a pour.
const WIDEST_RING: Nm = 3 * MM;
/// Thinner lines are those of a drawing.
const THINNEST_TRACK: Nm = 50 * UM;

#[derive(Clone, Copy, Default)]
pub struct Sign {
    /// The width of the flash or fill that is centred on the hole and wider than it.
    pub ring: Option<Nm>,
    /// A track, a spoke or a painted plane covers its middle.
    pub wired: bool,
    pub poured: bool,
    /// A flash is centred on it, and leaves its middle free: a thermal relief.
    pub relieved: bool,
}

/// One for each hole.
pub struct Signs(pub Vec<Sign>);

impl Signs {
    pub fn of(layer: &Layer<'_>, holes: &[Hole]) -> Self {
        let index = Index::of(holes.iter().map(|hole| Bounds::at(hole.center())));
        let mut signs = vec![Sign::default(); holes.len()];
        for object in layer.image.objects.iter().filter(|object| object.polarity == Polarity::Dark) {
            let (figure, bounds) = (&object.figure, object.figure.bounds());
            // A relief falls into pieces, none of which is around the hole.
            let window =
                if let Figure::Flash { at, .. } = figure { bounds.union(Bounds::at(at.offset)) } else { bounds };
            for number in index.find(window.grown(CONCENTRIC as Nm)) {
                let (hole, sign) = (&holes[number], &mut signs[number]);
                let (at, width) = (hole.center(), bounds.width().min(bounds.height()));
                let is_pour = bounds.width().max(bounds.height()) > hole.diameter + 2 * WIDEST_RING;
                match figure {
                    Figure::Flash { at: flash, .. }
                        if flash.offset.distance(at) <= CONCENTRIC && figure.depth(at) < 0.0 =>
                    {
                        sign.relieved = true;
                    }
                    Figure::Fill(region) if is_pour => sign.poured = sign.poured || region.contains(at),
                    Figure::Stroke { path, width }
                        if path.bounds().width().max(path.bounds().height()) > hole.diameter =>
                    {
                        sign.wired |= *width >= THINNEST_TRACK && figure.depth(at) > 0.0;
                    }
                    _ if bounds.center().distance(at) <= CONCENTRIC && width > hole.diameter => {
                        sign.ring = sign.ring.max(Some(width));
                    }
                    _ => {}
                }
            }
        }
        Self(signs)
    }

    /// Of the holes, from 0 to 1.
    pub fn share(&self, has: impl Fn(&Sign) -> bool) -> f64 {
        self.0.iter().filter(|sign| has(sign)).count() as f64 / self.0.len().max(1) as f64
    }

    pub fn ringed(&self) -> f64 {
        self.share(|sign| sign.ring.is_some())
    }

    /// Read as a positive, the layer joins holes to something.
    pub fn conducts(&self) -> bool {
        self.share(|sign| sign.wired || sign.poured) >= 0.1
    }

    /// It joins nothing as a positive, and has reliefs, or antipads that are wider than the lands of `outer`.
    pub fn is_negative(&self, outer: &Self) -> bool {
        let pairs: Vec<(Nm, Nm)> =
            self.0.iter().zip(&outer.0).filter_map(|(own, land)| own.ring.zip(land.ring)).collect();
        let wider = pairs.iter().filter(|(own, land)| *own > land + 50 * UM).count();
        // A plane joins some holes, so not all have an antipad.
        let has_antipads = 2 * wider > pairs.len() && self.0.iter().any(|sign| sign.ring.is_none());
        !self.conducts() && (self.0.iter().any(|sign| sign.relieved && sign.ring.is_none()) || has_antipads)
    }
}
