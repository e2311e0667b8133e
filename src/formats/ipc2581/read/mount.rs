//! How each component is mounted, and which are no parts at all. Few exporters say.

use foldhash::HashSet;

use super::exporter::Exporter;
use super::kicad;
use super::step::Builder;
use crate::board::{Component, Function, Mount, Pad, PadRole};
use crate::diagnostics::some_of;

impl Builder<'_> {
    pub(super) fn settle_mounts(&mut self) {
        let mut pads: Vec<Vec<&Pad>> = vec![Vec::new(); self.board.components.len()];
        for pad in self.board.pads.values() {
            if let Some(component) = pad.component {
                pads[component.index()].push(pad);
            }
        }
        let verdicts: Vec<Mount> =
            self.board.components.iter().map(|(id, part)| self.mount_of(part, &pads[id.index()])).collect();
        let mut bare = Vec::new();
        for (component, mount) in self.board.components.values_mut().zip(verdicts) {
            component.mount = mount;
            if mount == Mount::Other && component.in_placement {
                (component.in_placement, component.in_bom) = (false, false);
                bare.push(component.reference.clone());
            }
        }
        if !bare.is_empty() && self.shared.exporter != Exporter::Fabgen {
            let message =
                format!("logos, holes, bare pads and the like are neither placed nor bought: {}", some_of(bare));
            self.warnings.add("not-placed", message);
        }
    }

    /// `Mount::Other` for a footprint on which nothing is mounted.
    fn mount_of(&self, component: &Component, pads: &[&Pad]) -> Mount {
        let package = &self.board.packages[component.package];
        let has = |pad: &Pad, wanted: fn(&Function) -> bool| {
            self.board.padstacks[pad.stack].lands.iter().any(|land| wanted(&self.board.layers[land.layer].function))
        };
        let is_paste: fn(&Function) -> bool = |function| matches!(function, Function::Paste(_));
        let is_drawn = |wanted: fn(&Function) -> bool| {
            self.board.layers.values().any(|layer| wanted(&layer.function) && !layer.items.is_empty())
        };
        let soldered: Vec<&&Pad> =
            pads.iter().filter(|pad| pad.role != PadRole::Washer && has(pad, Function::is_copper)).collect();
        let pins: HashSet<&str> = soldered.iter().map(|pad| pad.pin.as_str()).collect();
        let pasted = pads.iter().any(|pad| has(pad, is_paste));
        let leaded = soldered.iter().any(|pad| pad.role == PadRole::ThroughHole);
        let name = package.name.to_lowercase().replace(['_', '-', ' '], "");
        let (is_feature, from_kicad) = (is_feature(&name), self.shared.exporter.is_kicad());
        let is_trusted = from_kicad && kicad::states_mount(component.mount, &name, !pads.is_empty());
        match component.mount {
            // Allegro's made-up name for a mechanical symbol.
            _ if component.reference.starts_with("OR_") && component.part.number.is_empty() => Mount::Other,
            mount if self.board.pads.is_empty() || !is_drawn(Function::is_copper) || package.name.is_empty() => {
                match mount {
                    Mount::Other if package.pins.iter().any(|pin| pin.through_hole) => Mount::ThroughHole,
                    Mount::Other if !is_feature => Mount::Surface,
                    mount => mount,
                }
            }
            mount if is_trusted => mount,
            _ if soldered.is_empty() && !pasted && (package.pins.is_empty() || !pads.is_empty()) => Mount::Other,
            _ if is_feature && pins.len() <= 1 && !pasted => Mount::Other,
            Mount::Other if pasted => Mount::Surface,
            Mount::Other
                if pins.len() == 1 && ["H", "MH", "MHNP", "MTG", "TP", "FID"].contains(&component.class().as_str()) =>
            {
                Mount::Other
            }
            Mount::Other if leaded => Mount::ThroughHole,
            // KiCad states the mount of real parts; other exporters leave it open.
            Mount::Other if !is_drawn(is_paste) && !from_kicad => Mount::Surface,
            mount => mount,
        }
    }
}

/// By a package's name, in small letters and without separators.
pub fn is_feature(name: &str) -> bool {
    ["mountinghole", "fiducial", "testpointpad", "testpointthtpad", "logo"].iter().any(|word| name.contains(word))
}
