//! Finds the unit, origin and mirroring that put a list's points on the pads.

use std::cmp::Reverse;
use std::fmt;

use foldhash::HashMap;

use super::lands::{Lands, SAME_PLACE};
use crate::board::Side;
use crate::cam::placement::{List, Settings};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Bounds, INCH, MIL, MM, Nm, Point, UM};

const UNITS: [(Nm, &str); 5] = [(MM, "mm"), (MIL, "mil"), (INCH, "inch"), (10 * MM, "cm"), (UM, "µm")];
/// Whether X and Y are negated, the likeliest first.
const MIRRORS: [[bool; 2]; 4] = [[false, false], [false, true], [true, false], [true, true]];
/// So many rows judge a frame, and so many vote for a shift.
const JUDGES: usize = 120;
const VOTERS: usize = 24;
/// Of the shifts with most votes, so many are judged.
const SHIFTS_JUDGED: usize = 4;
const VOTE_CELL: Nm = 2 * SAME_PLACE;
/// No part has its nearest pad farther from its point.
const REACH: Nm = 12 * MM;
/// A point may lie so far outside the board, as that of an overhanging plug does.
const OVERHANG: Nm = 5 * MM;
/// Fewer rows than these may all be of parts whose point is no mark, such as logos and antennas.
const FEW_ROWS: usize = 8;
/// In percent of the rows. A frame that puts so many on pads needs no rival, and one with fewer than the least is none.
const CLEAR_FIT: usize = 75;
const LEAST_FIT: usize = 30;
const NEAR_FULL_FIT: usize = 90;
const HELP: &str =
    "export it with the origin of the Gerber files, or set unit, shift, negate_x and negate_y under [input.placement]";

/// From a list's numbers to the board: scaled, negated, then moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    unit: Nm,
    negates: [bool; 2],
    shift: Point,
}

impl Frame {
    pub fn apply(&self, point: Point) -> Point {
        let Point { x, y } = point.scaled(self.unit as f64 / MM as f64);
        Point::new(if self.negates[0] { -x } else { x }, if self.negates[1] { -y } else { y }) + self.shift
    }

    /// The least is the likeliest.
    fn oddness(&self) -> (bool, bool) {
        (self.shift != Point::ORIGIN, self.negates != MIRRORS[0])
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(UNITS.iter().find(|(unit, _)| *unit == self.unit).map_or("", |(_, name)| name))?;
        for (_, axis) in self.negates.iter().zip(["X", "Y"]).filter(|(is_negated, _)| **is_negated) {
            write!(f, ", {axis} negated")?;
        }
        if self.shift != Point::ORIGIN {
            write!(f, ", moved by {}", self.shift)?;
        }
        Ok(())
    }
}

/// How a point lies among the pads of one side: on one, or midway between two like ones. Gives the exact place.
pub fn mark_at(lands: &Lands, point: Point, side: Side) -> Option<Point> {
    const NEIGHBOURS: usize = 3;
    let middle = |land: usize| Some(lands[land].at.midpoint(lands[lands.opposite(land, point, side)?].at));
    lands.nearest(point, side, NEIGHBOURS, REACH, |_| true).into_iter().find_map(middle)
}

/// The frames of the top and of the bottom.
pub fn find(list: &List, lands: &Lands, settings: &Settings) -> Result<[Frame; 2]> {
    let on = |side| list.rows.iter().filter(move |row| row.side.unwrap_or_default() == side);
    let main = if on(Side::Bottom).count() > on(Side::Top).count() { Side::Bottom } else { Side::Top };
    let [first, second] = [main, main.opposite()].map(|side| {
        let points: Vec<Point> = on(side).map(|row| row.at).collect();
        let is_side_known = on(side).any(|row| row.side.is_some());
        let sides = if is_side_known { vec![side] } else { Side::BOTH.into() };
        Search { lands, settings, side, sides, points: sample(&points, JUDGES) }
    });
    let stated = settings.unit.map(|unit| unit.length()).or(list.unit);
    let usual: Vec<Nm> = UNITS[..3].iter().map(|&(unit, _)| unit).collect();
    let found = match stated {
        Some(unit) if settings.unit.is_some() => first.best(&[unit], &[]),
        // Some tools head their columns with one unit whatever they hold.
        Some(unit) => first.best(&[unit], &[]).or_else(|error| first.best(&usual, &[]).map_err(|_| error)),
        None => first.best(&usual, &[]),
    }?;
    let other = second.beside(found)?;
    Ok(if main == Side::Top { [found, other] } else { [other, found] })
}

/// Evenly spread.
fn sample(points: &[Point], most: usize) -> Vec<Point> {
    points.iter().copied().step_by(points.len().div_ceil(most).max(1)).collect()
}

/// For the rows of one side.
struct Search<'a> {
    lands: &'a Lands,
    settings: &'a Settings,
    side: Side,
    /// Both, for a list that states none.
    sides: Vec<Side>,
    points: Vec<Point>,
}

