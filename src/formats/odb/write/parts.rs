//! Packages and components. Every pad of a part is a pin of its own, as the format wants it.

use std::fmt::Write;

use foldhash::HashMap;

use super::eda::net_number;
use super::features::{Xy, contours};
use super::spelling::{Keys, Texts, word};
use crate::assembly::Pickup;
use crate::board::{
    Board, Component, ComponentId, Function, Land, Mount, NetId, Package, PadId, PadProperty, PadRole, Side,
};
use crate::formats::common::extras::{Annotated, grouped};
use crate::formats::common::finished::relative_figure;
use crate::formats::odb::orientation;
use crate::formats::odb::record::PackageRecord;
use crate::geometry::{Bounds, Figure, Index, MM, Mm, Nm, Point, Region};

#[derive(Default)]
pub struct Parts {
    /// Of the top, and of the bottom.
    pub placed: [Vec<Placed>; 2],
    /// Their records in `eda/data`.
    pub packages: String,
    pub records: Vec<PackageRecord>,
}

pub struct Placed {
    id: ComponentId,
    package: usize,
    pub toeprints: Vec<Toeprint>,
    is_press_fit: bool,
}

pub struct Toeprint {
    pub pad: Option<PadId>,
    pub net: Option<NetId>,
    /// Its place in its net.
    pub subnet: usize,
    at: Point,
    name: String,
}

/// In the package's frame.
struct Pin {
    name: String,
    land: Figure,
    /// `T` through or `S` surface, and then how it is mounted.
    kinds: (char, char),
}

impl Parts {
    pub fn of(board: &Board) -> Self {
        let (mut parts, mut pads) = (Self::default(), vec![Vec::new(); board.components.len()]);
        for (id, pad) in board.pads.iter().filter(|(_, pad)| pad.role != PadRole::Via) {
            pad.component.inspect(|owner| pads[owner.index()].push(id));
        }
        let (mut known, mut package_names) = (HashMap::default(), Keys::default());
        for ((id, component), pads) in board.components.iter().zip(pads) {
            let (mut names, package) = (Keys::default(), &board.packages[component.package]);
            let (mut pins, mut toeprints) = (Vec::new(), Vec::new());
            for (pad, mut pin) in pins_of(board, component, &pads) {
                pin.name = names.unique(&pin.name, "un");
                let (at, net) = (component.at.apply(pin.land.inner_point()), pad.and_then(|pad| board.pads[pad].net));
                toeprints.push(Toeprint { pad, net, subnet: 0, at, name: pin.name.clone() });
                pins.push(pin);
            }
            let lands: Vec<_> = pins.iter().map(|pin| (pin.name.clone(), pin.kinds, pin.land.bounds())).collect();
            let alike = (&package.name, &package.library, &package.body, package.pickup, package.drawn_bounds(), lands);
            let number = *known.entry(alike).or_insert_with(|| {
                write_package(&mut parts.packages, &package_names.unique(&package.name, "unnamed"), package, &pins);
                parts.records.push(PackageRecord::of(package, pickup(package, &pins), names.originals));
                parts.records.len() - 1
            });
            let is_press_fit = pads.iter().any(|&pad| board.pads[pad].property == Some(PadProperty::PressFit));
            parts.placed[component.side as usize].push(Placed { id, package: number, toeprints, is_press_fit });
        }
        parts
    }

    /// The text of one side's `components`. `references` has a name for each of the board's components.
    pub fn components(&self, side: Side, board: &Board, references: &[String], texts: &mut Texts) -> String {
        let mut text = "UNITS=MM\n@0 .comp_mount_type\n@1 .comp_height\n@2 .no_pop\n@3 .comp_ignore\n".to_owned();
        for Placed { id, package, toeprints, is_press_fit } in &self.placed[side as usize] {
            let (component, part) = (&board.components[*id], &board.components[*id].part);
            let (own, turn) = (&board.packages[component.package], orientation::clockwise(&component.at));
            let name =
                [&part.number, &part.mpn, &part.value].map(|name| word(name)).into_iter().find(|name| !name.is_empty());
            let (name, attributes) = (name.unwrap_or("???".to_owned()), attributes(component, own, *is_press_fit));
            let _ = writeln!(
                text,
                "CMP {package} {} {turn} N {} {name} ;{attributes}",
                Xy(component.at.offset),
                references[id.index()]
            );
            let usual = [
                ("VALUE", &part.value),
                ("DESCRIPTION", &part.description),
                ("MANUFACTURER", &part.manufacturer),
                ("MPN", &part.mpn),
            ];
            let mut extras = component.extras();
            extras.retain(|(name, _)| name != "height");
            extras.extend((name != part.number).then(|| ("number".to_owned(), part.number.clone())));
            let extras = grouped(extras);
            let usual = usual
                .into_iter()
                .filter(|(name, value)| !value.is_empty() && (*name != "MPN" || !part.has_bare_number()));
            let others = part.fields.iter().chain(extras.iter().map(|(name, value)| (name, value)));
            for (name, value) in usual.chain(others.map(|(name, value)| (name.as_str(), value))) {
                let _ = writeln!(text, "PRP {} '{}'", texts.word(name), texts.text(value));
            }
            for (pin, Toeprint { net, subnet, at, name, .. }) in toeprints.iter().enumerate() {
                let _ = writeln!(text, "TOP {pin} {} {turn} N {} {subnet} {name}", Xy(*at), net_number(*net));
            }
        }
        text
    }
}

