//! `$SHAPES` and `$COMPONENTS`.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::super::SIDES;
use super::Builder;
use super::file::{Definition, by_name, loops, mirror_x, mirroring, placing};
use super::pads::{Pile, REACH, blank};
use super::signals::{Nodes, part};
use crate::board::{
    Component, ComponentId, FiducialScope, Mount, NetId, Package, PackageId, Pad, PadId, PadRole, Pin, Side,
};
use crate::diagnostics::{Diagnostic, Error, Result, some_of};
use crate::formats::common::extras::GROUP;
use crate::geometry::{Angle, Bounds, Path, Point, Region, Transform, nest};
use crate::text::records::Record;

/// A component or a piece of hardware, as the file places it.
pub struct Placed<'a> {
    pub definition: Definition<'a>,
    pub shape: Option<Definition<'a>>,
    at: Transform,
    mirror: Transform,
    flipped: bool,
    side: Side,
}

impl<'a> Builder<'a> {
    pub(super) fn components(&mut self, nodes: &Nodes<'a>) -> Result<()> {
        let devices = by_name(self.sections.definitions("DEVICES", "DEVICE")?);
        let shapes = by_name(self.sections.definitions("SHAPES", "SHAPE")?);
        let definitions = self.sections.definitions("COMPONENTS", "COMPONENT")?;
        let mut placed: Vec<Placed<'a>> =
            definitions.iter().map(|&each| self.placed(each, &shapes)).collect::<Result<_>>()?;
        let has_shapes = self.check_shapes(&placed)?;
        self.settle_mirror(&mut placed, nodes)?;
        let mut packages = HashMap::default();
        for each in &placed {
            let device = each.definition.first("DEVICE").map(|device| device.text(1, "the device")).transpose()?;
            self.component(each, device.and_then(|name| devices.get(name).copied()), nodes, &mut packages)?;
        }
        self.check_nodes(nodes, has_shapes)
    }

    fn is_ours(&self) -> bool {
        self.writer.starts_with(GROUP)
    }