impl Search<'_> {
    /// The other side's frame is likely to hold here too, perhaps with X mirrored.
    fn beside(&self, other: Frame) -> Result<Frame> {
        let negates = [!other.negates[0], other.negates[1]];
        let from_right = Point::new(self.lands.bounds.min.x + self.lands.bounds.max.x - other.shift.x, other.shift.y);
        let known = [other, Frame { negates, ..other }, Frame { negates, shift: from_right, ..other }];
        let allowed: Vec<Frame> = known.into_iter().filter(|frame| self.is_allowed(frame)).collect();
        match allowed.first() {
            _ if self.points.is_empty() => Ok(other),
            None => self.best(&[other.unit], &[]),
            Some(&likeliest) => {
                // A few rows fit anywhere, so they are not moved far on their own evidence.
                let is_few = self.points.len() < 4;
                let fitting = allowed.iter().min_by_key(|frame| Reverse(self.hits(frame)));
                match fitting.filter(|frame| is_few && self.hits(frame) > 0) {
                    Some(&frame) => Ok(frame),
                    None if is_few => {
                        Ok(allowed.iter().copied().find(|frame| self.is_on_board(frame)).unwrap_or(likeliest))
                    }
                    None => self.best(&[other.unit], &allowed),
                }
            }
        }
    }

    fn is_allowed(&self, frame: &Frame) -> bool {
        let (negates, shift) = (self.settings.negates(self.side), self.settings.shift(self.side));
        let agrees = |axis: usize| negates[axis].is_none_or(|is_set| is_set == frame.negates[axis]);
        agrees(0) && agrees(1) && shift.is_none_or(|shift| shift == frame.shift)
    }

    /// `known` frames are preferred, and then those that the settings or the file state.
    fn best(&self, units: &[Nm], known: &[Frame]) -> Result<Frame> {
        let shift = self.settings.shift(self.side);
        let frames = |&unit| MIRRORS.map(|negates| Frame { unit, negates, shift: shift.unwrap_or_default() });
        let plain: Vec<Frame> = units.iter().flat_map(frames).filter(|frame| self.is_allowed(frame)).collect();
        let judged = |frame: &Frame| (*frame, self.hits(frame));
        let stated: Vec<(Frame, usize)> = known.iter().chain(&plain).map(judged).collect();
        let (mut frame, mut hits) = stated.iter().copied().min_by_key(|&(_, hits)| Reverse(hits)).unwrap_or(stated[0]);
        // One hit may be chance.
        if hits <= stated[0].1 + 1 && stated[0].1 > 0 {
            (frame, hits) = stated[0];
        }
        let reaches = |hits: usize, percent: usize| 100 * hits >= percent * self.points.len();
        if reaches(hits, CLEAR_FIT) || (shift.is_some() && (hits > 0 || self.is_on_board(&frame))) {
            return Ok(frame);
        }
        if shift.is_none() {
            let marks = self.marks();
            let mut moved: Vec<(Frame, usize)> =
                plain.iter().flat_map(|frame| self.moved(frame, &marks)).map(|frame| judged(&frame)).collect();
            moved.sort_by_key(|(frame, hits)| (Reverse(*hits), frame.oddness()));
            // Any two points can be moved onto pads.
            if let Some(&(best, most)) = moved.first()
                && most >= hits + (hits / 4).max(2)
                && most >= 3
                && reaches(most, LEAST_FIT)
                // Half a pitch moves chips from between their pads onto one, and a few others with them by chance.
                && (!reaches(hits, LEAST_FIT) || most >= 2 * hits || reaches(most, NEAR_FULL_FIT))
            {
                return self.without_rival(best, most, &moved);
            }
        }
        if reaches(hits, LEAST_FIT) {
            return Ok(frame);
        }
        let near = stated
            .iter()
            .map(|(frame, _)| *frame)
            .find(|frame| self.points.len() < FEW_ROWS && self.is_on_board(frame));
        let cause = format!("no unit, origin and mirroring put the list's parts on the pads of the {}", self.side);
        near.ok_or_else(|| Error::new(cause).help(HELP))
    }

    /// A mirrored rival only shows that the board is symmetric.
    fn without_rival(&self, best: Frame, hits: usize, all: &[(Frame, usize)]) -> Result<Frame> {
        let differs =
            |other: &Frame| self.points.iter().any(|&own| other.apply(own).distance(best.apply(own)) > MM as f64 / 2.0);
        match all.iter().find(|(other, theirs)| *theirs == hits && other.oddness() == best.oddness() && differs(other))
        {
            Some((rival, _)) => {
                let cause = format!("the list fits the pads of the {} in two ways: {best}; and {rival}", self.side);
                Err(Error::new(cause).help(HELP))
            }
            None => Ok(best),
        }
    }

    fn mark(&self, point: Point) -> Option<Point> {
        self.sides.iter().find_map(|&side| mark_at(self.lands, point, side))
    }

    /// Too small a unit heaps all parts on one pad, so each mark counts once.
    fn hits(&self, frame: &Frame) -> usize {
        let mut marks: Vec<Point> = self.points.iter().filter_map(|&point| self.mark(frame.apply(point))).collect();
        marks.sort_unstable();
        marks.dedup();
        marks.len()
    }

    /// Whether most points are, and are not all in one heap.
    fn is_on_board(&self, frame: &Frame) -> bool {
        let places = || self.points.iter().map(|&point| frame.apply(point));
        let spread = Bounds::around(places());
        let is_spread = self.points.len() < 2 || spread.width().max(spread.height()) >= MM;
        is_spread && 2 * places().filter(|&place| self.lands.bounds.contains(place)).count() > self.points.len()
    }

    /// Where a part's point may be: on a land, or midway to one of its nearest like ones.
    fn marks(&self) -> Vec<Point> {
        const NEIGHBOURS: usize = 3;
        let mut marks = Vec::new();
        for (number, land) in self.lands.all.iter().enumerate() {
            let Some(&side) = self.sides.iter().find(|&&side| land.is_on(side)) else { continue };
            let is_like = |other: usize| other != number && land.is_parallel_to(&self.lands[other]);
            let neighbours = self.lands.nearest(land.at, side, NEIGHBOURS, REACH.min(12 * land.radius()), is_like);
            marks.extend(neighbours.into_iter().map(|other| land.at.midpoint(self.lands[other].at)).chain([land.at]));
        }
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    /// Each voter votes for every shift that puts it on a mark and keeps most rows on the board.
    fn moved(&self, frame: &Frame, marks: &[Point]) -> Vec<Frame> {
        let voters: Vec<Point> = sample(&self.points, VOTERS).into_iter().map(|point| frame.apply(point)).collect();
        let (spread, room) = (inner_bounds(&voters), self.lands.bounds.grown(OVERHANG));
        let shifts = Bounds { min: room.min - spread.min, max: room.max - spread.max };
        if shifts.is_empty() || spread.width().max(spread.height()) < MM {
            return Vec::new();
        }
        // The count, the last voter and one of the shifts.
        let mut votes: HashMap<(Nm, Nm), (usize, usize, Point)> = HashMap::default();
        for (number, &voter) in (1..).zip(&voters) {
            for shift in marks.iter().map(|&mark| mark - voter).filter(|&shift| shifts.contains(shift)) {
                let cell =
                    ((shift.x + VOTE_CELL / 2).div_euclid(VOTE_CELL), (shift.y + VOTE_CELL / 2).div_euclid(VOTE_CELL));
                let (count, last, _) = votes.entry(cell).or_insert((0, 0, shift));
                (*count, *last) = (*count + usize::from(*last != number), number);
            }
        }
        // Votes on the edge between cells are parted, so each cell also counts its best neighbour.
        let around = |(x, y): (Nm, Nm)| (-1..=1).flat_map(move |right| (-1..=1).map(move |up| (x + right, y + up)));
        let most = votes.values().map(|vote| vote.0).max().unwrap_or(0);
        let strong = votes.iter().filter(|(_, vote)| 2 * vote.0 >= most);
        let next = |own| around(own).filter(|&cell| cell != own).filter_map(|cell| Some(votes.get(&cell)?.0)).max();
        let mut ranked: Vec<_> =
            strong.map(|(&cell, &(count, _, shift))| (Reverse(count + next(cell).unwrap_or(0)), shift)).collect();
        ranked.sort_unstable();
        ranked.into_iter().take(SHIFTS_JUDGED).map(|(_, shift)| self.centered(Frame { shift, ..*frame })).collect()
    }

    /// Moved by the median of what is left between the points and their marks, to the micrometre.
    fn centered(&self, frame: Frame) -> Frame {
        let places = self.points.iter().map(|&point| frame.apply(point));
        let misses: Vec<Point> = places.filter_map(|place| Some(self.mark(place)? - place)).collect();
        let median = |axis: fn(&Point) -> Nm| {
            let mut lengths: Vec<Nm> = misses.iter().map(axis).collect();
            lengths.sort_unstable();
            (axis(&frame.shift) + lengths.get(lengths.len() / 2).unwrap_or(&0) + UM / 2).div_euclid(UM) * UM
        };
        Frame { shift: Point::new(median(|point| point.x), median(|point| point.y)), ..frame }
    }
}

/// Without the outermost eighth on each side, which may be parked beside the board.
fn inner_bounds(points: &[Point]) -> Bounds {
    let ends = |axis: fn(&Point) -> Nm| {
        let mut lengths: Vec<Nm> = points.iter().map(axis).collect();
        lengths.sort_unstable();
        (lengths[lengths.len() / 8], lengths[lengths.len() - 1 - lengths.len() / 8])
    };
    let ((left, right), (bottom, top)) = (ends(|point| point.x), ends(|point| point.y));
    Bounds { min: Point::new(left, bottom), max: Point::new(right, top) }
}
