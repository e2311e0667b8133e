//! ADD, DELETE and REPLACE. A change that does not fit the design is an error, never a guess.

use std::path::PathBuf;

use super::matching::{names, same, same_members, same_name};
use crate::diagnostics::{Error, Result, Warnings};
use crate::formats::gencam::is_gencam;
use crate::formats::gencam::syntax::{Document, Entry, Scope, Statement, Value, changed_section};

/// Adding one of these that exists adds to its members.
const EXTENSIBLE: [&str; 4] = ["FIXTURES", "PANELS", "BOARDS", "ROUTES"];
/// Here the first parameter is no unique name.
const UNNAMED: [&str; 4] = ["HEADER", "ADMINISTRATION", "POWER", "TESTCONNECTS"];

/// The parameters that follow a component or a net when it is renamed: its keyword, and theirs with their position.
const FOLLOWERS: [(&str, &[(&str, usize)]); 2] = [
    ("COMPONENT", &[("COMPPIN", 0), ("CONPIN", 0), ("SYMBOL", 1)]),
    (
        "ROUTE",
        &[
            ("TESTCONNECT", 0),
            ("SUPPLY", 2),
            ("SUPPLY", 3),
            ("ROUTE", 2),
            ("HIGHPOTTEST", 0),
            ("NET", 0),
            ("SYMPIN", 1),
        ],
    ),
];

#[derive(Clone, Copy)]
enum Action {
    Add,
    Delete,
    Replace,
}

pub fn apply_files(design: &mut Document, files: &[(PathBuf, String)], warnings: &mut Warnings) -> Result<()> {
    let history = design.header("HISTORY").map(|history| history.number(0)).transpose()?.flatten();
    design.changed = true;
    for (earlier, (path, text)) in files.iter().enumerate() {
        if !is_gencam(text) {
            let error = Error::new("this is not a GenCAM change file").in_file(path);
            return Err(error.help("`fabgen diff OLD NEW --changes FILE` writes one"));
        }
        let file = Document::parse(text, Some(path))?;
        if !file.entries("BOARDS").is_empty() {
            return Err(Error::new("this is a whole GenCAM design, not a change file").in_file(path));
        }
        for Entry { scope, statement: change } in file.entries("CHANGES") {
            if let (Some(stated), Some(own)) = (change.number(3)?, history)
                && !(own..=own + earlier as f64 + 1.0).contains(&stated)
            {
                let message = format!("{} is for HISTORY {stated}, and the design is at {own}", path.display());
                warnings.add("change-history", message);
            }
            apply(design, scope, change)?;
        }
    }
    Ok(())
}

fn apply(design: &mut Document, scope: &Scope, change: &Statement) -> Result<()> {
    let section = changed_section(change)?;
    let actions = [("ADD", Action::Add), ("DELETE", Action::Delete), ("REPLACE", Action::Replace)];
    let action = change.required(change.choice(2, &actions)?, "its action")?;
    let (first, rest) = change.required(change.children.split_first(), "the statements to change")?;
    if matches!(action, Action::Add) && section.name == "HEADER" {
        change.all("FIXTURE").for_each(|fixture| forget_fixture(design, fixture));
    }
    let mut target = Target { entries: design.entries_mut(section.name), section: section.name, scope };
    match action {
        Action::Add => {
            change.children.iter().try_for_each(|new| target.add(new, section.is_outermost(new.keyword)))?;
        }
        Action::Delete => {
            change.children.iter().try_for_each(|old| target.delete(old))?;
            for route in change.all("ROUTE").filter(|route| route.members().next().is_none()) {
                design.entries_mut("TESTCONNECTS").retain(|entry| entry.statement.text(0) != route.text(0));
            }
        }
        Action::Replace if rest.is_empty() => target.redefine(first)?,
        Action::Replace => {
            // Several old statements are followed by as many new ones.
            let all = &change.children;
            let (old, new) = all.split_at(all.len() / 2);
            if all.len().is_multiple_of(2) && old.iter().all(|old| target.find(old).is_ok()) {
                old.iter().zip(new).try_for_each(|(old, new)| target.replace(old, std::slice::from_ref(new)))?;
                old.iter().zip(new).for_each(|(old, new)| rename(design, old, new));
            } else {
                target.replace(first, rest)?;
            }
        }
    }
    Ok(())
}

