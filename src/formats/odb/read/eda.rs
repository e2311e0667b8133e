//! `eda/data`: the packages, the nets, and which features belong to each pin, via and track.

use super::contour;
use super::syntax::{self, CUT_SHORT};
use crate::board::{Package, Pin, Side};
use crate::diagnostics::Result;
use crate::formats::common::picture::as_shape;
use crate::geometry::{Bounds, Figure, Length, Nm, Path, Point, Region, Shape, Transform};
use crate::text::records::Record;

#[derive(Default)]
pub struct Eda {
    pub layers: Vec<String>,
    pub nets: Vec<String>,
    pub subnets: Vec<Subnet>,
    pub links: Vec<Link>,
    /// Each with the places of its pins.
    pub packages: Vec<(Package, Vec<Point>)>,
    /// The first line, which names the tool.
    pub source: String,
}

pub struct Subnet {
    /// By its place in `nets`.
    pub net: usize,
    pub kind: SubnetKind,
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SubnetKind {
    /// By the place of the component in its side's file, and that of the toeprint in the component.
    Pin(Side, usize, usize),
    Via,
    Track,
    Plane,
}

/// Says that a feature is part of a subnet.
pub struct Link {
    pub subnet: usize,
    pub layer: usize,
    pub feature: usize,
    pub line: usize,
}

impl Eda {
    pub fn parse(text: &str, unit: f64) -> Result<Self> {
        let (mut eda, mut lines, mut subnet) = (Self::default(), syntax::lines(text), None);
        while let Some(line) = lines.next() {
            let (record, _) = syntax::split(line);
            match record.word(0).as_str() {
                "FID" => {
                    let (layer, feature) =
                        (syntax::count(&record, 2, "the layer")?, syntax::count(&record, 3, "the feature")?);
                    if layer >= eda.layers.len() {
                        return Err(record.error(format_args!("LYR lists no layer {layer}")).help(CUT_SHORT));
                    }
                    eda.links.extend(subnet.map(|subnet| Link { subnet, layer, feature, line: line.0 }));
                }
                "SNT" => {
                    let net = eda.nets.len().checked_sub(1).ok_or_else(|| record.error("this subnet is in no net"))?;
                    subnet = Some(eda.subnets.len());
                    eda.subnets.push(Subnet { net, kind: subnet_kind(&record)?, line: line.0 });
                }
                "NET" => {
                    subnet = None;
                    eda.nets.push(record.rest(1));
                }
                "FGR" => subnet = None,
                "LYR" => eda.layers.extend((1..).map_while(|field| record.get(field)).map(str::to_lowercase)),
                "HDR" => eda.source = record.rest(1).to_lowercase(),
                "PKG" => {
                    subnet = None;
                    let package =
                        Package { name: record.text(1, "the package's name")?.to_owned(), ..Package::default() };
                    eda.packages.push((package, Vec::new()));
                }
                "PIN" => eda.pin(&record, unit)?,
                "RC" | "CR" | "SQ" => eda.outline(vec![plain_outline(&record, unit)?]),
                "CT" => eda.outline(contour::read(&mut lines, (line.0, "CE"), unit)?),
                "PRP" => {
                    syntax::whole_property(line.1, &mut lines)
                        .ok_or_else(|| record.error("the text has no closing '").help(CUT_SHORT))?;
                    let package = eda.packages.last_mut().map(|(package, _)| package);
                    if let (Some(package), Some(height)) = (package, stated_height(line.1)) {
                        package.height = Some(height);
                    }
                }
                _ if syntax::is_heading(line.1) || line.1.starts_with(['@', '&']) => {}
                word => return Err(record.error(format_args!("\"{word}\" is no record of this file")).help(CUT_SHORT)),
            }
        }
        Ok(eda)
    }

    fn pin(&mut self, record: &Record<'_>, unit: f64) -> Result<()> {
        let (package, places) = self.packages.last_mut().ok_or_else(|| record.error("this pin is in no package"))?;
        let (name, at) = (record.text(1, "the pin's name")?.to_owned(), record.point(3, unit)?);
        let land = Figure::flash(Shape::circle(0), Transform::moving(at));
        package.pins.push(Pin { name, land, through_hole: record.is(2, "T") || record.is(2, "B") });
        places.push(at);
        Ok(())
    }

    /// It is that of the last pin or, before the first, of the package.
    fn outline(&mut self, regions: Vec<Region>) {
        let Some((package, _)) = self.packages.last_mut() else { return };
        let regions = regions.into_iter().filter(|region| region.area() > 0.0);
        let Some(pin) = package.pins.last_mut() else { return package.body.extend(regions) };
        if let Some((shape, at)) = as_shape(&regions.map(Figure::Fill).collect::<Vec<_>>()) {
            pin.land = Figure::Flash { shape, at };
        }
    }
}

fn subnet_kind(record: &Record<'_>) -> Result<SubnetKind> {
    let kinds = [
        ("TOP", None),
        ("VIA", Some(SubnetKind::Via)),
        ("TRC", Some(SubnetKind::Track)),
        ("PLN", Some(SubnetKind::Plane)),
    ];
    if let Some(kind) = record.choice(1, "the kind of subnet", &kinds)? {
        return Ok(kind);
    }
    let side = record.choice(2, "the side", &[("T", Side::Top), ("B", Side::Bottom)])?;
    Ok(SubnetKind::Pin(side, syntax::count(record, 3, "the component")?, syntax::count(record, 4, "the toeprint")?))
}

fn plain_outline(record: &Record<'_>, unit: f64) -> Result<Region> {
    let (at, size) = (record.point(1, unit)?, record.length(3, "the size", unit)?);
    Ok(match record.word(0).as_str() {
        "CR" => Region::solid(Path::circle(at, size.abs())),
        "SQ" => Region::polygon(Bounds::at(at).grown(size.abs()).corners()),
        _ => Region::polygon(Bounds::around([at, at + record.point(3, unit)?]).corners()),
    })
}

/// PADS gives a height only as a property, with its unit: `PRP Geometry.Height '0.5MM'`.
pub fn stated_height(property: &str) -> Option<Nm> {
    let [name, text, _] = syntax::quoted(property)?;
    let height = text.parse::<Length>().ok().filter(|_| name.trim().eq_ignore_ascii_case("PRP Geometry.Height"))?;
    Some(height.0).filter(|&height| height > 0)
}
