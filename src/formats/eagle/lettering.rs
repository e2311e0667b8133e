//! Sets the lines of a text around its anchor.

use super::font::Font;
use super::values::{THINNEST_PEN, size};
use crate::diagnostics::Result;
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Nm, Path, Point, round};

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
/// The most that `ratio` and `distance` may be.
const LARGEST_PERCENTAGE: usize = 250;

pub struct Style {
    font: Font,
    size: Nm,
    pub pen: Nm,
    /// From one baseline to the next.
    pitch: Nm,
    alignment: (Nm, Nm),
}

/// The lines of a text around its anchor.
pub struct Block {
    /// Empty unless it is drawn.
    pub paths: Vec<Path>,
    pub bounds: Bounds,
    /// Characters that the font lacks.
    pub missing: Vec<char>,
}

impl Style {
    pub fn of(node: Element, font: Font) -> Result<Self> {
        let size = size(node, "size")?;
        let share = |name: &str, usual: usize| {
            node.count(name, usual, LARGEST_PERCENTAGE).map(|percent| round(size as f64 * percent as f64 / 100.0))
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

    /// For the same box, seen upside down.
    pub fn reverse_alignment(&mut self) {
        self.alignment = (2 - self.alignment.0, 2 - self.alignment.1);
    }

    pub fn set(&self, words: &str, is_drawn: bool) -> Block {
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
                    block.paths.extend(cell.draw(glyph, &mut block.missing));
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
