//! Zones that the design does not hold as such: planes declared in the settings, and planes that are only artwork.

use rayon::prelude::*;

use super::fill::Fill;
use super::scene::Scene;
use super::settings::Plane;
use super::{Mode, Settings};
use crate::board::{Board, Function, Islands, LayerId, PourStyle, Side, Smoothing, Zone};
use crate::diagnostics::{Error, Result, Warnings, nearest, some_of};
use crate::flat::{Feature, Flat, FlatLayer, Purpose};
use crate::geometry::{Area, Figure, Fit, Index, Length, Mm, Nm, Path, Point, Polygon, Region, Ring, Solid, UM};
use crate::text::find_name;

/// The gaps of a thermal relief border on their pad, give or take this.
const BESIDE: Nm = 10 * UM;

/// Returns the artwork that has given way to zones.
pub fn add(board: &mut Board, flat: &mut Flat, settings: &Settings, warnings: &mut Warnings) -> Result<Vec<Fill>> {
    let has_rules = !board.rules.classes.is_empty();
    let rules = &mut board.rules;
    if !has_rules {
        (rules.hole_clearance, rules.edge_clearance) = (settings.clearance.0, 500 * UM);
    }
    let style = style(settings)?;
    rules.hole_clearance =
        settings.hole_clearance.map_or(Ok(rules.hole_clearance), |gap| size("hole_clearance", gap))?;
    rules.edge_clearance =
        settings.edge_clearance.map_or(Ok(rules.edge_clearance), |gap| size("edge_clearance", gap))?;
    let mut lifted = Vec::new();
    if settings.mode == Mode::Fresh && !has_rules {
        let copper = flat.layers.par_iter_mut().filter(|layer| layer.function.is_copper());
        let found: Vec<(Zone, Polygon)> = copper.flat_map_iter(|layer| lift(board, layer, settings, style)).collect();
        if !found.is_empty() {
            let (count, clearance) = (found.len(), Mm(style.clearance));
            let message = format!(
                "the design has no rules for its {count} planes: they are poured by the [pour] settings, with a \
                 clearance of {clearance} mm; wider gaps that the designer left around pads and tracks are not kept"
            );
            warnings.add("plane-rules", message);
        }
        for (zone, plane) in found {
            let (layer, area) = (zone.layers[0], Area::from_iter([plane]));
            lifted.push(Fill { zone: board.zones.add(zone), layer, area, fresh: false, reliefs: Vec::new() });
        }
    }
    // A panel's own frame has no nets, and gets no planes.
    if board.repeats.is_empty() || !board.nets.is_empty() {
        for plane in &settings.planes {
            board.zones.add(declared(board, plane, style)?);
        }
    }
    Ok(lifted)
}

fn size(key: &str, Length(length): Length) -> Result<Nm> {
    if length < 0 { Err(Error::new(format_args!("[pour] {key} is negative"))) } else { Ok(length) }
}

fn style(settings: &Settings) -> Result<PourStyle> {
    Ok(PourStyle {
        clearance: size("clearance", settings.clearance)?,
        min_width: size("min_width", settings.min_width)?,
        connection: settings.connection,
        thermal_gap: size("thermal_gap", settings.thermal_gap)?,
        spoke_width: size("spoke_width", settings.spoke_width)?,
        smoothing: Smoothing::None,
        islands: if settings.keep_islands { Islands::Keep } else { Islands::Remove },
        hatch: None,
        pen: None,
    })
}

