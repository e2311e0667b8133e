//! The order note: what to choose on the fab's form, for a zip whose plots do not say it.

use serde_json::{Value, json};

use crate::board::{Stratum, StratumKind};
use crate::diagnostics::{Result, counted, some_of};
use crate::geometry::{Mm, Nm, UM};
use crate::panel::{Demands, Export, Panel};
use crate::text::template::{Template, make_printable};

const TEMPLATE: &str = include_str!("../../../templates/notes/order-note.txt.j2");
/// What CAD tools make of a board of 1.6 mm, with and without its mask.
const USUAL_THICKNESS: std::ops::RangeInclusive<Nm> = 1_500 * UM..=1_700 * UM;
/// The thickness of an ounce of copper on a square foot.
const OUNCE: Nm = 35 * UM;

/// A field that every order form has.
pub struct Choice {
    /// With its value, unless the fab files show it.
    pub field: Option<(&'static str, String)>,
    pub words: String,
    /// A fab that is told nothing makes it so.
    pub is_usual: bool,
    /// As a rule. A finish has to be told whatever it is, but the plainest costs nothing.
    pub is_dearer: bool,
}

/// Leaded hot-air levelling, or none: what a fab charges nothing for.
fn is_plain_finish(finish: &str) -> bool {
    let finish = finish.to_lowercase();
    finish == "none" || ((finish.starts_with("hal") || finish.starts_with("hasl")) && !finish.contains("free"))
}

/// Those that the design decides.
pub fn choices(panel: &Panel) -> Vec<Choice> {
    let (stackup, mut choices) = (&panel.stacked().stackup, Vec::new());
    let mut add = |field, words: String, is_usual: bool, is_dearer: bool| {
        choices.push(Choice { field, words, is_usual, is_dearer })
    };
    let strata = |kind: StratumKind| stackup.strata.iter().filter(move |stratum| stratum.kind == kind);
    add(None, counted(panel.copper_count().into(), "layer"), true, false);
    if panel.is_array() {
        let count = panel.board_count();
        let field = ("Boards in the panel", count.to_string());
        add(Some(field), format!("your own panel of {}", counted(count, "board")), false, true);
    }
    if let Some(thickness) = stackup.thickness {
        let is_usual = USUAL_THICKNESS.contains(&thickness);
        add(None, format!("{:.2} mm thick", Mm(thickness)), is_usual, !is_usual);
    }
    for material in distinct(strata(StratumKind::Dielectric).filter_map(|stratum| stratum.material.clone())) {
        let is_usual = material.to_uppercase().replace(['-', ' '], "").contains("FR4");
        add(Some(("Material", material.clone())), material, is_usual, !is_usual);
    }
    let copper: Vec<&Stratum> = strata(StratumKind::Copper).collect();
    if let [top, inner @ .., bottom] = &copper[..] {
        for (field, layers, usual) in
            [("Outer copper", &[*top, *bottom][..], OUNCE), ("Inner copper", inner, OUNCE / 2)]
        {
            for thickness in distinct(layers.iter().filter_map(|stratum| stratum.thickness)) {
                let words = format!("{} {}", field.to_lowercase(), weight(thickness));
                add(
                    Some((field, weight(thickness))),
                    words,
                    is_about(thickness, usual),
                    thickness > usual + usual / 10,
                );
            }
        }
    }
    if let Some(finish) = &stackup.finish {
        add(None, format!("finish {finish}"), false, !is_plain_finish(finish));
    }
    let inks = [
        (StratumKind::Mask, "Mask colour", "mask", "green"),
        (StratumKind::Legend, "Legend colour", "legend", "white"),
    ];
    for (kind, field, noun, usual) in inks {
        for color in distinct(strata(kind).filter_map(|stratum| stratum.color.as_deref())) {
            let color = color.to_lowercase();
            add(Some((field, color.clone())), format!("{noun} {color}"), color == usual, color != usual);
        }
    }
    choices
}

fn distinct<T: Ord>(values: impl Iterator<Item = T>) -> std::collections::BTreeSet<T> {
    values.collect()
}

fn is_about(thickness: Nm, nominal: Nm) -> bool {
    10 * (thickness - nominal).abs() <= nominal
}

/// Forms ask for ounces, in halves.
fn weight(thickness: Nm) -> String {
    let (micrometres, halves) = ((thickness + UM / 2) / UM, (2 * thickness + OUNCE / 2) / OUNCE);
    if is_about(thickness, halves * OUNCE / 2) {
        format!("{} oz ({micrometres} um)", halves as f64 / 2.0)
    } else {
        format!("{micrometres} um")
    }
}

/// `files` gives the name and the content of each file that a plain board does not have.
pub fn order_note(export: Export<'_>, demands: &Demands, files: &[(&str, &str)]) -> Result<String> {
    let (title, panel) = (export.title, export.panel);
    let demands = demands.0.iter().map(|(demand, lines)| json!({"name": demand.to_string(), "lines": lines}));
    let specs = panel.specs().into_iter().map(
        |spec| json!({"name": spec.name, "requirements": spec.requirements, "applies_to": some_of(&spec.applies_to)}),
    );
    let mut data = json!({
        "name": title.name,
        "revision": title.revision,
        "choices": choices(panel).into_iter().map(|choice| choice.words).collect::<Vec<String>>(),
        "demands": demands.collect::<Vec<Value>>(),
        "specs": specs.collect::<Vec<Value>>(),
        "files": files,
    });
    make_printable(&mut data);
    Template::new("order-note.txt.j2", TEMPLATE).render(data)
}
