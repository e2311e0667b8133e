//! Distributors' order numbers, under the many names that designers give their fields.

use crate::board::builder::is_unfitted_mark;
use crate::board::{Component, Meaning, NUMBER_WORDS, Part, is_lcsc_number, is_no_number, is_unstated};
use crate::text::table::key;

pub struct Supplier {
    pub name: &'static str,
    /// As a column's or a template's name.
    pub key: &'static str,
    /// How a field's name begins, in small letters and without punctuation.
    spellings: &'static [&'static str],
}

pub const SUPPLIERS: [Supplier; 4] = [
    Supplier { name: "LCSC", key: "lcsc", spellings: &["lcsc", "jlcpcb", "jlc"] },
    Supplier { name: "Digi-Key", key: "digikey", spellings: &["digikey", "dk"] },
    Supplier { name: "Mouser", key: "mouser", spellings: &["mouser"] },
    Supplier { name: "Farnell", key: "farnell", spellings: &["farnell", "element14"] },
];

/// Words for a supplier in general, in a pair of fields such as `Supplier 1` and `Supplier Part Number 1`.
const SUPPLIER_WORDS: [&str; 2] = ["supplier", "distributor"];

const ALTERNATIVE_WORDS: [&str; 6] = ["alt", "alternate", "alternative", "substitute", "substitution", "secondsource"];

impl Supplier {
    /// Whether a field of this name holds its number: `LCSC`, `LCSC Part #`, `Part Number (LCSC)`, `LCSC Part_1`.
    pub fn owns_field(&self, name: &str) -> bool {
        let word = key(name);
        let word = word.strip_suffix('1').unwrap_or(&word);
        let mut rests = self.spellings.iter().filter_map(|own| word.strip_prefix(own).or(word.strip_suffix(own)));
        rests.any(|rest| rest.is_empty() || NUMBER_WORDS.contains(&rest))
    }

    fn is_called(&self, text: &str) -> bool {
        let word = key(text);
        let word = ["electronics", "com"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(&word);
        self.spellings.contains(&word)
    }

    /// The field that holds its number, and that number.
    pub fn field_in<'a>(&self, part: &'a Part) -> Option<(&'a String, &'a String)> {
        let is_number = |(name, text): &(&String, &String)| {
            // A field `JLC` may as well hold the package, or the word "Basic".
            let is_remark = key(name).contains("jlc") && !is_lcsc_number(text);
            !is_no_number(text) && !is_unstated(text) && !is_unfitted_mark(text) && !is_remark
        };
        let paired = || {
            let mut namings = part.fields.iter().filter_map(|(name, text)| Some((after_supplier_word(name)?, text)));
            let (index, _) = namings.find(|(_, text)| self.is_called(text))?;
            let index = index.trim_start_matches("name");
            let holds_number = |(name, _): &(&String, &String)| {
                let rest = after_supplier_word(name).unwrap_or_default();
                rest.strip_suffix(index).is_some_and(|word| NUMBER_WORDS.contains(&word))
            };
            part.fields.iter().filter(holds_number).find(is_number)
        };
        part.fields.iter().filter(|(name, _)| self.owns_field(name)).find(is_number).or_else(paired)
    }

    pub fn remove_from(&self, part: &mut Part) {
        while let Some(name) = self.field_in(part).map(|(name, _)| name.clone()) {
            part.fields.remove(&name);
        }
    }
}

pub fn supplier_number<'a>(part: &'a Part, supplier: &Supplier) -> Option<&'a str> {
    supplier.field_in(part).map(|(_, text)| text.trim())
}

/// The maker's, then each supplier's; empty where there is none.
pub fn numbers(part: &Part) -> impl Iterator<Item = &str> {
    let ordered = SUPPLIERS.iter().map(|supplier| supplier_number(part, supplier).unwrap_or_default());
    [part.mpn.as_str()].into_iter().chain(ordered)
}

/// Something can be ordered by it.
pub fn has_number(part: &Part) -> bool {
    numbers(part).any(|number| !is_unstated(number))
}

/// KiCad lists holes, logos and test pads as parts unless it is told not to. Only a number makes one a part.
pub fn takes_no_part(component: &Component) -> bool {
    component.is_bare && !has_number(&component.part)
}

/// What may be bought instead, as the fields say it.
pub fn alternatives(part: &Part) -> Vec<&str> {
    let named = part.fields.iter().filter(|(name, text)| is_alternative(name) && !is_no_number(text));
    named.map(|(_, text)| text.as_str()).collect()
}

/// As `Alternatives`, `Alternate Part Number 1`, `MPN_ALT` and `MPN2` are.
pub(super) fn is_alternative(name: &str) -> bool {
    let word = key(name);
    let stem = word.trim_end_matches(|character: char| character.is_ascii_digit());
    let is_number = |rest: &str| matches!(Meaning::of(rest), Some(Meaning::Mpn | Meaning::BareNumber));
    let is_later_source = word[stem.len()..].parse().is_ok_and(|rank: u32| rank > 1) && is_number(stem);
    let mut rests = ALTERNATIVE_WORDS.iter().filter_map(|own| stem.strip_prefix(own).or(stem.strip_suffix(own)));
    is_later_source || rests.any(|rest| matches!(rest, "" | "s" | "part" | "parts") || is_number(rest))
}

/// The rest of the key of a field whose name begins with a word for a supplier.
fn after_supplier_word(name: &str) -> Option<String> {
    let word = key(name);
    SUPPLIER_WORDS.iter().find_map(|start| word.strip_prefix(start)).map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lcsc(fields: &[(&str, &str)]) -> Option<String> {
        let mut part = Part::default();
        fields.iter().for_each(|(name, text)| part.set(name, text));
        supplier_number(&part, &SUPPLIERS[0]).map(str::to_owned)
    }

    #[test]
    fn a_number_is_found_under_its_usual_spellings() {
        for name in
            ["LCSC", "LCSC Part", "LCSC_Part", "lcsc part #", "JLCPCB Part#", "LCSC PN", "JLC", "Part Number (LCSC)"]
        {
            assert_eq!(lcsc(&[(name, "C25804")]).as_deref(), Some("C25804"), "{name}");
        }
        assert_eq!(lcsc(&[("Supplier 2", "LCSC"), ("Supplier Part Number 2", "C1")]).as_deref(), Some("C1"));
        assert_eq!(lcsc(&[("JLCPCB Rotation Offset", "90"), ("LCSC", "N/A"), ("Mouser", "1")]), None);
    }
}
