//! The page of `fabgen diff`: old, new and overlay, and the changes to step through.

use super::Tone;
use super::page::{Page, Row, Tab, Table};
use super::scene::{Layer, Mark, Overlay, Part, Scene, Target, View, frame, xy};
use super::sheet::Sheet;
use crate::diagnostics::Result;
use crate::geometry::{Area, Bounds, Figure, UM};
use crate::panel::Panel;
use crate::revision::{Changes, HoleChange, LayerChange, Listing, Plot, Rework, Tool, Verdict};

const OVERLAY: &str = "Overlay";
const OLD: &str = "Old";
const NEW: &str = "New";
/// Apart in brightness too, for readers who cannot tell red from green.
const REMOVED: &str = "#ff4040";
const ADDED: &str = "#5cffb0";
const UNCHANGED: &str = "#4a5261";
const COLORS: &str = "In the overlay, red is removed and green is added.";

/// All that the page shows. The panels lie on each other.
pub struct Comparison<'a> {
    pub names: [String; 2],
    pub panels: [&'a Panel; 2],
    pub listing: &'a Listing<'a>,
}

impl Comparison<'_> {
    pub fn render(&self) -> Result<String> {
        let mut sheets = Vec::new();
        let mut layers: Vec<Layer> =
            self.listing.changes.layers.iter().map(|layer| self.layer(layer, &mut sheets)).collect();
        let first = self.listing.changes.layers.iter().position(LayerChange::differs).unwrap_or(0);
        for (index, layer) in layers.iter_mut().enumerate() {
            layer.on = index == first || self.listing.changes.layers[index].plot == Plot::Outline;
        }
        // The outline is the last plot, and belongs in front.
        let outlines = self.listing.changes.layers.iter().filter(|layer| layer.plot == Plot::Outline).count();
        layers.rotate_right(outlines);
        layers.insert(outlines, self.holes(&mut sheets));
        let scene = Scene {
            frame: frame(self.panels.iter().map(|panel| panel.bounds()).collect()).unwrap_or_default(),
            views: [OVERLAY, OLD, NEW].map(View::of_layers).into(),
            layers,
            overlays: vec![self.boxes()],
            ..Scene::default()
        };
        let changes = &self.listing.changes;
        let (tone, detail) = match changes.is_empty() {
            true if changes.not_compared.is_empty() => (Tone::Good, "Every tool can be kept."),
            true => (Tone::Good, "See the verdict for what was not compared."),
            false if changes.faults.is_empty() => (Tone::Doubtful, COLORS),
            false => (Tone::Bad, COLORS),
        };
        let page = Page {
            title: format!("{} → {}", self.names[0], self.names[1]),
            subtitle: self.listing.note().unwrap_or_default(),
            tone,
            headline: self.listing.headline(),
            detail: detail.to_owned(),
            tabs: self.tabs(),
        };
        page.render(&scene, &sheets)
    }

    fn layer(&self, change: &LayerChange<'_>, sheets: &mut Vec<Sheet>) -> Layer {
        let [common, old, new] = [&change.common, &change.old_only, &change.new_only]
            .map(|figures| Sheet::of(figures.iter().map(|figure| &**figure)));
        let parts = parts([common, old, new, filled(&change.removed), filled(&change.added)], sheets);
        match &change.plot {
            Plot::Layer(function) => Layer::plot(function, self.panels[1].copper_count(), parts),
            Plot::Outline => Layer::outline(parts),
        }
    }

    fn holes(&self, sheets: &mut Vec<Sheet>) -> Layer {
        let [old, new] = self.panels.map(|panel| panel.holes().map(|hole| hole.figure()).collect::<Vec<_>>());
        let (mut removed, mut added) = (Sheet::default(), Sheet::default());
        for change in &self.listing.changes.holes {
            if let HoleChange::Removed(hole) | HoleChange::Changed(hole, _) = change {
                removed.add(&hole.figure(), None);
            }
            if let HoleChange::Added(hole) | HoleChange::Changed(_, hole) = change {
                added.add(&hole.figure(), None);
            }
        }
        let mut parts = parts([Sheet::default(), Sheet::of(&old), Sheet::of(&new), removed, added], sheets);
        parts.iter_mut().filter(|part| part.color == Some(UNCHANGED)).for_each(|part| part.color = Some("#262b35"));
        Layer::holes(parts)
    }

    /// A box around each place, so that the smallest change can be seen from afar.
    fn boxes(&self) -> Overlay {
        let mut marks = Vec::new();
        for layer in &self.listing.changes.layers {
            for bounds in layer.places.iter().map(|place| place.bounds.grown(300 * UM)) {
                marks.push(Mark {
                    at: xy(bounds.center()),
                    outlines: vec![bounds.corners().into_iter().chain([bounds.min]).map(xy).collect()],
                    tone: Tone::Doubtful,
                    layer: Some(layer.plot.to_string()),
                    ..Mark::default()
                });
            }
        }
        Overlay { name: "boxes".to_owned(), on: true, marks }
    }

    fn tabs(&self) -> Vec<Tab> {
        let Changes { components, nets, faults, holes, stackup, layers, not_compared, .. } = &self.listing.changes;
        let row = |name: String, what: String, target: Target| Row { target, ..Row::new([name, what]) };
        let on = |layer: String, bounds: Bounds| Target { layer: Some(layer), ..Target::around(bounds) };
        let surface = |side| self.panels[1].root().surface(side).to_string();
        let faults = faults.iter().map(|fault| {
            let target =
                Target { layer: fault.layer.as_ref().map(ToString::to_string), ..Target::around(fault.bounds) };
            Row { style: "bad", ..row(fault.gist().to_owned(), fault.to_string(), target) }
        });
        let allowances = self.listing.changes.allowances().into_iter().map(|(name, what)| Row::new([name, what]));
        let components = components
            .iter()
            .map(|part| row(part.reference.clone(), part.to_string(), on(surface(part.side), part.bounds)));
        let nets = nets.iter().map(|net| row(net.name().to_owned(), net.to_string(), Target::around(net.bounds)));
        let holes = holes
            .iter()
            .map(|hole| row(hole.hole().center().to_string(), hole.to_string(), Target::around(hole.bounds())));
        let stackup = stackup.iter().map(|fact| Row::new([fact.name.clone(), fact.to_string()]));
        let places = layers.iter().flat_map(|layer| layer.places.iter().map(|place| (layer.plot.to_string(), place)));
        let artwork = places.map(|(name, place)| {
            row(name.clone(), format!("{place} at {}", place.bounds.center()), on(name, place.bounds))
        });
        let rework = self.listing.rework.iter().map(|Rework { what, place }| Row {
            target: place.map(|(side, at)| on(surface(side), Bounds::at(at))).unwrap_or_default(),
            ..Row::new([what.clone()])
        });
        let tables = [
            Table::plain("Allowances", allowances),
            Table::plain("Components", components),
            Table::plain("Nets", nets),
            Table::plain("Holes", holes),
            Table::plain("Stack-up", stackup),
            Table::plain("Artwork", artwork),
            Table::plain("Fixture", rework),
        ];
        let tables: Vec<Table> = tables.into_iter().filter(|table| !table.is_empty()).collect();
        let tools = Table::new("Tools", &["Verdict", "Tool", "Reason"], self.listing.verdicts.iter().map(verdict));
        let omitted = Table::plain("Not compared", not_compared.iter().map(|subject| Row::new([subject.clone()])));
        let summary = [Table::plain("Errors", faults), tools, omitted].into_iter().filter(|table| !table.is_empty());
        [Tab::new("Verdict", summary)].into_iter().chain(tables.into_iter().map(Tab::from)).collect()
    }
}

