//! Lands on mid layers that no copper touches. Whether they are plotted is no part of the board.

use super::file::layer::LayerKey;
use super::pads::Site;
use super::reader::Reader;
use crate::board::{Board, LayerId};
use crate::diagnostics::{Diagnostic, counted};
use crate::formats::options::UnusedLands;
use crate::geometry::{Body, Figure, Region, Sheet};

impl Reader<'_> {
    /// The board has its tracks and pours by now.
    pub fn drop_unused_lands(&mut self, sites: &mut [Site]) {
        let (is_kept, why) = match (self.options.unused_lands, &self.project.keeps_unused_lands) {
            (Some(told), _) => (told == UnusedLands::Keep, "as [input] unused_lands says".to_owned()),
            (None, Some((is_kept, file))) => (*is_kept, format!("as {file} says")),
            (None, None) => (false, "as Altium does by default".to_owned()),
        };
        let mut count = 0;
        for (key, layer) in self.layers.copper().filter(|(key, _)| key.is_mid()) {
            let copper = Sheet::new(&other_copper(&self.draft.board, sites, key, layer));
            for site in sites.iter_mut().filter(|site| site.record.common.layer == LayerKey::MULTI) {
                let Some(place) = site.copper.iter().position(|own| *own == key) else { continue };
                let land = site.land(key);
                if site.record.drill.is_none() || !copper.around(&Body::new(&land), 0.0, |_| true).is_empty() {
                    continue;
                }
                count += 1;
                if !is_kept {
                    site.unused.push(site.copper.remove(place));
                }
            }
        }
        if count > 0 {
            let (fate, other) = if is_kept { ("plotted", "drop") } else { ("left out", "keep") };
            let message = format!(
                "unused inner lands are {fate} ({}), {why}; unused_lands = \"{other}\" under [input] changes that",
                counted(count, "land")
            );
            self.warnings.push(Diagnostic::note("unused-lands", message).counting(count));
        }
    }
}

fn other_copper(board: &Board, sites: &[Site], key: LayerKey, layer: LayerId) -> Vec<Figure> {
    let drawn = board.layers[layer].drawings().map(|drawing| drawing.figure.clone());
    let pieces = board.zones.values().flat_map(|zone| zone.stored.iter().flatten());
    let poured =
        pieces.filter(|piece| piece.layer == layer).map(|piece| Figure::Fill(Region::polygon(piece.ring.clone())));
    let buried = sites.iter().filter(|site| site.record.common.layer == key).map(|site| site.land(key));
    drawn.chain(poured).chain(buried).collect()
}
