//! Polygon pours. A solid one on copper becomes a zone with its stored fill; the pieces of any other are drawings.

use super::file::graphics::{Graphic, Role, contour};
use super::file::layer::LayerKey;
use super::file::properties::Properties;
use super::reader::Reader;
use crate::board::{Connection, Islands, NetId, PourStyle, Smoothing, StoredPiece, Zone};
use crate::diagnostics::{Diagnostic, Result, some_of};
use crate::geometry::{Figure, Fit, Nm};

pub fn is_split_plane(polygon: &Properties) -> bool {
    polygon.is("POLYGONTYPE", "Split Plane")
}

impl Reader<'_> {
    pub fn add_polygons(&mut self) -> Result<()> {
        let document = self.document;
        let mut pieces: Vec<Vec<&Graphic>> = vec![Vec::new(); document.polygons.len()];
        for graphic in document.all_graphics().filter(|graphic| graphic.role == Role::Ink) {
            graphic.common.polygon.into_iter().for_each(|index| pieces[index].push(graphic));
        }
        let mut shelved = Vec::new();
        for (polygon, pieces) in document.polygons.iter().zip(pieces).filter(|(polygon, _)| !is_split_plane(polygon)) {
            if pieces.is_empty() && polygon.flag("SHELVED") {
                shelved.push(name(polygon));
                continue;
            }
            let key = LayerKey::of_word(polygon.text("LAYER")).filter(|&key| self.layers.stack.contains(&key));
            let is_hatched = !pieces.is_empty() && !pieces.iter().any(|piece| self.is_in_zone(piece));
            let Some(layer) = key.and_then(|key| self.layers.id(key)).filter(|_| !is_hatched) else { continue };
            let mut stored = Vec::new();
            for piece in pieces.iter().filter(|piece| self.is_in_zone(piece)) {
                let regions = piece.figure.regions().into_iter().flat_map(|region| region.cut());
                stored.extend(regions.map(|region| StoredPiece {
                    layer,
                    ring: region.with_cut_ins().ring(Fit::FINE),
                    pen: 0,
                }));
            }
            let outline = contour(polygon, document.origin)?.into_iter().collect();
            let style = style(polygon, self.draft.board.rules.hole_clearance)?;
            self.draft.board.zones.add(Zone {
                name: name(polygon),
                // The lowest index is poured first.
                priority: u32::from(u16::MAX).saturating_sub(polygon.index("POURINDEX").unwrap_or(0) as u32),
                stored: Some(stored),
                ..Zone::new(vec![layer], self.net_of(polygon)?, outline, style)
            });
        }
        if document.polygons.iter().any(|polygon| polygon.is("POLYGONTYPE", "CoverlayOutline")) {
            self.draft
                .board
                .note("Coverlay", "its plots are dark where the film lies, not where it is open".to_owned());
        }
        if !shelved.is_empty() {
            let message = format!("shelved polygons have no copper, as in Altium: {}", some_of(&shelved));
            self.warnings.push(Diagnostic::warning("empty-zone", message).counting(shelved.len()));
        }
        Ok(())
    }

    /// Whether it is a piece of a zone's stored fill.
    pub fn is_in_zone(&self, graphic: &Graphic) -> bool {
        let Some(polygon) = graphic.common.polygon.map(|index| &self.document.polygons[index]) else { return false };
        let layer = graphic.common.layer;
        matches!(graphic.figure, Figure::Fill(_))
            && layer.is_signal()
            && self.layers.stack.contains(&layer)
            && LayerKey::of_word(polygon.text("LAYER")) == Some(layer)
            && !is_split_plane(polygon)
    }

    pub fn net_of(&self, polygon: &Properties) -> Result<Option<NetId>> {
        match polygon.index("NET") {
            Some(index) if index >= self.document.nets.len() => {
                Err(polygon.error(format_args!("it is of net {index}, and there are {}", self.document.nets.len())))
            }
            index => Ok(index.map(NetId::new)),
        }
    }
}

/// It is stored as decimal character codes.
fn name(polygon: &Properties) -> String {
    polygon.text("NAME").split(',').filter_map(|code| char::from_u32(code.parse().ok()?)).collect()
}

/// The rules decide the rest.
fn style(polygon: &Properties, clearance: Nm) -> Result<PourStyle> {
    Ok(PourStyle {
        clearance,
        min_width: if polygon.flag("REMOVENECKS") { polygon.length("NECKWIDTHTHRESHOLD")?.max(0) } else { 0 },
        connection: Connection::Solid,
        thermal_gap: 0,
        spoke_width: 0,
        smoothing: Smoothing::None,
        islands: if polygon.flag("REMOVEDEAD") { Islands::Remove } else { Islands::Keep },
        hatch: None,
        pen: None,
    })
}
