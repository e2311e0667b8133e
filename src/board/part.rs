//! What is bought for a component, and what the usual names of its fields mean.

use std::collections::BTreeMap;

use super::filed::Filed;
use crate::text::table::key;

// The lists hold keys: small letters and digits only.
const MAKERS: [&str; 8] = ["manufacturer", "manuf", "manf", "mfr", "mfg", "mfgr", "maker", "hersteller"];
/// These name a part number by themselves, but it may be the designer's own and not the maker's.
const BARE_NUMBERS: [&str; 6] = ["partnumber", "partno", "partnum", "partnr", "pn", "mp"];
/// What designers write where there is no number.
const BLANKS: [&str; 6] = ["", "na", "none", "tbd", "nc", "any"];

/// What follows a maker's or a supplier's name in the name of the field that holds its number.
pub const NUMBER_WORDS: [&str; 17] = [
    "part",
    "partnumber",
    "partno",
    "partnum",
    "partnr",
    "partid",
    "partcode",
    "pn",
    "number",
    "num",
    "no",
    "nr",
    "id",
    "code",
    "sku",
    "ordernumber",
    "ordercode",
];

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    pub value: String,
    /// The design's own number or name for the part.
    pub number: String,
    pub description: String,
    pub manufacturer: String,
    pub mpn: String,
    /// Every other property, under the design's name for it.
    pub fields: BTreeMap<String, String>,
    pub filed: Filed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Value,
    Description,
    Manufacturer,
    Mpn,
    /// The maker's number, unless another field is.
    BareNumber,
}

impl Meaning {
    pub fn of(name: &str) -> Option<Self> {
        // Altium numbers its sources, and the first one is bought.
        let word = key(name);
        let word = word.strip_suffix('1').unwrap_or(&word);
        let follows_maker = |words: &[&str]| {
            MAKERS.iter().filter_map(|maker| word.strip_prefix(maker)).any(|rest| words.contains(&rest))
        };
        match word {
            "value" | "compvalue" => Some(Self::Value),
            "description" | "kidescription" => Some(Self::Description),
            "mpn" | "mfp" | "mfpn" | "vendorpn" => Some(Self::Mpn),
            // KiCost's `manf#`.
            _ if follows_maker(&NUMBER_WORDS) || (MAKERS.contains(&word) && name.ends_with('#')) => Some(Self::Mpn),
            _ if BARE_NUMBERS.contains(&word) || (word == "part" && name.ends_with('#')) => Some(Self::BareNumber),
            _ if name.ends_with('#') => None,
            "vendor" | "mf" | "mfn" => Some(Self::Manufacturer),
            _ if follows_maker(&["", "name"]) => Some(Self::Manufacturer),
            _ => None,
        }
    }

    /// Both kinds of number go to one place.
    fn slot(self) -> Self {
        if self == Self::BareNumber { Self::Mpn } else { self }
    }
}

impl Part {
    /// Files a property under what its name usually means; the first of each meaning wins.
    pub fn set(&mut self, name: &str, text: &str) {
        let text = text.trim();
        if text.is_empty() || text == "~" {
            return;
        }
        let meaning = Meaning::of(name);
        let slot = match meaning {
            Some(Meaning::Value) => Some(&mut self.value),
            Some(Meaning::Description) => Some(&mut self.description),
            Some(Meaning::Manufacturer) => Some(&mut self.manufacturer),
            Some(Meaning::Mpn | Meaning::BareNumber) if is_no_number(text) => None,
            Some(Meaning::Mpn) if self.has_bare_number() => {
                self.mpn.clear();
                Some(&mut self.mpn)
            }
            Some(Meaning::Mpn | Meaning::BareNumber) => Some(&mut self.mpn),
            None => None,
        };
        if let Some(slot) = slot.filter(|slot| slot.is_empty() || *slot == text) {
            let is_new = slot.is_empty();
            text.clone_into(slot);
            // A bare number stays a field too, so that the maker's can still take its place.
            if meaning != Some(Meaning::BareNumber) || !is_new {
                self.filed.add(name, text);
                return;
            }
        }
        self.fields.entry(name.to_owned()).or_insert_with(|| text.to_owned());
    }

    /// Makes a plain field again of one that was filed under its usual meaning.
    pub(super) fn unfile(&mut self, name: &str) {
        let Some((name, text)) = self.filed.take(name) else { return };
        let slot = match Meaning::of(&name) {
            Some(Meaning::Value) => &mut self.value,
            Some(Meaning::Description) => &mut self.description,
            Some(Meaning::Manufacturer) => &mut self.manufacturer,
            _ => &mut self.mpn,
        };
        let says_the_same = |(other, said): (&str, &str)| {
            said == text && Meaning::of(other).map(Meaning::slot) == Meaning::of(&name).map(Meaning::slot)
        };
        if *slot == text && !self.filed.iter().any(says_the_same) {
            slot.clear();
        }
        self.fields.entry(name).or_insert(text);
    }

    /// Files the fields that had to yield to another of their meaning, which is gone.
    pub(super) fn refile(&mut self) {
        for (name, text) in self.fields.clone() {
            let is_vacant = match Meaning::of(&name) {
                Some(Meaning::Value) => self.value.is_empty(),
                Some(Meaning::Description) => self.description.is_empty(),
                Some(Meaning::Manufacturer) => self.manufacturer.is_empty(),
                Some(Meaning::Mpn) => self.mpn.is_empty() || self.has_bare_number(),
                Some(Meaning::BareNumber) => self.mpn.is_empty(),
                None => false,
            };
            if is_vacant {
                self.fields.remove(&name);
                self.set(&name, &text);
            }
        }
    }

    /// Its `mpn` comes from a field that may well be the designer's own number.
    pub(crate) fn has_bare_number(&self) -> bool {
        self.fields.iter().any(|(name, text)| *text == self.mpn && Meaning::of(name) == Some(Meaning::BareNumber))
    }

    /// Of all its texts, with the names of its fields.
    pub(crate) fn text_bytes(&self) -> usize {
        let own = [&self.value, &self.number, &self.description, &self.manufacturer, &self.mpn];
        own.into_iter().chain(self.fields.keys()).chain(self.fields.values()).map(String::len).sum()
    }
}

/// As `N/A` and `-` are.
pub fn is_no_number(text: &str) -> bool {
    BLANKS.contains(&key(text).as_str())
}

/// `C` and digits that do not begin with a zero, as those of the package `C0603` do.
pub fn is_lcsc_number(text: &str) -> bool {
    let digits = text.trim().strip_prefix(['C', 'c']).unwrap_or_default();
    let first = digits.split([',', ';', '/', ' ']).next().unwrap_or_default();
    !first.starts_with('0') && first.parse::<u64>().is_ok()
}
