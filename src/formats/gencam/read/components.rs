//! COMPONENTS and their PATTERNS (sections 4.8.10 and 4.8.17), and further assemblies as variants.

use std::collections::BTreeMap;

use super::Builder;
use super::paths::Placing;
use super::style::Style;
use crate::board::{Component, ComponentId, Drawing, Function, Pad, PadId, PadRole, Padstack, Part, Side, Variant};
use crate::diagnostics::Result;
use crate::formats::common::extras::Annotated;
use crate::formats::common::picture::Picture;
use crate::formats::gencam::syntax::{Entry, Statement};
use crate::geometry::{Point, Transform};

impl<'a> Builder<'a> {
    pub(super) fn components(&mut self) -> Result<()> {
        let (products, assemblies) = (self.products, &self.product.assemblies);
        // For each assembly, the part that it fits at each component.
        let mut fitted: Vec<BTreeMap<ComponentId, Option<Part>>> = vec![BTreeMap::new(); assemblies.len().max(1)];
        for entry in self.entries("COMPONENTS") {
            let Entry { statement, .. } = entry;
            let names = |assembly: &Statement| products.named_by(entry).any(|named| std::ptr::eq(named, assembly));
            let to_all = !assemblies.iter().any(|assembly| names(assembly));
            let users: Vec<usize> = (0..fitted.len()).filter(|&user| to_all || names(assemblies[user])).collect();
            let known = self.components.get(statement.name()?).copied();
            if known.is_some_and(|id| users.iter().any(|&user| fitted[user].contains_key(&id))) {
                return Err(statement
                    .error("is in its assembly twice")
                    .help("routes name their pins by it, so it must be unique"));
            }
            let id = known.map_or_else(|| self.component(statement), Ok)?;
            let part = self.part_of(statement)?;
            for _ in &users {
                self.library.budget.charge_part(part.text_bytes()).map_err(|excess| statement.error(excess))?;
            }
            if users.contains(&0) {
                self.draft.board.components[id].part = part.clone();
            }
            let part = Some(part).filter(|_| !statement.has_attribute("fitted", "no"));
            users.iter().for_each(|&user| drop(fitted[user].insert(id, part.clone())));
        }
        let board = &mut self.draft.board;
        let part = |assembly: usize, id: ComponentId| fitted[assembly].get(&id).cloned().flatten();
        for id in board.components.ids() {
            board.components[id].fitted = part(0, id).is_some();
        }
        for (index, assembly) in assemblies.iter().enumerate().skip(1) {
            let differing = board.components.ids().filter(|&id| part(index, id) != part(0, id));
            let name = assembly.attribute("variant").unwrap_or(assembly.name()?).to_owned();
            board.variants.push(Variant { name, changes: differing.map(|id| (id, part(index, id))).collect() });
        }
        Ok(())
    }

    /// The `DEVICE` or `MECHANICAL` member of a component, and its definition.
    fn kind_of(&self, component: &'a Statement) -> Result<(&'a Statement, &'a Statement)> {
        let member = component.member("DEVICE").or(component.member("MECHANICAL"));
        let member = component.required(member, "a DEVICE or MECHANICAL")?;
        Ok((member, self.library.resolve(member, 0, &[member.keyword])?))
    }

    fn part_of(&self, component: &'a Statement) -> Result<Part> {
        let (kind, definition) = self.kind_of(component)?;
        let mut part = self.part(definition)?;
        for member in component.members() {
            let words: Vec<&str> = (0..member.values.len()).filter_map(|index| member.text(index)).collect();
            match member.keyword {
                "ONFAIL" => part.set("On failure", &words.join(" ")),
                "PROGRAM" => part.set("Program", &words.join(" ")),
                "PRESENTATION" => part.set("Presentation", &words.join(" ")),
                "PREPARATION" => part.set("Preparation", &words.join(" ")),
                "MECHANICAL" if kind.keyword == "DEVICE" => part.set("Mechanical part", member.name()?),
                _ => {}
            }
        }
        Ok(part)
    }

