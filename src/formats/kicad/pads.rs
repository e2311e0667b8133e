//! A footprint's pads, with their lands on every layer.

use super::items::Reader;
use super::margins::{Margins, OwnMargins};
use super::pad_shape::PadShape;
use super::sexpr::Node;
use super::site::Site;
use super::zones;
use crate::board::{FiducialScope, Function, HoleKind, LayerId, Pad, PadProperty, PadRole, Side, Span};
use crate::diagnostics::Result;
use crate::geometry::{Point, Transform, round};

const SETTINGS: &str = "at size drill layers net uuid locked property pinfunction pintype die_length die_delay \
    rect_delta roundrect_rratio chamfer_ratio chamfer options primitives padstack teardrops tenting \
    solder_mask_margin solder_paste_margin solder_paste_margin_ratio clearance zone_connect thermal_gap \
    thermal_bridge_width thermal_bridge_angle remove_unused_layers keep_end_layers zone_layer_connections \
    backdrill tertiary_drill front_post_machining back_post_machining";

impl Reader<'_> {
    pub fn pad(&mut self, node: Node, inherited: OwnMargins) -> Result<Site> {
        self.expect_only(node, SETTINGS);
        let (role, plating) = match node.word(1) {
            "smd" | "connect" => (PadRole::Surface, None),
            "thru_hole" => (PadRole::ThroughHole, Some(HoleKind::Plated)),
            "np_thru_hole" => (PadRole::Washer, Some(HoleKind::Unplated)),
            other => return Err(node.error(format_args!("the pad type \"{other}\" is unknown"))),
        };
        // The place is given in the footprint, but the angle on the board.
        let local = node.need("at")?.placing()?;
        let mut site = Site::new(node, Transform::new(self.at.apply(local.offset), local.angle(), false), role);
        let mut layers = self.context.layers.of(node)?;
        if role == PadRole::ThroughHole {
            self.add_all_copper(&mut layers, site.pad.at.offset);
        }
        let on_copper = layers.iter().any(|&layer| self.context.layers.function(layer).is_copper());
        site.pad.component = self.owner();
        if on_copper && role != PadRole::Washer {
            site.pad.pin = node.text(0).into();
            site.pad.function = node.find("pinfunction").map(|name| name.text(0).into()).unwrap_or_default();
        }
        site.pad.net = self.context.nets.of(node)?.filter(|_| on_copper);
        site.overrides = zones::overrides(node, self.context)?;
        set_property(node, &mut site.pad);
        let drill = plating.map_or(Ok(Point::ORIGIN), |kind| self.drill(node, kind, &mut site))?;
        // An opening that is drawn as a pad of its own has the size that it is drawn with.
        let own = if on_copper { Some(OwnMargins::read(node, self.context.version)?.or(inherited)) } else { None };
        self.lands(node, &layers, own, drill, &mut site)?;
        if role == PadRole::ThroughHole {
            self.mark_optional(node, Span::through(self.context.layers.copper_count), &mut site);
        }
        Ok(site)
    }

    /// KiCad 9 gives a plated pad every copper layer, whichever the file lists.
    fn add_all_copper(&mut self, layers: &mut Vec<LayerId>, place: Point) {
        let mut all = self.context.layers.matching("*.Cu");
        if all.iter().any(|copper| !layers.contains(copper)) {
            self.batch.widened.push(place);
            all.extend(layers.iter().filter(|&&layer| !self.context.layers.function(layer).is_copper()));
            *layers = all;
        }
    }

    fn pin_name(&self, pad: &Pad) -> String {
        format!("{}-{}", self.footprint.map_or("", |(_, fields)| fields.get("Reference")), pad.pin)
    }

    fn lands(
        &mut self,
        node: Node,
        layers: &[LayerId],
        margins: Option<OwnMargins>,
        drill: Point,
        site: &mut Site,
    ) -> Result<()> {
        let context = self.context;
        let (table, front) = (&context.layers, PadShape::new(node, node.word(2))?);
        for &layer in layers {
            let copper = match *table.function(layer) {
                Function::Copper(_) => layer,
                Function::Mask(side) | Function::Paste(side) | Function::Legend(side) => table.surface(side),
                _ => table.surface(Side::Top),
            };
            let own =
                self.stack_entry(node, copper).map(|entry| PadShape::new(entry, entry.word_of("shape").unwrap_or("")));
            let own = own.transpose()?;
            let form = own.as_ref().unwrap_or(&front);
            let settled = |own: OwnMargins| own.or(context.ruled_margins(node, layer)).over(context.setup.margins);
            let margins = margins.map_or_else(Margins::default, settled);
            let margin = match table.function(layer) {
                Function::Copper(_) if site.pad.role == PadRole::Washer && form.is_drilled_away(drill) => continue,
                Function::Mask(_) => Point::new(margins.mask, margins.mask),
                Function::Paste(_) => {
                    let along = |size| margins.paste + round(size as f64 * margins.paste_ratio);
                    Point::new(along(form.size.x), along(form.size.y))
                }
                _ => Point::ORIGIN,
            };
            // With a minimum web KiCad grows the outline itself, and KiCad 10 does so with every rounded pad.
            // Otherwise corners keep their share of the size.
            let has_web = matches!(table.function(layer), Function::Mask(_)) && context.setup.least_web > 0;
            let is_even = margin.x == margin.y && margin.x != 0;
            let is_offset = has_web || (context.is_kicad_10() && form.is_rounded() && is_even);
            let shape = if is_offset { form.shape.grown(margin.x).into() } else { form.opening(margin) };
            // A ratio of -50 % or less is how designers ask for no paste.
            if shape.is_empty() && !form.shape.is_empty() && margins.paste_ratio > -0.5 {
                self.batch.unopened.push((layer, self.pin_name(&site.pad)));
            }
            site.add_land(layer, shape, form.offset);
        }
        Ok(())
    }

    /// What a `(padstack ...)` says of one copper layer, if that differs from the front.
    pub fn stack_entry<'n>(&self, node: Node<'n>, copper: LayerId) -> Option<Node<'n>> {
        let layers = &self.context.layers;
        let is_inner = !Side::BOTH.map(|side| layers.surface(side)).contains(&copper);
        node.find("padstack")?.all("layer").find(|entry| match entry.word(0) {
            "Inner" => is_inner,
            name => layers.id(name) == Some(copper),
        })
    }

    /// Notes the lands that the designer wants only where something connects to them.
    pub fn mark_optional(&self, node: Node, span: Span, site: &mut Site) {
        if !node.flag("remove_unused_layers") {
            return;
        }
        let layers = &self.context.layers;
        let in_zones = node.find("zone_layer_connections").into_iter().flat_map(Node::atoms);
        let mut kept: Vec<LayerId> = in_zones.filter_map(|name| layers.id(name.name())).collect();
        if node.flag("keep_end_layers") {
            kept.extend([span.from, span.to].map(|number| layers.copper(number)));
        }
        site.optional = (span.from..=span.to).map(|number| layers.copper(number)).collect();
        site.optional.retain(|layer| !kept.contains(layer));
    }
}

fn set_property(node: Node, pad: &mut Pad) {
    pad.property = (node.word(1) == "connect").then_some(PadProperty::Connector);
    match node.word_of("property").and_then(|word| word.strip_prefix("pad_prop_")) {
        Some("bga") => pad.property = Some(PadProperty::Bga),
        Some("heatsink") => pad.property = Some(PadProperty::Heatsink),
        Some("castellated") => pad.property = Some(PadProperty::Castellated),
        Some("mechanical") => pad.property = Some(PadProperty::Mechanical),
        Some("pressfit") => pad.property = Some(PadProperty::PressFit),
        Some("testpoint") => pad.test_point = true,
        Some("fiducial_glob") => pad.role = PadRole::Fiducial(FiducialScope::Global),
        Some("fiducial_loc") => pad.role = PadRole::Fiducial(FiducialScope::Local),
        _ => {}
    }
}
