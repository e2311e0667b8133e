//! A job holds only ASCII, and its names hold no blanks.

use std::collections::BTreeMap;

use crate::text::Names;

/// A line may have 1,400 characters.
const LONGEST_TEXT: usize = 1_000;
const LONGEST_WORD: usize = 200;
/// Of 64, with room for a number.
const LONGEST_FOLDER: usize = 56;

/// What may stand between two `'`.
fn text(given: &str) -> String {
    let ascii = deunicode::deunicode(&given.replace(['\u{3a9}', '\u{2126}'], "Ohm").replace(char::is_control, " "));
    let plain = ascii.chars().map(|own| {
        if own == '\'' {
            '`'
        } else if own.is_control() {
            ' '
        } else {
            own
        }
    });
    plain.take(LONGEST_TEXT).collect::<String>().trim().to_owned()
}

/// What may be one field of a record.
pub fn word(given: &str) -> String {
    text(given).chars().take(LONGEST_WORD).map(|own| if " ;\"".contains(own) { '_' } else { own }).collect()
}

/// Of steps, layers and the job.
#[derive(Default)]
pub struct FolderNames(Names);

impl FolderNames {
    pub fn unique(&mut self, given: &str) -> String {
        let legal = |own: char| {
            if own.is_ascii_alphanumeric() || "-_.+".contains(own) { own.to_ascii_lowercase() } else { '_' }
        };
        let name: String = text(given).chars().take(LONGEST_FOLDER).map(legal).collect();
        let name = name.trim_start_matches(['.', '-', '+']).trim_end_matches('.');
        self.0.numbered(if name.is_empty() { "odb" } else { name }, "_")
    }
}

/// Names that are keys, such as those of nets.
#[derive(Default)]
pub struct Keys {
    taken: Names,
    /// The design's spelling of those that are written otherwise.
    pub originals: BTreeMap<String, String>,
}

impl Keys {
    /// `blank` stands in for an empty name.
    pub fn unique(&mut self, given: &str, blank: &str) -> String {
        let word = word(given);
        let name = self.taken.numbered(if word.is_empty() { blank } else { &word }, "_");
        if name != given {
            self.originals.insert(name.clone(), given.to_owned());
        }
        name
    }
}

/// Values and the names of fields. `None` where two of them are written alike.
#[derive(Default)]
pub struct Texts(BTreeMap<String, Option<String>>);

impl Texts {
    pub fn text(&mut self, given: &str) -> String {
        self.keep(text(given), given)
    }

    pub fn word(&mut self, given: &str) -> String {
        self.keep(word(given), given)
    }

    fn keep(&mut self, written: String, given: &str) -> String {
        self.0.entry(written.clone()).or_insert_with(|| Some(given.to_owned())).take_if(|first| first != given);
        written
    }

    /// The design's spelling of those that are written otherwise.
    pub fn originals(self) -> BTreeMap<String, String> {
        let known = self.0.into_iter().filter_map(|(written, given)| Some((written, given?)));
        known.filter(|(written, given)| written != given).collect()
    }
}
