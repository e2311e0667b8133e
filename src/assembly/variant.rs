//! Populates boards as one variant says: first the design's own of that name, then the one in the settings.

use std::collections::{BTreeMap, BTreeSet};

use super::{Pattern, VariantSettings};
use crate::board::{Board, Component, Part};
use crate::diagnostics::{Error, Result, nearest};

pub fn apply_variant(boards: &mut [Board], name: &str, listed: &BTreeMap<String, VariantSettings>) -> Result<()> {
    let designed = boards.iter().flat_map(|board| &board.variants).map(|variant| &variant.name);
    let names: BTreeSet<&str> = designed.chain(listed.keys()).map(String::as_str).collect();
    let any_case = || names.iter().find(|known| known.eq_ignore_ascii_case(name));
    let name = names.get(name).or_else(any_case).ok_or_else(|| unknown_variant(name, &names))?.to_string();
    for board in boards.iter_mut() {
        for (&id, part) in board.variants.iter().filter(|variant| variant.name == name).flat_map(|own| &own.changes) {
            board.components[id].fitted = part.is_some();
            part.iter().for_each(|part| board.components[id].part = part.clone());
        }
    }
    let Some(settings) = listed.get(&name) else { return Ok(()) };
    // A design often also takes its do-not-populate parts off its lists.
    let enlist = |component: &mut Component| {
        component.in_bom |= !component.fitted;
        component.in_placement |= !component.fitted;
    };
    settings.fit.iter().try_for_each(|reference| change(boards, &name, reference, enlist))?;
    for (references, fitted) in [(&settings.omit, false), (&settings.fit, true)] {
        for reference in references {
            change(boards, &name, reference, |component| component.fitted = fitted)?;
        }
    }
    settings.parts.iter().try_for_each(|(reference, fields)| {
        change(boards, &name, reference, |component| component.part = replaced(&component.part, fields))
    })
}

fn unknown_variant(name: &str, known: &BTreeSet<&str>) -> Error {
    let help = match known.iter().copied().collect::<Vec<_>>().join(", ") {
        list if list.is_empty() => {
            format!("the design has no variants; define one under [variants.{name}] in fabgen.toml")
        }
        list => format!("the variants are: {list}"),
    };
    Error::new(format_args!("there is no variant \"{name}\"")).help(help)
}

fn change(boards: &mut [Board], variant: &str, reference: &str, edit: impl Fn(&mut Component)) -> Result<()> {
    let pattern = Pattern::new(reference)?;
    let components = boards.iter_mut().flat_map(|board| board.components.values_mut());
    if components.filter(|component| pattern.matches(&component.reference)).map(edit).count() > 0 {
        return Ok(());
    }
    let known = boards.iter().flat_map(|board| board.components.values()).map(|part| part.reference.as_str());
    let help = match nearest(reference, known) {
        Some(name) => format!("did you mean \"{name}\"?"),
        None => "name it as the design does, without a panel's prefix".to_owned(),
    };
    Err(Error::new(format_args!("[variants.{variant}] names \"{reference}\", which is no part of this design"))
        .help(help))
}

/// The old part's numbers would order the old part, so only its value is kept, and only if no other is given.
fn replaced(old: &Part, fields: &BTreeMap<String, String>) -> Part {
    let mut part = Part::default();
    fields.iter().for_each(|(name, text)| part.set(name, text));
    if part.value.is_empty() {
        part.value.clone_from(&old.value);
    }
    part
}
