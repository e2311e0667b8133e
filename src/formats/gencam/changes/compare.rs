//! The change file that turns one design into another, entry by entry.

use std::fmt::Write;

use foldhash::HashMap;

use crate::formats::gencam::syntax::{Document, Entry, Quoted, SECTIONS, Scope, Statement};

/// These describe a file and not its design, so no change touches them.
const OF_THE_FILE: [&str; 5] = ["GENCAM", "CHARACTERSET", "UNITS", "ANGLEUNITS", "HISTORY"];

#[derive(Default)]
struct Difference<'a> {
    deleted: Vec<&'a Entry>,
    replaced: Vec<(&'a Entry, &'a Entry)>,
    added: Vec<&'a Entry>,
}

pub fn between(old: &Document, new: &Document) -> String {
    let comparable = old.units == new.units;
    let sections = SECTIONS.iter().map(|section| section.name).filter(|name| *name != "CHANGES");
    let differences: Vec<_> =
        sections.map(|name| (name, difference(name, old.entries(name), new.entries(name), comparable))).collect();
    let history = old.header("HISTORY").and_then(|history| history.text(0)).unwrap_or("0");
    let mut file = ChangeFile { text: String::new(), scope: None, products: products(new), history, count: 0 };
    // References go before what they refer to does, and come after it.
    for (section, difference) in differences.iter().rev() {
        for entry in &difference.deleted {
            file.begin(section, "DELETE", &entry.scope);
            if comparable {
                entry.statement.print(3, &mut file.text);
            } else {
                entry.statement.print_head(1, 3, &mut file.text);
            }
        }
    }
    for (section, difference) in &differences {
        for (old, new) in &difference.replaced {
            file.begin(section, "REPLACE", &old.scope);
            [old, new].into_iter().for_each(|entry| entry.statement.print(3, &mut file.text));
        }
        for entry in &difference.added {
            file.begin(section, "ADD", &entry.scope);
            entry.statement.print(3, &mut file.text);
        }
    }
    preamble(new, history, file.text.is_ascii()) + "$CHANGES\n" + &file.text + "$ENDCHANGES\n"
}

fn difference<'a>(section: &str, old: &'a [Entry], new: &'a [Entry], comparable: bool) -> Difference<'a> {
    let of_the_design = |entries: &'a [Entry]| -> Vec<&'a Entry> {
        entries.iter().filter(|entry| !OF_THE_FILE.contains(&entry.statement.keyword)).collect()
    };
    let (old, new) = (of_the_design(old), of_the_design(new));
    let (old_keys, new_keys) = (keys(&old), keys(&new));
    // An addition goes to the end, and the order of the layers is the stack-up.
    if !comparable || (section == "LAYERS" && old_keys != new_keys) {
        return Difference { deleted: old, replaced: Vec::new(), added: new };
    }
    let mut unmatched: HashMap<&Key<'_>, &Entry> = old_keys.iter().zip(old).collect();
    let mut difference = Difference::default();
    for (key, entry) in new_keys.iter().zip(new) {
        match unmatched.remove(key) {
            Some(before) if before.statement.printed() == entry.statement.printed() => {}
            Some(before) => difference.replaced.push((before, entry)),
            None => difference.added.push(entry),
        }
    }
    difference.deleted = old_keys.iter().filter_map(|key| unmatched.get(key).copied()).collect();
    difference
}

/// Scope, keyword, name, and how many such came before.
type Key<'a> = ((&'a Scope, &'a str, Option<&'a str>), usize);

fn keys<'a>(entries: &[&'a Entry]) -> Vec<Key<'a>> {
    let mut seen = HashMap::default();
    let key = |entry: &&'a Entry| {
        let name = (&entry.scope, entry.statement.keyword, entry.statement.text(0));
        (name, *seen.entry(name).and_modify(|count| *count += 1).or_insert(0))
    };
    entries.iter().map(key).collect()
}

fn products(design: &Document) -> Scope {
    let is_product = |own: &&Statement| matches!(own.keyword, "ASSEMBLY" | "BOARD" | "PANEL" | "FIXTURE");
    design.statements("HEADER").filter(is_product).filter_map(|own| own.text(0).map(str::to_owned)).collect()
}

fn preamble(new: &Document, history: &str, ascii: bool) -> String {
    let mut header = String::new();
    let kept = new.statements("HEADER").filter(|statement| !matches!(statement.keyword, "HISTORY" | "CHARACTERSET"));
    kept.for_each(|statement| statement.print(1, &mut header));
    let characters = if ascii && header.is_ascii() { "" } else { "  CHARACTERSET: \"UTF-8\";\n" };
    let transaction = new.statements("ADMINISTRATION").find(|statement| statement.keyword == "TRANSACTION");
    let date = transaction.and_then(|transaction| transaction.values.get(2));
    let date = date.map(|date| format!(", {date}")).unwrap_or_default();
    format!(
        "$HEADER\n{header}{characters}  HISTORY: {history};\n$ENDHEADER\n\
         $ADMINISTRATION\n  TRANSACTION: CO, \"\"{date};\n$ENDADMINISTRATION\n"
    )
}

struct ChangeFile<'a> {
    text: String,
    scope: Option<Scope>,
    products: Scope,
    history: &'a str,
    count: usize,
}

impl ChangeFile<'_> {
    fn begin(&mut self, section: &str, action: &str, scope: &Scope) {
        let scope = if scope.is_empty() { &self.products } else { scope };
        if self.scope.as_ref() != Some(scope) {
            let names: Vec<String> = scope.iter().map(|name| Quoted(name).to_string()).collect();
            let _ = writeln!(self.text, "  USEDIN: {};", names.join(", "));
            self.scope = Some(scope.clone());
        }
        self.count += 1;
        let _ = writeln!(self.text, "    CHANGE: \"change{}\", {section}, {action}, {};", self.count, self.history);
    }
}
