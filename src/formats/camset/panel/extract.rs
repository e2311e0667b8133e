//! Makes a board of some of a panel's things.

use super::Home;
use crate::board::{Board, Drawing, Id, Item, Layer, NetTie, Pad, Table};

/// Where each thing of a panel goes.
pub struct Share {
    pub pads: Vec<Home>,
    pub holes: Vec<Home>,
    /// By their places. It counts for those that have no pads.
    pub parts: Vec<Home>,
    /// By layer, in the order of its drawings.
    pub drawings: Vec<Vec<Home>>,
}

/// The kept ones of a table, and the new id of each old one.
fn kept<T: Clone>(table: &Table<T>, is_kept: impl Fn(usize) -> bool) -> (Table<T>, Vec<Option<Id<T>>>) {
    let mut kept = Table::default();
    let ids = table.values().enumerate().map(|(number, own)| is_kept(number).then(|| kept.add(own.clone()))).collect();
    (kept, ids)
}

/// Nets and parts go with their pads. Also returns the number that each pad has in the panel.
pub fn extract(panel: &Board, share: &Share, home: Home) -> (Board, Vec<usize>) {
    let (mut pads, pad_ids) = kept(&panel.pads, |pad| share.pads[pad] == home);
    let (mut holes, hole_ids) = kept(&panel.holes, |hole| share.holes[hole] == home);
    let (mut has_net, mut has_part): (_, Vec<bool>) =
        (vec![false; panel.nets.len()], share.parts.iter().map(|own| *own == home).collect());
    for part in panel.pads.values().filter_map(|pad| pad.component) {
        has_part[part.index()] = false;
    }
    for pad in pads.values() {
        pad.net.into_iter().for_each(|net| has_net[net.index()] = true);
        pad.component.into_iter().for_each(|part| has_part[part.index()] = true);
    }
    let (nets, net_ids) = kept(&panel.nets, |net| has_net[net]);
    let (components, part_ids) = kept(&panel.components, |part| has_part[part]);
    let net = |net: Option<Id<_>>| net_ids[net?.index()];
    let part = |part: Option<Id<_>>| part_ids[part?.index()];
    for pad in pads.values_mut() {
        *pad = Pad {
            net: net(pad.net),
            component: part(pad.component),
            hole: pad.hole.and_then(|hole| hole_ids[hole.index()]),
            ..pad.clone()
        };
    }
    holes.values_mut().for_each(|hole| hole.net = net(hole.net));
    let mut layers = Table::default();
    for (layer, homes) in panel.layers.values().zip(&share.drawings) {
        let mut homes = homes.iter();
        let item = |item: &Item| match item {
            Item::Land(pad) => pad_ids[pad.index()].map(Item::Land),
            Item::Drawing(own) if homes.next() == Some(&home) => {
                Some(Item::Drawing(Drawing { net: net(own.net), owner: part(own.owner), ..own.clone() }))
            }
            Item::Drawing(_) => None,
        };
        let items = layer.items.iter().filter_map(item).collect();
        layers.add(Layer { items, is_overruled: true, ..Layer::new(&layer.name, layer.function.clone()) });
    }
    let tie = |tie: &NetTie| {
        Some(NetTie { nets: tie.nets.iter().map(|&own| net(Some(own))).collect::<Option<_>>()?, at: tie.at })
    };
    let net_ties = panel.net_ties.iter().filter_map(tie).collect();
    let board = Board { layers, pads, holes, nets, components, net_ties, ..panel.clone() };
    (board, (0..pad_ids.len()).filter(|&pad| pad_ids[pad].is_some()).collect())
}
