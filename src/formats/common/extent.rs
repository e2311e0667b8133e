//! In a rigid-flex board, a layer or a stack-up covers only part of the profile.

use crate::board::scores::RIM;
use crate::board::{Board, Drawing, Function, HAIRLINE, LayerId, Process};
use crate::geometry::font::Lettering;
use crate::geometry::{Area, Figure, MM, Operation, Point, Region, Transform, UM, combine};

/// A negative plane ends at its extent, and a coverlay or stiffener gets it drawn.
pub fn of_layer(board: &mut Board, id: LayerId, extent: &[Region]) {
    let layer = &mut board.layers[id];
    if layer.negative && !extent.is_empty() && !layer.items.is_empty() {
        let beyond = combine(&filled(&board.profile), Operation::Difference, &filled(extent));
        beyond.into_iter().for_each(|region| layer.draw(Drawing::new(Figure::Fill(region))));
    } else if let Function::Process { process: Process::Coverlay | Process::Stiffener | Process::Glue, .. } =
        layer.function
    {
        extent.iter().flat_map(outlined).for_each(|figure| layer.draw(Drawing::new(figure)));
    }
}

/// Laminate that ends short of the edge or has a window makes a step, a cavity or a flexible part.
pub fn of_dielectric(board: &mut Board, name: &str, extent: &[Region]) {
    if extent.is_empty() {
        return;
    }
    let bare = combine(&filled(&board.profile), Operation::Difference, &filled(extent));
    // Two statements of one outline leave slivers between them.
    if Area::of(bare.iter()).offset(-RIM, UM).is_empty() {
        return;
    }
    let plot = format!("{name}-extent");
    board.note("Partial layers", format!("{name} covers only what the plot {plot} outlines"));
    let layer = board.process_layer(&plot, Process::Other, None);
    extent.iter().flat_map(outlined).for_each(|figure| layer.draw(Drawing::new(figure)));
}

/// Outlines a zone on a plot of its own, with its name in the middle.
pub fn draw_labelled(board: &mut Board, plot: &str, name: &str, region: &Region) {
    let label = Lettering::new(name, MM, MM);
    let at = Transform::moving(region.bounds().center() - Point::new(label.advance / 2, 0));
    let layer = board.process_layer(plot, Process::Other, None);
    let letters = label.strokes(HAIRLINE).map(|stroke| stroke.transformed(&at));
    outlined(region).chain(letters).for_each(|figure| layer.draw(Drawing::new(figure)));
}

fn filled(regions: &[Region]) -> Vec<Figure> {
    regions.iter().flat_map(Region::cut).map(Figure::Fill).collect()
}

fn outlined(region: &Region) -> impl Iterator<Item = Figure> {
    region.paths().map(|path| Figure::Stroke { path: path.clone(), width: HAIRLINE })
}
