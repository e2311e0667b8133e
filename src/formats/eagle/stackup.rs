//! The thicknesses of copper and laminate, from the design rules.

use super::layers::Layers;
use super::rules::Params;
use super::values::parse_length;
use crate::board::{Board, Stratum, StratumKind};
use crate::diagnostics::{Result, Warnings};
use crate::geometry::{Nm, UM};

/// What a new board has under layer 1. Under the others it has these in turn.
const FIRST_LAMINATE: Nm = 1_500 * UM;
const OTHER_LAMINATES: [Nm; 2] = [200 * UM, 150 * UM];
/// A value that was turned into mils and back.
const ROUNDING: Nm = 5 * UM;
/// Eagle plots nothing by these rules, so a slip in them goes unnoticed.
const THICKEST_FOIL: Nm = 145 * UM;

pub fn read(params: &Params, layers: &Layers, board: &mut Board, warnings: &mut Warnings) -> Result<()> {
    let (mut copper, mut laminate) = (thicknesses(params, "mtCopper")?, thicknesses(params, "mtIsolate")?);
    let upper = &layers.stack[..layers.stack.len() - 1];
    let entry = |list: &[Nm], number: u8| list.get(usize::from(number) - 1).copied().filter(|&own| own > 0);
    let as_new = |number: u8| if number == 1 { FIRST_LAMINATE } else { OTHER_LAMINATES[usize::from(number - 1) % 2] };
    let sheets: Vec<Nm> = upper.iter().filter_map(|&number| entry(&laminate, number)).collect();
    let is_new =
        upper.iter().all(|&own| entry(&laminate, own).is_some_and(|sheet| (sheet - as_new(own)).abs() <= ROUNDING));
    // A new board's core among more layers adds up to 2 mm, which nobody who left it so means to order.
    let keeps_core = sheets.len() > 1 && sheets.iter().any(|sheet| (sheet - FIRST_LAMINATE).abs() <= ROUNDING);
    if layers.stack.iter().any(|&number| entry(&copper, number).is_some_and(|foil| foil > THICKEST_FOIL)) {
        let message = "the design rules give copper of over 4 oz, so no thickness is taken from them; tell the fab if you mean it";
        warnings.add("default-rules", message);
        (copper, laminate) = Default::default();
    } else if is_new || keeps_core {
        warnings.note(
            "default-rules",
            "the design rules have the laminate of a new board, so no thickness is taken from them",
        );
        laminate.clear();
    }
    for (place, &number) in layers.stack.iter().enumerate() {
        let id = layers.id(number);
        let foil = Stratum::new(&board.layers[id].name, StratumKind::Copper);
        board.stackup.strata.push(Stratum { layer: Some(id), thickness: entry(&copper, number), ..foil });
        if place < upper.len() {
            let sheet = Stratum::new(&format!("dielectric {}", place + 1), StratumKind::Dielectric);
            board.stackup.strata.push(Stratum { thickness: entry(&laminate, number), ..sheet });
        }
    }
    board.stackup.thickness = board.stackup.strata.iter().map(|stratum| stratum.thickness).sum();
    Ok(())
}

/// By layer number, from 1.
fn thicknesses(params: &Params, name: &str) -> Result<Vec<Nm>> {
    let Some(node) = params.node(name) else { return Ok(Vec::new()) };
    let parse = |word: &str| {
        parse_length(word).ok_or_else(|| node.error(format_args!("has \"{word}\" in {name}, which is no length")))
    };
    node.get("value").unwrap_or_default().split_whitespace().map(parse).collect()
}