fn attributes(component: &Component, package: &Package, is_press_fit: bool) -> String {
    let mount = match component.mount {
        Mount::Other => 0,
        Mount::Surface => 1,
        Mount::ThroughHole if is_press_fit => 3,
        Mount::ThroughHole => 2,
    };
    let height = component.height.or(package.height).map(|height| format!(",1={}", Mm(height))).unwrap_or_default();
    format!(
        "0={mount}{height}{}{}",
        if component.fitted { "" } else { ",2" },
        if component.is_listed() { "" } else { ",3" }
    )
}

/// From its pads that have copper or a hole or, if the design shows none, from its package.
fn pins_of(board: &Board, component: &Component, pads: &[PadId]) -> Vec<(Option<PadId>, Pin)> {
    let face = board.surface(component.side);
    let of_pad = |&id: &PadId| {
        let (pad, hole) = (&board.pads[id], board.pads[id].hole.map(|hole| &board.holes[hole]));
        let function = |land: &&Land| -> &Function { &board.layers[land.layer].function };
        let lands =
            board.padstacks[pad.stack].lands.iter().filter(|land| function(land).is_copper() && !land.shape.is_empty());
        let land = lands.min_by_key(|land| *function(land) != face).map(|land| land.placed(&pad.at));
        let kinds = match hole {
            None => ('S', 'S'),
            Some(hole) if !hole.kind.is_plated() => ('T', 'H'),
            Some(hole) => ('T', if hole.treatment.press_fit { 'P' } else { 'T' }),
        };
        let land = relative_figure(&land.or(hole.map(|hole| hole.figure()))?, &component.at);
        Some((Some(id), Pin { name: pad.pin.clone(), land, kinds }))
    };
    if !pads.is_empty() {
        return pads.iter().filter_map(of_pad).collect();
    }
    let listed = board.packages[component.package].pins.iter();
    let kinds = |is_through: bool| if is_through { ('T', 'T') } else { ('S', 'S') };
    listed
        .map(|pin| (None, Pin { name: pin.name.clone(), land: pin.land.clone(), kinds: kinds(pin.through_hole) }))
        .collect()
}

/// The middle of a part follows from its pins too, so it is stated where those that are written are not the package's.
fn pickup(package: &Package, pins: &[Pin]) -> Option<Point> {
    let lands: Bounds = pins.iter().map(|pin| pin.land.bounds()).collect();
    let is_same = lands == package.land_bounds() && pins.iter().all(|pin| matches!(pin.land, Figure::Flash { .. }));
    package.pickup.or_else(|| (!is_same).then(|| Pickup::Center.of(package)))
}

fn write_package(text: &mut String, name: &str, package: &Package, pins: &[Pin]) {
    let lands = pins.iter().map(|pin| pin.land.bounds());
    let whole: Bounds = package.body.iter().map(Region::bounds).chain(lands).collect();
    let whole = if whole.is_empty() { Bounds::at(Point::ORIGIN) } else { whole };
    let places: Vec<Point> = pins.iter().map(|pin| pin.land.inner_point()).collect();
    let _ = writeln!(text, "PKG {name} {} {} {}", Mm(pitch(&places)), Xy(whole.min), Xy(whole.max));
    outline(text, &package.body, whole);
    for (Pin { name, land, kinds: (kind, mount) }, at) in pins.iter().zip(places) {
        let _ = writeln!(text, "PIN {name} {kind} {} 0 {} {mount}", Xy(at), if *mount == 'H' { 'M' } else { 'E' });
        outline(text, &land.regions(), Bounds::at(at));
    }
}

/// `instead` stands in for one that is not known.
fn outline(text: &mut String, regions: &[Region], instead: Bounds) {
    if regions.is_empty() {
        let _ = writeln!(text, "RC {} {}", Xy(instead.min), Xy(instead.max - instead.min));
        return;
    }
    text.push_str("CT\n");
    regions.iter().for_each(|region| contours(text, region));
    text.push_str("CE\n");
}

/// The least distance between two pins.
fn pitch(places: &[Point]) -> Nm {
    let (index, mut least) = (Index::of(places.iter().copied().map(Bounds::at)), None);
    for &place in places {
        let near = index.find(Bounds::at(place).grown(least.unwrap_or(1_000 * MM)));
        least =
            near.map(|other| places[other].distance(place) as Nm).filter(|&distance| distance > 0).chain(least).min();
    }
    least.unwrap_or(0)
}
