//! The records of pads and vias, read into one form.

use super::fields::{Fields, Stream};
use super::graphics::{Common, Frame};
use super::layer::LayerKey;
use crate::diagnostics::{Error, Result};
use crate::geometry::{Angle, Nm, Point, Transform};
use crate::source::decode;

/// Flags, for the top and the bottom.
const TENTED: [u16; 2] = [0x20, 0x40];
const TEST_POINT: u16 = 0x180;
const SLOTS: usize = 32;
const BOTTOM_SLOT: usize = SLOTS - 1;
const NO_TOLERANCE: i32 = i32::MAX;

pub struct PadRecord {
    pub common: Common,
    pub name: String,
    pub at: Transform,
    /// One for all layers, or one for each slot.
    forms: Vec<Form>,
    pub drill: Option<Drill>,
    /// The first and the last layer of a via.
    pub via: Option<[LayerKey; 2]>,
    pub settings: Settings,
    pub is_test_point: bool,
    /// By slot: the designer has taken the land off that layer.
    removed: [u8; SLOTS],
}

/// The copper on one layer.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Form {
    pub size: Point,
    pub outline: Outline,
    /// From the hole, before the pad is turned.
    pub offset: Point,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Outline {
    Round,
    Rectangle,
    Octagon,
    /// The corners' radius, in percent of half the short side.
    Rounded(u8),
    Unknown(u8),
}

#[derive(Clone, Copy)]
pub struct Drill {
    /// Before it is turned. Either side may be the longer.
    pub size: Point,
    pub outline: Outline,
    /// Added to the pad's.
    pub angle: Angle,
    pub is_plated: bool,
    pub tolerance: Option<(Nm, Nm)>,
}

/// A value that the rules decide, unless the designer has set it.
#[derive(Clone, Copy)]
pub enum Setting<T> {
    /// The rules have yet to be asked.
    Open,
    Ruled(T),
    Manual(T),
}

impl<T> Setting<T> {
    fn new(state: u8, value: T) -> Self {
        match state {
            1 => Self::Ruled(value),
            2 => Self::Manual(value),
            _ => Self::Open,
        }
    }

    pub fn manual(self) -> Option<T> {
        if let Self::Manual(value) = self { Some(value) } else { None }
    }
}

#[derive(Clone, Copy)]
pub struct Settings {
    /// For the top and the bottom.
    pub mask: Setting<[Nm; 2]>,
    /// Of a manual expansion.
    pub is_mask_from_hole: bool,
    pub paste: Setting<Nm>,
    /// 0 is none, 1 a relief and 2 direct.
    pub plane_style: Setting<u8>,
    pub spoke_width: Setting<Nm>,
    pub spokes: Setting<usize>,
    pub air_gap: Setting<Nm>,
    pub relief_expansion: Setting<Nm>,
    pub plane_clearance: Setting<Nm>,
}

impl Settings {
    /// Pads and vias have one layout from `at`. The bottom's mask expansion came later, at `late`.
    fn read(fields: Fields, at: usize, late: usize, from_hole_at: usize) -> Self {
        let own = Fields(fields.from(at));
        let length = |state: usize, value: usize| Setting::new(own.byte(state), own.length(value));
        let top = own.length(23);
        Self {
            mask: Setting::new(own.byte(35), [top, if fields.has(late + 3) { fields.length(late) } else { top }]),
            is_mask_from_hole: fields.byte(from_hole_at) == 1,
            paste: length(34, 19),
            plane_style: Setting::new(own.byte(29), own.byte(0)),
            spoke_width: length(30, 1),
            spokes: Setting::new(own.byte(31), own.word(5).into()),
            air_gap: length(32, 7),
            relief_expansion: length(33, 11),
            plane_clearance: length(36, 15),
        }
    }
}

impl PadRecord {
    pub fn pad(stream: &mut Stream, frame: Frame) -> Result<Self> {
        stream.expect_type(2)?;
        let name = short_text(stream.block()?);
        for _ in 0..3 {
            stream.block()?;
        }
        let (fields, by_layer) = (stream.fields(103)?, stream.fields(0)?);
        let common = Common::with_layer_at(fields, 114, frame)?;
        let forms = match fields.byte(62) {
            0 => vec![form(fields, by_layer, 0)],
            1 => (0..SLOTS)
                .map(|slot| if slot % BOTTOM_SLOT == 0 { slot } else { 1 })
                .map(|slot| form(fields, by_layer, slot))
                .collect(),
            2 => (0..SLOTS).map(|slot| form(fields, by_layer, slot)).collect(),
            mode => return Err(Error::new(format_args!("its stack is of the unknown kind {mode}"))),
        };
        Ok(Self {
            common,
            name,
            at: Transform::new(fields.point(13, frame.origin), fields.angle(52)?, false),
            forms,
            drill: pad_drill(fields, by_layer)?,
            via: None,
            settings: Settings::read(fields, 67, 121, 125),
            is_test_point: common.flags & TEST_POINT != 0 || fields.flag(118) || fields.flag(119),
            removed: by_layer.array(596),
        })
    }

