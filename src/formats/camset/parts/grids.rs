//! Finds the pins of headers and DIPs, whose names give their rows. They often stand on one grid with their neighbours.

use super::claims::{Claims, Part, is_on_axis};
use super::footprint::Count;
use super::lands::SAME_PLACE;
use crate::geometry::{MM, Nm, Point, round};

const WIDEST_PITCH: Nm = 11 * MM;
const WIDEST_ROWS: Nm = 26 * MM;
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
        offers.extend(
            search.around_middle().into_iter().chain(search.at_corner()).map(|(cost, lands)| (cost, number, lands)),
        );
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
