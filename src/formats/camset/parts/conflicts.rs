//! Tells where a row is contradicted, by another list or by its pads.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::claims::{Claims, Part, is_on_axis};
use super::frame::mark_at;
use super::lands::SAME_PLACE;
use super::lists::Twin;
use crate::diagnostics::{Diagnostic, Severity, Warnings, some_of};
use crate::geometry::{Bounds, Index, MM, Nm, Point, UM, round};

/// A coarse list is off by less, and solder draws a chip back from about so far.
const PLAY: Nm = 250 * UM;
/// A body, and so its middle, may reach so much farther beyond the pads than they are wide.
const OVERHANG: Nm = 10 * MM;
/// So many ways to lie are told apart in one footprint.
const MOST_LIES: usize = 32;

/// Lists may differ in which point of a part they give, but not in where the part is.
pub fn tell_moved(parts: &[Part], claims: &Claims<'_>, twin: &Twin, path: &str, warnings: &mut Warnings) {
    let mut rows: HashMap<&str, usize> = HashMap::default();
    parts.iter().for_each(|part| *rows.entry(&part.row.reference).or_default() += 1);
    let other_place = |(number, part): (usize, &Part)| {
        let place = *twin.places.get(&part.row.reference)?;
        let is_moved = part.is_listed && rows[&*part.row.reference] == 1 && place.distance(part.row.at) > PLAY as f64;
        if is_moved { Some((number, place)) } else { None }
    };
    let moved: Vec<(usize, Point)> = parts.iter().enumerate().filter_map(other_place).collect();
    let left = Index::new(moved.iter().map(|&(number, _)| (Bounds::at(parts[number].row.at), number)));
    let is_elsewhere = |&&(number, place): &&(usize, Point)| {
        let part = &parts[number];
        let mut former = left.find(Bounds::at(place).grown(SAME_PLACE));
        let takes_anothers = former.any(|other| parts[other].side == part.side);
        (takes_anothers && !twin.is_of_pin_one) || !could_be_point_of(part, number, place, claims)
    };
    let elsewhere: Vec<&Part> = moved.iter().filter(is_elsewhere).map(|&(number, _)| &parts[number]).collect();
    let Some(first) = elsewhere.first() else { return };
    let names = elsewhere.iter().map(|part| &part.row.reference);
    let message = format!(
        "{path} and {} have these parts at different places: {}; set the wrong list to \"ignore\" under [input.files]",
        twin.path,
        some_of(names.clone())
    );
    let told = Diagnostic::error("placement-list", message).counting(elsewhere.len()).of_parts(names);
    warnings.push(told.at(first.row.at));
}

/// As its origin, its middle or its pin 1.
fn could_be_point_of(part: &Part, number: usize, place: Point, claims: &Claims<'_>) -> bool {
    let owned = &claims.owned[number];
    if owned.is_empty() {
        // Logos have no pads in either list.
        return mark_at(claims.lands, place, part.side).is_none();
    }
    let extent: Bounds = owned.iter().map(|&land| claims.lands[land].bounds).collect();
    let reach = if is_chip(part, owned, claims) { PLAY } else { extent.width().max(extent.height()) + OVERHANG };
    extent.union(Bounds::at(part.row.at)).grown(reach).contains(place)
}

/// A resistor or capacitor on two like surface pads.
fn is_chip(part: &Part, owned: &[usize], claims: &Claims<'_>) -> bool {
    let &[one, other] = owned else { return false };
    let lands = claims.lands;
    part.footprint.is_passive && !lands[one].is_through() && lands[one].is_parallel_to(&lands[other])
}

/// How a part's pads lie in its package's frame.
struct Lie {
    /// The first part that lies so, and all of them.
    model: usize,
    parts: Vec<usize>,
    /// Around the middles of the pads.
    bounds: Bounds,
    /// From their mean, which no wrong row changes.
    spread: Nm,
}

