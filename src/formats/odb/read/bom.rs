//! `boms/NAME/bom`: which part number each reference has, and who makes it.

use foldhash::HashMap;

use super::syntax;
use crate::board::builder::limits::Budget;
use crate::board::{Board, Part};
use crate::diagnostics::{Error, Result};

#[derive(Default)]
pub struct Bom {
    /// The customer's part number of each reference, and whether it is fitted.
    references: HashMap<String, (String, bool)>,
    parts: HashMap<String, Part>,
}

impl Bom {
    pub fn parse(text: &str) -> Self {
        let (mut bom, mut section, mut key, mut offer) = (Self::default(), "", "", Part::default());
        let mut is_first = true;
        for (_, line) in syntax::lines(text) {
            let (word, value) = line.split_once([' ', '\t']).map_or((line, ""), |(word, value)| (word, value.trim()));
            match (section, word) {
                (_, "RD_CPN" | "CPN_MPN" | "CP" | "HEADER" | "DESC_ALIASES") => section = word,
                ("RD_CPN", "REF") | ("CPN_MPN" | "CP", "CPN") => {
                    (key, offer, is_first) = (value, Part::default(), !bom.parts.contains_key(value))
                }
                ("RD_CPN", "CPN") => drop(bom.references.insert(key.to_owned(), (value.to_owned(), true))),
                ("RD_CPN", "NO_POP") => bom.references.entry(key.to_owned()).or_default().1 = value == "0",
                ("CPN_MPN", "MPN" | "VND" | "CHS") => {
                    match word {
                        "MPN" => value.clone_into(&mut offer.mpn),
                        "VND" => value.clone_into(&mut offer.manufacturer),
                        _ => {}
                    }
                    // Of several makers, the chosen one, or else the first.
                    if is_first || (word, value) == ("CHS", "1") {
                        bom.parts.insert(key.to_owned(), offer.clone());
                    }
                }
                ("CP", "DSC") => bom.parts.entry(key.to_owned()).or_default().set("description", value),
                _ => {}
            }
        }
        bom
    }

    /// What a component says of itself stands.
    pub fn apply(&self, board: &mut Board, budget: &Budget) -> Result<()> {
        for component in board.components.values_mut() {
            let Some((number, is_fitted)) = self.references.get(&component.reference) else {
                component.stated.lacks_bom_line = !self.references.is_empty();
                continue;
            };
            let (part, listed) = (&mut component.part, self.parts.get(number).cloned().unwrap_or_default());
            budget.charge_part(listed.text_bytes()).map_err(|excess| Error::new(format_args!("the BOM {excess}")))?;
            component.fitted &= is_fitted;
            if !number.is_empty() {
                part.number.clone_from(number);
            }
            if part.mpn.is_empty() && !listed.mpn.is_empty() {
                (part.mpn, part.manufacturer) = (listed.mpn, listed.manufacturer);
            }
            if part.description.is_empty() {
                part.description = listed.description;
            }
        }
        Ok(())
    }
}
