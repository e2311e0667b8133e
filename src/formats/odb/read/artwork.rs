//! Puts the features of the plotted layers on the board, as lands and as drawings.

use foldhash::HashSet;

use super::features::Feature;
use super::owners::Owners;
use super::pads::{Gathered, Piece};
use crate::board::{Board, Drawing, Function, Item, LayerId, Process, Usage};
use crate::geometry::{Figure, Polarity};

/// The features of one plotted layer.
pub struct Plot {
    pub row: usize,
    pub layer: LayerId,
    pub features: Vec<Feature>,
}

/// The features that may be lands. A pin's pads are, and so are its surfaces on a layer where it has no pad.
pub fn pieces<'a>(board: &Board, plots: &'a [Plot], owners: &Owners) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for Plot { row, layer, features } in plots {
        let own = &board.layers[*layer];
        let is_coat = matches!(
            own.function,
            Function::Mask(_) | Function::Paste(_) | Function::Process { process: Process::Coverlay, .. }
        );
        if own.negative || !(is_coat || own.function.is_copper()) {
            continue;
        }
        let may_merge = features.iter().all(|feature| feature.polarity == Polarity::Dark);
        let owner_of = |feature: &Feature| owners.of(*row, feature.number);
        let with_pads: HashSet<usize> =
            features.iter().filter(|feature| feature.pad.is_some()).filter_map(owner_of).collect();
        for (place, feature) in features.iter().enumerate().filter(|(_, feature)| feature.polarity == Polarity::Dark) {
            let (linked, is_pad) = (owner_of(feature), feature.pad.is_some());
            let owner = linked.filter(|&owner| {
                owners.all[owner].pin.is_some() || owners.all[owner].is_via || (is_pad && feature.marks.is_land)
            });
            let is_surface = matches!(feature.figure, Figure::Fill(_));
            let is_land = match owner {
                Some(owner) => is_pad || ((is_surface || is_coat) && !with_pads.contains(&owner)),
                None if feature.marks.is_lettering => false,
                None if is_coat => is_pad || is_surface,
                None => is_pad && linked.is_none_or(|owner| owners.all[owner].net.is_none()),
            };
            pieces.extend(is_land.then_some(Piece { key: (*row, place), layer: *layer, feature, owner, may_merge }));
        }
    }
    pieces
}

/// In the order of the file, which matters once a feature is negative.
pub fn draw(board: &mut Board, plot: Plot, owners: &Owners, gathered: &Gathered) {
    let (layer, mut drawn) = (&mut board.layers[plot.layer], HashSet::default());
    for (place, Feature { number, figure, polarity, marks, .. }) in plot.features.into_iter().enumerate() {
        if let Some(&pad) = gathered.lands.get(&(plot.row, place)) {
            layer.items.extend(drawn.insert(pad).then_some(Item::Land(pad)));
            continue;
        }
        let owner = owners.of(plot.row, number).map(|owner| &owners.all[owner]);
        // PADS draws around each void of a plane once more, with no width.
        if owner.is_some_and(|owner| owner.is_plane) && matches!(figure, Figure::Stroke { width: 0, .. }) {
            continue;
        }
        let conducts = layer.function.is_copper() && !layer.negative && polarity == Polarity::Dark;
        let usage = match (marks.is_lettering, marks.is_thieving) {
            (_, true) => Usage::Thieving,
            (true, _) => Usage::Text,
            _ => Usage::Plain,
        };
        layer.draw(Drawing {
            figure,
            polarity,
            net: owner.and_then(|owner| owner.net).filter(|_| conducts),
            owner: owner.and_then(|owner| owner.pin).map(|pin| owners.pins[pin].component),
            usage,
        });
    }
}
