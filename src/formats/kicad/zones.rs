//! Zones with their stored fills, rule areas, and what pads and footprints set for pours.

use super::context::{Context, hatch_offsets};
use super::sexpr::Node;
use super::shapes::outline;
use crate::board::{
    Board, ComponentId, Connection, Hatch, HatchLayout, Islands, Keepout, KeepoutKind, LayerId, PadId, PadRules,
    PourStyle, Smoothing, StoredPiece, Zone,
};
use crate::diagnostics::{Result, Warnings};
use crate::geometry::{Angle, Fit, MM, Nm, Path, Region, UM, round};

/// From this version on, no fill is drawn with a pen, and files no longer say so.
const FILLS_WITHOUT_PEN: u32 = 20_250_210;
/// Before this version, a pad's clearance of 0 meant that it has none of its own.
const ZERO_IS_A_CLEARANCE: u32 = 20_240_201;

pub enum Read {
    Zone(Zone),
    RuleArea(Keepout),
    /// An outline of under three corners.
    Nothing,
}

pub fn read(node: Node, context: &Context, warnings: &mut Warnings) -> Result<Read> {
    let name = node.find("name").map(|name| name.text(0).into_owned()).unwrap_or_default();
    let layers = context.layers.of(node)?;
    let paths = node.all("polygon").map(|polygon| outline(polygon.need("pts")?)).collect::<Result<Vec<Path>>>()?;
    let mut paths = paths.into_iter().filter(|path| path.has_arcs() || path.points().len() > 3);
    let Some(outer) = paths.next() else {
        warnings.add("empty-zone", "a zone whose outline has fewer than three corners is left out");
        return Ok(Read::Nothing);
    };
    let outline = outline_regions(outer, paths.collect());
    if let Some(keepout) = node.find("keepout") {
        return Ok(Read::RuleArea(Keepout { name, outline, layers, bans: bans(keepout) }));
    }
    let style = style(node, context)?;
    let id = node.word_of("uuid").or(node.word_of("tstamp")).unwrap_or_default();
    Ok(Read::Zone(Zone {
        name,
        priority: node.number_of("priority")?.unwrap_or(0.0) as u32,
        // KiCad 5's time stamps are the last digits of an identifier.
        seniority: format!("{:0>36}", id.to_ascii_lowercase()),
        teardrop: node.find("attr").is_some_and(|attr| attr.find("teardrop").is_some()),
        hatch_offsets: [hatch_offsets(node, &context.layers)?, context.hatch_offsets.clone()].concat(),
        stored: stored_fill(node, &layers, style.min_width, context)?,
        ..Zone::new(layers, context.nets.of(node)?, outline, style)
    }))
}

pub fn add(zone: Read, owner: Option<ComponentId>, board: &mut Board) {
    match zone {
        Read::Zone(zone) => _ = board.zones.add(Zone { owner, ..zone }),
        Read::RuleArea(area) => board.keepouts.push(area),
        Read::Nothing => {}
    }
}

/// Later polygons are cut-outs of the first, unless they lie clear of it.
fn outline_regions(outer: Path, others: Vec<Path>) -> Vec<Region> {
    let bounds = outer.bounds();
    let (holes, apart): (Vec<Path>, Vec<Path>) = others.into_iter().partition(|path| path.bounds().overlaps(bounds));
    let mut regions = Region::new(outer, holes).cut();
    regions.extend(apart.into_iter().map(Region::solid));
    regions
}

fn bans(keepout: Node) -> Vec<KeepoutKind> {
    let kinds = [
        ("copperpour", KeepoutKind::Pours),
        ("tracks", KeepoutKind::Tracks),
        ("vias", KeepoutKind::Vias),
        ("footprints", KeepoutKind::Components),
    ];
    kinds.into_iter().filter(|(name, _)| keepout.word_of(name) == Some("not_allowed")).map(|(_, kind)| kind).collect()
}

/// What a zone does not state has KiCad's default.
fn style(zone: Node, context: &Context) -> Result<PourStyle> {
    let pads = zone.find("connect_pads").unwrap_or(zone);
    let fill = zone.find("fill").unwrap_or(zone);
    let min_width = zone.find("min_thickness").map_or(Ok(250 * UM), Node::least_width)?;
    let radius = size(fill, "radius", 0)?;
    Ok(PourStyle {
        clearance: size(pads, "clearance", 500 * UM)?,
        pen: None,
        min_width,
        connection: match zone.word_of("connect_pads").unwrap_or_default() {
            "" => Connection::Thermal,
            "yes" => Connection::Solid,
            "no" => Connection::None,
            "thru_hole_only" => Connection::ThroughHoleThermal,
            other => return Err(pads.error(format_args!("\"{other:.40}\" is no way to connect pads to a zone"))),
        },
        thermal_gap: size(fill, "thermal_gap", 500 * UM)?,
        spoke_width: size(fill, "thermal_bridge_width", 500 * UM)?,
        smoothing: match fill.word_of("smoothing") {
            Some("chamfer") => Smoothing::Chamfer(radius),
            Some("fillet") => Smoothing::Fillet(radius),
            _ => Smoothing::None,
        },
        islands: match fill.word_of("island_removal_mode") {
            Some("1") => Islands::Keep,
            Some("2") => Islands::RemoveBelow(fill.number_of("island_area_min")?.unwrap_or(10.0) * (MM * MM) as f64),
            _ => Islands::Remove,
        },
        hatch: match fill.word_of("mode") {
            Some("hatch") => Some(hatch(fill, min_width, context)?),
            None | Some("polygon" | "segment") => None,
            Some(other) => return Err(fill.error(format_args!("a zone has the unknown fill mode \"{other:.40}\""))),
        },
    })
}

