//! Finds the board's outline: in its own file, else in a rout, else among the lines of the other layers.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Intake, Layer, Purpose, Told};
use crate::board::{Function, Process};
use crate::cam::Usage;
use crate::cam::content::of_edge;
use crate::cam::drills::DrillFile;
use crate::cam::fileset::FileSet;
use crate::cam::gerber::Drawn;
use crate::cam::map::{FileMap, FileUse};
use crate::cam::names::{self, Role};
use crate::cam::profile::{JOINT, Profile};
use crate::diagnostics::{Diagnostic, Severity, counted, some_of};
use crate::geometry::{Bounds, Edge, Figure, MM, Mm, Nm, Path, Point, Polarity, Region, UM, chain, round};

/// No outline is drawn with a wider pen.
const WIDEST_PEN: Nm = MM;
/// An outline holds this share of the holes and pads at least; the rest may be castellations or a title's dots.
const HELD: f64 = 0.9;
const SAMPLE: usize = 200;
/// Narrower than any router's bit.
const WIDEST_GAP: Nm = 500 * UM;
/// A loop of this length, with so many times the area of all copper, is the border of a drawing's sheet.
const SMALLEST_SHEET: Nm = 180 * MM;
const SHEET_TO_COPPER: f64 = 8.0;

pub fn find(set: &mut FileSet, layers: &mut Vec<Layer<'_>>, drills: &mut [DrillFile<'_>], intake: &Intake<'_>) {
    let is_foreign = intake.purpose != Purpose::Proof;
    let on_board = if is_foreign { points_on_board(layers, drills) } else { Vec::new() };
    take_own_file(set, layers, &on_board, intake.purpose);
    // Some tools have no file for the outline, and mark it on the other layers.
    let is_marked = |object: &&Drawn| object.label.usage == Usage::Profile;
    // A drill map may mark its symbols so.
    let has_marks =
        |layer: &Layer<'_>| layer.role != Role::Drawing && layer.image.objects.iter().any(|own| is_marked(&own));
    if !set.profile.is_drawn
        && let Some(layer) = layers.iter_mut().find(|layer| has_marks(layer))
    {
        set.profile = Profile::of(layer.image.objects.iter().filter(is_marked), false);
        layer.remarks.push("it has the outline".to_owned());
    }
    if is_foreign {
        take_rout(set, drills, &on_board);
        if !set.profile.is_drawn {
            take_other_lines(set, layers, &on_board);
        }
    }
    let is_score =
        |layer: &&Layer<'_>| matches!(layer.role, Role::Plot(Function::Process { process: Process::VCut, .. }));
    layers.iter().filter(is_score).for_each(|layer| set.profile.add_scores(&layer.image));
    if is_foreign {
        set.profile.fill_grooves();
    }
    if intake.purpose == Purpose::Design && !set.profile.is_drawn {
        let advice = FileMap::advice("NAME", "\"outline\"");
        let message = format!("no file of the set shows the outline for certain; add one that does, or {advice}");
        set.findings.push(Diagnostic::warning("no-profile", message));
    }
}

/// Some holes or, if there are few, some of the copper's flashes too.
fn points_on_board(layers: &[Layer<'_>], drills: &[DrillFile<'_>]) -> Vec<Point> {
    let hits = drills.iter().flat_map(|file| &file.hits).filter(|hit| hit.path.is_point());
    let mut points: Vec<Point> = hits.map(|hit| hit.path.start()).collect();
    if points.len() < 4 {
        let copper = layers.iter().filter(|layer| layer.is_copper()).flat_map(|layer| &layer.image.objects);
        points.extend(
            copper.filter_map(|own| if let Figure::Flash { at, .. } = own.figure { Some(at.offset) } else { None }),
        );
    }
    points.iter().copied().step_by(points.len() / SAMPLE + 1).collect()
}

fn holds(regions: &[Region], points: &[Point]) -> bool {
    let solid: Vec<Region> = regions.iter().map(|region| Region::solid(region.outer().clone())).collect();
    let held = points.iter().filter(|&&point| solid.iter().any(|region| region.contains(point))).count();
    !points.is_empty() && held as f64 >= HELD * points.len() as f64
}