    pub(super) fn placed(
        &self,
        definition: Definition<'a>,
        shapes: &HashMap<&str, Definition<'a>>,
    ) -> Result<Placed<'a>> {
        let angle = definition.first("ROTATION").map(|rotation| rotation.angle(1)).transpose()?.unwrap_or_default();
        let shape = definition.first("SHAPE");
        let defined = shape.and_then(|shape| shapes.get(shape.get(1)?).copied());
        self.charge(definition.head, defined.map_or(0, |shape| shape.body.len()))?;
        Ok(Placed {
            definition,
            shape: defined,
            at: Transform::new(definition.require("PLACE")?.point(1, self.unit.0)?, angle, false),
            mirror: shape.map(|shape| mirroring(shape, 2)).transpose()?.unwrap_or_default(),
            flipped: shape.is_some_and(|shape| shape.is(3, "FLIP")),
            side: definition.require("LAYER")?.choice(1, "the side", &SIDES)?,
        })
    }

    /// A file in which no component has a shape is a plain list of places. Returns false for such a one.
    fn check_shapes(&mut self, placed: &[Placed<'_>]) -> Result<bool> {
        let Some(lacking) = placed.iter().find(|each| each.shape.is_none()) else { return Ok(true) };
        let record = lacking.definition.require("SHAPE")?;
        if placed.iter().any(|each| each.shape.is_some()) {
            let error =
                record.error(format_args!("the shape \"{}\" is not defined", record.get(1).unwrap_or_default()));
            return Err(error.help("the file is incomplete; export it again"));
        }
        self.warnings.push(
            Diagnostic::warning(
                "no-shapes",
                "no component has a shape that the file defines, so there are no pins to probe",
            )
            .at_line(record.line),
        );
        Ok(false)
    }

    /// Some writers take `FLIP` to mirror as well. The reading that puts most pins on their own tracks is taken.
    fn settle_mirror(&mut self, placed: &mut [Placed<'a>], nodes: &Nodes<'a>) -> Result<()> {
        let is_open = |each: &Placed<'_>| each.flipped && !each.mirror.is_mirrored();
        let readings = [Transform::IDENTITY, mirror_x(), mirror_x().then(&Transform::turning(Angle::HALF))];
        let mut scores = [0, 0, 0];
        for each in placed.iter().filter(|each| is_open(each)) {
            for pin in each.shape.into_iter().flat_map(|shape| shape.all("PIN")) {
                let Some(claims) = nodes.get(&(each.definition.name, pin.text(1, "the pin")?)) else { continue };
                let local = pin.point(3, self.unit.0)?;
                for (score, reading) in scores.iter_mut().zip(&readings) {
                    *score += usize::from(self.routes.ends_near(claims[0].0, reading.then(&each.at).apply(local)));
                }
            }
        }
        let usual = usize::from(self.writer.starts_with("easyeda"));
        if let Some(best @ 1..) = (0..readings.len()).max_by_key(|&reading| (scores[reading], reading == usual)) {
            placed.iter_mut().filter(|each| is_open(each)).for_each(|each| each.mirror = readings[best]);
        }
        Ok(())
    }

    pub(super) fn component(
        &mut self,
        placed: &Placed<'a>,
        device: Option<Definition<'_>>,
        nodes: &Nodes<'a>,
        packages: &mut HashMap<(String, &'a str, bool), PackageId>,
    ) -> Result<ComponentId> {
        let (definition, id) = (placed.definition, ComponentId::new(self.board.components.len()));
        self.pass_over(definition.body, &["DEVICE", "PLACE", "LAYER", "ROTATION", "SHAPE", "ARTWORK", "FID", "SHEET"]);
        let shape_at = placed.mirror.then(&placed.at);
        let pins = placed.shape.map(|shape| self.pins(placed, shape, id, nodes)).transpose()?.unwrap_or_default();
        let shape_records =
            placed.shape.into_iter().flat_map(|shape| shape.body).map(|record| (record, shape_at, placed.flipped));
        for (record, at, flipped) in
            shape_records.chain(definition.body.iter().map(|record| (record, placed.at, false)))
        {
            if record.is(0, "FID") {
                let mark = self.fiducial(record, &at, flipped, PadRole::Fiducial(FiducialScope::Local))?;
                self.board.pads[mark].component = Some(id);
            } else if record.is(0, "ARTWORK") {
                self.place_artwork(record, &at, flipped)?;
            }
        }
        // A bottom part is mirrored in the board model, also where its shape is drawn as seen through the board.
        let is_redrawn = shape_at.is_mirrored() != (placed.side == Side::Bottom);
        let at = if is_redrawn { mirror_x().then(&shape_at) } else { shape_at };
        let shape = definition.first("SHAPE").and_then(|shape| shape.get(1)).unwrap_or_default();
        let name =
            device.and_then(|device| device.first("PACKAGE")).map_or(shape.to_owned(), |package| package.rest(1));
        let package = match packages.get(&(name.clone(), shape, is_redrawn)) {
            Some(&known) => known,
            None => {
                let package = self.package(&name, placed.shape, &shape_at.then(&at.inverse()), &pins, &at)?;
                *packages.entry((name, shape, is_redrawn)).or_insert(self.board.packages.add(package))
            }
        };
        let mut component =
            Component { part: part(definition, device), ..Component::new(definition.name, package, at, placed.side) };
        self.budget
            .charge_part(component.part.text_bytes())
            .map_err(|excess| Error::new(format_args!("the component {} {excess}", definition.name)))?;
        let given = definition.first("DEVICE").map(|device| device.rest(1)).unwrap_or_default();
        if component.part.number.is_empty() && !self.is_ours() && !self.is_from_kicad() {
            component.part.number = given;
        }
        // KiCad calls every shape `SMD`.
        let insert = placed.shape.and_then(|shape| shape.first("INSERT")).filter(|_| !self.is_from_kicad());
        component.stated.mount = insert.map(|insert| match insert.word(1).as_str() {
            "SMD" => Mount::Surface,
            "OTHER" => Mount::Other,
            _ => Mount::ThroughHole,
        });
        Ok(self.board.components.add(component))
    }

    /// Several records of one pin at one place are one pad.
    fn pins(
        &mut self,
        placed: &Placed<'a>,
        shape: Definition<'a>,
        owner: ComponentId,
        nodes: &Nodes<'a>,
    ) -> Result<Vec<PadId>> {
        let (records, mut pads): (Vec<&Record<'_>>, _) = (shape.all("PIN").collect(), Vec::new());
        let is_one = |a: &&Record<'_>, b: &&Record<'_>| {
            [1, 3, 4].iter().all(|&field| a.get(field) == b.get(field)) && a.get(5) != b.get(5)
        };
        for records in records.chunk_by(is_one) {
            let mut pile = Pile::default();
            for record in records {
                // By the specification `BOTTOM` turns a stack over, but writers also use it to repeat the stack's side.
                let repeats_side =
                    record.is(5, "BOTTOM") && self.pads.is_bottom_stack(record.text(2, "the pad's name")?);
                let flipped = if repeats_side { placed.side == Side::Bottom } else { placed.flipped };
                self.pile_up(&mut pile, (record, 2), &record.word(5), &placing(record, Point::ORIGIN, 6, 7)?, flipped)?;
            }
            let at = Transform::moving(records[0].point(3, self.unit.0)?).then(&placed.mirror).then(&placed.at);
            let pin = self.pin_name(records[0].text(1, "the pin")?, placed, nodes);
            let net = nodes.get(&(placed.definition.name, pin)).map(|claims| self.claimant(claims, at.offset));
            let pin = if pin == "none" { "" } else { pin }.to_owned();
            pads.push(self.place(pile, Pad { net, component: Some(owner), pin, ..blank(at, PadRole::Surface) }));
        }
        Ok(pads)
    }

    /// To make them unique, KiCad numbers the repeats of a pin in its shape, but not in its signal.
    fn pin_name(&self, given: &'a str, placed: &Placed<'a>, nodes: &Nodes<'a>) -> &'a str {
        let is_wired = |pin: &'a str| nodes.contains_key(&(placed.definition.name, pin));
        match given.rsplit_once('_').filter(|(_, number)| self.is_from_kicad() && number.parse::<u32>().is_ok()) {
            Some((stem, _)) if !is_wired(given) && (is_wired(stem) || stem == "none") => stem,
            _ => given,
        }
    }

    /// Where references or pins are not unique, several signals claim a pin. Its own is the one whose track ends there.
    fn claimant(&mut self, claims: &[(NetId, &Record<'_>)], at: Point) -> NetId {
        let Some((_, rival)) = claims.iter().find(|(net, _)| *net != claims[0].0) else { return claims[0].0 };
        claims.iter().map(|(net, _)| *net).find(|&net| self.routes.ends_near(net, at)).unwrap_or_else(|| {
            let taken = &self.board.nets[claims[0].0].name;
            self.warnings.push(
                Diagnostic::warning(
                    "netlist",
                    format_args!("pin {} is in several signals; {taken} is taken", rival.rest(1)),
                )
                .at_line(rival.line),
            );
            claims[0].0
        })
    }

    /// `redraw` leads from the shape to the package, and `at` from that to the board.
    fn package(
        &mut self,
        name: &str,
        shape: Option<Definition<'_>>,
        redraw: &Transform,
        pins: &[PadId],
        at: &Transform,
    ) -> Result<Package> {
        let mut package =
            Package { name: name.to_owned(), has_kicad_angle: self.is_from_kicad(), ..Package::default() };
        let Some(shape) = shape else { return Ok(package) };
        self.pass_over(shape.body, &["INSERT", "HEIGHT", "ARTWORK", "FID", "FIDUCIAL", "PIN"]);
        for pad in pins.iter().map(|&pin| &self.board.pads[pin]) {
            let mut lands = self.board.padstacks[pad.stack].lands.iter();
            let Some(land) = lands.find(|land| self.board.layers[land.layer].function.is_copper()) else { continue };
            let land = land.placed(&pad.at.then(&at.inverse()));
            package.pins.push(Pin { name: pad.pin.clone(), land, through_hole: pad.hole.is_some() });
        }
        let height = shape.first("HEIGHT").map(|height| height.length(1, "the height", self.unit.0)).transpose()?;
        package.height = height.filter(|&height| height > 0);
        let (closed, open) = loops(&self.unit.all_edges(shape.body)?, REACH);
        package.drawing = closed.iter().chain(&open).map(|path| path.transformed(redraw)).collect();
        // The lines are often a legend, with gaps at the pins. A loop around them all is a body.
        let (drawn, lands): (Bounds, _) = (package.drawing.iter().map(Path::bounds).collect(), package.bounds());
        let bodies = nest(package.drawing[..closed.len()].to_vec());
        let around: Bounds = bodies.iter().map(Region::bounds).collect();
        package.body =
            match around.grown(REACH).encloses(drawn) && (lands.is_empty() || around.contains(lands.center())) {
                _ if drawn.is_empty() => Vec::new(),
                true => bodies.iter().map(|body| Region::solid(body.outer().clone())).collect(),
                false => vec![Region::polygon(drawn.union(lands).corners())],
            };
        Ok(package)
    }

    fn check_nodes(&mut self, nodes: &Nodes<'_>, has_shapes: bool) -> Result<()> {
        let components = &self.board.components;
        let names: BTreeSet<&str> = components.values().map(|part| part.reference.as_str()).collect();
        let pin = |pad: &'_ Pad| {
            Some((
                components[pad.component?].reference.clone(),
                if pad.pin.is_empty() { "none" } else { &pad.pin }.to_owned(),
            ))
        };
        let pins: BTreeSet<(String, String)> = self.board.pads.values().filter_map(pin).collect();
        let mut unknown = Vec::new();
        for (&(component, pin), claims) in nodes.iter().filter(|_| has_shapes) {
            if !names.contains(component) {
                let error = claims[0].1.error(format_args!("the component \"{component}\" is not defined"));
                return Err(error.help("the file is incomplete; export it again"));
            }
            unknown.extend(
                (!pins.contains(&(component.to_owned(), pin.to_owned())))
                    .then(|| format!("{component}.{pin} (line {})", claims[0].1.line)),
            );
        }
        if !unknown.is_empty() {
            self.warnings
                .add("netlist", format_args!("signals name pins that their shapes do not have: {}", some_of(unknown)));
        }
        Ok(())
    }
}
