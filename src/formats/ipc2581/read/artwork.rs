//! The `Set`s of a layer, and the design-side forms (`PadStack`, `Route`) that some exporters use instead.

use super::exporter::Exporter;
use super::library::{Context, features, place, settle_voids};
use super::step::{Builder, SetInfo};
use super::style::{Ink, Mark};
use crate::board::{Drawing, FiducialScope, Function, Label, LayerId, NetId, PadRole, Usage};
use crate::diagnostics::Result;
use crate::formats::common::xml::{Element, Tree};
use crate::geometry::{Point, Polarity};

impl Builder<'_> {
    pub(super) fn set(&mut self, set: Element<'_>, layer: LayerId, net: Option<NetId>) -> Result<()> {
        if set.name() != "Set" {
            return Err(set.error("stands in a <LayerFeature>, where only <Set> may"));
        }
        let usages = [
            ("VIA", PadRole::Via),
            ("FIDUCIAL", PadRole::Fiducial(FiducialScope::Global)),
            ("THIEVING", PadRole::Thieving),
        ];
        let info = SetInfo {
            layer,
            net: self.net(set.get("net")).or(net),
            owner: self.component_named(set.get("componentRef")),
            polarity: set.choice("polarity", &[("POSITIVE", Polarity::Dark), ("NEGATIVE", Polarity::Clear)])?,
            role: usages.into_iter().find(|(word, _)| set.is("padUsage", word)).map(|(_, role)| role),
            test_point: set.flag("testPoint")?,
        };
        let context = Context { unit: self.shared.unit, line: self.shared.library.line(set, self.shared.unit)? };
        let mut marks = Vec::new();
        for child in set.children() {
            let mark = |role: PadRole| SetInfo { role: Some(role), ..info };
            // Order matters to clear features, so what is drawn so far goes down before a pad does.
            if !marks.is_empty() && child.name() == "Pad" {
                self.draw(std::mem::take(&mut marks), set, info);
            }
            match child.name() {
                "Features" => {
                    let first = marks.len();
                    self.features(child, context, &mut marks)?;
                    self.label(layer, child.child("Text").and_then(|text| text.get("textString")), &marks[first..]);
                }
                "Pad" => self.pad(child, info)?,
                "GlobalFiducial" => self.pad(child, mark(PadRole::Fiducial(FiducialScope::Global)))?,
                "LocalFiducial" => self.pad(child, mark(PadRole::Fiducial(FiducialScope::Local)))?,
                "GoodPanelMark" | "BadBoardMark" => self.pad(child, mark(PadRole::BadBoardMark))?,
                "Hole" => self.hole(child, set, info)?,
                "SlotCavity" | "Slot" => self.slot(child, info)?,
                "NetShort" => self.net_short(child)?,
                "SpecRef" | "Color" | "ColorRef" | "ColorTerm" | "LineDesc" | "LineDescRef" => {}
                name if name.ends_with("Attribute") => {}
                _ => return Err(child.error("is not part of a <Set> in any revision that fabgen knows")),
            }
        }
        if set.child("Hole").is_none() {
            let place = || format!("features on {}", self.board.layers[layer].name);
            self.shared.specs.cited_by(set, || set.get("net").map_or_else(place, |net| format!("net {net}")));
        }
        if set.flag("plate")? {
            self.note_plating(set, layer);
        }
        self.label(layer, set.extra("TEXT"), &marks);
        self.draw(marks, set, info);
        Ok(())
    }

    /// The standard means a further plating, as of contacts. Allegro marks every plated hole and its lands so.
    fn note_plating(&mut self, set: Element<'_>, layer: LayerId) {
        let layer = &self.board.layers[layer];
        let is_barrel = self.shared.exporter == Exporter::Allegro || set.is("padUsage", "VIA");
        if is_barrel || !layer.function.is_copper() {
            return;
        }
        let name = &layer.name;
        let what = set.get("net").map_or_else(|| format!("features on {name}"), |net| format!("net {net} on {name}"));
        if self.plated.insert(what.clone()) {
            self.board.note("Plated in a second step", what);
        }
    }

    fn label(&mut self, layer: LayerId, text: Option<&str>, letters: &[Mark]) {
        let layer = &mut self.board.layers[layer];
        if let Some(text) = text
            && matches!(layer.function, Function::Document | Function::Assembly(_))
            && !letters.is_empty()
        {
            let bounds = letters.iter().map(|mark| mark.figure.bounds()).collect();
            layer.labels.push(Label { text: text.to_owned(), bounds });
        }
    }

    /// Revision C lets one feature stand at several locations.
    fn features(&self, element: Element<'_>, context: Context, marks: &mut Vec<Mark>) -> Result<()> {
        let mut locations: Vec<Point> = element.all("Location").map(|at| context.unit.xy(at)).collect::<Result<_>>()?;
        locations.extend(locations.is_empty().then_some(Point::ORIGIN));
        for (number, location) in locations.into_iter().enumerate() {
            let first = marks.len();
            features(element).try_for_each(|feature| self.shared.library.draw(feature, context, marks))?;
            place(marks, first, &context.unit.placing_at(element, location)?)?;
            if number > 0 {
                self.shared.library.charge(element, &marks[first..])?;
            }
        }
        Ok(())
    }

    fn draw(&mut self, mut marks: Vec<Mark>, set: Element<'_>, info: SetInfo) {
        if marks.is_empty() {
            return;
        }
        let usage = match set.word("geometryUsage").as_str() {
            "THIEVING" => Usage::Thieving,
            "TEXT" => Usage::Text,
            _ if set.extra("TEXT").is_some() => Usage::Text,
            _ => Usage::Plain,
        };
        if self.shared.exporter.is_kicad() && usage == Usage::Text {
            marks = super::kicad::filled_glyphs(set, marks);
        }
        settle_voids(&mut marks, 0);
        let layer = &mut self.board.layers[info.layer];
        for Mark { figure, ink } in marks {
            let polarity = if ink == Ink::Draw { info.polarity } else { info.polarity.inverted() };
            layer.draw(Drawing { figure, polarity, net: info.net, owner: info.owner, usage });
        }
    }

    /// The standard calls these redundant where the layers have the same data, so they only fill gaps.
    pub(super) fn design_data(&mut self, trees: &[Tree]) -> Result<()> {
        let routed: Vec<bool> =
            self.board.layers.values().map(|layer| layer.drawings().any(|drawing| drawing.net.is_some())).collect();
        for route in trees.iter().map(Tree::root).filter(|element| element.name() == "Route") {
            let net = self.net(route.get("net"));
            for features in route.all("LayerFeature") {
                let layer = self.shared.layers.named_by(features, "layerRef")?;
                features.children().filter(|_| !routed[layer.index()]).try_for_each(|set| self.set(set, layer, net))?;
            }
        }
        self.padstacks(trees.iter().map(Tree::root).filter(|element| element.name() == "PadStack"))
    }
}
