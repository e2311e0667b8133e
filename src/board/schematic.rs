//! The parts of the schematic that a board is drawn from.

use std::collections::BTreeMap;

use super::{Component, ComponentId, Part, Table, Variant};

#[derive(Clone, Debug, Default)]
pub struct Schematic {
    /// A sheet that is used twice counts twice.
    pub sheets: usize,
    /// In the natural order of their references.
    pub symbols: Vec<Symbol>,
    /// A reader leaves this to the builder.
    pub update: Update,
}

/// One part of a schematic, with all its units.
#[derive(Clone, Debug, Default)]
pub struct Symbol {
    pub reference: String,
    /// What a footprint may know it by: one name for each unit.
    pub links: Vec<String>,
    /// Without its library; empty if none is chosen.
    pub footprint: String,
    pub has_pins: bool,
    pub part: Part,
    /// The flag for do-not-populate; `None` if the file is of a version without it.
    pub fitted: Option<bool>,
    pub in_bom: bool,
    pub on_board: bool,
    /// By the name of each variant that changes it: the part to fit, or none.
    pub variants: BTreeMap<String, Option<Part>>,
}

impl Symbol {
    /// A screw or a housing has neither pins nor a footprint.
    pub fn needs_footprint(&self) -> bool {
        self.on_board && (self.has_pins || !self.footprint.is_empty())
    }
}

/// What a board's file says of a footprint's symbol.
#[derive(Clone, Debug, Default)]
pub struct Link {
    /// One of the symbol's [`Symbol::links`]; may be empty.
    pub symbol: String,
    /// The designer says that it has none.
    pub is_board_only: bool,
    /// The file is of a version that need not repeat the symbol's flag for do-not-populate.
    pub may_lack_flag: bool,
}

/// The board's components and variants as they would be after an update from the schematic.
#[derive(Clone, Debug, Default)]
pub struct Update {
    /// The index of each component's symbol, if it has one.
    pub symbols: BTreeMap<ComponentId, usize>,
    /// How many footprints a symbol has: one, but in a panel.
    pub copies: usize,
    pub components: Table<Component>,
    pub variants: Vec<Variant>,
}

impl Part {
    /// Adds what only the other says.
    pub fn complete_from(&mut self, other: &Self) {
        let texts = [
            (&mut self.value, &other.value),
            (&mut self.description, &other.description),
            (&mut self.manufacturer, &other.manufacturer),
            (&mut self.mpn, &other.mpn),
        ];
        for (own, text) in texts {
            if is_unstated(own) && !text.is_empty() {
                own.clone_from(text);
            }
        }
        self.filed.complete_from(&other.filed);
        for (name, text) in &other.fields {
            if self.fields.get(name).is_none_or(|own| is_unstated(own)) {
                self.fields.insert(name.clone(), text.clone());
            }
        }
    }
}

/// Blank, or with a variable that its file could not resolve.
pub fn is_unstated(text: &str) -> bool {
    matches!(text.trim(), "" | "~") || text.contains("${")
}
