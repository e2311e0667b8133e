//! Which of several legend layers on one side are printed.

use super::files::Files;
use super::matrix::{Kind, Matrix};
use crate::board::{Function, Side};
use crate::diagnostics::{Result, Warnings, some_of};
use crate::formats::options::LayerUse;

/// Allegro makes a legend of any film with one of its subclasses on it. These are the subclasses of drawings.
const DRAWINGS: [&str; 5] = [":ASSEMBLY_", ":PLACE_BOUND_", ":NCLEGEND", ":DIMENSION", ":XSECTION"];

/// Sets the drawings among them aside, as far as `step` shows them to be such.
pub fn choose(matrix: &mut Matrix, files: &Files, step: &str, warnings: &mut Warnings) -> Result<()> {
    for side in Side::BOTH {
        let (mut printed, mut drawings) = (Vec::new(), Vec::new());
        for row in
            matrix.rows.iter_mut().filter(|row| row.kind == Kind::Plot(Function::Legend(side)) && !row.is_overruled)
        {
            let folder = format!("steps/{step}/layers/{}", row.name);
            if files.has_features(&format!("{folder}/features")) {
                let sources = files.block(&format!("{folder}/attrlist"))?.0.text(".eda_layers").to_uppercase();
                if DRAWINGS.iter().any(|class| sources.contains(class)) { &mut drawings } else { &mut printed }
                    .push(row);
            }
        }
        if printed.is_empty() {
            printed = std::mem::take(&mut drawings);
        }
        for row in drawings {
            (row.kind, row.is_overruled) = (Kind::Document, true);
            let advice = LayerUse::advice(&row.name, &format!("legend-{side}"));
            warnings
                .add("layer", format_args!("{} is an assembly or fab drawing, and is not printed; {advice}", row.name));
        }
        if let [_, .., last] = &printed[..] {
            let (names, advice) =
                (some_of(printed.iter().map(|row| &row.name)), LayerUse::advice(&last.name, "ignore"));
            warnings.add("layer", format_args!("{names} are all printed on the {side}; {advice}"));
        }
    }
    Ok(())
}
