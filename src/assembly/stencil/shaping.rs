//! Shrinks openings, and divides large ones into panes.

use crate::geometry::{Area, Bounds, Figure, Fit, Nm, Point, Shape, SharedShape, Transform, UM, round};

/// A pane that a pad's outline cuts down to less than this share would hold no paste.
const LEAST_PANE: f64 = 0.1;
/// Along each side of an opening.
const MAX_PANES: Nm = 50;
/// Narrower than this, nothing is left to cut.
const LEAST_WIDTH: Nm = 10 * UM;

/// Any figure as a shape about a point of its own, in the pad's direction if it has one.
fn as_flash(figure: &Figure) -> (SharedShape, Transform) {
    if let Figure::Flash { shape, at } = figure {
        return (shape.clone(), *at);
    }
    let at = Transform::moving(figure.bounds().center());
    let area = Area::union_of(figure.transformed(&at.inverse()).rings(0, Fit::FINE));
    (Shape::Custom(area.into_regions()).into(), at)
}

/// The short side of the box around a figure.
pub fn width(figure: &Figure) -> Nm {
    let bounds = if let Figure::Flash { shape, .. } = figure { shape.bounds() } else { figure.bounds() };
    bounds.width().min(bounds.height())
}

/// Scaled about its middle, then with its walls moved in; nothing if that consumes it.
pub fn shrunk(figure: &Figure, factor: f64, inset: Nm) -> Option<Figure> {
    if factor == 1.0 && inset == 0 {
        return Some(figure.clone());
    }
    let (shape, at) = as_flash(figure);
    let middle = shape.bounds().center();
    let at = Transform::moving(middle - middle.scaled(factor)).then(&at);
    let shape = shape.scaled(factor).grown(-inset);
    (!shape.is_empty()).then(|| Figure::flash(shape, at)).filter(|figure| width(figure) >= LEAST_WIDTH)
}

/// A grid of equal panes, at most `pitch` apart, that leave the share `coverage` of a rectangle open.
pub fn panes(figure: &Figure, pitch: Nm, coverage: f64) -> Vec<Figure> {
    let (shape, at) = as_flash(figure);
    let bounds = shape.bounds();
    let count = |length: Nm| ((length + pitch - 1) / pitch).clamp(2, MAX_PANES);
    let (columns, rows) = (count(bounds.width()), count(bounds.height()));
    let size = Point::new(bounds.width() / columns, bounds.height() / rows).scaled(coverage.sqrt());
    let pane: SharedShape = Shape::rectangle(size.x, size.y).into();
    let outline = Area::union_of(figure.transformed(&at.inverse()).rings(0, Fit::FINE));
    let mut panes = Vec::new();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let share = |length: Nm, index: Nm, count: Nm| round(length as f64 * (index as f64 + 0.5) / count as f64);
        let middle = bounds.min + Point::new(share(bounds.width(), column, columns), share(bounds.height(), row, rows));
        let window = Bounds { min: pane.bounds().min + middle, max: pane.bounds().max + middle };
        let (open, whole) =
            (outline.within([window.corners().to_vec()]), window.width() as f64 * window.height() as f64);
        if open.area() > whole * 0.9999 {
            panes.push(Figure::Flash { shape: pane.clone(), at: Transform::moving(middle).then(&at) });
        } else {
            let pieces = open.into_regions().into_iter().filter(|piece| piece.area() > whole * LEAST_PANE);
            panes.extend(pieces.map(|piece| Figure::Fill(piece.transformed(&at))));
        }
    }
    if panes.is_empty() { vec![figure.clone()] } else { panes }
}
