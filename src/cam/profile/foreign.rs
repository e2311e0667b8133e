//! What other tools draw in an outline's file, and mean otherwise than it is drawn.

use super::{JOINT, Profile};
use crate::board::scores::is_square;
use crate::geometry::{
    Bounds, Edge, Figure, Index, MM, Nm, Operation, Path, Point, Region, UM, chain, combine, nest, self_crossing,
};

/// A title block lies this far from the board, and has so many open lines at least.
const CLEAR_OF_BOARD: Nm = MM;
const FEWEST_LETTERS: usize = 5;
const LARGEST_LETTER: Nm = 5 * MM;
/// A smaller figure that all but closes may be a letter.
const LEAST_CUT_OUT: Nm = 2 * MM;
/// No router's bit fits between boards this close, so a score there cuts into laminate.
const WIDEST_GROOVE: Nm = 700 * UM;

fn size(path: &Path) -> Nm {
    path.bounds().width().max(path.bounds().height())
}

impl Profile {
    /// Without the frame that every film has, and without lettering and lines that lie clear of the board.
    pub(in crate::cam) fn without_title_block(self, on_board: &[Point], is_on_copper: impl Fn(&Path) -> bool) -> Self {
        let is_around = |path: &Path| {
            let solid = Region::solid(path.clone());
            2 * on_board.iter().filter(|&&point| solid.contains(point)).count() > on_board.len()
        };
        let mut paths: Vec<Path> = self.regions.iter().flat_map(Region::paths).cloned().collect();
        let around: Vec<Path> = paths.iter().filter(|path| is_around(path)).cloned().collect();
        let Some(board) = around.iter().min_by_key(|path| path.signed_area().abs() as i64) else { return self };
        let frames: Vec<&Path> = around.iter().filter(|path| *path != board).collect();
        if !frames.iter().all(|frame| is_on_copper(frame)) {
            return self;
        }
        // Only where there is lettering; a second loop alone may be another board or a rail.
        let near = board.bounds().grown(CLEAR_OF_BOARD);
        let is_beside = |path: &Path| !near.overlaps(path.bounds());
        if frames.is_empty() && self.open.iter().filter(|path| is_beside(path)).count() < FEWEST_LETTERS {
            return self;
        }
        let is_used = |path: &Path| on_board.iter().any(|&point| path.bounds().contains(point));
        paths.retain(|path| !frames.contains(&path) && (!is_beside(path) || is_used(path)));
        let open = self.open.into_iter().filter(|path| !is_beside(path) && !path.bounds().encloses(near)).collect();
        let crossing = paths.iter().find_map(self_crossing);
        Self { regions: nest(paths), open, crossing, ..self }
    }

    /// Without words beside the boards, such as the names of a panel's scores. An `o` would be cut out as a piece.
    pub(in crate::cam) fn without_lettering(mut self, on_board: &[Point]) -> Self {
        let large = self.regions.iter().filter(|region| size(region.outer()) > LARGEST_LETTER);
        let boards = Index::of(large.map(|region| region.bounds().grown(CLEAR_OF_BOARD)));
        let is_letter = |path: &Path| {
            size(path) <= LARGEST_LETTER
                && boards.find(path.bounds()).next().is_none()
                && !on_board.iter().any(|&point| path.bounds().contains(point))
        };
        if self.is_sound() && self.open.iter().filter(|path| is_letter(path)).count() >= FEWEST_LETTERS {
            self.regions.retain(|region| !is_letter(region.outer()));
            self.open.retain(|path| !is_letter(path));
        }
        self
    }

