//! Texts: what their placeholders stand for, and where their letters go.

use std::collections::BTreeSet;

use super::font::Font;
use super::footprint::side_of;
use super::layers::{self, DIMENSION, MILLING, Number, RESTRICT};
use super::reader::{Placing, Reader};
use super::values::{Attributes, Rotation, THINNEST_PEN, position, size, yes};
use crate::board::{Drawing, Function, Label, Lettering, Usage};
use crate::diagnostics::{Diagnostic, Result, Severity, Warnings, some_of};
use crate::formats::common::lettering::MAX_CHARACTERS;
use crate::formats::common::xml::Element;
use crate::geometry::{Angle, Bounds, Figure, Nm, Path, Point, Transform, round};

/// In halves of the text's box, from the left and from below.
const ALIGNMENTS: [(&str, (Nm, Nm)); 9] = [
    ("bottom-left", (0, 0)),
    ("bottom-center", (1, 0)),
    ("bottom-right", (2, 0)),
    ("center-left", (0, 1)),
    ("center", (1, 1)),
    ("center-right", (2, 1)),
    ("top-left", (0, 2)),
    ("top-center", (1, 2)),
    ("top-right", (2, 2)),
];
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
    has_legend: bool,
    /// The other plots that have lettering.
    lettered: BTreeSet<Function>,
    missing: BTreeSet<char>,
    blank: BTreeSet<String>,
}

impl Remarks {
    pub fn report(&self, warnings: &mut Warnings) {
        let mut plots: Vec<String> = self.lettered.iter().map(Function::to_string).collect();
        if self.has_legend {
            plots.push("the legend".to_owned());
        }
        if !plots.is_empty() {
            let message = format!(
                "lettering on {} is in fabgen's stroke font, each letter in the place of Eagle's",
                plots.join(", ")
            );
            warnings.push(Diagnostic::new(Severity::Note, "font", message));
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
        let layer = self.layers.placed(layers::number_of(node)?, side_of(&placing.at));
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
        let is_drawn =
            function.is_fabricated() || is_named || [DIMENSION, MILLING, RESTRICT, RESTRICT + 1].contains(&number);

        let mut style = Style::of(node, self.font)?;
        let mut at = rotation.at(anchor);
        // Eagle turns a text that would stand on its head, so that it fills the same box.
        if !rotation.spins && rotation.angle.degrees() > 90.0 && rotation.angle.degrees() <= 270.0 {
            at = Transform::turning(Angle::HALF).then(&at);
            style.alignment = (2 - style.alignment.0, 2 - style.alignment.1);
        }
        let block = style.set(&words, is_drawn);
        match function {
            Function::Legend(_) => self.remarks.has_legend = true,
            Function::Copper(_) => {
                let lettering = Lettering { layer: id, bounds: block.bounds, at, least_gap: 0 };
                self.draft.board.rules.lettering.push(lettering);
                self.remarks.lettered.insert(function.clone());
            }
            _ if function.is_fabricated() => drop(self.remarks.lettered.insert(function.clone())),
            _ => self.draft.board.layers[id].labels.push(Label { text: words, bounds: at.around(block.bounds) }),
        }
        if function.is_fabricated() {
            self.remarks.missing.extend(block.missing);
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

struct Style {
    font: Font,
    size: Nm,
    pen: Nm,
    /// From one baseline to the next.
    pitch: Nm,
    alignment: (Nm, Nm),
}

/// The lines of a text around its anchor.
struct Block {
    paths: Vec<Path>,
    bounds: Bounds,
    missing: Vec<char>,
}

impl Style {
    fn of(node: Element, font: Font) -> Result<Self> {
        let size = size(node, "size")?;
        let share = |name: &str, usual: usize| {
            node.count(name, usual, 250).map(|percent| round(size as f64 * percent as f64 / 100.0))
        };
        let pen = share("ratio", 8)?.max(THINNEST_PEN);
        Ok(Self {
            font,
            size,
            pen,
            pitch: size + share("distance", 50)?,
            alignment: node.choice("align", &ALIGNMENTS)?,
        })
    }

    fn set(&self, words: &str, is_drawn: bool) -> Block {
        let mut block = Block { paths: Vec::new(), bounds: Bounds::EMPTY, missing: Vec::new() };
        let lines: Vec<&str> = words.lines().collect();
        let height = self.size + (lines.len() as Nm - 1) * self.pitch;
        let mut baseline = height - self.size - height * self.alignment.1 / 2;
        for line in lines {
            let glyphs = barred(line);
            let width: Nm = glyphs.iter().map(|&(glyph, _)| self.font.cell(glyph, self.size, self.pen).1).sum();
            let mut start = Point::new(-width * self.alignment.0 / 2, baseline);
            for (glyph, has_bar) in glyphs {
                let (mut cell, advance) = self.font.cell(glyph, self.size, self.pen);
                cell.origin = cell.origin + start;
                let end = start + Point::new(advance, self.size);
                block.bounds = block.bounds.union(Bounds::around([start, end]));
                if is_drawn && !glyph.is_whitespace() {
                    let strokes = cell.strokes(glyph);
                    if strokes.is_none() {
                        block.missing.push(glyph);
                    }
                    block.paths.extend(strokes.or_else(|| cell.strokes('?')).unwrap_or_default());
                }
                if is_drawn && has_bar {
                    let above = start.y + self.size + self.size / 4;
                    block.paths.push(Path::line(Point::new(cell.origin.x, above), Point::new(end.x, above)));
                }
                start.x = end.x;
            }
            baseline -= self.pitch;
        }
        block
    }
}

/// The characters of a line, and whether each has a bar over it. `!` begins and ends a bar, unless it ends a word.
fn barred(line: &str) -> Vec<(char, bool)> {
    let (mut glyphs, mut has_bar) = (Vec::new(), false);
    let mut rest = line.chars().peekable();
    while let Some(character) = rest.next() {
        match (character, rest.peek()) {
            ('\\', Some('!' | '\\')) => glyphs.extend(rest.next().map(|escaped| (escaped, has_bar))),
            ('!', _) if has_bar => has_bar = false,
            ('!', Some(&next)) if !next.is_whitespace() && !"!\"')]}".contains(next) => has_bar = true,
            _ => {
                has_bar &= character != ',';
                glyphs.push((character, has_bar));
            }
        }
    }
    glyphs
}
