//! A drill layer's `tools`, and the hole that a feature makes with them.

use foldhash::HashMap;

use super::features::Feature;
use super::syntax::{self, Block};
use crate::board::{Hole, HoleKind};
use crate::diagnostics::Result;
use crate::geometry::{Nm, Path, Point, UM};

/// Symbols and tools round their sizes differently.
const SAME_SIZE: Nm = 2 * UM;
/// No fab drills more than this over the finished size.
const MOST_ALLOWANCE: Nm = 300 * UM;

#[derive(Default)]
pub struct Tools {
    by_number: HashMap<usize, Tool>,
    /// The first of each size, in micrometres, and kind. KiCad lists one tool for each hole.
    by_size: HashMap<Nm, Vec<Tool>>,
}

#[derive(Clone, Copy)]
struct Tool {
    kind: Option<HoleKind>,
    is_press_fit: bool,
    tolerance: (Nm, Nm),
    /// 0 or less if it is not set.
    finished: Nm,
    drilled: Nm,
}

impl Tools {
    pub fn parse(text: &str, unit: f64) -> Result<Self> {
        let mut tools = Self::default();
        for block in Block::parse(text)?.all("TOOLS") {
            let size = |key: &str| block.value(key).map_or(Ok(0), |size| size.length(0, key, unit / 1_000.0));
            let kinds = [("PLATED", HoleKind::Plated), ("NON_PLATED", HoleKind::Unplated), ("VIA", HoleKind::Via)];
            let tool = Tool {
                kind: block.value("TYPE").map(|kind| kind.choice(0, "TYPE", &kinds)).transpose()?,
                is_press_fit: block.is("TYPE2", "PRESS_FIT"),
                tolerance: (size("MAX_TOL")?.abs(), size("MIN_TOL")?.abs()),
                finished: size("FINISH_SIZE")?,
                drilled: size("DRILL_SIZE")?,
            };
            tools.by_number.insert(syntax::count(&block.require("NUM")?, 0, "NUM")?, tool);
            for size in [tool.finished, tool.drilled] {
                let same = tools.by_size.entry(size / UM).or_default();
                if same.iter().all(|other| other.kind != tool.kind) {
                    same.push(tool);
                }
            }
        }
        Ok(tools)
    }

    /// The hole that a feature of this width makes, as yet without its path. Where neither it nor its tool says, it is
    /// of the kind `unstated`.
    pub fn hole(&self, feature: &Feature, width: Nm, unstated: HoleKind) -> Hole {
        let is_near = |size: Nm| (size - width).abs() <= SAME_SIZE;
        let fits = |tool: &&Tool| {
            let is_plated_alike =
                tool.kind.zip(feature.marks.hole).is_none_or(|(own, stated)| own.is_plated() == stated.is_plated());
            is_plated_alike && (is_near(tool.finished) || is_near(tool.drilled))
        };
        let of_size = (width / UM - 2..=width / UM + 2).filter_map(|size| self.by_size.get(&size)).flatten();
        let tool = self.by_number.get(&(feature.tool as usize)).into_iter().chain(of_size).find(fits);
        let kind = feature.marks.hole.or(tool.and_then(|tool| tool.kind)).unwrap_or(unstated);
        let mut hole = Hole::new(Path::new(Point::ORIGIN), width, kind);
        hole.treatment.press_fit = feature.marks.is_press_fit;
        if let Some(tool) = tool {
            hole.treatment.press_fit |= tool.is_press_fit;
            hole.tolerance = Some(tool.tolerance).filter(|&tolerance| tolerance != (0, 0));
            // In a fab's own job the symbol is the drill, which is wider by the plating.
            if tool.finished > 0 && (SAME_SIZE + 1..=MOST_ALLOWANCE).contains(&(width - tool.finished)) {
                hole.diameter = tool.finished;
            }
        }
        hole
    }
}
