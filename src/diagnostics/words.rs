//! Phrases that many messages need.

use std::fmt;

/// It stands before the number of a pin that no file names, as in `_2`. Being part of the name, it survives any export.
pub const GUESSED_PIN: char = '_';

/// The first few names of a list, for a message: "R1, R2, R3 and 4 more".
pub fn some_of(names: impl IntoIterator<Item: fmt::Display>) -> String {
    const SHOWN: usize = 8;
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(SHOWN).map(|name| name.to_string()).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// As in "1 hole" and "2 holes".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The known name that a mistyped one most resembles, if any does.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let scored = known.into_iter().map(|name| (strsim::jaro_winkler(&typed, &name.to_lowercase()), name));
    scored.filter(|(score, _)| *score > 0.75).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// `U1 pad 3`; a pad may have no pin name, or only a guessed one.
pub fn pad_of(part: &str, pin: &str) -> String {
    match pin.strip_prefix(GUESSED_PIN) {
        Some(number) if number.parse::<u32>().is_ok() => format!("{part} pad {number} (number guessed)"),
        _ if pin.is_empty() => format!("a pad of {part}"),
        _ => format!("{part} pad {pin}"),
    }
}
