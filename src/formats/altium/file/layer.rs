//! The three ways in which a board names a layer: by a byte, by a word and by a wide number.

/// The wide number, whose upper half is the kind of layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LayerKey(pub usize);

const SIGNAL: usize = 0x0100_0000;
const PLANE: usize = 0x0101_0000;
const MECHANICAL: usize = 0x0102_0000;
const STANDARD: usize = 0x0103_0000;
const NUMBER_BITS: usize = 0xFFFF;
/// This byte also stands for every layer that has none of its own.
const LAST_MECHANICAL: u8 = 72;

/// Each with its byte, its word, and the name that Altium gives it.
const NAMED: [(LayerKey, u8, &str, &str); 12] = [
    (LayerKey::TOP, 1, "TOP", "Top Layer"),
    (LayerKey::BOTTOM, 32, "BOTTOM", "Bottom Layer"),
    (LayerKey::OVERLAYS[0], 33, "TOPOVERLAY", "Top Overlay"),
    (LayerKey::OVERLAYS[1], 34, "BOTTOMOVERLAY", "Bottom Overlay"),
    (LayerKey::PASTES[0], 35, "TOPPASTE", "Top Paste"),
    (LayerKey::PASTES[1], 36, "BOTTOMPASTE", "Bottom Paste"),
    (LayerKey::MASKS[0], 37, "TOPSOLDER", "Top Solder"),
    (LayerKey::MASKS[1], 38, "BOTTOMSOLDER", "Bottom Solder"),
    (LayerKey(STANDARD + 12), 55, "DRILLGUIDE", "Drill Guide"),
    (LayerKey::KEEP_OUT, 56, "KEEPOUT", "Keep-Out Layer"),
    (LayerKey(STANDARD + 14), 73, "DRILLDRAWING", "Drill Drawing"),
    (LayerKey::MULTI, 74, "MULTILAYER", "Multi-Layer"),
];

impl LayerKey {
    pub const TOP: Self = Self(SIGNAL + 1);
    pub const BOTTOM: Self = Self(SIGNAL + NUMBER_BITS);
    /// Each pair is for the top and the bottom.
    pub const SURFACES: [Self; 2] = [Self::TOP, Self::BOTTOM];
    pub const OVERLAYS: [Self; 2] = [Self(STANDARD + 6), Self(STANDARD + 7)];
    pub const PASTES: [Self; 2] = [Self(STANDARD + 8), Self(STANDARD + 9)];
    pub const MASKS: [Self; 2] = [Self(STANDARD + 10), Self(STANDARD + 11)];
    pub const KEEP_OUT: Self = Self(STANDARD + 13);
    pub const MULTI: Self = Self(STANDARD + 15);
    pub const FIRST_MECHANICAL: Self = Self(MECHANICAL + 1);

    pub fn of_byte(byte: u8) -> Option<Self> {
        let number = usize::from(byte);
        match byte {
            2..=31 => Some(Self(SIGNAL + number)),
            39..=54 => Some(Self(PLANE + number - 38)),
            57..=LAST_MECHANICAL => Some(Self(MECHANICAL + number - 56)),
            _ => NAMED.iter().find(|named| named.1 == byte).map(|named| named.0),
        }
    }

    /// Of a record that may have a wide number as well as its byte.
    pub fn of_record(byte: u8, wide: Option<Self>) -> Option<Self> {
        let is_vague = byte == 0 || byte == LAST_MECHANICAL;
        wide.filter(|wide| is_vague && wide.0 > SIGNAL).or_else(|| Self::of_byte(byte))
    }

    pub fn of_word(word: &str) -> Option<Self> {
        let word = word.to_ascii_uppercase();
        let numbered =
            |prefix: &str, base: usize| Some(Self(base + usize::from(word.strip_prefix(prefix)?.parse::<u16>().ok()?)));
        let named = NAMED.iter().find(|named| named.2 == word).map(|named| named.0);
        named.or(numbered("MID", SIGNAL + 1)).or(numbered("PLANE", PLANE)).or(numbered("MECHANICAL", MECHANICAL))
    }

    /// Among the layers of its kind, from 1.
    pub fn number(self) -> usize {
        self.0 & NUMBER_BITS
    }

    pub fn is_signal(self) -> bool {
        self.0 - self.number() == SIGNAL
    }

    pub fn is_plane(self) -> bool {
        self.0 - self.number() == PLANE
    }

    pub fn is_mid(self) -> bool {
        self.is_signal() && !Self::SURFACES.contains(&self)
    }

    /// In the arrays of 32 that pads and vias have, from the top to the bottom.
    pub fn slot(self) -> usize {
        self.number().clamp(1, 32) - 1
    }

    pub fn usual_name(self) -> String {
        match NAMED.iter().find(|named| named.0 == self) {
            Some(named) => named.3.to_owned(),
            None if self.is_signal() => format!("Mid-Layer {}", self.slot()),
            None if self.is_plane() => format!("Internal Plane {}", self.number()),
            None => format!("Mechanical {}", self.number()),
        }
    }
}