fn verdict(verdict: &Verdict) -> Row {
    let (word, style) = if verdict.remake { ("remake", "bad") } else { ("keep", "good") };
    let layer = verdict.part.as_ref().filter(|_| verdict.remake).map(|part| match verdict.tool {
        Tool::Stencil => format!("paste-{part}"),
        _ => part.clone(),
    });
    let target = Target { layer, ..Target::default() };
    Row { style, target, ..Row::new([word.to_owned(), verdict.name(), verdict.reason.clone()]) }
}

fn filled(area: &Area) -> Sheet {
    Sheet::of(&area.clone().into_regions().into_iter().map(Figure::Fill).collect::<Vec<_>>())
}

/// Takes the sheets of what is common, only old, only new, removed and added, and says which view draws which.
fn parts(own: [Sheet; 5], sheets: &mut Vec<Sheet>) -> Vec<Part> {
    let first = sheets.len();
    sheets.extend(own);
    let part = |sheet: usize, views: &[&'static str], color| Part {
        sheet: first + sheet,
        views: views.into(),
        color,
        front: sheet > 2,
    };
    vec![
        part(0, &[OLD, NEW], None),
        part(1, &[OLD], None),
        part(2, &[NEW], None),
        part(0, &[OVERLAY], Some(UNCHANGED)),
        part(2, &[OVERLAY], Some(UNCHANGED)),
        part(3, &[OVERLAY], Some(REMOVED)),
        part(4, &[OVERLAY], Some(ADDED)),
    ]
}
