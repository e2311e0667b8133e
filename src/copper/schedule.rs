//! The order of pouring: layers side by side, and on each the zones that wait for no other.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::fill::Fill;
use super::pour::{Neighbours, pour};
use super::rulebook::Rulebook;
use super::scene::Scene;
use crate::board::{Zone, ZoneId};
use crate::geometry::{Bounds, Index};

/// Pours every zone that has none of the `fixed` fills, and keeps clear of those.
pub fn pour_all(book: &Rulebook, scenes: &[Scene], fixed: &[Fill]) -> Vec<Fill> {
    scenes.par_iter().flat_map_iter(|scene| pour_layer(book, scene, fixed)).collect()
}

fn pour_layer(book: &Rulebook, scene: &Scene, fixed: &[Fill]) -> Vec<Fill> {
    let mut zones: Vec<(ZoneId, &Zone)> =
        book.board.zones.iter().filter(|(_, zone)| zone.layers.contains(&scene.layer)).collect();
    zones.sort_by_key(|&(id, zone)| (Reverse(zone.rank()), id));
    let bounds: Vec<Bounds> = zones.iter().map(|(_, zone)| zone.bounds()).collect();
    let index = Index::of(bounds.iter().copied());
    let mut given = vec![None; book.board.zones.len()];
    fixed.iter().filter(|fill| fill.layer == scene.layer).for_each(|fill| given[fill.zone.index()] = Some(fill));
    let given = |place: usize| given[zones[place].0.index()];
    let foreign_to = |place: usize| {
        let zone = zones[place].1;
        let near = index.sorted_in(bounds[place].grown(book.on(zone, scene.layer).reach() + zone.style.min_width));
        near.into_iter().filter(|&other| zones[other].1.net != zone.net).collect::<Vec<usize>>()
    };
    let are_pens = |one: usize, other: usize| [one, other].iter().all(|&place| zones[place].1.style.pen.is_some());
    let rivals_of = |place: usize| {
        let mut rivals = foreign_to(place);
        rivals.retain(|&other| (other < place || given(other).is_some()) && !are_pens(place, other));
        rivals
    };
    let claims_of = |place: usize| {
        let pens = foreign_to(place).into_iter().filter(|&other| are_pens(place, other)).map(|other| zones[other].1);
        pens.filter(|other| other.priority > zones[place].1.priority).collect()
    };

    // A zone's round is the one after the last of the zones that it must keep clear of.
    let (mut rounds, mut round_of) = (Vec::<Vec<(usize, Vec<usize>)>>::new(), vec![0; zones.len()]);
    for place in (0..zones.len()).filter(|&place| given(place).is_none()) {
        let rivals = rivals_of(place);
        round_of[place] = rivals.iter().map(|&rival| round_of[rival]).max().unwrap_or(0) + 1;
        rounds.resize_with(rounds.len().max(round_of[place]), Vec::new);
        rounds[round_of[place] - 1].push((place, rivals));
    }
    let mut fills: Vec<Option<Fill>> = zones.iter().map(|_| None).collect();
    for round in rounds {
        let pour_one = |(place, rivals): &(usize, Vec<usize>)| {
            let (id, zone) = zones[*place];
            let touching =
                index.sorted_in(bounds[*place]).into_iter().filter(|other| other != place).map(|other| zones[other].1);
            let has_kin = |zone: &Zone| !zone.teardrop && zone.style.pen.is_none();
            let neighbours = Neighbours {
                kin: touching.filter(|other| other.net == zone.net && has_kin(other) && has_kin(zone)).collect(),
                claims: claims_of(*place),
                rivals: rivals.iter().filter_map(|&rival| given(rival).or(fills[rival].as_ref())).collect(),
            };
            pour(book, scene, id, &neighbours)
        };
        let poured: Vec<Fill> = round.par_iter().map(pour_one).collect();
        round.iter().zip(poured).for_each(|((place, _), fill)| fills[*place] = Some(fill));
    }
    fills.into_iter().flatten().collect()
}
