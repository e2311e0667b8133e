//! The pieces that a panel breaks into.

use crate::board::{Board, Function, HoleKind, Process};
use crate::geometry::{Area, Bounds, Figure, Fit, Index, MM, Nm, Path, Point, Polygon, Ring, UM};

/// Fine enough to leave a scored board its size.
const GROOVE: Nm = 2 * UM;
const LARGEST_BITE: Nm = MM;
/// From one mouse bite to the next, and from the last to the end of its tab.
const WIDEST_PITCH: Nm = 1_600 * UM;
const WIDEST_TAB: Nm = 6 * MM;
const TOLERANCE: Nm = 20 * UM;

/// Scores and rows of mouse bites part it, or else solid tabs do.
pub fn of(board: &Board) -> Vec<Polygon> {
    let material = Area::of(&board.profile);
    let (scored, bitten) = (scores(board), bites(board));
    if board.profile.len() == 1 && board.profile[0].holes().is_empty() && scored.is_empty() && bitten.is_empty() {
        return Vec::new();
    }
    let pieces = material.minus(scored.iter().chain(&bitten)).into_polygons();
    if pieces.len() > 1 {
        return pieces;
    }
    // What is left once the tabs have shrunk away, grown back as far as the board's corners.
    let cores = material.offset(-WIDEST_TAB / 2, TOLERANCE).into_polygons();
    if cores.len() < 2 {
        return Vec::new();
    }
    let regrown = |core: Polygon| {
        let around = Area::from_iter([core]).offset(WIDEST_TAB / 2, TOLERANCE).bounds().corners().to_vec();
        material.within([around]).into_polygons().into_iter().max_by(|a, b| a.area().total_cmp(&b.area()))
    };
    cores.into_iter().filter_map(regrown).collect()
}

fn groove(from: Point, to: Point, overrun: Nm) -> Vec<Ring> {
    let beyond = (to - from).resized(overrun as f64);
    Figure::Stroke { path: Path::line(from - beyond, to + beyond), width: GROOVE }.rings(0, Fit::FINE)
}

fn scores(board: &Board) -> Vec<Ring> {
    let layers = board
        .layers
        .values()
        .filter(|layer| matches!(layer.function, Function::Process { process: Process::VCut, .. }));
    layers.flat_map(|layer| layer.lines()).flat_map(|line| groove(line.start(), line.end(), MM)).collect()
}

fn bites(board: &Board) -> Vec<Ring> {
    let small = board
        .holes
        .values()
        .filter(|hole| hole.kind == HoleKind::Unplated && hole.diameter <= LARGEST_BITE && !hole.is_slot());
    let bites: Vec<Point> = small.map(|hole| hole.center()).collect();
    let index = Index::of(bites.iter().copied().map(Bounds::at));
    let to_nearest = |(own, &bite): (usize, &Point)| {
        let near =
            index.find(Bounds::at(bite).grown(WIDEST_PITCH)).filter(|&other| other != own && bites[other] != bite);
        near.min_by_key(|&other| (bite.distance(bites[other]) as Nm, other))
            .map(|other| groove(bite, bites[other], WIDEST_PITCH))
    };
    bites.iter().enumerate().filter_map(to_nearest).flatten().collect()
}
