//! The whole answer to a comparison, as text and as data.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::components::Edits;
use super::plotted::{DrillAllowance, Fault};
use super::{
    Changes, ComponentChange, Fate, HoleChange, LayerChange, NetChange, Pieces, Plot, Reorder, Rework, Stock, Tool,
    Verdict,
};
use crate::diagnostics::counted;
use crate::geometry::{Angle, Bounds, Point, Transform, to_mm};

/// Lines in one section of the text; the data holds all.
const SHOWN: usize = 200;

pub struct Listing<'a> {
    pub changes: Changes<'a>,
    pub rework: Vec<Rework>,
    pub verdicts: Vec<Verdict>,
    pub reorder: Option<Reorder>,
    pub stock: Stock,
    /// From the old design to the new, as a whole.
    alignment: Transform,
}

impl<'a> Listing<'a> {
    pub fn new(changes: Changes<'a>, rework: Vec<Rework>, alignment: Transform) -> Self {
        let (reorder, stock) = (changes.reorder(), Stock::of(&changes.components, changes.spelling));
        Self { verdicts: changes.verdicts(&rework), reorder, stock, changes, rework, alignment }
    }

    fn to_remake(&self) -> Vec<Tool> {
        let mut tools: Vec<Tool> = self.verdicts.iter().filter(|one| one.remake).map(|one| one.tool).collect();
        tools.dedup();
        tools
    }

    /// The verdicts in a sentence, and in a second one if the first does not name the tools.
    pub fn headline(&self) -> (String, Option<String>) {
        let tools: Vec<String> = self.to_remake().iter().map(Tool::to_string).collect();
        let remake = format!("Remake: {}", tools.join(", "));
        let faults = &self.changes.faults;
        let shorts = faults.iter().filter(|fault| fault.is_short).count();
        if !faults.is_empty() {
            let (shorts, opens) = (counted(shorts, "short"), counted(faults.len() - shorts, "open"));
            (format!("The nets differ: {shorts}, {opens}"), Some(remake))
        } else if self.changes.is_empty() {
            ("No change".to_owned(), None)
        } else if !self.changes.exceed_allowances() {
            ("The designs differ only by uniform allowances".to_owned(), None)
        } else if tools.is_empty() {
            ("The designs differ, but every tool can be kept".to_owned(), None)
        } else if let Some(reorder) = &self.reorder {
            let boards =
                if reorder.is_cosmetic { "The bare boards differ in their legend" } else { "Order bare boards again" };
            (boards.to_owned(), Some(remake))
        } else {
            (remake, None)
        }
    }

    /// The verdict on the bare boards, and its reason.
    pub fn bare_boards(&self) -> (&'static str, &str) {
        match &self.reorder {
            Some(reorder) => ("order", &reorder.reason),
            None if !self.changes.compares_stackup => ("keep", "no change in the files; the stack-up was not compared"),
            None => ("keep", "no change"),
        }
    }

    pub fn omissions(&self) -> Option<String> {
        let subjects = &self.changes.not_compared;
        (!subjects.is_empty()).then(|| format!("Not compared: {}", subjects.join("; ")))
    }

    pub fn note(&self) -> Option<String> {
        let (angle, shift) = (self.alignment.angle(), self.alignment.offset);
        let turned = if angle == Angle::ZERO { String::new() } else { format!("turned by {angle}° and ") };
        (self.alignment != Transform::IDENTITY)
            .then(|| format!("The whole design is {turned}shifted by {shift} mm; places are those of the new one"))
    }

