//! The records of texts, their wide strings and the embedded fonts.

use foldhash::HashMap;

use super::fields::{Fields, Stream, wide_text};
use super::graphics::{Common, Frame};
use super::pads::short_text;
use crate::diagnostics::Result;
use crate::geometry::{Nm, Point, Transform};

pub struct Text {
    pub common: Common,
    pub string: String,
    pub at: Transform,
    pub height: Nm,
    pub pen: Nm,
    pub typeface: Typeface,
    pub is_comment: bool,
    pub is_designator: bool,
    /// The letters are gaps in a patch.
    pub is_inverted: bool,
    /// Around the letters of a patch or a frame.
    pub margin: Nm,
    /// The box as Altium last saw it; zero in older files.
    pub size: Point,
    /// The designer has drawn that box, and the lines are justified in it.
    pub is_boxed: bool,
    /// The lines also break at its side.
    pub is_frame: bool,
    /// Left, middle or right and bottom, middle or top, each as 0, 1 or 2.
    pub justification: (Nm, Nm),
}

pub enum Typeface {
    /// Altium's default stroke font.
    Gridded,
    /// Its sans-serif and serif stroke fonts.
    Proportional,
    TrueType(FontName),
    Barcode(Barcode),
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FontName {
    /// In small letters.
    pub family: String,
    pub is_bold: bool,
    pub is_italic: bool,
}

pub struct Barcode {
    pub is_code_128: bool,
    /// With the margins.
    pub size: Point,
    pub margin: Point,
    /// The narrowest bar, if it decides the width.
    pub module: Option<Nm>,
    pub is_inverted: bool,
    pub shows_text: bool,
}

impl Text {
    pub fn read(stream: &mut Stream, frame: Frame, wide_strings: &HashMap<usize, String>) -> Result<Self> {
        stream.expect_type(5)?;
        let (fields, short) = (stream.fields(40)?, stream.block()?);
        let wide = wide_strings.get(&fields.count(115)).filter(|wide| fields.has(118) && !wide.is_empty());
        let (typeface, is_frame) = (typeface(fields), fields.flag(230));
        let is_inverted = fields.flag(110) && (fields.has(230) || matches!(typeface, Typeface::TrueType(_)));
        let place = Nm::from(fields.byte(132).clamp(1, 9) - 1);
        Ok(Self {
            common: Common::with_layer_at(fields, 226, frame)?,
            string: wide.cloned().unwrap_or_else(|| short_text(short)),
            at: Transform::new(fields.point(13, frame.origin), fields.angle(27)?, fields.flag(35)),
            height: fields.length(21).max(0),
            pen: fields.length(36).max(0),
            typeface,
            is_comment: fields.flag(40),
            is_designator: fields.flag(41),
            is_inverted,
            margin: fields.length(111).max(0),
            size: fields.size(124),
            is_boxed: is_frame || (is_inverted && fields.flag(123)),
            is_frame,
            justification: (place / 3, 2 - place % 3),
        })
    }
}

fn typeface(fields: Fields) -> Typeface {
    const BARCODE: u8 = 2;
    match fields.byte(43) {
        kind if kind == BARCODE || fields.byte(160) == BARCODE => Typeface::Barcode(Barcode {
            is_code_128: fields.flag(157),
            size: fields.size(137),
            margin: fields.size(145),
            module: (!fields.flag(158)).then(|| fields.length(153)),
            is_inverted: fields.flag(159),
            shows_text: fields.flag(225),
        }),
        0 if fields.word(25) <= 1 => Typeface::Gridded,
        0 => Typeface::Proportional,
        _ => {
            let family = wide_text(&fields.array::<64>(46)).to_lowercase();
            Typeface::TrueType(FontName { family, is_bold: fields.flag(44), is_italic: fields.flag(45) })
        }
    }
}

pub fn wide_string(stream: &mut Stream) -> Result<(usize, String)> {
    let (index, length) = (stream.count()?, stream.count()?);
    // An empty string states the length of its NUL, and leaves that out.
    Ok((index, if length > 2 { wide_text(stream.take(length)?) } else { String::new() }))
}

pub struct EmbeddedFont {
    pub name: FontName,
    /// A font file, packed with zlib.
    pub packed: Vec<u8>,
}

impl EmbeddedFont {
    pub fn read(stream: &mut Stream) -> Result<Self> {
        let (_full_name, family, style) = (stream.block()?, stream.block()?, stream.block()?);
        // A font that has only one style lacks the flags.
        let flags = Fields(stream.take(if wide_text(style).is_empty() { 0 } else { 2 })?);
        let _character_set = stream.take(1)?;
        let name =
            FontName { family: wide_text(family).to_lowercase(), is_bold: flags.flag(0), is_italic: flags.flag(1) };
        Ok(Self { name, packed: stream.block()?.to_vec() })
    }
}