fn size(node: Node, name: &str, default: Nm) -> Result<Nm> {
    Ok(node.length_of(name)?.unwrap_or(default).max(0))
}

fn hatch(fill: Node, min_width: Nm, context: &Context) -> Result<Hatch> {
    let (line, gap) = (size(fill, "hatch_thickness", MM)?, size(fill, "hatch_gap", 1_500 * UM)?);
    let corner = round(gap as f64 * fill.number_of("hatch_smoothing_value")?.unwrap_or(0.1).clamp(0.0, 1.0) / 2.0);
    let thinnest = min_width + min_width / 10;
    Ok(Hatch {
        line,
        gap,
        angle: Angle::from_degrees(fill.number_of("hatch_orientation")?.unwrap_or(0.0)),
        smoothing: match fill.number_of("hatch_smoothing_level")?.unwrap_or(0.0) as u8 {
            level if level == 0 || corner <= 20 * UM => Smoothing::None,
            level if level == 1 || corner < 40 * UM => Smoothing::Chamfer(corner),
            _ => Smoothing::Fillet(corner),
        },
        border: if fill.word_of("hatch_border_algorithm") == Some("min_thickness") {
            thinnest
        } else {
            line.max(thinnest)
        },
        min_window: fill.number_of("hatch_min_hole_area")?.unwrap_or(0.3),
        layout: if context.is_kicad_10() { HatchLayout::FromOrigin } else { HatchLayout::FromCorner },
    })
}

fn stored_fill(zone: Node, layers: &[LayerId], min_width: Nm, context: &Context) -> Result<Option<Vec<StoredPiece>>> {
    let stroked = zone.switch("filled_areas_thickness").unwrap_or(context.version < FILLS_WITHOUT_PEN);
    let pen = if stroked { min_width } else { 0 };
    let mut pieces = Vec::new();
    for piece in zone.all("filled_polygon") {
        let named = if piece.find("layer").is_some() { context.layers.of(piece)? } else { layers.to_vec() };
        if let Some(&layer) = named.first().filter(|layer| layers.contains(layer)) {
            pieces.push(StoredPiece { layer, ring: outline(piece.need("pts")?)?.ring(Fit::FINE), pen });
        }
    }
    // A zone whose every piece went as an island is saved as filled, with nothing in it.
    let was_filled = !pieces.is_empty() || zone.word_of("fill") == Some("yes");
    Ok(was_filled.then_some(pieces))
}

#[derive(Default)]
pub struct Overrides(PadRules);

impl Overrides {
    pub fn of_via(ends_only: bool) -> Self {
        Self(PadRules { ends_only, ..PadRules::default() })
    }
}

/// Reads a pad or a footprint.
pub fn overrides(node: Node, context: &Context) -> Result<Overrides> {
    let positive = |name: &str| node.length_of(name).map(|length| length.filter(|&length| length > 0));
    let mut rules = PadRules {
        clearance: node.length_of("clearance")?.filter(|&gap| gap > 0 || context.version > ZERO_IS_A_CLEARANCE),
        connection: match node.word_of("zone_connect") {
            Some("0") => Some(Connection::None),
            Some("1") => Some(Connection::Thermal),
            Some("2") => Some(Connection::Solid),
            Some("3") => Some(Connection::ThroughHoleThermal),
            _ => None,
        },
        thermal_gap: positive("thermal_gap")?,
        spoke_width: positive("thermal_bridge_width")?.or(positive("thermal_width")?),
        spoke_angle: node.number_of("thermal_bridge_angle")?.map(Angle::from_degrees),
        ..PadRules::default()
    };
    match (node.name(), node.word(2)) {
        ("pad", "custom") => custom_pad(node, context, &mut rules)?,
        // However round they are, only a circle has diagonal spokes.
        ("pad", "oval" | "roundrect") if node.find("size").is_some_and(|size| size.word(0) == size.word(1)) => {
            rules.spoke_angle.get_or_insert(Angle::QUARTER);
        }
        _ => {}
    }
    Ok(Overrides(rules))
}

fn custom_pad(pad: Node, context: &Context, rules: &mut PadRules) -> Result<()> {
    /// Up to KiCad 6, spokes on a custom pad were square whatever its anchor.
    const SQUARE_SPOKES: u32 = 20_211_014;
    let (options, anchor) = (pad.find("options").unwrap_or(pad), pad.need("size")?);
    let round_anchor = options.word_of("anchor") != Some("rect");
    let diagonal = round_anchor && context.version > SQUARE_SPOKES;
    rules.spoke_angle.get_or_insert(Angle::from_degrees(if diagonal { 45.0 } else { 90.0 }));
    rules.spoke_limit = Some(anchor.length(0)?.min(anchor.length(1)?));
    rules.hull = options.word_of("clearance") == Some("convexhull");
    for spoke in pad.find("primitives").into_iter().flat_map(|primitives| primitives.all("gr_vector")) {
        rules.spokes.push((spoke.need("start")?.point()?, spoke.need("end")?.point()?));
    }
    Ok(())
}

pub fn add_pad(id: PadId, pad: Overrides, footprint: &Overrides, board: &mut Board) {
    let clearance = pad.0.clearance.or(footprint.0.clearance).filter(|&clearance| clearance > 0);
    let rules = PadRules { clearance, inherited_connection: footprint.0.connection, ..pad.0 };
    if rules != PadRules::default() {
        board.rules.pads.insert(id, rules);
    }
}
