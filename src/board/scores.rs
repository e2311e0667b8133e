//! The shape of a V-score: one straight line, from edge to edge of the laminate.

use crate::geometry::{Area, Body, Bounds, Edge, Figure, Index, MM, Nm, Point, Region, Sheet, UM};

/// A dashed line is one line across gaps up to this, and may stop so far short of the edge.
pub const DASH_GAP: Nm = 2 * MM;
/// Lines this close to an axis, or to each other, run along it.
const ALIGNED: Nm = 10 * UM;
/// A line this close to the board's edge lies on it.
pub const RIM: Nm = 50 * UM;

/// In nanometres: where slanted lines cross, their distance is not quite zero.
pub const ROUNDING: f64 = 10.0;

pub struct Laminate {
    sheet: Sheet,
    bounds: Bounds,
}

impl Laminate {
    /// What lies within `rim` of the edge does not count.
    pub fn new(profile: &[Region], rim: Nm) -> Self {
        let area = Area::of(profile).offset(-rim, UM);
        let fills: Vec<Figure> = area.into_regions().into_iter().map(Figure::Fill).collect();
        Self { sheet: Sheet::new(&fills), bounds: profile.iter().map(Region::bounds).collect() }
    }

    pub fn meets(&self, line: Edge) -> bool {
        !self.sheet.around(&Body::new(&Figure::Stroke { path: line.into(), width: 0 }), ROUNDING, |_| true).is_empty()
    }

    /// Whether a cutter that runs right through cuts along this line, and no further than `slack` beyond it.
    fn is_crossed_by(&self, line: Edge, slack: Nm) -> bool {
        let runs_on = |line: Edge| {
            let far = (self.bounds.width() + self.bounds.height() + slack) as f64;
            let ahead = |length: f64| line.end() + (line.end() - line.start()).resized(length);
            self.meets(Edge::Line(ahead(slack as f64), ahead(far)))
        };
        line.length() > 2.0 * slack as f64 && self.meets(line) && !runs_on(line) && !runs_on(line.reversed())
    }

    /// The straight lines that cross it. Level and upright ones may be in pieces, with gaps up to `slack` or in the air.
    pub fn crossing_lines(&self, edges: impl IntoIterator<Item = Edge>, slack: Nm) -> Vec<Edge> {
        let straight = edges.into_iter().filter(|edge| matches!(edge, Edge::Line(..)));
        let (square, mut lines): (Vec<Edge>, Vec<Edge>) = straight.partition(is_square);
        let mut pieces: Vec<Piece> = square.into_iter().map(Piece::of).collect();
        pieces.sort();
        for row in pieces.chunk_by(|a, b| (a.is_upright, a.row) == (b.is_upright, b.row)) {
            let (start, mut end, mut is_whole) = (row[0].start, row[0].end, true);
            for piece in &row[1..] {
                let gap = piece.from - piece.along(end);
                is_whole &= gap <= slack + ALIGNED || !self.meets(Edge::Line(end, piece.start));
                if piece.along(piece.end) > piece.along(end) {
                    end = piece.end;
                }
            }
            if is_whole {
                lines.push(Edge::Line(start, end));
            }
        }
        lines.retain(|&line| self.is_crossed_by(line, slack));
        lines
    }
}

/// A level or upright line that runs towards the greater coordinate.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    is_upright: bool,
    row: Nm,
    from: Nm,
    start: Point,
    end: Point,
}

impl Piece {
    fn of(edge: Edge) -> Self {
        let bounds = Bounds::around([edge.start(), edge.end()]);
        let (is_upright, Bounds { min, max }) = (bounds.height() > bounds.width(), bounds);
        let (across, from, end) = if is_upright {
            (min.x, min.y, Point::new(min.x, max.y))
        } else {
            (min.y, min.x, Point::new(max.x, min.y))
        };
        Self { is_upright, row: (across + ALIGNED / 2).div_euclid(ALIGNED), from, start: min, end }
    }

    fn along(&self, point: Point) -> Nm {
        if self.is_upright { point.y } else { point.x }
    }
}

/// Straight, and level or upright.
pub fn is_square(edge: &Edge) -> bool {
    let bounds = Bounds::around([edge.start(), edge.end()]);
    matches!(edge, Edge::Line(..)) && bounds.width().min(bounds.height()) <= ALIGNED
}

/// Whether an edge is a piece of one of these lines.
pub fn lies_on(lines: &[Edge], edge: &Edge) -> bool {
    lines.iter().any(|line| [0.0, 0.5, 1.0].into_iter().all(|share| line.distance(edge.point_at(share)) <= RIM as f64))
}

/// For an outline that is not closed yet: the lines that look like scores, and all other edges. Such a line is level
/// or upright, spans most of the drawing, lies inside it, and has no end that is a plain corner.
pub fn split_off(edges: &[Edge], joint: Nm) -> (Vec<Edge>, Vec<Edge>) {
    let ends = edges.iter().flat_map(|edge| [edge.start(), edge.end()]);
    let (all, corners) = (Bounds::around(ends.clone()), Index::of(ends.map(Bounds::at)));
    let is_score = |edge: &Edge| {
        let own = Bounds::around([edge.start(), edge.end()]);
        let spans = 2 * own.width() > all.width() || 2 * own.height() > all.height();
        let is_free = |end| corners.find(Bounds::at(end).grown(joint)).count() != 2;
        is_square(edge)
            && spans
            && all.grown(-joint).contains(own.center())
            && is_free(edge.start())
            && is_free(edge.end())
    };
    edges.iter().copied().partition(is_score)
}
