//! The page of `fabgen diff`: old, new and overlay, and the changes to step through.

mod tabs;

use super::page::Page;
use super::scene::{Layer, Part, Scene, View, frame};
use super::sheet::Sheet;
use super::{Mark, Overlay, Tone};
use crate::diagnostics::Result;
use crate::geometry::{Area, Bounds, Figure, Nm, UM};
use crate::panel::Panel;
use crate::revision::{ComponentChange, HoleChange, LayerChange, Listing, PartVersion, Plot};

const OVERLAY: &str = "Overlay";
const OLD: &str = "Old";
const NEW: &str = "New";
/// Apart in brightness too, for readers who cannot tell red from green.
const REMOVED: &str = "#ff4040";
const ADDED: &str = "#5cffb0";
const UNCHANGED: &str = "#4a5261";
/// Around a place that changed, and around the middle of a part's first pin.
const MARGIN: Nm = 300 * UM;
const PIN: Nm = 100 * UM;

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
        let (boxes, bodies) = (self.boxes(), self.bodies());
        let scene = Scene {
            frame: frame(self.panels.iter().map(|panel| panel.bounds()).collect()).unwrap_or_default(),
            views: vec![
                View { key: &[(REMOVED, "removed"), (ADDED, "added")], ..View::of_layers(OVERLAY) },
                View::of_layers(OLD),
                View::of_layers(NEW),
            ],
            layers,
            overlays: [&boxes, &bodies].into_iter().filter(|overlay| !overlay.marks.is_empty()).collect(),
            ..Scene::default()
        };
        let (tone, headline, detail) = self.headline();
        let page = Page {
            title: format!("{} → {}", self.names[0], self.names[1]),
            subtitle: self.listing.note().unwrap_or_default(),
            tone,
            headline,
            detail,
            tabs: self.tabs(&boxes, &bodies),
        };
        page.render(&scene, &sheets)
    }

    /// With its tone, and a line of detail.
    fn headline(&self) -> (Tone, String, String) {
        let (changes, (headline, rest)) = (&self.listing.changes, self.listing.headline());
        let (tone, detail) = match changes.is_empty() {
            true if changes.not_compared.is_empty() => {
                (Tone::Good, "The boards and every tool can be kept.".to_owned())
            }
            true => (Tone::Good, "See the verdict for what was not compared.".to_owned()),
            false if changes.faults.is_empty() => (Tone::Doubtful, rest.unwrap_or_default()),
            false => (Tone::Bad, rest.unwrap_or_default()),
        };
        (tone, headline, detail)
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
            for place in &layer.places {
                let mark = Mark::boxes(&[place.bounds.grown(MARGIN).corners()], Tone::Doubtful);
                marks.push(mark.on_layer(Some(layer.plot.to_string())));
            }
        }
        Overlay::new("Changes", &[(Tone::Doubtful, "the artwork differs")], marks)
    }

    fn bodies(&self) -> Overlay {
        let key = [(Tone::Doubtful, "old outline of a part"), (Tone::Plain, "new outline")];
        let marks = self.listing.changes.components.iter().flat_map(bodies);
        Overlay::new("Parts", &key, marks.map(|(mark, version)| mark.on_side(version.side)))
    }
}

/// The old outline and the new, each with a square on its first pin; or one, if the part lies as it did. They are not
/// red and green, since in a pour it is the old pads' clearance that is added.
fn bodies(part: &ComponentChange) -> Vec<(Mark, &PartVersion)> {
    let mark = |version: &PartVersion, tone: Tone, label: String| {
        let pin = version.first_pin.map(|pin| Bounds::at(pin).grown(PIN).corners());
        Mark::boxes(&[version.body].into_iter().chain(pin).collect::<Vec<_>>(), tone).labelled(label)
    };
    let name = &part.reference;
    if let [Some(old), Some(new)] = &part.versions
        && (old.body, old.first_pin, old.side) == (new.body, new.first_pin, new.side)
    {
        return vec![(mark(new, Tone::Plain, name.clone()), new)];
    }
    let versions = part.versions.iter().zip([(Tone::Doubtful, "old"), (Tone::Plain, "new")]);
    let drawn = versions.filter_map(|(version, look)| Some((version.as_ref()?, look)));
    drawn.map(|(version, (tone, age))| (mark(version, tone, format!("{name} {age}")), version)).collect()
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
