//! Overhanging parts that are in the way of something else in the panel.

use std::collections::{BTreeMap, BTreeSet};

use super::array::ROUTER_PATHS;
use super::overhangs::{Overhang, overhangs};
use super::{Instance, Panel};
use crate::board::{Function, Hole, Process};
use crate::diagnostics::{Diagnostic, some_of};
use crate::flat::Purpose;
use crate::geometry::{Area, Bounds, Figure, Fit, Gap, Nm, Region, Sheet, UM};

/// The widest channel that fabs rout around a board unasked.
const USUAL_CHANNEL: Nm = 2540 * UM;
const FIT: Fit = Fit::On(10 * UM);

/// One board where it lies in the panel.
pub struct Occupant<'a> {
    pub outlines: &'a [Region],
    pub overhangs: &'a [Overhang],
}

/// A part or a piece of material, and the number of its occupant.
#[derive(Clone, Copy)]
pub struct Party<'a> {
    pub occupant: usize,
    pub part: Option<&'a Overhang>,
    shape: &'a Region,
}

impl Party<'_> {
    pub fn bounds(&self) -> Bounds {
        self.shape.bounds()
    }
}

pub struct Encounter<'a> {
    /// Always a part.
    pub one: Party<'a>,
    pub other: Party<'a>,
    pub gap: Gap,
}

/// What comes within `reach` of each overhang: material, on whichever side the part is, since it may dip below the
/// surface; and the parts on the same side.
pub fn encounters<'a>(occupants: &[Occupant<'a>], reach: Nm) -> Vec<Encounter<'a>> {
    if occupants.iter().all(|occupant| occupant.overhangs.is_empty()) {
        return Vec::new();
    }
    let mut parties = Vec::new();
    for (occupant, Occupant { outlines, overhangs }) in occupants.iter().enumerate() {
        parties.extend(overhangs.iter().map(|part| Party { occupant, part: Some(part), shape: &part.shape }));
        parties.extend(outlines.iter().map(|shape| Party { occupant, part: None, shape }));
    }
    let sheet = Sheet::new(&parties.iter().map(|party| Figure::Fill(party.shape.clone())).collect::<Vec<_>>());
    let mut found = Vec::new();
    for (number, &one) in parties.iter().enumerate() {
        let Some(part) = one.part else { continue };
        let is_in_the_way = |other: usize| {
            let other = parties[other];
            other.occupant != one.occupant && other.part.is_none_or(|theirs| theirs.side == part.side)
        };
        let met = sheet.around(sheet.body(number), reach as f64, is_in_the_way);
        found.extend(met.into_iter().map(|(other, gap)| Encounter { one, other: parties[other], gap }));
    }
    found
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Obstacle {
    Board,
    Part,
    Frame,
}

impl Obstacle {
    fn in_words(self) -> &'static str {
        match self {
            Self::Board => "lie on the next board, and need more spacing",
            Self::Part => "meet those of the next board, and need more spacing",
            Self::Frame => "lie on a rail or a tab, and need it cut away or moved",
        }
    }
}

/// One error for each kind of obstacle, whether `[panel]` or the input made the panel.
pub fn collisions(panel: &Panel) -> Vec<Diagnostic> {
    if !panel.is_array() {
        return Vec::new();
    }
    let copies: Vec<Instance<'_>> = panel.instances().filter(|copy| copy.board.repeats.is_empty()).collect();
    let (mut of_designs, mut parts) = (BTreeMap::new(), Vec::<Vec<Overhang>>::new());
    for copy in &copies {
        let own = of_designs.entry(copy.id).or_insert_with(|| overhangs(copy.board));
        parts.push(own.iter().filter(|part| part.is_fitted).map(|part| part.transformed(&copy.at)).collect());
    }
    if parts.iter().all(Vec::is_empty) {
        return Vec::new();
    }
    let solid = |region: Region| Region::solid(region.outer().clone());
    let outlines: Vec<Vec<Region>> = copies.iter().map(|copy| copy.profile().map(solid).collect()).collect();
    let frame: Vec<Region> = panel.instances().take(1).flat_map(|frame| material(frame, &outlines)).collect();
    let boards = outlines.iter().zip(&parts).map(|(outlines, overhangs)| Occupant { outlines, overhangs });
    let occupants: Vec<Occupant<'_>> = boards.chain([Occupant { outlines: &frame, overhangs: &[] }]).collect();

    let obstacle = |met: &Encounter<'_>| match met.other.part {
        Some(_) => Obstacle::Part,
        None if met.other.occupant < copies.len() => Obstacle::Board,
        None => Obstacle::Frame,
    };
    let mut met = encounters(&occupants, 0);
    met.sort_by_key(obstacle);
    // Each placed part counts once, for the first of its obstacles.
    let mut seen = BTreeSet::new();
    met.retain(|met| seen.insert((met.one.occupant, met.one.part.map(|part| &part.reference))));
    let groups = met.chunk_by(|one, next| obstacle(one) == obstacle(next));
    groups.map(|group| finding(group, obstacle(&group[0]))).collect()
}

fn finding(group: &[Encounter<'_>], obstacle: Obstacle) -> Diagnostic {
    let parts: BTreeSet<&String> = group.iter().filter_map(|met| Some(&met.one.part?.reference)).collect();
    let message = format!("overhanging parts {}: {}", obstacle.in_words(), some_of(&parts));
    let places = group.iter().map(|met| met.gap.at);
    Diagnostic::error("panel-collision", message).of_parts(parts).in_places(places).located(group[0].gap.at)
}

/// What stands of the frame while the parts are put on. One that shows no cuts leaves the channels to the fab.
fn material(frame: Instance<'_>, boards: &[Vec<Region>]) -> Vec<Region> {
    let (mut shows_cuts, mut routed) = (false, Vec::new());
    for layer in frame.flat.layers.iter().filter(|layer| !layer.features.is_empty()) {
        let Function::Process { process, name, .. } = &layer.function else { continue };
        shows_cuts |= matches!(process, Process::Rout | Process::VCut);
        if *process == Process::Rout && name != ROUTER_PATHS {
            routed.extend(layer.features.iter().flat_map(|own| own.figure.transformed(&frame.at).rings(0, FIT)));
        }
    }
    if shows_cuts && routed.is_empty() {
        return frame.profile().collect();
    }
    if !shows_cuts {
        let boards = Area::union_of(boards.iter().flatten().flat_map(|outline| outline.rings(FIT)));
        routed.extend(boards.offset(USUAL_CHANNEL, FIT.tolerance()).into_rings());
    }
    let sheet = Area::union_of(frame.profile().flat_map(|region| region.rings(FIT).collect::<Vec<_>>()));
    // Wherever the frame has a hole or a mark, it must be left standing.
    let features = frame.flat.layers.iter().flat_map(|layer| &layer.features);
    let marks = features.filter(|own| matches!(own.purpose, Purpose::Land(_))).map(|own| own.figure.clone());
    let used = marks.chain(frame.board.holes.values().map(Hole::figure));
    let mut standing = sheet.minus(routed).into_regions();
    standing.extend(used.flat_map(|figure| figure.transformed(&frame.at).regions()));
    standing
}
