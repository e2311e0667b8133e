//! Barcodes. The board holds their text alone, so they are encoded here.

use crate::diagnostics::Diagnostic;
use crate::formats::altium::file::texts::Barcode;
use crate::formats::common::barcode::Symbol;
use crate::formats::common::lettering::Typeset;
use crate::geometry::{Bounds, Figure, Nm, Operation, Point, Region, Transform, combine};

/// The text under the bars takes one part in so many of their height.
const CAPTION_SHARE: Nm = 4;

/// From the lower left corner of its box. Also returns what the user should know of it.
pub fn draw(code: &Barcode, text: &str) -> (Vec<Figure>, Diagnostic) {
    let symbol = match Symbol::encode(if code.is_code_128 { "code128" } else { "code39" }, text, "") {
        Ok(symbol) => symbol,
        Err(cause) => {
            let message = format!("the barcode of \"{text:.40}\" cannot be drawn: {cause}");
            return (Vec::new(), Diagnostic::error("barcode", message));
        }
    };
    let width = code.module.map_or(code.size.x - 2 * code.margin.x, |module| module * symbol.width() as Nm).max(0);
    let height = (code.size.y - 2 * code.margin.y).max(0);
    let caption = if code.shows_text { height / CAPTION_SHARE } else { 0 };
    let middle = Transform::moving(code.margin + Point::new(width / 2, (height + caption) / 2));
    let fill = |bounds: Bounds| Figure::Fill(Region::polygon(bounds.corners()));
    let bars = symbol.bars(Point::new(width, height - caption));
    let mut ink: Vec<Figure> = bars.into_iter().map(|bar| fill(middle.around(bar))).collect();
    if caption > 0 {
        let room = Bounds { min: code.margin, max: code.margin + Point::new(width, caption * 4 / 5) };
        ink.extend(Typeset::stroked(text).fitted(room));
    }
    if code.is_inverted {
        let patch = fill(Bounds::around([Point::ORIGIN, Point::new(width, height) + code.margin + code.margin]));
        ink = combine([&patch], Operation::Difference, &ink).into_iter().map(Figure::Fill).collect();
    }
    let message =
        format!("the barcode of \"{text:.40}\" is encoded anew in its box, so its bars may differ from Altium's");
    (ink, Diagnostic::note("font", message))
}
