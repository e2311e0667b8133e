//! The value and tolerance of a resistor, capacitor or inductor, from whatever texts the part has.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::ratings::tolerance_field;
use crate::board::Part;
use crate::text::normal;
use crate::text::table::key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Ohm,
    Farad,
    Henry,
}

/// In percent, both positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub minus: f64,
    pub plus: f64,
}

impl Tolerance {
    pub fn even(percent: f64) -> Self {
        Self { minus: percent, plus: percent }
    }

    /// From a field of its own, else from the value or the description.
    pub fn of(part: &Part) -> Option<Self> {
        let field = |name: &str| part.fields.iter().find(|(own, _)| key(own) == name).map(|(_, text)| text);
        if let Some((minus, plus)) = field("toleranceminus").zip(field("toleranceplus")) {
            return Some(Self { minus: Self::in_text(minus)?.plus, plus: Self::in_text(plus)?.plus });
        }
        let stated = tolerance_field(part).and_then(|text| Self::in_text(text).or_else(|| Self::bare(text)));
        stated.or_else(|| Self::in_text(&part.value)).or_else(|| Self::in_text(&part.description))
    }

    /// `1%`, `±0,5 %` or `+80/-20%`.
    fn in_text(text: &str) -> Option<Self> {
        static UNEVEN: LazyLock<Regex> = LazyLock::new(|| pattern(r"([+-])(\d+) ?%?[ /,]*([+-])(\d+) ?%"));
        static EVEN: LazyLock<Regex> = LazyLock::new(|| pattern(r"(\d*\.?\d+) ?%"));
        let text = with_decimal_points(beginning(text));
        let tolerance = match UNEVEN.captures(&text).filter(|found| found[1] != found[3]) {
            Some(found) if &found[1] == "+" => Self { plus: found[2].parse().ok()?, minus: found[4].parse().ok()? },
            Some(found) => Self { minus: found[2].parse().ok()?, plus: found[4].parse().ok()? },
            None => Self::even(EVEN.captures(&text)?[1].parse().ok()?),
        };
        (tolerance.plus > 0.0 && tolerance.plus <= 100.0 && tolerance.minus < 100.0).then_some(tolerance)
    }

    /// A field may hold the number alone, or the letter of IEC 60062.
    fn bare(text: &str) -> Option<Self> {
        let percent = match text.trim() {
            "F" => 1.0,
            "G" => 2.0,
            "J" => 5.0,
            "K" => 10.0,
            "M" => 20.0,
            // Below 1 it may be a fraction.
            number => number.parse().ok().filter(|percent| (1.0..100.0).contains(percent))?,
        };
        Some(Self::even(percent))
    }
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is sound")
}

/// A longer text is prose, whose numbers are not the part's, and which takes long to search.
fn beginning(text: &str) -> &str {
    const CHARACTERS: usize = 500;
    text.char_indices().nth(CHARACTERS).map_or(text, |(end, _)| &text[..end])
}

/// `4,7k` has a decimal comma; `10k,1%` has none.
fn with_decimal_points(text: &str) -> String {
    static COMMA: LazyLock<Regex> = LazyLock::new(|| pattern(r"(^|[^\d.,])(\d{1,3}),(\d)"));
    COMMA.replace_all(&normal(text), "$1$2.$3").into_owned()
}

/// From the value, else from a field such as `Resistance`, else from the description.
pub fn value_of(part: &Part, unit: Unit) -> Option<f64> {
    let name = match unit {
        Unit::Ohm => "resistance",
        Unit::Farad => "capacitance",
        Unit::Henry => "inductance",
    };
    let fields = part.fields.iter().filter(|(own, _)| key(own) == name).map(|(_, text)| text);
    let mut stated = [&part.value].into_iter().chain(fields);
    stated.find_map(|text| in_text(text, unit, true)).or_else(|| in_text(&part.description, unit, false))
}

/// The first word that is such a quantity. Only a text that `is_value` may begin with bare ohms.
fn in_text(text: &str, unit: Unit, is_value: bool) -> Option<f64> {
    static THOUSANDS: LazyLock<Regex> = LazyLock::new(|| pattern(r"(^|[^\d.])[1-9]\d{0,2},\d00(\D|$)"));
    let text = beginning(text);
    if THOUSANDS.is_match(text) {
        return None;
    }
    let text = with_decimal_points(text);
    let words: Vec<&str> =
        text.split([' ', '/', '_', ';', ',', '(', ')', '±', '-']).filter(|own| !own.is_empty()).collect();
    words.iter().enumerate().find_map(|(place, word)| {
        // The unit may be a word of its own.
        let next = words.get(place + 1).filter(|next| next.starts_with(char::is_alphabetic));
        let spaced = next.and_then(|next| quantity(&format!("{word}{next}"), unit));
        let is_rating = next.is_some_and(|next| next.len() <= 2) || words.get(place + 1) == Some(&"%");
        let may_be_bare = is_value && place == 0 && unit == Unit::Ohm && !is_rating;
        spaced.or_else(|| quantity(word, unit)).or_else(|| bare_ohms(word).filter(|_| may_be_bare))
    })
}

