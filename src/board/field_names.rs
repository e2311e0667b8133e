//! What the user says that a field means.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Part, is_lcsc_number};
use crate::text::table::key;

/// By the name of a field in the design, or of a column in a BOM.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct FieldNames(BTreeMap<String, FieldUse>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum FieldUse {
    /// The maker's part number.
    Mpn,
    /// The maker.
    Manufacturer,
    /// The value.
    Value,
    /// The description.
    Description,
    /// Your own number for the part.
    PartNumber,
    /// The tolerance.
    Tolerance,
    /// Other parts that may be bought instead.
    Alternatives,
    /// LCSC's number.
    Lcsc,
    /// Digi-Key's number.
    Digikey,
    /// Mouser's number.
    Mouser,
    /// Farnell's number.
    Farnell,
    /// Nothing that fabgen is to use.
    Ignore,
}

impl FieldUse {
    fn supplier(self) -> Option<&'static str> {
        match self {
            Self::Lcsc => Some("LCSC"),
            Self::Digikey => Some("Digi-Key"),
            Self::Mouser => Some("Mouser"),
            Self::Farnell => Some("Farnell"),
            _ => None,
        }
    }
}

impl FieldNames {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.names().any(|own| key(own) == key(name))
    }

    /// Whether the user has said which field holds the maker's number.
    pub fn names_mpn(&self) -> bool {
        self.0.values().any(|&meaning| meaning == FieldUse::Mpn)
    }

    /// What the user names overrules what a usual name gave. Returns the suppliers whose numbers it gave, such as
    /// `Digi-Key`.
    pub fn apply(&self, part: &mut Part) -> Vec<&'static str> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let (mut named, had_bare_number) = (Vec::new(), part.has_bare_number());
        for (name, &meaning) in &self.0 {
            named.extend(take(part, name, meaning).map(|text| (meaning, text)));
        }
        // A field such as `Part Number` was taken for the maker's number.
        if had_bare_number && !part.has_bare_number() {
            part.mpn.clear();
        }
        if !named.is_empty() {
            part.refile();
        }
        let suppliers = named.iter().filter_map(|(meaning, _)| meaning.supplier()).collect();
        for (meaning, text) in named {
            let slot = match meaning {
                FieldUse::Mpn => &mut part.mpn,
                FieldUse::Manufacturer => &mut part.manufacturer,
                FieldUse::Value => &mut part.value,
                FieldUse::Description => &mut part.description,
                FieldUse::PartNumber => &mut part.number,
                FieldUse::Tolerance => field(part, "Tolerance"),
                FieldUse::Alternatives => field(part, "Alternatives"),
                _ => match meaning.supplier() {
                    Some(supplier) => field(part, supplier),
                    None => continue,
                },
            };
            *slot = text;
        }
        suppliers
    }
}

/// The text of the part's field of this name, which loses its usual meaning.
fn take(part: &mut Part, name: &str, meaning: FieldUse) -> Option<String> {
    let wanted = key(name);
    // Every list needs the value, so that one is only copied.
    if wanted == "value" && meaning != FieldUse::Ignore {
        return Some(part.value.clone()).filter(|value| !value.is_empty());
    }
    // Those who keep LCSC's numbers in `MPN` have the maker's there for the parts that LCSC lacks.
    let is_misfit = |(own, text): (&str, &str)| key(own) == wanted && !is_lcsc_number(text);
    if meaning != FieldUse::Lcsc || !part.filed.iter().any(is_misfit) {
        part.unfile(name);
    }
    let own = part.fields.keys().find(|own| key(own) == wanted)?.clone();
    part.fields.remove(&own)
}

fn field<'a>(part: &'a mut Part, name: &str) -> &'a mut String {
    part.fields.entry(name.to_owned()).or_default()
}
