//! The padstacks: copper lands, and the openings in mask and paste.

use foldhash::HashMap;

use super::file::layer::LayerKey;
use super::file::pads::Setting;
use super::pads::{Site, shape};
use super::reader::Reader;
use super::rules::Rules;
use crate::board::conditions::Judge;
use crate::board::things::Thing;
use crate::board::{Board, Item, Land, LayerId, Padstack, PadstackId};
use crate::formats::common::picture::as_shape;
use crate::geometry::{Figure, Polarity, Shape, Transform};

/// A shape, and its place in the pad's frame.
type Placed = (Shape, Transform);

impl Reader<'_> {
    pub fn add_lands(&mut self, rules: &Rules, sites: &[Site]) {
        let board = &self.draft.board;
        let judge = Judge::prepared(board, false);
        let (mut stacks, mut settled) = (HashMap::<Padstack, PadstackId>::default(), Vec::new());
        for site in sites {
            let mut share = |lands: Vec<Land>| {
                let next = PadstackId::new(stacks.len());
                *stacks.entry(Padstack { lands }).or_insert(next)
            };
            let mut lands = self.lands(site, &Asking { rules, judge: &judge, board });
            let whole = (!site.unused.is_empty()).then(|| share(lands.clone()));
            lands.retain(|land| site.unused.iter().all(|&key| self.layers.id(key) != Some(land.layer)));
            settled.push((site.id, share(lands), whole));
        }
        let mut stacks: Vec<(Padstack, PadstackId)> = stacks.into_iter().collect();
        stacks.sort_unstable_by_key(|(_, id)| *id);
        let board = &mut self.draft.board;
        board.padstacks = stacks.into_iter().map(|(stack, _)| stack).collect();
        for (id, stack, whole) in settled {
            (board.pads[id].stack, board.pads[id].unused) = (stack, whole);
            for land in &board.padstacks[stack].lands {
                board.layers[land.layer].items.push(Item::Land(id));
            }
        }
    }

    fn lands(&self, site: &Site, asking: &Asking) -> Vec<Land> {
        let mut shapes: Vec<(LayerKey, Option<Placed>)> = Vec::new();
        for &key in site.copper.iter().chain(&site.unused) {
            let form = site.record.form(key);
            shapes.push((key, Some((shape(form, 0), Transform::moving(form.offset)))));
        }
        for (side, surface) in LayerKey::SURFACES.into_iter().enumerate() {
            let land = site.land(surface);
            let thing = site.thing(&land, asking.board);
            let face = self.layers.id(surface).filter(|_| site.copper.contains(&surface));
            shapes.push((LayerKey::MASKS[side], face.and_then(|face| asking.mask(site, &thing, side, face))));
            shapes.push((LayerKey::PASTES[side], face.and_then(|face| asking.paste(site, &thing, side, face))));
        }
        let land = |(key, placed): (LayerKey, Option<Placed>)| {
            let standard = placed.filter(|(shape, _)| !shape.is_empty() && !site.replaced.contains(&key));
            with_extras(site, self.layers.id(key)?, standard)
        };
        shapes.into_iter().filter_map(land).collect()
    }
}

fn with_extras(site: &Site, layer: LayerId, standard: Option<Placed>) -> Option<Land> {
    let extras = site.extras.iter().filter(|(own, _)| *own == layer);
    let mut figures: Vec<Figure> = extras.map(|(_, figure)| figure.transformed(&site.record.at.inverse())).collect();
    figures.extend(standard.map(|(shape, at)| Figure::flash(shape, at)));
    let (shape, at) = as_shape(&figures)?;
    Some(Land { layer, shape, at, polarity: Polarity::Dark })
}

struct Asking<'a> {
    rules: &'a Rules<'a>,
    judge: &'a Judge<'a>,
    board: &'a Board,
}

impl Asking<'_> {
    /// A pad holds the expansion that the rules gave it, but not whether that counts from the hole.
    fn mask(&self, site: &Site, thing: &Thing, side: usize, face: LayerId) -> Option<Placed> {
        let (record, rules) = (site.record, &self.rules.mask);
        if record.is_tented(side) {
            return None;
        }
        let expansion = match record.settings.mask {
            Setting::Manual(both) | Setting::Ruled(both) => both[side],
            Setting::Open => rules.decide(self.judge, thing, face, |rule| rule.expansion[side]),
        };
        let is_from_hole = || match record.settings.mask {
            Setting::Manual(_) => record.settings.is_mask_from_hole,
            _ => rules.decide(self.judge, thing, face, |rule| rule.is_from_hole),
        };
        let form = record.form(LayerKey::SURFACES[side]);
        Some(match record.drill {
            Some(drill) if is_from_hole() => drill.grown(expansion),
            _ => (shape(form, expansion), Transform::moving(form.offset)),
        })
    }

    fn paste(&self, site: &Site, thing: &Thing, side: usize, face: LayerId) -> Option<Placed> {
        let (record, rules) = (site.record, &self.rules.paste);
        let is_through = record.common.layer == LayerKey::MULTI;
        let is_pasted = match record.settings.paste {
            _ if record.via.is_some() => false,
            Setting::Manual(_) => !is_through,
            _ if is_through => rules.decide(self.judge, thing, face, |rule| rule.is_on_through_pads[side]),
            _ => rules.decide(self.judge, thing, face, |rule| rule.is_on_surface_pads),
        };
        if !is_pasted {
            return None;
        }
        if !matches!(record.settings.paste, Setting::Manual(_)) {
            self.rules.check_paste_percent(self.judge, thing, face);
        }
        let expansion = match record.settings.paste {
            Setting::Manual(expansion) | Setting::Ruled(expansion) => expansion,
            Setting::Open => rules.decide(self.judge, thing, face, |rule| rule.expansion),
        };
        let form = record.form(LayerKey::SURFACES[side]);
        Some((shape(form, expansion), Transform::moving(form.offset)))
    }
}
