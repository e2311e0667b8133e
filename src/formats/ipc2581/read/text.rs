//! `Text`, in an embedded font or ours, fitted into its bounding box (sections 4.8.2 and 4.9).

use super::library::{Context, Library};
use super::primitive::corner_box;
use super::style::{Ink, Mark};
use super::values::Unit;
use super::xml::Element;
use crate::diagnostics::Result;
use crate::geometry::font::Lettering;
use crate::geometry::{Bounds, Figure, MM, Point, Transform};

const MAX_CHARACTERS: usize = 10_000;

pub fn draw(library: &Library<'_>, element: Element<'_>, context: Context, marks: &mut Vec<Mark>) -> Result<()> {
    let Some(text) = element.get("textString") else { return Ok(()) };
    if text.chars().count() > MAX_CHARACTERS {
        return Err(element.error(format_args!("has more than {MAX_CHARACTERS} characters")));
    }
    let frame = element.child("BoundingBox").ok_or_else(|| element.error("has no <BoundingBox>"))?;
    let frame = corner_box(frame, context.unit)?;
    let font = element.child("FontRef").map(|reference| library.definition(reference)).transpose()?;
    let (line, extent, missing) = match font {
        Some((font, unit)) if font.name() == "FontDefEmbedded" => embedded(library, text, font, unit)?,
        _ => {
            let name = font.and_then(|(font, _)| font.get("name")).unwrap_or("Helvetica");
            let message =
                format!("the font {name} is not in the file: its text is drawn in a stroke font, in the same boxes");
            library.warnings.borrow_mut().add("font", message);
            stroked(text)
        }
    };
    if !missing.is_empty() {
        let missing: String = missing.into_iter().collect();
        let message = format!("line {}: the font has no glyph for \"{missing}\" in \"{text}\"", element.line());
        library.warnings.borrow_mut().add("missing-glyph", message);
    }
    if extent.width() > 0 && extent.height() > 0 {
        let scale = (frame.width() as f64 / extent.width() as f64).min(frame.height() as f64 / extent.height() as f64);
        let place = Transform::moving(frame.min - extent.min.scaled(scale));
        marks.extend(
            line.into_iter().map(|mark| Mark { figure: mark.figure.scaled(scale).transformed(&place), ..mark }),
        );
    }
    Ok(())
}

/// The marks of a line of text at any scale, their extent, and the characters that could not be drawn.
type Typeset = (Vec<Mark>, Bounds, Vec<char>);

fn stroked(text: &str) -> Typeset {
    let mut lettering = Lettering::new(text, MM, MM);
    let missing = std::mem::take(&mut lettering.missing);
    let figures: Vec<Figure> = lettering.strokes(MM / 8).collect();
    let extent = figures.iter().map(Figure::bounds).collect();
    (figures.into_iter().map(|figure| Mark { figure, ink: Ink::Draw }).collect(), extent, missing)
}

/// Sets the glyphs' boxes side by side, on their lower left corners.
fn embedded(library: &Library<'_>, text: &str, font: Element<'_>, unit: Unit) -> Result<Typeset> {
    let context = Context { unit, line: library.line(font, unit)? };
    let code = |glyph: &Element<'_>| u32::from_str_radix(glyph.get("charCode")?.trim(), 16).ok();
    let (mut marks, mut extent, mut missing) = (Vec::new(), Bounds::at(Point::ORIGIN), Vec::new());
    for character in text.chars() {
        let found = font.all("Glyph").find(|glyph| code(glyph) == Some(character.into()));
        missing.extend((found.is_none() && !character.is_whitespace()).then_some(character));
        // A character without a glyph leaves a blank as wide as the font's first.
        let Some(sized) = found.or(font.child("Glyph")) else { continue };
        let (cell, mut strokes) = (corner_box(sized, unit)?, Vec::new());
        found
            .into_iter()
            .flat_map(Element::children)
            .try_for_each(|stroke| library.draw(stroke, context, &mut strokes))?;
        library.charge(font, &strokes)?;
        let place = Transform::moving(Point::new(extent.max.x, 0) - cell.min);
        marks.extend(strokes.into_iter().map(|mark| Mark { figure: mark.figure.transformed(&place), ..mark }));
        extent = extent.union(Bounds::at(place.apply(cell.max)));
    }
    Ok((marks, extent, missing))
}
