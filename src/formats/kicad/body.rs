//! A footprint's package as its library draws it: pins, body and courtyard.

use super::context::Context;
use super::sexpr::Node;
use super::site::Site;
use crate::board::{Component, Drawing, Function, LayerId, PadRole, Pin, Side, Usage};
use crate::diagnostics::Result;
use crate::formats::common::body::{REACH, joined, paths};
use crate::geometry::{Angle, Figure, Path, Point, Region, Shape, Transform, nest};

/// `sites` are the footprint's pads, in their order.
pub fn pins(footprint: Node, sites: &[Site], component: &Component, context: &Context) -> Result<Vec<Pin>> {
    let unflip = Transform::new(Point::ORIGIN, Angle::HALF, true);
    let turn = Component::placement_angle(&component.at);
    let mut pins = Vec::with_capacity(sites.len());
    for (node, Site { pad, stack, .. }) in footprint.all("pad").zip(sites) {
        let faces = [component.side, component.side.opposite()].map(|side| context.layers.surface(side));
        let land = faces.into_iter().find_map(|face| stack.land(face));
        let Some(land) = land.filter(|_| pad.role != PadRole::Washer) else { continue };
        // From the file's own numbers, so that every copy of a package gets the same ones.
        let mut at = land.at.then(&Transform::new(node.need("at")?.point()?, pad.at.angle() - turn, false));
        if component.side == Side::Bottom {
            at = at.then(&unflip);
        }
        if land.shape.diameter().is_some() {
            at = Transform::moving(at.offset);
        } else if let Shape::Rounded { .. } = *land.shape {
            at = Transform::new(at.offset, at.angle().min(at.angle() + Angle::HALF), false);
        }
        let land = Figure::Flash { shape: land.shape.clone(), at };
        pins.push(Pin { name: pad.pin.clone(), land, through_hole: pad.role == PadRole::ThroughHole });
    }
    Ok(pins)
}

/// The lines of the part on the fabrication layer of its side, in the package's coordinates.
pub fn drawing(drawings: &[(LayerId, Drawing)], component: &Component, context: &Context) -> Vec<Path> {
    let to_package = component.at.inverse();
    let lines = drawings.iter().filter(|entry| is_line(entry, &Function::Assembly(component.side), context));
    lines.flat_map(|(_, line)| paths(&line.figure.transformed(&to_package))).collect()
}

/// Joins the courtyard's lines, among the drawings from `first` on, into filled regions. Returns those of the part's
/// own side, in the package's coordinates.
pub fn fill_courtyards(
    drawings: &mut Vec<(LayerId, Drawing)>,
    first: usize,
    component: &Component,
    context: &Context,
) -> Vec<Region> {
    let mut own = Vec::new();
    for side in Side::BOTH {
        let function = Function::Courtyard(side);
        let lines: Vec<_> = drawings.extract_if(first.., |entry| is_line(entry, &function, context)).collect();
        let Some((layer, model)) = lines.first() else { continue };
        let (closed, open) = joined(&lines.iter().flat_map(|(_, line)| paths(&line.figure)).collect::<Vec<Path>>());
        let regions = nest(closed);
        if side == component.side {
            own = regions.iter().map(|region| region.transformed(&component.at.inverse())).collect();
        }
        let open = open.into_iter().map(|path| Figure::Stroke { path, width: REACH });
        let figures = regions.into_iter().map(Figure::Fill).chain(open);
        drawings.extend(figures.map(|figure| (*layer, Drawing { owner: model.owner, ..Drawing::new(figure) })));
    }
    own
}

fn is_line((layer, drawing): &(LayerId, Drawing), function: &Function, context: &Context) -> bool {
    context.layers.function(*layer) == function && drawing.usage == Usage::Plain
}
