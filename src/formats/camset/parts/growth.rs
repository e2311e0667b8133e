//! Finds the pads of all other parts. Each part bids for the runs around it, and the best bid of all is served first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::claims::{Claims, Part, Vouch, is_on_axis};
use super::footprint::Count;
use super::lands::SAME_PLACE;
use crate::geometry::{Bounds, Index, MM, Nm, Point, Transform, UM, round};

/// No run is taken that is farther from what a part has.
const REACH: Nm = 26 * MM;
/// So many of the nearest runs are bid for.
const CANDIDATES: usize = 40;
/// So many lands of a run stand for it.
const SAMPLES: usize = 4;
/// So many lands are symmetric about a part by design, and not by chance.
const LONG_ROW: usize = 6;

/// How a run lies about a part's middle, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Symmetry {
    /// Half a turn puts it on like lands.
    Point,
    /// Mirroring in one of the package's axes does.
    Mirror,
    /// It lies on an axis.
    Axis,
    None,
}

/// Whether a part is known to lack pads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Empty,
    Lacking,
    Unknown,
    /// It has its pins, and may have lugs.
    Lugs,
    /// It has its pins, and may have an exposed pad between them.
    Inner,
}

impl Need {
    fn is_short(self) -> bool {
        matches!(self, Self::Empty | Self::Lacking)
    }
}

/// The widest gap between a part's lands and another run of its own, in micrometres, by symmetry.
fn widest_gaps(need: Need) -> [Nm; 4] {
    match need {
        Need::Empty => [26_000, 14_000, 8_000, 6_000],
        Need::Lacking => [26_000, 16_000, 10_000, 5_000],
        Need::Unknown => [8_000, 8_000, 3_000, 2_000],
        Need::Lugs => [4_000, 4_000, 1_000, 300],
        Need::Inner => [0; 4],
    }
}

struct Run {
    lands: Vec<usize>,
    samples: Vec<usize>,
    bounds: Bounds,
}

/// What a part has so far, in its package's frame.
struct Holding {
    part: usize,
    to_package: Transform,
    /// Around its lands, or its middle.
    extent: Bounds,
    /// The points that its pads may be symmetric about.
    middles: Vec<Point>,
    need: Need,
    /// Around its lands alone, if its point should be amid them.
    lands: Option<Bounds>,
}

struct Auction<'a> {
    parts: &'a [Part],
    runs: Vec<Run>,
    index: Index,
    /// By part: its point is pin 1, and no middle.
    is_cornered: Vec<bool>,
    anchors: Vec<Option<usize>>,
}

pub fn claim(parts: &[Part], claims: &mut Claims<'_>, runs: Vec<Vec<usize>>) {
    let lands = claims.lands;
    let run = |mut own: Vec<usize>| {
        own.sort_by_key(|&land| lands[land].at);
        let mut samples: Vec<usize> = (0..SAMPLES).map(|nth| own[nth * (own.len() - 1) / (SAMPLES - 1)]).collect();
        samples.dedup();
        Run { bounds: own.iter().map(|&land| lands[land].bounds).collect(), lands: own, samples }
    };
    let runs: Vec<Run> = runs.into_iter().map(run).collect();
    let is_cornered =
        (0..parts.len()).map(|part| !claims.is_complete[part] && is_cornered(parts, part, claims)).collect();
    let auction = Auction {
        parts,
        index: Index::of(runs.iter().map(|run| run.bounds)),
        runs,
        is_cornered,
        anchors: claims.anchors(parts),
    };
    let open = (0..parts.len()).filter(|&part| !claims.is_complete[part]);
    let mut bids: BinaryHeap<_> = open.filter_map(|part| auction.best_bid(part, claims)).collect();
    while let Some(Reverse((cost, part, run))) = bids.pop() {
        // What others have taken since may have spoilt the symmetry that the bid counted on.
        let run = &auction.runs[run];
        if claims.is_free(run.lands[0])
            && auction.cost(&auction.holding(part, claims), run, claims).is_some_and(|now| now <= cost)
        {
            claims.give(part, run.lands.iter().copied());
        }
        bids.extend(auction.best_bid(part, claims));
    }
}

