//! Pads that a part joins. Eagle has no net ties, and no two pads of one name, so libraries have their own ways.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use crate::board::builder::ties::is_tie;
use crate::board::{Board, ComponentId, Function, NetId, NetTie, Pad, PadId, Side};
use crate::geometry::{Body, Figure, Point, Sheet};

/// The numbers that the reader has given to `route="any"` lie below this one.
const FIRST_JUMPER: u32 = 1 << 30;
/// The letters of references whose pins are never one piece of metal.
const PASSIVE_CLASSES: [&str; 5] = ["C", "R", "L", "D", "F"];
/// In a package's name: a row of separate pins.
const HEADER_WORDS: [&str; 6] = ["1x", "2x", "pinh", "head", "hdr", "socket"];

/// Leads of one net are joined inside the part if they are all that it has, as in a jack, or if one has another's name
/// with a number, as a module's `GND` and `GND2`. A covered SMD of such a name only widens the other's land.
pub fn mark_jumpers(board: &mut Board, id: ComponentId, pads: &[PadId]) {
    let component = &board.components[id];
    let pins = || pads.iter().map(|&id| (id, &board.pads[id])).filter(|(_, pad)| !pad.pin.is_empty());
    let named: HashMap<&str, PadId> = pins().map(|(id, pad)| (pad.pin.as_str(), id)).collect();
    let package = board.packages[component.package].name.to_lowercase();
    let is_one_piece = pins().all(|(_, pad)| pad.hole.is_some())
        && pins().map(|(_, pad)| pad.net).collect::<HashSet<_>>().len() == 1
        && !PASSIVE_CLASSES.contains(&component.class().as_str())
        && !HEADER_WORDS.iter().any(|word| package.contains(word));
    let mut pairs = Vec::new();
    for (id, pad) in pins().filter(|(_, pad)| pad.net.is_some() && (pad.hole.is_some() || is_covered(board, pad))) {
        let stem = pad.pin.trim_end_matches(|sign: char| sign.is_ascii_digit()).trim_end_matches(['_', '.', '@']);
        let first = if is_one_piece { pins().next().map(|(first, _)| first) } else { named.get(stem).copied() };
        if let Some(first) = first.filter(|&first| first != id && board.pads[first].net == pad.net) {
            pairs.push((first, id));
        }
    }
    for (first, other) in pairs {
        let number = *board.pads[first].jumper.get_or_insert(FIRST_JUMPER + first.index() as u32);
        board.pads[other].jumper.get_or_insert(number);
    }
}

fn is_covered(board: &Board, pad: &Pad) -> bool {
    !board.padstacks[pad.stack].lands.iter().any(|land| matches!(board.layers[land.layer].function, Function::Mask(_)))
}

/// A part that is named as a tie or a jumper joins those of its nets that one pad or drawing touches. The wire that closes
/// a jumper may be of either net, of none, or of a signal of its own.
pub fn add_ties(board: &mut Board) {
    let are_ties: Vec<bool> = board.components.values().map(|own| is_tie(own, &board.packages[own.package])).collect();
    let of_tie = |pad: &Pad| Some((pad.component.filter(|part| are_ties[part.index()])?, pad.net?));
    let pins: BTreeSet<(ComponentId, NetId)> = board.pads.values().filter_map(of_tie).collect();
    let mut ties = BTreeMap::new();
    for layer in Side::BOTH.map(|side| board.layer(&board.surface(side))).into_iter().flatten() {
        let land = |pad: &Pad| Some((of_tie(pad)?, board.land(pad, layer)?));
        let (owners, lands): (Vec<(ComponentId, NetId)>, Vec<Figure>) = board.pads.values().filter_map(land).unzip();
        if lands.is_empty() {
            continue;
        }
        let sheet = Sheet::new(&lands);
        let drawings = board.layers[layer].drawings().map(|drawing| (drawing.net, &drawing.figure));
        for (net, figure) in drawings.chain(lands.iter().map(|land| (None, land))) {
            let mut touched: BTreeMap<ComponentId, (BTreeSet<NetId>, Point)> = BTreeMap::new();
            for (place, gap) in sheet.around(&Body::new(figure), 0.0, |_| true) {
                let (part, own) = owners[place];
                let (nets, _) = touched.entry(part).or_insert((BTreeSet::new(), gap.at));
                nets.insert(own);
                nets.extend(net.filter(|&net| pins.contains(&(part, net))));
            }
            ties.extend(touched.into_values().filter(|(nets, _)| nets.len() > 1));
        }
    }
    board.net_ties.extend(ties.into_iter().map(|(nets, at)| NetTie { nets: Vec::from_iter(nets), at }));
}
