//! Joins the batches into one board, in which equal shapes, padstacks and packages are shared.

use foldhash::{HashMap, HashSet};

use super::context::Context;
use super::items::{Batch, Footprint};
use super::sexpr::{Node, find};
use super::site::Site;
use super::{hatching, unused, zones};
use crate::board::{Board, Hole, Item, Package, PadId, Padstack, PadstackId, Variant};
use crate::diagnostics::{Diagnostic, Result, Warnings, counted, some_of};
use crate::formats::common::packages::Namesakes;
use crate::geometry::{Bounds, Point, Region, SharedShape, UM};

#[derive(Default)]
struct Assembler {
    board: Board,
    shapes: HashSet<SharedShape>,
    padstacks: HashMap<Padstack, PadstackId>,
    packages: Namesakes,
    /// By component.
    overrides: Vec<zones::Overrides>,
}

pub fn board(batches: Vec<Batch>, header: &[Node], context: &Context, warnings: &mut Warnings) -> Result<Board> {
    let mut whole = Assembler::default();
    whole.board.layers = context.layers.blank.clone();
    whole.board.shows_y_down = true;
    whole.board.nets = context.nets.table.clone();
    whole.board.datum =
        find(header, "setup").and_then(|setup| setup.find("aux_axis_origin")).map_or(Ok(Point::ORIGIN), Node::point)?;
    let plot_options = find(header, "setup").and_then(|setup| setup.find("pcbplotparams"));
    whole.board.clips_legend = plot_options.is_some_and(|options| options.flag("subtractmaskfromsilk"));
    for name in find(header, "variants").into_iter().flat_map(Node::lists).filter_map(|variant| variant.find("name")) {
        whole.variant(&name.text(0));
    }
    let mut rest = Batch::default();
    for batch in batches {
        batch.drawings.into_iter().for_each(|(layer, drawing)| whole.board.layers[layer].draw(drawing));
        batch.labels.into_iter().for_each(|(layer, label)| whole.board.layers[layer].labels.push(label));
        batch.footprints.into_iter().for_each(|footprint| whole.add_footprint(footprint));
        whole.board.rules.lettering.extend(batch.lettering);
        whole.board.rules.knockouts.extend(batch.knockouts);
        whole.board.artwork_follows_variant |= batch.follows_variant;
        rest.hatches.extend(batch.hatches);
        rest.stops.extend(batch.stops);
        rest.sites.extend(batch.sites);
        rest.zones.extend(batch.zones);
        rest.zone_outlines.extend(batch.zone_outlines);
        rest.unopened.extend(batch.unopened);
        rest.widened.extend(batch.widened);
        warnings.append(batch.warnings);
    }
    warn_of_pads(&rest, context, warnings);
    hatching::draw(&rest.hatches, &rest.stops, &mut whole.board)?;
    unused::settle(&mut rest.sites, &whole.board, rest.zone_outlines);
    rest.sites.into_iter().for_each(|site| whole.add_site(site));
    rest.zones.into_iter().for_each(|(zone, owner)| zones::add(zone, owner, &mut whole.board));
    Ok(whole.board)
}

/// One warning for each kind of doubtful pad, however many there are.
fn warn_of_pads(all: &Batch, context: &Context, warnings: &mut Warnings) {
    let holes = all.sites.iter().filter_map(|site| site.hole.as_ref());
    // These get no hole, so the drill file cannot show them.
    let sizeless: Vec<Point> = holes.filter(|hole| hole.diameter == 0).map(Hole::center).collect();
    if let Some(&first) = sizeless.first() {
        let message = format!("the design has {} of size zero", counted(sizeless.len(), "drill"));
        warnings.push(Diagnostic::error("zero-drill", message).in_places(sizeless).located(first));
    }
    if !all.widened.is_empty() {
        let count = all.widened.len();
        let message = format!("{count} plated pads that list only some copper layers get a land on all, as in KiCad 9");
        let places = all.widened.iter().copied();
        warnings.push(Diagnostic::warning("pad-layers", message).in_places(places).located(all.widened[0]));
    }
    for (id, layer) in context.layers.blank.iter() {
        let mut named = HashSet::default();
        let pins = all.unopened.iter().filter(|(on, _)| *on == id).map(|(_, pin)| pin);
        let pins = some_of(pins.filter(|&pin| named.insert(pin)));
        if !pins.is_empty() {
            warnings.push(
                Diagnostic::warning(
                    "no-opening",
                    format_args!("the margin leaves no opening on {} for {pins}", layer.name),
                )
                .on_layer(&layer.function),
            );
        }
    }
}

impl Assembler {
    fn add_footprint(&mut self, mut footprint: Footprint) {
        footprint.component.package = self.packages.share(footprint.package, &mut self.board.packages, are_alike);
        let id = self.board.components.add(footprint.component);
        self.overrides.push(footprint.overrides);
        self.board.net_ties.extend(footprint.net_ties);
        for (name, part) in footprint.variants {
            self.variant(&name).changes.insert(id, part);
        }
    }

    fn variant(&mut self, name: &str) -> &mut Variant {
        let variants = &mut self.board.variants;
        let index = variants.iter().position(|variant| variant.name.eq_ignore_ascii_case(name)).unwrap_or_else(|| {
            variants.push(Variant { name: name.to_owned(), ..Variant::default() });
            variants.len() - 1
        });
        &mut variants[index]
    }

    fn add_site(&mut self, Site { mut pad, mut stack, hole, back_drills, optional, overrides, .. }: Site) {
        if !optional.is_empty() {
            pad.unused = Some(self.padstack(stack.clone()));
            stack.lands.retain(|land| !optional.contains(&land.layer));
        }
        let id = PadId::new(self.board.pads.len());
        stack.lands.iter().for_each(|land| self.board.layers[land.layer].items.push(Item::Land(id)));
        pad.stack = self.padstack(stack);
        pad.hole = hole.filter(|hole| hole.diameter > 0).map(|hole| self.board.holes.add(hole));
        for hole in back_drills.into_iter().filter(|hole| hole.diameter > 0) {
            self.board.holes.add(hole);
        }
        let owner = pad.component;
        self.board.pads.add(pad);
        let none = zones::Overrides::default();
        zones::add_pad(id, overrides, owner.map_or(&none, |owner| &self.overrides[owner.index()]), &mut self.board);
    }

    fn padstack(&mut self, mut stack: Padstack) -> PadstackId {
        if let Some(&id) = self.padstacks.get(&stack) {
            return id;
        }
        for land in &mut stack.lands {
            match self.shapes.get(&land.shape) {
                Some(shared) => land.shape = shared.clone(),
                None => drop(self.shapes.insert(land.shape.clone())),
            }
        }
        let id = self.board.padstacks.add(stack.clone());
        self.padstacks.insert(stack, id);
        id
    }
}

/// Bodies come back from the board's coordinates, so they may differ by rounding.
fn are_alike(one: &Package, other: &Package) -> bool {
    let (a, b) = (one.bounds(), other.bounds());
    let area = |package: &Package| package.body.iter().map(Region::area).sum::<f64>();
    let fits = |a: Bounds, b: Bounds| a == b || a.grown(UM).encloses(b);
    one.pins.len() == other.pins.len()
        && fits(a, b)
        && fits(b, a)
        && (area(one) - area(other)).abs() <= 1e-3 * area(one)
        && one
            .pins
            .iter()
            .zip(&other.pins)
            .all(|(a, b)| (&a.name, &a.land, a.through_hole) == (&b.name, &b.land, b.through_hole))
}