    pub fn via(stream: &mut Stream, frame: Frame) -> Result<Self> {
        stream.expect_type(3)?;
        let fields = stream.fields(31)?;
        let common = Common { layer: LayerKey::MULTI, ..Common::read(fields, None, frame)? };
        let disc = |at: usize| {
            let diameter = fields.length(at);
            Form { size: Point::new(diameter, diameter), outline: Outline::Round, offset: Point::ORIGIN }
        };
        let forms = if fields.flag(74) { (0..SLOTS).map(|slot| disc(75 + 4 * slot)).collect() } else { vec![disc(21)] };
        let end = |at: usize| {
            let unknown = || Error::new(format_args!("it ends on layer {}, and there is none", fields.byte(at)));
            LayerKey::of_byte(fields.byte(at)).ok_or_else(unknown)
        };
        // A table of variable length lies before the last fields.
        let tail = fields.count(246).saturating_mul(fields.count(250)).min(fields.0.len());
        let drill = Drill {
            size: disc(25).size,
            outline: Outline::Round,
            angle: Angle::ZERO,
            is_plated: true,
            tolerance: tolerance(fields, 291 + tail),
        };
        Ok(Self {
            common,
            name: String::new(),
            at: Transform::moving(fields.point(13, frame.origin)),
            forms,
            drill: Some(drill).filter(|drill| drill.size.x > 0),
            via: Some([end(29)?, end(30)?]),
            settings: Settings::read(fields, 31, 242, 258 + tail),
            is_test_point: common.flags & TEST_POINT != 0 || fields.flag(207) || fields.flag(208),
            removed: fields.array(209),
        })
    }

    pub fn form(&self, layer: LayerKey) -> Form {
        self.forms[if layer.is_signal() { layer.slot().min(self.forms.len() - 1) } else { 0 }]
    }

    pub fn is_removed_from(&self, layer: LayerKey) -> bool {
        layer.is_mid() && self.removed[layer.slot()] == 1
    }

    /// `side` is 0 for the top.
    pub fn is_tented(&self, side: usize) -> bool {
        self.common.flags & TENTED[side] != 0
    }
}

/// The top, the first mid layer and the bottom are among the pad's `fields`; the other layers are in `by_layer`.
fn form(fields: Fields, by_layer: Fields, slot: usize) -> Form {
    const ROUNDED: u8 = 9;
    let among_three = |place: usize| (fields.size(21 + 8 * place), fields.byte(49 + place));
    let (size, code) = match slot {
        0 => among_three(0),
        BOTTOM_SLOT => among_three(2),
        2.. if by_layer.has(260) => {
            let at = 4 * (slot - 2);
            (Point::new(by_layer.length(at), by_layer.length(116 + at)), by_layer.byte(232 + slot - 2))
        }
        _ => among_three(1),
    };
    let outline = match code {
        1 | ROUNDED if by_layer.byte(532 + slot) == ROUNDED => Outline::Rounded(by_layer.byte(564 + slot)),
        1 => Outline::Round,
        2 => Outline::Rectangle,
        3 => Outline::Octagon,
        code => Outline::Unknown(code),
    };
    Form { size, outline, offset: Point::new(by_layer.length(275 + 4 * slot), by_layer.length(403 + 4 * slot)) }
}

fn pad_drill(fields: Fields, by_layer: Fields) -> Result<Option<Drill>> {
    let width = fields.length(45);
    let stated = Some(by_layer.length(263)).filter(|&length| length > 0).unwrap_or(width);
    let (outline, length) = match by_layer.byte(262) {
        0 => (Outline::Round, width),
        1 => (Outline::Rectangle, stated),
        2 => (Outline::Round, stated),
        code => (Outline::Unknown(code), width),
    };
    let (size, angle) = (Point::new(length, width), by_layer.angle(267)?);
    let drill = Drill { size, outline, angle, is_plated: fields.flag(60), tolerance: tolerance(fields, 162) };
    Ok((width > 0).then_some(drill))
}

fn tolerance(fields: Fields, at: usize) -> Option<(Nm, Nm)> {
    let side = |at: usize| if fields.integer(at) == NO_TOLERANCE { 0 } else { fields.length(at).abs() };
    Some((side(at), side(at + 4))).filter(|&both| both != (0, 0))
}

/// A byte of length, and text in the author's code page.
pub fn short_text(block: &[u8]) -> String {
    let Some((&length, text)) = block.split_first() else { return String::new() };
    decode(&text[..text.len().min(length.into())]).into_owned()
}
