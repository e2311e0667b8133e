//! Corrects pad attributes that the holes belie. DipTrace lets a surface pad inherit those of the aperture before it.

use crate::cam::fileset::FileSet;
use crate::cam::marks::Marks;
use crate::cam::{Object, Usage};
use crate::geometry::{Figure, Index};

/// A pad that is said to go through, but has no hole and no land on any other layer, is a surface pad.
pub fn correct(set: &mut FileSet) {
    let holes = Index::of(set.drills.iter().map(|drill| drill.hole.figure().bounds()));
    let copper_count = set.plots.iter().filter(|plot| plot.function.is_copper()).count();
    // Without any hole the drill file is lost, and a lone layer has nothing to compare with.
    if set.drills.is_empty() || copper_count < 2 {
        return;
    }
    let is_undrilled = |object: &Object| {
        // The land of a via that has lost its hole is round.
        let is_round = matches!(object.figure, Figure::Flash { .. }) && object.figure.is_round();
        (object.label.usage == Usage::Pin || (object.label.usage == Usage::Via && !is_round))
            && holes.find(object.figure.bounds()).all(|hole| object.figure.depth(set.drills[hole].hole.center()) <= 0.0)
    };
    let undrilled: Vec<Vec<usize>> = (set.plots[..copper_count].iter())
        .map(|plot| (0..plot.objects.len()).filter(|&number| is_undrilled(&plot.objects[number])).collect())
        .collect();
    let middles = |layer: usize| undrilled[layer].iter().map(|&own| set.plots[layer].objects[own].middle()).collect();
    let marks: Vec<Marks> = (0..copper_count).map(|layer| Marks::new(middles(layer))).collect();
    for (layer, numbers) in undrilled.iter().enumerate() {
        for &number in numbers {
            let object = &mut set.plots[layer].objects[number];
            if marks.iter().filter(|marks| marks.has(object.middle())).count() == 1 {
                object.label.usage = Usage::Pad;
            }
        }
    }
}