impl Lie {
    fn of(parts: &[Part], number: usize, claims: &Claims<'_>) -> Self {
        let (to_package, owned) = (parts[number].at.inverse(), &claims.owned[number]);
        let places = || owned.iter().map(|&land| to_package.apply(claims.lands[land].at));
        let mean = places().fold(Point::ORIGIN, |sum, place| sum + place).scaled(1.0 / owned.len() as f64);
        let spread = round(places().map(|place| place.distance(mean)).sum::<f64>() / owned.len() as f64);
        Self { model: number, parts: vec![number], bounds: Bounds::around(places()), spread }
    }

    fn has_pads_of(&self, other: &Self, claims: &Claims<'_>) -> bool {
        let first = &claims.lands[claims.owned[self.model][0]];
        (self.spread - other.spread).abs() < SAME_PLACE / 4
            && claims.owned[other.model].iter().any(|&land| claims.lands[land].is_like(first))
    }

    fn is_as(&self, other: &Self) -> bool {
        // Some tools round angles to a degree.
        let (play, own, theirs) = (PLAY + self.spread / 25, self.bounds, other.bounds);
        own.center().distance(theirs.center()) <= play as f64 && (own.width() - theirs.width()).abs() <= 2 * play
    }
}

/// Surface parts of one footprint lie alike on their pads. A row that most of them contradict is wrong for certain.
pub fn tell_askew(parts: &[Part], claims: &Claims<'_>, file: &str, warnings: &mut Warnings) {
    let mut footprints: HashMap<_, Vec<Lie>> = HashMap::default();
    let (mut wrong, mut doubtful) = (Vec::new(), Vec::new());
    for (number, (part, owned)) in parts.iter().zip(&claims.owned).enumerate() {
        let (is_chip, name) = (is_chip(part, owned, claims), &part.row.package);
        let is_surface = owned.len() > 1 && owned.iter().all(|&land| !claims.lands[land].is_through());
        if part.row.angle.is_none() || !is_surface || (name.is_empty() && !is_chip) {
            continue;
        }
        let class = if name.is_empty() { Part::class(&part.row) } else { String::new() };
        let lies = footprints.entry((name, class, part.side, owned.len())).or_default();
        let own = Lie::of(parts, number, claims);
        match lies.iter().position(|lie| lie.has_pads_of(&own, claims) && lie.is_as(&own)) {
            Some(known) => lies[known].parts.push(number),
            None if lies.len() < MOST_LIES => lies.push(own),
            None => {}
        }
    }
    for lies in footprints.values_mut() {
        lies.sort_by_key(|lie| (Reverse(lie.parts.len()), round(lie.bounds.center().length()) / PLAY));
        for (place, lie) in lies.iter().enumerate() {
            match lies[..place].iter().find(|usual| usual.has_pads_of(lie, claims)) {
                // One of its lands is merely of another size.
                Some(usual) if usual.is_as(lie) => {}
                Some(usual) if usual.parts.len() > 2 * lie.parts.len() => wrong.extend(&lie.parts),
                Some(_) => doubtful.extend(&lie.parts),
                None if lie.parts.len() == 1 && is_off_chip(parts, lie.model, claims) => doubtful.push(lie.model),
                None => {}
            }
        }
    }
    let causes = [
        (Severity::Error, wrong, "put their parts beside or across their pads, unlike others of the footprint"),
        (Severity::Warning, doubtful, "may put their parts beside or across their pads"),
    ];
    for (severity, mut numbers, cause) in causes {
        numbers.sort_unstable();
        let Some(&first) = numbers.first() else { continue };
        let names = numbers.iter().map(|&number| &parts[number].row.reference);
        let message = format!("these rows {cause}; check their place and angle: {}", some_of(names.clone()));
        let told = Diagnostic::new(severity, "placement-list", message).counting(numbers.len()).of_parts(names);
        warnings.push(told.in_file(file).at(parts[first].row.at));
    }
}

/// A chip lies along its pads, with its point between them or on one.
fn is_off_chip(parts: &[Part], number: usize, claims: &Claims<'_>) -> bool {
    let (part, owned) = (&parts[number], &claims.owned[number]);
    if !is_chip(part, owned, claims) {
        return false;
    }
    let [one, other] = [0, 1].map(|end| part.at.inverse().apply(claims.lands[owned[end]].at));
    !is_on_axis(other - one) || [one, other, one.midpoint(other)].iter().all(|point| point.length() > PLAY as f64)
}
