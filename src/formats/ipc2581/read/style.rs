//! Line and fill descriptions (sections 4.10 and 4.11), and the figures that they make of a path or an area.

use super::values::Unit;
use crate::board::builder::limits::Budget;
use crate::diagnostics::Result;
use crate::formats::common::pen::{self, End};
use crate::formats::common::xml::Element;
use crate::geometry::{Angle, Figure, Nm, Path, Region};

/// How a figure acts on those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Draw,
    /// Cuts into the feature that it lies in.
    Void,
    /// Cuts into everything on the layer.
    Erase,
}

#[derive(Clone)]
pub struct Mark {
    pub figure: Figure,
    pub ink: Ink,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub width: Nm,
    end: End,
    /// Drawn and blank lengths, in line widths; empty for a solid line.
    pattern: &'static [(Nm, Nm)],
    ink: Ink,
}

impl Line {
    pub fn solid(width: Nm) -> Self {
        Self { width, end: End::Round, pattern: &[], ink: Ink::Draw }
    }

    pub fn read(element: Element<'_>, unit: Unit) -> Result<Self> {
        let patterns: [(&str, &'static [(Nm, Nm)]); 6] = [
            ("SOLID", &[]),
            ("ERASE", &[]),
            ("DOTTED", &[(1, 2)]),
            ("DASHED", &[(3, 3)]),
            ("CENTER", &[(6, 2), (1, 2)]),
            ("PHANTOM", &[(6, 2), (1, 2), (1, 2)]),
        ];
        Ok(Self {
            width: unit.size(element, "lineWidth")?,
            end: element.choice("lineEnd", &[("ROUND", End::Round), ("SQUARE", End::Square), ("NONE", End::Flush)])?,
            pattern: element.choice("lineProperty", &patterns)?,
            ink: if element.is("lineProperty", "ERASE") { Ink::Erase } else { Ink::Draw },
        })
    }

    pub fn draw(&self, path: Path, element: Element<'_>, budget: &Budget, marks: &mut Vec<Mark>) -> Result<()> {
        if self.pattern.is_empty() || self.width == 0 {
            self.piece(path, marks);
            return Ok(());
        }
        // The pattern's lengths include the line's ends.
        let ends = if self.end == End::Flush { 0 } else { self.width };
        let pattern: Vec<(Nm, Nm)> =
            self.pattern.iter().map(|(drawn, blank)| (drawn * self.width - ends, blank * self.width + ends)).collect();
        let dashes = pen::dashed(&path, &pattern, budget).map_err(|excess| element.error(excess))?;
        dashes.into_iter().for_each(|dash| self.piece(dash, marks));
        Ok(())
    }

    fn piece(&self, path: Path, marks: &mut Vec<Mark>) {
        marks.extend(pen::stroke(path, self.width, self.end).into_iter().map(|figure| Mark { figure, ink: self.ink }));
    }
}

#[derive(Clone, Copy)]
pub enum Fill {
    Solid,
    Hollow,
    Void,
    /// The width of the lines, and the pitch and angle of one or two sets of them.
    Lines(Option<Nm>, [Option<(Option<Nm>, Angle)>; 2]),
}

impl Fill {
    pub fn read(element: Element<'_>, unit: Unit) -> Result<Self> {
        let width = unit.optional(element, "lineWidth")?;
        let first = Some((unit.optional(element, "pitch1")?, element.angle("angle1", 45.0)?));
        let second = Some((unit.optional(element, "pitch2")?, element.angle("angle2", 135.0)?));
        let fills = [
            ("HOLLOW", Self::Hollow),
            ("FILL", Self::Solid),
            ("VOID", Self::Void),
            ("HATCH", Self::Lines(width, [first, None])),
            ("MESH", Self::Lines(width, [first, second])),
        ];
        element.choice("fillProperty", &fills)
    }

    /// Fills an area, and draws its edge if there is a line to draw it with.
    pub fn draw(
        self,
        area: Figure,
        line: Option<Line>,
        element: Element<'_>,
        budget: &Budget,
        marks: &mut Vec<Mark>,
    ) -> Result<()> {
        let line = match self {
            Self::Hollow => Some(line.unwrap_or(Line::solid(0))),
            _ => line.filter(|line| line.width > 0),
        };
        let edges = if line.is_some() { area.regions() } else { Vec::new() };
        match self {
            Self::Solid => marks.push(Mark { figure: area, ink: Ink::Draw }),
            Self::Void => marks.push(Mark { figure: area, ink: Ink::Void }),
            Self::Hollow => {}
            Self::Lines(width, sets) => {
                let width = width.or(line.map(|line| line.width)).filter(|&width| width > 0);
                let width = width.ok_or_else(|| element.error("is hatched, but no lineWidth is given"))?;
                let sets = sets.into_iter().flatten().map(|(pitch, angle)| (pitch.unwrap_or(4 * width), angle));
                let hatched = pen::hatched(&area, width, sets, budget).map_err(|excess| element.error(excess))?;
                marks.extend(hatched.into_iter().map(|figure| Mark { figure, ink: Ink::Draw }));
            }
        }
        let Some(line) = line else { return Ok(()) };
        edges.iter().flat_map(Region::paths).try_for_each(|path| line.draw(path.clone(), element, budget, marks))
    }
}
