//! The `components` file of one side.

use super::eda::{Eda, stated_height};
use super::syntax::{self, Attributes, CUT_SHORT};
use crate::board::{Component, Mount, PackageId, Side, Stated};
use crate::diagnostics::Result;
use crate::formats::common::extras::set_property;
use crate::formats::odb::orientation;
use crate::geometry::{MAX_COORDINATE, Point, Transform, UM, parse_decimal, round};
use crate::text::records::Record;

/// What tools write where a part has no name.
const FILLERS: [&str; 2] = ["???", "empty_part_name"];
/// A package's pin lies this near to its toeprint.
const ON_PIN: f64 = (20 * UM) as f64;

pub struct Placed {
    /// Its package is given by its place in `eda/data`, and is not mirrored on the bottom if it is stored flipped.
    pub component: Component,
    pub toeprints: Vec<Toeprint>,
    pub is_press_fit: bool,
    /// The job names the variants that it is fitted in.
    pub has_variants: bool,
}

pub struct Toeprint {
    /// By its place in the package.
    pin: usize,
    pub name: String,
    pub at: Point,
    /// By its place in `eda/data`.
    pub net: Option<usize>,
}

/// What is known of the parts for which Valor's lines offer several makers.
#[derive(Default)]
struct Offer {
    maker: String,
    is_chosen: bool,
}

pub fn parse(text: &str, unit: f64, side: Side, eda: &Eda) -> Result<Vec<Placed>> {
    let (mut all, mut attributes, mut offer) = (Vec::<Placed>::new(), Attributes::default(), Offer::default());
    let mut lines = syntax::lines(text);
    while let Some(line) = lines.next() {
        if attributes.take(line)? || syntax::is_heading(line.1) {
            continue;
        }
        let (record, list) = syntax::split(line);
        let word = record.word(0);
        if word == "CMP" {
            let mut placed = Placed::of(&record, unit, side, eda)?;
            attributes.of(list).for_each(|(name, value)| placed.take_attribute(name, value, unit));
            all.push(placed);
            offer = Offer::default();
            continue;
        }
        let placed = all.last_mut().ok_or_else(|| record.error("this comes before any CMP").help(CUT_SHORT))?;
        let (part, rest) = (&mut placed.component.part, line.1.get(word.len()..).unwrap_or_default().trim());
        match word.as_str() {
            "TOP" => placed.toeprints.push(Toeprint::of(&record, unit, &placed.component, eda)?),
            "PRP" => {
                let whole = syntax::whole_property(rest, &mut lines);
                let whole = whole.ok_or_else(|| record.error("the text has no closing '").help(CUT_SHORT))?;
                if let Some([name, text, _]) = syntax::quoted(&whole) {
                    set_property(part, &name.trim().replace("\\/", "/"), text);
                }
                placed.component.height = placed.component.height.or(stated_height(line.1));
            }
            "CPN" if !rest.is_empty() => rest.clone_into(&mut part.number),
            "IPN" => part.set("IPN", rest),
            "DSC" => part.set("description", rest),
            "VND" => rest.clone_into(&mut offer.maker),
            "MPN" if !offer.is_chosen && record.get(3).is_some() && (record.is(2, "Y") || part.mpn.is_empty()) => {
                (part.manufacturer, part.mpn, offer.is_chosen) =
                    (offer.maker.clone(), record.rest(3), record.is(2, "Y"));
            }
            "CPN" | "PKG" | "MPN" | "VPL_VND" | "VPL_MPN" | "QLF" | "CHS" | "PRIORITY" => {}
            word => return Err(record.error(format_args!("\"{word}\" is no record of this file")).help(CUT_SHORT)),
        }
    }
    all.iter_mut().for_each(|placed| placed.put_pins_on_toeprints(eda));
    Ok(all)
}

