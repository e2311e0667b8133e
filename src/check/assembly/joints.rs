//! Pads that cannot be soldered: under the mask, or without paste.

use foldhash::HashSet;

use super::edge::Outline;
use super::part::Part;
use super::subject::Subject;
use super::tally::{Case, tally};
use crate::board::soldering::Land;
use crate::board::{Function, PadProperty, Side};
use crate::diagnostics::{Diagnostic, Place, Severity, counted};
use crate::geometry::{Index, MM, Mm, Nm, UM};

/// Edge fingers end this near the edge, for the bevel. A connector's pads lie behind its body.
const FINGER_SETBACK: Nm = 1_500 * UM;
/// Fewer pins may be left unsoldered on purpose, or be mended by hand.
const MANY_PINS: usize = 4;

pub fn covered_pads(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let (mut findings, mut sealed, mut cases) = (Vec::new(), Vec::new(), Vec::new());
    // Such a format may hold no masks.
    let lacks_mask = |side: Side| subject.copy.board.partial_artwork && !subject.face(side).has_openings();
    let is_judged = |part: &&Part<'_>| part.is_plotted && (part.nature.is_soldered() || part.nature.is_contact);
    for part in subject.parts.iter().filter(is_judged).filter(|part| !lacks_mask(part.side)) {
        match &part.lands[..] {
            [first, _, ..] if part.nature.is_surely_a_part && part.lands.iter().all(|land| !land.is_exposed) => {
                if !subject.face(first.side).has_openings() {
                    sealed.push(Case::of_part(part, first.middle).on(Function::Mask(first.side)));
                    continue;
                }
                let (name, count) = (part.name(), part.lands.len());
                let message = format!("{name} cannot be soldered: all its {count} pads are under the solder mask");
                let finding =
                    Diagnostic::error("covered-pads", message).of_parts([name]).in_places(places(part, &part.lands));
                findings.push(finding.on_layer(Function::Mask(first.side)).located(first.middle));
            }
            _ => {
                let covered = lacking(part, |land| land.is_exposed);
                if part.nature.is_soldered()
                    && let Some((lost, all)) = most_pins(part, &covered, |land| land.is_exposed)
                {
                    let (name, first) = (part.name(), covered[0]);
                    let message =
                        format!("{name} cannot be soldered: {lost} of its {all} pins are under the solder mask");
                    let finding = Diagnostic::error("covered-pads", message).of_parts([name]).counting(lost);
                    let finding = finding.also_at(places(part, covered.iter().copied()));
                    findings.push(finding.on_layer(Function::Mask(first.side)).located(first.middle));
                    continue;
                }
                cases.extend(covered.iter().map(|land| Case::of_pad(part, land).on(Function::Mask(land.side))));
            }
        }
    }
    let cause =
        |count| format!("a solder mask has no opening at all, so {} cannot be soldered", counted(count, "part"));
    findings.extend(tally(Severity::Error, "covered-pads", sealed, cause));
    let cause = |count| format!("the solder mask covers {} of placed parts", counted(count, "pad"));
    findings.extend(tally(Severity::Warning, "covered-pads", cases, cause));
    findings
}

pub fn missing_paste(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let window = subject.copy.at.around(subject.copy.board.bounds());
    let has_paste = Side::BOTH.map(|side| subject.face(side).has_paste_in(window));
    // The stencil says so if there is none at all.
    if has_paste == [false; 2] {
        return Vec::new();
    }
    let outline = Outline::new(subject.copy);
    let (mut findings, mut dry, mut by_hand) = (Vec::new(), Vec::new(), Vec::new());
    for part in subject.parts.iter().filter(|part| part.is_plotted && part.nature.is_soldered()) {
        // A lead is soldered without paste, and with it the land that it stands in.
        let is_served = |land: &Land<'_>| land.is_pasted || land.is_through;
        let mut lands = lacking(part, is_served);
        lands.retain(|land| land.is_exposed && needs_paste(land));
        let Some(first) = lands.first() else { continue };
        let layer = Function::Paste(first.side);
        let is_hand_work = || part.nature.is_module || grips_the_edge(part, &outline);
        if part.has_paste() {
            if let Some((lost, all)) = most_pins(part, &lands, is_served)
                && let Some(pitch @ ..MM) = part.fine_pitch()
                && !is_hand_work()
            {
                let (name, pitch) = (part.name(), Mm(pitch));
                let message =
                    format!("{name} has a pitch of {pitch} mm and no solder paste on {lost} of its {all} pins");
                let finding = Diagnostic::error("missing-paste", message).of_parts([name]).counting(lost);
                let finding = finding.also_at(places(part, lands.iter().copied()));
                findings.push(finding.on_layer(layer).located(first.middle));
            } else {
                dry.extend(lands.iter().map(|land| Case::of_pad(part, land).on(layer.clone())));
            }
        } else if is_hand_work() {
            by_hand.push(Case::of_part(part, first.middle).on(layer));
        } else if has_paste[first.side as usize]
            && part.nature.is_surely_a_part
            && let Some(pitch @ ..MM) = part.fine_pitch()
        {
            let (name, pitch) = (part.name(), Mm(pitch));
            let message = format!("{name} has a pitch of {pitch} mm and no solder paste on any pad");
            let finding = Diagnostic::error("missing-paste", message)
                .of_parts([name])
                .in_places(places(part, lands.iter().copied()));
            findings.push(finding.on_layer(layer).located(first.middle));
        } else {
            dry.push(Case::of_part(part, first.middle).on(layer));
        }
    }
    let cause = |count| format!("solder paste is missing in {}", counted(count, "place"));
    findings.extend(tally(Severity::Warning, "missing-paste", dry, cause));
    let cause = |count| format!("{} without paste, taken for edge contacts or hand work", counted(count, "part"));
    findings.extend(tally(Severity::Note, "missing-paste", by_hand, cause));
    findings
}

