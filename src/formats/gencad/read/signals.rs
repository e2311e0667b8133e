//! `$SIGNALS` and `$DEVICES`: what is joined, and what is bought.

use std::collections::BTreeMap;

use super::super::NO_NET;
use super::Builder;
use super::file::Definition;
use crate::board::{Net, NetId, Part};
use crate::diagnostics::Result;
use crate::formats::common::extras::{GROUP, set_property};
use crate::text::records::Record;

/// By component and pin, each signal that claims it, with the record that says so.
pub type Nodes<'a> = BTreeMap<(&'a str, &'a str), Vec<(NetId, &'a Record<'a>)>>;

impl<'a> Builder<'a> {
    pub(super) fn net(&mut self, name: &'a str) -> Option<NetId> {
        let name = Some(name).filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case(NO_NET))?;
        Some(*self.nets.entry(name).or_insert_with(|| self.board.nets.add(Net { name: name.to_owned() })))
    }

    pub(super) fn signals(&mut self) -> Result<Nodes<'a>> {
        let mut nodes = Nodes::new();
        for signal in self.sections.definitions("SIGNALS", "SIGNAL")? {
            self.pass_over(signal.body, &["NODE", "NAILLOC"]);
            let Some(net) = self.net(signal.name) else { continue };
            for node in signal.all("NODE") {
                nodes.entry((node.text(1, "the component")?, node.text(2, "the pin")?)).or_default().push((net, node));
            }
        }
        Ok(nodes)
    }
}

/// What a component's device and its own attributes say of the part.
pub fn part(component: Definition<'_>, device: Option<Definition<'_>>) -> Part {
    let mut part = Part::default();
    let (ours, others): (Vec<_>, Vec<_>) = component.all("ATTRIBUTE").partition(|record| record.is(1, GROUP));
    for record in &ours {
        set_property(&mut part, &format!("{GROUP}:{}", record.word(2)), &record.rest(3));
    }
    for record in device.into_iter().flat_map(|device| device.body).chain(others) {
        match record.word(0).as_str() {
            "PART" => part.number = record.rest(1),
            "DESC" => part.set("description", &record.rest(1)),
            // We have written these from the value or a field, which come back as they were.
            "TOL" | "NTOL" | "PTOL" if !ours.is_empty() => {}
            "NTOL" => part.set("Tolerance minus", &record.rest(1)),
            "PTOL" => part.set("Tolerance plus", &record.rest(1)),
            "TOL" => part.set("Tolerance", &record.rest(1)),
            "VOLTS" => part.set("Voltage", &record.rest(1)),
            "ATTRIBUTE" => part.set(record.get(2).unwrap_or_default(), &record.rest(3)),
            keyword @ ("VALUE" | "STYLE") => part.set(keyword, &record.rest(1)),
            _ => {}
        }
    }
    // KiCad and EasyEDA have the value here, and often nowhere else.
    if let Some((_, value)) =
        component.first("SHEET").map(|sheet| sheet.rest(1)).as_deref().and_then(|sheet| sheet.split_once(", Value: "))
    {
        part.set("value", value);
    }
    part
}
