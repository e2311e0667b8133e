//! Nets: by number from a table up to KiCad 9, by name alone in KiCad 10.

use foldhash::{HashMap, HashSet};

use super::names::shown;
use super::sexpr::{Node, Tree, quoted_after};
use crate::board::{Net, NetId, Table};
use crate::diagnostics::Result;

#[derive(Default)]
pub struct Nets {
    pub table: Table<Net>,
    by_number: HashMap<String, Option<NetId>>,
    /// As written, and as shown.
    by_name: HashMap<String, NetId>,
}

impl Nets {
    pub fn new(text: &str, header: &[Node], version: u32) -> Result<Self> {
        let mut listed: Vec<(&str, String)> =
            header.iter().filter(|node| node.name() == "net").map(|net| (net.word(0), net.text(1).into())).collect();
        if listed.iter().all(|(_, name)| name.is_empty()) {
            let mut seen = HashSet::default();
            for name in quoted_after(text, "(net").filter(|name| seen.insert(&text[name.clone()])) {
                listed.push(("", Tree::parse(text, name)?.root().text(0).into()));
            }
        }
        let mut nets = Self::default();
        nets.by_number.insert("0".to_owned(), None);
        for (number, name) in &listed {
            let id = (!name.is_empty() && *number != "0").then(|| {
                *nets.by_name.entry(name.clone()).or_insert_with(|| nets.table.add(Net { name: name.clone() }))
            });
            nets.by_number.insert((*number).to_owned(), id);
        }
        for id in nets.table.ids() {
            // `A{slash}B` stays as it is where `A/B` is another net.
            let name = shown(&nets.table[id].name, version).into_owned();
            if *nets.by_name.entry(name.clone()).or_insert(id) == id {
                nets.table[id].name = name;
            }
        }
        Ok(nets)
    }

    pub fn named(&self, name: &str) -> Option<NetId> {
        self.by_name.get(name).copied()
    }

    /// The net in an item's `(net 3)`, `(net 3 "GND")` or `(net "GND")`.
    pub fn of(&self, item: Node) -> Result<Option<NetId>> {
        // Where a zone's number and name disagree, KiCad goes by the name.
        if item.name() == "zone"
            && let Some(net) = item.find("net_name").and_then(|name| self.named(&name.text(0)))
        {
            return Ok(Some(net));
        }
        let Some((list, key)) = item.find("net").and_then(|list| Some((list, list.atoms().next()?))) else {
            return Ok(None);
        };
        let found = match key.name() {
            "" | "-1" => Some(None),
            _ if key.is_quoted() => self.named(&key.unescaped()).map(Some),
            number => self.by_number.get(number).copied().or_else(|| self.named(&list.text(1)).map(Some)),
        };
        found.ok_or_else(|| {
            list.error(format_args!("net {} is not in the board's list of nets", key.name()))
                .help("the file may be badly merged; open it in KiCad and save it again")
        })
    }
}
