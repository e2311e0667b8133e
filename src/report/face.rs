//! The colours in which a board will come back from the fab.

use super::scene::Face;
use crate::board::{Side, Stackup, StratumKind};

type Rgb = [u8; 3];

const GREEN: Rgb = [14, 78, 44];
const WHITE: Rgb = [240, 240, 234];
const BLACK: Rgb = [20, 21, 24];
const COPPER: Rgb = [214, 190, 130];
const NAMED: [(&str, Rgb); 8] = [
    ("green", GREEN),
    ("white", WHITE),
    ("black", BLACK),
    ("red", [140, 20, 24]),
    ("blue", [14, 50, 122]),
    ("purple", [62, 22, 96]),
    ("yellow", [200, 164, 20]),
    ("orange", [200, 100, 20]),
];

/// Green mask, white legend and gold, where the stack-up does not say.
pub fn face(stackup: &Stackup, side: Side) -> Face {
    let color = |kind: StratumKind| {
        let mut strata = stackup.strata.iter().filter(|stratum| stratum.kind == kind);
        rgb(if side == Side::Top { strata.next() } else { strata.next_back() }?.color.as_deref()?)
    };
    let mask = color(StratumKind::Mask).unwrap_or(GREEN);
    let is_light = mask.iter().all(|&channel| channel > 160);
    let finish = stackup.finish.as_deref().unwrap_or_default().to_ascii_lowercase();
    let mentions = |words: &[&str]| words.iter().any(|word| finish.contains(word));
    Face {
        side,
        laminate: "#6f6840",
        finish: if mentions(&["hal", "hasl", "tin", "silver", "solder"]) {
            "#cfd3d8"
        } else if mentions(&["osp", "bare"]) {
            "#dc9464"
        } else {
            "#e2bd5f"
        },
        mask: css(mask),
        mask_over_copper: css(over_copper(mask, is_light)),
        legend: css(color(StratumKind::Legend).unwrap_or(if is_light { BLACK } else { WHITE })),
    }
}

/// Copper shines through: it brightens a dark mask and tints a light one.
fn over_copper(mask: Rgb, is_light: bool) -> Rgb {
    let through = |channel: usize| {
        let (own, copper) = (u16::from(mask[channel]), u16::from(COPPER[channel]));
        if is_light { (4 * own + copper) / 5 } else { (own * 4 / 3 + 14).min(255) }
    };
    [0, 1, 2].map(|channel| through(channel) as u8)
}

/// A colour's name, or `#rrggbb` with or without an opacity.
fn rgb(text: &str) -> Option<Rgb> {
    let text = text.to_ascii_lowercase();
    let Some(digits) = text.strip_prefix('#') else {
        return NAMED.iter().find(|(name, _)| text.contains(name)).map(|&(_, rgb)| rgb);
    };
    let [_, red, green, blue] = u32::from_str_radix(digits.get(..6)?, 16).ok()?.to_be_bytes();
    Some([red, green, blue])
}

fn css([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
