//! Puts the parts on the board, and tells what is missing or only guessed about them.

use super::claims::{Claims, Part};
use super::lands::SAME_PLACE;
use super::packages::Library;
use super::{loose, numbering};
use crate::board::{Board, Component, PadId};
use crate::cam::placement::Angles;
use crate::diagnostics::{Diagnostic, Severity, Warnings, some_of};
use crate::geometry::Bounds;

pub fn add(board: &mut Board, parts: &[Part], claims: &Claims<'_>, angles: Angles) {
    let (mut library, washers) = (Library::new(board, angles), loose::washers(board));
    let has_list = parts.iter().any(|part| part.is_listed);
    for (number, part) in parts.iter().enumerate() {
        let pins = numbering::pins(part, number, claims, angles == Angles::Kicad);
        let package = library.package(board, part, number, &pins, claims);
        let mut component = Component::new(&part.row.reference, package, part.at, part.side);
        (component.part, component.height) = (part.row.part.clone(), part.row.height);
        component.stated.mount = part.row.mount;
        // What the list leaves out is soldered by hand or not at all. A BOM may still buy it.
        if has_list && !part.is_listed {
            (component.stated.in_placement, component.stated.in_bom) = (Some(false), Some(false));
        }
        let id = board.components.add(component);
        for (&land, pin) in claims.owned[number].iter().zip(pins) {
            let pad = &mut board.pads[claims.lands[land].pad];
            (pad.component, pad.pin) = (Some(id), pin);
        }
        if claims.owned[number].is_empty() {
            for washer in washers.sorted_in(Bounds::at(part.row.at).grown(SAME_PLACE)) {
                board.pads[PadId::new(washer)].component.get_or_insert(id);
            }
        }
    }
}

pub fn tell_guessed_pins(board: &Board, warnings: &mut Warnings) {
    let has_direction = |part: &&Component| {
        let package = &board.packages[part.package];
        package.is_pin_one_guessed()
            && (package.pins.len() > 2 || !matches!(part.class().as_str(), "R" | "C" | "L" | "FB"))
    };
    let names: Vec<&str> =
        board.components.values().filter(has_direction).map(|part| part.reference.as_str()).collect();
    if !names.is_empty() {
        let message =
            format!("no file shows pin 1 of these parts, so their pins are numbered by guess: {}", some_of(&names));
        warnings.push(Diagnostic::note("guessed-direction", message).counting(names.len()).of_parts(names));
    }
}

/// For a set whose parts only its netlist or its attributes name.
pub fn tell_unlisted(board: &Board, warnings: &mut Warnings) {
    let lacking = if board.own_bom.is_some() { "no placement list" } else { "no placement list or BOM" };
    let message = format!(
        "the set has {lacking}: its parts stand amid their pads, and their angles are guesses; lists beside an archive are used if their folder is named"
    );
    warnings.push(Diagnostic::warning("placement-list", message));
}

/// Holes, logos and texts are listed by some tools, and have no pads by nature.
pub fn tell_padless(parts: &[Part], claims: &Claims<'_>, file: &str, warnings: &mut Warnings) {
    let is_real = |part: &Part| {
        let name = format!("{} {}", part.row.package, part.row.reference).to_lowercase();
        let is_drawing = ["logo", "hole", "txt", "img", "sign", "fid"].iter().any(|word| name.contains(word));
        let is_nameless = part.row.package.is_empty() && !part.row.reference.contains(char::is_alphabetic);
        !is_drawing && !is_nameless && part.row.pin_count != Some(0)
    };
    for (severity, are_real) in [(Severity::Warning, true), (Severity::Note, false)] {
        let padless =
            parts.iter().zip(&claims.owned).filter(|(part, owned)| owned.is_empty() && is_real(part) == are_real);
        let rows: Vec<_> = padless.map(|(part, _)| &part.row).collect();
        let Some(first) = rows.first() else { continue };
        let names = rows.iter().map(|row| &row.reference);
        let message = format!("these rows have no pads at their place, and are not placed: {}", some_of(names.clone()));
        let told = Diagnostic::new(severity, "placement-list", message).counting(rows.len()).of_parts(names);
        warnings.push(told.in_file(file).at(first.at));
    }
}
