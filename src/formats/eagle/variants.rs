//! Assembly variants. The board is read as Eagle last showed it, which is in its current variant.

use std::collections::BTreeMap;

use super::values::{listed, yes};
use crate::board::builder::limits::Budget;
use crate::board::{Board, ComponentId, Part, Variant};
use crate::diagnostics::{Diagnostic, Result, Severity, Warnings, some_of};
use crate::formats::common::xml::Element;
use crate::text::is_same_name;

/// Our name for the variant that has none in Eagle.
const UNNAMED: &str = "default";
/// Each costs a look at every part.
const MAX_VARIANTS: usize = 1_000;

pub struct Variants<'a> {
    /// In the order of the board's variants.
    names: Vec<&'a str>,
    current: Option<&'a str>,
    /// The one whose values plotted texts show.
    pub shown: Option<&'a str>,
    /// By variant, the parts that it gives another technology.
    retooled: BTreeMap<&'a str, Vec<&'a str>>,
}

impl<'a> Variants<'a> {
    pub fn read(node: Element<'a>, chosen: Option<&str>, board: &mut Board, warnings: &mut Warnings) -> Result<Self> {
        let (mut names, mut current) = (Vec::new(), None);
        for definition in listed(node, "variantdefs", "variantdef") {
            let Some(name) = definition.get("name") else { continue };
            if names.len() == MAX_VARIANTS {
                return Err(definition.error(format_args!("is beyond the limit of {MAX_VARIANTS} variants")));
            }
            names.push(name);
            if yes(definition, "current", false)? {
                current = Some(name);
            }
        }
        if let Some(current) = current {
            if !names.iter().any(|name| is_same_name(name, UNNAMED)) {
                names.push(UNNAMED);
            }
            if chosen.is_none() {
                warnings
                    .note("variant", format_args!("the board was saved in its variant {current}, so that is built"));
            }
        }
        board.variants = names.iter().map(|&name| Variant { name: name.to_owned(), ..Variant::default() }).collect();
        let chosen = chosen.and_then(|chosen| names.iter().copied().find(|name| is_same_name(name, chosen)));
        Ok(Self { names, current, shown: chosen.or(current), retooled: BTreeMap::new() })
    }

    /// States what each variant makes of a component. Returns the value that texts show, and whether variants differ in it.
    pub fn add(
        &mut self,
        element: Element<'a>,
        id: ComponentId,
        board: &mut Board,
        budget: &Budget,
    ) -> Result<(&'a str, bool)> {
        let own: BTreeMap<&str, Element> =
            element.all("variant").filter_map(|own| Some((own.get("name")?, own))).collect();
        let entry = |name: Option<&str>| own.get(name?).copied();
        let value = |name| entry(name).and_then(|own| own.get("value")).or(element.get("value")).unwrap_or_default();
        let component = &mut board.components[id];
        let plain = component.part.clone();
        // The element's own flag only repeats that of the current variant, if that has one.
        let is_ever_fitted = component.fitted || entry(self.current).is_some();
        let part_in = |name: Option<&str>| -> Result<(Part, bool)> {
            let Some(entry) = entry(name) else { return Ok((plain.clone(), is_ever_fitted)) };
            // The attributes on the board are those of the plain technology.
            let mut part = if entry.get("technology").is_some() {
                Part { value: plain.value.clone(), ..Part::default() }
            } else {
                plain.clone()
            };
            if let Some(value) = entry.get("value").filter(|value| value.trim() != plain.value) {
                part = Part { value: value.trim().to_owned(), ..Part::default() };
            }
            Ok((part, yes(entry, "populate", true)?))
        };
        (component.part, component.fitted) = part_in(self.current)?;
        for (variant, &name) in board.variants.iter_mut().zip(&self.names).filter(|_| !own.is_empty()) {
            let (part, is_fitted) = part_in(Some(name))?;
            budget.charge_part(part.text_bytes()).map_err(|excess| element.error(excess))?;
            if is_fitted && !plain.mpn.is_empty() && part.mpn.is_empty() {
                self.retooled.entry(name).or_default().push(element.require("name")?);
            }
            if (&part, is_fitted) != (&component.part, component.fitted) {
                variant.changes.insert(id, is_fitted.then_some(part));
            }
        }
        Ok((value(self.shown), own.values().any(|own| own.get("value").is_some())))
    }

    pub fn exist(&self) -> bool {
        !self.names.is_empty()
    }

    pub fn report(&self, warnings: &mut Warnings) {
        for (name, parts) in &self.retooled {
            let message = format!(
                "in the variant {name} these have another value or technology, whose part number the board does not hold: {}",
                some_of(parts)
            );
            let severity = if self.shown == Some(name) { Severity::Warning } else { Severity::Note };
            warnings.push(Diagnostic::new(severity, "variant", message).of_parts(parts));
        }
    }
}
