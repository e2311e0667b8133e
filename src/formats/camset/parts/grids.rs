//! Finds the pins of headers and DIPs, whose names give their rows. They often stand on one grid with their neighbours.

use super::claims::{Claims, Part, is_on_axis};
use super::footprint::Count;
use super::lands::SAME_PLACE;
use crate::geometry::{Angle, MM, Nm, Point, Transform, UM, round};

const WIDEST_PITCH: Nm = 11 * MM;
const WIDEST_ROWS: Nm = 26 * MM;
/// How far from its row a hole may lie, to hold a header while it is soldered.
const STAGGER: Nm = 300 * UM;
/// So many lands in line with the first are tried as its neighbours.
const NEIGHBOURS: usize = 24;

pub fn claim(parts: &[Part], claims: &mut Claims<'_>) {
    let anchors = claims.anchors(parts);
    let mut offers = Vec::new();
    for (number, part) in parts.iter().enumerate() {
        let Some((rows, columns)) = part.footprint.grid else { continue };
        if claims.is_complete[number] || claims.owned[number].len() > 1 || columns < 2 {
            continue;
        }
        let search = Search { parts, claims, anchors: &anchors, number, rows, columns };
        let found = [search.around_middle(), search.at_corner(), search.staggered()];
        offers.extend(found.into_iter().flatten().map(|(cost, lands)| (cost, number, lands)));
    }
    offers.sort_unstable();
    for (_, part, lands) in offers {
        if claims.owned[part].len() <= 1 && lands.iter().all(|&land| claims.is_open_to(land, part)) {
            claims.give(part, lands);
            claims.is_complete[part] = matches!(parts[part].footprint.count, Count::Exactly(_));
        }
    }
}

struct Search<'a> {
    parts: &'a [Part],
    claims: &'a Claims<'a>,
    anchors: &'a [Option<usize>],
    number: usize,
    rows: usize,
    columns: usize,
}

