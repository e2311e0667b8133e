//! Footprints: a component with its fields, pads and artwork.

use std::borrow::Cow;

use super::fields::{Fields, part_of, text_of};
use super::items::{Footprint, Reader, is_listed};
use super::margins::OwnMargins;
use super::names::shown;
use super::sexpr::Node;
use super::site::Site;
use super::text::expand;
use super::{body, schematic, zones};
use crate::board::builder::limits::{Excess, MAX_LONG_TEXT};
use crate::board::{Component, ComponentId, Mount, NetTie, Package, PackageId, Part, Side, Stated};
use crate::diagnostics::Result;
use crate::formats::common::body::drawn_body;
use crate::geometry::{Angle, Transform};

/// Lists that draw nothing, or that are read by name.
const SETTINGS: &str = "layer at uuid tstamp tedit descr tags path sheetname sheetfile attr model locked placed \
    units variant clearance zone_connect thermal_width thermal_gap solder_mask_margin solder_paste_margin \
    solder_paste_ratio solder_paste_margin_ratio autoplace_cost90 autoplace_cost180 private_layers stackup \
    net_tie_pad_groups jumper_pad_groups duplicate_pad_numbers_are_jumpers component_classes";

const LISTS: [&str; 2] = ["exclude_from_bom", "exclude_from_pos_files"];

impl Reader<'_> {
    pub fn footprint(&mut self, node: Node, id: ComponentId) -> Result<()> {
        let (context, base, at) = (self.context, Fields::new(node), node.need("at")?.placing()?);
        let variant = base.variant(context.variables.variant.as_deref());
        let fields = if variant.is_some() { Cow::Owned(base.changed_by(variant)) } else { Cow::Borrowed(&base) };
        let (first_site, first_drawing) = (self.batch.sites.len(), self.batch.drawings.len());
        let mut reader = Reader { context, batch: self.batch, at, footprint: Some((id, &fields)) };
        let margins = OwnMargins::read(node, context.version)?;
        for item in node.lists() {
            match item.name() {
                "pad" => {
                    let site = reader.pad(item, margins)?;
                    reader.batch.sites.push(site);
                }
                "property" if item.find("layer").is_some() => reader.text(item, 1)?,
                name if !name.starts_with("fp_") && is_listed(SETTINGS, item) => {}
                _ => reader.artwork(item)?,
            }
        }
        let component = reader.component(node, variant, &base)?;
        let variants =
            node.all("variant").map(|variant| reader.variant(node, variant, &base)).collect::<Result<_>>()?;
        let sites = &mut self.batch.sites[first_site..];
        mark_jumpers(node, sites);
        let (library, name) = fields.names();
        let name = shown(&name, u32::MAX).into_owned();
        let pins = body::pins(node, sites, &component, context)?;
        let net_ties = net_ties(node, sites);
        let drawing = body::drawing(&self.batch.drawings[first_drawing..], &component, context);
        let courtyard = body::fill_courtyards(&mut self.batch.drawings, first_drawing, &component, context);
        let body = drawn_body(&drawing, &pins).unwrap_or(courtyard);
        let keywords = node.find("tags").map(|tags| tags.text(0).into_owned()).unwrap_or_default();
        let package =
            Package { name, library, keywords, body, drawing, pins, has_kicad_angle: true, ..Package::default() };
        let overrides = zones::overrides(node, context)?;
        self.batch.footprints.push(Footprint { component, package, overrides, net_ties, variants });
        Ok(())
    }

    /// The part is the base design's, which [`crate::board::Variant`] changes; the lists are those of `variant`.
    fn component(&self, node: Node, variant: Option<Node>, fields: &Fields) -> Result<Component> {
        let layers = &self.context.layers;
        let side = Side::Top.flipped_if(layers.of(node)? == [layers.surface(Side::Bottom)]);
        // KiCad stores a bottom footprint with its Y negated, which is a mirror in X and half a turn.
        let at = match side {
            Side::Top => self.at,
            Side::Bottom => Transform::new(self.at.offset, self.at.angle() + Angle::HALF, true),
        };
        let [in_bom, in_placement] = LISTS.map(|list| is_listed_in(node, variant, list));
        let mounts = [("smd", Mount::Surface), ("through_hole", Mount::ThroughHole)];
        let mount = mounts.into_iter().find(|(word, _)| has(node, None, word)).map(|(_, mount)| mount);
        // KiCad 7 brings a symbol's flag to the board as an empty property, which is no text on a layer.
        let is_symbols_flag = |own: Node| own.text(0) == "dnp" && own.text(1).is_empty() && own.find("layer").is_none();
        Ok(Component {
            part: self.part(node, fields)?,
            link: schematic::link(node, self.context.version),
            fitted: !has(node, None, "dnp") && !node.all("property").any(is_symbols_flag),
            stated: Stated { mount, ..Stated::listed(in_bom, in_placement) },
            ..Component::new(
                &expand(self.context, Some(fields), fields.get("Reference"), None).text,
                PackageId::new(0),
                at,
                side,
            )
        })
    }

    /// Its name, and the part that it fits.
    fn variant<'n>(&self, footprint: Node, variant: Node<'n>, base: &Fields<'n>) -> Result<(String, Option<Part>)> {
        let is_on_a_list = |variant| LISTS.iter().any(|list| is_listed_in(footprint, variant, list));
        // Taking a part off both lists is another way to leave it out.
        let is_fitted = !has(footprint, Some(variant), "dnp") && (is_on_a_list(Some(variant)) || !is_on_a_list(None));
        let fields = base.changed_by(Some(variant));
        let part = if is_fitted { Some(self.part(footprint, &fields)?) } else { None };
        Ok((text_of(variant, "name").into_owned(), part))
    }

    fn part(&self, footprint: Node, fields: &Fields) -> Result<Part> {
        let too_long = |excess: Excess| {
            footprint.error(format_args!("a footprint {excess}")).help("shorten the text variables that fields use")
        };
        let expand = |text| expand(self.context, Some(fields), text, None).text;
        let (mut texts, mut bytes) = (Vec::new(), 0);
        for (name, text) in &fields.list {
            let text = expand(text);
            bytes += text.len();
            if bytes > MAX_LONG_TEXT {
                return Err(too_long(Excess::Text));
            }
            texts.push((&**name, text));
        }
        self.context.budget.charge_part(bytes).map_err(too_long)?;
        Ok(part_of(expand(fields.get("Value")), texts.into_iter()))
    }
}

