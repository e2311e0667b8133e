//! Pads that a part joins. Eagle has no net ties, and no two pads of one name, so libraries have their own ways.

use foldhash::{HashMap, HashSet};

use crate::board::builder::ties::is_tie;
use crate::board::{Board, ComponentId, NetId, NetTie, PadId, Side};
use crate::geometry::{Figure, Sheet};

/// The numbers that the reader has given to `route="any"` lie below this one.
const FIRST_JUMPER: u32 = 1 << 30;

/// Pads of one net are joined inside the part if they are all that it has, as in a jack, or have one name but for
/// a counter: `GND` and `GND2`, or `GND@1` and `GND@2`.
pub fn mark_jumpers(board: &mut Board, pads: &[PadId]) {
    let pins = || pads.iter().map(|&id| (id, &board.pads[id])).filter(|(_, pad)| !pad.pin.is_empty());
    let names: HashSet<&str> = pins().map(|(_, pad)| pad.pin.as_str()).collect();
    let has_one_net = pins().map(|(_, pad)| pad.net).collect::<HashSet<_>>().len() == 1;
    let mut groups: HashMap<(NetId, &str), Vec<PadId>> = HashMap::default();
    for (id, pad) in pins().filter(|(_, pad)| pad.jumper.is_none()) {
        let stem = if has_one_net { "" } else { stem(&pad.pin, &names) };
        if let Some(net) = pad.net {
            groups.entry((net, stem)).or_default().push(id);
        }
    }
    let groups: Vec<Vec<PadId>> = groups.into_values().filter(|group| group.len() > 1).collect();
    for group in groups {
        for &pad in &group {
            board.pads[pad].jumper = Some(FIRST_JUMPER + group[0].index() as u32);
        }
    }
}

fn stem<'a>(name: &'a str, names: &HashSet<&str>) -> &'a str {
    if let Some((stem, _)) = name.split_once('@') {
        return stem;
    }
    let stem = name.trim_end_matches(|sign: char| sign.is_ascii_digit()).trim_end_matches(['_', '.']);
    if names.contains(stem) { stem } else { name }
}

/// A part that is named as a tie joins the nets of its pads that overlap.
pub fn add_ties(board: &mut Board, id: ComponentId, pads: &[PadId]) {
    let component = &board.components[id];
    if !is_tie(component, &board.packages[component.package]) {
        return;
    }
    for layer in Side::BOTH.map(|side| board.layer(&board.surface(side))).into_iter().flatten() {
        let land = |&pad: &PadId| Some((board.pads[pad].net?, board.land(&board.pads[pad], layer)?));
        let (nets, lands): (Vec<NetId>, Vec<Figure>) = pads.iter().filter_map(land).unzip();
        for (one, other, at) in Sheet::new(&lands).contacts(0.0) {
            let nets = vec![nets[one].min(nets[other]), nets[one].max(nets[other])];
            if nets[0] != nets[1] && board.net_ties.last().is_none_or(|last| last.nets != nets) {
                board.net_ties.push(NetTie { nets, at });
            }
        }
    }
}