    fn changed_layers(&self) -> impl Iterator<Item = &LayerChange<'a>> {
        self.changes.layers.iter().filter(|layer| layer.differs())
    }
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Changes { components, nets, holes, stackup, .. } = &self.changes;
        self.note().iter().chain(&self.omissions()).try_for_each(|note| writeln!(f, "{note}.\n"))?;
        section(f, "Errors", self.changes.faults.iter().map(|fault| (fault.gist(), fault)))?;
        section(f, "Allowances", self.changes.allowances().into_iter())?;
        section(f, "Components", components.iter().map(|part| (&part.reference, part)))?;
        section(f, "Nets", nets.iter().map(|net| (net.name(), net)))?;
        section(f, "Holes", by_tool(holes))?;
        section(f, "Stack-up", stackup.iter().map(|fact| (&fact.name, fact)))?;
        section(f, "Artwork", self.changed_layers().map(|layer| (&layer.plot, whereabouts(&centers(layer)))))?;
        section(f, "Fixture", self.rework.iter().map(|rework| ("rework", &rework.what)))?;
        let counted_pieces = |pieces: &Pieces| (format!("{} ×", pieces.quantity), pieces.to_string());
        section(f, "Parts to buy", self.stock.to_buy.iter().map(counted_pieces))?;
        section(f, "Parts left over", self.stock.left_over.iter().map(counted_pieces))?;
        if !self.changes.is_empty() {
            let word = |verdict: &Verdict| if verdict.remake { "remake" } else { "keep" };
            let lines = self.verdicts.iter().map(|one| (format!("{:6}  {}", word(one), one.name()), &*one.reason));
            let (boards, reason) = self.bare_boards();
            section(f, "Verdict", [(format!("{boards:6}  bare boards"), reason)].into_iter().chain(lines))?;
        }
        match self.headline() {
            (first, Some(second)) => write!(f, "{first}. {second}."),
            (only, None) => write!(f, "{only}."),
        }
    }
}

/// One line for all holes to which the same happened.
fn by_tool(holes: &[HoleChange]) -> impl Iterator<Item = (String, String)> {
    let mut groups: BTreeMap<String, Vec<Point>> = BTreeMap::new();
    holes.iter().for_each(|hole| groups.entry(hole.to_string()).or_default().push(hole.hole().center()));
    groups.into_iter().map(|(what, places)| (format!("{} ×", places.len()), format!("{what} {}", whereabouts(&places))))
}

fn centers(layer: &LayerChange<'_>) -> Vec<Point> {
    layer.places.iter().map(|place| place.bounds.center()).collect()
}

fn whereabouts(places: &[Point]) -> String {
    const NAMED: usize = 3;
    let named: Vec<String> = places.iter().take(NAMED).map(Point::to_string).collect();
    match places.len().saturating_sub(NAMED) {
        0 => format!("at {}", named.join(", ")),
        more => format!("at {} and {more} more", named.join(", ")),
    }
}

/// A heading and two columns, or nothing if there are no lines.
fn section(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    mut lines: impl Iterator<Item = (impl Display, impl Display)>,
) -> fmt::Result {
    const WIDEST: usize = 32;
    let shown: Vec<_> = lines.by_ref().take(SHOWN).map(|(name, what)| (name.to_string(), what)).collect();
    let Some(width) = shown.iter().map(|(name, _)| name.chars().count().min(WIDEST)).max() else { return Ok(()) };
    writeln!(f, "{title}")?;
    shown.iter().try_for_each(|(name, what)| writeln!(f, "  {name:width$}  {what}"))?;
    match lines.count() {
        0 => writeln!(f),
        more => writeln!(f, "  and {more} more, which --json lists\n"),
    }
}

impl Serialize for Listing<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Changes { components, nets, holes, stackup, .. } = &self.changes;
        let holes_that = |gist: &str| -> Vec<Value> {
            let those = holes.iter().filter(|hole| hole.gist() == gist);
            those.map(|hole| located(hole.hole().center(), "change", hole.to_string().into())).collect()
        };
        let (rework, shift) = (self.rework.iter().map(|rework| &rework.what), self.alignment.offset);
        let data = json!({
            "differs": !self.changes.is_empty(),
            "differs_beyond_allowances": self.changes.exceed_allowances(),
            "nets_differ": self.changes.rewire(),
            "errors": self.changes.faults.iter().map(fault_data).collect::<Vec<_>>(),
            "allowances": allowances_data(&self.changes),
            "not_compared": self.changes.not_compared,
            "remake": self.to_remake(),
            "bare_boards": { "order_again": self.reorder.is_some(), "reason": self.bare_boards().1 },
            "parts": self.stock,
            "components": components_data(components),
            "nets": nets_data(nets),
            "holes": { "added": holes_that("added"), "removed": holes_that("removed"), "changed": holes_that("changed") },
            "outline": self.changed_layers().any(|layer| layer.plot == Plot::Outline),
            "stackup": stackup,
            "artwork": self.changed_layers().map(layer_data).collect::<Vec<_>>(),
            "fixture": rework.collect::<Vec<_>>(),
            "verdicts": self.verdicts,
            "turn_deg": self.alignment.angle().degrees(),
            "shift": { "x_mm": to_mm(shift.x), "y_mm": to_mm(shift.y) },
        });
        data.serialize(serializer)
    }
}

