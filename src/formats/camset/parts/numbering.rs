//! Names the pins that no file names. A name that is a guess is marked as one.

use super::claims::{Claims, Part};
use super::lands::SAME_PLACE;
use crate::board::GUESSED_PIN;
use crate::geometry::{Bounds, Point};

/// For each of the part's lands, in their order.
pub fn pins(part: &Part, number: usize, claims: &Claims<'_>, is_origin_pin_one: bool) -> Vec<String> {
    let owned = &claims.owned[number];
    let named: Vec<usize> = (0..owned.len()).filter(|&own| claims.pins[owned[own]].is_some()).collect();
    let first = match named[..] {
        [] => pin_one(part, owned, claims, is_origin_pin_one),
        [only] if claims.pins[owned[only]].as_deref() == Some("1") => Some(only),
        // What a netlist leaves out is no pin.
        _ => return owned.iter().map(|&land| claims.pins[land].clone().unwrap_or_default()).collect(),
    };
    let to_package = part.at.inverse();
    let mut order =
        counter_clockwise(&owned.iter().map(|&land| to_package.apply(claims.lands[land].at)).collect::<Vec<_>>());
    let start = order.iter().position(|&own| Some(own) == first).unwrap_or(0);
    // A single row is counted from its other end then.
    if start > 0 && start == order.len() - 1 && is_one_row(part, owned, claims) {
        order.reverse();
    } else {
        order.rotate_left(start);
    }
    let mut names = vec![String::new(); owned.len()];
    for (pin, own) in (1..).zip(order) {
        let is_known = first.is_some() && (pin == 1 || owned.len() == 2);
        names[own] = if is_known { pin.to_string() } else { format!("{GUESSED_PIN}{pin}") };
    }
    names
}

/// The only pad; the only square one among leads; or the lead on which a list of origins has the part's point.
fn pin_one(part: &Part, owned: &[usize], claims: &Claims<'_>, is_origin_pin_one: bool) -> Option<usize> {
    let land = |own: usize| &claims.lands[owned[own]];
    let leads: Vec<usize> = (0..owned.len()).filter(|&own| land(own).is_through()).collect();
    let squares: Vec<usize> = leads.iter().copied().filter(|&own| land(own).has_corners()).collect();
    match squares[..] {
        _ if owned.len() == 1 => Some(0),
        [square] if leads.iter().any(|&own| own != square && land(own).is_like(land(square))) => Some(square),
        _ if is_origin_pin_one => {
            let middle = Bounds::around((0..owned.len()).map(|own| land(own).at)).center();
            let is_at = |own: usize, point: Point| land(own).at.distance(point) < SAME_PLACE as f64;
            leads.into_iter().find(|&own| is_at(own, part.row.at) && !is_at(own, middle))
        }
        _ => None,
    }
}

fn is_one_row(part: &Part, owned: &[usize], claims: &Claims<'_>) -> bool {
    let to_package = part.at.inverse();
    let extent = Bounds::around(owned.iter().map(|&land| to_package.apply(claims.lands[land].at)));
    extent.width().min(extent.height()) <= SAME_PLACE
}

/// Down the left, along the bottom, up the right and back along the top; then what lies inside, in lines.
fn counter_clockwise(places: &[Point]) -> Vec<usize> {
    let Bounds { min, max } = Bounds::around(places.iter().copied());
    let is_on = |own: i64, edge: i64| (own - edge).abs() <= SAME_PLACE;
    let rank = |&own: &usize| match places[own] {
        Point { x, y } if is_on(x, min.x) => (0, -y, 0),
        Point { x, y } if is_on(x, max.x) => (2, y, 0),
        Point { x, y } if is_on(y, min.y) => (1, x, 0),
        Point { x, y } if is_on(y, max.y) => (3, -x, 0),
        Point { x, y } => (4, (SAME_PLACE / 2 - y).div_euclid(SAME_PLACE), x),
    };
    let mut order: Vec<usize> = (0..places.len()).collect();
    order.sort_by_key(rank);
    order
}
