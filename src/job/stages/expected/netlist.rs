//! The design's logical netlist, and where its parts have their pads.

use crate::board::builder::ties::is_tie;
use crate::board::{Board, Component, Function, Hole, HoleKind, Mount, Pad, PadRole, Span};
use crate::cam::netlist::{Netlist, Terminal, point_on};
use crate::check::Part;
use crate::flat::Purpose;
use crate::geometry::{Bounds, Figure, Index, Operation, Point, Region, combine};
use crate::panel::{Instance, Panel};

/// Each pad's net, at its outermost lands. And each placed part, with two of its pads.
pub fn of_panel(panel: &Panel) -> (Netlist, Vec<Part>) {
    let (mut netlist, mut parts) = (Netlist::default(), Vec::new());
    let count = panel.copper_count();
    for copy in panel.instances() {
        let board = copy.board;
        let ties: Vec<bool> =
            board.components.values().map(|part| is_tie(part, &board.packages[part.package])).collect();
        let pegs = Pegs::of(board);
        let mut part_pads: Vec<Vec<Point>> = vec![Vec::new(); board.components.len()];
        for (pad, lands) in
            board.pads.values().zip(outermost_lands(copy)).filter(|(pad, _)| pad.role != PadRole::Thieving)
        {
            let (net, terminal) = (copy.net_name(pad.net), unplaced_terminal(copy, pad, &ties));
            let leaded =
                pad.component.map(|part| &board.components[part]).filter(|own| own.mount == Mount::ThroughHole);
            for &(layer, figure) in &lands {
                let at = if pad.hole.is_none() { pegs.point_beside(figure) } else { point_on(figure) };
                let reach = if terminal.bored { figure.bounds().width() / 2 } else { 0 };
                let under_body = leaded.is_some_and(|part| board.surface(part.side) == Function::Copper(layer));
                let layer = copy.function(&Function::Copper(layer)).copper_number();
                let land = Terminal { at: copy.at.apply(at), layer, reach, under_body, ..terminal.clone() };
                netlist.add(net.as_deref(), land);
                if let Some(part) = pad.component.filter(|_| !terminal.bored && is_outer(layer, count)) {
                    part_pads[part.index()].push(at);
                }
            }
            if let Some(hole) = pad.hole
                && !terminal.bored
                && lands.is_empty()
            {
                let hole = copy.hole(&board.holes[hole], count);
                let layer = hole.span.map(|span| span.from);
                netlist.add(net.as_deref(), Terminal { at: hole.path.start(), layer, drilled: true, ..terminal });
            }
        }
        let placed = board.components.values().zip(&part_pads).filter(|(component, _)| component.in_placement);
        parts.extend(placed.map(|(component, pads)| placed_part(copy, component, pads)));
    }
    netlist.holes = panel.holes().collect();
    (netlist, parts)
}

/// A board's unplated holes.
struct Pegs {
    holes: Vec<Figure>,
    index: Index,
}

impl Pegs {
    fn of(board: &Board) -> Self {
        let holes: Vec<Figure> =
            board.holes.values().filter(|hole| hole.kind == HoleKind::Unplated).map(Hole::figure).collect();
        Self { index: Index::of(holes.iter().map(Figure::bounds)), holes }
    }

    /// A point of a land. Some have a hole for a peg in their middle, and keep most of their copper in one piece.
    fn point_beside(&self, land: &Figure) -> Point {
        let middle = point_on(land);
        let mut near = self.index.find(Bounds::at(middle)).map(|place| &self.holes[place]);
        let Some(hole) = near.find(|hole| hole.depth(middle) >= 0.0) else { return middle };
        let whole: f64 = land.regions().iter().map(Region::area).sum();
        match &combine([land], Operation::Difference, [hole])[..] {
            [rest] if 2.0 * rest.area() > whole => Figure::Fill(rest.clone()).inner_point(),
            _ => middle,
        }
    }
}

/// What all lands of a pad have in common. `ties` tells of each component whether it is a net tie.
fn unplaced_terminal(copy: Instance<'_>, pad: &Pad, ties: &[bool]) -> Terminal {
    let board = copy.board;
    Terminal {
        via: pad.role == PadRole::Via,
        part: pad.component.map(|part| copy.name(&board.components[part].reference).into()).unwrap_or_default(),
        pin: pad.pin.as_str().into(),
        jumper: pad.jumper,
        component: pad.component.map(|part| part.index()),
        in_tie: pad.component.is_some_and(|part| ties[part.index()]),
        unfitted: pad.component.is_some_and(|part| !board.components[part].fitted),
        bored: pad.hole.is_some_and(|hole| !board.holes[hole].kind.is_plated()),
        ..Terminal::default()
    }
}

fn placed_part(copy: Instance<'_>, component: &Component, pads: &[Point]) -> Part {
    let pad = |&at: &Point| {
        let (own, placed) = (component.at.inverse().apply(at), copy.at.apply(at));
        [own.x, own.y, placed.x, placed.y]
    };
    let ends = pads.first().into_iter().chain(pads.iter().skip(1).next_back());
    Part {
        reference: copy.name(&component.reference),
        side: Some(copy.side(component.side)),
        pads: ends.map(pad).collect(),
    }
}

fn is_outer(layer: Option<u16>, copper_count: u16) -> bool {
    let Span { from, to } = Span::through(copper_count);
    layer == Some(from) || layer == Some(to)
}

/// For each pad, its copper on the first and the last layer that has any.
fn outermost_lands(copy: Instance<'_>) -> Vec<Vec<(u16, &Figure)>> {
    let mut lands = vec![Vec::new(); copy.board.pads.len()];
    for number in 1..=copy.board.copper_count() {
        for feature in copy.flat.features(&Function::Copper(number)) {
            if let Purpose::Land(pad) = feature.purpose {
                lands[pad.index()].truncate(1);
                lands[pad.index()].push((number, &feature.figure));
            }
        }
    }
    lands
}

pub fn ties(panel: &Panel, netlist: &Netlist) -> Vec<Vec<usize>> {
    let of_copy = |copy: Instance<'_>| -> Vec<Vec<usize>> {
        let number = |&net| netlist.number(&copy.net_name(Some(net))?);
        copy.board.net_ties.iter().map(|tie| tie.nets.iter().filter_map(number).collect()).collect()
    };
    panel.instances().flat_map(of_copy).collect()
}
