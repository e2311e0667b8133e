//! Unique names, for formats in which a name is a key.

use foldhash::{HashMap, HashSet};

#[derive(Default)]
pub struct Names {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Names {
    /// The name itself the first time, then `name#2`, `name#3` and so on. An empty name counts as taken.
    pub fn unique(&mut self, name: &str) -> String {
        let name = name.replace(char::is_control, " ");
        let mut candidate = name.clone();
        while candidate.is_empty() || !self.taken.insert(candidate.clone()) {
            let count = self.repeats.entry(name.clone()).or_insert(1);
            *count += 1;
            candidate = format!("{name}#{count}");
        }
        candidate
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_is_given_twice() {
        let mut names = Names::default();
        let given = ["TP4#2", "TP4", "TP4", "", "a\tb", "a b"].map(|name| names.unique(name));
        assert_eq!(given, ["TP4#2", "TP4", "TP4#3", "#2", "a b", "a b#2"]);
    }
}
