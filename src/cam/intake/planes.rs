//! Which copper files draw where the copper is not.

use rayon::prelude::*;

use super::signs::Signs;
use super::{Intake, Layer, Purpose};
use crate::board::Hole;
use crate::cam::fileset::FileSet;
use crate::cam::names;

pub fn settle(set: &mut FileSet, layers: &mut [Layer<'_>], holes: &[Hole], intake: &Intake<'_>) {
    let is_open = |layer: &Layer<'_>| {
        let is_inner = layer.copper_number().is_some_and(|number| number > 1 && number < set.copper_count);
        is_inner && intake.purpose != Purpose::Proof && !layer.image.inverted && stated(set, layer, intake).is_none()
    };
    let top = layers.iter().find(|layer| layer.copper_number() == Some(1)).filter(|_| layers.iter().any(is_open));
    let outer = top.map_or(Signs(Vec::new()), |top| Signs::of(top, holes));
    let decide = |layer: &Layer<'_>| {
        if !is_open(layer) {
            return (stated(set, layer, intake) == Some(true)).then_some("as stated");
        }
        let signs = Signs::of(layer, holes);
        if signs.is_negative(&outer) {
            Some("by its antipads and reliefs")
        } else {
            (names::is_negative_plane(layer.name()) && !signs.conducts()).then_some("by its name")
        }
    };
    let reasons: Vec<Option<&str>> = layers.par_iter().map(|layer| layer.is_copper().then(|| decide(layer))?).collect();
    for (layer, reason) in layers.iter_mut().zip(reasons) {
        layer.image.negative = reason.is_some();
        layer.remarks.extend(reason.map(|reason| format!("negative, {reason}")));
    }
}

fn stated(set: &FileSet, layer: &Layer<'_>, intake: &Intake<'_>) -> Option<bool> {
    let of_attribute =
        || (layer.image.negative || layer.file.head().contains("FilePolarity")).then_some(layer.image.negative);
    let of_job =
        || set.job.files.iter().find(|entry| entry.name.eq_ignore_ascii_case(layer.name())).map(|entry| entry.negative);
    intake.map.of(&layer.file.path).negative.or_else(of_attribute).or_else(of_job)
}
