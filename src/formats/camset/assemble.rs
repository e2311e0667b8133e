//! Puts the layers, holes and pads of a set onto the board.

use std::collections::BTreeMap;

use foldhash::HashMap;
use rayon::prelude::*;

use super::nets::Nets;
use super::spots::{Spot, Spots};
use super::tracing::{Thing, Traced};
use crate::board::{
    Board, Drawing, Hole, HoleId, HoleKind, Item, Land, Layer, LayerId, Pad, PadId, PadProperty, PadRole, Padstack,
    PadstackId, Span,
};
use crate::cam::fileset::FileSet;
use crate::cam::{Name, Usage};
use crate::geometry::{Area, Figure, Fit, Operation, Point, Polarity, Region, Shape, Transform, combine, swell};

/// Figures with more vertices than this are united without their arcs, which is many times quicker.
const MOST_VERTICES: usize = 64;

/// Empties the set's plots. Returns for each pad the reference and pin that the files give it.
pub fn fill(
    board: &mut Board,
    set: &mut FileSet,
    spots: &Spots,
    (traced, nets): (&Traced, &Nets),
) -> Vec<Option<(Name, Name)>> {
    for plot in &set.plots {
        // A layer's use is settled, so the builder must not go by its name again.
        board.layers.add(Layer { is_overruled: true, ..Layer::new(&plot.file, plot.function.clone()) });
    }
    let through = Span::through(set.copper_count);
    for (number, drill) in set.drills.iter().enumerate() {
        let net = spots
            .owner(Thing::Drill(number))
            .and_then(|spot| nets.of_spot[spot])
            .filter(|_| drill.hole.kind.is_plated());
        board.holes.add(Hole { span: drill.hole.span.filter(|span| *span != through), net, ..drill.hole.clone() });
    }
    let mut stacks: HashMap<Padstack, PadstackId> = HashMap::default();
    let drawn: Vec<Padstack> = spots.list.par_iter().map(|spot| padstack(spot, set)).collect();
    for ((spot, &net), stack) in spots.list.iter().zip(&nets.of_spot).zip(drawn) {
        let stack = *stacks.entry(stack).or_insert_with_key(|stack| board.padstacks.add(stack.clone()));
        let usages: Vec<Usage> =
            spot.objects.iter().map(|&(plot, number)| set.plots[plot].objects[number].label.usage).collect();
        let property = [(Usage::Castellated, PadProperty::Castellated), (Usage::Finger, PadProperty::Connector)];
        let property = property.into_iter().find(|(usage, _)| usages.contains(usage)).map(|(_, property)| property);
        let hole = spot.drill.map(HoleId::new);
        // A small hole that the files give to a part is one of its pins.
        if let Some(hole) = hole.filter(|&hole| {
            board.holes[hole].kind == HoleKind::Via && spot.pin.as_ref().is_some_and(|own| !own.1.is_empty())
        }) {
            board.holes[hole].kind = HoleKind::Plated;
        }
        let role = match hole.map(|hole| board.holes[hole].kind) {
            None => PadRole::Surface,
            Some(HoleKind::Via) => PadRole::Via,
            Some(HoleKind::Plated) => PadRole::ThroughHole,
            Some(HoleKind::Unplated | HoleKind::BackDrill) => PadRole::Washer,
        };
        board.pads.add(Pad { net, hole, property, ..Pad::new(stack, Transform::moving(spot.at), role) });
    }
    for (number, (plot, layer)) in set.plots.iter_mut().zip(board.layers.values_mut()).enumerate() {
        let mut is_drawn = vec![false; spots.list.len()];
        for (own, object) in std::mem::take(&mut plot.objects).into_iter().enumerate() {
            let thing = Thing::Object(number, own);
            match spots.owner(thing) {
                Some(spot) if is_drawn[spot] => {}
                Some(spot) => {
                    is_drawn[spot] = true;
                    layer.items.push(Item::Land(PadId::new(spot)));
                }
                None => layer.draw(Drawing { net: nets.of(traced, thing), ..Drawing::new(object.figure) }),
            }
        }
    }
    spots.list.iter().map(|spot| spot.pin.clone()).collect()
}

fn padstack(spot: &Spot, set: &FileSet) -> Padstack {
    let mut by_plot: BTreeMap<usize, Vec<&Figure>> = BTreeMap::new();
    for &(plot, number) in &spot.objects {
        by_plot.entry(plot).or_default().push(&set.plots[plot].objects[number].figure);
    }
    Padstack { lands: by_plot.into_iter().map(|(plot, figures)| land(LayerId::new(plot), &figures, spot.at)).collect() }
}

/// One shape for all the figures, about the pad's own place.
fn land(layer: LayerId, figures: &[&Figure], origin: Point) -> Land {
    let to_pad = Transform::moving(-origin);
    let (shape, at) = match figures {
        [Figure::Flash { shape, at }, others @ ..] if others.iter().all(|other| *other == figures[0]) => {
            (shape.clone(), at.then(&to_pad))
        }
        [Figure::Stroke { path, width }] if path.points().len() <= 2 && !path.has_arcs() => {
            let (along, middle) = (path.end() - path.start(), path.start().midpoint(path.end()));
            let shape = Shape::obround(width + along.length().round() as i64, *width);
            (shape.into(), Transform::new(middle - origin, along.direction(), false))
        }
        _ => {
            // Moved first, so that equal pads round alike and share a shape.
            let own: Vec<Figure> = figures.iter().map(|figure| figure.transformed(&to_pad)).collect();
            let regions = if let [Figure::Fill(region)] = &own[..] { region.cut() } else { united(&own) };
            (Shape::Custom(regions).into(), Transform::IDENTITY)
        }
    };
    Land { layer, shape, at, polarity: Polarity::Dark }
}

fn united(figures: &[Figure]) -> Vec<Region> {
    if figures.iter().map(Figure::vertex_count).sum::<usize>() <= MOST_VERTICES {
        return combine(figures, Operation::Union, []);
    }
    let rings = |figure: &Figure| match figure {
        // One ring for the whole stroke, and not one for each of its many short steps.
        Figure::Stroke { path, width } => {
            let there = path.vertices(Fit::FINE);
            let back = there.iter().rev().skip(1).take(there.len().saturating_sub(2));
            vec![swell(&there.iter().chain(back).copied().collect::<Vec<_>>(), width / 2, Fit::FINE)]
        }
        _ => figure.rings(0, Fit::FINE),
    };
    Area::carve(figures.iter().flat_map(rings).collect(), Vec::new()).into_regions()
}
