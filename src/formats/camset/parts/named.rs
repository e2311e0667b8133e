//! Gives pads to the parts that a netlist, an attribute or the placement list names for them.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::claims::{Claims, Part};
use super::copies::without_suffix;
use super::footprint::Footprint;
use crate::board::Side;
use crate::cam::Name;
use crate::cam::placement::Row;
use crate::geometry::{Bounds, Index, MM, Transform};
use crate::text::name_key;

/// IPC-D-356 cuts a designator to so many letters.
const NETLIST_LETTERS: usize = 6;
/// No pad lies farther from the middle of the land that holds it.
const LARGEST_LAND: i64 = 5 * MM;

/// Parts that no row lists are added. `pins` are by pad.
pub fn by_netlist(parts: &mut Vec<Part>, claims: &mut Claims<'_>, pins: &[Option<(Name, Name)>]) {
    let mut rows: HashMap<String, Vec<usize>> = HashMap::default();
    for (number, part) in parts.iter().enumerate() {
        let name = spelling(&part.row.reference);
        if name.chars().count() > NETLIST_LETTERS {
            rows.entry(name.chars().take(NETLIST_LETTERS).collect()).or_default().push(number);
        }
        rows.entry(name).or_default().push(number);
    }
    let mut named: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (number, land) in claims.lands.all.iter().enumerate() {
        let Some(Some((reference, pin))) = pins.get(land.pad.index()) else { continue };
        if !reference.is_empty() {
            named.entry(reference).or_default().push(number);
            claims.pins[number] = Some(pin.to_string());
        }
    }
    // The netlist of a panel repeats a reference that its list has with suffixes.
    let known: HashSet<String> = named.keys().map(|reference| spelling(reference)).collect();
    for (number, part) in parts.iter().enumerate() {
        let name = spelling(&part.row.reference);
        if !known.contains(&name) && without_suffix(&name) != name {
            let namesakes = rows.entry(without_suffix(&name).to_owned()).or_default();
            if !namesakes.contains(&number) {
                namesakes.push(number);
            }
        }
    }
    for (reference, lands) in named {
        match rows.get(&spelling(reference)).map(Vec::as_slice) {
            Some(&[part]) => claims.give(part, lands),
            Some(namesakes) => share(parts, claims, namesakes, &lands),
            None => {
                let part = claims.add_part();
                claims.give(part, lands);
                parts.push(unlisted(reference, claims, part));
            }
        }
    }
}

/// A netlist has no room for blanks.
fn spelling(reference: &str) -> String {
    name_key(reference).replace([' ', '?'], "_")
}

/// Each land goes to the nearest of the parts that have its name, on its own side if one is there.
fn share(parts: &[Part], claims: &mut Claims<'_>, namesakes: &[usize], lands: &[usize]) {
    let index = Index::new(namesakes.iter().map(|&part| (Bounds::at(parts[part].middle()), part)));
    for &number in lands {
        let land = &claims.lands[number];
        let nearest = |reach| {
            let near = index.find(Bounds::at(land.at).grown(reach)).filter(|&part| land.is_on(parts[part].side));
            near.min_by_key(|&part| (parts[part].middle().distance(land.at) as i64, part))
        };
        claims.give([4, 16, 64, 4_000].into_iter().find_map(|mm| nearest(mm * MM)).unwrap_or(namesakes[0]), [number]);
    }
}

/// It stands amid its pads, on the side of most of them. Through-hole parts are usually on top.
fn unlisted(reference: &str, claims: &Claims<'_>, part: usize) -> Part {
    let lands = || claims.owned[part].iter().map(|&land| &claims.lands[land]);
    let count = |side| lands().filter(|land| land.side == Some(side)).count();
    let side = if count(Side::Bottom) > count(Side::Top) { Side::Bottom } else { Side::Top };
    let at = Bounds::around(lands().map(|land| land.at)).center();
    let row = Row { reference: reference.to_owned(), at, side: Some(side), ..Row::default() };
    Part { row, side, at: Transform::moving(at), footprint: Footprint::default(), peers: Vec::new(), is_listed: false }
}

/// The pins whose places the list gives: all of them in Gerber X3, or pin 1.
pub fn by_list(parts: &[Part], claims: &mut Claims<'_>) {
    let lands = claims.lands;
    for (number, part) in parts.iter().enumerate() {
        for (pin, place) in &part.row.pins {
            let is_open = |land: usize| claims.is_open_to(land, number);
            let exact = lands.at(*place, part.side).filter(|&land| is_open(land));
            let exact = exact.min_by_key(|&land| (claims.pins[land].is_some(), lands[land].is_through(), land));
            let covers = |land: usize| is_open(land) && lands[land].bounds.contains(*place);
            let Some(land) = exact.or_else(|| lands.nearest(*place, part.side, 1, LARGEST_LAND, covers).pop()) else {
                continue;
            };
            claims.give(number, [land]);
            claims.pins[land].get_or_insert_with(|| pin.clone());
        }
    }
}
