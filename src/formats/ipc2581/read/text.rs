//! `Text`, in an embedded font or ours, fitted into its bounding box (sections 4.8.2 and 4.9).

use super::library::{Context, Library, settle_voids};
use super::primitive::corner_box;
use super::style::{Ink, Mark};
use super::values::Unit;
use crate::diagnostics::{Diagnostic, Result};
use crate::formats::common::lettering::{MAX_CHARACTERS, Typeset};
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Point, Transform};

impl Library<'_> {
    pub fn text(&self, element: Element<'_>, context: Context, marks: &mut Vec<Mark>) -> Result<()> {
        let Some(text) = element.get("textString") else { return Ok(()) };
        if text.chars().count() > MAX_CHARACTERS {
            return Err(element.error(format_args!("has more than {MAX_CHARACTERS} characters")));
        }
        let frame = element.child("BoundingBox").ok_or_else(|| element.error("has no <BoundingBox>"))?;
        let frame = corner_box(frame, context.unit)?;
        let font = element.child("FontRef").map(|reference| self.definition(reference)).transpose()?;
        let line = match font {
            Some((font, unit)) if font.name() == "FontDefEmbedded" => self.embedded(text, font, unit)?,
            _ => {
                let name = font.and_then(|(font, _)| font.get("name")).unwrap_or("Helvetica");
                let message = format!(
                    "the font {name} is not in the file: its text is drawn in a stroke font, in the same boxes"
                );
                self.warnings.borrow_mut().add("font", message);
                let line = Typeset::stroked(text);
                self.budget.charge(&line.figures).map_err(|excess| element.error(excess))?;
                line
            }
        };
        if !line.missing.is_empty() {
            let missing: String = line.missing.iter().collect();
            let message = format!("the font has no glyph for \"{missing}\" in \"{text}\"");
            self.warnings.borrow_mut().push(Diagnostic::warning("missing-glyph", message).at_line(element.line()));
        }
        marks.extend(line.fitted(frame).into_iter().map(|figure| Mark { figure, ink: Ink::Draw }));
        Ok(())
    }

    /// Sets the glyphs' boxes side by side, on their lower left corners.
    fn embedded(&self, text: &str, font: Element<'_>, unit: Unit) -> Result<Typeset> {
        let context = Context { unit, line: self.line(font, unit)? };
        let code = |glyph: &Element<'_>| u32::from_str_radix(glyph.get("charCode")?.trim(), 16).ok();
        let (mut figures, mut extent, mut missing) = (Vec::new(), Bounds::at(Point::ORIGIN), Vec::new());
        for character in text.chars() {
            let found = font.all("Glyph").find(|glyph| code(glyph) == Some(character.into()));
            missing.extend((found.is_none() && !character.is_whitespace()).then_some(character));
            // A character without a glyph leaves a blank as wide as the font's first.
            let Some(sized) = found.or(font.child("Glyph")) else { continue };
            let (cell, mut strokes) = (corner_box(sized, unit)?, Vec::new());
            found
                .into_iter()
                .flat_map(Element::children)
                .try_for_each(|stroke| self.draw(stroke, context, &mut strokes))?;
            self.charge(font, &strokes)?;
            let place = Transform::moving(Point::new(extent.max.x, 0) - cell.min);
            settle_voids(&mut strokes, 0);
            let drawn = strokes.iter().filter(|mark| mark.ink == Ink::Draw);
            figures.extend(drawn.map(|mark| mark.figure.transformed(&place)));
            extent = extent.union(Bounds::at(place.apply(cell.max)));
        }
        Ok(Typeset { figures, extent, missing })
    }
}
