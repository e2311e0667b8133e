//! What specifications, layers and parts ask of the fab.

use super::step::Builder;
use super::values::Unit;
use crate::board::builder::marked_vias;
use crate::board::{ComponentId, Demand, Function, Process, Recess, RecessKind, Side, Treatment};
use crate::diagnostics::Result;
use crate::formats::common::extras::{Annotated, GROUP};
use crate::formats::common::xml::Element;
use crate::geometry::{Angle, INCH, MIL, MM, Nm, UM, round};

/// A `SecondaryDrill` with an angle is a countersink, and without one a counterbore.
pub fn add_recess(spec: Element<'_>, unit: Unit, treatment: &mut Treatment) -> Result<()> {
    let property = |word: &str| spec.all("SecondaryDrill").find(|part| part.is("type", word))?.child("Property");
    let length = |word: &str| property(word).map_or(Ok(None), |property| length_of(property, unit));
    let Some(diameter) = length("MAJOR_DIAMETER")? else { return Ok(()) };
    let degrees = match property("ANGLE") {
        Some(angle) if angle.is("unit", "RADIANS") => angle.number("value")?.map(f64::to_degrees),
        Some(angle) => angle.number("value")?,
        None => None,
    };
    let angle = degrees.filter(|&degrees| degrees > 0.0 && degrees < 180.0).map(Angle::from_degrees);
    let kind = if angle.is_some() { RecessKind::Countersink } else { RecessKind::Counterbore };
    let recess = Recess { kind, diameter, depth: length("DEPTH")?, angle };
    let stated = property("SIDE").map(|side| side.word("text")).unwrap_or_default();
    let sides: &[Side] = match stated.as_str() {
        "BOTTOM" => &[Side::Bottom],
        "BOTH" | "ALL" => &Side::BOTH,
        _ => &[Side::Top],
    };
    sides.iter().for_each(|&side| treatment.recesses[side as usize] = Some(recess));
    Ok(())
}

/// A property may have a unit of its own.
fn length_of(property: Element<'_>, unit: Unit) -> Result<Option<Nm>> {
    let units = [("MM", MM), ("MICRON", UM), ("INCH", INCH), ("MILS", MIL)];
    let length = match units.into_iter().find(|(word, _)| property.is("unit", word)) {
        Some((_, own)) => property.number("value")?.map(|value| round(value.clamp(0.0, 1e4) * own as f64)),
        None => unit.optional(property, "value")?,
    };
    Ok(length.filter(|&length| length > 0))
}

impl Builder<'_> {
    /// The holes and pads must be there.
    pub(super) fn finish_demands(&mut self) {
        let (shared, board) = (self.shared, &mut self.board);
        board.demands.extend(shared.specs.demands());
        // A stiffener or coverlay that fills its zone needs no artwork.
        let stacked = shared.stackups.layers_in_use(&self.zone_stackups);
        for id in stacked.into_iter().filter_map(|name| shared.layers.find(name)) {
            if let Function::Process { process: process @ (Process::Stiffener | Process::Coverlay), .. } =
                board.layers[id].function
            {
                board.demands.extend(Demand::of_process(process));
            }
        }
        for id in shared.layers.blank.ids().filter(|&id| !board.layers[id].items.is_empty()).collect::<Vec<_>>() {
            if shared.layers.is(id, "EDGE_CHAMFER") {
                board.demands.insert(Demand::Bevel);
            }
            // KiCad draws the caps and covers of vias as coatings.
            let (caps, covers) = (shared.layers.is(id, "COATINGCOND"), shared.layers.is(id, "COATINGNONCOND"));
            if shared.exporter.is_kicad() && (caps || covers) {
                for hole in marked_vias(board, id) {
                    let treatment = &mut board.holes[hole].treatment;
                    match shared.layers.side(id) {
                        Some(side) if covers => treatment.covered[side as usize] = true,
                        _ => treatment.capped |= caps,
                    }
                }
            }
        }
        let is_pressed_in = |part: ComponentId| self.pressed_in.contains(&board.components[part].reference);
        for pad in board.pads.values().filter(|pad| pad.component.is_some_and(is_pressed_in)) {
            if let Some(hole) = pad.hole.filter(|&hole| board.holes[hole].kind.is_plated()) {
                board.holes[hole].treatment.press_fit = true;
            }
        }
        board.restore_all(self.extras.iter().map(|(name, text)| (name.as_str(), text.as_str())));
    }

    /// Keeps an attribute of the step that is one of fabgen's extras.
    pub(super) fn attribute(&mut self, element: Element<'_>) {
        let name = element.get("name").and_then(|name| name.strip_prefix(GROUP)?.strip_prefix(':'));
        if let Some((name, text)) = name.zip(element.get("value")) {
            self.extras.push((name.to_owned(), text.to_owned()));
        }
    }
}
