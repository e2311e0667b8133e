//! All that a pour meets on one layer: copper, holes, lettering and the board's edge.

use foldhash::HashSet;

use super::holes;
use crate::board::things::{Kind, Thing, courtyards, rings_of};
use crate::board::{Board, Constraint, Gap, LayerId, NetId, Side};
use crate::flat::{Feature, FlatLayer, Purpose};
use crate::geometry::{Bounds, Figure, Index, Path, Ring, Solid};

pub struct Scene<'a> {
    pub layer: LayerId,
    pub things: Vec<Thing<'a>>,
    pub index: Index,
    /// The board's outline; empty if it has none, or if the layer is not copper.
    pub profile: Vec<Ring>,
}

impl<'a> Scene<'a> {
    /// Only knocked-out letters stand in the way of a zone that is not copper. Things of nets that are not wanted are left out.
    pub fn new(board: &Board, layer: &'a FlatLayer, wanted: impl Fn(Option<NetId>) -> bool) -> Self {
        let knockouts = board.rules.knockouts.iter().filter(|knockout| knockout.layer == layer.id);
        let mut things = Vec::new();
        if let Some(number) = layer.function.copper_number() {
            let patches: HashSet<Bounds> = knockouts.clone().flat_map(|knockout| &knockout.patch).copied().collect();
            let features = layer.features.iter().filter(|feature| wanted(feature.net));
            things.extend(features.map(|feature| drawn(board, feature, &patches)));
            holes::add(board, number, &mut things, &wanted);
            if wanted(None) {
                things.extend(boundaries(board, layer.id, number));
            }
        }
        if wanted(None) {
            let letters = knockouts.flat_map(|knockout| &knockout.letters);
            things.extend(letters.map(|letter| Thing::new(Kind::Letter, Solid::of(letter))));
        }
        let profile = if layer.function.is_copper() { rings_of(&board.profile) } else { Vec::new() };
        Self { layer: layer.id, index: Index::of(things.iter().map(|thing| thing.solid.bounds())), things, profile }
    }
}

fn drawn<'a>(board: &Board, feature: &'a Feature, patches: &HashSet<Bounds>) -> Thing<'a> {
    let (kind, pad) = match (feature.purpose, &feature.figure) {
        (Purpose::Land(pad), _) => (Kind::Land, Some(pad)),
        (Purpose::Conductor, Figure::Stroke { .. }) => (Kind::Track, None),
        (Purpose::Graphic, Figure::Fill(region)) if patches.contains(&region.bounds()) => (Kind::Patch, None),
        _ => (Kind::Graphic, None),
    };
    let Feature { net, owner, ref figure, .. } = *feature;
    let hole = pad.and_then(|pad| board.pads[pad].hole);
    Thing { net, owner, pad, hole, figure: Some(figure), ..Thing::new(kind, Solid::of(figure)) }
}

fn boundaries<'a>(board: &Board, layer: LayerId, number: u16) -> Vec<Thing<'a>> {
    let rules = &board.rules;
    // The wall of a plated cut-out is copper, which its land stands for.
    let paths = board.profile.iter().flat_map(|region| region.paths());
    let plated = board.plated_cutouts();
    let edges = paths.filter(|path| !plated.hold(path.bounds())).flat_map(Path::edges);
    let edges = edges.map(|edge| Solid::of(&Figure::Stroke { path: edge.into(), width: 0 }));
    let mut things: Vec<Thing> =
        edges.chain(rules.margins.iter().map(Solid::of)).map(|solid| Thing::new(Kind::Edge, solid)).collect();
    let restricts = rules.restricts.iter().filter(|(own, _)| *own == layer);
    things.extend(restricts.map(|(_, figure)| Thing::new(Kind::Restrict, Solid::of(figure))));
    for (place, text) in rules.lettering.iter().enumerate() {
        if text.layer == layer && !text.bounds.is_empty() {
            things.push(Thing::new(Kind::Lettering(place), Solid::of(&Figure::Fill(text.region(0)))));
        }
    }
    if rules.custom.iter().any(|rule| matches!(rule.constraint, Constraint::Gap(Gap::Physical, _))) {
        let side = Side::Top.flipped_if(number == board.copper_count());
        things.extend(
            courtyards(board, side).map(|(id, solid)| Thing { owner: Some(id), ..Thing::new(Kind::Courtyard, solid) }),
        );
    }
    things
}
