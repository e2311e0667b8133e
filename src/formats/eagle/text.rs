//! Texts: what their placeholders stand for, and where their letters go.

use std::collections::BTreeSet;

use super::footprint::side_of;
use super::layers::{self, Number, SHAPING};
use super::lettering::Style;
use super::reader::{Placing, Reader};
use super::values::{Attributes, Rotation, position, yes};
use crate::board::{Drawing, Function, Label, Lettering, Usage};
use crate::diagnostics::{Result, Warnings, some_of};
use crate::formats::common::lettering::MAX_CHARACTERS;
use crate::formats::common::xml::Element;
use crate::geometry::{Angle, Figure, Point, Transform};

/// They stand for a time or a place that the file does not hold.
const UNKNOWABLE: [&str; 5] = ["LAST_DATE_TIME", "PLOT_DATE_TIME", "SHEET", "SHEETS", "SHEETNR"];

/// The element whose texts are drawn.
pub struct Owner<'a> {
    pub name: &'a str,
    /// And whether a variant changes it.
    pub value: (&'a str, bool),
    pub attributes: &'a Attributes<'a>,
    pub placing: Placing,
    pub rotation: Rotation,
}

/// What there is to say of all texts together.
#[derive(Default)]
pub struct Remarks {
    /// The plots that have lettering.
    lettered: BTreeSet<Function>,
    missing: BTreeSet<char>,
    blank: BTreeSet<String>,
}

impl Remarks {
    pub fn report(&self, warnings: &mut Warnings) {
        if !self.lettered.is_empty() {
            let plots = some_of(&self.lettered);
            warnings.note(
                "font",
                format_args!("lettering on {plots} is in fabgen's font, each letter in the place of Eagle's"),
            );
        }
        if !self.missing.is_empty() {
            warnings.add("missing-glyph", format_args!("the font lacks {}, drawn as ?", some_of(&self.missing)));
        }
        if !self.blank.is_empty() {
            warnings.add(
                "text-variable",
                format_args!("the board does not hold what {} stands for; it is left blank", some_of(&self.blank)),
            );
        }
    }
}

/// A text with all that is needed to draw it.
#[derive(Clone)]
struct Text<'a> {
    node: Element<'a>,
    words: String,
    layer: Number,
    anchor: Point,
    rotation: Rotation,
    placing: Placing,
}

impl<'a> Reader<'a> {
    pub fn free_text(&mut self, node: Element) -> Result<()> {
        self.placed_text(node, None)
    }

    /// Those of its package, and those that the element has placed itself.
    pub fn texts_of(&mut self, element: Element, texts: &[Element], owner: &Owner) -> Result<()> {
        let is_smashed = yes(element, "smashed", false)?;
        for &text in texts {
            let is_moved = |name: &str| {
                ["NAME", "VALUE"].iter().any(|own| own.eq_ignore_ascii_case(name))
                    || owner.attributes.get(name).is_some()
            };
            if !(is_smashed && placeholder(text.text()).is_some_and(is_moved)) {
                self.placed_text(text, Some(owner))?;
            }
        }
        for node in element.all("attribute").filter(|node| node.get("x").is_some() && node.get("size").is_some()) {
            let displays =
                [("value", (false, true)), ("off", (false, false)), ("name", (true, false)), ("both", (true, true))];
            let (name, layer) = (node.require("name")?, layers::number_of(node)?);
            let words = match node.choice("display", &displays)? {
                (false, false) => continue,
                (true, false) => name.to_owned(),
                (false, true) => self.meaning(name, Some(owner), layer).unwrap_or_default(),
                (true, true) => format!("{name} = {}", self.meaning(name, Some(owner), layer).unwrap_or_default()),
            };
            let (anchor, rotation) = (position(node)?, Rotation::of(node)?);
            self.write(Text { node, words, layer, anchor, rotation, placing: owner.placing })?;
        }
        Ok(())
    }

