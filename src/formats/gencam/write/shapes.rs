//! Figures as primitives, polygons and polylines.

use std::borrow::Borrow;

use super::library::Library;
use super::text::{Text, Xform, Xy};
use crate::geometry::{Edge, Figure, Mm, Nm, Path, Region, Shape};

/// A path that is one point becomes a line of no length, which a round pen draws as a dot.
pub fn edges(path: &Path, depth: usize, text: &mut Text) {
    if path.is_point() {
        text.put(depth, format_args!("LINE: {0}, {0}", Xy(path.start())));
    }
    for edge in path.edges() {
        match edge {
            Edge::Line(start, end) => text.put(depth, format_args!("LINE: {}, {}", Xy(start), Xy(end))),
            Edge::Arc(arc) => {
                // Whether equal ends make a circle is left open by the standard.
                let arcs = if arc.start == arc.end { arc.halves().collect() } else { vec![arc] };
                for arc in arcs {
                    let (start, end, center) = (Xy(arc.start), Xy(arc.end), Xy(arc.center));
                    let direction = if arc.clockwise { ", CLKW" } else { "" };
                    text.put(depth, format_args!("CIRCARC: {start}, {end}, {center}{direction}"));
                }
            }
        }
    }
}

/// A `POLYGON` or `POLYLINE` statement, given whole, and its edges.
pub fn path(statement: &str, path: &Path, depth: usize, text: &mut Text) {
    text.put(depth, statement);
    edges(path, depth + 1, text);
}

/// The outline of a region, which is filled, and its holes, which are not.
pub fn rings(region: &Region) -> impl Iterator<Item = (&Path, bool)> {
    region.paths().enumerate().map(|(index, path)| (path, index == 0)).filter(|(path, _)| !path.is_point())
}

impl Library {
    /// Defines a rounded rectangle as the primitive that it is. Returns keyword and name.
    pub fn rounded(&mut self, width: Nm, height: Nm, radius: Nm) -> (&'static str, String) {
        let (across, high) = (Mm(width), Mm(height));
        let (keyword, parameters) = match radius == width.min(height) / 2 {
            true if width == height => ("CIRCLE", across.to_string()),
            // An OVAL lies on its side.
            true if width > height => ("OVAL", format!("{across}, {high}")),
            _ if radius == 0 => ("RECTCENTER", format!("{across}, {high}")),
            _ => ("RECTROUND", format!("{across}, {high}, {}", Mm(radius))),
        };
        let name = format!("{}-{}", keyword.to_lowercase(), parameters.replace(", ", "x"));
        (keyword, self.primitive(keyword, &name, &parameters))
    }

    pub fn polygon(&mut self, path: &Path) -> String {
        let mut members = Text::default();
        edges(path, 3, &mut members);
        self.by_content("PRIMITIVES", "POLYGON", "", &members)
    }

    /// Puts a figure as members of an artwork.
    pub fn figure(&mut self, figure: &Figure, text: &mut Text) {
        match figure {
            Figure::Stroke { path: line, width } => path(&format!("POLYLINE: {}", self.line(*width)), line, 3, text),
            Figure::Flash { shape, at } if matches!(**shape, Shape::Rounded { .. }) => {
                if let Shape::Rounded { width, height, radius } = **shape {
                    let (keyword, name) = self.rounded(width, height, radius);
                    text.put(3, format_args!("{keyword}: {name}, , {}, , {}", self.paint(true), Xform(*at)));
                }
            }
            figure => {
                for (ring, filled) in figure.regions().iter().flat_map(rings) {
                    path(&format!("POLYGON: , {}", self.paint(filled)), ring, 3, text);
                }
            }
        }
    }

    /// Defines an `ARTWORK` or a `LOGO` of some figures.
    pub fn artwork(&mut self, keyword: &str, figures: impl IntoIterator<Item: Borrow<Figure>>) -> String {
        let mut members = Text::default();
        figures.into_iter().for_each(|figure| self.figure(figure.borrow(), &mut members));
        self.by_content("ARTWORKS", keyword, "", &members)
    }
}
