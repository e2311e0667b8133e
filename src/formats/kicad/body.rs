//! A footprint's package as its library draws it: pins, body and courtyard.

use super::context::Context;
use super::pads::Site;
use super::sexpr::Node;
use crate::board::{Component, Drawing, Function, LayerId, PadRole, Pin, Side, Usage};
use crate::diagnostics::Result;
use crate::geometry::{Angle, Bounds, Edge, Figure, Nm, Path, Point, Region, Shape, Transform, UM, chain, nest};

/// The gap that KiCad allows between the lines of a courtyard.
const REACH: Nm = 20 * UM;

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
        if let Shape::Rounded { .. } = *land.shape {
            at = Transform::new(at.offset, at.angle().min(at.angle() + Angle::HALF), false);
        }
        let land = Figure::Flash { shape: land.shape.clone(), at };
        pins.push(Pin { name: pad.pin.clone(), land, through_hole: pad.role == PadRole::ThroughHole });
    }
    Ok(pins)
}

/// The body, from the fabrication drawing or else the courtyard. Also fills the courtyards among the footprint's
/// drawings, which begin at `first`.
pub fn outline(
    drawings: &mut Vec<(LayerId, Drawing)>,
    first: usize,
    component: &Component,
    pins: &[Pin],
    context: &Context,
) -> Vec<Region> {
    let is_line = |(layer, drawing): &(LayerId, Drawing), function: &Function| {
        context.layers.function(*layer) == function && drawing.usage == Usage::Plain
    };
    let lines = drawings[first..].iter().filter(|entry| is_line(entry, &Function::Assembly(component.side)));
    let drawn: Vec<Edge> = lines.flat_map(|(_, drawing)| edges(&drawing.figure)).collect();
    let mut courtyard = Vec::new();
    for side in Side::BOTH {
        let lines: Vec<_> = drawings.extract_if(first.., |entry| is_line(entry, &Function::Courtyard(side))).collect();
        let Some((layer, model)) = lines.first() else { continue };
        let chained = chain(&lines.iter().flat_map(|(_, line)| edges(&line.figure)).collect::<Vec<_>>(), REACH);
        let regions = nest(chained.closed);
        let open = chained.open.into_iter().map(|path| Figure::Stroke { path, width: REACH });
        let figures = regions.iter().cloned().map(Figure::Fill).chain(open);
        drawings.extend(figures.map(|figure| (*layer, Drawing { owner: model.owner, ..Drawing::new(figure) })));
        if side == component.side {
            courtyard = regions;
        }
    }
    let to_package = component.at.inverse();
    let drawn: Vec<Edge> = drawn.into_iter().flat_map(|edge| Path::from(edge).transformed(&to_package).edges().next()).collect();
    drawn_body(&drawn, pins).unwrap_or_else(|| courtyard.iter().map(|region| region.transformed(&to_package)).collect())
}

fn edges(figure: &Figure) -> Vec<Edge> {
    match figure {
        Figure::Stroke { path, .. } => path.edges().collect(),
        figure => figure.regions().iter().flat_map(Region::paths).flat_map(Path::edges).collect(),
    }
}

/// Fabrication drawings also hold pin-1 marks, leads and symbols. Closed outlines count if they span most of the
/// drawing, and else the box around it does; a drawing far smaller than the pins' spread is only a mark.
fn drawn_body(edges: &[Edge], pins: &[Pin]) -> Option<Vec<Region>> {
    let size = |bounds: Bounds| if bounds.is_empty() { 0.0 } else { bounds.width() as f64 * bounds.height() as f64 };
    let all: Bounds = edges.iter().map(|edge| Path::from(*edge).bounds()).collect();
    if size(all) <= 0.1 * size(pins.iter().map(|pin| pin.land.bounds()).collect()) {
        return None;
    }
    let closed: Vec<Region> = nest(chain(edges, REACH).closed).iter().map(|region| Region::solid(region.outer().clone())).collect();
    let largest = closed.first().filter(|largest| size(largest.bounds()) >= 0.7 * size(all));
    Some(vec![largest.cloned().unwrap_or_else(|| Region::polygon(all.corners()))])
}
