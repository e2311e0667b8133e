//! Packages. A board holds each component's shapes in its own coordinates, so they are taken back to the library's.

use super::components::is_net_tie;
use super::file::graphics::Outlined;
use super::reader::Reader;
use crate::board::{Board, Component, Function, NetTie, Package, Pad, PadRole, Pin, Side, Table, Usage};
use crate::diagnostics::Result;
use crate::formats::common::body::{drawn_body, paths};
use crate::formats::common::packages::Namesakes;
use crate::geometry::{Angle, Bounds, Figure, Nm, Operation, Path, Point, Shape, Transform, UM, combine};

/// Turning back leaves this much of a difference between two copies of a footprint.
const ROUNDING: Nm = UM;

#[derive(Clone, Default)]
struct Footprint<'a> {
    pads: Vec<&'a Pad>,
    bodies: Vec<&'a Outlined>,
    drawing: Vec<Path>,
}

impl Reader<'_> {
    /// Also gives the components their heights, and the board its net ties.
    pub fn add_packages(&mut self) -> Result<()> {
        let (document, board) = (self.document, &self.draft.board);
        let mut footprints = vec![Footprint::default(); board.components.len()];
        for pad in board.pads.values().filter(|pad| pad.role != PadRole::Via) {
            pad.component.into_iter().for_each(|owner| footprints[owner.index()].pads.push(pad));
        }
        for body in &document.bodies {
            body.common.component.into_iter().for_each(|owner| footprints[owner.index()].bodies.push(body));
        }
        let assembly = board.layers.values().filter(|layer| matches!(layer.function, Function::Assembly(_)));
        for line in assembly.flat_map(|layer| layer.drawings()).filter(|line| line.usage == Usage::Plain) {
            line.owner.into_iter().for_each(|owner| footprints[owner.index()].drawing.extend(paths(&line.figure)));
        }
        let (mut made, mut ties) = (Vec::new(), Vec::new());
        for ((component, stated), footprint) in board.components.values().zip(&document.components).zip(&footprints) {
            let package = footprint.package(component, board);
            let height = footprint.height(component.side)?.unwrap_or(stated.length("HEIGHT")?);
            made.push((package, Some(height).filter(|&height| height > 0)));
            if is_net_tie(stated) {
                ties.extend(NetTie::of_pads(footprint.pads.iter().copied()));
            }
        }
        let board = &mut self.draft.board;
        board.packages = Table::default();
        let mut namesakes = Namesakes::default();
        for (component, (package, height)) in board.components.values_mut().zip(made) {
            component.package = namesakes.share(package, &mut board.packages, are_alike);
            component.height = height;
        }
        board.net_ties = ties;
        Ok(())
    }
}

impl Footprint<'_> {
    fn package(&self, component: &Component, board: &Board) -> Package {
        let back = component.at.inverse();
        let faces = [component.side, component.side.opposite()].map(|side| board.layer(&board.surface(side)));
        let pin = |pad: &&Pad| {
            let land = faces.into_iter().find_map(|face| board.land(pad, face?))?;
            let through_hole = pad.role == PadRole::ThroughHole;
            Some(Pin { name: pad.pin.clone(), land: tidied(land.transformed(&back)), through_hole })
        };
        let pins: Vec<Pin> = self.pads.iter().filter(|pad| pad.role != PadRole::Washer).filter_map(pin).collect();
        let drawing: Vec<Path> = self.drawing.iter().map(|path| path.transformed(&back)).collect();
        let outlines: Vec<Figure> =
            self.bodies_on(component.side).map(|body| Figure::Fill(body.region.transformed(&back))).collect();
        let mut body = combine(&outlines, Operation::Union, []);
        if body.is_empty() {
            body = drawn_body(&drawing, &pins).unwrap_or_default();
        }
        // Altium's own position file takes the middle of the pads' centres.
        let centers = Bounds::around(self.pads.iter().map(|pad| back.apply(pad.at.offset)));
        let pickup = (!centers.is_empty()).then(|| tidy(centers.center()));
        Package { body, drawing, pins, pickup, is_pickup_customary: true, ..board.packages[component.package].clone() }
    }

    /// A body may also hang on the other side of the board.
    fn bodies_on(&self, side: Side) -> impl Iterator<Item = &Outlined> {
        let other = if side == Side::Top { "1" } else { "0" };
        self.bodies.iter().copied().filter(move |body| !body.properties.is("BODYPROJECTION", other))
    }

    fn height(&self, side: Side) -> Result<Option<Nm>> {
        let heights = self.bodies_on(side).map(|body| body.properties.length("OVERALLHEIGHT"));
        Ok(heights.collect::<Result<Vec<Nm>>>()?.into_iter().filter(|&height| height > 0).max())
    }
}

fn tidy(point: Point) -> Point {
    const STEP: Nm = 50;
    let nearest = |length: Nm| (length + STEP / 2).div_euclid(STEP) * STEP;
    Point::new(nearest(point.x), nearest(point.y))
}

/// Of the turns that leave a standard shape as it is, the least.
fn tidied(land: Figure) -> Figure {
    match land {
        Figure::Flash { shape, at } if matches!(*shape, Shape::Rounded { .. }) => {
            let angle = if shape.diameter().is_some() { Angle::ZERO } else { at.angle().min(at.angle() + Angle::HALF) };
            Figure::Flash { shape, at: Transform::new(tidy(at.offset), angle, false) }
        }
        land => land,
    }
}

fn are_alike(one: &Package, other: &Package) -> bool {
    let is_near = |a: Bounds, b: Bounds| a == b || a.matches(b, ROUNDING);
    let is_same_pin = |(a, b): (&Pin, &Pin)| {
        (&a.name, a.through_hole) == (&b.name, b.through_hole) && is_near(a.land.bounds(), b.land.bounds())
    };
    let pickup = |package: &Package| Bounds::around(package.pickup);
    one.pins.len() == other.pins.len()
        && is_near(one.bounds(), other.bounds())
        && is_near(pickup(one), pickup(other))
        && one.pins.iter().zip(&other.pins).all(is_same_pin)
}
