//! What a file's name and its title lines say.

use crate::board::Side;
use crate::geometry::{Length, Nm};
use crate::text::table::key;

const EXTENSIONS: [&str; 7] = ["pos", "mnt", "mnb", "xy", "xyrs", "pnp", "cpl"];
const WORDS: [&str; 9] = ["pnp", "cpl", "pos", "xy", "xyrs", "place", "insert", "position", "positions"];
const PHRASES: [&str; 4] = ["placement", "pickplace", "pickandplace", "centroid"];

fn words(text: &str) -> Vec<String> {
    text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

pub fn names_placement(name: &str) -> bool {
    let (words, whole) = (words(name), key(name).replace("replacement", ""));
    let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
    let is_other = has(&["bom", "readme", "log", "notes", "pdf", "html"]);
    let has_extension = words.last().is_some_and(|last| EXTENSIONS.contains(&last.as_str()));
    has_extension || (!is_other && (has(&WORDS) || PHRASES.iter().any(|phrase| whole.contains(phrase))))
}

pub fn names_pin_one(name: &str) -> bool {
    ["pin1", "pinone", "pad1"].iter().any(|word| key(name).contains(word))
}

/// The last such word counts, since the board's own name comes first.
pub fn side_in_name(name: &str) -> Option<Side> {
    words(name).iter().rev().find_map(|word| match word.as_str() {
        "top" | "front" | "mnt" => Some(Side::Top),
        "bottom" | "bot" | "back" | "mnb" => Some(Side::Bottom),
        _ => None,
    })
}

/// As in `UUNITS = MILS`, `Units used: mil` and `X,Y in mm`.
pub fn unit_in_title(title: &str) -> Option<Nm> {
    let states = |pair: &[String]| {
        let leads = matches!(pair[0].as_str(), "in" | "unit" | "units" | "uunits" | "used" | "are");
        let unit = if pair[1].starts_with("millimet") { "mm" } else { &pair[1] };
        if leads && unit != "in" { Length::of_unit(unit) } else { None }
    };
    title.lines().find_map(|line| words(line).windows(2).find_map(states))
}

/// A few letters and a number, as `R12` and `LED3A` are.
pub fn is_designator(text: &str) -> bool {
    let rest = text.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    (1..=5).contains(&(text.len() - rest.len())) && rest.starts_with(|letter: char| letter.is_ascii_digit())
}

/// Whether several lines have a designator and two numbers, as no prose has.
pub fn has_designators(text: &str) -> bool {
    let is_row = |line: &&str| {
        let mut cells = line.split([',', ';', '\t', ' ', '"', '|', '!']);
        let numbers = cells.clone().filter(|cell| super::cells::coordinate(cell).is_some());
        numbers.count() >= 2 && cells.any(is_designator)
    };
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).take(200);
    2 * lines().filter(is_row).count() > lines().count()
}
