//! Finds which way a list's angles count on each side: parts of one footprint must have the same pads.

use super::claims::{Claims, Part, by_footprint};
use crate::board::Side;
use crate::cam::placement::{BottomAngle, Settings};
use crate::geometry::{Angle, Transform};

/// Of each footprint, so many parts of different sides or angles are compared, by so many lands.
const COMPARED_PARTS: usize = 8;
const COMPARED_LANDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Turning {
    pub clockwise: bool,
    pub bottom: BottomAngle,
}

impl Turning {
    /// `usual` is the way of the tool that wrote the list.
    pub fn stated(settings: &Settings, usual: Option<BottomAngle>) -> Self {
        let bottom = settings.bottom_angle.or(usual).unwrap_or(BottomAngle::MirroredY);
        Self { clockwise: settings.clockwise.unwrap_or(false), bottom }
    }

    pub fn of(self, part: &Part) -> Transform {
        part.turned(match (part.row.angle, part.side) {
            (None, _) => Angle::ZERO,
            (Some(angle), Side::Bottom) => self.bottom.settle(angle),
            (Some(angle), Side::Top) if self.clockwise => -angle,
            (Some(angle), Side::Top) => angle,
        })
    }

    /// The way that the pads show, and the other ways for the bottom that they allow as well.
    pub fn find(self, parts: &[Part], claims: &Claims<'_>, settings: &Settings) -> (Self, Vec<Self>) {
        let pairs = pairs(parts, claims);
        let score = |way: Self| pairs.iter().filter(|&&pair| way.agree(pair, parts, claims)).count();
        let best_bottom = |clockwise: bool| {
            let bottoms =
                [self.bottom].into_iter().chain(BottomAngle::ALL.into_iter().filter(|&own| own != self.bottom));
            let allowed = bottoms.filter(|&bottom| settings.bottom_angle.is_none_or(|set| set == bottom));
            let mut ways: Vec<(Self, usize)> =
                allowed.map(|bottom| Self { clockwise, bottom }).map(|way| (way, score(way))).collect();
            ways.sort_by_key(|&(_, score)| std::cmp::Reverse(score));
            ways
        };
        let mut ways = best_bottom(self.clockwise);
        if settings.clockwise.is_none() {
            // Hardly a tool counts clockwise, and one row may have been edited.
            let others = best_bottom(true);
            if others[0].1 > ways[0].1 + 1 {
                ways = others;
            }
        }
        (ways[0].0, ways[1..].iter().filter(|way| way.1 == ways[0].1).map(|way| way.0).collect())
    }

    /// Whether the second part has the lands of the first, with the same names.
    fn agree(self, (one, other): (usize, usize), parts: &[Part], claims: &Claims<'_>) -> bool {
        let onto = self.of(&parts[one]).inverse().then(&self.of(&parts[other]));
        let (lands, owned) = (claims.lands, &claims.owned[one]);
        let marked = owned.iter().filter(|&&land| claims.pins[land].is_some() || lands[land].has_corners()).take(2);
        owned.iter().step_by(owned.len().div_ceil(COMPARED_LANDS)).chain(marked).all(|&land| {
            let image = claims.like_at(onto.apply(lands[land].at), land, other, parts[other].side);
            image.is_some_and(|image| {
                let is_shaped_alike =
                    !lands[land].is_through() || lands[image].has_corners() == lands[land].has_corners();
                is_shaped_alike && claims.pins[image] == claims.pins[land]
            })
        })
    }
}

fn pairs(parts: &[Part], claims: &Claims<'_>) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    for mut group in by_footprint(parts) {
        let lie = |&part: &usize| (parts[part].row.angle.map(|angle| angle.degrees().to_bits()), parts[part].side);
        group.retain(|&part| claims.owned[part].len() > 1 && parts[part].row.angle.is_some());
        group.sort_by_key(lie);
        group.dedup_by_key(|part| lie(part));
        group.truncate(COMPARED_PARTS);
        for (place, &one) in group.iter().enumerate() {
            pairs.extend(group[place + 1..].iter().map(|&other| (one, other)));
        }
    }
    pairs
}

/// For a part without an angle: the turn that makes the first two lands a row, with pin 1 at the left or upper left.
pub fn by_pads(part: &Part, number: usize, claims: &Claims<'_>) -> Transform {
    let place = |pin: &str| {
        claims.owned[number]
            .iter()
            .find(|&&land| claims.pins[land].as_deref() == Some(pin))
            .map(|&land| claims.lands[land].at)
    };
    let (Some(first), Some(second)) = (place("1"), place("2")) else { return part.turned(Angle::ZERO) };
    let heading = Angle::from_degrees(libm::round((second - first).direction().degrees()));
    let lies_in_row = |&land: &usize| {
        Transform::turning(-heading).apply(claims.lands[land].at - first).y.abs() < super::lands::SAME_PLACE
    };
    if claims.owned[number].iter().all(lies_in_row) {
        return part.turned(heading);
    }
    // From the upper left, IPC-7351 counts downwards.
    part.turned(if part.side == Side::Top { heading + Angle::QUARTER } else { heading - Angle::QUARTER })
}
