//! Distributors' order numbers, under the many names that designers give their fields.

use crate::board::Part;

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
    Supplier { name: "Farnell", key: "farnell", spellings: &["farnell"] },
];

/// What may follow a supplier's name in the name of the field that holds its number.
const ENDINGS: [&str; 16] = [
    "",
    "part",
    "partnumber",
    "partno",
    "partnum",
    "partnr",
    "partid",
    "pn",
    "number",
    "no",
    "nr",
    "id",
    "code",
    "sku",
    "ordernumber",
    "ordercode",
];
/// What designers write where there is no number.
const BLANKS: [&str; 6] = ["", "na", "none", "dnp", "tbd", "nc"];

pub fn supplier_number<'a>(part: &'a Part, supplier: &Supplier) -> Option<&'a str> {
    let names_it = |key: &str| {
        supplier.spellings.iter().any(|name| key.strip_prefix(name).is_some_and(|rest| ENDINGS.contains(&rest)))
    };
    let is_number = |text: &&String| !BLANKS.contains(&plain(text).as_str());
    let mut own = part.fields.iter().filter(|(name, _)| names_it(&plain(name))).map(|(_, text)| text);
    // Altium's way: `Supplier 1` names the supplier and `Supplier Part Number 1` holds the number.
    let paired = || {
        let naming = part.fields.iter().filter(|(_, text)| text.len() <= 10 && names_it(&plain(text)));
        let index = naming.filter_map(|(name, _)| Some(plain(name).strip_prefix("supplier")?.to_owned())).next()?;
        let holds_number = |key: String| {
            let ending = key.strip_prefix("supplier").and_then(|rest| rest.strip_suffix(&index));
            ending.is_some_and(|ending| ENDINGS[1..].contains(&ending))
        };
        part.fields.iter().find(|(name, _)| holds_number(plain(name))).map(|(_, text)| text).filter(is_number)
    };
    own.find(is_number).or_else(paired).map(|text| text.trim())
}

fn plain(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).map(|character| character.to_ascii_lowercase()).collect()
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
        for name in ["LCSC", "LCSC Part", "LCSC_Part", "lcsc part #", "JLCPCB Part#", "LCSC PN", "JLC"] {
            assert_eq!(lcsc(&[(name, "C25804")]).as_deref(), Some("C25804"), "{name}");
        }
        assert_eq!(lcsc(&[("Supplier 2", "LCSC"), ("Supplier Part Number 2", "C1")]).as_deref(), Some("C1"));
        assert_eq!(lcsc(&[("JLCPCB Rotation Offset", "90"), ("LCSC", "N/A"), ("Mouser", "1")]), None);
    }
}
