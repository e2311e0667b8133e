//! Finds the pads of parts that have one or two. They are most parts, and with them gone the others stand clear.

use super::claims::{Claims, Part, is_on_axis};
use super::footprint::Count;
use super::lands::SAME_PLACE;
use crate::geometry::{Angle, Bounds, Index, MM, Nm, Point, Transform, round};

/// From a part's point to its pads, and from one lead to the other.
const REACH: Nm = 16 * MM;
const LONGEST_SPAN: Nm = 40 * MM;
/// So many lands around a point are tried for a pair, and so many for the second lead.
const NEIGHBOURS: usize = 6;
const FAR_NEIGHBOURS: usize = 200;

pub fn claim(parts: &[Part], claims: &mut Claims<'_>) {
    let anchors = claims.anchors(parts);
    let mut offers = Vec::new();
    for (number, part) in parts.iter().enumerate() {
        if claims.is_complete[number] || claims.owned[number].len() > 1 {
            continue;
        }
        let under = claims.land_under(parts, number);
        match (part.footprint.count.least(), under) {
            (Some(0), _) => claims.is_complete[number] = true,
            (Some(1), Some(land)) => offers.push((0, number, [land, land])),
            (Some(2), _) => {
                let around = pair_around(part, number, claims);
                // The first lead of one part may well lie midway between two leads of others.
                let is_led = |first: usize| {
                    around.is_none_or(|(_, pair)| [first, pair[0]].iter().all(|&land| claims.lands[land].is_through()))
                };
                match under.filter(|&first| is_led(first)) {
                    Some(first) => {
                        let seconds = second_leads(parts, number, first, claims, &anchors);
                        offers.extend(seconds.into_iter().map(|(cost, second)| (cost, number, [first, second])));
                    }
                    None => offers.extend(around.map(|(cost, pair)| (cost, number, pair))),
                }
            }
            _ => {}
        }
    }
    offers.sort_unstable();
    let mut is_served = vec![false; parts.len()];
    for (_, part, pair) in offers {
        let has_only_these = claims.owned[part].iter().all(|land| pair.contains(land));
        if !is_served[part] && has_only_these && pair.iter().all(|&land| claims.is_open_to(land, part)) {
            claims.give(part, pair);
            is_served[part] = true;
            let footprint = &parts[part].footprint;
            claims.is_complete[part] = footprint.is_passive || matches!(footprint.count, Count::Exactly(_));
        }
    }
}

fn span(pair: [usize; 2], claims: &Claims<'_>) -> Nm {
    round(claims.lands[pair[0]].at.distance(claims.lands[pair[1]].at))
}

/// The nearest two lands on opposite sides of the part's middle, with their cost. The list's sense of turn may be unknown yet.
fn pair_around(part: &Part, number: usize, claims: &Claims<'_>) -> Option<(Nm, [usize; 2])> {
    let (lands, middle) = (claims.lands, part.middle());
    let lies_along = |step: Point| {
        let is_along = |angle: Angle| is_on_axis(Transform::turning(angle).apply(step));
        part.row.angle.is_none_or(|angle| is_along(angle) || is_along(-angle))
    };
    let near = lands.nearest(middle, part.side, NEIGHBOURS, REACH, |land| claims.is_open_to(land, number));
    let pair = |&land: &usize| {
        let other = lands.opposite(land, middle, part.side).filter(|&other| other != land)?;
        // Between the two pads of a surface part there is no third.
        let reach = lands[land].at.distance(middle) - SAME_PLACE as f64;
        let is_between = |&third: &usize| !lands[third].is_through() && lands[third].at.distance(middle) < reach / 2.0;
        let is_clear = lands[land].is_through() || !near.iter().any(is_between);
        if is_clear && lies_along(lands[other].at - lands[land].at) { Some([land, other]) } else { None }
    };
    // A pour or a via may have changed a land's shape, and a list may be coarse.
    let rough = || {
        let &[one, other, ..] = near.as_slice() else { return None };
        let (off, step) = (lands[one].at.midpoint(lands[other].at).distance(middle), lands[other].at - lands[one].at);
        let is_pair = off < step.length() / 6.0 && lands[one].side == lands[other].side;
        // Four pads around the point are no pair.
        let distance = |land: usize| lands[land].at.distance(middle);
        let is_alone = near.get(2).is_none_or(|&third| distance(third) > distance(other) + SAME_PLACE as f64);
        if is_pair && is_alone && part.footprint.count == Count::Exactly(2) { Some([one, other]) } else { None }
    };
    let exact = near.iter().find_map(pair).map(|pair| (span(pair, claims), pair));
    exact.into_iter().chain(rough().map(|pair| (3 * span(pair, claims) / 2, pair))).min()
}

