//! Our stroke font in the place of Altium's own.

use std::collections::BTreeSet;

use crate::formats::common::cells::Cell;
use crate::geometry::font::Lettering;
use crate::geometry::{Bounds, Figure, Nm, Path, Point, Transform, round};

/// The default font is drawn on a grid, of which a capital is so many steps high.
const CAPITAL: Nm = 6;
const DEPTH: Nm = 2;
/// A glyph's width and its advance, in steps.
const USUAL: (Nm, Nm) = (4, 6);
const UNUSUAL: [(&str, (Nm, Nm)); 5] =
    [("1Iilt()[]", (2, 5)), (".:;!'|", (1, 5)), (",", (2, 6)), ("k", (3, 6)), ("%", (5, 7))];

/// A line in the default font, from the left end of its baseline.
pub fn gridded(line: &str, height: Nm, pen: Nm, missing: &mut BTreeSet<char>) -> Vec<Figure> {
    let (mut paths, mut steps) = (Vec::new(), 0);
    let length = |steps: Nm| steps * height / CAPITAL;
    for character in line.chars() {
        let (width, advance) = UNUSUAL.iter().find(|(own, _)| own.contains(character)).map_or(USUAL, |(_, size)| *size);
        let cell = Cell { origin: Point::new(length(steps), 0), width: length(width), height, depth: length(DEPTH) };
        paths.extend(cell.draw(character, missing));
        steps += advance;
    }
    stroked(paths, pen)
}

/// A line in our font's own proportions. Its first stroke is at the origin.
pub fn proportional(line: &str, size: Point, pen: Nm, missing: &mut BTreeSet<char>) -> Vec<Figure> {
    let lettering = Lettering::new(line, size.x, size.y);
    missing.extend(lettering.missing);
    let first: Bounds = Lettering::new(&line[..line.chars().next().map_or(0, char::len_utf8)], size.x, size.y)
        .paths
        .iter()
        .map(Path::bounds)
        .collect();
    let shift = Transform::moving(Point::new(if first.is_empty() { 0 } else { -first.min.x }, 0));
    stroked(lettering.paths.iter().map(|path| path.transformed(&shift)).collect(), pen)
}

fn stroked(paths: Vec<Path>, width: Nm) -> Vec<Figure> {
    paths.into_iter().map(|path| Figure::Stroke { path, width }).collect()
}

/// The strokes, made narrower where they would reach beyond `right`.
pub fn squeezed(figures: Vec<Figure>, right: Nm) -> Vec<Figure> {
    let paths =
        figures.iter().filter_map(|figure| if let Figure::Stroke { path, .. } = figure { Some(path) } else { None });
    let own: Bounds = paths.map(Path::bounds).collect();
    if own.is_empty() || right <= own.min.x || own.max.x <= right {
        return figures;
    }
    let (left, share) = (own.min.x, (right - own.min.x) as f64 / own.width() as f64);
    let narrowed = |point: &Point| Point::new(left + round((point.x - left) as f64 * share), point.y);
    let narrow = |figure| match figure {
        Figure::Stroke { path, width } => {
            Figure::Stroke { path: Path::polyline(path.points().iter().map(narrowed).collect()), width }
        }
        figure => figure,
    };
    figures.into_iter().map(narrow).collect()
}