/// Of several, the one that is best told to be it and that goes around the board.
fn take_own_file(set: &mut FileSet, layers: &mut Vec<Layer<'_>>, on_board: &[Point], purpose: Purpose) {
    let is_outline =
        |layer: &mut Layer<'_>| matches!(layer.role, Role::Profile { .. }) && !layer.image.objects.is_empty();
    let outlines: Vec<Layer<'_>> = layers.extract_if(.., is_outline).collect();
    let mut found = Vec::new();
    for layer in outlines {
        let mut profile = profile_of(&layer, layers, on_board);
        let gaps = profile.bridge(widest_gap(&layer, purpose));
        found.push((layer, profile, gaps));
    }
    let rank = |layer: &Layer<'_>, profile: &Profile| {
        let is_around = holds(&profile.regions, on_board);
        (layer.told != Told::Settings, !is_around, profile.regions.is_empty(), layer.told, profile.has_loose_lines())
    };
    found.sort_by_cached_key(|(layer, profile, _)| rank(layer, profile));
    let mut found = found.into_iter();
    let Some((used, mut profile, gaps)) = found.next() else { return };
    if let Some(&(at, gap)) = gaps.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        let (count, widest) = (counted(gaps.len(), "gap"), Mm(round(gap)));
        let message = format!("the outline in {} is closed across {count} of up to {widest:.3} mm", used.name());
        let places = gaps.iter().map(|&(at, _)| at);
        set.findings.push(Diagnostic::warning("outline-gap", message).in_places(places).located(at));
    }
    for (mut other, own, _) in found {
        if own.regions != profile.regions && is_milling_for(&other, &own, &profile, on_board) {
            profile.add_cut_outs(&own);
            other.remarks.push("its cut-outs are added".to_owned());
            set.list_layer(&other, FileUse::Outline);
            continue;
        }
        if own.regions != profile.regions {
            // Where nothing speaks for either, a board of the wrong size is as likely as the right one.
            let is_undecided = rank(&other, &own) == rank(&used, &profile) && !has_same_size(&own, &profile);
            let severity = if is_undecided { Severity::Error } else { Severity::Warning };
            let (used, left) = (&used.file.path, &other.file.path);
            let advice = FileMap::advice(left, "\"outline\" or \"ignore\"");
            let message = format!("two outlines differ: {used} is used, and {left} is left out; to decide, {advice}");
            set.findings.push(Diagnostic::new(severity, "duplicate-layer", message));
            other.in_doubt = true;
        }
        other.remarks.push("a second outline".to_owned());
        set.list_layer(&other, FileUse::Ignore);
    }
    set.list_layer(&used, FileUse::Outline);
    set.outline = Some((used.name().to_owned(), used.image.objects.into_iter().map(|own| own.figure).collect()));
    set.profile = profile;
}

/// New files are closed across any gap that nobody means. A fab sees none where the ends of the strokes overlap.
fn widest_gap(outline: &Layer<'_>, purpose: Purpose) -> Nm {
    match purpose {
        Purpose::Proof => 0,
        Purpose::Check => lines(outline).map(|(_, pen)| pen * 9 / 10).min().unwrap_or(0).min(WIDEST_GAP),
        Purpose::Design => WIDEST_GAP,
    }
}

fn has_same_size(one: &Profile, other: &Profile) -> bool {
    one.bounds().matches(other.bounds(), JOINT)
}

/// Eagle's milling layer has cut-outs, with or without the outline around them. Altium's keep-outs look the same.
fn is_milling_for(layer: &Layer<'_>, milling: &Profile, outline: &Profile, on_board: &[Point]) -> bool {
    let is_inside = |region: &Region| {
        region.outer().points().iter().all(|&point| outline.regions.iter().any(|own| own.contains(point)))
    };
    let only_cut_outs = !holds(&milling.regions, on_board) && milling.regions.iter().all(is_inside);
    (layer.told == Told::Settings || names::is_named_as_milling(layer.name()))
        && !milling.regions.is_empty()
        && (only_cut_outs || has_same_size(milling, outline))
}

/// `on_board` is empty for a file that is taken as it is written.
fn profile_of(outline: &Layer<'_>, layers: &[Layer<'_>], on_board: &[Point]) -> Profile {
    let (objects, plated) = (&outline.image.objects, outline.role == Role::Profile { plated: true });
    let drawn = Profile::of(objects, plated);
    if on_board.is_empty() {
        return drawn;
    }
    if objects.iter().all(|object| matches!(object.figure, Figure::Fill(_))) {
        return Profile::of_filled(
            objects.iter().filter(|own| own.polarity == Polarity::Dark).map(|own| &own.figure),
            on_board,
        );
    }
    let copper = layers.iter().filter(|layer| layer.is_copper());
    let is_on_copper = |path: &Path| {
        let Some(edge) = path.edges().next() else { return false };
        let mut strokes = copper.clone().flat_map(|layer| &layer.image.objects);
        strokes.any(|own| matches!(&own.figure, Figure::Stroke { path, .. } if path.distance(edge.point_at(0.5)) < JOINT as f64))
    };
    drawn.without_title_block(on_board, is_on_copper).without_lettering(on_board)
}

