//! The fields that a part has filed under their usual meanings, kept so that the user can give them others.

use std::cmp::Ordering;

use super::is_unstated;
use crate::text::table::key;

/// Each field's name and text. Parts that differ only in these are equal.
#[derive(Clone, Debug, Default)]
pub struct Filed(Vec<(String, String)>);

impl Filed {
    pub fn add(&mut self, name: &str, text: &str) {
        self.0.push((name.to_owned(), text.to_owned()));
    }

    /// Adds what only the other says.
    pub fn complete_from(&mut self, other: &Self) {
        self.0.retain(|(_, text)| !is_unstated(text));
        for (name, text) in &other.0 {
            if self.0.iter().all(|(own, _)| own != name) {
                self.add(name, text);
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }

    /// Removes a field, and returns it as the design spells it.
    pub fn take(&mut self, name: &str) -> Option<(String, String)> {
        let wanted = key(name);
        self.0.extract_if(.., |(own, _)| key(own) == wanted).last()
    }
}

impl PartialEq for Filed {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Filed {}

impl PartialOrd for Filed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Filed {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}