/// `0603` is a size, and `1206` may be one.
fn bare_ohms(word: &str) -> Option<f64> {
    let is_number = word.bytes().all(|own| own.is_ascii_digit() || own == b'.');
    let is_size =
        word.len() >= 4 && !word.contains('.') && (word.starts_with('0') || !word.ends_with('0') || word == "1210");
    word.parse().ok().filter(|_| is_number && !is_size && word != "2010")
}

/// `4k7`, `R010`, `100nF`, `2.2meg`. A bare number is none: on a capacitor it may count µF or pF, or be a code.
fn quantity(word: &str, unit: Unit) -> Option<f64> {
    static PARTS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(\d*\.?\d*)([^\d.]+)(\d*)([^\d.]*)$"));
    // An array is `8x10k`.
    let is_count = |count: &str| count.parse::<u8>().is_ok() && unit == Unit::Ohm;
    let word = word.split_once(['x', 'X']).filter(|(count, _)| is_count(count)).map_or(word, |(_, each)| each);
    let found = PARTS.captures(word)?;
    let (whole, fraction) = (&found[1], &found[3]);
    let letters =
        format!("{}{}", &found[2], &found[4]).replace(['\u{b5}', '\u{3bc}'], "u").replace(['\u{3a9}', '\u{2126}'], "R");
    let lower = letters.to_lowercase();
    let endings: &[&str] = match unit {
        Unit::Ohm => &["ohms", "ohm", "r", "e"],
        Unit::Farad => &["f"],
        Unit::Henry => &["h"],
    };
    let prefix = endings.iter().find_map(|ending| lower.strip_suffix(ending)).unwrap_or(&lower);
    let exponent = match (prefix, unit) {
        ("", Unit::Ohm) | ("r", Unit::Ohm) => 0,
        ("k", Unit::Ohm) => 3,
        ("meg", Unit::Ohm) => 6,
        ("m", Unit::Ohm) if letters.starts_with('M') => 6,
        // Old drawings write `MF` and `mF` for microfarads.
        ("m", Unit::Ohm | Unit::Henry) => -3,
        ("u", Unit::Farad | Unit::Henry) => -6,
        ("n", Unit::Farad | Unit::Henry) => -9,
        ("p", Unit::Farad) => -12,
        _ => return None,
    };
    // `R0603` is a package and `R1` a reference, but `R010`, `R47` and `u1` are values.
    let has_no_zero = match &found[2] {
        "R" => (2..=3).contains(&fraction.len()),
        "u" | "n" | "p" | "\u{b5}" => (1..=2).contains(&fraction.len()),
        _ => false,
    };
    let is_name = whole.is_empty() && !has_no_zero;
    if is_name || fraction.len() > 3 || (whole.contains('.') && !fraction.is_empty()) {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{whole}{point}{fraction}e{exponent}").parse().ok().filter(|value: &f64| *value < 1e12)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn part(value: &str, description: &str) -> Part {
        Part { value: value.to_owned(), description: description.to_owned(), ..Part::default() }
    }

    #[test]
    fn values_are_read_in_every_usual_spelling() {
        let ohms = [("4R7", 4.7), ("R010", 0.01), ("10m", 0.01), ("2k2", 2200.0), ("0,1 Ω 1%", 0.1), ("1M", 1e6)];
        let more = [("33", 33.0), ("1meg", 1e6), ("4.7 k", 4700.0), ("0R", 0.0), ("10K,1%", 1e4), ("0402 49R9", 49.9)];
        for (text, value) in
            ohms.into_iter().chain(more).chain([("1000", 1e3), ("8x10K", 1e4), ("100 1%", 100.0), ("10 kOhm", 1e4)])
        {
            assert_eq!(value_of(&part(text, ""), Unit::Ohm), Some(value), "{text}");
        }
        for (text, value) in
            [("100n/50V", 1e-7), ("4u7", 4.7e-6), ("u1", 1e-7), (".1UF", 1e-7), ("6.3V 10 µF", 1e-5), ("22pF", 22e-12)]
        {
            assert_eq!(value_of(&part(text, ""), Unit::Farad), Some(value), "{text}");
        }
        assert_eq!(value_of(&part("RC0402FR-0710KL", "RES 10K OHM 1% 1/16W 0402"), Unit::Ohm), Some(1e4));
    }

    #[test]
    fn what_may_mean_two_things_is_not_read() {
        for text in ["DNP", "R", "", "100nF", "0603", "R0603", "4,700", "1002", "50 V", "1 %"] {
            assert_eq!(value_of(&part(text, ""), Unit::Ohm), None, "{text}");
        }
        for text in ["104", "0.1", "10MF", "1N4148", "50V"] {
            assert_eq!(value_of(&part(text, ""), Unit::Farad), None, "{text}");
        }
        assert_eq!(value_of(&part("600R@100MHz", ""), Unit::Henry), None);
    }

    #[test]
    fn tolerances_may_be_spaced_or_uneven() {
        let of = |text: &str| Tolerance::of(&part(text, "")).map(|own| (own.minus, own.plus));
        assert_eq!(
            ["4k7 1 %", "1k ±0,5%", "1u +80/-20%", "10k"].map(of),
            [Some((1.0, 1.0)), Some((0.5, 0.5)), Some((20.0, 80.0)), None]
        );
    }
}