fn is_cornered(parts: &[Part], number: usize, claims: &Claims<'_>) -> bool {
    let (part, lands) = (&parts[number], claims.lands);
    let Some(first) = claims.land_under(parts, number).filter(|_| part.row.center.is_none()) else { return false };
    let is_like = |land: usize| land != first && claims.is_open_to(land, number) && lands[land].is_like(&lands[first]);
    let next = lands.nearest(part.row.at, part.side, 1, 6 * MM, is_like).pop();
    next.map_or(lands[first].is_through(), |next| lands.opposite(next, part.row.at, part.side).is_none())
}

fn gap(one: Bounds, other: Bounds) -> Nm {
    let along = |low: Nm, high: Nm| low.max(high).max(0);
    round(
        Point::new(
            along(one.min.x - other.max.x, other.min.x - one.max.x),
            along(one.min.y - other.max.y, other.min.y - one.max.y),
        )
        .length(),
    )
}

impl Auction<'_> {
    fn holding(&self, number: usize, claims: &Claims<'_>) -> Holding {
        let (part, owned) = (&self.parts[number], &claims.owned[number]);
        let to_package = part.at.inverse();
        let middle = to_package.apply(part.middle());
        let places = Bounds::around(owned.iter().map(|&land| to_package.apply(claims.lands[land].at)));
        let mut extent: Bounds = owned.iter().map(|&land| to_package.around(claims.lands[land].bounds)).collect();
        let lands = if self.is_cornered[number] || owned.is_empty() { None } else { Some(extent) };
        extent = extent.union(Bounds::at(middle));
        let mut middles = if self.is_cornered[number] { Vec::new() } else { vec![middle] };
        if middles.is_empty() || (owned.len() > 1 && places.center().distance(middle) > SAME_PLACE as f64) {
            middles.push(if owned.is_empty() { middle } else { places.center() });
        }
        let is_named = owned.iter().filter(|&&land| claims.pins[land].is_some()).count() > 1;
        let need = match part.footprint.count {
            _ if owned.is_empty() => Need::Empty,
            _ if is_named => Need::Inner,
            Count::Unknown if owned.len() < part.footprint.fewest => Need::Lacking,
            Count::Unknown => Need::Unknown,
            Count::Exactly(count) | Count::AtLeast(count) if owned.len() < count => Need::Lacking,
            // A double diode in the body of a chip.
            Count::Exactly(2) if owned.len() == 2 && self.is_half(number, claims) => Need::Lacking,
            Count::AtLeast(1) | Count::Exactly(_) => Need::Inner,
            Count::AtLeast(_) => Need::Lugs,
        };
        Holding { part: number, to_package, extent, middles, need, lands }
    }

    /// Whether a free land like each of the part's lies opposite it.
    fn is_half(&self, number: usize, claims: &Claims<'_>) -> bool {
        let part = &self.parts[number];
        let has_opposite = |&land: &usize| {
            claims.lands.opposite(land, part.middle(), part.side).is_some_and(|other| claims.is_free(other))
        };
        !self.is_cornered[number] && claims.owned[number].iter().all(has_opposite)
    }

    fn best_bid(&self, part: usize, claims: &Claims<'_>) -> Option<Reverse<(Nm, usize, usize)>> {
        let (holding, own) = (self.holding(part, claims), &self.parts[part]);
        let extent = own.at.around(holding.extent);
        let is_open = |&run: &usize| {
            let first = self.runs[run].lands[0];
            claims.is_free(first) && claims.lands[first].is_on(own.side)
        };
        let reach = REACH.min(2 * widest_gaps(holding.need)[0] * UM);
        let near = self.index.find(extent.grown(reach)).filter(is_open);
        let mut near: Vec<(Nm, usize)> = near.map(|run| (gap(extent, self.runs[run].bounds), run)).collect();
        near.sort_unstable();
        let bid = |&(_, run): &(Nm, usize)| Some((self.cost(&holding, &self.runs[run], claims)?, part, run));
        near.iter().take(CANDIDATES).filter_map(bid).min().map(Reverse)
    }

    /// The distance, weighted by all that speaks for or against the run. `None` if it cannot be the part's.
    fn cost(&self, holding: &Holding, run: &Run, claims: &Claims<'_>) -> Option<Nm> {
        let (number, part, lands) = (holding.part, &self.parts[holding.part], claims.lands);
        if holding.need == Need::Empty
            && claims.land_under(self.parts, number).is_some_and(|land| run.lands.contains(&land))
        {
            return Some(0);
        }
        let (model, owned) = (&lands[run.lands[0]], &claims.owned[number]);
        let extent: Bounds = run.samples.iter().map(|&land| holding.to_package.around(lands[land].bounds)).collect();
        let is_inside = !owned.is_empty() && holding.extent.contains(extent.center());
        let apart = gap(holding.extent, extent);
        if holding.need == Need::Inner && !is_inside {
            return None;
        }
        let judged = holding.middles.iter().map(|&middle| (self.symmetry(holding, run, middle, claims), middle));
        let (symmetry, middle) = judged.min_by_key(|&(symmetry, _)| symmetry)?;
        let vouch = run.samples.iter().map(|&land| claims.vouch(self.parts, number, land)).min()?;
        let is_like = owned.iter().rev().take(64).any(|&land| lands[land].is_like(model));
        let is_short = holding.need.is_short();
        let mut widest = self.widest_gap(holding, run, (symmetry, vouch), claims);
        // The lugs of a card socket are not symmetric, but they bring its point into the middle of its pads.
        let off_middle = |own: Bounds| own.center().distance(holding.middles[0]);
        let balances = |own: Bounds| off_middle(own.union(extent)) + (MM as f64) < off_middle(own);
        if holding.need == Need::Unknown
            && model.is_pasted
            && vouch >= Vouch::NoPeers
            && holding.lands.is_some_and(balances)
        {
            widest = widest.max(10 * MM);
        }
        let is_slanted = || {
            let [first, last] = [0, run.lands.len() - 1].map(|end| holding.to_package.apply(lands[run.lands[end]].at));
            let is_in_line = |&land: &usize| is_on_axis(holding.to_package.apply(lands[land].at) - first);
            !is_on_axis(last - first) && !run.lands[1..].iter().take(64).any(is_in_line)
        };
        if symmetry == Symmetry::None && part.row.angle.is_some() && is_slanted() {
            return None;
        }
        // A bare pad by itself is a test pad or a fiducial, and a hole by itself a via or for a screw.
        let is_lone = run.lands.len() == 1 && !model.is_pasted && symmetry >= Symmetry::Axis && vouch != Vouch::All;
        let is_taken = run.lands.len() < 3 && self.anchors[run.lands[0]].is_some_and(|other| other != number);
        if apart > widest || is_taken || (is_lone && !is_like && !is_short && !is_inside) {
            return None;
        }
        let distance = |&land: &usize| holding.to_package.apply(lands[land].at).distance(middle);
        let by_symmetry = if is_inside { 1.0 } else { [1.0, 1.5, 2.0, 4.0][symmetry as usize] };
        let farthest = run.samples.iter().map(distance).fold(0.0, f64::max);
        // A header that only begins beside the part.
        let size = holding.extent.min.distance(holding.extent.max);
        if !is_short && !is_like && symmetry >= Symmetry::Axis && farthest > size + widest as f64 {
            return None;
        }
        let mut cost = farthest * by_symmetry * vouch.weight();
        cost *= if is_like { 0.7 } else { 1.0 };
        cost *= if matches!(holding.need, Need::Lugs | Need::Inner) { 2.0 } else { 1.0 };
        if let Count::Exactly(count) = part.footprint.count {
            cost *= if owned.len() + run.lands.len() > count + 1 { 3.0 } else { 1.0 };
        }
        Some(round(cost))
    }

    fn widest_gap(
        &self,
        holding: &Holding,
        run: &Run,
        (symmetry, vouch): (Symmetry, Vouch),
        claims: &Claims<'_>,
    ) -> Nm {
        let (owned, model) = (&claims.owned[holding.part], &claims.lands[run.lands[0]]);
        let mut widest = widest_gaps(holding.need)[symmetry as usize] * UM;
        if let Some(body) = self.parts[holding.part].footprint.body {
            widest = widest.min(body.x.max(body.y) + MM);
        }
        let is_row = holding.need == Need::Unknown && symmetry <= Symmetry::Mirror && run.lands.len() >= LONG_ROW;
        let faces_own_row = run.lands.len() == owned.len() && claims.lands[owned[0]].is_like(model);
        // A pasted part has no other kind of pad, but for the lugs close by.
        let is_pasted =
            2 * owned.iter().take(64).filter(|&&land| claims.lands[land].is_pasted).count() > owned.len().min(64);
        match vouch {
            _ if is_pasted && !model.is_pasted && !holding.need.is_short() => {
                let has_lugs =
                    model.is_through() && !matches!(Part::class(&self.parts[holding.part].row).as_str(), "U" | "IC");
                widest.min(if has_lugs { 3 * MM } else { MM })
            }
            Vouch::Few if holding.need != Need::Empty => widest / 4,
            // The second row of a socket, or the first of a module that has only its ground pad so far.
            _ if is_row && (faces_own_row || owned.len() < run.lands.len()) => REACH,
            Vouch::All => 2 * widest,
            _ => widest,
        }
    }

    fn symmetry(&self, holding: &Holding, run: &Run, middle: Point, claims: &Claims<'_>) -> Symmetry {
        let part = &self.parts[holding.part];
        let image = |land: usize, [x, y]: [Nm; 2]| {
            let step = holding.to_package.apply(claims.lands[land].at) - middle;
            let place = part.at.apply(middle + Point::new(x * step.x, y * step.y));
            // A pour or a via may have changed a land's shape, so any that the part has already will do.
            let own = || claims.lands.at(place, part.side).find(|&other| claims.owners[other] == Some(holding.part));
            claims.like_at(place, land, holding.part, part.side).or_else(own)
        };
        // A ball grid may lack a corner.
        let least = if run.lands.len() > 16 { run.samples.len() - 1 } else { run.samples.len() };
        let holds = |signs| run.samples.iter().filter(|&&land| image(land, signs).is_some()).count() >= least;
        if holds([-1, -1]) {
            return Symmetry::Point;
        }
        let is_own_image = |signs| run.samples.iter().all(|&land| image(land, signs) == Some(land));
        let mirrors = [[-1, 1], [1, -1]].into_iter().filter(|&signs| holds(signs));
        mirrors
            .map(|signs| if is_own_image(signs) { Symmetry::Axis } else { Symmetry::Mirror })
            .min()
            .unwrap_or(Symmetry::None)
    }
}

/// An edge connector has like pads behind its own, on the other side.
pub fn claim_backs(parts: &[Part], claims: &mut Claims<'_>) {
    let lands = claims.lands;
    for (number, part) in parts.iter().enumerate() {
        let mut backs: Vec<usize> = Vec::new();
        for &own in claims.owned[number].iter().filter(|&&own| !lands[own].is_through()) {
            let behind = lands.within(lands[own].bounds.grown(lands[own].radius() / 2), part.side.opposite());
            backs.extend(behind.filter(|&land| claims.is_free(land) && lands[land].is_like(&lands[own])));
        }
        backs.sort_unstable();
        backs.dedup();
        // Two chips may stand back to back.
        if claims.owned[number].len() > 2
            && 2 * backs.len() >= claims.owned[number].len()
            && !matches!(part.footprint.count, Count::Exactly(_))
        {
            claims.give(number, backs);
        }
    }
}
