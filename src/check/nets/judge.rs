//! Shorts and opens, told apart from what the design intends.

use std::collections::{BTreeMap, BTreeSet};

use super::Comparison;
use super::bridge::Bridges;
use super::intent::Intent;
use super::joints::joints;
use super::opens::Opens;
use super::verdict::Verdict;
use crate::board::builder::ties::{is_jumper_reference, is_tie_reference};
use crate::cam::netlist::Terminal;
use crate::diagnostics::{Diagnostic, some_of};
use crate::geometry::grouped;

struct Judge<'a> {
    files: &'a Comparison<'a>,
    intent: &'a Intent,
    /// For each net, the first of those that it is tied to.
    classes: Vec<usize>,
    verdict: Verdict,
}

pub fn judge(files: &Comparison<'_>, intent: &Intent) -> Verdict {
    let joins = intent.ties.iter().flat_map(|tie| tie.iter().map(|&net| (tie[0], net)));
    let (classes, _) = grouped(files.netlist.nets.len(), joins);
    let mut judge = Judge { files, intent, classes, verdict: Verdict::default() };
    judge.shorts();
    judge.ties();
    Opens::judge(files, intent, &judge.classes, &mut judge.verdict);
    judge.verdict
}

impl Judge<'_> {
    fn shorts(&mut self) {
        let Self { files, intent, classes, verdict } = self;
        let is_short = |nets: &[usize]| nets.iter().any(|&net| classes[net] != classes[nets[0]]);
        let shorted: Vec<usize> = files.mixed().filter(|(_, nets)| is_short(nets)).map(|found| found.0).collect();
        if shorted.is_empty() {
            return;
        }
        let bridges = Bridges::new(files, classes);
        for (conductor, bridge) in shorted.into_iter().flat_map(|at| bridges.of(at).into_iter().map(move |b| (at, b))) {
            let [one, other] = bridge.nets.map(|net| files.title(net));
            let finding = if intent.guessed && bridge.nets.iter().any(|&net| files.netlist.nets[net].unused) {
                Diagnostic::warning("unused-pad", format_args!("copper joins {one} to {other}"))
            } else {
                verdict.shorted.insert(conductor);
                let in_design = bridge.nets.iter().all(|net| intent.shorted.contains(net));
                let source = match bridge.part {
                    Some(part) => format!(" inside the footprint of {part}"),
                    None if in_design => " in the design's own copper".to_owned(),
                    None => String::new(),
                };
                let count = 1 + bridge.more.len();
                let more = if count > 1 { format!(", in {count} more places") } else { String::new() };
                Diagnostic::error("short", format_args!("{one} is shorted to {other}{source}{more}"))
            };
            let finding = Diagnostic { layer: bridge.layer.map(ToString::to_string), ..finding };
            let finding = finding.of_nets(bridge.nets.map(|net| files.name(net))).of_parts(bridge.part);
            let places = [bridge.place()].into_iter().chain(bridge.more);
            verdict.findings.push(finding.in_places(places).located(bridge.at));
        }
    }

    fn ties(&mut self) {
        let Self { files, intent, classes, verdict } = self;
        let mut pins: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        for (pin, terminal) in files.netlist.terminals.iter().enumerate().filter(|(_, own)| !own.part.is_empty()) {
            if let Some(conductor) = files.conductor(pin).filter(|&conductor| files.nets[conductor].len() > 1) {
                pins.entry((conductor, classes[terminal.net])).or_default().push(pin);
            }
        }
        let joining: BTreeSet<_> = joints(files).into_iter().map(|joint| joint.terminal.footprint()).collect();
        let is_joining = |own: &Terminal| joining.contains(&own.footprint());
        for (conductor, nets) in files.mixed() {
            let mut tied: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            nets.into_iter().for_each(|net| tied.entry(classes[net]).or_default().push(net));
            for (class, nets) in tied.into_iter().filter(|(_, nets)| nets.len() > 1) {
                let meeting = pins.remove(&(conductor, class)).and_then(|pins| meeting(files, pins, is_joining));
                let terminal = meeting.unwrap_or(files.nets[conductor][&nets[nets.len() - 1]]);
                let pad = &files.netlist.terminals[terminal];
                let (part, titles) = (&pad.part, some_of(nets.iter().map(|&net| files.title(net))));
                let may_be_header = pad.drilled && is_jumper_reference(part);
                let finding = if nets.iter().filter(|&&net| !files.netlist.nets[net].unused).count() < 2 {
                    Diagnostic::warning("unused-pad", format_args!("the design joins {titles}"))
                } else if intent.guessed && (is_tie_reference(part) != Some(true) || may_be_header) {
                    Diagnostic::warning("net-tie", format_args!("{part} joins {titles}, and is taken for a net tie"))
                } else if is_joining(pad) || pad.in_tie {
                    Diagnostic::note("net-tie", format_args!("the design joins {titles} in {part}"))
                } else {
                    Diagnostic::note("net-tie", format_args!("the design joins {titles}"))
                };
                let names = nets.iter().map(|&net| files.name(net));
                verdict.findings.push(files.at_terminal(finding.of_nets(names), terminal));
            }
        }
    }
}

/// Of the pins of some tied nets, one whose part has a pin on another of them, and nearest to it. A part that joins them
/// with its own copper comes first.
fn meeting(files: &Comparison<'_>, mut pins: Vec<usize>, is_joining: impl Fn(&Terminal) -> bool) -> Option<usize> {
    let terminals = &files.netlist.terminals;
    pins.sort_by_key(|&pin| &terminals[pin].part);
    let pairs = pins.windows(2).map(|pair| (pair[0], &terminals[pair[0]], &terminals[pair[1]]));
    let across = pairs.filter(|(_, a, b)| a.part == b.part && a.net != b.net);
    across.min_by_key(|(_, a, b)| (!is_joining(a), !a.in_tie, a.at.distance(b.at) as i64)).map(|found| found.0)
}