impl Placed {
    fn of(record: &Record<'_>, unit: f64, side: Side, eda: &Eda) -> Result<Self> {
        let package = syntax::count(record, 1, "the package's number")?;
        if package >= eda.packages.len() {
            return Err(record.error(format_args!("eda/data has no package {package}")).help(CUT_SHORT));
        }
        // The bottom layer mirrors, and the flag undoes it.
        let is_flagged = record.choice(5, "the mirror flag", &[("N", false), ("M", true)])?;
        let at = orientation::placed(record.point(2, unit)?, record.angle(4)?, is_flagged != (side == Side::Bottom));
        let reference = record.text(6, "the reference")?;
        let mut component = Component::new(reference, PackageId::new(package), at, side);
        component.part.number =
            Some(record.rest(7)).filter(|name| !FILLERS.contains(&name.as_str())).unwrap_or_default();
        // Allegro's made-up name for a mechanical symbol.
        if reference.starts_with("no_refdes") {
            component.stated = Stated::listed(false, false);
        }
        Ok(Self { component, toeprints: Vec::new(), is_press_fit: false, has_variants: false })
    }

    fn take_attribute(&mut self, name: &str, value: &str, unit: f64) {
        let component = &mut self.component;
        match (name, value) {
            (".comp_height", _) => {
                let height = parse_decimal(value).map(|height| height * unit);
                component.height = height.filter(|height| (1.0..MAX_COORDINATE as f64).contains(height)).map(round);
            }
            (".comp_mount_type", "0") => component.stated.mount = Some(Mount::Other),
            (".comp_mount_type", "1") => component.stated.mount = Some(Mount::Surface),
            (".comp_mount_type", "2" | "3") => {
                (component.stated.mount, self.is_press_fit) = (Some(Mount::ThroughHole), value == "3");
            }
            (".no_pop", _) => component.fitted = false,
            (".comp_ignore", _) => {
                (component.stated.in_bom, component.stated.in_placement) = (Some(false), Some(false))
            }
            (".comp_variant_list", _) => self.has_variants = true,
            _ => {}
        }
    }

    /// Tools differ in what the mirror flag means, so another reading is taken if only that one fits the toeprints.
    fn put_pins_on_toeprints(&mut self, eda: &Eda) {
        let (stated, (_, pins)) = (self.component.at, &eda.packages[self.component.package.index()]);
        let (place, angle, is_mirrored) = (stated.offset, orientation::clockwise(&stated), stated.is_mirrored());
        let readings = [
            stated,
            orientation::placed(place, angle, !is_mirrored),
            orientation::placed(place, -angle, is_mirrored),
            orientation::placed(place, -angle, !is_mirrored),
        ];
        let fits = |at: &Transform| {
            let is_on_pin = |toeprint: &Toeprint| {
                pins.get(toeprint.pin).is_some_and(|&pin| at.apply(pin).distance(toeprint.at) < ON_PIN)
            };
            self.toeprints.iter().all(is_on_pin)
        };
        if self.component.side == Side::Bottom {
            self.component.at = readings.into_iter().find(fits).unwrap_or(stated);
        }
    }
}

impl Toeprint {
    fn of(record: &Record<'_>, unit: f64, component: &Component, eda: &Eda) -> Result<Self> {
        let net = if record.is(6, "-1") { None } else { Some(syntax::count(record, 6, "the net's number")?) };
        if let Some(net) = net.filter(|&net| net >= eda.nets.len()) {
            return Err(record.error(format_args!("eda/data has no net {net}")).help(CUT_SHORT));
        }
        let (pin, (package, _)) =
            (syntax::count(record, 1, "the pin's number")?, &eda.packages[component.package.index()]);
        // Older versions of Altium put the reference first, as in `R1-2`.
        let own = record.rest(8);
        let name = match own.strip_prefix(&component.reference).and_then(|rest| rest.strip_prefix('-')).unwrap_or(&own)
        {
            "" => package.pins.get(pin).map(|pin| pin.name.clone()).unwrap_or_default(),
            name => name.to_owned(),
        };
        Ok(Self { pin, name, at: record.point(2, unit)?, net })
    }
}