fn needs_paste(land: &Land<'_>) -> bool {
    !land.is_test_point && !matches!(land.property, Some(PadProperty::Connector | PadProperty::Castellated))
}

/// The lands that lack something which a joint needs. Footprints also hold copper that is no joint: shapes without a
/// pin's name, heat spreaders on the far side, and the pieces of which one land is built.
fn lacking<'p, 'a>(part: &'p Part<'a>, has_it: impl Fn(&Land<'_>) -> bool) -> Vec<&'p Land<'a>> {
    let has_pins = part.lands.iter().any(|land| !land.pin.is_empty());
    let is_near_side = part.lands.iter().any(|land| land.side == part.side);
    let is_joint = |land: &Land<'_>| (!has_pins || !land.pin.is_empty()) && (!is_near_side || land.side == part.side);
    let mut lands: Vec<&Land<'a>> = part.lands.iter().filter(|land| !has_it(land) && is_joint(land)).collect();
    if !lands.is_empty() {
        let whole: Vec<&Land<'_>> = part.lands.iter().filter(|land| has_it(land)).collect();
        let index = Index::of(whole.iter().map(|land| land.figure.bounds()));
        lands.retain(|land| {
            let mut touching = index.find(land.figure.bounds()).map(|number| whole[number]);
            !touching.any(|other| other.pin == land.pin)
        });
    }
    lands
}

/// How many pins have only lands that lack something, and how many there are; if those are many, and most.
fn most_pins(part: &Part<'_>, lacking: &[&Land<'_>], has_it: impl Fn(&Land<'_>) -> bool) -> Option<(usize, usize)> {
    if lacking.len() < MANY_PINS {
        return None;
    }
    let all: HashSet<&str> = part.lands.iter().map(|land| land.pin).filter(|pin| !pin.is_empty()).collect();
    let whole = || part.lands.iter().filter(|land| has_it(land));
    let reached: HashSet<u32> = whole().filter_map(|land| land.jumper).collect();
    let is_cut_off = |land: &&&Land<'_>| land.jumper.is_none_or(|jumper| !reached.contains(&jumper));
    let mut lost: HashSet<&str> = lacking.iter().filter(is_cut_off).map(|land| land.pin).collect();
    for land in whole() {
        lost.remove(land.pin);
    }
    if lost.len() >= MANY_PINS && 2 * lost.len() > all.len() { Some((lost.len(), all.len())) } else { None }
}

/// Edge fingers, or a connector that is pushed over the edge and soldered by hand.
fn grips_the_edge(part: &Part<'_>, outline: &Outline) -> bool {
    let is_two_sided = Side::BOTH.iter().all(|&side| part.surface_lands().any(|land| land.side == side));
    let is_at_edge = |land: &Land<'_>| outline.gap(&land.figure, FINGER_SETBACK).is_some();
    let may_be_fingers = part.component.part.mpn.is_empty() && (is_two_sided || part.lands.iter().all(is_at_edge));
    part.nature.is_connector && (may_be_fingers || (is_two_sided && part.fine_pitch().is_none()))
}

fn places<'l>(part: &Part<'_>, lands: impl IntoIterator<Item = &'l Land<'l>>) -> Vec<Place> {
    lands.into_iter().map(|land| Place::named(land.middle, part.pad_name(land))).collect()
}