/// A fixture that a change declares anew takes the place of the one that was planned for the base.
fn forget_fixture(design: &mut Document, fixture: &Statement) {
    for section in ["HEADER", "FIXTURES"] {
        design.entries_mut(section).retain(|entry| !same_name(&entry.statement, fixture));
    }
    let uses_it = |entry: &Entry| entry.scope.iter().any(|name| fixture.text(0) == Some(name));
    design.entries_mut("TESTCONNECTS").retain(|entry| !uses_it(entry));
}

struct Target<'a> {
    entries: &'a mut Vec<Entry>,
    section: &'static str,
    scope: &'a Scope,
}

/// An entry, and the way down through its children.
struct Place(usize, Vec<usize>);

impl Target<'_> {
    fn is_in_scope(&self, entry: &Entry) -> bool {
        self.scope.is_empty() || entry.scope.is_empty() || entry.scope.iter().any(|name| self.scope.contains(name))
    }

    /// Entries of the change's very scope come first, and then those that share a product with it.
    fn candidates(&self) -> impl Iterator<Item = (usize, &Statement)> {
        let entries = || self.entries.iter().enumerate();
        let own = entries().filter(|(_, entry)| entry.scope == *self.scope || self.is_product(&entry.statement));
        let shared = entries().filter(|(_, entry)| self.is_in_scope(entry));
        own.chain(shared).map(|(index, entry)| (index, &entry.statement))
    }

    fn is_product(&self, statement: &Statement) -> bool {
        matches!(statement.keyword, "BOARD" | "PANEL" | "FIXTURE")
            && self.scope.iter().any(|name| statement.text(0) == Some(name))
    }

    fn search(&self, wanted: impl Fn(&Statement) -> bool) -> Option<Place> {
        let outermost = self.candidates().find(|(_, statement)| wanted(statement));
        outermost.map(|(index, _)| Place(index, Vec::new())).or_else(|| {
            self.candidates().find_map(|(index, statement)| Some(Place(index, way_to(statement, &wanted)?)))
        })
    }

    /// The statement as it stands, or one that it names and whose members include its own.
    fn find(&self, old: &Statement) -> Result<Place> {
        let is_part = |found: &Statement| {
            names(old, found) && old.members().all(|member| found.members().any(|own| same(member, own)))
        };
        self.search(|found| same(old, found)).or_else(|| self.search(is_part)).ok_or_else(|| {
            let named = self.search(|found| same_name(old, found)).is_some();
            let cause = if named { "is not as this change expects it" } else { "is not there" };
            old.error(format_args!("{cause} in ${} of the design", self.section))
                .help("the change was made for another revision, or has been applied already")
        })
    }

    fn at(&mut self, Place(entry, way): &Place) -> &mut Statement {
        way.iter().fold(&mut self.entries[*entry].statement, |owner, &index| &mut owner.children[index])
    }

    fn splice(&mut self, Place(entry, mut way): Place, new: Vec<Statement>) {
        match way.pop() {
            Some(last) => drop(self.at(&Place(entry, way)).children.splice(last..=last, new)),
            None => {
                let scope = self.entries[entry].scope.clone();
                self.entries
                    .splice(entry..=entry, new.into_iter().map(|statement| Entry { scope: scope.clone(), statement }));
            }
        }
    }

    fn add(&mut self, new: &Statement, outermost: bool) -> Result<()> {
        let twice = || new.error("is in the design already").help("has this change been applied before?");
        let (owner, members) = if outermost {
            let namesake = self.candidates().find(|(_, own)| same_name(new, own)).map(|(index, _)| index);
            match namesake.filter(|_| !UNNAMED.contains(&self.section)) {
                Some(owner) if EXTENSIBLE.contains(&self.section) => (owner, new.members().collect()),
                Some(_) => return Err(twice()),
                None => {
                    self.entries.push(Entry { scope: self.scope.clone(), statement: new.clone() });
                    return Ok(());
                }
            }
        } else {
            (self.sole_owner(new)?, vec![new])
        };
        let owner = &mut self.entries[owner].statement;
        let fresh: Vec<&Statement> =
            members.into_iter().filter(|member| !owner.members().any(|own| same(member, own))).collect();
        if fresh.is_empty() {
            return Err(twice());
        }
        owner.children.extend(fresh.into_iter().cloned());
        Ok(())
    }

    /// The entry that takes a statement given without its owner: the product of `USEDIN`, or the only entry.
    fn sole_owner(&self, new: &Statement) -> Result<usize> {
        let mut products = self.entries.iter().enumerate().filter(|(_, entry)| self.is_product(&entry.statement));
        match (products.next(), products.next()) {
            (Some((index, _)), None) => Ok(index),
            _ if self.entries.len() == 1 => Ok(0),
            _ => Err(new.error("is added without saying to what").help("put its owner before it, as in the design")),
        }
    }

    fn delete(&mut self, old: &Statement) -> Result<()> {
        let place = self.find(old)?;
        let found = self.at(&place);
        if old.members().next().is_none() || same_members(old, found) {
            self.splice(place, Vec::new());
        } else {
            remove_members(found, old);
        }
        Ok(())
    }

    /// A lone statement takes the place of the one of its name.
    fn redefine(&mut self, new: &Statement) -> Result<()> {
        let place = self.search(|found| same_name(new, found));
        let place =
            place.ok_or_else(|| new.error(format_args!("replaces nothing in ${} of the design", self.section)))?;
        self.splice(place, vec![new.clone()]);
        Ok(())
    }

    fn replace(&mut self, old: &Statement, new: &[Statement]) -> Result<()> {
        let place = self.find(old)?;
        let (found, mut new) = (self.at(&place), new.to_vec());
        let is_bare = |statement: &Statement| statement.members().next().is_none();
        if let [new] = &mut new[..]
            && !same_members(old, found)
            && (is_bare(new) || !is_bare(old))
        {
            // What the change does not mention stays.
            remove_members(found, old);
            found.children.append(&mut new.children);
            if new.values.len() == 1 && !found.values.is_empty() {
                found.values[0] = new.values[0].clone();
                return Ok(());
            }
            new.children = std::mem::take(&mut found.children);
        }
        self.splice(place, new);
        Ok(())
    }
}

