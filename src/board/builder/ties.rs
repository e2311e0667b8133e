//! Which footprints are meant to join nets with copper of their own: net ties, solder jumpers and antennas.

use std::collections::BTreeSet;

use crate::board::{Component, Mount, Package};

/// The letters of a reference.
const TIE_CLASSES: [&str; 5] = ["NT", "NETTIE", "TIE", "AE", "ANT"];
const JUMPER_CLASSES: [&str; 3] = ["JP", "SJ", "SB"];
const ORDINARY_CLASSES: [&str; 18] =
    ["C", "R", "RN", "L", "FB", "F", "D", "LED", "Q", "U", "IC", "Y", "J", "P", "CN", "SW", "K", "BT"];
/// Anywhere in a name, whatever parts its words.
const TIE_NAMES: [&str; 5] = ["nettie", "netbridge", "netshort", "starpoint", "starground"];
const JUMPER_NAMES: [&str; 2] = ["jumper", "solderbridge"];
const HEADER_NAMES: [&str; 2] = ["header", "socket"];
/// With more pins it is a radio module, which only has an antenna.
const ANTENNA_PINS: usize = 4;

/// What a reference alone tells, which is all that fab files have. `None` if it tells nothing.
pub fn is_tie_reference(reference: &str) -> Option<bool> {
    if is_among(&ORDINARY_CLASSES, reference) {
        Some(false)
    } else if is_among(&TIE_CLASSES, reference) || is_jumper_reference(reference) {
        Some(true)
    } else {
        None
    }
}

/// Solder jumpers and pin headers alike have such a reference.
pub fn is_jumper_reference(reference: &str) -> bool {
    is_among(&JUMPER_CLASSES, reference)
}

fn is_among(classes: &[&str], reference: &str) -> bool {
    classes.iter().any(|known| known.eq_ignore_ascii_case(class_of(reference)))
}

/// A reference without its number and, in a panel, without the name of its copy.
pub fn class_of(reference: &str) -> &str {
    let own = reference.rsplit('_').next().unwrap_or(reference);
    own.split(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap_or(own)
}

pub fn is_tie(component: &Component, package: &Package) -> bool {
    // A capacitor's value may well name the antenna that it tunes.
    if component.class() == "C" {
        return false;
    }
    let (name, texts) = (&package.name, [&package.name, &package.keywords, &component.part.value]);
    let says = |names: &[&str], words: &[&str]| texts.iter().any(|text| has_name(text, names) || has_word(text, words));
    let has_few_pins = || package.pins.iter().map(|pin| &pin.name).collect::<BTreeSet<_>>().len() <= ANTENNA_PINS;
    if is_among(&TIE_CLASSES, &component.reference)
        || says(&TIE_NAMES, &["tie"])
        || (says(&["antenna"], &["ant"]) && has_few_pins())
        || has_word(name, &["bridged", "shorted", "join", "joined"])
    {
        return true;
    }
    // A header is closed by a shunt, and so is open on the bare board.
    let has_leads = component.mount == Mount::ThroughHole || package.pins.iter().any(|pin| pin.through_hole);
    let is_header = has_leads || has_name(name, &HEADER_NAMES);
    let is_closed = has_name(name, &["solderjumper", "solderbridge"]) || has_word(name, &["closed", "nc"]);
    (is_jumper_reference(&component.reference) || says(&JUMPER_NAMES, &["sj", "strap"])) && (!is_header || is_closed)
}

fn has_name(text: &str, names: &[&str]) -> bool {
    let joined = text.to_lowercase().replace(['_', '-', ' '], "");
    names.iter().any(|name| joined.contains(name))
}

fn has_word(text: &str, words: &[&str]) -> bool {
    text.to_lowercase().split(|letter: char| !letter.is_alphabetic()).any(|word| words.contains(&word))
}
