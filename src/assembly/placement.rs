//! Where each part goes.

use super::Pickup;
use super::supplier::takes_no_part;
use crate::board::{Board, Component, ComponentId, Mount, Package, Presence, Side};
use crate::geometry::{Angle, Bounds, MM, Nm, Point, Transform, UM};
use crate::text::natural_key;

/// Libraries round their outlines to a grid, so a middle that is this near an exact one means the same point.
const SAME_MIDDLE: Nm = 50 * UM;

/// How a footprint gets its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Surface,
    ThroughHole,
    Fiducial,
    /// Nothing is soldered to it.
    Other,
}

#[derive(Clone)]
pub struct Placement<'a> {
    pub reference: String,
    pub id: ComponentId,
    pub component: &'a Component,
    pub package: &'a Package,
    pub at: Transform,
    pub side: Side,
    pub kind: Kind,
    /// Where the nozzle lands, in the package's frame.
    pub pickup: Point,
    /// The settings or the corrections name that point.
    pub is_pickup_chosen: bool,
}

impl Placement<'_> {
    /// The footprint's origin.
    pub fn anchor(&self) -> Point {
        self.at.offset
    }

    /// The pickup point.
    pub fn center(&self) -> Point {
        self.at.apply(self.pickup)
    }

    pub fn angle(&self) -> Angle {
        Component::placement_angle(&self.at)
    }

    pub fn mount(&self) -> Mount {
        self.component.mount
    }

    /// Something stands there or, if it is not fitted, could. A machine need not place it.
    pub fn is_part(&self) -> bool {
        self.kind != Kind::Fiducial && (self.component.in_placement || self.component.when_fitted == Presence::Part)
    }

    /// It is in the BOM, and there is something to mount.
    pub fn is_bought(&self) -> bool {
        self.component.in_bom && !takes_no_part(self.component)
    }

    pub fn comes_from_feeder(&self) -> bool {
        self.kind == Kind::Surface && self.is_bought()
    }

    /// In the package's frame. A part of which the design shows nothing gets a box about its pickup point.
    pub fn body(&self) -> Bounds {
        Some(self.package.part_bounds())
            .filter(|body| !body.is_empty())
            .unwrap_or(Bounds::at(self.pickup).grown(MM / 2))
    }

    pub fn height(&self) -> Option<Nm> {
        self.component.height.or(self.package.height)
    }

    /// The same part on a copy of its board that `at` places.
    pub fn moved(&self, at: &Transform, reference: String) -> Self {
        Self { reference, at: self.at.then(at), side: self.side.flipped_if(at.is_mirrored()), ..*self }
    }
}

impl Pickup {
    /// In the package's frame.
    pub fn of(self, package: &Package) -> Point {
        match self {
            Self::Center => package.pickup.unwrap_or_else(|| body_center(package)),
            Self::Pads => middle(package.land_bounds()).unwrap_or(Point::ORIGIN),
            Self::Anchor => Point::ORIGIN,
        }
    }
}

fn middle(bounds: Bounds) -> Option<Point> {
    (!bounds.is_empty()).then(|| bounds.center())
}

/// A drawing may have marks outside the body, and a courtyard may keep room for a plug or an antenna. The one that
/// agrees with the anchor or the pads is believed; if neither does, the drawing.
fn body_center(package: &Package) -> Point {
    let pads = Pickup::Pads.of(package);
    let body = Some(package.bounds()).filter(|&bounds| package.could_be_body(bounds));
    let outlines = || package.drawn_bounds().into_iter().chain(body).map(Bounds::center);
    let exact = |point: Point| {
        [Point::ORIGIN, pads].into_iter().find(|&own| Bounds::at(own).grown(SAME_MIDDLE).contains(point))
    };
    outlines().find_map(exact).or_else(|| outlines().next()).unwrap_or(pads)
}

/// Every component, fitted or not, in the order of their references.
pub(super) fn footprints(board: &Board) -> Vec<Placement<'_>> {
    let centers: Vec<Point> = board.packages.values().map(|package| Pickup::Center.of(package)).collect();
    let place = |id: ComponentId| {
        let component = &board.components[id];
        let Component { at, side, .. } = *component;
        let package = &board.packages[component.package];
        let kind = match component.mount {
            _ if component.is_fiducial => Kind::Fiducial,
            Mount::Surface => Kind::Surface,
            Mount::ThroughHole => Kind::ThroughHole,
            Mount::Other => Kind::Other,
        };
        let (reference, pickup) = (component.reference.clone(), centers[component.package.index()]);
        Placement { reference, id, component, package, at, side, kind, pickup, is_pickup_chosen: false }
    };
    let mut footprints: Vec<Placement<'_>> = board.components.ids().map(place).collect();
    footprints.sort_by_cached_key(|placement| (natural_key(&placement.reference), placement.anchor()));
    footprints
}
