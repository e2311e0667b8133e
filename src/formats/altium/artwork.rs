//! Tracks, arcs, fills and regions: their ink, the mask and paste that they ask for, and their other roles.

use foldhash::HashMap;

use super::file::graphics::{Graphic, Role};
use super::file::layer::LayerKey;
use super::file::properties::Properties;
use super::pads::Site;
use super::reader::Reader;
use super::rules::Rules;
use crate::board::conditions::Judge;
use crate::board::things::{Kind, Thing};
use crate::board::{Drawing, Keepout, KeepoutKind, LayerId, Side};
use crate::diagnostics::Result;
use crate::geometry::{Area, Figure, Fit, Mm, Nm, Shape, Solid};

impl Reader<'_> {
    /// The regions of custom pads go to their `sites`.
    pub fn add_artwork(&mut self, rules: &Rules, sites: &mut [Option<Site>]) -> Result<()> {
        let document = self.document;
        let openings: HashMap<(&str, Option<usize>), &Properties> = document
            .openings
            .iter()
            .map(|own| ((own.text("PRIMITIVEOBJECTID"), own.index("PRIMITIVEINDEX")), own))
            .collect();
        for (table, graphics) in &document.graphics {
            for (index, graphic) in graphics.iter().enumerate() {
                if graphic.role != Role::Ink {
                    self.add_other(graphic);
                    continue;
                }
                let mut figures = Vec::new();
                if !self.is_in_zone(graphic) {
                    let layers = self.layers.reached_from(graphic.common.layer);
                    figures.extend(layers.into_iter().map(|layer| (layer, graphic.figure.clone())));
                }
                if let Some(stated) = openings.get(&(*table, Some(index))) {
                    figures.extend(self.openings(graphic, stated, rules)?);
                }
                self.charge("the artwork", figures.iter().map(|(_, figure)| figure))?;
                match graphic.pad.and_then(|pad| sites.get_mut(pad)?.as_mut()) {
                    Some(site) => self.add_to_pad(graphic, figures, site)?,
                    None => self.draw(graphic, figures)?,
                }
            }
        }
        Ok(())
    }

    /// What lies on a layer where the pad has no land is a drawing like any other.
    fn add_to_pad(&mut self, graphic: &Graphic, figures: Vec<(LayerId, Figure)>, site: &mut Site) -> Result<()> {
        let keys = site.copper.iter().chain(&LayerKey::MASKS).chain(&LayerKey::PASTES);
        let layers: Vec<LayerId> = keys.filter_map(|&key| self.layers.id(key)).collect();
        let (own, others): (Vec<_>, Vec<_>) = figures.into_iter().partition(|(layer, _)| layers.contains(layer));
        site.extras.extend(own);
        self.draw(graphic, others)
    }

    fn draw(&mut self, graphic: &Graphic, figures: Vec<(LayerId, Figure)>) -> Result<()> {
        let common = graphic.common;
        let net = match common.polygon {
            Some(index) => self.net_of(&self.document.polygons[index])?,
            None => common.net,
        };
        for (layer, figure) in figures {
            let layer = &mut self.draft.board.layers[layer];
            let net = if layer.function.is_copper() && !layer.negative { net } else { None };
            layer.draw(Drawing { net, owner: common.component, ..Drawing::new(figure) });
        }
        Ok(())
    }

    fn openings(&self, graphic: &Graphic, stated: &Properties, rules: &Rules) -> Result<Vec<(LayerId, Figure)>> {
        let (common, mut openings) = (graphic.common, Vec::new());
        let judge = Judge::prepared(&self.draft.board, false);
        let kind = if matches!(graphic.figure, Figure::Stroke { .. }) { Kind::Track } else { Kind::Graphic };
        let plain = Thing::new(kind, Solid::of(&graphic.figure));
        let thing = Thing { net: common.net, owner: common.component, figure: Some(&graphic.figure), ..plain };
        for (side, surface) in LayerKey::SURFACES.into_iter().enumerate() {
            let is_on_face = common.layer == surface || common.layer == LayerKey::MULTI;
            let Some(face) = self.layers.id(surface).filter(|_| is_on_face) else { continue };
            let mask = || rules.mask.decide(&judge, &thing, face, |rule| rule.expansion[side]);
            let paste = || {
                rules.check_paste_percent(&judge, &thing, face);
                rules.paste.decide(&judge, &thing, face, |rule| rule.expansion)
            };
            let both: [(_, _, &dyn Fn() -> Nm); 2] =
                [("SOLDER", LayerKey::MASKS[side], &mask), ("PASTE", LayerKey::PASTES[side], &paste)];
            for (word, key, ruled) in both {
                let expansion = match stated.text(&format!("{word}MASKEXPANSIONMODE")).to_ascii_lowercase().as_str() {
                    "rule" => ruled(),
                    "manual" => stated.length(&format!("{word}MASKEXPANSION_MANUAL"))?,
                    "none" | "nomask" | "" => continue,
                    mode => return Err(stated.error(format_args!("the expansion mode {mode:.40} is unknown"))),
                };
                if let Some(layer) = self.layers.id(key) {
                    openings.extend(grown(&graphic.figure, expansion).into_iter().map(|figure| (layer, figure)));
                }
            }
        }
        Ok(openings)
    }

    fn add_other(&mut self, graphic: &Graphic) {
        let (layer, figure) = (graphic.common.layer, &graphic.figure);
        match graphic.role {
            Role::Ink | Role::Guide => {}
            Role::KeepOut { bans_pours } => {
                if bans_pours {
                    self.keep_pours_out(graphic, self.draft.board.rules.hole_clearance);
                }
                // Some designers draw the outline there.
                if let Some(id) = self.layers.id(layer).filter(|_| layer == LayerKey::KEEP_OUT) {
                    let drawing = Drawing { owner: graphic.common.component, ..Drawing::new(figure.clone()) };
                    self.draft.board.layers[id].draw(drawing);
                }
            }
            Role::PourCutout => self.keep_pours_out(graphic, 0),
            Role::BoardCutout => self.draft.outline.cutouts.extend(figure.regions()),
            Role::Cavity(depth) => {
                let side = graphic.common.component.map_or(Side::Top, |owner| self.draft.board.components[owner].side);
                for region in figure.regions() {
                    self.draft.cavity(region, side, &format!("{:.3} mm deep", Mm(depth)));
                }
            }
            Role::Unknown(kind) => {
                let layers = self.layers.reached_from(layer);
                if layers.into_iter().any(|id| self.draft.board.layers[id].function.is_fabricated()) {
                    self.not_understood(format_args!("a region is of the kind {kind}"), figure.bounds().center());
                }
            }
        }
    }

    fn keep_pours_out(&mut self, graphic: &Graphic, margin: Nm) {
        let key = graphic.common.layer;
        let layers = self.layers.reached_from(if key == LayerKey::KEEP_OUT { LayerKey::MULTI } else { key });
        let outline = grown(&graphic.figure, margin).iter().flat_map(Figure::regions).collect();
        self.draft.board.keepouts.push(Keepout {
            name: String::new(),
            outline,
            layers,
            bans: vec![KeepoutKind::Pours],
        });
    }
}

/// A negative margin may leave nothing.
fn grown(figure: &Figure, margin: Nm) -> Vec<Figure> {
    let figures = match figure {
        _ if margin == 0 => vec![figure.clone()],
        Figure::Stroke { path, width } => vec![Figure::Stroke { path: path.clone(), width: width + 2 * margin }],
        // A fill, whose corners stay sharp.
        Figure::Flash { shape, at } => {
            let bounds = shape.bounds();
            vec![Figure::flash(Shape::rectangle(bounds.width() + 2 * margin, bounds.height() + 2 * margin), *at)]
        }
        Figure::Fill(region) => {
            let area = Area::of([region]).offset(margin, Fit::FINE.tolerance());
            area.into_regions().into_iter().map(Figure::Fill).collect()
        }
    };
    let is_left = |figure: &Figure| match figure {
        Figure::Stroke { width, .. } => *width > 0,
        Figure::Flash { shape, .. } => !shape.is_empty(),
        Figure::Fill(_) => true,
    };
    figures.into_iter().filter(is_left).collect()
}