    /// Closes the loose lines whose ends lie within `reach`. Returns the place and width of each gap.
    pub(in crate::cam) fn bridge(&mut self, reach: Nm) -> Vec<(Point, f64)> {
        if reach <= JOINT || self.open.is_empty() {
            return Vec::new();
        }
        let chained = chain(&self.open.iter().flat_map(Path::edges).collect::<Vec<_>>(), reach);
        let is_loop = |path: &Path| {
            let bounds = path.bounds();
            bounds.width().min(bounds.height()) >= LEAST_CUT_OUT && self_crossing(path).is_none()
        };
        let loops: Vec<Path> = chained.closed.into_iter().filter(is_loop).collect();
        let corners = Index::of(loops.iter().flat_map(Path::points).copied().map(Bounds::at));
        let is_used = |point: Point| corners.find(Bounds::at(point)).next().is_some();
        if !loops.is_empty() {
            self.open.retain(|path| !path.points().iter().all(|&point| is_used(point)));
            self.regions = nest(self.regions.iter().flat_map(Region::paths).cloned().chain(loops).collect());
        }
        chained.gaps.into_iter().filter(|&(at, gap)| gap > JOINT as f64 && is_used(at)).collect()
    }

    /// Some draw each board of a scored panel apart, with room for the groove between them. The panel is one piece.
    pub(in crate::cam) fn fill_grooves(&mut self) {
        if self.regions.len() < 2 {
            return;
        }
        let sides: Vec<Bounds> =
            self.regions.iter().flat_map(|region| region.outer().edges()).filter(is_square).map(extent).collect();
        let index = Index::of(sides.iter().copied());
        let mut grooves: Vec<Bounds> = Vec::new();
        let mut fill = |line: Edge| {
            let near: Vec<Bounds> = index.find(extent(line).grown(WIDEST_GROOVE)).map(|side| sides[side]).collect();
            let own = if is_square(&line) { grooves_along(extent(line), &near) } else { Vec::new() };
            grooves.extend(&own);
            !own.is_empty()
        };
        for &score in &self.scores {
            fill(score);
        }
        let is_score = |path: &mut Path| path.points().len() == 2 && path.edges().any(&mut fill);
        let loose: Vec<Path> = self.open.extract_if(.., is_score).collect();
        self.scores.extend(loose.iter().flat_map(Path::edges));
        if !grooves.is_empty() {
            let strips = grooves.into_iter().map(|groove| Region::polygon(groove.corners().to_vec()));
            let pieces: Vec<Figure> = self.regions.drain(..).chain(strips).map(Figure::Fill).collect();
            self.regions = combine(&pieces, Operation::Union, []);
        }
    }
}

fn extent(edge: Edge) -> Bounds {
    Bounds::around([edge.start(), edge.end()])
}

/// The stretches of a level or upright line that have a board's side close by on either hand.
fn grooves_along(line: Bounds, sides: &[Bounds]) -> Vec<Bounds> {
    if line.height() > line.width() {
        let swap = |point: Point| Point::new(point.y, point.x);
        let swapped = |bounds: Bounds| Bounds::around([swap(bounds.min), swap(bounds.max)]);
        let sides: Vec<Bounds> = sides.iter().copied().map(swapped).collect();
        return grooves_along(swapped(line), &sides).into_iter().map(swapped).collect();
    }
    let level = sides.iter().filter(|side| side.width() > side.height());
    let (mut below, mut above): (Vec<&Bounds>, Vec<&Bounds>) = level.partition(|side| side.min.y < line.min.y);
    below.sort_by_key(|side| side.min.x);
    above.sort_by_key(|side| side.min.x);
    let (mut grooves, mut low, mut high) = (Vec::<Bounds>::new(), 0, 0);
    while let (Some(lower), Some(upper)) = (below.get(low), above.get(high)) {
        let (from, to) = (lower.min.x.max(upper.min.x), lower.max.x.min(upper.max.x));
        if to - from > WIDEST_GROOVE && upper.min.y - lower.max.y <= WIDEST_GROOVE {
            let groove = Bounds::around([Point::new(from, lower.min.y), Point::new(to, upper.max.y)]);
            match grooves.last_mut() {
                // Where another groove crosses.
                Some(last) if from - last.max.x <= WIDEST_GROOVE => *last = last.union(groove),
                _ => grooves.push(groove),
            }
        }
        if lower.max.x < upper.max.x {
            low += 1;
        } else {
            high += 1;
        }
    }
    grooves
}
