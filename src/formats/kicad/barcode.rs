//! KiCad 10's barcodes. The file holds their text alone, so they are encoded here.

use super::fields::text_of;
use super::items::Reader;
use super::lettering::Style;
use super::sexpr::Node;
use super::text::Text;
use crate::board::{Function, LayerId, Side};
use crate::diagnostics::{Diagnostic, Result};
use crate::formats::common::barcode::Symbol;
use crate::geometry::{Bounds, Figure, MM, Nm, Operation, Path, Point, Region, Transform, combine};

/// From the symbol to the text under it.
const CAPTION_GAP: Nm = MM;
/// KiCad's built-in rule for the gap to a pour.
const QUIET_ZONE: Nm = MM;
/// The least margin of a knock-out is a tenth of the symbol's short side, rounded up to this.
const MARGIN_STEP: Nm = MM / 10;

impl Reader<'_> {
    /// Barcodes are in the board's coordinates, also in a footprint.
    pub fn barcode(&mut self, item: Node) -> Result<()> {
        let Some(&layer) = self.layers_of(item)?.first() else { return Ok(()) };
        let (place, size) = (item.need("at")?.placing()?, item.need("size")?);
        let size = Point::new(size.length(0)?.max(MM / 100), size.length(1)?.max(MM / 100));
        let at = Transform::new(place.offset, place.angle(), self.is_on_the_back(layer));
        let style = Style::plain(item.length_of("text_height")?.unwrap_or(MM).max(1));
        let text = Text { item, written: &text_of(item, "text"), style: &style, layer, at, column: None };
        let content = self.expanded(&text)?;
        self.check_expansion(&text, &content, &content.text);
        if content.text.is_empty() {
            return Ok(());
        }
        let kind = item.word_of("type").unwrap_or("qr");
        let symbol = match Symbol::encode(kind, &content.text, item.word_of("ecc_level").unwrap_or("L")) {
            Ok(symbol) => symbol,
            Err(cause) => {
                let message = format!("the {kind:.20} barcode of \"{:.40}\" cannot be drawn: {cause}", content.text);
                self.report(&text, Diagnostic::error("barcode", message));
                return Ok(());
            }
        };
        let bars: Vec<Figure> =
            symbol.bars(size).into_iter().map(|bar| Figure::Fill(Region::solid(placed(bar, &at)))).collect();
        self.context.budget.charge(&bars).map_err(|excess| item.error(format_args!("a barcode {excess}")))?;
        let bars = combine(&bars, Operation::Union, []).into_iter().map(Figure::Fill).collect();
        let caption = if item.flag("hide") { Vec::new() } else { self.caption(&text, &content.text, size)? };
        self.draw_barcode(&text, size, [bars, caption])
    }

    fn is_on_the_back(&self, layer: LayerId) -> bool {
        let layers = &self.context.layers;
        match *layers.function(layer) {
            Function::Mask(side) | Function::Paste(side) | Function::Legend(side) => side == Side::Bottom,
            Function::Courtyard(side) | Function::Assembly(side) => side == Side::Bottom,
            Function::Process { side, .. } => side == Some(Side::Bottom),
            Function::Copper(_) | Function::Document => layer == layers.surface(Side::Bottom),
        }
    }

    /// The text, centred under a symbol of this size.
    fn caption(&mut self, text: &Text, shown: &str, size: Point) -> Result<Vec<Figure>> {
        let letters = self.strokes(&Text { at: Transform::IDENTITY, ..*text }, shown)?;
        let bounds: Bounds = letters.iter().map(Figure::bounds).collect();
        let shift = Point::new(-bounds.center().x, -size.y / 2 - CAPTION_GAP - bounds.max.y);
        Ok(letters.iter().map(|letter| letter.transformed(&Transform::moving(shift).then(&text.at))).collect())
    }

    /// Pours keep clear of the box around each of the `parts`, but not of a knock-out's margin.
    fn draw_barcode(&mut self, text: &Text, size: Point, parts: [Vec<Figure>; 2]) -> Result<()> {
        let Text { item, layer, at, .. } = *text;
        parts.iter().for_each(|part| self.keep_pours_away(layer, at.angle(), part, QUIET_ZONE));
        if !item.flag("knockout") {
            self.write(layer, parts.concat());
            return Ok(());
        }
        let upright =
            |part: &Vec<Figure>| part.iter().map(|figure| figure.transformed(&at.inverse()).bounds()).collect();
        let boxes: Vec<Bounds> = parts.iter().filter(|part| !part.is_empty()).map(upright).collect();
        let least = (size.x.min(size.y) / 10 + MARGIN_STEP - 1) / MARGIN_STEP * MARGIN_STEP;
        let stated = |index| item.find("margins").map_or(Ok(0), |margins| margins.length(index));
        let margin = Point::new(stated(0)?.max(least), stated(1)?.max(least));
        let Bounds { min, max } = boxes.iter().copied().collect();
        let patch = placed(Bounds { min: min - margin, max: max + margin }, &at);
        let patch = self.knock_out(item, &patch, &parts.concat())?;
        let boxes = boxes.into_iter().map(|bounds| Figure::Fill(Region::solid(placed(bounds, &at))));
        self.let_pours_in(layer, &patch, boxes.collect());
        self.write(layer, patch);
        Ok(())
    }
}

fn placed(bounds: Bounds, at: &Transform) -> Path {
    Path::polygon(bounds.corners().to_vec()).transformed(at)
}
