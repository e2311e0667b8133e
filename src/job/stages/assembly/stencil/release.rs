//! The check that openings release their paste.

use super::first_copy::FirstCopy;
use crate::assembly::{Opening, Release, Stencil};
use crate::diagnostics::{Diagnostic, counted, some_of};
use crate::geometry::{Mm, Nm};
use crate::job::Output;
use crate::report::{Row, Table, Target};
use crate::text::table;

const COLUMNS: [&str; 7] = ["pad", "side", "x_mm", "y_mm", "area_ratio", "aspect_ratio", "thickest_foil_mm"];
const HEADINGS: [&str; 7] = ["Pad", "Area ratio", "Aspect ratio", "Thickest foil mm", "Side", "X mm", "Y mm"];

struct Measured<'a> {
    design: FirstCopy<'a>,
    opening: &'a Opening,
    release: Release,
    /// The foil that it is cut in, and the thickest that would do.
    foil: Nm,
    thickest: Nm,
}

/// Returns the thickest foil that suits all openings outside the steps.
pub fn check(designs: &[FirstCopy<'_>], settings: &Stencil, output: &mut Output) -> Option<Nm> {
    let mut measured = Vec::new();
    for &design in designs {
        measured.extend(design.cut.openings.iter().filter_map(|opening| {
            let (release, foil) = (Release::of(&opening.figure)?, opening.step.unwrap_or(settings.thickness.0));
            Some(Measured { design, opening, release, foil, thickest: release.thickest_foil(settings.area_ratio) })
        }));
    }
    let thickest = measured.iter().filter(|own| own.opening.step.is_none()).map(|own| own.thickest).min();
    measured.retain(|own| own.thickest < own.foil);
    measured.sort_by_key(|own| own.thickest);
    if !measured.is_empty() {
        tell(&measured, output);
    }
    thickest
}

fn tell(poor: &[Measured<'_>], output: &mut Output) {
    let (count, names) = (poor.len(), some_of(poor.iter().map(|own| own.design.name(own.opening))));
    let foil = Mm(poor[0].foil);
    let (openings, are) = (counted(count, "stencil opening"), if count == 1 { "is" } else { "are" });
    let message = format!("{openings} {are} too small to release paste from a foil of {foil} mm: {names}");
    let note = Diagnostic::note(
        "area-ratio",
        format_args!("{message}; see assembly/stencil.csv, and set [stencil] thickness"),
    );
    let note = note.in_places(poor.iter().map(|own| own.design.named_place(own.opening)));
    output.warnings.push(note.counting(poor.iter().map(|own| own.design.copies).sum()));
    output.add("assembly/stencil.csv", table::write(&COLUMNS, poor.iter().map(cells)));
    let row = |own: &Measured<'_>| {
        let mut cells = cells(own);
        // The ratios matter more than the place.
        cells[1..].rotate_left(3);
        Row::new(cells).leading_to(Target::through([own.design.named_place(own.opening)]))
    };
    output.extras.tabs.push(Table::new("Small stencil openings", &HEADINGS, poor.iter().map(row)).into());
}

fn cells(&Measured { design, opening, release, foil, thickest }: &Measured<'_>) -> Vec<String> {
    let at = design.place(opening);
    let [x, y, thickest] = [at.x, at.y, thickest].map(|length| format!("{:.3}", Mm(length)));
    let [area, aspect] = [release.area_ratio(foil), release.aspect_ratio(foil)].map(|ratio| format!("{ratio:.2}"));
    vec![design.name(opening), design.side.to_string(), x, y, area, aspect, thickest]
}
