//! The verdict: which tools must be made again, and why.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::properties::Reach;
use super::{Changes, ComponentChange, Fate, LayerChange, Plot, StackupChange};
use crate::board::{Function, Side};
use crate::diagnostics::{counted, some_of};
use crate::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tool {
    Artwork,
    Drill,
    Stackup,
    Stencil,
    Placement,
    Bom,
    Fixture,
    TestProgram,
}

#[derive(Debug, Serialize)]
pub struct Verdict {
    pub tool: Tool,
    /// The layer of an artwork, or the side of a stencil.
    pub part: Option<String>,
    pub remake: bool,
    pub reason: String,
}

/// Why the bare boards of the old design are not those of the new.
pub struct Reorder {
    pub reason: String,
    /// They would work all the same.
    pub is_cosmetic: bool,
}

/// One thing that the old fixture needs before it fits the new board.
pub struct Rework {
    pub what: String,
    pub place: Option<(Side, Point)>,
}

impl Verdict {
    /// A tool is remade if there is any reason to.
    fn new(tool: Tool, part: Option<String>, reasons: Vec<String>) -> Self {
        let remake = !reasons.is_empty();
        Self { tool, part, remake, reason: if remake { reasons.join("; ") } else { "no change".to_owned() } }
    }

    /// As in "artwork copper-1".
    pub fn name(&self) -> String {
        self.part.as_ref().map_or_else(|| self.tool.to_string(), |part| format!("{} {part}", self.tool))
    }
}

impl Changes<'_> {
    /// One verdict for each tool that can be judged, in the order of [`Tool`].
    pub fn verdicts(&self, rework: &[Rework]) -> Vec<Verdict> {
        let mut verdicts: Vec<Verdict> = self.layers.iter().map(plot_verdict).collect();
        let holes = grouped(self.holes.iter().map(|hole| (hole.gist().to_owned(), "")));
        let holes = holes.map(|(gist, all)| format!("{} {gist}", counted(all.len(), "hole")));
        let enlarged = self.drill_allowances.iter().map(|holes| format!("{} have an allowance", holes.kind));
        let faults = grouped(self.faults.iter().map(|fault| (fault.gist().to_owned(), "")));
        let nets = grouped(self.nets.iter().map(|net| (net.gist().to_owned(), net.name())));
        let mut tested = self.parts(|part| (part.is_placed || part.is_bought) && part.affects(&[Reach::Part]));
        tested.extend(nets.map(|(gist, names)| format!("{} {gist} ({})", counted(names.len(), "net"), some_of(names))));
        tested.extend(faults.map(|(gist, all)| counted(all.len(), &gist)));
        let mut placed = self.parts(|part| {
            let displaced = matches!(&part.fate, Fate::Kept(edits) if edits.is_displaced());
            part.is_placed && (displaced || part.affects(&[Reach::Part, Reach::Placement]))
        });
        placed.extend(self.fiducials_differ.then(|| "the fiducials changed".to_owned()));
        let bought = self.parts(|part| part.is_bought && part.affects(&[Reach::Part, Reach::Purchase]));
        let fixture = rework.first().map(|first| match rework.len() - 1 {
            0 => first.what.clone(),
            more => format!("{}, and {more} more", first.what),
        });
        let rest = [
            (Tool::Drill, enlarged.chain(holes).collect()),
            (Tool::Stackup, stackup_reason(self.stackup.iter())),
            (Tool::Placement, placed),
            (Tool::Bom, bought),
            (Tool::Fixture, fixture.into_iter().collect()),
            (Tool::TestProgram, tested),
        ];
        verdicts.extend(rest.map(|(tool, reasons)| Verdict::new(tool, None, reasons)));
        verdicts.retain(|verdict| verdict.remake || self.can_keep(verdict.tool));
        verdicts.sort_by_key(|verdict| verdict.tool);
        verdicts
    }

    /// `None` if the bare boards can be kept. A fab's allowances do not count.
    pub fn reorder(&self) -> Option<Reorder> {
        let is_stencil = |layer: &&LayerChange<'_>| matches!(layer.plot, Plot::Layer(Function::Paste(_)));
        let layers: Vec<_> = self.layers.iter().filter(|layer| layer.differs() && !is_stencil(layer)).collect();
        let mut reasons = stackup_reason(self.stackup.iter().filter(|fact| fact.changes_boards()));
        if !self.holes.is_empty() {
            reasons.push(format!("other holes in {}", counted(self.holes.len(), "place")));
        }
        let is_legend = |layer: &&LayerChange<'_>| matches!(layer.plot, Plot::Layer(Function::Legend(_)));
        if reasons.is_empty() && !layers.is_empty() && layers.iter().all(is_legend) {
            let reason = "only the legend differs, so the old boards would still work".to_owned();
            return Some(Reorder { reason, is_cosmetic: true });
        }
        if !layers.is_empty() {
            reasons.push(format!("other artwork on {}", some_of(layers.iter().map(|layer| &layer.plot))));
        } else if reasons.is_empty() && !self.faults.is_empty() {
            reasons.push("the copper joins other nets".to_owned());
        }
        if reasons.is_empty() { None } else { Some(Reorder { reason: reasons.join("; "), is_cosmetic: false }) }
    }

    /// Whether all that the tool depends on was compared.
    fn can_keep(&self, tool: Tool) -> bool {
        match tool {
            Tool::Artwork | Tool::Drill | Tool::Stencil => true,
            Tool::Placement | Tool::TestProgram => self.compares_parts,
            Tool::Bom => self.compares_purchases,
            Tool::Stackup => self.compares_stackup,
            Tool::Fixture => self.compares_fixture,
        }
    }

    /// As in "R1, R2 moved", for each thing that happened to the components that matter.
    fn parts(&self, matters: impl Fn(&ComponentChange) -> bool) -> Vec<String> {
        let parts = self.components.iter().filter(|part| matters(part)).map(|part| (part.gist(), &*part.reference));
        grouped(parts).map(|(gist, references)| format!("{} {gist}", some_of(references))).collect()
    }
}

