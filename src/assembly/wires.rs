//! The wire list of a wire-wrapped board.

use std::collections::BTreeMap;

use super::Kit;
use super::order::short_route;
use crate::board::NetId;
use crate::geometry::{Nm, Point, round};

#[derive(Clone, Copy)]
pub struct Post<'a> {
    pub reference: &'a str,
    pub pin: &'a str,
    pub at: Point,
}

pub struct Wire<'a> {
    pub net: NetId,
    pub from: Post<'a>,
    pub to: Post<'a>,
    /// The straight distance, without slack or wraps.
    pub length: Nm,
    /// 1 lies next to the board at both ends and 2 above it, so no wire has to come off to reach another.
    pub level: usize,
}

/// Each net as one chain through its pins, which puts at most two wraps on a post.
pub fn wires<'a>(kit: &'a Kit<'_>) -> Vec<Wire<'a>> {
    let mut nets: BTreeMap<NetId, Vec<Post<'a>>> = BTreeMap::new();
    for part in kit.footprints.iter().filter(|part| part.component.fitted) {
        for lead in kit.leads(part).chunk_by(|a, b| a.pin == b.pin).map(|same| &same[0]) {
            let Some(net) = lead.net else { continue };
            nets.entry(net).or_default().push(Post {
                reference: &part.component.reference,
                pin: lead.pin,
                at: lead.at,
            });
        }
    }
    let mut wires = Vec::new();
    for (net, posts) in nets {
        let route = short_route(&posts.iter().map(|post| post.at).collect::<Vec<_>>());
        wires.extend(route.windows(2).enumerate().map(|(index, pair)| {
            let (from, to) = (posts[pair[0]], posts[pair[1]]);
            Wire { net, from, to, length: round(from.at.distance(to.at)), level: 1 + index % 2 }
        }));
    }
    wires.sort_by_key(|wire| (wire.level, &kit.board.nets[wire.net].name));
    wires
}
