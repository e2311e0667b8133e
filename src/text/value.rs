//! The values of parts, as people spell them.

use super::name::normal;

/// In small letters. A value may leave them out.
const UNITS: [&str; 5] = ["ohms", "ohm", "\u{3c9}", "f", "h"];

/// The number at the start of a value such as `4k7`, `100nF` or `0R`, and the rest.
pub fn magnitude(value: &str) -> Option<(f64, &str)> {
    let digits = |text: &str| text.find(|own: char| !own.is_ascii_digit() && own != '.').unwrap_or(text.len());
    let (number, rest) = value.split_at(digits(value));
    let mut rest = rest.trim_start().chars();
    let exponent = match rest.next() {
        Some('p') => -12,
        Some('n') => -9,
        Some('u' | 'µ' | 'μ') => -6,
        Some('m') => -3,
        None | Some('R' | 'r' | 'Ω' | 'F' | 'H') => 0,
        Some('k' | 'K') => 3,
        Some('M') => 6,
        Some(_) => return None,
    };
    let (fraction, rest) = rest.as_str().split_at(digits(rest.as_str()));
    let point = if fraction.is_empty() { "" } else { "." };
    Some((format!("{number}{point}{fraction}e{exponent}").parse().ok()?, rest))
}

/// Whether two values name one part, as `100n` and `0.1 µF` do. Letter case counts only in `m` and `M`.
pub fn is_same_value(one: &str, other: &str) -> bool {
    let plain = |text: &str| text.split_whitespace().collect::<String>().to_lowercase();
    let [one, other] = [one, other].map(|value| normal(value).replace(',', "."));
    let (Some((size, rest)), Some((other_size, other_rest))) = (magnitude(&one), magnitude(&other)) else {
        return plain(&one) == plain(&other);
    };
    let (rest, other_rest) = (plain(rest), plain(other_rest));
    let adds_unit = |long: &str, short: &str| UNITS.iter().any(|unit| long.strip_prefix(unit) == Some(short));
    size == other_size && (rest == other_rest || adds_unit(&rest, &other_rest) || adds_unit(&other_rest, &rest))
}

/// `4700` as `4.7k`, and `1e-7` as `100n`.
pub fn with_prefix(value: f64) -> String {
    let prefixes = [(1e9, "G"), (1e6, "M"), (1e3, "k"), (0.1, ""), (1e-3, "m"), (1e-6, "u"), (1e-9, "n"), (1e-15, "p")];
    let (_, prefix) = prefixes.into_iter().find(|(least, _)| value.abs() >= least * 0.999_999).unwrap_or((0.0, ""));
    let power = ["p", "n", "u", "m", "", "k", "M", "G"].iter().position(|own| *own == prefix).unwrap_or(4);
    let scaled = value / libm::pow(1e3, power as f64 - 4.0);
    format!("{}{prefix}", libm::round(scaled * 1e6) / 1e6)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_written_as_on_a_schematic() {
        let written = [4700.0, 1e-7, 0.0, 0.6, 2.2e-11, 1e6, 5e-13].map(with_prefix);
        assert_eq!(written, ["4.7k", "100n", "0", "0.6", "22p", "1M", "0.5p"]);
    }

    #[test]
    fn a_value_gives_a_number_only_if_it_is_one() {
        let read =
            ["4k7", "100nF", "0R", "10 uF", "2.2", "DNP", "1N4148", "50V"].map(|value| Some(magnitude(value)?.0));
        assert_eq!(read, [Some(4700.0), Some(1e-7), Some(0.0), Some(1e-5), Some(2.2), None, None, None]);
    }
}