/// For a part whose point is its first lead: the lands that could be the second, each with its cost.
fn second_leads(
    parts: &[Part],
    number: usize,
    first: usize,
    claims: &Claims<'_>,
    anchors: &[Option<usize>],
) -> Vec<(Nm, usize)> {
    let (part, lands) = (&parts[number], claims.lands);
    let to_package = part.at.inverse();
    let is_wanted = |land: usize| {
        let is_like = claims.is_free(land) && anchors[land].is_none() && lands[land].is_like(&lands[first]);
        is_like && is_on_axis(to_package.apply(lands[land].at))
    };
    let cost = |land: usize| {
        let step = to_package.apply(lands[land].at);
        let by_name = if part.names_spacing(step.length()) { 0.05 } else { 1.0 };
        // Libraries draw pin 2 to the right of pin 1, and a header's below it.
        let usual = if part.footprint.grid.is_some() { -step.y } else { step.x };
        let by_direction = if usual > SAME_PLACE { 1.0 } else { 3.0 };
        let by_peers = claims.vouch(parts, number, land).weight();
        (round(step.length() * by_name * by_direction * by_peers), land)
    };
    lands.nearest(part.row.at, part.side, FAR_NEIGHBOURS, LONGEST_SPAN, is_wanted).into_iter().map(cost).collect()
}

/// By land: it is one of a pair as a listed chip has them, and no listed part is near. Its chip is not fitted.
pub fn vacant(parts: &[Part], claims: &Claims<'_>) -> Vec<bool> {
    /// Boards have a few sizes of chip.
    const MOST_MODELS: usize = 64;
    let lands = claims.lands;
    let mut models: Vec<(usize, Nm)> = Vec::new();
    for (owned, _) in claims.owned.iter().zip(&claims.is_complete).filter(|(_, is_complete)| **is_complete) {
        let &[one, other] = owned.as_slice() else { continue };
        let own = span([one, other], claims);
        let is_known =
            |&(model, span): &(usize, Nm)| lands[model].is_like(&lands[one]) && (span - own).abs() < SAME_PLACE / 4;
        if !lands[one].is_through() && models.len() < MOST_MODELS && !models.iter().any(is_known) {
            models.push((one, own));
        }
    }
    let waiting = parts.iter().zip(&claims.is_complete).filter(|(_, is_complete)| !**is_complete);
    let waiting = Index::of(waiting.map(|(part, _)| Bounds::at(part.middle())));
    let mut is_vacant = vec![false; lands.all.len()];
    for (number, land) in lands.all.iter().enumerate().filter(|&(number, _)| claims.is_free(number)) {
        let Some(side) = land.side else { continue };
        for &(_, own) in models.iter().filter(|&&(model, _)| lands[model].is_like(land)) {
            let is_mate = |other: usize| {
                claims.is_free(other)
                    && land.is_parallel_to(&lands[other])
                    && (span([number, other], claims) - own).abs() < SAME_PLACE / 4
            };
            let Some(mate) = lands.nearest(land.at, side, 1, own + SAME_PLACE, is_mate).pop() else { continue };
            let surroundings = Bounds::at(land.at.midpoint(lands[mate].at)).grown(own);
            is_vacant[number] |= waiting.find(surroundings).next().is_none();
        }
    }
    is_vacant
}