/// A rout around the board is no slot.
fn take_rout(set: &mut FileSet, drills: &mut [DrillFile<'_>], on_board: &[Point]) {
    for file in drills {
        let is_around = |path: &Path| {
            let is_closed = path.points().len() > 2 && path.start().distance(path.end()) <= JOINT as f64;
            is_closed && holds(&[Region::solid(path.clone())], on_board)
        };
        let routs: Vec<Path> = file.hits.extract_if(.., |hit| is_around(&hit.path)).map(|hit| hit.path).collect();
        if routs.is_empty() {
            continue;
        }
        file.remarks.push("it also routs the outline".to_owned());
        if !set.profile.is_drawn {
            set.profile = Profile::of_lines(&routs);
            report_found(set, &format!("the middle of the rout in {}", file.file.name()));
        }
    }
}

/// The smallest loop around the board that several layers repeat, or else that a drawing or a legend has.
fn take_other_lines(set: &mut FileSet, layers: &mut [Layer<'_>], on_board: &[Point]) {
    // A file that draws one outline and nothing else is that, whatever its name.
    let is_unused = |layer: &Layer<'_>| layer.role == Role::Drawing && layer.told != Told::Settings;
    for layer in layers.iter_mut().filter(|layer| is_unused(layer) && layer.image.objects.len() < SAMPLE) {
        let profile = Profile::of(&layer.image.objects, false);
        if profile.is_sound() && !profile.has_loose_lines() && profile.holds_share(on_board) >= HELD {
            (set.profile, layer.role, layer.told) = (profile, Role::Profile { plated: false }, Told::Content);
            layer.remarks.push("it draws a loop around the holes".to_owned());
            return report_found(set, &format!("the loop in {}", layer.name()));
        }
    }
    let copper = layers.iter().filter(|layer| layer.is_copper()).flat_map(|layer| &layer.image.objects);
    let copper: Bounds = copper.map(|object| object.figure.bounds()).collect();
    let is_sheet = |path: &Path| {
        path.bounds().width().max(path.bounds().height()) > SMALLEST_SHEET
            && path.signed_area().abs() > SHEET_TO_COPPER * copper.width() as f64 * copper.height() as f64
    };
    let is_around = |path: &Path| holds(&[Region::solid(path.clone())], on_board) && !is_sheet(path);
    let mut drawn: HashMap<u64, (Edge, Nm, BTreeSet<usize>)> = HashMap::default();
    for (number, layer) in layers.iter().enumerate() {
        for (edge, pen) in lines(layer) {
            drawn.entry(of_edge(edge)).or_insert((edge, pen, BTreeSet::new())).2.insert(number);
        }
    }
    // The border of a pour may be on several layers too, but only on copper, and not on all of that.
    let copper_count = layers.iter().filter(|layer| layer.is_copper()).count();
    let is_repeated = |on: &BTreeSet<usize>| {
        let copper = on.iter().filter(|&&number| layers[number].is_copper()).count();
        on.len() > 1 && (copper < on.len() || copper == copper_count)
    };
    let mut repeated: Vec<_> = drawn.iter().filter(|(_, own)| is_repeated(&own.2)).collect();
    repeated.sort_by_key(|(key, _)| **key);
    let loops = chain(&repeated.iter().map(|(_, own)| own.0).collect::<Vec<_>>(), JOINT).closed;
    let sources = |path: &Path| path.edges().find_map(|edge| drawn.get(&of_edge(edge))).map(|own| (own.1, &own.2));
    let has_plain_layer =
        |path: &Path| sources(path).is_some_and(|(_, on)| on.iter().any(|&own| !layers[own].is_copper()));
    let around = loops.iter().filter(|path| is_around(path));
    if let Some(outer) = around.min_by_key(|path| (!has_plain_layer(path), path.signed_area().abs() as i64)) {
        // What is drawn just as the outline is, and inside it, is a cut-out.
        let is_cutout = |path: &&Path| {
            has_plain_layer(path)
                && sources(path) == sources(outer)
                && outer.bounds().encloses(path.bounds())
                && *path != outer
        };
        let paths: Vec<Path> = [outer].into_iter().chain(loops.iter().filter(is_cutout)).cloned().collect();
        let names = sources(outer).into_iter().flat_map(|(_, on)| on).map(|&number| layers[number].name());
        let source = format!("the loop that {} all draw", some_of(names));
        set.profile = Profile::of_lines(&paths);
        return report_found(set, &source);
    }
    for layer in layers.iter().filter(|layer| is_unused(layer) || matches!(layer.role, Role::Plot(Function::Legend(_))))
    {
        let loops = chain(&lines(layer).map(|(edge, _)| edge).collect::<Vec<_>>(), JOINT).closed;
        let around = loops.into_iter().filter(is_around);
        if let Some(outer) = around.min_by_key(|path| path.signed_area().abs() as i64) {
            set.profile = Profile::of_lines(&[outer]);
            return report_found(set, &format!("the loop in {}, without any cut-outs", layer.name()));
        }
    }
}

fn lines<'a>(layer: &'a Layer<'_>) -> impl Iterator<Item = (Edge, Nm)> + 'a {
    let strokes = layer.image.objects.iter().filter_map(|object| match &object.figure {
        Figure::Stroke { path, width } if *width <= WIDEST_PEN && object.label.net_name().is_none() => {
            Some((path, *width))
        }
        _ => None,
    });
    strokes.flat_map(|(path, width)| path.edges().map(move |edge| (edge, width)))
}

fn report_found(set: &mut FileSet, source: &str) {
    let bounds = set.profile.bounds();
    let size = format!("{:.2} x {:.2} mm", Mm(bounds.width()), Mm(bounds.height()));
    let message = format!("no file says that it is the outline; the outline ({size}) is taken to be {source}");
    set.findings.push(Diagnostic::warning("no-profile", message));
}
