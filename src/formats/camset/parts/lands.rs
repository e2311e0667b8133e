//! The pads that a part may stand on, with what tells like ones from others.

use foldhash::HashMap;

use crate::board::{Board, Function, Pad, PadId, PadRole, Side};
use crate::geometry::{Bounds, Figure, Fit, Index, Nm, Point, Region, Shape, UM, round};

/// Lists round to a mil or a hundredth of a millimetre, and mirroring about their point doubles that.
pub const SAME_PLACE: Nm = 60 * UM;
/// Plots round a turned pad's corners.
const SAME_SIZE: Nm = 15 * UM;

pub struct Land {
    pub pad: PadId,
    pub at: Point,
    pub figure: Figure,
    pub bounds: Bounds,
    /// `None` for a pad that goes through the board.
    pub side: Option<Side>,
    pub drill: Option<Nm>,
    pub is_pasted: bool,
    form: Form,
}

/// What does not change when a land is turned.
#[derive(Clone, Copy)]
struct Form {
    /// The side of a square of its area.
    size: Nm,
    /// From its middle to its farthest point.
    radius: Nm,
    has_corners: bool,
}

impl Form {
    fn of(figure: &Figure) -> Self {
        if let Figure::Flash { shape, .. } = figure
            && let Shape::Rounded { width, height, radius } = **shape
        {
            let corners = (4.0 - std::f64::consts::PI) * (radius as f64).powi(2);
            let size = round((width as f64 * height as f64 - corners).max(0.0).sqrt());
            let reach = round(Point::new(width / 2 - radius, height / 2 - radius).length()) + radius;
            return Self { size, radius: reach, has_corners: 5 * radius < 2 * width.min(height) };
        }
        let (regions, middle) = (figure.regions(), figure.bounds().center());
        let area: f64 = regions.iter().map(Region::area).sum();
        let vertices = regions.iter().flat_map(|region| region.outer().vertices(Fit::FINE));
        let radius = vertices.map(|vertex| vertex.distance(middle)).fold(0.0, f64::max);
        let bounds = figure.bounds();
        let has_corners = area > 0.93 * bounds.width() as f64 * bounds.height() as f64;
        Self { size: round(area.sqrt()), radius: round(radius), has_corners }
    }
}

impl Land {
    pub fn is_through(&self) -> bool {
        self.side.is_none()
    }

    pub fn is_on(&self, side: Side) -> bool {
        self.side.is_none_or(|own| own == side)
    }

    pub fn has_corners(&self) -> bool {
        self.form.has_corners
    }

    pub fn radius(&self) -> Nm {
        self.form.radius
    }

    /// However it is turned, and on either side. Pin 1 of a through-hole part often has another shape.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_same = |one: Nm, other: Nm| (one - other).abs() <= SAME_SIZE + one.min(other) / 50;
        match (self.drill, other.drill) {
            (Some(own), Some(theirs)) => is_same(own, theirs) && (self.form.size - other.form.size).abs() < own,
            (None, None) => is_same(self.form.size, other.form.size) && is_same(self.form.radius, other.form.radius),
            _ => false,
        }
    }

    /// Alike, and also turned alike and on the same side.
    pub fn is_parallel_to(&self, other: &Self) -> bool {
        let is_as_wide = (self.bounds.width() - other.bounds.width()).abs() <= SAME_PLACE;
        self.side == other.side && self.is_like(other) && (self.is_through() || is_as_wide)
    }
}

pub struct Lands {
    pub all: Vec<Land>,
    /// Of their middles.
    index: Index,
    /// Of the board.
    pub bounds: Bounds,
}

impl Lands {
    pub fn of(board: &Board) -> Self {
        let surfaces = Side::BOTH.map(|side| (side, board.layer(&board.surface(side))));
        let mut forms = HashMap::default();
        let land = |(id, pad): (PadId, &Pad)| {
            let hole = pad.hole.filter(|_| pad.role == PadRole::ThroughHole).map(|hole| &board.holes[hole]);
            let outer = surfaces.iter().find_map(|&(side, layer)| Some((side, board.land(pad, layer?)?)));
            // A hole in a pour has no land of its own.
            let (side, figure) = outer.or_else(|| Some((Side::Top, hole?.figure())))?;
            let model = painted_opening(board, pad, side, &figure).unwrap_or_else(|| figure.clone());
            let form = *forms.entry((pad.stack, hole.map(|hole| hole.diameter))).or_insert_with(|| Form::of(&model));
            let bounds = model.bounds();
            Some(Land {
                pad: id,
                at: hole.map_or(bounds.center(), |hole| hole.center()),
                figure,
                bounds,
                side: if hole.is_some() { None } else { Some(side) },
                drill: hole.map(|hole| hole.diameter),
                is_pasted: board.has_paste(pad),
                form,
            })
        };
        let is_land = |pad: &Pad| matches!(pad.role, PadRole::Surface | PadRole::ThroughHole | PadRole::Fiducial(_));
        let all: Vec<Land> = board.pads.iter().filter(|(_, pad)| is_land(pad)).filter_map(land).collect();
        let index = Index::of(all.iter().map(|land| Bounds::at(land.at)));
        Self { bounds: board.bounds(), all, index }
    }

    /// Those whose middles are in the window, in no stated order.
    pub fn within(&self, window: Bounds, side: Side) -> impl Iterator<Item = usize> {
        self.index.find(window).filter(move |&land| self[land].is_on(side))
    }

    pub fn at(&self, point: Point, side: Side) -> impl Iterator<Item = usize> {
        self.within(Bounds::at(point).grown(SAME_PLACE), side)
    }

    /// Up to `count` wanted ones within `reach`, the nearest first.
    pub fn nearest(
        &self,
        point: Point,
        side: Side,
        count: usize,
        reach: Nm,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut radius = reach.min(1_500 * UM);
        loop {
            let found = self.within(Bounds::at(point).grown(radius), side).filter(|&land| wanted(land));
            let found = found.map(|land| (round(self[land].at.distance(point)), land));
            let mut found: Vec<(Nm, usize)> = found.filter(|&(distance, _)| distance <= radius).collect();
            if found.len() >= count || radius >= reach {
                found.sort_unstable();
                return found.into_iter().take(count).map(|(_, land)| land).collect();
            }
            radius = reach.min(2 * radius);
        }
    }

    /// The like land that lies opposite this one, as seen from `middle`. A land in the middle is its own.
    pub fn opposite(&self, land: usize, middle: Point, side: Side) -> Option<usize> {
        self.at(middle + middle - self[land].at, side).filter(|&other| self[other].is_parallel_to(&self[land])).min()
    }
}

/// A painted land may include the ends of its tracks, so its opening shows its true shape better.
fn painted_opening(board: &Board, pad: &Pad, side: Side, copper: &Figure) -> Option<Figure> {
    const MARGIN: Nm = 300 * UM;
    if matches!(copper, Figure::Flash { shape, .. } if matches!(**shape, Shape::Rounded { .. })) {
        return None;
    }
    let opening = board.land(pad, board.layer(&Function::Mask(side))?)?;
    let (own, open) = (copper.bounds(), opening.bounds());
    if own.matches(open, MARGIN) { Some(opening) } else { None }
}

impl std::ops::Index<usize> for Lands {
    type Output = Land;
    fn index(&self, land: usize) -> &Land {
        &self.all[land]
    }
}
