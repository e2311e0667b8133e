//! A pad of a part.

use crate::board::{Hole, NetId, PadId, PadProperty, Pin, Side};
use crate::geometry::{Bounds, Figure, Index, Nm, Point, Shape, Transform, UM};

/// A smaller hole among surface pads is a thermal via.
const LEAST_LEAD_HOLE: Nm = 450 * UM;

/// A pad's copper, on its part's side if it has any there.
pub struct Land<'a> {
    /// `None` for a pin of the package, which no plot shows.
    pub pad: Option<PadId>,
    pub pin: &'a str,
    /// Lands that share this number are joined inside the part.
    pub jumper: Option<u32>,
    pub figure: Figure,
    pub middle: Point,
    pub side: Side,
    pub net: Option<NetId>,
    pub property: Option<PadProperty>,
    pub is_test_point: bool,
    pub is_through: bool,
    pub hole: Option<&'a Hole>,
    /// On either side.
    pub is_exposed: bool,
    pub is_pasted: bool,
}

impl<'a> Land<'a> {
    pub(super) fn of_pin(pin: &'a Pin, at: &Transform, side: Side) -> Self {
        let figure = pin.land.transformed(at);
        Self {
            pad: None,
            pin: &pin.name,
            jumper: None,
            middle: figure.inner_point(),
            figure,
            side,
            net: None,
            property: None,
            is_test_point: false,
            is_through: pin.through_hole,
            hole: None,
            is_exposed: true,
            is_pasted: false,
        }
    }

    pub fn is_lead(&self) -> bool {
        self.is_through && self.property != Some(PadProperty::Castellated)
    }

    /// A rectangle, with or without round corners, or a circle.
    pub fn is_plain(&self) -> bool {
        matches!(&self.figure, Figure::Flash { shape, .. } if matches!(**shape, Shape::Rounded { .. }))
    }

    pub fn is_via(&self) -> bool {
        self.hole.is_some_and(|hole| hole.diameter < LEAST_LEAD_HOLE && !hole.is_slot())
    }
}

/// The least distance between the surface pads of two pins of a part, if that is at most `reach`.
pub fn finest_pitch<'a>(lands: impl IntoIterator<Item = &'a Land<'a>>, reach: Nm) -> Option<Nm> {
    let lands: Vec<&Land<'_>> = lands.into_iter().filter(|land| !land.is_through && !land.pin.is_empty()).collect();
    let index = Index::of(lands.iter().map(|land| Bounds::at(land.middle)));
    let nearest = |land: &&Land<'_>| {
        let near = index.find(Bounds::at(land.middle).grown(reach)).map(|number| lands[number]);
        // Two pins may share one land, as on a USB-C receptacle.
        let is_apart = |other: &&Land<'_>| other.pin != land.pin && land.figure.depth(other.middle) < 0.0;
        let apart = near.filter(|other| other.side == land.side).filter(is_apart);
        // To the micrometre, so that a turned part has the same pitch.
        apart.map(|other| (other.middle.distance(land.middle) / UM as f64).round() as Nm * UM).min()
    };
    lands.iter().filter_map(nearest).min().filter(|&pitch| pitch <= reach)
}
