//! The project's variants: parts that are not fitted, that have other parameters, or that another replaces.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::components::{COMMENT, part};
use super::file::properties::Properties;
use super::project::{Parameters, Section};
use super::reader::Reader;
use crate::board::{ComponentId, Variant};
use crate::diagnostics::{Diagnostic, Error, Result, some_of};
use crate::text::is_same_name;

/// Each costs a look at every part.
const MAX_VARIANTS: usize = 1_000;
/// The kinds of variation, beside "fitted".
const NOT_FITTED: &str = "1";
const ALTERNATE: &str = "2";

/// The components of the base design, by index.
#[derive(Default)]
struct Directory<'a> {
    by_source: HashMap<&'a str, usize>,
    by_reference: HashMap<String, usize>,
    /// An alternate part with another footprint is a component too: its index, its base's source, and its variant.
    alternates: Vec<(usize, &'a str, &'a str)>,
}

/// By component: its parameters in the variant, or `None` if it is not fitted.
type Changes = BTreeMap<usize, Option<Parameters>>;

impl Reader<'_> {
    /// Leaves the `parameters` as the chosen variant has them.
    pub fn add_variants(&mut self, parameters: &mut [Parameters]) -> Result<()> {
        if self.project.variants.len() > MAX_VARIANTS {
            return Err(Error::new(format_args!(
                "the project has more than {MAX_VARIANTS} variants, which is the limit"
            )));
        }
        let mut directory = Directory::default();
        let components = self.draft.board.components.values_mut().zip(&self.document.components);
        for (index, (component, stated)) in components.enumerate() {
            let source = stated.text("SOURCEUNIQUEID");
            if let Some((base, variant)) = source.split_once('@') {
                component.fitted = false;
                directory.alternates.push((index, base, variant));
            } else {
                directory.by_source.insert(source, index);
                directory.by_reference.insert(component.reference.clone(), index);
            }
        }
        directory.by_source.remove("");
        let mut shown = Changes::new();
        for section in &self.project.variants {
            let (name, changes) = (section.text("Description"), self.changes(section, &directory, parameters));
            let parts: BTreeMap<_, _> =
                changes.iter().map(|(&index, own)| (ComponentId::new(index), own.as_ref().map(part))).collect();
            for part in parts.values().flatten() {
                self.budget
                    .charge_part(part.text_bytes())
                    .map_err(|excess| Error::new(format_args!("the variant {name} {excess}")))?;
            }
            self.draft.board.variants.push(Variant { name: name.to_owned(), changes: parts });
            if self.options.variant.as_ref().is_some_and(|chosen| is_same_name(chosen, name)) {
                shown = changes;
            }
        }
        for (index, own) in shown.into_iter().filter_map(|(index, own)| Some((index, own?))) {
            parameters[index] = own;
        }
        Ok(())
    }

    fn changes(&mut self, section: &Section, directory: &Directory, base: &[Parameters]) -> Changes {
        let (name, mut changes) = (section.text("Description"), Changes::new());
        let mut stand_ins = HashMap::default();
        for &(index, source, _) in directory.alternates.iter().filter(|own| is_same_name(own.2, name)) {
            changes.insert(index, Some(base[index].clone()));
            if let Some(&replaced) = directory.by_source.get(source) {
                changes.insert(replaced, None);
                stand_ins.insert(replaced, index);
            }
        }
        let varied: Vec<(&str, Properties)> = section
            .list("ParamVariation")
            .map(|(number, own)| (section.text(&format!("ParamDesignator{number}")), own))
            .collect();
        let with_parameters: BTreeSet<&str> = varied.iter().map(|(reference, _)| *reference).collect();
        // The project's designator may be older than the board's, so the symbol's identifier comes first.
        let (mut found, mut unnumbered, mut unmatched) = (HashMap::default(), Vec::new(), Vec::new());
        for (_, variation) in section.list("Variation") {
            let reference = variation.text("DESIGNATOR");
            let index = directory.by_source.get(variation.text("UNIQUEID")).or(directory.by_reference.get(reference));
            let Some(&index) = index else {
                if variation.is("KIND", NOT_FITTED) || variation.is("KIND", ALTERNATE) {
                    unmatched.push(reference.to_owned());
                }
                continue;
            };
            found.insert(reference.to_owned(), stand_ins.get(&index).copied().unwrap_or(index));
            if variation.is("KIND", NOT_FITTED) {
                changes.insert(index, None);
            } else if variation.is("KIND", ALTERNATE) && !stand_ins.contains_key(&index) {
                // The base part's numbers would buy the wrong part, so the alternate has only what the project lists.
                let mut own = Parameters::default();
                own.set(COMMENT, variation.text("ALTERNATEPART"));
                if !with_parameters.contains(reference) {
                    unnumbered.push(reference.to_owned());
                }
                own.set("LibRef", variation.text("ALTLIBLINK_DESIGNITEMID"));
                changes.insert(index, Some(own));
            }
        }
        for (reference, variation) in varied {
            let Some(&index) = found.get(reference).or(directory.by_reference.get(reference)) else { continue };
            if let Some(own) = changes.entry(index).or_insert_with(|| Some(base[index].clone())) {
                own.set(variation.text("PARAMETERNAME"), variation.text("VARIANTVALUE"));
            }
        }
        if !unmatched.is_empty() {
            let names = some_of(&unmatched);
            let message =
                format!("the variant {name} leaves off or replaces parts that the board does not have: {names}");
            self.warnings.push(Diagnostic::warning("variant", message).counting(unmatched.len()));
        }
        if !unnumbered.is_empty() {
            let names = some_of(&unnumbered);
            let message =
                format!("the variant {name} has alternate parts whose numbers the project does not hold: {names}");
            self.warnings.push(Diagnostic::warning("variant", message).of_parts(unnumbered));
        }
        changes
    }
}
