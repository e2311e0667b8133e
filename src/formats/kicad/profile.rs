//! The board's outline and cut-outs, from the loose lines on Edge.Cuts.

use crate::board::{Board, Drawing, Function, HAIRLINE, Layer, LayerId, Process, Usage};
use crate::diagnostics::{Warnings, some_of};
use crate::geometry::{Bounds, Edge, Figure, Index, Mm, Nm, Path, Point, Region, UM, chain, nest, round};

/// Ends this close are one point, to KiCad too.
const TOUCHING: Nm = 10 * UM;
/// A gap that rounding does not explain.
const NOTICED: f64 = UM as f64;
const WIDEST_BRIDGE: Nm = 500 * UM;

pub fn trace(board: &mut Board, layer: LayerId, warnings: &mut Warnings) {
    let (mut edges, mut closed, mut strays) = (Vec::new(), Vec::new(), Vec::new());
    for drawing in board.layers[layer].drawings() {
        match &drawing.figure {
            Figure::Stroke { path, .. } if drawing.usage == Usage::Plain => edges.extend(path.edges()),
            figure => strays.push(figure.clone()),
        }
    }
    let mut gaps = Vec::new();
    for reach in [TOUCHING, WIDEST_BRIDGE] {
        let (linked, dangling) = without_spurs(edges, reach);
        let chained = chain(&linked, reach);
        gaps.extend(chained.gaps.into_iter().filter(|&(_, gap)| gap > NOTICED));
        closed.extend(chained.closed);
        edges = chained.open.iter().flat_map(Path::edges).chain(dangling).collect();
    }
    board.profile = nest(without_doubles(closed));
    let on_profile = on_profile(&board.profile);
    edges.retain(|edge| ![0.0, 0.5, 1.0].into_iter().all(|share| on_profile(edge.point_at(share))));
    let loose = chain(&edges, TOUCHING).open;
    if !gaps.is_empty() {
        let gaps = some_of(gaps.iter().map(|&(place, gap)| format!("{:.3} mm at {place}", Mm(round(gap)))));
        warnings.add("outline-gap", format_args!("gaps in the outline are bridged: {gaps}"));
    }
    // An open outline must not leave its cut-outs to pass for the board.
    let inner: Bounds = board.profile.iter().map(Region::bounds).collect();
    if let Some(open) = loose.iter().find(|path| inner.is_empty() || path.bounds().encloses(inner.grown(TOUCHING))) {
        let (from, to) = (open.start(), open.end());
        let message =
            format!("the outline is open between {from} and {to}, so the board has no profile; close it on Edge.Cuts");
        warnings.add("profile", message);
        edges.extend(std::mem::take(&mut board.profile).iter().flat_map(Region::paths).flat_map(Path::edges));
    }
    strays.extend(edges.into_iter().map(|edge| Figure::Stroke { path: edge.into(), width: HAIRLINE }));
    plot_strays(board, strays, warnings);
}

/// Takes out, again and again, the edges with an end that meets no other. Returns the rest, and those.
fn without_spurs(edges: Vec<Edge>, reach: Nm) -> (Vec<Edge>, Vec<Edge>) {
    let ends = |edge: &Edge| [edge.start(), edge.end()];
    let index = Index::of(edges.iter().flat_map(ends).map(Bounds::at));
    let near = |point: Point| index.find(Bounds::at(point).grown(reach)).map(|end| end / 2);
    let (mut gone, mut doubtful) = (vec![false; edges.len()], (0..edges.len()).collect::<Vec<_>>());
    while let Some(number) = doubtful.pop() {
        let [start, end] = ends(&edges[number]);
        let is_ring = matches!(edges[number], Edge::Arc(_)) && start.distance(end) <= reach as f64;
        let is_free = |point| !near(point).any(|other| other != number && !gone[other]);
        if !gone[number] && !is_ring && (is_free(start) || is_free(end)) {
            gone[number] = true;
            doubtful.extend(near(start).chain(near(end)));
        }
    }
    let taking =
        |taken: bool| edges.iter().zip(&gone).filter(|(_, gone)| **gone == taken).map(|(edge, _)| *edge).collect();
    (taking(false), taking(true))
}

/// A loop that is drawn twice is not a hole in itself.
fn without_doubles(loops: Vec<Path>) -> Vec<Path> {
    let index = Index::of(loops.iter().map(Path::bounds));
    let repeats = |path: &Path, earlier: &Path| {
        path.bounds().grown(TOUCHING).encloses(earlier.bounds())
            && path.edges().all(|edge| earlier.distance(edge.point_at(0.5)) <= TOUCHING as f64)
    };
    let is_first = |&(number, path): &(usize, &Path)| {
        !index.find(path.bounds()).any(|other| other < number && repeats(path, &loops[other]))
    };
    loops.iter().enumerate().filter(is_first).map(|(_, path)| path.clone()).collect()
}

fn on_profile(profile: &[Region]) -> impl Fn(Point) -> bool + use<> {
    let edges: Vec<Edge> = profile.iter().flat_map(Region::paths).flat_map(Path::edges).collect();
    let index = Index::of(edges.iter().map(|edge| Path::from(*edge).bounds().grown(TOUCHING)));
    move |point| index.find(Bounds::at(point)).any(|edge| edges[edge].distance(point) <= TOUCHING as f64)
}

fn plot_strays(board: &mut Board, strays: Vec<Figure>, warnings: &mut Warnings) {
    const NAME: &str = "outline-drawing";
    let Some(first) = strays.first() else { return };
    let place = first.bounds().center();
    let message = format!("Edge.Cuts has lines or text that close no outline, as at {place}; they get the plot {NAME}");
    warnings.add("profile", message);
    let mut layer = Layer::new(NAME, Function::Process { process: Process::Other, side: None, name: NAME.to_owned() });
    strays.into_iter().for_each(|figure| layer.draw(Drawing::new(figure)));
    board.layers.add(layer);
}
