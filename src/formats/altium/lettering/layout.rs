//! Lays a text's lines out in its own frame, whose origin is the text's location.

use std::collections::BTreeSet;

use super::strokes::{gridded, proportional, squeezed};
use super::truetype::OutlineFont;
use crate::board::builder::limits::{Budget, Excess};
use crate::formats::altium::file::texts::Text;
use crate::geometry::{Bounds, Figure, Nm, Operation, Point, Region, Transform, combine};

pub enum Font<'a> {
    Gridded,
    Proportional,
    Outline(&'a mut OutlineFont),
    /// Strokes, for a TrueType font that the board does not embed.
    StandIn,
}

/// In percent of a TrueType text's height: the capitals and the pen of a stand-in, and how wide its letters are set.
/// That keeps it within the text of Arial, Calibri and their like.
const STAND_IN: [Nm; 3] = [48, 8, 42];
/// The pitch of stroke lines, in percent of their height with a pen above and below.
const LINE_PITCH: Nm = 120;

struct Setter<'a, 'f> {
    text: &'a Text,
    font: &'a mut Font<'f>,
    missing: &'a mut BTreeSet<char>,
    budget: &'a Budget,
}

/// `string` is what the text says, with its special strings expanded.
pub fn lay_out(
    text: &Text,
    string: &str,
    font: &mut Font,
    missing: &mut BTreeSet<char>,
    budget: &Budget,
) -> Result<Vec<Figure>, Excess> {
    let is_stroked = matches!(font, Font::Gridded | Font::Proportional);
    let is_boxed = text.is_boxed && text.size.x > 0 && text.size.y > 0;
    // A stroke's middle keeps a whole pen from the side of its box.
    let inset = if is_stroked { text.pen / 2 } else { 0 } + if text.is_inverted { text.margin } else { 0 };
    let room = Bounds::around([Point::new(inset, inset), text.size - Point::new(inset, inset)]);
    let pitch = if is_stroked { (text.height + 2 * text.pen) * LINE_PITCH / 100 } else { text.height };
    let mut setter = Setter { text, font, missing, budget };
    let mut lines = Vec::new();
    for paragraph in string.trim_end().lines() {
        lines.extend(setter.wrapped(paragraph, (is_boxed && text.is_frame).then(|| room.width()))?);
    }
    // A frame begins at the text's location. Any other box lies as it would around the bare letters.
    let lowest = lines.last().map(|line| bounds(line)).filter(|ink| !ink.is_empty() && !text.is_frame);
    let room = lowest.map_or(room, |ink| Transform::moving(ink.min - room.min).around(room));
    let (count, mut figures) = (lines.len() as Nm, Vec::new());
    for (mut line, number) in lines.into_iter().zip(1..) {
        // The stored box is that of the text as it is written.
        if !is_boxed && count == 1 && string == text.string {
            line = squeezed(line, text.size.x - 2 * inset - setter.pen());
        }
        let ink = bounds(&line);
        let right = if is_boxed && !ink.is_empty() { justified(text.justification.0, ink, room).x } else { 0 };
        figures.extend(moved(&line, Point::new(right, (count - number) * pitch)));
    }
    let ink = bounds(&figures);
    if ink.is_empty() {
        return Ok(figures);
    }
    if is_boxed {
        figures = moved(&figures, Point::new(0, justified(text.justification.1, ink, room).y));
    }
    if !text.is_inverted {
        return Ok(figures);
    }
    let patch = if is_boxed { room.grown(inset) } else { ink.grown(inset) };
    let left = combine([&Figure::Fill(Region::polygon(patch.corners()))], Operation::Difference, &figures);
    Ok(left.into_iter().map(Figure::Fill).collect())
}

impl Setter<'_, '_> {
    fn pen(&self) -> Nm {
        if matches!(self.font, Font::StandIn) { self.text.height * STAND_IN[1] / 100 } else { self.text.pen }
    }

    fn line(&mut self, line: &str) -> Result<Vec<Figure>, Excess> {
        let (height, pen) = (self.text.height, self.pen());
        Ok(match self.font {
            Font::Gridded => gridded(line, height, pen, self.missing),
            Font::Proportional => proportional(line, Point::new(height, height), pen, self.missing),
            Font::Outline(font) => font.line(line, height, self.missing, self.budget)?,
            Font::StandIn => {
                let size = Point::new(height * STAND_IN[2] / 100, height * STAND_IN[0] / 100);
                moved(&proportional(line, size, pen, self.missing), Point::new(pen / 2, pen / 2))
            }
        })
    }

    /// Broken at blanks into lines of at most this width.
    fn wrapped(&mut self, paragraph: &str, width: Option<Nm>) -> Result<Vec<Vec<Figure>>, Excess> {
        let whole = self.line(paragraph)?;
        // Our letters are not quite as wide as Altium's, and a frame may fit its text closely.
        let Some(width) = width.map(|width| width + self.text.height).filter(|&width| bounds(&whole).width() > width)
        else {
            return Ok(vec![whole]);
        };
        let (mut lines, mut start, mut fitting) = (Vec::new(), 0, None);
        for end in paragraph.match_indices(' ').map(|(at, _)| at).chain([paragraph.len()]) {
            self.budget.reserve(end - start, 0)?;
            let mut line = self.line(&paragraph[start..end])?;
            if bounds(&line).width() > width
                && let Some((last, full)) = fitting.take()
            {
                lines.push(full);
                start = last + 1;
                line = self.line(&paragraph[start..end])?;
            }
            fitting = Some((end, line));
        }
        lines.extend(fitting.map(|(_, line)| line));
        Ok(lines)
    }
}

fn bounds(figures: &[Figure]) -> Bounds {
    figures.iter().map(Figure::bounds).collect()
}

fn moved(figures: &[Figure], by: Point) -> Vec<Figure> {
    figures.iter().map(|figure| figure.transformed(&Transform::moving(by))).collect()
}

/// What takes the ink to the low side of the room (0), to its middle (1) or to its high side (2).
fn justified(halves: Nm, ink: Bounds, room: Bounds) -> Point {
    let spare = (room.max - room.min) - (ink.max - ink.min);
    room.min - ink.min + Point::new(spare.x * halves / 2, spare.y * halves / 2)
}