    fn placed_text(&mut self, node: Element, owner: Option<&Owner>) -> Result<()> {
        let (placing, outer) =
            owner.map_or((Placing::ON_BOARD, Rotation::default()), |own| (own.placing, own.rotation));
        let layer = layers::placed(layers::number_of(node)?, side_of(&placing.at));
        let own = Rotation::of(node)?;
        // A mirrored text turns the other way with its package.
        let angle = if own.is_mirrored { own.angle - outer.angle } else { own.angle + outer.angle };
        let rotation =
            Rotation { angle, is_mirrored: own.is_mirrored != outer.is_mirrored, spins: own.spins || outer.spins };
        let words = placeholder(node.text()).and_then(|name| self.meaning(name, owner, layer));
        let words = words.unwrap_or_else(|| node.text().to_owned());
        self.write(Text { node, words, layer, anchor: placing.at.apply(position(node)?), rotation, placing })
    }

    /// What a placeholder stands for. Eagle shows one that stands for nothing as it is written.
    fn meaning(&mut self, name: &str, owner: Option<&Owner>, layer: Number) -> Option<String> {
        let board = &mut self.draft.board;
        let is_plotted = board.layers[self.layers.id(layer)].function.is_fabricated();
        let name = name.to_ascii_uppercase();
        let (words, follows_variant) = match (name.as_str(), owner) {
            ("NAME", Some(owner)) => (owner.name, false),
            ("VALUE", Some(owner)) => owner.value,
            ("DRAWING_NAME", _) => (board.name.as_str(), false),
            ("ASSEMBLY_VARIANT", _) => (self.variants.shown.unwrap_or_default(), self.variants.exist()),
            _ => match owner.and_then(|own| own.attributes.get(&name)).or_else(|| self.attributes.get(&name)) {
                Some(value) => (value, false),
                None if UNKNOWABLE.contains(&name.as_str()) => {
                    if is_plotted {
                        self.remarks.blank.insert(format!(">{name}"));
                    }
                    ("", false)
                }
                None => return None,
            },
        };
        let words = words.to_owned();
        board.artwork_follows_variant |= follows_variant && is_plotted;
        Some(words)
    }

    fn write(&mut self, text: Text) -> Result<()> {
        if self.layers.is_every_copper(text.layer, &self.draft.board) {
            return self
                .layers
                .stack
                .clone()
                .into_iter()
                .try_for_each(|layer| self.write(Text { layer, ..text.clone() }));
        }
        let Text { node, words, layer: number, anchor, rotation, placing } = text;
        let count = words.chars().count();
        if count > MAX_CHARACTERS {
            return Err(node.error(format_args!("has more than {MAX_CHARACTERS} characters, which is the limit")));
        }
        if words.trim().is_empty() || !self.layers.takes(number, &self.draft.board) {
            return Ok(());
        }
        self.budget.reserve(count, 30).map_err(|excess| node.error(excess))?;
        let id = self.layers.id(number);
        let layer = &self.draft.board.layers[id];
        let (function, is_named) = (layer.function.clone(), Function::named(&layer.name).is_some());
        let is_drawn = function.is_fabricated() || is_named || SHAPING.contains(&number);

        let mut style = Style::of(node, self.font)?;
        let mut at = rotation.at(anchor);
        // Eagle turns a text that would stand on its head, so that it fills the same box.
        if !rotation.spins && rotation.angle.degrees() > 90.0 && rotation.angle.degrees() <= 270.0 {
            at = Transform::turning(Angle::HALF).then(&at);
            style.reverse_alignment();
        }
        let block = style.set(&words, is_drawn);
        if function.is_copper() && !self.font.is_on_screen(node) {
            self.draft.board.rules.lettering.push(Lettering { layer: id, bounds: block.bounds, at, least_gap: 0 });
        }
        if function.is_fabricated() {
            self.remarks.lettered.insert(function);
            self.remarks.missing.extend(block.missing);
        } else {
            self.draft.board.layers[id].labels.push(Label { text: words, bounds: at.around(block.bounds) });
        }
        for path in block.paths {
            let figure = Figure::Stroke { path: path.transformed(&at), width: style.pen };
            self.draw(number, Drawing { owner: placing.owner, usage: Usage::Text, ..Drawing::new(figure) });
        }
        Ok(())
    }
}

/// The name in a text such as `>VALUE`.
fn placeholder(text: &str) -> Option<&str> {
    text.trim_end().strip_prefix('>').filter(|name| !name.is_empty())
}