fn declared(board: &Board, plane: &Plane, style: PourStyle) -> Result<Zone> {
    let fault = |cause: String| Error::new(format_args!("[[pour.planes]] for {}: {cause}", plane.net));
    let Some(net) = find_name(&plane.net, board.nets.iter().map(|(id, net)| (net.name.as_str(), id))) else {
        let error = fault("the design has no such net".to_owned());
        let near = nearest(&plane.net, board.nets.values().map(|net| net.name.as_str()));
        return Err(near.into_iter().fold(error, |error, near| error.help(format_args!("did you mean {near}?"))));
    };
    let layer = |name: &String| {
        copper_layer(board, name).ok_or_else(|| {
            let copper = board.layers.values().filter(|layer| layer.function.is_copper());
            fault(format!("the design has no copper layer {name}"))
                .help(format_args!("its copper layers are {}", some_of(copper.map(|layer| &layer.name))))
        })
    };
    let mut layers = plane.layers.iter().map(layer).collect::<Result<Vec<LayerId>>>()?;
    layers.sort_unstable();
    layers.dedup();
    let outline = match plane.outline.len() {
        _ if layers.is_empty() => return Err(fault("it names no layer".to_owned())),
        0 if board.profile.is_empty() => {
            return Err(fault("the design has no outline, so the plane needs one".to_owned()));
        }
        0 => board.profile.clone(),
        1 | 2 => return Err(fault("its outline needs at least three corners".to_owned())),
        _ => vec![Region::polygon(plane.outline.iter().map(|[x, y]| Point::new(x.0, y.0)).collect::<Ring>())],
    };
    let style = PourStyle {
        clearance: plane.clearance.map_or(Ok(style.clearance), |gap| size("clearance", gap))?,
        connection: plane.connection.unwrap_or(style.connection),
        ..style
    };
    Ok(Zone { priority: plane.priority, ..Zone::new(layers, Some(net), outline, style) })
}

fn copper_layer(board: &Board, name: &str) -> Option<LayerId> {
    let is_side = |function: &Function| {
        Side::BOTH.iter().any(|&side| side.to_string() == name && board.surface(side) == *function)
    };
    let copper = || board.layers.iter().filter(|(_, layer)| layer.function.is_copper());
    let named = copper().find(|(_, layer)| layer.name.eq_ignore_ascii_case(name));
    named
        .or_else(|| copper().find(|(_, layer)| layer.function.to_string() == name || is_side(&layer.function)))
        .map(|(id, _)| id)
}

/// Takes the planes out of a layer's artwork, each with the zone that stands for it.
fn lift(board: &Board, layer: &mut FlatLayer, settings: &Settings, style: PourStyle) -> Vec<(Zone, Polygon)> {
    let least = (settings.plane_size.0 as f64).powi(2);
    let is_plane = |feature: &Feature| {
        feature.purpose == Purpose::Conductor
            && feature.net.is_some()
            && matches!(&feature.figure, Figure::Fill(region) if region.area() >= least)
    };
    let planes: Vec<Feature> = layer.features.extract_if(.., |feature| is_plane(feature)).collect();
    if planes.is_empty() {
        return Vec::new();
    }
    let areas = planes.iter().map(|plane| (plane.net, Area::union_of(plane.figure.rings(0, Fit::FINE))));
    let mut pieces: Vec<_> =
        areas.flat_map(|(net, area)| area.into_polygons().into_iter().map(move |piece| (net, piece))).collect();
    // A plane inside another is the smaller, and is poured first.
    pieces
        .sort_by_key(|(_, piece)| std::cmp::Reverse(piece.bounds().width() as i128 * piece.bounds().height() as i128));
    let scene = Scene::new(board, layer, |_| true);
    let corners: Vec<Solid> = pieces.iter().map(|(_, piece)| Solid::line(vec![piece.rings()[0][0]], 0)).collect();
    let solids: Vec<&Solid> = scene.things.iter().map(|thing| &thing.solid).chain(&corners).collect();
    let index = Index::of(solids.iter().map(|solid| solid.bounds()));
    let zone = |(rank, (net, piece)): (usize, &(_, Polygon))| {
        // A void that holds nothing, and borders on nothing, is the designer's wish.
        let is_meant = |void: &&Ring| {
            let void = Solid::filled(vec![(*void).clone()], 0);
            !index.find(void.bounds().grown(BESIDE)).any(|place| void.is_near(solids[place], BESIDE))
        };
        let voids = piece.rings()[1..].iter().filter(is_meant).cloned().map(Path::polygon).collect();
        let outline = vec![Region::new(Path::polygon(piece.rings()[0].clone()), voids)];
        Zone { priority: rank as u32 + 1, ..Zone::new(vec![layer.id], *net, outline, style) }
    };
    let zones: Vec<Zone> = pieces.iter().enumerate().map(zone).collect();
    zones.into_iter().zip(pieces.into_iter().map(|(_, piece)| piece)).collect()
}
