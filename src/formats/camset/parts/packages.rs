//! Makes a package of a part's lands, and shares it between like parts.

use foldhash::HashMap;

use super::claims::{Claims, Part};
use super::lands::SAME_PLACE;
use super::legend::Legend;
use crate::board::{Board, Package, PackageId, Pin};
use crate::cam::placement::Angles;
use crate::geometry::{Bounds, Figure, Point, Region, Shape, Transform};
use crate::text::natural_key;

/// So many packages of one name and count are compared with a new one.
const COMPARED: usize = 16;

/// A package, and the land that each of its pins was made of.
type Made = (PackageId, Vec<usize>);

pub struct Library {
    /// By name and count of pins.
    known: HashMap<(String, usize), Vec<Made>>,
    legend: Legend,
    angles: Angles,
}

impl Library {
    pub fn new(board: &Board, angles: Angles) -> Self {
        Self { known: HashMap::default(), legend: Legend::of(board), angles }
    }

    /// `names` are those of the part's lands.
    pub fn package(
        &mut self,
        board: &mut Board,
        part: &Part,
        number: usize,
        names: &[String],
        claims: &Claims<'_>,
    ) -> PackageId {
        let (lands, to_package) = (claims.lands, part.at.inverse());
        let mut pins: Vec<(&String, usize)> = names.iter().zip(claims.owned[number].iter().copied()).collect();
        let coarse = |point: Point| [point.x, point.y].map(|own| (own + SAME_PLACE).div_euclid(2 * SAME_PLACE));
        pins.sort_by_cached_key(|&(name, land)| (natural_key(name), coarse(to_package.apply(lands[land].at))));
        let is_same = |(id, models): &&Made| {
            board.packages[*id].pins.iter().zip(models).zip(&pins).all(|((pin, &model), &(name, land))| {
                let apart = part.at.apply(pin.land.bounds().center()).distance(lands[land].figure.bounds().center());
                pin.name == *name && lands[model].is_like(&lands[land]) && apart <= (2 * SAME_PLACE) as f64
            })
        };
        let known = self.known.entry((part.row.package.clone(), pins.len())).or_default();
        if let Some((id, _)) = known.iter().rev().take(COMPARED).find(is_same) {
            return *id;
        }
        let pin = |&(name, land): &(&String, usize)| Pin {
            name: name.clone(),
            land: upright(&lands[land].figure, &to_package),
            through_hole: lands[land].is_through(),
        };
        let mut package = Package {
            name: name(part, pins.len(), board.packages.len()),
            pins: pins.iter().map(pin).collect(),
            pickup: part.row.center.map(|center| to_package.apply(center)),
            is_unnamed: part.row.package.is_empty(),
            has_kicad_angle: self.angles == Angles::Kicad,
            has_lcsc_angle: self.angles == Angles::Lcsc,
            ..Package::default()
        };
        package.body.extend(body(part, &package, &self.legend));
        let id = board.packages.add(package);
        known.push((id, pins.into_iter().map(|(_, land)| land).collect()));
        id
    }
}

/// A plot draws a slanted pad as a polygon, whose box would be too large if it stayed a flash.
fn upright(land: &Figure, to_package: &Transform) -> Figure {
    let land = land.transformed(to_package);
    let is_slanted = matches!(&land, Figure::Flash { shape, at } if matches!(**shape, Shape::Custom(_)) && at.angle().quarter_turns().is_none());
    match if is_slanted { land.regions() } else { Vec::new() }.as_slice() {
        [only] => Figure::Fill(only.clone()),
        _ => land,
    }
}

/// Where no list names it, its number tells it from others.
fn name(part: &Part, pads: usize, number: usize) -> String {
    match part.row.package.as_str() {
        "" => format!("pads{pads}-{}", number + 1),
        name => name.to_owned(),
    }
}

/// From the list's outline, the name or the legend. Without any, the lands stand for it.
fn body(part: &Part, package: &Package, legend: &Legend) -> Option<Region> {
    if let Some(outline) = &part.row.outline {
        return Some(Region::solid(outline.transformed(&part.at.inverse())));
    }
    let lands = package.land_bounds();
    if lands.is_empty() {
        return None;
    }
    let outline = by_name(part, package, lands).or_else(|| legend.outline(part, lands))?;
    if package.could_be_body(outline) { Some(Region::polygon(outline.union(lands).corners().to_vec())) } else { None }
}

/// A name does not say which way the body lies: it is taken to lie so that it stands out least from the lands.
fn by_name(part: &Part, package: &Package, lands: Bounds) -> Option<Bounds> {
    let size = part.footprint.body?;
    let middle = if package.pins.iter().any(|pin| pin.through_hole) {
        lands.center()
    } else {
        package.pickup.unwrap_or_default()
    };
    let around = |size: Point| Bounds { min: middle - size.scaled(0.5), max: middle + size.scaled(0.5) };
    let girth = |body: &Bounds| body.union(lands).width() + body.union(lands).height();
    [size, Point::new(size.y, size.x)].map(around).into_iter().min_by_key(girth)
}
