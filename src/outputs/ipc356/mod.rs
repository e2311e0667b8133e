//! The IPC-D-356A netlist, for the bare-board tester.

mod names;
mod record;

use std::fmt::Write;

use self::names::{Aliases, printable, short_references};
use self::record::{Drilled, Record};
use crate::board::{Board, BoardId, Hole, HoleKind, NetPoint, PadId, PadRole, Side, Span};
use crate::flat::Exposure;
use crate::geometry::{Bounds, Figure, Index, UM};
use crate::panel::{Export, Finished, Instance};

/// `None` if the design has no net to test.
pub fn write(export: Export<'_>) -> Option<String> {
    let (panel, title) = (export.panel, export.title);
    let through = Span::through(panel.copper_count());
    let boards: foldhash::HashMap<BoardId, Vec<Record>> =
        panel.designs().map(|(id, finished)| (id, records(finished, through))).collect();
    let placed =
        |copy: Instance<'_>| boards[&copy.id].iter().map(|record| record.on(copy, through)).collect::<Vec<_>>();
    let mut records: Vec<Record> = panel.instances().flat_map(placed).collect();
    records.iter().find(|record| record.net.is_some())?;
    records.sort_by(|a, b| a.order().cmp(&b.order()));

    let aliases = Aliases::new(records.iter().filter_map(|record| record.net.as_deref()));
    let references = short_references(records.iter().filter_map(|record| record.reference.as_deref()));
    let (name, revision) = (printable(&title.name, 63), printable(title.revision.as_deref().unwrap_or("-"), 63));
    let mut out = format!("P  JOB   {name}\nP  CODE  00\nP  UNITS CUST 0\nP  TITLE {name}\nP  NUM   1\n");
    let _ = write!(out, "P  REV   {revision}\nP  VER   IPC-D-356A\nP  IMAGE PRIMARY\n{}", aliases.definitions);
    if panel.designs().any(|(_, finished)| finished.board.nets_are_traced) {
        out += "C  These nets were traced from the copper. They are not the designer's.\n";
    }
    records.iter().for_each(|record| record.write(&mut out, &aliases, &references, through));
    Some(out + "999\n")
}

/// The test points of one board, in its own coordinates.
fn records(Finished { board, flat }: &Finished, through: Span) -> Vec<Record> {
    let faces = Side::BOTH.map(|side| Exposure::new(board, flat, side));
    let back_drills: Vec<&Hole> = board.holes.values().filter(|hole| hole.kind == HoleKind::BackDrill).collect();
    let index = Index::of(back_drills.iter().map(|hole| Bounds::at(hole.center()).grown(10 * UM)));
    let drilled = |hole: &Hole| {
        let over = || index.find(Bounds::at(hole.center())).map(|other| back_drills[other]);
        let is_open = |layer: u16| hole.reaches(layer) && !over().any(|other| other.reaches(layer));
        Drilled::new(hole, through, [through.from, through.to].map(is_open))
    };
    let mut has_pad = vec![false; board.holes.len()];
    let mut records = Vec::new();
    for (id, pad) in board.pads.iter().filter(|(_, pad)| pad.role != PadRole::Thieving) {
        pad.hole.inspect(|hole| has_pad[hole.index()] = true);
        records.extend(of_pad(board, id, pad.hole.map(|hole| drilled(&board.holes[hole])), &faces, through));
    }
    if records.iter().all(|record| record.net.is_none()) && !board.net_points.is_empty() {
        return board.net_points.iter().map(|point| of_net_point(board, point)).collect();
    }
    for (_, hole) in board.holes.iter().filter(|(id, hole)| !has_pad[id.index()] && hole.kind != HoleKind::BackDrill) {
        let net = board.net_name(hole.net).filter(|_| hole.kind.is_plated()).map(str::to_owned);
        records.push(Record { net, is_via: hole.kind == HoleKind::Via, ..Record::of_hole(drilled(hole)) });
    }
    records
}

/// One record for a plated hole; otherwise one for each face that the pad has copper on.
fn of_pad(board: &Board, id: PadId, hole: Option<Drilled>, faces: &[Exposure<'_>; 2], through: Span) -> Vec<Record> {
    let pad = &board.pads[id];
    let covered = |at| faces.each_ref().map(|face| face.has_mask && face.open_radius(at) <= 0.0);
    let named = |record: Record| Record {
        reference: pad.component.map(|component| board.components[component].reference.clone()),
        pin: pad.pin.clone(),
        is_via: pad.role == PadRole::Via,
        ..record
    };
    let net = || board.net_name(pad.net).map(str::to_owned);
    let lands = faces.each_ref().map(|face| face.land(id));
    let surface = |side: usize, land: &Figure| {
        // The middle of a washer is its hole.
        let at = match hole {
            Some(hole) => hole.beside(land)?,
            None => land.inner_point(),
        };
        let mut covered = covered(at);
        covered[1 - side] = true;
        let access = Some([through.from, through.to][side]);
        Some(named(Record { net: net(), covered, ..Record::of_land(at, access, land) }))
    };
    match hole {
        Some(hole) if hole.plated => {
            let land = lands.into_iter().flatten().next();
            vec![named(Record { net: net(), covered: covered(hole.at), ..Record::of_hole(hole).sized(land) })]
        }
        _ => {
            let on_faces = (0..2).filter(|_| hole.is_none() || pad.net.is_some());
            let surfaces = on_faces.filter_map(|side| surface(side, lands[side]?));
            surfaces.chain(hole.map(|hole| named(Record::of_hole(hole)))).collect()
        }
    }
}

fn of_net_point(board: &Board, point: &NetPoint) -> Record {
    Record {
        net: Some(board.nets[point.net].name.clone()),
        is_via: point.via,
        covered: point.covered,
        ..Record::of_land(point.at, point.layer.or(Some(1)), &point.figure)
    }
}
