//! Like lands at one pitch, such as the side of an IC or a ball grid. A run goes to one part as a whole.

use super::claims::{Claims, Part};
use super::lands::SAME_PLACE;
use crate::board::Side;
use crate::geometry::{Bounds, Index, MM, Nm, grouped, round};

const WIDEST_PITCH: Nm = 5 * MM + MM / 5;
/// Two like lands side by side may well be the lugs of two parts.
const SHORTEST: usize = 3;

/// Of the free lands that are not `left_out`. A land that is in no run is one by itself.
pub fn find(parts: &[Part], claims: &Claims<'_>, left_out: &[bool]) -> Vec<Vec<usize>> {
    let lands = claims.lands;
    let is_wanted = |land: usize| claims.is_free(land) && !left_out[land];
    let neighbours = |number: usize| {
        let land = &lands[number];
        let is_like = |other: usize| other != number && is_wanted(other) && land.is_parallel_to(&lands[other]);
        let reach = WIDEST_PITCH.min(7 * land.radius());
        let near = if is_wanted(number) {
            lands.nearest(land.at, land.side.unwrap_or(Side::Top), 4, reach, is_like)
        } else {
            Vec::new()
        };
        near.into_iter().map(|other| (other, round(land.at.distance(lands[other].at)))).collect::<Vec<_>>()
    };
    let neighbours: Vec<Vec<(usize, Nm)>> = (0..lands.all.len()).map(neighbours).collect();
    let pitch = |land: usize| neighbours[land].first().map_or(0, |&(_, distance)| distance);
    let links = neighbours.iter().enumerate().flat_map(|(land, near)| {
        let is_at_pitch =
            move |&&(other, distance): &&(usize, Nm)| distance <= pitch(land).min(pitch(other)) + SAME_PLACE;
        near.iter().filter(is_at_pitch).map(move |&(other, _)| (land, other))
    });
    let (groups, count) = grouped(lands.all.len(), links);
    let mut runs = vec![Vec::new(); count];
    (0..groups.len()).filter(|&land| is_wanted(land)).for_each(|land| runs[groups[land]].push(land));

    let waiting = (0..parts.len()).filter(|&part| !claims.is_complete[part] && claims.owned[part].len() <= 1);
    let waiting = Index::new(waiting.map(|part| (Bounds::at(parts[part].middle()), part)));
    let runs = runs.into_iter().filter(|run| !run.is_empty()).flat_map(|run| parted(run, parts, claims, &waiting));
    runs.flat_map(|run| if run.len() < SHORTEST { run.into_iter().map(|land| vec![land]).collect() } else { vec![run] })
        .collect()
}

/// Parts that stand end to end make one run. Each land then goes with the nearest part that it is symmetric about.
fn parted(run: Vec<usize>, parts: &[Part], claims: &Claims<'_>, waiting: &Index) -> Vec<Vec<usize>> {
    /// More parts in one run are a sign of a wrong list, and would cost too much.
    const MOST_PARTS: usize = 200;
    /// From a small part's middle to its row of pads.
    const BESIDE: Nm = 2 * MM;
    let lands = claims.lands;
    if run.len() < SHORTEST {
        return vec![run];
    }
    let extent = Bounds::around(run.iter().map(|&land| lands[land].at)).grown(BESIDE);
    let is_opposed = |land: usize, part: usize| {
        let other = lands.opposite(land, parts[part].middle(), parts[part].side);
        lands[land].is_on(parts[part].side) && other.is_some_and(|other| claims.is_free(other))
    };
    let distance = |land: usize, part: usize| round(lands[land].at.distance(parts[part].middle()));
    let stands_in = |&part: &usize| {
        run.iter().min_by_key(|&&land| distance(land, part)).is_some_and(|&land| is_opposed(land, part))
    };
    let inside: Vec<usize> = waiting.sorted_in(extent).into_iter().take(MOST_PARTS).filter(stands_in).collect();
    if inside.len() < 2 {
        return vec![run];
    }
    let mut pieces = vec![Vec::new(); inside.len()];
    for &land in &run {
        let rank = |&piece: &usize| (!is_opposed(land, inside[piece]), distance(land, inside[piece]));
        pieces[(0..inside.len()).min_by_key(rank).unwrap_or_default()].push(land);
    }
    pieces
}