/// Whether a footprint has an attribute, which a variant may overrule.
fn has(footprint: Node, variant: Option<Node>, attribute: &str) -> bool {
    let changed = variant.and_then(|variant| variant.switch(attribute));
    changed.unwrap_or_else(|| footprint.find("attr").is_some_and(|attributes| attributes.flag(attribute)))
}

/// KiCad lists whatever is not excluded.
fn is_listed_in(footprint: Node, variant: Option<Node>, exclusion: &str) -> bool {
    !has(footprint, variant, exclusion) && !has(footprint, None, "virtual")
}

fn mark_jumpers(node: Node, sites: &mut [Site]) {
    for (group, number) in node.find("jumper_pad_groups").into_iter().flat_map(Node::lists).zip(0..) {
        for site in sites.iter_mut().filter(|site| group.atoms().any(|pin| pin.unescaped() == site.pad.pin)) {
            site.pad.jumper = Some(number);
        }
    }
}

fn net_ties(node: Node, sites: &[Site]) -> Vec<NetTie> {
    let tie = |is_member: &dyn Fn(&str) -> bool| {
        NetTie::of_pads(sites.iter().map(|site| &site.pad).filter(|pad| is_member(&pad.pin)))
    };
    match node.find("net_tie_pad_groups") {
        Some(groups) => groups
            .atoms()
            .filter_map(|group| tie(&|pin| group.unescaped().split(',').any(|member| member.trim() == pin)))
            .collect(),
        // Up to KiCad 6 a keyword ties all the pads.
        None if node.word_of("tags").is_some_and(|tags| tags.starts_with("net tie")) => {
            tie(&|_| true).into_iter().collect()
        }
        None => Vec::new(),
    }
}
