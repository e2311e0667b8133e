//! What a part's texts tell of its size, value and tolerance.

use crate::board::Part;
use crate::geometry::parse_decimal;
use crate::text::table::key;
use crate::text::{magnitude, normal};

/// In hundredths of an inch, the smallest first, each with its name in tenths of a millimetre where that is no other's.
const CHIP_SIZES: [(&str, &str); 11] = [
    ("01005", ""),
    ("0201", ""),
    ("0402", "1005"),
    ("0603", "1608"),
    ("0805", "2012"),
    ("1206", "3216"),
    ("1210", "3225"),
    ("1812", "4532"),
    ("2010", "5025"),
    ("2220", "5750"),
    ("2512", "6332"),
];

const SPELLINGS: [(&str, &str); 8] =
    [("UF", "uF"), ("NF", "nF"), ("PF", "pF"), ("UH", "uH"), ("NH", "nH"), ("ohm", "R"), ("Ohm", "R"), ("OHM", "R")];
/// What may follow the number and its prefix.
const UNITS: [&str; 10] = ["", "F", "f", "H", "R", "Rs", "s", "\u{3a9}", "Hz", "hz"];

/// Those that a package's name may mean, the likeliest first: `0201_0603Metric` has two.
pub fn chip_sizes(package: &str) -> Vec<&'static str> {
    // A spreadsheet makes 603 of 0603.
    let padded = if package.len() == 3 { format!("0{package}") } else { package.to_owned() };
    let numbers = padded.split(|character: char| !character.is_ascii_digit()).filter(|number| !number.is_empty());
    let size = |number: &str| CHIP_SIZES.iter().find(|(inch, metric)| number == *inch || number == *metric);
    numbers.filter_map(size).map(|(inch, _)| *inch).collect()
}

/// A value such as `100NF/16V`.
pub(super) struct Nominal {
    /// The resistance, capacitance or the like.
    pub quantity: f64,
    /// What follows, such as a voltage: in small letters, and without punctuation but for decimal points.
    pub ratings: Vec<String>,
}

impl Nominal {
    /// It has each of the other's ratings.
    pub fn covers(&self, other: &Self) -> bool {
        other.ratings.iter().all(|rating| self.ratings.contains(rating))
    }
}

/// `74HC00` has none.
pub(super) fn nominal(value: &str) -> Option<Nominal> {
    let value = normal(value).replace(", ", " ").replace(',', ".");
    let value = SPELLINGS.iter().fold(value, |value, (typed, plain)| value.replace(typed, plain));
    let words: Vec<&str> = value.split([' ', '/', '_', ';']).collect();
    let read = |count: usize| {
        let text = words[..count].concat();
        let (quantity, _) = magnitude(&text).filter(|(_, unit)| UNITS.contains(unit))?;
        Some(Nominal { quantity, ratings: ratings(&words[count..]) })
    };
    // The unit may be a word of its own.
    let with_unit = if words.get(1).is_some_and(|word| word.starts_with(char::is_alphabetic)) { read(2) } else { None };
    with_unit.or_else(|| read(1))
}

/// A bare number takes the next word for its unit, as in `16 V`.
fn ratings(words: &[&str]) -> Vec<String> {
    let mut ratings: Vec<String> = Vec::new();
    for word in words {
        let plain = word.to_lowercase().replace(|letter: char| !letter.is_alphanumeric() && letter != '.', "");
        match ratings.last_mut() {
            Some(last) if parse_decimal(last).is_some() && matches!(plain.as_str(), "v" | "kv" | "w" | "a" | "ma") => {
                last.push_str(&plain)
            }
            _ if plain.is_empty() => {}
            _ => ratings.push(plain),
        }
    }
    ratings
}

pub(super) fn tolerance_field(part: &Part) -> Option<&str> {
    let is_named = |name: &str| matches!(key(name).as_str(), "tolerance" | "tol" | "comptol");
    part.fields.iter().find(|(name, _)| is_named(name)).map(|(_, text)| text.as_str())
}

/// From a field of its own, or else from a value such as `10k 1%`.
pub fn tolerance(part: &Part) -> Option<&str> {
    tolerance_field(part).or_else(|| {
        part.value.split([' ', '/', '_', ';']).map(|word| word.trim_matches(',')).find(|word| percent(word).is_some())
    })
}

/// Of `1%`, `±0,5 %` or `+/-10%`.
pub(super) fn percent(tolerance: &str) -> Option<f64> {
    parse_decimal(tolerance.strip_suffix('%')?.trim_start_matches(['±', '+', '/', '-']).trim())
}
