//! Electrical and mechanical parts (6.5.2 and 6.5.3), as algorithms 2.3 and 2.6 of appendix B extract them.

use super::entities::{placing, symbols};
use super::geometry::{self, is_closed, is_drawable};
use super::layout::{Context, Layout};
use super::nets::filled;
use super::properties::Generic;
use crate::board::{Component, ComponentId, Drawing, Mount, Package, PackageId, PadId, PadRole, Part, Pin, Side};
use crate::diagnostics::Result;
use crate::formats::common::extras::Annotated;
use crate::formats::common::placing::Placing;
use crate::formats::iges::codes::{EXTRAS, form, kind};
use crate::formats::iges::file::{Entity, Parameter};
use crate::geometry::{Angle, Figure, Point, Region, Shape, Transform, UM};

/// Properties that the model has a place for. Any other becomes a field of the part.
const UNDERSTOOD: [&str; 12] = [
    EXTRAS,
    "component_std_name",
    "component_tech_type",
    "component_layout_surface",
    "component_instance_side",
    "component_instance_rotation",
    "component_height",
    "component_insertable",
    "component_placement_yn",
    "component_insertion_origin",
    "component_placement_origin",
    "component_placement_center",
];

impl<'a> Layout<'_, 'a> {
    pub fn component(&mut self, instance: Entity<'a>, outer: &Context) -> Result<()> {
        let definition = instance.definition()?;
        let generic = |name: &str| instance.generic(name).or(definition.generic(name));
        let stated = instance.generic("component_instance_side").and_then(Generic::side);
        let at = seat(instance, stated)?.then(&outer.placing);
        let side = stated.unwrap_or(Side::Top.flipped_if(at.at.is_mirrored()));
        let named = || instance.property(form::NAME).and_then(|name| name.text(2));
        let reference = if instance.kind() == kind::INSTANCE { named() } else { instance.text(9).or_else(named) };
        let (is_new, package) = (!self.packages.contains_key(&definition.index()), self.package(definition)?);
        let mut component = Component::new(reference.unwrap_or_default(), package, at.at, side);
        component.part = part(instance, definition);
        self.reader.budget.charge_part(component.part.text_bytes()).map_err(|excess| instance.error(excess))?;
        component.height = instance
            .generic("component_height")
            .map(Generic::lengths)
            .transpose()?
            .and_then(|own| own.first().copied());
        let id = self.draft.add_component(component);
        let flipped = side != self.surface_of(definition)?;
        let context = Context { placing: at, levels: Vec::new(), owner: Some(id), flipped, net: None, ..*outer }
            .of(definition)?;
        let pads = self.pins(instance, definition, &context)?;
        if is_new {
            self.describe_pins(id, &pads);
        }
        self.designator(instance, id, outer)?;
        let component = &mut self.draft.board.components[id];
        component.stated.mount = generic("component_tech_type")
            .map(|own| if own.says(&["smt", "smd"]) { Mount::Surface } else { Mount::ThroughHole });
        component.restore_all(instance.extras());
        let stated = &mut component.stated;
        if ["component_placement_yn", "component_insertable"]
            .iter()
            .any(|name| generic(name).is_some_and(Generic::denies))
        {
            stated.in_placement.get_or_insert(false);
        }
        // A plain subfigure is a mechanical part, which is bought by its number.
        if instance.kind() == kind::INSTANCE {
            stated.in_placement.get_or_insert(false);
            stated.in_bom.get_or_insert(
                instance.property(form::PART_NUMBER).or(definition.property(form::PART_NUMBER)).is_some(),
            );
        }
        Ok(())
    }

    fn pins(&mut self, instance: Entity<'a>, definition: Entity<'a>, context: &Context) -> Result<Vec<PadId>> {
        let (templates, points) = (definition.connect_points()?, instance.connect_points()?);
        if !points.is_empty() && points.len() != templates.len() {
            return Err(instance.error(format_args!(
                "has {} connect points, and its definition {}",
                points.len(),
                templates.len()
            )));
        }
        let members = definition.members()?;
        let symbols = symbols(&templates.iter().copied().flatten().collect::<Vec<_>>(), &members)?;
        let mut pads = Vec::new();
        for (index, template) in
            templates.iter().enumerate().filter_map(|(index, template)| Some((index, (*template)?)))
        {
            let point = points.get(index).copied().flatten();
            self.visited.extend(point.map(Entity::index));
            let pad = match (symbols.get(&template.index()), point) {
                // Only the instance shows the pin, and does so on the board.
                (None, Some(point)) if point.pointer(4)?.is_some() => {
                    let placing = placing(instance)?.at.inverse().then(&context.placing.at);
                    let on_board = Context { placing: Placing::by(placing), flipped: false, ..context.of(point)? };
                    self.point(point, point, point.pointer(4)?.map(filled), &on_board)?
                }
                (symbol, _) => {
                    self.point(template, point.unwrap_or(template), symbol.copied(), &context.of(template)?)?
                }
            };
            let name = template.extra("pin").or(point.and_then(|point| point.text(7))).or(template.text(7));
            name.unwrap_or_default().clone_into(&mut self.draft.board.pads[pad].pin);
            self.intent(pad, point.unwrap_or(template), Some(template));
            pads.push(pad);
        }
        let shown: foldhash::HashSet<usize> = symbols.values().map(|symbol| symbol.index()).collect();
        let is_pin = |member: &Entity<'_>| shown.contains(&filled(*member).index());
        self.members(&members.into_iter().filter(|member| !is_pin(member)).collect::<Vec<_>>(), context)?;
        Ok(pads)
    }

    /// The side for which a definition is drawn: as it says, or the bottom if all its copper is there.
    fn surface_of(&mut self, definition: Entity<'a>) -> Result<Side> {
        if let Some(side) = definition.generic("component_layout_surface").and_then(Generic::side) {
            return Ok(side);
        }
        let Some(first) = definition.connect_points()?.into_iter().flatten().next() else { return Ok(Side::Top) };
        let mut lands = symbols(&[first], &definition.members()?)?.into_values().collect::<Vec<_>>();
        for _ in 0..2 {
            lands = match lands[..] {
                [instance] if instance.kind() == kind::INSTANCE => vec![instance.definition()?],
                [stack] if stack.kind() == kind::SUBFIGURE => stack.members()?,
                _ => break,
            };
        }
        let (levels, mut numbers) = (&self.reader.levels, Vec::new());
        for land in lands {
            numbers.extend(
                levels
                    .of(land, &land.levels()?)
                    .iter()
                    .filter_map(|&layer| levels.layers[layer].function.copper_number()),
            );
        }
        Ok(Side::Top.flipped_if(!numbers.is_empty() && !numbers.contains(&1)))
    }

    fn package(&mut self, definition: Entity<'a>) -> Result<PackageId> {
        if let Some(&known) = self.packages.get(&definition.index()) {
            return Ok(known);
        }
        let name = definition.generic("component_std_name").and_then(Generic::text).or(definition.text(2));
        let mut package = Package { name: name.unwrap_or_default().to_owned(), ..Package::default() };
        let (mut fallback, context) = (Vec::new(), Context::new(Placing::NONE, 0));
        for member in
            definition.members()?.into_iter().filter(|member| is_drawable(*member) && member.kind() != kind::NOTE)
        {
            let body = match () {
                () if member.extra("drawing").is_some() => {
                    package.drawing.extend(self.boundaries(member, &context)?);
                    continue;
                }
                () if member.has(&["physical_outline"]) && member.drilling().is_none() => &mut package.body,
                () if member.has(&["placement_outline"]) => &mut fallback,
                () => continue,
            };
            body.extend(self.boundaries(member, &context)?.into_iter().take(1).filter(is_closed).map(Region::solid));
        }
        if package.body.is_empty() {
            package.body = fallback;
        }
        package.height = definition
            .generic("component_height")
            .map(Generic::lengths)
            .transpose()?
            .and_then(|own| own.first().copied());
        let origin = ["component_insertion_origin", "component_placement_origin", "component_placement_center"];
        package.pickup =
            origin.iter().find_map(|name| definition.generic(name)).map(Generic::point).transpose()?.flatten();
        package.restore_all(definition.extras());
        let id = self.draft.board.packages.add(package);
        self.packages.insert(definition.index(), id);
        Ok(id)
    }

    /// A package's pins are the copper lands of its first component.
    fn describe_pins(&mut self, id: ComponentId, pads: &[PadId]) {
        let board = &self.draft.board;
        let (component, mut pins) = (&board.components[id], Vec::new());
        let surface = board.layer(&board.surface(component.side));
        for pad in pads.iter().map(|&pad| &board.pads[pad]).filter(|pad| !pad.pin.is_empty()) {
            let land =
                surface.and_then(|layer| board.land(pad, layer)).unwrap_or(Figure::flash(Shape::circle(0), pad.at));
            let land = land.transformed(&component.at.inverse());
            pins.push(Pin { name: pad.pin.clone(), land, through_hole: pad.role == PadRole::ThroughHole });
        }
        let package = component.package;
        self.draft.board.packages[package].pins = pins;
    }

    /// Draws the reference where a text display template asks for it.
    fn designator(&mut self, instance: Entity<'a>, owner: ComponentId, outer: &Context) -> Result<()> {
        const INCREMENTAL: u16 = 1;
        let template = if instance.kind() == kind::NETWORK_INSTANCE { instance.pointer(10)? } else { None };
        let Some((template, reference)) = template.zip(instance.text(9)) else { return Ok(()) };
        let origin = if template.form() == INCREMENTAL { placing(instance)?.at.offset } else { Point::ORIGIN };
        let placing = Placing::by(Transform::moving(origin)).then(&outer.placing);
        for layer in self.layers(template, &outer.of(template)?) {
            let figures = geometry::text(template, 1, reference, reference.chars().count(), self.warnings)?;
            for figure in self.reader.place(template, figures, &placing)? {
                self.draft.board.layers[layer].draw(Drawing { owner: Some(owner), ..Drawing::new(figure) });
            }
        }
        Ok(())
    }
}

