//! Pads and holes that lie wholly outside the outline, and so are routed away.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use rayon::prelude::*;

use super::Parked;
use crate::board::builder::ties::class_of;
use crate::cam::artwork::{Artwork, Node};
use crate::cam::material::Material;
use crate::cam::netlist::{Netlist, Terminal};
use crate::cam::{ROUNDING, Usage};
use crate::diagnostics::{Diagnostic, Severity};
use crate::geometry::{Body, Bounds, Index, MM, Nm, Point};

/// The references of screws and heat sinks, for files that tell no more of a part.
const HARDWARE_CLASSES: [&str; 4] = ["HS", "HW", "SCR", "SCREW"];
/// A test coupon's lone pads and holes lie this near to its tracks.
const COUPON_MARGIN: Nm = 5 * MM;
/// So many holes, each of another size, are a sample of the drills.
const LEAST_SAMPLES: usize = 3;

/// A pad on one layer, or a hole.
struct Item<'a> {
    node: Node,
    at: Point,
    /// Of a hole.
    diameter: Option<Nm>,
    terminal: Option<&'a Terminal>,
}

/// What the copper that an item belongs to is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// It reaches the board, or its net does.
    Circuit,
    /// Further pads of pins that have one on the board, as beyond a castellation.
    Spare,
    Coupon,
    None,
}

/// `parked` is known only from a design.
pub fn findings(artwork: &Artwork, material: &Material, netlist: &Netlist, parked: Option<&Parked>) -> Vec<Diagnostic> {
    let mut items = outside(artwork, material, netlist);
    if let Some(parked) = parked.map(Parked::index) {
        items.retain(|item| parked.find(Bounds::at(item.at)).next().is_none());
    }
    if items.is_empty() {
        return Vec::new();
    }
    let purposes = purposes(artwork, material, netlist, &items);
    let coupons = purposes.iter().filter(|(_, purpose)| **purpose == Purpose::Coupon).map(|(&conductor, _)| {
        let objects = artwork.members[conductor].iter().filter_map(|&node| artwork.object(node));
        objects.map(|object| object.figure.bounds()).collect::<Bounds>().grown(COUPON_MARGIN)
    });
    let coupons = Index::of(coupons);
    let sizes: Vec<Nm> = items.iter().filter_map(|item| item.diameter).collect();
    let are_samples =
        parked.is_none() && sizes.len() >= LEAST_SAMPLES && BTreeSet::from_iter(&sizes).len() == sizes.len();

    // A pad's layers and its hole are one place.
    let mut places: BTreeMap<Point, (Severity, &Item<'_>)> = BTreeMap::new();
    for item in &items {
        let is_drilled = || !artwork.holes.around(&Body::point(item.at), 0.0, |_| true).is_empty();
        let is_in_cut_out = material.is_in_cut_out(item.at);
        let severity = match purposes[&artwork.conductor(item.node)] {
            // Some tools both drill and rout an opening.
            _ if item.diameter.is_some() && is_in_cut_out => Severity::Warning,
            Purpose::Circuit => Severity::Error,
            Purpose::Spare => Severity::Warning,
            _ if coupons.find(Bounds::at(item.at)).next().is_some() => Severity::Warning,
            _ if item.terminal.is_some_and(|own| !own.via) => Severity::Error,
            _ if item.diameter.is_some() && are_samples => Severity::Warning,
            _ if item.diameter.is_some() => Severity::Error,
            // The dots of a title block, or a pad for which its hole speaks.
            _ if artwork.label(item.node).usage == Usage::Unstated || is_drilled() => continue,
            _ => Severity::Warning,
        };
        let key = Point::new((item.at.x + 4 * ROUNDING) / (8 * ROUNDING), (item.at.y + 4 * ROUNDING) / (8 * ROUNDING));
        let place = places.entry(key).or_insert((severity, item));
        *place = (place.0.min(severity), if place.1.terminal.is_some() { place.1 } else { item });
    }

    let mut causes: BTreeMap<(Severity, &str, Option<&str>), Vec<&Item<'_>>> = BTreeMap::new();
    for (severity, item) in places.into_values() {
        let part = item.terminal.map_or("", |own| &own.part);
        let net = item.terminal.filter(|own| own.via).map(|own| netlist.nets[own.net].name.as_str());
        if !HARDWARE_CLASSES.iter().any(|class| class.eq_ignore_ascii_case(class_of(part))) {
            causes.entry((severity, part, net)).or_default().push(item);
        }
    }
    causes.into_iter().map(|((severity, part, net), items)| finding(severity, part, net, &items)).collect()
}

fn outside<'a>(artwork: &Artwork, material: &Material, netlist: &'a Netlist) -> Vec<Item<'a>> {
    let astray = netlist.terminals.iter().filter(|terminal| !material.holds(terminal.at));
    let terminals: HashMap<Node, &Terminal> = astray.filter_map(|own| Some((artwork.locate(own)?, own))).collect();
    let item = |node: Node| {
        let (at, diameter) = match (artwork.object(node), artwork.drill(node)) {
            (Some(object), _) if object.is_pad() && material.misses(&object.figure) => (object.middle(), None),
            (_, Some(drill)) if drill.label.usage != Usage::Breakout && material.misses(&drill.hole.figure()) => {
                (drill.hole.center(), Some(drill.hole.diameter))
            }
            _ => return None,
        };
        Some(Item { node, at, diameter, terminal: terminals.get(&node).copied() })
    };
    (0..artwork.node_count()).into_par_iter().filter_map(item).collect()
}

