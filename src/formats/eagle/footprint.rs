//! What a package, or the board's `<plain>`, draws and drills.

use foldhash::HashMap;

use super::lands::{Lands, Site};
use super::layers::{self, COPPER, DOCU, KEEPOUT, PLACE};
use super::marks::{EXPORT, Mark};
use crate::board::builder::limits::Budget;
use crate::board::{Package, PadRole, Pin, Side};
use crate::diagnostics::Result;
use crate::formats::common::body::{drawn_body, paths};
use crate::formats::common::xml::Element;
use crate::geometry::{Bounds, Figure, Index, Operation, Path, Point, Shape, Transform, combine, grouped};

/// For one side of the board: its sites have their final layers.
pub struct Footprint<'a> {
    pub sites: Vec<Site>,
    /// Each with the site whose net it has.
    pub marks: Vec<(Mark, Option<usize>)>,
    pub texts: Vec<Element<'a>>,
    /// Dimensions and frames, which Eagle draws from a few points.
    pub generated: Vec<Element<'a>>,
}

impl<'a> Footprint<'a> {
    pub fn read(node: Element<'a>, lands: &Lands, budget: &Budget) -> Result<Self> {
        let mut own = Self { sites: Vec::new(), marks: Vec::new(), texts: Vec::new(), generated: Vec::new() };
        for child in node.children() {
            own.sites.extend(lands.read(child)?);
            own.marks.extend(Mark::read(child, budget)?.map(|mark| (mark, None)));
            match child.name() {
                "text" => own.texts.push(child),
                "dimension" | "frame" => own.generated.push(child),
                "pad" | "smd" | "hole" | "wire" | "circle" | "rectangle" | "polygon" | "description" => {}
                _ if child.get("layer").is_some() => own.generated.push(child),
                _ => return Err(child.error("is no shape that fabgen knows").help(EXPORT)),
            }
        }
        own.attach_wires(lands);
        own.merge_polygons(lands);
        Ok(own)
    }

    /// Wires that run on from the middle of a pad are of its net.
    fn attach_wires(&mut self, lands: &Lands) {
        let mut ends = Vec::new();
        for (place, (mark, _)) in self.marks.iter().enumerate().filter(|(_, (mark, _))| COPPER.contains(&mark.layer)) {
            if let [Figure::Stroke { path, .. }] = &mark.figures[..] {
                let layer = lands.layers.id(layers::placed(mark.layer, lands.side));
                ends.extend([path.start(), path.end()].map(|end| ((layer, end), place)));
            }
        }
        let first_at: HashMap<_, usize> = ends.iter().rev().copied().collect();
        let (groups, count) = grouped(self.marks.len(), ends.iter().map(|(end, place)| (*place, first_at[end])));
        let mut owners = vec![None; count];
        for (number, site) in self.sites.iter().enumerate() {
            for &wire in site.stack.lands.iter().filter_map(|land| first_at.get(&(land.layer, site.at.offset))) {
                owners[groups[wire]].get_or_insert(number);
            }
        }
        self.marks.iter_mut().zip(groups).for_each(|((_, owner), group)| *owner = owners[group]);
    }

    /// A polygon around the middle of a pad is part of its land. Mask and paste do not follow it.
    fn merge_polygons(&mut self, lands: &Lands) {
        let (index, sites) = (Index::of(self.sites.iter().map(|site| Bounds::at(site.at.offset))), &mut self.sites);
        self.marks.retain(|(mark, _)| {
            let Some(outline) = mark.outline.as_ref().filter(|_| !mark.is_cutout) else { return true };
            let layer = lands.layers.id(layers::placed(mark.layer, lands.side));
            let is_in_it = |site: &Site| site.stack.land(layer).is_some() && outline.depth(site.at.offset) >= 0.0;
            let Some(place) = index.sorted_in(outline.bounds()).into_iter().find(|&place| is_in_it(&sites[place]))
            else {
                return true;
            };
            let back = sites[place].at.inverse();
            for land in sites[place].stack.lands.iter_mut().filter(|land| land.layer == layer) {
                let mut figures: Vec<Figure> = mark.figures.iter().map(|figure| figure.transformed(&back)).collect();
                figures.push(land.placed(&Transform::IDENTITY));
                land.shape = Shape::Custom(combine(&figures, Operation::Union, [])).into();
                land.at = Transform::IDENTITY;
            }
            false
        });
    }

    pub fn package(&self, name: &str, library: &str, lands: &Lands) -> Package {
        let faces = [lands.side, lands.side.opposite()].map(|side| lands.layers.id(layers::surface(side)));
        let pin = |site: &Site| {
            let land = faces.iter().find_map(|&face| site.stack.land(face))?;
            Some(Pin { name: site.name.clone(), land: land.placed(&site.at), through_hole: site.drill.is_some() })
        };
        let pins: Vec<Pin> = self.sites.iter().filter_map(pin).collect();
        let lines = |numbers: &[u8]| -> Vec<Path> {
            let marks = self.marks.iter().filter(|(mark, _)| numbers.contains(&mark.layer));
            marks.flat_map(|(mark, _)| &mark.figures).flat_map(paths).collect()
        };
        // The legend shows the part where there is no pad, and the assembly drawing shows the rest.
        let drawing = if pins.is_empty() { lines(&[DOCU]) } else { lines(&[PLACE, DOCU]) };
        let body = [lines(&[DOCU]), lines(&[KEEPOUT])].iter().find_map(|lines| drawn_body(lines, &pins));
        let mut package =
            Package { name: name.to_owned(), library: library.to_owned(), pins, drawing, ..Package::default() };
        package.body = body
            .filter(|body| package.could_be_body(body.iter().map(|own| own.bounds()).collect()))
            .unwrap_or_default();
        (package.pickup, package.is_pickup_customary) = (self.middle_of_smds(), true);
        package
    }

    /// Where Eagle's position files have the part.
    fn middle_of_smds(&self) -> Option<Point> {
        let smds = self.sites.iter().filter(|site| site.role == PadRole::Surface);
        let bounds = Bounds::around(smds.map(|site| site.at.offset));
        (!bounds.is_empty()).then(|| bounds.center())
    }
}

pub fn side_of(at: &Transform) -> Side {
    Side::Top.flipped_if(at.is_mirrored())
}
