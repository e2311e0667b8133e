//! What a layer's name, or a label on it, says of its purpose.

use super::{Function, Process, Side};

const V_WORDS: &str = "vcut vscor vgroov";
/// They count only as whole words: a scoreboard is no score.
const SCORE_WORDS: [&str; 6] = ["score", "scores", "scored", "scoring", "scoreline", "scorelines"];
/// What else a label may say beside one of those. A high score is no score either.
const LABEL_WORDS: [&str; 12] =
    ["line", "lines", "here", "along", "this", "the", "and", "snap", "break", "board", "pcb", "mm"];
/// The first row that fits decides.
const PROCESSES: [(&str, Process); 14] = [
    ("stiffener stiffner", Process::Stiffener),
    ("coverlay coverfilm", Process::Coverlay),
    ("peelable peeloff bluemask", Process::Peelable),
    ("carbon", Process::Carbon),
    ("hardgold goldfinger goldmask selectivegold", Process::Gold),
    ("edgeplat sideplat platededge", Process::EdgePlating),
    ("platedcut", Process::PlatedRout),
    ("viafill holefill filledvia", Process::HoleFill),
    ("depthrout depthmill cavity cavities", Process::DepthRout),
    ("milling", Process::Rout),
    (V_WORDS, Process::VCut),
    ("conformal", Process::Coating),
    ("glue adhesive psa", Process::Glue),
    ("viaplug pluggedvia cappedvia coveredvia countersink counterbore castellat bevel bendline", Process::Other),
];
/// A key of so many letters is no part of another word, so it counts anywhere.
const UNMISTAKABLE: usize = 8;
/// More characters make a sentence.
const LONGEST_LABEL: usize = 80;

/// In lower case. `TopV-Cut_1` gives `top`, `v` and `cut`.
struct Words(Vec<String>);

impl Words {
    fn of(name: &str) -> Self {
        let runs = name.as_bytes().chunk_by(|a, b| {
            a.is_ascii_alphabetic() && b.is_ascii_alphabetic() && (a.is_ascii_uppercase() || b.is_ascii_lowercase())
        });
        let words = runs.filter(|run| run[0].is_ascii_alphabetic());
        Self(words.map(|word| String::from_utf8_lossy(word).to_lowercase()).collect())
    }

    fn include(&self, words: &[&str]) -> bool {
        self.0.iter().any(|own| words.contains(&own.as_str()))
    }

    /// Whether one of the keys begins where a word does. It may run on over the next words.
    fn spell(&self, keys: &str) -> bool {
        let letters = self.0.concat();
        let begins_word = |at: usize| {
            let mut starts = self.0.iter().scan(0, |end, word| Some(std::mem::replace(end, *end + word.len())));
            starts.any(|start| start == at)
        };
        keys.split(' ')
            .any(|key| letters.match_indices(key).any(|(at, _)| key.len() >= UNMISTAKABLE || begins_word(at)))
    }

    /// They say where a thing must not be, or speak of what the board goes into.
    fn deny(&self) -> bool {
        self.include(&["no", "none", "not", "never", "without", "case", "enclosure", "housing", "fibre", "fiber"])
            || self.spell("keepout clearance")
    }
}

impl Process {
    pub fn named(name: &str) -> Option<Self> {
        let words = Words::of(name);
        if words.deny() {
            return None;
        }
        if words.include(&SCORE_WORDS) || is_chinese_for_score(name) {
            return Some(Self::VCut);
        }
        PROCESSES.iter().find(|(keys, _)| words.spell(keys)).map(|&(_, process)| process)
    }
}

impl Function {
    /// Of a layer to which the file gives no function. `JLC_` is a common mark for "send this layer too".
    pub fn named(name: &str) -> Option<Self> {
        let process = match Process::named(name) {
            None if name.to_uppercase().contains("JLC_") => Process::Other,
            process => process?,
        };
        Some(Self::Process { process, side: Side::named(name), name: name.to_owned() })
    }
}

impl Side {
    pub fn named(name: &str) -> Option<Self> {
        let words = Words::of(name);
        match (words.include(&["top", "front", "f", "t"]), words.include(&["bottom", "bot", "back", "b"])) {
            (true, false) => Some(Self::Top),
            (false, true) => Some(Self::Bottom),
            _ => None,
        }
    }
}

fn is_chinese_for_score(text: &str) -> bool {
    ["V割", "v割", "V槽", "v槽"].iter().any(|word| text.contains(word)) && !text.contains(['不', '无', '無'])
}

/// Such as "V-CUT" or "score here".
pub fn labels_a_score(text: &str) -> bool {
    if !labels(text, Process::VCut) {
        return false;
    }
    let words = Words::of(text);
    let is_plain = |word: &String| SCORE_WORDS.contains(&word.as_str()) || LABEL_WORDS.contains(&word.as_str());
    words.spell(V_WORDS) || words.0.iter().all(is_plain) || is_chinese_for_score(text)
}

pub fn labels(text: &str, process: Process) -> bool {
    text.len() <= LONGEST_LABEL && Process::named(text) == Some(process)
}
