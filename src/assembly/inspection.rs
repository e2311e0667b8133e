//! What people look for: which way round a part sits, and how its leads are formed.

use std::fmt;

use super::orientation::SAME_ROW;
use super::{Lead, Placement};
use crate::geometry::{Angle, Nm, Point, Transform, round};

/// Two-pin parts that have a direction: diodes, batteries and sounders.
const POLAR_CLASSES: [&str; 11] = ["D", "LED", "LD", "DS", "CR", "ZD", "DZ", "TVS", "BT", "BAT", "BZ"];
/// Two-pin parts that have none, unless their package says so.
const PLAIN_CLASSES: [&str; 14] = ["R", "C", "L", "FB", "F", "Y", "X", "RV", "RT", "TH", "SW", "S", "JP", "FL"];
/// How KiCad's names for such parts begin, whatever letters the designer gives their references.
const PLAIN_PACKAGES: [&str; 4] = ["r_", "c_", "l_", "sw_"];
const POLAR_PACKAGES: [&str; 9] = ["cp_", "elec", "tant", "cappr", "capae", "capmp", "led", "sod", "diode"];

/// What the key pin of a part means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// The part may sit either way round.
    None,
    PinOne,
    Cathode,
    Positive,
    /// The part has a direction, but nothing shows its pin 1.
    Unknown,
}

impl Polarity {
    /// In doubt a part counts as polar: one look too many costs little.
    pub fn of(placement: &Placement<'_>, leads: &[Lead<'_>]) -> Self {
        let key = Lead::key(leads).map(|key| key.pin);
        let (class, package) = (placement.component.class(), placement.package.name.to_ascii_lowercase());
        let is_plain =
            PLAIN_CLASSES.contains(&class.as_str()) || PLAIN_PACKAGES.iter().any(|start| package.starts_with(start));
        let is_polar = POLAR_CLASSES.contains(&class.as_str())
            || !is_plain
            || POLAR_PACKAGES.iter().any(|word| package.contains(word));
        match leads.chunk_by(|a, b| a.pin == b.pin).count() {
            0 | 1 => Self::None,
            _ if key.is_some_and(|pin| pin.eq_ignore_ascii_case("K")) => Self::Cathode,
            _ if key == Some("+") => Self::Positive,
            2 if !is_polar => Self::None,
            _ if key.is_none() => Self::Unknown,
            _ => Self::PinOne,
        }
    }
}

impl fmt::Display for Polarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "none",
            Self::PinOne => "pin 1",
            Self::Cathode => "cathode",
            Self::Positive => "positive",
            Self::Unknown => "unknown",
        })
    }
}

/// How a through-hole part goes in.
pub struct Insertion {
    pub leads: usize,
    /// Between the two rows of leads or, without two rows, from the first lead to the farthest.
    pub span: Nm,
    /// From the first lead to the next.
    pub pitch: Nm,
    /// From the first lead to the next, on the board as seen from the top.
    pub direction: Angle,
    pub first: Point,
    /// The smallest hole.
    pub drill: Option<Nm>,
}

impl Insertion {
    /// `board` places the board that has this part and these leads.
    pub fn of(placement: &Placement<'_>, leads: &[Lead<'_>], board: &Transform) -> Option<Self> {
        let leads: Vec<Lead<'_>> = leads.iter().filter(|lead| lead.through_hole).cloned().collect();
        let key = Lead::key(&leads).or(leads.first())?;
        let step = leads.iter().find(|lead| lead.pin != key.pin).map_or(Point::ORIGIN, |next| next.at - key.at);
        let direction = (board.apply(step) - board.offset).direction();
        let to_package = placement.at.inverse();
        let rows = |across: fn(Point) -> Nm| {
            let mut places: Vec<Nm> = leads.iter().map(|lead| across(to_package.apply(lead.at))).collect();
            places.sort_unstable();
            places.dedup_by(|next, first| *next - *first <= SAME_ROW);
            (places.len() == 2 && leads.len() > 3).then(|| places[1] - places[0])
        };
        let farthest = || leads.iter().map(|lead| round(lead.at.distance(key.at))).max().unwrap_or(0);
        Some(Self {
            leads: leads.len(),
            span: rows(|point| point.x).max(rows(|point| point.y)).unwrap_or_else(farthest),
            pitch: round(step.length()),
            direction: Angle::from_degrees(libm::round(direction.degrees() * 100.0) / 100.0),
            first: board.apply(key.at),
            drill: leads.iter().filter_map(|lead| lead.drill).min(),
        })
    }
}
