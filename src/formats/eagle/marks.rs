//! Wires, circles, rectangles and polygons as figures.

use super::layers::{self, COPPER, DIMENSION, MILLING, Number};
use super::values::{Rotation, extend, point, position, size, size_or};
use crate::board::builder::limits::{Budget, Excess};
use crate::diagnostics::Result;
use crate::formats::common::pen::{self, End};
use crate::formats::common::xml::Element;
use crate::geometry::{Angle, Bounds, Figure, MIL, Nm, Operation, Path, Region, Shape, Transform, combine};

/// The remedy for what only Fusion's own files have.
pub const EXPORT: &str = "in Fusion, export the board as an \"EAGLE 9.x compatible\" .brd file";
/// Of a hatch, where a polygon states none.
pub const USUAL_SPACING: Nm = 50 * MIL;
/// The drawn and the blank length of a line's dashes.
const LONG_DASH: (Nm, Nm) = (100 * MIL, 50 * MIL);
const SHORT_DASH: (Nm, Nm) = (30 * MIL, 30 * MIL);

#[derive(Clone, Copy, PartialEq)]
pub enum Pour {
    Solid,
    Hatch,
    /// It is no copper, and other polygons stay out of it.
    Cutout,
}

/// A shape in the coordinates of its package, or of the board.
pub struct Mark {
    pub layer: Number,
    pub figures: Vec<Figure>,
    pub is_cutout: bool,
    /// A polygon's centre line.
    pub outline: Option<Region>,
}

impl Mark {
    /// `None` if the element is no shape.
    pub fn read(node: Element, budget: &Budget) -> Result<Option<Self>> {
        if !matches!(node.name(), "wire" | "circle" | "rectangle" | "polygon") {
            return Ok(None);
        }
        let mut mark = Self { layer: layers::number_of(node)?, figures: Vec::new(), is_cutout: false, outline: None };
        // A router follows the middle of a line.
        let is_routed = [DIMENSION, MILLING].contains(&mark.layer);
        mark.figures = match node.name() {
            "wire" if is_routed => vec![Figure::Stroke { path: wire_path(node)?, width: size(node, "width")? }],
            "wire" => wire(node, budget)?,
            "circle" => vec![circle(node)?],
            "rectangle" => rectangle(node)?,
            _ => {
                let Some(path) = polygon_path(node)? else { return Ok(None) };
                let (width, pour) = (size(node, "width")?, pour(node)?);
                // On the layers of the router and of restricts, a cut-out means the same as any other polygon.
                mark.is_cutout = pour == Pour::Cutout && !layers::SHAPING.contains(&mark.layer);
                if COPPER.contains(&mark.layer) {
                    mark.outline = Some(Region::solid(path.clone()));
                }
                match pour {
                    _ if is_routed => vec![Figure::Stroke { path, width }],
                    Pour::Hatch => hatched(path, width, size_or(node, "spacing", USUAL_SPACING)?, budget)
                        .map_err(|excess| node.error(excess))?,
                    Pour::Solid if !layers::shapes_joints(mark.layer) => stroked(path, width),
                    Pour::Solid | Pour::Cutout => covered(path, width).into_iter().map(Figure::Fill).collect(),
                }
            }
        };
        Ok(Some(mark))
    }
}

pub fn pour(polygon: Element) -> Result<Pour> {
    polygon.choice("pour", &[("solid", Pour::Solid), ("hatch", Pour::Hatch), ("cutout", Pour::Cutout)])
}

fn wire_path(node: Element) -> Result<Path> {
    let mut path = Path::new(point(node, ["x1", "y1"])?);
    extend(&mut path, point(node, ["x2", "y2"])?, node)?;
    Ok(path)
}

fn wire(node: Element, budget: &Budget) -> Result<Vec<Figure>> {
    let (path, width) = (wire_path(node)?, size(node, "width")?);
    let cap = node.choice("cap", &[("round", End::Round), ("flat", End::Flush)])?;
    let styles: [(&str, &[(Nm, Nm)]); 4] = [
        ("continuous", &[]),
        ("longdash", &[LONG_DASH]),
        ("shortdash", &[SHORT_DASH]),
        ("dashdot", &[LONG_DASH, (0, LONG_DASH.1)]),
    ];
    let pattern = node.choice("style", &styles)?;
    // Eagle plots copper whole, whatever its style.
    if pattern.is_empty() || COPPER.contains(&layers::number_of(node)?) {
        let end = if path.has_arcs() { cap } else { End::Round };
        return Ok(pen::stroke(path, width, end));
    }
    let dashes = pen::dashed(&path, pattern, budget).map_err(|excess| node.error(excess))?;
    Ok(dashes.into_iter().map(|path| Figure::Stroke { path, width }).collect())
}

fn circle(node: Element) -> Result<Figure> {
    let (center, radius, width) = (position(node)?, size(node, "radius")?, size(node, "width")?);
    if width == 0 || width >= 2 * radius {
        return Ok(Figure::flash(Shape::circle(2 * radius + width), Transform::moving(center)));
    }
    Ok(Figure::Stroke { path: Path::circle(center, radius), width })
}

fn rectangle(node: Element) -> Result<Vec<Figure>> {
    let bounds = Bounds::around([point(node, ["x1", "y1"])?, point(node, ["x2", "y2"])?]);
    if bounds.width() == 0 || bounds.height() == 0 {
        return Ok(Vec::new());
    }
    let turn = Transform::moving(-bounds.center()).then(&Rotation::of(node)?.at(bounds.center()));
    Ok(vec![Figure::Fill(Region::polygon(bounds.corners().map(|corner| turn.apply(corner))))])
}

/// Closed. `None` without a vertex.
pub fn polygon_path(node: Element) -> Result<Option<Path>> {
    if let Some(other) = node.children().find(|child| child.name() != "vertex") {
        return Err(other.error("is no vertex of a polygon").help(EXPORT));
    }
    let vertices: Vec<Element> = node.children().collect();
    let Some(&first) = vertices.first() else { return Ok(None) };
    let mut path = Path::new(position(first)?);
    for (&from, &to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
        extend(&mut path, position(to)?, from)?;
    }
    Ok(Some(path))
}

/// All that a pen covers whose middle stays within an outline.
pub fn covered(outline: Path, width: Nm) -> Vec<Region> {
    let mut figures = vec![Figure::Fill(Region::solid(outline.clone()))];
    if width > 0 {
        figures.push(Figure::Stroke { path: outline, width });
    }
    combine(&figures, Operation::Union, [])
}

/// The same as two figures, which is far quicker for a logo.
fn stroked(outline: Path, width: Nm) -> Vec<Figure> {
    let mut figures: Vec<Figure> = covered(outline.clone(), 0).into_iter().map(Figure::Fill).collect();
    if width > 0 {
        figures.push(Figure::Stroke { path: outline, width });
    }
    figures
}

fn hatched(outline: Path, width: Nm, spacing: Nm, budget: &Budget) -> Result<Vec<Figure>, Excess> {
    let area = Figure::Fill(Region::solid(outline.clone()));
    let mut figures = pen::hatched(&area, width, [Angle::ZERO, Angle::QUARTER].map(|angle| (spacing, angle)), budget)?;
    figures.push(Figure::Stroke { path: outline, width });
    Ok(figures)
}