fn way_to(owner: &Statement, wanted: &impl Fn(&Statement) -> bool) -> Option<Vec<usize>> {
    owner.children.iter().enumerate().find_map(|(index, child)| {
        let mut way = if wanted(child) { Vec::new() } else { way_to(child, wanted)? };
        way.insert(0, index);
        Some(way)
    })
}

fn remove_members(owner: &mut Statement, listed: &Statement) {
    for member in listed.members() {
        if let Some(index) = owner.children.iter().position(|own| same(member, own)) {
            owner.children.remove(index);
        }
    }
}

/// A pair of `COMPONENT` or `ROUTE` statements changes the name throughout the design.
fn rename(design: &mut Document, old: &Statement, new: &Statement) {
    fn follow(statement: &mut Statement, followers: &[(&str, usize)], old: &str, new: &str) {
        for &(keyword, index) in followers {
            if statement.keyword == keyword && statement.text(index) == Some(old) {
                statement.values[index] = Value::Text(new.into());
            }
        }
        statement.children.iter_mut().for_each(|child| follow(child, followers, old, new));
    }
    let Some((_, followers)) = FOLLOWERS.iter().find(|(keyword, _)| *keyword == old.keyword) else { return };
    let Some((old, new)) = old.text(0).zip(new.text(0)).filter(|(old, new)| old != new) else { return };
    for section in ["ROUTES", "POWER", "TESTCONNECTS", "DRAWINGS"] {
        design.entries_mut(section).iter_mut().for_each(|entry| follow(&mut entry.statement, followers, old, new));
    }
}
