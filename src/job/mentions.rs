//! Keeps the names of files in a text true when those files get other names.

use std::collections::BTreeMap;

/// The new path of each file, by its old one.
pub struct Moves(pub BTreeMap<String, String>);

impl Moves {
    /// A message names a file by its path in the package. A bare name there may be one of the user's files.
    pub fn in_message(&self, text: &str) -> String {
        replace_words(text, |word| self.0.get(word).map(String::as_str))
    }

    /// A note may also name the files beside it by their names alone. `path` is the note's old one.
    pub fn in_note(&self, path: &str, text: &str) -> String {
        let folder = path.rsplit_once('/').unwrap_or_default().0;
        let beside = |name: &str| self.0.get(&format!("{folder}/{name}")).and_then(|new| new.rsplit('/').next());
        replace_words(text, |word| self.0.get(word).map(String::as_str).or_else(|| beside(word)))
    }
}

fn replace_words<'a>(text: &str, new: impl Fn(&str) -> Option<&'a str>) -> String {
    let is_break = |letter: char| !letter.is_alphanumeric() && !"-_./+".contains(letter);
    let mut result = String::with_capacity(text.len());
    for piece in text.split_inclusive(is_break) {
        // A sentence may end with the name.
        let word = piece.trim_end_matches(is_break).trim_end_matches('.');
        result.extend([new(word).unwrap_or(word), &piece[word.len()..]]);
    }
    result
}