/// By conductor. A coupon is wired within itself, and smaller than the board.
fn purposes(artwork: &Artwork, material: &Material, netlist: &Netlist, items: &[Item<'_>]) -> BTreeMap<usize, Purpose> {
    let on_board = netlist.terminals.iter().filter(|own| material.holds(own.at));
    let board_nets: BTreeSet<usize> = on_board.clone().map(|own| own.net).collect();
    // A pad without a pin's name goes with any pin of its part and net.
    let pins = on_board.filter(|own| !own.part.is_empty());
    let served: BTreeSet<_> = pins.flat_map(|own| [&*own.pin, ""].map(|pin| (own.footprint(), own.net, pin))).collect();
    let pads = artwork.copper().iter().flat_map(|plot| &plot.objects).filter(|object| object.is_pad());
    let are_few = 2 * items.len() <= pads.count() + artwork.drills.len();
    let mut by_conductor: BTreeMap<usize, Vec<&Item<'_>>> = BTreeMap::new();
    items.iter().for_each(|item| by_conductor.entry(artwork.conductor(item.node)).or_default().push(item));
    let purpose = |(conductor, items): (usize, Vec<&Item<'_>>)| {
        let objects = || artwork.members[conductor].iter().filter_map(|&node| artwork.object(node));
        let terminals = || items.iter().filter_map(|item| item.terminal);
        let is_served = |own: &Terminal| served.contains(&(own.footprint(), own.net, &*own.pin));
        let purpose = if terminals().next().is_some() && terminals().all(is_served) {
            Purpose::Spare
        } else if terminals().any(|own| board_nets.contains(&own.net))
            || objects().any(|object| !material.misses(&object.figure))
        {
            Purpose::Circuit
        } else if are_few && objects().any(|object| !object.is_pad()) {
            Purpose::Coupon
        } else {
            Purpose::None
        };
        (conductor, purpose)
    };
    by_conductor.into_iter().map(purpose).collect()
}

fn finding(severity: Severity, part: &str, net: Option<&str>, items: &[&Item<'_>]) -> Diagnostic {
    let (first, count) = (items[0], items.len());
    let are_holes = items.iter().all(|item| item.diameter.is_some());
    let what = match (count, first.terminal, net) {
        (1, _, Some(net)) => format!("a via of {net} lies"),
        (_, _, Some(net)) => format!("{count} vias of {net} lie"),
        (1, Some(terminal), _) => format!("{} lies", terminal.title()),
        (1, None, _) => format!("a {} lies", if are_holes { "hole" } else { "pad" }),
        _ if !part.is_empty() => format!("{count} pads of {part} lie"),
        _ => format!("{count} {} lie", if are_holes { "holes" } else { "pads or holes" }),
    };
    let finding = Diagnostic::new(severity, "outside-profile", format_args!("{what} wholly outside the outline"));
    let finding = finding.of_parts([part].into_iter().filter(|part| !part.is_empty())).of_nets(net);
    finding.in_places(items.iter().map(|item| item.at)).located(first.at)
}