impl ComponentChange {
    fn affects(&self, reaches: &[Reach]) -> bool {
        match &self.fate {
            Fate::Kept(edits) => reaches.iter().any(|&reach| edits.reaches(reach)),
            Fate::Added(_) | Fate::Removed(_) => true,
        }
    }
}

fn stackup_reason<'a>(facts: impl Iterator<Item = &'a StackupChange>) -> Vec<String> {
    let words = some_of(facts.map(|fact| format!("{} {fact}", fact.name)));
    if words.is_empty() { Vec::new() } else { vec![words] }
}

fn plot_verdict(layer: &LayerChange<'_>) -> Verdict {
    let mut reasons: Vec<String> = layer.growth.iter().map(|_| "it has an allowance".to_owned()).collect();
    if layer.differs() {
        reasons.push(format!("{} in {}", layer.total(), counted(layer.places.len(), "place")));
    }
    let (tool, part) = match &layer.plot {
        Plot::Layer(Function::Paste(side)) => (Tool::Stencil, side.to_string()),
        plot => (Tool::Artwork, plot.to_string()),
    };
    Verdict::new(tool, Some(part), reasons)
}

fn grouped<'a>(names: impl Iterator<Item = (String, &'a str)>) -> impl Iterator<Item = (String, Vec<&'a str>)> {
    let mut groups: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    names.for_each(|(gist, name)| groups.entry(gist).or_default().push(name));
    groups.into_iter()
}

impl fmt::Display for Tool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Artwork => "artwork",
            Self::Drill => "drill",
            Self::Stackup => "stack-up",
            Self::Stencil => "stencil",
            Self::Placement => "placement program",
            Self::Bom => "BOM",
            Self::Fixture => "fixture",
            Self::TestProgram => "test program",
        })
    }
}