fn located(at: Point, key: &str, value: Value) -> Value {
    json!({ "x_mm": to_mm(at.x), "y_mm": to_mm(at.y), key: value })
}

fn fault_data(fault: &Fault) -> Value {
    let at = fault.bounds.center();
    json!({
        "kind": fault.gist(),
        "nets": fault.nets,
        "pins": fault.pins,
        "layer": fault.layer.as_ref().map(ToString::to_string),
        "x_mm": to_mm(at.x),
        "y_mm": to_mm(at.y),
        "message": fault.to_string(),
    })
}

fn allowances_data(changes: &Changes<'_>) -> Value {
    let of_layer = |layer: &LayerChange<'_>| {
        Some(json!({ "layer": layer.plot.to_string(), "per_side_mm": to_mm(layer.growth?.0) }))
    };
    let of_holes = |holes: &DrillAllowance| {
        json!({
            "kind": holes.kind,
            "count": holes.count,
            "least_mm": to_mm(holes.least),
            "most_mm": to_mm(holes.most),
            "tool_step_mm": holes.step.map(to_mm),
        })
    };
    json!({
        "artwork": changes.layers.iter().filter_map(of_layer).collect::<Vec<_>>(),
        "holes": changes.drill_allowances.iter().map(of_holes).collect::<Vec<_>>(),
    })
}

fn components_data(changes: &[ComponentChange]) -> Value {
    let that = |test: &dyn Fn(&Fate) -> bool| -> Vec<&str> {
        changes.iter().filter(|part| test(&part.fate)).map(|part| &*part.reference).collect()
    };
    let edited = |test: fn(&Edits) -> bool| that(&|fate| matches!(fate, Fate::Kept(edits) if test(edits)));
    let renumbered = changes.iter().filter_map(|part| match &part.fate {
        Fate::Kept(Edits { former_reference: Some(old), .. }) => Some(json!({ "old": old, "new": part.reference })),
        _ => None,
    });
    let details = changes.iter().map(|part| json!({ "reference": part.reference, "change": part.to_string() }));
    json!({
        "added": that(&|fate| matches!(fate, Fate::Added(_))),
        "removed": that(&|fate| matches!(fate, Fate::Removed(_))),
        "moved": edited(Edits::is_displaced),
        "changed": edited(|edits| !edits.properties.is_empty()),
        "turned": edited(|edits| edits.turned.is_some()),
        "renumbered": renumbered.collect::<Vec<_>>(),
        "details": details.collect::<Vec<_>>(),
    })
}

fn nets_data(changes: &[NetChange]) -> Value {
    let that =
        |gist: &str| -> Vec<&str> { changes.iter().filter(|net| net.gist() == gist).map(NetChange::name).collect() };
    let renamed =
        changes.iter().filter(|net| net.is_renamed).map(|net| json!({ "old": net.old_name, "new": net.new_name }));
    let rewired = changes.iter().filter(|net| net.is_rewired());
    json!({
        "added": that("added"),
        "removed": that("removed"),
        "renamed": renamed.collect::<Vec<_>>(),
        "rewired": rewired.map(|net| json!({ "net": net.name(), "gained": net.gained, "lost": net.lost })).collect::<Vec<_>>(),
    })
}

fn layer_data(layer: &LayerChange<'_>) -> Value {
    let square_mm = |area: f64| (area * 1e6).round() / 1e6;
    let size = |bounds: Bounds| json!([to_mm(bounds.width()), to_mm(bounds.height())]);
    let total = layer.total();
    let places = layer.places.iter().map(|place| located(place.bounds.center(), "size_mm", size(place.bounds)));
    json!({
        "layer": layer.plot.to_string(),
        "added_mm2": square_mm(total.added),
        "removed_mm2": square_mm(total.removed),
        "places": places.collect::<Vec<_>>(),
    })
}