    fn component(&mut self, statement: &'a Statement) -> Result<ComponentId> {
        let (reference, (kind, definition)) = (statement.name()?, self.kind_of(statement)?);
        let location = Placing::optional(statement)?;
        // These transforms are places on the board. One at the very origin is meant as no offset.
        let own = |member: &Statement| -> Result<Option<Placing>> {
            Ok(match (Placing::optional(member)?, location) {
                (Some(own), Some(location)) if own.at.offset == Point::ORIGIN => Some(own.then(&location)),
                (own, location) => own.or(location),
            })
        };
        let pattern = statement.member("PATTERN");
        let pattern_at = pattern.map(own).transpose()?.flatten();
        let body_at = statement.required(own(kind)?.or(pattern_at), "its position")?;
        let side = self.layers.side(statement, 1)?.unwrap_or(Side::Top.flipped_if(body_at.at.is_mirrored()));
        let package = self.package_of(definition)?;
        let component = Component::new(reference, self.package(package)?, body_at.at, side);
        let id = self.draft.add_component(component);
        self.components.insert(reference, id);
        match pattern {
            Some(pattern) => self.pattern(pattern, &pattern_at.unwrap_or(body_at), id)?,
            None => self.bare_pins(package, &body_at, id)?,
        }
        let origin = location.unwrap_or(body_at);
        for member in statement.members() {
            match member.keyword {
                "ARTWORK" => self.artwork(member, &origin, Some(id))?,
                "KEEPOUT" => self.keepout(member, &origin.at)?,
                _ => {}
            }
        }
        let component = &mut self.draft.board.components[id];
        component.restore_all(statement.extras());
        if kind.keyword == "MECHANICAL" {
            component.stated.in_bom.get_or_insert(true);
            component.stated.in_placement.get_or_insert(false);
        }
        Ok(id)
    }

    fn pattern(&mut self, reference: &'a Statement, placing: &Placing, owner: ComponentId) -> Result<()> {
        let pattern = self.library.resolve(reference, 0, &["PATTERN"])?;
        for member in pattern.members() {
            match member.keyword {
                "PADSTACK" => {
                    let pad = self.pad(member, 0, &Placing::of(member)?.then(placing))?;
                    self.adopt(pad, owner, member.text(1).unwrap_or_default(), member);
                }
                "ARTWORK" | "FEATURE" | "TARGET" | "LOGO" => self.artwork(member, placing, Some(owner))?,
                _ => {}
            }
        }
        // Shapes in a pattern have no layer: they are for drawings.
        let mut picture = Picture::default();
        self.library.draw(pattern, Style::default(), &mut picture)?;
        if !picture.is_blank() {
            let layer = self.draft.layer(Function::Assembly(self.draft.board.components[owner].side));
            for figure in picture.take_figures() {
                layer.draw(Drawing { owner: Some(owner), ..Drawing::new(placing.apply(figure, reference)?) });
            }
        }
        Ok(())
    }

    /// Without a pattern, pins have no copper, but they still have their places and their nets.
    fn bare_pins(&mut self, package: &'a Statement, placing: &Placing, owner: ComponentId) -> Result<()> {
        for pin in package.all("PIN") {
            self.library.charge(pin, [])?;
            let at = Transform::moving(Placing::of(pin)?.then(placing).at.offset);
            let role = if self.pin(pin)?.through_hole { PadRole::ThroughHole } else { PadRole::Surface };
            let stack = self.draft.board.padstacks.add(Padstack::default());
            let pad = self.draft.add_pad(Pad::new(stack, at, role));
            self.adopt(pad, owner, pin.name()?, pin);
        }
        Ok(())
    }

    fn adopt(&mut self, id: PadId, owner: ComponentId, pin: &'a str, statement: &Statement) {
        self.pins.entry((owner, pin)).or_default().push(id);
        let pad = &mut self.draft.board.pads[id];
        (pad.component, pad.pin) = (Some(owner), statement.attribute("pin").unwrap_or(pin).to_owned());
        pad.test_point = statement.has_attribute("test-point", "yes");
    }
}