/// Where a part lies. The protocol's reading stands unless another puts the definition's pins on the instance's: that
/// of plain IGES, or one that turns over a bottom part whose matrix does not.
fn seat(instance: Entity<'_>, side: Option<Side>) -> Result<Placing> {
    let own = placing(instance)?;
    let mut readings = vec![own.at, Transform::moving(instance.point(2)?).then(&instance.transform()?)];
    if side == Some(Side::Bottom) && !own.at.is_mirrored() {
        readings
            .extend([Angle::ZERO, Angle::HALF].map(|angle| Transform::new(Point::ORIGIN, angle, true).then(&own.at)));
    }
    let pairs = instance.definition()?.connect_points()?.into_iter().zip(instance.connect_points()?);
    let places = |(template, point): (Entity<'_>, Entity<'_>)| Ok((template.point(1)?, point.point(1)?));
    let pins: Vec<(Point, Point)> =
        pairs.filter_map(|(template, point)| template.zip(point)).take(8).map(places).collect::<Result<_>>()?;
    let fits = |at: &Transform| pins.iter().all(|&(local, placed)| at.apply(local).distance(placed) < (20 * UM) as f64);
    Ok(Placing { at: readings.into_iter().find(fits).unwrap_or(own.at), ..own })
}

fn part(instance: Entity<'_>, definition: Entity<'_>) -> Part {
    let mut part = Part::default();
    for generic in instance.generics().chain(definition.generics()) {
        let word =
            |value: &Parameter| value.text().map(str::to_owned).or(value.number().map(|number| number.to_string()));
        if !UNDERSTOOD.iter().any(|name| name.eq_ignore_ascii_case(generic.name)) {
            part.set(generic.name, &generic.values().filter_map(word).collect::<Vec<_>>().join(" "));
        }
    }
    if let Some(numbers) = instance.property(form::PART_NUMBER).or(definition.property(form::PART_NUMBER)) {
        let [generic, military, vendor, internal] = [2, 3, 4, 5].map(|index| numbers.text(index).unwrap_or_default());
        if part.value.is_empty() {
            generic.clone_into(&mut part.value);
        }
        part.set("MPN", vendor);
        part.set("Military number", military);
        internal.clone_into(&mut part.number);
    }
    // The protocol's bill of materials describes a part by the name of its definition.
    if part.value.is_empty() {
        definition.text(2).unwrap_or_default().clone_into(&mut part.value);
    }
    part.restore_all(instance.extras());
    part
}
