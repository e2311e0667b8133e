//! What the design means to be so: nets that it ties, and nets that it leaves in pieces.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Comparison;
use super::joints::{Joint, Means, joints};
use crate::board::builder::ties::is_tie_reference;
use crate::cam::Drill;
use crate::cam::artwork::Artwork;
use crate::check::Expected;
use crate::diagnostics::Result;

/// Nets and terminals go by their numbers in one netlist.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Intent {
    /// Nets that are joined on purpose.
    pub(super) ties: Vec<Vec<usize>>,
    /// For a net that the design leaves in pieces, one terminal of each.
    pub(super) apart: Vec<Vec<usize>>,
    /// Terminals that a part joins inside itself. `None` leaves that to the netlist's names, as older records do.
    pub(super) joined: Option<Vec<Vec<usize>>>,
    /// Terminals that have no copper in the design either.
    pub(super) bare: BTreeSet<usize>,
    /// Nets that the design's own copper shorts.
    #[serde(skip)]
    pub(super) shorted: BTreeSet<usize>,
    /// Without the design, this is only what the files let on.
    #[serde(skip)]
    pub(super) guessed: bool,
}

impl Intent {
    pub fn guess(files: &Comparison<'_>) -> Self {
        Self { ties: likely_ties(files), guessed: true, ..Self::default() }
    }

    /// Asks the design's own copper about the nets that look wrong in the files.
    pub fn of_design(files: &Comparison<'_>, expected: &Expected<'_>) -> Result<Self> {
        let netlist = files.netlist;
        let mut doubtful: BTreeSet<usize> = expected.ties.iter().flatten().copied().collect();
        doubtful.extend(files.mixed().flat_map(|(_, nets)| nets));
        doubtful.extend((0..netlist.nets.len()).filter(|&net| files.pieces[net].len() > 1));
        doubtful.extend(files.bare().map(|terminal| netlist.terminals[terminal].net));
        if doubtful.is_empty() {
            return Ok(Self::default());
        }
        let plots = (expected.copper)(&|name| netlist.number(name).is_none_or(|net| doubtful.contains(&net)));
        let artwork = Artwork::new(plots, netlist.holes.iter().map(Drill::of_design).collect())?;
        let design = Comparison::of_some(&artwork, netlist, |net| doubtful.contains(&net));

        let evident = joints(&design).into_iter().filter(|joint| joint.terminal.in_tie);
        let (mut ties, idle) = (evident.map(|joint| joint.nets).collect::<Vec<_>>(), netlist.idle_nets());
        let mut declared: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (number, tie) in expected.ties.iter().enumerate() {
            tie.iter().for_each(|&net| declared.entry(net).or_default().push(number));
        }
        for (_, nets) in design.mixed() {
            let mut joined: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for &net in &nets {
                declared.get(&net).into_iter().flatten().for_each(|&tie| joined.entry(tie).or_default().push(net));
            }
            ties.extend(joined.into_values().filter(|tie| tie.len() > 1));
            // An idle pad takes the net that the designer has laid over it.
            let (mut unused, named): (Vec<usize>, Vec<usize>) = nets.iter().partition(|&&net| idle[net]);
            unused.extend(named.first());
            ties.extend(Some(unused).filter(|tie| tie.len() > 1));
        }
        Ok(Self {
            ties,
            apart: design.pieces.iter().filter(|pieces| pieces.len() > 1).map(terminals).collect(),
            bare: design.bare().filter(|&terminal| doubtful.contains(&netlist.terminals[terminal].net)).collect(),
            shorted: design.mixed().flat_map(|(_, nets)| nets).collect(),
            ..Self::default()
        })
    }

    /// A recorded intent, for the files at hand. `None` if its numbers are not those of their netlist.
    pub fn recalled(&self, files: &Comparison<'_>) -> Option<Self> {
        let mut terminals = self.apart.iter().chain(self.joined.iter().flatten()).flatten();
        if self.ties.iter().flatten().any(|&net| net >= files.netlist.nets.len())
            || terminals.any(|&terminal| terminal >= files.netlist.terminals.len())
        {
            return None;
        }
        let mut intent = self.clone();
        // An older record takes every short inside a footprint for a tie.
        if self.joined.is_none() {
            let is_short = |joint: &Joint<'_>| is_tie_reference(&joint.terminal.part) == Some(false);
            let shorted: BTreeSet<usize> =
                joints(files).into_iter().filter(is_short).flat_map(|own| own.nets).collect();
            let is_live = |net: &usize| shorted.contains(net) && !files.netlist.nets[*net].unused;
            intent.ties.retain(|tie| tie.iter().filter(|net| is_live(net)).count() < 2);
            intent.ties.extend(likely_ties(files));
        }
        Some(intent)
    }
}

pub(super) fn terminals(pieces: &BTreeMap<usize, usize>) -> Vec<usize> {
    pieces.values().copied().collect()
}

/// Files show only a part's reference. One that tells nothing may be a tie if it is built like one.
fn likely_ties(files: &Comparison<'_>) -> Vec<Vec<usize>> {
    let pin_counts = files.netlist.pin_counts();
    let is_tie = |Joint { terminal, means, .. }: &Joint<'_>| {
        is_tie_reference(&terminal.part).unwrap_or(match means {
            Means::Etched => true,
            Means::Unstated => false,
            Means::TouchingPads => pin_counts[&*terminal.part] == 2,
        })
    };
    joints(files).into_iter().filter(is_tie).map(|joint| joint.nets).collect()
}
