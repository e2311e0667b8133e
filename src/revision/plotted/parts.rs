//! The components, as far as a placement file tells of them.

use crate::assembly::Pickup;
use crate::board::{Mount, Side, SourceFile, copy_prefix};
use crate::geometry::{Nm, Point, UM};
use crate::panel::Panel;
use crate::revision::components::{self, Edits};
use crate::revision::pairing::Pairs;
use crate::revision::snapshot::{Placed, Snapshot};
use crate::revision::{ComponentChange, Fate, Spelling, properties};

/// A placement file may count in whole mils.
const ROUNDING: Nm = 20 * UM;

/// `None` unless both designs place components.
pub fn compare(panels: [&Panel; 2], not_compared: &mut Vec<String>) -> Option<Vec<ComponentChange>> {
    let [old, new] = panels.map(listed);
    if old.components.is_empty() || new.components.is_empty() {
        not_compared.push("parts".to_owned());
        return None;
    }
    not_compared.push("parts' fields other than the value".to_owned());
    let pairs = components::pair(&old, &new, Spelling::Exported);
    let counts_alike = Side::BOTH.map(|side| are_angles_alike(&old, &new, &pairs, side));
    let mut changes = Vec::new();
    for (a, b) in pairs.kept() {
        let (before, after) = (&old.components[a], &new.components[b]);
        let mut edits = components::placement(before, after);
        let stays = match panels.map(|panel| panel.root().is_plotted) {
            [false, _] => is_point_of(before, after.origin()),
            [_, false] => is_point_of(after, before.origin()),
            _ => false,
        };
        if stays && !edits.flipped {
            edits.moved = None;
            if !counts_alike[after.side as usize] || components::pads_stay(before, after) {
                edits.turned = None;
            }
        }
        if !Spelling::Exported.same_but_for_serial(on_its_board(before), on_its_board(after)) {
            edits.former_reference = Some(before.reference.clone());
        }
        edits.properties.extend(properties::value(before, after));
        if edits != Edits::default() {
            changes.push(components::change(before, after, Fate::Kept(edits)));
        }
    }
    let gone = pairs.removed().into_iter().map(|a| &old.components[a]);
    let gone = gone.filter(|part| would_list(panels[1], &new, part));
    changes.extend(gone.map(|part| components::alone(part, Fate::Removed)));
    let come = pairs.added().into_iter().map(|b| &new.components[b]);
    let come = come.filter(|part| would_list(panels[0], &old, part));
    changes.extend(come.map(|part| components::alone(part, Fate::Added)));
    components::sort(&mut changes);
    Some(changes)
}

/// Without the parts of a set that only its netlist or attributes tell of: their places and angles are guesses.
fn listed(panel: &Panel) -> Snapshot<'_> {
    let mut snapshot = Snapshot::of(panel);
    if panel.root().is_plotted {
        let has_list = panel.instances().any(|copy| copy.board.files.iter().any(SourceFile::places_parts));
        snapshot.components.retain(|part| has_list && part.component.stated.in_placement != Some(false));
    }
    snapshot
}

/// The reference without the number of its copy, as in `B2_`: plots do not tell how a panel's boards are counted.
fn on_its_board<'a>(part: &Placed<'a>) -> &'a str {
    let reference = &*part.component.reference;
    &reference[copy_prefix(reference).len()..]
}

/// A placement file leaves out what is not placed, and many leave out all through-hole parts.
fn would_list(panel: &Panel, design: &Snapshot<'_>, part: &Placed<'_>) -> bool {
    let is_surface = |part: &Placed<'_>| part.component.mount == Mount::Surface;
    let is_placed = part.component.fitted && part.component.in_placement;
    !panel.root().is_plotted || is_placed && (is_surface(part) || !design.components.iter().all(is_surface))
}

/// Tools count angles in their own ways, above all underneath. Where most parts agree, one that does not was turned.
fn are_angles_alike(old: &Snapshot<'_>, new: &Snapshot<'_>, pairs: &Pairs, side: Side) -> bool {
    let kept = pairs.kept().map(|(a, b)| (&old.components[a], &new.components[b]));
    let (same, turned): (Vec<_>, Vec<_>) = kept
        .filter(|(_, after)| after.side == side)
        .partition(|(before, after)| components::placement(before, after).turned.is_none());
    same.len() > 3 * turned.len()
}

/// A placement file may give a part's origin, the middle of its body or of its pads, or pin 1.
fn is_point_of(part: &Placed<'_>, point: Point) -> bool {
    let package = part.package;
    let own = [Point::ORIGIN, Pickup::Center.of(package), package.bounds().center(), package.land_bounds().center()];
    let first_pin = part.pins.iter().filter(|pin| matches!(pin.name, "1" | "A1")).map(|pin| pin.at);
    own.into_iter().map(|own| part.at.apply(own)).chain(first_pin).any(|own| own.distance(point) <= ROUNDING as f64)
}
