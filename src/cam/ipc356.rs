//! Reads an IPC-D-356 netlist.

use foldhash::HashMap;

use super::netlist::{Netlist, Terminal};
use super::numbers::{excerpt, length};
use crate::board::{Hole, HoleKind};
use crate::diagnostics::{Error, Result};
use crate::geometry::{Nm, Path, Point, UM};

/// A ten-thousandth of an inch.
const CUSTOMARY: Nm = 2_540;

/// Notes may stand above the first record.
const MOST_HEADER_LINES: usize = 50;

pub fn is_netlist<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let is_record = |line: &str| ["317", "327", "307", "367"].iter().any(|code| line.starts_with(code));
    let is_parameter = |line: &str| {
        let mut words = line.split_whitespace();
        words.next() == Some("P")
            && words.next().is_some_and(|name| ["JOB", "UNITS", "CODE", "VER", "DIM", "TITLE"].contains(&name))
    };
    let mut lines = lines.filter(|line| !line.starts_with('C')).take(MOST_HEADER_LINES).enumerate();
    lines.any(|(number, line)| {
        (number == 0 && line.starts_with("P  "))
            || is_parameter(line)
            || (is_record(line) && line.get(41..42) == Some("X"))
    })
}

pub fn is_named_as_netlist(name: &str) -> bool {
    [".d356", ".356", ".ipc", ".ipc356"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending))
}

pub fn has_end_mark(text: &str) -> bool {
    text.rsplit(['\n', '\r']).any(|line| line.trim_start().starts_with("999"))
}

pub fn read(text: &str) -> Result<Netlist> {
    let mut aliases: HashMap<String, &str> = HashMap::default();
    let (mut netlist, mut unit) = (Netlist::default(), CUSTOMARY);
    for (line, number) in text.split(if text.contains('\n') { '\n' } else { '\r' }).zip(1..) {
        let line = line.trim_end();
        let parameter =
            line.strip_prefix("P ").or_else(|| line.strip_prefix("C ").filter(|rest| rest.contains("NNAME")));
        if let Some((name, value)) = parameter.and_then(|rest| rest.trim().split_once(' ')) {
            match (name, value.trim()) {
                ("UNITS", units) => unit = if units == "SI" || units.ends_with('1') { UM } else { CUSTOMARY },
                // Further images repeat the primary one.
                ("IMAGE", image) if image != "PRIMARY" && !netlist.terminals.is_empty() => break,
                (_, net) => {
                    // Proteus appends the net's class.
                    let net = net.strip_suffix("=POWER").unwrap_or(net);
                    let keys = name.strip_prefix("NNAME").map(|alias| [name, alias]).into_iter().flatten();
                    // A bare number may be a net's real name.
                    aliases.extend(keys.filter(|key| key.parse::<u32>().is_err()).map(|key| (key.to_owned(), net)));
                }
            }
        } else if ["317", "327", "307", "367"].iter().any(|code| line.starts_with(code)) {
            let record = Record::new(line, unit);
            record.add_to(&mut netlist, &aliases).map_err(|error| error.at_line(number))?;
        }
    }
    Ok(netlist)
}

struct Record<'a> {
    line: &'a str,
    unit: Nm,
    /// Writers that let UTF-8 through count either its bytes or its letters as columns.
    by_letters: bool,
}

impl<'a> Record<'a> {
    fn new(line: &'a str, unit: Nm) -> Self {
        Self { line, unit, by_letters: !line.is_ascii() && line.as_bytes().get(41) != Some(&b'X') }
    }

    /// Columns count from 1, and include the last.
    fn columns(&self, first: usize, last: usize) -> &'a str {
        let offset = |column: usize| match self.by_letters {
            true => self.line.char_indices().nth(column).map_or(self.line.len(), |(offset, _)| offset),
            false => column.min(self.line.len()),
        };
        self.line.get(offset(first - 1)..offset(last)).unwrap_or_default().trim()
    }

    /// The number behind a letter, if the field begins with it.
    fn value(&self, letter: char, first: usize, last: usize) -> Option<i32> {
        self.columns(first, last).strip_prefix(letter)?.replace(' ', "").parse().ok()
    }

    fn size(&self, letter: char, first: usize, last: usize) -> Option<Nm> {
        self.value(letter, first, last).map(|count| Nm::from(count.abs()) * self.unit)
    }

    fn add_to(&self, netlist: &mut Netlist, aliases: &HashMap<String, &str>) -> Result<()> {
        let (Some(x), Some(y)) = (self.value('X', 42, 49), self.value('Y', 50, 57)) else {
            let cause = format!("the record \"{}\" has no position in columns 42 to 57", excerpt(self.line));
            return Err(Error::new(cause).help("IPC-D-356 has fixed columns; export the netlist again"));
        };
        let at = Point::new(length(x.into(), self.unit)?, length(y.into(), self.unit)?);
        let (part, drill) = (self.columns(21, 26), self.size('D', 33, 37).filter(|&diameter| diameter > 0));
        let (via, plated) = (part == "VIA" || self.line.starts_with("307"), self.columns(38, 38) != "U");
        if let Some(diameter) = drill {
            let kind = if !plated {
                HoleKind::Unplated
            } else if via {
                HoleKind::Via
            } else {
                HoleKind::Plated
            };
            netlist.holes.push(Hole::new(Path::new(at), diameter, kind));
        }
        if drill.is_some() && !plated {
            return Ok(());
        }
        let (name, pin) = (self.columns(4, 17), self.columns(28, 31));
        let net = (!matches!(name, "" | "N/C")).then(|| aliases.get(name).copied().unwrap_or(name));
        let pad = self.size('X', 58, 62).max(self.size('Y', 63, 67)).max(drill).unwrap_or(0);
        let layer = self.value('A', 39, 41).or(self.value('L', 75, 77)).filter(|&layer| layer > 0);
        let terminal = Terminal {
            at,
            layer: layer.map(|layer| layer as u16),
            drilled: drill.is_some(),
            reach: pad / 2,
            via,
            part: if via { "" } else { part }.into(),
            pin: pin.into(),
            ..Terminal::default()
        };
        netlist.add(net, terminal);
        Ok(())
    }
}
