//! From layers whose roles are known to dark artwork.

use rayon::prelude::*;

use super::{Layer, Told};
use crate::board::Function;
use crate::cam::fileset::FileSet;
use crate::cam::gerber::Drawn;
use crate::cam::map::{FileMap, FileUse};
use crate::cam::names::Role;
use crate::cam::overlap::{may_be_heap, refuse_heaps};
use crate::cam::{Label, Object, Plot, Usage};
use crate::diagnostics::{Diagnostic, Result, Severity};
use crate::geometry::{Bounds, Figure, Polarity, Region, Sheet, paint};

pub fn take(set: &mut FileSet, mut layers: Vec<Layer<'_>>) {
    // Of two files for one layer, the one that is better told, and then the one that draws something.
    layers.sort_by_key(|layer| (layer.told, layer.image.objects.is_empty()));
    let mut used: Vec<(Function, Layer<'_>)> = Vec::new();
    for mut layer in layers {
        let Role::Plot(function) = layer.role.clone() else {
            leave_out(set, layer);
            continue;
        };
        match used.iter_mut().find(|(own, _)| *own == function) {
            Some((_, first)) if matches!(function, Function::Process { .. }) => {
                set.list_layer(&layer, FileUse::of_function(&function));
                first.image.objects.append(&mut layer.image.objects);
            }
            Some((_, first)) => report_double(set, &function, first, layer),
            None => used.push((function, layer)),
        }
    }
    used.sort_by(|a, b| a.0.cmp(&b.0));
    used.iter().for_each(|(function, layer)| set.list_layer(layer, FileUse::of_function(function)));
    let board = &set.profile.regions;
    let plot = |(function, Layer { file, image, .. }): (Function, Layer<'_>)| {
        let mut objects = darkened(image.objects, (image.inverted != image.negative).then_some(board));
        // A fab takes the outline off the layers that repeat it.
        objects.retain(|object| object.label.usage != Usage::Profile);
        Plot { file: file.name().to_owned(), function, objects }
    };
    set.plots = used.into_par_iter().with_max_len(1).map(plot).collect();
}

/// The openings of masks and pastes are grouped by their contacts before any other check would refuse them.
pub fn refuse_heaped_openings(set: &FileSet) -> Result<()> {
    let films = set.plots.iter().filter(|plot| matches!(plot.function, Function::Mask(_) | Function::Paste(_)));
    for plot in films.filter(|plot| may_be_heap(plot.objects.len())) {
        let figures = || plot.objects.iter().map(|object| &object.figure);
        refuse_heaps(&Sheet::new(figures()), figures().map(|figure| (plot.file.as_str(), figure)))?;
    }
    Ok(())
}

fn leave_out(set: &mut FileSet, mut layer: Layer<'_>) {
    let name = layer.name();
    if layer.image.objects.is_empty() {
        layer.remarks.push("empty".to_owned());
    } else if matches!(layer.role, Role::Profile { .. }) {
        return set.list_layer(&layer, FileUse::Outline);
    } else if layer.told == Told::Nothing {
        if !layer.in_doubt {
            let advice = FileMap::advice(name, "\"legend-top\", \"ignore\" or the like");
            let message = format!("{name} is left out, since nothing tells what it is; {advice}");
            set.findings.push(Diagnostic::warning("unknown-layer", message).in_file(name));
        }
        layer.in_doubt = true;
        set.unknown.push(name.to_owned());
    } else {
        layer.remarks.insert(0, "a drawing".to_owned());
        if layer.told > Told::JobFile {
            set.drawings.push(name.to_owned());
        }
    }
    set.list_layer(&layer, FileUse::Ignore);
}

/// The wrong copper or mask makes a dead board.
fn report_double(set: &mut FileSet, function: &Function, first: &mut Layer<'_>, mut second: Layer<'_>) {
    let is_same = set.digests.get(&*first.file.path) == set.digests.get(&*second.file.path);
    if !is_same && !second.image.objects.is_empty() {
        let (used, other) = (&first.file.path, &second.file.path);
        let advice = FileMap::advice(other, "\"ignore\" or what it is");
        let message = format!("{used} and {other} are both {function}, and the first is used; remove one, or {advice}");
        let is_vital = matches!(function, Function::Copper(_) | Function::Mask(_));
        let severity = if is_vital { Severity::Error } else { Severity::Warning };
        set.findings.push(Diagnostic::new(severity, "duplicate-layer", message).on_layer(function));
        (first.in_doubt, second.in_doubt) = (true, true);
    }
    second.remarks.push(format!("a second {function}"));
    set.list_layer(&second, FileUse::Ignore);
}

/// What is dark once the clear objects have erased. An inverted image is dark all over `board` to begin with.
pub fn darkened(mut drawn: Vec<Drawn>, inverted_on: Option<&Vec<Region>>) -> Vec<Object> {
    drawn.retain(|object| match &object.figure {
        Figure::Flash { shape, .. } => !shape.is_empty(),
        Figure::Stroke { width, .. } => *width > 0,
        Figure::Fill(_) => true,
    });
    if let Some(board) = inverted_on {
        let extent: Bounds = drawn.iter().map(|object| object.figure.bounds()).collect();
        let frame = (board.is_empty() && !extent.is_empty()).then(|| Region::polygon(extent.corners()));
        let sheet = |region| Drawn { figure: Figure::Fill(region), polarity: Polarity::Dark, label: Label::default() };
        drawn.iter_mut().for_each(|object| object.polarity = object.polarity.inverted());
        drawn.splice(..0, board.iter().cloned().chain(frame).map(sheet));
    }
    if drawn.iter().all(|object| object.polarity == Polarity::Dark) {
        return drawn.into_iter().map(|object| Object::new(object.figure, object.label)).collect();
    }
    let remains = paint(&drawn.iter().map(|object| (&object.figure, object.polarity)).collect::<Vec<_>>());
    let mut objects = Vec::with_capacity(drawn.len());
    for (Drawn { figure, label, .. }, remains) in drawn.into_iter().zip(remains) {
        match remains {
            None => objects.push(Object::new(figure, label)),
            Some(left) => {
                objects.extend(left.into_iter().map(|region| Object::new(Figure::Fill(region), label.clone())))
            }
        }
    }
    objects
}