impl Search<'_> {
    /// The steps, in the package's frame, from a land to the like ones in line with it.
    fn steps_from(&self, first: usize) -> Vec<Point> {
        let (part, lands) = (&self.parts[self.number], self.claims.lands);
        let to_package = part.at.inverse();
        let step = |land: usize| to_package.apply(lands[land].at) - to_package.apply(lands[first].at);
        let is_wanted = |land: usize| land != first && lands[land].is_like(&lands[first]) && is_on_axis(step(land));
        lands
            .nearest(lands[first].at, part.side, NEIGHBOURS * self.columns, WIDEST_ROWS, is_wanted)
            .into_iter()
            .map(step)
            .collect()
    }

    /// Each way to lay the grid from a land: the step along a row, and that to the next row.
    fn layouts(&self, first: usize) -> Vec<(Point, Point)> {
        let steps = self.steps_from(first);
        let is_nearest = |step: &&Point| {
            !steps
                .iter()
                .any(|other| other.dot(**step) > 0.9 * other.length() * step.length() && other.length() < step.length())
        };
        let mut layouts = Vec::new();
        for &along in steps.iter().filter(|step| step.length() < WIDEST_PITCH as f64).filter(is_nearest) {
            let is_across = |step: &&Point| step.dot(along).abs() < 0.1 * step.length() * along.length();
            match self.rows {
                1 => layouts.push((along, Point::ORIGIN)),
                _ => layouts.extend(steps.iter().filter(is_across).take(NEIGHBOURS).map(|&across| (along, across))),
            }
        }
        layouts
    }

    /// All the lands of a grid that begins at `corner`, if the board has them.
    fn lands(&self, corner: Point, (along, across): (Point, Point), model: usize) -> Option<Vec<usize>> {
        let (part, mut lands) = (&self.parts[self.number], Vec::new());
        for row in 0..self.rows {
            let mut place = corner + across.scaled(row as f64);
            for _ in 0..self.columns {
                let land = self.claims.like_at(part.at.apply(place), model, self.number, part.side)?;
                if self.anchors[land].is_some_and(|owner| owner != self.number) {
                    return None;
                }
                lands.push(land);
                // From land to land, so that the rounding of the first step does not add up.
                place = part.at.inverse().apply(self.claims.lands[land].at) + along;
            }
        }
        Some(lands)
    }

    /// The part's point is pin 1.
    fn at_corner(&self) -> Vec<(Nm, Vec<usize>)> {
        let (part, lands) = (&self.parts[self.number], self.claims.lands);
        let Some(first) = self.claims.land_under(self.parts, self.number) else { return Vec::new() };
        let offer = |(along, across): (Point, Point)| {
            let found = self.lands(Point::ORIGIN, (along, across), first)?;
            let mut cost = along.length() + across.length();
            // Libraries draw pin 1 at the upper left, and only that pin square.
            cost *= if along.y < -SAME_PLACE { 1.0 } else { 1.5 } * if along.cross(across) >= 0 { 1.0 } else { 1.5 };
            let squares = found.iter().filter(|&&land| lands[land].has_corners()).count();
            cost *= if squares > 1 && squares < found.len() { 4.0 } else { 1.0 };
            cost *= if part.names_spacing(across.length()) { 0.2 } else { 1.0 };
            let last = *found.last()?;
            cost *= self.claims.vouch(self.parts, self.number, last).weight();
            Some((round(cost), found))
        };
        self.layouts(first).into_iter().filter_map(offer).collect()
    }

    /// One row of holes that lie to its left and right in turn. The part's point is its middle or its end.
    fn staggered(&self) -> Vec<(Nm, Vec<usize>)> {
        if self.rows > 1 {
            return Vec::new();
        }
        let (part, lands) = (&self.parts[self.number], self.claims.lands);
        let offer = |(turn, is_from_end): (Angle, bool)| {
            let to_row = part.at.inverse().then(&Transform::turning(turn));
            let place = |land: usize| to_row.apply(lands[land].at) - to_row.apply(part.middle());
            let is_wanted = |land: usize| {
                let is_in_row = place(land).y.abs() <= STAGGER && (!is_from_end || place(land).x > -SAME_PLACE);
                is_in_row && lands[land].is_through() && self.claims.is_open_to(land, self.number)
            };
            let reach = self.columns as Nm * WIDEST_PITCH;
            let mut found = lands.nearest(part.middle(), part.side, self.columns, reach, is_wanted);
            found.sort_by_key(|&land| place(land).x);
            let places: Vec<Point> = found.iter().map(|&land| place(land)).collect();
            let &[first, second, ..] = places.as_slice() else { return None };
            let pitch = second.x - first.x;
            let start = if is_from_end { 0 } else { -pitch * (self.columns as Nm - 1) / 2 };
            let is_in_turn = |(nth, own): (usize, &Point)| {
                own.distance(Point::new(start + nth as Nm * pitch, places[nth % 2].y)) <= SAME_PLACE as f64
            };
            let is_row = places.len() == self.columns && places.iter().enumerate().all(is_in_turn);
            let is_staggered = (first.y - second.y).abs() > SAME_PLACE && pitch < WIDEST_PITCH;
            if is_row && is_staggered { Some((if is_from_end { 2 * pitch } else { pitch }, found)) } else { None }
        };
        let turns = [Angle::ZERO, Angle::QUARTER, Angle::HALF, -Angle::QUARTER];
        turns.into_iter().flat_map(|turn| [(turn, false), (turn, true)]).filter_map(offer).collect()
    }

    fn around_middle(&self) -> Vec<(Nm, Vec<usize>)> {
        let part = &self.parts[self.number];
        let is_open = |land| self.claims.is_open_to(land, self.number);
        let middle = part.at.inverse().apply(part.middle());
        let Some(near) = self.claims.lands.nearest(part.middle(), part.side, 1, WIDEST_PITCH, is_open).pop() else {
            return Vec::new();
        };
        let offer = |(along, across): (Point, Point)| {
            let half = along.scaled((self.columns - 1) as f64 / 2.0) + across.scaled((self.rows - 1) as f64 / 2.0);
            Some((round(along.length() + across.length()), self.lands(middle - half, (along, across), near)?))
        };
        self.layouts(near).into_iter().filter_map(offer).collect()
    }
}
