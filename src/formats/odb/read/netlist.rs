//! `netlists/cadnet/netlist`: the places at which each net can be reached. It has no pin names.

use foldhash::HashMap;

use super::pads::LOOK_BACK;
use super::syntax::{self, CUT_SHORT};
use crate::board::{Board, FiducialScope, Land, Net, NetId, NetPoint, PadRole};
use crate::diagnostics::{Diagnostic, Place, Result, Warnings, some_of};
use crate::formats::odb::NO_NET;
use crate::geometry::{Bounds, Figure, Index, Shape, Transform, UM};

/// Adds its points to the board, and the nets that the board lacks.
pub fn parse(text: &str, unit: f64, board: &mut Board) -> Result<()> {
    let mut ids: HashMap<String, NetId> = board.nets.iter().map(|(id, net)| (net.name.clone(), id)).collect();
    let (mut names, last) = (HashMap::default(), board.copper_count().max(2));
    for line in syntax::lines(text).filter(|(_, line)| !syntax::is_heading(line) && !line.starts_with(['H', 'h'])) {
        if line.1.starts_with('$') {
            names.extend([syntax::table_entry(line)?]);
            continue;
        }
        let (record, _) = syntax::split(line);
        // A tooling hole is on net -1.
        if record.is(0, "-1") || record.is(0, NO_NET) {
            continue;
        }
        let number = syntax::count(&record, 0, "the net's number")?;
        let name = *names
            .get(&number)
            .ok_or_else(|| record.error(format_args!("the file has no net ${number}")).help(CUT_SHORT))?;
        let at = record.point(2, unit)?;
        let layer = record.choice(4, "the side", &[("T", Some(1)), ("D", Some(last)), ("B", None), ("I", None)])?;
        if name == NO_NET {
            continue;
        }
        let size = record.point(5, unit).ok();
        let radius = record.length(1, "the radius", unit)?;
        let shape = size.map_or(Shape::circle(2 * radius), |size| Shape::rectangle(size.x, size.y));
        let exposure = if size.is_some() { 8 } else { 6 };
        let has = |word: &str| {
            (exposure + 1..).map_while(|field| record.get(field)).any(|own| own.eq_ignore_ascii_case(word))
        };
        board.net_points.push(NetPoint {
            net: *ids.entry(name.to_owned()).or_insert_with(|| board.nets.add(Net { name: name.to_owned() })),
            figure: Figure::flash(shape, Transform::moving(at)),
            at,
            layer,
            via: has("v"),
            test_point: has("t"),
            fiducial: has("f"),
            covered: ["p", "s"].map(|side| record.is(exposure, side) || record.is(exposure, "c")),
        });
    }
    Ok(())
}

/// `eda/data` rules. The points give nets to the pads that it leaves without, and mark test points.
pub fn apply(board: &mut Board, warnings: &mut Warnings) {
    let (index, mut conflicts) = (Index::of(board.net_points.iter().map(|point| Bounds::at(point.at))), Vec::new());
    for id in board.pads.ids() {
        let (pad, is_copper) = (&board.pads[id], |land: &Land| board.layers[land.layer].function.is_copper());
        let layers = board.padstacks[pad.stack]
            .lands
            .iter()
            .filter_map(|land| board.layers[land.layer].function.copper_number());
        let is_reached = |point: &&NetPoint| match point.layer {
            Some(layer) => layers.clone().any(|own| own == layer),
            None => pad.hole.is_some_and(|hole| board.holes[hole].kind.is_plated()),
        };
        // A ring around another pad has that pad's middle.
        let is_on_it = |point: &&NetPoint| {
            pad.hole.is_some()
                || board.padstacks[pad.stack]
                    .lands
                    .iter()
                    .any(|land| is_copper(land) && land.placed(&pad.at).depth(point.at) >= 0.0)
        };
        let near = index.find(Bounds::at(pad.at.offset).grown(2 * UM)).take(LOOK_BACK);
        let here: Vec<&NetPoint> =
            near.map(|point| &board.net_points[point]).filter(is_reached).filter(is_on_it).collect();
        let Some(net) = pad.net.or(here.first().map(|point| point.net)) else { continue };
        if !here.is_empty() && here.iter().all(|point| point.net != net) {
            conflicts.push((board.pad_name(pad), pad.at.offset));
        }
        let is = |mark: fn(&NetPoint) -> bool| here.iter().any(|point| point.net == net && mark(point));
        let (is_test_point, is_fiducial) = (is(|point| point.test_point), is(|point| point.fiducial));
        let pad = &mut board.pads[id];
        (pad.net, pad.test_point) = (Some(net), pad.test_point || is_test_point);
        if is_fiducial && pad.role == PadRole::Surface {
            pad.role = PadRole::Fiducial(FiducialScope::Global);
        }
    }
    if let Some(&(_, first)) = conflicts.first() {
        let pads = some_of(conflicts.iter().map(|(name, _)| name));
        let message = format!("the job's netlist and its eda/data disagree on the net of {pads}; eda/data counts");
        let places = conflicts.iter().map(|(name, at)| Place::named(*at, name));
        warnings.push(Diagnostic::warning("netlist", message).in_places(places).at(first));
    }
}
