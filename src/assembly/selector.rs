//! How users name parts: by reference, part, value or package, with wildcards.

use std::fmt;

use regex_lite::{Regex, RegexBuilder};

use super::{SUPPLIERS, supplier_number};
use crate::board::{Component, Package};
use crate::diagnostics::{Error, Result};

const MAX_PATTERN_BYTES: usize = 500;

/// A whole name in any letter case, in which `*` and `?` are wildcards; or, from a leading `^`, a regular expression.
#[derive(Clone, Debug)]
pub struct Pattern {
    text: String,
    /// None for a plain name.
    regex: Option<Regex>,
}

impl Pattern {
    pub fn new(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.len() > MAX_PATTERN_BYTES {
            return Err(Error::new(format_args!("a name or pattern is longer than {MAX_PATTERN_BYTES} bytes")));
        }
        let wild = || format!("^{}$", regex_lite::escape(text).replace("\\*", ".*").replace("\\?", "."));
        let source = if text.starts_with('^') { Some(text.to_owned()) } else { text.contains(['*', '?']).then(wild) };
        let regex = source.map(|source| RegexBuilder::new(&source).case_insensitive(true).build()).transpose();
        let regex = regex.map_err(|error| Error::new(format_args!("\"{text}\" is no regular expression: {error}")))?;
        Ok(Self { text: text.to_owned(), regex })
    }

    pub fn matches(&self, name: &str) -> bool {
        match &self.regex {
            Some(regex) => regex.is_match(name),
            None => is_same_name(&self.text, name.trim()),
        }
    }

    /// A plain name says more than any wildcard, and a long pattern more than a short one.
    fn precision(&self) -> usize {
        if self.regex.is_some() { self.text.len() } else { MAX_PATTERN_BYTES + 1 }
    }
}

/// `typed` is the user's, and may have been through a spreadsheet, which makes 603 of 0603.
pub(super) fn is_same_name(typed: &str, name: &str) -> bool {
    if typed.is_ascii() && name.is_ascii() {
        let is_number = || !typed.is_empty() && typed.bytes().all(|byte| byte.is_ascii_digit());
        return typed.eq_ignore_ascii_case(name) || (name.trim_start_matches('0') == typed && is_number());
    }
    // By way of capitals, the signs for micro and ohm meet their Greek letters.
    let folded = |text: &str| text.to_uppercase().to_lowercase();
    folded(typed) == folded(name)
}

/// The parts that satisfy every pattern given.
#[derive(Clone, Debug)]
pub struct Selector {
    reference: Option<Pattern>,
    /// Any of the part's numbers, or its value.
    part: Option<Pattern>,
    value: Option<Pattern>,
    package: Option<Pattern>,
}

impl Selector {
    /// An empty text asks for nothing.
    pub fn new(reference: &str, part: &str, value: &str, package: &str) -> Result<Self> {
        let pattern = |text: &str| (!text.trim().is_empty()).then(|| Pattern::new(text)).transpose();
        // KiCad shows footprints as `Library:Name`.
        let package = package.split_once(':').filter(|_| !package.starts_with('^')).map_or(package, |(_, name)| name);
        let (reference, part) = (pattern(reference)?, pattern(part)?);
        let selector = Self { reference, part, value: pattern(value)?, package: pattern(package)? };
        if selector.patterns().iter().all(|pattern| pattern.is_none()) {
            return Err(Error::new("no package, part or reference is named").help("write * to mean every package"));
        }
        Ok(selector)
    }

    pub fn matches(&self, component: &Component, package: &Package) -> bool {
        let part = &component.part;
        let is_part = |pattern: &Pattern| {
            let ordered = SUPPLIERS.iter().filter_map(|supplier| supplier_number(part, supplier));
            let mut names = [part.mpn.as_str(), &part.number, &part.value].into_iter().chain(ordered);
            names.any(|name| !name.is_empty() && pattern.matches(name))
        };
        let package = package.name.split_once(':').map_or(package.name.as_str(), |(_, name)| name);
        self.reference.as_ref().is_none_or(|pattern| pattern.matches(&component.reference))
            && self.value.as_ref().is_none_or(|pattern| pattern.matches(&part.value))
            && self.package.as_ref().is_none_or(|pattern| pattern.matches(package))
            && self.part.as_ref().is_none_or(is_part)
    }

    /// The row that names a part most closely: by reference before part, value and package. Of equals, the first
    /// that spells the value as the design does, since 1m is not 1M; else the first.
    pub fn best<'a, T>(
        rows: impl IntoIterator<Item = (&'a Self, T)>,
        component: &Component,
        package: &Package,
    ) -> Option<T> {
        let rank = |selector: &Self| {
            let mut values = [&selector.value, &selector.part].into_iter().flatten();
            let is_exact = values.any(|pattern| pattern.text == component.part.value);
            (selector.patterns().map(|pattern| pattern.map_or(0, Pattern::precision)), is_exact)
        };
        let matching = rows.into_iter().filter(|(selector, _)| selector.matches(component, package));
        matching.min_by_key(|(selector, _)| std::cmp::Reverse(rank(selector))).map(|(_, row)| row)
    }

    fn patterns(&self) -> [Option<&Pattern>; 4] {
        [&self.reference, &self.part, &self.value, &self.package].map(Option::as_ref)
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = ["reference", "part", "value", "package"].into_iter().zip(self.patterns());
        let words: Vec<String> =
            named.filter_map(|(kind, pattern)| Some(format!("{kind} {}", pattern?.text))).collect();
        f.write_str(&words.join(" and "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_matches_whole_unless_it_is_a_pattern() {
        let matches = |pattern: &str, name: &str| Pattern::new(pattern).unwrap().matches(name);
        assert!(matches("sot-23", "SOT-23") && !matches("SOT-23", "SOT-23-5"));
        assert!(matches("SOT-23*", "SOT-23-5") && !matches("SOT-23*", "TSOT-23"));
        assert!(matches("C?_1.0(x)", "C1_1.0(x)") && !matches("C?_1.0", "C1_100"));
        assert!(matches("^(.*?_|V)?QFN-", "Maker_QFN-16") && !matches("^QFN-", "Maker_QFN-16"));
        assert!(matches("603", "0603") && !matches("0603", "603") && !matches("1u", "01u"));
        assert!(matches("GRÜN", "grün") && matches("1\u{b5}F 2\u{2126}", "1\u{3bc}F 2\u{3a9}") && !matches("ü", "u"));
        assert!(Pattern::new("^(QFN").is_err());
    }
}
