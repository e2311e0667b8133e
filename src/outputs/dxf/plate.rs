//! A plate of the test fixture, to be milled.

use super::Drawing;
use crate::fixture::PlateView;
use crate::geometry::{Mm, Region};

/// The layer `BOARD` shows where the board lies, and is not cut.
pub fn write_plate(view: &PlateView<'_>, board: &[Region]) -> String {
    let mut drawing = Drawing::default();
    drawing.contour("OUTLINE", &view.outline());
    board.iter().flat_map(Region::paths).for_each(|path| drawing.contour("BOARD", &path.transformed(&view.at)));
    view.holes().for_each(|bore| drawing.circle("HOLES", bore.at, bore.diameter));
    for (outline, depth) in view.pockets() {
        let layer = depth.map_or("CUTOUT".to_owned(), |depth| format!("POCKET_{:.2}MM", Mm(depth)).replace('.', "_"));
        drawing.contour(&layer, &outline);
    }
    drawing.finish(&format!("{}; millimetres; {} thick", view.description(), Mm(view.thickness())))
}
