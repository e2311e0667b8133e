//! Components, with their parameters.

use foldhash::HashMap;

use super::file::Document;
use super::file::properties::Properties;
use super::project::Parameters;
use super::reader::Reader;
use crate::board::{Component, Meaning, Package, Part, Side, Stated};
use crate::diagnostics::Result;
use crate::geometry::{Angle, Transform};

/// The parameter that stands for a part in Altium's BOM.
pub const COMMENT: &str = "Comment";

/// Altium's types of component, but for those that are ordinary parts.
const GRAPHICAL: usize = 2;
const NET_TIE: usize = 3;
const NET_TIE_WITHOUT_BOM: usize = 4;
const STANDARD_WITHOUT_BOM: usize = 5;

/// A type that older versions lack is in a later key.
fn kind(component: &Properties) -> usize {
    let keys = ["COMPONENTKINDVERSION3", "COMPONENTKINDVERSION2", "COMPONENTKIND"];
    keys.into_iter().filter_map(|key| component.index(key)).find(|&kind| kind != 0).unwrap_or(0)
}

pub fn is_net_tie(component: &Properties) -> bool {
    matches!(kind(component), NET_TIE | NET_TIE_WITHOUT_BOM)
}

impl Reader<'_> {
    /// Their packages have only a name so far, which rules may ask for.
    /// Returns the parameters of each, as the texts of the chosen variant show them.
    pub fn add_components(&mut self) -> Result<Vec<Parameters>> {
        let document = self.document;
        let (mut references, mut parameters) = (vec![""; document.components.len()], parameters(document));
        for text in &document.texts {
            match text.common.component.map(|id| id.index()) {
                // The schematic's designator repeats in a design with channels.
                Some(index) if text.is_designator => references[index] = &text.string,
                Some(index) if text.is_comment => parameters[index].set(COMMENT, &text.string),
                _ => {}
            }
        }
        for ((stated, reference), parameters) in document.components.iter().zip(references).zip(&parameters) {
            let side = Side::Top.flipped_if(stated.is("LAYER", "BOTTOM"));
            // A part on the bottom has its Y negated before it is turned.
            let flip = if side == Side::Bottom { Angle::HALF } else { Angle::ZERO };
            let place = stated.point("X", "Y", document.origin)?;
            let at = Transform::new(place, stated.angle("ROTATION")? + flip, side == Side::Bottom);
            let reference = if reference.is_empty() { stated.text("SOURCEDESIGNATOR") } else { reference.trim() };
            let library = stated.text("SOURCEFOOTPRINTLIBRARY").rsplit('\\').next().unwrap_or_default().to_owned();
            let named = Package { name: stated.text("PATTERN").to_owned(), library, ..Package::default() };
            let mut component = Component::new(reference, self.draft.board.packages.add(named), at, side);
            component.part = part(parameters);
            if matches!(kind(stated), GRAPHICAL | NET_TIE_WITHOUT_BOM | STANDARD_WITHOUT_BOM) {
                component.stated = Stated::listed(false, false);
            }
            self.draft.board.components.add(component);
        }
        self.add_variants(&mut parameters)?;
        Ok(parameters)
    }
}

/// By component. Those of a variant are in the project too, and are taken from there.
fn parameters(document: &Document) -> Vec<Parameters> {
    let indexes: HashMap<&str, usize> = document.components.iter().map(|own| own.text("UNIQUEID")).zip(0..).collect();
    let (mut all, mut owner) = (vec![Parameters::default(); document.components.len()], None);
    for block in &document.parameters {
        if block.has("PRIMITIVEID") {
            let is_base = block.text("VARIANTGUID").is_empty() || block.is("VARIANTGUID", "System");
            owner = if is_base { indexes.get(block.text("PRIMITIVEID")).copied() } else { None };
        } else if let Some(index) = owner {
            all[index].set(block.text("NAME"), block.text("VALUE"));
        }
    }
    for (parameters, component) in all.iter_mut().zip(&document.components) {
        for (name, key) in [("Description", "SOURCEDESCRIPTION"), ("LibRef", "SOURCELIBREFERENCE")] {
            if parameters.get(name).is_none() {
                parameters.set(name, component.text(key));
            }
        }
    }
    all
}

/// A value such as `=Resistance` or `.Value` stands for another parameter.
pub fn resolved<'a>(value: &'a str, parameters: &'a Parameters) -> &'a str {
    let name = value.trim_matches('\'').strip_prefix(['=', '.']);
    name.and_then(|name| parameters.get(name)).unwrap_or(value)
}

pub fn part(parameters: &Parameters) -> Part {
    let mut part = Part::default();
    part.set("Value", resolved(parameters.get(COMMENT).unwrap_or_default(), parameters));
    for (name, value) in parameters.iter().filter(|(name, _)| !name.eq_ignore_ascii_case(COMMENT)) {
        let value = resolved(value, parameters);
        if name == "LibRef" {
            value.clone_into(&mut part.number);
        } else if Meaning::of(name) != Some(Meaning::Value) || value != part.value {
            part.set(name, value);
        }
    }
    part
}
