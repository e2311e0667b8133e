//! What people look for: which way round a part sits, and how its leads are formed.

use std::fmt;

use super::orientation::{SAME_ROW, is_from_lcsc};
use super::{Device, DeviceKind, Lead, Placement, chip_sizes};
use crate::geometry::{Angle, MM, Nm, Point, Transform, round};

/// Two-pin parts that have a direction: diodes, batteries and sounders.
const POLAR_CLASSES: [&str; 11] = ["D", "LED", "LD", "DS", "CR", "ZD", "DZ", "TVS", "BT", "BAT", "BZ"];
/// Two-pin parts that have none, unless their package says so.
const PLAIN_CLASSES: [&str; 14] = ["R", "C", "L", "FB", "F", "Y", "X", "RV", "RT", "TH", "SW", "S", "JP", "FL"];
/// How the libraries' names for such parts begin, whatever letters the designer gives their references.
const PLAIN_PACKAGES: [&str; 7] = ["r_", "c_", "l_", "sw_", "resc", "capc", "indc"];
const POLAR_PACKAGES: [&str; 9] = ["cp_", "elec", "tant", "cappr", "capae", "capmp", "led", "sod", "diode"];
/// In a capacitor's package or description. LCSC's names give the diameter of a can as `BD`.
const POLAR_CAPACITORS: [&str; 8] = ["elko", "cpol", "_bd", "case-", "electrolytic", "tantalum", "polymer", "aluminum"];
/// The pads of a ceramic chip up to 1210, with room for soldering by hand.
const LARGEST_CERAMIC: Nm = 5 * MM;
/// In farads.
const SMALLEST_CAN: f64 = 1e-6;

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
        match leads.chunk_by(|a, b| a.pin == b.pin).count() {
            0 | 1 => Self::None,
            _ if key.is_some_and(|pin| pin.eq_ignore_ascii_case("K")) => Self::Cathode,
            _ if key == Some("+") => Self::Positive,
            2 if !has_direction(placement) => Self::None,
            _ if key.is_none() => Self::Unknown,
            _ => Self::PinOne,
        }
    }
}

/// Of a part with two pins.
fn has_direction(part: &Placement<'_>) -> bool {
    let (class, package) = (part.component.class(), part.package.name.to_ascii_lowercase());
    let (class, description) = (class.as_str(), part.component.part.description.to_lowercase());
    let device = Device::of(part.component, part.package);
    let is_capacitor = matches!(device.kind, DeviceKind::Capacitor { .. });
    // LCSC's names end with the direction, forward or reverse, of a part that has one.
    let is_marked = is_from_lcsc(part.package) && (package.ends_with("-fd") || package.ends_with("-rd"));
    let is_named = POLAR_PACKAGES.iter().any(|word| package.contains(word));
    if POLAR_CLASSES.contains(&class) || is_marked || is_named {
        return true;
    }
    if is_capacitor {
        let lands = part.package.land_bounds();
        let may_be_can = part.package.is_unnamed
            && lands.width().max(lands.height()) > LARGEST_CERAMIC
            && device.value.is_none_or(|farads| farads >= SMALLEST_CAN);
        if may_be_can || POLAR_CAPACITORS.iter().any(|word| package.contains(word) || description.contains(word)) {
            return true;
        }
    }
    // As `C0603` or `R0402`.
    let is_chip = package
        .strip_prefix(['r', 'c', 'l'])
        .is_some_and(|size| chip_sizes(size).iter().any(|own| size.starts_with(own)));
    !(is_chip || PLAIN_CLASSES.contains(&class) || PLAIN_PACKAGES.iter().any(|start| package.starts_with(start)))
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
